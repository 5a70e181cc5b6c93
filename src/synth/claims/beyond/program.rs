//! A linear program for the least level, which is solved again as each row joins it.

use microlp::{ComparisonOp, OptimizationDirection, Problem, Solution, Variable};

/// What a unit of a term's typical drift costs beside a unit of the level. It keeps F short. A negative coefficient
/// costs more, since without any it is plain that F is not negative.
const PRICES: [f64; 2] = [0.002, 0.02];
/// The most rows of one program.
const ROW_LIMIT: usize = 2_500;
/// An entry that is this small beside the largest of its row is left out.
const NEGLIGIBLE: f64 = 1e-11;

/// `Σ entry · coefficient + need ≤ duration · level`, which may fail by a share of the margin and of its right side.
pub struct Row {
    pub entries: Vec<f64>,
    pub need: f64,
    pub duration: f64,
    pub margin: f64,
}

/// Each coefficient is the difference of two variables, over a scale.
#[derive(Clone)]
pub struct Program {
    solution: Solution,
    parts: Vec<[Variable; 2]>,
    scales: Vec<f64>,
    level: Variable,
    rows: usize,
}

pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

impl Row {
    /// The share by which it fails.
    pub fn excess(&self, coefficients: &[f64], level: f64) -> f64 {
        let allowed = self.duration * level;
        (dot(&self.entries, coefficients) + self.need - allowed) / (self.margin + allowed)
    }
}

impl Program {
    /// One without rows. `scales` are the typical entries of the columns.
    pub fn new(scales: Vec<f64>, least_level: f64) -> Option<Self> {
        let mut problem = Problem::new(OptimizationDirection::Minimize);
        let level = problem.add_var(1.0, (least_level, f64::INFINITY));
        let part = |_| PRICES.map(|price| problem.add_var(price, (0.0, f64::INFINITY)));
        let parts = scales.iter().map(part).collect();
        let solution = problem.solve().ok()?.into_solution().ok()?;
        Some(Self { solution, parts, scales, level, rows: 0 })
    }

    /// None if it has no solution with this row, or too many rows.
    pub fn with(self, row: &Row) -> Option<Self> {
        let mut entries = vec![(self.level, -row.duration / row.margin)];
        for ((entry, [plus, minus]), scale) in row.entries.iter().zip(&self.parts).zip(&self.scales) {
            let entry = entry / scale / row.margin;
            entries.extend([(*plus, entry), (*minus, -entry)]);
        }
        let largest = entries.iter().map(|(_, entry)| entry.abs()).fold(0.0, f64::max);
        entries.retain(|(_, entry)| entry.abs() > NEGLIGIBLE * largest);
        let outcome = self.solution.add_constraint(entries, ComparisonOp::Le, -row.need / row.margin).ok()?;
        let solution = outcome.0.into_solution().ok()?;
        (self.rows < ROW_LIMIT).then_some(Self { solution, rows: self.rows + 1, ..self })
    }

    pub fn coefficients(&self) -> Vec<f64> {
        let coefficient = |([plus, minus], scale): (&[Variable; 2], &f64)| {
            (self.solution.var_value(*plus) - self.solution.var_value(*minus)) / scale
        };
        self.parts.iter().zip(&self.scales).map(coefficient).collect()
    }

    pub fn level(&self) -> f64 {
        self.solution.var_value(self.level)
    }
}
