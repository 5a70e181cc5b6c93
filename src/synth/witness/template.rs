//! Templates: sums of terms in the state, with unknown coefficients.

use indexmap::IndexSet;

use crate::rules::Quantity;
use crate::synth::features::{self, Basis, value};
use crate::synth::linear::coefficient;
use crate::synth::text::{Kind, is_in};
use crate::synth::workspace::Workspace;
use crate::term::{Num, Rewrite, Substitute, Symbol};

/// The most terms of a template.
const TERM_LIMIT: usize = 120;
/// How many typical delays make a long one.
const PATIENCE: i64 = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Level {
    Linear,
    /// With the conditions that the code tests, and a bend at each of them.
    Piecewise,
    /// With a linear part for each mode of the model.
    Modal,
    /// With the times until events, weighed anew in each mode and under each condition that the code tests. Which
    /// event is awaited, and which merely pass the time, may differ from one to the next.
    Waiting,
    /// With the time until the first of a procedure's many events.
    Awaiting,
    /// Without timers, and with each flag weighed anew under each condition that the code tests.
    Switched,
    /// With the powers, up to this one, of the counters that the goal does not read, and an allowance that
    /// their first values use up.
    Transient(u32),
    Quadratic,
    /// Quadratic, with a linear part for each value of a small counter.
    Phased,
    /// With, in their place, the sizes over this power of each variable that grows by a factor, or makes the steps grow.
    Ratio(u32),
    /// With the logarithms of counters, for a fall that slows as they do.
    Logarithmic,
    /// With allowances that the long delays of unbounded timers use up.
    Patient,
    /// Only terms that are bounded.
    Bounded,
}

pub struct Template {
    pub unknowns: Vec<Num>,
    pub term: Num,
}

impl Template {
    pub fn of(terms: impl IntoIterator<Item = Num>) -> Self {
        let pairs: Vec<(Num, Num)> = terms.into_iter().map(|term| (coefficient(), term)).collect();
        Self {
            unknowns: pairs.iter().map(|pair| pair.0).collect(),
            term: Num::sum(pairs.iter().map(|(a, f)| *a * *f)),
        }
    }

    /// None if the level has nothing that a lower one lacks, or too much. The first term is 1.
    pub fn new(ws: &Workspace, level: Level, quantity: Quantity) -> Option<Self> {
        let terms = Self::terms(ws, level)?;
        let (blocks, witnesses) = (&ws.features.blocks, ws.certificate().witnesses.all());
        if blocks.is_empty() {
            return Some(Self::of(terms));
        }
        // Each block that lacks the witness has coefficients of its own.
        let kind = match quantity {
            Quantity::V => Kind::V,
            Quantity::U => Kind::U,
            Quantity::W => Kind::W,
        };
        let open = blocks.iter().filter(|block| !is_in(&witnesses[block.procs[0]], kind));
        let marks: Vec<Num> = open.map(|block| block.mark.num()).collect();
        let template = Self::of(terms.iter().flat_map(|term| marks.iter().map(|mark| *term * *mark)));
        let given = if quantity == Quantity::W { Num::zero() } else { ws.features.witness(quantity) };
        Some(Self { term: template.term + given, ..template })
            .filter(|template| template.unknowns.len() <= TERM_LIMIT)
    }

    fn terms(ws: &Workspace, level: Level) -> Option<IndexSet<Num>> {
        let basis = ws.basis();
        let mut terms: IndexSet<Num> =
            [1.into()].into_iter().chain(basis.features.iter().map(|feature| value(*feature))).collect();
        let sums = basis.sums.iter().map(|feature| feature.num());
        let allowances = |x: &Num| [4, 16, 64].map(|limit| (Num::from(limit) - *x).max(0));
        let more: Vec<Num> = match level {
            Level::Linear => return Some(terms),
            Level::Piecewise
                if Basis::linear_guards(ws).count() < ws.features.guards.len() && basis.sizes.len() > 1 =>
            {
                return None;
            }
            Level::Piecewise => {
                sums.chain(basis.magnitudes(ws)).chain(Basis::bends(ws)).chain(basis.tests(ws)).collect()
            }
            Level::Modal => {
                let modes = basis.modes(ws);
                terms.extend(&modes);
                let pairs = modes.iter().flat_map(|mode| terms.iter().map(move |p| (*p, *mode)));
                pairs
                    .filter(|(p, mode)| !p.symbols().meets(mode.symbols()))
                    .map(|(p, mode)| p * mode)
                    .collect()
            }
            Level::Waiting => {
                let timers = basis.timers(ws);
                (timers.len() > 1).then_some(())?;
                let modes = basis.switches(ws);
                let weighed = modes.iter().flat_map(|mode| timers.iter().map(|timer| *mode * timer.num()));
                sums.chain(modes.iter().copied()).chain(weighed).collect()
            }
            Level::Awaiting => {
                let (timers, mut more) = (basis.timers(ws), Vec::new());
                for (count, wait) in basis.crowds(ws) {
                    let is_pending = count.num().ge(1).indicator();
                    let singles = timers.iter().filter(|timer| basis.features.contains(timer));
                    more.extend(
                        [is_pending, wait.num()].into_iter().chain(singles.map(|it| is_pending * it.num())),
                    );
                }
                more
            }
            Level::Switched => {
                let switches = basis.switches(ws);
                let tests = &switches[basis.bits.len()..];
                let pairs = tests.iter().flat_map(|test| basis.bits.iter().map(|bit| *test * value(*bit)));
                terms.retain(|p| ws.features.timers().iter().all(|timer| !p.mentions(*timer)));
                tests.iter().copied().chain(pairs).collect()
            }
            Level::Transient(degree) => {
                let counters = basis.counters(ws);
                let powers = counters.iter().flat_map(|x| (2..=degree).map(|power| x.powi(power)));
                counters.iter().flat_map(allowances).chain(powers).collect()
            }
            Level::Quadratic => sums.chain(basis.magnitudes(ws)).chain(basis.products(ws)).collect(),
            Level::Phased => {
                let phases = Some(basis.phases(ws)).filter(|phases| !phases.is_empty())?;
                basis.products(ws).into_iter().chain(phases).collect()
            }
            Level::Ratio(power) => {
                let ratios = basis.ratios(ws, power);
                let numbers: Vec<Num> =
                    ws.features.of_kind(|it| it == features::Kind::Number).map(Symbol::num).collect();
                terms.retain(|p| !numbers.contains(p) || basis.bits.iter().any(|bit| bit.num() == *p));
                // A scale that starts from 0 may make no steps, or the wrong ones, at first.
                let is_shifted = |x: &&Num| ratios.contains(&(Num::from(1) / (**x + 1).powi(power)));
                let counters = basis.counters(ws);
                ratios
                    .iter()
                    .copied()
                    .chain(counters.iter().filter(is_shifted).map(|x| allowances(x)[0]))
                    .collect()
            }
            Level::Logarithmic => basis.logarithms(ws),
            Level::Patient => {
                let timers =
                    ws.features.unbounded_timers().filter(|(timer, _)| basis.features.contains(timer));
                let allowances =
                    timers.map(|(timer, pace)| (Num::from(PATIENCE) / pace - timer.num()).max(0));
                let allowances: Vec<Num> = allowances.collect();
                sums.filter(|_| !allowances.is_empty()).chain(allowances.clone()).collect()
            }
            Level::Bounded => {
                let timers = ws.features.timers();
                terms.retain(|p| {
                    p.symbols()
                        .iter()
                        .all(|feature| basis.bits.contains(&feature) || timers.contains(&feature))
                });
                let edges = ws.features.edges.iter().map(|edge| edge.indicator());
                edges.chain(basis.tests(ws)).chain(basis.counters(ws).iter().flat_map(allowances)).collect()
            }
        };
        let known = terms.len();
        terms.extend(more);
        (known < terms.len() && terms.len() <= TERM_LIMIT).then_some(terms)
    }

    pub fn with(&self, values: &[Num]) -> Num {
        self.filled(self.term, values)
    }

    /// Any term in its unknowns, at these values of them.
    pub fn filled(&self, p: Num, values: &[Num]) -> Num {
        let symbols = self.unknowns.iter().flat_map(|unknown| unknown.symbols().iter());
        Substitute::symbols(symbols.zip(values.iter().copied())).num(p)
    }
}
