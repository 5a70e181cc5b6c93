//! Lays sections out as plain text, or as a LaTeX document.

use serde::{Deserialize, Serialize};

use crate::term::Notation;

const NOTHING_LEFT: &str = "Holds once it is simplified.";

/// One obligation.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Section {
    pub id: String,
    pub statement: String,
    /// Empty if simplification leaves nothing to show. An error says why they could not be worked out.
    pub cases: Result<Vec<Case>, String>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Case {
    /// What sets it apart from the other cases: alternatives, each a list of conditions.
    pub when: Vec<Vec<String>>,
    pub lines: Vec<String>,
}

pub fn page(sections: &[Section], notation: Notation) -> String {
    match notation {
        Notation::Des => sections.iter().map(text).collect::<Vec<_>>().join("\n"),
        Notation::Latex => {
            let body: String = sections.iter().map(latex).collect::<String>().chars().map(typeset).collect();
            format!(
                "\\documentclass{{article}}\n\\usepackage{{amsmath,amssymb}}\n\\begin{{document}}\n{body}\n\\end{{document}}\n"
            )
        }
    }
}

/// What pdfLaTeX takes for a character, in text and in a formula alike.
fn typeset(c: char) -> String {
    const SMALL: &str = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi - pi rho varsigma \
        sigma tau upsilon phi chi psi omega";
    const CAPITALS: &str =
        "- - Gamma Delta - - - Theta - - Lambda - - Xi - Pi - - Sigma - Upsilon Phi - Psi Omega";
    let greek = |names: &'static str, first: char| {
        names.split_whitespace().nth((c as usize).checked_sub(first as usize)?).filter(|name| *name != "-")
    };
    match greek(SMALL, 'α').or_else(|| greek(CAPITALS, 'Α')) {
        Some(name) => format!(r"\ensuremath{{\{name}}}"),
        None if c.is_ascii() => c.to_string(),
        None if ('À'..='ÿ').contains(&c) && !"ÐÞðþ".contains(c) => format!(r"\mbox{{{c}}}"),
        None => format!(r"\mbox{{\texttt{{U+{:04X}}}}}", c as u32),
    }
}

/// The cases, or a sentence in their place.
fn cases(section: &Section) -> Result<&[Case], String> {
    match &section.cases {
        Ok(cases) if cases.is_empty() => Err(NOTHING_LEFT.to_owned()),
        Ok(cases) => Ok(cases),
        Err(reason) => Err(format!("Not worked out: {reason}.")),
    }
}

fn text(section: &Section) -> String {
    let case = |Case { when, lines }: &Case| {
        let heads = when.iter().enumerate().map(|(at, all)| {
            let bracketed = all.iter().map(|one| {
                if all.len() > 1 && one.contains("||") { format!("({one})") } else { one.clone() }
            });
            format!(
                "  {} {}\n",
                if at == 0 { "where" } else { "   or" },
                bracketed.collect::<Vec<_>>().join(" && ")
            )
        });
        let indent = if when.is_empty() { "  " } else { "      " };
        heads.chain(lines.iter().map(|line| format!("{indent}{line}\n"))).collect::<String>()
    };
    let body = cases(section)
        .map_or_else(|sentence| format!("  {sentence}\n"), |cases| cases.iter().map(case).collect());
    format!("{}: {}\n{body}", section.id, section.statement)
}

fn latex(section: &Section) -> String {
    let case = |Case { when, lines }: &Case| {
        let when: Vec<String> = when.iter().map(|all| format!("${}$", all.join("$ and $"))).collect();
        let head = if when.is_empty() { String::new() } else { format!("Where {}:\n", when.join("; or ")) };
        format!("{head}\\begin{{gather*}}\n{}\n\\end{{gather*}}\n", lines.join(" \\\\\n{}"))
    };
    let body = cases(section)
        .map_or_else(|sentence| escaped(&sentence) + "\n", |cases| cases.iter().map(case).collect());
    format!("\n\\paragraph{{{}:}} {}.\n{body}", escaped(&section.id), escaped(&section.statement))
}

pub fn escaped(words: &str) -> String {
    let special = |c: char| match c {
        '_' | '#' | '%' | '&' | '$' | '{' | '}' => format!("\\{c}"),
        '<' | '>' => format!("${c}$"),
        '^' => r"\^{}".to_owned(),
        '~' | '\\' => " ".to_owned(),
        _ => c.to_string(),
    };
    words.chars().map(special).collect::<String>().replace("$<$=", r"$\le$").replace("$>$=", r"$\ge$")
}
