//! Templates: sums of features of the state, with unknown coefficients.

use indexmap::IndexSet;

use super::basis::Basis;
use super::bench::{Bench, is_in};
use super::draft::Kind;
use super::guess::value;
use super::program::coefficient;
use crate::rules::Quantity;
use crate::term::{Num, Rewrite, Substitute};

/// The most features of a template.
const FEATURE_LIMIT: usize = 120;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Level {
    Linear,
    /// With the conditions that the code tests, and a bend at each of them.
    Piecewise,
    /// With a linear part for each mode of the model.
    Modal,
    /// With the powers, up to this one, of the counters that the goal does not read, and an allowance that
    /// their first values use up.
    Transient(u32),
    Quadratic,
    /// Only features that are bounded.
    Bounded,
}

pub struct Template {
    pub unknowns: Vec<Num>,
    pub term: Num,
}

impl Template {
    pub fn of(features: impl IntoIterator<Item = Num>) -> Self {
        let pairs: Vec<(Num, Num)> = features.into_iter().map(|feature| (coefficient(), feature)).collect();
        Self {
            unknowns: pairs.iter().map(|pair| pair.0).collect(),
            term: Num::sum(pairs.iter().map(|(a, f)| *a * *f)),
        }
    }

    /// None if the level has nothing that a lower one lacks, or too much. The first feature is 1.
    pub fn new(bench: &Bench, level: Level, quantity: Quantity) -> Option<Self> {
        let features = Self::features(bench, level)?;
        let (blocks, witnesses) = (&bench.words.blocks, bench.certificate().witnesses.all());
        if blocks.is_empty() {
            return Some(Self::of(features));
        }
        // Each block that lacks the witness has coefficients of its own.
        let kind = match quantity {
            Quantity::V => Kind::V,
            Quantity::U => Kind::U,
            Quantity::W => Kind::W,
        };
        let open = blocks.iter().filter(|block| !is_in(&witnesses[block.procs[0]], kind));
        let marks: Vec<Num> = open.map(|block| block.mark.num()).collect();
        let template =
            Self::of(features.iter().flat_map(|feature| marks.iter().map(|mark| *feature * *mark)));
        let given = if quantity == Quantity::W { Num::zero() } else { bench.words.witness(quantity) };
        Some(Self { term: template.term + given, ..template })
            .filter(|template| template.unknowns.len() <= FEATURE_LIMIT)
    }

    fn features(bench: &Bench, level: Level) -> Option<IndexSet<Num>> {
        let basis = bench.basis();
        let mut features: IndexSet<Num> =
            [1.into()].into_iter().chain(basis.words.iter().map(|word| value(*word))).collect();
        let sums = basis.sums.iter().map(|word| word.num());
        let allowances = |x: &Num| [4, 16, 64].map(|limit| (Num::from(limit) - *x).max(0));
        let more: Vec<Num> = match level {
            Level::Linear => return Some(features),
            Level::Piecewise
                if Basis::linear_guards(bench).count() < bench.words.guards.len()
                    && basis.sizes.len() > 1 =>
            {
                return None;
            }
            Level::Piecewise => sums
                .chain(basis.magnitudes(bench))
                .chain(Basis::bends(bench))
                .chain(basis.tests(bench))
                .collect(),
            Level::Modal => {
                let modes = basis.modes(bench);
                features.extend(&modes);
                let pairs = modes.iter().flat_map(|mode| features.iter().map(move |p| (*p, *mode)));
                pairs
                    .filter(|(p, mode)| !p.symbols().meets(mode.symbols()))
                    .map(|(p, mode)| p * mode)
                    .collect()
            }
            Level::Transient(degree) => {
                let counters = basis.counters(bench);
                let powers = counters.iter().flat_map(|x| (2..=degree).map(|power| x.powi(power)));
                counters.iter().flat_map(allowances).chain(powers).collect()
            }
            Level::Quadratic => sums.chain(basis.magnitudes(bench)).chain(basis.products(bench)).collect(),
            Level::Bounded => {
                let timers = bench.words.timers();
                features.retain(|p| {
                    p.symbols().iter().all(|word| basis.bits.contains(&word) || timers.contains(&word))
                });
                let edges = bench.words.edges.iter().map(|edge| edge.indicator());
                edges
                    .chain(basis.tests(bench))
                    .chain(basis.counters(bench).iter().flat_map(allowances))
                    .collect()
            }
        };
        let known = features.len();
        features.extend(more);
        (known < features.len() && features.len() <= FEATURE_LIMIT).then_some(features)
    }

    pub fn with(&self, values: &[Num]) -> Num {
        let symbols = self.unknowns.iter().flat_map(|unknown| unknown.symbols().iter());
        Substitute::symbols(symbols.zip(values.iter().copied())).num(self.term)
    }
}
