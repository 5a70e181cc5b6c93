//! One whole run of the prover: judges every obligation in a worker, and gathers the verdict.

mod advice;
mod counterexample;
mod report;
mod theorem;
mod time;

use std::cell::RefCell;
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};

use crate::rules::{Judgement, Obligation, Rules};
use crate::solve::{Counters, Query, Settings, Solver};
use crate::source::{Diagnostic, Sources};
use crate::system::{Condition, System};
use crate::workers::{self, Limits};
pub use report::{Judged, Report, Script, Status, Verdict};
pub use theorem::{Theorem, words};
pub use time::TimeBound;

pub const DEFAULT_TIMEOUT: Duration = Duration::from_secs(60);
/// The most failed or open obligations that get a diagnostic.
const DIAGNOSTIC_LIMIT: usize = 6;

#[derive(Clone)]
pub struct Options<'a> {
    pub deadline: Instant,
    pub jobs: usize,
    pub solver: Settings,
    /// How often what is still open is tried again with larger budgets.
    pub retries: u32,
    /// Whether runs are simulated, to see if they reach a counterexample.
    pub traces: bool,
    pub cancel: &'a AtomicBool,
    /// Told how many obligations are done, and how many there are.
    pub progress: &'a dyn Fn(usize, usize),
}

impl Options<'_> {
    pub fn within(timeout: Duration) -> Self {
        static NEVER: AtomicBool = AtomicBool::new(false);
        const LONGEST: Duration = Duration::from_secs(365 * 24 * 3600);
        Self {
            deadline: Instant::now() + timeout.min(LONGEST),
            jobs: std::thread::available_parallelism().map_or(1, usize::from),
            solver: Settings::default(),
            retries: 2,
            traces: true,
            cancel: &NEVER,
            progress: &|_, _| {},
        }
    }

    pub fn limits(&self) -> Limits<'_> {
        Limits { jobs: self.jobs, deadline: self.deadline, cancel: self.cancel }
    }
}

/// What a worker sends back.
#[derive(Default, Serialize, Deserialize)]
struct Answer {
    status: Status,
    counterexample: Option<serde_json::Value>,
    reason: Option<String>,
    diagnostic: Option<Diagnostic>,
    time_bound: Option<(String, Option<f64>)>,
    scripts: Vec<Script>,
    counters: Counters,
}

/// Judges a certificate that has all its clauses.
pub fn prove(system: &System, sources: &Sources, options: &Options) -> Report {
    let obligations = Obligation::all(system);
    let tasks: Vec<Option<Obligation>> = obligations.iter().copied().map(Some).chain([None]).collect();
    let mut answers = round(system, &tasks, options, 0);
    for effort in 1..=options.retries {
        let is_open = |at: &usize| answers[*at].as_ref().is_ok_and(|answer| answer.status == Status::Unknown);
        let open: Vec<usize> = (0..obligations.len()).filter(is_open).collect();
        if open.is_empty() || answers.iter().flatten().any(|answer| answer.status == Status::Failed) {
            break;
        }
        let again: Vec<_> = open.iter().map(|at| tasks[*at]).collect();
        for (at, answer) in open.into_iter().zip(round(system, &again, options, effort)) {
            answers[at] = answer;
        }
    }
    let mut answers: Vec<Answer> = answers
        .into_iter()
        .map(|answer| answer.unwrap_or_else(|reason| Answer { reason: Some(reason), ..Answer::default() }))
        .collect();
    let summary = answers.pop().unwrap_or_default();
    gather(system, sources, obligations.into_iter().zip(answers).collect(), summary)
}

/// Does each task in a worker of its own. The task without an obligation sums up what a proof would be worth.
fn round(
    system: &System,
    tasks: &[Option<Obligation>],
    options: &Options,
    effort: u32,
) -> Vec<Result<Answer, String>> {
    let setup = || {
        let mut solver = Solver::new(Settings { effort, ..options.solver.clone() });
        let rules = Rules::new(system, &mut solver);
        let shared = (solver.take_queries(), std::mem::take(&mut solver.counters));
        ((rules, RefCell::new(solver), shared), tasks.len())
    };
    let work = |(rules, solver, (queries, counters)): &(Rules, RefCell<Solver>, (Vec<Query>, Counters)),
                at: usize| match tasks[at] {
        Some(obligation) => answer(rules, obligation, &mut solver.borrow_mut(), options),
        None => {
            let solver = &mut solver.borrow_mut();
            let comment = "No state of the invariant has this shape, so the obligations leave it out.";
            Answer {
                diagnostic: rules.vacuity(solver).map(|vacuity| advice::vacuous(system, vacuity)),
                time_bound: time::from_start(rules, solver),
                scripts: scripts("shapes", comment, queries),
                counters: *counters,
                ..Answer::default()
            }
        }
    };
    let mut answers = workers::run(options.limits(), setup, work, options.progress);
    // A set-up that did not finish gives one reason for all.
    if let [Err(reason)] = &answers[..] {
        answers = tasks.iter().map(|_| Err(reason.clone())).collect();
    }
    answers
}

fn answer(rules: &Rules, obligation: Obligation, solver: &mut Solver, options: &Options) -> Answer {
    let system = rules.cx.system;
    let answer = match rules.judge(obligation, solver) {
        Judgement::Proved => Answer { status: Status::Proved, ..Answer::default() },
        Judgement::Unknown(reason) => Answer { reason: Some(reason), ..Answer::default() },
        Judgement::Failed(refutation) => Answer {
            status: Status::Failed,
            counterexample: refutation
                .probe
                .as_ref()
                .map(|probe| counterexample::json(system, obligation, probe)),
            diagnostic: Some(counterexample::diagnostic(system, obligation, *refutation, options.traces)),
            ..Answer::default()
        },
    };
    let mut queries = solver.take_queries();
    if options.solver.record && queries.is_empty() && answer.status == Status::Proved {
        rules.restate(obligation, solver);
        queries = solver.take_queries();
    }
    let id = obligation.id(system);
    let asked = match obligation.condition {
        Condition::Assumptions => "This asks for parameters that meet them.",
        _ => "This asks for a violation of one part of it, or of a side condition that the part uses.",
    };
    let comment = format!("Obligation {id}: {}.\n{asked}", obligation.statement(system));
    Answer { scripts: scripts(&id, &comment, &queries), counters: solver.counters, ..answer }
}

fn scripts(stem: &str, comment: &str, queries: &[Query]) -> Vec<Script> {
    let script = |(query, number): (&Query, usize)| Script {
        name: format!("{stem}.{number}.smt2"),
        text: query.script(comment),
    };
    queries.iter().zip(1..).map(script).collect()
}

/// The one place that decides the verdict.
fn gather(
    system: &System,
    sources: &Sources,
    mut answers: Vec<(Obligation, Answer)>,
    summary: Answer,
) -> Report {
    // The others hold of no parameters at all.
    if answers[0].1.status == Status::Failed {
        answers.truncate(1);
    }
    let any = |status| answers.iter().any(|(_, answer)| answer.status == status);
    let verdict = match (any(Status::Failed), any(Status::Unknown)) {
        (true, _) => Verdict::Failed,
        (false, true) => Verdict::Unknown,
        (false, false) => Verdict::Proved,
    };
    let mut report =
        Report { scripts: summary.scripts, statistics: summary.counters, ..Report::new(verdict) };
    for (obligation, answer) in answers {
        let open = answer.reason.as_ref().filter(|_| verdict == Verdict::Unknown);
        let diagnostic = answer.diagnostic.or_else(|| Some(advice::open(system, obligation, open?)));
        let is_new = |new: &Diagnostic| {
            report
                .diagnostics
                .iter()
                .all(|old| (&old.message, old.labels.first()) != (&new.message, new.labels.first()))
        };
        let diagnostic = diagnostic.filter(|new| report.diagnostics.len() < DIAGNOSTIC_LIMIT && is_new(new));
        report.diagnostics.extend(diagnostic);
        report.scripts.extend(answer.scripts);
        report.statistics.queries += answer.counters.queries;
        report.statistics.size += answer.counters.size;
        report.obligations.push(Judged {
            id: obligation.id(system),
            condition: obligation.condition,
            procedure: obligation.proc.map(|proc| system.model.procs[proc].name.clone()),
            status: answer.status,
            counterexample: answer.counterexample,
            reason: answer.reason,
            span: obligation.span(system),
        });
    }
    if verdict == Verdict::Proved {
        report.diagnostics.extend(summary.diagnostic);
        report.time_bound = time::bound(system, sources, summary.time_bound);
        report.theorem = Some(Theorem::new(system, sources));
    }
    report
}
