//! Elimination without subtraction (Grassmann, Taksar and Heyman) in a dense square of rates.

use super::vectors::add_scaled;

/// Pivot rows are applied this many at a time, so that they stay in the cache.
const PANEL: usize = 32;
/// A smaller exit rate has underflowed. This one stands in for it.
const LEAST_EXIT: f64 = 1e-300;

/// Eliminates the first `pivots` states of a square with `size` rows.
///
/// Afterwards a pivot's diagonal entry is its exit rate to later states, the entries to the right are the
/// probabilities of its jumps, and those below are the rates into it. The remaining square holds the rates
/// among the other states, and its diagonal means nothing.
pub fn eliminate(square: &mut [f64], size: usize, pivots: usize) {
    for first in (0..pivots).step_by(PANEL) {
        let end = pivots.min(first + PANEL);
        for state in first..size {
            let (above, below) = square.split_at_mut(state * size);
            let row = &mut below[..size];
            reroute(row, &above[first * size..end.min(state) * size], first);
            if state < end {
                let exit = row[state + 1..].iter().sum::<f64>().max(LEAST_EXIT);
                row[state] = exit;
                row[state + 1..].iter_mut().for_each(|rate| *rate /= exit);
            }
        }
    }
}

/// Passes a row's rates into some pivots on to where those jump. `panel` has their rows, from `first` on.
fn reroute(row: &mut [f64], mut panel: &[f64], first: usize) {
    let size = row.len();
    let mut pivot = first;
    // Four pivots in one pass save three quarters of the loads and stores of the row.
    while panel.len() >= 4 * size {
        let [a, b, c, d] = [0, 1, 2, 3].map(|at| &panel[at * size + pivot..(at + 1) * size]);
        let (into, rest) = row[pivot..].split_at_mut(4);
        into[1] += into[0] * a[1];
        into[2] += into[0] * a[2] + into[1] * b[2];
        into[3] += into[0] * a[3] + into[1] * b[3] + into[2] * c[3];
        let into = [into[0], into[1], into[2], into[3]];
        if into != [0.0; 4] {
            let length = rest.len();
            let [a, b, c, d] = [a, b, c, d].map(|jumps| &jumps[4..][..length]);
            for at in 0..length {
                rest[at] += (into[0] * a[at] + into[1] * b[at]) + (into[2] * c[at] + into[3] * d[at]);
            }
        }
        panel = &panel[4 * size..];
        pivot += 4;
    }
    while let Some((jumps, others)) = panel.split_at_checked(size) {
        let into = row[pivot];
        pivot += 1;
        if into != 0.0 {
            add_scaled(&mut row[pivot..], into, &jumps[pivot..]);
        }
        panel = others;
    }
}
