//! The variables of a chain: the numbers of the state that its rates and properties depend on, with their ranges.

use indexmap::IndexMap;

use super::measures::Measures;
use super::transitions::{Chain, Extents};
use super::{Result, refusal};
use crate::solve::Solver;
use crate::source::{Diagnostic, Span};
use crate::term::{Bool, Domain, Num, Parts, Role, Symbol};
use crate::wp::Context;

/// The most numbers that are tried as a variable's own bound.
const BOUND_LIMIT: usize = 8;

pub struct Variable {
    pub start: Num,
    /// Its value after each transition.
    pub afters: Vec<Num>,
    /// Its least and its greatest value, as far as it has those, each with whether that is the cap's doing.
    pub ends: [Option<(Num, bool)>; 2],
}

pub struct Variables {
    pub changing: IndexMap<Symbol, Variable>,
    /// Those that keep the value that `p0` gave them.
    pub fixed: Vec<(Symbol, Num)>,
}

/// The refusal of an unknown that matters, and is no whole number of the state.
fn foreign(cx: &Context, chain: &Chain, x: Symbol, reader: Span) -> Box<Diagnostic> {
    let is_its =
        |name: &str| x.name().strip_prefix("var.").is_some_and(|rest| rest.split('.').next() == Some(name));
    let (what, span, help) =
        match (chain.origins.get(&x), cx.system.model.vars.iter().find(|var| is_its(&var.name))) {
            (Some(span), _) if x.role() == Role::Sample && x.domain().is_integer() => {
                ("this sample, which has no last value", *span, "give `--cap`")
            }
            (Some(span), _) if x.role() == Role::Sample => {
                ("this continuous sample", *span, "a chain's state holds whole numbers only")
            }
            (Some(span), _) => (
                "an argument of this procedure that is no whole number",
                *span,
                "a chain's state holds whole numbers only",
            ),
            (_, Some(var)) => (
                "what this variable holds",
                var.span,
                "a chain's state holds whole numbers, booleans and the lengths of queues",
            ),
            _ => (
                "the clock",
                reader,
                "a chain has no clock: for a mean wait, divide the average length by the frequency",
            ),
        };
    Box::new(refusal(format!("the chain would depend on {what}"), span, help).label(reader, "this needs it"))
}

impl Variables {
    pub fn new(cx: &Context, chain: &Chain, measures: &Measures, solver: &mut Solver) -> Result<Self> {
        let values = |all: &[super::transitions::Transition]| {
            all.iter().map(|it| chain.cells(it.end())).collect::<Vec<_>>()
        };
        let (starts, afters) = (values(&chain.starts), values(&chain.transitions));
        let column = |rows: &[Vec<Num>], at: usize| rows.iter().map(|row| row[at]).collect::<Vec<_>>();
        let cells = chain.cells(&chain.origin).into_iter().enumerate();
        let cells = cells.filter_map(|(at, cell)| {
            Some((cell.symbols().iter().next()?, (cell, column(&starts, at), column(&afters, at))))
        });
        let monitors = measures
            .monitors
            .iter()
            .map(|it| (it.flag, (it.flag.num().as_bool().indicator(), it.starts.clone(), it.afters.clone())));
        let mut cells: IndexMap<_, _> = cells.chain(monitors).collect();
        let order: Vec<Symbol> = cells.keys().copied().collect();

        let of_transitions =
            chain.transitions.iter().flat_map(|it| [(it.guard.indicator(), it.span), (it.rate, it.span)]);
        let of_properties = measures
            .properties
            .iter()
            .flat_map(|it| it.query.terms().into_iter().map(|term| (term, it.span)));
        let mut open: Vec<(Num, Span)> = of_transitions.chain(of_properties).collect();
        let (mut variables, mut seen) = (Self { changing: IndexMap::new(), fixed: Vec::new() }, Vec::new());
        while let Some((term, reader)) = open.pop() {
            for x in term.symbols().iter().filter(|x| x.role() != Role::Param) {
                if seen.contains(&x) {
                    continue;
                }
                seen.push(x);
                let (cell, starts, afters) =
                    cells.swap_remove(&x).ok_or_else(|| foreign(cx, chain, x, reader))?;
                let start = start_of(cx, chain, x, &starts)?;
                open.push((start, reader));
                if afters.iter().all(|after| *after == cell) {
                    variables.fixed.push((x, start));
                } else if x.domain().is_integer() {
                    open.extend(afters.iter().map(|after| (*after, reader)));
                    variables.changing.insert(x, Variable { start, afters, ends: [None; 2] });
                } else {
                    return Err(foreign(cx, chain, x, reader));
                }
            }
        }
        variables.changing.sort_by_cached_key(|x, _| order.iter().position(|other| other == x));
        for (x, variable) in &mut variables.changing {
            variable.ends = [-1, 1].map(|side| end(chain, *x, variable, side, solver));
            let mut cuts = variable
                .ends
                .iter()
                .zip([-1, 1])
                .filter_map(|(end, side)| Some((end.filter(|end| end.1)?.0, side)));
            if cuts.any(|(end, side)| ((variable.start - end) * side).gt(0).is_true()) {
                let message = format!("`{}` starts at {}, beyond the cap", x.label(), variable.start);
                return Err(refusal(message, cx.system.model.start.span, "raise `--cap`"));
            }
        }
        Ok(variables)
    }

    /// The counters whose own bounds lie beyond the kinds of source that are listed, each with how far it gets.
    pub fn beyond_listed(&self, chain: &Chain) -> Result<Extents> {
        let mut wider = Extents::new();
        for (x, listed) in &chain.listed {
            let ends = self.changing.get(x).into_iter().flat_map(|it| it.ends).flatten().map(|(end, _)| end);
            let fixed = self.fixed.iter().filter(|(other, _)| other == x).map(|(_, value)| *value);
            let mut extent = 0;
            for end in ends.chain(fixed) {
                let Some(end) = end.as_small() else {
                    let message = format!(
                        "the sources of this procedure differ by `{}`, which gets to {end}",
                        x.label()
                    );
                    return Err(refusal(
                        message,
                        listed.span,
                        "fix that with `--param`, or make it a standing source",
                    ));
                };
                extent = extent.max(end.saturating_abs());
            }
            wider.extend((extent > listed.extent).then_some((x.label(), extent)));
        }
        Ok(wider)
    }
}

/// A chain starts in one state.
fn start_of(cx: &Context, chain: &Chain, x: Symbol, values: &[Num]) -> Result<Num> {
    let first = values.first().copied().unwrap_or_else(Num::zero);
    if values.iter().all(|value| *value == first) {
        return Ok(first);
    } else if chain.starts.iter().any(|start| start.rate != 1.into()) {
        let message = format!("`p0` leaves `{}` to chance", x.label());
        return Err(refusal(
            message,
            cx.system.model.start.span,
            "a chain starts in one state: draw in a later event",
        ));
    }
    Ok(chain
        .starts
        .iter()
        .zip(values)
        .fold(first, |other, (start, value)| Num::ite(start.guard, *value, other)))
}

/// A bound on one side that the transitions keep by themselves, or else the cap.
fn end(chain: &Chain, x: Symbol, variable: &Variable, side: i64, solver: &mut Solver) -> Option<(Num, bool)> {
    match (x.domain(), side) {
        (Domain::Bit, 1) => return Some((1.into(), false)),
        (Domain::Bit | Domain::Nat, -1) => return Some((Num::zero(), false)),
        _ => {}
    }
    let steps = || {
        chain
            .transitions
            .iter()
            .map(|it| it.guard)
            .zip(&variable.afters)
            .filter(|(_, after)| **after != x.num())
    };
    let mut parts = Parts::of(chain.facts);
    for (guard, after) in steps() {
        parts.add(guard);
        parts.add_num(*after);
    }
    let edges = parts.comparisons.iter().filter_map(|test| match test.compared()?.in_powers_of(x)?[..] {
        [rest, scale] => Some(-rest / scale.as_constant()?),
        _ => None,
    });
    let bounds = [variable.start, 1.into()].into_iter().chain(edges.flat_map(|edge| [edge, edge + side]));
    let mut bounds: Vec<Num> =
        bounds.filter(|bound| bound.symbols().only_params() && bound.is_integer()).collect();
    bounds.sort_by_cached_key(|bound| ((*bound * side).offset(), *bound));
    bounds.dedup();
    let own = bounds.into_iter().take(BOUND_LIMIT).find(|bound| {
        let within = |value: Num| ((*bound - value) * side).ge(0);
        let escapes = Bool::any(steps().map(|(guard, after)| guard & within(x.num()) & !within(*after)));
        solver.refutes(chain.facts & (escapes | !within(variable.start)))
    });
    own.map(|bound| (bound, false)).or(chain.cap.map(|cap| ((cap * side).into(), true)))
}
