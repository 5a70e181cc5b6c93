//! Has the transformer take a step from a few listed states. It shares nothing with the interpreter, which listed
//! them, so a disagreement shows an error in one of the two.

use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};

use super::options::Options;
use crate::chain::Sample;
use crate::integrate::mean;
use crate::system::System;
use crate::term::{Bool, Num, Oracle, Valuation};
use crate::workers::{self, Limits};
use crate::wp::{Context, Outcomes, Reading, State};

/// The share by which the two may differ. The listed rates are far more precise.
const TOLERANCE: f64 = 1e-7;

/// The time after which the cross-check is given up. It mostly takes some milliseconds.
const PATIENCE: Duration = Duration::from_secs(2);

/// What the transformer makes of one state.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub enum Opinion {
    Agrees,
    /// With a sentence that has no full stop.
    Disagrees(String),
    /// It cannot work the step out.
    Abstains,
}

/// The first disagreement, if there is one.
pub fn objection(system: &System, samples: &[Sample], options: &Options) -> Option<String> {
    if options.second_look == 0 || samples.is_empty() {
        return None;
    }
    let limits = Limits { deadline: options.deadline.min(Instant::now() + PATIENCE), ..options.limits() };
    opinions(system, samples, limits).into_iter().find_map(|opinion| match opinion {
        Opinion::Disagrees(how) => Some(how),
        Opinion::Agrees | Opinion::Abstains => None,
    })
}

/// One for each sample, or none at all if the worker gives up.
pub fn opinions(system: &System, samples: &[Sample], limits: Limits) -> Vec<Opinion> {
    let job = || {
        let cx = Context::plain(system);
        samples.iter().map(|sample| opinion(&cx, sample).unwrap_or(Opinion::Abstains)).collect()
    };
    workers::once(limits, job).unwrap_or_default()
}

fn opinion(cx: &Context, sample: &Sample) -> Option<Opinion> {
    let state = cx.run(&sample.setup, &[], State::initial(&cx.system.model)).state;
    let (leader, _) = state.leaders().find(|(_, leads)| leads.is_true())?;
    let step = cx.step_between(&state, leader);
    let Outcomes::Race(race) = &step else { return None };
    let test = |state: &State| Reading::between(state.clone()).number(cx, &sample.test).0;
    let after = mean(&step.map(&mut |arrival, _| test(&arrival.left)), &mut Literal);

    let valuation = Valuation::default();
    // A parameter that has a range is left open here, so what depends on it is not compared.
    let number = |term: Num| Some(term.enclosure()?.to_f64()).filter(|it| it.is_finite());
    if !after.free.is_empty() || !valuation.evaluator().bool(after.converges)? {
        return None;
    }
    let mut compared =
        vec![("the mean of a test polynomial", sample.mean, number(after.value())?, sample.size)];
    if let Some(total) = sample.total_rate {
        compared.push(("the total rate", total, number(race.total)?, total));
    }
    // The floor allows for the width of the transformer's own enclosures, where the mean is 0.
    let differs =
        |(_, listed, own, size): &(_, f64, f64, f64)| (listed - own).abs() > TOLERANCE * size + 1e-12;
    Some(compared.into_iter().find(differs).map_or(Opinion::Agrees, |(what, listed, own, _)| {
        let place =
            if sample.words.is_empty() { String::new() } else { format!(" (where {})", sample.words) };
        Opinion::Disagrees(format!(
            "{what} is {listed} by the listed steps, but {own} by the transformer{place}"
        ))
    }))
}

/// Knows no hypotheses. In a concrete state, most conditions are constants.
struct Literal;

impl Oracle for Literal {
    fn refutes(&mut self, formula: Bool) -> bool {
        formula.is_false()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::chain::Enclosed;
    use crate::check::testing::{sources, system};
    use crate::prove::{Verdict, by_states, prove};

    const CERTS: &str = "claim average(n) <= 3 { states = 100; }";

    fn model(arrival: u32, batch: u32) -> String {
        format!(
            "var n: nat;
             proc Arrive() rate {arrival} {{ n := min(n + {batch}, 3); }}
             proc Serve() rate 2 when n > 0 {{ n -= 1; }}"
        )
    }

    fn listed(model: &str, options: &Options) -> Enclosed {
        by_states::enclose(&system(model, CERTS), &sources(model, CERTS), 0, options).unwrap()
    }

    #[test]
    fn the_steps_of_another_model_are_noticed() {
        let options = Options::within(Duration::from_secs(60));
        let samples = listed(&model(1, 1), &options).samples;
        let objections = |model: &str| {
            let opinions = opinions(&system(model, CERTS), &samples, options.limits());
            assert!(opinions.len() == 4 && !opinions.contains(&Opinion::Abstains), "{opinions:?}");
            opinions.iter().filter(|opinion| **opinion != Opinion::Agrees).count()
        };
        assert_eq!(objections(&model(1, 1)), 0);
        assert_eq!(objections(&model(5, 1)), 4);
        // From 2 and from 3, a batch of two fills the room as one job does.
        assert_eq!(objections(&model(1, 2)), 2);
    }

    #[test]
    fn a_disagreement_withdraws_the_proof_unless_the_second_look_is_off() {
        let (own, other) = (model(1, 1), model(5, 1));
        let verdict = |proved: &str, second_look| {
            let options = Options { second_look, ..Options::within(Duration::from_secs(60)) };
            listed(&own, &options);
            // Under the same text, the prover takes the listing that it has already made.
            prove(&system(proved, CERTS), &sources(&own, CERTS), &options).verdict
        };
        assert_eq!(verdict(&own, 1), Verdict::Proved);
        assert_eq!(verdict(&other, 1), Verdict::Unknown);
        assert_eq!(verdict(&other, 0), Verdict::Proved);
    }
}
