//! Claims: their measures, bounds and witnesses.

use crate::check::advice::errors::{error, repeated};
use crate::check::builtins::{MEASURES, find, name_in};
use crate::check::expr::fold::value_of;
use crate::check::expr::operators::comparison_of;
use crate::check::state::checker::Checker;
use crate::check::state::reads::Sight;
use crate::number::Rat;
use crate::source::File;
use crate::syntax::ast::{self, Limit};
use crate::syntax::{closest, on_one_line};
use crate::system::{
    Amount, Bound, Claim, Clause, Compare, Horizon, Measure, Reads, SeriesId, Signature, Type,
};

/// The relations that a claim about a measure can state.
fn relations(measure: &Measure) -> &'static [(Compare, &'static str)] {
    use Compare::*;
    match measure {
        Measure::Diverges(_) => &[],
        _ if measure.is_long_run() => &[(Le, "<="), (Ge, ">="), (Eq, "==")],
        _ => &[(Le, "<="), (Lt, "<"), (Ge, ">="), (Gt, ">"), (Eq, "==")],
    }
}

impl Checker<'_> {
    pub fn claim(&mut self, written: &ast::Claim) -> Option<Claim> {
        let measure = self.framed(File::Certs, |this| this.measure(&written.measure)).0?;
        let bound = self.bound(written, &measure)?;
        let signatures = measure.signatures(bound.as_ref().map(|(relation, _)| *relation));
        let mut seen = Vec::new();
        let witnesses = self.each(&written.witnesses, |this, witness| {
            let signature = this.signature(witness, &signatures)?;
            if let Some((name, first)) = seen.iter().find(|(name, _)| *name == signature.name) {
                return this.fail(repeated(&format!("`{name}`"), witness.span, *first, "keep one of them"));
            }
            seen.push((signature.name, witness.span));
            Some((signature.name, this.claim_witness(witness, signature)?))
        })?;
        let text = on_one_line(self.sources.snippet(written.measure.span.to(written.heading)));
        Some(Claim {
            text,
            measure,
            measured: written.measure.span,
            bound,
            witnesses,
            span: written.heading,
            end: written.end,
        })
    }

    fn measure(&mut self, written: &ast::Measure) -> Option<Measure> {
        let ast::Measure { name, args, limits, .. } = written;
        Some(match (&*name.text, args.as_slice(), limits.as_slice()) {
            ("average", [e], []) => Measure::Average(self.on_states(e)?),
            ("diverges", [e], []) => Measure::Diverges(self.on_states(e)?),
            ("mean", [e], []) => match self.amount(e)? {
                Amount::Observed(series, value) => Measure::Mean(series, value),
                Amount::Integral(_) => return self.no_series(e.span),
            },
            ("quantile", [series, level], []) => {
                let (series, level) = self.lone_series(series).zip(self.quantile_level(level))?;
                Measure::Quantile(series, level)
            }
            ("frequency", [series], []) => Measure::Frequency(self.lone_series(series)?),
            ("probability" | "expected", [e], [(Limit::At, time)]) => {
                let is_probability = &*name.text == "probability";
                let value =
                    if is_probability { self.event(e).map(|a| a.indicator()) } else { self.on_states(e) };
                let (value, time) = value.zip(self.on_params("the time after `at`", time))?;
                Measure::At { value, time, is_probability }
            }
            ("probability", [event], limits) => {
                let (before, within) = match limits {
                    [] => (None, None),
                    [(Limit::Before, other)] => (Some(other), None),
                    [(Limit::Within, time)] => (None, Some(time)),
                    [(Limit::Before, other), (Limit::Within, time)] => (Some(other), Some(time)),
                    _ => return self.bad_measure(written),
                };
                let event = self.event(event);
                let before = before.map_or(Some(None), |other| self.event(other).map(Some));
                let within = within.map_or(Some(None), |time| self.deadline(time).map(Some));
                Measure::Probability(event?, Horizon { before: before?, within: within? })
            }
            ("total", [e], [(Limit::Until, end)]) => {
                let (amount, until) = self.amount(e).zip(self.event(end))?;
                Measure::Total { amount, until }
            }
            ("total", [e], [(Limit::Within, time)]) => {
                let (amount, deadline) = self.amount(e).zip(self.deadline(time))?;
                Measure::TotalWithin { amount, deadline }
            }
            _ => return self.bad_measure(written),
        })
    }

    fn bad_measure<T>(&mut self, written: &ast::Measure) -> Option<T> {
        let name = &written.name;
        let help = match find(MEASURES, &name.text) {
            Some("probability(a)") => {
                "write `probability(a)`, with `before b`, `within T`, both, or `at T` after the a".to_owned()
            }
            Some("total(e until c)") => "write `total(e until c)` or `total(e within T)`".to_owned(),
            Some(usage) => format!("write `{usage}`"),
            None => {
                let all: Vec<_> = MEASURES.iter().map(|(usage, _)| name_in(usage)).collect();
                let help = format!("the measures are `{}`", all.join("`, `"));
                return self.unknown("measure", name, |_| all, &help);
            }
        };
        self.fail(error(
            "measure",
            format!("`{}` does not take this form", name.text),
            written.span,
            "here",
            help,
        ))
    }

    fn event(&mut self, written: &ast::Expr) -> Option<Clause> {
        self.clause("a claim", Sight::Aggregates, written.span, |this| this.condition(written))
    }

    fn quantile_level(&mut self, written: &ast::Expr) -> Option<Clause> {
        let level = self.on_params("a quantile's level", written)?;
        if value_of(&level.expr).is_some_and(|level| *level <= Rat::ZERO || *level >= Rat::ONE) {
            let message = "the level of a quantile lies strictly between 0 and 1";
            let help = "write a share: the 99th percentile is `quantile(wait, 0.99)`";
            return self.fail(error("level", message, written.span, "not between 0 and 1", help));
        }
        Some(level)
    }

    fn deadline(&mut self, written: &ast::Expr) -> Option<Clause> {
        self.on_params("the time after `within`", written)
    }

    fn on_states(&mut self, written: &ast::Expr) -> Option<Clause> {
        self.clause("a claim", Sight::Aggregates, written.span, |this| this.quantity(written))
    }

    /// A bound, a time or a level. A condition does not count as 1 or 0 here, since `<= a < b` would then be no bound by a.
    fn on_params(&mut self, what: &str, written: &ast::Expr) -> Option<Clause> {
        self.clause(what, Sight::Params, written.span, |this| {
            let value = this.expr(written)?;
            if value.ty == Type::Bool {
                let message = format!("{what} must be a number, and this is a condition");
                let help = "write one number; a condition on the parameters goes into an `assume`, \
                    and two bounds are written `in [low, high]`";
                return this.fail(error("condition_as_number", message, written.span, "true or false", help));
            }
            this.admit(&value.ty, &Type::Real, written.span)?;
            Some(value)
        })
    }

    /// An expression about a series if it names one, and otherwise about the state.
    fn amount(&mut self, written: &ast::Expr) -> Option<Amount> {
        let (expr, frame) = self.framed(File::Certs, |this| {
            this.frame.observed = Some(None);
            this.frame.slot();
            this.quantity(written)
        });
        let clause = Clause { expr: expr?, frame: frame.slots, span: written.span };
        match frame.observed.flatten() {
            Some(series) => {
                self.restrict(&frame.reads, Sight::Params, "a measure of a series")?;
                Some(Amount::Observed(series, clause))
            }
            None => self.on_states(written).map(Amount::Integral),
        }
    }

    fn lone_series(&mut self, written: &ast::Expr) -> Option<SeriesId> {
        if let ast::ExprKind::Name(name) = &written.kind {
            return self.series_named(name);
        }
        let help = "record the expression, or record only where the condition holds, as a series of its own";
        self.fail(error("series", "expected the name of a series", written.span, "not a name", help))
    }

    fn bound(&mut self, written: &ast::Claim, measure: &Measure) -> Option<Option<(Compare, Bound)>> {
        let (name, allowed) = (&written.measure.name.text, relations(measure));
        let refusal =
            |message: String, help: String| error("bound", message, written.heading, "this claim", help);
        let Some((relation, bound)) = &written.bound else {
            let help = "add `<=` and a bound; with `<= ?`, `desvc synth` searches for the best".to_owned();
            let error = refusal(format!("a claim about `{name}` needs a bound"), help);
            return if allowed.is_empty() { Some(None) } else { self.fail(error) };
        };
        let relation = comparison_of(*relation);
        if !allowed.iter().any(|(each, _)| *each == relation) {
            let signs: Vec<_> = allowed.iter().map(|(_, sign)| *sign).collect();
            let help = match signs[..] {
                [] => "it takes no bound: end the claim after the `)`".to_owned(),
                _ => format!("it takes `{}`", signs.join("`, `")),
            };
            return self.fail(refusal(format!("`{name}` cannot be bounded in this way"), help));
        }
        let bound = match bound {
            ast::Bound::Given(bound) => Bound::Given(self.on_params("a claim's bound", bound)?),
            ast::Bound::Between(low, high) => {
                let [low, high] = [low, high].map(|end| self.on_params("a claim's bound", end));
                Bound::Between { low: low?, high: high? }
            }
            ast::Bound::Wanted(span) if !matches!(relation, Compare::Lt | Compare::Gt) => {
                Bound::Wanted(*span)
            }
            ast::Bound::Wanted(span) => {
                let help = "write `<= ?` for the least upper bound that can be proved, or `>= ?`";
                return self.fail(error(
                    "bound",
                    "a `?` stands only after `<=`, `>=` or `==`",
                    *span,
                    "here",
                    help,
                ));
            }
        };
        Some(Some((relation, bound)))
    }

    fn signature<'s>(&mut self, written: &ast::Witness, all: &'s [Signature]) -> Option<&'s Signature> {
        let (word, span) = (witness_name(written), written.name.span);
        let Some(signature) = all.iter().find(|signature| signature.name == word) else {
            let names: Vec<_> = all.iter().map(|signature| signature.name).collect();
            let help = match closest(word, names.iter().copied()) {
                Some(closest) => format!("did you mean `{closest}`?"),
                None => format!("it takes `{}`; a `def` stands outside the braces", names.join("`, `")),
            };
            let message = format!("this claim has no witness `{word}`");
            return self.fail(error("unknown_clause", message, span, "unknown", help));
        };
        self.check_argument(written, signature.takes_level).map(|()| signature)
    }

    /// Fails unless a witness is written as a function of `r` exactly if it is one.
    pub fn check_argument(&mut self, written: &ast::Witness, takes_level: bool) -> Option<()> {
        let name = witness_name(written);
        let (message, help) = match (&written.argument, takes_level) {
            (Some(_), false) => (format!("`{name}` takes no argument"), format!("write `{name} = ...;`")),
            (None, true) => (format!("`{name}` is a function of `r`"), format!("write `{name}(r) = ...;`")),
            _ => return Some(()),
        };
        self.fail(error("clause_form", message, written.name.span, "here", help))
    }

    fn claim_witness(&mut self, written: &ast::Witness, signature: &Signature) -> Option<Clause> {
        let sight = match signature.reads {
            Reads::Parameters => Sight::Params,
            Reads::State => Sight::Aggregates,
        };
        self.clause(&format!("`{}`", signature.name), sight, written.span, |this| {
            this.frame.is_witness = true;
            if let Some(level) = &written.argument {
                this.frame.bind_slot(level, Some(Type::Real));
            }
            this.typed(&written.value, &signature.ty)
        })
    }
}

/// The name of a witness, in its plain spelling.
pub fn witness_name(written: &ast::Witness) -> &str {
    if &*written.name.text == "ε" { "eps" } else { &written.name.text }
}
