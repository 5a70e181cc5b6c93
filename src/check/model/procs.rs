//! Procedures: their signatures, one body for each member of a family, and the start of a run.

use std::collections::BTreeMap;

use crate::check::advice::errors::{error, repeated};
use crate::check::state::checker::Checker;
use crate::check::state::symbols::DeclaredFamily;
use crate::source::{File, Span, limits};
use crate::syntax::ast::{self, Domain, ItemKind};
use crate::system::{Family, FamilyId, Place, Proc, Root, Stmt, Type, VarId};

/// The name of the procedure that runs first.
const START: &str = "p0";

impl<'a> Checker<'a> {
    pub fn enter_proc(&mut self, written: &'a ast::Proc) {
        let name = &written.name;
        if &*name.text == START {
            return;
        }
        if let Some(first) = self.families.get(&name.text) {
            let what = format!("the procedure `{}`", name.text);
            return self.report(repeated(&what, name.span, first.written.name.span, "rename one of them"));
        }
        let family = Family { name: name.text.to_string(), members: 0..0, first_index: None };
        let declared = DeclaredFamily {
            written,
            family,
            index: None,
            range: None,
            params: Vec::new(),
            armed: BTreeMap::new(),
            rates: None,
        };
        self.families.insert(name.text.clone(), declared);
    }

    pub fn resolve_families(&mut self) {
        let mut procs = 0;
        for id in 0..self.families.len() {
            let written = self.families[id].written;
            self.check_distinct(written.params.iter().map(|(name, _)| name));
            let mut size = 1;
            for (position, (name, domain)) in written.params.iter().enumerate() {
                let ty = match domain {
                    Domain::Type(ty) => self.resolve_type(ty),
                    Domain::Range(range) if position == 0 => {
                        let range = self.range(range);
                        size = range.clone().map_or(0, Iterator::count);
                        let declared = &mut self.families[id];
                        declared.family.first_index = Some(range.as_ref().map_or(0, |range| range.start));
                        (declared.index, declared.range) = (Some(name), range);
                        continue;
                    }
                    Domain::Range(_) => {
                        let message = "only the first parameter can have a range";
                        self.fail(error(
                            "range_parameter",
                            message,
                            name.span,
                            "not the first",
                            "give it the type `nat` or `int`",
                        ))
                    }
                };
                self.families[id].params.push((name, ty));
            }
            if procs + size > limits::RANGE {
                let error = limits::exceeded(
                    "procedures",
                    "there are too many procedures",
                    written.name.span,
                    limits::RANGE,
                    "in all families",
                );
                self.halt::<()>(error.help("a parameter of type `nat` makes no copies"));
                (size, self.families[id].range) = (0, None);
            }
            self.families[id].family.members = procs..procs + size;
            procs += size;
        }
    }

    /// The procedure that a `post` or a certificate names.
    pub fn family(&mut self, name: &ast::Name) -> Option<FamilyId> {
        if &*name.text == START {
            let help = "it runs once, at time 0; move what repeats to another procedure";
            return self.fail(error("p0", "`p0` is never posted", name.span, "it has no events", help));
        }
        let Some((family, _, declared)) = self.families.get_full(&name.text) else {
            let help = "declare it in the model, as in `proc P() { ... }`";
            return self.unknown(
                "procedure",
                name,
                |this| this.families.keys().map(|name| &**name).collect(),
                help,
            );
        };
        self.note_use(name.span, declared.written.name.span, None);
        Some(family)
    }

    pub fn procs(&mut self) -> Option<Vec<Proc>> {
        let families = self.each(0..self.families.len(), |this, id| {
            this.each_member(id, |this, index| this.member(id, index))
        })?;
        Some(families.into_iter().flatten().collect())
    }

    /// Runs `work` for each member of a family, in a new frame where the index has its value.
    pub fn each_member<T>(
        &mut self,
        family: FamilyId,
        mut work: impl FnMut(&mut Self, Option<i64>) -> Option<T>,
    ) -> Option<Vec<T>> {
        let DeclaredFamily { index, ref range, .. } = self.families[family];
        let Some(index) = index else {
            return Some(vec![self.framed(File::Model, |this| work(this, None)).0?]);
        };
        let (range, mut results) = (range.clone(), Vec::new());
        let mut values = range.clone().unwrap_or_default();
        self.unroll(index, range, |this| {
            let (local, _) = this.frame.get(&index.text)?.clone();
            let (result, _) = this.framed(File::Model, |this| {
                this.frame.bind(index, local);
                work(this, values.next())
            });
            if !this.dead {
                results.push(result?);
            }
            Some(true)
        })?;
        Some(results)
    }

    /// Binds the parameters after a family's index to the first slots.
    pub fn bind_params(&mut self, family: FamilyId) {
        for (name, ty) in &self.families[family].params {
            self.frame.bind_slot(name, ty.clone());
        }
    }

    fn member(&mut self, family: FamilyId, index: Option<i64>) -> Option<Proc> {
        let written = self.families[family].written;
        self.spend(self.families[family].weight(), written.name.span)?;
        self.bind_params(family);
        let body = self.block(&written.body);
        let params =
            self.families[family].params.iter().map(|(name, ty)| Some((name.text.to_string(), ty.clone()?)));
        let params = params.collect::<Option<_>>();
        let name = written.name.text.to_string();
        let name = index.map_or(name.clone(), |index| format!("{name}({index})"));
        let proc = self.finish(name, params?, body, written.name.span)?;
        Some(Proc { standing: self.rate_of_member(family, index), ..proc })
    }

    fn finish(
        &mut self,
        name: String,
        params: Vec<(String, Type)>,
        body: Option<Vec<Stmt>>,
        span: Span,
    ) -> Option<Proc> {
        let reads = self.frame.reads;
        self.restrict_to_model(&reads)?;
        Some(Proc { name, params, standing: None, body: body?, frame: self.frame.slots, span })
    }

    /// The initialisers of the variables, and then `p0`.
    pub fn start(&mut self, items: &[&ast::Item]) -> Option<Proc> {
        let (start, _) = self.framed(File::Model, |this| {
            let initialisers = this.initialisers(items);
            let written = this.p0(items);
            let body = this.block(written.map_or(&[], |written| &written.body));
            let body = initialisers.zip(body).map(|(first, then)| first.into_iter().chain(then).collect());
            this.finish(
                START.to_owned(),
                Vec::new(),
                body,
                written.map_or(Span::start_of(File::Model), |p0| p0.name.span),
            )
        });
        start
    }

    fn p0<'i>(&mut self, items: &[&'i ast::Item]) -> Option<&'i ast::Proc> {
        let mut all = items.iter().filter_map(|item| match &item.kind {
            ItemKind::Proc(proc) if &*proc.name.text == START => Some(proc),
            _ => None,
        });
        let first = all.next()?;
        if let Some(second) = all.next() {
            self.report(repeated("the procedure `p0`", second.name.span, first.name.span, "merge the two"));
        }
        if let Some((name, _)) = first.params.first() {
            let help = "declare it with `param`";
            self.report(error("p0", "`p0` takes no parameters", name.span, "remove this", help));
            self.lost_names = true;
        }
        if let Some(standing) = &first.standing {
            let help = "it runs once, at time 0; give the source another name";
            self.report(error("p0", "`p0` has no rate", standing.rate.span, "remove this", help));
        }
        Some(first)
    }

    fn initialisers(&mut self, items: &[&ast::Item]) -> Option<Vec<Stmt>> {
        let declarations = items.iter().flat_map(|item| match &item.kind {
            ItemKind::Var(names, _, value) => vec![(value.as_ref(), item.span); names.len()],
            _ => Vec::new(),
        });
        let mut body = Vec::new();
        self.each(declarations.enumerate(), |this, (var, (value, span))| match value {
            Some(value) => this.initialiser(var, value, span, &mut body),
            None => Some(()),
        })?;
        Some(body)
    }

    fn initialiser(&mut self, var: VarId, value: &ast::Expr, span: Span, body: &mut Vec<Stmt>) -> Option<()> {
        let declared = &self.vars[var];
        let place = Place {
            root: Root::Var(var),
            path: Vec::new(),
            ty: declared.ty.clone()?,
            span: declared.name.span,
        };
        self.fill(place, value, span, body)?;
        match self.frame.reads.last_var.take() {
            Some((read, reading)) if read >= var => {
                let name = self.vars[read].name;
                let message = format!("`{}` is read before it is initialised", name.text);
                let error = error(
                    "order",
                    message,
                    reading.span,
                    "read here",
                    "variables start in order: declare it earlier",
                );
                self.fail(error.label(name.span, "declared here"))
            }
            _ => Some(()),
        }
    }
}
