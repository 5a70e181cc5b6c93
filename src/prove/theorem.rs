//! What a proof has shown, in the user's own words.

use super::verdict::Proof;
use crate::interpret::show;
use crate::source::{Sources, Span};
use crate::syntax::{after_keyword, on_one_line};
use crate::system::{
    Amount, Bound, Claim, Clause, Compare, ExprKind, Horizon, Measure, Part, SeriesId, System, Type,
};

#[derive(Clone, Debug)]
pub struct Theorem {
    /// The parameters that range over all values.
    pub free: Vec<String>,
    /// The constants and parameters that `--param` fixed, as `mu = 2`.
    pub fixed: Vec<String>,
    /// First the types of those that are not real.
    pub assumptions: Vec<String>,
    /// None if there are only claims.
    pub goal: Option<String>,
    pub always: bool,
    pub invariant: Vec<String>,
    /// The procedures whose exponential delays are no part of a state.
    pub memoryless: Vec<String>,
    /// Whether a claim is about the long run.
    pub has_ratios: bool,
    /// For each claim, a condition that decides it as a run starts.
    pub decided: Vec<Option<String>>,
    /// For each claim, whether its bound is written in plain numbers, which need no rounding.
    pub is_plain: Vec<bool>,
}

impl Theorem {
    pub(super) fn new(proof: &Proof, system: &System, sources: &Sources, decided: &[Option<Span>]) -> Self {
        let (model, certificate) = (&system.model, &system.certificate);
        let body = |clause: &Clause| on_one_line(after_keyword(sources.snippet(clause.span)));
        let fixed = model
            .params
            .iter()
            .filter_map(|param| Some(format!("{} = {}", param.name, show::value(param.value.as_ref()?))));
        let narrow = model.params.iter().filter(|param| param.value.is_none() && param.ty != Type::Real);
        let types = narrow.map(|param| format!("{}: {}", param.name, param.ty));
        let is_reached = proof.obligations().iter().any(|obligation| obligation.part() == Part::Reach);
        let goal = certificate.goal.as_ref().filter(|_| is_reached);
        let is_plain =
            |claim: &Claim| claim.inequalities().iter().all(|(_, bound)| is_numeral(&words(sources, bound)));
        Self {
            decided: decided.iter().map(|span| span.map(|span| on_one_line(sources.snippet(span)))).collect(),
            is_plain: certificate.claims.iter().map(is_plain).collect(),
            free: model
                .params
                .iter()
                .filter(|param| param.value.is_none())
                .map(|param| param.name.clone())
                .collect(),
            fixed: model.overridden.iter().cloned().chain(fixed).collect(),
            assumptions: types.chain(model.assumptions.iter().map(body)).collect(),
            goal: goal.map(|goal| goal_text(sources, goal)),
            always: certificate.always,
            memoryless: model.memoryless.clone(),
            invariant: certificate.invariant.iter().map(body).collect(),
            has_ratios: certificate.claims.iter().any(|claim| claim.measure.is_long_run()),
        }
    }
}

/// What a claim says, from its checked measure and relation.
pub fn statement(system: &System, sources: &Sources, claim: &Claim) -> String {
    let quoted = |clause: &Clause| format!("`{}`", words(sources, clause));
    let name = |series: &SeriesId| format!("`{}`", system.model.series[*series].name);
    let relation = match claim.relation() {
        Some(Compare::Le) => "at most",
        Some(Compare::Lt) => "less than",
        Some(Compare::Ge) => "at least",
        Some(Compare::Gt) => "more than",
        _ => "exactly",
    };
    let bound = claim.given_bound().map_or("?".to_owned(), |bound| words(sources, bound));
    let subject = match &claim.measure {
        Measure::Average(e) => format!("the long-run time average of {}", quoted(e)),
        Measure::Mean(series, e) if quoted(e) == name(series) => {
            format!("the long-run mean of {}", name(series))
        }
        Measure::Mean(series, e) => {
            format!("over the observations of {}, the long-run mean of {}", name(series), quoted(e))
        }
        Measure::Quantile(series, p) => {
            format!("the long-run {}-quantile of {}", words(sources, p), name(series))
        }
        Measure::Frequency(series) => {
            format!("the long-run number of observations of {} per unit of time", name(series))
        }
        Measure::Probability(a, Horizon { before: None, within: None }) => {
            format!("the probability that {} holds at the start or after some event", quoted(a))
        }
        Measure::Probability(a, horizon @ Horizon { before, within }) => {
            let before =
                before.iter().map(|b| format!("with {} false at all earlier such moments", quoted(b)));
            let within = within.iter().map(|deadline| format!("by time {}", words(sources, deadline)));
            let limits: Vec<String> = within.chain(before).collect();
            format!(
                "the probability that {} holds, at the start or after an event, {}{}",
                quoted(a),
                limits.join(", "),
                if horizon.before.is_some() { "," } else { "" }
            )
        }
        Measure::At { value, time, is_probability: true } => {
            format!("the probability that {} holds at time {}", quoted(value), words(sources, time))
        }
        Measure::At { value, time, is_probability: false } => {
            format!("the expected value of {} at time {}", quoted(value), words(sources, time))
        }
        Measure::TotalWithin { amount: Amount::Integral(e), deadline } => {
            format!("the expected integral of {} up to time {}", quoted(e), words(sources, deadline))
        }
        Measure::TotalWithin { amount: Amount::Observed(series, e), deadline } => {
            format!(
                "the expected sum of {} over the observations of {} after `p0` and up to time {}",
                quoted(e),
                name(series),
                words(sources, deadline)
            )
        }
        Measure::Total { amount: Amount::Integral(e), until } => {
            format!(
                "the expected integral of {}, until {} holds at the start or after an event,",
                quoted(e),
                quoted(until)
            )
        }
        Measure::Total { amount: Amount::Observed(series, e), until } => {
            format!(
                "the expected sum of {} over the observations of {} after `p0`, until {} holds at the start or after an event,",
                quoted(e),
                name(series),
                quoted(until)
            )
        }
        Measure::Diverges(e) => {
            return format!(
                "with probability 1 the events never end, and the values of {} after them tend to infinity",
                quoted(e)
            );
        }
    };
    if let Some((_, Bound::Between { low, high })) = &claim.bound {
        return format!("{subject} lies between {} and {}", words(sources, low), words(sources, high));
    }
    format!("{subject} is {relation} {bound}")
}

/// The condition after `reach`. A goal that is only implied has the name `goal` for its span.
pub fn goal_text(sources: &Sources, goal: &Clause) -> String {
    let written = on_one_line(after_keyword(sources.snippet(goal.span)));
    match goal.expr.kind {
        _ if !written.is_empty() => written,
        ExprKind::Compare(..) => "goal == 1".to_owned(),
        _ => "goal".to_owned(),
    }
}

/// Whether a text is one number, such as `0.25` or `1e-9`.
pub fn is_numeral(text: &str) -> bool {
    text.trim_start_matches('-').starts_with(|c: char| c.is_ascii_digit()) && text.parse::<f64>().is_ok()
}

/// A clause on one line, without its comments and its semicolon.
pub fn words(sources: &Sources, clause: &Clause) -> String {
    on_one_line(sources.snippet(clause.span))
}
