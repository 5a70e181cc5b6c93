//! Fits the coefficients of a template to sample states, and seeks further samples where the fit is tightest.

use super::demand::Demand;
use super::program::{Program, Row, dot};
use super::quantities::Quantities;
use super::recipe::Recipe;
use super::samples::{Point, Reach, Sampler};
use crate::number::{Rat, from_f64, to_f64};
use crate::synth::balance::rounding::{near, rounded, up};
use crate::synth::generator::Rates;
use crate::term::Num;

/// The share of the size that the cost amounts to, in a typical state.
const COST_SHARE: f64 = 0.15;
/// The share of its sides by which an inequality may fail: in the program, and once the coefficients are rounded.
const TOLERANCE: f64 = 0.02;
const ROUNDED_TOLERANCE: f64 = 0.045;
/// With that tolerance, the cost is paid for beyond this multiple of the level.
const WIDENING: f64 = 1.1;
/// The shares of the level that a tighter fit aims at, the boldest first.
const TIGHTENINGS: [f64; 2] = [0.1, 0.6];
/// The least level of a total. It gives the fit some room at the cost of a few states.
const TOTAL_LEVEL: f64 = 10.0;
/// The search for worse states takes the neighbours of so many of the worst, and ends after so many rounds in vain.
const PARENTS: usize = 10;
const BROOD: usize = 200;
const QUIET_ROUNDS: usize = 2;
const ROUND_LIMIT: usize = 80;

/// A sample state, with all that the program reads of it.
#[derive(Clone)]
struct Sample {
    point: Point,
    /// For each term.
    values: Vec<f64>,
    drifts: Vec<f64>,
    size: f64,
    cost: f64,
    floor: f64,
    takes_time: bool,
    is_far: bool,
}

#[derive(Clone)]
pub struct Fit<'a> {
    demand: &'a Demand<'a>,
    terms: Vec<Num>,
    /// For each term, at each site.
    values: Vec<Rates>,
    drifts: Vec<Rates>,
    /// Whether each term has an unbounded factor.
    grows: Vec<bool>,
    size: Rates,
    /// The sum of the unbounded quantities.
    distance: Rates,
    /// Whether the drift must pay for the size too. Up to a deadline that serves only as slack, which a linear F can
    /// do without, and an overloaded model must.
    pays_size: bool,
    /// The sizes of typical states are below the one, and the other dwarfs them.
    near: f64,
    far: f64,
    samples: Vec<Sample>,
    /// The share of the cost that the function pays.
    share: f64,
    /// The typical rate of steps. An event that is due at once counts as if it took the reciprocal.
    pace: f64,
    program: Option<Program>,
    coefficients: Vec<f64>,
    level: f64,
    /// Nothing is asked of the drift below this size.
    exempt: f64,
}

fn median(values: impl Iterator<Item = f64>) -> Option<f64> {
    let mut values: Vec<f64> = values.filter(|x| x.is_normal()).collect();
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 2).copied()
}

impl<'a> Fit<'a> {
    pub fn new(
        demand: &'a Demand,
        quantities: &Quantities,
        terms: Vec<Num>,
        degree: u32,
        sampler: &mut Sampler,
    ) -> Self {
        let distance = Num::sum(quantities.unbounded().map(|quantity| quantity.magnitude()));
        let grows = |term: &Num| {
            let mut factors = term.atoms().filter(|atom| atom.indicated().is_none());
            factors.any(|atom| atom.symbols().meets(distance.symbols()))
        };
        let mut fit = Self {
            demand,
            values: terms.iter().map(|term| demand.value(*term)).collect(),
            drifts: terms.iter().map(|term| demand.drift(*term)).collect(),
            grows: terms.iter().map(grows).collect(),
            coefficients: vec![0.0; terms.len()],
            terms,
            size: demand.value(quantities.size()),
            distance: demand.value(distance),
            pays_size: !demand.has_deadline() || degree > 1,
            near: 3.0 * quantities.typical_size() + 30.0,
            far: sampler.far,
            samples: Vec::new(),
            share: 1.0,
            pace: 1.0,
            program: None,
            level: 0.0,
            exempt: 0.0,
        };
        fit.add(sampler.points.clone(), sampler);
        let least_level = match &demand.words.claim.measure {
            // The level bounds the mean size. Knowing that spares the search some rounds.
            measure if measure.is_long_run() => quantities.typical_size() / 2.0,
            _ if demand.has_deadline() => 0.0,
            _ => TOTAL_LEVEL,
        };
        fit.begin(least_level);
        fit
    }

    /// Sets up a program without rows, on the scales of the near states.
    fn begin(&mut self, least_level: f64) {
        let size = self.samples.iter().map(|sample| sample.size).fold(f64::INFINITY, f64::min) + self.near;
        let near = || self.samples.iter().filter(move |sample| sample.size <= size);
        let flows = || near().filter(|sample| sample.takes_time);
        self.share = COST_SHARE * median(flows().map(|it| (1.0 + it.size) / it.cost)).unwrap_or(1.0);
        self.pace = median(flows().map(|it| it.cost / (1.0 + it.size))).unwrap_or(1.0);

        let scale = |at: usize| {
            let drifts = near().map(|it| it.drifts[at].abs() * if it.takes_time { 1.0 } else { self.pace });
            median(drifts).unwrap_or(self.pace)
        };
        let scales = (0..self.terms.len()).map(scale).collect();
        (self.level, self.coefficients) = (least_level, vec![0.0; self.terms.len()]);
        self.program = Program::new(scales, least_level);
    }

    pub fn add(&mut self, points: Vec<Point>, sampler: &mut Sampler) {
        let batch = sampler.batch(&points);
        let mut column = |rates: &Rates| sampler.column(&batch, rates);
        let values: Vec<Vec<f64>> = self.values.iter().map(&mut column).collect();
        let drifts: Vec<Vec<f64>> = self.drifts.iter().map(&mut column).collect();
        let [size, distance, cost, floor] =
            [&self.size, &self.distance, &self.demand.cost, &self.demand.floor].map(column);
        let samples = points.into_iter().enumerate().map(|(at, point)| Sample {
            values: values.iter().map(|column| column[at]).collect(),
            drifts: drifts.iter().map(|column| column[at]).collect(),
            size: size[at],
            cost: cost[at],
            floor: floor[at],
            takes_time: self.demand.takes_time(point.site),
            is_far: distance[at] >= self.far / 2.0,
            point,
        });
        self.samples.extend(samples.filter(|it| (it.cost + it.drifts.iter().sum::<f64>()).is_finite()));
    }

    /// The inequality on the drift at a sample.
    fn drift_row(&self, sample: &Sample) -> Row {
        let pace = if sample.takes_time { 1.0 } else { self.pace };
        let (cost, size) = (pace * self.share * sample.cost, if self.pays_size { sample.size } else { 0.0 });
        Row {
            entries: sample.drifts.iter().map(|drift| pace * drift).collect(),
            need: cost + size,
            duration: f64::from(sample.takes_time || !self.demand.has_deadline()),
            // The tolerance then leaves half of the cost paid.
            margin: size + cost / (2.0 * ROUNDED_TOLERANCE),
        }
    }

    /// At a far sample, that the terms which grow reach the floor. A constant sees to the near ones.
    fn floor_row(&self, sample: &Sample) -> Option<Row> {
        sample.is_far.then(|| {
            let entry = |(value, grows): (&f64, &bool)| if *grows { -value } else { 0.0 };
            let need = if sample.floor > self.far / 100.0 { self.share * sample.floor } else { 0.0 };
            let margin = if need > 0.0 { need / (2.0 * ROUNDED_TOLERANCE) } else { sample.size / self.pace };
            Row {
                entries: sample.values.iter().zip(&self.grows).map(entry).collect(),
                need,
                duration: 0.0,
                margin,
            }
        })
    }

    fn rows(&self, samples: std::ops::Range<usize>) -> impl Iterator<Item = (usize, Row)> {
        samples.flat_map(|at| {
            let sample = &self.samples[at];
            let rows = (sample.size >= self.exempt)
                .then(|| self.drift_row(sample))
                .into_iter()
                .chain(self.floor_row(sample));
            rows.map(move |row| (at, row))
        })
    }

    /// Finds coefficients that serve all samples, and all that are found near the tightest. None if there are none.
    pub fn solve(&mut self, sampler: &mut Sampler) -> Option<()> {
        let (mut rows, mut quiet): (Vec<(usize, Row)>, _) = (self.rows(0..self.samples.len()).collect(), 0);
        for round in 0..ROUND_LIMIT {
            let mut excesses = self.excesses(&rows);
            quiet = if excesses.first().is_some_and(|worst| worst.0 > TOLERANCE) { 0 } else { quiet + 1 };
            while excesses.first().is_some_and(|worst| worst.0 > TOLERANCE) {
                // Each row is first tested again, since those before it may have mended it.
                for (_, at) in excesses.iter().take(3 * PARENTS) {
                    if rows[*at].1.excess(&self.coefficients, self.level) > TOLERANCE {
                        self.require(&rows[*at].1)?;
                    }
                }
                excesses = self.excesses(&rows);
            }
            if quiet > QUIET_ROUNDS {
                break;
            }
            // Near and far states each have their tightest, and some others keep the search from staying on one face.
            let tight = excesses.iter().map(|(_, at)| &self.samples[rows[*at].0]);
            let (near, far): (Vec<_>, Vec<_>) = tight.partition(|it| it.size <= 3.0 * self.level + self.near);
            let others = self.samples.iter().skip(round).step_by(self.samples.len() / PARENTS + 1);
            let count = PARENTS + self.terms.len();
            let parents = near.into_iter().take(count).chain(far.into_iter().take(count)).chain(others);
            let parents: Vec<Point> = parents.map(|sample| sample.point.clone()).collect();
            let mut children = sampler.neighbours(&parents, Reach::Near, BROOD);
            children.extend(sampler.neighbours(&parents, Reach::Far, BROOD / 4));
            let known = self.samples.len();
            self.add(children, sampler);
            rows.extend(self.rows(known..self.samples.len()));
        }
        Some(())
    }

    /// The excess of each row with its position, the greatest first.
    fn excesses(&self, rows: &[(usize, Row)]) -> Vec<(f64, usize)> {
        let all = rows.iter().map(|(_, row)| row.excess(&self.coefficients, self.level));
        let mut all: Vec<(f64, usize)> = all.zip(0..).collect();
        all.sort_by(|a, b| b.0.total_cmp(&a.0));
        all
    }

    /// Solves the program again with one more row. None if the level is then too high: above the aim of a tighter fit,
    /// or so high that it only reflects how far the samples go.
    fn require(&mut self, row: &Row) -> Option<()> {
        let program = self.program.take()?.with(row)?;
        (self.coefficients, self.level) = (program.coefficients(), program.level());
        self.program = Some(program);
        let highest = if self.exempt > 0.0 { 1.25 * self.exempt } else { self.far / 20.0 };
        let is_met = row.excess(&self.coefficients, self.level) <= TOLERANCE;
        (is_met && self.level < highest).then_some(())
    }

    /// A solved fit with a lower level. The drift may be anything within the cut, so it leaves out the inequality there.
    pub fn tightened(&self, sampler: &mut Sampler) -> Option<Self> {
        TIGHTENINGS.into_iter().filter(|share| share * self.level >= 1.0).find_map(|share| {
            let mut fit = Self { exempt: share * self.level, ..self.clone() };
            fit.begin(fit.exempt);
            fit.solve(sampler).map(|()| fit)
        })
    }

    pub fn level(&self) -> f64 {
        self.level
    }

    /// The solution scaled to pay the whole cost, in the fewest digits that serve all samples. The level is
    /// multiplied by `widening` besides.
    pub fn rounded(&self, widening: f64) -> Option<Recipe> {
        let scale = 2.0 / self.share;
        let rows: Vec<(usize, Row)> = self.rows(0..self.samples.len()).collect();
        let unscaled = |exact: &[Rat]| exact.iter().map(|x| to_f64(x) / scale).collect::<Vec<f64>>();
        let serves = |coefficients: &[f64], tolerance: f64| {
            rows.iter().all(|(_, row)| row.excess(coefficients, self.level) <= tolerance)
        };
        // Each term that is left out spares the proof some cases.
        let mut needed = self.coefficients.clone();
        for at in (0..needed.len()).rev().filter(|at| self.coefficients[*at] != 0.0) {
            needed[at] = 0.0;
            if !serves(&needed, TOLERANCE.midpoint(ROUNDED_TOLERANCE)) {
                needed[at] = self.coefficients[at];
            }
        }
        let in_digits = |digits: i32| {
            let exact: Vec<Rat> = needed.iter().map(|x| near(x * scale, digits)).collect::<Option<_>>()?;
            serves(&unscaled(&exact), ROUNDED_TOLERANCE).then_some(exact)
        };
        let exact = (1..=10).find_map(in_digits)?;

        let coefficients: Vec<f64> = exact.iter().map(to_f64).collect();
        let deficits = self.samples.iter().map(|sample| sample.floor - dot(&sample.values, &coefficients));
        let generous = |x: f64| Some(rounded(&from_f64(x)?, 1, up));
        let constant = generous(4.0 * deficits.fold(0.0, f64::max))?;
        let level = WIDENING * widening * self.level;
        let parts = self.drifts.iter().zip(&exact).map(|(drift, x)| drift * Num::from(x.clone()));
        let drift = parts.fold(self.demand.generator.zero(), |sum, part| sum + &part);
        Some(Recipe {
            function: Num::sum(self.terms.iter().zip(&exact).map(|(term, x)| term.scaled(x))) + constant,
            drift,
            level: level as i64,
            growth: self.demand.has_deadline().then(|| generous(level * scale)).flatten(),
        })
    }
}
