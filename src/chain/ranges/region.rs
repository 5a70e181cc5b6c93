//! A range for each free parameter.

use crate::chain::cut::conjuncts;
use crate::chain::number;
use crate::chain::step::{Real, machine};
use crate::interpret::Data;
use crate::number::{Interval, Rat};
use crate::system::{Clause, Compare, Expr, ExprKind, Model, ParamId, System, Type};

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Region {
    pub ranges: Vec<(ParamId, Interval)>,
}

/// The parts of the assumptions that `&&` joins.
fn assumed_parts(model: &Model) -> Vec<Clause> {
    let parts = model.assumptions.iter().flat_map(|assumption| {
        conjuncts(&assumption.expr).into_iter().map(|expr| Clause { expr: expr.clone(), ..*assumption })
    });
    parts.collect()
}

impl Region {
    /// One that holds all values which meet the assumptions. None if no parameter is free, or one has no range.
    pub fn assumed(system: &System) -> Option<Self> {
        let (parts, mut ranges) = (assumed_parts(&system.model), Vec::new());
        for (id, param) in system.model.params.iter().enumerate().filter(|(_, it)| it.value.is_none()) {
            let (mut lows, mut highs) =
                (Vec::from_iter((param.ty == Type::Nat).then_some(Rat::ZERO)), Vec::new());
            for part in &parts {
                let ExprKind::Compare(relation, a, b) = &part.expr.kind else { continue };
                let is_it = |expr: &Expr| matches!(expr.kind, ExprKind::Param(own) if own == id);
                let (relation, other) = match (is_it(a), is_it(b)) {
                    _ if !matches!(param.ty, Type::Real | Type::Int | Type::Nat) => return None,
                    (true, _) => (*relation, b),
                    (_, true) => (relation.mirrored(), a),
                    _ => continue,
                };
                let Some(end) = number(system, &Clause { expr: (**other).clone(), ..*part }) else {
                    continue;
                };
                if matches!(relation, Compare::Ge | Compare::Gt | Compare::Eq) {
                    lows.push(end.lo().clone());
                }
                if matches!(relation, Compare::Le | Compare::Lt | Compare::Eq) {
                    highs.push(end.hi().clone());
                }
            }
            let (mut low, mut high) = (lows.into_iter().max()?, highs.into_iter().min()?);
            if param.ty != Type::Real {
                (low, high) = (low.ceil().into(), high.floor().into());
            }
            ranges.push((id, (low <= high).then(|| Interval::new(low, high))?));
        }
        (!ranges.is_empty()).then_some(Self { ranges })
    }

    /// Gives the interpreter these ranges for its parameters.
    pub fn assign(&self, params: &mut [Data<Real>]) {
        for (param, range) in &self.ranges {
            params[*param] = Data::Number(range.clone().into());
        }
    }

    /// Whether some assumption is false all over it.
    pub fn is_excluded(&self, model: &Model) -> bool {
        let Ok(mut machine) = machine(model, 0.0) else { return false };
        self.assign(&mut machine.params);
        assumed_parts(model).iter().any(|part| matches!(machine.holds(part, &[]), Ok(false)))
    }

    /// Two regions that together hold all its values. One ends where the parameter on this axis is `at`.
    pub fn halves(&self, model: &Model, axis: usize, at: &Rat) -> [Self; 2] {
        let (param, range) = &self.ranges[axis];
        assert!(range.lo() <= at && at < range.hi());
        let (end, start) = match model.params[*param].ty {
            Type::Real => (at.clone(), at.clone()),
            _ => (at.floor().into(), Rat::from(at.floor()) + Rat::ONE),
        };
        [(range.lo().clone(), end), (start, range.hi().clone())].map(|(low, high)| {
            let mut half = self.clone();
            half.ranges[axis].1 = Interval::new(low, high);
            half
        })
    }
}
