//! The clauses that a proof needs and a certificate lacks.

use crate::check::expr::fold::truth_of;
use crate::source::{Diagnostic, File, Span, limits};
use crate::system::{Bound, Claim, Clause, System, Witness, Witnesses};

const SYNTH: &str = "`desvc synth MODEL CERTS` searches for what is missing";

/// The errors that keep `prove` from starting.
pub fn missing_clauses(system: &System) -> Vec<Diagnostic> {
    let certificate = &system.certificate;
    let needs_reach = certificate.goal.is_some() || certificate.claims.is_empty();
    let mut errors = if needs_reach { missing_for_reach(system) } else { Vec::new() };
    errors.extend(certificate.claims.iter().filter_map(missing_for_claim).take(limits::ERRORS));
    errors
}

fn missing_for_claim(claim: &Claim) -> Option<Diagnostic> {
    if let Some((_, Bound::Wanted(span))) = claim.bound {
        return Some(missing("the claim's bound is still to be found".to_owned(), span, "left open"));
    }
    let names: Vec<_> = claim.lacks().iter().map(|name| format!("`{name}`")).collect();
    let message = format!("the claim lacks {}", list(&names.iter().map(String::as_str).collect::<Vec<_>>()));
    (!names.is_empty()).then(|| missing(message, claim.span, "needed to prove this"))
}

fn missing_for_reach(system: &System) -> Vec<Diagnostic> {
    let certificate = &system.certificate;
    let whole_file = Span::start_of(File::Certs);
    let claim = certificate.goal.as_ref().map(|goal| goal.span).filter(|span| span.file == File::Certs);
    let mut errors = Vec::new();
    if certificate.goal.is_none() {
        let error = Diagnostic::error(
            "check::missing_claim",
            "the claim is missing: there is no `claim` and no `reach` clause",
        );
        let help = "write one, as in `claim average(n) <= ?;` or `reach n == 0;`";
        errors.push(error.label(whole_file, "in this file").help(help));
    }
    let mut lacking = Vec::new();
    match &certificate.witnesses {
        Witnesses::Global(witness) => lacking = lacks(witness),
        Witnesses::PerProc(witnesses) => {
            for (witness, proc) in witnesses.iter().zip(&system.model.procs) {
                let (lacking, name) = (lacks(witness), &proc.name);
                let error = match first_clause(witness) {
                    _ if lacking.is_empty() => continue,
                    Some(clause) => missing(
                        format!("the block for `{name}` lacks {}", list(&lacking)),
                        clause.span,
                        "in this block",
                    ),
                    None => missing(
                        format!("`{name}` has no witnesses"),
                        proc.span,
                        "it needs an `at` block, its own or `at _`",
                    ),
                };
                if errors.len() < limits::ERRORS
                    && errors.iter().all(|known: &Diagnostic| known.labels[0].span != error.labels[0].span)
                {
                    errors.push(error);
                }
            }
        }
    }
    let assistants = [(&certificate.h, "`H(r)`"), (&certificate.d, "`d(r)`"), (&certificate.eps, "`eps(r)`")];
    lacking.extend(assistants.iter().filter(|(clause, _)| clause.is_none()).map(|(_, name)| name));
    if !lacking.is_empty() {
        let label = if claim.is_some() { "needed to prove this" } else { "in this file" };
        errors.push(missing(
            format!("the certificate lacks {}", list(&lacking)),
            claim.unwrap_or(whole_file),
            label,
        ));
    }
    errors
}

fn missing(message: String, span: Span, label: &str) -> Diagnostic {
    Diagnostic::error("check::missing_clause", message).label(span, label).help(SYNTH)
}

fn lacks(witness: &Witness) -> Vec<&'static str> {
    let all_exempt = witness.exempt.as_ref().and_then(|exempt| truth_of(&exempt.expr)) == Some(true);
    let v = (witness.v.is_none() && !all_exempt).then_some("`V`");
    v.into_iter().chain(witness.u.is_none().then_some("`U`")).collect()
}

fn first_clause(witness: &Witness) -> Option<&Clause> {
    let Witness { exempt, v, u, w, descent } = witness;
    [exempt, v, u, w, descent].into_iter().flatten().min_by_key(|clause| clause.span)
}

fn list(names: &[&str]) -> String {
    match names.split_last() {
        Some((last, others)) if !others.is_empty() => format!("{} and {last}", others.join(", ")),
        _ => names.concat(),
    }
}
