//! Finds an inductive invariant. Candidates are guessed from simulated states. Where a step breaks them, the state
//! that it leaves joins the samples, and they are guessed again.

use indexmap::IndexSet;

use super::candidates::{Candidate, GROUPS, Group};
use super::guesser::Guesser;
use crate::number::to_f64;
use crate::rules::Place;
use crate::simulate::record;
use crate::solve::Decision;
use crate::synth::features::{Feature, Kind};
use crate::synth::linear::{Table, is_fixed};
use crate::synth::miss::{OrMiss, Tried};
use crate::synth::text;
use crate::synth::workspace::Workspace;
use crate::term::{
    Atom, AtomKind, Bool, Domain, Mono, Parts, Rewrite, Role, Substitute, Symbol, Symbols, Valuation,
};
use crate::wp::{Dequeued, Reading, Run, generic};

/// The runs that are simulated, and the events of each.
const RUNS: usize = 24;
const EVENTS: u64 = 120;
/// For a rich invariant, which needs the rare states.
const LONG_EVENTS: u64 = 1_500;
/// After this many new states, candidates are only dropped.
const REFINEMENT_LIMIT: usize = 120;

/// A way in which a body can run.
struct Step {
    /// What holds when it runs and the invariant is owed afterwards, almost surely.
    given: Bool,
    continuous: Vec<Symbol>,
    /// Replace the features by their values.
    before: Option<Substitute>,
    after: Substitute,
}

struct Inference<'a> {
    ws: &'a Workspace<'a>,
    depth: Depth,
    features: Vec<&'a Feature>,
    /// The features, and then the parameters.
    symbols: Vec<Symbol>,
    rows: Vec<Vec<f64>>,
    steps: Vec<Step>,
}

/// How much an invariant may say.
#[derive(Clone, Copy, PartialEq)]
pub enum Depth {
    /// Linear facts that follow from linear ones, which stays quick where the code is far from linear.
    Linear,
    Plain,
    /// Also bounds on pairs, and facts about the times of events.
    Rich,
}

fn is_linear(formula: Bool) -> bool {
    let parts = Parts::of(formula);
    let is_plain =
        |atom: &Atom| is_fixed(*atom) || matches!(atom.kind(), AtomKind::Apply(..) | AtomKind::Ite(..));
    let degree = |mono: &Mono| mono.partition(|atom| is_fixed(atom) || atom.is_unit()).1.degree();
    parts.atoms.iter().all(is_plain) && parts.monomials.iter().all(|mono| degree(mono) <= 1)
}

/// Adds the clauses that are found, of which there may be none.
pub fn infer(ws: &Workspace, depth: Depth) -> Tried<()> {
    let is_rich = depth == Depth::Rich;
    let is_used = |feature: &&Feature| match feature.kind {
        Kind::Number | Kind::Flag | Kind::Entry | Kind::Count(_) | Kind::Total(_) => true,
        Kind::Rate(_) | Kind::Match | Kind::Fact | Kind::Each(_) => depth != Depth::Linear,
        Kind::Census | Kind::Detail | Kind::Timing => is_rich,
        Kind::Wait(_) | Kind::Due(_) | Kind::Waits(_) | Kind::Squares(_) | Kind::Load | Kind::Tally => false,
    };
    let features: Vec<&Feature> = ws.features.all.iter().filter(is_used).collect();
    let symbols =
        features.iter().map(|feature| feature.symbol).chain(ws.points.symbols.iter().copied()).collect();
    let mut inference = Inference { ws, depth, features, symbols, rows: Vec::new(), steps: Vec::new() };
    let early = inference.simulate();
    let anywhere = ws.rules.anywhere.as_ref().or_inapplicable("no parameters meet the assumptions")?;
    let (holds, defined) = ws.cx.invariant(&anywhere.origin);
    let goal = ws.cx.goal(&anywhere.origin).0 & Bool::truth(!ws.certificate().always);
    let Some(origin) = anywhere.narrowed(Bool::all([holds, defined, !goal])) else { return Ok(()) };
    inference.steps = inference.steps(&origin).or_inapplicable("no run starts")?;
    let inductive = inference
        .refine(&Guesser::new(&ws.cx.system.model, &ws.features, &ws.points.symbols, is_rich), early);
    for candidate in inference.irredundant(&origin, inductive) {
        ws.add(text::Kind::Invariant, || candidate.text.clone());
    }
    Ok(())
}

impl Inference<'_> {
    /// Gathers sample states, and tells how many come from the first half of the runs.
    fn simulate(&mut self) -> usize {
        let (cx, points) = (self.ws.cx, self.ws.points);
        let clauses: Vec<_> = self.features.iter().map(|feature| &feature.clause).collect();
        let (mut rows, mut early) = (IndexSet::new(), 0);
        let events = if self.depth == Depth::Rich { LONG_EVENTS } else { EVENTS };
        for run in 0..RUNS {
            let point = run * 37 % points.rows.len().min(108);
            for row in record(cx.system, &points.values(cx, point), &clauses, run as u64, events) {
                rows.insert(row.iter().chain(&points.rows[point]).map(|x| x.to_bits()).collect::<Vec<_>>());
            }
            early = if run < RUNS / 2 { rows.len() } else { early };
        }
        self.rows = rows.into_iter().map(|row| row.into_iter().map(f64::from_bits).collect()).collect();
        early
    }

    fn values(&self, at: &Reading) -> Substitute {
        let mut wanted = Symbols::default();
        self.features.iter().for_each(|feature| wanted.insert(feature.symbol));
        self.ws.features.at(self.ws.cx, &wanted, at)
    }

    fn steps(&self, origin: &Place) -> Option<Vec<Step>> {
        let (cx, delay) = (self.ws.cx, Symbol::new("dequeue.delay", "wait", Domain::Positive, Role::Sample));
        let step = |place: &Place, run: Run, before| {
            let is_owed = Bool::truth(self.ws.certificate().always) | !cx.goal(&run.state).0;
            let possible = Bool::all(run.samples.iter().map(|sample| sample.support()));
            let continuous =
                run.samples.iter().filter(|sample| sample.is_continuous()).map(|sample| sample.symbol);
            let given = Bool::all([place.facts.formula(), possible, run.defined, is_owed]).conjuncts();
            Step {
                given: Bool::all(
                    given.into_iter().filter(|fact| self.depth != Depth::Linear || is_linear(*fact)),
                ),
                continuous: [delay].into_iter().chain(continuous).collect(),
                before,
                after: self.values(&Reading::between(run.state)),
            }
        };
        let mut steps = vec![step(self.ws.rules.start.as_ref()?, cx.run_start(), None)];
        for place in (0..cx.system.model.procs.len()).flat_map(|proc| origin.dequeues(proc, delay)) {
            let Dequeued { proc, args, state } = place.dequeued()?;
            let before = self.values(&Reading::between(place.origin.clone()));
            steps.push(step(&place, cx.run(&cx.system.model.procs[proc], &args, state), Some(before)));
        }
        Some(steps)
    }

    fn candidates(&self, guesser: &Guesser, group: Group, early: usize) -> Vec<Candidate> {
        let mut candidates = guesser.candidates(group, &Table::new(&self.symbols, &self.rows), early);
        let is_sampled =
            |formula: Bool| formula.symbols().iter().all(|symbol| self.symbols.contains(&symbol));
        candidates
            .retain(|new| self.depth != Depth::Linear || (is_sampled(new.formula) && is_linear(new.formula)));
        candidates
    }

    /// The candidates that are left when no step breaks them.
    fn refine(&mut self, guesser: &Guesser, early: usize) -> Vec<Candidate> {
        let (mut refinements, mut banned, mut kept, mut at) = (0, IndexSet::new(), 0, 0);
        let mut groups = GROUPS.map(|group| self.candidates(guesser, group, early));
        while kept < self.steps.len() {
            let all = Bool::all(groups.iter().flatten().map(|candidate| candidate.formula));
            let breach = self.steps[at].breach(all, all);
            let row = match self.ws.solver.borrow_mut().decide(breach, &mut |_| true) {
                Decision::Unsat => {
                    (kept, at) = (kept + 1, (at + 1) % self.steps.len());
                    continue;
                }
                Decision::Sat(found) => self.row(at, &found),
                Decision::Unknown(_) => None,
            };
            let (known, rows) = (banned.len(), Vec::from_iter(row));
            let table = Table::new(&self.symbols, &rows);
            let is_guessing = refinements < REFINEMENT_LIMIT;
            let mut ban = |group: &mut Vec<Candidate>, is_broken: &mut dyn FnMut(Bool) -> bool| {
                let count = group.len();
                banned.extend(group.extract_if(.., |old| is_broken(old.formula)).map(|old| old.formula));
                group.len() < count
            };
            let broken =
                groups.each_mut().map(|group| ban(group, &mut |old| table.bool(old).contains(&false)));
            if !broken.contains(&true) {
                let mut is_doubtful =
                    |old| !self.ws.solver.borrow_mut().quickly(self.steps[at].breach(all, old));
                groups.iter_mut().for_each(|group| _ = ban(group, &mut is_doubtful));
            } else if is_guessing {
                refinements += 1;
                self.rows.extend(rows);
                for at in (0..GROUPS.len()).filter(|at| broken[*at] || matches!(GROUPS[*at], Group::Facts)) {
                    groups[at] = self.candidates(guesser, GROUPS[at], early);
                    groups[at].retain(|new| !banned.contains(&new.formula));
                }
            }
            (kept, at) =
                if banned.len() == known { (kept + 1, (at + 1) % self.steps.len()) } else { (0, at) };
        }
        groups.concat()
    }

    /// The sample state that a step leaves.
    fn row(&mut self, step: usize, valuation: &Valuation) -> Option<Vec<f64>> {
        let (mut evaluator, after) = (valuation.evaluator(), &mut self.steps[step].after);
        self.symbols
            .iter()
            .map(|symbol| Some(to_f64(&evaluator.rational(after.num(symbol.num()))?)))
            .collect()
    }

    /// The candidates without those that the others imply. Later ones go first.
    fn irredundant(&self, origin: &Place, mut candidates: Vec<Candidate>) -> Vec<Candidate> {
        // A family's total stays only where plain facts about each member do not give it.
        let totals: Vec<Symbol> = self.ws.features.of_kind(|kind| matches!(kind, Kind::Total(_))).collect();
        candidates.sort_by_key(|Candidate { formula, .. }| {
            let is_long = !totals.is_empty() && formula.symbols().iter().count() > 4;
            (is_long, totals.iter().any(|total| formula.mentions(*total)))
        });
        let mut values = self.values(&origin.reading());
        let mut kept: Vec<(Bool, Candidate)> = Vec::new();
        let is_implied = |formula: Bool, others: &[(Bool, Candidate)]| {
            let others = others.iter().map(|(other, _)| *other).filter(|other| *other != formula);
            self.ws.refutes(origin, Bool::all(others) & !formula)
        };
        for candidate in candidates {
            let formula = values.bool(candidate.formula);
            if kept.iter().all(|(known, _)| *known != formula) && !is_implied(formula, &kept) {
                kept.push((formula, candidate));
            }
        }
        for at in (0..kept.len().saturating_sub(1)).rev() {
            if is_implied(kept[at].0, &kept) {
                kept.remove(at);
            }
        }
        kept.into_iter().map(|(_, candidate)| candidate).collect()
    }
}

impl Step {
    /// That it leads from a state where one formula in features holds to a state where another does not.
    fn breach(&mut self, assumed: Bool, claimed: Bool) -> Bool {
        let assumed = self.before.as_mut().map_or(Bool::truth(true), |before| before.bool(assumed));
        let broken = !self.after.bool(claimed);
        Bool::all([self.given, assumed, broken, generic(broken, &self.continuous)])
    }
}
