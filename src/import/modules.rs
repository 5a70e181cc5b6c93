//! The variables and commands of all modules, with renamings carried out.

use indexmap::IndexMap;

use super::scope::{Meaning, Scope, View, repeated, suggestion};
use super::syntax::ast::{self, Domain, Expr, ExprKind, Item, Name, Operator, Type};
use super::term::{Symbol, Term};
use super::{Result, error};
use crate::source::Span;

pub struct Variable<'a> {
    pub ty: Type,
    pub low: Option<Term>,
    pub high: Option<Term>,
    pub start: Term,
    /// A global variable has none.
    pub module: Option<&'a str>,
    pub span: Span,
}

pub type Variables<'a> = IndexMap<Symbol, Variable<'a>>;

/// A command with one update. A command with several is as many of these.
#[derive(Clone)]
pub struct Command<'a> {
    pub module: &'a str,
    pub action: Option<&'a str>,
    pub guard: Term,
    pub rate: Term,
    pub assignments: IndexMap<Symbol, Term>,
    pub span: Span,
}

/// A module's text, and the renaming under which it is read.
pub struct Instance<'a> {
    text: &'a ast::Module<'a>,
    view: View<'a>,
    name: Name<'a>,
}

pub fn instances<'a>(items: &'a [Item<'a>]) -> Result<Vec<Instance<'a>>> {
    let mut written = IndexMap::new();
    for item in items {
        if let Item::Module(module) = item {
            written.insert(module.name.text, module);
        }
    }
    let mut all = IndexMap::new();
    for item in items {
        let (name, base, pairs) = match item {
            Item::Module(module) => (module.name, module.name, &[][..]),
            Item::Renaming(renaming) => (renaming.name, renaming.base, &renaming.pairs[..]),
            _ => continue,
        };
        let Some(&text) = written.get(base.text) else {
            let help = suggestion(base.text, written.keys().copied(), "rename a module that is written out");
            return Err(error(
                "unknown_name",
                format!("no module `{}` is written out", base.text),
                base.span,
                &help,
            ));
        };
        let mut view = View { module: name.text, ..View::default() };
        for (old, new) in pairs {
            if view.pairs.insert(old.text, new.text).is_some() {
                return Err(error(
                    "repeated",
                    format!("`{}` is renamed twice", old.text),
                    old.span,
                    "keep one",
                ));
            }
        }
        if let Some(first) = all.insert(name.text, Instance { text, view, name }) {
            return Err(repeated(name, first.name.span));
        }
    }
    Ok(all.into_values().collect())
}

fn type_of(variable: &ast::Variable) -> Type {
    if matches!(variable.domain, Domain::Bool) { Type::Bool } else { Type::Int }
}

fn globals<'a>(items: &'a [Item<'a>]) -> impl Iterator<Item = &'a ast::Variable<'a>> {
    items.iter().filter_map(|item| if let Item::Global(variable) = item { Some(variable) } else { None })
}

impl<'a> Scope<'a> {
    pub fn declare_variables(&mut self, items: &'a [Item<'a>], instances: &[Instance<'a>]) -> Result<()> {
        for variable in globals(items) {
            self.declare(variable.name, Meaning::Variable(type_of(variable)))?;
        }
        for Instance { text, view, name } in instances {
            for variable in &text.variables {
                let span = if name.text == text.name.text { variable.name.span } else { name.span };
                let renamed = Name { text: view.rename(variable.name.text), span };
                self.declare(renamed, Meaning::Variable(type_of(variable)))?;
            }
        }
        Ok(())
    }

    pub fn variables(&mut self, items: &'a [Item<'a>], instances: &[Instance<'a>]) -> Result<Variables<'a>> {
        let mut all = Variables::new();
        for variable in globals(items) {
            all.extend([self.variable(variable, None, &View::default())?]);
        }
        for Instance { text, view, name } in instances {
            for variable in &text.variables {
                all.extend([self.variable(variable, Some(name.text), view)?]);
            }
        }
        for item in items {
            if let Item::Init(condition) = item {
                self.start_from(condition, &mut all)?;
            }
        }
        Ok(all)
    }

    fn variable(
        &mut self,
        written: &ast::Variable<'a>,
        module: Option<&'a str>,
        view: &View<'a>,
    ) -> Result<(Symbol, Variable<'a>)> {
        let ty = type_of(written);
        let (low, high) = match &written.domain {
            Domain::Range(low, high) => {
                (Some(self.constant(low, ty, view)?), Some(self.constant(high, ty, view)?))
            }
            _ => (None, None),
        };
        let start = match &written.start {
            Some(start) => self.constant(start, ty, view)?,
            None if ty == Type::Bool => Term::Bool(false),
            None => low.clone().unwrap_or(Term::integer(0)),
        };
        let span = written.name.span.to(written.end);
        Ok((self.target(written.name, view)?.0, Variable { ty, low, high, start, module, span }))
    }

    /// The variable that a name stands for.
    fn target(&mut self, name: Name<'a>, view: &View<'a>) -> Result<(Symbol, Type)> {
        if let Term::Name(symbol) = self.name(name, view)?.term
            && let Some(ty) = self.variable_type(&symbol)
        {
            return Ok((symbol, ty));
        }
        Err(error("not_a_variable", format!("`{}` is no variable", name.text), name.span, "name a variable"))
    }

    /// Reads `init ... endinit`, which must name one state.
    fn start_from(&mut self, condition: &Expr<'a>, variables: &mut Variables<'a>) -> Result<()> {
        let help = "a model has one initial state: give each variable its value once, as in `x=0 & !b`";
        let refusal = |span| error("unsupported", "this does not name a single state", span, help);
        let (view, mut starts, mut open) = (View::default(), IndexMap::new(), vec![condition]);
        while let Some(part) = open.pop() {
            let truth = |truth| Expr { kind: ExprKind::Bool(truth), span: part.span, depth: 0 };
            let (variable, value) = match &part.kind {
                ExprKind::Apply(Operator::And, parts) => {
                    open.extend(parts);
                    continue;
                }
                ExprKind::Apply(Operator::Eq, sides) => (&sides[0], sides[1].clone()),
                ExprKind::Apply(Operator::Not, inner) => (&inner[0], truth(false)),
                _ => (part, truth(true)),
            };
            let ExprKind::Name(text) = variable.kind else { return Err(refusal(part.span)) };
            let (symbol, ty) = self.target(Name { text, span: variable.span }, &view)?;
            if starts.insert(symbol, self.constant(&value, ty, &view)?).is_some() {
                return Err(refusal(part.span));
            }
        }
        for (symbol, variable) in variables {
            variable.start = starts.swap_remove(symbol).ok_or_else(|| refusal(condition.span))?;
        }
        Ok(())
    }

    pub fn commands(
        &mut self,
        instances: &[Instance<'a>],
        variables: &Variables<'a>,
    ) -> Result<Vec<Command<'a>>> {
        let mut all = Vec::new();
        for Instance { text, view, name } in instances {
            for command in &text.commands {
                let action = command.action.map(|action| view.rename(action.text));
                for update in &command.updates {
                    let guard = self.typed(&command.guard, Type::Bool, view)?;
                    let rate = match &update.rate {
                        Some(rate) => self.typed(rate, Type::Double, view)?,
                        None => Term::integer(1),
                    };
                    let assignments = self.assignments(update, view, variables)?;
                    all.push(Command {
                        module: name.text,
                        action,
                        guard,
                        rate,
                        assignments,
                        span: command.span,
                    });
                }
            }
        }
        Ok(all)
    }

    fn assignments(
        &mut self,
        update: &ast::Update<'a>,
        view: &View<'a>,
        variables: &Variables<'a>,
    ) -> Result<IndexMap<Symbol, Term>> {
        let mut all = IndexMap::new();
        for (name, value) in &update.assignments {
            let (symbol, ty) = self.target(*name, view)?;
            if let Some(owner) = variables[&symbol].module.filter(|owner| *owner != view.module) {
                let message = format!("`{symbol}` belongs to the module `{owner}`");
                return Err(error(
                    "update",
                    message,
                    name.span,
                    "a module updates its own variables and global ones",
                ));
            }
            if all.insert(symbol, self.typed(value, ty, view)?).is_some() {
                return Err(error(
                    "update",
                    format!("`{}` is updated twice", name.text),
                    name.span,
                    "keep one",
                ));
            }
        }
        all.retain(|symbol, value| *value != Term::Name(symbol.clone()));
        Ok(all)
    }
}
