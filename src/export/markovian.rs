//! What the text alone shows that a chain cannot hold.

use super::{Result, refusal};
use crate::source::Span;
use crate::system::{Distribution, Draw, ExprKind, Measure, Proc, Site, StmtKind, System};

/// The samples of a body, each with whether it is a delay.
fn samples(proc: &Proc) -> impl Iterator<Item = (&Draw, bool)> {
    proc.statements().into_iter().filter_map(|statement| match &statement.kind {
        StmtKind::Sample(_, draw) => Some((draw, false)),
        StmtKind::Post { delay, .. } => Some((delay, true)),
        _ => None,
    })
}

pub fn place_of(proc: &Proc, site: Site) -> Span {
    samples(proc).find(|(draw, _)| draw.site == site).map_or(proc.span, |(draw, _)| draw.span)
}

const DELAYS: &str =
    "a chain has only standing sources, `post_rate`, and `post` with `exp(rate)` or `dirac(0)`";

pub fn check(system: &System) -> Result<()> {
    let procs = [&system.model.start].into_iter().chain(&system.model.procs);
    for (draw, _) in procs.flat_map(samples).filter(|(_, is_delay)| *is_delay) {
        match &draw.distribution {
            Distribution::Exp(_) => {}
            Distribution::Dirac(delay) if matches!(&delay.kind, ExprKind::Number(x) if x.is_zero()) => {}
            _ => return Err(refusal("this delay is neither exponential nor zero", draw.span, DELAYS)),
        }
    }
    match system.certificate.claims.iter().find(|claim| matches!(claim.measure, Measure::Diverges(_))) {
        Some(claim) => Err(refusal(
            "nothing diverges in a finite chain",
            claim.span,
            "export a certificate without this claim",
        )),
        None => Ok(()),
    }
}
