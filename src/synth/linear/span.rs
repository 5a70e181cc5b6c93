//! Linear dependence among vectors of floats.

use super::table::snapped;

/// The span of some vectors, in echelon form.
#[derive(Default)]
pub struct Span {
    /// Each has its pivot, its entries, and its weights on the independent vectors that were added.
    rows: Vec<(usize, Vec<f64>, Vec<f64>)>,
}

impl Span {
    /// Adds a vector or, if it lies in the span, gives its weights on those that were added.
    pub fn add(&mut self, mut vector: Vec<f64>) -> Option<Vec<f64>> {
        let mut sizes: Vec<f64> = vector.iter().map(|x| x.abs()).collect();
        let mut weights = vec![0.0; self.rows.len()];
        for (pivot, row, own) in &self.rows {
            let share = vector[*pivot] / row[*pivot];
            for ((x, size), y) in vector.iter_mut().zip(&mut sizes).zip(row) {
                *size += (share * y).abs();
                *x = snapped(*x - share * y, 100.0 * *size);
            }
            weights.iter_mut().zip(own).for_each(|(weight, y)| *weight += share * y);
        }
        let pivots = (0..vector.len()).filter(|at| vector[*at] != 0.0);
        let Some(pivot) = pivots.max_by(|a, b| vector[*a].abs().total_cmp(&vector[*b].abs())) else {
            return Some(weights);
        };
        self.rows.push((pivot, vector, weights.into_iter().map(|weight| -weight).chain([1.0]).collect()));
        None
    }
}
