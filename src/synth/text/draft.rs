//! A certificate in the making: the user's text, and what the search has added to it.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use crate::source::{Source, Sources, Span};
use crate::system::{Certificate, ExprKind, Witness};

/// A model and a certificate that the checker accepts, with the values of `--param`.
#[derive(Clone, Copy)]
pub struct Inputs<'a> {
    pub sources: &'a Sources,
    pub params: &'a [(String, String)],
}

impl Inputs<'_> {
    /// The sources, with another text for the certificate.
    pub fn with_certificate(self, text: String) -> Sources {
        let name = self.sources.certs.as_ref().map_or("certs.des", Source::name);
        Sources { model: self.sources.model.clone(), certs: Some(Source::new(name, text)) }
    }
}

/// The kinds of clause, in the order in which they are written.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Kind {
    Assume,
    Memoryless,
    Invariant,
    Exempt,
    V,
    U,
    Descent,
    H,
    D,
    Eps,
    W,
}

/// Where the witnesses of some procedures stand.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Block {
    /// The offset at which the last clause of their block ends.
    Written(usize),
    /// The name of a procedure that has no block yet.
    New(String),
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Draft {
    model: String,
    given: String,
    /// Whether `given` differs from the user's text.
    is_edited: bool,
    /// The options that fix parameters.
    fixed: String,
    /// Names and their texts.
    defs: Vec<(String, String)>,
    /// Those of the names that are constant tables.
    tables: BTreeSet<String>,
    /// The value of each clause that was added. Only [`Self::text`] makes a whole clause of it.
    clauses: Vec<(Kind, String)>,
    /// Clauses that are yet to go into `at` blocks.
    inserts: Vec<(Block, String)>,
    /// The kinds of clause that have been added.
    pub kinds: BTreeSet<Kind>,
    /// The attempts whose proposals it has taken.
    pub credits: Vec<String>,
    /// For a claim's bound: the attempt that found it, and how good it is. Less is better.
    pub rank: (usize, f64),
}

impl Kind {
    pub fn name(self) -> &'static str {
        match self {
            Self::Assume => "assume",
            Self::Memoryless => "memoryless",
            Self::Invariant => "invariant",
            Self::Exempt => "exempt",
            Self::V => "V",
            Self::U => "U",
            Self::Descent => "descent",
            Self::H => "H",
            Self::D => "d",
            Self::Eps => "eps",
            Self::W => "W",
        }
    }
}

/// Whether a certificate has a kind of clause, in every block if it has blocks.
pub fn given(certificate: &Certificate, kind: Kind) -> bool {
    let mut witnesses = certificate.witnesses.all().iter();
    match kind {
        Kind::Assume | Kind::Memoryless => false,
        Kind::Invariant => !certificate.invariant.is_empty(),
        Kind::Exempt | Kind::V | Kind::U | Kind::Descent | Kind::W => {
            witnesses.all(|witness| is_in(witness, kind))
        }
        Kind::H => certificate.h.is_some(),
        Kind::D => certificate.d.is_some(),
        Kind::Eps => certificate.eps.is_some(),
    }
}

/// Whether a witness has a kind of clause, or needs none.
pub fn is_in(witness: &Witness, kind: Kind) -> bool {
    let is_all_exempt =
        witness.exempt.as_ref().is_some_and(|exempt| matches!(exempt.expr.kind, ExprKind::Bool(true)));
    match kind {
        Kind::Exempt => witness.exempt.is_some(),
        Kind::V => witness.v.is_some() || is_all_exempt,
        Kind::U => witness.u.is_some(),
        Kind::Descent => witness.descent.is_some(),
        _ => witness.w.is_some(),
    }
}

impl Draft {
    pub fn new(Inputs { sources, params }: Inputs) -> Self {
        let fixed = params
            .iter()
            .map(|(name, value)| format!(" --param {name}={value}").replace(char::is_control, " "))
            .collect();
        let given = sources.certs.as_ref().map_or("", Source::text).to_owned();
        let model = sources.model.text().to_owned();
        Self {
            model,
            given,
            is_edited: false,
            fixed,
            defs: Vec::new(),
            tables: BTreeSet::new(),
            clauses: Vec::new(),
            inserts: Vec::new(),
            kinds: BTreeSet::new(),
            credits: Vec::new(),
            rank: (0, 0.0),
        }
    }

    /// A name like `hint` that is not in use.
    pub fn fresh(&self, hint: &str) -> String {
        let is_taken = |name: &String| {
            let mut words = [&self.model, &self.given].into_iter().flat_map(|text| identifiers(text));
            self.defs.iter().any(|(own, _)| own == name) || words.any(|word| word == name)
        };
        let mut names = [hint.to_owned()].into_iter().chain((2..).map(|number| format!("{hint}{number}")));
        names.find(|name| !is_taken(name)).unwrap_or_default()
    }

    /// The name of a `def` with this text.
    pub fn define(&mut self, hint: &str, text: &str) -> String {
        if let Some((name, _)) = self.defs.iter().find(|(_, own)| own == text) {
            return name.clone();
        }
        let name = self.fresh(hint);
        self.defs.push((name.clone(), text.to_owned()));
        name
    }

    /// The name of a `const` with this text.
    pub fn tabulate(&mut self, hint: &str, text: &str) -> String {
        let name = self.define(hint, text);
        self.tables.insert(name.clone());
        name
    }

    /// Takes back a witness that was added, and gives its value.
    pub fn withdraw(&mut self, kind: Kind) -> Option<String> {
        Some(self.clauses.remove(self.clauses.iter().position(|(own, _)| *own == kind)?).1)
    }

    /// The name of the argument of H, d and eps.
    pub fn level(&self) -> String {
        let declares = |text: &String| {
            let declarations =
                text.split(';').filter(|item| identifiers(item).any(|w| matches!(w, "param" | "const")));
            declarations.flat_map(identifiers).any(|word| word == "r")
        };
        if declares(&self.model) { self.fresh("level") } else { "r".to_owned() }
    }

    fn clause(&self, kind: Kind, text: &str) -> String {
        match kind {
            Kind::Assume | Kind::Invariant | Kind::Exempt | Kind::Descent => {
                format!("{} {text};", kind.name())
            }
            Kind::Memoryless => "memoryless;".to_owned(),
            Kind::V | Kind::U | Kind::W => format!("{} = {text};", kind.name()),
            Kind::H | Kind::D | Kind::Eps => format!("{}({}) = {text};", kind.name(), self.level()),
        }
    }

    pub fn add(&mut self, kind: Kind, text: &str, block: Option<Block>) {
        let entry = (kind, text.to_owned());
        match block {
            Some(block) => self.inserts.push((block, self.clause(kind, text))),
            None if self.clauses.contains(&entry) => {}
            None => self.clauses.push(entry),
        }
        self.clauses.sort_by_key(|(kind, _)| *kind);
        self.kinds.insert(kind);
    }

    /// Changes the user's text. Later places in it move.
    pub fn replace(&mut self, span: Span, text: &str) {
        self.given.replace_range(span.start..span.end, text);
        self.is_edited = true;
    }

    /// Takes out the witnesses of `reach` that were added, each with its kind.
    pub fn take_witnesses(&mut self) -> Vec<(Kind, String)> {
        self.kinds.retain(|kind| *kind <= Kind::Invariant);
        let witnesses: Vec<_> = self.clauses.extract_if(.., |(kind, _)| *kind > Kind::Invariant).collect();
        witnesses.into_iter().map(|(kind, value)| (kind, self.clause(kind, &value))).collect()
    }

    /// Puts the clauses for `at` blocks into them. Until then, offsets in the text stay as they were.
    pub fn settled(mut self) -> Self {
        self.inserts.sort_by(|a, b| a.0.cmp(&b.0));
        for clauses in std::mem::take(&mut self.inserts).chunk_by(|a, b| a.0 == b.0).rev() {
            let text: String = clauses.iter().map(|(_, clause)| format!(" {clause}")).collect();
            match &clauses[0].0 {
                Block::Written(end) => self.given.insert_str(*end, &text),
                Block::New(name) => self.given += &format!("\nat {name} {{{text} }}\n"),
            }
        }
        self
    }

    /// The value of the first added clause of a kind.
    pub fn value(&self, kind: Kind) -> Option<&str> {
        self.clauses.iter().find(|(own, _)| *own == kind).map(|(_, value)| value.as_str())
    }

    /// The assumption that was added, as a clause.
    pub fn assumption(&self) -> Option<String> {
        Some(self.clause(Kind::Assume, self.value(Kind::Assume)?))
    }

    pub fn text(&self) -> String {
        let mut text = self.given.clone();
        let lines = |keep: &dyn Fn(Kind) -> bool| -> String {
            self.clauses
                .iter()
                .filter(|(kind, _)| keep(*kind))
                .map(|(kind, value)| self.clause(*kind, value) + "\n")
                .collect()
        };
        let assumed = self.assumption().map(|line| format!("// Added by `desvc synth --region`.\n{line}\n"));
        let is_noted = !self.fixed.is_empty() && (self.is_edited || !self.kinds.is_empty());
        let (tables, defs): (Vec<_>, Vec<_>) =
            self.used_defs().partition(|(name, _)| self.tables.contains(name));
        let paragraphs = [
            if is_noted { format!("// Found with{}.\n", self.fixed) } else { String::new() },
            assumed.unwrap_or_default(),
            lines(&|kind| matches!(kind, Kind::Memoryless | Kind::Invariant)),
            defs.iter().map(|(name, text)| format!("def {name} = {text};\n")).collect(),
            lines(&|kind| kind > Kind::Invariant),
            tables.iter().map(|(name, text)| format!("const {name} =\n  {text};\n")).collect(),
        ];
        for paragraph in paragraphs.iter().filter(|paragraph| !paragraph.is_empty()) {
            text += if text.ends_with('\n') { "\n" } else { "\n\n" };
            text += paragraph;
        }
        text
    }

    fn used_defs(&self) -> impl Iterator<Item = &(String, String)> {
        let mut texts: Vec<&str> = self.clauses.iter().map(|(_, text)| text.as_str()).collect();
        texts.push(&self.given);
        let mut used = Vec::new();
        for def in self.defs.iter().rev() {
            if texts.iter().any(|text| identifiers(text).any(|word| word == def.0)) {
                texts.push(&def.1);
                used.push(def);
            }
        }
        used.into_iter().rev()
    }
}

/// The words of a text outside its line comments.
fn identifiers(text: &str) -> impl Iterator<Item = &str> {
    let code = text.lines().map(|line| line.split_once("//").map_or(line, |(code, _)| code));
    code.flat_map(|line| line.split(|c: char| !c.is_alphanumeric() && c != '_'))
}
