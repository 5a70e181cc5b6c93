//! The bound on the expected time that a proved W gives.

use serde_json::Value;

use super::words;
use crate::rules::Rules;
use crate::simplify;
use crate::solve::Solver;
use crate::source::Sources;
use crate::system::{System, Witness, Witnesses};
use crate::term::Valuation;

#[derive(Clone, Debug)]
pub struct TimeBound {
    /// E[W after `p0`].
    pub expression: String,
    pub value: Option<f64>,
    /// W − now(), as a string or, in the per-procedure form, as an object by procedure.
    pub from_state: Value,
}

/// The closed form of E[W after `p0`] if there is one, and its value if that needs no parameter.
pub fn from_start(rules: &Rules, solver: &mut Solver) -> Option<(String, Option<f64>)> {
    rules.cx.system.certificate.witnesses.all().iter().find_map(|witness| witness.w.as_ref())?;
    let mean = rules.time_from_start(solver).filter(|mean| mean.free.is_empty())?;
    let (time, finite) = (mean.value(), mean.converges);
    let shown = simplify::number(time, rules.start.as_ref()?.facts.formula());
    match finite.as_constant() {
        Some(true) => {
            let value =
                time.symbols().is_empty().then(|| Valuation::default().evaluator().num(time)).flatten();
            Some((shown.to_string(), value.map(|value| value.to_f64()).filter(|value| value.is_finite())))
        }
        None if finite.symbols().only_params() => {
            Some((format!("if {finite} then {shown} else infinity"), None))
        }
        _ => None,
    }
}

pub fn bound(
    system: &System,
    sources: &Sources,
    from_start: Option<(String, Option<f64>)>,
) -> Option<TimeBound> {
    let remaining = |witness: &Witness| {
        Some(Value::from(without_clock(words(sources, witness.w.as_ref()?).split_once('=')?.1.trim())))
    };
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
    let (expression, value) = from_start.unwrap_or_else(|| ("E[W after p0]".to_owned(), None));
    Some(TimeBound { expression, value, from_state })
}

/// The text of W − now().
fn without_clock(w: &str) -> String {
    let has_if = w.split(|c: char| !c.is_alphanumeric() && c != '_').any(|word| word == "if");
    let leading = w.strip_prefix("now()").and_then(|rest| rest.trim_start().strip_prefix('+'));
    let trailing =
        w.strip_suffix("now()").and_then(|rest| rest.trim_end().strip_suffix('+')).filter(|_| !has_if);
    match leading.or(trailing) {
        Some(rest) => rest.trim().to_owned(),
        None if w == "now()" => "0".to_owned(),
        None if has_if => format!("({w}) - now()"),
        None => format!("{w} - now()"),
    }
}
