//! What to tell the user beside a verdict: of a counterexample, of an open obligation, and of a proof that says little.
//! It is not trusted, since none of it decides a status.

pub mod counterexample;

use crate::rules::Vacuity;
use crate::source::{Diagnostic, Span};
use crate::system::{Claim, Condition, Obligation, System};
use crate::workers::TIMED_OUT;

pub const REPORT_A_BUG: &str = "please report this as a bug, with both files";

pub fn open(system: &System, obligation: &Obligation, reason: &str) -> Diagnostic {
    let specific = match obligation.condition {
        Condition::States => {
            "raise `states` or `--timeout`, lower `precision`, or let `desvc synth` write the recipe"
        }
        Condition::Assumptions => {
            "give values that meet the assumptions with `--param`, or state them without irrational numbers"
        }
        Condition::Defined => {
            "state the signs and ranges that the operations need as plain `assume` or `invariant` clauses"
        }
        Condition::Init | Condition::Invariant | Condition::Progress => {
            "state the invariant as linear facts, and add those that it relies on"
        }
        Condition::A | Condition::Ca => "leave more slack: add a constant to V or U, or raise H",
        Condition::Start => {
            "state the bound in the form that the witness has after `p0`, or leave slack in it"
        }
        Condition::B | Condition::Time | Condition::Bound | Condition::Growth | Condition::Lasting => {
            "look at the drift with `desvc explain`, and leave more slack in it"
        }
        Condition::Cb => "lower d or eps, or name the outcomes on which U drops in a `descent` clause",
    };
    let general = match reason {
        TIMED_OUT => "or raise `--timeout`",
        _ if obligation.condition == Condition::States => "a bound that is the very value needs a formula",
        _ => "fixing parameters with `--param` makes it easier to prove, and to refute",
    };
    let message = format!("`{}` is neither proved nor refuted: {reason}", obligation.id(system));
    Diagnostic::warning("prove::unknown", message)
        .label(obligation.span, &obligation.statement)
        .help(format!("{specific}; {general}"))
}

pub fn vacuous(system: &System, vacuity: Vacuity) -> Diagnostic {
    let certificate = &system.certificate;
    let goal = certificate.goal.as_ref().map_or(system.model.start.span, |goal| goal.span);
    match vacuity {
        Vacuity::StartsInGoal => {
            Diagnostic::warning("prove::starts_in_goal", "the goal already holds after `p0`")
                .label(goal, "reached from the start in no step at all")
                .help("to claim that runs keep coming back to it, write `always reach`")
        }
        Vacuity::NoLiveState => {
            Diagnostic::warning("prove::no_live_state", "the invariant has no state outside the goal")
                .label(
                    certificate.invariant.first().map_or(goal, |clause| clause.span),
                    "so the witnesses are never read",
                )
                .help("check that the goal and the invariant say what you mean")
        }
    }
}

/// `condition` ends what the claim measures, and holds before the first event.
pub fn decided_at_start(claim: &Claim, condition: Span) -> Diagnostic {
    let help = "start the model in the state that you ask about, as in `var n: nat = 1;`, or measure up to a time, \
        with `within T` or `at T`";
    Diagnostic::warning("prove::decided_at_start", "every run is decided as it starts")
        .label(condition, "this already holds after `p0`")
        .label(claim.span, "so no event counts for this claim")
        .help(help)
}
