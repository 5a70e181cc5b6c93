//! Many coins of one law, of which only the number of heads is read, as one binomial sample. Taken one by one, they
//! would fill each power of that number with all their products.

use super::on_path::MANY_SAMPLES;
use super::variable::ENUMERATED;
use crate::system::Distribution;
use crate::term::{Num, Rewrite, Substitute, Symbols};
use crate::wp::Sample;

/// Samples and an integrand with the same mean as these, in which each such run of coins is pooled. A pool
/// stays small enough for its outcomes to be listed, so that any integrand has a closed form.
pub fn pooled(samples: &[Sample], mut f: Num) -> (Vec<Sample>, Num) {
    let (mut done, mut left) = (Vec::new(), samples.to_vec());
    while let Some(first) = left.first().copied() {
        let is_alike = |other: &&Sample| *other.law == *first.law && other.path == first.path;
        let later = left.split_off(left.iter().take_while(is_alike).take(ENUMERATED as usize).count());
        match as_binomial(&left, &later, f) {
            Some((heads, later, g)) => {
                done.push(heads);
                (left, f) = (later, g);
            }
            None => done.extend(std::mem::replace(&mut left, later)),
        }
    }
    (done, f)
}

/// The first coin is the number of heads less the other coins. If no coin is left once it is written so, all that
/// follows is a function of that number. The coins are independent, since one law that they all have reads none of them.
fn as_binomial(coins: &[Sample], later: &[Sample], f: Num) -> Option<(Sample, Vec<Sample>, Num)> {
    let (first, others) = coins.split_first().filter(|_| coins.len() >= MANY_SAMPLES)?;
    let Distribution::Bernoulli(p) = *first.law else { return None };
    let law = Distribution::Binomial((coins.len() as i64).into(), p);
    let heads = Sample { path: first.path, ..Sample::new(first.site, law) };
    let rest = heads.value() - Num::sum(others.iter().map(|coin| coin.value()));
    let mut rewrite = Substitute::atoms([(first.value().as_atom()?, rest)]);
    let tossed: Symbols = coins.iter().map(|coin| coin.symbol).collect();
    let is_free = |symbols: &Symbols| !symbols.meets(&tossed);
    let later = later.iter().map(|sample| {
        let law = sample.law.try_map(|p| Some(rewrite.num(*p)).filter(|p| is_free(p.symbols())).ok_or(()));
        let path = Some(rewrite.bool(sample.path)).filter(|path| is_free(path.symbols()))?;
        Some(Sample { law: law.ok()?.into(), path, ..*sample })
    });
    let later = later.collect::<Option<_>>()?;
    Some((heads, later, Some(rewrite.num(f)).filter(|f| is_free(f.symbols()))?))
}
