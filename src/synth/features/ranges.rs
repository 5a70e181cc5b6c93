//! The ranges of what a model's code stores and posts: entries of FIFOs, and delays.

use indexmap::IndexSet;

use super::scan::Scan;
use crate::system::{Distribution, ProcId};
use crate::term::{Num, Parts, Rewrite, Substitute};
use crate::wp::Run;

const BRANCH_LIMIT: usize = 8;

/// The values that a term's first few conditions choose among.
fn branches(p: Num) -> Vec<Num> {
    let (mut open, mut values) = (vec![p], IndexSet::new());
    while let Some(p) = open.pop() {
        match Parts::of_num(p).conditions().next_back() {
            Some(c) if !p.symbols().only_params() && open.len() + values.len() < BRANCH_LIMIT => {
                open.extend([p.given(c), p.given(!c)]);
            }
            _ => drop(values.insert(p)),
        }
    }
    values.into_iter().collect()
}

/// Passes that put the bounded samples of a run at their low ends, and at their high ends.
pub fn extremes(run: &Run) -> [Substitute; 2] {
    let ranges = run.samples.iter().filter_map(|sample| match *sample.law {
        Distribution::Uniform(low, high)
        | Distribution::UniformInt(low, high)
        | Distribution::Triangular(low, _, high) => Some((sample.symbol, [low, high])),
        _ => None,
    });
    [0, 1].map(|end| Substitute::symbols(ranges.clone().map(|(sample, ends)| (sample, ends[end]))))
}

impl Scan {
    /// The values that the runs give to a component of a FIFO's entries.
    pub fn enqueued(&self, component: Num) -> Vec<Num> {
        let Some(at) = self.numbers(&self.origin).iter().position(|own| *own == component) else {
            return Vec::new();
        };
        let afters = self.runs[1..].iter().flat_map(|(_, _, run)| branches(self.numbers(&run.state)[at]));
        afters.filter(|value| !value.symbols().meets(component.symbols())).collect()
    }

    /// The bounds in the parameters that the samples in some values give them, each with its relation.
    pub fn bounds(&self, values: Vec<Num>) -> Vec<(&'static str, Num)> {
        let mut ends: Vec<_> = self.runs.iter().map(|(_, _, run)| extremes(run)).collect();
        let bound = |(end, is, pick): (usize, _, fn(Num, Num) -> Num)| {
            let values = values.iter().map(|value| ends.iter_mut().fold(*value, |p, ends| ends[end].num(p)));
            Some((is, values.reduce(pick).filter(|bound| bound.symbols().only_params())?))
        };
        [(0, ">=", Num::min as fn(Num, Num) -> Num), (1, "<=", Num::max)]
            .into_iter()
            .filter_map(bound)
            .collect()
    }

    /// The longest delays, in the parameters, with which a procedure is posted.
    pub fn delays(&self, proc: ProcId) -> Vec<Num> {
        let mut delays = IndexSet::new();
        for (_, _, run) in &self.runs {
            let [_, mut highest] = extremes(run);
            let posted = run.state.pending[proc].posted.iter();
            let all = posted.flat_map(|event| branches(highest.num(event.time - run.state.now)));
            delays.extend(all.filter(|delay| delay.symbols().only_params()));
        }
        let longest = delays.iter().copied().reduce(Num::max);
        delays.extend(longest);
        delays.into_iter().collect()
    }
}
