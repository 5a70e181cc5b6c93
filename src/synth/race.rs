//! Runs the attempts of a stage side by side, and hands out their proposals in the attempts' order. A slow attempt
//! holds up those behind it only for a moment.

use std::cell::OnceCell;
use std::collections::{BTreeMap, BTreeSet};
use std::time::{Duration, Instant};

use super::text::Draft;
use crate::workers::{self, Limits, TIMED_OUT};

/// The attempts that are still in the race.
pub struct Field {
    open: BTreeSet<usize>,
    /// Those that were passed over. They run again when nothing else is left.
    slow: BTreeSet<usize>,
    ready: BTreeMap<usize, Draft>,
}

impl Field {
    pub fn new(attempts: usize) -> Self {
        Self { open: (0..attempts).collect(), slow: BTreeSet::new(), ready: BTreeMap::new() }
    }

    pub fn reopen(&mut self, attempt: usize) {
        self.open.insert(attempt);
    }

    pub fn withdraw(&mut self, is_out: impl Fn(usize) -> bool) {
        self.open.retain(|attempt| !is_out(*attempt));
        self.slow.retain(|attempt| !is_out(*attempt));
        self.ready.retain(|attempt, _| !is_out(*attempt));
    }

    /// The next proposal, with its attempt. `setup` gives what the attempts share.
    pub fn next<S>(
        &mut self,
        limits: Limits,
        patience: Duration,
        setup: &dyn Fn() -> Option<S>,
        propose: &dyn Fn(&S, usize) -> Option<Draft>,
    ) -> Option<(usize, Draft)> {
        if self.ready.is_empty() {
            self.open.append(&mut self.slow);
        }
        let leader = self.ready.keys().next().copied();
        let runners: Vec<usize> = self.open.range(..leader.unwrap_or(usize::MAX)).copied().collect();
        if !runners.is_empty() {
            let limits = Limits { deadline: limits.deadline.min(Instant::now() + 2 * patience), ..limits };
            // The moment is counted from when the attempts run, and not from their setup.
            let started = OnceCell::new();
            let task = |shared: &Option<S>, at: usize| propose(shared.as_ref()?, runners[at]);
            let results = workers::run_until(
                limits,
                || (setup(), runners.len()),
                task,
                |results| {
                    let has_begun = leader.is_some() || results.iter().any(Option::is_some);
                    let started = has_begun.then(|| *started.get_or_init(Instant::now));
                    let first = results.iter().position(|result| matches!(result, Some(Ok(Some(_)))));
                    let is_unrivalled =
                        first.is_some_and(|first| results[..first].iter().all(Option::is_some));
                    is_unrivalled
                        || (first.or(leader).is_some()
                            && started.is_some_and(|it| it.elapsed() > patience / 4))
                },
            );
            self.note(&runners, results);
        }
        let (attempt, proposal) = self.ready.pop_first()?;
        self.slow.extend(self.open.range(..attempt));
        self.open.retain(|other| *other > attempt);
        Some((attempt, proposal))
    }

    fn note(&mut self, runners: &[usize], results: Vec<Result<Option<Draft>, String>>) {
        for (attempt, result) in runners.iter().zip(results) {
            if !result.as_ref().is_err_and(|reason| reason == TIMED_OUT) {
                self.open.remove(attempt);
                self.ready.extend(result.ok().flatten().map(|proposal| (*attempt, proposal)));
            }
        }
    }
}
