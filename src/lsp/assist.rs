//! What the server says of the name at the cursor: its type, its declaration, and how it could go on.

use std::collections::BTreeSet;

use gen_lsp_types::{
    CompletionItem, CompletionItemKind, Contents, Hover, Location, MarkupContent, MarkupKind,
};

use super::analysis::Analysis;
use crate::check::{DISTRIBUTIONS, Declaration, FUNCTIONS, Kind, MEASURES, name_in};
use crate::source::{File, Span};
use crate::syntax::{self, ast::Name};

/// The clauses of a certificate, and what each is for.
const CLAUSES: &[(&str, &str)] = &[
    ("model \"path\";", "The model's file, from this file's folder."),
    (
        "claim m <= c;",
        "A bound on a measure. With `?` for c, the search finds the best bound that it can prove.",
    ),
    (
        "G = e;",
        "In a claim: its mean falls in each step by what the step adds to the measure, less what the bound allows.",
    ),
    ("L = e;", "In a claim: it pays for the steps that add less than `step` to the base."),
    ("M = e;", "In a claim: a bound on the square of G."),
    ("unless c;", "In a claim: a run counts as having missed the event once c holds."),
    ("reach c;", "The claim: c comes to hold with probability 1."),
    ("always reach c;", "The claim: from any point of a run, c comes to hold with probability 1."),
    ("invariant c;", "What holds between events."),
    ("exempt c;", "The states in which V may rise. The goal is always among them."),
    ("V = e;", "Positive outside the exempt states, and does not rise there on average."),
    ("U = e;", "Positive outside the goal, and has a chance to drop at each step."),
    ("W = e;", "A bound on the expected clock at the goal."),
    ("H(r) = e;", "A bound on U where V is at most r."),
    ("d(r) = e;", "How far U drops, where U is at most r."),
    ("eps(r) = e;", "A lower bound on the chance of that drop."),
    ("descent c;", "A hint: the outcomes of a step on which U drops."),
    ("at P { ... }", "The witnesses that are read when P is about to run."),
];

/// The most characters of a declaration that a hover quotes.
const QUOTED: usize = 600;

const FENCE: &str = "````";

/// Code, and then prose.
pub fn markdown(code: &str, prose: &str) -> String {
    format!("{FENCE}des\n{code}\n{FENCE}\n{prose}").trim_end().to_owned()
}

fn first_word(usage: &str) -> &str {
    name_in(usage).split(' ').next().unwrap_or(usage)
}

impl Analysis {
    pub fn name_at(&self, offset: usize) -> Option<Name> {
        let names = syntax::names_around(self.own, self.text(), offset);
        names.into_iter().find(|name| (name.span.start..=name.span.end).contains(&offset))
    }

    /// The place that declares or binds a name, which may be its own.
    fn origin(&self, name: &Name) -> Option<Span> {
        let outline = &self.outline;
        let is_origin =
            outline.declarations.contains_key(&name.span) || outline.types.contains_key(&name.span);
        outline.uses.get(&name.span).copied().or(is_origin.then_some(name.span))
    }

    pub fn definition(&self, offset: usize) -> Option<Location> {
        Some(self.location(self.origin(&self.name_at(offset)?)?))
    }

    /// The description of a name, in Markdown.
    pub fn describe(&self, name: &Name) -> Option<String> {
        let Some(origin) = self.origin(name) else {
            let (clauses, measures) =
                if self.own == File::Certs { (CLAUSES, MEASURES) } else { (&[][..], &[][..]) };
            let word = if &*name.text == "ε" { "eps" } else { &name.text };
            let meanings = [clauses, measures, FUNCTIONS, DISTRIBUTIONS]
                .concat()
                .into_iter()
                .filter(|(usage, _)| first_word(usage) == word);
            let text =
                meanings.map(|(usage, meaning)| markdown(usage, meaning)).collect::<Vec<_>>().join("\n\n");
            return Some(text).filter(|text| !text.is_empty());
        };
        Some(match self.outline.declarations.get(&origin) {
            Some(declaration) => markdown(&self.signature(origin, declaration), &self.comment_above(origin)),
            None => markdown(&format!("{}: {}", name.text, self.outline.types.get(&origin)?), ""),
        })
    }

    pub fn hover(&self, span: Span, markdown: String, takes_markdown: bool) -> Hover {
        let content = if takes_markdown {
            MarkupContent { kind: MarkupKind::Markdown, value: markdown }
        } else {
            let lines: Vec<_> = markdown.lines().filter(|line| !line.starts_with(FENCE)).collect();
            MarkupContent { kind: MarkupKind::PlainText, value: lines.join("\n") }
        };
        let contents = Contents::MarkupContent(content);
        Hover { contents, range: Some(self.range(span)) }
    }

    fn signature(&self, origin: Span, declaration: &Declaration) -> String {
        let text: String = self.sources.snippet(declaration.text).chars().take(QUOTED).collect();
        match (declaration.kind, self.outline.types.get(&origin)) {
            (Kind::Param, Some(ty)) => format!("param {text}: {ty}"),
            (Kind::Var, Some(ty)) => format!("var {text}: {ty}"),
            (_, Some(ty)) => format!("{text} // {ty}"),
            (_, None) => text,
        }
    }

    /// The `//` lines right above the line of a declaration.
    fn comment_above(&self, origin: Span) -> String {
        let above = self.sources.snippet(Span { start: 0, end: origin.start, ..origin }).rsplit('\n').skip(1);
        let mut lines: Vec<_> =
            above.map_while(|line| line.trim().strip_prefix("//")).map(str::trim).collect();
        lines.reverse();
        lines.join("\n")
    }

    pub fn completions(&self, offset: usize) -> Vec<CompletionItem> {
        let (mut items, mut seen) = (Vec::new(), BTreeSet::new());
        let mut offer = |label: &str, kind, detail: Option<String>, meaning: Option<&str>| {
            if seen.insert(label.to_owned()) {
                let documentation =
                    meaning.map(|meaning| gen_lsp_types::Documentation::String(meaning.to_owned()));
                items.push(CompletionItem {
                    label: label.to_owned(),
                    kind: Some(kind),
                    detail,
                    documentation,
                    ..Default::default()
                });
            }
        };
        let before = self.text()[..offset].trim_end_matches(unicode_ident::is_xid_continue).trim_end();
        if before.rsplit('\n').next().is_some_and(|line| line.contains("//"))
            && !self.text()[before.len()..offset].contains('\n')
        {
            return items;
        }
        let follows = |opening: &[&str]| opening.iter().any(|opening| before.ends_with(opening));
        let wants_procedure = follows(&["post(", "post_rate(", "count(", "before(", "next(", "cancel"]);
        let wants_distribution = follows(&["~", "∼"]);
        let wants_any = !wants_procedure && !wants_distribution;
        let visible = self
            .outline
            .declarations
            .iter()
            .filter(|(_, it)| wants_any || (wants_procedure && it.kind == Kind::Proc));
        for (origin, declaration) in visible {
            let kind = match declaration.kind {
                Kind::Param | Kind::Const => CompletionItemKind::Constant,
                Kind::Var => CompletionItemKind::Variable,
                Kind::Enum => CompletionItemKind::Enum,
                Kind::Variant => CompletionItemKind::EnumMember,
                Kind::Series => CompletionItemKind::Value,
                Kind::Def | Kind::Fn => CompletionItemKind::Function,
                Kind::Proc => CompletionItemKind::Event,
            };
            offer(&declaration.name, kind, Some(self.signature(*origin, declaration)), None);
        }
        let tables = [
            (DISTRIBUTIONS, CompletionItemKind::Function, self.own == File::Model && !wants_procedure),
            (FUNCTIONS, CompletionItemKind::Function, wants_any),
            (MEASURES, CompletionItemKind::Function, self.own == File::Certs && wants_any),
            (CLAUSES, CompletionItemKind::Keyword, self.own == File::Certs && wants_any),
        ];
        for (table, kind, _) in tables.into_iter().filter(|(.., is_wanted)| *is_wanted) {
            for (usage, meaning) in table {
                offer(first_word(usage), kind, Some((*usage).to_owned()), Some(meaning));
            }
        }
        if wants_any {
            let is_clause = |word: &&str| CLAUSES.iter().any(|(usage, _)| first_word(usage) == *word);
            for word in syntax::keywords()
                .filter(|word| !is_clause(word))
                .chain(["real", "int", "nat", "bool", "queue", "map"])
            {
                offer(word, CompletionItemKind::Keyword, None, None);
            }
            for name in self.locals(offset) {
                offer(&name, CompletionItemKind::Variable, None, None);
            }
        }
        items
    }

    /// The other names of the declaration around the cursor, which is often too broken to have a tree,
    /// and the parameters of the procedures that an `at` block names.
    fn locals(&self, offset: usize) -> Vec<String> {
        let names = syntax::names_around(self.own, self.text(), offset);
        let is_block = names.first().is_some_and(|first| &*first.text == "at");
        let procs = self.outline.declarations.values().filter(|it| is_block && it.kind == Kind::Proc);
        let params = procs
            .filter(|proc| names.iter().any(|name| *name.text == proc.name))
            .flat_map(|proc| proc.params.clone());
        let others = names.iter().filter(|name| !(name.span.start..=name.span.end).contains(&offset));
        others.map(|name| name.text.to_string()).chain(params).collect()
    }
}
