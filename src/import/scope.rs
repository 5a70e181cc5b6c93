//! What the names of a PRISM model stand for. A definition is translated when it is first used.

use std::collections::BTreeSet;
use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};

use super::names::Names;
use super::syntax::ast::{Constant, Expr, Formula, Item, Name, Type};
use super::syntax::parse_value;
use super::term::{Symbol, Term};
use super::{Result, error};
use crate::source::{Diagnostic, Span, limits};
use crate::syntax::closest;

#[derive(Clone)]
pub struct Typed {
    pub term: Term,
    pub ty: Type,
}

/// A constant, a formula or a label, as it will be written.
pub struct Definition {
    pub ty: Type,
    /// An open constant has none.
    pub body: Option<Term>,
    /// The variables that it reads, through other definitions too.
    pub reads: BTreeSet<Symbol>,
    /// Whether it is a constant that depends on no open one.
    pub is_known: bool,
    pub span: Span,
}

/// The renaming under which a module's text is read. That of a module that is written out is empty.
#[derive(Default)]
pub struct View<'a> {
    pub module: &'a str,
    pub pairs: FxHashMap<&'a str, &'a str>,
}

impl<'a> View<'a> {
    pub fn rename(&self, name: &'a str) -> &'a str {
        self.pairs.get(name).copied().unwrap_or(name)
    }
}

#[derive(Clone, Copy)]
pub enum Meaning<'a> {
    Constant(&'a Constant<'a>),
    Formula(&'a Formula<'a>),
    Variable(Type),
}

struct Declared<'a> {
    meaning: Meaning<'a>,
    span: Span,
}

#[derive(Default)]
pub struct Scope<'a> {
    pub names: Names,
    pub definitions: IndexMap<Symbol, Definition>,
    /// The labels that PRISM defines itself, once they are known.
    pub built_in_labels: Vec<(&'static str, Term)>,
    declared: IndexMap<&'a str, Declared<'a>>,
    symbols: FxHashMap<&'a str, Symbol>,
    labels: IndexMap<&'a str, &'a Formula<'a>>,
    /// The values of `--param`.
    given: FxHashMap<&'a str, Term>,
    variables: FxHashMap<Symbol, Type>,
    /// By the place of a definition's name, and the module whose renaming it was read under.
    translated: FxHashMap<(Span, &'a str), Typed>,
    in_progress: FxHashSet<Span>,
    pub depth: usize,
    work: usize,
}

impl<'a> Scope<'a> {
    pub fn declare(&mut self, name: Name<'a>, meaning: Meaning<'a>) -> Result<()> {
        self.spend(1, name.span)?;
        match self.declared.insert(name.text, Declared { meaning, span: name.span }) {
            Some(first) => Err(repeated(name, first.span)),
            None => Ok(()),
        }
    }

    /// Declares the constants, formulas and labels among the items.
    pub fn declare_definitions(&mut self, items: &'a [Item<'a>]) -> Result<()> {
        for item in items {
            match item {
                Item::Constant(constant) => self.declare(constant.name, Meaning::Constant(constant))?,
                Item::Formula(formula) => self.declare(formula.name, Meaning::Formula(formula))?,
                Item::Label(label) => {
                    if let Some(first) = self.labels.insert(label.name.text, label) {
                        return Err(repeated(label.name, first.name.span));
                    }
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// Names all that is declared. Names that can be kept come first, so that no other takes their place.
    pub fn assign_symbols(&mut self) {
        let (kept, changed): (Vec<_>, Vec<_>) =
            self.declared.iter().partition(|(name, _)| self.names.is_free(name));
        for (name, declared) in kept.into_iter().chain(changed) {
            let symbol = self.names.take(name, "_");
            if let Meaning::Variable(ty) = declared.meaning {
                self.variables.insert(symbol.clone(), ty);
            }
            self.symbols.insert(name, symbol);
        }
    }

    /// Takes the value of a constant from `--param`.
    pub fn give(&mut self, name: &str, text: &str) -> Result<()> {
        let found = self.declared.get_key_value(name);
        let Some((&name, &Declared { meaning: Meaning::Constant(constant), span })) = found else {
            let is_constant = |name: &&str| matches!(self.declared[name].meaning, Meaning::Constant(_));
            let help = suggestion(name, self.declared.keys().copied().filter(is_constant), "name a `const`");
            let message = format!("`--param` names `{name}`, which is no constant");
            return Err(Diagnostic::error("param::name", message).help(help).into());
        };
        let value = parse_value(text)
            .and_then(|value| Scope::default().typed(&value, constant.ty, &View::default()).ok());
        let refusal = |code, message: String, help| {
            Diagnostic::error(code, message).label(span, "declared here").help(help)
        };
        let Some(value) = value else {
            let help = match constant.ty {
                Type::Int => "write a whole number",
                Type::Double => "write a number, such as `2`, `0.25` or `3/2`",
                Type::Bool => "write `true` or `false`",
            };
            return Err(
                refusal("param::value", format!("`--param` cannot give `{name}` this value"), help).into()
            );
        };
        match self.given.insert(name, value) {
            Some(_) => Err(refusal(
                "param::repeated",
                format!("`--param` gives `{name}` twice"),
                "keep one of the values",
            )
            .into()),
            None => Ok(()),
        }
    }

    /// Counts work towards the limit on the size of the model that is written.
    pub fn spend(&mut self, amount: usize, span: Span) -> Result<()> {
        self.work = self.work.saturating_add(amount);
        if self.work <= limits::UNROLLED {
            return Ok(());
        }
        let message = "the model is too large, once its modules are copied and composed";
        let error = limits::exceeded("unrolled", message, span, limits::UNROLLED, "expressions");
        Err(error.help("import a smaller instance").into())
    }

    pub fn variable_type(&self, symbol: &str) -> Option<Type> {
        self.variables.get(symbol).copied()
    }

    /// The variables that a term reads, through definitions too.
    pub fn reads(&mut self, term: &Term, span: Span) -> Result<BTreeSet<Symbol>> {
        let mut reads = BTreeSet::new();
        for name in term.names() {
            self.spend(self.definitions.get(name).map_or(0, |definition| definition.reads.len() / 8), span)?;
            match self.definitions.get(name) {
                Some(definition) => reads.extend(definition.reads.iter().cloned()),
                None => drop(reads.insert(name.clone())),
            }
        }
        Ok(reads)
    }

    /// An expression that must not read the state.
    pub fn constant(&mut self, expr: &Expr<'a>, ty: Type, view: &View<'a>) -> Result<Term> {
        let term = self.typed(expr, ty, view)?;
        match self.reads(&term, expr.span)?.first() {
            Some(variable) => {
                let message = format!("this must be constant, but it reads the variable `{variable}`");
                Err(error("not_constant", message, expr.span, "use literals and constants only"))
            }
            None => Ok(term),
        }
    }

    pub fn name(&mut self, written: Name<'a>, view: &View<'a>) -> Result<Typed> {
        // PRISM expands formulas before it renames, so the renaming reaches into them.
        if let Some(&Declared { meaning: Meaning::Formula(formula), .. }) = self.declared.get(written.text) {
            return self.formula(formula, view);
        }
        let name = view.rename(written.text);
        match self.declared.get(name).map(|declared| declared.meaning) {
            Some(Meaning::Variable(ty)) => Ok(Typed { term: Term::Name(self.symbols[name].clone()), ty }),
            Some(Meaning::Formula(formula)) => self.formula(formula, &View::default()),
            Some(Meaning::Constant(constant)) => {
                self.once(constant.name, "", |this| this.define_constant(constant))
            }
            None => {
                let help =
                    suggestion(name, self.declared.keys().copied(), "declare it as a constant or a variable");
                Err(error("unknown_name", format!("`{name}` is not declared"), written.span, &help))
            }
        }
    }

    pub fn label(&mut self, name: Name<'a>) -> Result<Term> {
        let Some(&label) = self.labels.get(name.text) else {
            let built_in = self.built_in_labels.iter().find(|(own, _)| *own == name.text);
            return built_in.map(|(_, term)| term.clone()).ok_or_else(|| {
                let help = suggestion(name.text, self.labels.keys().copied(), "declare it with `label`");
                error("unknown_name", format!("there is no label `{}`", name.text), name.span, &help)
            });
        };
        let translated = self.once(label.name, "", |this| {
            let body = Typed { term: this.typed(&label.body, Type::Bool, &View::default())?, ty: Type::Bool };
            // Many models say the same twice, as a formula and as a label.
            if let Some(twin) = this.symbols.get(name.text).cloned().map(Term::Name)
                && (twin == body.term || this.body_of(&twin) == Some(&body.term))
            {
                return Ok(Typed { term: twin, ..body });
            }
            let symbol = this.names.take(name.text, "_label");
            this.define(symbol, body, label.name.span.to(label.end))
        });
        Ok(translated?.term)
    }

    /// What a name is defined as.
    pub fn body_of(&self, term: &Term) -> Option<&Term> {
        let Term::Name(name) = term else { return None };
        self.definitions.get(name)?.body.as_ref()
    }

    fn formula(&mut self, formula: &'a Formula<'a>, view: &View<'a>) -> Result<Typed> {
        let (name, span) = (formula.name, formula.name.span.to(formula.end));
        let original = self.once(name, "", |this| {
            let body = this.expr(&formula.body, &View::default())?;
            this.define(this.symbols[name.text].clone(), body, span)
        })?;
        if view.pairs.is_empty() {
            return Ok(original);
        }
        self.once(name, view.module, |this| {
            let body = this.expr(&formula.body, view)?;
            if this.body_of(&original.term) == Some(&body.term) {
                return Ok(original);
            }
            let symbol = this.names.take(&format!("{}_{}", name.text, view.module), "_");
            this.define(symbol, body, span)
        })
    }

    fn define_constant(&mut self, constant: &'a Constant<'a>) -> Result<Typed> {
        let body = match (self.given.get(constant.name.text), &constant.value) {
            (Some(given), _) => Some(given.clone()),
            (None, Some(value)) => Some(self.constant(value, constant.ty, &View::default())?),
            (None, None) => None,
        };
        let is_known = body
            .as_ref()
            .is_some_and(|body| body.names().iter().all(|name| self.definitions[*name].is_known));
        let (symbol, ty) = (Rc::clone(&self.symbols[constant.name.text]), constant.ty);
        let span = constant.name.span.to(constant.end);
        self.definitions
            .insert(symbol.clone(), Definition { ty, body, reads: BTreeSet::new(), is_known, span });
        Ok(Typed { term: Term::Name(symbol), ty })
    }

    fn define(&mut self, symbol: Symbol, body: Typed, span: Span) -> Result<Typed> {
        let (reads, ty) = (self.reads(&body.term, span)?, body.ty);
        self.definitions
            .insert(symbol.clone(), Definition { ty, body: Some(body.term), reads, is_known: false, span });
        Ok(Typed { term: Term::Name(symbol), ty })
    }

    /// Translates a definition unless that has been done, and refuses one that needs itself.
    fn once(
        &mut self,
        name: Name,
        module: &'a str,
        translate: impl FnOnce(&mut Self) -> Result<Typed>,
    ) -> Result<Typed> {
        if let Some(done) = self.translated.get(&(name.span, module)) {
            return Ok(done.clone());
        }
        if !self.in_progress.insert(name.span) {
            let message = format!("`{}` is defined in terms of itself", name.text);
            return Err(error("cycle", message, name.span, "break the cycle"));
        }
        let result = translate(self);
        self.in_progress.remove(&name.span);
        self.translated.insert((name.span, module), result.clone()?);
        result
    }
}

pub fn repeated(name: Name, first: Span) -> super::Error {
    let error =
        error("repeated", format!("`{}` is there twice", name.text), name.span, "rename or remove one");
    error.label(first, "the first").into()
}

pub fn suggestion<'n>(name: &str, known: impl Iterator<Item = &'n str>, otherwise: &str) -> String {
    closest(name, known.take(1_000))
        .map_or(otherwise.to_owned(), |closest| format!("did you mean `{closest}`?"))
}
