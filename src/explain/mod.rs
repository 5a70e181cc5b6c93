//! The obligations as mathematics for a reader, after integration and simplification. Nothing here is judged.

mod cases;
mod expectation;
mod page;
mod writer;

use std::cell::RefCell;

use serde::{Deserialize, Serialize};

use crate::prove::Options;
use crate::rules::{Obligation, Rules};
use crate::simplify;
use crate::solve::Solver;
use crate::system::{Condition, ProcId, System};
use crate::term::{Bool, Facts, Notation, Oracle, Parts, Rewrite, Substitute};
use crate::workers;
use crate::wp::Context;
pub use page::page;
use writer::Writer;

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

/// Every obligation whose clauses the certificate has.
pub fn explain(system: &System, notation: Notation, options: &Options) -> Vec<Section> {
    let obligations: Vec<Obligation> =
        Obligation::all(system).into_iter().filter(|o| has_clauses(system, *o)).collect();
    sections(system, &obligations, notation, options)
}

/// Condition B of the global witness, or of one procedure's.
pub fn drift(system: &System, proc: Option<ProcId>, options: &Options) -> Vec<Section> {
    sections(system, &[Obligation { condition: Condition::B, proc }], Notation::Des, options)
}

fn has_clauses(system: &System, Obligation { condition, proc }: Obligation) -> bool {
    let (certificate, witness) = (&system.certificate, system.certificate.witnesses.get(proc));
    let [v, u, w, exempt] =
        witness.map_or([false; 4], |w| [&w.v, &w.u, &w.w, &w.exempt].map(Option::is_some));
    match condition {
        Condition::Assumptions | Condition::Defined | Condition::Progress => true,
        Condition::Init | Condition::Invariant => !certificate.invariant.is_empty(),
        Condition::A => u && (v || exempt),
        Condition::B => v,
        Condition::Ca => u && (v || exempt) && certificate.h.is_some(),
        Condition::Cb => u && certificate.d.is_some(),
        _ => w,
    }
}

fn sections(
    system: &System,
    obligations: &[Obligation],
    notation: Notation,
    options: &Options,
) -> Vec<Section> {
    let setup = || {
        let mut solver = Solver::new(options.solver.clone());
        ((Rules::new(system, &mut solver), RefCell::new(solver)), obligations.len())
    };
    let work = |(rules, solver): &(Rules, RefCell<Solver>), at: usize| {
        worked_out(rules, obligations[at], Writer(notation), &mut solver.borrow_mut())
    };
    // A set-up that did not finish gives one reason for all.
    let results = workers::run(options.limits(), setup, work, options.progress).into_iter().cycle();
    let section = |(obligation, cases): (&Obligation, _)| Section {
        id: obligation.id(system),
        statement: obligation.statement(system),
        cases,
    };
    obligations.iter().zip(results).map(section).collect()
}

fn worked_out(rules: &Rules, obligation: Obligation, writer: Writer, solver: &mut Solver) -> Vec<Case> {
    let parts = match obligation.condition {
        Condition::Assumptions => {
            let assumed = Context::plain(rules.cx.system).assumptions().0.conjuncts();
            let lines: Vec<String> = assumed.into_iter().map(|part| writer.formula(part)).collect();
            return Vec::from_iter((!lines.is_empty()).then_some(Case { when: Vec::new(), lines }));
        }
        Condition::B | Condition::Cb | Condition::Time => {
            expectation::parts(rules, obligation, writer, solver)
        }
        _ => {
            let questions = rules.questions(obligation, solver).into_iter();
            let claim = |(facts, violation): (Facts, Bool)| {
                let violation = facts.reducer().bool(violation);
                let mut oracle = solver.oracle(facts.formula());
                let assumed =
                    Parts::of(violation).comparisons.into_iter().filter(|part| part.symbols().only_params());
                let violation = assumed
                    .fold(violation, |all, part| Substitute::formula(part, oracle.settle(part)).bool(all));
                let violation = simplify::formula(violation);
                (!violation.is_false()).then(|| (facts, vec![writer.denial(violation)]))
            };
            questions.filter_map(claim).collect()
        }
    };
    cases::merged(rules, obligation, parts, writer, solver)
}
