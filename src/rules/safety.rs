//! What keeps a run where the witnesses speak. Every claim owes `assumptions`, `defined`, `init` and `invariant`.

use super::notation::{GUARD_IT, Owed};
use crate::system::{
    Compare, Condition, Form, Obligation, Operand, ProcId, Region, Requirement, Scope, System,
};

/// `readings` say that the witnesses of `reach` are defined.
pub fn rule(system: &System, readings: Vec<Requirement>) -> Vec<Obligation> {
    let (model, certificate) = (&system.model, &system.certificate);
    let (parameters, start) = (Region::of(Scope::Parameters), model.start.span);
    let covered = Region::of(if certificate.always { Scope::Invariant } else { Scope::Live });
    let mut owed = Owed::default();

    let assumed = model.assumptions.last().map_or(start, |clause| clause.span);
    let help = "anything follows from a contradiction, so drop or weaken an assumption";
    let satisfiable = parameters.requires(Form::Satisfiable, assumed, help);
    owed.owe(Condition::Assumptions, "the assumptions can be met", vec![satisfiable]);

    let mut by_proc = vec![Vec::new(); model.procs.len()];
    let mut global = vec![parameters.requires(Form::AssumptionsDefined, start, GUARD_IT)];
    for reading in readings {
        reading.region.before.map_or(&mut global, |proc| &mut by_proc[proc]).push(reading);
    }
    global.push(parameters.requires(Form::BodyDefined(None), start, GUARD_IT));
    owed.owe(Condition::Defined, "p0 and the clauses are defined wherever they are read", global);
    for (id, readings) in by_proc.into_iter().enumerate() {
        let proc = &model.procs[id];
        let body = covered.requires(Form::BodyDefined(Some(id)), proc.span, GUARD_IT);
        let statement = format!("{} and the clauses that are read around it are defined", proc.name);
        let requirements = [standing_rate(system, id, &covered), readings, vec![body]].concat();
        let defined = owed.owe(Condition::Defined, statement, requirements);
        (defined.proc, defined.span) = (Some(id), proc.span);
    }

    let target = if certificate.always { "the invariant" } else { "the invariant or the goal" };
    let invariant = certificate.invariant.first().map(|clause| clause.span);
    let help = "weaken this clause, so that it holds of the state that `p0` leaves";
    let established = parameters.requires(Form::KeepsInvariant(None), invariant.unwrap_or(start), help);
    owed.owe(Condition::Init, format!("p0 leaves a state in {target}"), vec![established]);
    let help = "if the state before the step cannot occur, exclude it in the invariant; otherwise weaken this clause";
    for (id, proc) in model.procs.iter().enumerate() {
        let kept = covered.requires(Form::KeepsInvariant(Some(id)), invariant.unwrap_or(proc.span), help);
        let statement = format!("{} leaves a state in {target}", proc.name);
        owed.owe(Condition::Invariant, statement, vec![kept]).proc = Some(id);
    }
    owed.obligations
}

/// The rate of a standing source is defined, and not negative.
fn standing_rate(system: &System, proc: ProcId, region: &Region) -> Vec<Requirement> {
    let proc = &system.model.procs[proc];
    let Some(clause) = &proc.standing else { return Vec::new() };
    let rate = Operand::new(&format!("the rate of {}", proc.name), clause);
    let help = "rule this out with an `assume` or in the invariant, or guard the rate with `when`";
    vec![
        region.requires(Form::Defined(rate.clone()), clause.span, help),
        region.sign(&rate, Compare::Ge, help),
    ]
}
