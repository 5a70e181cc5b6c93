//! The value of one slot of a state, in a form that can be compared and hashed.

use std::iter::repeat_n;
use std::rc::Rc;

use super::real::{Real, Stamp};
use super::timers::Clock;
use super::vague::{Cause, Vague};
use crate::interpret::{Data, Map, Posted};
use crate::system::{Model, ProcId, Type};

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Cell {
    Number(Real),
    Bool(bool),
    /// An array, a tuple, a FIFO or some events, with each run of equal entries as one and its length.
    List(Vec<(Cell, usize)>),
    /// A FIFO that has this entry so many times, and the excess of a level more often.
    Long(Box<Cell>, usize),
    /// The entries that differ from the default, by key, and then the default.
    Map(Vec<(Real, Cell, Cell)>, Box<Cell>),
    /// A procedure, its arguments, and a source's rate or else a due time.
    Event {
        proc: ProcId,
        args: Vec<Cell>,
        when: Real,
        is_timed: bool,
    },
    Clock(Clock),
}

impl Cell {
    pub const TAG: Self = Self::Number(Real::Stamp(Stamp::Tag));

    /// Any number of this type.
    pub fn unknown(ty: &Type, cause: Cause) -> Self {
        let any = Vague::anything(cause);
        Self::Number(if *ty == Type::Nat { any.not_negative() } else { any }.into())
    }

    /// What is kept of a value from one step to the next. Of a number that is not known, that is only its type.
    /// With `tags`, the present time is kept as the tag.
    pub fn of(data: &Data<Real>, ty: &Type, tags: bool) -> Self {
        match (data, ty) {
            (Data::Number(number @ (Real::Whole(_) | Real::Known(_))), _) => Self::Number(number.clone()),
            (Data::Number(Real::Stamp(Stamp::Tag)), _) => Self::TAG,
            (Data::Number(Real::Now), _) if tags => Self::TAG,
            (Data::Number(number), _) => match number.vague().cause {
                Cause::Tail => Self::Number(number.clone()),
                cause => Self::unknown(ty, cause),
            },
            (Data::Bool(truth), _) => Self::Bool(*truth),
            (Data::List(parts), Type::Tuple(types)) => {
                Self::list(parts.iter().zip(types).map(|(part, ty)| Self::of(part, ty, tags)))
            }
            (Data::List(items), Type::Queue(ty) | Type::Array(ty, _)) => {
                let (mut runs, mut last): (Vec<(Self, usize)>, Option<&Data<Real>>) = (Vec::new(), None);
                for item in items.iter() {
                    match runs.last_mut() {
                        // A long FIFO mostly repeats one entry, which need not be converted again.
                        Some((_, length)) if last.is_some_and(|last| last.same(item)) => *length += 1,
                        _ => push(&mut runs, Self::of(item, ty, tags), 1),
                    }
                    last = Some(item);
                }
                Self::List(runs)
            }
            (Data::Map(map), Type::Map(key_type, ty)) => {
                let default = Self::of(&map.default, ty, tags);
                let entries = map.entries.iter().map(|(key, (shown, entry))| {
                    (key.clone(), Self::of(shown, key_type, tags), Self::of(entry, ty, tags))
                });
                let mut entries: Vec<_> = entries.filter(|(_, _, entry)| *entry != default).collect();
                entries.sort();
                Self::Map(entries, Box::new(default))
            }
            _ => unreachable!("the interpreter keeps only finite values of the right type"),
        }
    }

    pub fn event(model: &Model, posted: &Posted<Real>, is_timed: bool, tags: bool) -> Self {
        let types = model.procs[posted.proc].params.iter().map(|(_, ty)| ty);
        let args = posted.args.iter().zip(types).map(|(arg, ty)| Self::of(arg, ty, tags)).collect();
        // Only variables follow a level as it is rewritten, and a sample is fresh in its own step only.
        let when = match &posted.when {
            Real::Whole(_) | Real::Known(_) | Real::Now | Real::Wait(_) | Real::Timer(_) => {
                posted.when.clone()
            }
            rate => rate.vague().into(),
        };
        Self::Event { proc: posted.proc, args, when, is_timed }
    }

    pub fn list(items: impl IntoIterator<Item = Self>) -> Self {
        let mut runs = Vec::new();
        items.into_iter().for_each(|item| push(&mut runs, item, 1));
        Self::List(runs)
    }

    pub fn appended(mut runs: Vec<(Self, usize)>, item: Self) -> Self {
        push(&mut runs, item, 1);
        Self::List(runs)
    }

    pub fn runs(&self) -> &[(Self, usize)] {
        if let Self::List(runs) = self { runs } else { &[] }
    }

    pub fn data(&self) -> Data<Real> {
        match self {
            Self::Number(number) => Data::Number(number.clone()),
            Self::Bool(truth) => Data::Bool(*truth),
            Self::List(runs) => {
                // A little room is left for what a step adds.
                let mut items = Vec::with_capacity(runs.iter().map(|(_, length)| length).sum::<usize>() + 4);
                runs.iter().for_each(|(item, length)| items.extend(repeat_n(item.data(), *length)));
                Data::List(Rc::new(items.into()))
            }
            Self::Map(entries, default) => {
                let entries =
                    entries.iter().map(|(key, shown, entry)| (key.clone(), (shown.data(), entry.data())));
                Data::Map(Rc::new(Map { entries: entries.collect(), default: default.data() }))
            }
            Self::Long(entry, written) => Data::List(Rc::new(repeat_n(entry.data(), *written).collect())),
            Self::Event { .. } | Self::Clock(_) => unreachable!("no variable holds that"),
        }
    }

    /// The event, and whether it is timed.
    pub fn posted(&self) -> (Posted<Real>, bool) {
        let Self::Event { proc, args, when, is_timed } = self else {
            unreachable!("only events are pending")
        };
        (Posted { proc: *proc, args: args.iter().map(Self::data).collect(), when: when.clone() }, *is_timed)
    }

    /// The same with an unknown time in the place of the tag. `is_sorted` says that it is a list in ascending order.
    pub fn untagged(&self, is_sorted: bool) -> Self {
        match self {
            Self::Number(Real::Stamp(_)) => Self::unknown(&Type::Real, Cause::Chance),
            Self::Number(_) | Self::Bool(_) | Self::Long(..) | Self::Clock(_) => self.clone(),
            Self::List(runs) => {
                let mut plain: Vec<_> =
                    runs.iter().map(|(item, length)| (item.untagged(false), *length)).collect();
                if is_sorted {
                    plain.sort();
                }
                let mut runs = Vec::new();
                plain.into_iter().for_each(|(item, length)| push(&mut runs, item, length));
                Self::List(runs)
            }
            Self::Map(entries, default) => {
                let entries =
                    entries.iter().map(|(key, shown, it)| (key.clone(), shown.clone(), it.untagged(false)));
                Self::Map(entries.collect(), default.clone())
            }
            Self::Event { proc, args, when, is_timed } => {
                let args = args.iter().map(|arg| arg.untagged(false)).collect();
                Self::Event { proc: *proc, args, when: when.clone(), is_timed: *is_timed }
            }
        }
    }

    /// Whether it holds a number that depends on a sample in the tail of its law.
    pub fn has_tail(&self) -> bool {
        match self {
            Self::Number(number) => matches!(number, Real::Vague(vague) if vague.cause == Cause::Tail),
            Self::Bool(_) | Self::Clock(_) => false,
            Self::Long(entry, _) => entry.has_tail(),
            Self::List(runs) => runs.iter().any(|(item, _)| item.has_tail()),
            Self::Map(entries, default) => default.has_tail() || entries.iter().any(|(.., it)| it.has_tail()),
            Self::Event { args, when, .. } => {
                let rate = if let Real::Wait(phases) = when { &phases.rate } else { when };
                Self::Number(rate.clone()).has_tail() || args.iter().any(Self::has_tail)
            }
        }
    }
}

fn push(runs: &mut Vec<(Cell, usize)>, item: Cell, times: usize) {
    match runs.last_mut() {
        Some((last, length)) if *last == item => *length += times,
        _ => runs.push((item, times)),
    }
}
