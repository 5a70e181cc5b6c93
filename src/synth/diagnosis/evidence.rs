//! What runs suggest of a claim that the search could not prove. They compute in floats, so they refute nothing.

use serde::{Deserialize, Serialize};

use super::sample::{Setting, points};
use crate::interpret::Breach;
use crate::number::decimal;
use crate::simulate::{Batch, Budget, Estimation, Limits, Outcome, Plan, Survey, estimate, survey, value_of};
use crate::synth::workspace::Workspace;
use crate::system::{Claim, Distribution, Measure, Stmt, StmtKind, Value};
use crate::term::Symbol;

/// The operations spent at each point.
const WORK: u64 = 1_000_000;

#[derive(Default, Serialize, Deserialize)]
pub struct Evidence {
    pub sentence: String,
    /// The parameters at which the opposite is worth a try.
    pub suspect: Option<Setting>,
    pub advice: Option<String>,
    /// How badly the claim fares, from 0 to 3. It must be finite, since a worker sends it as JSON.
    doubt: f64,
}

impl Evidence {
    pub fn is_adverse(&self) -> bool {
        self.doubt >= 1.0
    }

    /// A run did what the claim says almost none does.
    fn of_breach(what: &str) -> Self {
        let sentence = format!("{what}. Unless rounding is the cause, the claim is false.");
        Self { sentence, doubt: 3.0, ..Self::default() }
    }
}

/// That of the point at which a claim, or else the goal, fares worst.
pub fn gather(ws: &Workspace, claim: Option<usize>) -> Option<Evidence> {
    let at = |params: Vec<Value>| {
        let setting = Setting::of(&ws.cx.system.model, &params);
        let evidence = match claim {
            Some(id) => on_claim(ws, &ws.certificate().claims[id], &params, &setting.phrase()),
            None => on_goal(ws, &params, &setting.phrase()),
        };
        Evidence { suspect: (evidence.doubt > 0.0).then_some(setting), ..evidence }
    };
    let worst = points(ws).into_iter().map(at).rev().max_by(|a, b| a.doubt.total_cmp(&b.doubt))?;
    Some(Evidence { advice: (!worst.is_adverse()).then(|| advice(ws)), ..worst })
}

fn undefined(breach: &Breach, place: &str) -> Option<Evidence> {
    let Breach::Fault(fault) = breach else { return None };
    Some(Evidence::of_breach(&format!(
        "A simulated run{place} does what is not defined, as `desvc simulate` shows: {}",
        fault.message
    )))
}

fn on_claim(ws: &Workspace, claim: &Claim, params: &[Value], place: &str) -> Evidence {
    let model = &ws.cx.system.model;
    let found: Estimation = estimate(model, params, &claim.measure, &Budget::of(WORK));
    let stops = matches!(found.outcome, Outcome::Stuck) || found.stuck > 0;
    if let Outcome::Breach(_, breach) = &found.outcome
        && let Some(evidence) = undefined(breach, place)
    {
        return evidence;
    } else if stops
        && claim.measure.deadline().is_none()
        && !matches!(claim.measure, Measure::Probability(..))
    {
        return Evidence::of_breach(&format!(
            "A simulated run{place} stops with nothing pending, which `{}` rules out",
            claim.text
        ));
    }
    let bound = claim.relation().zip(claim.given_bound().and_then(|bound| value_of(model, params, bound)));
    let is_broken = bound.is_some_and(|(relation, bound)| found.contradicts(relation, bound));
    let short = |x: f64| decimal(x, 3);
    let (seen, doubt) = match (found.estimate, &found.outcome) {
        (_, Outcome::Trend([early, late])) if *late > 2.0 * early.abs() => {
            ("the quantity keeps growing, so the claim may be true".to_owned(), 0.0)
        }
        (_, Outcome::Trend(_)) => {
            ("the quantity is not seen to grow, so it does so slowly or the claim is false".to_owned(), 0.9)
        }
        (_, Outcome::Drifting([early, late])) if late > early => {
            ("the measure keeps growing, so it may have no bound".to_owned(), 1.0)
        }
        (Some(value), _) => {
            let verdict = if is_broken {
                "so the claim looks false"
            } else if bound.is_some() {
                "which does not rule the claim out"
            } else {
                "so a bound may exist"
            };
            let [low, high] = value.ci95.map(short);
            (
                format!("the measure lies between {low} and {high}, {verdict}"),
                if is_broken { 2.0 } else { 0.5 },
            )
        }
        _ => ("the measure could not be estimated".to_owned(), 0.25),
    };
    Evidence { sentence: format!("In simulated runs{place}, {seen}."), doubt, ..Evidence::default() }
}

/// What keeps growing in the runs, of what the goal depends on.
fn growing(ws: &Workspace, survey: &Survey) -> Vec<String> {
    // A serial number grows in a stable system too.
    let is_telling =
        |x: &Symbol| !ws.features.serials.contains(x) || !ws.basis().counters(ws).contains(&x.num());
    let is_feature = |name: &&String| {
        let mut labels = ws.features.all.iter().map(|it| it.symbol).filter(is_telling).map(Symbol::label);
        labels.any(|label| label.trim_start_matches("len(").split([')', '[']).next() == Some(name))
    };
    let names = survey.growing.iter().map(|var| &ws.cx.system.model.vars[*var].name).filter(is_feature);
    names
        .map(|name| format!("`{name}`"))
        .chain(survey.queue_grows.then(|| "the event queue".to_owned()))
        .collect()
}

fn on_goal(ws: &Workspace, params: &[Value], place: &str) -> Evidence {
    let system = ws.cx.system;
    let limits = Limits { events: 500, time: f64::INFINITY, past_goal: system.certificate.always };
    let summary = Plan { system, params, limits, seed: 0 }
        .run(Batch { runs: 2_000, work: WORK, jobs: 1, keep: 0 }, |_| {});
    if let Some(evidence) = summary.breach.as_ref().and_then(|(_, breach)| undefined(breach, place)) {
        return evidence;
    }
    let survey = survey(system, params);
    if summary.stuck > 0 || survey.stuck > 0.0 {
        return Evidence::of_breach(&format!(
            "A simulated run{place} stops outside the goal with nothing pending"
        ));
    }
    let (growing, missed) = (growing(ws, &survey), 1.0 - survey.reached);
    let (seen, doubt) = if !growing.is_empty() && (system.certificate.always || missed > 0.2) {
        let verb = if growing.len() == 1 { "keeps" } else { "keep" };
        (format!("{} {verb} growing, so the claim may be false", growing.join(" and ")), 1.0 + missed)
    } else if missed > 0.0 {
        (
            format!(
                "only {}% reach the goal soon, so the claim may be false or the goal far off",
                (100.0 * survey.reached).round()
            ),
            missed,
        )
    } else {
        ("the goal is always reached, so the claim may be true".to_owned(), 0.0)
    };
    Evidence { sentence: format!("In simulated runs{place}, {seen}."), doubt, ..Evidence::default() }
}

/// Whether the mean time to a goal that is proved looks finite.
pub fn on_time(ws: &Workspace) -> Option<String> {
    let surveys = points(ws).into_iter().map(|params| (survey(ws.cx.system, &params).reached, params));
    let (reached, params) = surveys.min_by(|a, b| a.0.total_cmp(&b.0))?;
    let place = Setting::of(&ws.cx.system.model, &params).phrase();
    Some(match reached < 1.0 {
        true => format!("Some simulated runs{place} take very long, so the mean time may be infinite."),
        false => "The simulated runs end soon, but rare long ones can still make the mean time infinite."
            .to_owned(),
    })
}

/// The one thing to try next, for a claim that looks true.
fn advice(ws: &Workspace) -> String {
    fn posts_exp(block: &[Stmt]) -> Option<usize> {
        block.iter().find_map(|statement| match &statement.kind {
            StmtKind::If(_, a, b) | StmtKind::Prob(_, _, a, b) => posts_exp(a).or_else(|| posts_exp(b)),
            StmtKind::Post { target, delay, .. } => {
                matches!(delay.distribution, Distribution::Exp(_)).then_some(target.family)
            }
            _ => None,
        })
    }
    let model = &ws.cx.system.model;
    match model.procs.iter().find_map(|proc| posts_exp(&proc.body)).map(|family| &model.families[family].name)
    {
        Some(name) => format!(
            "Write `post_rate({name}, rate)` for `post({name}, exp(rate))`: it behaves alike, and keeps no due time in the state."
        ),
        None if !ws.points.symbols.is_empty() => {
            "Fix the parameters with `--param`, so that numerical methods apply.".to_owned()
        }
        None => {
            "Write the invariant or one witness yourself: the search goes on from what is given.".to_owned()
        }
    }
}
