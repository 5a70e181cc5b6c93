//! Proofs of the opposite of what was claimed.
//!
//! The search writes text, so the opposite is put to it as text. That only yields witnesses: what the prover is then
//! asked about is the checked tree of the user's own goal or measure.

use super::sample::{Setting, backlog};
use crate::interpret::Machine;
use crate::number::Interval;
use crate::prove::{Options, Verdict, goal_text, prove, words};
use crate::simulate::{Random, parameters};
use crate::source::Sources;
use crate::syntax::on_one_line;
use crate::synth::claims;
use crate::synth::search::{Focus, Search};
use crate::synth::text::{Draft, Inputs, Kind};
use crate::system::{Bound, Certificate, Claim, Clause, Compare, Horizon, Measure, System};

/// The user's files with one more claim, for which the search has found witnesses.
struct Proposal {
    sources: Sources,
    /// The user's own.
    system: System,
    added: Claim,
}

impl Proposal {
    /// `more` ends with the claim.
    fn search(search: &Search, more: &str, setting: &Setting) -> Option<Self> {
        let sources =
            search.inputs.with_certificate(format!("{}\n{more}\n", Draft::new(search.inputs).text()));
        let inputs = Inputs { sources: &sources, params: &[search.inputs.params, &setting.0].concat() };
        let search = search.of(inputs);
        let draft = Draft::new(inputs);
        let last = search.system(&draft)?.certificate.claims.len().checked_sub(1)?;
        let found = claims::prove(&search, last, &draft)?;
        let mut system = search.system(&found)?;
        let added = system.certificate.claims.pop()?;
        Some(Self { sources: inputs.with_certificate(found.text()), system, added })
    }

    /// What a claim says, if the prover accepts it under the proposal's invariant.
    fn proves(&self, claim: Claim, search: &Search) -> Option<String> {
        let invariant = self.system.certificate.invariant.clone();
        let certificate =
            Certificate { always: true, invariant, claims: vec![claim], ..Certificate::default() };
        let system = System { model: self.system.model.clone(), certificate };
        let mut report = prove(&system, &self.sources, &Options { traces: false, ..search.options.clone() });
        report.claims.pop().filter(|_| report.verdict == Verdict::Proved).map(|claim| claim.statement)
    }
}

/// A sentence on a proof that a claim, or else the goal, is false at some parameters.
pub fn disproof(search: &Search, claim: Option<usize>, setting: &Setting) -> Option<String> {
    let draft = Draft::new(search.inputs);
    let asked = search.with(Focus::All, search.options).system(&draft)?;
    let sources = search.inputs.with_certificate(draft.text());
    let statement = match claim {
        Some(id) => of_claim(search, id, &asked, &sources, setting)?,
        None => of_goal(search, &goal_text(&sources, asked.certificate.goal.as_ref()?), setting)?,
    };
    Some(format!("The opposite is proved{}: {statement}.", setting.phrase()))
}

/// That the goal is reached with a probability below 1.
fn of_goal(search: &Search, goal: &str, setting: &Setting) -> Option<String> {
    let proposal = Proposal::search(search, &format!("claim probability({goal}) < 1;"), setting)?;
    let added = &proposal.added;
    let Measure::Probability(event, _) = &added.measure else { return None };
    // Beside a claim, only a `reach` gives a goal. Without one, the text is just the name that stands for the goal.
    let goal = proposal.system.certificate.goal.as_ref().unwrap_or(event);
    let event = Clause { span: event.span, ..goal.clone() };
    let one = Clause::number(1, added.given_bound()?.span);
    let opposite = Claim {
        measure: Measure::Probability(event, Horizon { before: None, within: None }),
        bound: Some((Compare::Lt, Bound::Given(one))),
        ..added.clone()
    };
    proposal.proves(opposite, search)
}

/// A bound on the claim's measure from the other side, which leaves no room for the claim.
fn of_claim(
    search: &Search,
    id: usize,
    asked: &System,
    sources: &Sources,
    setting: &Setting,
) -> Option<String> {
    let sides = asked.certificate.claims[id].inequalities().len();
    (0..sides).find_map(|side| {
        let Inequality { text, relation, .. } = Inequality::new(asked, sources, id, side)?;
        let other = if matches!(relation, Compare::Le | Compare::Lt) { ">=" } else { "<=" };
        let proposal = Proposal::search(search, &format!("claim {text} {other} ?;"), setting)?;
        let claimed = Inequality::new(&proposal.system, &proposal.sources, id, side)?;
        // The sentence quotes a measure by its span, and a quantile's share is written only in the added claim.
        let measure = match (claimed.measure, &proposal.added.measure) {
            (Measure::Mean(series, value), Measure::Mean(_, written)) => {
                Measure::Mean(series, Clause { span: written.span, ..value })
            }
            (measure, _) => measure,
        };
        let opposite = Claim { measure, ..proposal.added.clone() };
        let is_contrary = |found| excludes(&proposal.system, found, (claimed.relation, &claimed.bound));
        let is_excluded = opposite.inequalities().into_iter().any(is_contrary);
        is_excluded.then(|| proposal.proves(opposite, search))?
    })
}

/// What follows from one side of a claim.
struct Inequality {
    measure: Measure,
    /// The measure, for the search.
    text: String,
    relation: Compare,
    bound: Clause,
}

impl Inequality {
    fn new(system: &System, sources: &Sources, id: usize, side: usize) -> Option<Self> {
        let claim = system.certificate.claims.get(id)?;
        let (relation, bound) = *claim.inequalities().get(side)?;
        let Measure::Quantile(series, level) = &claim.measure else {
            let (measure, text) = (claim.measure.clone(), on_one_line(sources.snippet(claim.measured)));
            return Some(Self { measure, text, relation, bound: bound.clone() });
        };
        // `<= x` claims that a share of at most 1 − p exceeds x. `>= x` says nothing of the share below x itself, since
        // the observations may tend to x from below.
        matches!(relation, Compare::Le | Compare::Lt).then_some(())?;
        let (beyond, share) = (Compare::Gt, Clause::number(1, level.span).minus(level));
        let is_beyond = Clause::argument(bound.span).compared(beyond, bound);
        let name = &system.model.series[*series].name;
        Some(Self {
            measure: Measure::Mean(*series, is_beyond.indicator()),
            text: format!("mean({name} {} ({}))", beyond.symbol(), words(sources, bound)),
            relation: Compare::Le,
            bound: share,
        })
    }
}

/// Whether no number meets both inequalities, by enclosures of their bounds. All parameters have values.
fn excludes(system: &System, first: (Compare, &Clause), second: (Compare, &Clause)) -> bool {
    use Compare::{Ge, Gt, Le, Lt};
    let (lower, upper) = match (first.0, second.0) {
        (Ge | Gt, Le | Lt) => (first, second),
        (Le | Lt, Ge | Gt) => (second, first),
        _ => return false,
    };
    let Ok(params) = parameters(&system.model) else { return false };
    let mut machine = Machine::<Interval, _>::new(&system.model, &params, Random::new());
    let (Ok(low), Ok(high)) = (machine.read(lower.1, &[]), machine.read(upper.1, &[])) else { return false };
    let is_strict = lower.0 == Gt || upper.0 == Lt;
    low.lo() > high.hi() || (is_strict && low.lo() == high.hi())
}

/// The counters' sum, and those conditions beside the added assumption under which it is proved to diverge.
pub fn divergence(search: &Search, draft: &Draft) -> Option<(String, Vec<String>)> {
    let assumed = draft.value(Kind::Assume)?;
    let quantity = super::observe(search, draft, backlog)?;
    let opposites =
        assumed.split(" && ").map(|part| part.replacen(" <= ", " > ", 1).replacen(" < ", " > ", 1));
    let diverges = |condition: &String| {
        let more = format!("assume {condition};\nclaim diverges({quantity});");
        Proposal::search(search, &more, &Setting::default())
            .is_some_and(|proposal| proposal.proves(proposal.added.clone(), search).is_some())
    };
    let conditions = opposites.filter(diverges).collect();
    Some((quantity, conditions))
}
