//! What is asked of a template that is to be bounded below, and whose mean is to fall.

use super::drift::{Drift, Movement, Part};
use crate::rules::Quantity;
use crate::synth::balance::{Balance, Extent, Yardstick};
use crate::synth::grammar::{TERM_LIMIT, Template};
use crate::synth::miss::{Miss, Tried};
use crate::synth::text::{Kind, is_in};
use crate::synth::workspace::Workspace;
use crate::term::Num;

/// How fast the mean must fall.
#[derive(Clone, Copy, PartialEq)]
pub enum Pace {
    Steady {
        per_time: i64,
        per_step: Num,
    },
    /// It does not rise where U is unbounded.
    Far,
    /// There it falls in proportion to U, as in Foster's criterion.
    Foster,
    /// There it falls in each step, once U is so large that the rates which grow with it outweigh the others.
    Eventual,
}

/// A template in the place of a witness. In the per-procedure form, each block that lacks the witness has
/// coefficients of its own.
pub fn unknown(ws: &Workspace, balance: &mut Balance, template: &Template, quantity: Quantity) -> Tried<Num> {
    let (terms, blocks) = (template.terms(ws)?, &ws.features.blocks);
    if blocks.is_empty() {
        return Ok(balance.template(&terms));
    }
    let (kind, given) = match quantity {
        Quantity::V => (Kind::V, ws.features.witness(quantity)),
        Quantity::U => (Kind::U, ws.features.witness(quantity)),
        Quantity::W => (Kind::W, Num::zero()),
    };
    let witnesses = ws.certificate().witnesses.all();
    let open = || blocks.iter().filter(|block| !is_in(&witnesses[block.procs[0]], kind));
    let terms: Vec<Num> =
        terms.iter().flat_map(|term| open().map(|block| *term * block.mark.num())).collect();
    if terms.len() > TERM_LIMIT {
        return Err(Miss::TooLarge(format!("{} terms", terms.len())));
    }
    Ok(balance.template(&terms) + given)
}

/// Asks that the drift's term is at least `floor` on live states, and falls at a pace. Unless that is Foster's, the
/// least such term is sought. Tells whether the model has sources.
pub fn require(balance: &mut Balance, drift: Drift, floor: Num, pace: Pace) -> bool {
    let ws = drift.ws;
    balance.seeks_least = pace != Pace::Foster;
    for place in ws.readings() {
        balance.add(&place.facts, Num::zero(), ws.read(drift.term - floor, &place.reading()));
    }
    let parts = drift.parts();
    let has_sources = parts.iter().any(Part::has_sources);
    let driving = if has_sources { Movement::Flow } else { Movement::Jump };
    for part in parts {
        let motion = &part.motion;
        let (slack, extent) = match pace {
            Pace::Steady { per_time, per_step } => {
                (-motion.change - motion.time * per_time - motion.steps * per_step, Extent::Everywhere)
            }
            Pace::Foster if motion.movement == driving => (-motion.change - motion.size, Extent::Leading),
            Pace::Foster | Pace::Far => (-motion.change, Extent::Far),
            Pace::Eventual => (-motion.change - motion.steps, Extent::Hastening),
        };
        let yardstick = Yardstick { size: motion.size, steps: motion.steps };
        balance.add_to_extent(&part.facts, slack, (extent, yardstick), &part.terms());
    }
    has_sources
}
