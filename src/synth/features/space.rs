//! The live states of a model, and the features by which they are told apart.

use std::cell::RefCell;

use super::kind::Kind;
use super::vocabulary::{Features, spread};
use crate::rules::{Place, Rules};
use crate::solve::Solver;
use crate::synth::text::{Draft, Inputs};
use crate::system::Clause;
use crate::term::{Bool, Num, Rewrite, Symbol, Symbols};
use crate::wp::{Context, Reading, State};

pub struct StateSpace<'a> {
    pub rules: &'a Rules<'a>,
    pub cx: &'a Context<'a>,
    pub solver: RefCell<Solver>,
    pub features: Features,
    /// The live states, with the signs of the loads among their facts.
    pub live: Vec<Place>,
    /// The sums over arguments that the invariant keeps from being negative.
    pub loads: Vec<Symbol>,
}

impl<'a> StateSpace<'a> {
    pub fn new(inputs: &Inputs, rules: &'a Rules, mut solver: Solver, draft: &Draft) -> Option<Self> {
        let (cx, features) = (&rules.cx, Features::new(rules, inputs, draft)?);
        let sign = |load: Symbol, place: &Place| {
            features.at(cx, load.num().symbols(), &place.reading()).num(load.num())
        };
        let is_load = |load: &Symbol| {
            rules.live.iter().all(|place| solver.quickly(place.facts.formula() & sign(*load, place).lt(0)))
        };
        let loads: Vec<Symbol> = features.of_kind(|kind| kind == Kind::Load).filter(is_load).collect();
        let signs = |place: &Place| Bool::all(loads.iter().map(|load| spread(sign(*load, place)).ge(0)));
        let live = rules.live.iter().filter_map(|place| place.narrowed(signs(place))).collect();
        Some(Self { rules, cx, solver: solver.into(), features, live, loads })
    }

    /// The value at a state of a term in features.
    pub fn read(&self, p: Num, at: &Reading) -> Num {
        self.features.read(self.cx, p, at)
    }

    /// The value of a term in features between events.
    pub fn at(&self, p: Num, state: &State) -> Num {
        self.read(p, &Reading::between(state.clone()))
    }

    /// Like [`Self::at`], but some features stay symbols.
    pub fn at_except(&self, p: Num, state: &State, spared: &[Symbol]) -> Num {
        let mut wanted = Symbols::default();
        p.symbols().iter().filter(|symbol| !spared.contains(symbol)).for_each(|symbol| wanted.insert(symbol));
        spread(self.features.at(self.cx, &wanted, &Reading::between(state.clone())).num(p))
    }

    /// Whether a condition holds between events.
    pub fn holds(&self, condition: &Clause, state: &State) -> Bool {
        Reading::between(state.clone()).all(self.cx, [condition]).0
    }

    /// The value of a clause that reads parameters only.
    pub fn constant(&self, clause: &Clause) -> Num {
        Reading::between(State::initial(&self.cx.system.model)).number(self.cx, clause).0
    }

    pub fn refutes(&self, place: &Place, formula: Bool) -> bool {
        self.solver.borrow_mut().rules_out(place.facts.formula() & formula)
    }
}
