//! The values that `--param NAME=VALUE` gives to parameters and constants.

use crate::check::expr::fold::type_of;
use crate::check::state::checker::Checker;
use crate::check::state::frame::Local;
use crate::check::state::symbols::Global;
use crate::source::{Diagnostic, Source, Sources, Span};
use crate::syntax::{self, ast};
use crate::system::{ParamId, Type, Value};

/// The value of an expression without names. Its places lie in no file, so its errors are not kept.
fn scalar(expr: &ast::Expr) -> Option<Local> {
    let sources = Sources { model: Source::new("", ""), certs: None };
    Local::constant(&Checker::new(&sources, true).expr(expr)?)
}

/// The value for a `const`. Brackets make a table.
fn constant(expr: &ast::Expr) -> Option<Local> {
    let is_list = matches!(expr.kind, ast::ExprKind::Brackets(_));
    scalar(expr).filter(|value| is_list == matches!(value, Local::Table(..)))
}

/// A value of this type. A scalar fills an array.
fn value(expr: &ast::Expr, ty: &Type) -> Option<Value> {
    match (ty, &expr.kind) {
        (Type::Array(entry, size), ast::ExprKind::Brackets(entries)) if entries.len() == *size => {
            entries.iter().map(|written| value(written, entry)).collect::<Option<_>>().map(Value::List)
        }
        (_, ast::ExprKind::Brackets(_)) => None,
        (Type::Array(entry, size), _) => Some(Value::List(vec![value(expr, entry)?; *size])),
        _ => match scalar(expr)? {
            Local::Number(number) if type_of(&number).lies_in(ty) => Some(Value::Number(number)),
            Local::Bool(truth) if *ty == Type::Bool => Some(Value::Bool(truth)),
            _ => None,
        },
    }
}

/// The names and values in `name=text`, where the text may go on as in `1,b=2`.
fn settings<'t>(mut name: &'t str, mut text: &'t str) -> Vec<(&'t str, &'t str)> {
    let mut settings = Vec::new();
    while let Some((head, rest)) = text.split_once('=')
        && let Some((value, next)) = head.rsplit_once(',')
        && !rest.starts_with(['=', '>'])
        && syntax::parse_expr(next).is_some_and(|next| matches!(next.kind, ast::ExprKind::Name(_)))
    {
        settings.push((name, value));
        (name, text) = (next, rest);
    }
    settings.push((name, text));
    settings
}

fn bad_value(name: &str, text: &str, declared: Span, ty: Option<&Type>) -> Diagnostic {
    let help = match ty {
        Some(Type::Array(_, size)) => {
            format!("list its {size} entries in brackets, as in `[1,2,3]`, or give one value for all")
        }
        Some(Type::Bool) => "write `true` or `false`".to_owned(),
        _ if text.contains(',') => "write one number, with a decimal point rather than a comma".to_owned(),
        Some(Type::Nat) => "write a whole number that is not negative".to_owned(),
        Some(Type::Int) => "write a whole number".to_owned(),
        _ => "write an exact number, such as `2`, `0.25` or `3/2`".to_owned(),
    };
    let label = ty.map_or("declared here".to_owned(), |ty| format!("this has type `{ty}`"));
    let shown: String = text.chars().take(60).collect();
    Diagnostic::error("param::value", format!("`--param` cannot give `{name}` the value `{shown}`"))
        .label(declared, label)
        .help(help)
}

impl Checker<'_> {
    /// Sets the constants, and gives the texts that are meant for parameters.
    pub fn override_constants<'t>(&mut self, overrides: &'t [(String, String)]) -> Vec<(ParamId, &'t str)> {
        let (mut for_params, mut seen) = (Vec::new(), Vec::new());
        for (name, text) in overrides.iter().flat_map(|(name, text)| settings(name, text)) {
            let name = syntax::normalise_name(name.trim());
            match self.globals.get(&name).copied() {
                Some((_, declared)) if seen.contains(&name) => {
                    let error =
                        Diagnostic::error("param::repeated", format!("`--param` gives `{name}` twice"));
                    self.report(error.label(declared, "declared here").help("keep one of the values"));
                }
                Some((Global::Param(param), _)) => for_params.push((param, text)),
                Some((Global::Def(def), declared)) if self.defs.declared[def].is_const => {
                    let is_table = matches!(&self.defs.declared[def].body.kind, ast::ExprKind::Brackets(all) if all.len() > 1);
                    match syntax::parse_expr(text).as_ref().and_then(constant) {
                        Some(Local::Number(_) | Local::Bool(_)) | None if is_table => {
                            let error = bad_value(&name, text, declared, None);
                            self.report(error.help("list the table's entries in brackets, as in `[1,2,3]`"));
                        }
                        Some(value) => {
                            self.defs.declared[def].fixed = Some((value, syntax::on_one_line(text)))
                        }
                        None => self.report(bad_value(&name, text, declared, None)),
                    }
                }
                Some((_, declared)) => {
                    let error = Diagnostic::error("param::name", format!("`--param` cannot set `{name}`"));
                    let help = "declare a `param` or a `const`, and give this its value from there";
                    self.report(error.label(declared, "neither a parameter nor a constant").help(help));
                }
                None if self.lost_names => {}
                None => self.report(self.unknown_override(&name)),
            }
            seen.push(name);
        }
        for_params
    }

    fn unknown_override(&self, name: &str) -> Diagnostic {
        let constants = self.defs.declared.iter().filter(|def| def.is_const).map(|def| def.name);
        let known: Vec<_> =
            self.params.iter().map(|param| param.name).chain(constants).map(|name| &*name.text).collect();
        let help = match syntax::closest(name, known.iter().copied()) {
            Some(closest) => format!("did you mean `{closest}`?"),
            None if known.is_empty() => "the model has neither parameters nor constants".to_owned(),
            None => format!("it can set `{}`", known[..known.len().min(20)].join("`, `")),
        };
        Diagnostic::error(
            "param::name",
            format!("`--param` names `{name}`, which is no parameter or constant"),
        )
        .help(help)
    }

    pub fn fix_params(&mut self, values: &[(ParamId, &str)]) {
        for (param, text) in values {
            let declared = &mut self.params[*param];
            let Some(ty) = &declared.ty else { continue };
            declared.value = syntax::parse_expr(text).and_then(|expr| value(&expr, ty));
            if declared.value.is_none() {
                let error = bad_value(&declared.name.text, text, declared.name.span, Some(ty));
                self.report(error);
            }
        }
    }
}
