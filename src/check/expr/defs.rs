//! Calls of `def`s and uses of `const`s. A body is checked once for each way in which it is called: by
//! the values of the constant arguments, and the types of the others. So a chain of `def`s stays a chain.

use crate::check::advice::errors::{arity, error};
use crate::check::state::checker::Checker;
use crate::check::state::frame::Local;
use crate::check::state::reads::{Reads, Sight};
use crate::check::state::symbols::{DeclaredDef, Instance, Outcome, Use};
use crate::source::Span;
use crate::syntax::ast;
use crate::system::{Clause, Def, Expr, ExprKind};

impl Checker<'_> {
    pub fn call_def(&mut self, def: usize, name: &ast::Name, args: &[ast::Expr], span: Span) -> Option<Expr> {
        let value = self.value_of_def(def, name, args, span);
        self.note_use(name.span, self.defs.declared[def].name.span, value.as_ref().map(|value| &value.ty));
        value
    }

    fn value_of_def(&mut self, def: usize, name: &ast::Name, args: &[ast::Expr], span: Span) -> Option<Expr> {
        let DeclaredDef { params, ref fixed, .. } = self.defs.declared[def];
        if params.len() != args.len() {
            let params: Vec<_> = params.iter().map(|param| &*param.text).collect();
            let usage = if params.is_empty() {
                name.text.to_string()
            } else {
                format!("{}({})", name.text, params.join(", "))
            };
            return self
                .fail(arity(name, args, &usage).label(self.defs.declared[def].name.span, "defined here"));
        }
        if let Some((value, _)) = fixed {
            return self.local(value.clone(), span);
        }
        let (mut locals, mut passed) = (Vec::new(), Vec::new());
        for arg in args {
            let arg = self.expr(arg);
            // Dead code is checked by types alone, or it would multiply the copies for nothing.
            locals.push(match (arg.as_ref().and_then(Local::constant).filter(|_| !self.dead), arg) {
                (Some(constant), _) => constant,
                (None, Some(arg)) => {
                    let local = Local::Slot(passed.len(), arg.ty.clone());
                    passed.push(arg);
                    local
                }
                (None, None) => Local::Unknown,
            });
        }
        let is_broken = locals.contains(&Local::Unknown);
        let instance = self.dead_if(is_broken, |this| this.instance(def, locals, name.span))?;
        self.frame.reads.note_call(&instance.reads, span);
        self.descend(instance.height, span)?;
        match instance.result.filter(|_| !is_broken)? {
            Outcome::Constant(value) => self.local(value, span),
            Outcome::Copy(copy, ty) => Some(Expr { kind: ExprKind::Call(copy, passed), ty, span }),
        }
    }

    fn instance(&mut self, def: usize, args: Vec<Local>, called_at: Span) -> Option<Instance> {
        let key = Use { def, args, dead: self.dead };
        if let Some(known) = self.defs.instances.get(&key) {
            return Some(known.clone());
        }
        if let Some(first) = self.defs.active.get_index_of(&def) {
            return self.recursion(first, called_at);
        }
        let declared = &mut self.defs.declared[def];
        declared.is_used = true;
        let DeclaredDef { params, body, span, is_const, .. } = *declared;
        self.spend(4, called_at)?;
        self.defs.active.insert(def);
        let outer_deepest = std::mem::replace(&mut self.deepest, self.depth);
        let ((expr, passed), frame) = self.framed(span.file, |this| {
            for (param, arg) in params.iter().zip(&key.args) {
                this.frame.slots += usize::from(matches!(arg, Local::Slot(..)));
                this.frame.bind(param, arg.clone());
            }
            let passed = this.frame.slots;
            (this.expr(body), passed)
        });
        let height = self.deepest - self.depth;
        self.deepest = self.deepest.max(outer_deepest);
        self.defs.active.pop();
        let expr = expr
            .filter(|_| !is_const || self.restrict(&frame.reads, Sight::Constants, "a `const`").is_some());
        let result = expr.map(|expr| match Local::constant(&expr) {
            Some(value) if passed == 0 => Outcome::Constant(value),
            _ => {
                let outcome = Outcome::Copy(self.defs.copies.len(), expr.ty.clone());
                if !self.dead {
                    self.defs.constants.extend(is_const.then_some(self.defs.copies.len()));
                    self.defs.copies.push(Def { body: Clause { expr, frame: frame.slots, span } });
                }
                outcome
            }
        });
        let instance =
            Instance { result, reads: if is_const { Reads::default() } else { frame.reads }, height };
        self.defs.instances.insert(key, instance.clone());
        Some(instance)
    }

    /// Fails on a call of the `def` at position `first` of the active ones.
    fn recursion<T>(&mut self, first: usize, called_at: Span) -> Option<T> {
        let active = &self.defs.active;
        let name = self.defs.declared[active[first]].name;
        let through = active
            .get_index(first + 1)
            .map_or(String::new(), |next| format!(", through `{}`", self.defs.declared[*next].name.text));
        let message = format!("`{}` is recursive: it is defined by itself{through}", name.text);
        let help = "a `def` cannot be recursive; `sum(e for i in a..b)` and its kin repeat over a range";
        self.fail(
            error("recursive", message, called_at, "used here", help)
                .label(name.span, "while this is being defined"),
        )
    }

    /// Finds the errors that hold for any arguments in the `def`s that nothing calls.
    pub fn check_unused_defs(&mut self) {
        for def in 0..self.defs.declared.len() {
            let DeclaredDef { name, params, is_used, is_const, .. } = self.defs.declared[def];
            if !is_used {
                self.dead_if(!is_const, |this| {
                    this.instance(def, vec![Local::Unknown; params.len()], name.span)
                });
            }
        }
    }
}
