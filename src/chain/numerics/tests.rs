use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::rates::Chain;
use super::vectors::{dot, normalize, spread};
use super::*;

const STAGES: [Stage; 5] = [
    Stage::QuickElimination,
    Stage::GaussSeidel,
    Stage::RoughMultigrid,
    Stage::StationaryMultigrid,
    Stage::CostlyElimination,
];

fn chain<Row: IntoIterator<Item = (usize, f64)>>(states: usize, mut row: impl FnMut(usize) -> Row) -> Chain {
    let mut chain = Chain::with_capacity(states, 0);
    (0..states).for_each(|state| chain.push_row(row(state)));
    chain
}

/// Independent queues that each have `room` lengths and are served at rate 1, and their exact law.
fn queues(room: usize, loads: &[f64]) -> (Chain, Vec<f64>) {
    let states = room.pow(loads.len() as u32);
    let mut law = vec![1.0; states];
    let chain = chain(states, |state| {
        let mut row = Vec::new();
        for (queue, &load) in loads.iter().enumerate() {
            let stride = room.pow(queue as u32);
            let length = state / stride % room;
            let likeliest = if load > 1.0 { room - 1 } else { 0 };
            law[state] *= load.powi(length as i32 - likeliest as i32);
            row.extend((length + 1 < room).then(|| (state + stride, load)));
            row.extend((length > 0).then(|| (state - stride, 1.0)));
        }
        row
    });
    normalize(&mut law);
    (chain, law)
}

/// A chain whose rates span `decades`, in which every state leads to state 0. Some states are transient.
fn random_chain(rng: &mut Xoshiro256PlusPlus, states: usize, decades: f64) -> Chain {
    let reach = rng.random_range(1..=states);
    let most_targets = rng.random_range(1..5);
    chain(states, |state| {
        let near = state.saturating_sub(reach)..states.min(state + reach + 1);
        let mut targets: Vec<_> =
            (0..rng.random_range(0..=most_targets)).map(|_| rng.random_range(near.clone())).collect();
        targets.retain(|&target| target != state);
        targets.extend((state > 0).then(|| rng.random_range(near.start..state)));
        targets
            .into_iter()
            .map(|target| (target, 10f64.powf(decades * (rng.random::<f64>() - 0.5))))
            .collect::<Vec<_>>()
    })
}

fn solver_at(rates: Rates, stage: Stage) -> Solver {
    Solver { stage, ..Solver::new(rates, 0, 1) }
}

fn residual(rates: Rates, reward: &[f64], h: &[f64]) -> Vec<f64> {
    (0..reward.len()).map(|state| reward[state] + rates.drift(h, state)).collect()
}

/// Refines a lower and an upper bound on the reward as the checker does, until the mean is known to 0.01%.
fn mean(solver: &mut Solver, reward: &[f64]) -> Option<f64> {
    let rates = solver.rates;
    let [low, high] = [-1.0, 1.0].map(|side| {
        let mut bound = reward.to_vec();
        for _ in 0..12 {
            let h = solver.flatten(&bound, 1e-6, &|| false);
            for (state, entry) in bound.iter_mut().enumerate() {
                let size: f64 = rates.row(state).map(|(to, rate)| rate * (h[to] - h[state]).abs()).sum();
                *entry += rates.drift(&h, state) + side * 1e-15 * (size + entry.abs());
            }
            if spread(&bound) <= 1e-4 * bound[0].abs() {
                return Some(bound[0]);
            }
        }
        None
    });
    low.filter(|&low| high.is_some_and(|high| high <= 1.0005 * low))
}

#[track_caller]
fn assert_within(found: f64, exact: f64, factor: f64) {
    let is_near = found <= exact * factor && exact <= found * factor;
    assert!(is_near || found.max(exact) < 1e-240, "found {found:e} for {exact:e}");
}

#[test]
fn a_single_state_has_all_the_probability() {
    let chain = chain(1, |_| []);
    let mut solver = Solver::new(chain.view(), 0, 1);
    assert_eq!(solver.stationary(&|| false), [1.0]);
    assert_eq!(solver.flatten(&[3.0], 1e-6, &|| false), [0.0]);
}

#[test]
fn elimination_keeps_the_digits_of_tiny_probabilities() {
    let (chain, exact) = queues(40, &[0.01, 30.0]);
    let mut solver = Solver::new(chain.view(), 0, 1);
    solver
        .stationary(&|| false)
        .iter()
        .zip(&exact)
        .for_each(|(&found, &exact)| assert_within(found, exact, 1.0 + 1e-10));
}

#[test]
fn elimination_leaves_a_root_whose_probability_underflows() {
    let (chain, exact) = queues(3000, &[2.0]);
    let direct = Direct::small(chain.view(), 0);
    assert_eq!(direct.mode, 2999);
    direct.law.iter().zip(&exact).for_each(|(&found, &exact)| assert_within(found, exact, 1.0 + 1e-10));
}

#[test]
fn aggregation_finds_tiny_probabilities_to_a_small_factor() {
    let (chain, exact) = queues(16, &[1e-9, 0.9, 1e3]);
    let mut solver = Solver::new(chain.view(), 0, 1);
    solver
        .stationary(&|| false)
        .iter()
        .zip(&exact)
        .for_each(|(&found, &exact)| assert_within(found, exact, 2.0));
    assert!(!solver.is_eliminated());
}

#[test]
fn each_method_reaches_the_reduction_on_its_own() {
    let (chain, _) = queues(12, &[0.5, 0.9, 1.5]);
    let reward: Vec<f64> = (0..1728).map(|state| f64::from(state % 12) * 1e-200).collect();
    for stage in &STAGES[1..] {
        let mut solver = solver_at(chain.view(), *stage);
        let h = solver.flatten(&reward, 1e-11, &|| false);
        assert!(spread(&residual(chain.view(), &reward, &h)) <= 1e-11 * spread(&reward), "{stage:?}");
        assert_eq!(solver.stage, *stage);
    }
}

#[test]
fn refinement_gives_the_digits_of_a_rare_event() {
    let (chain, law) = queues(10, &[0.01, 0.02, 0.1]);
    let mut reward = vec![0.0; 1000];
    reward[999] = 1.0;
    assert!(law[999] < 1e-40);
    for stage in STAGES {
        assert_within(mean(&mut solver_at(chain.view(), stage), &reward).unwrap(), law[999], 1.001);
    }
}

#[test]
fn two_wells_are_weighed_against_each_other() {
    let (well, _) = queues(9, &[0.5, 0.7, 0.9]);
    let chain = chain(2 * 729, |state| {
        let (side, inner) = (state / 729, state % 729);
        let within = well.view().row(inner).map(move |(target, rate)| (729 * side + target, rate));
        within.chain([(729 * (1 - side) + inner, [3e-15, 1e-15][side])])
    });
    let reward: Vec<f64> = (0..2 * 729).map(|state| f64::from(state / 729)).collect();
    for stage in STAGES {
        assert_within(mean(&mut solver_at(chain.view(), stage), &reward).unwrap(), 0.75, 1.001);
    }
}

#[test]
fn all_methods_agree_on_random_stiff_chains() {
    for seed in 0..10 {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
        let (states, decades) = (rng.random_range(2..1500), rng.random_range(0.0..10.0));
        let chain = random_chain(&mut rng, states, decades);
        let reward: Vec<f64> = (0..states).map(|_| rng.random()).collect();
        let exact = Direct::small(chain.view(), 0).law;
        let found = stationary::law(chain.view(), 0, &|| false);
        found.iter().zip(&exact).for_each(|(&found, &exact)| assert_within(found, exact, 3.0));
        for stage in STAGES {
            let found = mean(&mut solver_at(chain.view(), stage), &reward);
            assert!(found.is_some(), "seed {seed}, {stage:?}");
            assert_within(found.unwrap(), dot(&exact, &reward), 1.001);
        }
    }
}

#[test]
fn extreme_rates_give_finite_numbers() {
    for seed in 0..4 {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
        let states = rng.random_range(2..600);
        let chain = random_chain(&mut rng, states, 616.0);
        let reward: Vec<f64> = (0..states).map(|_| rng.random()).collect();
        for stage in STAGES {
            let mut solver = solver_at(chain.view(), stage);
            assert!(solver.flatten(&reward, 1e-6, &|| false).iter().all(|h| h.is_finite()));
            assert!(
                solver.stationary(&|| false).iter().all(|law| (0.0..=1.0).contains(law)),
                "{seed} {stage:?}"
            );
        }
    }
}

#[test]
fn a_stopped_solver_can_be_used_again() {
    let (chain, law) = queues(12, &[0.8, 0.9, 1.0]);
    let reward: Vec<f64> = (0..1728).map(|state| f64::from(state % 12)).collect();
    for stage in STAGES {
        let mut solver = solver_at(chain.view(), stage);
        let h = solver.flatten(&reward, 1e-9, &|| true);
        let left = spread(&residual(chain.view(), &reward, &h)) / spread(&reward);
        assert!(1e-9 < left && left <= 1.0, "{stage:?} left {left}");
        assert_within(mean(&mut solver, &reward).unwrap(), dot(&law, &reward), 1.001);
    }
}

#[test]
fn the_result_does_not_depend_on_the_threads() {
    let (chain, _) = queues(8, &[0.3; 6]);
    let rates = chain.view();
    let reward: Vec<f64> = (0..rates.states()).map(vectors::noise).collect();
    let [alone, shared] = [1, 3].map(|jobs| Solver::new(rates, 0, jobs).flatten(&reward, 1e-2, &|| false));
    assert!(alone == shared);
    assert!(spread(&residual(rates, &reward, &shared)) <= 1e-2 * spread(&reward));
}
