//! Where the search stands: parameters, a state, the procedure that runs next, and the outcomes of its choices.

use std::rc::Rc;

use super::coordinate::{Coordinate, Root, Turn};
use super::rational::{as_float, exact, simplest, value};
use crate::interpret::{Data, Float, Posted, Scalar, World};
use crate::number::{Rat, from_f64, to_f64};
use crate::refute::posts::{Postable, postable, survey};
use crate::system::{Event, Model, Probe, ProcId, RateSource, Site, State, Type, Value};

#[derive(Clone, Copy)]
pub enum When {
    /// A timed event's distance from the clock.
    After(f64),
    Rate(f64),
    /// A position among the procedure's fixed rates, so that the source follows the parameters.
    FixedRate(usize),
}

#[derive(Clone)]
pub struct Pending {
    pub proc: ProcId,
    pub args: Vec<Data<Float>>,
    pub when: When,
    /// Of two events that are due together, the one of lower rank fires first.
    rank: i32,
}

impl Pending {
    pub fn delay(&self) -> Option<f64> {
        if let When::After(delay) = self.when { Some(delay) } else { None }
    }
}

#[derive(Clone)]
pub struct Point {
    pub params: Vec<Data<Float>>,
    /// At those parameters.
    pub postable: Rc<[Postable<Float>]>,
    /// The procedure that is to run next. None for `p0`, and then the state counts for nothing.
    pub proc: Option<ProcId>,
    pub vars: Vec<Data<Float>>,
    pub now: f64,
    pub pending: Vec<Pending>,
    /// How long it takes the procedure to fire, if it is a source.
    pub wait: f64,
    /// The level r.
    pub level: f64,
    pub draws: Vec<(Site, f64)>,
}

impl Point {
    /// The probe's parameters and state, with `p0` to run.
    pub fn of(model: &Model, probe: &Probe) -> Option<Self> {
        let params = Data::from_values(&probe.params);
        let postable: Rc<[_]> = survey::<Float>(model, params.clone()).ok()?.into();
        let (vars, pending, draws) = (Vec::new(), Vec::new(), Vec::new());
        let mut point =
            Self { params, postable, proc: None, vars, now: 0.0, pending, wait: 0.5, level: 0.0, draws };
        let Some(state) = &probe.state else { return Some(point) };
        (point.vars, point.now) = (Data::from_values(&state.vars), to_f64(&state.now));
        for (rank, event) in (0..).zip(&state.events) {
            let when = When::After(to_f64(&(&event.time - &state.now)));
            point.pending.push(Pending {
                proc: event.proc,
                args: Data::from_values(&event.args),
                when,
                rank,
            });
        }
        for source in &state.sources {
            let (rate, own) = (Float::from_rat(&source.rate), &point.postable[source.proc]);
            let fixed = own.rates.iter().position(|it| it.order(&rate).is_ok_and(|order| order.is_eq()));
            let when = fixed.filter(|_| !own.any_rate).map_or(When::Rate(rate.to_f64()), When::FixedRate);
            let args = Data::from_values(&source.args);
            point.pending.push(Pending { proc: source.proc, args, when, rank: 0 });
        }
        Some(point)
    }

    /// The timed events, in firing order.
    fn events(&self) -> Vec<(f64, &Pending)> {
        let timed = self.pending.iter().filter_map(|pending| Some((pending.delay()?, pending)));
        let mut events: Vec<_> = timed.collect();
        events.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.rank.cmp(&b.1.rank)));
        events
    }

    /// Gives a world this state.
    pub fn fill(&self, world: &mut World<Float>) {
        let posted =
            |pending: &Pending, when| Posted { proc: pending.proc, args: pending.args.clone(), when };
        world.vars.clone_from(&self.vars);
        world.now = Float::from_f64(self.now);
        (world.sorted, _, _) = (true, world.events.clear(), world.sources.clear());
        for (delay, event) in self.events() {
            let time = world.now.add(&Float::from_f64(delay));
            world.events.push_back(posted(event, time));
        }
        for source in &self.pending {
            let rate = match source.when {
                When::After(_) => None,
                When::Rate(rate) => Some(Float::from_f64(rate)),
                When::FixedRate(at) => self.postable[source.proc].rates.get(at).copied(),
            };
            world.sources.extend(rate.map(|rate| posted(source, rate)));
        }
    }

    /// The point in exact numbers, each the simplest that rounds to its float. It has no level.
    pub fn probe(&self, model: &Model) -> Option<Probe> {
        let params = self.params.iter().zip(&model.params);
        let params = params.map(|(own, param)| param.value.clone().unwrap_or_else(|| value(own))).collect();
        let draws = self.draws.iter().filter_map(|(site, draw)| Some((*site, from_f64(*draw)?))).collect();
        let mut probe = Probe { draws, ..Probe::at_start(params) };
        let Some(proc) = self.proc else { return Some(probe) };
        let values = |all: &[Data<Float>]| all.iter().map(value).collect::<Vec<Value>>();
        let (vars, now) = (values(&self.vars), exact(self.now));
        let mut state = State { vars, now, events: Vec::new(), sources: Vec::new() };
        for (delay, event) in self.events() {
            let time = &state.now + exact(delay);
            state.events.push(Event { proc: event.proc, args: values(&event.args), time });
        }
        let mut fixed = None;
        for source in &self.pending {
            let rate: Rat = match source.when {
                When::After(_) => continue,
                When::Rate(rate) => exact(rate),
                When::FixedRate(at) => {
                    let all = fixed.get_or_insert_with(|| postable(model, &probe.params)).as_ref().ok()?;
                    all[source.proc].rates.get(at)?.lo().clone()
                }
            };
            state.sources.push(RateSource { proc: source.proc, args: values(&source.args), rate });
        }
        if !self.is_timed() {
            let posted = state.sources.iter().position(|source| source.proc == proc);
            let standing = model.procs[proc].standing.as_ref().map(|_| state.sources.len() + proc);
            probe.winner = posted.or(standing).map(|source| (source, &state.now + exact(self.wait)));
        }
        Some(Probe { state: Some(state), ..probe })
    }

    /// Whether the procedure is to run as a timed event, and not as a source.
    pub fn is_timed(&self) -> bool {
        let has_source = |pending: &Pending| Some(pending.proc) == self.proc && pending.delay().is_none();
        self.proc.is_some_and(|proc| self.postable[proc].timed) && !self.pending.iter().any(has_source)
    }

    fn position(&self, proc: ProcId, nth: usize) -> Option<usize> {
        (0..self.pending.len()).filter(|at| self.pending[*at].proc == proc).nth(nth)
    }

    /// None if the point has no such part.
    pub fn get(&self, coordinate: &Coordinate) -> Option<f64> {
        let data = match coordinate.root {
            Root::Param(at) => &self.params[at],
            Root::Var(at) => &self.vars[at],
            Root::Argument { proc, nth, position } => &self.pending[self.position(proc, nth)?].args[position],
            Root::When { proc, nth } => {
                return Some(match self.pending[self.position(proc, nth)?].when {
                    When::After(number) | When::Rate(number) => number,
                    When::FixedRate(at) => at as f64,
                });
            }
            Root::Count { proc, is_timed } => {
                let is_counted = |it: &&Pending| it.proc == proc && it.delay().is_some() == is_timed;
                return Some(self.pending.iter().filter(is_counted).count() as f64);
            }
            Root::Clock => return Some(self.now),
            Root::Wait => return Some(self.wait),
            Root::Level => return Some(self.level),
            Root::Draw(site) => return self.draws.iter().find(|draw| draw.0 == site).map(|draw| draw.1),
        };
        read(data, &coordinate.path)
    }

    /// Moves to a simple number in the coordinate's range, close to this one. None if the point has no such part.
    pub fn set(&mut self, model: &Model, coordinate: &Coordinate, number: f64) -> Option<()> {
        let number = simplest(coordinate.range.nearest(number));
        let path = &coordinate.path[..];
        match coordinate.root {
            Root::Param(at) => {
                write(&mut self.params[at], &model.params[at].ty, path, number)?;
                if self.postable.iter().any(|postable| !postable.rates.is_empty()) {
                    self.postable = survey(model, self.params.clone()).ok()?.into();
                }
            }
            Root::Var(at) => write(&mut self.vars[at], &model.vars[at].ty, path, number)?,
            Root::Argument { proc, nth, position } => {
                let (at, ty) = (self.position(proc, nth)?, &model.procs[proc].params[position].1);
                write(&mut self.pending[at].args[position], ty, path, number)?;
            }
            Root::When { proc, nth } => {
                let at = self.position(proc, nth)?;
                let pending = &mut self.pending[at];
                pending.when = match pending.when {
                    When::After(_) => When::After(number),
                    When::Rate(_) => When::Rate(number),
                    When::FixedRate(_) => When::FixedRate(number as usize),
                };
                // A move that makes a tie settles it for the procedure that is to run.
                pending.rank = if self.proc == Some(proc) { i32::MIN } else { i32::MAX };
            }
            Root::Count { proc, is_timed } => self.set_count(model, proc, is_timed, number as usize),
            Root::Clock => self.now = number,
            Root::Wait => self.wait = number,
            Root::Level => self.level = number,
            Root::Draw(site) => self.draws.iter_mut().find(|draw| draw.0 == site)?.1 = number,
        }
        Some(())
    }

    /// New ones are copies of the last, which the invariant is known to admit.
    fn set_count(&mut self, model: &Model, proc: ProcId, is_timed: bool, count: usize) {
        let is_counted = |pending: &Pending| pending.proc == proc && pending.delay().is_some() == is_timed;
        let last = self.pending.iter().rfind(|pending| is_counted(pending)).cloned();
        let copy = last.unwrap_or_else(|| {
            let args = model.procs[proc].params.iter().map(|(_, ty)| Data::blank(ty)).collect();
            let source = if self.postable[proc].any_rate { When::Rate(1.0) } else { When::FixedRate(0) };
            Pending { proc, args, when: if is_timed { When::After(0.5) } else { source }, rank: i32::MAX }
        });
        let mut seen = 0;
        self.pending.retain(|pending| {
            seen += usize::from(is_counted(pending));
            seen <= count || !is_counted(pending)
        });
        self.pending.extend(std::iter::repeat_n(copy, count.saturating_sub(seen)));
    }
}

fn read(data: &Data<Float>, path: &[Turn]) -> Option<f64> {
    let Some((turn, rest)) = path.split_first() else { return as_float(data) };
    match (turn, data) {
        (Turn::Length, Data::List(items)) => Some(items.len() as f64),
        (Turn::Position(at), Data::List(items)) => read(items.get(*at)?, rest),
        (Turn::Default, Data::Map(map)) => read(&map.default, rest),
        (Turn::Key(key), Data::Map(map)) => {
            let entry = map.entries.get(&Float::from_f64(*key).key().ok()?);
            read(entry.map_or(&map.default, |(_, entry)| entry), rest)
        }
        _ => None,
    }
}

fn scalar(ty: &Type, number: f64) -> Data<Float> {
    if *ty == Type::Bool { Data::Bool(number > 0.5) } else { Data::Number(Float::from_f64(number)) }
}

fn write(data: &mut Data<Float>, ty: &Type, path: &[Turn], number: f64) -> Option<()> {
    let Some((turn, rest)) = path.split_first() else {
        *data = scalar(ty, number);
        return Some(());
    };
    match (turn, data, ty) {
        (Turn::Length, Data::List(items), Type::Queue(entry)) => {
            let copy = items.back().cloned().unwrap_or_else(|| Data::blank(entry));
            Rc::make_mut(items).resize(number as usize, copy);
            Some(())
        }
        (Turn::Position(at), Data::List(items), Type::Queue(entry) | Type::Array(entry, _)) => {
            write(Rc::make_mut(items).get_mut(*at)?, entry, rest, number)
        }
        (Turn::Position(at), Data::List(items), Type::Tuple(types)) => {
            write(&mut Rc::make_mut(items)[*at], &types[*at], rest, number)
        }
        (Turn::Default, Data::Map(map), Type::Map(_, entry)) => {
            write(&mut Rc::make_mut(map).default, entry, rest, number)
        }
        (Turn::Key(key), Data::Map(map), Type::Map(key_type, entry)) => {
            let (map, key) = (Rc::make_mut(map), scalar(key_type, *key));
            let pair = map.entries.entry(key.key().ok()?).or_insert_with(|| (key, map.default.clone()));
            write(&mut pair.1, entry, rest, number)
        }
        _ => None,
    }
}
