//! `post_rate` against `post(..., exp(...))`, and against the paper's compilation into a procedure `tick`.

use rand::RngExt;
use rand::seq::IndexedRandom;

use super::{ensure, rounds};
use crate::check::testing::system;
use crate::interpret::Generator;
use crate::simulate::{Batch, Limits, Plan};

const RUNS: u64 = 3000;
/// Two samples of one law lie further apart than this, times √(2 / RUNS), once in a billion tries.
const CRITICAL: f64 = 3.27;

/// The paper's `tick`, with the set of sources as a count for each member of `Fire`. The flag keeps to one pending
/// `tick`: two at one instant would each wait for the other for ever.
const TICK: &str = "
    var armed: nat[3];
    var ticking: bool;
    def share(i) = armed[i] * speed(i);
    proc tick() {
      let total = share(0) + share(1) + share(2);
      let limit = peek();
      if total == 0 { ticking := false; }
      else if limit == now() { post(tick, dirac(0)); }
      else {
        let wait ~ exp(total);
        let mark ~ uniform(0, total);
        let winner = [mark >= share(0)] + [mark >= share(0) + share(1)];
        if now() + wait < limit {
          armed[winner] := armed[winner] - 1;
          post(Fire, winner, dirac(wait));
          post(tick, dirac(wait));
        } else { post(tick, dirac(limit - now())); }
      }
    }";

/// A model in which `ARM(i)` stands for arming a source of `Fire(i)`. Its score depends on the order of events.
fn sketch(generator: &mut Generator) -> String {
    let speeds = [(); 3].map(|()| *["1/2", "1", "2", "3"].choose(generator).unwrap());
    let mut arm = || format!("ARM({})", generator.random_range(0..3));
    let [first, second, timer, usual, extra] = [(); 5].map(|()| arm());
    let delay = ["dirac(1)", "dirac(1/2)", "uniform(0, 2)"].choose(generator).unwrap();
    format!(
        "var score: nat;
         var last: int;
         def speed(i) = if i == 0 then {} else if i == 1 then {} else {};
         proc p0() {{ {first} {second} post(Timer, {delay}); }}
         proc Timer() {{ score := score + last; last := 0; prob 1/2 {{ {timer} }} post(Timer, {delay}); }}
         proc Fire(i: 0..3) {{
           score := score + 1 + 2 * [last < i];
           last := i;
           {usual}
           if i == 0 {{ {extra} }} else if i == 1 {{ post(Timer, dirac(0)); }}
         }}",
        speeds[0], speeds[1], speeds[2]
    )
}

/// The sorted times to the goal, with each `ARM(i)` spelt as `arm` says, in which `#` is i.
fn times(sketch: &str, arm: &str, clause: &str, generator: &mut Generator) -> Vec<f64> {
    let spell = |text: String, i: u8| text.replace(&format!("ARM({i})"), &arm.replace('#', &i.to_string()));
    let system = system(&(0..3).fold(sketch.to_owned(), spell), &format!("{clause} reach score >= 8;"));
    let limits = Limits { events: 10_000, time: f64::INFINITY, past_goal: false };
    let plan = Plan { system: &system, params: &[], limits, seed: generator.random() };
    let batch = Batch { runs: RUNS, work: u64::MAX, jobs: 1, keep: RUNS as usize };
    let mut times = plan.run(batch, |_| {}).kept;
    assert_eq!(times.len() as u64, RUNS, "some runs did not reach the goal in\n{sketch}");
    times.sort_by(f64::total_cmp);
    times
}

/// Kolmogorov and Smirnov's distance between two sorted samples, in units of its spread.
fn distance(a: &[f64], b: &[f64]) -> f64 {
    let share =
        |sample: &[f64], at: f64| sample.partition_point(|time| *time <= at + 1e-9) as f64 / RUNS as f64;
    let gaps = a.iter().chain(b).map(|at| (share(a, *at) - share(b, *at)).abs());
    gaps.fold(0.0, f64::max) / (2.0 / RUNS as f64).sqrt()
}

#[test]
fn all_spellings_of_a_rate_have_one_distribution() {
    let wanted = [("wrong rates told apart", 3)];
    rounds(&wanted, |generator, counts| {
        let sketch = sketch(generator);
        let native = times(&sketch, "post_rate(Fire, speed(#), #);", "", generator);
        let posted = times(&sketch, "post(Fire, #, exp(speed(#)));", "", generator);
        let lowered = times(&sketch, "post(Fire, #, exp(speed(#)));", "memoryless;", generator);
        let arm = "if !ticking { ticking := true; post(tick, dirac(0)); } armed[#] := armed[#] + 1;";
        let ticked = times(&format!("{sketch}{TICK}"), arm, "", generator);
        ensure(distance(&native, &posted) < CRITICAL, || format!("`post` with `exp` differs in\n{sketch}"))?;
        ensure(distance(&posted, &lowered) < CRITICAL, || format!("`memoryless` differs in\n{sketch}"))?;
        ensure(distance(&native, &ticked) < CRITICAL, || format!("`tick` differs in\n{sketch}"))?;
        let faster = times(&sketch, "post_rate(Fire, 3/2 * speed(#), #);", "", generator);
        if distance(&native, &faster) >= CRITICAL {
            counts.add("wrong rates told apart");
        }
        Ok(())
    });
}
