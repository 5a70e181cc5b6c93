//! Proofs of the opposite of what was claimed.

use super::sample::{Setting, backlog};
use crate::prove::{Claimed, Status};
use crate::simulate::{parameters, value_of};
use crate::synth::claims;
use crate::synth::search::{Focus, Search};
use crate::synth::text::{Draft, Inputs};
use crate::system::{Compare, Measure};

/// What the prover accepts of one more claim, which follows the user's text with some more clauses.
fn proved(search: &Search, more: &str, setting: &Setting) -> Option<Claimed> {
    let sources = search.inputs.with_certificate(format!("{}\n{more}\n", Draft::new(search.inputs).text()));
    let inputs = Inputs { sources: &sources, params: &[search.inputs.params, &setting.0].concat() };
    let (search, draft) =
        (Search { inputs, extra: Default::default(), focus: Focus::All, ..*search }, Draft::new(inputs));
    let last = search.system(&draft)?.certificate.claims.len().checked_sub(1)?;
    let found = claims::prove(&search, last, &draft)?;
    search
        .with(Focus::Claim(last), search.options)
        .prove(&found)?
        .claims
        .pop()
        .filter(|claim| claim.status == Status::Proved)
}

/// A sentence on a proof that a claim, or else the goal, is false at some parameters.
pub fn disproof(search: &Search, draft: &Draft, claim: Option<usize>, setting: &Setting) -> Option<String> {
    let inputs = Inputs { params: &[search.inputs.params, &setting.0].concat(), ..search.inputs };
    let system = Search { inputs, extra: Default::default(), ..*search }.system(draft)?;
    let sources = inputs.with_certificate(draft.text());
    let found = match claim.map(|id| &system.certificate.claims[id]) {
        None => {
            let goal = sources.snippet(system.certificate.goal.as_ref()?.expr.span);
            proved(search, &format!("claim probability({goal}) < 1;"), setting)?
        }
        Some(claim) if matches!(claim.measure, Measure::Quantile(..) | Measure::Total { .. }) => return None,
        Some(claim) => {
            let (relation, bound) = claim.relation().zip(claim.given_bound())?;
            let (measure, _) = claim.text.strip_suffix(sources.snippet(bound.span))?.rsplit_once(')')?;
            let bound = value_of(&system.model, &parameters(&system.model).ok()?, bound)?;
            let sides: &[(&str, f64)] = match relation {
                Compare::Le | Compare::Lt => &[(">=", 1.0)],
                Compare::Ge | Compare::Gt => &[("<=", -1.0)],
                _ => &[(">=", 1.0), ("<=", -1.0)],
            };
            sides.iter().find_map(|(side, sign)| {
                let found = proved(search, &format!("claim {measure}) {side} ?;"), setting)?;
                (sign * (found.bound.as_ref()?.value? - bound) > 1e-9 * bound.abs()).then_some(found)
            })?
        }
    };
    Some(format!("The opposite is proved{}: {}.", setting.phrase(), found.statement))
}

/// The counters' sum, and those conditions beside the added assumption under which it is proved to diverge.
pub fn divergence(search: &Search, draft: &Draft) -> Option<(String, Vec<String>)> {
    let assumed = draft.assumption()?.strip_prefix("assume ")?.strip_suffix(';')?;
    let quantity = super::observe(search, draft, backlog)?;
    let opposites =
        assumed.split(" && ").map(|part| part.replacen(" <= ", " > ", 1).replacen(" < ", " > ", 1));
    let diverges = |condition: &String| {
        proved(search, &format!("assume {condition};\nclaim diverges({quantity});"), &Setting::default())
            .is_some()
    };
    let conditions = opposites.filter(diverges).collect();
    Some((quantity, conditions))
}
