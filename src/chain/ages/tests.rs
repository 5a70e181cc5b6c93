//! Lumped states against whole ones, on random networks of two small stations.

use std::time::Duration;

use rand::SeedableRng;
use rand::seq::IndexedRandom;

use super::passage::Observations;
use super::tagged::follow_under;
use crate::chain::guide::growth::breadth_first;
use crate::chain::listing::Listing;
use crate::chain::recipe::Recipe;
use crate::chain::step::Views;
use crate::chain::step::{Abstraction, Store};
use crate::chain::{Effort, in_any_way, in_enough_detail};
use crate::check::testing::system;
use crate::interpret::Generator;
use crate::number::{Interval, Rat};
use crate::prove::Options;
use crate::system::Compare;

/// With `#` for its name, each takes a job by `#_in`, and hands it to `#_out`.
const STATIONS: &[&str] = &[
    // One server.
    "var #: queue<real>;
     fn #_in(t: real) { if len(#) < 3 { enqueue(#, t); } }
     proc #_end() rate 2 when len(#) >= 1 { let t = dequeue(#); #_out(t); }",
    // It is the faster the more jobs wait.
    "var #: queue<real>;
     fn #_in(t: real) { if len(#) < 3 { enqueue(#, t); } }
     proc #_end() rate len(#) { let t = dequeue(#); #_out(t); }",
    // Only a full line speeds it up.
    "var #: queue<real>;
     fn #_in(t: real) { if len(#) < 3 { enqueue(#, t); } }
     proc #_end() rate 1 + [len(#) == 3] when len(#) > 0 { let t = dequeue(#); #_out(t); }",
    // The line steers a chance, and then the number of observations.
    "var #: queue<real>;
     fn #_in(t: real) { if len(#) < 3 { enqueue(#, t); } }
     proc #_end() rate 2 when len(#) > 0 { prob (if len(#) > 1 then 1/3 else 1/2) { let t = dequeue(#); #_out(t); } }",
    "var #: queue<real>;
     fn #_in(t: real) { if len(#) < 3 { enqueue(#, t); } }
     proc #_end() rate 2 when len(#) > 0 { let t = dequeue(#); if len(#) > 0 { record age = now() - t; } #_out(t); }",
    // Two kinds of service, whose next one is drawn before the job is handed on.
    "var #: queue<real>;
     fn #_start() { prob 1/4 { post(#_end, exp(1)); } else { post(#_end, exp(3)); } }
     fn #_in(t: real) { if len(#) < 3 { enqueue(#, t); if len(#) == 1 { #_start(); } } }
     proc #_end() { let t = dequeue(#); if len(#) > 0 { #_start(); } #_out(t); }",
    // Two servers, by a counter and by the count of their events.
    "var #: queue<real>; var #_busy: nat;
     fn #_in(t: real) { if #_busy < 2 { #_busy += 1; post(#_end, t, exp(1)); } else if len(#) < 2 { enqueue(#, t); } }
     proc #_end(t: real) { if len(#) > 0 { let u = dequeue(#); post(#_end, u, exp(1)); } else { #_busy -= 1; } #_out(t); }",
    "var #: queue<real>;
     fn #_in(t: real) { if count(#_end) < 2 { post(#_end, t, erlang(2, 3)); } else if len(#) < 1 { enqueue(#, t); } }
     proc #_end(t: real) { if len(#) > 0 { let u = dequeue(#); post(#_end, u, erlang(2, 3)); } #_out(t); }",
    // A job that ends while another is served is lost, and a failure loses all.
    "fn #_in(t: real) { if count(#_end) < 2 { post(#_end, t, exp(1)); } }
     proc #_end(t: real) { if count(#_end) == 0 { #_out(t); } }",
    "fn #_in(t: real) { if count(#_end) < 2 { post(#_end, t, exp(1)); } }
     proc #_end(t: real) { #_out(t); }
     proc #_fail() rate 1 { if count(#_end) == 2 { cancel #_end; } }",
    // The job in service stays in a variable.
    "var #: queue<real>; var #_job: real; var #_busy: bool;
     fn #_in(t: real) { if !#_busy { #_busy := true; #_job := t; } else if len(#) < 2 { enqueue(#, t); } }
     proc #_end() rate 2 when #_busy { #_out(#_job); if len(#) > 0 { #_job := dequeue(#); } else { #_busy := false; } }",
    // One `def` is asked of two numbers, which both are forgotten at first.
    "var #_x, #_y: nat; def #_is_on(n) = n > 0;
     proc #_flip() rate 1 { prob 1/2 { #_x := 1 - #_x; } else { #_y := 1 - #_y; } }
     fn #_in(t: real) { if count(#_end) < 1 { post(#_end, t, exp(1)); } }
     proc #_end(t: real) { if #_is_on(#_x) == #_is_on(#_y) { #_out(t); } }",
    // Round robin.
    "var #: queue<real>;
     fn #_in(t: real) { if len(#) < 3 { enqueue(#, t); } }
     proc #_end() rate 3 when len(#) > 0 { let t = dequeue(#); prob 1/3 { enqueue(#, t); } else { #_out(t); } }",
    // Service in pairs.
    "var #: queue<real>;
     fn #_in(t: real) { if len(#) < 3 { enqueue(#, t); } }
     proc #_end() rate 2 when len(#) >= 2 { let t = dequeue(#); let u = dequeue(#); #_out(t); #_out(u); }",
    // Priorities.
    "var #, #_low: queue<real>;
     fn #_in(t: real) { prob 1/2 { if len(#) < 1 { enqueue(#, t); } } else { if len(#_low) < 2 { enqueue(#_low, t); } } }
     proc #_end() rate 2 when len(#) + len(#_low) > 0 {
       if len(#) > 0 { let t = dequeue(#); #_out(t); } else { let t = dequeue(#_low); #_out(t); }
     }",
    // An arrival at a full line pushes the oldest job out.
    "var #: queue<real>;
     fn #_in(t: real) { enqueue(#, t); if len(#) > 3 { let lost = dequeue(#); } }
     proc #_end() rate 2 when len(#) > 0 { let t = dequeue(#); #_out(t); }",
    // Each job has a kind, and a hand-over takes it on.
    "var #: queue<(real, bool)>;
     fn #_in(t: real) { if len(#) < 2 { prob 1/2 { enqueue(#, (t, true)); } else { enqueue(#, (t, false)); } } }
     proc #_end() rate 2 when len(#) > 0 {
       let (t, is_big) = dequeue(#);
       if is_big { post(#_hand, t, dirac(0)); } else { #_out(t); }
     }
     proc #_hand(t: real) { #_out(t); }",
];

const ARRIVALS: &[&str] = &[
    "proc Arrive() rate 1 { a_in(now()); }",
    "proc p0() { post(Arrive, erlang(2, 2)); } proc Arrive() { a_in(now()); post(Arrive, erlang(2, 2)); }",
    "proc Arrive() rate 1 { prob 1/2 { a_in(now()); } else { b_in(now()); } }",
];

const ROUTES: &[&str] = &[
    "fn a_out(t: real) { b_in(t); }",
    "fn a_out(t: real) { record age = now() - t; b_in(t); }",
    "fn a_out(t: real) { prob 1/2 { record age = now() - t; } else { b_in(t); } }",
    "fn a_out(t: real) { record age = now() - t; b_in(now()); }",
];

/// The number of tagged states, and for each listed row the rate at which it bears ages up to 2.
fn early_ages(model: &str, views: fn(&Store) -> Views) -> (usize, Vec<f64>) {
    let system = system(model, "claim mean(age > 2) <= 1 { states = 100000; }");
    let recipe = Recipe::new(&system, &system.certificate.claims[0]).unwrap();
    let options = Options::within(Duration::from_secs(600));
    let budget = &options.budget();
    let effort = Effort { precision: 1e-9, is_last: true, states: recipe.states, budget };
    let found = in_any_way(&recipe, |question| {
        in_enough_detail(&recipe, Abstraction::NONE, |store| {
            let mut listing = Listing::new(question, store)?;
            breadth_first(&mut listing, recipe.states, budget)?;
            let chain = listing.chain();
            let (views, occupancy) = (views(&listing.stepper.store), vec![1.0; chain.len()]);
            let tagged = follow_under(views, &mut listing, &chain, &occupancy, 0.0, effort)?;
            let states = tagged.chain.len();
            // The first 64 ticks are all that such ages need.
            let observations = Observations::new(tagged, &occupancy, f64::INFINITY, 1, budget).unwrap();
            Ok((states, observations.counted(Compare::Le, &Interval::point(Rat::from(2)))))
        })
    });
    found.unwrap_or_else(|obstacle| panic!("{}\n{model}", obstacle.message))
}

#[test]
fn lumping_changes_no_passage_time() {
    let (mut generator, mut lumped) = (Generator::seed_from_u64(0), 0);
    for (round, station) in (0..2).flat_map(|round| STATIONS.iter().map(move |it| (round, it))) {
        let [other, arrivals, route] =
            [STATIONS, ARRIVALS, ROUTES].map(|all| all.choose(&mut generator).unwrap());
        let [a, b] = if round % 2 == 0 { [other, station] } else { [station, other] };
        let (a, b) = (a.replace('#', "a"), b.replace('#', "b"));
        let model = format!("{a}\n{b}\n{arrivals}\n{route}\nfn b_out(t: real) {{ record age = now() - t; }}");
        let [(few, found), (all, expected)] =
            [Views::forgetful, Views::whole].map(|views| early_ages(&model, views));
        assert!(expected.iter().any(|rate| *rate > 0.0), "{model}");
        assert_eq!(found.len(), expected.len());
        for (found, expected) in found.iter().zip(&expected) {
            assert!((found - expected).abs() < 1e-7, "{found} for {expected} in\n{model}");
        }
        lumped += usize::from(few < all);
    }
    assert!(lumped >= 8, "only {lumped} were lumped");
}
