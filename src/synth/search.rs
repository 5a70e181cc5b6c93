//! Runs one stage of the search: races its attempts, and has the rules judge what they propose.

use std::cell::RefCell;
use std::collections::HashSet;
use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};

use super::linear::Points;
use super::linear::points;
use super::race::Field;
use super::text::{Draft, Inputs};
use super::workspace::Workspace;
use crate::check::check;
use crate::prove::{Options, Report, Status, prove};
use crate::rules::{Judgement, Rules, obligations};
use crate::solve::{Settings, Solver};
use crate::system::{ClaimId, Condition, Form, System, Witnesses};
use crate::workers::{self, Limits};

/// How often an attempt is made again with the parameters of a counterexample among the sample points.
const REPAIR_LIMIT: usize = 4;
/// The most proposals of a stage that were left open and get a larger budget.
const DOUBT_LIMIT: usize = 2;

pub struct Stage<'a> {
    /// What it looks for.
    pub sought: &'a str,
    /// What its clauses must meet.
    pub conditions: &'a [Condition],
    pub attempts: usize,
    /// How many attempts in a row are variants of one, so that one of them is enough.
    pub variants: usize,
    /// Adds clauses to the workspace's draft.
    pub propose: &'a dyn Fn(&Workspace, usize) -> Option<()>,
}

impl Stage<'_> {
    /// Works out what all its attempts would.
    fn prepare(&self, ws: &Workspace) {
        if self.attempts > 1 && !self.conditions.contains(&Condition::Init) {
            ws.basis();
        }
    }
}

pub struct Search<'a> {
    pub inputs: Inputs<'a>,
    pub options: &'a Options<'a>,
    pub progress: &'a dyn Fn(&str),
    /// The time that one worker may take, so that a hard attempt leaves some for the others.
    pub patience: Duration,
    /// The parameters of counterexamples.
    pub extra: RefCell<Vec<Vec<f64>>>,
    pub focus: Focus,
}

/// The part of a certificate that is being worked on. The invariant belongs to each.
#[derive(Clone, Copy)]
pub enum Focus {
    All,
    Reach,
    Claim(ClaimId),
}

/// What the rules make of some clauses.
#[derive(Default, Serialize, Deserialize)]
pub struct Ruling {
    pub status: Status,
    /// The parameters of the counterexample.
    point: Option<Vec<f64>>,
}

impl Search<'_> {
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
        Search { focus, options, extra: self.extra.clone(), ..*self }
    }

    /// The options for the first of some claims, which leaves time for the later ones.
    pub fn share(&self, claims: usize) -> Options<'_> {
        let (now, claims) = (Instant::now(), claims as u32);
        let share =
            self.options.deadline.saturating_duration_since(now) / claims.div_ceil(2).max(claims.min(2));
        Options { deadline: now + share, ..self.options.clone() }
    }

    pub fn waiting(&self, patience: Duration) -> Search<'_> {
        Search { patience, ..self.with(self.focus, self.options) }
    }

    pub fn is_over(&self) -> bool {
        Instant::now() >= self.options.deadline
            || self.options.cancel.load(std::sync::atomic::Ordering::Relaxed)
    }

    pub fn limits(&self) -> Limits<'_> {
        let limits = self.options.limits();
        Limits { deadline: limits.deadline.min(Instant::now() + self.patience), ..limits }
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
        let (system, mut field) = (self.system(draft)?, Field::new(stage.attempts));
        let (mut repairs, mut seen, room) =
            (vec![0; stage.attempts], HashSet::new(), doubts.len() + DOUBT_LIMIT);
        while !self.is_over() {
            (self.progress)(&format!("looking for {}", stage.sought));
            let workspace = || self.workspace(&system, draft).inspect(|ws| stage.prepare(ws));
            let propose = |ws: &Workspace, attempt| {
                (stage.propose)(ws, attempt)?;
                Some(ws.writer.draft.borrow().clone().settled())
            };
            let Some((attempt, proposal)) =
                field.next(self.options.limits(), self.patience, &workspace, &propose)
            else {
                break;
            };
            if !seen.insert(proposal.text()) {
                continue;
            }
            (self.progress)(&format!("checking {}", stage.sought));
            match self.judge(&proposal, stage.conditions, 0) {
                Ruling { status: Status::Proved, .. } => match then(proposal) {
                    Some(result) => return Some(result),
                    None => field.withdraw(|other| other / stage.variants == attempt / stage.variants),
                },
                Ruling { point: Some(point), .. } if repairs[attempt] < REPAIR_LIMIT && self.note(&point) => {
                    repairs[attempt] += 1;
                    field.reopen(attempt);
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
            let proved =
                doubts.extract_if(.., |doubt| self.judge(doubt, conditions, effort).status == Status::Proved);
            proved.into_iter().find_map(&mut *then)
        })
    }

    /// Adds a sample point, and tells whether it is new.
    fn note(&self, point: &[f64]) -> bool {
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
        Some(prove(&system, &sources, &Options { traces: false, ..self.options.clone() }))
    }

    /// The worst ruling on a draft's obligations of some kinds.
    pub fn judge(&self, draft: &Draft, conditions: &[Condition], effort: u32) -> Ruling {
        let Some(system) = self.system(draft) else { return Ruling { status: Status::Failed, point: None } };
        let mut obligations = obligations(&system);
        obligations.retain(|obligation| conditions.contains(&obligation.condition));
        // The clauses that a later stage adds may yet keep a witness from where it is undefined.
        for defined in obligations.iter_mut().filter(|it| it.condition == Condition::Defined) {
            defined.requirements.retain(|requirement| matches!(requirement.form, Form::BodyDefined(_)));
        }
        let setup = || {
            let mut solver = Solver::new(Settings { effort, ..self.options.solver.clone() });
            ((Rules::new(&system, &mut solver), RefCell::new(solver)), obligations.len())
        };
        let rule = |(rules, solver): &(Rules, RefCell<Solver>), at: usize| match rules
            .judge(&obligations[at], &mut solver.borrow_mut())
        {
            Judgement::Proved => Ruling { status: Status::Proved, point: None },
            Judgement::Unknown(_) => Ruling::default(),
            Judgement::Failed(refutation) => {
                let point = refutation.probe.map(|probe| points::row(&system.model, &probe.params));
                Ruling { status: Status::Failed, point }
            }
        };
        // The final proof will take as long again.
        let left = self.options.deadline.saturating_duration_since(Instant::now());
        let time =
            if effort == 0 { (left / 3).clamp(self.patience, 2 * self.patience).min(left) } else { left / 2 };
        let limits = Limits { deadline: Instant::now() + time, ..self.limits() };
        let rulings =
            if obligations.is_empty() { Vec::new() } else { workers::run(limits, setup, rule, |_, _| ()) };
        let gravity = |ruling: &Ruling| {
            [Status::Proved, Status::Unknown].iter().take_while(|s| **s != ruling.status).count()
        };
        let worst = rulings.into_iter().map(Result::unwrap_or_default).max_by_key(gravity);
        worst.unwrap_or(Ruling { status: Status::Proved, point: None })
    }
}
