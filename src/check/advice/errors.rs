//! The errors that several parts of the checker give.

use crate::source::{Diagnostic, Span};
use crate::syntax::{self, ast};
use crate::system::Type;

pub fn error(
    code: &str,
    message: impl Into<String>,
    span: Span,
    label: impl Into<String>,
    help: impl Into<String>,
) -> Diagnostic {
    Diagnostic::error(&format!("check::{code}"), message).label(span, label).help(help)
}

/// The error for a second `what`, where there may be only one.
pub fn repeated(what: &str, second: Span, first: Span, help: &str) -> Diagnostic {
    error("repeated", format!("{what} is given twice"), second, "again here", help).label(first, "first here")
}

/// The error for an argument too many that comes from writing `0,5`, if there is such a pair.
pub fn decimal_comma(args: &[ast::Expr]) -> Option<Diagnostic> {
    args.windows(2).find_map(|pair| match (&pair[0].kind, &pair[1].kind) {
        (ast::ExprKind::Number(whole), ast::ExprKind::Number(fraction))
            if pair[0].span.end + 1 == pair[1].span.start =>
        {
            Some(syntax::decimal_comma(pair[0].span.to(pair[1].span), whole, fraction))
        }
        _ => None,
    })
}

/// The error for a call with the wrong number of arguments. `usage` shows a right one.
pub fn arity(name: &ast::Name, args: &[ast::Expr], usage: &str) -> Diagnostic {
    let given = args.len();
    if let Some(error) = decimal_comma(args).filter(|_| given > usage.split(',').count()) {
        return error;
    }
    let message = format!("`{}` is given {given} argument{}", name.text, if given == 1 { "" } else { "s" });
    error("arguments", message, name.span, "the wrong number of arguments", format!("write `{usage}`"))
}

pub fn mismatch(wanted: &str, found: &Type, span: Span, help: &str) -> Diagnostic {
    error(
        "type",
        format!("expected {wanted}, found `{found}`"),
        span,
        format!("this has type `{found}`"),
        help,
    )
}
