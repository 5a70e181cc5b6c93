//! Runs the body of a procedure on a symbolic state.

use std::mem::replace;
use std::rc::Rc;

use super::context::Context;
use super::pending::{Event, Order, Sources};
use super::read::{Reader, frame, is_key};
use super::sample::Sample;
use super::state::State;
use super::value::{Value, ill_typed, is_long};
use crate::system::{
    Distribution, Draw, Expr, Place, Proc, ProcId, Root, SeriesId, Site, Slot, Stmt, StmtKind, Target, Type,
};
use crate::term::{Bool, Num};

/// What a body does, on all its paths at once.
pub struct Run {
    /// The state that it leaves, in terms of the samples.
    pub state: State,
    /// In the order of drawing. The law of one may depend on those before it.
    pub samples: Vec<Sample>,
    pub observations: Rc<[Observation]>,
    pub defined: Bool,
}

/// What one `record` observes.
#[derive(Clone, Copy)]
pub struct Observation {
    pub series: SeriesId,
    /// That the run passes it.
    pub made: Bool,
    pub value: Num,
}

impl Context<'_> {
    pub fn run(&self, proc: &Proc, args: &[Value], state: State) -> Run {
        let (frame, path) = (frame(args, proc.frame), Bool::truth(true));
        let mut machine = Machine {
            cx: self,
            state,
            frame,
            path,
            samples: Vec::new(),
            observations: Vec::new(),
            needs: Vec::new(),
        };
        machine.block(&proc.body);
        let Machine { mut state, samples, observations, needs, .. } = machine;
        self.renew_standing(&mut state);
        Run { state, samples, observations: observations.into(), defined: Bool::all(needs) }
    }
}

struct Machine<'a> {
    cx: &'a Context<'a>,
    state: State,
    /// No two `let`s share a slot, so branches need not merge it.
    frame: Vec<Value>,
    /// The condition under which control is here.
    path: Bool,
    samples: Vec<Sample>,
    observations: Vec<Observation>,
    needs: Vec<Bool>,
}

impl Machine<'_> {
    fn block(&mut self, body: &[Stmt]) {
        body.iter().for_each(|statement| self.statement(&statement.kind));
    }

    fn statement(&mut self, statement: &StmtKind) {
        match statement {
            // wp(x := e, f) = f[x / e]
            StmtKind::Assign(place, expr) => {
                let path = self.path_of(place);
                let value = match place.root {
                    Root::Local(_) if place.ty == expr.ty => {
                        self.read(|reader, frame| reader.value(expr, frame))
                    }
                    _ => self.fitting(expr, &place.ty),
                };
                self.update(place, &path, |_| value.clone());
            }
            // wp(x ~ D, f) = ∫ f[x / v] D(dv)
            StmtKind::Sample(place, draw) => {
                let (path, value) = (self.path_of(place), self.draw(draw));
                self.assign(place, &path, value);
            }
            // wp(if c A else B, f) = [c]·wp(A, f) + [¬c]·wp(B, f)
            StmtKind::If(condition, a, b) => {
                let condition = self.finite(condition).bool();
                self.branch(condition, a, b);
            }
            // wp(prob p A else B, f) = p·wp(A, f) + (1 − p)·wp(B, f)
            StmtKind::Prob(site, chance, a, b) => {
                let chance = self.finite(chance).scalar();
                let heads = self.sample(*site, Distribution::Bernoulli(chance));
                self.branch(heads.ge(1), a, b);
            }
            // wp(enqueue(q, e), f) = f[q / q·e]
            StmtKind::Enqueue(place, item) => {
                let Type::Queue(ty) = &place.ty else { ill_typed() };
                let (path, item) = (self.path_of(place), self.fitting(item, ty));
                self.update(place, &path, |queue| Value::Queue(queue.fifo().enqueued(item.clone())));
            }
            // wp(x := dequeue(q), f) = f[x / front of q][q / rest of q]
            StmtKind::Dequeue { into, queue } => {
                let (destination, path) = (self.path_of(into), self.path_of(queue));
                let before = self.fetch(queue, &path);
                self.need(before.fifo().len.ge(1));
                self.update(queue, &path, |queue| Value::Queue(queue.fifo().dequeued()));
                self.assign(into, &destination, before.fifo().front());
            }
            // wp(remove x from q if c, f) = f[q / the x of q with ¬c]
            StmtKind::Remove { queue, entry, condition } => self.remove(queue, *entry, condition),
            // wp(post(P, a, D), f) = ∫ f[events / events + (P, a, now + v)] D(dv)
            StmtKind::Post { target, args, delay } => {
                let (receivers, delay) = (self.receivers(target, args), self.draw(delay).scalar());
                self.need(delay.ge(0));
                let (time, order) = (self.state.now + delay, Order::Posted(self.state.posts));
                self.state.posts += 1;
                for (proc, present, args) in receivers {
                    self.state.edit(proc).posted.push(Event { proc, present, time, order, rank: 0, args });
                }
            }
            // wp(post_rate(P, λ, a), f) = f[sources / sources + (P, a, λ)]
            StmtKind::PostRate { target, args, rate } => {
                let (receivers, rate) = (self.receivers(target, args), self.finite(rate).scalar());
                self.need(rate.gt(0));
                for (proc, present, args) in receivers {
                    let sources = &mut self.state.edit(proc).sources;
                    match sources.iter_mut().find(|alike| alike.rate == rate && alike.args == args) {
                        Some(alike) => alike.count = alike.count + present.indicator(),
                        None => {
                            sources.push(Sources { count: present.indicator(), rate, args, standing: None })
                        }
                    }
                }
            }
            // wp(record s = e, f) = f[observations / observations + (s, e)]
            StmtKind::Record(series, value) => {
                let value = self.finite(value).scalar();
                self.observations.push(Observation { series: *series, made: self.path, value });
            }
            // wp(cancel P(a) if c, f) = f[pending / those of it that are not P(a) with c]
            StmtKind::Cancel(over) => {
                let path = self.path;
                for (proc, left) in self.read(|reader, frame| reader.cancelled(over, path, frame)) {
                    self.state.pending[proc] = Rc::new(left);
                }
            }
        }
    }

    /// Runs both sides and merges the variables. What either side posts, cancels or records carries its path as a condition.
    fn branch(&mut self, condition: Bool, a: &[Stmt], b: &[Stmt]) {
        if let Some(taken) = condition.as_constant() {
            return self.block(if taken { a } else { b });
        }
        let (path, before) = (self.path, self.state.vars.clone());
        self.path = path & condition;
        self.block(a);
        let after_a = replace(&mut self.state.vars, before);
        self.path = path & !condition;
        self.block(b);
        self.path = path;
        for (merged, first) in self.state.vars.iter_mut().zip(&after_a) {
            *merged = Value::select(condition, first, merged);
        }
    }

    fn need(&mut self, condition: Bool) {
        self.needs.push(self.path.implies(condition));
    }

    fn read<T>(&mut self, read: impl FnOnce(&mut Reader, &mut [Value]) -> T) -> T {
        let (value, defined) =
            Reader::new(self.cx, &self.state).apart(|reader| read(reader, &mut self.frame));
        self.need(defined);
        value
    }

    fn finite(&mut self, expr: &Expr) -> Value {
        self.read(|reader, frame| reader.finite(expr, frame))
    }

    fn draw(&mut self, draw: &Draw) -> Value {
        if let Distribution::Dirac(value) = &draw.distribution {
            return self.finite(value);
        }
        let law = draw.distribution.map(|parameter| self.finite(parameter).scalar());
        self.sample(draw.site, law).into()
    }

    fn sample(&mut self, site: Site, law: Distribution<Num>) -> Num {
        let sample = Sample { path: self.path, ..Sample::new(site, law) };
        self.need(sample.is_valid());
        self.samples.push(sample);
        sample.value()
    }

    /// The procedures that may be posted, each with the condition that it is and with the arguments.
    fn receivers(&mut self, target: &Target, args: &[Expr]) -> Vec<(ProcId, Bool, Vec<Value>)> {
        let members = self.read(|reader, frame| reader.members(target, frame));
        let mut args: Vec<Value> = args.iter().map(|arg| self.finite(arg)).collect();
        if let Some((proc, _)) = members.first() {
            let types = &self.cx.system.model.procs[*proc].params;
            args = args.into_iter().zip(types).map(|(arg, (_, ty))| self.fitted(arg, ty)).collect();
        }
        members.into_iter().map(|(proc, meant)| (proc, self.path & meant, args.clone())).collect()
    }

    /// With a variable index, the condition must be defined only in the queue that is meant.
    fn remove(&mut self, place: &Place, entry: Slot, condition: &Expr) {
        let path = self.path_of(place);
        let meant = self.fetch(place, &path);
        let left = self.read(|reader, frame| reader.removed(meant.fifo(), entry, condition, frame));
        let root = self.fetch(place, &[]);
        let mut reader = Reader::new(self.cx, &self.state);
        *self.root(place) = root.updated(&path, &mut |queue| match *queue == meant {
            true => Value::Queue(left.clone()),
            false => Value::Queue(reader.removed(queue.fifo(), entry, condition, &mut self.frame)),
        });
    }

    /// The indices and keys that lead to a place.
    fn path_of(&mut self, place: &Place) -> Vec<Num> {
        let Root::Var(var) = place.root else { return Vec::new() };
        let mut ty = &self.cx.system.model.vars[var].ty;
        let keys = place.path.iter().map(|key| {
            let key = self.finite(key).scalar();
            self.need(is_key(ty, key));
            let (Type::Array(entry, _) | Type::Map(_, entry)) = ty else { ill_typed() };
            ty = entry;
            key
        });
        keys.collect()
    }

    fn root(&mut self, place: &Place) -> &mut Value {
        match place.root {
            Root::Var(id) => &mut self.state.vars[id],
            Root::Local(slot) => &mut self.frame[slot],
        }
    }

    fn fetch(&mut self, place: &Place, path: &[Num]) -> Value {
        path.iter().fold(self.root(place).clone(), |value, key| value.entry(*key))
    }

    fn update(&mut self, place: &Place, path: &[Num], mut change: impl FnMut(&Value) -> Value) {
        let root = self.root(place);
        *root = root.updated(path, &mut change);
    }

    /// A local that receives a sample or an entry has the type of that.
    fn assign(&mut self, place: &Place, path: &[Num], value: Value) {
        let value = if let Root::Var(_) = place.root { self.fitted(value, &place.ty) } else { value };
        self.update(place, path, |_| value.clone());
    }

    /// The value of an expression on its way to a place of type `ty`.
    fn fitting(&mut self, expr: &Expr, ty: &Type) -> Value {
        let value = self.finite(expr);
        if expr.ty == *ty && is_long(ty) { value } else { self.fitted(value, ty) }
    }

    /// A value on its way to a place of type `ty`. A scalar fills an array.
    fn fitted(&mut self, value: Value, ty: &Type) -> Value {
        match (ty, &value) {
            (Type::Tuple(types), Value::Array(parts)) => {
                parts.iter().zip(types).map(|(part, ty)| self.fitted(part.clone(), ty)).collect()
            }
            (Type::Array(entry, size), Value::Array(_) | Value::Long(..)) => {
                (0..*size as i64).map(|at| self.fitted(value.entry(at.into()), entry)).collect()
            }
            (Type::Array(entry, size), _) => self.fitted(value, entry).repeated(*size, is_long(ty)),
            (Type::Nat, _) => {
                self.need(value.scalar().ge(0));
                value
            }
            _ => value,
        }
    }
}
