//! What runs suggest of a claim that the search could not prove. They compute in floats, so they refute nothing.

use serde::{Deserialize, Serialize};

use super::sample::{Setting, Simulated, Trials, points};
use crate::interpret::Breach;
use crate::number::decimal;
use crate::simulate::{Batch, Budget, Decision, Limits, Outcome, Plan, Survey, decide, is_stated, survey};
use crate::synth::workspace::Workspace;
use crate::system::{ClaimId, Distribution, Expr, ExprKind, Measure, Model, Stmt, StmtKind, System, Value};
use crate::term::Symbol;

/// The most operations spent at each of several points.
pub const WORK: u64 = 3_000_000;
/// The most spent where the parameters have values, so that the estimate answers the user's very question.
const FULL_WORK: u64 = 100_000_000;
/// The chance of a wrong decision.
const RISK: f64 = 0.01;

#[derive(Default, Serialize, Deserialize)]
pub struct Evidence {
    /// None for the goal.
    pub claim: Option<ClaimId>,
    pub sentence: String,
    pub simulated: Option<Simulated>,
    /// The name of the simulator's decision, for a claim that states a bound.
    pub decision: Option<String>,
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

/// That of the point at which things fare worst.
fn worst(
    model: &Model,
    points: &[Vec<Value>],
    at: impl Fn(&[Value], &Setting) -> Evidence,
) -> Option<Evidence> {
    let placed = |params: &Vec<Value>| {
        let setting = Setting::of(model, params);
        let evidence = at(params, &setting);
        Evidence { suspect: (evidence.doubt > 0.0).then_some(setting), ..evidence }
    };
    let all: Vec<Evidence> = points.iter().map(placed).collect();
    all.into_iter().rev().max_by(|a, b| a.doubt.total_cmp(&b.doubt))
}

pub fn of_goal(ws: &Workspace) -> Option<Evidence> {
    let model = &ws.cx.system.model;
    let worst = worst(model, &points(ws), |params, setting| on_goal(ws, params, &setting.phrase()))?;
    Some(Evidence { advice: (!worst.is_adverse()).then(|| way_to_a_proof(model, false)), ..worst })
}

pub fn of_claims(trials: &Trials, claims: &[ClaimId]) -> Vec<Evidence> {
    let work = if has_free_parameters(&trials.system.model) { WORK } else { FULL_WORK / claims.len() as u64 };
    let of_one = |(at, id): (usize, &ClaimId)| {
        let budget =
            Budget { deadline: Some(trials.deadline), ..Budget::of(work) }.in_time(claims.len() - at);
        let share = Trials {
            deadline: budget.deadline?,
            points: trials.points.clone(),
            wider: Vec::new(),
            ..*trials
        };
        of_claim(&share, *id, work)
    };
    claims.iter().enumerate().filter_map(of_one).collect()
}

pub fn of_claim(trials: &Trials, id: ClaimId, work: u64) -> Option<Evidence> {
    let budget = Budget { deadline: Some(trials.deadline), ..Budget::of(work) };
    let at = |params: &[Value], setting: &Setting| on_claim(trials.system, id, params, setting, &budget);
    Some(Evidence { claim: Some(id), ..worst(&trials.system.model, &trials.points, at)? })
}

fn has_free_parameters(model: &Model) -> bool {
    model.params.iter().any(|param| param.value.is_none())
}

fn undefined(breach: &Breach, place: &str) -> Option<Evidence> {
    let Breach::Fault(fault) = breach else { return None };
    Some(Evidence::of_breach(&format!(
        "A simulated run{place} does what is not defined, as `desvc simulate` shows: {}",
        fault.message
    )))
}

fn on_claim(system: &System, id: ClaimId, params: &[Value], setting: &Setting, budget: &Budget) -> Evidence {
    let (model, claim, place) = (&system.model, &system.certificate.claims[id], &setting.phrase());
    let (found, decision) = decide(model, params, claim, RISK, budget);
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
    let subject = match system.certificate.claims.len() {
        1 => "the measure".to_owned(),
        _ => format!("the measure of claim {}", id + 1),
    };
    let is_unstable = matches!(found.outcome, Outcome::Drifting([early, late]) if late > early)
        || matches!(found.outcome, Outcome::Outgrown(_));
    let simulated = Simulated::of(&found, setting.clone()).filter(|_| !is_unstable);
    let (seen, doubt) = match (&simulated, &found.outcome) {
        (_, Outcome::Trend([early, late])) if *late > 2.0 * early.abs() => {
            ("the quantity keeps growing, so the claim may be true".to_owned(), 0.0)
        }
        (_, Outcome::Trend(_)) => {
            ("the quantity is not seen to grow, so it does so slowly or the claim is false".to_owned(), 0.9)
        }
        (_, Outcome::Outgrown(_)) => {
            (format!("the state keeps growing, so {subject} may have no bound"), 1.0)
        }
        _ if is_unstable => (format!("{subject} keeps growing, so it may have no bound"), 1.0),
        (Some(simulated), _) => (format!("{subject} is {}", simulated.figures()), 0.5),
        (_, Outcome::Unseen(Some(most))) => {
            (format!("the event never happened, so {subject} is likely below {}", decimal(*most, 2)), 0.25)
        }
        (_, Outcome::Unseen(None)) => (format!("nothing that adds to {subject} ever happened"), 0.25),
        _ => (format!("{subject} could not be estimated"), 0.25),
    };
    let decision = (is_stated(claim) && claim.bound.is_some()).then_some(decision);
    let (verdict, doubt) = match decision {
        Some(Decision::Holds) => {
            (" They decide at 99% confidence that the claim holds, which is no proof.", 0.2)
        }
        Some(Decision::Violated) => {
            (" They decide at 99% confidence that the claim is violated, which is no proof.", 2.0)
        }
        Some(Decision::Undecided) => (" They leave the claim undecided.", doubt),
        None => ("", doubt),
    };
    Evidence {
        sentence: format!("In simulated runs{place}, {seen}.{verdict}"),
        simulated,
        decision: decision.map(|decision| decision.name().to_owned()),
        advice: advice(model, decision, is_unstable),
        doubt,
        ..Evidence::default()
    }
}

/// The one thing to try next about a claim. None where it seems to need an assumption on the parameters.
fn advice(model: &Model, decision: Option<Decision>, is_unstable: bool) -> Option<String> {
    const RESIZE: &str = "`--least` and `--greatest` find the value of a parameter at which the claims hold.";
    let is_free = has_free_parameters(model);
    Some(match decision {
        _ if is_free && (is_unstable || decision == Some(Decision::Violated)) => return None,
        _ if is_free => way_to_a_proof(model, true),
        _ if is_unstable => format!("Lower the load, or add capacity. {RESIZE}"),
        Some(Decision::Violated) => format!("Weaken the bound, or change the design. {RESIZE}"),
        Some(_) => {
            format!("`desvc simulate --decide` checks the claim by runs. {}", way_to_a_proof(model, true))
        }
        None => format!("`desvc simulate` gives a closer estimate. {}", way_to_a_proof(model, true)),
    })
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
        .run(Batch { runs: 2_000, work: WORK / 3, jobs: 1, keep: 0 }, |_| {});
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

/// What may bring a proof of something that looks true within reach.
fn way_to_a_proof(model: &Model, is_claim: bool) -> String {
    /// The family of the first `post` with a certain kind of delay.
    fn posts(block: &[Stmt], is_meant: fn(&Distribution<Expr>) -> bool) -> Option<usize> {
        block.iter().find_map(|statement| match &statement.kind {
            StmtKind::If(_, a, b) | StmtKind::Prob(_, _, a, b) => {
                posts(a, is_meant).or_else(|| posts(b, is_meant))
            }
            StmtKind::Post { target, delay, .. } => is_meant(&delay.distribution).then_some(target.family),
            _ => None,
        })
    }
    let posted = |is_meant| model.procs.iter().find_map(|proc| posts(&proc.body, is_meant));
    let is_general: fn(&Distribution<Expr>) -> bool = |law| match law {
        Distribution::Dirac(delay) => !matches!(&delay.kind, ExprKind::Number(time) if time.is_zero()),
        _ => !matches!(law, Distribution::Exp(_) | Distribution::Erlang(..)),
    };
    if has_free_parameters(model) {
        "Fix the parameters with `--param`, so that numerical methods apply.".to_owned()
    } else if let Some(family) = posted(is_general).filter(|_| is_claim) {
        format!(
            "A proof state by state needs delays of exponential phases: `desvc fit --law` gives such a stand-in for that of {}.",
            model.families[family].name
        )
    } else if let Some(family) = posted(|law| matches!(law, Distribution::Exp(_))).filter(|_| !is_claim) {
        let name = &model.families[family].name;
        format!(
            "Write `post_rate({name}, rate)` for `post({name}, exp(rate))`: it behaves alike, and keeps no due time in the state."
        )
    } else {
        "Write the invariant or one witness yourself: the search goes on from what is given.".to_owned()
    }
}
