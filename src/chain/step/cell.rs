//! The value of one slot of a state, in a form that can be compared and hashed.

use std::iter::repeat_n;
use std::rc::Rc;

use super::real::Real;
use super::vague::{Cause, Vague};
use crate::interpret::{Data, Map, Posted};
use crate::system::{Model, ProcId, Type};

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Cell {
    Number(Real),
    Bool(bool),
    /// An array, a tuple, a FIFO or some events, with each run of equal entries as one and its length.
    List(Vec<(Cell, usize)>),
    /// The entries that differ from the default, by key, and then the default.
    Map(Vec<(Real, Cell, Cell)>, Box<Cell>),
    /// A procedure, its arguments, and a source's rate or else a due time.
    Event {
        proc: ProcId,
        args: Vec<Cell>,
        when: Real,
        is_timed: bool,
    },
}

impl Cell {
    /// Any number of this type.
    pub fn unknown(ty: &Type, cause: Cause) -> Self {
        let any = Vague::anything(cause);
        Self::Number(if *ty == Type::Nat { any.not_negative() } else { any }.into())
    }

    /// What is kept of a value from one step to the next. Of a number that is not known, that is only its type.
    pub fn of(data: &Data<Real>, ty: &Type) -> Self {
        match (data, ty) {
            (Data::Number(number @ (Real::Whole(_) | Real::Known(_))), _) => Self::Number(number.clone()),
            (Data::Number(number), _) => match number.vague().cause {
                Cause::Tail => Self::Number(number.clone()),
                cause => Self::unknown(ty, cause),
            },
            (Data::Bool(truth), _) => Self::Bool(*truth),
            (Data::List(parts), Type::Tuple(types)) => {
                Self::list(parts.iter().zip(types).map(|(part, ty)| Self::of(part, ty)))
            }
            (Data::List(items), Type::Queue(ty) | Type::Array(ty, _)) => {
                Self::list(items.iter().map(|item| Self::of(item, ty)))
            }
            (Data::Map(map), Type::Map(key_type, ty)) => {
                let default = Self::of(&map.default, ty);
                let entries = map.entries.iter().map(|(key, (shown, entry))| {
                    (key.clone(), Self::of(shown, key_type), Self::of(entry, ty))
                });
                let mut entries: Vec<_> = entries.filter(|(_, _, entry)| *entry != default).collect();
                entries.sort();
                Self::Map(entries, Box::new(default))
            }
            _ => unreachable!("the interpreter keeps only finite values of the right type"),
        }
    }

    pub fn event(model: &Model, posted: &Posted<Real>, is_timed: bool) -> Self {
        let types = model.procs[posted.proc].params.iter().map(|(_, ty)| ty);
        let args = posted.args.iter().zip(types).map(|(arg, ty)| Self::of(arg, ty)).collect();
        Self::Event { proc: posted.proc, args, when: posted.when.clone(), is_timed }
    }

    pub fn list(items: impl IntoIterator<Item = Self>) -> Self {
        let mut runs = Vec::new();
        items.into_iter().for_each(|item| push(&mut runs, item));
        Self::List(runs)
    }

    pub fn appended(mut runs: Vec<(Self, usize)>, item: Self) -> Self {
        push(&mut runs, item);
        Self::List(runs)
    }

    pub fn runs(&self) -> &[(Self, usize)] {
        if let Self::List(runs) = self { runs } else { &[] }
    }

    pub fn data(&self) -> Data<Real> {
        match self {
            Self::Number(number) => Data::Number(number.clone()),
            Self::Bool(truth) => Data::Bool(*truth),
            Self::List(runs) => Data::List(Rc::new(
                runs.iter().flat_map(|(item, length)| repeat_n(item.data(), *length)).collect(),
            )),
            Self::Map(entries, default) => {
                let entries =
                    entries.iter().map(|(key, shown, entry)| (key.clone(), (shown.data(), entry.data())));
                Data::Map(Rc::new(Map { entries: entries.collect(), default: default.data() }))
            }
            Self::Event { .. } => unreachable!("no variable holds an event"),
        }
    }

    /// The event, and whether it is timed.
    pub fn posted(&self) -> (Posted<Real>, bool) {
        let Self::Event { proc, args, when, is_timed } = self else {
            unreachable!("only events are pending")
        };
        (Posted { proc: *proc, args: args.iter().map(Self::data).collect(), when: when.clone() }, *is_timed)
    }

    /// Whether it holds a number that depends on a sample in the tail of its law.
    pub fn has_tail(&self) -> bool {
        match self {
            Self::Number(number) => matches!(number, Real::Vague(vague) if vague.cause == Cause::Tail),
            Self::Bool(_) => false,
            Self::List(runs) => runs.iter().any(|(item, _)| item.has_tail()),
            Self::Map(entries, default) => default.has_tail() || entries.iter().any(|(.., it)| it.has_tail()),
            Self::Event { args, .. } => args.iter().any(Self::has_tail),
        }
    }
}

fn push(runs: &mut Vec<(Cell, usize)>, item: Cell) {
    match runs.last_mut() {
        Some((last, length)) if *last == item => *length += 1,
        _ => runs.push((item, 1)),
    }
}
