//! The drift of a witness of `reach`, which counts as zero in the goal.

use std::cell::RefCell;

use indexmap::IndexSet;

use crate::number::Rat;
use crate::rules::{Place, Quantity, Settle, exempt};
use crate::synth::generator::{Event, Generator, Grain};
use crate::synth::linear::{Polyhedron, is_fixed};
use crate::synth::workspace::Workspace;
use crate::system::Distribution;
use crate::term::{Atom, AtomKind, Bool, Domain, Facts, Func, Num, Parts, Rewrite, Substitute, Symbol};
use crate::wp::{Outcomes, Sample};

/// Where more coins than this bear on an overshoot, it is taken only where they all fall alike.
const COIN_LIMIT: usize = 6;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Movement {
    Flow,
    /// Also a whole step, in the per-procedure form.
    Jump,
    /// Where a continuous sample carries a step into the goal, the drift takes the term as written and not as
    /// zero. The change is minus the term there, so it too must not be positive.
    Overshoot,
}

/// A change of the term, with what goes along with it.
pub struct Motion {
    pub movement: Movement,
    pub change: Num,
    /// The mean time and the mean number of steps that it takes.
    pub time: Num,
    pub steps: Num,
    /// The draft's U.
    pub size: Num,
    pub extents: Vec<Num>,
}

/// The motion in a set of states.
pub struct Part {
    pub facts: Facts,
    pub motion: Motion,
    /// Further terms whose conditions split it into cells.
    forks: Vec<Num>,
}

impl Part {
    /// The motion's terms in their order, and then the forks.
    pub fn terms(&self) -> Vec<Num> {
        let Motion { change, time, steps, size, ref extents, .. } = self.motion;
        [&[change, time, steps, size], &extents[..], &self.forks].concat()
    }

    pub fn has_sources(&self) -> bool {
        self.motion.movement == Movement::Flow && !self.facts.reducer().num(self.motion.steps).is_zero()
    }
}

#[derive(Clone, Copy)]
pub struct Drift<'a> {
    pub ws: &'a Workspace<'a>,
    /// In features.
    pub term: Num,
    /// A further part of the term, which does not count as zero in the goal.
    pub lasting: Num,
    /// Whether to integrate over the goal's boundary, and so have no overshoots. Where the clock matters, steps are
    /// then taken whole.
    pub is_exact: bool,
    pub skips_exempt: bool,
    /// Whether a logarithm is bounded by its series up to the cube, and not by its tangent. A drift that fades with
    /// the distance needs that.
    pub is_cubic: bool,
    /// Terms in features, whose values the motions are to have.
    pub extents: &'a [Num],
}

/// The part of a sample's range that overshoots are taken from, and a bound on the mean excess of its tails.
type Core = (Num, Num, Vec<Num>);

fn core(sample: &Sample) -> Option<Core> {
    let tail = |low: i64, mean: Num| Some((low.into(), mean, vec![mean]));
    match *sample.law {
        Distribution::Bernoulli(_) | Distribution::Dirac(_) => None,
        Distribution::Uniform(a, b) | Distribution::UniformInt(a, b) | Distribution::Triangular(a, _, b) => {
            Some((a, b, Vec::new()))
        }
        Distribution::Normal(mean, sd) => Some((mean - sd * 2, mean + sd * 2, vec![sd * 2, -sd * 2])),
        Distribution::Exp(rate) => tail(0, Num::from(1) / rate),
        Distribution::Erlang(k, rate) | Distribution::Gamma(k, rate) => tail(0, k / rate),
        Distribution::Geometric(p) => tail(1, Num::from(1) / p),
        Distribution::Categorical(ref weights) => {
            Some((0.into(), (weights.len() as i64 - 1).into(), Vec::new()))
        }
        Distribution::Binomial(n, _) => Some((0.into(), n, Vec::new())),
        Distribution::Poisson(mean) => tail(0, mean + 1),
        Distribution::LogNormal(m, s) => tail(0, (m + s * s / 2).exp()),
        Distribution::Weibull(_, scale) => tail(0, scale),
        Distribution::Pareto(_, scale) => Some((scale, scale * 2, vec![scale])),
    }
}

impl<'a> Drift<'a> {
    /// The drift on all live states.
    pub fn of(ws: &'a Workspace<'a>, term: Num) -> Self {
        let lasting = Num::zero();
        Self { ws, term, lasting, is_exact: false, skips_exempt: false, is_cubic: false, extents: &[] }
    }

    /// The motion in each cell.
    pub fn motions(self) -> Vec<(Polyhedron, Motion)> {
        let mut motions = Vec::new();
        for part in self.parts() {
            for cell in self.ws.polyhedra(&part.facts, &part.terms()) {
                let [change, time, steps, size] = std::array::from_fn(|at| cell.terms[at]);
                let extents = cell.terms[4..][..self.extents.len()].to_vec();
                motions.push((cell, Motion { change, time, steps, size, extents, ..part.motion }));
            }
        }
        motions
    }

    /// The motions before they are split into cells.
    pub fn parts(self) -> Vec<Part> {
        let (ws, whole) = (self.ws, self.term + self.lasting);
        let outside = |place: &Place| {
            place.narrowed(!exempt(ws.cx, &place.reading()).0 | Bool::truth(!self.skips_exempt))
        };
        let grain = match (ws.features.has_clock(), self.is_exact) {
            (false, _) => Grain::Events,
            (true, false) => Grain::Waits,
            (true, true) => Grain::Steps,
        };
        let generator =
            Generator::at(ws, &ws.readings().iter().filter_map(outside).collect::<Vec<_>>(), grain);
        let overshoots = RefCell::default();
        let jumps = generator
            .weighed(&|event| self.after(event, &overshoots) - ws.read(whole, &event.place.reading()));
        let (changes, times, steps) = (generator.slope(whole) + &jumps, generator.time(), generator.steps());
        let mut parts = overshoots.take();
        for (at, site) in generator.sites.iter().enumerate() {
            let movement = if site.is_flowing() { Movement::Flow } else { Movement::Jump };
            let rates = [&changes, &times, &steps].map(|rates| rates.0[at]);
            parts.push(self.part(movement, &site.place, site.place.facts.clone(), rates));
        }
        parts
    }

    fn part(self, movement: Movement, place: &Place, facts: Facts, [change, time, steps]: [Num; 3]) -> Part {
        let here = |p: &Num| self.ws.read(*p, &place.reading());
        let size = here(&self.ws.features.witness(Quantity::U));
        let extents = self.extents.iter().map(here).collect();
        let forks = [self.ws.bits(place), self.octaves(place, steps)].concat();
        Part { facts, motion: Motion { movement, change, time, steps, size, extents }, forks }
    }

    /// Terms that cut up the range of what the drift divides by, and of a size whose square is in the rate.
    /// Rows show the sign of a polynomial only in a cell that is narrow, or beyond all its turns.
    fn octaves(self, place: &Place, rate: Num) -> Vec<Num> {
        let is_divisor = |x: &&Symbol| {
            self.term.atoms().any(|atom| matches!(atom.kind(), AtomKind::Div(_, by) if by.mentions(**x)))
        };
        let scales = self.ws.features.scales.iter().filter(is_divisor).map(|scale| scale.num());
        let arguments = self.logarithms().filter(|_| self.is_cubic).map(|(_, argument)| argument);
        let divisors = scales.chain(arguments).map(|divisor| self.ws.read(divisor, &place.reading()));
        let powers = place.facts.reducer().num(rate).monomials().flat_map(|mono| mono.factors().to_vec());
        let squared =
            powers.filter(|(atom, power)| *power > 1 && !is_fixed(*atom)).map(|(atom, _)| atom.into());
        let values: IndexSet<Num> = divisors.chain(squared).collect();
        values
            .into_iter()
            .flat_map(|value| (0..9).map(move |power| value.ge(1 << (2 * power)).indicator()))
            .collect()
    }

    /// The mean of the term after an event.
    fn after(self, event: &Event, overshot: &RefCell<Vec<Part>>) -> Num {
        let samples: &[Sample] = if let Outcomes::Draws(samples, _) = event.outcomes { samples } else { &[] };
        let cores: Vec<_> = event
            .wait
            .iter()
            .chain(samples)
            .filter_map(|sample| Some((sample.symbol, core(sample)?)))
            .collect();
        let (ws, term) = (self.ws, self.with_polynomials(event.place));
        let is_exact = self.is_exact || event.place.dequeued().is_some();
        let values = event.outcomes.map(&mut |arrival, way| {
            let (lasting, goal) = (ws.read(self.lasting, &arrival.at), arrival.goal);
            if is_exact || cores.iter().all(|(sample, _)| !goal.mentions(*sample)) {
                return ws.after(term, arrival) + lasting;
            }
            let hypotheses = Bool::all([event.facts.formula(), way, !goal]);
            let written = ws.read(term, &arrival.at);
            let written = Settle::new(&mut ws.solver.borrow_mut().oracle(hypotheses)).num(written);
            for (region, value) in overshoots(goal, written, &cores, samples) {
                let rates = [-value, Num::zero(), Num::zero()];
                let part = |facts| self.part(Movement::Overshoot, event.place, facts, rates);
                overshot.borrow_mut().extend(event.facts.and(region).map(part));
            }
            written + lasting
        });
        self.without_gammas(event.mean(ws, &values).value())
    }

    /// The term's logarithms of the state, each with its argument.
    fn logarithms(self) -> impl Iterator<Item = (Atom, Num)> {
        self.term.atoms().filter_map(|atom| match *atom.kind() {
            AtomKind::Func(Func::Ln, argument) if !is_fixed(atom) => Some((atom, argument)),
            _ => None,
        })
    }

    /// The term with each logarithm replaced by the start of its series at a place. Up to an odd power, that lies above it.
    fn with_polynomials(self, place: &Place) -> Num {
        let here = |p: Num| self.ws.read(p, &place.reading());
        let polynomials = self.logarithms().map(|(logarithm, argument)| {
            let growth = (argument - here(argument)) / here(argument);
            let higher = if self.is_cubic { growth.powi(3) / 3 - growth.powi(2) / 2 } else { Num::zero() };
            (logarithm, here(logarithm.into()) + growth + higher)
        });
        Substitute::atoms(polynomials).num(self.term)
    }

    /// Whether a step can cross the goal's boundary by a continuous sample.
    pub fn overshoots(ws: &'a Workspace<'a>) -> bool {
        let mut parts = Self::of(ws, 1.into()).parts();
        parts.retain(|part| part.motion.movement == Movement::Overshoot);
        parts.iter().any(|part| !ws.polyhedra(&part.facts, &part.terms()).is_empty())
    }

    /// A certificate cannot name the gamma function, so its values at numbers are rounded up.
    fn without_gammas(self, p: Num) -> Num {
        const SCALE: i64 = 10_000;
        let atoms = Parts::of_num(p).atoms.into_iter().filter(|atom| atom.symbols().is_empty());
        let rounded =
            atoms.filter(|atom| matches!(atom.kind(), AtomKind::Func(Func::Gamma, _))).map(|atom| {
                let scaled = self.ws.points.table.num(atom.into())[0] * SCALE as f64;
                (atom, (Rat::from(scaled.ceil() as i64) / Rat::from(SCALE)).into())
            });
        Substitute::atoms(rounded).num(p)
    }
}

/// The regions in which a step ends in the goal or its tails may, each with the value of the term there.
fn overshoots(goal: Bool, written: Num, cores: &[(Symbol, Core)], samples: &[Sample]) -> Vec<(Bool, Num)> {
    let within = |with_tails: bool| {
        let bounded = cores.iter().filter(|(_, (_, _, tails))| with_tails || tails.is_empty());
        Bool::all(bounded.map(|(x, (low, high, _))| x.num().ge(*low) & x.num().le(*high)))
    };
    let tails = cores.iter().filter(|(x, _)| goal.mentions(*x)).flat_map(|(x, (_, _, tails))| {
        tails.iter().map(|excess| (!goal & within(false), written.with(*x, x.num() + *excess)))
    });
    let coins: Vec<Symbol> =
        samples.iter().map(|sample| sample.symbol).filter(|x| x.domain() == Domain::Bit).collect();
    let crowd = coins.iter().filter(|_| coins.len() > COIN_LIMIT);
    let mut alike = Substitute::symbols(crowd.map(|coin| (*coin, coins[0].num())));
    let regions = [(goal & within(true), written)].into_iter().chain(tails);
    regions.map(|(region, value)| (alike.bool(region), alike.num(value))).collect()
}
