//! The linear program for a template that is bounded below, and whose mean falls.

use super::drift::{Drift, Kind};
use super::template::Template;
use crate::synth::linear::{Cell, Polyhedron, Program};
use crate::term::{Bool, Num, Rewrite};

/// A size at which only the leading terms of a drift count.
const FAR: i64 = 1_000_000;

/// How fast the mean must fall.
#[derive(Clone, Copy, PartialEq)]
pub enum Pace {
    /// By so much in a unit of time, and by so much more in a step.
    Steady { time: i64, step: Num },
    /// It does not rise where U is unbounded.
    Far,
    /// There it falls in proportion to U, as in Foster's criterion.
    Foster,
}

pub struct Falling<'a> {
    /// What is asked of the coefficients besides.
    pub program: Program<'a>,
    pace: Pace,
    drift: Drift<'a>,
    /// The live states with what must not be negative there, and then the parts of the drift.
    regions: Vec<Cell>,
    /// For each region, its part of the drift if it is one.
    kinds: Vec<Option<Kind>>,
    pub has_sources: bool,
}

impl<'a> Falling<'a> {
    /// The drift's term is at least `floor` on live states. Unless the pace is Foster's, it is least there.
    pub fn new(template: &Template, drift: Drift<'a>, floor: Num, pace: Pace) -> Self {
        let ws = drift.ws;
        let floors = ws.readings().into_iter().map(|place| {
            (None, Cell { terms: vec![ws.read(drift.term - floor, &place.reading())], facts: place.facts })
        });
        let parts = drift.parts().into_iter().map(|(kind, region)| (Some(kind), region));
        let (kinds, regions): (Vec<_>, Vec<Cell>) = floors.chain(parts).unzip();
        let has_sources = kinds.iter().zip(&regions).any(|(kind, region)| {
            *kind == Some(Kind::Flow) && !region.facts.reducer().num(region.terms[2]).is_zero()
        });
        let program = Program::new(ws.points, template.unknowns.clone());
        Self { program, pace, drift, regions, kinds, has_sources }
    }

    /// Whether Foster's criterion is asked of a kind of motion.
    fn drives(&self, kind: Kind) -> bool {
        self.pace == Pace::Foster && kind == if self.has_sources { Kind::Flow } else { Kind::Jump }
    }

    /// What must not be negative, given the terms of a region or of one of its cells.
    fn slack(&self, kind: Option<Kind>, terms: &[Num]) -> Num {
        match (kind, self.pace) {
            (None, _) => terms[0],
            (_, Pace::Steady { time, step }) => -terms[0] - terms[1] * time - terms[2] * step,
            (Some(kind), _) if self.drives(kind) => -terms[0] - terms[3],
            _ => -terms[0],
        }
    }

    /// Adds the rows of some cells of each region.
    fn add(&self, program: &mut Program<'a>, cells: &[Vec<Polyhedron>]) {
        let points = self.drift.ws.points;
        for (kind, cell) in
            self.kinds.iter().zip(cells).flat_map(|(kind, all)| all.iter().map(|it| (*kind, it)))
        {
            let is_steady = matches!(self.pace, Pace::Steady { .. });
            if kind.is_some() && !is_steady && cell.is_bounded(cell.terms[3], points) {
                continue;
            }
            let mut rows = cell.rows(self.slack(kind, &cell.terms), points);
            rows.retain(|row| row.is_far || kind.is_none_or(|kind| !self.drives(kind)));
            if kind.is_none() && self.pace != Pace::Foster {
                let generic = rows.iter().filter(|row| row.mask & points.generic == points.generic);
                program.objective = program.objective + Num::sum(generic.map(|row| row.value));
            }
            program.require(rows);
        }
    }

    /// The program with the rows of every cell.
    pub fn whole(&self) -> Program<'a> {
        let cells = self.regions.iter().map(|region| self.drift.ws.polyhedra(&region.facts, &region.terms));
        let mut program = self.program.clone();
        self.add(&mut program, &cells.collect::<Vec<_>>());
        program
    }

    /// The coefficients that `solve` finds for the program.
    pub fn solve(
        &self,
        template: &Template,
        solve: impl Fn(&Program) -> Option<Vec<Num>>,
    ) -> Option<Vec<Num>> {
        let breach = |values: &Vec<Num>, at: usize| {
            let (kind, terms) = (self.kinds[at], &self.regions[at].terms);
            let is_owed = match (kind, self.pace) {
                (None, _) | (_, Pace::Steady { .. }) => Bool::truth(true),
                _ => terms[3].ge(FAR),
            };
            // Foster's criterion leaves the lower terms open, and where U is that large they are far less than it.
            let leeway = if kind.is_some_and(|kind| self.drives(kind)) { terms[3] / 10 } else { Num::zero() };
            is_owed & template.filled(self.slack(kind, terms) + leeway, values).lt(0)
        };
        let mut program = self.program.clone();
        let solve = |cells: &[Vec<Polyhedron>]| {
            self.add(&mut program, cells);
            solve(&program)
        };
        self.drift.ws.refined(&self.regions, solve, breach)
    }
}
