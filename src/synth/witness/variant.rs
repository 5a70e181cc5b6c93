//! Finds U and d: in every cell, some way for a step to go must lower U. A search chooses the ways, and a linear
//! program the coefficients.

use indexmap::IndexSet;

use super::descent_probability;
use super::falling;
use super::ways::{Way, ways};
use crate::rules::{Place, Quantity};
use crate::synth::attempt::{Attempt, Miss, OrMiss, Tried};
use crate::synth::balance::{Balance, Solution};
use crate::synth::features::Feature;
use crate::synth::grammar::{self, Template};
use crate::synth::linear::{Cell, Mask, Polyhedron, Program, Row, is_fixed, tidy};
use crate::synth::text::{Kind, tight};
use crate::synth::workspace::Workspace;
use crate::term::{Bool, Num, Rewrite};
use crate::wp::{Arrival, Outcomes};

/// The most programs that are solved, beyond one for each way.
const NODE_LIMIT: usize = 400;
/// With more features, coefficients that are not negative are tried first.
const MANY_FEATURES: usize = 16;

/// The rows of each way in a cell, and whether that way is a limit.
type Choices = Vec<(Vec<Row>, bool)>;

/// The draft's own U or V, or else a linear U. `has` tells which clauses the draft has.
pub fn plain_attempts<'a>(has: impl Fn(Kind) -> bool) -> Vec<Attempt<'a>> {
    let given =
        |parts: i64| move |ws: &Workspace| Ok((ws.features.witness(Quantity::U), Num::from(1) / parts));
    let mut attempts = Vec::new();
    match (has(Kind::U), has(Kind::D)) {
        (true, true) => attempts.extend(pair("the given U and d", given(1))),
        (true, false) => {
            attempts.extend(pair("the given U", |ws| copied(ws, Quantity::U)));
            for parts in [1, 2, 8] {
                attempts.extend(pair(&format!("the given U, and d = 1/{parts}"), given(parts)));
            }
        }
        (false, _) => {
            if has(Kind::V) {
                attempts.extend(pair("the given V", |ws| copied(ws, Quantity::V)));
            }
            attempts.extend(of(&grammar::LINEAR));
        }
    }
    attempts
}

pub fn costly_attempts<'a>() -> Vec<Attempt<'a>> {
    use grammar::{AWAITING, BOUNDED, DRIFTING, MODAL, PATIENT, PIECEWISE, RATIOS, SWITCHED};
    let templates = [
        &RATIOS[0], &RATIOS[1], &RATIOS[2], &AWAITING, &SWITCHED, &MODAL, &PIECEWISE, &PATIENT, &BOUNDED,
        &DRIFTING,
    ];
    templates.into_iter().flat_map(of).collect()
}

fn of<'a>(template: &'static Template) -> [Attempt<'a>; 2] {
    pair(template.name, move |ws| {
        let mut balance = Balance::new(ws);
        let u = falling::unknown(ws, &mut balance, template, Quantity::U)?;
        let (u, d) = solve(ws, &balance, u)?;
        let scale = unit(ws, u);
        let terms = u.collect(|atom| !is_fixed(atom)).into_iter().map(|(mono, own)| tidy(own / scale) * mono);
        Ok((Num::sum(terms), tidy(d / scale)))
    })
}

/// A witness of the draft as the variant, and by how much it drops.
fn copied(ws: &Workspace, quantity: Quantity) -> Tried<(Num, Num)> {
    let (feature, mut balance) = (ws.features.witness(quantity), Balance::new(ws));
    let multiple = balance.template(&[feature]);
    let (scaled, d) = solve(ws, &balance, multiple)?;
    let scale = scaled.divided_exactly(feature).filter(|scale| !scale.is_zero());
    Ok((feature, tidy(d / scale.ok_or(Miss::Infeasible)?)))
}

/// The attempts with the variant and the drop that `find` gives: one with the best eps, and one that is easier to prove.
fn pair<'a>(name: &str, find: impl Fn(&Workspace) -> Tried<(Num, Num)> + Copy + 'a) -> [Attempt<'a>; 2] {
    let fine = Attempt::new(name, move |ws| write(ws, find(ws)?, false));
    let coarse = Attempt::new(format!("{name}, with a coarse eps"), move |ws| write(ws, find(ws)?, true));
    [fine, coarse.among(name)]
}

/// Adds U, d and eps. With `is_coarse`, eps is a number where it can be, and a hint spares the prover the timers.
fn write(ws: &Workspace, (u, d): (Num, Num), is_coarse: bool) -> Tried<()> {
    let d = ws.certificate().d.as_ref().map_or(d, |clause| ws.assistant(clause));
    ws.add(Kind::U, || {
        if ws.features.blocks.is_empty() { ws.writer.abbreviated("distance", ws.text(u)) } else { ws.text(u) }
    });
    ws.add(Kind::D, || ws.writer.constant(d));
    let timers = ws.features.timers();
    let (waiting, rest) = u.partition(|mono| timers.iter().any(|timer| mono.symbols().contains(*timer)));
    let is_ahead = waiting
        .collect(|atom| !is_fixed(atom))
        .iter()
        .all(|(_, scale)| ws.points.positive(*scale) == ws.points.all);
    let goal = ws.claim().filter(|_| is_coarse && is_ahead && !waiting.is_zero());
    if let Some(goal) = goal {
        let (after, before) = (ws.writer.abbreviated("distance", ws.text(u)), ws.text(rest));
        ws.add(Kind::Descent, || {
            format!("{} || {after} + {} <= old({before})", tight(goal.clone()), ws.writer.constant(d))
        });
    }
    if !ws.has(Kind::Eps) {
        let eps = descent_probability::least(ws, u, d, is_coarse).or_no_formula("eps")?;
        ws.add(Kind::Eps, || ws.writer.constant(eps));
    }
    Ok(())
}

/// What to divide a variant by, so that one of its variables has a plain coefficient.
fn unit(ws: &Workspace, u: Num) -> Num {
    let groups = u.collect(|atom| !is_fixed(atom));
    let scales = groups.iter().filter(|(mono, _)| !mono.is_one()).map(|(_, scale)| *scale);
    let is_plain = scales.clone().any(|scale| scale.as_constant().is_some_and(|scale| scale.is_int()));
    let mut signed = scales.flat_map(|scale| [scale, -scale]);
    signed.find(|scale| !is_plain && ws.points.positive(*scale) == ws.points.all).unwrap_or_else(|| 1.into())
}

/// One kind of step, with the template before it.
struct Step {
    place: Place,
    before: Num,
    ways: Vec<Way>,
    /// All that must be known in a cell.
    terms: IndexSet<Num>,
}

/// A variant from a template, and by how much it drops.
fn solve<'a>(ws: &Workspace, balance: &Balance<'a>, template: Num) -> Tried<(Num, Num)> {
    let steps = ws.readings().into_iter().flat_map(|place| place.steps(ws.cx, &mut ws.solver.borrow_mut()));
    let steps: Vec<Step> = steps.map(|(place, step)| Step::new(ws, template, place, &step)).collect();
    let region =
        |step: &Step| Cell { facts: step.place.facts.clone(), terms: Vec::from_iter(step.terms.clone()) };
    let regions: Vec<Cell> = steps.iter().map(region).collect();
    // The ways that served for fewer cells are tried first.
    let mut chosen = None;
    let (mut program, mut choices) = (balance.program(), IndexSet::new());
    let solve = |cells: &[Vec<Polyhedron>]| {
        for (step, cell) in
            steps.iter().zip(cells).flat_map(|(step, all)| all.iter().map(move |it| (step, it)))
        {
            program.require(cell.rows(step.within(cell, step.before) - 1, ws.points));
            choices.insert(step.choices(ws, cell));
        }
        let (mut choices, points) = (Vec::from_iter(choices.iter().cloned()), ws.points.all);
        choices.sort_by_key(Vec::len);
        let program = program.clone();
        let from = |program: Program<'a>| {
            let mut budget = NODE_LIMIT + choices.iter().map(Vec::len).sum::<usize>();
            choose(program.solve(points)?, program, &choices, points, &mut budget)
        };
        let resumed = chosen.take().and_then(|earlier: Program| from(earlier.joined(&program)));
        // Among many ways the search can go astray, and far fewer are open if nothing counts against the variant.
        let signs = balance.unknowns.iter().map(|value| Row { value: *value, mask: points, is_far: false });
        let mut positive = program.clone();
        positive.require(signs);
        let starts =
            if ws.basis().features.len() > MANY_FEATURES { [positive, program] } else { [program, positive] };
        let (values, program) = resumed.or_else(|| starts.into_iter().find_map(from))?;
        chosen = Some(program.clone());
        let is_firm = |cell: &Choices| {
            cell.iter().any(|(rows, is_limit)| !is_limit && program.broken(rows, &values) == 0)
        };
        let d = Num::from(1) / if choices.iter().all(is_firm) { 1 } else { 2 };
        Some((balance.solution(values), d))
    };
    let found = ws.refined(&regions, solve, |(solution, d), at| steps[at].sticks(solution, *d));
    found.map(|(solution, d)| (solution.of(template), d)).ok_or(Miss::Infeasible)
}

impl Step {
    fn new(ws: &Workspace, template: Num, place: Place, step: &Outcomes<Arrival>) -> Self {
        let before = ws.read(template, &place.reading());
        let ways = ways(&step.map(&mut |arrival, _| ws.after(template, arrival) - before));
        let parts = ways
            .iter()
            .flat_map(|way| [way.chance, way.brakes].into_iter().chain(way.changes.iter().copied()));
        let terms = ws.forks(&place).into_iter().chain([before]).chain(parts).collect();
        Self { place, before, ways, terms }
    }

    fn within(&self, cell: &Polyhedron, p: Num) -> Num {
        self.terms.get_index_of(&p).map_or(p, |at| cell.terms[at])
    }

    /// Where the variant with these coefficients is too low, or has no way to drop by d.
    fn sticks(&self, solution: &Solution, d: Num) -> Bool {
        const COVER: i64 = 10_000;
        let (before, is_firm) = (solution.of(self.before), d == 1.into());
        let drops = |way: &Way| {
            let changes = way.changes.iter().map(|change| solution.of(*change).le(-1));
            Bool::all(changes) & way.chance.gt(0) & way.brakes.le(before * COVER)
        };
        before.lt(1) | !Bool::any(self.ways.iter().filter(|way| !way.is_limit || !is_firm).map(drops))
    }

    /// A timer counts in units of its mean delay.
    fn pace(&self, ws: &Workspace, gap: Num) -> Num {
        let is_it = |feature: &&Feature| {
            self.place.facts.reducer().num(ws.read(feature.symbol.num(), &self.place.reading())) == gap
        };
        let timers = ws.features.all.iter().filter(|feature| ws.features.timers().contains(&feature.symbol));
        timers.filter(is_it).find_map(|feature| feature.rates.first().copied()).unwrap_or_else(|| 1.into())
    }

    fn choices(&self, ws: &Workspace, cell: &Polyhedron) -> Choices {
        let (points, here) = (ws.points, |p: Num| self.within(cell, p));
        let is_possible = |way: &&Way| {
            let corners = cell.corners(here(way.chance), None, points);
            corners.iter().all(|(chance, mask)| mask & !points.positive(*chance) == 0)
        };
        let choices = self.ways.iter().filter(is_possible).map(|way| {
            let drops = way.changes.iter().flat_map(|change| cell.rows(-here(*change) - 1, points));
            let brakes = here(way.brakes).collect(|atom| !is_fixed(atom)).into_iter();
            let brakes = Num::sum(
                brakes.filter(|(mono, _)| !mono.is_one()).map(|(mono, _)| self.pace(ws, mono.into()) * mono),
            );
            let covers =
                if brakes.is_zero() { Vec::new() } else { cell.rows(here(self.before) - brakes, points) };
            (drops.chain(covers.into_iter().filter(|row| row.is_far)).collect::<Vec<Row>>(), way.is_limit)
        });
        let is_hopeless =
            |row: &Row| row.value.symbols().only_params() && row.mask & points.positive(-row.value) != 0;
        let choices: IndexSet<_> = choices.filter(|(rows, _)| !rows.iter().any(is_hopeless)).collect();
        choices.into_iter().collect()
    }
}

/// From a solution of the program, goes on with the cheapest way of the first cell in which nothing drops.
fn choose<'a>(
    values: Vec<Num>,
    program: Program<'a>,
    cells: &[Choices],
    points: Mask,
    budget: &mut usize,
) -> Option<(Vec<Num>, Program<'a>)> {
    let Some(stuck) =
        cells.iter().find(|cell| cell.iter().all(|(rows, _)| program.broken(rows, &values) != 0))
    else {
        return Some((values, program));
    };
    let branches = stuck.iter().filter_map(|(rows, _)| {
        *budget = budget.checked_sub(1)?;
        let mut narrower = program.clone();
        narrower.require(rows.iter().copied());
        Some((narrower.solve(points)?, narrower))
    });
    let mut branches: Vec<_> = branches.collect();
    branches.sort_by(|a, b| program.cost(&a.0).total_cmp(&program.cost(&b.0)));
    branches.into_iter().find_map(|(values, narrower)| choose(values, narrower, cells, points, budget))
}
