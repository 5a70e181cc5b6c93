//! The claims and the time to the goal, as rewards and conditions on the states of a chain.

use super::Result;
use super::transitions::{Chain, Transition, Visit};
use crate::number::Rat;
use crate::solve::Solver;
use crate::source::Span;
use crate::system::{Amount, Claim, Clause, Horizon, Measure, SeriesId};
use crate::term::{Bool, Domain, Num, Oracle, Rewrite, Role, Substitute, Symbol};
use crate::wp::{Context, Reading, State};

pub enum Query {
    /// The long-run average of a reward per unit of time.
    Average(Num),
    /// The mean integral of a reward until a condition holds. It is infinite if that may never be.
    UpToGoal(Num, Bool),
    /// The mean integral of a reward over all time, and an amount that is earned at the start.
    Total { reward: Num, at_start: Num },
    /// The mean integral of a reward up to a time.
    UpToTime { reward: Num, time: Num },
    /// The mean reward of the state at a time, which may be known to be positive.
    Instant { reward: Num, time: Num, is_late: bool },
    /// That a condition holds at a time.
    HoldsAt(Bool, Num),
    /// That the second condition comes to hold while the first does, perhaps by some time.
    Until(Bool, Bool, Option<Num>),
}

pub struct Property {
    pub name: String,
    pub comment: String,
    pub query: Query,
    pub span: Span,
}

/// A flag that recalls whether something has held, even between two hand-overs, where the chain has no state.
pub struct Monitor {
    pub flag: Symbol,
    /// Its value after each start, and after each transition.
    pub starts: Vec<Num>,
    pub afters: Vec<Num>,
}

#[derive(Default)]
pub struct Measures {
    pub properties: Vec<Property>,
    pub monitors: Vec<Monitor>,
    pub notes: Vec<String>,
}

struct Builder<'a> {
    cx: &'a Context<'a>,
    chain: &'a Chain,
    solver: &'a mut Solver,
    measures: Measures,
}

impl Query {
    pub fn terms(&self) -> Vec<Num> {
        match *self {
            Self::Average(reward) => vec![reward],
            Self::UpToGoal(reward, end) => vec![reward, end.indicator()],
            Self::Total { reward, at_start } => vec![reward, at_start],
            Self::UpToTime { reward, time } | Self::Instant { reward, time, .. } => vec![reward, time],
            Self::HoldsAt(condition, time) => vec![condition.indicator(), time],
            Self::Until(going, event, time) => {
                [going, event].map(Bool::indicator).into_iter().chain(time).collect()
            }
        }
    }
}

impl Measures {
    pub fn new(cx: &Context, chain: &Chain, solver: &mut Solver) -> Result<Self> {
        let (mut builder, certificate) =
            (Builder { cx, chain, solver, measures: Self::default() }, &cx.system.certificate);
        for (id, claim) in certificate.claims.iter().enumerate() {
            builder.claim(format!("claim{id}"), claim)?;
        }
        if let Some(goal) = &certificate.goal {
            let query = Query::UpToGoal(1.into(), builder.happened("time", goal, None));
            let (name, comment) = ("time".to_owned(), "the mean time to the goal".to_owned());
            builder.measures.properties.push(Property { name, comment, query, span: goal.span });
        }
        Ok(builder.measures)
    }
}

impl Builder<'_> {
    fn holds(&self, clause: &Clause, state: &State) -> Bool {
        Reading::between(state.clone()).all(self.cx, [clause]).0
    }

    fn number(&self, clause: &Clause) -> Num {
        Reading::between(self.chain.origin.clone()).number(self.cx, clause).0
    }

    fn has_hand_overs(&self) -> bool {
        self.chain.starts.iter().chain(&self.chain.transitions).any(|transition| transition.visits.len() > 1)
    }

    /// That an event holds or, with hand-overs, that it has held, no later than its rival.
    fn happened(&mut self, name: &str, event: &Clause, rival: Option<&Clause>) -> Bool {
        if self.has_hand_overs() {
            self.monitor(name, event, rival)
        } else {
            self.holds(event, &self.chain.origin)
        }
    }

    /// That an event has held, no later than its rival.
    fn monitor(&mut self, name: &str, event: &Clause, rival: Option<&Clause>) -> Bool {
        let flag = Symbol::new("monitor", format!("{name}.happened"), Domain::Bit, Role::State);
        let (was, is_lost) = (
            flag.num().as_bool(),
            rival.map_or(Bool::truth(false), |rival| self.monitor(&format!("{name}.rival"), rival, None)),
        );
        let happens = |transition: &Transition| {
            transition.visits.iter().rfold(Bool::truth(false), |later, Visit { state, .. }| {
                self.holds(event, state)
                    | (later & rival.map_or(Bool::truth(true), |rival| !self.holds(rival, state)))
            })
        };
        let starts = self.chain.starts.iter().map(|start| happens(start).indicator()).collect();
        let afters =
            self.chain.transitions.iter().map(|it| (was | (!is_lost & happens(it))).indicator()).collect();
        self.measures.monitors.push(Monitor { flag, starts, afters });
        was
    }

    /// What the observations of these bodies add to a sum, as far as the one after which `until` holds.
    fn sum_over(&self, visits: &[Visit], series: SeriesId, clause: &Clause, until: Option<&Clause>) -> Num {
        visits.iter().rfold(Num::zero(), |later, visit| {
            let own = visit.observations.iter().filter(|observation| observation.series == series);
            Num::sum(own.map(|it| Num::ite(it.made, it.measure(self.cx, clause).0, 0)))
                + Num::ite(self.goes_on(visit, until), later, 0)
        })
    }

    fn goes_on(&self, visit: &Visit, until: Option<&Clause>) -> Bool {
        until.map_or(Bool::truth(true), |until| !self.holds(until, &visit.state))
    }

    /// The rate at which the observations of a series add to a sum.
    fn observed(&self, series: SeriesId, clause: &Clause, until: Option<&Clause>) -> Num {
        let flow = |it: &Transition| {
            Num::ite(it.guard, it.rate * self.sum_over(&it.visits, series, clause, until), 0)
        };
        Num::sum(self.chain.transitions.iter().map(flow))
    }

    /// The rate of an amount, and what it gains before the first state: `p0` is no step, but its hand-overs are.
    fn accrual(&self, amount: &Amount, until: Option<&Clause>) -> (Num, Num) {
        let (series, clause) = match amount {
            Amount::Integral(e) => return (self.number(e), Num::zero()),
            Amount::Observed(series, clause) => (*series, clause),
        };
        let gain = |start: &Transition| {
            let sum = self.sum_over(&start.visits[1..], series, clause, until);
            Num::ite(start.guard & self.goes_on(&start.visits[0], until), start.rate * sum, 0)
        };
        (self.observed(series, clause, until), Num::sum(self.chain.starts.iter().map(gain)))
    }

    fn total_until(&mut self, name: &str, amount: &Amount, until: &Clause) -> Query {
        let (reward, at_start) = self.accrual(amount, Some(until));
        // A run that misses the goal earns a finite sum unless it earns all the time.
        if reward.as_constant().is_some_and(|reward| reward > Rat::ZERO) && at_start.is_zero() {
            return Query::UpToGoal(reward, self.happened(name, until, None));
        }
        Query::Total { reward: Num::ite(self.monitor(name, until, None), 0, reward), at_start }
    }

    fn instant(&mut self, name: &str, value: &Clause, time: &Clause) -> Query {
        let (reward, time) = (self.number(value), self.number(time));
        let is_late = self.solver.refutes(self.chain.facts & time.le(0));
        if !is_late && !time.is_zero() {
            let advice = "which Storm can get wrong. Assume that its time is positive to avoid that";
            self.measures.notes.push(format!("{name} is an instantaneous reward, {advice}."));
        }
        Query::Instant { reward, time, is_late }
    }

    fn total_within(&mut self, amount: &Amount, deadline: &Clause) -> Result<Query> {
        let ((reward, at_start), time) = (self.accrual(amount, None), self.number(deadline));
        if at_start.is_zero() {
            return Ok(Query::UpToTime { reward, time });
        }
        if !self.solver.refutes(self.chain.facts & time.le(0)) {
            let help =
                "what hand-overs from `p0` observe is spread over this time: assume that it is positive";
            return Err(super::refusal("this time may be 0", deadline.span, help));
        }
        Ok(Query::UpToTime { reward: reward + at_start / time, time })
    }

    /// The value of a term, if it is the same in all states that differ only in what transitions change.
    fn constant(&mut self, term: Num) -> Option<Num> {
        let (chain, before) = (self.chain, self.chain.cells(&self.chain.origin));
        let afters: Vec<Vec<Num>> = chain.transitions.iter().map(|it| chain.cells(it.end())).collect();
        let cells = before.iter().zip(chain.cells(chain.starts.first()?.end())).enumerate();
        let cells = cells.filter_map(|(at, (cell, start))| {
            let is_fixed = chain.starts.len() == 1 && afters.iter().all(|after| after[at] == *cell);
            Some(((cell.symbols().iter().next()?, start), is_fixed))
        });
        let (fixed, varying): (Vec<_>, Vec<_>) = cells.partition(|(_, is_fixed)| *is_fixed);
        let term = Substitute::symbols(fixed.into_iter().map(|(pair, _)| pair)).num(term);
        let first = Substitute::symbols(varying.into_iter().map(|(pair, _)| pair)).num(term);
        (first.symbols().only_params()
            && !first.is_zero()
            && self.solver.oracle(chain.facts).proves(term.equals(first)))
        .then_some(first)
    }

    fn claim(&mut self, name: String, claim: &Claim) -> Result<()> {
        let (one, span) = (Clause::number(1, claim.span), claim.span);
        let comment = claim.text.split_whitespace().collect::<Vec<_>>().join(" ");
        let query = match &claim.measure {
            Measure::Average(e) => Query::Average(self.number(e)),
            Measure::Frequency(series) => Query::Average(self.observed(*series, &one, None)),
            Measure::Mean(series, e) => return self.ratio(&name, &comment, *series, e, span),
            Measure::Quantile(series, _) => {
                let help = "a chain gives the share of the observations above a bound, so write one";
                let bound = claim
                    .given_bound()
                    .ok_or_else(|| super::refusal("this quantile has no bound", span, help))?;
                let exceeds = Clause::argument(span).compared(crate::system::Compare::Gt, bound).indicator();
                self.measures
                    .notes
                    .push(format!("{name} is the share of the observations that exceed the claim's bound."));
                return self.ratio(&name, &comment, *series, &exceeds, span);
            }
            Measure::Probability(event, Horizon { before, within }) => {
                let going = before.as_ref().map_or(Bool::truth(true), |rival| {
                    !self.holds(rival, &self.chain.origin) | Bool::truth(self.has_hand_overs())
                });
                let deadline = within.as_ref().map(|time| self.number(time));
                Query::Until(going, self.happened(&name, event, before.as_ref()), deadline)
            }
            Measure::At { value, time, is_probability: true } => {
                Query::HoldsAt(self.number(value).gt(0), self.number(time))
            }
            Measure::At { value, time, .. } => self.instant(&name, value, time),
            Measure::TotalWithin { amount, deadline } => self.total_within(amount, deadline)?,
            Measure::Total { amount, until } => self.total_until(&name, amount, until),
            Measure::Diverges(_) => return Ok(()),
        };
        self.measures.properties.push(Property { name, comment, query, span });
        Ok(())
    }

    /// Storm does not divide properties, so a mean is two of them unless its observations come at a constant rate.
    fn ratio(
        &mut self,
        name: &str,
        comment: &str,
        series: SeriesId,
        clause: &Clause,
        span: Span,
    ) -> Result<()> {
        let [amount, base] =
            [clause, &Clause::number(1, span)].map(|clause| self.observed(series, clause, None));
        let parts = match self.constant(base) {
            Some(rate) => vec![("", amount / rate)],
            None => {
                self.measures
                    .notes
                    .push(format!("{name} is the property {name}_amount divided by {name}_base."));
                vec![("_amount", amount), ("_base", base)]
            }
        };
        let property = |(suffix, reward)| Property {
            name: format!("{name}{suffix}"),
            comment: comment.to_owned(),
            query: Query::Average(reward),
            span,
        };
        self.measures.properties.extend(parts.into_iter().map(property));
        Ok(())
    }
}
