//! A search for states by coverage, as a fuzzer's. An obligation speaks of one step from any state of the invariant,
//! so no run need lead there. The search wants each sign of each comparison in the bodies, the rates, the invariant
//! and the witnesses, and after that new combinations of them. It works in floats, and only proposes.

mod coordinate;
mod dice;
mod jump;
mod movable;
mod point;
mod rational;
mod recorder;
mod slopes;
mod steer;
mod trace;
mod tracer;

use std::cell::OnceCell;
use std::collections::VecDeque;
use std::rc::Rc;

use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::interpret::Generator;
use crate::number::Rat;
use crate::system::{Obligation, Probe, ProcId, System, Value};
use movable::coordinates;
use point::Point;
use slopes::Slopes;
use steer::{CLOSE, Margin, Origin, Steering};
pub use trace::Suspicion;
use trace::{Branch, Trace, name};
use tracer::Tracer;

/// A goal is tried with each of these in turn: just past the boundary, a hair past it, and well past it.
const MARGINS: [Margin; 3] =
    [CLOSE, Margin { real: 1e-6, ..CLOSE }, Margin { whole: 12.0, real: 8.0, share: 1.0 }];
/// From how many points one sign of one comparison is tried, at first and in all.
const FIRST_TRIES: u32 = 2;
const TRIES: u32 = 6;
/// The new combinations that are tried from one point at a time.
const COMBINATIONS: usize = 8;
/// The steps at which slopes are measured for those.
const STRIDES: [f64; 4] = [1.0, 1.0, 64.0, 4096.0];
/// A blind move, or one to a near goal, may cost as much as so many traces at its start.
const SHORT_MOVE: u64 = 40;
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
    /// Whether it lies beyond a far comparison, as seen from the runs.
    is_far: bool,
    /// Whether a blind move led to it. Every comparison may be far from such a point.
    is_blind: bool,
    slopes: OnceCell<Slopes>,
}

/// Which goals an expansion pursues. Each kind waits until those before it are done.
#[derive(Clone, Copy, PartialEq)]
enum Goals {
    /// The other side of each condition, and whatever is far.
    Sides,
    /// Every sign, also ties and the decisions inside operations.
    Signs,
    /// Known sides after decisions that they have not followed.
    Combinations,
}

/// How a point was found.
#[derive(Clone, Copy)]
enum Move<'e> {
    /// By a run, or as another procedure's step from the state of an entry.
    Stay(Option<&'e Entry>),
    Flip {
        from: &'e Entry,
        distance: f64,
    },
    Jump,
}

pub struct Search<'a> {
    tracer: Tracer<'a>,
    generator: Generator,
    corpus: Vec<Rc<Entry>>,
    /// Those whose other sides have not been tried. Far ones go first, and then those with a new condition.
    far: Vec<Rc<Entry>>,
    frontier: VecDeque<Rc<Entry>>,
    /// Those whose other signs have not been tried.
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
            far: Vec::new(),
            frontier: VecDeque::new(),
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

    /// Whether some far point has yet to be moved from.
    pub fn has_far_frontier(&self) -> bool {
        !self.far.is_empty()
    }

    /// Whether some point with a far sign has not been handed out.
    pub fn has_far_leads(&self) -> bool {
        !self.unseen[Merit::FarSign as usize].is_empty()
    }

    /// Starts from a place that has been looked at already.
    pub fn seed(&mut self, probe: &Probe) {
        let Some(mut point) = Point::of(&self.tracer.system.model, probe) else { return };
        if probe.state.is_some() {
            return self.try_procs(&point, None);
        }
        let trace = self.tracer.trace(&mut point, None);
        self.admit(point, trace, Move::Stay(None));
    }

    /// Parameters that seem to meet the assumptions, found from some that do not.
    pub fn mend(&mut self, params: Vec<Value>) -> Option<Vec<Value>> {
        let model = &self.tracer.system.model;
        let mut point = Point::of(model, &Probe::at_start(params))?;
        let trace = self.tracer.trace(&mut point, None);
        let origin = Origin { point: &point, trace: &trace, slopes: None };
        let margin = *MARGINS.choose(&mut self.generator)?;
        let mut steering = Steering::new(&mut self.tracer, &mut self.generator, origin, margin);
        Some(steering.repair(point.clone(), Vec::new())?.0.probe(model)?.params)
    }

    /// Searches a little further, though not beyond this count of operations.
    pub fn advance(&mut self, deadline: u64) {
        let before = self.tracer.work;
        // The search must come to an end even where it finds nothing to do.
        (self.tracer.work, self.tracer.deadline) = (before + 20, deadline);
        let blind_share = if self.far.is_empty() { 3 } else { 8 };
        if self.blind_work * blind_share < before {
            self.jump();
            self.blind_work += self.tracer.work - before;
        } else if let Some(entry) = self.far.pop().or_else(|| self.frontier.pop_front()) {
            self.try_procs(&entry.point, Some(&entry));
            self.expand(&entry, Goals::Sides);
            self.fresh.push_back(entry);
        } else if let Some(entry) = self.fresh.pop_front() {
            self.expand(&entry, Goals::Signs);
        } else if let Some(entry) = self.pick() {
            self.expand(&entry, Goals::Combinations);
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
        let Entry { point, trace, .. } = entry;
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

    /// Keeps a point of the invariant if it shows something new.
    fn admit(&mut self, point: Point, trace: Trace, how: Move) {
        if !trace.broken.is_empty() {
            return;
        }
        let (mut has_new_condition, mut has_new_sign, mut path) = (false, false, 0);
        for mark in &trace.marks {
            let is_known = (-1..=1).any(|sign| self.signs.contains(&(mark.branch, sign)));
            has_new_condition |= mark.truth.is_some() && !is_known;
            has_new_sign |= self.signs.insert((mark.branch, mark.sign));
            path = name((path, mark.branch, mark.sign));
            self.paths.insert(path);
        }
        // The end of a path is set apart from its steps, which count as seen once they are tried.
        let has_new_path = self.paths.insert(name((path, point.proc)));
        self.tracer.work += trace.marks.len() as u64;
        let (is_far, is_blind) = match how {
            Move::Stay(None) => (false, false),
            Move::Stay(Some(from)) => (from.is_far, from.is_blind),
            Move::Flip { from, distance } => {
                (from.is_far || (distance > FAR && !from.is_blind), from.is_blind)
            }
            Move::Jump => (false, true),
        };
        let entry = Rc::new(Entry { point, trace, is_far, is_blind, slopes: OnceCell::new() });
        if has_new_path {
            self.corpus.push(entry.clone());
            self.suspects.extend(entry.trace.suspicion.map(|_| entry.clone()));
        }
        if has_new_sign {
            self.notable.push(entry.clone());
            match (has_new_condition, is_far) {
                (true, true) => self.far.push(entry.clone()),
                (true, false) => self.frontier.push_front(entry.clone()),
                (false, _) => self.frontier.push_back(entry.clone()),
            }
        }
        let merit = match how {
            // The means at this state have been tried, or will be, unless each procedure has its own.
            Move::Stay(from) if from.is_none() || !self.tracer.reads_before_procs() => return,
            _ if has_new_sign && is_far => Merit::FarSign,
            _ if has_new_sign => Merit::Sign,
            Move::Jump => Merit::Jump,
            _ if has_new_path => Merit::Combination,
            _ => return,
        };
        self.unseen[merit as usize].push_back(entry);
    }

    /// Lets the other procedures run at a state.
    fn try_procs(&mut self, point: &Point, entry: Option<&Entry>) {
        let count = self.tracer.system.model.procs.len();
        if point.vars.len() < self.tracer.system.model.vars.len() {
            return;
        }
        let first = self.generator.random_range(0..count.max(1));
        for proc in (0..count.min(PROC_LIMIT)).map(|at| Some((first + at) % count)) {
            if proc != point.proc {
                let mut point = Point { proc, ..point.clone() };
                let trace = self.tracer.trace(&mut point, None);
                self.admit(point, trace, Move::Stay(entry));
            }
        }
    }

    /// The goals from a trace: the position of a mark, a sign for it, and the path that would make.
    fn goals(&mut self, trace: &Trace, kind: Goals) -> Vec<(usize, i8, u64)> {
        let (mut goals, mut path) = (Vec::new(), 0);
        for (at, mark) in trace.marks.iter().enumerate() {
            for sign in [1, -1, 0].into_iter().filter(|sign| *sign != mark.sign) {
                let turns = !mark.alike.has(sign);
                if (mark.is_boolean && sign == 0) || (mark.is_binding && turns) {
                    continue;
                }
                let (key, turned) = ((mark.branch, sign), name((path, mark.branch, sign)));
                let tries = self.tries.get(&key).copied().unwrap_or(0);
                let is_side = (turns && mark.truth.is_some()) || mark.value.abs() > FAR;
                let is_wanted = match kind {
                    Goals::Combinations if self.signs.contains(&key) => {
                        turns && !self.paths.contains(&turned)
                    }
                    _ if self.signs.contains(&key) => false,
                    Goals::Sides => is_side && tries < FIRST_TRIES,
                    Goals::Signs => tries <= FIRST_TRIES * u32::from(is_side),
                    Goals::Combinations => tries < TRIES,
                };
                if is_wanted {
                    goals.push((at, sign, turned));
                }
            }
            path = name((path, mark.branch, mark.sign));
        }
        self.tracer.work += trace.marks.len() as u64;
        goals
    }

    /// Steers from a point to each of its goals.
    fn expand(&mut self, entry: &Entry, kind: Goals) {
        let Entry { point, trace, .. } = entry;
        let mut goals = self.goals(trace, kind);
        if goals.is_empty() {
            return;
        }
        let combines = kind == Goals::Combinations;
        let stride = STRIDES.choose(&mut self.generator).filter(|_| combines).copied().unwrap_or(1.0);
        let mut measure = || Slopes::at(&mut self.tracer, point, trace, stride, &mut self.generator);
        let coarse = (stride > 1.0).then(&mut measure);
        let slopes = coarse.as_ref().unwrap_or_else(|| entry.slopes.get_or_init(measure));
        if combines {
            goals.retain(|(at, ..)| slopes.moves(*at));
            goals.shuffle(&mut self.generator);
            goals.truncate(COMBINATIONS);
        } else {
            goals.sort_by_key(|(at, ..)| trace.marks[*at].value.abs() <= FAR);
        }
        let origin = Origin { point, trace, slopes: Some(slopes) };
        for (at, sign, turned) in goals {
            let mark = trace.marks[at];
            if self.tracer.is_spent() || (!combines && self.signs.contains(&(mark.branch, sign))) {
                continue;
            }
            self.paths.insert(turned);
            self.tracer.work += 20;
            let tries = self.tries.entry((mark.branch, sign)).or_default();
            // What runs cannot reach is worth every margin at once.
            let distance = mark.value.abs();
            let is_far = (entry.is_far || distance > FAR) && !entry.is_blind;
            let is_urgent = is_far && *tries == 0 && sign != 0;
            let deadline = self.tracer.deadline;
            if !is_far {
                self.tracer.deadline = deadline.min(self.tracer.work + SHORT_MOVE * trace.work);
            }
            let margins = MARGINS.iter().cycle().skip(*tries as usize);
            *tries += 1;
            for margin in margins.take(if is_urgent { MARGINS.len() } else { 1 }) {
                let mut steering = Steering::new(&mut self.tracer, &mut self.generator, origin, *margin);
                if let Some((point, trace)) = steering.flip(at, sign, is_far) {
                    self.admit(point, trace, Move::Flip { from: entry, distance });
                    break;
                } else if !steering.has_moved {
                    break;
                }
            }
            self.tracer.deadline = deadline;
        }
    }

    fn jump(&mut self) -> Option<()> {
        let (entry, other, model) = (self.pick()?, self.pick()?, &self.tracer.system.model);
        let coordinates = coordinates(model, &entry.point, &entry.trace, &mut self.generator);
        self.tracer.deadline = self.tracer.work + SHORT_MOVE * entry.trace.work;
        let mut point = entry.point.clone();
        let held = jump::jump(model, &mut point, &coordinates, &other.point, &mut self.generator)?;
        let origin = Origin { point: &entry.point, trace: &entry.trace, slopes: entry.slopes.get() };
        let mut steering = Steering::new(&mut self.tracer, &mut self.generator, origin, CLOSE);
        let (point, trace) = steering.repair(point, held)?;
        self.admit(point, trace, Move::Jump);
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
