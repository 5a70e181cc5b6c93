//! Gives out names that are valid and distinct, and as close as can be to those of the source.

use rustc_hash::FxHashMap;

use super::term::Symbol;
use crate::source::limits;
use crate::syntax::{self, ast::ExprKind};

/// One name space. With each name that is taken goes the last number that was tried after it.
#[derive(Default)]
pub struct Names(FxHashMap<Symbol, usize>);

impl Names {
    pub fn is_free(&self, name: &str) -> bool {
        let is_name = syntax::parse_expr(name).is_some_and(|expr| matches!(expr.kind, ExprKind::Name(_)));
        is_name && name != "_" && !self.0.contains_key(name)
    }

    /// Takes `wanted` if it is free, else that with `suffix`, and else that with a number too.
    pub fn take(&mut self, wanted: &str, suffix: &str) -> Symbol {
        // Room is left for the suffix and the number.
        let letters = wanted.chars().take(limits::NAME - 32);
        let mut name: String = letters.map(|c| if c.is_ascii_alphanumeric() { c } else { '_' }).collect();
        if !name.starts_with(|c: char| !c.is_ascii_digit()) {
            name.insert(0, '_');
        }
        if !self.is_free(&name) {
            name += suffix;
        }
        let stem: Symbol = name.as_str().into();
        while !self.is_free(&name) {
            let number = self.0.entry(stem.clone()).or_insert(1);
            *number += 1;
            name = format!("{stem}{number}");
        }
        let name: Symbol = name.into();
        self.0.insert(name.clone(), 1);
        name
    }
}
