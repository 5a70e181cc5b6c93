//! Judges the obligation `states` of a claim that has a recipe.

use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;
use std::time::Instant;

use super::advice::REPORT_A_BUG;
use super::answer::Answer;
use super::formula::Formula;
use super::options::Options;
use super::report::Status;
use super::theorem::words;
use crate::chain::{self, Budget, Enclosed, Obstacle, ObstacleKind};
use crate::source::{Diagnostic, File, Sources};
use crate::syntax::on_one_line;
use crate::system::{Claim, ClaimId, System};

/// The enclosures that the checker has made so far, each with all that it was worked out from. A search that fills
/// in a bound then need not solve twice.
#[derive(Clone, Default)]
pub struct Solved(Rc<RefCell<Vec<(Subject, Enclosed)>>>);

type Subject = Vec<String>;

/// Follows a claim's recipe. Its bound may still be a `?`. The result rests on the claim's other obligations.
pub fn enclose(
    system: &System,
    sources: &Sources,
    id: ClaimId,
    options: &Options,
) -> Result<Enclosed, Obstacle> {
    let claim = &system.certificate.claims[id];
    let (subject, is_decided) =
        (subject(system, sources, claim), |it: &_| chain::decide(system, claim, it).is_some());
    let serves = |(own, enclosed): &&(Subject, Enclosed)| *own == subject && is_decided(&enclosed.enclosure);
    if let Some((_, known)) = options.solved.0.borrow().iter().find(serves) {
        return Ok(known.clone());
    }
    let enclose = || chain::enclose(system, claim, &options.budget(), &is_decided);
    let enclosed = catch_unwind(AssertUnwindSafe(enclose)).unwrap_or_else(|_| {
        Err(Obstacle::unsuited(format!("the checker has stopped on an error: {REPORT_A_BUG}"), claim.span))
    })?;
    // A search over ranges ends as soon as one point refutes its claim, and then serves no other.
    if enclosed.extremes.is_empty() || enclosed.decide(system, claim) != Some(false) {
        options.solved.0.borrow_mut().push((subject, enclosed.clone()));
    }
    Ok(enclosed)
}

impl Options<'_> {
    pub fn budget(&self) -> Budget<'_> {
        let Self { deadline, cancel, jobs, .. } = *self;
        Budget { began: Instant::now(), deadline, cancel, jobs, progress: self.listing }
    }
}

/// The texts on which an enclosure depends. Those are both files, but for the claims, and this claim's measure and
/// witnesses, but for `states`, which only ends the work.
fn subject(system: &System, sources: &Sources, claim: &Claim) -> Subject {
    let mut others = sources.certs.as_ref().map_or("", |certs| certs.text()).to_owned();
    for each in system.certificate.claims.iter().rev().filter(|each| each.span.file == File::Certs) {
        others.replace_range(each.span.start..each.end.end, "");
    }
    let witnesses = claim.witnesses.iter().filter(|(name, _)| *name != "states");
    let params = format!(
        "{:?}",
        (&system.model.overridden, Vec::from_iter(system.model.params.iter().map(|it| &it.value)))
    );
    [
        sources.model.text().to_owned(),
        params,
        on_one_line(&others),
        sources.snippet(claim.measured).to_owned(),
    ]
    .into_iter()
    .chain(witnesses.map(|(_, clause)| words(sources, clause)))
    .collect()
}

/// The claim's other obligations are proved. Also gives what the listed states show.
pub fn judge(
    system: &System,
    sources: &Sources,
    id: ClaimId,
    options: &Options,
) -> (Answer, Option<Enclosed>) {
    let claim = &system.certificate.claims[id];
    let enclosed = match enclose(system, sources, id, options) {
        Ok(enclosed) => enclosed,
        Err(obstacle) => return (obstructed(id, obstacle), None),
    };
    if let Some(how) = super::cross_check::objection(system, &enclosed.samples, options) {
        return (Answer::open(format!("{how}: {REPORT_A_BUG}")), None);
    }
    let found = Formula::enclosed_in_words(&enclosed);
    let answer = match enclosed.decide(system, claim) {
        Some(true) => Answer { status: Status::Proved, ..Answer::default() },
        Some(false) => {
            let error = Diagnostic::error("prove::false_claim", format!("the claim is false: {found}"));
            let help = "write `?` for the bound, and `desvc synth` finds the best one";
            let diagnostic = error.label(claim.span, "this does not hold").help(help);
            Answer { status: Status::Failed, diagnostic: Some(diagnostic), ..Answer::default() }
        }
        None if enclosed.timed_out => Answer::open(format!("the time limit was reached, and {found}")),
        None => Answer::open(format!("{found}, with {} states listed", enclosed.states)),
    };
    (answer, Some(enclosed))
}

fn obstructed(id: ClaimId, Obstacle { kind, message, span }: Obstacle) -> Answer {
    let help = match kind {
        ObstacleKind::Open => "raise `states` if the model has finitely many, or let `desvc synth` find an F",
        _ => {
            "a proof state by state needs values or ranges for the parameters, and only a few delays at a time that are not exponential, Erlang or 0"
        }
    };
    let warning = Diagnostic::warning(
        "prove::unknown",
        format!("`claim{}.states` is neither proved nor refuted: {message}", id + 1),
    );
    Answer { diagnostic: span.map(|span| warning.label(span, "here").help(help)), ..Answer::open(message) }
}
