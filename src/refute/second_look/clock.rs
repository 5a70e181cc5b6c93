//! Holds the time that runs take to the goal against a bound on its mean.

use crate::interpret::{Float, Machine, Run, Scalar};
use crate::simulate::Random;
use crate::system::{System, Value};

/// The most runs, and the most steps of each.
const RUNS: u64 = 200;
const STEPS: usize = 200;
/// The shares of its wealth that each of a few gamblers stakes.
const STAKES: [f64; 3] = [0.1, 0.4, 0.9];
/// A true bound is doubted with a probability below three in this many.
const ODDS: f64 = 1e10;

/// The mean time of some runs, if they show that it is above the bound. A gambler who bets on long runs at the bound's
/// odds gains nothing on average if the bound is true, so by Ville's inequality hardly ever gets rich. A run that is
/// cut short only counts for less.
pub fn overrun(system: &System, params: &[Value], bound: f64, work: u64) -> Option<f64> {
    let goal = system.certificate.goal.as_ref().filter(|_| bound > 0.0)?;
    let (mut wealth, mut sum, mut spent) = ([1.0; STAKES.len()], 0.0, 0);
    for run in 0..RUNS {
        let mut machine = Machine::<Float, _>::new(&system.model, params, Random::new());
        machine.chance.reseed(1, run);
        let mut go = || -> Run<()> {
            machine.run(&system.model.start, &[])?;
            for _ in 0..STEPS {
                if machine.work > work || machine.holds(goal, &[])? {
                    break;
                }
                let Some(event) = machine.dequeue()? else { break };
                machine.run(&system.model.procs[event.proc], &event.args)?;
                machine.work += 20;
            }
            Ok(())
        };
        go().ok()?;
        let time = machine.world.now.to_f64();
        (sum, spent) = (sum + time, spent + machine.work + 50);
        for (wealth, stake) in wealth.iter_mut().zip(STAKES) {
            *wealth *= 1.0 - stake + stake * time / bound;
        }
        if wealth.iter().any(|wealth| *wealth > ODDS) {
            return Some(sum / (run + 1) as f64);
        } else if spent > work {
            break;
        }
    }
    None
}
