//! The generator of the model as a piecewise deterministic process. It gives each quantity a rate while the clock
//! runs, and a mean at each timed event. An inequality that holds for all of those holds for every step, and they
//! are free of the exponentials that a race with a timed event brings in.

use std::ops::{Add, Mul, Sub};
use std::rc::Rc;

use crate::integrate::Mean;
use crate::rules::Place;
use crate::synth::features::spread;
use crate::synth::workspace::Workspace;
use crate::system::{Amount, Clause, ProcId, Yield};
use crate::term::{Atom, AtomKind, Bool, Domain, Facts, Func, Num, Role, Symbol, give_up};
use crate::wp::{Arrival, Dequeued, Outcomes, Race, Sample, State};

/// Some states, and what happens next in them.
pub struct Site {
    pub place: Place,
    next: Next,
}

enum Next {
    /// The clock runs, until a source fires.
    Flow(Box<Race<Arrival>>),
    /// The same where the invariant holds only at events. The wait is then a sample like any other.
    Wait(Box<Race<Arrival>>),
    /// A timed event is due.
    Jump(ProcId, Outcomes<Arrival>),
    /// A whole step: the race, and the body of its winner.
    Step(Outcomes<Arrival>),
}

/// How finely a run is taken apart.
#[derive(Clone, Copy, PartialEq)]
pub enum Grain {
    /// Into the running of the clock, and the events.
    Events,
    /// Likewise, but a wait for sources alone is one sample, since the states on the way may lie outside the invariant.
    Waits,
    /// Into whole steps.
    Steps,
}

/// One thing that can happen at a site.
pub struct Event<'e> {
    pub place: &'e Place,
    /// What holds where it can.
    pub facts: &'e Facts,
    /// The time until it, where that is a sample.
    pub wait: Option<Sample>,
    /// The same time, where it is taken as 0.
    instant: Option<Symbol>,
    pub outcomes: &'e Outcomes<Arrival>,
}

impl Event<'_> {
    /// The closed form of the mean of a value for each outcome.
    pub fn mean(&self, ws: &Workspace, values: &Outcomes<Num>) -> Mean {
        let values = values.map(&mut |value, _| self.instant.map_or(*value, |delay| value.with(delay, 0)));
        ws.mean(self.facts, &Outcomes::Draws(Vec::from_iter(self.wait), Box::new(values)))
    }
}

/// A number for each site: per unit of time where the clock runs, and per event where one is due.
#[derive(Clone)]
pub struct Rates(pub Vec<Num>);

#[derive(Clone)]
pub struct Generator<'a> {
    pub ws: &'a Workspace<'a>,
    pub sites: Rc<Vec<Site>>,
}

impl Site {
    /// The procedure whose timed event is due.
    pub fn due(&self) -> Option<ProcId> {
        if let Next::Jump(proc, _) = self.next { Some(proc) } else { None }
    }

    /// Whether its numbers are per unit of time.
    pub fn is_flowing(&self) -> bool {
        matches!(self.next, Next::Flow(_) | Next::Wait(_))
    }
}

impl<'a> Generator<'a> {
    pub fn everywhere(ws: &'a Workspace<'a>) -> Self {
        Self::within(ws, &|_| Bool::truth(true))
    }

    /// The generator on a part of the invariant's states.
    pub fn within(ws: &'a Workspace<'a>, region: &dyn Fn(&State) -> Bool) -> Self {
        let part = |live: &Place| live.inhabited(region(&live.origin), &mut ws.solver.borrow_mut());
        Self::at(ws, &ws.live.iter().filter_map(part).collect::<Vec<_>>(), Grain::Events)
    }

    /// The generator at some places. Where a procedure is about to run, steps are always taken whole.
    pub fn at(ws: &'a Workspace<'a>, places: &[Place], grain: Grain) -> Self {
        let mut sites = Vec::new();
        let part = |place: &Place, formula| place.inhabited(formula, &mut ws.solver.borrow_mut());
        for live in places {
            if grain == Grain::Steps || live.dequeued().is_some() {
                let steps = live.steps(ws.cx, &mut ws.solver.borrow_mut());
                sites.extend(steps.into_iter().map(|(place, step)| Site { place, next: Next::Step(step) }));
                continue;
            }
            let origin = &live.origin;
            if let Some(place) = part(live, origin.is_quiet_for(Num::zero()))
                && let Outcomes::Race(race) = ws.cx.step_between(&place.origin, None)
            {
                let later = State { now: origin.now + race.delay.num(), ..origin.clone() };
                let stays = ws.cx.invariant(&later).0;
                let is_pinned = origin.heads().next().is_none()
                    && (grain == Grain::Waits
                        || stays.is_false()
                        || (stays.mentions(race.delay) && ws.refutes(&place, stays)));
                sites.push(Site { place, next: if is_pinned { Next::Wait(race) } else { Next::Flow(race) } });
            }
            for (id, event) in origin.heads() {
                let Some(place) = part(live, event.present & event.time.le(origin.now)) else { continue };
                let Dequeued { proc, args, state } = place.origin.fire_event(id);
                let run = ws.cx.run(&ws.cx.system.model.procs[proc], &args, state);
                sites.push(Site { place, next: Next::Jump(proc, ws.cx.finish_between(run)) });
            }
        }
        Self { ws, sites: sites.into() }
    }

    fn each(&self, rate: impl Fn(&Site) -> Num) -> Rates {
        Rates(self.sites.iter().map(|site| self.ws.points.settled(spread(rate(site)))).collect())
    }

    pub fn zero(&self) -> Rates {
        self.each(|_| Num::zero())
    }

    /// What `mean` gives for each event, weighed by the event's rate where the clock runs.
    pub fn weighed(&self, mean: &dyn Fn(&Event) -> Num) -> Rates {
        self.each(|Site { place, next }| match next {
            Next::Jump(_, outcomes) | Next::Step(outcomes) => {
                mean(&Event { place, facts: &place.facts, wait: None, instant: None, outcomes })
            }
            Next::Flow(race) | Next::Wait(race) => Num::sum(race.sources.iter().filter_map(|source| {
                let facts = &place.facts.and(source.present)?;
                let wait = matches!(next, Next::Wait(_)).then(|| Sample::wait(race.delay, race.total));
                let instant = wait.is_none().then_some(race.delay);
                Some(source.rate.weigh(mean(&Event { place, facts, wait, instant, outcomes: &source.then })))
            })),
        })
    }

    /// What each event yields, given the state before it. `form` reads a closed form.
    pub fn per_event_as(&self, gain: &dyn Fn(&State, &Arrival) -> Num, form: &dyn Fn(Mean) -> Num) -> Rates {
        self.weighed(&|event| {
            let gains = event.outcomes.map(&mut |end, _| gain(&event.place.origin, end));
            form(event.mean(self.ws, &gains))
        })
    }

    pub fn per_event(&self, gain: &dyn Fn(&State, &Arrival) -> Num) -> Rates {
        self.per_event_as(gain, &|mean| mean.value())
    }

    /// What the passing of time yields.
    pub fn per_time(&self, gain: &dyn Fn(&State) -> Num) -> Rates {
        self.each(|site| match (&site.next, &site.place.origin) {
            (Next::Jump(..), _) => Num::zero(),
            (Next::Flow(_), origin) => gain(origin),
            (Next::Wait(race), origin) => {
                let late =
                    Outcomes::Done(gain(&State { now: origin.now + race.delay.num(), ..origin.clone() }));
                let wait = Outcomes::Draws(vec![Sample::wait(race.delay, race.total)], Box::new(late));
                let facts = site.place.facts.and(race.total.gt(0));
                facts.map_or_else(Num::zero, |facts| self.ws.mean(&facts, &wait).value())
            }
            (Next::Step(step), _) => {
                let start = site.place.reading().state;
                let gains = step.map(&mut |end, _| (end.at.state.now - start.now) * gain(&start));
                self.ws.mean(&site.place.facts, &gains).value()
            }
        })
    }

    pub fn time(&self) -> Rates {
        self.per_time(&|_| 1.into())
    }

    pub fn steps(&self) -> Rates {
        self.each(|site| match &site.next {
            Next::Flow(race) | Next::Wait(race) => race.total,
            Next::Jump(..) | Next::Step(_) => 1.into(),
        })
    }

    /// Whether the rate of steps depends on a quantity of the state.
    pub fn has_varying_pace(&self) -> bool {
        self.steps().0.iter().any(|rate| !rate.symbols().only_params())
    }

    pub fn amount(&self, amount: &Amount) -> Rates {
        let cx = self.ws.cx;
        match amount {
            Amount::Integral(clause) => self.per_time(&|state| cx.integrand(state, clause, Num::zero()).0),
            Amount::Observed(series, clause) => self.per_event(&|_, end| end.observed(cx, *series, clause)),
        }
    }

    /// What an obligation charges for, in a region that ends at its deadline.
    pub fn yielded(&self, per: &Yield) -> Rates {
        let named = |clause: &Clause| {
            let symbol = Symbol::new("quantity", "quantity", Domain::Real, Role::State);
            self.ws.features.named.borrow_mut().push((symbol, clause.clone()));
            symbol.num()
        };
        match per {
            Yield::Step => self.steps(),
            Yield::Amount(amount) => self.amount(amount),
            Yield::ObservedBy { series, value, .. } => self.amount(&Amount::Observed(*series, value.clone())),
            Yield::Change(clause) => self.drift(named(clause)),
            Yield::SquaredChange(clause) => self.squared_jumps(named(clause)),
            // It counts only as the clock passes the deadline.
            Yield::ValueAt { .. } => self.zero(),
        }
    }

    /// The squares of a term's changes at events.
    pub fn squared_jumps(&self, p: Num) -> Rates {
        self.per_event(&|before, end| (self.ws.at(p, &end.left) - self.ws.at(p, before)).powi(2))
    }

    /// How fast a term changes as the clock runs, where that is no part of what an event yields.
    pub fn slope(&self, p: Num) -> Rates {
        self.each(|site| match (&site.next, &site.place.origin) {
            (Next::Flow(race), origin) => {
                let later = self.ws.at(p, &State { now: origin.now + race.delay.num(), ..origin.clone() });
                derivative(later, race.delay).with(race.delay, 0)
            }
            _ => Num::zero(),
        })
    }

    pub fn drift(&self, p: Num) -> Rates {
        self.stopped_drift(p, &|_, written| written)
    }

    /// The drift of a term that `counts` as something else in some of the states that an event leaves.
    pub fn stopped_drift(&self, p: Num, counts: &dyn Fn(&State, Num) -> Num) -> Rates {
        let at = |state: &State| self.ws.at(p, state);
        self.slope(p) + &self.per_event(&|before, end| counts(&end.left, at(&end.left)) - at(before))
    }

    /// The mean of something after `p0`.
    pub fn at_start(&self, value: &dyn Fn(&State) -> Num) -> Option<Num> {
        let ws = self.ws;
        let values = ws.cx.finish_between(ws.cx.run_start()).map(&mut |end, _| value(&end.left));
        Some(ws.points.settled(ws.mean(&ws.rules.start.as_ref()?.facts, &values).value()))
    }
}

/// A symbol for a number that a search varies.
pub fn variable(label: &str, domain: Domain) -> Symbol {
    Symbol::new("variable", label, domain, Role::Param)
}

/// The derivative, away from the places where a condition changes.
fn derivative(p: Num, x: Symbol) -> Num {
    let of_atom = |atom: Atom| match *atom.kind() {
        AtomKind::Apply(symbol, _) => i64::from(symbol == x).into(),
        AtomKind::Ite(condition, a, b) => Num::ite(condition, derivative(a, x), derivative(b, x)),
        AtomKind::Div(a, b) => (derivative(a, x) * b - a * derivative(b, x)) / (b * b),
        AtomKind::Func(Func::Exp, a) => derivative(a, x) * atom,
        AtomKind::Func(Func::Ln, a) => derivative(a, x) / a,
        AtomKind::Sum(sum) => Num::pool_sum(sum.pool, sum.count, sum.binder, derivative(sum.body, x)),
        AtomKind::Func(..) => give_up("a witness has no derivative in time"),
    };
    Num::sum(p.terms().iter().flat_map(|(mono, scale)| {
        let moving = mono.factors().iter().filter(|(atom, _)| atom.symbols().contains(x));
        moving.map(|&(atom, power)| {
            let rest = Num::from(*mono).without(crate::term::Mono::of(atom));
            rest.scaled(scale) * i64::from(power) * of_atom(atom)
        })
    }))
}

impl Add<&Rates> for Rates {
    type Output = Self;

    fn add(self, other: &Self) -> Self {
        Self(self.0.into_iter().zip(&other.0).map(|(a, b)| a + *b).collect())
    }
}

impl Sub<&Rates> for Rates {
    type Output = Self;

    fn sub(self, other: &Self) -> Self {
        self + &(other * Num::from(-1))
    }
}

impl Mul<Num> for &Rates {
    type Output = Rates;

    fn mul(self, factor: Num) -> Rates {
        Rates(self.0.iter().map(|rate| *rate * factor).collect())
    }
}
