//! Gives a witness credit for the time until an arrival whose delay has no bound.
//!
//! A term −θ·u in that time u pays for the work that the arrival brings, but lets the witness fall below zero. So the
//! program takes the term as it is, and θ·max(0, L − u) is then written in its place. That rises no faster while the
//! clock runs, and loses at most θ·E[u²] / (4·L) when the timer is set, which a large L makes small.

use super::template::Template;
use crate::synth::linear::{Program, Row, coefficient};
use crate::synth::workspace::Workspace;
use crate::term::{Num, Symbol};

/// The timers that have credit, each with its pace and its θ.
#[derive(Default)]
pub struct Credit(Vec<(Symbol, Num, Num)>);

impl Credit {
    /// Adds the unknowns to a template, but not the term. None if no timer needs credit.
    pub fn new(ws: &Workspace, template: &mut Template) -> Option<Self> {
        let timers = ws.features.unbounded_timers().filter(|(timer, _)| ws.basis().features.contains(timer));
        let timers: Vec<_> = timers.map(|(timer, pace)| (timer, pace, coefficient())).collect();
        template.unknowns.extend(timers.iter().map(|(_, _, weight)| *weight));
        (!timers.is_empty() && ws.features.blocks.is_empty()).then_some(Self(timers))
    }

    /// Its term in the program.
    pub fn term(&self) -> Num {
        -Num::sum(self.0.iter().map(|(timer, _, weight)| *weight * timer.num()))
    }

    pub fn require(&self, ws: &Workspace, program: &mut Program) {
        program.require(self.0.iter().map(|(_, _, weight)| Row {
            value: *weight,
            mask: ws.points.all,
            is_far: false,
        }));
    }

    /// The sum of the timers' paces.
    pub fn pace(&self) -> Num {
        Num::sum(self.0.iter().map(|(_, pace, _)| *pace))
    }

    /// Its term in the witness, which loses at most `loss` in a step if no delay varies more than an exponential one.
    pub fn written(&self, ws: &Workspace, template: &Template, values: &[Num], loss: Num) -> Num {
        let timers =
            self.0.iter().map(|&(timer, pace, weight)| (timer, pace, template.filled(weight, values)));
        let timers: Vec<_> = timers.filter(|(_, _, weight)| !weight.is_zero()).collect();
        Num::sum(timers.iter().map(|&(timer, pace, weight)| {
            let weight = ws.writer.alias("credit", weight);
            let horizon = weight * timers.len() as i64 / (pace.powi(2) * loss * 2);
            weight * (ws.writer.alias("horizon", horizon) - timer.num()).max(0)
        }))
    }
}
