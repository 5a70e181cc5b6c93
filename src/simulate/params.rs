//! The values of the parameters, which a simulation needs all of.

use super::random::Random;
use crate::interpret::{Data, Float, Machine, Stop, show};
use crate::number::Interval;
use crate::source::Diagnostic;
use crate::system::{Clause, Model, Param, Type, Value};

/// The values that `--param` gave, if none is missing and they meet the assumptions.
pub fn parameters(model: &Model) -> Result<Vec<Value>, Box<Diagnostic>> {
    let missing: Vec<&Param> = model.params.iter().filter(|param| param.value.is_none()).collect();
    if !missing.is_empty() {
        return Err(Box::new(without_value(&missing)));
    }
    let params: Vec<Value> = model.params.iter().filter_map(|param| param.value.clone()).collect();
    let mut exact = Machine::<Interval, _>::new(model, &params, Random::new());
    let mut rough = Machine::<Float, _>::new(model, &params, Random::new());
    for clause in &model.assumptions {
        // Intervals cannot tell that two irrational numbers are equal.
        let holds = match exact.holds(clause, &[]) {
            Err(Stop::Undecided) => rough.holds(clause, &[]),
            decided => decided,
        };
        let (span, label) = match holds {
            Ok(true) => continue,
            Ok(false) => (clause.span, "this is false".to_owned()),
            Err(Stop::Undefined(fault)) => (fault.span, fault.message),
            Err(_) => (clause.span, "its numbers are too large to compute with".to_owned()),
        };
        let values = model.params.iter().zip(&params).map(|(param, value)| {
            format!("{} = {}", param.name, show::data(&Data::<Interval>::from_value(value)))
        });
        let error = Diagnostic::error("simulate::assumption", "the parameters do not meet an assumption")
            .label(span, label)
            .help("change the values given with `--param`, or the assumption");
        return Err(Box::new(Diagnostic { details: vec![show::list(values)], ..error }));
    }
    Ok(params)
}

/// The value of a numeric clause that reads only parameters, if it is defined, known to a float's first digits,
/// and within the range of floats. It serves estimates, and proves nothing.
pub fn value_of(model: &Model, params: &[Value], clause: &Clause) -> Option<f64> {
    let value = Machine::<Interval, _>::new(model, params, Random::new()).read(clause, &[]).ok()?;
    value.is_narrow().then(|| value.to_f64()).filter(|value| value.is_finite())
}

fn without_value(params: &[&Param]) -> Diagnostic {
    const LABEL_LIMIT: usize = 8;
    let names = show::list(params.iter().map(|param| format!("`{}`", param.name)));
    let shown = &params[..params.len().min(LABEL_LIMIT)];
    let options: Vec<String> =
        shown.iter().map(|param| format!("--param {}={}", param.name, sample(&param.ty))).collect();
    let error = Diagnostic::error("simulate::parameter", format!("a simulation needs a value for {names}"))
        .help(format!("give each parameter one, as in `{}`", options.join(" ")));
    shown.iter().fold(error, |error, param| error.label(param.span, ""))
}

/// A value of this type as `--param` takes it.
fn sample(ty: &Type) -> String {
    match ty {
        Type::Bool => "true".to_owned(),
        Type::Array(entry, size @ ..=5) => format!("[{}]", vec![sample(entry); *size].join(",")),
        Type::Array(entry, _) => format!("[{},...]", sample(entry)),
        _ => "1".to_owned(),
    }
}
