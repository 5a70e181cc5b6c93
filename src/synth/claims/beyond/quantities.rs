//! The whole numbers of the state that matter: their ranges, and their weights in the size.

use super::demand::Demand;
use super::samples::Sampler;
use crate::simulate::record;
use crate::synth::features::{Feature, Kind};
use crate::synth::workspace::Workspace;
use crate::term::{Num, Sign, Symbol};

/// The events of the run that gives the typical values, and of the one that shows growth.
const EVENTS: u64 = 2_000;
const LONG_EVENTS: u64 = 30_000;
/// The greatest weight.
const WEIGHT_LIMIT: f64 = 20.0;
/// A quantity with no more values than this is a mode, and no part of the size.
const MODE_LIMIT: i64 = 6;
/// The most values of the bounded quantities together, if a cut is to have them all.
const COARSE_LIMIT: f64 = 1e6;

#[derive(Clone)]
pub struct Quantity {
    pub symbol: Symbol,
    /// The mean of its magnitude along a run.
    typical: f64,
    /// It is 0 for one that is no part of the size.
    weight: i64,
    /// Its least and its greatest value, where the invariant gives one.
    pub low: Option<i64>,
    pub high: Option<i64>,
}

#[derive(Clone)]
pub struct Quantities {
    pub all: Vec<Quantity>,
}

impl Quantity {
    pub fn range(&self) -> Option<(i64, i64)> {
        self.low.zip(self.high)
    }

    pub fn is_mode(&self) -> bool {
        self.range().is_some_and(|(low, high)| high - low < MODE_LIMIT)
    }

    pub fn is_size(&self) -> bool {
        self.weight > 0
    }

    pub fn is_signed(&self) -> bool {
        self.low.is_none_or(|low| low < 0)
    }

    pub fn magnitude(&self) -> Num {
        let x = self.symbol.num();
        if self.is_signed() { x.max(-x) } else { x }
    }
}

fn features<'a>(ws: &'a Workspace) -> impl Iterator<Item = &'a Feature> {
    let is_number = |feature: &&Feature| matches!(feature.kind, Kind::Number | Kind::Count(_));
    ws.features.all.iter().filter(is_number).filter(|feature| feature.symbol.domain().is_integer())
}

/// The values of the quantities along a run.
fn run(ws: &Workspace, events: u64) -> Vec<Vec<f64>> {
    let clauses: Vec<_> = features(ws).map(|feature| &feature.clause).collect();
    record(ws.cx.system, &ws.points.values(ws.cx, 0), &clauses, 0, events)
}

impl Quantities {
    /// The quantities with their typical values. Their ranges and weights are yet to be found.
    pub fn simulated(demand: &Demand) -> Self {
        let rows = run(demand.ws, EVENTS);
        let later = &rows[rows.len() / 4..];
        let quantity = |(at, feature): (usize, &Feature)| Quantity {
            symbol: feature.symbol,
            typical: later.iter().map(|row| row[at].abs()).sum::<f64>() / later.len().max(1) as f64,
            weight: 1,
            low: (feature.symbol.domain().sign() >= Sign::NonNeg).then_some(0),
            high: None,
        };
        Self { all: features(demand.ws).enumerate().map(quantity).collect() }
    }

    /// Also gives each quantity a weight that evens out their typical values, which keeps the cut small.
    pub fn find_ranges(&mut self, demand: &Demand, sampler: &mut Sampler) {
        for quantity in &mut self.all {
            let x = quantity.symbol.num();
            quantity.high = sampler.greatest(demand, x);
            quantity.low = quantity.low.or_else(|| sampler.greatest(demand, -x).map(|most| -most));
        }
        sampler.spread();
        let largest = self.all.iter().filter(|it| !it.is_mode()).map(|size| size.typical).fold(0.0, f64::max);
        for quantity in &mut self.all {
            let ratio = (largest + 1.0) / (quantity.typical + 1.0);
            quantity.weight = if quantity.is_mode() { 0 } else { ratio.clamp(1.0, WEIGHT_LIMIT) as i64 };
        }
    }

    /// The same with a size in which only the unbounded quantities count. Its cut has all values of the others. None
    /// unless those are several, and have not too many values.
    pub fn coarse(&self, ws: &Workspace) -> Option<Self> {
        let free = self.sizes().filter(|size| ws.basis().features.contains(&size.symbol));
        let widths: Vec<f64> =
            free.filter_map(Quantity::range).map(|(low, high)| (high - low + 1) as f64).collect();
        let mut coarse = self.clone();
        for quantity in &mut coarse.all {
            quantity.weight = i64::from(quantity.range().is_none());
        }
        (widths.len() > 1 && widths.iter().product::<f64>() <= COARSE_LIMIT).then_some(coarse)
    }

    fn sizes(&self) -> impl Iterator<Item = &Quantity> {
        self.all.iter().filter(|quantity| quantity.is_size())
    }

    pub fn unbounded(&self) -> impl Iterator<Item = &Quantity> {
        self.all.iter().filter(|quantity| quantity.range().is_none())
    }

    pub fn size(&self) -> Num {
        Num::sum(self.sizes().map(|size| size.magnitude() * size.weight))
    }

    pub fn typical_size(&self) -> f64 {
        self.sizes().map(|size| size.typical * size.weight as f64).sum()
    }

    /// About how many states of each mode the cut at a level has. The invariant may leave far fewer.
    pub fn states(&self, level: f64) -> f64 {
        let reach = |size: &Quantity| level / size.weight as f64;
        let width = |size: &Quantity| size.range().map_or(f64::INFINITY, |(low, high)| (high - low) as f64);
        let in_simplex = self.sizes().zip(1..).map(|(size, k)| reach(size) / f64::from(k) + 1.0);
        let in_box = self.sizes().map(|size| reach(size).min(width(size)) + 1.0);
        let others = self.all.iter().filter(|it| !it.is_size() && !it.is_mode()).map(|it| width(it) + 1.0);
        in_simplex.product::<f64>().min(in_box.product()) * others.product::<f64>()
    }

    /// The text of the cut at a level, with a bound on every quantity.
    pub fn cut_text(&self, level: i64) -> String {
        let term = |size: &Quantity| {
            let name = size.symbol.label();
            let name = if size.is_signed() { format!("abs({name})") } else { name.to_owned() };
            if size.weight == 1 { name } else { format!("{} * {name}", size.weight) }
        };
        let sum = self.sizes().map(term).collect::<Vec<_>>().join(" + ");
        let mut parts = Vec::from_iter((!sum.is_empty()).then(|| format!("{sum} <= {level}")));
        // With `abs` in it, the sum only filters.
        let is_box = self.sizes().all(|size| !size.is_signed());
        for quantity in &self.all {
            let name = quantity.symbol.label();
            let most = level.checked_div(quantity.weight).unwrap_or(i64::MAX);
            if quantity.symbol.domain().sign() < Sign::NonNeg {
                parts.push(format!("{} <= {name}", quantity.low.map_or(-most, |low| low.max(-most))));
            }
            match quantity.high.filter(|high| *high < most) {
                Some(high) => parts.push(format!("{name} <= {high}")),
                None if !is_box => parts.push(format!("{name} <= {most}")),
                None => {}
            }
        }
        if parts.is_empty() { "true".to_owned() } else { parts.join(" && ") }
    }

    /// Whether the quantities add up to more in each third of a long run, and never come back to where they were.
    pub fn keep_growing(&self, ws: &Workspace) -> bool {
        let rows = run(ws, LONG_EVENTS);
        let sums: Vec<f64> = rows.iter().map(|row| row.iter().map(|x| x.abs()).sum()).collect();
        let (early, late) = (&sums[..sums.len() / 6], &sums[sums.len() * 2 / 3..]);
        let highest = early.iter().copied().fold(0.0, f64::max);
        !early.is_empty() && late.iter().all(|sum| *sum > highest)
    }
}
