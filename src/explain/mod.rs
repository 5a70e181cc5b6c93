//! The obligations as mathematics for a reader, after integration and simplification. Nothing here is judged.

mod cases;
mod expectation;
mod page;
mod recipe;
mod writer;

use std::cell::RefCell;

use crate::prove::Options;
use crate::rules::{Rules, obligations};
use crate::simplify;
use crate::solve::Solver;
use crate::system::{Condition, Form, Obligation, ProcId, Requirement, System};
use crate::term::{Bool, Facts, Notation, Oracle, Parts, Rewrite, Substitute};
use crate::workers;
use crate::wp::Context;
use cases::Part;
use page::Case;
pub use page::{Section, page};
use writer::Writer;

/// Every obligation whose clauses the certificate has.
pub fn explain(system: &System, notation: Notation, options: &Options) -> Vec<Section> {
    let is_shown = |obligation: &Obligation| {
        let is_about_invariant = matches!(obligation.condition, Condition::Init | Condition::Invariant);
        obligation.is_complete && !(is_about_invariant && system.certificate.invariant.is_empty())
    };
    sections(system, is_shown, notation, options)
}

/// Condition B of the global witness, or of one procedure's.
pub fn drift(system: &System, proc: Option<ProcId>, options: &Options) -> Vec<Section> {
    let is_shown = |it: &Obligation| (it.claim, it.condition, it.proc) == (None, Condition::B, proc);
    sections(system, is_shown, Notation::Des, options)
}

/// The obligations that a filter picks.
pub fn sections(
    system: &System,
    is_shown: impl Fn(&Obligation) -> bool,
    notation: Notation,
    options: &Options,
) -> Vec<Section> {
    let obligations: Vec<Obligation> = obligations(system).into_iter().filter(is_shown).collect();
    let setup = || {
        let mut solver = Solver::new(options.solver.clone());
        (Rules::new(system, &mut solver), RefCell::new(solver))
    };
    let work = |(rules, solver): &(Rules, RefCell<Solver>), at: usize| match obligations[at]
        .claim
        .filter(|_| obligations[at].condition == Condition::States)
    {
        Some(id) => recipe::followed(system, &system.certificate.claims[id], notation, &options.budget()),
        None => worked_out(rules, &obligations[at], Writer(notation), &mut solver.borrow_mut()),
    };
    let results = workers::each(options.limits(), obligations.len(), setup, work, options.progress);
    let section = |(obligation, cases): (&Obligation, _)| Section {
        id: obligation.id(system),
        statement: obligation.statement.clone(),
        cases,
    };
    obligations.iter().zip(results).map(section).collect()
}

/// An obligation that has a mean shows its means alone.
fn worked_out(rules: &Rules, obligation: &Obligation, writer: Writer, solver: &mut Solver) -> Vec<Case> {
    let has_mean = obligation.requirements.iter().any(|it| it.form.is_about_a_mean());
    let mut parts = Vec::new();
    for requirement in &obligation.requirements {
        match &requirement.form {
            Form::Satisfiable => {
                let assumed = Context::plain(rules.cx.system).assumptions().0.conjuncts();
                let lines: Vec<String> = assumed.into_iter().map(|part| writer.formula(part)).collect();
                return Vec::from_iter((!lines.is_empty()).then_some(Case { when: Vec::new(), lines }));
            }
            Form::Drift(_) | Form::Descent(_) => {
                parts.extend(expectation::steps(rules, requirement, writer, solver))
            }
            Form::Start(start) => parts.extend(expectation::start(rules, start, writer, solver)),
            _ if has_mean => {}
            _ => parts.extend(facts(rules, requirement, writer, solver)),
        }
    }
    cases::merged(rules, obligation, parts, writer, solver)
}

/// What simplification leaves of a requirement that has no mean.
fn facts(rules: &Rules, requirement: &Requirement, writer: Writer, solver: &mut Solver) -> Vec<Part> {
    let questions = rules.questions(requirement, solver).into_iter();
    let claim = |(facts, violation): (Facts, Bool)| {
        let violation = facts.reducer().bool(violation);
        let mut oracle = solver.oracle(facts.formula());
        let assumed =
            Parts::of(violation).comparisons.into_iter().filter(|part| part.symbols().only_params());
        let violation =
            assumed.fold(violation, |all, part| Substitute::formula(part, oracle.settle(part)).bool(all));
        let violation = simplify::formula(violation);
        (!violation.is_false()).then(|| (facts, vec![writer.denial(violation)]))
    };
    questions.filter_map(claim).collect()
}
