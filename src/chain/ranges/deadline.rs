//! Bounds a measure with a deadline, by uniformisation from the deadline backwards.
//!
//! The value of a row after k rounds bounds the mean gain of k ticks from there, whatever rates are picked at each.
//! All values are kept times the sign of the side, so that each bound is an upper one.

use super::settling::has_settled;
use crate::chain::Budget;
use crate::chain::graph::{END, START};
use crate::chain::opponent::{Edge, Lifted, worst};
use crate::chain::poisson::Poisson;
use crate::chain::question::Kind;
use crate::chain::ticks::{LEAST_MASS, LOST};
use crate::chain::weight::{ROUNDING, Weight};

const TICK_LIMIT: f64 = 1e10;

struct Backward<'a> {
    chain: &'a Lifted,
    sign: f64,
    error: f64,
    /// The rows that take no time but the end, each after those that it leads to.
    instant: Vec<usize>,
}

/// The sign is 1 for an upper bound, and −1 for a lower one. None if the time is up, or no bound is known.
pub fn bound(chain: &Lifted, kind: Kind, deadline: Weight, sign: f64, budget: &Budget) -> Option<f64> {
    let timed: Vec<usize> = (0..chain.rows.len()).filter(|row| chain.rows[*row].is_timed).collect();
    let outflow = |row: &usize| chain.rows[*row].edges.iter().map(|edge| edge.rate.high).sum::<f64>();
    let mean = (1.0625 * timed.iter().map(outflow).fold(0.0, f64::max) * deadline.value).ceil().max(1.0);
    let edges = || chain.rows.iter().flat_map(|row| &row.edges);
    let amounts = edges().map(|edge| edge.amount).chain(chain.rows.iter().map(|row| row.amount));
    let greatest = amounts.map(|amount| worst(amount, sign)).fold(1.0, f64::max);
    if mean > TICK_LIMIT || greatest > 1e140 {
        return None;
    }
    let (poisson, interval) = (Poisson::new(mean), deadline.value / mean);
    let pass = Backward { chain, sign, error: chain.error + 2.0 * deadline.error, instant: in_order(chain)? };
    let can_end = edges().any(|edge| edge.to == END);

    let amount = |row: usize| sign * worst(chain.rows[row].amount, sign);
    let mut values = vec![0.0; chain.rows.len()];
    if kind == Kind::Instant {
        timed.iter().for_each(|row| values[*row] = amount(*row) + pass.error * amount(*row).abs());
    }
    pass.hand_over(&mut values);
    values.iter().all(|value| value.is_finite()).then_some(())?;
    let (mut earlier, mut sum, mut size, mut rises) = (values.clone(), 0.0, 0.0, Vec::new());
    for tick in 0..poisson.end() {
        for &row in &timed {
            let gain = if kind == Kind::Instant { 0.0 } else { amount(row) };
            earlier[row] = pass.step(row, &values, values[row], interval, gain);
        }
        pass.hand_over(&mut earlier);
        // A comparison would pass over a value that is no number.
        if earlier.iter().any(|value| !value.is_finite()) || tick.is_multiple_of(64) && budget.is_over() {
            return None;
        }
        if tick.is_power_of_two() && tick < poisson.first {
            // If no value rises by more than this in one tick, then none does in any later tick.
            let changes = timed.iter().map(|row| earlier[*row] - values[*row]).chain(can_end.then_some(0.0));
            let (least, most) = changes.fold((f64::MAX, f64::MIN), |(a, b), it| (a.min(it), b.max(it)));
            rises.push((least, most));
            let left = mean - tick as f64;
            if has_settled(kind, &rises, values[START], left) {
                (sum, size) = (values[START] + most * left, values[START].abs() + most.abs() * mean);
                break;
            }
        }
        let term = poisson.at(tick).0 * values[START];
        (sum, size) = (sum + term, size + term.abs());
        std::mem::swap(&mut values, &mut earlier);
    }
    let rounding = 8.0 * (poisson.end() - poisson.first + 4) as f64 * ROUNDING * size;
    let outside_window = LOST * greatest * chain.rows.len() as f64 * poisson.end() as f64 * (1.0 + interval);
    Some(sign * (sum + rounding + outside_window)).filter(|bound| bound.is_finite())
}

impl Backward<'_> {
    /// The most that `pivot + scale·(gain + Σ rate·(amount + value − pivot))` can be, rounded up.
    #[inline]
    fn step(&self, row: usize, values: &[f64], pivot: f64, scale: f64, gain: f64) -> f64 {
        let (mut sum, mut size) = (gain, gain.abs());
        for edge in &self.chain.rows[row].edges {
            let (amount, change) = (worst(edge.amount, self.sign), values[edge.to] - pivot);
            let jump = self.sign * amount + change;
            sum += worst(edge.rate, jump) * jump;
            size += edge.rate.high * (amount + change.abs());
        }
        let rounding = self.error * scale * size + 2.0 * ROUNDING * pivot.abs() + LEAST_MASS * (1.0 + scale);
        let value = pivot + scale * sum + rounding;
        // No gain is negative.
        if self.sign < 0.0 { value.min(0.0) } else { value }
    }

    /// Gives values to the rows that take no time. Their chances add up to 1, so any pivot gives a bound.
    fn hand_over(&self, values: &mut [f64]) {
        for &row in &self.instant {
            let likeliest =
                self.chain.rows[row].edges.iter().max_by(|a, b| a.rate.high.total_cmp(&b.rate.high));
            let value = |edge: &Edge| self.sign * worst(edge.amount, self.sign) + values[edge.to];
            values[row] = self.step(row, values, likeliest.map_or(0.0, value), 1.0, 0.0);
        }
    }
}

/// The rows that take no time but the end, each after those that it leads to. None if they form a circle.
fn in_order(chain: &Lifted) -> Option<Vec<usize>> {
    let is_instant = |row: &usize| *row != END && !chain.rows[*row].is_timed;
    let instant: Vec<usize> = (0..chain.rows.len()).filter(is_instant).collect();
    let targets = |row: usize| chain.rows[row].edges.iter().map(|edge| edge.to).filter(is_instant);
    let mut waiting = vec![0u32; chain.rows.len()];
    instant.iter().flat_map(|row| targets(*row)).for_each(|to| waiting[to] += 1);
    let (mut ready, mut order) =
        (Vec::from_iter(instant.iter().copied().filter(|row| waiting[*row] == 0)), Vec::new());
    while let Some(row) = ready.pop() {
        order.push(row);
        for to in targets(row) {
            waiting[to] -= 1;
            ready.extend((waiting[to] == 0).then_some(to));
        }
    }
    order.reverse();
    (order.len() == instant.len()).then_some(order)
}
