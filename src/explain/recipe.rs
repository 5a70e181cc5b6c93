//! What a recipe asks for, and what following it shows.

use super::page::{Case, escaped};
use crate::chain::{self, Budget};
use crate::prove::Formula;
use crate::system::{Claim, System};
use crate::term::Notation;

pub fn followed(system: &System, claim: &Claim, notation: Notation, budget: &Budget) -> Vec<Case> {
    let is_decided = |enclosure: &_| chain::decide(system, claim, enclosure).is_some();
    let sentences = match chain::enclose(system, claim, budget, &is_decided) {
        Ok(enclosed) => {
            let listed = match (enclosed.is_closed, claim.witness("F")) {
                (true, _) => "No run leaves them.",
                (false, Some(_)) => "Where a run leaves them, F bounds what it gathers.",
                (false, None) => "A run that leaves them counts as the worst case for each side.",
            };
            let range = Formula::range_in_words(&enclosed.enclosure);
            vec![
                format!("The recipe lists {} states. {listed}", enclosed.states),
                format!("If the other obligations hold, the measure is {range}."),
            ]
        }
        Err(obstacle) => vec![format!("The recipe cannot be followed: {}.", obstacle.message)],
    };
    let line = |sentence: String| match notation {
        Notation::Des => sentence,
        Notation::Latex => format!("\\text{{{}}}", escaped(&sentence)),
    };
    vec![Case { when: Vec::new(), lines: sentences.into_iter().map(line).collect() }]
}
