//! The outcomes of a body's discrete samples, one by one.

use crate::system::Distribution;
use crate::term::{Bool, Num, Rewrite, Substitute, Symbol, give_up};
use crate::wp::Sample;

/// The most outcomes of one body.
const OUTCOME_LIMIT: usize = 20_000;

/// Values of the samples, with their probability.
pub type Outcome = (Vec<(Symbol, Num)>, Num);

fn choose(n: Num, k: i64) -> Num {
    (0..k).fold(1.into(), |product, at| product * (n - at) / (at + 1))
}

/// The values of a law with their probabilities. Where its last value is not known, the one just beyond the cap
/// stands for all greater ones, so that no mass is lost.
fn values(law: &Distribution<Num>, cap: Option<i64>, is_lumped: &mut bool) -> Option<Vec<(Num, Num)>> {
    let mut counted = |last: Option<Num>, first: Num, mass: &dyn Fn(i64) -> Num| {
        let known_last = last.and_then(Num::as_small);
        let most = known_last.or(cap).filter(|most| *most < OUTCOME_LIMIT as i64)?;
        let reaches = |k: i64| last.map_or(Bool::truth(true), |last| last.ge(k));
        let mut all: Vec<_> = (0..=most).map(|k| (first + k, Num::ite(reaches(k), mass(k), 0))).collect();
        if known_last.is_none() {
            let rest = Num::from(1) - Num::sum((0..=most).map(mass));
            all.push((first + most + 1, Num::ite(reaches(most + 1), rest, 0)));
            *is_lumped = true;
        }
        Some(all)
    };
    let (zero, one) = (Num::zero(), Num::from(1));
    match *law {
        Distribution::Bernoulli(p) => Some(vec![(zero, one - p), (one, p)]),
        Distribution::Categorical(ref weights) => {
            let total = Num::sum(weights.iter().copied());
            counted(Some((weights.len() as i64 - 1).into()), zero, &|k| weights[k as usize] / total)
        }
        Distribution::UniformInt(a, b) => counted(Some(b - a), a, &|_| one / (b - a + 1)),
        Distribution::Binomial(n, p) => {
            counted(Some(n), zero, &|k| choose(n, k) * p.powi(k as u32) * (one - p).pow(n - k))
        }
        Distribution::Geometric(p) => counted(None, one, &|k| p * (one - p).powi(k as u32)),
        Distribution::Poisson(mean) => {
            counted(None, zero, &|k| (1..=k).fold((-mean).exp(), |term, i| term * mean / i))
        }
        _ => None,
    }
}

/// A sample whose values cannot be listed stays an unknown.
pub fn outcomes(samples: &[Sample], cap: Option<i64>, is_lumped: &mut bool) -> Vec<Outcome> {
    let mut all: Vec<Outcome> = vec![(Vec::new(), 1.into())];
    for sample in samples {
        let split = |(known, chance): Outcome| {
            let mut earlier = Substitute::symbols(known.iter().copied());
            let (path, law) = (earlier.bool(sample.path), sample.law.map(|p| earlier.num(*p)));
            let Some(values) = values(&law, cap, is_lumped) else { return vec![(known, chance)] };
            // Off its path a sample is not read, and its law may be none.
            let each = values.into_iter().zip(0..).map(|((value, mass), at)| {
                (
                    [&known[..], &[(sample.symbol, value)]].concat(),
                    chance * Num::ite(path, mass, i64::from(at == 0)),
                )
            });
            each.filter(|(_, chance)| !chance.is_zero()).collect()
        };
        all = all.into_iter().flat_map(split).take(OUTCOME_LIMIT + 1).collect();
        if all.len() > OUTCOME_LIMIT {
            give_up("a procedure has too many outcomes");
        }
    }
    all
}
