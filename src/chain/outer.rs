//! What a run can gather in the **outer** states: those that leave the excess m of a level, or the backlog y of some
//! count, open. They are finitely many, and each has the same moves whatever m and y are.
//!
//! Let V = γ·m + β·y + ℓ(state) fall by 1 or more in the mean with each move, and let the mean square of its change be at
//! most s. Then (V² + s·V) / 2 falls by V or more. A move gathers at most a + b·m in the mean, and m ≤ V / γ. So
//! F = a·V + b·(V² + s·V) / (2·γ) bounds all that a run gathers until it is back among the listed states.

use rustc_hash::FxHashMap;

use super::Budget;
use super::enclosure::Range;
use super::listing::{Edge, Fate, Listing, StateId};
use super::obstacle::{Halt, Obstacle, Shortfall};
use super::opponent::worst;
use super::step::{Pace, Shift};

/// More than the error of a weight and of all rounding in a row.
const ERROR: f64 = 1e-8;
const DEGREE_LIMIT: usize = 1_000_000;

#[derive(Default)]
pub struct Outer {
    numbers: FxHashMap<StateId, usize>,
    /// Those of the listing's states that have been looked at.
    seen: usize,
    pub nodes: Vec<Node>,
    /// What one move gathers at most, and how much more for each unit of the excess.
    gain: f64,
    gain_per_excess: f64,
    /// A bound on the error of each rate, as a share of it.
    error: f64,
}

#[derive(Default)]
pub struct Node {
    pub is_opponents: bool,
    pub links: Vec<Link>,
}

pub struct Link {
    pub state: StateId,
    /// Its node, if that state is an outer one.
    pub to: Option<usize>,
    pub rate: Range,
    pub shift: Shift,
}

/// A function V, which is yet to be checked.
pub struct Descent {
    pub per_excess: f64,
    pub per_backlog: f64,
    pub at_node: Vec<f64>,
}

impl Outer {
    /// Adds all outer states that have been met, and those that they lead to. The states to which they come back become
    /// the listing's cut.
    pub fn extend(&mut self, listing: &mut Listing, limit: usize, budget: &Budget) -> Result<(), Halt> {
        let met = (self.seen..listing.fates.len()).filter(|id| listing.fates[*id] == Fate::Outer);
        let mut pending = Vec::new();
        for id in met {
            self.number(id as StateId, &mut pending);
        }
        while let Some(id) = pending.pop() {
            if self.nodes.len() > limit {
                return Err(Halt::Short(Shortfall::States));
            }
            if pending.len().is_multiple_of(64) && budget.is_over() {
                return Err(Obstacle::stopped().into());
            }
            let (pace, edges) = listing.explore(id)?;
            self.add_gains(listing, id, pace, &edges)?;
            let mut links = Vec::new();
            for Edge { to, rate, shift, .. } in edges {
                let node = match listing.fates[to as usize] {
                    Fate::Outer => Some(self.number(to, &mut pending)),
                    Fate::Tail => return Err(Halt::Short(Shortfall::Levels)),
                    Fate::Ended(_) => None,
                    Fate::Listed(_) | Fate::Frontier => {
                        listing.cut.push(to);
                        None
                    }
                };
                links.push(Link {
                    state: to,
                    to: node,
                    rate: Range { low: rate.value, high: rate.top },
                    shift,
                });
            }
            self.nodes[self.numbers[&id]] = Node { is_opponents: pace == Pace::Opponent, links };
        }
        self.seen = listing.fates.len();
        listing.cut.sort_unstable();
        listing.cut.dedup();
        Ok(())
    }

    fn number(&mut self, id: StateId, pending: &mut Vec<StateId>) -> usize {
        *self.numbers.entry(id).or_insert_with(|| {
            pending.push(id);
            self.nodes.push(Node::default());
            self.nodes.len() - 1
        })
    }

    /// A move gathers its time, the integrand over that time, and the number and the amounts of its observations.
    fn add_gains(
        &mut self,
        listing: &mut Listing,
        id: StateId,
        pace: Pace,
        edges: &[Edge],
    ) -> Result<(), Halt> {
        let outflow: f64 = edges.iter().map(|edge| edge.rate.value).sum();
        let is_precise = edges.iter().all(|edge| edge.rate.is_bounded() && edge.observed.1.is_bounded());
        if outflow == 0.0 || !is_precise || edges.len() > DEGREE_LIMIT {
            return Err(listing.unsuited("a run may stop, or a rate is too large or too small"));
        }
        self.error = edges.iter().map(|edge| edge.rate.error).fold(self.error, f64::max);
        let observed =
            edges.iter().map(|edge| edge.observed.0 as f64 + edge.observed.1.top).fold(0.0, f64::max);
        let time = match pace {
            Pace::Timed => 1.0 / outflow,
            Pace::Deadline => 1.0,
            Pace::Chance | Pace::Opponent => 0.0,
        };
        let (size, slope) = if time > 0.0 { listing.greatest_integrand(id)? } else { (0.0, 0.0) };
        self.gain = self.gain.max(observed + time * (1.0 + size));
        self.gain_per_excess = self.gain_per_excess.max(time * slope);
        Ok(())
    }

    /// None unless V falls as it must.
    pub fn checked(self, descent: Descent, markup: f64) -> Option<Excursions> {
        let Descent { per_excess, per_backlog, at_node } = &descent;
        let is_in_range = |x: &f64| (0.0..1e100).contains(x);
        let is_sound = at_node.len() == self.nodes.len()
            && at_node.iter().chain([per_excess, per_backlog]).all(is_in_range)
            && *per_excess >= 1.0
            && is_in_range(&markup)
            && (0..self.nodes.len()).all(|node| descent.shortfall(&self.nodes[node], node, 1.0) <= 0.0);
        let square =
            (0..self.nodes.len()).map(|node| descent.square(&self.nodes[node], node)).fold(1.0, f64::max);
        is_sound.then_some(Excursions { outer: self, descent, square, markup })
    }
}

/// The outer states, with a V that falls on them.
pub struct Excursions {
    outer: Outer,
    descent: Descent,
    square: f64,
    /// A unit of excess costs so many times F at V = γ.
    markup: f64,
}

impl Excursions {
    pub fn nodes(&self) -> &[Node] {
        &self.outer.nodes
    }

    pub fn error(&self) -> f64 {
        self.outer.error
    }

    pub fn node(&self, state: StateId) -> usize {
        self.outer.numbers[&state]
    }

    /// F in an outer state with no excess and this backlog.
    pub fn cost(&self, state: StateId, backlog: u32) -> f64 {
        self.cost_at(self.descent.at_node[self.node(state)] + self.descent.per_backlog * f64::from(backlog))
    }

    fn cost_at(&self, v: f64) -> f64 {
        let of_excess =
            self.outer.gain_per_excess * (v * v + self.square * v) / (2.0 * self.descent.per_excess);
        (1.001 * (self.outer.gain * v + of_excess)).max(1e-100)
    }

    /// An opponent who says whether an excess is left could wait for the worst state to come back to. So each unit of m
    /// and of y has a price, which the opponent is paid as it comes, and pays as it goes. Any price is safe.
    pub fn price(&self, shift: Shift) -> f64 {
        let Descent { per_excess, per_backlog, .. } = self.descent;
        let units = f64::from(shift.excess) + per_backlog / per_excess * f64::from(shift.backlog);
        units * self.markup * self.cost_at(per_excess)
    }

    /// The price of the backlog of a tail, over the greatest chance of that.
    pub fn price_of_overshoot(&self, backlog: u32) -> f64 {
        -1.001 * f64::from(backlog) * self.price(Shift::BACKLOG_FALLS)
    }
}

impl Descent {
    /// The change of V along a link, without a new backlog, and a bound on its rounding. Where a run comes back, or the
    /// excess or a backlog is dropped, V falls further than this says.
    fn change(&self, from: usize, link: &Link) -> (f64, f64) {
        let after = link.to.map_or(0.0, |to| self.at_node[to]);
        let shift =
            self.per_excess * f64::from(link.shift.excess) + self.per_backlog * f64::from(link.shift.backlog);
        (after - self.at_node[from] + shift, 1e-15 * (after + self.at_node[from] + shift.abs()))
    }

    /// By how much V at a node is too small to fall by `fall` in the mean, at most.
    pub fn shortfall(&self, node: &Node, at: usize, fall: f64) -> f64 {
        let excess = |link: &Link| {
            let (change, rounding) = self.change(at, link);
            change + fall + rounding + ERROR * (change.abs() + fall)
        };
        if node.is_opponents {
            return node.links.iter().map(excess).fold(f64::NEG_INFINITY, f64::max);
        }
        let (mut sum, mut outflow) = (0.0, 0.0);
        for link in &node.links {
            let (excess, backlog) = (excess(link), self.per_backlog * f64::from(link.shift.overshoot));
            sum += worst(link.rate, excess) * excess + link.rate.high * backlog * (1.0 + ERROR);
            outflow += link.rate.high;
        }
        sum / outflow
    }

    /// A bound on the mean square of the change. An opponent's move leads to at most V − 1, so 1 serves there.
    fn square(&self, node: &Node, at: usize) -> f64 {
        let of_link = |link: &Link| {
            let (change, rounding) = self.change(at, link);
            link.rate.high
                * (change.abs() + rounding + self.per_backlog * f64::from(link.shift.overshoot)).powi(2)
        };
        let outflow: f64 = node.links.iter().map(|link| link.rate.low).sum();
        if node.is_opponents { 1.0 } else { node.links.iter().map(of_link).sum::<f64>() / outflow }
    }
}
