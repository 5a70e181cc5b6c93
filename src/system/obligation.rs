//! What a proof owes, as plain data. The rules write it down in a few forms. The prover, the interpreter's check and
//! the reports know those forms, and nothing of the rules.

use std::sync::Arc;

use super::{Amount, ClaimId, Clause, Compare, Condition, ProcId, SeriesId, System};
use crate::source::Span;

/// What gets one verdict in a report.
#[derive(Clone, Debug)]
pub struct Obligation {
    pub condition: Condition,
    /// None for what all claims share, and for `reach`.
    pub claim: Option<ClaimId>,
    /// The procedure whose body is run, or whose witnesses are read.
    pub proc: Option<ProcId>,
    /// What must hold, in a sentence without its full stop.
    pub statement: String,
    /// The clause or procedure that it is about.
    pub span: Span,
    /// False if a clause that it reads is not written. Zero then stands in its place.
    pub is_complete: bool,
    pub requirements: Vec<Requirement>,
}

/// What an obligation helps to prove.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub enum Part {
    /// Everything.
    Shared,
    Reach,
    Claim(ClaimId),
}

/// One form, owed throughout one region for all parameters that meet the assumptions.
#[derive(Clone, Debug)]
pub struct Requirement {
    pub region: Region,
    pub form: Form,
    /// The clause to blame.
    pub span: Span,
    /// What to try if it fails.
    pub help: &'static str,
}

/// A set of places at which clauses are read.
#[derive(Clone, Debug)]
pub struct Region {
    pub scope: Scope,
    /// For `at` blocks: this procedure has then left the queue, and its arguments fill the first slots of each clause.
    pub before: Option<ProcId>,
    /// Each is read only where those before it hold.
    pub premises: Vec<Test>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    /// There is no state yet. The one step from here is `p0`.
    Parameters,
    /// The invariant's states between events.
    Invariant,
    /// Those of them outside the goal of `reach`.
    Live,
}

/// A form that speaks of a step owes nothing where nothing is pending.
#[derive(Clone, Debug)]
pub enum Form {
    /// Some parameters meet the assumptions.
    Satisfiable,
    /// The assumptions are defined, for all parameters.
    AssumptionsDefined,
    /// Almost every run of this procedure, or of `p0`, is defined. So are the invariant and the goal where it ends.
    BodyDefined(Option<ProcId>),
    /// Almost every run of this procedure, or of `p0`, ends in the invariant or, under plain `reach`, in the goal.
    KeepsInvariant(Option<ProcId>),
    /// Reading it is defined.
    Defined(Operand),
    /// Its clause is defined and not negative wherever a step reads it. A probe's `r` is the time into the step at
    /// which an integrand is read.
    Measurable(Amount),
    /// A fact about a state.
    Fact(Test),
    /// An inequality on a step's mean.
    Drift(Drift),
    /// A lower bound on a step's probability.
    Descent(Box<Descent>),
    /// A mean after `p0`.
    Start(Start),
    /// The listed states enclose the claim's measure within its bounds. Only [`crate::chain`] judges this.
    Enclosed,
}

/// What is true or false of a place.
#[derive(Clone, Debug)]
pub enum Test {
    /// A condition has this value.
    Is(Operand, bool),
    Compare(Operand, Compare, Operand),
    /// Something is pending.
    Pending,
}

/// A clause, with what messages call it.
#[derive(Clone, Debug)]
pub struct Operand {
    /// Such as `V`, `H(r)`, `G^2` or `0`.
    pub name: String,
    pub clause: Clause,
    /// Whether it is a function of the level r, which is slot 0, and not of the state. A requirement that has
    /// such an operand is owed for every r ≥ 0.
    pub takes_level: bool,
}

/// A witness as a function of where a step ends.
#[derive(Debug)]
pub struct Function {
    pub name: &'static str,
    /// Read in order, on the state that a body leaves. The first that holds gives the value.
    pub stops: Vec<Stop>,
    /// The value where none does.
    pub pieces: Pieces,
}

#[derive(Clone, Debug)]
pub struct Stop {
    /// What messages call it, such as `goal` or `too late`.
    pub name: &'static str,
    pub condition: Clause,
    pub value: Clause,
}

#[derive(Debug)]
pub enum Pieces {
    /// Read between events.
    Global(Box<Piece>),
    /// One for each procedure, read as it is about to run. A step then goes from one such place to the next, so
    /// it ends with a race. The only stop is the goal of `reach`.
    PerProc(Vec<Piece>),
}

#[derive(Debug)]
pub struct Piece {
    /// Where this holds, the value counts as 0.
    pub exempt: Option<Clause>,
    pub value: Clause,
}

/// E[witness after a step + Σ cost] ≤ witness + E[Σ income] < ∞. The region lies outside the witness's stops and
/// its exempt set.
///
/// The prover sees to it that an amount in the income has a finite mean. The rule must owe elsewhere what gives the
/// rest of the difference an integrable lower bound, such as a witness that is not negative.
#[derive(Clone, Debug)]
pub struct Drift {
    /// None counts as 0.
    pub witness: Option<Arc<Function>>,
    /// There are charges only where the witness is global.
    pub cost: Vec<Charge>,
    pub income: Vec<Charge>,
    /// Whether the two sides must be equal. The witness then has no stops.
    pub is_equation: bool,
}

/// A factor times something that a step yields.
#[derive(Clone, Debug)]
pub struct Charge {
    /// What messages call the product, such as `c * duration`.
    pub name: String,
    /// It reads parameters only.
    pub factor: Clause,
    pub per: Yield,
}

#[derive(Clone, Debug)]
pub enum Yield {
    /// 1.
    Step,
    /// A step's duration is the integral of 1, and the number of its observations is the sum of 1.
    Amount(Amount),
    /// The clause after the step, less the clause before it.
    Change(Clause),
    SquaredChange(Clause),
    /// The sum of `value` over the step's observations if it ends by the deadline, and otherwise 0.
    ObservedBy {
        series: SeriesId,
        value: Clause,
        deadline: Clause,
    },
    /// If the step ends after the time, `value` at that time in the state that it starts from. Otherwise 0.
    ValueAt {
        value: Clause,
        time: Clause,
    },
}

/// For every r ≥ 0: variant ≤ r implies P(variant after a step ≤ variant − drop(r)) ≥ chance(r).
/// The region lies outside the variant's stops.
#[derive(Clone, Debug)]
pub struct Descent {
    pub variant: Arc<Function>,
    pub drop: Operand,
    pub chance: Operand,
    /// A step counts only if this is false of the state that its body leaves.
    pub avoiding: Option<Clause>,
    /// Names outcomes on which the variant drops. It may help a proof, and is no part of what is owed.
    pub hint: Option<Clause>,
}

/// E[witness after `p0`] is less than infinity.
#[derive(Clone, Debug)]
pub struct Start {
    pub witness: Arc<Function>,
    /// It is also `Le` or `Lt` this, which reads parameters only.
    pub bound: Option<(Compare, Operand)>,
}

impl Obligation {
    pub fn part(&self) -> Part {
        use Condition::{Assumptions, Defined, Init, Invariant};
        match self.claim {
            Some(claim) => Part::Claim(claim),
            None if matches!(self.condition, Assumptions | Defined | Init | Invariant) => Part::Shared,
            None => Part::Reach,
        }
    }

    /// Whether the proof of a part needs it.
    pub fn serves(&self, part: Part) -> bool {
        [Part::Shared, part].contains(&self.part())
    }

    /// Whether it means nothing once a part is in doubt.
    pub fn falls_with(&self, part: Part) -> bool {
        part == Part::Shared || part == self.part()
    }

    /// `B`, or `B.Server`, or `B.Serve.2` for a member of a family, or `claim1.bound` for the first claim.
    pub fn id(&self, system: &System) -> String {
        let name = self.condition.name();
        match (self.claim, self.proc.map(|proc| system.model.family_of(proc))) {
            (Some(claim), _) => format!("claim{}.{name}", claim + 1),
            (None, None) => name.to_owned(),
            (None, Some((family, None))) => format!("{name}.{}", family.name),
            (None, Some((family, Some(index)))) => format!("{name}.{}.{index}", family.name),
        }
    }
}

impl Function {
    /// What is read before `proc` runs or, with none, between events.
    pub fn piece(&self, proc: Option<ProcId>) -> Option<&Piece> {
        match (&self.pieces, proc) {
            (Pieces::Global(piece), None) => Some(piece),
            (Pieces::PerProc(pieces), Some(proc)) => pieces.get(proc),
            _ => None,
        }
    }

    pub fn is_per_proc(&self) -> bool {
        matches!(self.pieces, Pieces::PerProc(_))
    }
}

impl Form {
    pub fn is_about_a_mean(&self) -> bool {
        matches!(self, Self::Drift(_) | Self::Descent(_) | Self::Start(_))
    }
}

impl Requirement {
    /// Whether it is owed for every r ≥ 0.
    pub fn takes_level(&self) -> bool {
        self.region.premises.iter().any(Test::takes_level)
            || match &self.form {
                Form::Defined(operand) => operand.takes_level,
                Form::Fact(test) => test.takes_level(),
                Form::Descent(_) => true,
                _ => false,
            }
    }
}

impl Test {
    pub fn takes_level(&self) -> bool {
        match self {
            Self::Is(operand, _) => operand.takes_level,
            Self::Compare(a, _, b) => a.takes_level || b.takes_level,
            Self::Pending => false,
        }
    }
}

impl Drift {
    /// The two sides in words, as `G after + amount` and `G + c * duration`.
    pub fn sides(&self) -> [String; 2] {
        let side = |suffix: &str, charges: &[Charge]| {
            let witness = self.witness.iter().map(|witness| format!("{}{suffix}", witness.name));
            let terms: Vec<String> =
                witness.chain(charges.iter().map(|charge| charge.name.clone())).collect();
            if terms.is_empty() { "0".to_owned() } else { terms.join(" + ") }
        };
        [side(" after", &self.cost), side("", &self.income)]
    }

    /// As `E[G after + integral] <= G + E[c * duration]`.
    pub fn statement(&self) -> String {
        let income: Vec<&str> = self.income.iter().map(|charge| &*charge.name).collect();
        let income = (!income.is_empty()).then(|| format!("E[{}]", income.join(" + ")));
        let right: Vec<String> =
            self.witness.iter().map(|witness| witness.name.to_owned()).chain(income).collect();
        let right = if right.is_empty() { "0".to_owned() } else { right.join(" + ") };
        format!("E[{}] {} {right}", self.sides()[0], if self.is_equation { "=" } else { "<=" })
    }
}

impl Start {
    /// As `E[G after p0] <= c`.
    pub fn statement(&self) -> String {
        let (relation, bound) =
            self.bound.as_ref().map_or((Compare::Lt, "infinity"), |(it, bound)| (*it, &bound.name));
        format!("E[{} after p0] {} {bound}", self.witness.name, relation.symbol())
    }
}

impl Compare {
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Eq => "==",
            Self::Ne => "!=",
            Self::Lt => "<",
            Self::Le => "<=",
            Self::Gt => ">",
            Self::Ge => ">=",
        }
    }
}
