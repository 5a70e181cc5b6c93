//! The claims and the time to the goal, as rewards and conditions on the states of a chain.

use super::Result;
use super::transitions::{Chain, Transition, Visit};
use crate::solve::Solver;
use crate::source::Span;
use crate::system::{Amount, Claim, Clause, Horizon, Measure, SeriesId};
use crate::term::{Bool, Domain, Num, Oracle, Rewrite, Role, Substitute, Symbol};
use crate::wp::{Context, Reading, State};

pub enum Query {
    /// The long-run average of a reward per unit of time.
    Average(Num),
    /// The mean integral of a reward until a condition holds.
    Total(Num, Bool),
    /// That the second condition comes to hold while the first does, perhaps by some time.
    Until(Bool, Bool, Option<Num>),
}

pub struct Property {
    pub name: String,
    pub comment: String,
    pub query: Query,
    pub span: Span,
}

/// A flag that recalls whether something held between two hand-overs, where the chain has no state.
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
            Self::Total(reward, end) => vec![reward, end.indicator()],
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
            let query = Query::Total(1.into(), builder.happened("time", goal, None));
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
        if !self.has_hand_overs() {
            return self.holds(event, &self.chain.origin);
        }
        let flag = Symbol::new("monitor", format!("{name}.happened"), Domain::Bit, Role::State);
        let (was, is_lost) = (
            flag.num().as_bool(),
            rival.map_or(Bool::truth(false), |rival| self.happened(&format!("{name}.rival"), rival, None)),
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

    /// The rate at which the observations of a series add to a sum, as far as the step after which `until` holds.
    fn observed(&self, series: SeriesId, clause: &Clause, until: Option<&Clause>) -> Num {
        let of_visit = |later: Num, visit: &Visit| {
            let own = visit.observations.iter().filter(|observation| observation.series == series);
            let goes_on = until.map_or(Bool::truth(true), |until| !self.holds(until, &visit.state));
            Num::sum(own.map(|it| Num::ite(it.made, it.measure(self.cx, clause).0, 0)))
                + Num::ite(goes_on, later, 0)
        };
        let flows =
            self.chain.transitions.iter().map(|it| (it, it.visits.iter().rfold(Num::zero(), of_visit)));
        Num::sum(flows.map(|(it, amount)| Num::ite(it.guard, it.rate * amount, 0)))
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
            // TODO(prism)
            Measure::TotalWithin { .. } | Measure::At { .. } => return Ok(()),
            Measure::Total { amount, until } => {
                let reward = match amount {
                    Amount::Integral(e) => self.number(e),
                    Amount::Observed(series, e) => self.observed(*series, e, Some(until)),
                };
                Query::Total(reward, self.happened(&name, until, None))
            }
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
