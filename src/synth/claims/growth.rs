//! Finds M and `growth`, which let G be negative: M is G² and a term whose drift makes up for that of G².

use super::answer::{self, Answer};
use super::ratio::Ratio;
use super::vocabulary::Generator;
use super::vocabulary::{Shape, degree};
use crate::synth::balance::Method;
use crate::synth::generator::Rates;
use crate::synth::text::tight;
use crate::term::Num;

pub fn add(answer: Answer, generator: &Generator, g: Num, base: &Rates) -> Option<Answer> {
    let (words, writer) = (generator.words, &generator.ws.writer);
    let most = words.claim.witness("growth").map(|growth| words.constant(growth));
    if let Some(given) = words.claim.witness("M") {
        let ratio = Ratio {
            most,
            ..Ratio::new(generator, generator.drift(words.quote("envelope", given)), base.clone())
        };
        let growth = most.or_else(|| Some(ratio.solve(None, &[], Method::Program, false)?.multiple))?;
        return Some(answer.with(words, "growth", growth));
    }
    // The parameters stay out of the program as far as they can.
    let (scale, plain) = writer.content(g);
    let (square, top) = (scale * scale, 2 * degree(plain).max(1));
    let ratio = Ratio::new(generator, generator.drift(plain * plain), base.clone());
    let ratio = Ratio { most: most.map(|most| most / square), ..ratio };
    let shapes = [0, top - 1, top].map(Shape::Polynomial).into_iter().chain([Shape::Piecewise(top)]);
    let found = shapes
        .filter_map(|shape| words.terms(shape, &[]))
        .find_map(|terms| ratio.solve(None, &terms, Method::Program, true))?;
    let mut m = format!("{}^2", tight(answer::text(words, plain)));
    if !found.term.is_zero() {
        m = format!("{m} + {}", answer::text(words, found.term)).replace("+ -", "- ");
    }
    Some(answer.with_text("M", writer.scaled(Some(m), square)).with(words, "growth", found.multiple * square))
}
