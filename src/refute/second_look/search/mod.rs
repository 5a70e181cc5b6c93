//! A search for states by coverage, as a fuzzer's. An obligation speaks of one step from any state of the invariant,
//! so no run need lead there. The search wants each sign of each comparison in the bodies, the rates, the invariant
//! and the witnesses, and after that new combinations of them. It works in floats, and only proposes.

mod coordinate;
mod dice;
mod jump;
mod point;
mod rational;
mod recorder;
mod slopes;
mod steer;
mod trace;
mod tracer;

use std::collections::VecDeque;
use std::rc::Rc;

use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::interpret::Generator;
use crate::number::Rat;
use crate::system::{Obligation, Probe, ProcId, System};
use coordinate::coordinates;
use point::Point;
use slopes::Slopes;
use steer::{Margin, Origin, Steering};
pub use trace::Suspicion;
use trace::{Branch, Trace, name};
use tracer::Tracer;

/// One goal is tried with each of these in turn: just past the boundary, a hair past it, and well past it.
const MARGINS: [Margin; 3] = [
    Margin { whole: 0.51, real: 0.125 },
    Margin { whole: 0.51, real: 1e-6 },
    Margin { whole: 12.0, real: 8.0 },
];
/// From how many points one sign of one comparison is tried, at first and in all.
const FIRST_TRIES: u32 = 2;
const TRIES: u32 = 6;
/// The new combinations that are tried from one point at a time.
const COMBINATIONS: usize = 8;
/// The other procedures that are tried at a new point.
const PROC_LIMIT: usize = 8;
/// A comparison is far from flipping if its sides differ by more than this. Short runs seldom flip it.
const FAR: f64 = 8.0;

/// A place that is worth a closer look.
pub struct Lead {
    /// It has no level.
    pub probe: Probe,
    /// A level to try beside the least.
    pub level: Option<Rat>,
    /// The procedure that runs, or None for `p0`.
    pub proc: Option<ProcId>,
    pub suspicion: Option<Suspicion>,
}

/// Why a point was kept, the best reason first.
#[derive(Clone, Copy, PartialEq)]
enum Merit {
    FarSign,
    Sign,
    Jump,
    Combination,
}

/// The order in which points of each merit take turns to be looked at.
const TURNS: [Merit; 6] =
    [Merit::FarSign, Merit::Sign, Merit::FarSign, Merit::Jump, Merit::Sign, Merit::Combination];

struct Entry {
    point: Point,
    trace: Trace,
}

pub struct Search<'a> {
    tracer: Tracer<'a>,
    generator: Generator,
    corpus: Vec<Rc<Entry>>,
    /// Those that showed a new sign, and have not been moved from.
    fresh: VecDeque<Rc<Entry>>,
    /// Those that showed a new sign, which blind moves prefer.
    notable: Vec<Rc<Entry>>,
    signs: FxHashSet<(Branch, i8)>,
    /// The sequences of decisions that have been seen or tried.
    paths: FxHashSet<u64>,
    tries: FxHashMap<(Branch, i8), u32>,
    suspects: VecDeque<Rc<Entry>>,
    /// For each merit, the points that have not been handed out.
    unseen: [VecDeque<Rc<Entry>>; 4],
    turn: usize,
    /// The operations that blind moves have taken.
    blind_work: u64,
}

impl<'a> Search<'a> {
    pub fn new(system: &'a System, obligations: &'a [Obligation]) -> Self {
        Self {
            tracer: Tracer::new(system, obligations),
            generator: Generator::seed_from_u64(0),
            corpus: Vec::new(),
            fresh: VecDeque::new(),
            notable: Vec::new(),
            signs: FxHashSet::default(),
            paths: FxHashSet::default(),
            tries: FxHashMap::default(),
            suspects: VecDeque::new(),
            unseen: Default::default(),
            turn: 0,
            blind_work: 0,
        }
    }

    /// The operations so far.
    pub fn work(&self) -> u64 {
        self.tracer.work
    }

    /// Whether some point with a new sign has yet to be moved from.
    pub fn has_frontier(&self) -> bool {
        !self.fresh.is_empty()
    }

    /// Whether some point with a far sign has not been handed out.
    pub fn has_far_leads(&self) -> bool {
        !self.unseen[Merit::FarSign as usize].is_empty()
    }

    /// Starts from a place that has been looked at already.
    pub fn seed(&mut self, probe: &Probe) {
        let Some(mut point) = Point::of(&self.tracer.system.model, probe) else { return };
        if probe.state.is_some() {
            return self.try_procs(&point);
        }
        let trace = self.tracer.trace(&mut point, None);
        self.admit(point, trace, None);
    }

    /// Searches a little further.
    pub fn advance(&mut self) {
        let before = self.tracer.work;
        // The search must come to an end even where it finds nothing to do.
        self.tracer.work += 20;
        let blind_share = if self.has_frontier() { 8 } else { 2 };
        if self.blind_work * blind_share < before {
            self.jump();
            self.blind_work += self.tracer.work - before;
        } else if let Some(entry) = self.fresh.pop_front() {
            self.try_procs(&entry.point);
            self.expand(&entry, false);
        } else if let Some(entry) = self.pick() {
            self.expand(&entry, true);
        }
    }

    /// A place where something seems wrong.
    pub fn suspect(&mut self) -> Option<Lead> {
        while let Some(entry) = self.suspects.pop_front() {
            if let Some(lead) = self.persists(&entry).then(|| self.lead(&entry)).flatten() {
                return Some(lead);
            }
        }
        None
    }

    /// The next place at which to try the means.
    pub fn next_lead(&mut self) -> Option<Lead> {
        while self.unseen.iter().any(|unseen| !unseen.is_empty()) {
            self.turn += 1;
            let entry = self.unseen[TURNS[self.turn % TURNS.len()] as usize].pop_front();
            if let Some(lead) = entry.and_then(|entry| self.lead(&entry)) {
                return Some(lead);
            }
        }
        None
    }

    fn lead(&self, entry: &Entry) -> Option<Lead> {
        let Entry { point, trace } = entry;
        let level = (point.level > 0.0).then(|| rational::exact(point.level));
        let probe = point.probe(&self.tracer.system.model)?;
        Some(Lead { probe, level, proc: point.proc, suspicion: trace.suspicion })
    }

    /// Whether a step still goes wrong when its continuous samples shift. If not, it does so with probability 0.
    fn persists(&mut self, entry: &Entry) -> bool {
        let mut point = entry.point.clone();
        let mut shift =
            |number: &mut f64| *number += self.generator.random_range(1e-12..1e-11) * (1.0 + number.abs());
        shift(&mut point.wait);
        for (site, outcome) in &mut point.draws {
            if entry.trace.draws.iter().any(|(own, range)| own == site && !range.is_whole) {
                shift(outcome);
            }
        }
        self.tracer.trace(&mut point, None).suspicion == entry.trace.suspicion
    }

    fn pick(&mut self) -> Option<Rc<Entry>> {
        let among = if self.generator.random_ratio(2, 3) { &self.notable } else { &self.corpus };
        among.choose(&mut self.generator).cloned()
    }

    /// Keeps a point of the invariant if it shows something new. Unless it has a merit, its means are not tried.
    fn admit(&mut self, point: Point, trace: Trace, merit: Option<Merit>) {
        if !trace.broken.is_empty() {
            return;
        }
        let (mut has_new_sign, mut has_new_path, mut path) = (false, false, 0);
        for mark in &trace.marks {
            has_new_sign |= self.signs.insert((mark.branch, mark.sign));
            path = name((path, mark.branch, mark.sign));
            self.paths.insert(path);
        }
        // The end of a path is set apart from its steps, which count as seen once they are tried.
        has_new_path |= self.paths.insert(name((path, point.proc)));
        self.tracer.work += trace.marks.len() as u64;
        let entry = Rc::new(Entry { point, trace });
        if has_new_path {
            self.corpus.push(entry.clone());
            self.suspects.extend(entry.trace.suspicion.map(|_| entry.clone()));
        }
        if has_new_sign {
            self.notable.push(entry.clone());
            self.fresh.push_back(entry.clone());
        }
        let merit = match merit {
            Some(Merit::FarSign) if has_new_sign => Merit::FarSign,
            Some(_) if has_new_sign => Merit::Sign,
            Some(Merit::Jump) => Merit::Jump,
            Some(_) if has_new_path => Merit::Combination,
            _ => return,
        };
        self.unseen[merit as usize].push_back(entry);
    }

    /// Lets the other procedures run at a state.
    fn try_procs(&mut self, point: &Point) {
        let count = self.tracer.system.model.procs.len();
        if point.vars.len() < self.tracer.system.model.vars.len() {
            return;
        }
        let first = self.generator.random_range(0..count.max(1));
        for proc in (0..count.min(PROC_LIMIT)).map(|at| Some((first + at) % count)) {
            if proc != point.proc {
                let mut point = Point { proc, ..point.clone() };
                let trace = self.tracer.trace(&mut point, None);
                self.admit(point, trace, None);
            }
        }
    }

    /// The marks of a trace, each with a sign that it has not shown anywhere or, for `combines`, after these decisions.
    fn goals(&mut self, trace: &Trace, combines: bool) -> Vec<(usize, i8, u64)> {
        let (mut goals, mut path) = (Vec::new(), 0);
        for (at, mark) in trace.marks.iter().enumerate() {
            for sign in [1, -1, 0].into_iter().filter(|sign| *sign != mark.sign) {
                let is_possible = !(mark.is_boolean && sign == 0 || mark.is_binding && !mark.alike.has(sign));
                let (key, turned) = ((mark.branch, sign), name((path, mark.branch, sign)));
                let is_wanted = if self.signs.contains(&key) {
                    combines && !mark.alike.has(sign) && !self.paths.contains(&turned)
                } else {
                    self.tries
                        .get(&key)
                        .is_none_or(|tries| *tries < if combines { TRIES } else { FIRST_TRIES })
                };
                if is_possible && is_wanted {
                    goals.push((at, sign, turned));
                }
            }
            path = name((path, mark.branch, mark.sign));
        }
        self.tracer.work += trace.marks.len() as u64;
        goals
    }

    /// Steers from a point to each sign that is missing.
    fn expand(&mut self, entry: &Entry, combines: bool) {
        let Entry { point, trace } = entry;
        let mut goals = self.goals(trace, combines);
        if goals.is_empty() {
            return;
        }
        let stride = if combines {
            *[1.0, 1.0, 64.0, 4096.0].choose(&mut self.generator).unwrap_or(&1.0)
        } else {
            1.0
        };
        let slopes = Slopes::at(&mut self.tracer, point, trace, stride, &mut self.generator);
        for (at, sign, _) in goals.iter().filter(|(at, ..)| !combines && !slopes.moves(*at)) {
            *self.tries.entry((trace.marks[*at].branch, *sign)).or_default() += 1;
        }
        goals.retain(|(at, ..)| slopes.moves(*at));
        if combines {
            goals.shuffle(&mut self.generator);
            goals.truncate(COMBINATIONS);
        }
        let origin = Origin { point, trace, slopes: Some(&slopes) };
        for (at, sign, turned) in goals {
            let mark = trace.marks[at];
            if !combines && self.signs.contains(&(mark.branch, sign)) {
                continue;
            }
            self.paths.insert(turned);
            let tries = self.tries.entry((mark.branch, sign)).or_default();
            let margins = MARGINS.iter().cycle().skip(*tries as usize * 2).take(2);
            *tries += 1;
            for margin in margins {
                let mut steering = Steering::new(&mut self.tracer, &mut self.generator, origin, *margin);
                if let Some((point, trace)) = steering.flip(at, sign) {
                    let merit = if mark.value.abs() > FAR { Merit::FarSign } else { Merit::Sign };
                    self.admit(point, trace, Some(merit));
                    break;
                } else if !steering.has_moved {
                    break;
                }
            }
        }
    }

    fn jump(&mut self) -> Option<()> {
        let (entry, other, model) = (self.pick()?, self.pick()?, &self.tracer.system.model);
        let coordinates = coordinates(model, &entry.point, &entry.trace, &mut self.generator);
        let mut point = entry.point.clone();
        let held = jump::jump(model, &mut point, &coordinates, &other.point, &mut self.generator)?;
        let origin = Origin { point: &entry.point, trace: &entry.trace, slopes: None };
        let mut steering = Steering::new(&mut self.tracer, &mut self.generator, origin, MARGINS[0]);
        let (point, trace) = steering.repair(point, held)?;
        self.admit(point, trace, Some(Merit::Jump));
        Some(())
    }
}

/// A probe that one blind move leads to. It may break the invariant.
#[cfg(test)]
pub fn neighbour(model: &crate::system::Model, probe: &Probe, generator: &mut Generator) -> Option<Probe> {
    let mut point = Point { proc: Some((0..model.procs.len()).next()?), ..Point::of(model, probe)? };
    let mut coordinates = coordinates(model, &point, &Trace::default(), generator);
    coordinates.retain(|coordinate| !matches!(coordinate.root, coordinate::Root::Param(_)));
    let coordinate = coordinates.choose(generator)?;
    let step = *[-1.0, -0.5, 1.0, 1.0, 2.0, 7.0, 30.0].choose(generator)?;
    point.set(model, coordinate, point.get(coordinate)? + step)?;
    point.probe(model)
}
