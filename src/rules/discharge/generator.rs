//! Bounds the mean of a race by the generator, which needs none of the exponentials that the mean itself has.
//!
//! With total rate R, flow g and the timed event Δ away, the mean loss is ∫₀^Δ e^(−R·s)·g(s) ds + e^(−R·Δ)·f. Let h be
//! any continuous function that is smooth in pieces. Integrating the derivative of e^(−R·s)·h(s) gives
//!
//! h(0) = ∫₀^Δ e^(−R·s)·(R·h(s) − h′(s)) ds + e^(−R·Δ)·h(Δ).
//!
//! So the mean is at most h(0) if g ≤ R·h − h′ at almost every s in (0, Δ), and f ≤ h(Δ). Without a timed event, Δ is
//! infinite. The last term is then 0, since R > 0 wherever a step exists, and h is constant past a deadline.
//!
//! Any h is sound. The one that is proposed follows the witness as the clock runs, and stops at the deadline.

use super::inequality::{Inequality, leaves};
use super::witness::After;
use crate::integrate::{Flow, flow};
use crate::solve::Solver;
use crate::term::{Atom, AtomKind, Bool, Func, Num, Parts, Symbol};
use crate::wp::{Context, Outcomes, Race};

impl Inequality<'_> {
    /// Formulas of which one has a solution wherever the inequality is violated, with these values for the witness.
    /// None unless sources race a timed event or a deadline.
    pub(super) fn generator_violations(
        &self,
        cx: &Context,
        afters: &Outcomes<After>,
        solver: &mut Solver,
    ) -> Option<Vec<Bool>> {
        let Outcomes::Race(step) = &self.step else { return None };
        let (delay, total) = (step.delay, step.total);
        let deadline = deadline(afters, self.place.origin.now, delay);
        if total.is_zero() || (step.timed.is_none() && deadline.is_none()) {
            return None;
        }
        let curve = self.allowance + self.idle_loss(cx, delay.num());
        let slope = derivative(curve, delay)?;
        let Outcomes::Race(losses) = self.losses(afters) else { return None };
        let Flow { running, last, converges, free } =
            flow(&losses, &mut solver.oracle(self.place.facts.formula() & self.premise));

        let until_deadline = |time: Num| deadline.map_or(time, |deadline| time.min(deadline));
        let h = |time: Num| curve.with(delay, until_deadline(time));
        let mut violations = vec![!(self.finite & converges), h(Num::zero()).gt(self.allowance)];
        violations.extend(last.map(|(due, loss)| loss.gt(h(due))));
        violations.extend(while_running(&losses, running, curve, slope, deadline));
        let possible = Bool::all(free.iter().map(|sample| sample.support()));
        Some(violations.into_iter().map(|violation| Bool::all([self.premise, possible, violation])).collect())
    }
}

/// That g > R·h − h′ before the deadline, and that it is so after it. The deadline itself is a null set.
fn while_running(race: &Race<Num>, running: Num, curve: Num, slope: Num, deadline: Option<Num>) -> Vec<Bool> {
    let rises = race.in_time() & running.gt(race.total * curve - slope);
    let Some(deadline) = deadline else { return vec![rises] };
    let rises_later = race.in_time() & running.gt(race.total * curve.with(race.delay, deadline));
    let delay = race.delay.num();
    vec![delay.lt(deadline) & rises, delay.gt(deadline) & rises_later]
}

/// The time that is left, if the witness's target compares the clock with a function of the parameters.
fn deadline(afters: &Outcomes<After>, now: Num, delay: Symbol) -> Option<Num> {
    let targets = leaves(afters).into_iter().map(|(after, _)| after.on_target);
    let mut comparisons = targets.filter(|it| it.mentions(delay)).flat_map(|it| Parts::of(it).comparisons);
    comparisons.find_map(|comparison| {
        let [rest, scale] = comparison.compared()?.in_powers_of(delay)?[..] else { return None };
        let left = -rest / scale.as_constant()?;
        (now + left).symbols().only_params().then_some(left)
    })
}

/// The derivative by x, if the form of `p` shows that it is smooth in x at all values of the other unknowns.
fn derivative(p: Num, x: Symbol) -> Option<Num> {
    let mut terms = Vec::new();
    for (mono, scale) in p.terms() {
        for &(atom, power) in mono.factors().iter().filter(|(atom, _)| atom.symbols().contains(x)) {
            let others = Num::new([(mono.partition(|other| other != atom).0, scale.clone())]);
            let outer = Num::from(atom).powi(power - 1) * i64::from(power);
            terms.push(others * outer * derivative_of_atom(atom, x)?);
        }
    }
    Some(Num::sum(terms))
}

fn derivative_of_atom(atom: Atom, x: Symbol) -> Option<Num> {
    match *atom.kind() {
        _ if atom.as_symbol() == Some(x) => Some(1.into()),
        AtomKind::Ite(condition, a, b) if !condition.mentions(x) => {
            Some(Num::ite(condition, derivative(a, x)?, derivative(b, x)?))
        }
        // Where the divisor is 0, both quotients are 0.
        AtomKind::Div(top, bottom) if !bottom.mentions(x) => Some(derivative(top, x)? / bottom),
        AtomKind::Func(Func::Exp, exponent) => Some(derivative(exponent, x)? * atom),
        AtomKind::Sum(sum) if !sum.count.mentions(x) => {
            Some(Num::pool_sum(sum.pool, sum.count, sum.binder, derivative(sum.body, x)?))
        }
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::term::testing::unknown;
    use crate::term::{Domain, Role};

    #[test]
    fn a_derivative_is_given_only_of_what_is_smooth() {
        let symbol = Symbol::new("s", "s", Domain::Positive, Role::Sample);
        let (s, a) = (symbol.num(), unknown("a", Domain::Real));
        let decay = (-a * s * s).exp();
        for (function, expected) in [
            (a * s.powi(3) + s + a, Some(a * s * s * 3 + 1)),
            (s * decay, Some(decay - a * s * s * decay * 2)),
            (Num::ite(a.ge(1), s * s, s * 3), Some(Num::ite(a.ge(1), s * 2, 3))),
            (s * s / (a + 1), Some(s * 2 / (a + 1))),
            (s.min(a), None),
            (s.floor(), None),
            (a / (s - 1), None),
        ] {
            assert_eq!(derivative(function, symbol), expected, "{function}");
        }
    }
}
