//! A V in closed form for a network of queues, whose cells are too many to list.
//!
//! A station's load counts the visits that the jobs now present will pay it. No other station changes its mean, and its
//! own lowers it. So in a sum of squared loads, the drift is greatest where one station alone is busy. The weights
//! that make it fall there are positive in any stable network without cycles.

use super::drift::{Drift, Movement, Part};
use crate::rules::Quantity;
use crate::synth::balance::{Balance, Solution, entries};
use crate::synth::linear::{eliminate, is_coefficient, is_fixed, tidy};
use crate::synth::miss::{Miss, OrMiss, Tried};
use crate::synth::text;
use crate::synth::workspace::Workspace;
use crate::term::{Bool, Num, Rewrite, Symbol};

/// From this many stations on, a program over all quadratics takes long.
const STATIONS: usize = 4;

/// The drift of a term as a function of the stations' sizes.
struct Flow(Vec<Part>);

impl Flow {
    fn of(ws: &Workspace, term: Num) -> Tried<Self> {
        let sizes: Vec<Num> = ws.basis().sizes.iter().map(|size| size.num()).collect();
        let parts = Drift { lasting: term, extents: &sizes, ..Drift::of(ws, Num::zero()) }.parts();
        let is_flow = parts.iter().all(|part| part.motion.movement == Movement::Flow);
        Miss::unless(is_flow, "the model has timed events")?;
        Ok(Self(parts))
    }

    /// The change, the rate of steps and U where the stations have these sizes.
    fn terms(&self, sizes: impl Fn(usize) -> i64) -> Tried<[Num; 3]> {
        let settled = self.0.iter().find_map(|Part { facts, motion, .. }| {
            let equations = motion.extents.iter().enumerate().map(|(at, size)| size.equals(sizes(at)));
            let facts = facts.and(Bool::all(equations))?;
            let terms = [motion.change, motion.steps, motion.size].map(|term| facts.reducer().num(term));
            let mut atoms = terms.into_iter().flat_map(Num::atoms);
            atoms.all(|atom| is_fixed(atom) || is_coefficient(atom)).then_some(terms)
        });
        settled.or_inapplicable("the sizes do not settle the drift")
    }

    fn at(&self, sizes: impl Fn(usize) -> i64) -> Tried<Num> {
        Ok(self.terms(sizes)?[0])
    }

    /// With jobs at one station alone.
    fn alone(&self, station: usize, jobs: i64) -> Tried<Num> {
        self.at(|at| if at == station { jobs } else { 0 })
    }
}

/// The load of each station, in features.
fn loads(ws: &Workspace, sizes: &[Symbol]) -> Tried<Vec<Num>> {
    let mut balance = Balance::new(ws);
    let load = balance.template(&sizes.iter().map(|size| size.num()).collect::<Vec<_>>());
    let flow = Flow::of(ws, load)?;
    // The goal may hold where all stations are idle, so what each one does is read with the others busy.
    let busy = flow.at(|_| 2)?;
    let effects = (0..sizes.len()).map(|idle| Ok(busy - flow.at(|at| if at == idle { 0 } else { 2 })?));
    let effects: Vec<Num> = effects.collect::<Tried<_>>()?;
    let of_station = |own: usize| {
        let mut equations = effects.clone();
        equations[own] = balance.unknowns[own] - 1;
        Ok(solved(ws, &balance, &equations)?.of(load))
    };
    (0..sizes.len()).map(of_station).collect()
}

/// The unknowns at which as many terms in them vanish.
fn solved(ws: &Workspace, balance: &Balance, terms: &[Num]) -> Tried<Solution> {
    let rows = terms.iter().map(|term| entries(*term, &balance.unknowns)).collect();
    let values = eliminate(rows, balance.unknowns.len(), &|p| ws.points.table.num(p)[0] != 0.0);
    Ok(balance.solution(values.ok_or(Miss::Infeasible)?))
}

/// Adds V, the exempt set and H.
pub fn propose(ws: &Workspace) -> Tried<()> {
    let (points, writer, sizes) = (ws.points, &ws.writer, &ws.basis().sizes);
    Miss::unless(sizes.len() >= STATIONS, "the stations are few")?;
    Miss::unless(!ws.has(text::Kind::Exempt) && !ws.has(text::Kind::H), "the exempt set or H is given")?;
    let (loads, u, mut balance) = (loads(ws, sizes)?, ws.features.witness(Quantity::U), Balance::new(ws));
    let flow = Flow::of(ws, balance.template(&loads.iter().map(|load| load.powi(2)).collect::<Vec<_>>()))?;
    // With a job at each station, the rate of steps is greatest, and a linear U exceeds each of its own coefficients.
    let [_, pace, steepest] = flow.terms(|_| 1)?;
    let slopes = (0..sizes.len()).map(|at| Ok(flow.alone(at, 3)? - flow.alone(at, 2)? + pace * 2));
    let solution = solved(ws, &balance, &slopes.collect::<Tried<Vec<Num>>>()?)?;
    let weights: Vec<Num> = balance.unknowns.iter().map(|weight| solution.of(*weight)).collect();
    if weights.iter().any(|weight| points.positive(*weight) != points.all) {
        return Err(Miss::Infeasible);
    }

    // What does not grow with the sizes is most where all are busy for the squares, and where none is for U.
    let variance = solution.of(flow.at(|_| 2)? * 3 - flow.at(|_| 3)? * 2);
    let climb = Flow::of(ws, u)?;
    let (busy, others) =
        (climb.at(|_| 2)?, (0..sizes.len()).map(|idle| climb.at(|at| 2 * i64::from(at != idle))));
    let inflow = busy + Num::sum(others.map(|rate| Ok(rate? - busy)).collect::<Tried<Vec<Num>>>()?);
    let cap = writer.define("cap", writer.constant(tidy((variance + inflow) / pace)));
    let squares = loads.iter().zip(&weights).map(|(load, weight)| {
        writer.scaled(Some(format!("{}^2", text::tight(ws.text(*load)))), writer.alias("weight", *weight))
    });
    let v = text::sum(squares.chain([ws.text(u)]));
    ws.add(text::Kind::Exempt, || {
        format!("{} <= {cap}", ws.text(Num::sum(sizes.iter().map(|size| size.num()))))
    });
    ws.add(text::Kind::V, || v.clone());
    ws.add(text::Kind::H, || {
        format!("{} + {}", points.level, writer.scaled(Some(format!("{cap} + 1")), steepest))
    });
    Ok(())
}
