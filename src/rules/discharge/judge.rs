//! Turns the solver's answers into a judgement. A formula that is refuted proves its part. One that is
//! satisfied proves nothing, until the interpreter sees the violation for itself.

use std::ops::ControlFlow::{self, Break, Continue};

use super::place::Place;
use super::space::Rules;
use super::witness::level;
use crate::refute::{Finding, Violation, examine};
use crate::solve::{Decision, Solver};
use crate::system::{Probe, Requirement};
use crate::term::{Bool, Domain, Facts, Num, Rewrite, Valuation};
use crate::wp::{Context, Reading, Sample};

/// After this many parts that were left open, the others are not searched for a counterexample.
const DOUBT_LIMIT: usize = 6;

pub enum Judgement {
    Proved,
    Failed(Box<Refutation>),
    Unknown(Doubt),
}

pub struct Doubt {
    /// Why, in a user's words.
    pub reason: String,
    /// A place where floating-point numbers show a violation that nothing confirms.
    pub suspicion: Option<Box<Refutation>>,
}

impl Judgement {
    pub(super) fn unknown(reason: String) -> Self {
        Self::Unknown(Doubt { reason, suspicion: None })
    }
}

pub struct Refutation {
    pub requirement: Requirement,
    /// Contradictory assumptions have no counterexample.
    pub probe: Option<Probe>,
    pub violation: Violation,
}

/// Stops at the first counterexample, or once it is not worth going on.
pub type Flow = ControlFlow<Judgement>;

/// A formula that holds wherever a part of the obligation is violated.
#[derive(Clone, Copy)]
pub struct Question<'a> {
    pub cx: &'a Context<'a>,
    pub place: &'a Place,
    pub violation: Bool,
    pub r: Option<Num>,
    /// The samples whose values lead to the violation.
    pub draws: &'a [Sample],
    /// For a mean with a closed form, a formula that holds only where it is violated. What the interpreter
    /// only suspects counts as confirmed if this is true in interval arithmetic.
    pub exact: Option<Bool>,
}

pub struct Judge<'a> {
    pub rules: &'a Rules<'a>,
    pub requirement: &'a Requirement,
    pub solver: &'a mut Solver,
    doubts: Vec<Doubt>,
    /// The parts that fell to the simplifying constructors and the hypotheses alone.
    closed: Vec<Bool>,
    /// If there is one, questions are listed here and not asked.
    pub transcript: Option<Vec<(Facts, Bool)>>,
}

impl<'a> Judge<'a> {
    pub fn new(rules: &'a Rules<'a>, requirement: &'a Requirement, solver: &'a mut Solver) -> Self {
        Self { rules, requirement, solver, doubts: Vec::new(), closed: Vec::new(), transcript: None }
    }

    pub fn verdict(mut self, parts: impl FnOnce(&mut Self) -> Flow) -> Judgement {
        let flow = parts(&mut self);
        match (flow, self.doubts.into_iter().next()) {
            (Break(judgement), _) => judgement,
            (Continue(()), Some(doubt)) => Judgement::Unknown(doubt),
            (Continue(()), None) => {
                if let Some(closed) = Some(Bool::any(self.closed)).filter(|closed| !closed.is_false()) {
                    self.solver.note_closed(closed);
                }
                Judgement::Proved
            }
        }
    }

    pub fn question<'p>(&self, place: &'p Place, violation: Bool) -> Question<'p>
    where
        'a: 'p,
    {
        Question { cx: &self.rules.cx, place, violation, r: None, draws: &[], exact: None }
    }

    /// That something holds throughout the requirement's region.
    pub fn throughout(&mut self, holds: impl Fn(&Context, &Reading) -> Bool) -> Flow {
        let (rules, r) = (self.rules, self.requirement.takes_level().then(level));
        rules.covering(&self.requirement.region).iter().try_for_each(|(place, premises)| {
            let violation = *premises & !holds(&rules.cx, &place.reading());
            self.refute(Question { r, ..self.question(place, violation) })
        })
    }

    pub fn refute(&mut self, question: Question) -> Flow {
        let judgement = self.ask(question);
        self.accept(judgement)
    }

    pub fn accept(&mut self, judgement: Judgement) -> Flow {
        match judgement {
            Judgement::Proved => Continue(()),
            Judgement::Failed(_) => Break(judgement),
            Judgement::Unknown(doubt) => {
                self.doubts.push(doubt);
                if self.doubts.len() < DOUBT_LIMIT {
                    Continue(())
                } else {
                    Break(Judgement::Unknown(self.doubts.remove(0)))
                }
            }
        }
    }

    /// The formula for the solver. None if it is false at a glance.
    fn open(&mut self, place: &Place, violation: Bool) -> Option<Bool> {
        let reduced = place.facts.reducer().bool(violation);
        if reduced.is_false() {
            self.closed.push(standalone(&place.facts, violation));
        }
        (!reduced.is_false()).then(|| place.facts.formula() & reduced)
    }

    /// Tries to refute a violation in linear arithmetic.
    pub fn linearly(&mut self, place: &Place, violation: Bool) -> bool {
        self.open(place, violation).is_none_or(|formula| self.solver.refutes(formula))
    }

    /// Tries to refute a violation on the solver's lower rungs.
    pub fn quickly(&mut self, place: &Place, violation: Bool) -> bool {
        self.open(place, violation).is_none_or(|formula| self.solver.quickly(formula))
    }

    /// Tries everything to refute a formula whose solutions are no counterexamples.
    pub fn patiently(&mut self, place: &Place, formula: Bool) -> bool {
        self.open(place, formula)
            .is_none_or(|formula| matches!(self.solver.decide(formula, &mut |_| true), Decision::Unsat))
    }

    pub fn ask(&mut self, question: Question) -> Judgement {
        if let Some(transcript) = &mut self.transcript {
            transcript.push((question.place.facts.clone(), question.violation));
            return Judgement::Proved;
        }
        let Some(formula) = self.open(question.place, question.violation) else { return Judgement::Proved };
        let requirement = self.requirement;
        let (mut confirmed, mut suspicion) = (None, None);
        let decision = self.solver.decide(formula, &mut |valuation| {
            match evidence(requirement, &question, valuation) {
                Some((refutation, true)) => confirmed = Some(refutation),
                Some((refutation, false)) => suspicion = suspicion.take().or(Some(refutation)),
                None => {}
            }
            confirmed.is_some()
        });
        let reason = match (decision, confirmed) {
            (_, Some(refutation)) => return Judgement::Failed(refutation),
            (Decision::Unsat, None) => return Judgement::Proved,
            (Decision::Sat(_), None) => "a counterexample could not be confirmed".to_owned(),
            (Decision::Unknown(reason), None) => reason,
        };
        Judgement::Unknown(Doubt { reason, suspicion })
    }
}

/// A violation with the facts, those among them that were solved included.
pub fn standalone(facts: &Facts, violation: Bool) -> Bool {
    let solved = facts.solved().filter(|(symbol, _)| violation.mentions(*symbol));
    let equations = solved.map(|(symbol, value)| match symbol.domain() {
        Domain::Bit => symbol.num().as_bool().iff(value.as_bool()),
        _ => symbol.num().ge(value) & symbol.num().le(value),
    });
    Bool::all([facts.formula(), Bool::all(equations), violation])
}

/// What the interpreter sees at a solution, and whether that is exact or in intervals. Nothing less gives `failed`.
fn evidence(
    requirement: &Requirement,
    question: &Question,
    valuation: &Valuation,
) -> Option<(Box<Refutation>, bool)> {
    let mut probe = question.place.probe(question.cx, valuation)?;
    let mut evaluator = valuation.evaluator();
    probe.r = question.r.and_then(|r| evaluator.rational(r));
    probe.draws =
        question.draws.iter().map(|sample| (sample.site, valuation.get(sample.symbol, &[]))).collect();
    let (violation, is_confirmed) = match examine(question.cx.system, requirement, &probe) {
        Finding::Violated(violation) => (violation, true),
        Finding::Suspected(violation) => {
            (violation, question.exact.is_some_and(|exact| evaluator.bool(exact) == Some(true)))
        }
        _ => return None,
    };
    let refutation = Refutation { requirement: requirement.clone(), probe: Some(probe), violation };
    Some((Box::new(refutation), is_confirmed))
}
