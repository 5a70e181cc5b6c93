//! What holds of every state without being written: the declared types, and what the model's posts allow.

use std::ops::Range;

use crate::interpret::{Machine, Run, Stop};
use crate::number::{Interval, Rat};
use crate::simulate::Random;
use crate::system::{
    Expr, ExprKind, Model, Probe, ProcId, RateSource, State, Stmt, StmtKind, Target, Type, Value,
};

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

/// What the model's posts can queue for one procedure.
#[derive(Clone, Default)]
pub struct Postable {
    pub timed: bool,
    /// The rates that are built from parameters alone.
    pub rates: Vec<Interval>,
    /// Whether some rate is not.
    pub any_rate: bool,
}

impl Postable {
    /// The one of `rates` that the source has.
    pub fn rate_of(&self, source: &RateSource) -> Option<&Interval> {
        self.rates.iter().find(|rate| (rate.lo()..=rate.hi()).contains(&&source.rate))
    }
}

/// One entry for each procedure, at these values of the parameters.
pub fn postable(model: &Model, params: &[Value]) -> Run<Vec<Postable>> {
    let mut stateless = Vec::new();
    for def in &model.defs {
        stateless.push(is_stateless(&def.body.expr, &stateless, true));
    }
    let mut machine = Machine::<Interval, _>::new(model, params, Random::new());
    let mut all = vec![Postable::default(); model.procs.len()];
    let mut blocks: Vec<&[Stmt]> =
        model.procs.iter().chain([&model.start]).map(|proc| &proc.body[..]).collect();
    while let Some(block) = blocks.pop() {
        for statement in block {
            match &statement.kind {
                StmtKind::If(_, yes, no) | StmtKind::Prob(_, _, yes, no) => {
                    blocks.extend([&yes[..], &no[..]])
                }
                StmtKind::Post { target, .. } => named(model, target).for_each(|proc| all[proc].timed = true),
                StmtKind::PostRate { target, rate, .. } if is_stateless(rate, &stateless, false) => {
                    machine.enter(0, &[]);
                    let rate = match machine.number(rate) {
                        Err(Stop::Undefined(_)) => continue,
                        rate => rate?,
                    };
                    named(model, target).for_each(|proc| all[proc].rates.push(rate.clone()));
                }
                StmtKind::PostRate { target, .. } => {
                    named(model, target).for_each(|proc| all[proc].any_rate = true)
                }
                _ => {}
            }
        }
    }
    Ok(all)
}

/// The procedures that a post may go to.
fn named(model: &Model, target: &Target) -> Range<ProcId> {
    let family = &model.families[target.family];
    let Some(ExprKind::Number(index)) = target.index.as_ref().map(|index| &index.kind) else {
        return family.members.clone();
    };
    let member = family
        .members
        .clone()
        .find(|proc| model.family_of(*proc).1.is_some_and(|at| Rat::from(at) == *index));
    member.map_or(0..0, |proc| proc..proc + 1)
}

/// Whether some post could have queued each pending event, and each source at its rate.
pub fn could_be_posted(postable: &[Postable], state: &State) -> bool {
    let has_rate = |source: &RateSource| {
        postable[source.proc].any_rate || postable[source.proc].rate_of(source).is_some()
    };
    state.events.iter().all(|event| postable[event.proc].timed) && state.sources.iter().all(has_rate)
}

/// Whether an expression is built from parameters alone, given which `def`s are and whether locals count as such.
fn is_stateless(expr: &Expr, defs: &[bool], locals: bool) -> bool {
    let check = |expr: &Expr| is_stateless(expr, defs, locals);
    match &expr.kind {
        ExprKind::Number(_) | ExprKind::Bool(_) | ExprKind::Param(_) | ExprKind::Table(_) => true,
        ExprKind::Var(_) | ExprKind::Now | ExprKind::Peek | ExprKind::Observe(_) | ExprKind::Old(_) => false,
        ExprKind::OverQueue(..) => false,
        ExprKind::Local(_) => locals,
        ExprKind::Call(def, args) => defs[*def] && args.iter().all(check),
        ExprKind::Unary(_, a) | ExprKind::Field(a, _) => check(a),
        ExprKind::Index(a, b) | ExprKind::Binary(_, a, b) | ExprKind::Compare(_, a, b) => {
            check(a) && check(b)
        }
        ExprKind::If(a, b, c) => check(a) && check(b) && check(c),
        ExprKind::Sum(operands)
        | ExprKind::And(operands)
        | ExprKind::Or(operands)
        | ExprKind::Tuple(operands) => operands.iter().all(check),
        ExprKind::Min(operands) | ExprKind::Max(operands) => {
            operands.iter().all(|(filter, operand)| filter.as_ref().is_none_or(check) && check(operand))
        }
    }
}
