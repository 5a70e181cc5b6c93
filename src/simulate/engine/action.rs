//! The commonest statements on operands. Each either does all that the interpreter would, or nothing.

use std::rc::Rc;

use super::counter::{Simulator, constant};
use super::operand::{Cell, Operand, Stored};
use super::reads::Reads;
use crate::interpret::{Data, Mixed, Run, Scalar};
use crate::simulate::random::Law;
use crate::system::{
    Compare, Distribution, Draw, Expr, ExprKind, Pending, ProcId, Root, SeriesId, Site, Slot, StmtKind,
    Target, Type,
};

#[repr(u8)]
pub enum Action<'a> {
    Store(Cell<'a>, Stored<'a>),
    Sample(Slot, Site, Law<Mixed>),
    Enqueue(Cell<'a>, Stored<'a>),
    Dequeue {
        queue: Cell<'a>,
        into: Slot,
    },
    Post {
        proc: ProcId,
        args: Vec<Stored<'a>>,
        delay: Delay<'a>,
    },
    Record(SeriesId, Operand<'a>),
    /// Of the timed events whose argument at this position is a given whole number.
    Cancel {
        proc: ProcId,
        position: usize,
        wanted: Operand<'a>,
    },
}

pub enum Delay<'a> {
    Fixed(Operand<'a>),
    /// It is never negative.
    Random(Site, Law<Mixed>),
}

impl<'a> Action<'a> {
    pub fn new(machine: &mut Simulator<'a>, statement: &'a StmtKind) -> Option<Self> {
        Some(match statement {
            StmtKind::Assign(place, value) => {
                Self::Store(Cell::new(machine, place)?, Stored::new(machine, value, &place.ty)?)
            }
            StmtKind::Sample(place, draw) => {
                let Root::Local(slot) = place.root else { return None };
                Self::Sample(slot, draw.site, Law::of(&parameters(machine, draw)?))
            }
            StmtKind::Enqueue(queue, value) => {
                let Type::Queue(entry) = &queue.ty else { return None };
                Self::Enqueue(Cell::new(machine, queue)?, Stored::new(machine, value, entry)?)
            }
            StmtKind::Dequeue { into, queue } => match (into.root, &queue.ty) {
                (Root::Local(slot), Type::Queue(entry)) if **entry == into.ty => {
                    Self::Dequeue { queue: Cell::new(machine, queue)?, into: slot }
                }
                _ => return None,
            },
            StmtKind::Post { target, args, delay } => {
                let proc = lone_member(machine, target)?;
                let args = args.iter().zip(&machine.model.procs[proc].params);
                let args = args.map(|(arg, (_, ty))| Stored::new(machine, arg, ty)).collect::<Option<_>>()?;
                Self::Post { proc, args, delay: Delay::new(machine, delay)? }
            }
            StmtKind::Record(series, value) => Self::Record(*series, Operand::new(machine, value)?),
            StmtKind::Cancel(pending) => cancellation(machine, pending)?,
            _ => return None,
        })
    }

    /// None if the statement is left to the interpreter.
    #[inline(always)]
    pub fn run(&self, machine: &mut Simulator) -> Option<Run<()>> {
        match self {
            Self::Store(cell, value) => cell.write(machine, value)?,
            Self::Sample(slot, site, law) => {
                let value = machine.chance.draw_from(*site, law);
                return Some(value.map(|value| machine.stack[*slot] = Data::Number(value)));
            }
            Self::Enqueue(queue, entry) => {
                let value = entry.read(machine)?;
                let Data::List(items) = queue.find(machine)? else { return None };
                Rc::get_mut(items)?.push_back(entry.data(value));
            }
            Self::Dequeue { queue, into } => {
                let Data::List(items) = queue.find(machine)? else { return None };
                let front = Rc::get_mut(items)?.pop_front()?;
                machine.stack[*into].set(&front);
            }
            Self::Post { proc, args, delay } => return post(machine, *proc, args, delay),
            Self::Record(series, value) => {
                let value = value.read(machine).filter(Mixed::is_storable)?;
                machine.observations.push((*series, value));
            }
            Self::Cancel { proc, position, wanted } => {
                let wanted = wanted.natural(machine)?;
                machine.work += machine.world.cancel_matching(*proc, *position, wanted)? as u64 / 4;
            }
        }
        Some(Ok(()))
    }
}

#[inline(always)]
fn post(machine: &mut Simulator, proc: ProcId, args: &[Stored], delay: &Delay) -> Option<Run<()>> {
    let mut values = if args.is_empty() { Vec::new() } else { machine.world.spare_list(args.len()) };
    for arg in args {
        values.push(arg.data(arg.read(machine)?));
    }
    let wait = match delay {
        Delay::Fixed(wait) => {
            wait.read(machine).filter(|wait| wait.signum().is_ok_and(|sign| sign.is_ge()))?
        }
        Delay::Random(site, law) => match machine.chance.draw_from(*site, law) {
            Ok(wait) => wait,
            Err(stop) => return Some(Err(stop)),
        },
    };
    Some(machine.schedule(proc, values, &wait))
}

impl<'a> Delay<'a> {
    fn new(machine: &mut Simulator, draw: &'a Draw) -> Option<Self> {
        if let Distribution::Dirac(wait) = &draw.distribution {
            return Operand::new(machine, wait).map(Self::Fixed);
        }
        let distribution = parameters(machine, draw)?;
        (!machine.may_be_negative(&distribution).ok()?)
            .then(|| Self::Random(draw.site, Law::of(&distribution)))
    }
}

/// Those of a random law, if they are constant and valid.
fn parameters(machine: &mut Simulator, draw: &Draw) -> Option<Distribution<Mixed>> {
    draw.distribution.try_map(|expr| constant(machine, expr).ok_or(())).ok()?;
    machine.parameters(draw).ok().filter(|law| !matches!(law, Distribution::Dirac(_)))
}

/// The procedure, if it is always the same one.
pub fn lone_member(machine: &mut Simulator, target: &Target) -> Option<ProcId> {
    if let Some(index) = &target.index {
        constant(machine, index)?;
    }
    machine.members(target).ok().filter(|members| members.len() == 1).map(|members| members.start)
}

/// `cancel P(.., id, ..) if id == e`, where e does not read the event.
fn cancellation<'a>(machine: &mut Simulator, pending: &'a Pending) -> Option<Action<'a>> {
    let ExprKind::Compare(Compare::Eq, a, b) = &pending.body.kind else { return None };
    let proc = lone_member(machine, &pending.target)?;
    let position = |expr: &Expr| {
        pending.args.iter().position(|arg| matches!(expr.kind, ExprKind::Local(slot) if slot == *arg))
    };
    let (position, other) =
        [(a, b), (b, a)].into_iter().find_map(|(own, other)| Some((position(own)?, other)))?;
    let is_bound =
        |slot: &Slot| pending.args.iter().chain(&pending.index).chain(&pending.time).any(|own| own == slot);
    let is_free = !Reads::of(machine.model, other).locals.iter().any(is_bound);
    Some(Action::Cancel { proc, position, wanted: Operand::new(machine, other).filter(|_| is_free)? })
}
