//! Which obligations a system has, and what each says.

use crate::source::Span;
use crate::system::{Clause, Condition, ProcId, System, Witness};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Obligation {
    pub condition: Condition,
    /// The procedure whose body is run, or whose witnesses are read.
    pub proc: Option<ProcId>,
}

impl Obligation {
    pub fn all(system: &System) -> Vec<Self> {
        use Condition::*;
        let witnesses = &system.certificate.witnesses;
        let procs: Vec<Option<ProcId>> = (0..system.model.procs.len()).map(Some).collect();
        let owners = if witnesses.is_per_proc() { &procs[..] } else { &[None] };
        let timed = if witnesses.all().iter().any(|witness| witness.w.is_some()) { owners } else { &[] };
        let once = &[None][..];
        let scopes = [
            (Assumptions, once),
            (Defined, once),
            (Defined, &procs),
            (Init, once),
            (Invariant, &procs),
            (Progress, once),
            (A, owners),
            (B, owners),
            (Ca, owners),
            (Cb, owners),
            // With no procedure to own them, d and eps must still be positive.
            (Cb, if owners.is_empty() { once } else { &[] }),
            (Time, timed),
        ];
        scopes
            .iter()
            .flat_map(|&(condition, procs)| procs.iter().map(move |&proc| Self { condition, proc }))
            .collect()
    }

    /// `B`, or `B.Server`, or `B.Serve.2` for a member of a family.
    pub fn id(self, system: &System) -> String {
        let name = self.condition.name();
        match self.proc.map(|proc| system.model.family_of(proc)) {
            None => name.to_owned(),
            Some((family, None)) => format!("{name}.{}", family.name),
            Some((family, Some(index))) => format!("{name}.{}.{index}", family.name),
        }
    }

    /// What must hold, in a sentence without its full stop.
    pub fn statement(self, system: &System) -> String {
        let always = system.certificate.always;
        let name = self.proc.map(|proc| &system.model.procs[proc].name);
        let live = name.map_or("on live states".to_owned(), |name| format!("as {name} is about to run"));
        let target = if always { "the invariant" } else { "the invariant or the goal" };
        match (self.condition, name) {
            (Condition::Assumptions, _) => "the assumptions can be met".to_owned(),
            (Condition::Defined, None) => "p0 and the clauses are defined wherever they are read".to_owned(),
            (Condition::Defined, Some(name)) => {
                format!("{name} and the clauses that are read around it are defined")
            }
            (Condition::Init, _) => format!("p0 leaves a state in {target}"),
            (Condition::Invariant, _) => {
                format!("{} leaves a state in {target}", name.map_or("a step", |name| name))
            }
            (Condition::Progress, _) => "outside the goal, something is pending".to_owned(),
            (Condition::A, _) => format!("{live}, U > 0, and V > 0 outside the exempt set"),
            (Condition::B, _) => format!("{live} outside the exempt set, E[V after a step] <= V"),
            (Condition::Ca, _) => format!("{live}, V <= r implies U <= H(r)"),
            (Condition::Cb, _) => {
                format!("{live} with U <= r, a step lowers U by d(r) > 0 with probability eps(r) > 0 or more")
            }
            _ => format!("{live}, W >= 0 and E[W after a step] <= W"),
        }
    }

    /// The clause or procedure that it is about.
    pub fn span(self, system: &System) -> Span {
        let (model, certificate) = (&system.model, &system.certificate);
        let of =
            |clause: fn(&Witness) -> Option<&Clause>| certificate.witnesses.get(self.proc).and_then(clause);
        let clause = match self.condition {
            Condition::Assumptions => model.assumptions.last(),
            Condition::Defined => None,
            Condition::Init | Condition::Invariant | Condition::Progress => certificate.invariant.first(),
            Condition::A | Condition::B => of(|witness| witness.v.as_ref().or(witness.u.as_ref())),
            Condition::Ca => certificate.h.as_ref(),
            Condition::Cb => of(|witness| witness.u.as_ref()),
            _ => of(|witness| witness.w.as_ref()),
        };
        clause.map_or(self.proc.map_or(&model.start, |proc| &model.procs[proc]).span, |clause| clause.span)
    }
}
