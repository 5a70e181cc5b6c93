//! Statements.

use super::laws::Law;
use crate::check::advice::errors::{decimal_comma, error};
use crate::check::expr::fold::{truth_of, value_of};
use crate::check::state::checker::Checker;
use crate::check::state::frame::Local;
use crate::check::state::symbols::Global;
use crate::source::{Span, limits};
use crate::syntax::ast;
use crate::system::{Distribution, Expr, FamilyId, Place, Root, Stmt, StmtKind, Target, Type};

impl Checker<'_> {
    pub fn block(&mut self, written: &[ast::Stmt]) -> Option<Vec<Stmt>> {
        let mut block = Vec::new();
        if let Some(stmt) = written.first().filter(|_| self.nesting >= limits::DEPTH) {
            let message = "this is nested too deeply, counting the `fn`s on the way";
            let error = limits::exceeded("depth", message, stmt.span, limits::DEPTH, "levels");
            return self.halt(error.help("shorten the chain of `fn`s"));
        }
        self.nesting += 1;
        let checked = self.scoped(|this| this.each(written, |this, stmt| this.stmt(stmt, &mut block)));
        self.nesting -= 1;
        checked.map(|_| block)
    }

    /// Appends what a statement unrolls to.
    fn stmt(&mut self, stmt: &ast::Stmt, block: &mut Vec<Stmt>) -> Option<()> {
        let span = stmt.span;
        self.spend(2, span)?;
        let kind = match &stmt.kind {
            ast::StmtKind::Skip => return Some(()),
            ast::StmtKind::Set(place, value) => return self.set(place, value, span, block),
            ast::StmtKind::Add(place, amount) => self.add(place, amount, span)?,
            ast::StmtKind::Let(name, value) => {
                let Some(kind) = self.bind(name, value, span, block)? else { return Some(()) };
                kind
            }
            ast::StmtKind::If(condition, yes, no) => {
                let condition = self.condition(condition);
                let known = condition.as_ref().and_then(truth_of);
                let yes = self.dead_if(known == Some(false), |this| this.block(yes));
                let no = self.dead_if(known == Some(true), |this| this.block(no));
                if let Some(truth) = known {
                    block.extend(if truth { yes } else { no }?);
                    return Some(());
                }
                StmtKind::If(condition?, yes?, no?)
            }
            ast::StmtKind::Prob(probability, yes, no) => {
                let (site, probability) = (self.frame.site(), self.number(probability));
                let (yes, no) = (self.block(yes), self.block(no));
                StmtKind::Prob(site, probability?, yes?, no?)
            }
            ast::StmtKind::For(name, range, body) => {
                let range = self.range(range);
                return self.unroll(name, range, |this| {
                    let body = this.block(body)?;
                    if !this.dead {
                        block.extend(body);
                    }
                    Some(true)
                });
            }
            ast::StmtKind::Enqueue(queue, value) => {
                let ((queue, entry), value) = self.queue(queue).zip(self.expr(value))?;
                self.admit(&value.ty, &entry, value.span)?;
                StmtKind::Enqueue(queue, value)
            }
            ast::StmtKind::Post(name, args) => return self.post(name, args, span, block),
            ast::StmtKind::PostRate(name, args) => self.post_rate(name, args)?,
            ast::StmtKind::Record(name, value) => self.record(name, value.as_ref())?,
            ast::StmtKind::Cancel(pattern, condition) => self.cancel(pattern, condition.as_ref())?,
            ast::StmtKind::Remove(names, queue, condition) => self.remove(names, queue, condition)?,
            ast::StmtKind::Call(name, args) => return self.inline(name, args, block),
        };
        self.emit(kind, span, block);
        Some(())
    }

    pub fn emit(&mut self, kind: StmtKind, span: Span, block: &mut Vec<Stmt>) {
        self.lint(&kind);
        block.push(Stmt { kind, span });
    }

    fn set(
        &mut self,
        target: &ast::Place,
        value: &ast::Value,
        span: Span,
        block: &mut Vec<Stmt>,
    ) -> Option<()> {
        let place = self.place(target);
        let kind = match value {
            ast::Value::Expr(value) => {
                let value = self.refuse_decimal_comma(value).and_then(|()| self.expr(value));
                self.assignment(place?, value?)?
            }
            ast::Value::Draw(written) => {
                let (place, law) = place.zip(self.law(written))?;
                self.admit(law.ty(), &place.ty, written.span)?;
                // Checking it again counts each further copy towards the limit on unrolling.
                let mut first = Some(place);
                return self.branch_out(law, span, block, &mut |this, draw| {
                    Some(StmtKind::Sample(first.take().or_else(|| this.place(target))?, draw))
                });
            }
            ast::Value::Dequeue(written) => {
                let (into, (queue, entry)) = place.zip(self.queue(written))?;
                self.admit(&entry, &into.ty, written.span)?;
                StmtKind::Dequeue { into, queue }
            }
        };
        self.emit(kind, span, block);
        Some(())
    }

    /// `x += e`, as `x := x + e`.
    fn add(&mut self, written: &ast::Place, amount: &ast::Expr, span: Span) -> Option<StmtKind> {
        let (place, amount) = self.place(written).zip(self.number(amount))?;
        let mut old = self.name(&written.name)?;
        for index in &written.path {
            let (index, ty) = self.index(Some((&old.ty, old.span)), index)?;
            old = self.select(old, index, ty, written.span)?;
        }
        self.admit(&old.ty, &Type::Real, written.span)?;
        let new = self.sum(vec![old, amount], span)?;
        self.assignment(place, new)
    }

    fn assignment(&mut self, place: Place, value: Expr) -> Option<StmtKind> {
        let receiver = if value.ty.is_scalar() { place.ty.cells().0 } else { &place.ty };
        self.admit(&value.ty, receiver, value.span)?;
        Some(StmtKind::Assign(place, value))
    }

    /// Appends the assignments that give a variable its first value. A list fills an array entry by entry.
    pub fn fill(&mut self, place: Place, value: &ast::Expr, span: Span, block: &mut Vec<Stmt>) -> Option<()> {
        match (&place.ty, &value.kind) {
            (Type::Array(entry, size), ast::ExprKind::Brackets(entries)) if entries.len() > 1 => {
                if entries.len() != *size {
                    let message = format!("the array has {size} entries, and the list has {}", entries.len());
                    return self.fail(error(
                        "list",
                        message,
                        value.span,
                        "this list",
                        "give one value for each entry, or one for all",
                    ));
                }
                self.each(entries.iter().enumerate(), |this, (position, value)| {
                    let mut place = Place { ty: (**entry).clone(), ..place.clone() };
                    place.path.push(this.constant(position.into(), value.span)?);
                    this.fill(place, value, span, block)
                })?;
            }
            _ => {
                let value = self.expr(value)?;
                let kind = self.assignment(place, value)?;
                self.emit(kind, span, block);
            }
        }
        Some(())
    }

    /// A `let`. One of a constant needs no statement, and one of a mixture first appends the draws to `block`.
    fn bind(
        &mut self,
        names: &[ast::Name],
        value: &ast::Value,
        span: Span,
        block: &mut Vec<Stmt>,
    ) -> Option<Option<StmtKind>> {
        let receiver = |this: &mut Self, ty: Option<Type>| {
            let slot = this.bind_entry(names, ty.clone())?;
            Some(Place { root: Root::Local(slot), path: Vec::new(), ty: ty?, span: names[0].span })
        };
        Some(Some(match value {
            ast::Value::Expr(value) => {
                let value = self.expr(value);
                if let ([name], Some(constant)) = (names, value.as_ref().and_then(Local::constant)) {
                    self.frame.bind(name, constant);
                    return Some(None);
                }
                StmtKind::Assign(receiver(self, value.as_ref().map(|value| value.ty.clone()))?, value?)
            }
            ast::Value::Draw(written) => {
                let law = self.law(written);
                let place = receiver(self, law.as_ref().map(|law| law.ty().clone()))?;
                match law? {
                    Law::Plain(draw, _) => StmtKind::Sample(place, draw),
                    mixture => StmtKind::Assign(place, self.outcome(mixture, span, block)?),
                }
            }
            ast::Value::Dequeue(queue) => {
                let (queue, entry) = self.queue(queue).unzip();
                StmtKind::Dequeue { into: receiver(self, entry)?, queue: queue? }
            }
        }))
    }

    fn place(&mut self, written: &ast::Place) -> Option<Place> {
        let name = &written.name;
        let local = self.frame.get(&name.text).map(|(_, declared)| *declared);
        let var = match (local, self.global(&name.text)) {
            (None, Some(Global::Var(var))) => var,
            (None, None) => return self.unknown_value(name),
            _ => {
                let declared = local.unwrap_or_else(|| self.globals[&name.text].1);
                let help = "only a `var` changes; `let` gives a new value a new name";
                let error = error(
                    "immutable",
                    format!("`{}` cannot be changed", name.text),
                    name.span,
                    "changed here",
                    help,
                );
                return self.fail(error.label(declared, "not declared with `var`"));
            }
        };
        let (mut ty, mut path) = (self.name(name)?.ty, Vec::new());
        self.spend(ty.height(), name.span)?;
        for index in &written.path {
            let (index, entry) = self.index(Some((&ty, name.span)), index)?;
            self.spend(entry.height(), name.span)?;
            path.push(index);
            ty = entry;
        }
        Some(Place { root: Root::Var(var), path, ty, span: written.span })
    }

    /// A place that holds a queue, and the type of its entries.
    pub fn queue(&mut self, written: &ast::Place) -> Option<(Place, Type)> {
        let place = self.place(written)?;
        let entry = self.entry_type(&place.ty, place.span)?;
        Some((place, entry))
    }

    fn post(
        &mut self,
        name: &ast::Name,
        args: &[ast::Expr],
        span: Span,
        block: &mut Vec<Stmt>,
    ) -> Option<()> {
        let family = self.posted(name, args, "post")?;
        let (delay, args) = args.split_last()?;
        let (arguments, law) = self.arguments(family, args).zip(self.law(delay))?;
        self.admit(law.ty(), &Type::Real, delay.span)?;
        // Checking them again counts each further copy towards the limit on unrolling.
        let mut first = Some(arguments);
        self.branch_out(law, span, block, &mut |this, delay| {
            let (target, args) = first.take().or_else(|| this.arguments(family, args))?;
            Some(match delay.distribution {
                Distribution::Exp(rate) if this.memoryless.clause.is_some() => {
                    this.memoryless.posted.entry(family).or_insert(delay.span);
                    StmtKind::PostRate { target, args, rate }
                }
                _ => StmtKind::Post { target, args, delay },
            })
        })
    }

    fn post_rate(&mut self, name: &ast::Name, args: &[ast::Expr]) -> Option<StmtKind> {
        let family = self.posted(name, args, "post_rate")?;
        let (rate, args) = args.split_first()?;
        let (rate, (target, args)) = self.number(rate).zip(self.arguments(family, args))?;
        if !self.dead {
            let member = target.index.as_deref().and_then(value_of).cloned();
            self.families[family].armed.entry(member).or_insert(name.span);
        }
        Some(StmtKind::PostRate { target, args, rate })
    }

    /// The procedure that `keyword` names, if `args` are one for each parameter and one more.
    fn posted(&mut self, name: &ast::Name, args: &[ast::Expr], keyword: &str) -> Option<FamilyId> {
        let family = self.family(name)?;
        self.refuse_standing(family, name, "posted")?;
        let declared = &self.families[family];
        if args.len() == declared.written.params.len() + 1 {
            return Some(family);
        }
        let mut wanted = declared.param_names();
        if keyword == "post" {
            wanted.push("distribution")
        } else {
            wanted.insert(0, "rate")
        }
        let usage = format!("{keyword}({}, {});", name.text, wanted.join(", "));
        let message = format!(
            "`{keyword}` of `{}` takes {} arguments, not {}",
            name.text,
            wanted.len() + 1,
            args.len() + 1
        );
        let error = error("arguments", message, name.span, "posted here", format!("write `{usage}`"));
        let error = error.label(declared.written.name.span, "declared here");
        self.fail(decimal_comma(args).filter(|_| args.len() > wanted.len()).unwrap_or(error))
    }

    fn arguments(&mut self, family: FamilyId, args: &[ast::Expr]) -> Option<(Target, Vec<Expr>)> {
        let declared = &self.families[family];
        let has_index = declared.index.is_some();
        let types = declared
            .index
            .map(|_| Some(Type::Int))
            .into_iter()
            .chain(declared.params.iter().map(|(_, ty)| ty.clone()));
        let types: Vec<_> = types.collect();
        let mut args = self.each(args.iter().zip(types), |this, (arg, ty)| this.typed(arg, &ty?))?;
        let index = has_index.then(|| args.remove(0).into());
        Some((Target { family, index }, args))
    }
}
