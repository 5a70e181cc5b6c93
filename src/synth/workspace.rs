//! What one stage of the search works with, inside its worker.

use std::cell::{Cell, OnceCell, RefCell};
use std::ops::Deref;

use dashu_base::Abs;
use indexmap::IndexMap;

use super::features::{self, Basis, Feature, StateSpace};
use super::linear::{self, Blocks, Mask, Points, Polyhedron, coefficient, is_coefficient, split, tidy};
use super::text::{Draft, Inputs, Kind, Writer, given, is_in, tight};
use crate::integrate::{Mean, mean};
use crate::number::Rat;
use crate::rules::{Place, Quantity, Rules};
use crate::solve::Solver;
use crate::source::Sources;
use crate::system::{Certificate, Clause};
use crate::term::{Domain, Facts, Mono, Num, Parts, Rewrite, Role, Substitute, Symbol, give_up};
use crate::wp::{Arrival, Outcomes, Reading, State};

/// The length of a text beyond which a plainer bound is preferred to an exact one.
const LONG: usize = 60;
/// The most splits of a set of states whose cells are all wanted.
const SPLIT_LIMIT: usize = 2_000;

pub struct Workspace<'a> {
    /// The texts that the system was read from.
    pub sources: Sources,
    space: StateSpace<'a>,
    pub points: &'a Points,
    pub writer: Writer<'a>,
    blocks: RefCell<Blocks>,
    basis: OnceCell<Basis>,
    /// The `at` block that a text is being made for.
    block: Cell<Option<usize>>,
}

impl<'a> Deref for Workspace<'a> {
    type Target = StateSpace<'a>;

    fn deref(&self) -> &Self::Target {
        &self.space
    }
}

impl<'a> Workspace<'a> {
    pub fn new(
        inputs: &'a Inputs,
        rules: &'a Rules,
        points: &'a Points,
        solver: Solver,
        draft: &Draft,
    ) -> Option<Self> {
        let writer = Writer { points, draft: draft.clone().into() };
        Some(Self {
            sources: inputs.with_certificate(draft.text()),
            space: StateSpace::new(inputs, rules, solver, draft)?,
            points,
            writer,
            blocks: RefCell::default(),
            basis: OnceCell::new(),
            block: Cell::new(None),
        })
    }

    pub fn certificate(&self) -> &Certificate {
        &self.cx.system.certificate
    }

    /// The text of the goal, if a clause states it.
    pub fn claim(&self) -> Option<String> {
        let whole = crate::prove::words(&self.sources, self.certificate().goal.as_ref()?);
        Some(whole.split_once("reach")?.1.trim().to_owned())
    }

    pub fn basis(&self) -> &Basis {
        self.basis.get_or_init(|| Basis::new(self))
    }

    /// The value of H, d or eps at r.
    pub fn assistant(&self, clause: &Clause) -> Num {
        let nowhere = Reading::between(State::initial(&self.cx.system.model));
        Reading { args: vec![self.points.level.into()], ..nowhere }.number(self.cx, clause).0
    }

    /// Terms that tell apart the states of a place in which different things can happen.
    pub fn forks(&self, place: &Place) -> Vec<Num> {
        let sources = place.origin.pending.iter().flat_map(|pending| &pending.sources);
        sources.map(|sources| sources.count.ge(1).indicator()).chain(self.bits(place)).collect()
    }

    /// Terms that tell apart the values of the features that are 0 or 1.
    pub fn bits(&self, place: &Place) -> Vec<Num> {
        let origin = Reading::between(place.origin.clone());
        self.basis().bits.iter().map(|bit| self.read(bit.num(), &origin).ge(1).indicator()).collect()
    }

    /// Whether the draft has a kind of clause.
    pub fn has(&self, kind: Kind) -> bool {
        given(self.certificate(), kind)
    }

    /// Adds a clause, unless the draft has one of its kind. In the per-procedure form, a witness goes into each block
    /// that lacks it, and `text` is made anew for each.
    pub fn add(&self, kind: Kind, text: impl Fn() -> String) {
        let add = |block| {
            let text = text();
            self.writer.draft.borrow_mut().add(kind, &text, block);
        };
        if self.features.blocks.is_empty()
            || !matches!(kind, Kind::Exempt | Kind::V | Kind::U | Kind::Descent | Kind::W)
        {
            if !self.has(kind) || kind == Kind::Invariant {
                add(None);
            }
            return;
        }
        for (at, block) in self.features.blocks.iter().enumerate() {
            if !is_in(&self.certificate().witnesses.all()[block.procs[0]], kind) {
                self.block.set(Some(at));
                add(Some(block.place.clone()));
            }
        }
        self.block.set(None);
    }

    /// The places where the witnesses are read.
    pub fn readings(&self) -> Vec<Place> {
        let procs = 0..self.cx.system.model.procs.len();
        match self.certificate().witnesses.is_per_proc() {
            true => procs
                .flat_map(|proc| self.live.iter().flat_map(move |live| live.readings(Some(proc))))
                .collect(),
            false => self.live.clone(),
        }
    }

    /// The value of a term in features where a step ends.
    pub fn after(&self, p: Num, arrival: &Arrival) -> Num {
        if arrival.goal.is_true() {
            Num::zero()
        } else {
            Num::ite(arrival.goal, 0, self.read(p, &arrival.at))
        }
    }

    /// A term in features, with the draft's own V and U under their texts.
    fn shown(&self, p: Num) -> Num {
        let (blocks, block) = (&self.features.blocks, self.block.get());
        let marks =
            blocks.iter().enumerate().map(|(at, own)| (own.mark, i64::from(Some(at) == block).into()));
        let mut p = Substitute::symbols(marks).num(p);
        let witness = self.certificate().witnesses.get(block.map(|at| blocks[at].procs[0]));
        for (quantity, symbol) in
            self.features.witnesses.into_iter().filter(|(_, symbol)| p.mentions(*symbol)).collect::<Vec<_>>()
        {
            let clause = witness
                .and_then(|witness| if quantity == Quantity::V { &witness.v } else { &witness.u }.as_ref());
            let named = clause.map_or_else(Num::zero, |clause| {
                let whole = crate::prove::words(&self.sources, clause);
                let text = whole.split_once('=').map_or("", |(_, text)| text).trim().to_owned();
                // In a block, the text may read the procedure's arguments, which a `def` cannot.
                let text = if block.is_some() {
                    text
                } else {
                    self.writer
                        .abbreviated(if quantity == Quantity::V { "potential" } else { "distance" }, text)
                };
                Symbol::new("witness", tight(text), Domain::Real, Role::State).num()
            });
            p = p.with(symbol, named);
        }
        let is_long =
            |feature: &&Feature| !feature.kind.is_condition() && feature.symbol.label().contains(' ');
        for feature in self.features.all.iter().filter(is_long) {
            if p.mentions(feature.symbol) {
                let hint = match feature.kind {
                    features::Kind::Wait(proc) | features::Kind::Due(proc) | features::Kind::Waits(proc) => {
                        let name = self.cx.system.model.procs[proc].name.replace(['(', ')', '-'], "");
                        format!("until_{}", name.to_lowercase())
                    }
                    _ => "pending".to_owned(),
                };
                let name = self.writer.draft.borrow_mut().define(&hint, feature.symbol.label());
                p = p.with(
                    feature.symbol,
                    Symbol::new("feature", name, feature.symbol.domain(), Role::State).num(),
                );
            }
        }
        p
    }

    /// The text of a term in features.
    pub fn text(&self, p: Num) -> String {
        let p = self.shown(p);
        let text = self.writer.combination(p, "weight");
        let bare = text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
        bare.filter(|_| p.as_atom().is_some()).map_or(text.clone(), str::to_owned)
    }

    /// The cells that some terms make of a set of states, but for those that no point has.
    pub fn polyhedra(&self, facts: &Facts, terms: &[Num]) -> Vec<Polyhedron> {
        let region = linear::Cell { facts: facts.clone(), terms: terms.to_vec() };
        let cells = split(&region, &mut SPLIT_LIMIT.clone(), &mut self.solver.borrow_mut());
        let cells = cells.unwrap_or_else(|| give_up("the model has too many cases"));
        cells.into_iter().filter_map(|cell| self.polyhedron(cell)).collect()
    }

    /// None if no point has the cell.
    pub fn polyhedron(&self, cell: linear::Cell) -> Option<Polyhedron> {
        Some(Polyhedron::new(cell, self.points, &mut self.blocks.borrow_mut())).filter(|it| it.mask != 0)
    }

    /// An expectation, in which some samples may be left.
    pub fn partial_mean(&self, facts: &Facts, outcomes: &Outcomes<Num>) -> Mean {
        let mut reducer = facts.reducer();
        let outcomes = outcomes.map(&mut |value, _| reducer.num(*value));
        mean(&outcomes, &mut self.solver.borrow_mut().oracle(facts.formula()))
    }

    /// The closed form of an expectation.
    pub fn mean(&self, facts: &Facts, outcomes: &Outcomes<Num>) -> Mean {
        let mean = self.partial_mean(facts, outcomes);
        if !mean.free.is_empty() {
            give_up("an expectation has no closed form");
        }
        mean
    }

    /// A slope and an offset, neither negative, such that `target <= slope * base + offset` in each polyhedron.
    pub fn affine_bound(&self, parts: &[(&Polyhedron, Num, Num)], hint: &str) -> Option<(Num, Num)> {
        let (points, slope, offset) = (self.points, coefficient(), coefficient());
        let rows = parts
            .iter()
            .flat_map(|(polyhedron, target, base)| polyhedron.rows(slope * *base + offset - *target, points));
        let entries = |p: Num| {
            let groups = p.collect(is_coefficient);
            [slope, offset, 1.into()]
                .map(|of| groups.iter().find(|g| Num::from(g.0) == of).map_or_else(Num::zero, |g| g.1))
        };
        let rows: Vec<([Num; 3], Mask)> = rows.map(|row| (entries(row.value), row.mask)).collect();
        // The least x that is not negative and has factor·x + rest ≥ 0.
        let least = |needs: Vec<(Num, Num, Mask)>| {
            let mut bounds = vec![(Num::zero(), points.all)];
            for (factor, rest, mask) in needs {
                let short = mask & points.positive(-rest);
                if short & !points.positive(factor) != 0 {
                    return None;
                }
                bounds.extend((short != 0).then(|| (-rest / factor, short)));
            }
            self.ceiling(&bounds)
        };
        let (far, near): (Vec<_>, Vec<_>) = rows.into_iter().partition(|(row, _)| row[1].is_zero());
        let serves = |slope: &Num| {
            far.iter().all(|(row, mask)| mask & points.positive(-(row[0] * *slope + row[2])) == 0)
        };
        let exact = || least(far.iter().map(|(row, mask)| (row[0], row[2], *mask)).collect()).filter(serves);
        let slope = self.writer.named(hint, [0, 1].map(Num::from).into_iter().find(serves).or_else(exact)?);
        Some((
            slope,
            least(near.iter().map(|(row, mask)| (row[1], row[0] * slope + row[2], *mask)).collect())?,
        ))
    }

    /// The greatest of some terms in the parameters or, where that is long or has cases, a plainer bound on all of them: the sum
    /// of their positive terms.
    fn ceiling(&self, candidates: &[(Num, Mask)]) -> Option<Num> {
        let points = self.points;
        let tidied: Vec<_> = candidates.iter().map(|(p, mask)| (tidy(*p), *mask)).collect();
        let exact = points.greatest(&tidied)?;
        let mut terms: IndexMap<Mono, Rat> = IndexMap::new();
        for (mono, scale) in candidates.iter().flat_map(|(p, _)| p.terms()) {
            let term = Num::new([(*mono, scale.clone())]);
            if points.positive(term) != 0 && points.positive(-term) != 0 {
                return Some(exact);
            } else if points.positive(term) != 0 {
                let most = terms.entry(*mono).or_insert_with(|| scale.clone());
                *most = if scale.clone().abs() > most.clone().abs() { scale.clone() } else { most.clone() };
            }
        }
        let (loose, length) = (Num::new(terms), |p: Num| p.to_string().len());
        let has_cases = Parts::of_num(exact).conditions().count() > Parts::of_num(loose).conditions().count();
        Some(if has_cases || (length(exact) > LONG && length(loose) < 2 * length(exact)) {
            loose
        } else {
            exact
        })
    }
}
