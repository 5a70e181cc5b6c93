//! Proposes a bound and its potential by policy iteration. Nothing here is trusted.

use super::Bound;
use super::contracted::Contraction;
use super::drift::Potential;
use super::lifted::{Edge, Lifted, worst};
use crate::chain::Budget;
use crate::chain::graph::{Chain, Rows};
use crate::chain::guide::classes::closed_classes;
use crate::chain::numerics::Solver;

const ROUND_LIMIT: usize = 40;

/// A row with more edges than this draws a long count. The runs of such a chain pass through few such rows.
const HUB_DEGREE: usize = 48;

/// Each round fixes the rates that are worst for the last potential, and corrects that by solving their chain.
pub fn propose(
    lifted: &Lifted,
    sign: f64,
    is_share: bool,
    given_away: f64,
    budget: &Budget,
) -> Option<Bound> {
    let mut potential = Potential { sign, ratio: 0.0, h: vec![0.0; lifted.rows.len()] };
    for round in 0..ROUND_LIMIT {
        let back = potential.worst_return(lifted);
        let chain = worst_chain(lifted, &potential, back);
        let contraction = Contraction::new(&chain);
        let [class] = &closed_classes(&contraction.chain)[..] else { return None };
        let mut solver = Solver::new(contraction.chain.rates(), class[0] as u32, 1);
        if contraction.chain.rows.degree > HUB_DEGREE {
            solver.try_elimination(&|| budget.is_over());
        }
        let law = contraction.stationary(&chain, &mut solver, &|| budget.is_over());
        let mean = |gain: &[f64]| gain.iter().zip(&law).map(|(gain, share)| gain * share).sum::<f64>();
        let base = mean(&chain.rows.base);
        let excess = |potential: &Potential| {
            let of_row = |row: usize| {
                let drift = potential.drift(lifted, row, back);
                // The entries of h are themselves rounded.
                let grain = 8.0 * f64::EPSILON * potential.h[row].abs() * chain.rows.outflow(row);
                drift.value + 4.0 * lifted.error * drift.size + grain
            };
            Vec::from_iter((0..chain.len()).map(of_row))
        };
        let mut gain = excess(&potential);
        let ratio = potential.ratio + sign * mean(&gain) / base;
        let scale = if is_share { ratio.min((1.0 - ratio).abs().max(1e-9)) } else { ratio }.max(0.0);
        let slack = (given_away * scale * base).max(1e-140);
        let rise = (mean(&gain) + slack) / base;
        if !rise.is_finite() || budget.is_over() {
            return None;
        }
        let was_negative = potential.ratio < 0.0;
        potential.ratio += sign * rise;
        gain.iter_mut().zip(&chain.rows.base).for_each(|(gain, base)| *gain += slack - rise * base);
        let correction = contraction.flatten(&chain, &mut solver, &gain, &|| budget.is_over());
        potential.h.iter_mut().zip(correction).for_each(|(entry, correction)| *entry += correction);
        // Small entries keep their digits where the probable rows are near 0.
        let centre = potential.h[(0..law.len()).max_by(|a, b| law[*a].total_cmp(&law[*b]))?];
        potential.h.iter_mut().for_each(|entry| *entry -= centre);
        if was_negative && potential.ratio < 0.0 && sign < 0.0 {
            return None;
        }
        let is_tight = || mean(&excess(&potential)) / base > -10.0 * given_away * scale.max(1e-100);
        if potential.holds(lifted) && (round + 1 == ROUND_LIMIT || is_tight()) {
            return Some(Bound { potential, occupancy: law.iter().map(|share| share / base).collect() });
        }
    }
    None
}

/// The chain of the rates that do most harm to a potential.
fn worst_chain(lifted: &Lifted, potential: &Potential, back: usize) -> Chain {
    let (mut rows, mut targets) = (Rows::new(), Vec::new());
    for (at, row) in lifted.rows.iter().enumerate() {
        let (mut rates, mut base) = (Vec::new(), row.base);
        let harm = |edge: &&Edge| potential.jump(at, edge, back).value;
        // Of equals the last is picked, which ends an excursion.
        let picked = row.edges.iter().filter(|_| row.is_opponents).max_by(|a, b| harm(a).total_cmp(&harm(b)));
        for edge in picked.map_or(&row.edges[..], std::slice::from_ref) {
            // The solver needs positive rates.
            let rate = match worst(edge.rate, potential.jump(at, edge, back).value) {
                0.0 => 1e-12 * edge.rate.high,
                rate => rate,
            };
            base += rate * worst(edge.base, -potential.sign);
            let to = if edge.is_exit { back } else { edge.to };
            if to != at {
                rates.push(rate);
                targets.push(to as u32);
            }
        }
        rows.push(rates, row.is_timed, [0.0, base, 0.0]);
    }
    Chain { rows: rows.into(), targets, exits: Vec::new(), returns: Vec::new() }
}
