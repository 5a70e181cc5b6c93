//! The bound on the expected time that a proved W gives.

use serde_json::Value;

use super::faithful::Faithful;
use super::formula::{Formula, Reading, Side};
use super::theorem::words;
use super::verdict::Proof;
use crate::rules::Rules;
use crate::solve::Solver;
use crate::source::Sources;
use crate::system::{Clause, Condition, Expr, ExprKind, Form, Function, Obligation, Piece, Pieces, System};

/// What stands for the bound from the start where no closed form can be shown.
const MEAN_OF_W: &str = "E[W after p0]";

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TimeBound {
    /// E[W after `p0`].
    pub expression: String,
    /// These two are rounded up.
    pub value: Option<f64>,
    pub rounded: Option<String>,
    /// W − now(), as a string or, in the per-procedure form, as an object by procedure.
    pub from_state: Value,
}

impl TimeBound {
    /// The bound of the W that a proof has checked. A W that no obligation reads gives none.
    pub(super) fn new(
        proof: &Proof,
        system: &System,
        sources: &Sources,
        from_start: Option<Formula>,
    ) -> Option<Self> {
        let remaining = |piece: &Piece| without_clock(sources, &piece.value).map(Value::from);
        let from_state = match &witness(proof.obligations())?.pieces {
            Pieces::Global(piece) => remaining(piece)?,
            Pieces::PerProc(pieces) => {
                let named = system.model.procs.iter().zip(pieces);
                let entries = named.map(|(proc, piece)| Some((proc.name.clone(), remaining(piece)?)));
                Value::Object(entries.collect::<Option<_>>()?)
            }
        };
        let Formula { expression, value, rounded, .. } =
            from_start.unwrap_or_else(|| Formula::in_words(MEAN_OF_W.to_owned()));
        Some(Self { expression, value, rounded, from_state })
    }
}

/// The W whose drift the `time` obligations owe, if it is written wherever they read it.
fn witness(obligations: &[Obligation]) -> Option<&Function> {
    let of_time = || obligations.iter().filter(|it| it.condition == Condition::Time);
    let mut requirements = of_time().flat_map(|obligation| &obligation.requirements);
    let w = requirements.find_map(|requirement| match &requirement.form {
        Form::Drift(drift) => drift.witness.as_deref(),
        _ => None,
    });
    w.filter(|_| of_time().all(|obligation| obligation.is_complete))
}

/// The closed form of E[W after `p0`], if there is one.
pub fn from_start(rules: &Rules, obligations: &[Obligation], solver: &mut Solver) -> Option<Formula> {
    let mean = rules.mean_after_start(witness(obligations)?, solver).filter(|mean| mean.free.is_empty())?;
    let assumptions = rules.start.as_ref()?.facts.formula();
    let finite = Faithful::new(solver, assumptions).condition(mean.converges)?;
    if finite.is_false() || !finite.symbols().only_params() {
        return None;
    }
    let Reading { expression, enclosure } = Reading::new(mean.value(), assumptions & finite, solver);
    let expression = expression.unwrap_or_else(|| MEAN_OF_W.to_owned());
    Some(if finite.is_true() {
        Formula::new(expression, enclosure.as_ref(), Side::Upper)
    } else {
        Formula::in_words(format!("if {finite} then {expression} else infinity"))
    })
}

/// W less the clock, in the user's words. `now()` is left out only where the checked clause is a sum with the clock
/// at that end, since a `def` may have taken the name.
fn without_clock(sources: &Sources, clause: &Clause) -> Option<String> {
    let whole = words(sources, clause);
    let w = whole.split_once('=')?.1.trim();
    let terms = match &clause.expr.kind {
        ExprKind::Now => return Some("0".to_owned()),
        ExprKind::Sum(terms) => &terms[..],
        _ => &[],
    };
    let is_clock = |term: Option<&Expr>| term.is_some_and(|term| matches!(term.kind, ExprKind::Now));
    let leading = w.strip_prefix("now()").and_then(|rest| rest.trim_start().strip_prefix('+'));
    let trailing = w.strip_suffix("now()").and_then(|rest| rest.trim_end().strip_suffix('+'));
    // Under an `if` with a constant condition, the tree is only the chosen branch, and the text is more than that.
    let trailing = trailing.filter(|_| names(w).next() != Some("if"));
    let rest = leading.filter(|_| is_clock(terms.first())).or(trailing.filter(|_| is_clock(terms.last())));
    let clock = if hides_clock(sources) { "the clock" } else { "now()" };
    Some(match rest {
        Some(rest) => rest.trim().to_owned(),
        None if names(w).any(|name| name == "if") => format!("({w}) - {clock}"),
        None => format!("{w} - {clock}"),
    })
}

/// Whether `def now` stands in either file. A comment that says so only changes the wording.
fn hides_clock(sources: &Sources) -> bool {
    let defines = |text: &str| names(text).zip(names(text).skip(1)).any(|pair| pair == ("def", "now"));
    defines(sources.model.text()) || sources.certs.as_ref().is_some_and(|certs| defines(certs.text()))
}

fn names(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|name| !name.is_empty())
}
