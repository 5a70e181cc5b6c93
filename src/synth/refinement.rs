//! Solves a problem about all the cells of some regions. Where they are too many to list, it is solved for a few, and
//! again with each further cell in which the solver finds that the solution fails.

use super::linear::{Cell, Polyhedron, around, members, split};
use super::workspace::Workspace;
use crate::number::{Rat, from_f64};
use crate::term::{Bool, Parts, Role, Symbol, Symbols};

/// The most splits with which cells are listed. Examples say less where parameters are open, since they are sought
/// at a few values only.
const SPLITS_IN_NUMBERS: usize = 60;
const SPLITS_IN_PARAMETERS: usize = 600;
/// With conditions on more unknowns than this, no listing is begun.
const WIDTH: usize = 10;
/// Every so many sample points, one is searched for examples.
const STRIDE: usize = 27;

/// How far the cells of each region are known.
struct Known<'a> {
    ws: &'a Workspace<'a>,
    regions: &'a [Cell],
    /// Those that are new.
    cells: Vec<Vec<Polyhedron>>,
    /// The regions that are not listed in full, each with what is left of it.
    open: Vec<(usize, Bool)>,
    points: Vec<Vec<(Symbol, Rat)>>,
}

impl Workspace<'_> {
    /// What `solve` makes of the cells of each region, of which each call gives it the new ones. `breach` holds where such a result fails in a region.
    pub fn refined<T>(
        &self,
        regions: &[Cell],
        mut solve: impl FnMut(&[Vec<Polyhedron>]) -> Option<T>,
        breach: impl Fn(&T, usize) -> Bool,
    ) -> Option<T> {
        let mut known = Known::new(self, regions);
        known.extend(|_| Bool::truth(true));
        loop {
            let result = solve(&known.cells)?;
            known.cells.iter_mut().for_each(Vec::clear);
            if !known.extend(|at| breach(&result, at)) {
                return Some(result);
            }
        }
    }
}

/// Whether the conditions of a region's terms are about few unknowns.
fn is_narrow(region: &Cell) -> bool {
    let conditions =
        region.terms.iter().flat_map(|term| Parts::of_num(*term).conditions().collect::<Vec<_>>());
    let symbols = Symbols::union(conditions.map(Bool::symbols));
    symbols.iter().filter(|symbol| symbol.role() != Role::Param).count() <= WIDTH
}

impl<'a> Known<'a> {
    fn new(ws: &'a Workspace, regions: &'a [Cell]) -> Self {
        let is_numeric = ws.points.symbols.is_empty();
        let mut budget = if is_numeric { SPLITS_IN_NUMBERS } else { SPLITS_IN_PARAMETERS };
        let (mut cells, mut open) = (Vec::new(), Vec::new());
        for (at, region) in regions.iter().enumerate() {
            let listed =
                is_narrow(region).then(|| split(region, &mut budget, &mut ws.solver.borrow_mut())).flatten();
            open.extend(listed.is_none().then_some((at, Bool::truth(true))));
            cells.push(listed.into_iter().flatten().filter_map(|cell| ws.polyhedron(cell)).collect());
        }
        let values = |point: usize| {
            let symbols = ws.points.symbols.iter().copied().chain(ws.points.level.symbols().iter());
            symbols.filter_map(|x| Some((x, from_f64(ws.points.table.num(x.num())[point])?))).collect()
        };
        let points =
            members(if is_numeric { 1 } else { ws.points.all }).step_by(STRIDE).map(values).collect();
        Self { ws, regions, cells, open, points }
    }

    /// Adds to each open region a new cell in which a formula holds somewhere. Tells whether there was any.
    fn extend(&mut self, wanted: impl Fn(usize) -> Bool) -> bool {
        let mut is_extended = false;
        for (at, left) in &mut self.open {
            let wanted = *left & wanted(*at);
            let example =
                |point: &Vec<_>| around(&self.regions[*at], wanted, point, &mut self.ws.solver.borrow_mut());
            let Some((cell, cut)) = self.points.iter().find_map(example) else { continue };
            is_extended |= std::mem::replace(left, *left & !cut) != *left;
            self.cells[*at].extend(self.ws.polyhedron(cell));
        }
        is_extended
    }
}
