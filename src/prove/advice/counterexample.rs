//! A confirmed counterexample, as JSON and as a diagnostic.

use serde_json::{Map, Value as Json, json};

use crate::interpret::show;
use crate::number;
use crate::refute::{postable, reachable};
use crate::rules::Refutation;
use crate::source::Diagnostic;
use crate::system::{
    Condition, Event, Form, Model, Obligation, Probe, ProcId, RateSource, Requirement, System, Test, Value,
};

const IS_REACHED: &str = "A run from the start reaches such a state, so no stronger invariant can help:";
const IS_UNREACHED: &str =
    "A short search from the start reached no such state: if none can occur, strengthen the invariant.";

pub fn json(system: &System, obligation: &Obligation, probe: &Probe) -> Json {
    let model = &system.model;
    let named = |names: Vec<&String>, values: &[Value]| {
        Json::Object(names.into_iter().cloned().zip(values.iter().map(value)).collect())
    };
    let mut object =
        json!({"params": named(model.params.iter().map(|param| &param.name).collect(), &probe.params)});
    if probe.state.is_some() || probe.r.is_some() {
        object["r"] = probe.r.as_ref().map(number::show).into();
    }
    let Some(state) = &probe.state else { return object };
    let posted = |proc: ProcId, args: &[Value], key: &str, measure: String| {
        let (name, args) = call(model, proc, args);
        json!({"procedure": name, "args": args.iter().map(value).collect::<Json>(), key: measure})
    };
    object["vars"] = named(model.vars.iter().map(|var| &var.name).collect(), &state.vars);
    object["now"] = number::show(&state.now).into();
    object["events"] = state
        .events
        .iter()
        .map(|event| posted(event.proc, &event.args, "time", number::show(&event.time)))
        .collect();
    object["sources"] = state
        .sources
        .iter()
        .map(|source| posted(source.proc, &source.args, "rate", rate(model, probe, source)))
        .collect();
    if let Some(event) = fired(obligation, probe) {
        object["fired"] = posted(event.proc, &event.args, "time", number::show(&event.time));
    }
    object
}

/// A probe has a rational close to each rate that is not one.
fn rate(model: &Model, probe: &Probe, source: &RateSource) -> String {
    let postable = postable(model, &probe.params).unwrap_or_default();
    match postable.get(source.proc).and_then(|own| own.rate_of(source)) {
        Some(rate) if rate.exact().is_none() => format!("~{}", number::decimal(rate.to_f64(), 12)),
        _ => number::show(&source.rate),
    }
}

fn value(value: &Value) -> Json {
    match value {
        Value::Number(number) => number::show(number).into(),
        Value::Bool(truth) => (*truth).into(),
        Value::List(entries) => entries.iter().map(self::value).collect(),
        Value::Map { entries, default } => {
            let key = |key| self::value(key).as_str().map_or_else(|| show::value(key), str::to_owned);
            let mut object: Map<_, _> =
                entries.iter().map(|(k, entry)| (key(k), self::value(entry))).collect();
            object.insert("default".to_owned(), self::value(default));
            object.into()
        }
    }
}

/// The declared name, and the arguments with a family's index first.
fn call<'m>(model: &'m Model, proc: ProcId, args: &[Value]) -> (&'m str, Vec<Value>) {
    let (family, index) = model.family_of(proc);
    (
        &family.name,
        index.map(|index| Value::Number(index.into())).into_iter().chain(args.iter().cloned()).collect(),
    )
}

/// The event that was dequeued, if the obligation is about one.
fn fired(obligation: &Obligation, probe: &Probe) -> Option<Event> {
    let state = obligation.proc.and(probe.state.as_ref())?;
    let Some((at, time)) = &probe.winner else { return state.events.first().cloned() };
    let Some(source) = state.sources.get(*at) else {
        return Some(Event { proc: at - state.sources.len(), args: Vec::new(), time: time.clone() });
    };
    Some(Event { proc: source.proc, args: source.args.clone(), time: time.clone() })
}

pub fn diagnostic(
    system: &System,
    obligation: &Obligation,
    refutation: Refutation,
    traces: bool,
) -> Diagnostic {
    let (Refutation { requirement, probe, violation }, name) = (refutation, obligation.condition.name());
    let mut diagnostic =
        Diagnostic::error(&format!("prove::{name}"), format!("`{name}` fails: {}", violation.message))
            .label(violation.span, demand(obligation.condition, &requirement))
            .help(violation.help);
    if let Some(proc) = violation.proc.or(obligation.proc).map(|proc| &system.model.procs[proc]) {
        let is_averaged = obligation.proc.is_none() && requirement.form.is_about_a_mean();
        let role = if is_averaged { "the witness ends highest when" } else { "when" };
        diagnostic = diagnostic.label(proc.span, format!("{role} `{}` runs", proc.name));
    }
    let Some(probe) = probe else { return diagnostic };
    diagnostic.details =
        [described("Counterexample:", &system.model, obligation, &probe), violation.details].concat();
    if traces && probe.state.is_some() {
        match reachable(system, &requirement, &probe) {
            Some(trace) => {
                diagnostic.details.push(IS_REACHED.to_owned());
                diagnostic.details.extend(trace.into_iter().map(|line| format!("  {line}")));
            }
            None => diagnostic.details.push(IS_UNREACHED.to_owned()),
        }
    }
    diagnostic
}

/// The lines that show a place where a violation is likely, but not confirmed.
pub fn suspicion(
    system: &System,
    obligation: &Obligation,
    Refutation { probe, violation, .. }: Refutation,
) -> Vec<String> {
    let place = probe.map(|probe| described("Suspicious state:", &system.model, obligation, &probe));
    let caveat = format!("Floating-point numbers suggest, but do not prove, that {}.", violation.message);
    [place.unwrap_or_default(), violation.details, vec![caveat]].concat()
}

/// What to write under the clause that is to blame.
fn demand(condition: Condition, requirement: &Requirement) -> String {
    let text = match (condition, &requirement.form) {
        (_, Form::Satisfiable) => "cannot be met",
        (_, Form::Enclosed) => "does not hold",
        (_, Form::AssumptionsDefined | Form::BodyDefined(_) | Form::Defined(_)) => "not defined here",
        (_, Form::Measurable(_)) => "must be defined, and not negative",
        (_, Form::KeepsInvariant(None)) => "must hold after `p0`",
        (_, Form::KeepsInvariant(Some(_))) => "must hold after every step",
        (_, Form::Fact(Test::Pending)) => "must imply that something is pending",
        (Condition::A, _) => "must be positive",
        (Condition::B, _) => "must not rise on average",
        (Condition::Ca, _) => "must bound U wherever V <= r",
        (Condition::Cb, _) | (_, Form::Descent(_)) => "U must drop by d(r) with probability eps(r)",
        (Condition::Time, _) => "must not be negative, nor rise on average",
        (_, Form::Fact(Test::Is(_, value))) => return format!("must be {value}"),
        (_, Form::Fact(Test::Compare(a, relation, b))) => {
            return format!("needs {} {} {}", a.name, relation.symbol(), b.name);
        }
        (_, Form::Drift(drift)) => return format!("needs {}", drift.statement()),
        (_, Form::Start(start)) => return format!("needs {}", start.statement()),
    };
    text.to_owned()
}

pub fn described(title: &str, model: &Model, obligation: &Obligation, probe: &Probe) -> Vec<String> {
    let named = |names: Vec<&String>, values: &[Value]| {
        names
            .into_iter()
            .zip(values)
            .map(|(name, value)| format!("{name} = {}", show::value(value)))
            .collect::<Vec<_>>()
            .join(", ")
    };
    let posted = |proc, args: &[Value], preposition: &str, measure: String| {
        let (name, args) = call(model, proc, args);
        let args = if args.is_empty() {
            String::new()
        } else {
            format!("({})", show::list(args.iter().map(show::value)))
        };
        format!("{name}{args} {preposition} {measure}")
    };
    let mut rows =
        vec![("parameters", named(model.params.iter().map(|param| &param.name).collect(), &probe.params))];
    if let Some(state) = &probe.state {
        let events = state
            .events
            .iter()
            .map(|event| posted(event.proc, &event.args, "at time", number::show(&event.time)));
        let sources = state
            .sources
            .iter()
            .map(|source| posted(source.proc, &source.args, "at rate", rate(model, probe, source)));
        let pending = show::list(events.chain(sources));
        rows.push(("variables", named(model.vars.iter().map(|var| &var.name).collect(), &state.vars)));
        rows.push(("time", number::show(&state.now)));
        rows.push(("pending", if pending.is_empty() { "nothing".to_owned() } else { pending }));
        rows.extend(
            fired(obligation, probe).map(|event| {
                ("fired", posted(event.proc, &event.args, "at time", number::show(&event.time)))
            }),
        );
    }
    let rows: Vec<_> = rows
        .into_iter()
        .filter(|(_, text)| !text.is_empty())
        .map(|(title, text)| vec![title.to_owned(), text])
        .collect();
    if rows.is_empty() { Vec::new() } else { [vec![title.to_owned()], show::table(&rows)].concat() }
}
