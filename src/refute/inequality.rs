//! The requirements that bound a mean, with the arithmetic of the step for the report.

use std::cmp::Ordering;

use super::enclosure::Enclosure;
use super::examiner::Examiner;
use super::finding::{Finding, Violation};
use super::numeric::{Estimate, Mean, mean, rounded};
use super::rigorous::{Bounds, Branching, bounds};
use super::step::Question;
use crate::interpret::show::short;
use crate::interpret::{Run, Scalar, Stop};
use crate::number::Interval;
use crate::system::{Compare, Descent, Drift, Start};

/// A suspicion that rests on quadrature must be this many times its error.
const CLEARANCE: f64 = 4.0;

/// A mean on the wrong side of its bound.
struct Excess {
    is_certain: bool,
    side: Ordering,
    /// None if the mean is infinite.
    estimate: Option<Estimate>,
    /// The sum or the quadrature, if one succeeded.
    mean: Option<Mean>,
}

/// On which side of a bound an estimate lies, by more than its error.
pub fn side(estimate: &Estimate, bound: f64) -> Ordering {
    let (excess, error) = (estimate.value - bound, estimate.error + 4.0 * f64::EPSILON * bound.abs());
    (excess > CLEARANCE * error).cmp(&(excess < -CLEARANCE * (error + estimate.tail)))
}

/// Holds a mean against a bound, which is infinite if there is none. The first of the `wrong` sides is the likeliest.
fn excess(
    examiner: &mut Examiner,
    question: Question,
    bound: Option<&Enclosure>,
    wrong: &[Ordering],
) -> Run<Result<Excess, Finding>> {
    let mut rough = examiner.rough()?;
    let mean = match mean(&mut examiner.exact, &mut rough, question, examiner.work) {
        Err(Stop::Undefined(fault)) => return Err(Stop::Undefined(fault)),
        mean => mean.ok(),
    };
    let (estimate, is_bounded) = (mean.as_ref().map(|mean| mean.estimate.clone()), bound.is_some());
    let bound = bound.cloned().unwrap_or_else(|| Enclosure::from_f64(1e150));
    let wrong_side =
        |value: &Enclosure| value.order(&bound).ok().filter(|side| is_bounded && wrong.contains(side));
    if let Some(exact) = estimate.as_ref().and_then(|estimate| estimate.exact.clone()) {
        let side = wrong_side(&exact.into()).ok_or(Finding::Holds);
        return Ok(side.map(|side| Excess { is_certain: true, side, estimate, mean }));
    }
    let seen = estimate.as_ref().map(|estimate| side(estimate, bound.to_f64()));
    let is_open = estimate.as_ref().is_none_or(|estimate| estimate.is_open_ended() && wrong[0].is_gt());
    let suspected = seen.filter(|side| side.is_ne() && wrong.contains(side));
    let is_tight = seen == Some(Ordering::Equal)
        && estimate.as_ref().is_some_and(|estimate| estimate.error <= 1e-6 * (1.0 + bound.to_f64().abs()));
    if !is_open && suspected.is_none() && seen != Some(Ordering::Equal) {
        return Ok(Err(Finding::Holds));
    }
    let work = if is_tight && !is_open { examiner.work / 32 } else { examiner.work };
    let mut place = examiner.twin(Branching::default(), Enclosure::clone)?;
    match bounds(&mut place, question, (suspected.unwrap_or(wrong[0]), &bound), work) {
        Ok(Bounds::Infinite(side)) if wrong.contains(&side) => {
            return Ok(Ok(Excess { is_certain: true, side, estimate: None, mean }));
        }
        Ok(Bounds::Within(value)) if value.order(&bound).is_ok() => {
            let Some(side) = wrong_side(&value) else { return Ok(Err(Finding::Holds)) };
            let estimate = Some(sharpest(&value, estimate.filter(|_| suspected == Some(side))));
            return Ok(Ok(Excess { is_certain: true, side, estimate, mean }));
        }
        _ => {}
    }
    Ok(match suspected {
        Some(side) => Ok(Excess { is_certain: false, side, estimate, mean }),
        None if !is_bounded && mean.is_some() => {
            Ok(Excess { is_certain: false, side: wrong[0], estimate: None, mean })
        }
        None => Err(if is_tight && !is_open { Finding::Holds } else { Finding::Unsure }),
    })
}

/// What to show of a mean: its bounds if they are close, or else the quadrature, or else a value between the bounds.
fn sharpest(bounds: &Enclosure, quadrature: Option<Estimate>) -> Estimate {
    let (value, error) = (bounds.to_f64(), bounds.constant.radius());
    let exact = bounds.interval().filter(|_| error <= 1e-9 * value.abs()).cloned();
    let tail = if bounds.loose[1] { f64::INFINITY } else { 0.0 };
    quadrature.filter(|_| exact.is_none()).unwrap_or(Estimate { value, error, tail, exact })
}

impl Excess {
    fn value(&self) -> String {
        self.estimate.as_ref().map_or(if self.side.is_gt() { "∞" } else { "-∞" }.to_owned(), Estimate::show)
    }

    fn distance(&self, bound: &Enclosure) -> String {
        let Some(estimate) = &self.estimate else { return "an infinite amount".to_owned() };
        let exact = estimate.exact.as_ref().map(|exact| (exact - &bound.constant).abs());
        Estimate { value: (estimate.value - bound.to_f64()).abs(), exact, ..estimate.clone() }.show()
    }

    fn sign(&self) -> &'static str {
        ["<", "=", ">"][(self.side as i8 + 1) as usize]
    }

    /// The finding, with the table between two lines. A step owes its mean only if it stays in the invariant.
    fn report(
        self,
        examiner: &mut Examiner,
        first: Option<String>,
        last: String,
        violation: Violation,
    ) -> Finding {
        let is_start = examiner.exact.is_start;
        if !is_start && matches!(examiner.search(Question::Escapes(None), examiner.work / 4), Ok(Some(_))) {
            return Finding::Outside;
        }
        // Quadrature has nothing to say of an infinite mean.
        let mean = self.mean.filter(|_| self.estimate.is_some());
        let (table, worst) = mean.map_or((Vec::new(), None), |mean| (mean.table, mean.worst));
        let details = first.into_iter().chain(table).chain([last]).collect();
        let violation =
            Violation { proc: violation.proc.or(worst.filter(|_| !is_start)), details, ..violation };
        if self.is_certain { Finding::Violated(violation) } else { Finding::Suspected(violation) }
    }
}

pub fn wrong_sides(drift: &Drift) -> &'static [Ordering] {
    if drift.is_equation { &[Ordering::Greater, Ordering::Less] } else { &[Ordering::Greater] }
}

pub fn drift(examiner: &mut Examiner, drift: &Drift) -> Run<Finding> {
    let before = match &drift.witness {
        Some(witness) => examiner.exact.before_step(witness)?.known()?.clone(),
        None => Enclosure::zero(),
    };
    let excess = match excess(examiner, Question::Drift(drift), Some(&before), wrong_sides(drift))? {
        Ok(excess) => excess,
        Err(finding) => return Ok(finding),
    };
    let name = drift.witness.as_ref().map(|witness| witness.name);
    let ([left, right], sign, distance) = (drift.sides(), excess.sign(), excess.distance(&before));
    let (message, last) = match name.filter(|_| drift.cost.is_empty() && drift.income.is_empty()) {
        Some(name) => (
            format!(
                "{name} {} by {distance} on average in one step",
                if sign == ">" { "rises" } else { "falls" }
            ),
            format!("E[{left}] = {} {sign} {}", excess.value(), short(&before)),
        ),
        None => (
            format!(
                "on average, {left} is {} {right} by {distance}",
                if sign == ">" { "above" } else { "below" }
            ),
            match totals(&excess, drift, &before) {
                Some([above, below]) => format!("E[{left}] = {above} {sign} {below} = E[{right}]"),
                None => format!("E[{left}] {sign} E[{right}]"),
            },
        ),
    };
    let first = name.map(|name| format!("{name} before the step: {}", short(&before)));
    let violation = examiner.violation(message);
    Ok(excess.report(examiner, first, last, violation))
}

/// The means of the two sides.
fn totals(excess: &Excess, drift: &Drift, before: &Enclosure) -> Option<[String; 2]> {
    let mean = excess.mean.as_ref().filter(|_| excess.estimate.is_some())?;
    let (left, right) = mean.parts.split_at_checked(drift.witness.iter().len() + drift.cost.len())?;
    let total = |start: Interval, parts: &[Interval]| {
        let sum = parts.iter().fold(start, |sum, part| &sum + part);
        if mean.estimate.exact.is_some() { short(&sum) } else { rounded(sum.to_f64()) }
    };
    Some([total(Interval::zero(), left), total(before.constant.clone(), right)])
}

pub fn descent(examiner: &mut Examiner, descent: &Descent) -> Run<Finding> {
    let place = &mut examiner.exact;
    let Some(height) = place.height_within_level(&descent.variant)? else { return Ok(Finding::Outside) };
    let (drop, least) = (place.operand(&descent.drop)?, place.operand(&descent.chance)?);
    let (target, r) = (height.sub(&drop), place.level.clone().unwrap_or(height.clone()));
    let excess = match excess(examiner, Question::Descent(descent), Some(least.known()?), &[Ordering::Less])?
    {
        Ok(excess) => excess,
        Err(finding) => return Ok(finding),
    };
    let (u, d, eps, probability) =
        (descent.variant.name, &descent.drop.name, &descent.chance.name, excess.value());
    let first = format!("{u} before the step: {height}, with r = {r} and {d} = {drop}");
    let last = format!("P({u} after <= {target}) = {probability} < {least} = {eps}");
    let violation = match descent.variant.piece(examiner.exact.owner()).filter(|_| probability == "0") {
        Some(piece) => Violation {
            span: piece.value.span,
            help: format!("lower d, or give {u} a term that some outcome of this step reduces"),
            ..examiner.violation(format!("{u} does not drop by {d} = {drop} in this step"))
        },
        None => {
            let message =
                format!("{u} drops by {d} with probability {probability}, which is below {eps} = {least}");
            examiner.violation(message)
        }
    };
    Ok(excess.report(examiner, Some(first), last, violation))
}

pub fn start(examiner: &mut Examiner, start: &Start) -> Run<Finding> {
    let bound =
        start.bound.as_ref().map(|(_, bound)| examiner.exact.operand(bound)?.known().cloned()).transpose()?;
    let is_strict = matches!(start.bound, Some((Compare::Lt, _)));
    let wrong = &[Ordering::Greater, Ordering::Equal][..1 + usize::from(is_strict)];
    let excess = match excess(examiner, Question::After(&start.witness), bound.as_ref(), wrong)? {
        Ok(excess) => excess,
        Err(finding) => return Ok(finding),
    };
    let (name, value) = (start.witness.name, excess.value());
    let mut last = format!("E[{name} after p0] = {value}");
    let message = match bound.as_ref().map(short) {
        Some(bound) => {
            last += &format!(" {} {bound}", excess.sign());
            let relation = if excess.side.is_gt() { "exceeds" } else { "is not below" };
            format!("the mean of {name} after `p0` is {value}, which {relation} the bound {bound}")
        }
        None => format!("{name} has no finite mean after `p0`"),
    };
    let violation = examiner.violation(message);
    Ok(excess.report(examiner, None, last, violation))
}
