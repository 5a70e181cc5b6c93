//! A solver for a chain most of whose rows have one edge, as counts that run down and an opponent's moves do. It solves
//! the chain of the other rows only. Nothing here is trusted.

use crate::chain::graph::{Chain, Rows};
use crate::chain::numerics::Solver;

pub struct Contraction {
    /// The chain of the rows that are kept.
    pub chain: Chain,
    kept: Vec<usize>,
    /// The other rows, each after the one that it leads to.
    passed: Vec<Link>,
}

#[derive(Clone, Copy)]
struct Link {
    row: usize,
    to: usize,
    rate: f64,
}

#[derive(Clone, Copy, PartialEq)]
enum Place {
    Unseen,
    OnPath,
    /// The first kept row that a run meets from here on.
    At(usize),
}

impl Contraction {
    pub fn new(whole: &Chain) -> Self {
        let (mut places, mut kept, mut passed) = (vec![Place::Unseen; whole.len()], Vec::new(), Vec::new());
        let mut path: Vec<Link> = Vec::new();
        for mut row in 0..whole.len() {
            while places[row] == Place::Unseen && whole.rows.edges(row).len() == 1 {
                let (to, rate) = whole.edges(row).next().expect("it has one edge");
                path.push(Link { row, to, rate });
                (places[row], row) = (Place::OnPath, to);
            }
            // A row that is on the path closes a circle, of which one row must stay.
            if !matches!(places[row], Place::At(_)) {
                places[row] = Place::At(kept.len());
                kept.push(row);
            }
            for link in path.drain(..).rev().filter(|link| link.row != row) {
                places[link.row] = places[row];
                passed.push(link);
            }
        }
        let (mut rows, mut targets) = (Rows::new(), Vec::new());
        for (at, row) in kept.iter().enumerate() {
            let place = |to: usize| if let Place::At(place) = places[to] { place } else { unreachable!() };
            let mut edges: Vec<(usize, f64)> =
                whole.edges(*row).map(|(to, rate)| (place(to), rate)).collect();
            edges.retain(|(to, _)| *to != at);
            edges.sort_by_key(|(to, _)| *to);
            let alike = || edges.chunk_by(|a, b| a.0 == b.0);
            targets.extend(alike().map(|edges| edges[0].0 as u32));
            rows.push(alike().map(|edges| edges.iter().map(|(_, rate)| rate).sum()), true, [0.0; 3]);
        }
        Self {
            chain: Chain { rows: rows.into(), targets, exits: Vec::new(), returns: Vec::new() },
            kept,
            passed,
        }
    }

    /// The stationary law of the whole chain, from a solver for the contracted one.
    pub fn stationary(&self, whole: &Chain, solver: &mut Solver, stop: &dyn Fn() -> bool) -> Vec<f64> {
        let (mut law, mut inflow) = (vec![0.0; whole.len()], vec![0.0; whole.len()]);
        for (row, share) in self.kept.iter().zip(solver.stationary(stop)) {
            law[*row] = *share;
            whole.edges(*row).for_each(|(to, rate)| inflow[to] += share * rate);
        }
        for Link { row, to, rate } in self.passed.iter().rev() {
            law[*row] = inflow[*row] / rate;
            inflow[*to] += inflow[*row];
        }
        let total: f64 = law.iter().sum();
        law.iter().map(|share| share / total).collect()
    }

    /// A vector h that makes `gain` + Q·h nearly 0, for a gain of the whole chain whose mean is nearly that.
    pub fn flatten(
        &self,
        whole: &Chain,
        solver: &mut Solver,
        gain: &[f64],
        stop: &dyn Fn() -> bool,
    ) -> Vec<f64> {
        let follow =
            |h: &mut [f64]| self.passed.iter().for_each(|it| h[it.row] = h[it.to] + gain[it.row] / it.rate);
        // At first this is what a run gathers until it meets a kept row.
        let mut h = vec![0.0; whole.len()];
        follow(&mut h);
        let ahead = |row: &usize| gain[*row] + whole.edges(*row).map(|(to, rate)| rate * h[to]).sum::<f64>();
        let of_kept = solver.flatten(&Vec::from_iter(self.kept.iter().map(ahead)), 1e-9, stop);
        self.kept.iter().zip(of_kept).for_each(|(row, value)| h[*row] = value);
        follow(&mut h);
        h
    }
}
