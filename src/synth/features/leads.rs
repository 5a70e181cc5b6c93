//! How far an event is ahead of a timer, as a message and its reply are of the timeout that was set with them.

use indexmap::IndexMap;

use super::ranges::extremes;
use super::scan::{Scan, scalars};
use crate::system::ProcId;
use crate::term::{Num, Rewrite, Substitute};
use crate::wp::Run;

/// The most events in a row that are followed.
const CHAIN_LIMIT: usize = 4;

/// The events that a run posts, each with what `end` makes of its delay if that is in the parameters.
fn posts(run: &Run, mut end: impl FnMut(Num) -> Num) -> Vec<(ProcId, Num)> {
    let events = run.state.pending.iter().enumerate();
    let events = events.flat_map(|(proc, pending)| pending.posted.iter().map(move |event| (proc, event)));
    let delays = events.map(|(proc, event)| (proc, end(event.time.given(event.present) - run.state.now)));
    delays.filter(|(_, delay)| delay.symbols().only_params()).collect()
}

impl Scan {
    /// Guesses, for each timer and each other procedure, by how much at least all events of the latter come sooner.
    pub fn leads(&self) -> IndexMap<(ProcId, ProcId), Num> {
        let (mut lowest, mut longest) = (Vec::new(), Vec::new());
        for (_, _, run) in &self.runs {
            let [low, mut high] = extremes(run);
            lowest.push(low);
            longest.push(posts(run, |p| high.num(p)));
        }
        // A timeout that a variable sets is shortest at first, if it backs off.
        let starts = scalars(&self.origin).into_iter().zip(scalars(&self.runs[0].2.state));
        let mut at_first = Substitute::atoms(starts.filter_map(|(x, start)| Some((x.as_atom()?, start))));
        let mut leads = IndexMap::new();
        for (at, (_, _, run)) in self.runs.iter().enumerate().skip(1) {
            for (timer, delay) in posts(run, |p| at_first.num(lowest[at].num(p))) {
                let mut causes = vec![(at, delay)];
                for _ in 0..CHAIN_LIMIT {
                    let effects = causes.iter().flat_map(|&(cause, lead)| {
                        let others = longest[cause]
                            .iter()
                            .filter(move |(proc, _)| ![at, timer + 1].contains(&(proc + 1)));
                        others.map(move |(proc, delay)| (proc + 1, lead - *delay))
                    });
                    let effects: IndexMap<usize, Num> = effects.collect();
                    causes = effects.into_iter().collect();
                    for &(effect, lead) in &causes {
                        leads
                            .entry((timer, effect - 1))
                            .and_modify(|known| *known = lead.min(*known))
                            .or_insert(lead);
                    }
                }
            }
        }
        leads.retain(|_, lead| !Num::le(*lead, 0).is_true());
        leads
    }
}
