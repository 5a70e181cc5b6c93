//! Proposes a bound and its potential by policy iteration, and says when more ticks would gain little. Nothing here
//! is trusted.

use super::drift::Potential;
use super::lifted::{Lifted, worst};
use crate::chain::Budget;
use crate::chain::graph::{Chain, Rows};
use crate::chain::guide::classes::closed_classes;
use crate::chain::numerics::Solver;
use crate::chain::question::Kind;

const ROUND_LIMIT: usize = 40;

/// The share of a bound that is given away so that the check passes, or so that the ticks end early.
const SLACK: f64 = 1e-5;
const TICK_SLACK: f64 = 1e-3;

/// Each round fixes the rates that are worst for the last potential, and corrects that by solving their chain.
pub fn propose(lifted: &Lifted, sign: f64, is_share: bool, budget: &Budget) -> Option<Potential> {
    let mut potential = Potential { sign, ratio: 0.0, h: vec![0.0; lifted.rows.len()] };
    for _ in 0..ROUND_LIMIT {
        let back = potential.worst_return(lifted);
        let chain = worst_chain(lifted, &potential, back);
        let [class] = &closed_classes(&chain)[..] else { return None };
        let mut solver = Solver::new(chain.rates(), class[0] as u32, 1);
        let law = solver.stationary().to_vec();
        let mean = |gain: &[f64]| gain.iter().zip(&law).map(|(gain, share)| gain * share).sum::<f64>();
        let base = mean(&chain.rows.base);
        let rest = if is_share { (1.0 - potential.ratio).abs().max(1e-9) } else { f64::INFINITY };
        let scale = potential.ratio.min(rest);
        let slack = (SLACK * scale * base).max(1e-140);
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
        if rise > -10.0 * SLACK * scale.max(1e-100) && potential.holds(lifted) {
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
    Some(potential)
}

/// The chain of the rates that do most harm to a potential.
fn worst_chain(lifted: &Lifted, potential: &Potential, back: usize) -> Chain {
    let (mut rows, mut targets) = (Rows::new(), Vec::new());
    for (at, row) in lifted.rows.iter().enumerate() {
        let (mut rates, mut base) = (Vec::new(), row.base);
        for edge in &row.edges {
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

/// Whether a straight line is nearly as good as the ticks that are left. `rises` has the least and the greatest
/// change of a value in one tick, after 1, 2, 4 and so on.
pub fn has_settled(kind: Kind, rises: &[(f64, f64)], value: f64, left: f64) -> bool {
    let [.., (_, before), (least, most)] = *rises else { return false };
    let end = (value + most * left).abs();
    let scale = if kind == Kind::Total { end } else { end.min((1.0 - end).abs()) };
    // A rare event comes at a steady rate, although the runs that have ended gain nothing.
    let is_rare = kind == Kind::Probability && rises.len() > 6 && most > 0.0 && end < 10.0 * TICK_SLACK;
    (most - least) * left <= TICK_SLACK * scale || is_rare && (before - most).abs() <= TICK_SLACK * most
}
