//! Subroutines. A call of a `fn` is replaced by its body, which gets slots and sites of its own in the caller's
//! frame and sees none of the caller's local names.

use crate::check::advice::errors::{arity, error, repeated};
use crate::check::builtins::function_usage;
use crate::check::state::checker::Checker;
use crate::check::state::frame::Local;
use crate::check::state::symbols::DeclaredSubroutine;
use crate::source::{File, Span};
use crate::syntax::ast;
use crate::system::{Expr, ExprKind, Place, Root, Stmt, StmtKind, Type};

impl<'a> Checker<'a> {
    pub fn enter_subroutine(&mut self, written: &'a ast::Subroutine) {
        let name = &written.name;
        if let Some(first) = self.subroutines.get(&name.text) {
            let what = format!("the `fn` `{}`", name.text);
            return self.report(repeated(&what, name.span, first.written.name.span, "rename one of them"));
        }
        self.check_distinct(written.params.iter().map(|(name, _)| name));
        let declared = DeclaredSubroutine { written, types: Vec::new(), is_active: false, is_called: false };
        self.subroutines.insert(name.text.clone(), declared);
    }

    pub fn resolve_subroutines(&mut self) {
        for id in 0..self.subroutines.len() {
            let written = self.subroutines[id].written;
            let types = written.params.iter().map(|(_, ty)| self.resolve_type(ty)).collect();
            self.subroutines[id].types = types;
        }
    }

    /// Appends the statements that a call stands for.
    pub fn inline(&mut self, name: &ast::Name, args: &[ast::Expr], block: &mut Vec<Stmt>) -> Option<()> {
        let Some((id, _, declared)) = self.subroutines.get_full(&name.text) else {
            return self.not_a_subroutine(name);
        };
        let (written, types, is_active) = (declared.written, declared.types.clone(), declared.is_active);
        self.note_use(name.span, written.name.span, None);
        if args.len() != types.len() {
            let params: Vec<_> = written.params.iter().map(|(name, _)| &*name.text).collect();
            let usage = format!("{}({});", name.text, params.join(", "));
            return self.fail(arity(name, args, &usage).label(written.name.span, "declared here"));
        }
        if is_active {
            let message = format!("`{}` is recursive: a call of it leads to another", name.text);
            let help = "a `fn` cannot be recursive; a procedure repeats by posting itself";
            let error = error("recursive", message, name.span, "called here", help);
            return self.fail(error.label(written.name.span, "while this runs"));
        }
        let locals = self.each(args.iter().zip(types), |this, (arg, ty)| this.pass(arg, ty?, block))?;
        block.extend(self.subroutine_body(id, locals)?);
        Some(())
    }

    /// Reads an argument into a slot of its own, unless it is a constant that fits.
    fn pass(&mut self, arg: &ast::Expr, ty: Type, block: &mut Vec<Stmt>) -> Option<Local> {
        let (mut value, span) = (self.typed(arg, &ty)?, arg.span);
        if let Some(constant) = Local::constant(&value).filter(|_| value.ty.lies_in(&ty)) {
            return Some(constant);
        }
        // A local takes +∞, and an argument does not. A sum of one term asks for a finite value.
        if value.ty == Type::Real {
            value = Expr { kind: ExprKind::Sum(vec![value]), ty: Type::Real, span };
        }
        let slot = self.frame.slot();
        let place = Place { root: Root::Local(slot), path: Vec::new(), ty: ty.clone(), span };
        self.emit(StmtKind::Assign(place, value), span, block);
        Some(Local::Slot(slot, ty))
    }

    fn subroutine_body(&mut self, id: usize, args: Vec<Local>) -> Option<Vec<Stmt>> {
        let declared = &mut self.subroutines[id];
        let written = declared.written;
        (declared.is_active, declared.is_called) = (true, true);
        let body = self.without_locals(|this| {
            for ((name, _), arg) in written.params.iter().zip(args) {
                this.frame.bind(name, arg);
            }
            this.block(&written.body)
        });
        self.subroutines[id].is_active = false;
        body
    }

    /// Finds the errors that hold for any arguments in the `fn`s that nothing calls.
    pub fn check_uncalled_subroutines(&mut self) {
        for id in 0..self.subroutines.len() {
            let declared = &self.subroutines[id];
            if !declared.is_called {
                let unknown = |ty: &Option<Type>| ty.clone().map_or(Local::Unknown, |ty| Local::Slot(0, ty));
                let args = declared.types.iter().map(unknown).collect();
                let (_, frame) = self
                    .framed(File::Model, |this| this.dead_if(true, |this| this.subroutine_body(id, args)));
                self.restrict_to_model(&frame.reads);
            }
        }
    }

    fn not_a_subroutine<T>(&mut self, name: &ast::Name) -> Option<T> {
        let word = &*name.text;
        let refusal = |span: Span, what: &str, help: String| {
            error("not_a_fn", format!("`{word}` is {what}, not a `fn`"), span, "called here", help)
        };
        if self.families.contains_key(word) {
            let help = format!("a procedure is never called: post it, as in `post({word}, dirac(0));`");
            return self.fail(refusal(name.span, "a procedure", help));
        }
        if self.global(word).is_some() || function_usage(word).is_some() {
            let help = "give the value to a variable with `:=`, or name it with `let`".to_owned();
            return self.fail(refusal(name.span, "a value", help));
        }
        let help = match word {
            "record" => "write `record s = e;` or `record s;`",
            "cancel" => "write `cancel P;` or `cancel P(a) if c;`",
            "remove" => "write `remove x from q if c;`",
            _ => "declare it, as in `fn f(a: nat) { ... }`",
        };
        self.unknown(
            "`fn`",
            name,
            |this| {
                let declared = this.subroutines.keys().map(|name| &**name);
                declared.chain(["post", "post_rate", "enqueue"]).collect()
            },
            help,
        )
    }
}
