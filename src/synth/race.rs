//! Runs the attempts of a stage side by side, and hands out their outcomes in the attempts' order.
//!
//! Each attempt first gets a small budget of work, so that a hard one does not hold up those behind it. Those that
//! spend it come again after all the others, on a larger one. So the order depends neither on the load nor on `--jobs`.

use std::collections::VecDeque;

use super::attempt::{Attempt, Miss, Tried};
use super::journal::{Journal, Outcome};
use super::workspace::Workspace;
use crate::term::work;
use crate::workers::{self, Limits, Turns};

/// In the second round, the attempts share so many first budgets, and each gets between these many.
const SHARED_BUDGETS: u64 = 12;
const SECOND_BUDGETS: (u64, u64) = (3, 6);

/// What the attempts start from.
pub struct Start<'a, 'w> {
    /// Tells it from every other start.
    pub key: String,
    pub limits: Limits<'a>,
    /// Runs once, in the worker that the attempts are forked from.
    pub workspace: &'a dyn Fn() -> Tried<Workspace<'w>>,
}

pub struct Race<'a> {
    journal: &'a Journal,
    budget: u64,
    is_second_round: bool,
    waiting: VecDeque<&'a Attempt<'a>>,
    /// Those that have spent the first budget.
    passed_over: VecDeque<&'a Attempt<'a>>,
    /// The names of those that the clock has ended.
    late: Vec<&'a str>,
}

impl<'a> Race<'a> {
    pub fn new(attempts: &'a [Attempt<'a>], budget: u64, journal: &'a Journal) -> Self {
        let (waiting, passed_over) = (attempts.iter().collect(), VecDeque::new());
        Self { journal, budget, is_second_round: false, waiting, passed_over, late: Vec::new() }
    }

    /// Leaves out the second round.
    pub fn in_one_round(self) -> Self {
        Self { is_second_round: true, ..self }
    }

    /// Makes an attempt the next one again.
    pub fn repeat(&mut self, attempt: &'a Attempt<'a>) {
        self.waiting.push_front(attempt);
    }

    pub fn withdraw(&mut self, group: &str) {
        self.waiting.retain(|attempt| attempt.group != group);
        self.passed_over.retain(|attempt| attempt.group != group);
    }

    pub fn next(&mut self, start: &Start) -> Option<(&'a Attempt<'a>, Outcome)> {
        if self.waiting.is_empty() && !self.passed_over.is_empty() {
            let share = SHARED_BUDGETS / self.passed_over.len() as u64;
            self.budget *= share.clamp(SECOND_BUDGETS.0, SECOND_BUDGETS.1);
            self.waiting = std::mem::take(&mut self.passed_over);
            self.is_second_round = true;
        }
        let attempt = *self.waiting.front()?;
        if self.is_due(start, attempt) {
            self.run(start);
        }
        self.waiting.pop_front();
        let outcome =
            self.known(start, attempt).unwrap_or(Outcome { work: 0, proposal: Err(Miss::OutOfTime) });
        if !self.is_second_round && matches!(outcome.proposal, Err(Miss::OutOfWork)) {
            self.passed_over.push_back(attempt);
        }
        Some((attempt, outcome))
    }

    fn known(&self, start: &Start, attempt: &Attempt) -> Option<Outcome> {
        self.journal.recall(&key(start, attempt), self.budget)
    }

    fn is_due(&self, start: &Start, attempt: &Attempt) -> bool {
        !self.late.contains(&attempt.name.as_str()) && self.known(start, attempt).is_none()
    }

    /// Runs the waiting attempts until one has a proposal, and all before it have missed.
    fn run(&mut self, start: &Start) {
        let lacks_proposal =
            |attempt: &&Attempt| self.known(start, attempt).is_none_or(|known| known.proposal.is_err());
        let ahead = self.waiting.iter().copied().take_while(lacks_proposal);
        let runners: Vec<&Attempt> = ahead.filter(|attempt| self.is_due(start, attempt)).collect();
        let mut is_decided = false;
        let results = workers::run_until(
            (start.limits, Turns::None),
            || ((start.workspace)(), runners.len()),
            |workspace, at| make(runners[at], workspace, self.budget),
            |results| {
                let mut finished = results.iter().map_while(Option::as_ref);
                is_decided = finished.any(|result| matches!(result, Ok(Outcome { proposal: Ok(_), .. })));
                is_decided
            },
        );
        // If the workspace itself was not made, one result says why for all.
        for (attempt, result) in runners.into_iter().zip(results.iter().cycle()) {
            match result.clone().map_err(Miss::of_worker) {
                Ok(outcome) => self.journal.record(key(start, attempt), outcome),
                Err(Miss::OutOfTime) if is_decided => {}
                Err(Miss::OutOfTime) => self.late.push(&attempt.name),
                Err(miss) => {
                    self.journal.record(key(start, attempt), Outcome { work: 0, proposal: Err(miss) })
                }
            }
        }
    }
}

fn key(start: &Start, attempt: &Attempt) -> String {
    format!("{}\n{}", attempt.name, start.key)
}

/// In a worker of its own: makes an attempt on a budget.
fn make(attempt: &Attempt, workspace: &Tried<Workspace>, budget: u64) -> Outcome {
    work::allow(budget);
    let proposal = workers::caught(|| {
        let ws = workspace.as_ref().map_err(Miss::clone)?;
        (attempt.propose)(ws)?;
        Ok(ws.writer.draft.borrow().clone().settled())
    });
    Outcome { work: work::spent(), proposal: proposal.unwrap_or_else(|reason| Err(Miss::of_worker(reason))) }
}
