//! The part of a recipe that covers the states beyond the listed ones: an invariant, F, and the cut or the growth.
//!
//! Let `size` be a weighted sum of the state's numbers. A linear program over sample states finds the function f and the
//! least level K such that
//!
//! ```text
//! drift of f + a small share of the cost + size ≤ K.
//! ```
//!
//! So K bounds the mean size, and the cut `size <= K` is no larger than what the checker must list in any case. Beyond it,
//! a multiple of f pays for the cost, and has slack to be rounded. The solver then seeks states at which that fails, and
//! those join the samples.

mod demand;
mod fit;
mod program;
mod quantities;
mod recipe;
mod samples;
mod templates;
#[cfg(test)]
mod tests;

use serde::{Deserialize, Serialize};

use super::answer;
use super::vocabulary::Vocabulary;
use crate::prove::Status;
use crate::synth::invariant;
use crate::synth::search::{Focus, Search};
use crate::synth::text::{Draft, Kind};
use crate::synth::workspace::Workspace;
use crate::system::{ClaimId, Condition};
use crate::workers;
use demand::Demand;
use fit::Fit;
use quantities::Quantities;
use recipe::Recipe;
use samples::Sampler;
use templates::TEMPLATES;

/// How often a template is fitted again with a counterexample among the samples.
const COUNTEREXAMPLE_LIMIT: u32 = 12;
/// A cut with about so many states is small enough. Rates that grow with the state make the drift nonlinear, and a
/// rich template slow to prove.
const MODEST: f64 = 1e5;
const MODEST_BESIDE_GROWING_RATES: f64 = 1e6;
/// The most terms of a template that is tried only to shrink the cut.
const RICH_LIMIT: usize = 70;
/// The factor by which a richer template must lower the level.
const WORTHWHILE: f64 = 1.4;

/// Why an invariant has led to no F.
#[derive(Serialize, Deserialize)]
enum Miss {
    /// A stronger invariant may do.
    NoFunction,
    /// A simulated run grows steadily besides, so none will.
    Unstable,
}

/// Completes a claim that has `states` and no F, so that all its obligations but `states` are proved.
pub fn cover(search: &Search, id: ClaimId, draft: &Draft) -> Option<Draft> {
    let search = search.with(Focus::Claim(id), search.options);
    let mut covered = |draft: Draft| match propose(&search, &draft)? {
        Ok(draft) => is_proved(&search, &draft).then_some(Some(draft)),
        Err(Miss::NoFunction) => None,
        Err(Miss::Unstable) => Some(None),
    };
    invariant::search(&search, &with_sources(&search, draft), &[], &mut covered)?
}

/// The draft with exponential delays read as sources, since F may not read a due time.
pub fn with_sources(search: &Search, draft: &Draft) -> Draft {
    let mut forgetful = draft.clone();
    forgetful.add(Kind::Memoryless, "", None);
    let sources = |draft: &Draft| search.system(draft).map_or(0, |system| system.model.memoryless.len());
    if sources(&forgetful) > sources(draft) { forgetful } else { draft.clone() }
}

fn is_proved(search: &Search, draft: &Draft) -> bool {
    (search.progress)("checking F");
    let conditions = [Condition::Progress, Condition::Bound];
    let mut rulings =
        (0..=search.options.retries.min(1)).map(|effort| search.judge(draft, &conditions, effort));
    rulings.find(|ruling| ruling.status != Status::Unknown).is_some_and(|it| it.status == Status::Proved)
}

/// None if the worker did not finish.
fn propose(search: &Search, draft: &Draft) -> Option<Result<Draft, Miss>> {
    (search.progress)("looking for F");
    let system = search.system(draft)?;
    let job = || search.in_workspace(&system, draft, find);
    workers::once(search.options.limits(), job).ok()?
}

fn find(ws: &Workspace) -> Option<Result<Draft, Miss>> {
    let words = Vocabulary::new(ws)?;
    let demand = Demand::new(&words)?;
    let mut quantities = Quantities::simulated(&demand);
    let mut sampler = Sampler::new(&demand, &quantities);
    quantities.find_ranges(&demand, &mut sampler);
    // Several large numbers with growing rates make a quadratic drift, which is hard to prove where they all vary.
    let coarse = quantities.coarse(ws).filter(|_| demand.has_growing_rates() && !demand.has_deadline());
    let mut gauges = coarse.iter().chain([&quantities]);
    let found = gauges.find_map(|gauge| Some(best(&demand, gauge, &mut sampler)?.lines(&words, gauge)));
    let Some(lines) = found else {
        let is_unstable = !demand.has_deadline() && quantities.keep_growing(ws);
        return Some(Err(if is_unstable { Miss::Unstable } else { Miss::NoFunction }));
    };
    let mut draft = ws.writer.draft.borrow().clone();
    answer::write(&mut draft, words.claim, None, &lines);
    Some(Ok(draft))
}

/// The recipe of the plainest template whose cut is small or, failing that, the one with the smallest cut.
fn best(demand: &Demand, quantities: &Quantities, sampler: &mut Sampler) -> Option<Recipe> {
    let (mut reserves, mut tried): (Vec<Fit>, _) = (Vec::new(), Vec::new());
    for template in TEMPLATES {
        // A higher degree seldom shrinks the cut by enough to be worth its proof.
        if template.degree > 2 && !reserves.is_empty() {
            break;
        }
        let Some(terms) = template.terms(demand, quantities).filter(|terms| !tried.contains(terms)) else {
            continue;
        };
        if terms.len() > RICH_LIMIT && !reserves.is_empty() {
            continue;
        }
        tried.push(terms.clone());
        let mut fit = Fit::new(demand, quantities, terms, template.degree, sampler);
        if fit.solve(sampler).is_none() {
            continue;
        }
        while !is_modest(demand, quantities, fit.level())
            && let Some(tighter) = fit.tightened(sampler)
        {
            fit = tighter;
        }
        if !is_modest(demand, quantities, fit.level()) {
            reserves.push(fit);
        } else if let Some(recipe) = confirmed(demand, quantities, fit, sampler) {
            return Some(recipe);
        }
    }
    // A richer template is worth its proof only where it lowers the level by much.
    let least = reserves.iter().map(Fit::level).fold(f64::INFINITY, f64::min);
    reserves.sort_by_key(|fit| (fit.level() / least).log(WORTHWHILE) as u32);
    reserves.into_iter().find_map(|fit| confirmed(demand, quantities, fit, sampler))
}

/// Whether the cut at a level has few states, or about as few as any can have.
fn is_modest(demand: &Demand, quantities: &Quantities, level: f64) -> bool {
    let limit = if demand.has_growing_rates() { MODEST_BESIDE_GROWING_RATES } else { MODEST };
    demand.has_deadline()
        || quantities.states(level) <= limit
        || level <= WORTHWHILE * quantities.typical_size()
}

/// The recipe of a solved fit, once the solver finds no counterexample to it.
fn confirmed(
    demand: &Demand,
    quantities: &Quantities,
    mut fit: Fit,
    sampler: &mut Sampler,
) -> Option<Recipe> {
    for round in 0..COUNTEREXAMPLE_LIMIT {
        // Most counterexamples lie just beyond the cut, and a wider one spares the solver some rounds.
        let recipe = fit.rounded(1.0 + 0.05 * f64::from(round))?;
        let found = recipe.counterexamples(demand, quantities, sampler)?;
        if found.is_empty() {
            return Some(recipe);
        }
        fit.add(found, sampler);
        fit.solve(sampler)?;
    }
    None
}
