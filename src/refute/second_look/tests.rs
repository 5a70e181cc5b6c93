//! What the second look objects to, with no prover beside it.

use rand::SeedableRng;

use super::{Objection, Parameters, Review, second_look};
use crate::check::testing::system;
use crate::interpret::Generator;
use crate::number::{Rat, to_f64};
use crate::rules::obligations;
use crate::system::{Probe, Value};

const QUEUE: &str = "
    param lambda, mu: real;
    assume 0 < lambda < mu;
    var n: nat = 1;
    proc Arrive() rate lambda { n += 1; }
    proc Serve() rate mu when n > 0 { n -= 1; }";
const EMPTIES: &str = "reach n == 0; V = n; U = n; H(r) = r; d(r) = 1; eps(r) = 1/2;";

fn number(value: &Value) -> Rat {
    let Value::Number(number) = value else { panic!("{value:?} is no number") };
    number.clone()
}

fn doubt(hypotheses: &dyn Fn(&Probe) -> Option<String>, share: f64) -> Option<String> {
    let system = system(QUEUE, EMPTIES);
    let time_bound = &|params: &[Value]| Some(share / to_f64(&(number(&params[1]) - number(&params[0]))));
    second_look(&system, &obligations(&system), &Review { effort: 1, hypotheses, time_bound }).map(|it| {
        match it {
            Objection::Doubted { message, .. } => message,
            Objection::Violated { violation, .. } => panic!("{violation:?}"),
        }
    })
}

#[test]
fn runs_contradict_a_false_time_bound_and_no_true_one() {
    assert_eq!(doubt(&|_| None, 1.0), None);
    assert!(doubt(&|_| None, 0.1).unwrap().starts_with("runs take"));
}

#[test]
fn a_hypothesis_is_read_at_states_that_runs_reach() {
    let n = |probe: &Probe| number(&probe.state.as_ref().unwrap().vars[0]);
    assert_eq!(doubt(&|probe| (n(probe) > Rat::ONE).then(|| "n <= 1".to_owned()), 1.0).unwrap(), "n <= 1");
    assert_eq!(doubt(&|probe| (n(probe) < Rat::ONE).then(|| "n >= 1".to_owned()), 1.0), None);
}

#[test]
fn parameters_reach_the_edges_of_the_assumptions() {
    let system = system("param a: real; assume 1/3 <= a < 7; proc p0() {}", "reach true;");
    let (mut parameters, generator) = (Parameters::new(&system.model), &mut Generator::seed_from_u64(0));
    let mut edge = || {
        let mut params = parameters.inside(100, generator).unwrap();
        parameters.push_to_edge(&mut params, generator);
        number(&params[0])
    };
    let mut edges: Vec<Rat> = (0..30).map(|_| edge()).collect();
    edges.sort();
    assert_eq!(edges[0], Rat::ONE / Rat::from(3));
    assert!((6.9..7.0).contains(&to_f64(&edges[29])));
}

fn is_violated(model: &str, certs: &str) -> bool {
    let system = system(model, certs);
    let review = Review { effort: 1, hypotheses: &|_| None, time_bound: &|_| None };
    matches!(second_look(&system, &obligations(&system), &review), Some(Objection::Violated { .. }))
}

#[test]
fn faults_far_from_every_run_are_found() {
    let parent = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases/far");
    let folders: Vec<_> = parent.read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    let is_missed = |folder: &&std::path::PathBuf| {
        let read = |name| std::fs::read_to_string(folder.join(name)).unwrap();
        !is_violated(&read("model.des"), &read("certs.des"))
    };
    let missed: Vec<_> = folders.iter().filter(is_missed).collect();
    assert!(missed.is_empty() && !folders.is_empty(), "{missed:#?}");
}

#[test]
fn a_far_branch_that_cannot_be_taken_is_no_fault() {
    // Each has a condition that never holds, and a twin of it that can.
    let twins = [
        ("n == 86401", "n == 86400"),
        ("n + m == 70001", "n + m == 70002"),
        ("n > 5000 && x == 0.25", "n > 5000 && x < 0.25 && x > 0.24999"),
        ("n > 5000 && x > 1", "n > 5000 && x > 0.999999"),
        ("n > 5000 && n / 10 + n / 5 > 0.3 * n", "n > 5000 && n / 10 + n / 5 >= 0.3 * n"),
    ];
    let certs = "invariant !hit && n == 2 * m; claim probability(hit) <= 0 { G = 0; }";
    let model = |condition| {
        format!(
            "var n, m: nat; var hit: bool;
             proc Tick() rate 1 {{ let x ~ uniform(0, 1); n += 2; m += 1; if {condition} {{ hit := true; }} }}"
        )
    };
    for (never, sometimes) in twins {
        assert!(!is_violated(&model(never), certs), "{never}");
        assert!(is_violated(&model(sometimes), certs), "{sometimes}");
    }
}
