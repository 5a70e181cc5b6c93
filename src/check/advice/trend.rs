//! How an expression can move between two events, when only the clock advances.

use std::ops::{BitOr, Neg};

use rustc_hash::FxHashMap;

use crate::check::expr::fold::value_of;
use crate::number::Rat;
use crate::system::{Binary, Compare, Def, DefId, Expr, ExprKind, Observer, Unary};

/// It errs towards more movement. A condition rises when it turns from false to true.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Trend {
    pub may_rise: bool,
    pub may_fall: bool,
}

impl Trend {
    /// That of a function of which nothing is known.
    fn either_way(self) -> Self {
        self | -self
    }
}

impl BitOr for Trend {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self { may_rise: self.may_rise || other.may_rise, may_fall: self.may_fall || other.may_fall }
    }
}

impl Neg for Trend {
    type Output = Self;

    fn neg(self) -> Self {
        Self { may_rise: self.may_fall, may_fall: self.may_rise }
    }
}

pub struct Trends<'a> {
    defs: &'a [Def],
    /// The trends of the arguments of the `def` that is being read. Other locals stand still.
    args: Vec<Trend>,
    calls: FxHashMap<(DefId, Vec<Trend>), Trend>,
}

impl<'a> Trends<'a> {
    pub fn new(defs: &'a [Def]) -> Self {
        Self { defs, args: Vec::new(), calls: FxHashMap::default() }
    }

    pub fn of(&mut self, expr: &Expr) -> Trend {
        use ExprKind::*;
        match &expr.kind {
            Now => Trend { may_rise: true, may_fall: false },
            Local(slot) => self.args.get(*slot).copied().unwrap_or_default(),
            Call(def, args) => self.call(*def, args),
            Unary(operator, a) => self.unary(*operator, a),
            Binary(operator, a, b) => self.binary(*operator, a, b),
            Compare(relation, a, b) => self.comparison(*relation, a, b),
            Sum(parts) | And(parts) | Or(parts) => self.all(parts),
            Tuple(parts) => self.all(parts).either_way(),
            Field(a, _) | Old(a) => self.of(a).either_way(),
            Index(_, key) => self.of(key).either_way(),
            If(condition, a, b) => self.of(condition).either_way() | self.of(a) | self.of(b),
            Min(entries) | Max(entries) => {
                let trends = entries.iter().map(|(filter, value)| self.filtered(filter.as_ref(), value));
                trends.fold(Trend::default(), BitOr::bitor)
            }
            Observe(Observer::Over(_, pending)) => self.filtered(pending.filter.as_ref(), &pending.body),
            OverQueue(_, entries) => self.filtered(entries.filter.as_ref(), &entries.body),
            Number(_) | Bool(_) | Param(_) | Var(_) | Peek | Observe(_) | Table(_) => Trend::default(),
        }
    }

    fn all(&mut self, parts: &[Expr]) -> Trend {
        parts.iter().map(|part| self.of(part)).fold(Trend::default(), BitOr::bitor)
    }

    fn filtered(&mut self, filter: Option<&Expr>, value: &Expr) -> Trend {
        filter.map(|filter| self.of(filter).either_way()).unwrap_or_default() | self.of(value)
    }

    fn call(&mut self, def: DefId, args: &[Expr]) -> Trend {
        let key = (def, args.iter().map(|arg| self.of(arg)).collect::<Vec<_>>());
        if let Some(known) = self.calls.get(&key) {
            return *known;
        }
        let outer = std::mem::replace(&mut self.args, key.1.clone());
        let trend = self.defs.get(def).map(|def| self.of(&def.body.expr)).unwrap_or_default();
        self.args = outer;
        self.calls.insert(key, trend);
        trend
    }

    fn unary(&mut self, operator: Unary, operand: &Expr) -> Trend {
        use Unary::*;
        let trend = self.of(operand);
        match operator {
            Neg | Not => -trend,
            Indicator | Floor | Ceil | Sqrt | Exp | Ln | NormalCdf => trend,
            Abs | NormalPdf | Len | Front => trend.either_way(),
        }
    }

    fn binary(&mut self, operator: Binary, a: &Expr, b: &Expr) -> Trend {
        let trend = self.of(a) | self.of(b);
        let factor = match operator {
            Binary::Mul => value_of(a).or(value_of(b)),
            Binary::Div => value_of(b),
            Binary::Mod | Binary::Pow => None,
        };
        match factor {
            Some(factor) if *factor < Rat::ZERO => -trend,
            Some(_) => trend,
            None => trend.either_way(),
        }
    }

    fn comparison(&mut self, relation: Compare, a: &Expr, b: &Expr) -> Trend {
        let difference = self.of(a) | -self.of(b);
        match relation {
            Compare::Gt | Compare::Ge => difference,
            Compare::Lt | Compare::Le => -difference,
            Compare::Eq | Compare::Ne => difference.either_way(),
        }
    }
}
