//! The search for a mixture. A *shape* is the number of phases in each branch, from the fastest to the slowest.
//!
//! Shapes grow one phase at a time. For each, expectation-maximisation finds weights and rates of high likelihood.
//! Likelihood cares little for the tail, so these are then moved to meet the spread and the percentiles.

use std::collections::BTreeSet;

use super::erlangs::{Branch, Mixture};
use super::simplex::minimise;
use super::target::{SHORTEST, Target};

/// The most phases that are tried unless the user asks. The states of a proof grow steeply with them.
const USUAL_PHASES: u32 = 6;
const MOST_BRANCHES: usize = 4;
/// How many shapes of one size grow further.
const BEAM: usize = 4;
const EM_ROUNDS: usize = 40;

struct Candidate {
    mixture: Mixture,
    distance: f64,
}

/// The good fit with the fewest phases. If none is good, further phases must cut the distance by a third.
pub fn smallest_good(target: &Target) -> Mixture {
    let mut poor = Vec::new();
    for beam in beams(target).take(USUAL_PHASES as usize) {
        if let Some(good) = beam.iter().find(|candidate| target.misses(&candidate.mixture).is_empty()) {
            return good.mixture.clone();
        }
        poor.extend(beam.into_iter().next());
    }
    // Times that are nearly constant are far from every mixture, and each phase helps a little.
    let is_steady = target.deviation() < target.mean / f64::from(USUAL_PHASES).sqrt();
    first_near_best(poor, if is_steady { 1.0 } else { 1.5 })
}

/// The best fit with at most this many phases.
pub fn best(target: &Target, phases: u32) -> Mixture {
    let bests = beams(target).take(phases as usize).filter_map(|beam| beam.into_iter().next());
    first_near_best(bests.collect(), 1.01)
}

fn first_near_best(mut candidates: Vec<Candidate>, factor: f64) -> Mixture {
    let least = candidates.iter().map(|candidate| candidate.distance).fold(f64::INFINITY, f64::min);
    let first = candidates.iter().position(|candidate| candidate.distance <= factor * least + 1e-4);
    candidates.swap_remove(first.unwrap_or(0)).mixture
}

/// The best few fits with 1, 2, ... phases, the best first.
fn beams(target: &Target) -> impl Iterator<Item = Vec<Candidate>> {
    let sample = weighted_times(target);
    let mut parents = vec![Vec::new()];
    (1..).map(move |phases| {
        let mut shapes: BTreeSet<Vec<u32>> = parents.iter().flat_map(|shape| grown(shape)).collect();
        shapes.insert(vec![phases]);
        let mut fits: Vec<_> =
            shapes.into_iter().map(|shape| (fit_shape(target, &sample, &shape), shape)).collect();
        fits.sort_by(|(a, _), (b, _)| a.distance.total_cmp(&b.distance));
        let beam;
        (beam, parents) = fits.into_iter().take(BEAM).unzip();
        beam
    })
}

/// The shapes with one more phase: in a branch, or as a new branch.
fn grown(shape: &[u32]) -> Vec<Vec<u32>> {
    let longer = (0..shape.len()).map(|at| [&shape[..at], &[shape[at] + 1], &shape[at + 1..]].concat());
    let wider = (0..=shape.len()).map(|at| [&shape[..at], &[1], &shape[at..]].concat());
    longer.chain(wider).filter(|shape| shape.len() <= MOST_BRANCHES).collect()
}

/// One of a few dozen times that stand for the target, however many were measured.
struct Weighted {
    /// In units of the mean.
    time: f64,
    weight: f64,
    level: f64,
}

fn weighted_times(target: &Target) -> Vec<Weighted> {
    let mut below = 0.0;
    let points = target.curve.iter().enumerate().map(|(at, point)| {
        let above = target.curve.get(at + 1).map_or(1.0, |next| point.level.midpoint(next.level));
        let weight = above - std::mem::replace(&mut below, above);
        Weighted { time: (point.time / target.mean).max(SHORTEST), weight, level: point.level }
    });
    points.collect()
}

fn fit_shape(target: &Target, sample: &[Weighted], shape: &[u32]) -> Candidate {
    // The branches start with equal shares of the times, or with ever smaller shares of the tail.
    let count = shape.len() as f64;
    let even = |level: f64| level * count;
    let towards_tail = |level: f64| -(1.0 - level).log10();
    let [first, second] = [&even as &dyn Fn(f64) -> f64, &towards_tail].map(|branch_at| {
        let mut mixture = maximisation(sample, shape, |point, shares| {
            shares.fill(0.0);
            shares[(branch_at(point.level) as usize).min(shape.len() - 1)] = 1.0;
        });
        for _ in 0..EM_ROUNDS {
            mixture = expectation_maximisation(sample, shape, &mixture);
        }
        polished(target, &mixture)
    });
    if first.distance <= second.distance { first } else { second }
}

/// One round: each time is shared among the branches by how likely each is to have drawn it.
fn expectation_maximisation(sample: &[Weighted], shape: &[u32], mixture: &Mixture) -> Mixture {
    let log_factor = |it: &Branch| {
        it.weight.ln() + f64::from(it.phases) * it.rate.ln() - libm::lgamma(f64::from(it.phases))
    };
    let log_factors: Vec<f64> = mixture.0.iter().map(log_factor).collect();
    maximisation(sample, shape, |point, shares| {
        let log_time = point.time.ln();
        for ((share, branch), factor) in shares.iter_mut().zip(&mixture.0).zip(&log_factors) {
            *share = factor + f64::from(branch.phases - 1) * log_time - branch.rate * point.time;
        }
        // Far in the tail every density underflows, but their ratios do not.
        let greatest = shares.iter().copied().fold(f64::NEG_INFINITY, f64::max);
        shares.iter_mut().for_each(|share| *share = (*share - greatest).exp());
    })
}

/// The likeliest mixture, given the proportions in which `share` hands each time to the branches.
fn maximisation(sample: &[Weighted], shape: &[u32], share: impl Fn(&Weighted, &mut [f64])) -> Mixture {
    // A branch that gets nothing keeps a rate.
    let (mut weights, mut times) = (vec![1e-12; shape.len()], vec![1e-12; shape.len()]);
    let mut shares = vec![0.0; shape.len()];
    for point in sample {
        share(point, &mut shares);
        let unit = point.weight / shares.iter().sum::<f64>();
        for (at, share) in shares.iter().enumerate() {
            weights[at] += unit * share;
            times[at] += unit * share * point.time;
        }
    }
    let branch = |(at, &phases): (usize, &u32)| Branch {
        weight: weights[at],
        phases,
        rate: f64::from(phases) * weights[at] / times[at],
    };
    Mixture(shape.iter().enumerate().map(branch).collect())
}

/// The nearest minimum of the distance, among the mixtures of this shape that have the target's mean.
fn polished(target: &Target, start: &Mixture) -> Candidate {
    // The unknowns are the logarithms of each weight and rate, in units of those of the first branch.
    let first = start.0[0];
    let logarithms = |it: &Branch| [(it.weight / first.weight).ln(), (it.rate / first.rate).ln()];
    let unknowns: Vec<f64> = start.0[1..].iter().flat_map(logarithms).collect();
    let mixture_at = |unknowns: &[f64]| {
        // Ratios beyond e^±16 would only make the chain stiff.
        let ratio = |logarithm: f64| logarithm.clamp(-16.0, 16.0).exp();
        let mut branches = vec![Branch { weight: 1.0, rate: 1.0, ..first }];
        for (branch, pair) in start.0[1..].iter().zip(unknowns.chunks(2)) {
            branches.push(Branch { weight: ratio(pair[0]), rate: ratio(pair[1]), ..*branch });
        }
        let total: f64 = branches.iter().map(|branch| branch.weight).sum();
        branches.iter_mut().for_each(|branch| branch.weight /= total);
        Mixture(branches).with_mean(target.mean)
    };
    let mixture = mixture_at(&minimise(&unknowns, |unknowns| target.distance(&mixture_at(unknowns))));
    Candidate { distance: target.distance(&mixture), mixture }
}
