//! What a proof has shown, in the user's own words.

use crate::interpret::show;
use crate::source::{File, Sources};
use crate::system::{Clause, System};

#[derive(Clone, Debug)]
pub struct Theorem {
    /// The parameters that range over all values.
    pub free: Vec<String>,
    /// Those that `--param` fixed, as `mu = 2`.
    pub fixed: Vec<String>,
    pub assumptions: Vec<String>,
    pub goal: String,
    pub always: bool,
    pub invariant: Vec<String>,
}

impl Theorem {
    pub(super) fn new(system: &System, sources: &Sources) -> Self {
        let (model, certificate) = (&system.model, &system.certificate);
        let after = |keyword: &str, clause: &Clause| {
            Some(words(sources, clause).split_once(keyword)?.1.trim().to_owned())
        };
        let all = |keyword, clauses: &[Clause]| {
            clauses.iter().filter_map(|clause| after(keyword, clause)).collect()
        };
        let written = certificate.goal.as_ref().filter(|goal| goal.span.file == File::Certs);
        let fixed = model
            .params
            .iter()
            .filter_map(|param| Some(format!("{} = {}", param.name, show::value(param.value.as_ref()?))));
        Self {
            free: model
                .params
                .iter()
                .filter(|param| param.value.is_none())
                .map(|param| param.name.clone())
                .collect(),
            fixed: fixed.collect(),
            assumptions: all("assume", &model.assumptions),
            goal: written.and_then(|goal| after("reach", goal)).unwrap_or_else(|| "goal == 1".to_owned()),
            always: certificate.always,
            invariant: all("invariant", &certificate.invariant),
        }
    }
}

/// A clause on one line, without its comments and its semicolon.
pub fn words(sources: &Sources, clause: &Clause) -> String {
    let (mut rest, mut text) = (sources.snippet(clause.span), String::new());
    while let Some(start) = ["//", "/*"].iter().filter_map(|opening| rest.find(opening)).min() {
        text = text + &rest[..start] + " ";
        let (opening, comment) = rest[start..].split_at(2);
        let end = if opening == "//" { comment.split_once(['\n', '\r']) } else { comment.split_once("*/") };
        rest = end.map_or("", |(_, after)| after);
    }
    (text + rest).trim_end().trim_end_matches(';').split_whitespace().collect::<Vec<_>>().join(" ")
}
