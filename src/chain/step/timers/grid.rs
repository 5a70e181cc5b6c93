//! Any few timers, on a grid of time slots.
//!
//! The grid begins with the first timer, and ends with the last. A state knows the slot in which each timer is due, but
//! not the position within a slot. So an opponent says when in its slot a timer expires, and whether a delay that begins
//! within a slot ends in the earlier or the later of the two that it can.
//!
//! Each state stands at both **sides** of a slot. A potential on those is read as a straight line in between. Whatever
//! it owes is then linear or convex in the position, so it is enough that it holds at the two sides.

use std::rc::Rc;

use super::counts::Rest;
use super::{Agenda, Count, Law, Stage, Timer, total_rate};
use crate::chain::obstacle::{Halt, Shortfall};
use crate::chain::step::moves::{Move, Moves, Pace};
use crate::chain::step::{Packed, Stepper, Store};
use crate::chain::weight::Weight;
use crate::number::{Interval, Rat};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Side {
    Start,
    End,
}

/// At the position t of a slot, an even delay of i whole slots is due in slot i + 1 with the chance t. So the mean potential
/// after it is a parabola in t. That lies within the triangle of its two ends and one further corner, which is the mean of
/// slot i + 1 at the start and of slot i at the end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Corner {
    AtThisSide,
    Between,
}

const DUE: Timer = Timer::InSlot(Count::Exactly(0));

impl Stepper<'_> {
    pub(in crate::chain::step) fn grid_moves(&mut self, state: &[u64], slot: &Rat) -> Result<Moves, Halt> {
        let mut moves = self.unsettled_moves(state, slot)?;
        for Move { after, .. } in &mut moves.all {
            self.store.skip_what_is_sure(after)?;
        }
        Ok(moves)
    }

    fn unsettled_moves(&mut self, state: &[u64], slot: &Rat) -> Result<Moves, Halt> {
        let agenda = self.store.agenda(state)?;
        for (at, entry) in agenda.timers.iter().enumerate() {
            let in_slot = |count| agenda.with(at, Timer::InSlot(count));
            match &entry.timer {
                Timer::Fresh(law) => return self.draw_slot(state, &agenda, at, law, slot),
                Timer::Even(law, corner) => return self.draw_even(state, &agenda, at, law, *corner),
                Timer::InSlot(Count::Shortened(least)) => {
                    return self.store.settle_backlog(state, *least, in_slot);
                }
                Timer::InSlotOrNext(count) => {
                    let case = |count| {
                        Ok(Move::sure(self.store.with_agenda(state, &in_slot(Count::Exactly(count)))?))
                    };
                    let cases = [*count, count + 1].into_iter().map(case);
                    return Ok(Moves::by_opponent(cases.collect::<Result<_, Halt>>()?));
                }
                _ => {}
            }
        }
        match agenda.stage {
            Stage::InSlot(side) => self.in_slot(state, &agenda, side, slot),
            Stage::HandingOver(side) => self.staged_moves(state, Stage::InSlot(side)),
            Stage::Passing(side) => self.pass(state, side, slot),
            _ if agenda.timers.is_empty() => self.plain_moves(state),
            _ => {
                Ok(Moves::sure(self.store.with_agenda(state, &agenda.in_stage(Stage::InSlot(Side::Start)))?))
            }
        }
    }

    /// Draws how many whole slots a fresh timer's delay has.
    fn draw_slot(
        &mut self,
        state: &[u64],
        agenda: &Agenda,
        at: usize,
        law: &Rc<Law>,
        slot: &Rat,
    ) -> Result<Moves, Halt> {
        let counts = self.counts(law, |law, detail| super::counts::slots(law, slot, detail))?;
        // The rest of the delay cannot reach into a further slot if the grid begins at this instant.
        let rest = if agenda.stage == Stage::Free { Rest::Nothing } else { counts.rest };
        if rest == Rest::Even {
            let case = |corner| {
                Ok(Move::sure(
                    self.store.with_agenda(state, &agenda.with(at, Timer::Even(law.clone(), corner)))?,
                ))
            };
            let cases = [Corner::AtThisSide, Corner::Between].into_iter().map(case);
            return Ok(Moves::by_opponent(cases.collect::<Result<_, Halt>>()?));
        }
        let with_count = |count| match count {
            Count::Exactly(count) if rest == Rest::Unknown => agenda.with(at, Timer::InSlotOrNext(count)),
            _ => agenda.with(at, Timer::InSlot(count)),
        };
        Ok(Moves::by_chance(self.store.draw(state, &counts, with_count)?))
    }

    fn draw_even(
        &mut self,
        state: &[u64],
        agenda: &Agenda,
        at: usize,
        law: &Law,
        corner: Corner,
    ) -> Result<Moves, Halt> {
        // Each side, with the slots that are added to the whole ones there.
        let sides: &[(Side, u32)] = match (corner, agenda.stage) {
            (Corner::AtThisSide, Stage::InSlot(Side::Start)) => &[(Side::Start, 0)],
            (Corner::AtThisSide, Stage::InSlot(Side::End)) => &[(Side::End, 1)],
            (Corner::Between, Stage::InSlot(_)) => &[(Side::Start, 1), (Side::End, 0)],
            _ => unreachable!("a step within a slot leads to one of its sides"),
        };
        let (counts, mut moves) = (self.counts[law].clone(), Vec::new());
        for ((side, added), (count, chance)) in
            sides.iter().flat_map(|side| counts.chances.iter().map(move |it| (side, it)))
        {
            let agenda =
                agenda.with(at, Timer::InSlot(Count::Exactly(count + added))).in_stage(Stage::InSlot(*side));
            moves.push(Move::new(
                self.store.with_agenda(state, &agenda)?,
                *chance / Weight::whole(sides.len() as i64),
            ));
        }
        Ok(Moves::by_chance(moves))
    }

    /// All that can come next. A timer of this slot may be due at this very instant, and so come before a hand-over.
    fn in_slot(&mut self, state: &[u64], agenda: &Agenda, side: Side, slot: &Rat) -> Result<Moves, Halt> {
        let (handing_over, mut cases) = (agenda.in_stage(Stage::HandingOver(side)), Vec::new());
        for at in (0..agenda.timers.len()).filter(|at| agenda.timers[*at].timer == DUE) {
            cases.push(self.store.with_expired(state, handing_over.clone(), at)?);
        }
        let stages = match side {
            _ if self.store.has_hand_over(state) => vec![Stage::HandingOver(side)],
            Side::End => Vec::new(),
            // Without sources, the two ways in which time passes are the same.
            Side::Start if self.plain_moves(state)?.all.is_empty() => vec![Stage::Passing(Side::Start)],
            Side::Start => vec![Stage::Passing(Side::Start), Stage::Passing(Side::End)],
        };
        match stages[..] {
            [Stage::HandingOver(_)] if cases.is_empty() => return self.plain_moves(state),
            [Stage::Passing(side)] if cases.is_empty() => return self.pass(state, side, slot),
            _ => {}
        }
        for stage in stages {
            let mut after = Packed::from_slice(state);
            self.store.set_stage(&mut after, stage)?;
            cases.push(after);
        }
        assert!(!cases.is_empty(), "a slot with nothing due has ended before its state is listed");
        Ok(Moves::by_opponent(cases.into_iter().map(Move::sure).collect()))
    }

    /// The drift at one side of a slot. With h at its start and h′ at its end, that is (h′ − h) / slot + Q·h, or the
    /// same with Q·h′. In the second, the sources' rates are taken from the rate that leads to the end.
    fn pass(&mut self, state: &[u64], side: Side, slot: &Rat) -> Result<Moves, Halt> {
        let mut moves = self.staged_moves(state, Stage::InSlot(side))?.all;
        let per_time = Weight::of(&Interval::point(Rat::ONE / slot));
        let mut to_end = Move::new(state.into(), per_time);
        self.store.set_stage(&mut to_end.after, Stage::InSlot(Side::End))?;
        if side == Side::End {
            let ((least, most), (low, high)) =
                (total_rate(&moves), total_rate(std::slice::from_ref(&to_end)));
            if most >= low {
                return Err(Halt::Short(Shortfall::Pace(most)));
            }
            to_end.rate = Weight::between(low - most, high - least);
        }
        moves.push(to_end);
        Ok(Moves { pace: Pace::Timed, all: moves })
    }

    fn staged_moves(&mut self, state: &[u64], stage: Stage) -> Result<Moves, Halt> {
        let mut moves = self.plain_moves(state)?;
        moves.all.iter_mut().try_for_each(|Move { after, .. }| self.store.set_stage(after, stage))?;
        Ok(moves)
    }
}

impl Store<'_> {
    /// Drops the grid once no timer is left, and ends a slot in which nothing is due.
    fn skip_what_is_sure(&mut self, state: &mut Packed) -> Result<(), Halt> {
        let Stage::InSlot(side) = self.clock(state).stage else { return Ok(()) };
        let mut agenda = self.agenda(state)?;
        if agenda.timers.is_empty() {
            return self.set_stage(state, Stage::Free);
        }
        if side == Side::Start || self.has_hand_over(state) {
            return Ok(());
        }
        for entry in &mut agenda.timers {
            match entry.timer {
                Timer::InSlot(count @ (Count::Exactly(1..) | Count::AtLeast(_))) => {
                    entry.timer = Timer::InSlot(count.less_one())
                }
                _ => return Ok(()),
            }
        }
        agenda.stage = Stage::InSlot(Side::Start);
        *state = self.with_agenda(state, &agenda)?;
        Ok(())
    }
}
