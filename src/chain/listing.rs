//! The states that have been met, and the steps from those of them that are listed.

use std::rc::Rc;

use super::graph::{Chain, END, Exit, Rows, START};
use super::obstacle::{Halt, Obstacle};
use super::question::{Ending, Kind, Question, reads_clock};
use super::step::{
    Cause, Layout, Move, Numbering, Outcome, Pace, Packed, Reading, Shift, Stage, Stepper, Store, Tally,
};
use super::weight::{ROUNDING, Weight};

/// A number of [`Listing::states`].
pub type StateId = u32;

/// What is known of a state that has been met.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fate {
    Listed(u32),
    /// It can be listed.
    Frontier,
    /// It stands for infinitely many states, and is never listed.
    Tail,
    /// It leaves the excess of a level or the backlog of a count open, and is never listed.
    Outer,
    Ended(Ending),
}

pub struct Listing<'a> {
    pub question: Question<'a>,
    pub stepper: Stepper<'a>,
    stops: Vec<(Reading<'a, bool>, Ending)>,
    integrand: Option<Reading<'a, Weight>>,
    outer_integrand: Option<Reading<'a, (f64, f64)>>,
    pub states: Numbering,
    pub fates: Vec<Fate>,
    /// A chain shares these, and is dropped before more are added.
    pub rows: Rc<Rows>,
    /// For each rate of the rows: the state that it leads to.
    pub targets: Vec<StateId>,
    /// The states of the cut, to one of which a run comes back from beyond the listed ones.
    pub cut: Vec<StateId>,
    /// The outcomes of the step that is being listed.
    edges: Vec<Edge>,
    /// Where rates are intervals, `rows` only guide the listing. This has all rows but the end.
    pub wide_rows: Vec<WideRow>,
}

pub struct WideRow {
    pub pace: Pace,
    pub integrand: Weight,
    /// Also those that change nothing.
    pub edges: Vec<Edge>,
}

#[derive(Clone)]
pub struct Edge {
    pub to: StateId,
    pub rate: Weight,
    has_tail: bool,
    /// The number of its observations, and the sum of their amounts.
    pub observed: (usize, Weight),
    pub shift: Shift,
}

impl Edge {
    fn new(to: StateId, outcome: &Outcome) -> Self {
        Self {
            to,
            rate: outcome.rate,
            has_tail: outcome.has_tail,
            observed: (outcome.values.len(), outcome.tally.each),
            shift: Shift::NONE,
        }
    }
}

impl<'a> Listing<'a> {
    /// Only `p0` is listed.
    pub fn new(question: &Question<'a>, store: Store<'a>) -> Result<Self, Halt> {
        let has_stamps = question.ask.is_some() && reads_clock(store.machine.model);
        let stepper = Stepper::new(store, question.observed, question.deadline.is_none() && !has_stamps);
        let mut listing = Self {
            question: question.clone(),
            stops: question.stops.iter().map(|(stop, ending)| (stepper.reading(stop), *ending)).collect(),
            integrand: question.integrand.map(|e| stepper.reading(e)),
            outer_integrand: question.integrand.map(|e| stepper.reading(e)),
            states: Numbering::new(stepper.store.layout.words),
            stepper,
            fates: Vec::new(),
            rows: Rc::new(Rows::new()),
            targets: Vec::new(),
            cut: Vec::new(),
            edges: Vec::new(),
            wide_rows: Vec::new(),
        };
        for outcome in listing.widening(|listing| listing.stepper.start())? {
            let to = listing.states.number(outcome.state());
            listing.edges.push(Edge::new(to, &outcome));
        }
        listing.add_row(None, Pace::Chance, Weight::ZERO, Tally::default())?;
        // The row of the end. Its one edge leads to the start, whatever state is named here.
        listing.targets.push(0);
        Rc::make_mut(&mut listing.rows).push([1.0], false, [0.0; 3]);
        Ok(listing)
    }

    /// Does something that packs states, again and again until the layout is wide enough for it.
    fn widening<T>(&mut self, mut attempt: impl FnMut(&mut Self) -> Result<T, Halt>) -> Result<T, Halt> {
        loop {
            match attempt(self) {
                Err(Halt::Narrow) => drop(self.widen()),
                result => return result,
            }
        }
    }

    /// Makes room for all values in the dictionaries, and gives the old layout.
    pub fn widen(&mut self) -> Layout {
        let old = self.stepper.store.widen();
        self.states = old.repack(&self.states, &self.stepper.store.layout);
        old
    }

    /// An obstacle that lies in no one place of the model.
    pub fn unsuited(&self, message: &str) -> Halt {
        Obstacle::unsuited(message, self.question.span).into()
    }

    pub fn listed(&self) -> usize {
        self.rows.len() - 2
    }

    /// The stop that holds in every state that `p0` leaves, if there is one.
    pub fn decided_at_start(&self) -> Option<crate::source::Span> {
        let ends_all = |ending| {
            self.rows.edges(START).all(|at| self.fates[self.targets[at] as usize] == Fate::Ended(ending))
        };
        self.question.stops.iter().find(|(_, ending)| ends_all(*ending)).map(|(stop, _)| stop.span)
    }

    pub fn bytes(&self) -> usize {
        self.states.bytes()
            + size_of::<Fate>() * self.fates.len()
            + 12 * self.targets.len()
            + 32 * self.rows.len()
    }

    /// Lists a state of the frontier, and gives its row.
    pub fn list(&mut self, id: StateId) -> Result<u32, Halt> {
        assert!(self.fates[id as usize] == Fate::Frontier);
        let (state, pace, tally) = self.widening(|listing| listing.step(id))?;
        // Where the deadline is a timer, a measure of that moment is read once, as it expires.
        let is_read_once =
            self.question.kind == Kind::Instant && self.stepper.store.detail.abstraction.counts_time();
        let read_at = if is_read_once { Pace::Deadline } else { Pace::Timed };
        let integrand = match &mut self.integrand {
            Some(integrand) if pace == read_at => self.stepper.amount(integrand, &state)?,
            _ => Weight::ZERO,
        };
        if self.edges.is_empty() && self.question.needs_progress() {
            let obstacle = self.unsuited("a run can stop, with nothing pending");
            return Err(obstacle.in_state(|| self.stepper.store.describe(&state)));
        }
        let row = self.rows.len() as u32;
        self.fates[id as usize] = Fate::Listed(row);
        self.add_row(Some(id), pace, integrand, tally)?;
        Ok(row)
    }

    /// The moves from an outer state.
    pub fn explore(&mut self, id: StateId) -> Result<(Pace, Vec<Edge>), Halt> {
        let (_, pace, _) = self.widening(|listing| listing.step(id))?;
        self.judge_new()?;
        Ok((pace, std::mem::take(&mut self.edges)))
    }

    /// In an outer state: see [`Stepper::linear_bound`].
    pub fn greatest_integrand(&mut self, id: StateId) -> Result<(f64, f64), Halt> {
        let Some(integrand) = &mut self.outer_integrand else { return Ok((0.0, 0.0)) };
        self.stepper.linear_bound(integrand, self.states.get(id))
    }

    /// Finds the edges from a state.
    fn step(&mut self, id: StateId) -> Result<(Packed, Pace, Tally), Halt> {
        // An attempt that was cut short may have met states.
        self.judge_new()?;
        self.edges.clear();
        let (state, mut tally) = (Packed::from_slice(self.states.get(id)), Tally::default());
        if self.stepper.store.detail.abstraction.counts_time() || self.fates[id as usize] == Fate::Outer {
            let moves = self.stepper.moves(&state)?;
            for Move { after, rate, tally: own, observations, has_tail, shift } in moves.all {
                let to = self.states.number(&after);
                self.edges.push(Edge { to, rate, has_tail, observed: (observations, own.each), shift });
                tally = tally.plus(own);
            }
            return Ok((state, moves.pace, tally));
        }
        let is_timed = self.stepper.step(&state, |after, outcome| {
            let to = self.states.number(after);
            self.edges.push(Edge::new(to, outcome));
            if !outcome.tally.count.is_zero() {
                tally = tally.plus(outcome.tally);
            }
        })?;
        Ok((state, if is_timed { Pace::Timed } else { Pace::Chance }, tally))
    }

    /// Gives each state that the edges have met for the first time its fate.
    fn judge_new(&mut self) -> Result<(), Halt> {
        for at in 0..self.edges.len() {
            let Edge { to, has_tail, .. } = self.edges[at];
            if to as usize == self.fates.len() {
                self.judge(to, has_tail)?;
            }
        }
        Ok(())
    }

    /// The number of a state that no step need have met.
    pub fn meet(&mut self, state: &[u64]) -> Result<StateId, Halt> {
        let id = self.states.number(state);
        if id as usize == self.fates.len() {
            self.judge(id, false)?;
        }
        Ok(id)
    }

    fn judge(&mut self, id: StateId, has_tail: bool) -> Result<(), Halt> {
        let (store, state) = (&self.stepper.store, self.states.get(id));
        let counts_time = store.detail.abstraction.counts_time();
        let mut fate = match has_tail {
            true => Fate::Tail,
            false if counts_time && store.clock(state).stage == Stage::Over => Fate::Ended(Ending::Miss),
            false if store.is_high(state) || counts_time && store.has_backlog(state) => Fate::Outer,
            false => Fate::Frontier,
        };
        for (stop, ending) in &mut self.stops {
            match self.stepper.holds(stop, self.states.get(id)) {
                Ok(false) => continue,
                Ok(true) => fate = Fate::Ended(*ending),
                // A run that leaves the listed states may go either way.
                Err(Halt::Needs(Cause::Tail, _)) if self.question.kind == Kind::Probability => {
                    fate = Fate::Tail
                }
                Err(halt) => return Err(halt),
            }
            break;
        }
        self.fates.push(fate);
        Ok(())
    }

    /// Adds the edges as the row of a state, or of `p0`.
    fn add_row(
        &mut self,
        id: Option<StateId>,
        pace: Pace,
        integrand: Weight,
        tally: Tally,
    ) -> Result<(), Halt> {
        self.judge_new()?;
        let ending = |ending| {
            let edges = self.edges.iter().filter(|edge| self.fates[edge.to as usize] == Fate::Ended(ending));
            edges.fold(Weight::ZERO, |sum, edge| sum + edge.rate)
        };
        let is_timed = pace == Pace::Timed;
        let time = if is_timed { Weight::ONE } else { Weight::ZERO };
        let gains = match self.question.kind {
            Kind::Probability => [ending(Ending::Hit), Weight::ZERO, ending(Ending::Miss)],
            Kind::PerObservation if self.integrand.is_some() => [integrand, tally.count, Weight::ZERO],
            Kind::PerObservation => [tally.sum, tally.count, tally.zeros],
            _ => [integrand + tally.sum, time, if integrand.is_zero() { time } else { Weight::ZERO }],
        };
        if !gains.into_iter().all(|gain| self.stepper.store.accepts(gain)) {
            return Err(self.unsuited("an amount is too large or too small"));
        }
        if self.stepper.store.has_ranges {
            self.wide_rows.push(WideRow { pace, integrand, edges: self.edges.clone() });
        }
        // A step that changes nothing has had all its effect on the gains.
        self.edges.retain(|edge| Some(edge.to) != id);
        let errors = self.edges.iter().map(|edge| edge.rate).chain(gains).map(|weight| weight.error);
        let rows = Rc::make_mut(&mut self.rows);
        rows.error = errors.fold(rows.error.max(ROUNDING), f64::max);
        self.targets.extend(self.edges.iter().map(|edge| edge.to));
        rows.push(self.edges.drain(..).map(|edge| edge.rate.value), is_timed, gains.map(|gain| gain.value));
        Ok(())
    }

    /// The chain of the listed states. An edge that leaves them leads to the end, and is an exit too.
    pub fn chain(&self) -> Chain {
        let (mut targets, mut exits) = (Vec::with_capacity(self.targets.len()), Vec::new());
        for row in 0..self.rows.len() {
            for at in self.rows.edges(row) {
                let state = self.targets[at];
                targets.push(match self.fates[state as usize] {
                    _ if row == END => START as u32,
                    Fate::Listed(row) => row,
                    Fate::Ended(_) => END as u32,
                    Fate::Frontier | Fate::Tail | Fate::Outer => {
                        exits.push(Exit { row, rate: self.rows.rates[at], state, cost: f64::INFINITY });
                        END as u32
                    }
                });
            }
        }
        let row = |state: &StateId| match self.fates[*state as usize] {
            Fate::Listed(row) => row as usize,
            Fate::Ended(_) => END,
            Fate::Frontier | Fate::Tail | Fate::Outer => unreachable!("the cut is listed first"),
        };
        let returns = self.cut.iter().map(row).chain((!self.question.is_long_run()).then_some(END)).collect();
        Chain { rows: self.rows.clone(), targets, exits, returns }
    }
}
