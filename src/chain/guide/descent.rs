//! Looks for a function that falls on the outer states, by value iteration.

use crate::chain::Budget;
use crate::chain::outer::{Descent, Node};

/// The weights of a unit of excess that are tried first, and those of a unit of backlog as multiples of that.
const PER_EXCESS: [f64; 6] = [1e2, 1e3, 1e4, 1e5, 1e6, 1e7];
const PER_BACKLOG: [f64; 2] = [1.25, 32.0];

/// The fall that is aimed at, so that one of 1 is reached after finitely many sweeps.
const AIM: f64 = 1.25;

/// About the most links that one attempt follows.
const WORK_LIMIT: usize = 300_000_000;

/// None if the queue seems not to drain.
pub fn propose(nodes: &[Node], budget: &Budget) -> Option<Descent> {
    let order = successors_first(nodes);
    let weights = PER_BACKLOG.into_iter().flat_map(|times| PER_EXCESS.map(|weight| (weight, times * weight)));
    let attempt = |(per_excess, per_backlog)| {
        settle(Descent { per_excess, per_backlog, at_node: vec![0.0; nodes.len()] }, nodes, &order, budget)
    };
    let mut best = weights.into_iter().find_map(attempt)?;
    // The cost of an excursion grows with both weights, so each is lowered while that works.
    for (of_excess, of_backlog) in [(3.0, 3.0), (1.0, 3.0)] {
        while best.per_backlog > 3.0
            && best.per_excess > 3.0
            && let Some(lower) = attempt((best.per_excess / of_excess, best.per_backlog / of_backlog))
        {
            best = lower;
        }
    }
    Some(best)
}

fn settle(mut descent: Descent, nodes: &[Node], order: &[usize], budget: &Budget) -> Option<Descent> {
    let links: usize = nodes.iter().map(|node| node.links.len()).sum();
    let mut earlier = f64::INFINITY;
    for sweep in 1..WORK_LIMIT / links.max(1) {
        let mut largest = 0.0f64;
        for &at in order {
            let rise = descent.shortfall(&nodes[at], at, AIM).max(0.0);
            descent.at_node[at] += rise;
            largest = largest.max(rise);
        }
        if largest < AIM - 1.0 && (0..nodes.len()).all(|at| descent.shortfall(&nodes[at], at, 1.0) <= 0.0) {
            return Some(descent);
        }
        // Where the weights are too small, the values rise at a steady pace.
        if sweep >= 16 && sweep.is_power_of_two() {
            if largest > 0.9 * earlier || budget.is_over() {
                break;
            }
            earlier = largest;
        }
    }
    None
}

/// The order in which a search in depth leaves the nodes. One sweep then carries a value along a whole path.
fn successors_first(nodes: &[Node]) -> Vec<usize> {
    let (mut order, mut is_seen) = (Vec::new(), vec![false; nodes.len()]);
    for root in 0..nodes.len() {
        let mut path = Vec::from_iter((!std::mem::replace(&mut is_seen[root], true)).then_some((root, 0)));
        while let Some((node, next)) = path.pop() {
            let Some(link) = nodes[node].links.get(next) else {
                order.push(node);
                continue;
            };
            path.push((node, next + 1));
            path.extend(link.to.filter(|to| !std::mem::replace(&mut is_seen[*to], true)).map(|to| (to, 0)));
        }
    }
    order
}
