//! A drift or a descent over one step, as E[loss] ≤ allowance. The loss grows with the witness after the step.

use super::place::Place;
use super::space::Rules;
use super::witness::{self, After, level};
use crate::integrate::{Mean, integrable, mean};
use crate::solve::Solver;
use crate::system::{Amount, Charge, Descent, Drift, ExprKind, Form, Function, Yield};
use crate::term::{Bool, Domain, Num, Rewrite, Symbol};
use crate::wp::{Arrival, Context, Outcomes, Reading, State};

pub struct Inequality<'a> {
    pub place: Place,
    pub step: Outcomes<Arrival>,
    /// The witness at each of the step's outcomes.
    pub afters: Outcomes<After>,
    /// The function that those are the values of, if they are those of one.
    pub witness: Option<&'a Function>,
    loss: Loss,
    pub(super) allowance: Num,
    /// Where it is owed.
    pub(super) premise: Bool,
    /// What it owes besides, so that no infinities cancel in the mean.
    pub(super) finite: Bool,
    pub(super) r: Option<Num>,
}

enum Loss {
    /// The witness's rise, plus the costs less the incomes, which come as a tree of the step's shape.
    Rise { before: Num, charges: Outcomes<Num>, is_charged: bool },
    /// −1 where the witness drops from one value to the other, or below.
    Drop { from: Num, to: Num },
}

impl<'a> Inequality<'a> {
    /// One for each kind of step from a place, if the form is about a step.
    pub fn all(rules: &Rules, form: &'a Form, place: &Place, solver: &mut Solver) -> Vec<Self> {
        let steps = place.steps(&rules.cx, solver).into_iter();
        let one = |(place, step)| match form {
            Form::Drift(drift) => Some(Self::drift(&rules.cx, drift, place, step, solver)),
            Form::Descent(descent) => Some(Self::descent(&rules.cx, descent, place, step)),
            _ => None,
        };
        steps.filter_map(one).collect()
    }

    fn drift(
        cx: &Context,
        drift: &'a Drift,
        place: Place,
        step: Outcomes<Arrival>,
        solver: &mut Solver,
    ) -> Self {
        let (at, witness) = (place.reading(), drift.witness.as_deref());
        let nothing = After { on_target: Bool::truth(true), rest: Num::zero(), written: None };
        let afters = step.map(&mut |arrival, _| witness.map_or(nothing, |it| After::of(cx, it, arrival)));
        let before = witness.map_or_else(Num::zero, |witness| witness::before(cx, witness, &at));
        let factor = |charge: &Charge| at.number(cx, &charge.factor).0;
        let cost = drift.cost.iter().map(|charge| (factor(charge), &charge.per));
        let signed: Vec<_> =
            cost.chain(drift.income.iter().map(|charge| (-factor(charge), &charge.per))).collect();
        let loss =
            Loss::Rise { before, charges: charged(cx, &at, &step, &signed), is_charged: !signed.is_empty() };
        let unbounded = drift.income.iter().filter(|charge| may_be_infinite(&charge.per));
        let finite = Bool::all(unbounded.map(|charge| {
            let income = charged(cx, &at, &step, &[(1.into(), &charge.per)]);
            integrable(&income, &mut solver.oracle(place.facts.formula()))
        }));
        let (allowance, premise) = (Num::zero(), Bool::truth(true));
        Self { place, step, afters, witness, loss, allowance, premise, finite, r: None }
    }

    fn descent(cx: &Context, descent: &'a Descent, place: Place, step: Outcomes<Arrival>) -> Self {
        let (at, variant) = (place.reading(), &*descent.variant);
        let before = witness::before(cx, variant, &at);
        let [drop, chance] =
            [&descent.drop, &descent.chance].map(|operand| witness::number(cx, &at, operand).0);
        // If neither reads r, some r is high enough.
        let r = Some(level())
            .filter(|r| r.symbols().meets(drop.symbols()) || r.symbols().meets(chance.symbols()));
        let to = before - drop;
        let afters = step.map(&mut |arrival, _| {
            let after = After::of(cx, variant, arrival);
            let is_lost = |avoided| Reading::between(arrival.left.clone()).all(cx, [avoided]).0;
            descent.avoiding.as_ref().map_or(after, |avoided| after.stopped(is_lost(avoided), to + 1))
        });
        let (witness, finite) = (descent.avoiding.is_none().then_some(variant), Bool::truth(true));
        let premise = r.map_or(Bool::truth(true), |r| before.le(r));
        Self {
            place,
            step,
            afters,
            witness,
            loss: Loss::Drop { from: before, to },
            allowance: -chance,
            premise,
            finite,
            r,
        }
    }

    /// For a descent: that an outcome counts.
    pub(super) fn drops(&self, after: After) -> Bool {
        match self.loss {
            Loss::Drop { to, .. } => after.is_at_most(to),
            Loss::Rise { .. } => Bool::truth(false),
        }
    }

    /// The mean loss, with these values for the witness.
    pub fn mean(&self, afters: &Outcomes<After>, solver: &mut Solver) -> Mean {
        self.mean_of(&self.losses(afters), solver)
    }

    pub(super) fn losses(&self, afters: &Outcomes<After>) -> Outcomes<Num> {
        let mut reducer = self.place.facts.reducer();
        match &self.loss {
            Loss::Drop { .. } => afters.map(&mut |after, _| reducer.num(-self.drops(*after).indicator())),
            Loss::Rise { before, charges, .. } => {
                let mut values = leaves(afters).into_iter().map(|(after, _)| after.value());
                charges.map(&mut |charge, _| reducer.num(Num::sum(values.next()) - *before + *charge))
            }
        }
    }

    /// What a drift's witness rises by while some time passes and no event runs.
    pub(super) fn idle_loss(&self, cx: &Context, elapsed: Num) -> Num {
        let (&Loss::Rise { before, .. }, Some(witness)) = (&self.loss, self.witness) else {
            return Num::zero();
        };
        let origin = &self.place.origin;
        let later = Reading::between(State { now: origin.now + elapsed, ..origin.clone() });
        self.place.facts.reducer().num(witness::before(cx, witness, &later) - before)
    }

    /// For a descent: the mean loss if a drop counts only where a whole sample is 0. That only raises it.
    pub(super) fn mean_at_zero(
        &self,
        afters: &Outcomes<After>,
        sample: Symbol,
        solver: &mut Solver,
    ) -> Option<Mean> {
        (matches!(self.loss, Loss::Drop { .. }) && sample.domain() == Domain::Nat).then_some(())?;
        let (is_zero, mut reducer) = (sample.num().le(0), self.place.facts.reducer());
        let drops = |after: &After| self.drops(*after).indicator().with(sample, 0) * is_zero.indicator();
        Some(self.mean_of(&afters.map(&mut |after, _| reducer.num(-drops(after))), solver))
    }

    /// A mean is within any bound that almost all outcomes meet. So this holds wherever the inequality is violated:
    /// some outcome raises the witness or, in a descent, fails to count. None if costs or incomes come into it.
    pub(super) fn has_bad_outcome(&self) -> Option<Bool> {
        let outcomes = leaves(&self.afters).into_iter();
        match self.loss {
            Loss::Rise { is_charged: true, .. } => None,
            Loss::Rise { before, .. } => {
                Some(Bool::any(outcomes.map(|(after, way)| way & !after.is_at_most(before))))
            }
            Loss::Drop { .. } => {
                let misses = Bool::any(outcomes.map(|(after, way)| way & !self.drops(after)));
                Some(self.premise & (misses | self.allowance.lt(-1)))
            }
        }
    }

    /// Markov's inequality, for a descent by d with a chance eps that falls with the level. The variant U is not negative
    /// after a step, since every rule with a descent owes `A`. So if E[U′] ≤ U − 2·d, it drops with a probability of at
    /// least d / U. Gives the violation of eps·U ≤ d.
    pub(super) fn exceeds_markov(&self) -> Option<Bool> {
        let (&Loss::Drop { from, to }, Some(_), Some(_)) = (&self.loss, self.witness, self.r) else {
            return None;
        };
        Some(self.premise & (-self.allowance * from).gt(from - to))
    }

    /// The violation of that bound on E[U′], with these values for the variant.
    pub(super) fn falls_too_little(&self, afters: &Outcomes<After>, solver: &mut Solver) -> Bool {
        let (&Loss::Drop { from, to }, mut reducer) = (&self.loss, self.place.facts.reducer()) else {
            return Bool::truth(true);
        };
        let excess =
            self.mean_of(&afters.map(&mut |after, _| reducer.num(after.value() - to + (from - to))), solver);
        Bool::all([self.premise, excess.possible(), !excess.converges | excess.top.gt(0)])
    }

    pub(super) fn mean_of(&self, losses: &Outcomes<Num>, solver: &mut Solver) -> Mean {
        mean(losses, &mut solver.oracle(self.place.facts.formula() & self.premise))
    }

    pub(super) fn violated_by(&self, mean: &Mean) -> Bool {
        let exceeds = mean.top.gt(self.allowance * mean.bottom);
        Bool::all([self.premise, mean.possible(), !self.converges(mean) | exceeds])
    }

    pub fn converges(&self, mean: &Mean) -> Bool {
        self.finite & mean.converges
    }

    /// A formula that holds only where it is violated, if the mean of the exact losses has a closed form. A mean that is
    /// not known to converge may yet be finite, so that alone is no violation.
    pub(super) fn exactly_violated_by(&self, mean: &Mean) -> Option<Bool> {
        mean.free.is_empty().then(|| self.converges(mean) & self.violated_by(mean))
    }

    /// The values of the witness, each with what holds on the way to it.
    pub fn outcomes(afters: &Outcomes<After>) -> Vec<(Num, Bool)> {
        leaves(afters).into_iter().map(|(after, way)| (after.value(), way)).collect()
    }
}

impl Mean {
    /// What holds almost surely of the samples that are left. Some values always meet it.
    pub(super) fn possible(&self) -> Bool {
        Bool::all(self.free.iter().map(|sample| sample.support()))
    }
}

pub(super) fn leaves<T: Clone>(outcomes: &Outcomes<T>) -> Vec<(T, Bool)> {
    let mut leaves = Vec::new();
    outcomes.map(&mut |leaf, way| leaves.push((leaf.clone(), way)));
    leaves
}

/// The outcomes whose mean is that of a weighted sum of what a step yields.
fn charged(cx: &Context, at: &Reading, step: &Outcomes<Arrival>, charges: &[(Num, &Yield)]) -> Outcomes<Num> {
    let amounts = charges.iter().filter_map(|&(factor, per)| match per {
        Yield::Amount(amount) => Some((factor, amount)),
        _ => None,
    });
    let amounts: Vec<_> = amounts.collect();
    cx.charged(&at.state, step, &amounts, &mut |arrival| {
        let change = |clause| arrival.at.number(cx, clause).0 - at.number(cx, clause).0;
        Num::sum(charges.iter().map(|&(factor, per)| match per {
            Yield::Step => factor,
            Yield::Amount(_) => Num::zero(),
            Yield::Change(clause) => factor * change(clause),
            Yield::SquaredChange(clause) => factor * change(clause).powi(2),
            Yield::ObservedBy { series, value, deadline } => {
                let is_in_time = arrival.left.now.le(at.number(cx, deadline).0);
                factor * is_in_time.indicator() * arrival.observed(cx, *series, value)
            }
            Yield::ValueAt { value, time } => {
                let time = at.number(cx, time).0;
                let then = cx.integrand(&at.state, value, time - at.state.now).0;
                factor * arrival.left.now.gt(time).indicator() * then
            }
        }))
    })
}

/// From any one state, a step's duration and the number of its observations have finite means.
fn may_be_infinite(per: &Yield) -> bool {
    let (Yield::Amount(Amount::Integral(clause) | Amount::Observed(_, clause))
    | Yield::ObservedBy { value: clause, .. }) = per
    else {
        return false;
    };
    !matches!(clause.expr.kind, ExprKind::Number(_))
}
