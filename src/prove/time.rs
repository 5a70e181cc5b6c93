//! The bound on the expected time that a proved W gives.

use serde_json::Value;

use super::report::{Formula, TimeBound};
use super::theorem::words;
use crate::rules::{Rules, time_witness};
use crate::solve::Solver;
use crate::source::Sources;
use crate::system::{Clause, Expr, ExprKind, System, Witness, Witnesses};

/// The closed form of E[W after `p0`], if there is one.
pub fn from_start(rules: &Rules, solver: &mut Solver) -> Option<Formula> {
    let mean = rules
        .mean_after_start(&*time_witness(rules.cx.system)?, solver)
        .filter(|mean| mean.free.is_empty())?;
    let (time, finite) = (Formula::new(mean.value(), rules.start.as_ref()?.facts.formula()), mean.converges);
    match finite.as_constant() {
        Some(true) => Some(time),
        None if finite.symbols().only_params() => Some(Formula {
            expression: format!("if {finite} then {} else infinity", time.expression),
            value: None,
        }),
        _ => None,
    }
}

pub fn bound(system: &System, sources: &Sources, from_start: Option<Formula>) -> Option<TimeBound> {
    let remaining = |witness: &Witness| Some(Value::from(without_clock(sources, witness.w.as_ref()?)?));
    let from_state = match &system.certificate.witnesses {
        Witnesses::Global(witness) => remaining(witness)?,
        Witnesses::PerProc(witnesses) => {
            let entries = system
                .model
                .procs
                .iter()
                .zip(witnesses)
                .map(|(proc, witness)| Some((proc.name.clone(), remaining(witness)?)));
            Value::Object(entries.collect::<Option<_>>().filter(|_| !witnesses.is_empty())?)
        }
    };
    let Formula { expression, value } =
        from_start.unwrap_or_else(|| Formula { expression: "E[W after p0]".to_owned(), value: None });
    Some(TimeBound { expression, value, from_state })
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
