//! Fills in the outline.

use crate::check::advice::outline::{Declaration, Kind, Outline};
use crate::check::state::checker::Checker;
use crate::check::state::symbols::Global;
use crate::check::types::join;
use crate::source::Span;
use crate::system::Type;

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
                    (Kind::Variant, &Some(Type::Enum(self.enums[of].0.clone())), &[][..], *span)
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
        for declared in self.subroutines.values() {
            let written = declared.written;
            let names = written.params.iter().map(|(name, _)| name);
            let params = names.clone().map(|name| name.text.to_string()).collect();
            let name = written.name.text.to_string();
            let declaration = Declaration { name, kind: Kind::Fn, params, text: written.heading };
            outline.declarations.insert(written.name.span, declaration);
            outline
                .types
                .extend(names.zip(&declared.types).filter_map(|(name, ty)| Some((name.span, ty.clone()?))));
        }
        for dist in self.dists.values() {
            let name = dist.name.text.to_string();
            let declaration = Declaration { name, kind: Kind::Def, params: Vec::new(), text: dist.span };
            outline.declarations.insert(dist.name.span, declaration);
        }
        let enums = self.enums.iter().map(|(name, (_, span))| (name, Kind::Enum, *span));
        for (name, kind, text) in
            enums.chain(self.series.iter().map(|(name, span)| (name, Kind::Series, *span)))
        {
            outline
                .declarations
                .insert(text, Declaration { name: name.to_string(), kind, params: Vec::new(), text });
        }
        outline
    }
}
