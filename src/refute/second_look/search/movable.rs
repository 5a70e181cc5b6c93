//! Lists the numbers of a point that the search can move one by one.

use rand::seq::IndexedRandom;
use smallvec::SmallVec;

use super::coordinate::{Coordinate, LARGEST, Range, Root, Turn};
use super::point::{Point, When};
use super::trace::Trace;
use crate::interpret::{Data, Float, Generator};
use crate::system::{Model, ProcId, Type};

/// The longest queue, and the most pending events of one procedure, that the search makes.
const LENGTH_LIMIT: f64 = 20_000.0;
const COUNT_LIMIT: f64 = 2_000.0;
/// Of a longer array, only so many entries and those that the step reads are moved.
const ENTRY_LIMIT: usize = 12;
/// Of a longer queue or list of pending events, only so many at the front and the last are moved.
const FRONT_LIMIT: usize = 3;

/// The coordinates of a point, given what its step draws and which entries it reads.
pub fn coordinates(
    model: &Model,
    point: &Point,
    trace: &Trace,
    generator: &mut Generator,
) -> Vec<Coordinate> {
    let mut list = List { all: Vec::new(), trace, generator };
    for (at, param) in model.params.iter().enumerate().filter(|(_, param)| param.value.is_none()) {
        list.parts(Root::Param(at), &[], &point.params[at], &param.ty);
    }
    for (site, range) in &trace.draws {
        list.plain(Root::Draw(*site), *range);
    }
    if trace.reads_level {
        list.plain(Root::Level, Range::real(0.0, LARGEST));
    }
    if point.proc.is_none() {
        return list.all;
    }
    for (at, var) in model.vars.iter().enumerate() {
        list.parts(Root::Var(at), &[], &point.vars[at], &var.ty);
    }
    list.plain(Root::Clock, Range::real(0.0, LARGEST));
    if let Some(room) = trace.room {
        list.plain(Root::Wait, Range::open(0.0, room));
    }
    (0..model.procs.len()).for_each(|proc| list.pending(model, point, proc));
    list.all
}

struct List<'a> {
    all: Vec<Coordinate>,
    trace: &'a Trace,
    generator: &'a mut Generator,
}

fn front_and_back(length: usize) -> impl Iterator<Item = usize> {
    (0..length.min(FRONT_LIMIT)).chain((length > FRONT_LIMIT).then(|| length - 1))
}

impl List<'_> {
    fn plain(&mut self, root: Root, range: Range) {
        self.all.push(Coordinate { root, path: SmallVec::new(), range });
    }

    fn pending(&mut self, model: &Model, point: &Point, proc: ProcId) {
        let postable = &point.postable[proc];
        let has_sources = postable.any_rate || !postable.rates.is_empty();
        for (is_timed, is_possible) in [(true, postable.timed), (false, has_sources)] {
            if is_possible {
                self.plain(Root::Count { proc, is_timed }, Range::whole(0.0, COUNT_LIMIT));
            }
        }
        let own: Vec<_> = point.pending.iter().filter(|pending| pending.proc == proc).collect();
        for nth in front_and_back(own.len()) {
            let range = match own[nth].when {
                When::After(_) => Range::real(0.0, LARGEST),
                When::Rate(_) => Range::open(0.0, LARGEST),
                When::FixedRate(_) => Range::whole(0.0, postable.rates.len() as f64 - 1.0),
            };
            if range.low < range.high {
                self.plain(Root::When { proc, nth }, range);
            }
            for (position, (_, ty)) in model.procs[proc].params.iter().enumerate() {
                self.parts(Root::Argument { proc, nth, position }, &[], &own[nth].args[position], ty);
            }
        }
    }

    fn parts(&mut self, root: Root, path: &[Turn], data: &Data<Float>, ty: &Type) {
        let further = |turn| path.iter().copied().chain([turn]).collect::<SmallVec<[Turn; 2]>>();
        let read = self.trace.indices.iter().filter(|(var, _)| root == Root::Var(*var));
        let read = read.map(|(_, index)| *index);
        let range = match (ty, data) {
            (Type::Real, _) => Range::real(-LARGEST, LARGEST),
            (Type::Int, _) => Range::whole(-LARGEST, LARGEST),
            (Type::Nat, _) => Range::whole(0.0, LARGEST),
            (Type::Bool, _) => Range::whole(0.0, 1.0),
            (Type::Enum(own), _) => Range::whole(0.0, own.values.len() as f64 - 1.0),
            (Type::Tuple(types), Data::List(items)) => {
                for (at, (item, ty)) in items.iter().zip(types).enumerate() {
                    self.parts(root, &further(Turn::Position(at)), item, ty);
                }
                return;
            }
            (Type::Array(entry, size), Data::List(items)) => {
                let mut positions: Vec<usize> = (0..*size).collect();
                if *size > ENTRY_LIMIT {
                    positions = positions.sample(self.generator, ENTRY_LIMIT / 2).copied().collect();
                    positions.extend(read.map(|index| index as usize).filter(|at| at < size));
                    positions.sort_unstable();
                    positions.dedup();
                }
                for at in positions {
                    self.parts(root, &further(Turn::Position(at)), &items[at], entry);
                }
                return;
            }
            (Type::Queue(entry), Data::List(items)) => {
                let range = Range::whole(0.0, LENGTH_LIMIT);
                self.all.push(Coordinate { root, path: further(Turn::Length), range });
                for at in front_and_back(items.len()) {
                    self.parts(root, &further(Turn::Position(at)), &items[at], entry);
                }
                return;
            }
            (Type::Map(_, entry), Data::Map(map)) => {
                for turn in read.map(Turn::Key).chain([Turn::Default]).collect::<Vec<_>>() {
                    self.parts(root, &further(turn), &map.default, entry);
                }
                return;
            }
            _ => return,
        };
        self.all.push(Coordinate { root, path: path.into(), range });
    }
}
