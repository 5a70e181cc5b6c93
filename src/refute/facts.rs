//! What holds of every state without being written: the declared types, and the order of its times.

use crate::number::Rat;
use crate::system::{Model, Probe, ProcId, State, Type, Value};

/// Whether the probe's values have the declared types, and its times are in order.
pub fn well_formed(model: &Model, probe: &Probe) -> bool {
    let mut fixed = model
        .params
        .iter()
        .zip(&probe.params)
        .filter_map(|(param, value)| Some((param.value.as_ref()?, value)));
    let call = |proc: ProcId, args: &[Value]| {
        model.procs.get(proc).is_some_and(|proc| all_fit(args, proc.params.iter().map(|(_, ty)| ty)))
    };
    let state_fits = |state: &State| {
        all_fit(&state.vars, model.vars.iter().map(|var| &var.ty))
            && [&Rat::ZERO, &state.now]
                .into_iter()
                .chain(state.events.iter().map(|event| &event.time))
                .is_sorted()
            && state.events.iter().all(|event| call(event.proc, &event.args))
            && state.sources.iter().all(|source| call(source.proc, &source.args) && source.rate > Rat::ZERO)
    };
    all_fit(&probe.params, model.params.iter().map(|param| &param.ty))
        && fixed.all(|(fixed, value)| fixed == value)
        && probe.r.as_ref().is_none_or(|r| *r >= Rat::ZERO)
        && probe.state.as_ref().is_none_or(state_fits)
}

fn all_fit<'a>(values: &[Value], types: impl ExactSizeIterator<Item = &'a Type>) -> bool {
    values.len() == types.len() && values.iter().zip(types).all(|(value, ty)| fits(value, ty))
}

fn fits(value: &Value, ty: &Type) -> bool {
    match (value, ty) {
        (Value::Number(_), Type::Real) | (Value::Bool(_), Type::Bool) => true,
        (Value::Number(number), Type::Int) => number.is_int(),
        (Value::Number(number), Type::Nat) => number.is_int() && *number >= Rat::ZERO,
        (Value::Number(number), Type::Enum(own)) => (0..own.values.len()).any(|at| Rat::from(at) == *number),
        (Value::List(items), Type::Tuple(parts)) => all_fit(items, parts.iter()),
        (Value::List(items), Type::Queue(entry)) => items.iter().all(|item| fits(item, entry)),
        (Value::List(items), Type::Array(entry, size)) => {
            items.len() == *size && items.iter().all(|item| fits(item, entry))
        }
        // A key outside its type does no harm: it is there only to be read.
        (Value::Map { entries, default }, Type::Map(_, entry)) => {
            fits(default, entry) && entries.iter().all(|(_, value)| fits(value, entry))
        }
        _ => false,
    }
}
