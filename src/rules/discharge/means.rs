//! The order in which the bounds on a step's mean are put to the solver.

use std::ops::ControlFlow::Continue;

use super::inequality::{Inequality, leaves};
use super::judge::{Doubt, Flow, Judge, Judgement, Question};
use super::witness::After;
use crate::integrate::Mean;
use crate::system::{Clause, Form};
use crate::term::{Bool, Rewrite};
use crate::wp::{Outcomes, generic};

impl Judge<'_> {
    /// A drift or a descent, at each step from the region.
    pub fn step_means(&mut self) -> Flow {
        let (rules, form) = (self.rules, &self.requirement.form);
        for place in rules.within(&self.requirement.region) {
            for inequality in Inequality::all(rules, form, &place, self.solver) {
                match form {
                    Form::Drift(drift) if drift.is_equation => self.equation(&inequality)?,
                    Form::Descent(descent)
                        if descent.hint.as_ref().is_some_and(|hint| self.by_hint(&inequality, hint)) => {}
                    _ => self.inequality(&inequality)?,
                }
            }
        }
        Continue(())
    }

    fn equation(&mut self, inequality: &Inequality) -> Flow {
        let exact = inequality.mean(&inequality.afters, self.solver);
        self.decide(inequality, &exact, None)?;
        self.decide(inequality, &Mean { top: -exact.top, ..exact }, None)
    }

    /// The smoothed witness gets a quick try first, and a full one last.
    fn inequality(&mut self, inequality: &Inequality) -> Flow {
        let Inequality { place, afters, witness, .. } = inequality;
        if self.by_outcomes(inequality) {
            return Continue(());
        }
        let smoothed = self.rules.smoothed(place, afters, *witness, self.solver);
        let plainest = smoothed.as_ref().unwrap_or(afters);
        if self.by_markov(inequality, plainest) || self.by_generator(inequality, plainest) {
            return Continue(());
        }
        let rough = smoothed.as_ref().map(|afters| inequality.mean(afters, self.solver));
        if rough.as_ref().is_some_and(|mean| self.glances_at(inequality, plainest, mean)) {
            return Continue(());
        }
        let exact = inequality.mean(afters, self.solver);
        if rough.is_none() && self.without_counts(inequality, afters, &exact) {
            return Continue(());
        }
        self.decide(inequality, &exact, rough)
    }

    /// Where sources race a timed event, the mean has exponentials. It is not needed if every outcome is good.
    fn by_outcomes(&mut self, inequality: &Inequality) -> bool {
        let is_mixed =
            matches!(&inequality.step, Outcomes::Race(race) if race.timed.is_some() && !race.total.is_zero());
        is_mixed && inequality.has_bad_outcome().is_some_and(|bad| self.linearly(&inequality.place, bad))
    }

    /// Nor is it needed if the inequality holds at each moment of the race.
    fn by_generator(&mut self, inequality: &Inequality, afters: &Outcomes<After>) -> bool {
        let violations = inequality.generator_violations(&self.rules.cx, afters, self.solver);
        violations
            .is_some_and(|all| all.into_iter().all(|violation| self.quickly(&inequality.place, violation)))
    }

    fn by_markov(&mut self, inequality: &Inequality, afters: &Outcomes<After>) -> bool {
        inequality.exceeds_markov().is_some_and(|violation| self.quickly(&inequality.place, violation)) && {
            let violation = inequality.falls_too_little(afters, self.solver);
            self.quickly(&inequality.place, violation)
        }
    }

    fn glances_at(&mut self, inequality: &Inequality, afters: &Outcomes<After>, mean: &Mean) -> bool {
        self.without_counts(inequality, afters, mean)
            || self.quickly(&inequality.place, inequality.violated_by(mean))
    }

    /// Whether a descent is likely enough on the outcome 0 of a count that the mean has left in.
    fn without_counts(&mut self, inequality: &Inequality, afters: &Outcomes<After>, mean: &Mean) -> bool {
        let drawn = inequality.step.samples();
        let mut left =
            mean.free.iter().filter(|free| drawn.iter().any(|sample| sample.symbol == free.symbol));
        left.any(|sample| {
            let mean = inequality.mean_at_zero(afters, sample.symbol, self.solver);
            mean.is_some_and(|mean| {
                mean.free.is_empty() && self.quickly(&inequality.place, inequality.violated_by(&mean))
            })
        })
    }

    fn decide(&mut self, inequality: &Inequality, exact: &Mean, smoothed: Option<Mean>) -> Flow {
        let place = &inequality.place;
        let sliced = smoothed.iter().chain([exact]).find_map(Mean::sliced);
        if sliced.is_some_and(|mean| self.patiently(place, inequality.violated_by(&mean))) {
            return Continue(());
        }
        let mut ask = |mean: &Mean| {
            let question = self.question(place, inequality.violated_by(mean));
            self.ask(Question { r: inequality.r, exact: inequality.exactly_violated_by(exact), ..question })
        };
        let judgement = match ask(exact) {
            Judgement::Unknown(doubt) => match smoothed.map(|mean| ask(&mean)) {
                None | Some(Judgement::Unknown(_)) => {
                    let reason = self.diagnosis(inequality, exact).unwrap_or(doubt.reason);
                    Judgement::Unknown(Doubt { reason, ..doubt })
                }
                Some(decided) => decided,
            },
            decided => decided,
        };
        self.accept(judgement)
    }

    fn diagnosis(&mut self, inequality: &Inequality, mean: &Mean) -> Option<String> {
        if let Some(term) = mean.obstacle {
            return Some(format!(
                "the expectation of `{term}` has no closed form, and a bound in its place did not suffice"
            ));
        }
        let diverges = !inequality.converges(mean);
        (!self.quickly(&inequality.place, diverges)).then(|| "the expectation may be infinite".to_owned())
    }

    /// Whether the variant drops on almost all the outcomes that the hint names, and those are likely enough.
    fn by_hint(&mut self, inequality: &Inequality, hint: &Clause) -> bool {
        let Inequality { place, step, afters, r, premise, .. } = inequality;
        let (cx, at, mut reducer) = (&self.rules.cx, place.reading(), place.facts.reducer());
        let hinted = step.map(&mut |arrival, _| reducer.bool(at.hint(cx, hint, &arrival.left)));
        let continuous = step.continuous();
        let never_misses =
            leaves(&hinted).into_iter().zip(leaves(afters)).all(|((hinted, way), (after, _))| {
                let miss = way & hinted & !inequality.drops(after);
                let reads_r = r.is_some_and(|r| r.symbols().meets(miss.symbols()));
                let miss = miss & if reads_r { *premise } else { Bool::truth(true) };
                self.patiently(place, miss & generic(miss, &continuous))
            });
        never_misses && {
            let mean = inequality.mean_of(&hinted.map(&mut |hinted, _| -hinted.indicator()), self.solver);
            self.patiently(place, inequality.violated_by(&mean))
        }
    }
}
