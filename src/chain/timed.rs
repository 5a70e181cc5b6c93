//! Measures with a deadline.

use super::enclosure::{Enclosure, Range};
use super::graph::Chain;
use super::question::{Kind, Question};
use super::ticks::DENSE_LIMIT;
use super::uniformised::Uniformised;
use super::weight::Weight;
use super::{Effort, Round};

/// About so many edges are followed between two looks at the clock.
const BATCH_WORK: u64 = 100_000_000;

pub fn enclose(
    question: &Question,
    chain: &Chain,
    deadline: Weight,
    effort: Effort,
) -> Result<Round, &'static str> {
    let (rows, mut law) = (&chain.rows, Uniformised::new(chain, deadline)?);
    let [amount, rest, exits] =
        [rows.amount.clone(), rows.rest.clone(), chain.exit_costs()].map(|rates| law.gain(rates));
    let present = law.gain(rows.is_timed.iter().map(|is_timed| f64::from(*is_timed)).collect());
    let (size, tick_work) = (chain.len() as u64, (chain.targets.len() + chain.len()) as u64);
    loop {
        let leap_work = size.saturating_pow(3) * u64::from(law.sure().max(1).ilog2()) / 4;
        if chain.len() <= DENSE_LIMIT
            && law.sure() * tick_work > leap_work
            && law.ticks * tick_work > leap_work / 4
        {
            law.leap();
        } else {
            // Each look at the result goes through the Poisson window, so a batch is worth that much at least.
            let window = (law.left() - law.sure()) * 8 / tick_work;
            law.advance((law.ticks / 12 + 8).max(window).min(1 + BATCH_WORK / tick_work));
        }

        // What lies beyond the listed states adds to the upper bounds only.
        let beyond = law.total(&exits);
        let (value, rest) = match question.kind {
            Kind::Instant => (law.at_deadline(&amount), law.at_deadline(&rest)),
            Kind::Probability => (law.total(&amount), law.total(&rest).plus(law.at_deadline(&present))),
            _ => (law.total(&amount), Range::ANY),
        };
        let enclosure = |beyond: f64| {
            let [value, rest] = [value, rest].map(|range| range.plus(Range { low: 0.0, high: beyond }));
            let enclosure = Enclosure::new(value, question.is_share);
            if question.is_share { enclosure.meet(Enclosure::of_rest(rest)) } else { enclosure }
        };
        // More ticks cannot make up for too few states. A few more are still taken, to see where the probability goes.
        // Without the exits, the value and its rest need not add up to 1, so each is looked at by itself.
        let is_narrow = |it: Enclosure| it.spread() <= effort.precision / 2.0;
        let is_listed_part_known = is_narrow(Enclosure::new(value, question.is_share))
            || question.is_share && is_narrow(Enclosure::of_rest(rest));
        let lacks_states = is_listed_part_known && beyond.high <= 2.0 * beyond.low;
        let enclosure = enclosure(beyond.high);
        if enclosure.spread() <= effort.precision / 2.0
            || lacks_states
            || law.left() == 0
            || effort.budget.is_over()
        {
            let occupancy = law.visits.iter().map(|visits| visits * law.interval()).collect();
            return Ok(Round { enclosure: Some(enclosure), occupancy, ..Round::default() });
        }
    }
}
