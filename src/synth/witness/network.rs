//! A V in closed form for a network of queues, whose cells are too many to list.
//!
//! A station's load counts the visits that the jobs now present will pay it. No other station changes its mean, and its
//! own lowers it. So in a sum of squared loads, the drift is greatest where one station alone is busy. The weights
//! that make it fall there are positive in any stable network without cycles.

use super::drift::{Drift, Kind, Part};
use super::template::Template;
use crate::rules::Quantity;
use crate::synth::linear::{eliminate, is_coefficient, is_fixed, tidy};
use crate::synth::text;
use crate::synth::workspace::Workspace;
use crate::term::{Bool, Num, Rewrite, Symbol};

/// From this many stations on, a program over all quadratics takes long.
const STATIONS: usize = 4;

/// The drift of a term as a function of the stations' sizes.
struct Flow<'a> {
    ws: &'a Workspace<'a>,
    parts: Vec<Part>,
}

impl<'a> Flow<'a> {
    fn of(ws: &'a Workspace, term: Num) -> Option<Self> {
        let sizes: Vec<Num> = ws.basis().sizes.iter().map(|size| size.num()).collect();
        let parts = Drift { lasting: term, extents: &sizes, ..Drift::of(ws, Num::zero()) }.parts();
        parts.iter().all(|(kind, _)| *kind == Kind::Flow).then_some(Self { ws, parts })
    }

    /// The change, the time, the steps and U where the stations have these sizes, if they settle them.
    fn terms(&self, sizes: impl Fn(usize) -> i64) -> Option<[Num; 4]> {
        self.parts.iter().find_map(|(_, region)| {
            let own = &region.terms[4..][..self.ws.basis().sizes.len()];
            let facts =
                region.facts.and(Bool::all(own.iter().enumerate().map(|(at, n)| n.equals(sizes(at)))))?;
            let terms = std::array::from_fn(|at| facts.reducer().num(region.terms[at]));
            terms
                .iter()
                .flat_map(|p| p.atoms())
                .all(|atom| is_fixed(atom) || is_coefficient(atom))
                .then_some(terms)
        })
    }

    fn at(&self, sizes: impl Fn(usize) -> i64) -> Option<Num> {
        Some(self.terms(sizes)?[0])
    }

    /// With jobs at one station alone.
    fn alone(&self, station: usize, jobs: i64) -> Option<Num> {
        self.at(|at| if at == station { jobs } else { 0 })
    }
}

/// The coefficients of a template at which some terms in them vanish.
fn solved(ws: &Workspace, template: &Template, terms: impl Iterator<Item = Num>) -> Option<Vec<Num>> {
    let row = |p: Num| {
        let groups = p.collect(is_coefficient);
        let of = |unknown: &Num| {
            groups.iter().find(|it| Num::from(it.0) == *unknown).map_or_else(Num::zero, |it| it.1)
        };
        template.unknowns.iter().chain([&1.into()]).map(of).collect()
    };
    eliminate(terms.map(row).collect(), template.unknowns.len(), &|p| ws.points.table.num(p)[0] != 0.0)
}

/// The load of each station, in features.
fn loads(ws: &Workspace, sizes: &[Symbol]) -> Option<Vec<Num>> {
    let template = Template::of(sizes.iter().map(|size| size.num()));
    let flow = Flow::of(ws, template.term)?;
    // The goal may hold where all stations are idle, so what each one does is read with the others busy.
    let busy = flow.at(|_| 2)?;
    let effects = (0..sizes.len()).map(|idle| Some(busy - flow.at(|at| if at == idle { 0 } else { 2 })?));
    let effects: Vec<Num> = effects.collect::<Option<_>>()?;
    let load = |own: usize| {
        let is_one = template.unknowns[own] - 1;
        let equations =
            effects.iter().enumerate().map(|(at, effect)| if at == own { is_one } else { *effect });
        Some(template.with(&solved(ws, &template, equations)?))
    };
    (0..sizes.len()).map(load).collect()
}

/// Adds V, the exempt set and H.
pub fn propose(ws: &Workspace) -> Option<()> {
    let (points, writer, sizes) = (ws.points, &ws.writer, &ws.basis().sizes);
    if sizes.len() < STATIONS || ws.has(text::Kind::Exempt) || ws.has(text::Kind::H) {
        return None;
    }
    let (loads, u) = (loads(ws, sizes)?, ws.features.witness(Quantity::U));
    let template = Template::of(loads.iter().map(|load| load.powi(2)));
    let flow = Flow::of(ws, template.term)?;
    // With a job at each station, the rate of steps is greatest, and a linear U exceeds each of its own coefficients.
    let [_, _, pace, steepest] = flow.terms(|_| 1)?;
    let slopes = (0..sizes.len()).map(|at| Some(flow.alone(at, 3)? - flow.alone(at, 2)? + pace * 2));
    let weights = solved(ws, &template, slopes.collect::<Option<Vec<Num>>>()?.into_iter())?;
    weights.iter().all(|weight| points.positive(*weight) == points.all).then_some(())?;

    // What does not grow with the sizes is most where all are busy for the squares, and where none is for U.
    let variance = template.filled(flow.at(|_| 2)? * 3 - flow.at(|_| 3)? * 2, &weights);
    let climb = Flow::of(ws, u)?;
    let (busy, others) =
        (climb.at(|_| 2)?, (0..sizes.len()).map(|idle| climb.at(|at| 2 * i64::from(at != idle))));
    let inflow = busy + Num::sum(others.map(|rate| Some(rate? - busy)).collect::<Option<Vec<Num>>>()?);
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
    Some(())
}
