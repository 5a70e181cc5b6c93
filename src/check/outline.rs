//! What the names in the text stand for, as far as that can be told in spite of errors. Editors use it.

use std::collections::BTreeMap;

use super::checker::Checker;
use super::declare::Global;
use super::types::join;
use crate::source::Span;
use crate::system::Type;

#[derive(Debug, Default)]
pub struct Outline {
    /// What the two files declare outside the procedures, by the place of the name.
    pub declarations: BTreeMap<Span, Declaration>,
    /// The name in a declaration or binding, for each place that uses it.
    pub uses: BTreeMap<Span, Span>,
    /// The types of the values of names, by the place that declares or binds them.
    pub types: BTreeMap<Span, Type>,
}

#[derive(Debug)]
pub struct Declaration {
    pub name: String,
    pub kind: Kind,
    /// The names of the parameters of a `def` or a procedure.
    pub params: Vec<String>,
    /// The text that describes it: a whole `def` or `const`, a procedure's heading, or the name.
    pub text: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Param,
    Var,
    Const,
    Def,
    Proc,
}

impl Checker<'_> {
    /// Notes that the name at `used` is the one at `declared`, if an outline is wanted.
    pub fn note_use(&mut self, used: Span, declared: Span, ty: Option<&Type>) {
        let Some(outline) = self.outline.as_mut().filter(|_| used != declared) else { return };
        outline.uses.insert(used, declared);
        // Dead code gives its indices a stand-in type.
        if let Some(ty) = ty.filter(|_| !self.dead || !outline.types.contains_key(&declared)) {
            let known = outline.types.entry(declared).or_insert_with(|| ty.clone());
            *known = join(known, ty).unwrap_or_else(|| ty.clone());
        }
    }

    /// Completes the outline with the declarations.
    pub fn finish_outline(&mut self) -> Outline {
        let mut outline = self.outline.take().unwrap_or_default();
        for (name, (global, span)) in &self.globals {
            let (kind, ty, params, text) = match *global {
                Global::Param(param) => (Kind::Param, &self.params[param].ty, &[][..], *span),
                Global::Var(var) => (Kind::Var, &self.vars[var].ty, &[][..], *span),
                Global::Variant(of, _) => {
                    (Kind::Const, &Some(Type::Enum(self.enums[of].0.clone())), &[][..], *span)
                }
                Global::Def(def) => {
                    let def = &self.defs.declared[def];
                    (if def.is_const { Kind::Const } else { Kind::Def }, &None, def.params, def.span)
                }
            };
            outline.types.extend(ty.clone().map(|ty| (*span, ty)));
            let params = params.iter().map(|param| param.text.to_string()).collect();
            outline.declarations.insert(*span, Declaration { name: name.to_string(), kind, params, text });
        }
        for declared in self.families.values() {
            let (name, span) = (declared.family.name.clone(), declared.written.name.span);
            let params = declared.param_names().into_iter().map(str::to_owned).collect();
            outline
                .declarations
                .insert(span, Declaration { name, kind: Kind::Proc, params, text: declared.written.heading });
            outline
                .types
                .extend(declared.params.iter().filter_map(|(name, ty)| Some((name.span, ty.clone()?))));
        }
        outline
    }
}
