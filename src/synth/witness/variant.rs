//! Finds U and d: in every cell, some way for a step to go must lower U. A search chooses the ways, and a linear
//! program the coefficients.

use indexmap::IndexSet;

use super::descent_probability;
use super::template::{Level, Template};
use crate::rules::Quantity;
use crate::synth::features::Feature;
use crate::synth::linear::{Mask, Program, Row, is_fixed, tidy};
use crate::synth::text::{Kind, tight};
use crate::synth::workspace::Workspace;
use crate::system::Distribution;
use crate::term::{Bool, Mono, Num, Parts, Rewrite, Role, Symbol};
use crate::wp::{Outcomes, Sample};

/// The most ways of one step, and the most programs that are solved.
const WAY_LIMIT: usize = 400;
const NODE_LIMIT: usize = 400;

#[derive(Clone, Copy)]
pub enum Attempt {
    /// The draft's own U or, without one, its V.
    Given(Quantity),
    /// The draft's own U, with this reciprocal as d.
    Guess(i64),
    Template(Level),
}

/// Some outcomes of a step, with continuous samples at an end of their range.
#[derive(Clone)]
struct Way {
    /// How much U changes in each of them.
    changes: Vec<Num>,
    /// Positive where they can happen.
    chance: Num,
    /// Whether only outcomes near these have a positive probability.
    is_limit: bool,
    /// What must be bounded, for the probability to stay away from zero.
    brakes: Num,
}

/// The rows of each way in a cell, and whether that way is a limit.
type Choices = Vec<(Vec<Row>, bool)>;

/// Adds U, d and eps. With `is_coarse`, eps is a number where it can be, and a hint spares the prover the timers.
pub fn propose(ws: &Workspace, attempt: Attempt, is_coarse: bool) -> Option<()> {
    let own = ws.features.witness(Quantity::U);
    let (u, d) = match attempt {
        Attempt::Given(Quantity::U) if ws.has(Kind::D) => (own, Num::zero()),
        Attempt::Guess(parts) => (own, Num::from(1) / parts),
        Attempt::Given(quantity) => {
            let feature = ws.features.witness(quantity);
            let (scaled, d) = solve(ws, &Template::of([feature]))?;
            (feature, tidy(d / scaled.divided_exactly(feature).filter(|scale| !scale.is_zero())?))
        }
        Attempt::Template(level) => {
            let (u, d) = solve(ws, &Template::new(ws, level, Quantity::U)?)?;
            let scale = unit(ws, u);
            (
                Num::sum(
                    u.collect(|atom| !is_fixed(atom)).into_iter().map(|(mono, own)| tidy(own / scale) * mono),
                ),
                tidy(d / scale),
            )
        }
    };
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
        let eps = descent_probability::least(ws, u, d, is_coarse)?;
        ws.add(Kind::Eps, || ws.writer.constant(eps));
    }
    Some(())
}

/// What to divide a variant by, so that one of its variables has a plain coefficient.
fn unit(ws: &Workspace, u: Num) -> Num {
    let groups = u.collect(|atom| !is_fixed(atom));
    let scales = groups.iter().filter(|(mono, _)| !mono.is_one()).map(|(_, scale)| *scale);
    let is_plain = scales.clone().any(|scale| scale.as_constant().is_some_and(|scale| scale.is_int()));
    let mut signed = scales.flat_map(|scale| [scale, -scale]);
    signed.find(|scale| !is_plain && ws.points.positive(*scale) == ws.points.all).unwrap_or_else(|| 1.into())
}

/// A variant from a template, and by how much it drops.
fn solve(ws: &Workspace, template: &Template) -> Option<(Num, Num)> {
    let (points, mut cells) = (ws.points, IndexSet::<Choices>::new());
    let mut program = Program::new(points, template.unknowns.clone());
    let steps = ws.readings().into_iter().flat_map(|place| place.steps(ws.cx, &mut ws.solver.borrow_mut()));
    for (place, step) in steps {
        let before = ws.read(template.term, &place.reading());
        let ways = ways(&step.map(&mut |arrival, _| ws.after(template.term, arrival) - before));
        // A timer counts in units of its mean delay.
        let pace = |gap: Num| {
            let is_it = |feature: &&Feature| {
                place.facts.reducer().num(ws.read(feature.symbol.num(), &place.reading())) == gap
            };
            let timers =
                ws.features.all.iter().filter(|feature| ws.features.timers().contains(&feature.symbol));
            timers
                .filter(is_it)
                .find_map(|feature| feature.rates.first().copied())
                .unwrap_or_else(|| 1.into())
        };
        let parts = ways
            .iter()
            .flat_map(|way| [way.chance, way.brakes].into_iter().chain(way.changes.iter().copied()));
        let terms: IndexSet<Num> = ws.forks(&place).into_iter().chain([before]).chain(parts).collect();
        for polyhedron in ws.polyhedra(&place.facts, &Vec::from_iter(terms.iter().copied())) {
            let here = |p: Num| terms.get_index_of(&p).map_or(p, |at| polyhedron.terms[at]);
            program.require(polyhedron.rows(here(before) - 1, points));
            let is_possible = |way: &&Way| {
                let corners = polyhedron.corners(here(way.chance), None, points);
                corners.iter().all(|(chance, mask)| mask & !points.positive(*chance) == 0)
            };
            let choices = ways.iter().filter(is_possible).map(|way| {
                let drops = way.changes.iter().flat_map(|change| polyhedron.rows(-here(*change) - 1, points));
                let brakes = here(way.brakes).collect(|atom| !is_fixed(atom));
                let brakes = Num::sum(
                    brakes
                        .into_iter()
                        .filter(|(mono, _)| !mono.is_one())
                        .map(|(mono, _)| pace(mono.into()) * mono),
                );
                let covers = if brakes.is_zero() {
                    Vec::new()
                } else {
                    polyhedron.rows(here(before) - brakes, points)
                };
                (drops.chain(covers.into_iter().filter(|row| row.is_far)).collect::<Vec<Row>>(), way.is_limit)
            });
            let is_hopeless =
                |row: &Row| row.value.symbols().only_params() && row.mask & points.positive(-row.value) != 0;
            let choices: IndexSet<_> = choices.filter(|(rows, _)| !rows.iter().any(is_hopeless)).collect();
            cells.insert(choices.into_iter().collect());
        }
    }
    cells.sort_by_key(Vec::len);
    let cells: Vec<Choices> = cells.into_iter().collect();
    let values = choose(&program, program.solve(points.all)?, &cells, points.all, &mut NODE_LIMIT.clone())?;
    let is_firm =
        |cell: &Choices| cell.iter().any(|(rows, is_limit)| !is_limit && program.broken(rows, &values) == 0);
    Some((template.with(&values), Num::from(1) / if cells.iter().all(is_firm) { 1 } else { 2 }))
}

/// From a solution of the program, goes on with the cheapest way of the first cell in which nothing drops.
fn choose(
    program: &Program,
    values: Vec<Num>,
    cells: &[Choices],
    points: Mask,
    budget: &mut usize,
) -> Option<Vec<Num>> {
    let Some(stuck) =
        cells.iter().find(|cell| cell.iter().all(|(rows, _)| program.broken(rows, &values) != 0))
    else {
        return Some(values);
    };
    let branches = stuck.iter().filter_map(|(rows, _)| {
        *budget = budget.checked_sub(1)?;
        let mut narrower = program.clone();
        narrower.require(rows.iter().copied());
        Some((narrower.solve(points)?, narrower))
    });
    let mut branches: Vec<_> = branches.collect();
    branches.sort_by(|a, b| program.cost(&a.0).total_cmp(&program.cost(&b.0)));
    branches.into_iter().find_map(|(values, narrower)| choose(&narrower, values, cells, points, budget))
}

fn ways(outcomes: &Outcomes<Num>) -> Vec<Way> {
    let mut ways: Vec<Way> = match outcomes {
        Outcomes::Done(change) => {
            vec![Way { changes: vec![*change], chance: 1.into(), is_limit: false, brakes: Num::zero() }]
        }
        Outcomes::Draws(samples, then) => samples.iter().rfold(ways(then), |ways, sample| {
            ways.into_iter().flat_map(|way| way.drawn(sample)).take(WAY_LIMIT).collect()
        }),
        Outcomes::Cases(cases) => {
            let of_case = |(case, then): &(Bool, _)| {
                let likely = case.indicator();
                ways(then).into_iter().map(move |way| Way { chance: way.chance * likely, ..way })
            };
            cases.iter().flat_map(of_case).collect()
        }
        Outcomes::Race(race) => {
            let at_once = race.sources.iter().flat_map(|source| {
                let ways = ways(&source.then).into_iter().flat_map(|way| match race.timed {
                    Some(_) => vec![way.with(race.delay, Num::zero())],
                    None => way.drawn(&Sample::wait(race.delay, race.total)),
                });
                let rate = source.rate.weigh(1.into());
                ways.map(move |way| Way { chance: way.chance * rate, brakes: race.total - rate, ..way })
            });
            let is_named =
                |way: &Way| way.changes.iter().all(|p| p.symbols().iter().all(|x| x.role() != Role::Bound));
            let at_once: Vec<Way> = at_once.filter(is_named).collect();
            let Some((due, then)) = &race.timed else { return at_once };
            let timed = ways(then);
            let brakes = if due.is_zero() { *due } else { race.total.gt(0).indicator() * *due + race.total };
            // A timed event that is nearly due is likely to win, and before one that is not, a source can.
            let soon = due
                .as_atom()
                .and_then(|atom| atom.as_symbol())
                .into_iter()
                .flat_map(|gap| timed.iter().map(move |way| way.clone().with(gap, Num::zero())));
            let either = soon.flat_map(|soon| {
                at_once.iter().map(move |source| Way {
                    changes: soon.changes.iter().chain(&source.changes).copied().collect(),
                    chance: soon.chance * source.chance,
                    is_limit: true,
                    brakes: source.brakes,
                })
            });
            let either: Vec<Way> = either.collect();
            timed.into_iter().map(|way| Way { brakes, ..way }).chain(either).collect()
        }
    };
    ways.retain(|way| !way.chance.is_zero());
    ways.truncate(WAY_LIMIT);
    ways
}

impl Way {
    fn with(self, symbol: Symbol, value: Num) -> Self {
        let changes = self.changes.iter().map(|change| change.with(symbol, value)).collect();
        Self {
            changes,
            chance: self.chance.with(symbol, value),
            brakes: self.brakes.with(symbol, value),
            ..self
        }
    }

    fn scales_state(&self, sample: Symbol) -> bool {
        let mut products = self.changes.iter().flat_map(|change| Parts::of_num(*change).monomials);
        let has = |mono: Mono, test: &dyn Fn(Symbol) -> bool| {
            mono.factors().iter().any(|(atom, _)| atom.as_symbol().is_some_and(test))
        };
        products.any(|mono| has(mono, &|own| own == sample) && has(mono, &|own| own.role() == Role::State))
    }

    /// Its cases by the value of an earlier sample.
    fn drawn(self, sample: &Sample) -> Vec<Self> {
        let x = sample.symbol;
        if !self.changes.iter().chain([&self.chance]).any(|p| p.mentions(x)) {
            return vec![self];
        }
        let mut ends = match *sample.law {
            Distribution::Bernoulli(p) => {
                let [yes, no] = [1, 0].map(|value| self.clone().with(x, value.into()));
                let changes: IndexSet<Num> = yes.changes.iter().chain(&no.changes).copied().collect();
                let both = Self {
                    changes: changes.into_iter().collect(),
                    chance: yes.chance * no.chance,
                    ..yes.clone()
                };
                let both = p.as_constant().is_none_or(|p| p.is_int()).then_some(both);
                let possible = |way: Self, p: Num| Self { chance: way.chance * p.gt(0).indicator(), ..way };
                return [possible(yes, p), possible(no, Num::from(1) - p)].into_iter().chain(both).collect();
            }
            Distribution::Dirac(value) => vec![value],
            // Near the end of its range, a factor of an unbounded quantity need not act as it does at the end.
            Distribution::Uniform(a, b) if self.scales_state(x) => vec![(a * 3 + b) / 4, (a + b * 3) / 4],
            Distribution::Uniform(a, b)
            | Distribution::UniformInt(a, b)
            | Distribution::Triangular(a, _, b) => vec![a, b],
            Distribution::Normal(mean, sd) => vec![mean - sd, mean + sd],
            Distribution::Exp(rate) => vec![Num::zero(), Num::from(2) / rate],
            Distribution::Erlang(k, rate) | Distribution::Gamma(k, rate) => vec![Num::zero(), k * 2 / rate],
            Distribution::Geometric(_) => vec![1.into(), 2.into()],
            Distribution::Categorical(ref weights) => {
                let of_value = |(at, weight): (usize, &Num)| {
                    let way = self.clone().with(x, (at as i64).into());
                    Self { chance: way.chance * (*weight).gt(0).indicator(), ..way }
                };
                return weights.iter().enumerate().map(of_value).collect();
            }
            Distribution::Binomial(n, _) => vec![n.min(1), Num::zero()],
            Distribution::Poisson(_) => vec![Num::zero(), 1.into()],
            Distribution::LogNormal(m, _) => vec![Num::zero(), m.exp() * 2],
            Distribution::Weibull(_, scale) => vec![Num::zero(), scale * 2],
            Distribution::Pareto(_, scale) => vec![scale, scale * 2],
        };
        // An unbounded sample may have to pass a level that the step compares it with.
        if let Distribution::Normal(..) | Distribution::Exp(_) = *sample.law {
            let comparisons = self.changes.iter().flat_map(|change| Parts::of_num(*change).comparisons);
            let levels =
                comparisons.filter_map(|comparison| match comparison.compared()?.in_powers_of(x)?[..] {
                    [rest, scale] => Some(-rest / scale).filter(|level| level.symbols().only_params()),
                    _ => None,
                });
            let spread = ends[1] - ends[0];
            let beyond: IndexSet<Num> = levels.flat_map(|level| [level + spread, level - spread]).collect();
            ends.extend(beyond.into_iter().step_by(if matches!(*sample.law, Distribution::Exp(_)) {
                2
            } else {
                1
            }));
        }
        let is_limit = self.is_limit || sample.is_continuous();
        ends.into_iter().map(|end| Self { is_limit, ..self.clone().with(x, end) }).collect()
    }
}
