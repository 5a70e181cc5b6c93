//! Named distributions. Each use of a `dist` is replaced by its law, which gets sites of its own in the user's
//! frame and sees none of its local names.

use super::laws::Law;
use crate::check::advice::errors::{error, repeated};
use crate::check::builtins::distribution_usage;
use crate::check::state::checker::Checker;
use crate::check::state::reads::Sight;
use crate::check::state::symbols::DeclaredDist;
use crate::source::{File, Span};
use crate::syntax::ast;

impl<'a> Checker<'a> {
    pub fn enter_dist(&mut self, name: &'a ast::Name, law: &'a ast::Expr, span: Span) {
        if let Some(first) = self.dists.get(&name.text) {
            let what = format!("the `dist` `{}`", name.text);
            return self.report(repeated(&what, name.span, first.name.span, "rename one of them"));
        }
        let declared = DeclaredDist { name, law, span, is_active: false, is_used: false };
        self.dists.insert(name.text.clone(), declared);
    }

    /// The law that a name stands for, where `written` is that name alone.
    pub(super) fn named_law(&mut self, name: &ast::Name, written: &ast::Expr) -> Option<Law> {
        if let Some(id) = self.dists.get_index_of(&name.text) {
            return self.law_of_dist(id, name.span);
        }
        if self.is_in_sight(&name.text) {
            return self.draw(written).map(Law::from);
        }
        let help = match distribution_usage(&name.text) {
            Some(usage) => format!("write `{usage}`"),
            None => format!("declare it, as in `dist {} = exp(1);`", name.text),
        };
        self.unknown("`dist`", name, |this| this.dists.keys().map(|name| &**name).collect(), &help)
    }

    fn law_of_dist(&mut self, id: usize, used_at: Span) -> Option<Law> {
        let DeclaredDist { name, law, is_active, .. } = self.dists[id];
        self.note_use(used_at, name.span, None);
        if is_active {
            let message = format!("`{}` is recursive: it is defined by itself", name.text);
            let error = error("recursive", message, used_at, "used here", "write out its branches");
            return self.fail(error.label(name.span, "while this is being defined"));
        }
        (self.dists[id].is_active, self.dists[id].is_used) = (true, true);
        let outer = std::mem::take(&mut self.frame.reads);
        let law = self.without_locals(|this| this.law(law));
        let reads = std::mem::replace(&mut self.frame.reads, outer);
        self.dists[id].is_active = false;
        self.restrict(&reads, Sight::Params, "a `dist`")?;
        self.frame.reads.note_call(&reads, used_at);
        law
    }

    /// Finds the errors in the `dist`s that nothing draws from.
    pub fn check_unused_dists(&mut self) {
        for id in 0..self.dists.len() {
            let DeclaredDist { name, is_used, .. } = self.dists[id];
            if !is_used {
                self.framed(File::Model, |this| this.law_of_dist(id, name.span));
            }
        }
    }
}
