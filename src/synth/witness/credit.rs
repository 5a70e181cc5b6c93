//! Gives a witness credit for the time until an arrival whose delay has no bound.
//!
//! A term −θ·u in that time u pays for the work that the arrival brings, but lets the witness fall below zero. So the
//! program takes the term as it is, and θ·max(0, L − u) is then written in its place. That rises no faster while the
//! clock runs, and loses at most θ·E[u²] / (4·L) when the timer is set, which a large L makes small.

use crate::synth::balance::{Balance, Solution};
use crate::synth::miss::{Miss, Tried};
use crate::synth::workspace::Workspace;
use crate::term::{Num, Symbol};

/// The timers that have credit.
#[derive(Default)]
pub struct Credit(Vec<Credited>);

struct Credited {
    timer: Symbol,
    /// The reciprocal of a typical delay.
    pace: Num,
    /// The unknown θ.
    weight: Num,
}

impl Credit {
    pub fn new(ws: &Workspace, balance: &mut Balance) -> Tried<Self> {
        Miss::unless(ws.features.blocks.is_empty(), "the witnesses are in blocks")?;
        let timers = ws.features.unbounded_timers().filter(|(timer, _)| ws.basis().features.contains(timer));
        let timers: Vec<_> =
            timers.map(|(timer, pace)| Credited { timer, pace, weight: balance.unknown() }).collect();
        Miss::unless(!timers.is_empty(), "no timer has a delay without a bound")?;
        timers.iter().for_each(|credited| balance.limit(credited.weight));
        Ok(Self(timers))
    }

    /// Its term in the program.
    pub fn term(&self) -> Num {
        -Num::sum(self.0.iter().map(|credited| credited.weight * credited.timer.num()))
    }

    /// The sum of the timers' paces.
    pub fn pace(&self) -> Num {
        Num::sum(self.0.iter().map(|credited| credited.pace))
    }

    /// Its term in the witness, which loses at most `loss` in a step if no delay varies more than an exponential one.
    pub fn written(&self, ws: &Workspace, solution: &Solution, loss: Num) -> Num {
        let used: Vec<_> = self.0.iter().filter(|credited| !solution.of(credited.weight).is_zero()).collect();
        Num::sum(used.iter().map(|credited| {
            let weight = ws.writer.alias("credit", solution.of(credited.weight));
            let horizon = weight * used.len() as i64 / (credited.pace.powi(2) * loss * 2);
            weight * (ws.writer.alias("horizon", horizon) - credited.timer.num()).max(0)
        }))
    }
}
