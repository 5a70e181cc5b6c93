//! Turns the syntax trees of a model and a certificate into the typed system: resolves names, checks
//! types, folds constants and unrolls ranges. It decides no obligation: a constant index outside its
//! array stays in the system, since it is wrong only where it is read.

mod advice;
mod builtins;
mod certificate;
mod expr;
mod locate;
mod model;
mod state;
#[cfg(test)]
pub mod testing;
#[cfg(test)]
mod tests;
mod types;

pub use advice::outline::{Declaration, Kind, Outline};
pub use builtins::{DISTRIBUTIONS, FUNCTIONS, MEASURES, name_in};
pub use certificate::missing_clauses;
pub use locate::ModelLink;
pub use model::laws::Law;

use crate::source::{Diagnostic, File, Sources, Span};
use crate::syntax::ast::ItemKind;
use crate::syntax::{self, Parsed};
use crate::system::{Model, Series, System};
use state::checker::Checker;
use state::reads::Sight;
use state::symbols::Declared;

#[derive(Debug)]
pub struct Checked {
    /// There is one exactly if no diagnostic is an error.
    pub system: Option<System>,
    pub diagnostics: Vec<Diagnostic>,
}

/// Parses and checks the sources. `params` are the names and values of `--param`. The certificate may
/// lack any clause: see [`missing_clauses`].
pub fn check(sources: &Sources, params: &[(String, String)]) -> Checked {
    run(sources, params, None).0
}

/// The same without `--param`, and what each name stands for.
pub fn check_with_outline(sources: &Sources) -> (Checked, Outline) {
    run(sources, &[], Some(Outline::default()))
}

/// A distribution of constants that stands outside any model.
pub struct LoneLaw {
    pub law: Law,
    /// An empty model, and the size of the frame, in which its parameters are read.
    pub model: Model,
    pub frame: usize,
}

/// Checks a text, given in the model's place, that holds one distribution and nothing else.
pub fn lone_law(sources: &Sources) -> Result<LoneLaw, Vec<Diagnostic>> {
    let text = sources.model.text();
    let Some(written) = syntax::parse_expr(text) else {
        let error = Diagnostic::error("syntax::law", "this is not a distribution")
            .label(Span { file: File::Model, start: 0, end: text.len() }, "cannot be read")
            .help("write it as in a model, such as `lognormal(1.6, 1)`");
        return Err(vec![error]);
    };
    let nothing = Parsed::default();
    let mut checker = Checker::new(sources, false);
    let (law, frame) = checker.framed(File::Model, |this| this.law(&written));
    let is_constant = checker.restrict(&frame.reads, Sight::Params, "this law").is_some();
    match (law, checker.system(&nothing, &nothing, &[])) {
        (Some(law), Some(system)) if is_constant => {
            Ok(LoneLaw { law, model: system.model, frame: frame.slots })
        }
        _ => Err(checker.diagnostics),
    }
}

fn run(sources: &Sources, params: &[(String, String)], outline: Option<Outline>) -> (Checked, Outline) {
    let model = syntax::parse(File::Model, sources.model.text());
    let certs =
        sources.certs.as_ref().map(|certs| syntax::parse(File::Certs, certs.text())).unwrap_or_default();
    if let Some(error) = wrong_file(sources, &model, &certs) {
        return (Checked { system: None, diagnostics: vec![error] }, Outline::default());
    }
    let mut checker = Checker::new(sources, model.lost_names || certs.lost_names);
    checker.outline = outline;
    let system = checker.system(&model, &certs, params);
    let mut diagnostics =
        [&model.diagnostics[..], &certs.diagnostics, &checker.diagnostics, &checker.warnings].concat();
    diagnostics.sort_by_key(|diagnostic| diagnostic.labels.first().map(|label| label.span));
    let system = system.filter(|_| !diagnostics.iter().any(Diagnostic::is_error));
    (Checked { system, diagnostics }, checker.finish_outline())
}

impl<'a> Checker<'a> {
    fn system(
        &mut self,
        model: &'a Parsed,
        certs: &'a Parsed,
        params: &[(String, String)],
    ) -> Option<System> {
        let items: Vec<_> =
            model.items.iter().chain(&certs.items).filter(|item| self.is_at_home(item)).collect();
        self.memoryless.clause =
            items.iter().find(|item| matches!(item.kind, ItemKind::Memoryless)).map(|item| item.span);
        self.declare(&items, params);
        self.standing_rates();
        let assumptions = self.assumptions(&items);
        let start = self.start(&items);
        let procs = self.procs();
        let certificate = self.certificate(&items);
        self.check_uncalled_subroutines();
        self.check_unused_dists();
        self.check_unused_defs();
        let model = Model {
            memoryless: self.finish_memoryless(),
            series: self
                .series
                .iter()
                .map(|(name, span)| Series { name: name.to_string(), span: *span })
                .collect(),
            params: self.params.iter().map(Declared::param).collect::<Option<_>>()?,
            overridden: self
                .defs
                .declared
                .iter()
                .filter_map(|def| Some(format!("{} = {}", def.name.text, def.fixed.as_ref()?.1)))
                .collect(),
            assumptions: assumptions?,
            vars: self.vars.iter().map(Declared::var).collect::<Option<_>>()?,
            defs: std::mem::take(&mut self.defs.copies),
            families: self.families.values().map(|declared| declared.family.clone()).collect(),
            procs: procs?,
            start: start?,
        };
        Some(System { model, certificate })
    }
}

/// The one error for a file that was given in the other's place, or that holds nothing.
fn wrong_file(sources: &Sources, model: &Parsed, certs: &Parsed) -> Option<Diagnostic> {
    let first =
        |parsed: &Parsed, home| Some(parsed.items.iter().find(|item| item.kind.home() == Some(home))?.span);
    let (first_name, second_name) = (sources.model.name(), sources.get(File::Certs).name());
    let usage = "name the model first, and the certificate second";
    let error = |message: String| Diagnostic::error("input::swapped", message).help(usage);
    Some(match (model.looks_like_certificate(), certs.is_model()) {
        (true, true) => error("the two files are swapped".to_owned())
            .label(first(model, File::Certs)?, "a certificate's clause, in the place of the model")
            .help(format!("name the model `{second_name}` first, and the certificate `{first_name}` second")),
        (true, false) => error(format!("`{first_name}` is a certificate, not a model"))
            .label(first(model, File::Certs)?, "a certificate's clause"),
        (false, true) if model.looks_like_model() => {
            error(format!("`{second_name}` is a model, not a certificate"))
                .label(first(certs, File::Model)?, "a model's declaration")
        }
        (false, true) => error("the two files are swapped".to_owned())
            .label(first(certs, File::Model)?, "a model's declaration, in the place of the certificate"),
        (false, false) if model.items.is_empty() && model.diagnostics.is_empty() => {
            Diagnostic::error("input::empty", format!("the model `{first_name}` is empty"))
                .label(Span::start_of(File::Model), "no declaration in this file")
                .help("a model declares variables and procedures; `desvc new DIR` writes one to start from")
        }
        (false, false) => return None,
    })
}
