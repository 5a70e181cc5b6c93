//! Almost-sure reachability: the paper's Rules 4.1 and 4.2. Outside the target, something is pending, and
//!
//! - `A`: U > 0, and V > 0 outside the exempt set;
//! - `B`: outside the exempt set, E[V′] ≤ V;
//! - `Ca`: V ≤ r implies U ≤ H(r);
//! - `Cb`: U ≤ r implies P(U′ ≤ U − d(r)) ≥ eps(r), where d(r) > 0 and eps(r) > 0.
//!
//! U and V count as 0 on the target, and V on the exempt set too.

use std::sync::Arc;

use super::notation::Owed;
use crate::source::Span;
use crate::system::Compare::{Gt, Le};
use crate::system::{
    Claim, Clause, Condition, Descent, Drift, Form, Function, Operand, Piece, Pieces, ProcId, Region,
    Requirement, Scope, Stop, System, Witness, Witnesses,
};

/// A place where witnesses are read: between events, or as one procedure is about to run.
pub struct Owner<'a> {
    pub witness: &'a Witness,
    /// Its part of what lies outside the target.
    pub region: Region,
    /// That region in words.
    pub place: String,
    /// What to point at for a clause that is not written.
    pub span: Span,
}

/// The rule for the goal of `reach`.
pub fn goal(system: &System, owed: &mut Owed) {
    let (certificate, start) = (&system.certificate, system.model.start.span);
    let stops = Vec::from_iter(certificate.goal.as_ref().map(|goal| Stop::at("goal", goal, 0)));
    let levels =
        Levels::new([&certificate.h, &certificate.d, &certificate.eps].map(Option::as_ref), start, owed);
    owed.outside(&stops);
    let invariant = certificate.invariant.first();
    let progress =
        Region::of(Scope::Live).progress(invariant.or(certificate.goal.as_ref()).map_or(start, |c| c.span));
    owed.owe(Condition::Progress, "outside the goal, something is pending", vec![progress]).span =
        invariant.map_or(start, |clause| clause.span);
    let owners = owners(system);
    variant_rule(&owners, &stops, &levels, owed);
    if owners.is_empty() {
        owed.owe(Condition::Cb, descent_statement("on live states"), levels.positive()).span = start;
    }
}

/// The rule for a target that a claim's rule has chosen. `outside` is where none of the stops holds, and the caller
/// owes progress there. Without a V, every state is exempt.
pub fn target(claim: &Claim, stops: &[Stop], outside: &Region, place: &str, owed: &mut Owed) {
    let [exempt, v, u] = ["exempt", "V", "U"].map(|name| claim.witness(name).cloned());
    let exempt = exempt.or_else(|| v.is_none().then(|| Clause::truth(true, claim.span)));
    let witness = Witness { exempt, v, u, ..Witness::default() };
    let owner =
        Owner { witness: &witness, region: outside.clone(), place: place.to_owned(), span: claim.span };
    let stops: Vec<Stop> = stops.iter().map(Stop::at_zero).collect();
    variant_rule(&[owner], &stops, &Levels::of(claim, owed), owed);
}

fn variant_rule(owners: &[Owner], stops: &[Stop], levels: &Levels, owed: &mut Owed) {
    let v = function("V", stops, owners, |witness| (&witness.exempt, &witness.v));
    let u = function("U", stops, owners, |witness| (&None, &witness.u));
    let first = owed.obligations.len();
    for owner in owners {
        let Owner { witness, region, place, span } = owner;
        let (v_here, u_here) = (
            Operand::or_zero("V", witness.v.as_ref(), *span),
            Operand::or_zero("U", witness.u.as_ref(), *span),
        );
        let exempt = Operand::new("exempt", witness.exempt.as_ref().unwrap_or(&Clause::truth(false, *span)));
        let (inside, outside) = (region.and(exempt.is(true)), region.and(exempt.is(false)));
        owed.reads(region, &exempt);
        owed.reads(&outside, &v_here);
        owed.reads(region, &u_here);
        let has_both = witness.u.is_some() && (witness.v.is_some() || witness.exempt.is_some());
        let either = witness.v.as_ref().or(witness.u.as_ref()).map_or(*span, |clause| clause.span);
        let mut owe = |condition, statement: String, requirements, span, is_complete| {
            let obligation = owed.owe(condition, statement, requirements);
            (obligation.proc, obligation.span, obligation.is_complete) = (region.before, span, is_complete);
        };

        let positive = vec![
            outside.sign(&v_here, Gt, "raise V here, exempt this state, or exclude it in the invariant"),
            region.sign(&u_here, Gt, "raise U here, or exclude this state in the invariant"),
        ];
        owe(
            Condition::A,
            format!("{place}, U > 0, and V > 0 outside the exempt set"),
            positive,
            either,
            has_both,
        );

        let statement = format!("{place} outside the exempt set, E[V after a step] <= V");
        let falls = outside.drift(Drift::new(&v, None, None), v_here.clause.span, BALANCE_V);
        owe(Condition::B, statement, vec![falls], either, witness.v.is_some());

        let (h, below) = (levels.h.clause.span, outside.and(v_here.compared(Le, &Operand::level(*span))));
        let bounded = [(inside, RAISE_H_ON_EXEMPT), (below, "raise H, or add to V what U has and V lacks")]
            .map(|(region, help)| region.requires(Form::Fact(u_here.compared(Le, &levels.h)), h, help));
        let statement = format!("{place}, V <= r implies U <= H(r)");
        owe(Condition::Ca, statement, bounded.into(), h, has_both && levels.has_h);

        let drops = levels.descent(region, &u, None, witness.descent.clone());
        owe(
            Condition::Cb,
            descent_statement(place),
            drops,
            u_here.clause.span,
            witness.u.is_some() && levels.has_d,
        );
    }
    owed.obligations[first..].sort_by_key(|obligation| obligation.condition);
}

const BALANCE_V: &str = "weigh V so that the rises and falls in the table balance, exempt this state, or assume more of the parameters";
const RAISE_H_ON_EXEMPT: &str =
    "V counts as 0 on the exempt set, so H(0) must bound U on all of it: raise H, or exempt less";

pub fn descent_statement(place: &str) -> String {
    format!("{place} with U <= r, a step lowers U by d(r) > 0 with probability eps(r) > 0 or more")
}

/// H, d and eps.
pub struct Levels {
    h: Operand,
    d: Operand,
    eps: Operand,
    has_h: bool,
    has_d: bool,
}

impl Levels {
    fn new([h, d, eps]: [Option<&Clause>; 3], span: Span, owed: &mut Owed) -> Self {
        let (has_h, has_d) = (h.is_some(), d.is_some());
        let [h, d, eps] = [("H", h), ("d", d), ("eps", eps)].map(|(name, clause)| {
            let operand = Operand::of_level(name, clause, span);
            owed.reads(&Region::of(Scope::Parameters), &operand);
            operand
        });
        Self { h, d, eps, has_h, has_d }
    }

    pub fn of(claim: &Claim, owed: &mut Owed) -> Self {
        Self::new(["H", "d", "eps"].map(|name| claim.witness(name)), claim.span, owed)
    }

    fn positive(&self) -> Vec<Requirement> {
        let parameters = Region::of(Scope::Parameters);
        let d = "`d` must be positive for every r >= 0, and for all parameters that meet the assumptions";
        let eps = "`eps` must be positive for every r >= 0, and for all parameters that meet the assumptions";
        vec![parameters.sign(&self.d, Gt, d), parameters.sign(&self.eps, Gt, eps)]
    }

    /// Condition `Cb`.
    pub fn descent(
        &self,
        region: &Region,
        variant: &Arc<Function>,
        avoiding: Option<Clause>,
        hint: Option<Clause>,
    ) -> Vec<Requirement> {
        let (drop, chance) = (self.d.clone(), self.eps.clone());
        let descent = Descent { variant: variant.clone(), drop, chance, avoiding, hint };
        let help = "lower eps or d; both may depend on r and on the parameters";
        let mut requirements = self.positive();
        requirements.push(region.requires(Form::Descent(descent.into()), self.eps.clause.span, help));
        requirements
    }
}

/// Where the witnesses of `reach` are read.
pub fn owners(system: &System) -> Vec<Owner<'_>> {
    let owner = |witness, proc: Option<ProcId>| {
        let body = proc.map(|proc| &system.model.procs[proc]);
        Owner {
            witness,
            region: Region::of(Scope::Live).before(proc),
            place: body
                .map_or("on live states".to_owned(), |body| format!("as {} is about to run", body.name)),
            span: body.unwrap_or(&system.model.start).span,
        }
    };
    match &system.certificate.witnesses {
        Witnesses::Global(witness) => vec![owner(&**witness, None)],
        Witnesses::PerProc(all) => {
            all.iter().zip(0..).map(|(witness, proc)| owner(witness, Some(proc))).collect()
        }
    }
}

/// One witness across its owners. `clauses` picks its exempt set and its value.
pub fn function(
    name: &'static str,
    stops: &[Stop],
    owners: &[Owner],
    clauses: fn(&Witness) -> (&Option<Clause>, &Option<Clause>),
) -> Arc<Function> {
    let piece = |owner: &Owner| {
        let (exempt, value) = clauses(owner.witness);
        Piece {
            exempt: exempt.clone(),
            value: value.clone().unwrap_or_else(|| Clause::number(0, owner.span)),
        }
    };
    let pieces = match owners {
        [owner] if owner.region.before.is_none() => Pieces::Global(Box::new(piece(owner))),
        _ => Pieces::PerProc(owners.iter().map(piece).collect()),
    };
    Arc::new(Function { name, stops: stops.to_vec(), pieces })
}
