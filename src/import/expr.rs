//! Checks the types of PRISM's expressions, and says each in the operators of a `.des` file.

use super::scope::{Scope, Typed, View};
use super::syntax::ast::{Expr, ExprKind, Name, Operator, Type};
use super::term::Term;
use super::{Result, error};
use crate::source::{Span, limits};

impl<'a> Scope<'a> {
    /// An expression that fits where a value of this type is wanted.
    pub fn typed(&mut self, expr: &Expr<'a>, wanted: Type, view: &View<'a>) -> Result<Term> {
        let found = self.expr(expr, view)?;
        admit(found.ty, wanted, expr.span)?;
        Ok(found.term)
    }

    pub fn expr(&mut self, expr: &Expr<'a>, view: &View<'a>) -> Result<Typed> {
        self.spend(1, expr.span)?;
        if self.depth >= limits::DEPTH {
            let message = "this is nested too deeply, counted through formulas and constants";
            let error = limits::exceeded("depth", message, expr.span, limits::DEPTH, "levels");
            return Err(error.help("shorten the chain of definitions").into());
        }
        self.depth += 1;
        let typed = self.node(expr, view);
        self.depth -= 1;
        typed
    }

    fn node(&mut self, expr: &Expr<'a>, view: &View<'a>) -> Result<Typed> {
        let span = expr.span;
        match &expr.kind {
            ExprKind::Number(text) => {
                let ty = if text.contains(['.', 'e', 'E']) { Type::Double } else { Type::Int };
                let zero = if text.starts_with('.') { "0" } else { "" };
                let term = Term::Number(format!("{zero}{text}").into());
                self.spend(term.size(), span)?;
                Ok(Typed { term, ty })
            }
            ExprKind::Bool(truth) => Ok(Typed { term: Term::Bool(*truth), ty: Type::Bool }),
            ExprKind::Name(text) => self.name(Name { text, span }, view),
            ExprKind::Label(text) => Ok(Typed { term: self.label(Name { text, span })?, ty: Type::Bool }),
            ExprKind::Apply(operator, parts) => self.operation(*operator, parts, view),
            ExprKind::Call(function, args) => self.call(function, args, span, view),
        }
    }

    /// Operands that are all numbers or all conditions, and the type that holds them all. Without `wanted`, the
    /// first one decides which they are.
    fn operands(
        &mut self,
        parts: &[Expr<'a>],
        mut wanted: Option<Type>,
        view: &View<'a>,
    ) -> Result<(Vec<Term>, Type)> {
        let (mut terms, mut ty) = (Vec::new(), Type::Int);
        for part in parts {
            let found = self.expr(part, view)?;
            let family = if found.ty == Type::Bool { Type::Bool } else { Type::Double };
            admit(found.ty, *wanted.get_or_insert(family), part.span)?;
            if found.ty != Type::Int {
                ty = found.ty;
            }
            terms.push(found.term);
        }
        Ok((terms, ty))
    }

    fn operation(&mut self, operator: Operator, parts: &[Expr<'a>], view: &View<'a>) -> Result<Typed> {
        use Operator::*;
        if operator == If {
            let condition = self.typed(&parts[0], Type::Bool, view)?;
            let (mut terms, ty) = self.operands(&parts[1..], None, view)?;
            terms.insert(0, condition);
            return Ok(Typed { term: Term::apply(If, terms), ty });
        }
        let wanted = match operator {
            Implies | Iff | Or | And | Not => Some(Type::Bool),
            Eq | Ne => None,
            Mod => Some(Type::Int),
            _ => Some(Type::Double),
        };
        let (mut terms, ty) = self.operands(parts, wanted, view)?;
        let term = match operator {
            And => Term::all(terms),
            Or => Term::any(terms),
            Not => terms.remove(0).negated(),
            // A power of integers is an integer to PRISM. Here it is one only if the exponent cannot be negative.
            Pow if ty == Type::Int && !matches!(terms[1], Term::Number(_)) => {
                Term::call("floor", [Term::apply(Pow, terms)])
            }
            _ => Term::apply(operator, terms),
        };
        let ty = match operator {
            Div => Type::Double,
            Eq | Ne | Lt | Le | Gt | Ge => Type::Bool,
            _ => ty,
        };
        Ok(Typed { term, ty })
    }

    fn call(&mut self, function: &str, args: &[Expr<'a>], span: Span, view: &View<'a>) -> Result<Typed> {
        match (function, args) {
            ("func", [Expr { kind: ExprKind::Name(function), .. }, args @ ..]) if *function != "func" => {
                return self.call(function, args, span, view);
            }
            ("pow", [_, _]) => return self.operation(Operator::Pow, args, view),
            ("mod", [_, _]) => return self.operation(Operator::Mod, args, view),
            _ => {}
        }
        let (terms, ty) = self.operands(args, Some(Type::Double), view)?;
        let ln = |term: &Term| Term::call("ln", [term.clone()]);
        let (term, ty) = match (function, &terms[..]) {
            ("min", [_, _, ..]) => (Term::call("min", terms), ty),
            ("max", [_, _, ..]) => (Term::call("max", terms), ty),
            ("floor", [_]) => (Term::call("floor", terms), Type::Int),
            ("ceil", [_]) => (Term::call("ceil", terms), Type::Int),
            ("round", [x]) => {
                (Term::call("floor", [Term::sum([x.clone(), Term::Number("0.5".into())])]), Type::Int)
            }
            ("log", [x, base]) => (Term::apply(Operator::Div, [ln(x), ln(base)]), Type::Double),
            _ => {
                let help = "`floor`, `ceil` and `round` take one, `pow`, `mod` and `log` two, and `min` and `max` two or more";
                return Err(error(
                    "arguments",
                    format!("`{function}` does not take these arguments"),
                    span,
                    help,
                ));
            }
        };
        Ok(Typed { term, ty })
    }
}

fn admit(found: Type, wanted: Type, span: Span) -> Result<()> {
    let (message, help) = match (found, wanted) {
        _ if found == wanted => return Ok(()),
        (Type::Int, Type::Double) => return Ok(()),
        (Type::Double, Type::Int) => {
            ("expected an integer", "`/` never rounds in PRISM: use `floor` or `ceil`")
        }
        (_, Type::Bool) => ("expected a condition, and found a number", "compare it, as in `x > 0`"),
        _ => ("expected a number, and found a condition", "write `c ? 1 : 0`"),
    };
    Err(error("type", message, span, help))
}
