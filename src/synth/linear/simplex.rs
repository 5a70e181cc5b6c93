//! The simplex method in exact arithmetic, for programs whose numbers are too far apart for floating point.

use crate::number::Rat;
use crate::term::work;

/// The most pivots of one program.
const PIVOT_LIMIT: usize = 2_000;

/// What determines a vertex.
pub struct Vertex {
    /// The unknowns that need not be zero.
    pub used: Vec<usize>,
    /// As many rows, which hold as equations.
    pub tight: Vec<usize>,
}

/// Each basic variable, and then the objective and the price, as an affine function of the other variables, with its
/// constant last. The variables are the two parts of each unknown, and then the slack of each row.
struct Dictionary {
    rows: Vec<Vec<Rat>>,
    basic: Vec<usize>,
    others: Vec<usize>,
}

/// The vertex at which no row is negative and the objective is least and, among those, the sum of the unknowns'
/// magnitudes times their prices. Rows have their constant last.
pub fn minimum(objective: &[Rat], prices: &[Rat], rows: &[Vec<Rat>]) -> Option<Vertex> {
    let parts = 2 * prices.len();
    let split = |row: &[Rat]| {
        let signed = row[..prices.len()].iter().flat_map(|x| [x.clone(), -x]);
        signed.chain([row[prices.len()].clone()]).collect::<Vec<Rat>>()
    };
    let price = prices.iter().flat_map(|x| [x.clone(), x.clone()]).chain([Rat::ZERO]).collect();
    let mut dictionary = Dictionary {
        rows: rows.iter().map(|row| split(row)).chain([split(objective), price]).collect(),
        basic: (parts..parts + rows.len()).collect(),
        others: (0..parts).collect(),
    };
    dictionary.make_feasible()?;
    dictionary.make_optimal()?;
    let used = dictionary.basic.iter().filter(|variable| **variable < parts).map(|part| part / 2);
    let tight = dictionary.others.iter().filter_map(|variable| variable.checked_sub(parts));
    Some(Vertex { used: used.collect(), tight: tight.collect() })
}

impl Dictionary {
    /// The dual method on the price, which no variable lowers at first. Bland's rule keeps both methods from cycling.
    fn make_feasible(&mut self) -> Option<()> {
        let (constant, price) = (self.others.len(), self.basic.len() + 1);
        for _ in 0..PIVOT_LIMIT {
            let broken = (0..self.basic.len()).filter(|row| self.rows[*row][constant] < Rat::ZERO);
            let Some(row) = broken.min_by_key(|row| self.basic[*row]) else { return Some(()) };
            let helping = (0..constant).filter(|at| self.rows[row][*at] > Rat::ZERO);
            let column =
                helping.min_by_key(|at| (&self.rows[price][*at] / &self.rows[row][*at], self.others[*at]))?;
            self.pivot(row, column);
        }
        None
    }

    fn make_optimal(&mut self) -> Option<()> {
        let (constant, objective) = (self.others.len(), self.basic.len());
        for _ in 0..PIVOT_LIMIT {
            let slopes = |at: usize| (&self.rows[objective][at], &self.rows[objective + 1][at]);
            let falling = (0..constant).filter(|at| slopes(*at) < (&Rat::ZERO, &Rat::ZERO));
            let Some(column) = falling.min_by_key(|at| self.others[*at]) else { return Some(()) };
            let limiting = (0..objective).filter(|row| self.rows[*row][column] < Rat::ZERO);
            let room = |row: usize| -(&self.rows[row][constant] / &self.rows[row][column]);
            self.pivot(limiting.min_by_key(|row| (room(*row), self.basic[*row]))?, column);
        }
        None
    }

    fn pivot(&mut self, row: usize, column: usize) {
        work::spend(self.rows.len() * self.others.len());
        let mut solved = std::mem::take(&mut self.rows[row]);
        let scale = -std::mem::replace(&mut solved[column], -Rat::ONE);
        solved.iter_mut().for_each(|entry| *entry /= &scale);
        for other in self.rows.iter_mut().filter(|other| !other.is_empty() && !other[column].is_zero()) {
            let share = std::mem::replace(&mut other[column], Rat::ZERO);
            let entries = other.iter_mut().zip(&solved).filter(|(_, own)| !own.is_zero());
            entries.for_each(|(entry, own)| *entry += &share * own);
        }
        self.rows[row] = solved;
        std::mem::swap(&mut self.basic[row], &mut self.others[column]);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn solved(objective: [i64; 3], rows: &[[i64; 3]]) -> Option<(Vec<usize>, Vec<usize>)> {
        let rows: Vec<Vec<Rat>> = rows.iter().map(|row| row.map(Rat::from).to_vec()).collect();
        let Vertex { mut used, mut tight } =
            minimum(&objective.map(Rat::from), &[Rat::ONE, Rat::ONE], &rows)?;
        used.sort_unstable();
        tight.sort_unstable();
        Some((used, tight))
    }

    #[test]
    fn rows_that_differ_in_the_fifteenth_digit_are_told_apart() {
        let far = 10i64.pow(15);
        let rows = [[1, far, 0], [1, far + 1, 0], [0, -1, -1]];
        assert_eq!(solved([1, 0, 0], &rows), Some((vec![0, 1], vec![1, 2])));
    }

    #[test]
    fn the_objective_comes_before_the_price() {
        let rows = [[1, 1, -1], [1, 0, 0], [0, -1, 1000]];
        assert_eq!(solved([0, -1, 0], &rows).map(|(_, tight)| tight.contains(&2)), Some(true));
    }

    #[test]
    fn an_empty_or_unbounded_program_has_no_vertex() {
        assert_eq!(solved([1, 0, 0], &[[1, 0, -2], [-1, 0, 1]]), None);
        assert_eq!(solved([-1, 0, 0], &[[1, 0, -2]]), None);
    }
}
