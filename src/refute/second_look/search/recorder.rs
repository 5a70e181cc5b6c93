//! Runs expressions and statements on the interpreter's machine, and marks each decision.
//!
//! It takes only the control flow into its own hands, so that it can name each condition, and hold it to the value
//! that it had in another trace. All that it finds is checked by the interpreter alone.

use super::dice::Dice;
use super::rational::as_float;
use super::trace::{Branch, Mark, Signs, Trace, name};
use crate::interpret::{Chance, Data, Float, Machine, Run, Scalar, Stop};
use crate::refute::operands::operands;
use crate::system::{Compare, DefId, Expr, ExprKind, Stmt, StmtKind, Type, Unary};

/// The most operations and marks of one trace, and the most marks inside one operation.
const WORK_LIMIT: u64 = 100_000;
const MARK_LIMIT: usize = 600;
const INNER_LIMIT: usize = 6;

pub struct Recorder<'a, 't> {
    pub machine: &'t mut Machine<'a, Float, Dice>,
    pub trace: Trace,
    /// If there is one, conditions take the values that they had there. A decision behind `a == b` can then be
    /// measured while a alone moves.
    pub guide: Option<&'t Trace>,
    /// Sets apart the marks of an expression that is read more than once.
    pub context: Branch,
}

impl Recorder<'_, '_> {
    /// Names a node of the tree by its address, which is only ever compared.
    fn branch<T>(&self, node: &T) -> Branch {
        name((self.context, std::ptr::from_ref(node).addr()))
    }

    fn push(&mut self, mark: Mark) {
        self.machine.work += 2;
        if self.trace.marks.len() < MARK_LIMIT {
            self.trace.marks.push(mark);
        }
    }

    /// Marks a condition, and gives the value to go on with.
    fn decide(&mut self, mark: Mark) -> bool {
        let guided =
            self.guide.and_then(|guide| guide.marks[guide.find(mark.branch, self.trace.marks.len())?].truth);
        self.push(mark);
        guided.or(mark.truth) == Some(true)
    }

    pub fn compare(&mut self, branch: Branch, a: &Float, relation: Compare, b: &Float) -> Run<bool> {
        let order = a.order(b)?;
        let (value, truth) = (a.to_f64() - b.to_f64(), relation.accepts(order));
        let (sign, alike) = (order as i8, Signs::making(relation, truth));
        let truth = Some(truth);
        Ok(self.decide(Mark { branch, value, sign, alike, truth, is_boolean: false, is_binding: false }))
    }

    fn boolean(&mut self, branch: Branch, truth: bool) -> bool {
        let sign = if truth { 1 } else { -1 };
        let (value, alike, truth) = (f64::from(sign) / 2.0, Signs::only(-sign).others(), Some(truth));
        self.decide(Mark { branch, value, sign, alike, truth, is_boolean: true, is_binding: false })
    }

    /// Marks what the interpreter has decided inside one node.
    fn inner(&mut self, node: Branch) {
        for at in 0..self.machine.chance.notes.len().min(INNER_LIMIT) {
            let (sign, value) = self.machine.chance.notes[at];
            let (branch, alike) = (name((node, at)), Signs::only(sign));
            self.push(Mark { branch, value, sign, alike, truth: None, is_boolean: false, is_binding: false });
        }
        self.machine.chance.notes.clear();
    }

    pub fn condition(&mut self, expr: &Expr) -> Run<bool> {
        match &expr.kind {
            ExprKind::Bool(truth) => return Ok(*truth),
            ExprKind::Unary(Unary::Not, operand) => return Ok(!self.condition(operand)?),
            ExprKind::And(parts) | ExprKind::Or(parts) => {
                let decisive = matches!(expr.kind, ExprKind::Or(_));
                for part in parts {
                    if self.condition(part)? == decisive {
                        return Ok(decisive);
                    }
                }
                return Ok(!decisive);
            }
            ExprKind::If(..) | ExprKind::Call(..) => {
                return Ok(matches!(self.value(expr)?, Data::Bool(true)));
            }
            ExprKind::Compare(relation, a, b) => match (self.value(a)?, self.value(b)?) {
                (Data::Number(a), Data::Number(b)) => {
                    return self.compare(self.branch(expr), &a, *relation, &b);
                }
                (Data::Bool(a), Data::Bool(b)) => return Ok(relation.accepts(a.cmp(&b))),
                _ => {}
            },
            _ => self.scan_operands(expr),
        }
        let truth = self.machine.truth(expr);
        self.inner(self.branch(expr));
        Ok(self.boolean(self.branch(expr), truth?))
    }

    pub fn value(&mut self, expr: &Expr) -> Run<Data<Float>> {
        self.machine.work += 1;
        if self.machine.work > WORK_LIMIT {
            return Err(Stop::Undecided);
        }
        match &expr.kind {
            ExprKind::If(condition, yes, no) => {
                let taken = if self.condition(condition)? { yes } else { no };
                self.value(taken)
            }
            ExprKind::Call(def, args) => self.call(expr, *def, args),
            _ if expr.ty == Type::Bool => self.condition(expr).map(Data::Bool),
            _ => {
                self.scan_operands(expr);
                let value = self.machine.value(expr);
                self.inner(self.branch(&expr.kind) ^ 1);
                value
            }
        }
    }

    fn call(&mut self, call: &Expr, def: DefId, args: &[Expr]) -> Run<Data<Float>> {
        let args = args.iter().map(|arg| self.value(arg)).collect::<Run<Vec<_>>>()?;
        let body = &self.machine.model.defs[def].body;
        let (context, base, top) = (self.context, self.machine.base, self.machine.stack.len());
        (self.context, self.machine.base) = (self.branch(call), top);
        self.machine.stack.extend_from_slice(&args);
        self.machine.stack.resize(top + body.frame.max(args.len()), Data::Infinite);
        let value = self.value(&body.expr);
        self.machine.stack.truncate(top);
        (self.context, self.machine.base) = (context, base);
        value
    }

    /// Marks the conditions in an expression that the interpreter is about to read.
    fn scan(&mut self, expr: &Expr) {
        if expr.ty == Type::Bool || matches!(expr.kind, ExprKind::If(..) | ExprKind::Call(..)) {
            self.aside(|recorder| recorder.value(expr));
        } else {
            self.scan_operands(expr);
        }
    }

    fn scan_operands(&mut self, expr: &Expr) {
        self.machine.work += 1;
        if let ExprKind::Index(collection, index) = &expr.kind
            && let ExprKind::Var(var) = collection.kind
            && let Some(index) =
                self.aside(|recorder| recorder.machine.value(index)).as_ref().and_then(as_float)
            && !self.trace.indices.contains(&(var, index))
        {
            self.trace.indices.push((var, index));
        }
        operands(expr).into_iter().for_each(|operand| self.scan(operand));
    }

    /// Reads something that may be undefined, since the model itself may not read it.
    fn aside(&mut self, read: impl FnOnce(&mut Self) -> Run<Data<Float>>) -> Option<Data<Float>> {
        let (base, top) = (self.machine.base, self.machine.stack.len());
        let value = read(self);
        self.machine.base = base;
        self.machine.stack.truncate(top);
        self.machine.chance.notes.clear();
        value.ok()
    }

    pub fn block(&mut self, block: &[Stmt]) -> Run<()> {
        for statement in block {
            self.machine.begin();
            match &statement.kind {
                StmtKind::If(condition, yes, no) => {
                    let taken = if self.condition(condition)? { yes } else { no };
                    self.block(taken)?;
                }
                StmtKind::Prob(site, chance, yes, no) => {
                    let is_first = self.toss(*site, chance)?;
                    let taken = if self.boolean(self.branch(statement), is_first) { yes } else { no };
                    self.block(taken)?;
                }
                other => {
                    if let StmtKind::Assign(_, expr)
                    | StmtKind::Enqueue(_, expr)
                    | StmtKind::Record(_, expr) = other
                    {
                        self.scan(expr);
                    }
                    let ran = self.machine.block(std::slice::from_ref(statement));
                    self.inner(self.branch(statement) ^ 2);
                    ran?;
                }
            }
        }
        Ok(())
    }

    fn toss(&mut self, site: usize, chance: &Expr) -> Run<bool> {
        let Data::Number(value) = self.value(chance)? else { return Err(Stop::Undecided) };
        let rest = Float::one().sub(&value);
        let checks = [value, rest].map(|it| self.machine.check_not_negative(&it, "probability", chance.span));
        self.inner(self.branch(chance) ^ 3);
        checks.into_iter().collect::<Run<()>>()?;
        self.machine.chance.flip(site, value)
    }
}
