//! Runs one stage of the search: races its attempts, and has the rules judge what they propose.

use std::cell::RefCell;
use std::collections::{HashMap, HashSet};
use std::rc::Rc;
use std::time::{Duration, Instant};

use tracing::info;

use super::attempt::{Miss, OrMiss, Stage, Tried};
use super::journal::{Journal, Outcome, Ruling};
use super::linear::{Points, points};
use super::race::{Race, Start};
use super::text::{Draft, Inputs};
use super::workspace::Workspace;
use crate::check::check;
use crate::prove::{Options, Report, Status, Verdict, prove};
use crate::rules::{Judgement, Rules, obligations};
use crate::solve::{Settings, Solver};
use crate::system::{ClaimId, Condition, Form, Obligation, System, Witnesses};
use crate::term::work;
use crate::workers::{self, Limits, Turns};

/// The work that an attempt gets at first, which takes about a second.
const FIRST_BUDGET: u64 = 8_000_000;
/// In a brief search, the check of an obligation gets so many times that.
const BRIEF_CHECK: u64 = 3;
/// How often an attempt is made again with the parameters of a counterexample among the sample points.
const REPAIR_LIMIT: usize = 4;
/// The most proposals of a stage that were left open and get a larger budget.
const DOUBT_LIMIT: usize = 2;

#[derive(Clone)]
pub struct Search<'a> {
    pub inputs: Inputs<'a>,
    pub options: &'a Options<'a>,
    pub progress: &'a dyn Fn(&str),
    pub focus: Focus,
    /// The work that an attempt gets at first.
    budget: u64,
    /// Whether an attempt that spends it comes again, on a larger one.
    has_second_round: bool,
    /// Whether checks have a budget too, and what is dropped is dropped for good.
    is_brief: bool,
    /// The time that one worker may take. On a slow machine, this leaves some for the later stages.
    pub patience: Duration,
    /// The parameters of counterexamples.
    extra: RefCell<Vec<Vec<f64>>>,
    pub journal: Rc<Journal>,
}

/// The part of a certificate that is being worked on. The invariant belongs to each.
#[derive(Clone, Copy, Debug)]
pub enum Focus {
    All,
    Reach,
    Claim(ClaimId),
}

impl<'a> Search<'a> {
    pub fn new(inputs: Inputs<'a>, options: &'a Options<'a>, progress: &'a dyn Fn(&str)) -> Self {
        Self {
            inputs,
            options,
            progress,
            focus: Focus::All,
            budget: FIRST_BUDGET,
            has_second_round: true,
            is_brief: false,
            patience: options.deadline.saturating_duration_since(Instant::now()) / 6,
            extra: RefCell::default(),
            journal: Rc::default(),
        }
    }

    /// The same search, for the whole of other files.
    pub fn of<'b>(&'b self, inputs: Inputs<'b>) -> Search<'b> {
        Search { inputs, extra: RefCell::default(), ..self.with(Focus::All, self.options) }
    }

    pub fn system(&self, draft: &Draft) -> Option<System> {
        let mut system = check(&self.inputs.with_certificate(draft.text()), self.inputs.params).system?;
        let certificate = &mut system.certificate;
        match self.focus {
            Focus::All => {}
            Focus::Reach => certificate.claims.clear(),
            Focus::Claim(claim) => {
                certificate.claims = vec![certificate.claims.swap_remove(claim)];
                (certificate.goal, certificate.h, certificate.d, certificate.eps) = (None, None, None, None);
                certificate.witnesses = Witnesses::default();
            }
        }
        Some(system)
    }

    /// The same search, for another part and with other options.
    pub fn with<'b>(&'b self, focus: Focus, options: &'b Options) -> Search<'b> {
        Search { focus, options, ..self.clone() }
    }

    /// The options for the first of some claims, which leaves time for the later ones.
    pub fn share(&self, claims: usize) -> Options<'_> {
        let (now, claims) = (Instant::now(), claims as u32);
        let share =
            self.options.deadline.saturating_duration_since(now) / claims.div_ceil(2).max(claims.min(2));
        Options { deadline: now + share, ..self.options.clone() }
    }

    /// The same search, with a multiple of the work and the time for each attempt.
    pub fn scaled(&self, factor: f64) -> Self {
        let budget = (self.budget as f64 * factor) as u64;
        Self { budget, patience: self.patience.mul_f64(factor), ..self.clone() }
    }

    /// The same search, with a multiple of the work for each attempt, in the same time.
    pub fn with_more_work(&self, factor: u64) -> Self {
        Self { budget: self.budget.saturating_mul(factor), ..self.clone() }
    }

    /// The same search, for what is merely nice to have: each attempt gets its first budget only, and half the time.
    pub fn briefly(&self) -> Self {
        Self { is_brief: true, patience: self.patience / 2, ..self.in_one_round() }
    }

    /// The same search, in which each attempt gets its first budget only.
    pub fn in_one_round(&self) -> Self {
        Self { has_second_round: false, ..self.clone() }
    }

    /// Whether it must end now. The journal notes if the clock is the cause.
    pub fn is_over(&self) -> bool {
        let is_late = Instant::now() >= self.options.deadline;
        if is_late {
            self.journal.note("the search", &Miss::OutOfTime);
        }
        is_late || self.options.cancel.load(std::sync::atomic::Ordering::Relaxed)
    }

    pub fn limits(&self) -> Limits<'_> {
        self.limits_within(self.patience)
    }

    fn limits_within(&self, time: Duration) -> Limits<'_> {
        let limits = self.options.limits();
        Limits { deadline: limits.deadline.min(Instant::now() + time), ..limits }
    }

    /// The result of a job in a worker of its own.
    pub fn in_worker<T: serde::Serialize + serde::de::DeserializeOwned>(
        &self,
        task: &str,
        job: impl Fn() -> T,
    ) -> Option<T> {
        let result = workers::once(self.options.limits(), job).map_err(Miss::of_worker);
        result.inspect_err(|miss| self.journal.note(task, miss)).ok()
    }

    /// All but the draft that the result of a worker depends on.
    fn setting(&self) -> String {
        format!("{:?} {:?}", self.focus, self.inputs.params)
    }

    /// What `then` makes of the first proposal that is proved and that it accepts.
    pub fn run<T>(
        &self,
        stage: &Stage,
        draft: &Draft,
        then: &mut dyn FnMut(Draft) -> Option<T>,
    ) -> Option<T> {
        let mut doubts = Vec::new();
        let found = self.race(stage, draft, &mut doubts, then);
        found.or_else(|| self.retry(stage.sought, stage.conditions, doubts, then))
    }

    /// The same on the least budget. The first proposals that this leaves open join the doubts.
    pub fn race<T>(
        &self,
        stage: &Stage,
        draft: &Draft,
        doubts: &mut Vec<Draft>,
        then: &mut dyn FnMut(Draft) -> Option<T>,
    ) -> Option<T> {
        let (system, sought) = (self.system(draft)?, stage.sought);
        let workspace = || {
            let ws = self.workspace(&system, draft).or_inapplicable("no parameters meet the assumptions")?;
            // What all the attempts at a witness would work out is shared.
            if stage.attempts.len() > 1 && !stage.conditions.contains(&Condition::Init) {
                ws.basis();
            }
            Ok(ws)
        };
        let mut race = Race::new(&stage.attempts, self.budget, &self.journal);
        if !self.has_second_round {
            race = race.in_one_round();
        }
        let (mut repairs, mut seen) = (HashMap::new(), HashSet::new());
        let room = doubts.len() + DOUBT_LIMIT;
        while !self.is_over() {
            (self.progress)(&format!("looking for {sought}"));
            let key = format!("{sought} {} {:?}\n{}", self.setting(), self.extra.borrow(), draft.text());
            let start = Start { key, limits: self.limits_within(2 * self.patience), workspace: &workspace };
            let (attempt, Outcome { work, proposal }) = race.next(&start)?;
            let task = format!("{sought} by {}", attempt.name);
            let mut proposal = match proposal {
                Ok(proposal) => proposal,
                Err(miss) => {
                    info!(work, "{task}: {miss}");
                    self.note_miss(&task, &miss);
                    continue;
                }
            };
            if !seen.insert(proposal.text()) {
                info!(work, "{task}: the same as an earlier proposal");
                continue;
            }
            (self.progress)(&format!("checking {sought}"));
            let ruling = self.judge(&proposal, stage.conditions, 0);
            info!(work, "{task}: {ruling}");
            tracing::debug!("{}", proposal.text());
            proposal.credits = [&draft.credits[..], &[task]].concat();
            let repairs = repairs.entry(&attempt.name).or_insert(0);
            match ruling {
                Ruling { status: Status::Proved, .. } => match then(proposal) {
                    Some(result) => return Some(result),
                    None => race.withdraw(&attempt.group),
                },
                Ruling { point: Some(point), .. } if *repairs < REPAIR_LIMIT && self.add_point(&point) => {
                    *repairs += 1;
                    race.repeat(attempt);
                }
                Ruling { status: Status::Unknown, .. } if doubts.len() < room => doubts.push(proposal),
                _ => {}
            }
        }
        None
    }

    /// What `then` makes of the first of some doubts that a larger budget proves, and that it accepts.
    pub fn retry<T>(
        &self,
        sought: &str,
        conditions: &[Condition],
        mut doubts: Vec<Draft>,
        then: &mut dyn FnMut(Draft) -> Option<T>,
    ) -> Option<T> {
        (1..=self.options.retries).find_map(|effort| {
            doubts.first()?;
            (self.progress)(&format!("checking {sought} with a larger budget"));
            let is_proved = |doubt: &mut Draft| {
                let ruling = self.judge(doubt, conditions, effort);
                info!(effort, "{}: {ruling}", doubt.credits.last().map_or(sought, String::as_str));
                ruling.status == Status::Proved
            };
            doubts.extract_if(.., is_proved).find_map(&mut *then)
        })
    }

    /// What a brief search drops is no reason for another pass.
    fn note_miss(&self, task: &str, miss: &Miss) {
        if !(self.is_brief && *miss == Miss::OutOfWork) {
            self.journal.note(task, miss);
        }
    }

    /// Adds a sample point, and tells whether it is new.
    fn add_point(&self, point: &[f64]) -> bool {
        let mut extra = self.extra.borrow_mut();
        let is_new = !point.is_empty() && extra.iter().all(|known| known != point);
        if is_new {
            extra.insert(0, point.to_vec());
            extra.truncate(points::SPARE);
        }
        is_new
    }

    /// In a worker: does something with the workspace of a draft.
    pub fn in_workspace<T>(
        &self,
        system: &System,
        draft: &Draft,
        work: impl FnOnce(&Workspace) -> Option<T>,
    ) -> Option<T> {
        work(&self.workspace(system, draft)?)
    }

    /// In a worker, whose end frees what this borrows from.
    fn workspace<'w>(&'w self, system: &'w System, draft: &Draft) -> Option<Workspace<'w>> {
        let mut solver = Solver::new(self.options.solver.clone());
        let rules: &Rules = Box::leak(Box::new(Rules::new(system, &mut solver)));
        let points = Points::new(&rules.cx, &mut solver, &self.extra.borrow(), &draft.level())?;
        Workspace::new(&self.inputs, rules, Box::leak(Box::new(points)), solver, draft)
    }

    /// The prover's report on the very text of a draft.
    pub fn prove(&self, draft: &Draft) -> Option<Report> {
        (self.progress)("proving the certificate");
        let (system, sources) = (self.system(draft)?, self.inputs.with_certificate(draft.text()));
        let report = prove(&system, &sources, &Options { traces: false, ..self.options.clone() });
        if report.verdict == Verdict::Unknown && self.is_over() {
            info!("the proof of the certificate ran out of time");
        }
        Some(report)
    }

    /// The worst ruling on a draft's obligations of some kinds.
    pub fn judge(&self, draft: &Draft, conditions: &[Condition], effort: u32) -> Ruling {
        let key = format!("{conditions:?} {effort} {}\n{}", self.setting(), draft.text());
        if let Some(known) = self.journal.rulings.borrow().get(&key) {
            return known.clone();
        }
        let Some(system) = self.system(draft) else {
            return Ruling { status: Status::Failed, obligation: "syntax".to_owned(), point: None };
        };
        let mut obligations = obligations(&system);
        obligations.retain(|obligation| conditions.contains(&obligation.condition));
        // The clauses that a later stage adds may yet keep a witness from where it is undefined.
        for defined in obligations.iter_mut().filter(|it| it.condition == Condition::Defined) {
            defined.requirements.retain(|requirement| matches!(requirement.form, Form::BodyDefined(_)));
        }
        let rulings = self.rulings(&system, &obligations, effort);
        if let Some(failure) = rulings.iter().flatten().find(|ruling| ruling.status == Status::Failed) {
            self.journal.rulings.borrow_mut().insert(key, failure.clone());
            return failure.clone();
        }
        let mut worst = Ruling { status: Status::Proved, ..Ruling::default() };
        for (ruling, obligation) in rulings.iter().zip(&obligations) {
            if !ruling.as_ref().is_ok_and(|ruling| ruling.status == Status::Proved) {
                worst = Ruling { status: Status::Unknown, obligation: obligation.id(&system), point: None };
            }
            if let Err(miss) = ruling {
                self.note_miss("the check of a proposal", miss);
            }
        }
        if !rulings.iter().any(|ruling| matches!(ruling, Err(Miss::OutOfTime | Miss::OutOfWork))) {
            self.journal.rulings.borrow_mut().insert(key, worst.clone());
        }
        worst
    }

    /// The ruling on each obligation, as far as the first that fails.
    fn rulings(&self, system: &System, obligations: &[Obligation], effort: u32) -> Vec<Tried<Ruling>> {
        if obligations.is_empty() {
            return Vec::new();
        }
        let setup = || {
            let mut solver = Solver::new(Settings { effort, ..self.options.solver.clone() });
            ((Rules::new(system, &mut solver), RefCell::new(solver)), obligations.len())
        };
        let rule = |(rules, solver): &(Rules, RefCell<Solver>), at: usize| {
            if self.is_brief {
                work::allow(BRIEF_CHECK * self.budget);
            }
            let (status, probe) = match rules.judge(&obligations[at], &mut solver.borrow_mut()) {
                Judgement::Proved => (Status::Proved, None),
                Judgement::Unknown(_) => (Status::Unknown, None),
                Judgement::Failed(refutation) => (Status::Failed, refutation.probe),
            };
            let point = probe.map(|probe| points::row(&system.model, &probe.params));
            Ruling { status, obligation: obligations[at].id(system), point }
        };
        // The final proof will take as long again.
        let left = self.options.deadline.saturating_duration_since(Instant::now());
        let time = if effort == 0 { (left / 3).clamp(self.patience, 2 * self.patience) } else { left / 2 };
        let rulings = workers::run_until((self.limits_within(time), Turns::Taken), setup, rule, |rulings| {
            let mut finished = rulings.iter().map_while(Option::as_ref);
            finished.any(|ruling| matches!(ruling, Ok(Ruling { status: Status::Failed, .. })))
        });
        rulings.into_iter().map(|ruling| ruling.map_err(Miss::of_worker)).collect()
    }
}
