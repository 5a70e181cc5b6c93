//! The obligations on the witnesses: `A`, `B`, `Ca`, `Cb` and `time`.

use std::ops::ControlFlow::Continue;

use super::judge::{Flow, Judge, Question};
use super::witness::{After, assistant, level};
use super::{Judgement, Place, Quantity, exempt};
use crate::integrate::{Mean, mean};
use crate::term::{Bool, Num, Rewrite, Symbol};
use crate::wp::{Arrival, Outcomes, generic};

/// An inequality E[loss] ≤ allowance, where the loss grows with the witness after the step.
struct Inequality<'a> {
    quantity: Quantity,
    loss: &'a dyn Fn(After) -> Num,
    allowance: Num,
    premise: Bool,
    r: Option<Num>,
}

impl Judge<'_> {
    fn places(&self) -> Vec<Place> {
        let proc = self.obligation.proc;
        let is_read = self.rules.cx.system.certificate.witnesses.get(proc).is_some();
        self.rules.live.iter().filter(|_| is_read).flat_map(|live| live.readings(proc)).collect()
    }

    /// A missing clause is zero, which proves nothing where it must be positive.
    fn read(&self, quantity: Quantity, place: &Place) -> Num {
        quantity.read(&self.rules.cx, &place.reading()).map_or_else(Num::zero, |(value, _)| value)
    }

    fn is_exempt(&self, place: &Place) -> Bool {
        exempt(&self.rules.cx, &place.reading()).0
    }

    /// A
    pub fn positive(&mut self) -> Flow {
        self.places().iter().try_for_each(|place| {
            self.require(place, self.is_exempt(place) | self.read(Quantity::V, place).gt(0))?;
            self.require(place, self.read(Quantity::U, place).gt(0))
        })
    }

    /// B
    pub fn supermartingale(&mut self) -> Flow {
        let outside = |place: &Place| place.narrowed(!self.is_exempt(place));
        let places: Vec<Place> = self.places().iter().filter_map(outside).collect();
        places.iter().try_for_each(|place| self.drift(Quantity::V, place))
    }

    /// Ca
    pub fn bounded(&mut self) -> Flow {
        let (cx, r) = (&self.rules.cx, level());
        let bound = assistant(cx, &cx.system.certificate.h, r).0;
        self.places().iter().try_for_each(|place| {
            let (is_exempt, exceeds) = (self.is_exempt(place), self.read(Quantity::U, place).gt(bound));
            [is_exempt, !is_exempt & self.read(Quantity::V, place).le(r)].into_iter().try_for_each(|below| {
                self.refute(Question { r: Some(r), ..self.question(place, below & exceeds) })
            })
        })
    }

    /// Cb
    pub fn descent(&mut self) -> Flow {
        let (cx, r) = (&self.rules.cx, level());
        let [d, eps] =
            [&cx.system.certificate.d, &cx.system.certificate.eps].map(|clause| assistant(cx, clause, r).0);
        if let Some(start) = &self.rules.start {
            self.refute(Question { r: Some(r), ..self.question(start, d.le(0) | eps.le(0)) })?;
        }
        let r = Some(r).filter(|r| r.symbols().meets(d.symbols()) || r.symbols().meets(eps.symbols()));
        for place in self.places() {
            for (place, step) in place.steps(cx, self.solver) {
                let before = self.read(Quantity::U, &place);
                let drops = |after: After| after.is_at_most(before - d);
                let inequality = Inequality {
                    quantity: Quantity::U,
                    loss: &|after| -drops(after).indicator(),
                    allowance: -eps,
                    premise: r.map_or(Bool::truth(true), |r| before.le(r)),
                    r,
                };
                if !self.by_hint(&place, &step, &inequality, &drops) {
                    self.inequality(&place, &step, &inequality)?;
                }
            }
        }
        Continue(())
    }

    pub fn time(&mut self) -> Flow {
        self.places().iter().try_for_each(|place| {
            self.require(place, self.read(Quantity::W, place).ge(0))?;
            self.drift(Quantity::W, place)
        })
    }

    fn drift(&mut self, quantity: Quantity, place: &Place) -> Flow {
        place.steps(&self.rules.cx, self.solver).iter().try_for_each(|(place, step)| {
            let before = self.read(quantity, place);
            let loss = &|after: After| after.value() - before;
            self.inequality(
                place,
                step,
                &Inequality { quantity, loss, allowance: Num::zero(), premise: Bool::truth(true), r: None },
            )
        })
    }

    /// The smoothed witness gets a quick try first, and a full one last.
    fn inequality(&mut self, place: &Place, step: &Outcomes<Arrival>, inequality: &Inequality) -> Flow {
        let cx = &self.rules.cx;
        let afters = step.map(&mut |arrival, _| inequality.quantity.after(cx, arrival));
        let smoothed = self.rules.smoothed(place, &afters, inequality.quantity, self.solver);
        let smoothed = smoothed.map(|afters| self.mean(place, &afters, inequality));
        if smoothed.as_ref().is_some_and(|mean| self.quickly(place, inequality.violated_by(mean))) {
            return Continue(());
        }
        let exact = self.mean(place, &afters, inequality);
        let sliced = smoothed.iter().chain([&exact]).find_map(Mean::sliced);
        if sliced.is_some_and(|mean| self.patiently(place, inequality.violated_by(&mean))) {
            return Continue(());
        }
        let closed_form = exact.free.is_empty().then(|| inequality.violated_by(&exact));
        let mut decide = |mean: &Mean| {
            let question = self.question(place, inequality.violated_by(mean));
            self.ask(Question { r: inequality.r, exact: closed_form, ..question })
        };
        let judgement = match decide(&exact) {
            Judgement::Unknown(reason) => match smoothed.map(|mean| decide(&mean)) {
                None | Some(Judgement::Unknown(_)) => {
                    Judgement::Unknown(self.diagnosis(place, &exact).unwrap_or(reason))
                }
                Some(decided) => decided,
            },
            decided => decided,
        };
        self.accept(judgement)
    }

    fn diagnosis(&mut self, place: &Place, mean: &Mean) -> Option<String> {
        if let Some(term) = mean.obstacle {
            return Some(format!(
                "the expectation of `{term}` has no closed form, and a bound in its place did not suffice"
            ));
        }
        (!self.quickly(place, !mean.converges)).then(|| "the expectation may be infinite".to_owned())
    }

    fn mean(&mut self, place: &Place, afters: &Outcomes<After>, inequality: &Inequality) -> Mean {
        let mut reducer = place.facts.reducer();
        let losses = afters.map(&mut |after, _| reducer.num((inequality.loss)(*after)));
        mean(&losses, &mut self.solver.oracle(place.facts.formula() & inequality.premise))
    }

    /// Whether U drops on almost all the outcomes that the hint names, and those are likely enough.
    fn by_hint(
        &mut self,
        place: &Place,
        step: &Outcomes<Arrival>,
        inequality: &Inequality,
        drops: &dyn Fn(After) -> Bool,
    ) -> bool {
        let (cx, at) = (&self.rules.cx, place.reading());
        let Some(hint) =
            cx.system.certificate.witnesses.get(at.proc).and_then(|witness| witness.descent.as_ref())
        else {
            return false;
        };
        let (mut misses, mut reducer) = (Vec::new(), place.facts.reducer());
        let losses = step.map(&mut |arrival, way| {
            let hinted = reducer.bool(at.hint(cx, hint, &arrival.left));
            let miss = way & hinted & !drops(Quantity::U.after(cx, arrival));
            let reads_r = inequality.r.is_some_and(|r| r.symbols().meets(miss.symbols()));
            misses.push(if reads_r { miss & inequality.premise } else { miss });
            -hinted.indicator()
        });
        let continuous: Vec<Symbol> = step.continuous();
        misses.into_iter().all(|miss| self.patiently(place, miss & generic(miss, &continuous))) && {
            let mean = mean(&losses, &mut self.solver.oracle(place.facts.formula() & inequality.premise));
            self.patiently(place, inequality.violated_by(&mean))
        }
    }
}

impl Inequality<'_> {
    fn violated_by(&self, mean: &Mean) -> Bool {
        let possible = Bool::all(mean.free.iter().map(|sample| sample.support()));
        Bool::all([self.premise, possible, !mean.converges | mean.top.gt(self.allowance * mean.bottom)])
    }
}
