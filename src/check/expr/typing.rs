//! Which values fit where, and the types that the text names.

use crate::check::advice::errors::{error, mismatch};
use crate::check::state::checker::Checker;
use crate::check::types::TYPE_NAMES;
use crate::source::{Span, limits};
use crate::syntax::ast;
use crate::system::{Expr, Type};

/// The advice for a value of type `found` in a place that takes a number, or else a boolean.
fn advice(found: &Type, takes_number: bool) -> &'static str {
    match found {
        Type::Bool if takes_number => "`[c]` is 1 where `c` holds and 0 elsewhere",
        Type::Queue(_) => "`len(q)` is the length of a queue, and `dequeue(q)` takes its front",
        Type::Array(..) | Type::Map(..) => "pick one entry, as in `a[i]`",
        Type::Enum(_) => "the values of an `enum` are only compared, with `==` and `!=`",
        Type::Tuple(_) => "name its components, as in `let (a, b) = dequeue(q);`",
        _ => "compare it, as in `x > 0` or `x == 1`",
    }
}

impl Checker<'_> {
    /// Fails unless a value of type `from`, at `span`, may go where `to` is wanted. That an integer which
    /// goes to a `nat` is not negative is left to an obligation.
    pub fn admit(&mut self, from: &Type, to: &Type, span: Span) -> Option<()> {
        if (from.is_integral() && to.is_integral()) || from.lies_in(to) {
            return Some(());
        }
        if let (Type::Tuple(from), Type::Tuple(to)) = (from, to)
            && from.len() == to.len()
        {
            return from.iter().zip(to).try_for_each(|(from, to)| self.admit(from, to, span));
        }
        if from.is_numeric() && to.is_numeric() {
            let help = "nothing truncates, and `/` is exact: use `floor` or `ceil`, or declare a `real`";
            return self.fail_if_live(mismatch("an integer", from, span, help));
        }
        let (wanted, help) = match to {
            Type::Real => ("a number".to_owned(), advice(from, true)),
            Type::Int | Type::Nat => ("an integer".to_owned(), advice(from, true)),
            Type::Bool => ("a condition".to_owned(), advice(from, false)),
            Type::Enum(_) => (format!("`{to}`"), "write one of the values in its declaration"),
            Type::Tuple(_) => (format!("`{to}`"), "write one value for each component, as in `(a, b)`"),
            _ => (format!("`{to}`"), "a whole array, queue or map goes only where its own type is declared"),
        };
        self.fail(mismatch(&wanted, from, span, help))
    }

    /// An expression that may go where `ty` is wanted.
    pub fn typed(&mut self, expr: &ast::Expr, ty: &Type) -> Option<Expr> {
        self.refuse_decimal_comma(expr)?;
        let checked = self.expr(expr)?;
        self.admit(&checked.ty, ty, expr.span)?;
        Some(checked)
    }

    pub fn number(&mut self, expr: &ast::Expr) -> Option<Expr> {
        self.typed(expr, &Type::Real)
    }

    pub fn integer(&mut self, expr: &ast::Expr) -> Option<Expr> {
        self.typed(expr, &Type::Int)
    }

    pub fn condition(&mut self, expr: &ast::Expr) -> Option<Expr> {
        self.typed(expr, &Type::Bool)
    }

    /// The type that the text names.
    pub fn resolve_type(&mut self, written: &ast::Type) -> Option<Type> {
        let name = &written.name;
        self.spend(written.depth * written.sizes.len().max(1), name.span)?;
        let is_queue = &*name.text == "queue";
        let args = self.each(&written.args, if is_queue { Self::resolve_entry } else { Self::resolve_type });
        let sizes = self.each(&written.sizes, Self::array_size);
        let mut ty = match (&*name.text, args?.as_slice()) {
            ("real", []) => Type::Real,
            ("int", []) => Type::Int,
            ("nat", []) => Type::Nat,
            ("bool", []) => Type::Bool,
            ("queue", [entry]) => Type::Queue(entry.clone().into()),
            ("map", [key, entry]) if key.is_scalar() => Type::Map(key.clone().into(), entry.clone().into()),
            ("map", [key, _]) => {
                let help = "nest the maps, as in `map<nat, map<nat, real>>`";
                return self.fail(mismatch(
                    "a single value as the key",
                    key,
                    written.args[0].name.span,
                    help,
                ));
            }
            (word, []) if self.enums.contains_key(word) => {
                let (declared, span) = self.enums[word].clone();
                self.note_use(name.span, span, None);
                Type::Enum(declared)
            }
            _ => return self.unknown_type(name),
        };
        for (size, written) in sizes?.into_iter().zip(&written.sizes) {
            ty = Type::Array(ty.into(), size);
            if ty.cells().1 > limits::ARRAY {
                let error = limits::exceeded(
                    "array",
                    "this array is too large",
                    written.span,
                    limits::ARRAY,
                    "entries",
                );
                return self.fail(error.help("a `map<nat, T>` has no size"));
            }
        }
        Some(ty)
    }

    /// The type of a queue's entries, which alone may be a tuple.
    fn resolve_entry(&mut self, written: &ast::Type) -> Option<Type> {
        if &*written.name.text != ast::Type::TUPLE {
            return self.resolve_type(written);
        }
        let mut parts = self.each(&written.args, |this, part| {
            let ty = this.resolve_type(part)?;
            this.component(&ty, part.name.span).map(|()| ty)
        })?;
        if parts.len() == 1 { parts.pop() } else { Some(Type::Tuple(parts)) }
    }

    fn unknown_type<T>(&mut self, name: &ast::Name) -> Option<T> {
        let word = &*name.text;
        let names = TYPE_NAMES.into_iter().chain(self.enums.keys().map(|name| &**name));
        let help = match (word, crate::syntax::closest(word, names).filter(|_| !TYPE_NAMES.contains(&word))) {
            (ast::Type::TUPLE, _) => {
                "only a queue's entries are tuples, as in `queue<(real, nat)>`".to_owned()
            }
            ("float" | "double", _) => "write `real`".to_owned(),
            ("list" | "deque", _) => "write `queue<T>`, or `T[N]` for a fixed length".to_owned(),
            ("dict", _) => "write `map<K, T>`".to_owned(),
            (_, Some(closest)) => format!("did you mean `{closest}`?"),
            _ => "the types are `real`, `int`, `nat`, `bool`, `queue<T>`, `map<K, T>`, `T[N]` and `enum`s"
                .to_owned(),
        };
        self.fail(error("unknown_type", "this is not a type", name.span, "unknown", help))
    }

    fn array_size(&mut self, size: &ast::Expr) -> Option<usize> {
        let value = self.whole_constant(size, "an array's size")?;
        if value < 0.into() {
            let help = "`T[N]` has the N entries `0..N`";
            return self.fail(error(
                "size",
                "an array's size is negative",
                size.span,
                format!("this is {value}"),
                help,
            ));
        }
        Some(value.try_into().unwrap_or(usize::MAX))
    }
}
