//! Searches for the clauses that a certificate lacks. Nothing here is trusted: it writes text, and `prove` judges it.
//!
//! The stages are the invariant, then U with d and eps, then V with the exempt set and H, then W. Each reads the
//! clauses of the earlier ones as it reads the user's, and a stage that fails sends the search back to the one before.

mod basis;
mod bench;
mod cells;
mod chance;
mod cone;
mod draft;
mod drift;
mod guess;
mod invariant;
mod outlook;
mod points;
mod potential;
mod program;
mod region;
mod search;
mod squares;
mod table;
mod template;
mod time;
mod variant;
mod words;
mod write;

use std::cell::RefCell;
use std::ops::Range;
use std::time::Instant;

use crate::check::missing_clauses;
use crate::prove::{Options, Report, Status, Verdict, prove};
use crate::rules::Quantity;
use crate::solve::pool;
use crate::source::{Source, Sources};
use crate::system::{Certificate, Condition};
use draft::{Draft, Kind};
use potential::Form;
use search::{Search, Stage};
use template::Level;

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

#[derive(Clone, Copy, Default)]
pub struct Wishes {
    /// Whether to find a W too.
    pub time: bool,
    /// Whether one assumption may be added.
    pub region: bool,
}

pub struct Synthesis {
    /// The user's text, with the clauses that were found. Those are proved, as far as they go.
    pub text: String,
    /// The prover's acceptance of exactly that text. A wish may still be unmet.
    pub proof: Option<Report>,
    /// The kinds of clause that were added, and those that were sought in vain.
    pub found: Vec<&'static str>,
    pub missing: Vec<&'static str>,
    /// The assumption that was added, as a clause.
    pub assumption: Option<String>,
    /// The prover's refutation of the user's own clauses, which nothing can complete.
    pub refutation: Option<Report>,
    /// What simulation suggests, if something is missing.
    pub outlook: Option<String>,
    pub timed_out: bool,
}

/// Whether a certificate has a kind of clause, in every block if it has blocks.
fn given(certificate: &Certificate, kind: Kind) -> bool {
    let mut witnesses = certificate.witnesses.all().iter();
    match kind {
        Kind::Assume => false,
        Kind::Invariant => !certificate.invariant.is_empty(),
        Kind::Exempt | Kind::V | Kind::U | Kind::Descent | Kind::W => {
            witnesses.all(|witness| bench::is_in(witness, kind))
        }
        Kind::H => certificate.h.is_some(),
        Kind::D => certificate.d.is_some(),
        Kind::Eps => certificate.eps.is_some(),
    }
}

/// Completes a certificate that has a claim. `progress` hears what is being tried.
pub fn synthesize(inputs: Inputs, wishes: Wishes, options: &Options, progress: &dyn Fn(&str)) -> Synthesis {
    let patience = options.deadline.saturating_duration_since(Instant::now()) / 6;
    let search = Search { inputs, options, progress, patience, extra: RefCell::default() };
    let start = Draft::new(inputs.sources);
    let stages = Stages { search: &search, wishes, best: RefCell::new((0, start.clone())) };
    let refutation = stages.refutation(&start);
    let done = if refutation.is_none() { stages.invariant(&start) } else { None };
    let (draft, proof) =
        done.map_or_else(|| (stages.best.borrow().1.clone(), None), |(draft, proof)| (draft, Some(proof)));
    let system = search.system(&draft);
    let is_missing = |kind: &Kind| !system.as_ref().is_some_and(|system| given(&system.certificate, *kind));
    let needed = [Kind::Invariant, Kind::V, Kind::U, Kind::H, Kind::D, Kind::Eps]
        .into_iter()
        .filter(|_| proof.is_none());
    let missing: Vec<_> =
        needed.chain(wishes.time.then_some(Kind::W)).filter(is_missing).map(Kind::name).collect();
    let timed_out = search.is_over();
    let outlook = system
        .filter(|_| refutation.is_none() && (proof.is_none() || !missing.is_empty()))
        .and_then(|system| {
            progress("simulating");
            pool::once(search.limits(), || {
                search.at_bench(&system, &draft, |bench| Some(outlook::describe(bench)))
            })
            .ok()?
        });

    Synthesis {
        text: draft.text(),
        found: draft.kinds.iter().filter(|kind| **kind != Kind::Assume).map(|kind| kind.name()).collect(),
        assumption: draft.assumption().map(str::to_owned),
        proof,
        missing,
        refutation,
        outlook,
        timed_out,
    }
}

/// How many of the attempts at V count as plain.
const PLAIN: usize = 7;

type Done = Option<(Draft, Report)>;

struct Stages<'a> {
    search: &'a Search<'a>,
    wishes: Wishes,
    /// The first draft that came through the most stages, and their number.
    best: RefCell<(usize, Draft)>,
}

impl Stages<'_> {
    /// Notes how far a draft has come, and tells what it has.
    fn reached(&self, depth: usize, draft: &Draft) -> Option<impl Fn(Kind) -> bool> {
        if depth > self.best.borrow().0 {
            self.best.replace((depth, draft.clone()));
        }
        let certificate = self.search.system(draft)?.certificate;
        Some(move |kind| given(&certificate, kind))
    }

    fn prove(&self, draft: &Draft) -> Option<Report> {
        (self.search.progress)("proving the certificate");
        let (system, sources) =
            (self.search.system(draft)?, self.search.inputs.with_certificate(draft.text()));
        Some(prove(&system, &sources, &Options { traces: false, ..self.search.options.clone() }))
    }

    /// The report on a draft whose assumptions contradict each other, or whose invariant is false at the start.
    fn refutation(&self, draft: &Draft) -> Option<Report> {
        let has_invariant = self.reached(0, draft)?(Kind::Invariant) && !self.wishes.region;
        let conditions = [Condition::Assumptions, Condition::Init];
        let conditions = &conditions[..1 + usize::from(has_invariant)];
        if self.search.judge(draft, conditions, 0).status != Status::Failed {
            return None;
        }
        let mut report = self.prove(draft)?;
        report.obligations.retain(|judged| conditions.contains(&judged.condition));
        report.diagnostics.retain(|diagnostic| {
            conditions.iter().any(|condition| diagnostic.code.ends_with(condition.name()))
        });
        Some(report)
    }

    fn invariant(&self, draft: &Draft) -> Done {
        let has_own = self.reached(0, draft)?(Kind::Invariant);
        let stage = Stage {
            sought: "the invariant",
            conditions: &[Condition::Init, Condition::Invariant, Condition::Progress],
            attempts: 3,
            variants: 1,
            propose: &|bench, attempt| {
                if attempt == 0 { has_own.then_some(()) } else { invariant::infer(bench, attempt == 2) }
            },
        };
        self.search.run(&stage, draft, &mut |draft| {
            self.variant(&draft).or_else(|| self.region(&draft, &|draft| self.variant(draft)))
        })
    }

    fn variant(&self, draft: &Draft) -> Done {
        use variant::Attempt::*;
        let has = self.reached(1, draft)?;
        let attempts = match has(Kind::U) {
            true if has(Kind::D) => vec![Given(Quantity::U)],
            true => vec![Given(Quantity::U), Guess(1), Guess(2), Guess(8)],
            false => {
                let levels = [Level::Linear, Level::Modal, Level::Piecewise, Level::Bounded].map(Template);
                has(Kind::V).then_some(Given(Quantity::V)).into_iter().chain(levels).collect()
            }
        };
        let stage = Stage {
            sought: "U, d and eps",
            conditions: &[Condition::Cb],
            attempts: 2 * attempts.len(),
            variants: 2,
            propose: &|bench, at| variant::propose(bench, attempts[at / 2], at % 2 == 1),
        };
        self.search.run(&stage, draft, &mut |draft| {
            let whole = |draft: &Draft| self.potential(draft, 0..usize::MAX);
            // The plainest kinds of V come before an assumption, and the costly ones after it.
            let plain = self.potential(&draft, 0..PLAIN);
            plain
                .or_else(|| self.region(&draft, &whole))
                .or_else(|| self.potential(&draft, PLAIN..usize::MAX))
        })
    }

    fn region(&self, draft: &Draft, then: &dyn Fn(&Draft) -> Done) -> Done {
        let stage = Stage {
            sought: "a condition on the parameters",
            conditions: &[Condition::Assumptions],
            attempts: if self.wishes.region && draft.assumption().is_none() { 2 } else { 0 },
            variants: 1,
            propose: &|bench, attempt| region::propose(bench, attempt == 1),
        };
        self.search.run(&stage, draft, &mut |draft| then(&draft))
    }

    fn potential(&self, draft: &Draft, taken: Range<usize>) -> Done {
        use Level::*;
        use potential::Attempt::{Given, Squares, Template};
        let has = self.reached(2, draft)?;
        let attempts = match has(Kind::V) {
            true => vec![Given(Quantity::V, false), Given(Quantity::V, true)],
            false => {
                let forms = [
                    (Form::Steps, Transient(1)),
                    (Form::Convex, Quadratic),
                    (Form::Foster, Quadratic),
                    (Form::Steps, Modal),
                    (Form::Far, Piecewise),
                    (Form::Far, Modal),
                    (Form::Steps, Transient(2)),
                    (Form::Steps, Transient(3)),
                    (Form::Steps, Quadratic),
                    (Form::Steps, Piecewise),
                ];
                let plain = [
                    Given(Quantity::U, false),
                    Template(Form::Time, Linear, false),
                    Template(Form::Steps, Linear, false),
                    Given(Quantity::U, true),
                    Template(Form::Level, Linear, false),
                    Template(Form::Far, Linear, false),
                    Squares(squares::plain),
                    Squares(squares::balanced),
                    Squares(squares::total),
                ];
                let templates = forms.into_iter().map(|(form, level)| Template(form, level, false));
                let exact = [Template(Form::Steps, Linear, true), Template(Form::Far, Linear, true)];
                (!has(Kind::Exempt))
                    .then_some(potential::Attempt::Bounded)
                    .into_iter()
                    .chain(plain)
                    .chain(templates)
                    .chain(exact)
                    .collect()
            }
        };
        let attempts = &attempts[taken.start.min(attempts.len())..taken.end.min(attempts.len())];
        let stage = Stage {
            sought: "V, the exempt set and H",
            conditions: &[Condition::A, Condition::B, Condition::Ca],
            attempts: attempts.len(),
            variants: 1,
            propose: &|bench, attempt| potential::propose(bench, attempts[attempt]),
        };
        self.search.run(&stage, draft, &mut |draft| self.time(&draft))
    }

    /// Without a W, the claim alone is still worth having.
    fn time(&self, draft: &Draft) -> Done {
        use Level::*;
        let has = self.reached(3, draft)?;
        let levels = [Transient(1), Piecewise, Quadratic, Modal, Transient(2), Transient(3), Bounded];
        let templates =
            [(Linear, false), (Linear, true)].into_iter().chain(levels.map(|level| (level, false)));
        let templates = templates.map(|(level, is_exact)| time::Attempt::Template(level, is_exact));
        let attempts: Vec<_> = templates.chain([time::Attempt::Geometric]).collect();
        let stage = Stage {
            sought: "W",
            conditions: &[Condition::Time],
            attempts: attempts.len(),
            variants: 1,
            propose: &|bench, attempt| time::propose(bench, attempts[attempt]),
        };
        if !self.wishes.time || has(Kind::W) {
            return self.accepted(draft.clone());
        }
        let mut timed = |draft: Draft| self.search.run(&stage, &draft, &mut |draft| self.accepted(draft));
        timed(draft.clone()).or_else(|| {
            let untimed = self.accepted(draft.clone())?;
            let richer = Stage {
                sought: "a stronger invariant",
                conditions: &[Condition::Init, Condition::Invariant],
                attempts: 1,
                variants: 1,
                propose: &|bench, _| invariant::infer(bench, true),
            };
            let is_new = |richer: &Draft| richer.text() != draft.text();
            self.search
                .run(&richer, draft, &mut |richer| Some(richer).filter(is_new).and_then(&mut timed))
                .or(Some(untimed))
        })
    }

    fn accepted(&self, draft: Draft) -> Done {
        let is_complete = missing_clauses(&self.search.system(&draft)?).is_empty();
        let report = is_complete.then(|| self.prove(&draft))??;
        (report.verdict == Verdict::Proved).then_some((draft, report))
    }
}
