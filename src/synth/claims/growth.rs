//! Finds M and `growth`, which let G be negative: M is G² and a term whose drift makes up for that of G².

use super::answer::{self, Answer};
use super::vocabulary::{Shape, Vocabulary, degree};
use crate::synth::attempt::{Miss, Tried};
use crate::synth::balance::Method;
use crate::synth::generator::Rates;
use crate::synth::owed::Owed;
use crate::synth::text::tight;
use crate::system::Condition;
use crate::term::Num;

/// `cost` is given where G solves Poisson's equation for it.
pub fn add(answer: Answer, words: &Vocabulary, g: Num, cost: Option<&Rates>) -> Tried<Answer> {
    let (ws, claim) = (words.ws, words.claim);
    let mut owed = words.owed(claim.clone(), Condition::Growth, "M", Some("growth"))?;
    let most = claim.witness("growth").map(|growth| ws.constant(growth));
    if let Some(given) = claim.witness("M") {
        let owed = Owed { is_signed: false, ..owed };
        let least = || Ok(owed.solve(words.quote("envelope", given), &[], Method::Program)?.value);
        return Ok(answer.with(words, "growth", most.map_or_else(least, Ok)?));
    }
    // The parameters stay out of the program as far as they can.
    let (scale, plain) = ws.writer.content(g);
    let (square, top) = (scale * scale, 2 * degree(plain).max(1));
    owed.cost = owed.drift(plain * plain);
    owed.most = most.map(|most| most / square);
    let solve = |owed: &Owed, shape, method| {
        let found = owed.solve(Num::zero(), &words.terms(shape, &[]).ok()?, method).ok();
        found.filter(|found| found.is_signed)
    };
    // The drift of G² has the term −2·G·cost, which is often negative. The rest has a lower degree, and Poisson's equation
    // for it often has a solution.
    let exact = cost.filter(|_| top >= 4).and_then(|cost| {
        let sites = owed.generator.sites.iter().zip(&cost.0);
        let left_out =
            Rates(sites.map(|(site, a)| ws.at(plain, &site.place.origin) * *a * 2 / scale).collect());
        for (site, term) in owed.generator.sites.iter().zip(&left_out.0) {
            let cells = ws.polyhedra(&site.place.facts, &[*term]);
            cells.iter().all(|cell| cell.is_nonnegative(cell.terms[0], ws.points)).then_some(())?;
        }
        let rest = Owed { cost: left_out + &owed.cost, ..owed.clone() };
        [top - 1, top]
            .into_iter()
            .find_map(|degree| solve(&rest, Shape::Polynomial(degree), Method::Equations))
    });
    let mut shapes = [0, top - 1, top].map(Shape::Polynomial).into_iter().chain([Shape::Piecewise(top)]);
    let found = exact.or_else(|| shapes.find_map(|shape| solve(&owed, shape, Method::Program)));
    let found = found.ok_or_else(|| Miss::NotApplicable("no M covers the square of its G".to_owned()))?;
    let mut m = format!("{}^2", tight(answer::text(words, plain)));
    if !found.term.is_zero() {
        m = format!("{m} + {}", answer::text(words, found.term)).replace("+ -", "- ");
    }
    Ok(answer.with_text("M", ws.writer.scaled(Some(m), square)).with(words, "growth", found.value * square))
}
