//! Short ways to write obligations down, so that a rule reads like its statement.

use std::sync::Arc;

use crate::source::Span;
use crate::system::{
    Amount, Charge, Claim, ClaimId, Clause, Compare, Condition, Drift, Form, Function, Obligation, Operand,
    Piece, Pieces, ProcId, Region, Requirement, Scope, Start, Stop, Test, Yield,
};

pub const GUARD_IT: &str = "rule this out with an `assume` or in the invariant, or guard it with an `if`";

/// What some rules ask for.
#[derive(Default)]
pub struct Owed {
    /// That their clauses are defined wherever they are read. These become part of `defined`.
    pub readings: Vec<Requirement>,
    pub obligations: Vec<Obligation>,
}

impl Owed {
    /// Adds an obligation. It points at the clause of its first requirement, until the caller says otherwise.
    pub fn owe(
        &mut self,
        condition: Condition,
        statement: impl Into<String>,
        requirements: Vec<Requirement>,
    ) -> &mut Obligation {
        let (statement, span) = (statement.into(), requirements[0].span);
        let at = self.obligations.len();
        self.obligations.push(Obligation {
            condition,
            claim: None,
            proc: None,
            statement,
            span,
            is_complete: true,
            requirements,
        });
        &mut self.obligations[at]
    }

    pub fn reads(&mut self, region: &Region, operand: &Operand) {
        self.readings.push(region.requires(Form::Defined(operand.clone()), operand.clause.span, GUARD_IT));
    }

    /// Reads some stops in order on the invariant's states, and gives the region where none holds.
    pub fn outside(&mut self, stops: &[Stop]) -> Region {
        stops.iter().fold(Region::of(Scope::Invariant), |region, stop| {
            let condition = Operand::new(stop.name, &stop.condition);
            self.reads(&region, &condition);
            region.and(condition.is(false))
        })
    }

    /// A claim's witness, which is read throughout a region.
    pub fn witness(&mut self, claim: &Claim, name: &str, region: &Region) -> Operand {
        let operand = Operand::or_zero(name, claim.witness(name), claim.span);
        self.reads(region, &operand);
        operand
    }

    /// A claim's witness that reads parameters only.
    pub fn constant(&mut self, claim: &Claim, name: &str) -> Operand {
        self.witness(claim, name, &Region::of(Scope::Parameters))
    }

    /// A claim's bound, as `c`.
    pub fn bound(&mut self, claim: &Claim) -> Operand {
        let bound = Operand::or_zero("c", claim.given_bound(), claim.span);
        self.reads(&Region::of(Scope::Parameters), &bound);
        bound
    }

    /// What a step adds must be defined and not negative.
    pub fn measures(&mut self, region: &Region, amount: &Amount) {
        let (Amount::Integral(clause) | Amount::Observed(_, clause)) = amount;
        let help = "a measure must not be negative: say so in the invariant, or add a constant to it";
        self.readings.push(region.requires(Form::Measurable(amount.clone()), clause.span, help));
    }

    /// What a lower and an upper bound owe together. A condition that both have becomes one obligation.
    pub fn of_sides(lower: Self, mut upper: Self) -> Self {
        upper.readings.extend(lower.readings);
        for low in lower.obligations {
            let statement = format!("on the lower side, {}", low.statement);
            match upper.obligations.iter_mut().find(|high| high.condition == low.condition) {
                Some(high) => {
                    high.statement = format!("on the upper side, {}; {statement}", high.statement);
                    high.requirements.extend(low.requirements);
                }
                None => upper.obligations.push(Obligation { statement, ..low }),
            }
        }
        upper
    }

    /// The obligations as those of one claim, after a `defined` of its own.
    pub fn of_claim(mut self, index: ClaimId, claim: &Claim) -> Vec<Obligation> {
        let readings = std::mem::take(&mut self.readings);
        let statement = "the claim and its witnesses are defined wherever they are read";
        if !readings.is_empty() {
            self.owe(Condition::Defined, statement, readings).span = claim.span;
            self.obligations.rotate_right(1);
        }
        let is_complete = claim.is_complete();
        let own = |obligation| Obligation { claim: Some(index), is_complete, ..obligation };
        self.obligations.into_iter().map(own).collect()
    }
}

impl Region {
    pub(super) fn of(scope: Scope) -> Self {
        Self { scope, before: None, premises: Vec::new() }
    }

    pub(super) fn before(&self, proc: Option<ProcId>) -> Self {
        Self { before: proc, ..self.clone() }
    }

    pub(super) fn and(&self, premise: Test) -> Self {
        let mut narrower = self.clone();
        narrower.premises.push(premise);
        narrower
    }

    pub(super) fn requires(&self, form: Form, span: Span, help: &'static str) -> Requirement {
        Requirement { region: self.clone(), form, span, help }
    }

    /// `a relation b` throughout, with `a` to blame.
    pub(super) fn fact(
        &self,
        a: &Operand,
        relation: Compare,
        b: &Operand,
        help: &'static str,
    ) -> Requirement {
        self.requires(Form::Fact(a.compared(relation, b)), a.clause.span, help)
    }

    /// `a relation 0` throughout.
    pub(super) fn sign(&self, a: &Operand, relation: Compare, help: &'static str) -> Requirement {
        self.fact(a, relation, &Operand::number(0, a.clause.span), help)
    }

    pub(super) fn drift(&self, drift: Drift, span: Span, help: &'static str) -> Requirement {
        self.requires(Form::Drift(drift), span, help)
    }

    pub(super) fn progress(&self, span: Span) -> Requirement {
        let help =
            "if the model cannot stop there, say in the invariant what is pending, as in `count(P) >= 1`";
        self.requires(Form::Fact(Test::Pending), span, help)
    }
}

/// E[witness after `p0`] is finite, and meets the bound if there is one.
pub fn start(witness: &Arc<Function>, bound: Option<(Compare, Operand)>, span: Span) -> Requirement {
    let help = match bound {
        Some(_) => {
            "the claim is only as good as the witness at the start: lower the witness, or weaken the claim"
        }
        None => "choose a witness that grows more slowly in what `p0` draws",
    };
    Region::of(Scope::Parameters).requires(Form::Start(Start { witness: witness.clone(), bound }), span, help)
}

impl Operand {
    pub(super) fn new(name: &str, clause: &Clause) -> Self {
        Self { name: name.to_owned(), clause: clause.clone(), takes_level: false }
    }

    pub(super) fn number(value: i64, span: Span) -> Self {
        Self::new(&value.to_string(), &Clause::number(value, span))
    }

    /// Zero stands for a clause that is not written.
    pub(super) fn or_zero(name: &str, clause: Option<&Clause>, span: Span) -> Self {
        Self::new(name, clause.unwrap_or(&Clause::number(0, span)))
    }

    /// `name(r)`.
    pub(super) fn of_level(name: &str, clause: Option<&Clause>, span: Span) -> Self {
        Self { takes_level: true, ..Self::or_zero(&format!("{name}(r)"), clause, span) }
    }

    /// r itself.
    pub(super) fn level(span: Span) -> Self {
        Self { takes_level: true, ..Self::new("r", &Clause::argument(span)) }
    }

    pub(super) fn negated(&self) -> Self {
        let clause = Clause::number(0, self.clause.span).minus(&self.clause);
        Self { name: format!("-{}", self.name), clause, takes_level: self.takes_level }
    }

    pub(super) fn is(&self, value: bool) -> Test {
        Test::Is(self.clone(), value)
    }

    pub(super) fn compared(&self, relation: Compare, other: &Self) -> Test {
        Test::Compare(self.clone(), relation, other.clone())
    }
}

impl Stop {
    /// Where the condition holds, a witness counts as a whole number.
    pub(super) fn at(name: &'static str, condition: &Clause, value: i64) -> Self {
        Self { name, condition: condition.clone(), value: Clause::number(value, condition.span) }
    }

    /// The same stop, with 0 for its value.
    pub(super) fn at_zero(&self) -> Self {
        Self::at(self.name, &self.condition, 0)
    }
}

impl Function {
    pub(super) fn global(name: &'static str, stops: &[Stop], value: &Operand) -> Arc<Self> {
        let pieces = Pieces::Global(Box::new(Piece { exempt: None, value: value.clause.clone() }));
        Arc::new(Self { name, stops: stops.to_vec(), pieces })
    }
}

impl Drift {
    /// E[witness after a step + cost] ≤ witness + E[income].
    pub(super) fn new(witness: &Arc<Function>, cost: Option<Charge>, income: Option<Charge>) -> Self {
        let (cost, income) = (Vec::from_iter(cost), Vec::from_iter(income));
        Self { witness: Some(witness.clone()), cost, income, is_equation: false }
    }
}

impl Charge {
    pub(super) fn new(name: &str, per: Yield, span: Span) -> Self {
        Self { name: name.to_owned(), factor: Clause::number(1, span), per }
    }

    pub(super) fn amount(amount: &Amount) -> Self {
        let (name, clause) = match amount {
            Amount::Integral(clause) => ("integral", clause),
            Amount::Observed(_, clause) => ("observed sum", clause),
        };
        Self::new(name, Yield::Amount(amount.clone()), clause.span)
    }

    pub(super) fn duration(span: Span) -> Self {
        Self::new("duration", Yield::Amount(Amount::Integral(Clause::number(1, span))), span)
    }

    /// A constant for each step.
    pub(super) fn each_step(constant: &Operand) -> Self {
        Self { name: constant.name.clone(), factor: constant.clause.clone(), per: Yield::Step }
    }

    /// A charge that has no factor yet, times a constant.
    pub(super) fn times(&self, constant: &Operand) -> Self {
        let name = format!("{} * {}", constant.name, self.name);
        Self { name, factor: constant.clause.clone(), per: self.per.clone() }
    }
}
