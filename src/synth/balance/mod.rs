//! Conditions on the coefficients of a template: slacks that must vanish or not be negative, and a sign.

mod equations;
mod refined;
pub mod rounding;
pub mod samples;
mod thresholds;

use std::cell::OnceCell;

use crate::synth::generator::{Generator, Rates};
use crate::synth::linear::{
    Cell, Mask, Merge, Points, Polyhedron, Program, Row, coefficient, is_fixed, tidy,
};
use crate::synth::workspace::Workspace;
use crate::term::{AtomKind, Bool, Facts, Num, Parts, Rewrite, Role, Substitute};
pub use equations::entries;
use samples::separated;

/// The sample points with moderate values, at which an exponential stays within the range of floats.
const MODERATE: Mask = (1 << 36) - 1;

#[derive(Clone, Copy, PartialEq)]
pub enum Method {
    /// Every slack vanishes: Poisson's equation.
    Equations,
    /// A linear program over the parameters.
    Program,
    /// A linear program in numbers, whose rows keep this relative margin, so that its solution can be rounded.
    Rounded(f64),
}

/// The places of a region's first terms: a slack, a number that is to have a sign, what tells far from near, and the
/// rate of steps.
const SLACK: usize = 0;
const SIGNED: usize = 1;
const SIZE: usize = 2;
const STEPS: usize = 3;

/// Where in a region its slack must not be negative.
#[derive(Clone, Copy, PartialEq)]
pub enum Extent {
    Everywhere,
    /// In the cells where the size has no bound.
    Far,
    /// There, and only in the terms that grow.
    Leading,
    /// As `Leading` in the cells where steps come ever faster as the size grows, and as `Far` in the others.
    Hastening,
}

/// What an [`Extent`] is measured by.
#[derive(Clone, Copy)]
pub struct Yardstick {
    pub size: Num,
    /// The rate of steps.
    pub steps: Num,
}

struct Region {
    cell: Cell,
    extent: Extent,
}

pub struct Balance<'a> {
    ws: &'a Workspace<'a>,
    pub unknowns: Vec<Num>,
    regions: Vec<Region>,
    /// The cells of each region, once they are listed.
    listed: OnceCell<Vec<Vec<Polyhedron>>>,
    /// Further terms in the unknowns that must not be negative.
    limits: Vec<Num>,
    /// How a program joins the solutions for different parameters.
    pub merges: &'static [Merge],
    /// Whether a refined program makes the signed terms as small as it can.
    pub seeks_least: bool,
}

/// Values for the unknowns.
pub struct Solution(Vec<(Num, Num)>);

impl Solution {
    pub fn of(&self, p: Num) -> Num {
        Substitute::atoms(self.0.iter().filter_map(|(unknown, value)| Some((unknown.as_atom()?, *value))))
            .num(p)
    }

    /// The same values, each in another form.
    pub fn map(self, form: impl Fn(Num) -> Num) -> Self {
        Self(self.0.into_iter().map(|(unknown, value)| (unknown, form(value))).collect())
    }
}

/// The least value of a term over one of its unknowns, in which it is a parabola that opens upwards.
fn lowest(p: Num, points: &Points) -> Option<Num> {
    let parabolas = p.symbols().iter().filter(|x| x.role() != Role::Param).filter_map(|x| {
        let [c, b, a] = p.in_powers_of(x)?[..] else { return None };
        (a.symbols().only_params() && points.positive(a) == points.all).then(|| (x, c, b, tidy(a * 4)))
    });
    let (_, c, b, a) = parabolas.max_by_key(|(x, ..)| x.domain().is_integer())?;
    let square = b.powi(2).collect(|atom| !is_fixed(atom)).into_iter();
    Some(c - Num::sum(square.map(|(mono, scale)| tidy(scale / a) * mono)))
}

impl<'a> Balance<'a> {
    pub fn new(ws: &'a Workspace<'a>) -> Self {
        Self {
            ws,
            unknowns: Vec::new(),
            regions: Vec::new(),
            listed: OnceCell::new(),
            limits: Vec::new(),
            merges: &[Merge::Extreme],
            seeks_least: false,
        }
    }

    pub fn unknown(&mut self) -> Num {
        self.unknowns.push(coefficient());
        self.unknowns[self.unknowns.len() - 1]
    }

    /// The sum of some terms, each with a new unknown for its coefficient.
    pub fn template(&mut self, terms: &[Num]) -> Num {
        Num::sum(terms.iter().map(|term| self.unknown() * *term).collect::<Vec<_>>())
    }

    /// Adds a slack for each site of a generator, where `signed`, a term in features, is to have a sign.
    pub fn require(&mut self, generator: &Generator, slacks: &Rates, signed: Num) {
        let total_ages = self.ws.features.total_ages.borrow().clone();
        for (site, slack) in generator.sites.iter().zip(&slacks.0) {
            let (origin, facts) = (&site.place.origin, &site.place.facts);
            let entries = Parts::of_num(*slack).atoms.into_iter().filter(|atom| {
                let is_entry = matches!(atom.kind(), AtomKind::Apply(_, keys) if !keys.is_empty());
                is_entry && !total_ages.is_empty() && Num::from(*atom).is_closed()
            });
            if let Some(facts) = facts.and(Bool::all(entries.map(|moment| origin.now.ge(moment)))) {
                // The total ages stay symbols, whose form shows their sign.
                self.add(&facts, *slack, self.ws.at_except(signed, origin, &total_ages));
            }
        }
    }

    pub fn add(&mut self, facts: &Facts, slack: Num, signed: Num) {
        let terms = vec![separated(slack), separated(signed), Num::zero(), Num::zero()];
        self.add_region(facts, terms, Extent::Everywhere);
    }

    /// Adds a slack that is owed to some extent of a size. The cells also settle the conditions in the further terms.
    pub fn add_to_extent(
        &mut self,
        facts: &Facts,
        slack: Num,
        (extent, Yardstick { size, steps }): (Extent, Yardstick),
        further: &[Num],
    ) {
        self.add_region(facts, [&[slack, Num::zero(), size, steps], further].concat(), extent);
    }

    fn add_region(&mut self, facts: &Facts, terms: Vec<Num>, extent: Extent) {
        self.listed.take();
        self.regions.push(Region { cell: Cell { facts: facts.clone(), terms }, extent });
    }

    fn listed(&self) -> &[Vec<Polyhedron>] {
        let cells = |region: &Region| self.ws.polyhedra(&region.cell.facts, &region.cell.terms);
        self.listed.get_or_init(|| self.regions.iter().map(cells).collect())
    }

    fn cells(&self) -> impl Iterator<Item = &Polyhedron> {
        self.listed().iter().flatten()
    }

    pub fn solution(&self, values: Vec<Num>) -> Solution {
        Solution(self.unknowns.iter().copied().zip(values).collect())
    }

    pub fn limit(&mut self, room: Num) {
        self.limits.push(room);
    }

    fn rows(&self, term: usize, solution: Option<&Solution>) -> Vec<Row> {
        let rows = self.cells().flat_map(|cell| {
            let p = solution.map_or(cell.terms[term], |solution| solution.of(cell.terms[term]));
            samples::rows(cell, p, self.ws.points)
        });
        rows.collect()
    }

    /// The values at which `objective` is least. `is_signed` asks a program to keep the sign too.
    pub fn solve(&self, method: Method, objective: Num, is_signed: bool) -> Option<Solution> {
        let points = self.ws.points;
        let inequalities = || -> Vec<Row> {
            let limits =
                self.limits.iter().map(|value| Row { value: *value, mask: points.all, is_far: false });
            let signs = if is_signed { self.rows(SIGNED, None) } else { Vec::new() };
            self.rows(SLACK, None).into_iter().chain(signs).chain(limits).collect()
        };
        let values = match method {
            Method::Equations => {
                let rows = self.cells().flat_map(|cell| cell.rows(separated(cell.terms[SLACK]), points));
                equations::solve(rows.collect(), &self.unknowns, points)?
            }
            Method::Program => {
                let mut program = Program::new(points, self.unknowns.clone());
                program.require(inequalities());
                program.objective = objective;
                let is_sampled =
                    self.cells().any(|cell| samples::is_curved(cell.terms[SLACK] + cell.terms[SIGNED]));
                program.solve(if is_sampled { MODERATE } else { points.all })?
            }
            Method::Rounded(margin) => {
                rounding::solve(&inequalities(), &self.unknowns, objective, margin, points)?
            }
        };
        Some(self.solution(values))
    }

    /// What must be added to the signed term so that it is not negative, if anything serves.
    pub fn deficit(&self, solution: &Solution) -> Option<Num> {
        let (points, mut needs) = (self.ws.points, vec![(Num::zero(), self.ws.points.all)]);
        for cell in self.cells() {
            let mut term = solution.of(cell.terms[SIGNED]);
            loop {
                let rows = samples::rows(cell, term, points).into_iter();
                let short = rows.map(|row| Row { mask: row.mask & points.positive(-row.value), ..row });
                let short: Vec<Row> = short.filter(|row| row.mask != 0).collect();
                if short.iter().all(|row| !row.is_far) {
                    break needs.extend(short.iter().map(|row| (-row.value, row.mask)));
                }
                term = lowest(term, points)?;
            }
        }
        points.greatest(&needs)
    }

    /// Whether every slack vanishes.
    pub fn is_exact(&self, solution: &Solution) -> bool {
        let is_zero =
            |row: &Row| row.mask & MODERATE & self.ws.points.such_that(row.value, |x| x.abs() > 0.0) == 0;
        self.rows(SLACK, Some(solution)).iter().all(is_zero)
    }
}
