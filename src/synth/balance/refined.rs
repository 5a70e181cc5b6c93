//! The linear program of a balance, whole or refined by counterexample.

use super::{Balance, Extent, Region, SIGNED, SIZE, SLACK, STEPS, Solution};
use crate::synth::linear::{Cell, Polyhedron, Program, Row};
use crate::synth::miss::{Miss, Tried};
use crate::term::{Bool, Num};

/// A size at which only the leading terms of a slack count.
const FAR: i64 = 1_000_000;

impl<'a> Balance<'a> {
    /// The program with the limits, and no cell yet.
    pub fn program(&self) -> Program<'a> {
        let points = self.ws.points;
        let mut program = Program::new(points, self.unknowns.clone());
        program.merges = self.merges;
        program.require(self.limits.iter().map(|room| Row { value: *room, mask: points.all, is_far: false }));
        program
    }

    /// The program with the rows of every cell.
    pub fn whole_program(&self) -> Program<'a> {
        let mut program = self.program();
        self.add_rows(&mut program, self.listed());
        program
    }

    /// What `solve` finds for the program. Where the cells are too many to list, it gets those in which an earlier
    /// solution has failed.
    pub fn refined(&self, solve: impl Fn(&Program) -> Option<Vec<Num>>) -> Tried<Solution> {
        let mut program = self.program();
        if let Some(solution) = self.refine(&mut program, &solve) {
            return Ok(solution);
        }
        // Each value of the parameters may have a solution, although no formula joins them.
        let is_solvable_somewhere = || program.solve(1).is_some();
        let open = self.with_open_thresholds().filter(|_| is_solvable_somewhere());
        open.and_then(|open| open.refine(&mut open.program(), &solve)).ok_or(Miss::Infeasible)
    }

    fn refine(
        &self,
        program: &mut Program<'a>,
        solve: &dyn Fn(&Program) -> Option<Vec<Num>>,
    ) -> Option<Solution> {
        let regions: Vec<Cell> = self.regions.iter().map(|region| region.cell.clone()).collect();
        let solve = |cells: &[Vec<Polyhedron>]| {
            self.add_rows(program, cells);
            Some(self.solution(solve(program)?))
        };
        self.ws.refined(&regions, solve, |solution, at| self.regions[at].breach(solution))
    }

    /// Adds the rows of some cells of each region.
    fn add_rows(&self, program: &mut Program<'a>, cells: &[Vec<Polyhedron>]) {
        let points = self.ws.points;
        for (region, cells) in self.regions.iter().zip(cells) {
            for cell in cells {
                if region.extent != Extent::Everywhere && cell.is_bounded(cell.terms[SIZE], points) {
                    continue;
                }
                let is_leading = match region.extent {
                    Extent::Everywhere | Extent::Far => false,
                    Extent::Leading => true,
                    // Steps come ever faster where their rate bounds the size.
                    Extent::Hastening => self
                        .ws
                        .affine_bound(&[(cell, cell.terms[SIZE], cell.terms[STEPS])], "ratio")
                        .is_some(),
                };
                let slacks = cell.rows(cell.terms[SLACK], points).into_iter();
                program.require(slacks.filter(|row| row.is_far || !is_leading));
                let signs = cell.rows(cell.terms[SIGNED], points);
                if self.seeks_least {
                    let generic = signs.iter().filter(|row| row.mask & points.generic == points.generic);
                    program.objective = program.objective + Num::sum(generic.map(|row| row.value));
                }
                program.require(signs);
            }
        }
    }
}

impl Region {
    /// Where a solution fails in it.
    fn breach(&self, solution: &Solution) -> Bool {
        let [slack, signed, size, steps] =
            [SLACK, SIGNED, SIZE, STEPS].map(|at| solution.of(self.cell.terms[at]));
        signed.lt(0)
            | match self.extent {
                Extent::Everywhere => slack.lt(0),
                Extent::Far => size.ge(FAR) & slack.lt(0),
                // The lower terms are left open, and at that size they are far less than it.
                Extent::Leading => size.ge(FAR) & (slack + size / 10).lt(0),
                Extent::Hastening => size.ge(FAR) & (slack + steps / 10).lt(0),
            }
    }
}
