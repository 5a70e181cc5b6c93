//! One queue without a bound, as finitely many states.
//!
//! Once a number or the length of a FIFO has reached the **level** L, it is written L + m, for an **excess** m ≥ 0 that is
//! left open. The interpreter stops wherever m would matter. So if it does not, one state has the same steps for all m.
//! After a step, moves that take no time bring the written part back to L, and say how m changes. Numbers that
//! rise and fall together share one m.

use super::moves::{Move, Moves, Shift};
use super::{Cause, Cell, Packed, Real, Slot, SlotId, Store};
use crate::chain::obstacle::{Halt, Shortfall};
use crate::system::Type;

/// A number that lies at most this far below L is taken to move with the one that has reached it.
const SPREAD: i64 = 4;

/// What a slot says of a number or of a length.
#[derive(Clone, Copy)]
struct Height {
    slot: SlotId,
    written: i64,
    has_excess: bool,
}

impl Store<'_> {
    fn heights(&self, state: &[u64]) -> impl Iterator<Item = Height> {
        self.slots.all.iter().enumerate().filter_map(move |(slot, kind)| {
            let Slot::Value { ty, .. } = kind else { return None };
            let (written, has_excess) = match (self.cell(state, slot), ty) {
                (Cell::Number(Real::Whole(number)), Type::Nat | Type::Int | Type::Real) => (*number, false),
                (Cell::Number(Real::Level(written)), _) => (*written, true),
                (Cell::List(runs), Type::Queue(_)) => {
                    (runs.iter().map(|(_, length)| *length as i64).sum(), false)
                }
                (Cell::Long(_, written), _) => (*written as i64, true),
                _ => return None,
            };
            Some(Height { slot, written, has_excess })
        })
    }

    /// Whether some number or length has reached the level, or may have.
    pub fn is_high(&self, state: &[u64]) -> bool {
        let Some(level) = self.detail.abstraction.level else { return false };
        self.heights(state).any(|height| height.has_excess || height.written >= level as i64)
    }

    /// None if the state is ready for a step.
    pub(super) fn level_moves(&mut self, state: &[u64]) -> Result<Option<Moves>, Halt> {
        let Some(level) = self.detail.abstraction.level.map(|level| level as i64) else { return Ok(None) };
        let (open, known): (Vec<Height>, Vec<Height>) =
            self.heights(state).partition(|height| height.has_excess);
        let is_reached = known.iter().any(|height| height.written >= level);
        let Some(highest) = open.iter().map(|height| height.written).max() else {
            // The excess begins as 0.
            let high: Vec<Height> =
                known.into_iter().filter(|height| height.written >= level - SPREAD).collect();
            return is_reached.then(|| Ok(Moves::sure(self.rewritten(state, &high, 0, true)?))).transpose();
        };
        if is_reached || open.iter().any(|height| height.written < highest - 2 * SPREAD) {
            return Err(Halt::Short(Shortfall::Levels));
        }
        let mut shifted = |excess: i8| {
            let after = self.rewritten(state, &open, -i64::from(excess), true)?;
            Ok::<_, Halt>(Move { shift: Shift { excess, ..Shift::NONE }, ..Move::sure(after) })
        };
        Ok(match highest.cmp(&level) {
            std::cmp::Ordering::Equal => None,
            std::cmp::Ordering::Greater => Some(Moves::by_chance(vec![shifted(1)?])),
            std::cmp::Ordering::Less => {
                let with_excess = shifted(-1)?;
                Some(Moves::by_opponent(vec![
                    with_excess,
                    Move::sure(self.rewritten(state, &open, 0, false)?),
                ]))
            }
        })
    }

    /// The state with the written part of some slots changed, and with or without the excess in them.
    fn rewritten(
        &mut self,
        state: &[u64],
        heights: &[Height],
        change: i64,
        has_excess: bool,
    ) -> Result<Packed, Halt> {
        let mut after = Packed::from_slice(state);
        for Height { slot, written, .. } in heights {
            let written = written + change;
            let cell = match self.cell(state, *slot) {
                Cell::Number(_) if has_excess => Cell::Number(Real::Level(written)),
                Cell::Number(_) => Cell::Number(Real::Whole(written)),
                Cell::Long(entry, _) if has_excess => Cell::Long(entry.clone(), written as usize),
                Cell::Long(entry, _) => Cell::List(vec![((**entry).clone(), written as usize)]),
                fifo => self.long(*slot, fifo, written as usize)?,
            };
            self.replace(&mut after, *slot, cell)?;
        }
        Ok(after)
    }

    /// A FIFO's entries must be alike, and no step may get through the written ones. Then it does not matter where
    /// among them the others stand.
    fn long(&self, slot: SlotId, fifo: &Cell, written: usize) -> Result<Cell, Halt> {
        let (Slot::Value { var, path, .. }, [(entry, _)]) = (&self.slots.all[slot], fifo.runs()) else {
            return Err(Halt::Short(Shortfall::Levels));
        };
        let most = self.slots.most_dequeues(*var).filter(|_| path.is_empty());
        // A state takes a step only while each written part is within twice the spread of L.
        let least = self.detail.abstraction.level.unwrap_or(0).saturating_sub(2 * SPREAD as usize);
        match most.ok_or(Halt::Short(Shortfall::Levels))? < least {
            true => Ok(Cell::Long(Box::new(entry.clone()), written)),
            false => Err(Halt::Needs(Cause::Level, self.machine.model.vars[*var].span)),
        }
    }
}
