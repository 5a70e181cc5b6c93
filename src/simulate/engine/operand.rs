//! Numbers and truths in a form that is read without the interpreter's detours, with their constant parts worked
//! out. A truth counts as 0 or 1. A read that meets anything unusual gives none, and has changed nothing.

use std::rc::Rc;

use super::counter::{Simulator, constant};
use crate::interpret::{Agenda, Data, Mixed, Scalar};
use crate::system::{Compare, Expr, ExprKind, Place, Root, Slot, Type, Unary, VarId};

#[repr(u8)]
pub enum Operand<'a> {
    Constant(Mixed),
    Local(Slot),
    Var(VarId),
    Now,
    /// Of an array or a map.
    Entry(VarId, Box<Self>),
    Sum(Box<[Self; 2]>),
    Difference(Box<[Self; 2]>),
    Interpreted(&'a Expr),
}

#[inline(always)]
fn number(data: &Data<Mixed>) -> Option<Mixed> {
    match data {
        Data::Number(number) => Some(number.clone()),
        Data::Bool(truth) => Some(Mixed::whole(i64::from(*truth))),
        _ => None,
    }
}

fn is_scalar(ty: &Type) -> bool {
    matches!(ty, Type::Real | Type::Int | Type::Nat | Type::Bool | Type::Enum(_))
}

impl<'a> Operand<'a> {
    /// None for a collection or a tuple.
    pub fn new(machine: &mut Simulator, expr: &'a Expr) -> Option<Self> {
        is_scalar(&expr.ty).then_some(())?;
        if let Some(value) = constant(machine, expr) {
            return Some(Self::Constant(value));
        }
        let mut both = |a, b| Some(Box::new([Self::new(machine, a)?, Self::new(machine, b)?]));
        Some(match &expr.kind {
            ExprKind::Local(slot) => Self::Local(*slot),
            ExprKind::Var(var) => Self::Var(*var),
            ExprKind::Now => Self::Now,
            ExprKind::Unary(Unary::Indicator, truth) => Self::new(machine, truth)?,
            ExprKind::Sum(terms) if terms.len() == 2 => match &terms[1].kind {
                ExprKind::Unary(Unary::Neg, second) => Self::Difference(both(&terms[0], second)?),
                _ => Self::Sum(both(&terms[0], &terms[1])?),
            },
            ExprKind::Index(collection, index) => match collection.kind {
                ExprKind::Var(var) => Self::Entry(var, Box::new(Self::new(machine, index)?)),
                _ => Self::Interpreted(expr),
            },
            _ => Self::Interpreted(expr),
        })
    }

    #[inline(always)]
    pub fn read(&self, machine: &mut Simulator) -> Option<Mixed> {
        match self {
            Self::Constant(value) => Some(value.clone()),
            Self::Local(slot) => number(&machine.stack[*slot]),
            Self::Var(var) => number(&machine.world.vars[*var]),
            Self::Now => Some(machine.world.now.clone()),
            _ => self.compute(machine),
        }
    }

    /// As an index or a key.
    #[inline(always)]
    pub fn natural(&self, machine: &mut Simulator) -> Option<i64> {
        self.read(machine)?.as_whole().filter(|whole| *whole >= 0)
    }

    #[inline(never)]
    fn compute(&self, machine: &mut Simulator) -> Option<Mixed> {
        machine.work += 1;
        match self {
            Self::Sum(terms) => Some(terms[0].read(machine)?.add(&terms[1].read(machine)?)),
            Self::Difference(terms) => Some(terms[0].read(machine)?.sub(&terms[1].read(machine)?)),
            Self::Entry(var, index) => {
                let index = index.natural(machine)?;
                match &machine.world.vars[*var] {
                    Data::List(items) => number(items.get(index as usize)?),
                    Data::Map(map) => number(
                        map.entries
                            .get(&Mixed::whole(index).key().ok()?)
                            .map_or(&map.default, |(_, entry)| entry),
                    ),
                    _ => None,
                }
            }
            Self::Interpreted(expr) => {
                let frames = machine.stack.len();
                let value = if expr.ty == Type::Bool {
                    machine.truth(expr).map(|truth| Mixed::whole(i64::from(truth)))
                } else {
                    machine.number(expr)
                };
                // A `def` that fails leaves its frame behind.
                if value.is_err() {
                    machine.base = 0;
                    machine.stack.truncate(frames);
                }
                value.ok()
            }
            Self::Constant(_) | Self::Local(_) | Self::Var(_) | Self::Now => None,
        }
    }
}

/// A comparison of any two operands.
pub struct Test<'a> {
    sides: [Operand<'a>; 2],
    relation: Compare,
}

impl<'a> Test<'a> {
    pub fn new(machine: &mut Simulator, expr: &'a Expr) -> Option<Self> {
        let zero = || Some(Operand::Constant(Mixed::zero()));
        let (left, relation, right) = match &expr.kind {
            ExprKind::Compare(relation, a, b) => (&**a, *relation, Operand::new(machine, b)),
            ExprKind::Unary(Unary::Not, truth) => (&**truth, Compare::Eq, zero()),
            _ => (expr, Compare::Ne, zero()),
        };
        Some(Self { sides: [Operand::new(machine, left)?, right?], relation })
    }

    #[inline(always)]
    pub fn holds(&self, machine: &mut Simulator) -> Option<bool> {
        let order = self.sides[0].read(machine)?.order(&self.sides[1].read(machine)?);
        Some(self.relation.accepts(order.ok()?))
    }
}

/// An operand on its way to a variable, a queue or an argument of some type.
pub struct Stored<'a> {
    operand: Operand<'a>,
    ty: &'a Type,
}

impl<'a> Stored<'a> {
    pub fn new(machine: &mut Simulator, expr: &'a Expr, ty: &'a Type) -> Option<Self> {
        Some(Self { operand: Operand::new(machine, expr).filter(|_| is_scalar(ty))?, ty })
    }

    /// Its value, if that may be kept as it is.
    #[inline(always)]
    pub fn read(&self, machine: &mut Simulator) -> Option<Mixed> {
        let value = self.operand.read(machine)?;
        let fits = match self.ty {
            Type::Nat => value.as_whole()? >= 0,
            _ => value.is_storable(),
        };
        fits.then_some(value)
    }

    /// Such a value as data. Numbers move faster than data, so this is done last.
    #[inline(always)]
    pub fn data(&self, value: Mixed) -> Data<Mixed> {
        if matches!(self.ty, Type::Bool) {
            Data::Bool(value.as_whole() != Some(0))
        } else {
            Data::Number(value)
        }
    }
}

/// A place with at most one index or key, which is no truth.
pub enum Cell<'a> {
    Local(Slot),
    Var(VarId),
    Entry(VarId, Operand<'a>),
}

impl<'a> Cell<'a> {
    pub fn new(machine: &mut Simulator, place: &'a Place) -> Option<Self> {
        match (place.root, &place.path[..]) {
            (Root::Local(slot), []) => Some(Self::Local(slot)),
            (Root::Var(var), []) => Some(Self::Var(var)),
            (Root::Var(var), [index]) if index.ty != Type::Bool => {
                Some(Self::Entry(var, Operand::new(machine, index)?))
            }
            _ => None,
        }
    }

    /// Gives it a value. A map forgets a key whose entry is the default again, and so does not grow with the run.
    #[inline(always)]
    pub fn write(&self, machine: &mut Simulator, stored: &Stored) -> Option<()> {
        let value = stored.read(machine)?;
        if let Self::Entry(var, key) = self
            && matches!(machine.world.vars[*var], Data::Map(_))
        {
            let key = key.natural(machine)?;
            machine.world.written(*var, Some(key));
            let Data::Map(map) = &mut machine.world.vars[*var] else { return None };
            let (map, key, value) = (Rc::get_mut(map)?, Mixed::whole(key), stored.data(value));
            if value.same(&map.default) {
                map.entries.swap_remove(&key.key().ok()?);
            } else {
                map.entries.insert(key.key().ok()?, (Data::Number(key), value));
            }
        } else {
            match self.find(machine)? {
                Data::Number(number) if !matches!(stored.ty, Type::Bool) => *number = value,
                other => *other = stored.data(value),
            }
        }
        Some(())
    }

    /// What stands there, to be changed. None in a map, and in an array that is shared.
    #[inline(always)]
    pub fn find<'m>(&self, machine: &'m mut Simulator) -> Option<&'m mut Data<Mixed>> {
        match self {
            Self::Local(slot) => Some(&mut machine.stack[*slot]),
            Self::Var(var) => {
                machine.world.written(*var, None);
                Some(&mut machine.world.vars[*var])
            }
            Self::Entry(var, index) => {
                let index = index.natural(machine)?;
                machine.world.written(*var, Some(index));
                let Data::List(items) = &mut machine.world.vars[*var] else { return None };
                Rc::get_mut(items)?.get_mut(index as usize)
            }
        }
    }
}
