//! Opens and closes the scopes of local names.

use rustc_hash::FxHashMap;

use super::checker::Checker;
use super::frame::Frame;
use super::symbols::Global;
use crate::check::advice::errors::repeated;
use crate::source::File;
use crate::syntax::ast::Name;

impl Checker<'_> {
    /// Runs `work`, and then forgets the names that it bound.
    pub fn scoped<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let known = self.frame.order.len();
        let result = work(self);
        for name in self.frame.order.drain(known..) {
            self.frame.names.get_mut(&name).and_then(Vec::pop);
        }
        result
    }

    /// Runs `work` in this frame, but with none of its names in sight.
    pub fn without_locals<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = (std::mem::take(&mut self.frame.names), std::mem::take(&mut self.frame.order));
        let result = work(self);
        (self.frame.names, self.frame.order) = outer;
        result
    }

    /// Whether a name that stands alone has a value here.
    pub fn is_in_sight(&self, name: &str) -> bool {
        let global_has_value = |global| match global {
            Global::Def(def) => self.defs.declared[def].params.is_empty(),
            _ => true,
        };
        name != "_" && (self.frame.get(name).is_some() || self.global(name).is_some_and(global_has_value))
    }

    /// Runs `work` in a new frame, and gives that frame too.
    pub fn framed<T>(&mut self, file: File, work: impl FnOnce(&mut Self) -> T) -> (T, Frame) {
        let outer = std::mem::replace(&mut self.frame, Frame::new(file));
        let result = work(self);
        (result, std::mem::replace(&mut self.frame, outer))
    }

    /// Reports a name that one list binds twice. Only `_` may repeat.
    pub fn check_distinct<'n>(&mut self, names: impl IntoIterator<Item = &'n Name>) {
        let mut seen = FxHashMap::default();
        for name in names.into_iter().filter(|name| &*name.text != "_") {
            if let Some(first) = seen.insert(&name.text, name.span) {
                self.report(repeated(
                    &format!("the name `{}`", name.text),
                    name.span,
                    first,
                    "rename one of them",
                ));
            }
        }
    }
}
