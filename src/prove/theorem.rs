//! What a proof has shown, in the user's own words.

use crate::interpret::show;
use crate::source::{File, Sources};
use crate::syntax::{after_keyword, on_one_line};
use crate::system::{Amount, Bound, Claim, Clause, Compare, Horizon, Measure, SeriesId, System, Type};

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
}

impl Theorem {
    pub(super) fn new(system: &System, sources: &Sources) -> Self {
        let (model, certificate) = (&system.model, &system.certificate);
        let body = |clause: &Clause| on_one_line(after_keyword(sources.snippet(clause.span)));
        let written = certificate.goal.as_ref().filter(|goal| goal.span.file == File::Certs);
        let fixed = model
            .params
            .iter()
            .filter_map(|param| Some(format!("{} = {}", param.name, show::value(param.value.as_ref()?))));
        let narrow = model.params.iter().filter(|param| param.value.is_none() && param.ty != Type::Real);
        let types = narrow.map(|param| format!("{}: {}", param.name, param.ty));
        Self {
            free: model
                .params
                .iter()
                .filter(|param| param.value.is_none())
                .map(|param| param.name.clone())
                .collect(),
            fixed: model.overridden.iter().cloned().chain(fixed).collect(),
            assumptions: types.chain(model.assumptions.iter().map(body)).collect(),
            goal: certificate.goal.as_ref().map(|_| written.map_or_else(|| "goal == 1".to_owned(), body)),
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
        Measure::Probability(a, Horizon { before, within }) => {
            let before = before.iter().map(|b| format!("no later than {}", quoted(b)));
            let within = within.iter().map(|deadline| format!("by time {}", words(sources, deadline)));
            let limits: Vec<String> = before.chain(within).collect();
            format!(
                "the probability that {} holds, at the start or after an event, {}",
                quoted(a),
                limits.join(" and ")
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
                "the expected sum of {} over the observations of {} after p0 and up to time {}",
                quoted(e),
                name(series),
                words(sources, deadline)
            )
        }
        Measure::Total { amount: Amount::Integral(e), until } => {
            format!("the expected integral of {} until {}", quoted(e), quoted(until))
        }
        Measure::Total { amount: Amount::Observed(series, e), until } => {
            format!(
                "the expected sum of {} over the observations of {} until {}",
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

/// A clause on one line, without its comments and its semicolon.
pub fn words(sources: &Sources, clause: &Clause) -> String {
    on_one_line(sources.snippet(clause.span))
}
