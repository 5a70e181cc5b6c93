//! What the rule asks of F, as rates of the generator.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use crate::rules::obligations;
use crate::synth::claims::vocabulary::{Vocabulary, degree};
use crate::synth::generator::{Generator, Rates};
use crate::synth::workspace::Workspace;
use crate::system::{Clause, Condition, Form, Test, Yield};
use crate::term::{Bool, Num};
use crate::wp::{Reading, State};

pub struct Demand<'a> {
    pub ws: &'a Workspace<'a>,
    pub words: &'a Vocabulary<'a>,
    /// On the states in which the measure has not ended.
    pub generator: Generator<'a>,
    /// What the drift of F must pay for.
    pub cost: Rates,
    /// What F must not fall below.
    pub floor: Rates,
    /// The conditions that end the measure. F counts as 0 there.
    pub ends: Vec<Clause>,
    drifts: RefCell<FxHashMap<Num, Rates>>,
}

fn is_running(ws: &Workspace, ends: &[Clause], state: &State) -> Bool {
    let at = Reading::between(state.clone());
    Bool::all(ends.iter().map(|end| !at.all(ws.cx, [end]).0))
}

impl<'a> Demand<'a> {
    /// Reads the obligation that the claim would have with a function F.
    pub fn new(words: &'a Vocabulary<'a>) -> Option<Self> {
        let (ws, zero) = (words.ws, Clause::number(0, words.claim.span));
        let mut system = ws.cx.system.clone();
        system.certificate.claims.first_mut()?.witnesses.push(("F", zero));
        let bound = obligations(&system).into_iter().find(|it| it.condition == Condition::Bound)?;
        let forms = || bound.requirements.iter().map(|requirement| &requirement.form);
        let drift =
            forms().find_map(|form| if let Form::Drift(drift) = form { Some(drift) } else { None })?;

        let ends: Vec<Clause> =
            drift.witness.as_ref()?.stops.iter().map(|stop| stop.condition.clone()).collect();
        let generator = Generator::within(words.ws, &|state| is_running(ws, &ends, state));
        let mut cost = generator.zero();
        for charge in &drift.cost {
            let rates = match &charge.per {
                Yield::Step => generator.steps(),
                Yield::Amount(amount) => generator.amount(amount),
                _ => return None,
            };
            cost = cost + &(&rates * ws.constant(&charge.factor));
        }

        let floor = forms().find_map(|form| match form {
            Form::Fact(Test::Compare(floor, _, above)) if above.name == "F" => Some(&floor.clause),
            _ => None,
        });
        let floor = floor.map_or_else(
            || generator.zero(),
            |e| Rates(generator.sites.iter().map(|site| site.place.reading().number(ws.cx, e).0).collect()),
        );
        Some(Self { ws, words, generator, cost, floor, ends, drifts: RefCell::default() })
    }

    /// Whether F may grow with time, and there is no cut.
    pub fn has_deadline(&self) -> bool {
        self.words.claim.measure.deadline().is_some()
    }

    pub fn has_growing_rates(&self) -> bool {
        self.generator.steps().0.into_iter().any(|rate| degree(rate) > 0)
    }

    /// The value of a term in features, at each site.
    pub fn value(&self, p: Num) -> Rates {
        Rates(self.generator.sites.iter().map(|site| self.generator.ws.at(p, &site.place.origin)).collect())
    }

    /// The drift of a term in features.
    pub fn drift(&self, p: Num) -> Rates {
        let counts =
            |state: &State, written: Num| is_running(self.ws, &self.ends, state).indicator() * written;
        self.drifts.borrow_mut().entry(p).or_insert_with(|| self.generator.stopped_drift(p, &counts)).clone()
    }

    /// What holds at a site.
    pub fn facts(&self, site: usize) -> Bool {
        self.generator.sites[site].place.facts.formula()
    }

    /// Whether the clock runs at a site. At the others, an event is due at once.
    pub fn takes_time(&self, site: usize) -> bool {
        self.generator.sites[site].due().is_none()
    }

    pub fn sites(&self) -> std::ops::Range<usize> {
        0..self.generator.sites.len()
    }
}
