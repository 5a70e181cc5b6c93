//! Proposes a bound and its potential by policy iteration. Nothing here is trusted.

use super::Bound;
use super::drift::Potential;
use super::lifted::{Edge, Lifted, worst};
use crate::chain::Budget;
use crate::chain::graph::{Chain, Rows};
use crate::chain::guide::classes::closed_classes;
use crate::chain::numerics::Solver;

const ROUND_LIMIT: usize = 40;

/// Each round fixes the rates that are worst for the last potential, and corrects that by solving their chain.
pub fn propose(
    lifted: &Lifted,
    sign: f64,
    is_share: bool,
    given_away: f64,
    budget: &Budget,
) -> Option<Bound> {
    let mut occupancy = Vec::new();
    let mut potential = Potential { sign, ratio: 0.0, h: vec![0.0; lifted.rows.len()] };
    for _ in 0..ROUND_LIMIT {
        let back = potential.worst_return(lifted);
        let chain = worst_chain(lifted, &potential, back);
        let [class] = &closed_classes(&chain)[..] else { return None };
        let mut solver = Solver::new(chain.rates(), class[0] as u32, 1);
        let law = solver.stationary().to_vec();
        let mean = |gain: &[f64]| gain.iter().zip(&law).map(|(gain, share)| gain * share).sum::<f64>();
        let base = mean(&chain.rows.base);
        occupancy = law.iter().map(|share| share / base).collect();
        let rest = if is_share { (1.0 - potential.ratio).abs().max(1e-9) } else { f64::INFINITY };
        let scale = potential.ratio.min(rest);
        let slack = (given_away * scale * base).max(1e-140);
        let excess = |row: usize| {
            let drift = potential.drift(lifted, row, back);
            // The entries of h are themselves rounded.
            let grain = 8.0 * f64::EPSILON * potential.h[row].abs() * chain.rows.outflow(row);
            drift.value + 4.0 * lifted.error * drift.size + grain + slack
        };
        let mut excess: Vec<f64> = (0..chain.len()).map(excess).collect();
        let rise = mean(&excess) / base;
        if !rise.is_finite() || budget.is_over() {
            return None;
        }
        if rise > -10.0 * given_away * scale.max(1e-100) && potential.holds(lifted) {
            break;
        }
        potential.ratio += sign * rise;
        excess.iter_mut().zip(&chain.rows.base).for_each(|(excess, base)| *excess -= rise * base);
        let correction = solver.flatten(&excess, 1e-9, &|| budget.is_over());
        potential.h.iter_mut().zip(correction).for_each(|(entry, correction)| *entry += correction);
        // Small entries keep their digits where the probable rows are near 0.
        let centre = potential.h[(0..law.len()).max_by(|a, b| law[*a].total_cmp(&law[*b]))?];
        potential.h.iter_mut().for_each(|entry| *entry -= centre);
        if potential.ratio < 0.0 && sign < 0.0 && scale <= 0.0 {
            return None;
        }
    }
    Some(Bound { potential, occupancy })
}

/// The chain of the rates that do most harm to a potential.
fn worst_chain(lifted: &Lifted, potential: &Potential, back: usize) -> Chain {
    let (mut rows, mut targets) = (Rows::new(), Vec::new());
    for (at, row) in lifted.rows.iter().enumerate() {
        let (mut rates, mut base) = (Vec::new(), row.base);
        let harm = |edge: &&Edge| potential.jump(at, edge, back).value;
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
