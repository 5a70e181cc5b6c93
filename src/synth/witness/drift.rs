//! The drift of a term, as the generator of a piecewise deterministic process gives it: a rate of change while
//! the clock runs, and a mean jump at each timed event. Where neither is positive, no step raises the mean. These
//! are free of the exponentials that a race between sources and timed events brings in.

use indexmap::IndexSet;

use crate::number::Rat;
use crate::rules::{Place, Quantity, Settle, exempt};
use crate::synth::features::spread;
use crate::synth::linear::{Cell, Polyhedron, is_fixed};
use crate::synth::workspace::Workspace;
use crate::system::Distribution;
use crate::term::{AtomKind, Bool, Domain, Facts, Func, Num, Parts, Rewrite, Substitute, Symbol};
use crate::wp::{Arrival, Dequeued, Outcomes, Reading, Sample, State};

/// Where more coins than this bear on an overshoot, it is taken only where they all fall alike.
const COIN_LIMIT: usize = 6;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Flow,
    /// Also a whole step, in the per-procedure form.
    Jump,
    /// Where a continuous sample carries a step into the goal, the drift takes the term as written and not as
    /// zero. The change is minus the term there, so it too must not be positive.
    Overshoot,
}

/// A part of the drift, in one cell.
pub struct Motion {
    pub kind: Kind,
    pub polyhedron: Polyhedron,
    pub change: Num,
    /// The mean time and the mean number of steps that go with the change.
    pub time: Num,
    pub steps: Num,
    /// The draft's U.
    pub size: Num,
    pub extents: Vec<Num>,
}

pub type Part = (Kind, Cell);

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
        Self { ws, term, lasting: Num::zero(), is_exact: false, skips_exempt: false, extents: &[] }
    }

    pub fn motions(self) -> Vec<Motion> {
        let of_part = |(kind, region): (Kind, Cell)| {
            self.ws.polyhedra(&region.facts, &region.terms).into_iter().map(move |polyhedron| {
                let [change, time, steps, size] = std::array::from_fn(|at| polyhedron.terms[at]);
                let extents = polyhedron.terms[4..][..self.extents.len()].to_vec();
                Motion { kind, polyhedron, change, time, steps, size, extents }
            })
        };
        self.parts().into_iter().flat_map(of_part).collect()
    }

    /// The motions before they are split into cells. The terms of each start with the change, the time, the steps
    /// and the size.
    pub fn parts(self) -> Vec<Part> {
        let (ws, mut parts) = (self.ws, Vec::new());
        let outside = |place: &Place| {
            place.narrowed(!exempt(ws.cx, &place.reading()).0 | Bool::truth(!self.skips_exempt))
        };
        for live in ws.readings().iter().filter_map(outside) {
            if live.dequeued().is_some() || (self.is_exact && ws.features.has_clock()) {
                self.steps(&live, &mut parts);
                continue;
            }
            let origin = &live.origin;
            let quiet = live.inhabited(origin.is_quiet_for(Num::zero()), &mut ws.solver.borrow_mut());
            quiet.iter().for_each(|place| self.flow(place, &mut parts));
            for (id, event) in origin.heads() {
                let due =
                    live.inhabited(event.present & event.time.le(origin.now), &mut ws.solver.borrow_mut());
                let Some(place) = due else { continue };
                let Dequeued { proc, args, state } = place.origin.fire_event(id);
                let run = ws.cx.run(&ws.cx.system.model.procs[proc], &args, state);
                let after = self.after(&place, &place.facts, None, &ws.cx.finish(run), &mut parts);
                self.push(
                    Kind::Jump,
                    &place,
                    &place.facts,
                    [after - self.at(&place.origin), Num::zero(), 1.into()],
                    &mut parts,
                );
            }
        }
        parts
    }

    fn at(self, state: &State) -> Num {
        self.ws.read(self.term + self.lasting, &Reading::between(state.clone()))
    }

    /// `terms` are the change, the time and the steps.
    fn push(self, kind: Kind, place: &Place, facts: &Facts, terms: [Num; 3], parts: &mut Vec<Part>) {
        let (ws, size) = (self.ws, self.ws.features.witness(Quantity::U));
        let sizes: Vec<Num> =
            [size].iter().chain(self.extents).map(|p| ws.read(*p, &place.reading())).collect();
        let terms = [&terms[..], &sizes, &ws.bits(place), &self.octaves(place, terms[2])].concat();
        parts.push((kind, Cell { facts: facts.clone(), terms }));
    }

    /// Terms that cut up the range of each scale that the term divides by, and of a size whose square is in the rate.
    /// Rows show the sign of a polynomial only in a cell that is narrow, or beyond all its turns.
    fn octaves(self, place: &Place, rate: Num) -> Vec<Num> {
        let is_divisor = |x: &&Symbol| {
            self.term.atoms().any(|atom| matches!(atom.kind(), AtomKind::Div(_, by) if by.mentions(**x)))
        };
        let scales = self.ws.features.scales.iter().filter(is_divisor);
        let values = scales.map(|scale| self.ws.read(scale.num(), &place.reading()));
        let powers = place.facts.reducer().num(rate).monomials().flat_map(|mono| mono.factors().to_vec());
        let squared: IndexSet<Num> = powers
            .filter(|(atom, power)| *power > 1 && !is_fixed(*atom))
            .map(|(atom, _)| atom.into())
            .collect();
        values
            .chain(squared)
            .flat_map(|value| (0..9).map(move |power| value.ge(1 << (2 * power)).indicator()))
            .collect()
    }

    /// A per-procedure witness is read only as bodies start, so its drift is that of a whole step.
    fn steps(self, place: &Place, parts: &mut Vec<Part>) {
        let (ws, at) = (self.ws, place.reading());
        let steps = place.steps(ws.cx, &mut ws.solver.borrow_mut());
        for (place, step) in steps {
            let mean = |value: &dyn Fn(&Arrival) -> Num| {
                ws.mean(&place.facts, &step.map(&mut |arrival, _| value(arrival))).value()
            };
            let change = mean(&|arrival| ws.after(self.term, arrival)) - ws.read(self.term, &at);
            let time = mean(&|arrival| arrival.at.state.now - at.state.now);
            self.push(Kind::Jump, &place, &place.facts, [change, time, 1.into()], parts);
        }
    }

    fn flow(self, place: &Place, parts: &mut Vec<Part>) {
        let (origin, before) = (&place.origin, self.at(&place.origin));
        // The central difference is the derivative of a term that is at most quadratic in the time.
        let [later, earlier] =
            [1, -1].map(|shift| self.at(&State { now: origin.now + shift, ..origin.clone() }));
        let Outcomes::Race(race) = self.ws.cx.step_between(origin, None) else { return };
        // Where bodies read the clock, the states on the way to an event may lie outside the invariant. Without
        // timed events, the wait is then a sample like any other.
        let is_clocked = self.ws.features.has_clock() && origin.heads().next().is_none();
        let wait = is_clocked.then_some(Sample::wait(race.delay, race.total));
        let mut change = if is_clocked { Num::zero() } else { (later - earlier) / 2 };
        for source in &race.sources {
            let Some(facts) = place.facts.and(source.present) else { continue };
            let after = self.after(place, &facts, wait, &source.then, parts).with(race.delay, 0);
            change = change + spread(source.rate.weigh(after - before));
        }
        self.push(Kind::Flow, place, &place.facts, [change, 1.into(), race.total], parts);
    }

    /// The mean of the term after a body.
    fn after(
        self,
        place: &Place,
        facts: &Facts,
        wait: Option<Sample>,
        body: &Outcomes<Arrival>,
        parts: &mut Vec<Part>,
    ) -> Num {
        let samples: &[Sample] = if let Outcomes::Draws(samples, _) = body { samples } else { &[] };
        let cores: Vec<_> =
            wait.iter().chain(samples).filter_map(|sample| Some((sample.symbol, core(sample)?))).collect();
        let (ws, term) = (self.ws, self.with_tangents(place));
        let values = body.map(&mut |arrival, way| {
            let at = Reading::between(arrival.left.clone());
            let (written, lasting, goal) = (ws.read(term, &at), ws.read(self.lasting, &at), arrival.goal);
            if self.is_exact || cores.iter().all(|(sample, _)| !goal.mentions(*sample)) {
                return Num::ite(goal, 0, written) + lasting;
            }
            let hypotheses = Bool::all([facts.formula(), way, !goal]);
            let written = Settle::new(&mut ws.solver.borrow_mut().oracle(hypotheses)).num(written);
            for (region, value) in overshoots(goal, written, &cores, samples) {
                if let Some(facts) = facts.and(region) {
                    self.push(Kind::Overshoot, place, &facts, [-value, Num::zero(), Num::zero()], parts);
                }
            }
            written + lasting
        });
        let mean = ws.mean(facts, &Outcomes::Draws(Vec::from_iter(wait), Box::new(values))).value();
        self.without_gammas(mean)
    }

    /// The term with each logarithm replaced by its tangent at a place, which lies above it.
    fn with_tangents(self, place: &Place) -> Num {
        let here = |p: Num| self.ws.read(p, &place.reading());
        let tangents = self.term.atoms().filter_map(|atom| match *atom.kind() {
            AtomKind::Func(Func::Ln, x) if !atom.symbols().only_params() => {
                Some((atom, here(atom.into()) + (x - here(x)) / here(x)))
            }
            _ => None,
        });
        Substitute::atoms(tangents).num(self.term)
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
