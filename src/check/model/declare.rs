//! The names that both files declare. A name may be used before its declaration.

use crate::check::advice::errors::{error, mismatch, repeated};
use crate::check::state::checker::Checker;
use crate::check::state::symbols::{Declared, DeclaredDef, Global};
use crate::check::types::TYPE_NAMES;
use crate::source::{File, Span, limits};
use crate::syntax::ast::{self, ItemKind};
use crate::system::{Enum, Type};

impl<'a> Checker<'a> {
    /// Reports an item that stands in the wrong file.
    pub fn is_at_home(&mut self, item: &ast::Item) -> bool {
        let (message, help) = match item.kind.home() {
            Some(File::Model) if item.span.file == File::Certs => (
                "a certificate cannot declare this",
                "move it to the model; a certificate names things with `def`",
            ),
            Some(File::Certs) if item.span.file == File::Model => (
                "a model cannot hold this clause",
                "move it to the certificate; a model's statements stand in a `proc`",
            ),
            _ => return true,
        };
        self.lost_names |= item.span.file == File::Certs;
        self.report(error("wrong_file", message, item.span, "in the wrong file", help));
        false
    }

    pub fn global(&self, name: &str) -> Option<Global> {
        self.globals
            .get(name)
            .filter(|(_, declared)| declared.file <= self.frame.file)
            .map(|(global, _)| *global)
    }

    pub fn global_names(&self) -> impl Iterator<Item = &str> {
        self.globals.keys().map(|name| &**name).filter(|name| self.global(name).is_some())
    }

    /// Enters every name, and works out the types and the families. Constants are overridden first, since
    /// sizes depend on them.
    pub fn declare(&mut self, items: &[&'a ast::Item], overrides: &[(String, String)]) {
        for item in items {
            self.enter(item);
        }
        self.enter_series(items);
        let values = self.override_constants(overrides);
        self.declaring = true;
        self.resolve_types();
        self.resolve_families();
        self.resolve_subroutines();
        self.declaring = false;
        self.fix_params(&values);
    }

    fn enter(&mut self, item: &'a ast::Item) {
        let declared = |name, written| Declared { name, written, ty: None, value: None };
        match &item.kind {
            ItemKind::Param(names, ty) => {
                for name in names {
                    self.enter_name(name, Global::Param(self.params.len()));
                    self.params.push(declared(name, ty));
                }
            }
            ItemKind::Var(names, ty, _) => {
                for name in names {
                    self.enter_name(name, Global::Var(self.vars.len()));
                    self.vars.push(declared(name, ty));
                }
            }
            ItemKind::Const(name, body) => self.enter_def(name, &[], body, item.span, true),
            ItemKind::Def(def) => self.enter_def(&def.name, &def.params, &def.body, item.span, false),
            ItemKind::Proc(proc) => self.enter_proc(proc),
            ItemKind::Fn(subroutine) => self.enter_subroutine(subroutine),
            ItemKind::Dist(name, law) => self.enter_dist(name, law, item.span),
            ItemKind::Enum(name, values) => self.enter_enum(name, values),
            _ => {}
        }
    }

    fn enter_name(&mut self, name: &ast::Name, global: Global) {
        match self.globals.get(&name.text) {
            Some((_, first)) => self.report(repeated(
                &format!("the name `{}`", name.text),
                name.span,
                *first,
                "rename one of them",
            )),
            None => drop(self.globals.insert(name.text.clone(), (global, name.span))),
        }
    }

    fn enter_enum(&mut self, name: &ast::Name, values: &[ast::Name]) {
        if let Some((_, first)) = self.enums.get(&name.text) {
            let what = format!("the type `{}`", name.text);
            return self.report(repeated(&what, name.span, *first, "rename one of them"));
        }
        if TYPE_NAMES.contains(&&*name.text) {
            let message = format!("`{}` is a built-in type", name.text);
            self.report(error("repeated", message, name.span, "declared again", "choose another name"));
        }
        for (position, value) in values.iter().enumerate() {
            self.enter_name(value, Global::Variant(self.enums.len(), position));
        }
        let values = values.iter().map(|value| value.text.to_string()).collect();
        let declared = Enum { name: name.text.to_string(), values };
        self.enums.insert(name.text.clone(), (declared.into(), name.span));
    }

    fn enter_def(
        &mut self,
        name: &'a ast::Name,
        params: &'a [ast::Name],
        body: &'a ast::Expr,
        span: Span,
        is_const: bool,
    ) {
        self.check_distinct(params);
        self.enter_name(name, Global::Def(self.defs.declared.len()));
        self.defs.declared.push(DeclaredDef {
            name,
            params,
            body,
            span,
            is_const,
            fixed: None,
            is_used: false,
        });
    }

    fn resolve_types(&mut self) {
        let mut cells = 0;
        for param in 0..self.params.len() {
            let Declared { name, written, .. } = self.params[param];
            let Some(ty) = self.counted_type(name, written, &mut cells) else { continue };
            if ty.cells().0.is_simple() {
                self.params[param].ty = Some(ty);
            } else {
                let help = "a parameter is a number, a boolean or an array of those; state is a `var`";
                self.report(mismatch("the type of a parameter", &ty, written.name.span, help));
            }
        }
        for var in 0..self.vars.len() {
            let Declared { name, written, .. } = self.vars[var];
            self.vars[var].ty = self.counted_type(name, written, &mut cells);
        }
    }

    fn counted_type(&mut self, name: &ast::Name, written: &ast::Type, cells: &mut usize) -> Option<Type> {
        let ty = self.resolve_type(written)?;
        *cells += ty.cells().1;
        if *cells > limits::CELLS {
            let message = "the variables and parameters are too large together";
            let error = limits::exceeded("state", message, name.span, limits::CELLS, "entries in all");
            return self.halt(error.help("a `map<nat, T>` has no size"));
        }
        Some(ty)
    }
}
