//! What a witness owes, read off the obligation that its rule states, and the program that puts a template in its place.
//!
//! Every obligation on a step's mean has the form
//!
//! ```text
//! drift of the witness + cost ≤ multiple · base,
//! ```
//!
//! where the multiple is the constant that is still open, such as a bound or a `growth`.

use super::attempt::{Miss, OrMiss, Tried};
use super::balance::{Balance, Method};
use super::generator::{Generator, Rates};
use super::linear::tidy;
use super::workspace::Workspace;
use crate::rules::obligations;
use crate::system::{Certificate, Clause, Condition, ExprKind, Form, Stop, System, Test, Yield};
use crate::term::{Bool, Facts, Num, Rewrite};
use crate::wp::{Reading, State};

#[derive(Clone)]
pub struct Owed<'a> {
    /// On the states in which it is owed.
    pub generator: Generator<'a>,
    pub cost: Rates,
    pub base: Rates,
    /// The multiple, if it is given.
    pub most: Option<Num>,
    pub least: Least,
    /// Whether a program must keep the witness from being negative.
    pub is_signed: bool,
    /// Whether the obligation speaks of minus the witness.
    pub is_negated: bool,
    /// The first that holds gives the witness's value.
    pub stops: Vec<Stop>,
    pub deadline: Option<Num>,
    /// The values that count as the clock passes the deadline, each with its weight.
    pub at_deadline: Vec<(Num, Clause)>,
}

/// What a program minimises.
#[derive(Clone, Copy, PartialEq)]
pub enum Least {
    Nothing,
    Multiple,
    /// The witness's mean after `p0`.
    Start,
}

pub struct Potential {
    pub term: Num,
    /// The multiple or, if that was to be least, the mean after `p0`.
    pub value: Num,
    /// Whether the term is known not to be negative.
    pub is_signed: bool,
    /// Whether the two sides are equal.
    pub is_exact: bool,
}

impl<'a> Owed<'a> {
    /// An inequality without stops.
    pub fn new(generator: Generator<'a>, cost: Rates, base: Rates) -> Self {
        Self {
            generator,
            cost,
            base,
            most: None,
            least: Least::Nothing,
            is_signed: true,
            is_negated: false,
            stops: Vec::new(),
            deadline: None,
            at_deadline: Vec::new(),
        }
    }

    /// The drift in one of a certificate's obligations. There, the number 1 stands for the witness, and
    /// [`Clause::argument`] for the open constant. Where that is a factor of a cost, the multiple is minus the constant.
    pub fn read(ws: &'a Workspace<'a>, certificate: Certificate, condition: Condition) -> Tried<Self> {
        let deadline = certificate.claims.first().and_then(|claim| claim.measure.deadline());
        let deadline = deadline.map(|time| ws.constant(time));
        let all = obligations(&System { model: ws.cx.system.model.clone(), certificate });
        let (region, drift) = all
            .iter()
            .filter(|obligation| obligation.condition == condition)
            .flat_map(|obligation| &obligation.requirements)
            .find_map(|it| if let Form::Drift(drift) = &it.form { Some((&it.region, drift)) } else { None })
            .or_inapplicable("the rule asks for no drift")?;
        let generator = Generator::within(ws, &|state| {
            Bool::all(region.premises.iter().filter_map(|premise| match premise {
                Test::Is(operand, value) => Some(ws.holds(&operand.clause, state).negated_if(!value)),
                _ => None,
            }))
        });
        let zero = generator.zero();
        let mut owed = Self { deadline, ..Self::new(generator, zero.clone(), zero) };

        let costs = drift.cost.iter().map(|charge| (charge, 1));
        for (charge, sign) in costs.chain(drift.income.iter().map(|charge| (charge, -1))) {
            let rates = owed.generator.yielded(&charge.per);
            if matches!(charge.factor.expr.kind, ExprKind::Local(_)) {
                owed.base = owed.base + &rates;
                continue;
            }
            let weight = ws.constant(&charge.factor) * sign;
            owed.cost = owed.cost + &(&rates * weight);
            if let Yield::ValueAt { value, .. } = &charge.per {
                owed.at_deadline.push((weight, value.clone()));
            }
        }
        if let Some(witness) = &drift.witness {
            owed.stops = witness.stops.clone();
            owed.is_negated = witness.piece(None).is_some_and(|it| ws.constant(&it.value) == (-1).into());
        }
        // No event takes a run past the deadline. The clock does, and so that stop is no part of a drift.
        if deadline.is_some() && !owed.stops.is_empty() {
            owed.at_deadline.push((1.into(), owed.stops.remove(0).value));
        }
        Ok(owed)
    }

    /// What a term counts as in a state that an event leaves.
    fn counted(&self, state: &State, written: Num) -> Num {
        let ws = self.generator.ws;
        let stopped =
            |rest, stop: &Stop| Num::ite(ws.holds(&stop.condition, state), ws.constant(&stop.value), rest);
        self.stops.iter().rfold(written, stopped)
    }

    pub fn drift(&self, term: Num) -> Rates {
        self.generator.stopped_drift(term, &|state, written| self.counted(state, written))
    }

    /// The mean of a term after `p0`.
    pub fn start(&self, term: Num) -> Tried<Num> {
        let value = |state: &State| self.counted(state, self.generator.ws.at(term, state));
        self.generator.at_start(&value).or_inapplicable("no parameters meet the assumptions")
    }

    /// The states at the deadline, each with how far a term exceeds what counts there.
    fn room_at_deadline(&self, term: Num) -> Vec<(Facts, Num)> {
        let ws = self.generator.ws;
        let flowing = self.generator.sites.iter().filter(|site| site.due().is_none());
        let rooms = flowing.filter_map(|site| {
            let origin = &site.place.origin;
            let facts = site.place.facts.and(origin.now.equals(self.deadline?))?;
            let here = Reading::between(origin.clone());
            let last = self.at_deadline.iter().map(|(weight, value)| *weight * here.number(ws.cx, value).0);
            let room = facts.reducer().num(ws.at(term, origin) - Num::sum(last));
            Some((facts, room))
        });
        rooms.collect()
    }

    /// A combination of `terms`, plus `given`, that meets the inequality. Unless a program keeps its sign, a constant is
    /// added if that keeps it from being negative.
    pub fn solve(&self, given: Num, terms: &[Num], method: Method) -> Tried<Potential> {
        let (ws, is_program) = (self.generator.ws, method != Method::Equations);
        let mut balance = Balance::new(ws);
        // Early unknowns are the cheapest, so the multiple comes right after the template's constant.
        let (first, others) = terms.split_at(terms.len().min(1));
        let first = balance.template(first);
        let multiple = match (self.least, self.most) {
            (Least::Start, _) => Num::zero(),
            (_, Some(most)) if is_program => most,
            _ => balance.unknown(),
        };
        let term = first + balance.template(others) + given;

        let signed = match self.is_negated {
            false => term,
            true if is_program && self.deadline.is_none() => -term,
            // Near a deadline, a lower bound often has to be negative.
            true => Num::zero(),
        };
        let slacks = &self.base * multiple - &self.cost - &self.drift(term);
        balance.require(&self.generator, &slacks, signed);
        let mut value = multiple;
        if self.least == Least::Start {
            value = self.start(term)?;
            for (facts, room) in self.room_at_deadline(term) {
                balance.add(&facts, room, Num::zero());
            }
        }

        let is_open = self.least == Least::Start || (self.least == Least::Multiple && self.most.is_none());
        let objective = if is_open { value } else { Num::zero() };
        let solution = balance.solve(method, objective, self.is_signed).ok_or(Miss::Infeasible)?;
        let deficit =
            if self.is_signed && is_program { Some(Num::zero()) } else { balance.deficit(&solution) };
        let shift = deficit.filter(|deficit| deficit.is_zero() || !terms.is_empty());
        let term = solution.of(term) + shift.unwrap_or_else(Num::zero);
        let is_shifted = self.least == Least::Start && shift != Some(Num::zero());
        let is_exact = match method {
            Method::Equations => !is_shifted,
            Method::Program => balance.is_exact(&solution),
            Method::Rounded(_) => false,
        };
        let value = if is_shifted { self.start(term)? } else { solution.of(value) };
        let value = if self.least == Least::Start { tidy(value) } else { value };
        self.admits(value)?;
        Ok(Potential { term, value, is_signed: shift.is_some(), is_exact })
    }

    /// That a value is within what is given.
    pub fn admits(&self, value: Num) -> Tried<()> {
        let points = self.generator.ws.points;
        let excess = self.most.map_or(0, |most| points.such_that(value - most, |x| x > 1e-100));
        if points.generic & excess == 0 { Ok(()) } else { Err(Miss::Infeasible) }
    }
}
