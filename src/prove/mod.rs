//! One whole run of the prover: judges every obligation in a worker, has the proof checked, and gathers the verdict.

mod advice;
mod answer;
mod by_states;
mod cross_check;
mod digits;
mod faithful;
mod formula;
mod look;
mod options;
mod point;
mod recheck;
mod report;
mod summary;
mod theorem;
mod time;
mod verdict;

use std::cell::RefCell;

use serde::{Deserialize, Serialize};

use crate::rules::{Rules, obligations};
use crate::solve::{Settings, Solver};
use crate::source::Sources;
use crate::system::{Condition, Obligation, Part, System};
use crate::workers;
use answer::Answer;
pub use by_states::enclose;
#[cfg(test)]
pub use cross_check::{Opinion, opinions};
pub use faithful::Faithful;
pub use formula::Formula;
use look::Look;
pub use options::{DEFAULT_TIMEOUT, Options};
#[cfg(test)]
pub use point::Point;
pub use report::{Claimed, Judged, Rechecked, Report, Status, Verdict};
use summary::Summary;
pub use theorem::{Theorem, goal_text, is_numeral, words};
pub use time::TimeBound;

/// What one worker does.
#[derive(Clone, Copy)]
enum Task {
    Judge(usize),
    Summarize,
    Look,
}

#[derive(Serialize, Deserialize)]
enum Done {
    Judged(Box<Answer>),
    Summarized(Box<Summary>),
    Looked(Look),
}

/// Judges a certificate that has all its clauses.
pub fn prove(system: &System, sources: &Sources, options: &Options) -> Report {
    let (by_states, mut obligations): (Vec<_>, Vec<_>) =
        obligations(system).into_iter().partition(|obligation| obligation.condition == Condition::States);
    let (mut answers, mut summary, rechecked) = match &obligations[..] {
        // Only the assumptions are left. Where numbers show that they hold, no solver is needed.
        [_] if crate::chain::meets_assumptions(system) => (
            vec![Answer { status: Status::Proved, ..Answer::default() }],
            Summary::of_numbers(system, sources),
            None,
        ),
        _ => symbolically(system, sources, &obligations, options),
    };
    for obligation in by_states {
        let id = obligation.claim.expect("a recipe belongs to a claim");
        let mut others = obligations.iter().zip(&answers).filter(|(it, _)| it.serves(Part::Claim(id)));
        let (answer, enclosed) = match others.all(|(_, answer)| answer.status == Status::Proved) {
            true => by_states::judge(system, sources, id, options),
            false => (Answer::open("it rests on the obligations before it".to_owned()), None),
        };
        summary.enclosed.extend(enclosed.map(|enclosed| (id, enclosed)));
        obligations.push(obligation);
        answers.push(answer);
    }
    Report { rechecked, ..verdict::gather(system, sources, &obligations, answers, summary) }
}

/// Puts obligations to the solver, the second look and the second solver.
fn symbolically(
    system: &System,
    sources: &Sources,
    obligations: &[Obligation],
    options: &Options,
) -> (Vec<Answer>, Summary, Option<Rechecked>) {
    let mut answers: Vec<Answer> = obligations.iter().map(|_| Answer::default()).collect();
    let mut summary = Summary::default();
    let mut look = Look::default();
    let looks = (options.second_look > 0).then_some(Task::Look).into_iter();
    let mut tasks: Vec<Task> =
        looks.chain((0..obligations.len()).map(Task::Judge)).chain([Task::Summarize]).collect();
    for effort in 0..=options.retries {
        let mut open = Vec::new();
        for (task, done) in tasks.iter().zip(round(system, sources, obligations, &tasks, options, effort)) {
            match (*task, done) {
                (Task::Judge(at), Ok(Done::Judged(answer))) => {
                    open.extend((answer.status == Status::Unknown).then_some(*task));
                    answers[at] = *answer;
                }
                (Task::Judge(at), Err(reason)) => answers[at] = Answer::open(reason),
                (_, Ok(Done::Summarized(done))) => summary = *done,
                (_, Ok(Done::Looked(done))) => look = done,
                (Task::Look, Err(reason)) => look = Look::unfinished(&reason),
                _ => {}
            }
        }
        let has_failed = answers.iter().any(|answer| answer.status == Status::Failed);
        if open.is_empty() || has_failed || look.has_violation() {
            break;
        }
        tasks = open;
    }
    look.overrule(obligations, &mut answers);
    let rechecked =
        options.recheck.as_ref().map(|solver| recheck::run(solver, &mut answers, &summary, options));
    (answers, summary, rechecked)
}

/// Does each task in a worker of its own.
fn round(
    system: &System,
    sources: &Sources,
    obligations: &[Obligation],
    tasks: &[Task],
    options: &Options,
    effort: u32,
) -> Vec<Result<Done, String>> {
    let record = options.solver.record || options.recheck.is_some();
    let setup = || {
        let mut solver = Solver::new(Settings { effort, record, ..options.solver.clone() });
        let rules = Rules::new(system, &mut solver);
        let shared = (solver.take_queries(), std::mem::take(&mut solver.counters));
        (rules, RefCell::new(solver), shared)
    };
    workers::each(
        options.limits(),
        tasks.len(),
        setup,
        |(rules, solver, (queries, counters)), at| {
            let solver = &mut solver.borrow_mut();
            match tasks[at] {
                Task::Judge(at) => Done::Judged(Box::new(Answer::new(
                    rules,
                    &obligations[at],
                    solver,
                    record,
                    options.traces,
                ))),
                Task::Summarize => {
                    let summary = Summary::new(rules, sources, obligations, solver);
                    Done::Summarized(Box::new(summary.with_shared(queries, *counters)))
                }
                Task::Look => Done::Looked(Look::take(rules, obligations, solver, options.second_look)),
            }
        },
        options.progress,
    )
}
