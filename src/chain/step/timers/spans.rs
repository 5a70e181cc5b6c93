//! Timers that run one at a time, or whose distances from each other are known.
//!
//! A **span** lasts from one expiry or post to the next expiry. Let the sources fire at the ticks of a Poisson clock that
//! is faster than all of them together. The number of ticks in a span is then drawn as it begins, and the span ends after
//! the last of them. Ticks see time averages, so each stands for the mean time between two. That keeps the mean of every
//! total, but not the law of any time. So a deadline must be a timer itself.
//!
//! A random timer may also begin a span beside fixed ones, as a request does beside its timeout. The winner is then drawn
//! too. Nothing is known of what a loser has left, so it must be cancelled before time passes again.

use std::rc::Rc;

use super::{Agenda, Count, Law, Race, Stage, Timer, total_rate};
use crate::chain::obstacle::{Halt, Shortfall};
use crate::chain::step::moves::{Move, Moves, Pace};
use crate::chain::step::{Packed, Stepper};
use crate::chain::weight::Weight;
use crate::number::{Interval, Rat};
use crate::system::Distribution::Dirac;

impl Stepper<'_> {
    pub(in crate::chain::step) fn span_moves(&mut self, state: &[u64], pace: f64) -> Result<Moves, Halt> {
        let mut agenda = self.store.agenda(state)?;
        let Stage::Span(left) = agenda.stage else { return self.between_spans(state, agenda, pace) };
        if agenda.position(|timer| matches!(timer, Timer::After(_))).is_none() {
            // All that the span was for has been cancelled.
            agenda.stage = Stage::Free;
            return Ok(Moves::sure(self.store.with_agenda(state, &agenda)?));
        }
        if self.store.has_hand_over(state) {
            return self.plain_moves(state);
        }
        if agenda.position(|timer| matches!(timer, Timer::Fresh(_))).is_some() {
            return Err(Halt::Short(Shortfall::Overlap));
        }
        match left {
            Count::Shortened(least) => {
                self.store.settle_backlog(state, least, |count| agenda.in_stage(Stage::Span(count)))
            }
            _ => self.tick(state, left, pace),
        }
    }

    /// One source fires, or none does. The clock must outpace them after the last tick too, or they would not wait for it.
    fn tick(&mut self, state: &[u64], left: Count, pace: f64) -> Result<Moves, Halt> {
        let mut moves = self.plain_moves(state)?.all;
        let (least, most) = total_rate(&moves);
        if most >= pace {
            return Err(Halt::Short(Shortfall::Pace(most)));
        }
        if left == Count::Exactly(0) {
            let mut after = Packed::from_slice(state);
            self.store.set_stage(&mut after, Stage::Free)?;
            return Ok(Moves::sure(after));
        }
        moves.push(Move::new(state.into(), Weight::between(pace - most, pace - least)));
        for Move { after, .. } in &mut moves {
            self.store.set_stage(after, Stage::Span(left.less_one()))?;
        }
        Ok(Moves { pace: Pace::Timed, all: moves })
    }

    /// Here the time until each timer is known, or else its law is.
    fn between_spans(&mut self, state: &[u64], mut agenda: Agenda, pace: f64) -> Result<Moves, Halt> {
        for entry in &mut agenda.timers {
            if let Timer::Fresh(law) = &entry.timer
                && let Dirac(delay) = &**law
            {
                entry.timer =
                    Timer::After(delay.exact().ok_or(Halt::Short(Shortfall::Overlap))?.clone().into());
            }
        }
        // Timers that are due were posted before any hand-over. Their own order is not kept, so the opponent picks it.
        let is_due = |at: &usize| agenda.timers[*at].timer == Timer::After(Rat::ZERO.into());
        let (deadline, due): (Vec<usize>, Vec<usize>) =
            (0..agenda.timers.len()).filter(is_due).partition(|at| agenda.timers[*at].event.is_none());
        if due.is_empty() && (self.store.has_hand_over(state) || agenda.timers.is_empty()) {
            return self.plain_moves(state);
        }
        if let Some(first) = [due, deadline].into_iter().find(|due| !due.is_empty()) {
            let expiry = |at| Ok(Move::sure(self.store.with_expired(state, agenda.clone(), at)?));
            return Ok(Moves::by_opponent(first.into_iter().map(expiry).collect::<Result<_, Halt>>()?));
        }
        if let Some(random) = agenda.position(|timer| matches!(timer, Timer::Fresh(_)))
            && agenda.timers.len() > 1
        {
            return self.begin_race(state, agenda, random, pace);
        }
        let law = begin_span(&mut agenda).ok_or(Halt::Short(Shortfall::Overlap))?;
        let counts = self.counts(&law, |law, detail| super::counts::ticks(law, pace, detail))?;
        Ok(Moves::by_chance(self.store.draw(state, &counts, |count| agenda.in_stage(Stage::Span(count)))?))
    }

    /// Draws whether one random timer or the first of the fixed ones expires first, and the ticks until then.
    fn begin_race(&mut self, state: &[u64], agenda: Agenda, random: usize, pace: f64) -> Result<Moves, Halt> {
        let mut fixed_wins = agenda.clone();
        let mut loser = fixed_wins.timers.remove(random);
        let Timer::Fresh(law) = std::mem::replace(&mut loser.timer, Timer::Beaten) else {
            unreachable!("it was found as that")
        };
        let fixed = count_from_first(&mut fixed_wins).ok_or(Halt::Short(Shortfall::Overlap))?;
        fixed_wins.timers.push(loser);

        let mut random_wins = agenda;
        random_wins.timers.iter_mut().for_each(|entry| entry.timer = Timer::Beaten);
        random_wins.timers[random].timer = Timer::After(Rat::ZERO.into());

        let race = self.race(&law, fixed, pace)?;
        let mut moves = Vec::new();
        for (counts, agenda) in [(&race.random_wins, random_wins), (&race.fixed_wins, fixed_wins)] {
            moves.extend(self.store.draw(state, counts, |count| agenda.in_stage(Stage::Span(count)))?);
        }
        Ok(Moves::by_chance(moves))
    }

    /// The counts of a race, which are worked out once.
    fn race(&mut self, law: &Law, fixed: Rat, pace: f64) -> Result<Rc<Race>, Halt> {
        let key = (law.clone(), fixed);
        if !self.races.contains_key(&key) {
            let race = super::counts::race(law, &key.1, pace, &self.store.detail.abstraction);
            self.races.insert(key.clone(), Rc::new(race.ok_or(Halt::Short(Shortfall::Counts))?));
        }
        Ok(self.races[&key].clone())
    }
}

/// Counts each timer from the end of the next span, and gives the law of that span. None if that cannot be done.
fn begin_span(agenda: &mut Agenda) -> Option<Law> {
    if let [lone] = &mut agenda.timers[..]
        && let Timer::Fresh(law) = lone.timer.clone()
    {
        lone.timer = Timer::After(Rat::ZERO.into());
        return Some((*law).clone());
    }
    Some(Dirac(Interval::point(count_from_first(agenda)?)))
}

/// Counts each timer from the first, and gives the time until that one. None unless all those times are known.
fn count_from_first(agenda: &mut Agenda) -> Option<Rat> {
    let distance =
        |timer: &Timer| if let Timer::After(distance) = timer { Some((**distance).clone()) } else { None };
    let distances: Vec<Rat> =
        agenda.timers.iter().map(|entry| distance(&entry.timer)).collect::<Option<_>>()?;
    let length = distances.iter().min()?;
    for (entry, distance) in agenda.timers.iter_mut().zip(&distances) {
        entry.timer = Timer::After((distance - length).into());
    }
    Some(length.clone())
}
