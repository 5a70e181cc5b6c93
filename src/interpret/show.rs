//! Numbers, values, states and tables as users read them.

use super::agenda::Agenda;
use super::data::{Data, Posted};
use super::scalar::Scalar;
use super::world::World;
use crate::number::{Interval, Rat, decimal};
use crate::system::{Distribution, Model, Type, Value};

/// The most entries of a list that are written out.
const LIST_LIMIT: usize = 8;

/// A number as it is if that is short and exact, and otherwise rounded, after a `~`.
pub fn short(number: &impl Scalar) -> String {
    let (text, value) = (number.to_string(), number.to_f64());
    let beyond_floats = !value.is_normal() && text.starts_with('~');
    if text.len() <= 7 || beyond_floats || (text.len() <= 20 && !text.contains(['.', '/'])) {
        return text;
    }
    let terminates = text.parse::<Rat>().is_ok_and(|exact| (exact * Rat::from(1_000_000_000)).is_int());
    match decimal(value, 15) {
        digits if terminates && value.abs() < 1e5 && digits.len() <= 10 => digits,
        _ => format!("~{}", decimal(value, 6)),
    }
}

pub fn list(items: impl IntoIterator<Item = String>) -> String {
    let mut items = items.into_iter();
    let mut shown: Vec<String> = items.by_ref().take(LIST_LIMIT).collect();
    if items.next().is_some() {
        shown.push("…".to_owned());
    }
    shown.join(", ")
}

pub fn data<N: Scalar>(value: &Data<N>) -> String {
    match value {
        Data::Number(number) => short(number),
        Data::Infinite => "∞".to_owned(),
        Data::Bool(truth) => truth.to_string(),
        Data::List(items) => format!("[{}]", list(items.iter().map(data))),
        Data::Map(map) => format!(
            "{{{}}}",
            list(map.entries.values().map(|(key, entry)| format!("{}: {}", data(key), data(entry))))
        ),
    }
}

/// The same where the type is known, so that an enum's value has its name and a tuple its parentheses.
pub fn typed<N: Scalar>(value: &Data<N>, ty: &Type) -> String {
    match (value, ty) {
        (Data::Number(number), Type::Enum(names)) if number.to_f64() >= 0.0 => {
            names.values.get(number.to_f64() as usize).cloned().unwrap_or_else(|| short(number))
        }
        (Data::List(parts), Type::Tuple(types)) => {
            format!("({})", list(parts.iter().zip(types).map(|(part, ty)| typed(part, ty))))
        }
        (Data::List(items), Type::Queue(ty) | Type::Array(ty, _)) => {
            format!("[{}]", list(items.iter().map(|item| typed(item, ty))))
        }
        (Data::Map(map), Type::Map(from, to)) => {
            let pair = |(key, entry): &(_, _)| format!("{}: {}", typed(key, from), typed(entry, to));
            format!("{{{}}}", list(map.entries.values().map(pair)))
        }
        _ => data(value),
    }
}

pub fn value(value: &Value) -> String {
    data(&Data::<Interval>::from_value(value))
}

/// A procedure with its arguments, a family's index first.
pub fn call<N: Scalar>(model: &Model, posted: &Posted<N>) -> String {
    let (family, index) = model.family_of(posted.proc);
    let args = posted.args.iter().zip(&model.procs[posted.proc].params).map(|(arg, (_, ty))| typed(arg, ty));
    let args = list(index.map(|index| index.to_string()).into_iter().chain(args));
    if args.is_empty() { family.name.clone() } else { format!("{}({args})", family.name) }
}

pub fn vars<N: Scalar, A>(model: &Model, world: &World<N, A>) -> String {
    list(
        model
            .vars
            .iter()
            .zip(&world.vars)
            .map(|(var, value)| format!("{} = {}", var.name, typed(value, &var.ty))),
    )
}

/// The cells of a line in a trace: the clock, the event that has just run, and the variables.
pub fn moment<N: Scalar, A>(model: &Model, event: String, world: &World<N, A>) -> Vec<String> {
    vec![format!("at {}", short(&world.now)), event, vars(model, world)]
}

pub fn pending<N: Scalar, A: Agenda<N>>(model: &Model, world: &World<N, A>) -> String {
    let tickets = world.tickets(0..model.procs.len());
    let each =
        |is_timed| tickets.iter().filter(move |ticket| ticket.is_timed == is_timed).map(|at| world.get(*at));
    let mut events: Vec<_> = each(true).collect();
    events.sort_by(|a, b| a.when.to_f64().total_cmp(&b.when.to_f64()));
    let events = events.into_iter().map(|event| format!("{} at {}", call(model, event), short(&event.when)));
    let sources =
        each(false).map(|source| format!("{} at rate {}", call(model, source), short(&source.when)));
    if !tickets.is_empty() {
        list(events.chain(sources))
    } else if model.procs.iter().any(|proc| proc.standing.is_some()) {
        "nothing that was posted".to_owned()
    } else {
        "nothing".to_owned()
    }
}

/// The variables, or entries of arrays, that differ in `after`.
pub fn changes<N: Scalar>(model: &Model, before: &World<N>, after: &World<N>) -> String {
    let mut changes = Vec::new();
    for ((var, old), new) in model.vars.iter().zip(&before.vars).zip(&after.vars) {
        match (old, new, &var.ty) {
            _ if old.same(new) => {}
            (Data::List(old), Data::List(new), Type::Array(ty, _)) => {
                let changed = old.iter().zip(new.iter()).enumerate().filter(|(_, (old, new))| !old.same(new));
                changes.extend(
                    changed
                        .map(|(at, (_, new))| format!("{}[{at}] = {}", var.name, typed(new, ty)))
                        .take(LIST_LIMIT + 1),
                );
            }
            _ => changes.push(format!("{} = {}", var.name, typed(new, &var.ty))),
        }
    }
    list(changes)
}

pub fn distribution<N: Scalar>(distribution: &Distribution<N>) -> String {
    match distribution.map(short) {
        Distribution::Dirac(a) => format!("dirac({a})"),
        Distribution::Exp(a) => format!("exp({a})"),
        Distribution::Uniform(a, b) => format!("uniform({a}, {b})"),
        Distribution::Normal(a, b) => format!("normal({a}, {b})"),
        Distribution::Bernoulli(a) => format!("bernoulli({a})"),
        Distribution::Erlang(a, b) => format!("erlang({a}, {b})"),
        Distribution::UniformInt(a, b) => format!("uniform_int({a}, {b})"),
        Distribution::Geometric(a) => format!("geometric({a})"),
        Distribution::Categorical(weights) => format!("categorical({})", list(weights)),
        Distribution::Binomial(a, b) => format!("binomial({a}, {b})"),
        Distribution::Poisson(a) => format!("poisson({a})"),
        Distribution::Gamma(a, b) => format!("gamma({a}, {b})"),
        Distribution::LogNormal(a, b) => format!("lognormal({a}, {b})"),
        Distribution::Weibull(a, b) => format!("weibull({a}, {b})"),
        Distribution::Pareto(a, b) => format!("pareto({a}, {b})"),
        Distribution::Triangular(a, b, c) => format!("triangular({a}, {b}, {c})"),
    }
}

/// Rows of cells as lines, with the columns aligned and the empty ones left out.
pub fn table(rows: &[Vec<String>]) -> Vec<String> {
    let columns = rows.iter().map(Vec::len).max().unwrap_or(0);
    let width = |column: usize| {
        rows.iter().filter_map(|row| Some(row.get(column)?.chars().count())).max().unwrap_or(0)
    };
    let widths: Vec<usize> = (0..columns).map(width).collect();
    let line = |row: &Vec<String>| {
        let cells = row.iter().zip(&widths).filter(|(_, width)| **width > 0);
        cells.map(|(cell, width)| format!("{cell:width$}  ")).collect::<String>().trim_end().to_owned()
    };
    rows.iter().map(line).collect()
}
