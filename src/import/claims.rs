//! Says a property as the claims of a certificate.

use super::facts::Facts;
use super::model::Model;
use super::scope::{View, suggestion};
use super::syntax::QUERY_FORMS;
use super::syntax::ast::{Expr, ExprKind, Name, Operator, Path, Query, Type, Window};
use super::term::{Term, spelling};
use super::{Error, Result, error};
use crate::source::Span;

#[derive(Default)]
pub struct Claims {
    /// The first claim is the property's own.
    pub text: String,
    /// Where the claims say less than the property.
    pub caveat: Option<&'static str>,
}

type Threshold = Option<(Operator, Term)>;

/// When the goal of a path counts.
enum Timing {
    Ever,
    Within(Term),
    At(Term),
}

fn unsupported(what: &str, span: Span) -> Error {
    error("unsupported", format!("{what} cannot be said as a claim"), span, QUERY_FORMS)
}

fn claim(measure: &str, threshold: &Threshold) -> Claims {
    let bound = match threshold {
        Some((relation, bound)) => format!("{} {bound}", spelling(*relation).0),
        None => "== ?".to_owned(),
    };
    Claims { text: format!("claim {measure} {bound};\n"), caveat: None }
}

fn long_run_claim(measure: &str, threshold: Threshold) -> Claims {
    let (relation, bound) = match threshold {
        Some((Operator::Lt, bound)) => (Operator::Le, bound),
        Some((Operator::Gt, bound)) => (Operator::Ge, bound),
        other => return claim(measure, &other),
    };
    let caveat =
        "a long-run bound cannot be strict, so this claim also holds where the value equals the bound";
    Claims { caveat: Some(caveat), ..claim(measure, &Some((relation, bound))) }
}

impl<'a> Model<'a> {
    pub fn claims(&mut self, query: &Query<'a>) -> Result<Claims> {
        let threshold = match &query.threshold {
            Some((relation, bound)) => Some((*relation, self.number(bound)?)),
            None => None,
        };
        // A chain has no choices, so the least and the greatest value are one.
        let Name { text, span } = query.operator;
        let operator = text.strip_suffix("min").or(text.strip_suffix("max")).unwrap_or(text);
        match (operator, &query.rewards, &query.path) {
            ("P", None, Path::Temporal { hold, operator, window, goal }) => {
                self.probability(hold.as_ref(), *operator, window, goal, threshold)
            }
            ("S" | "LRA", None, Path::Plain(condition)) => {
                Ok(long_run_claim(&format!("average({})", self.condition(condition)?), threshold))
            }
            ("R", _, path) => {
                let index = self.structure(query)?;
                self.reward(index, path, threshold)
            }
            ("T", None, path) => {
                let goal = self.goal(path)?;
                Ok(claim(&format!("total(1 until {goal})"), &threshold))
            }
            _ => Err(unsupported("this operator, with this path,", span)),
        }
    }

    fn number(&mut self, expr: &Expr<'a>) -> Result<Term> {
        self.scope.constant(expr, Type::Double, &View::default())
    }

    fn condition(&mut self, expr: &Expr<'a>) -> Result<Term> {
        let condition = self.scope.typed(expr, Type::Bool, &View::default())?;
        self.scope.spend(condition.size(), expr.span)?;
        Ok(condition)
    }

    fn timing(&mut self, window: &Window<'a>, span: Span) -> Result<Timing> {
        let from = window.from.as_ref().map(|from| self.number(from)).transpose()?;
        let to = window.to.as_ref().map(|to| self.number(to)).transpose()?;
        match (from.filter(|from| *from != Term::integer(0)), to) {
            (None, None) => Ok(Timing::Ever),
            (None, Some(to)) => Ok(Timing::Within(to)),
            (Some(from), Some(to)) if from == to => Ok(Timing::At(to)),
            _ => Err(unsupported("a stretch of time that starts after 0", span)),
        }
    }

    fn probability(
        &mut self,
        hold: Option<&Expr<'a>>,
        operator: Name,
        window: &Window<'a>,
        goal: &Expr<'a>,
        threshold: Threshold,
    ) -> Result<Claims> {
        let hold = hold.map(|hold| self.condition(hold)).transpose()?;
        let (goal, timing) = (self.condition(goal)?, self.timing(window, operator.span)?);
        let (hold, goal, threshold) = match (hold, operator.text, threshold) {
            (None, "F", threshold) => (Term::Bool(true), goal, threshold),
            (Some(hold), "U", threshold) => (hold, goal, threshold),
            // A condition holds throughout unless its opposite comes to hold.
            (None, "G", Some((relation, bound))) => {
                let mirrored = match relation {
                    Operator::Lt => Operator::Gt,
                    Operator::Le => Operator::Ge,
                    Operator::Gt => Operator::Lt,
                    _ => Operator::Le,
                };
                (Term::Bool(true), goal.negated(), Some((mirrored, Term::integer(1).minus(bound))))
            }
            (None, "G", None) => {
                let help = "ask for `F` of the opposite condition, and subtract the answer from 1";
                return Err(error(
                    "unsupported",
                    "`G` can be said only with a threshold",
                    operator.span,
                    help,
                ));
            }
            _ => return Err(unsupported(&format!("`{}` in this place", operator.text), operator.span)),
        };
        let before =
            if hold == Term::Bool(true) { String::new() } else { format!(" before {}", hold.negated()) };
        let limit = match timing {
            Timing::Ever => before,
            Timing::Within(time) => format!("{before} within {time}"),
            Timing::At(time) if before.is_empty() => format!(" at {time}"),
            Timing::At(_) => return Err(unsupported("`U` at a single time", operator.span)),
        };
        Ok(claim(&format!("probability({goal}{limit})"), &threshold))
    }

    /// The index of the reward structure that a query names. It is the first by default.
    fn structure(&self, query: &Query) -> Result<usize> {
        let (index, title) = match query.rewards.as_ref().map(|written| &written.kind) {
            None => (Some(0), ""),
            Some(ExprKind::Label(title)) => {
                (self.rewards.iter().position(|it| it.title == Some(title)), *title)
            }
            Some(ExprKind::Number(number)) => {
                (number.parse().ok().and_then(|it: usize| it.checked_sub(1)), "")
            }
            Some(_) => (None, ""),
        };
        index.filter(|index| *index < self.rewards.len()).ok_or_else(|| {
            let titles = self.rewards.iter().filter_map(|rewards| rewards.title);
            let help = suggestion(title, titles, "give the name or the number of a `rewards ... endrewards`");
            let span = query.rewards.as_ref().map_or(query.operator.span, |written| written.span);
            error("unknown_name", "the model has no such reward structure", span, &help)
        })
    }

    /// The goal of a plain `F`.
    fn goal(&mut self, path: &Path<'a>) -> Result<Term> {
        match path {
            Path::Temporal {
                hold: None,
                operator: Name { text: "F", .. },
                window: Window { from: None, to: None },
                goal,
            } => self.condition(goal),
            Path::Temporal { operator: Name { span, .. }, .. } | Path::Plain(Expr { span, .. }) => {
                Err(unsupported("a reward along this path", *span))
            }
        }
    }

    fn reward(&mut self, index: usize, path: &Path<'a>, threshold: Threshold) -> Result<Claims> {
        let rewards = &self.rewards[index];
        let amount = rewards.amount().to_owned();
        let measure = match path {
            Path::Plain(form) if form.is_name("S") || form.is_name("LRA") => {
                return Ok(long_run_claim(&rewards.long_run(), threshold));
            }
            Path::Plain(form) if form.is_name("C") => format!("total({amount} until false)"),
            Path::Plain(Expr { kind: ExprKind::Apply(Operator::Le, sides), .. }) if sides[0].is_name("C") => {
                format!("total({amount} within {})", self.number(&sides[1])?)
            }
            Path::Plain(Expr { kind: ExprKind::Apply(Operator::Eq, sides), .. }) if sides[0].is_name("I") => {
                // Transitions take no time, so they earn nothing at an instant.
                let value = if rewards.is_series() { "0".into() } else { rewards.name.clone() };
                format!("expected({value} at {})", self.number(&sides[1])?)
            }
            _ => return self.reward_until(index, path, threshold),
        };
        Ok(claim(&measure, &threshold))
    }

    /// To PRISM, the reward until a goal is infinite if the goal may be missed. A `total` is so only if the runs
    /// that miss it earn without end.
    fn reward_until(&mut self, index: usize, path: &Path<'a>, threshold: Threshold) -> Result<Claims> {
        let goal = self.goal(path)?;
        let rewards = &self.rewards[index];
        let mut claims = claim(&format!("total({} until {goal})", rewards.amount()), &threshold);
        let facts = Facts::new(&Term::Bool(true), &self.scope, &self.variables);
        if rewards
            .on_states
            .as_ref()
            .is_some_and(|reward| reward.names().is_empty() && facts.show_positive(reward))
        {
            return Ok(claims);
        }
        if matches!(threshold, Some((Operator::Gt | Operator::Ge, _))) {
            claims.caveat =
                Some("the property also holds if the goal may be missed, even where this claim fails");
        } else {
            claims.text += "// Unless this holds too, PRISM's value is infinite.\n";
            claims.text += &format!("claim probability({goal}) >= 1;\n");
        }
        Ok(claims)
    }
}
