//! What the text alone shows that a chain cannot hold.

use super::{Result, refusal};
use crate::source::Span;
use crate::system::{Distribution, Draw, ExprKind, Measure, Proc, Site, Stmt, StmtKind, System};

fn draws<'a>(block: &'a [Stmt], all: &mut Vec<(&'a Draw, bool)>) {
    for statement in block {
        match &statement.kind {
            StmtKind::If(_, yes, no) | StmtKind::Prob(_, _, yes, no) => {
                [yes, no].iter().for_each(|it| draws(it, all))
            }
            StmtKind::Sample(_, draw) => all.push((draw, false)),
            StmtKind::Post { delay, .. } => all.push((delay, true)),
            _ => {}
        }
    }
}

/// The samples of a body, each with whether it is a delay.
fn samples(proc: &Proc) -> Vec<(&Draw, bool)> {
    let mut all = Vec::new();
    draws(&proc.body, &mut all);
    all
}

pub fn place_of(proc: &Proc, site: Site) -> Span {
    samples(proc).into_iter().find(|(draw, _)| draw.site == site).map_or(proc.span, |(draw, _)| draw.span)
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
