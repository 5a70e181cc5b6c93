//! A model's bodies and standing rates, prepared for speed. Counting, branching and the commonest other statements are
//! done directly. Everything else goes to the interpreter, and so does every error.

use std::ops::Range;

use super::action::{Action, lone_member};
use super::counter::{Comparison, Conjunction, Counter, Offset, Simulator, conjuncts, constant};
use super::operand::Test;
use crate::interpret::{Agenda, Data, Mixed, Posted, Run, Scalar};
use crate::system::{Binary, Expr, ExprKind, Place, Proc, ProcId, Root, Site, Stmt, StmtKind, Target, Type};

#[repr(u8)]
enum Instruction<'a> {
    /// Goes on at `otherwise` unless the condition holds.
    Require {
        quick: Option<Comparison>,
        test: Option<Box<Test<'a>>>,
        condition: &'a Expr,
        otherwise: usize,
    },
    /// Goes on at `otherwise` unless a coin with this bias says so.
    Flip {
        site: Site,
        probability: f64,
        otherwise: usize,
    },
    Jump(usize),
    /// The value must be at least `least`.
    Assign {
        counter: Counter,
        value: Offset,
        least: i64,
        statement: &'a Stmt,
    },
    PostRate {
        proc: ProcId,
        rate: Mixed,
        float: f64,
    },
    Act(Box<Action<'a>>, &'a Stmt),
    Interpret(&'a Stmt),
}

/// `factor * counter when gate`, with or without a counter.
struct Rate {
    gate: Conjunction,
    factor: f64,
    counter: Option<Counter>,
}

struct Body {
    instructions: Range<usize>,
    frame: usize,
    rate: Option<Rate>,
}

#[derive(Default)]
pub struct Program<'a> {
    instructions: Vec<Instruction<'a>>,
    /// One for each procedure.
    bodies: Vec<Body>,
}

impl<'a> Program<'a> {
    pub fn new(machine: &mut Simulator<'a>) -> Self {
        let mut program = Self::default();
        for Proc { body, standing, frame, .. } in &machine.model.procs {
            let start = program.instructions.len();
            program.translate(machine, body);
            let rate = standing.as_ref().and_then(|rate| Rate::new(machine, &rate.expr));
            program.bodies.push(Body {
                instructions: start..program.instructions.len(),
                frame: *frame,
                rate,
            });
        }
        program
    }

    fn translate(&mut self, machine: &mut Simulator<'a>, statements: &'a [Stmt]) {
        for statement in statements {
            let start = self.instructions.len();
            match &statement.kind {
                StmtKind::If(condition, yes, no) => {
                    for condition in conjuncts(condition) {
                        let quick = Comparison::new(machine, condition);
                        let test = Test::new(machine, condition).map(Box::new);
                        self.instructions.push(Instruction::Require { quick, test, condition, otherwise: 0 });
                    }
                    self.branches(machine, start, yes, no);
                }
                StmtKind::Prob(site, probability, yes, no) => match bias(machine, probability) {
                    Some(probability) => {
                        self.instructions.push(Instruction::Flip { site: *site, probability, otherwise: 0 });
                        self.branches(machine, start, yes, no);
                    }
                    None => self.instructions.push(Instruction::Interpret(statement)),
                },
                kind => self.instructions.push(
                    match kind {
                        StmtKind::Assign(place, value) => assignment(machine, place, value, statement),
                        StmtKind::PostRate { target, args, rate } if args.is_empty() => {
                            post(machine, target, rate)
                        }
                        _ => None,
                    }
                    .or_else(|| Some(Instruction::Act(Box::new(Action::new(machine, kind)?), statement)))
                    .unwrap_or(Instruction::Interpret(statement)),
                ),
            }
        }
    }

    /// Adds the two branches of the tests that begin at `start`.
    fn branches(&mut self, machine: &mut Simulator<'a>, start: usize, yes: &'a [Stmt], no: &'a [Stmt]) {
        let tests = start..self.instructions.len();
        self.translate(machine, yes);
        let mut second = self.instructions.len();
        if !no.is_empty() {
            self.instructions.push(Instruction::Jump(0));
            self.translate(machine, no);
            self.instructions[second] = Instruction::Jump(self.instructions.len());
            second += 1;
        }
        for test in &mut self.instructions[tests] {
            if let Instruction::Require { otherwise, .. } | Instruction::Flip { otherwise, .. } = test {
                *otherwise = second;
            }
        }
    }

    #[inline(always)]
    pub fn run(&self, machine: &mut Simulator, proc: ProcId, args: &[Data<Mixed>]) -> Run<()> {
        let body = &self.bodies[proc];
        machine.observations.clear();
        machine.enter_body(body.frame, args);
        let Range { start: mut next, end } = body.instructions;
        while next < end {
            machine.begin();
            next += 1;
            match &self.instructions[next - 1] {
                Instruction::Require { quick, test, condition, otherwise } => {
                    let quick =
                        match (quick.as_ref().and_then(|quick| quick.holds(&machine.world.vars)), test) {
                            (None, Some(test)) => test.holds(machine),
                            (quick, _) => quick,
                        };
                    if !quick.map_or_else(|| machine.truth(condition), Ok)? {
                        next = *otherwise;
                    }
                }
                Instruction::Flip { site, probability, otherwise } => {
                    if machine.chance.share_at(*site) >= *probability {
                        next = *otherwise;
                    }
                }
                Instruction::Jump(target) => next = *target,
                Instruction::Assign { counter, value, least, statement } => {
                    let value = value.read(&machine.world.vars).filter(|value| value >= least);
                    match value.and_then(|value| counter.write(&mut machine.world.vars, value)) {
                        Some(()) => machine.world.written(counter.var, counter.entry.map(i64::from)),
                        None => machine.block(std::slice::from_ref(statement))?,
                    }
                }
                Instruction::PostRate { proc, rate, float } => {
                    machine
                        .world
                        .push_source(Posted { proc: *proc, args: Vec::new(), when: rate.clone() }, *float);
                }
                Instruction::Act(action, statement) => match action.run(machine) {
                    Some(done) => done?,
                    None => machine.block(std::slice::from_ref(statement))?,
                },
                Instruction::Interpret(statement) => machine.block(std::slice::from_ref(statement))?,
            }
        }
        Ok(())
    }

    /// The present rate of a standing source.
    #[inline(always)]
    pub fn rate(&self, machine: &mut Simulator, proc: ProcId) -> Run<f64> {
        machine.work += 1;
        if let Some(rate) = self.bodies[proc].rate.as_ref().and_then(|rate| rate.read(&machine.world.vars)) {
            return Ok(rate);
        }
        let rate = machine.standing_rate(proc)?;
        Ok(if rate.signum()?.is_gt() { rate.to_f64().max(f64::MIN_POSITIVE) } else { 0.0 })
    }
}

fn assignment<'a>(
    machine: &mut Simulator,
    place: &Place,
    value: &Expr,
    statement: &'a Stmt,
) -> Option<Instruction<'a>> {
    let Root::Var(var) = place.root else { return None };
    let least = match place.ty {
        Type::Nat => 0,
        Type::Int | Type::Real | Type::Bool | Type::Enum(_) => i64::MIN,
        _ => return None,
    };
    let (counter, value) = (Counter::at(machine, var, &place.path)?, Offset::new(machine, value)?);
    Some(Instruction::Assign { counter, value, least, statement })
}

fn post<'a>(machine: &mut Simulator, target: &Target, rate: &Expr) -> Option<Instruction<'a>> {
    let (proc, rate) = (lone_member(machine, target)?, positive(machine, rate)?);
    Some(Instruction::PostRate { proc, float: rate.to_f64(), rate })
}

/// A constant that is positive, even as a float.
fn positive(machine: &mut Simulator, expr: &Expr) -> Option<Mixed> {
    constant(machine, expr)?.stored().ok().filter(|value| value.to_f64() > value.margin())
}

/// A constant that is clearly a probability.
fn bias(machine: &mut Simulator, expr: &Expr) -> Option<f64> {
    Some(positive(machine, expr)?.to_f64()).filter(|probability| *probability < 1.0)
}

impl Rate {
    fn new(machine: &mut Simulator, expr: &Expr) -> Option<Self> {
        let (gate, rate) = match &expr.kind {
            ExprKind::If(gate, rate, zero) if constant(machine, zero) == Some(Mixed::zero()) => {
                (conjuncts(gate), &**rate)
            }
            _ => (&[][..], expr),
        };
        let (factor, counter) = match (positive(machine, rate), &rate.kind) {
            (Some(factor), _) => (factor, None),
            (None, ExprKind::Binary(Binary::Mul, a, b)) => [(a, b), (b, a)]
                .into_iter()
                .find_map(|(a, b)| Some((positive(machine, a)?, Some(Counter::new(machine, b)?))))?,
            (None, ExprKind::Binary(Binary::Div, a, b)) => {
                (Mixed::one().div(&positive(machine, b)?).ok()?, Some(Counter::new(machine, a)?))
            }
            (None, _) => (Mixed::one(), Some(Counter::new(machine, rate)?)),
        };
        Some(Self { gate: Conjunction::new(machine, gate)?, factor: factor.to_f64(), counter })
    }

    #[inline(always)]
    fn read(&self, vars: &[Data<Mixed>]) -> Option<f64> {
        let times = self.counter.map_or(Some(1), |counter| counter.read(vars)).filter(|times| *times >= 0)?;
        Some(self.factor * (times * i64::from(self.gate.holds(vars)?)) as f64)
    }
}
