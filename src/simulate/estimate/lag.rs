//! Signs that a run ended before the model had shown all that it does.

use crate::interpret::{Data, Mixed, Run, Scalar};
use crate::simulate::engine::{Engine, Reads, operands, statements};
use crate::source::Span;
use crate::system::{Binary, Expr, ExprKind, Model, ProcId, StmtKind, Type};

/// What is pending at the end of a run must have fired so often since the warm-up.
const FEWEST_FIRINGS: u64 = 4;
/// A gap is closing if it has shrunk between so many marks of a run, and never grown.
const CLOSING_MOVES: u32 = 3;
/// A run reads at most one threshold for so many of its events.
const EVENTS_PER_THRESHOLD: u64 = 32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lag {
    /// The procedure of this name is pending, and has hardly fired.
    Rare(Span),
    /// A timed event of the procedure waits for much of a run.
    Timer(Span),
    /// The two sides of this comparison have only come closer.
    Threshold(Span),
    /// One stretch of a run is much like the one before, so the start may not be forgotten either.
    Memory,
}

/// A comparison or a remainder, at which the model may change its ways.
struct Threshold<'a> {
    /// It is met where the two are equal.
    sides: [&'a Expr; 2],
    span: Span,
    frame: usize,
    /// The difference of the sides at the latest mark.
    gap: f64,
    /// How often that has shrunk. None once it has grown, or passed 0.
    moves: Option<u32>,
}

/// Follows one run at a time, by marks that are evenly spaced from the end of its warm-up to its own end.
pub struct Watch<'a> {
    thresholds: Vec<Threshold<'a>>,
    /// Stands for each local name that a threshold reads.
    zeros: Vec<Data<Mixed>>,
    firings: Vec<u64>,
    /// The clock at the first mark, and the posts that had been made by the last two.
    begun: f64,
    posts: [u64; 2],
    marks: u32,
}

impl<'a> Watch<'a> {
    /// For runs of so many events.
    pub fn new(model: &'a Model, length: u64) -> Self {
        let mut thresholds = Vec::new();
        for (expr, frame) in steering(model) {
            collect(model, expr, frame, &mut thresholds);
        }
        thresholds.truncate(usize::try_from(length / EVENTS_PER_THRESHOLD).unwrap_or(usize::MAX));
        let frame = thresholds.iter().map(|threshold| threshold.frame).max().unwrap_or(0);
        let zeros = vec![Data::Number(Mixed::zero()); frame];
        Self { thresholds, zeros, firings: vec![0; model.procs.len()], begun: 0.0, posts: [0; 2], marks: 0 }
    }

    /// The first mark of a run.
    pub fn begin(&mut self, engine: &mut Engine) {
        self.firings.fill(0);
        (self.begun, self.marks) = (engine.machine.world.now.to_f64(), 0);
        self.posts = [engine.machine.world.timetable.posts(); 2];
        for threshold in &mut self.thresholds {
            let gap = threshold.read(engine, &self.zeros).ok();
            (threshold.gap, threshold.moves) = (gap.unwrap_or(0.0), gap.map(|_| 0));
        }
    }

    /// Counts the event that has just fired.
    #[inline(always)]
    pub fn count(&mut self, engine: &Engine) {
        if let Some(proc) = engine.fired {
            self.firings[proc] += 1;
        }
    }

    pub fn mark(&mut self, engine: &mut Engine) {
        self.marks += 1;
        self.posts = [self.posts[1], engine.machine.world.timetable.posts()];
        for threshold in &mut self.thresholds {
            let Some(moves) = threshold.moves else { continue };
            let gap = threshold.read(engine, &self.zeros).unwrap_or(0.0);
            let kept = gap / threshold.gap;
            threshold.moves = (0.0 < kept && kept <= 1.0).then_some(moves + u32::from(kept < 1.0));
            threshold.gap = gap;
        }
    }

    /// What shows, after the last mark and one more race, that the run was too short.
    pub fn lag(&self, engine: &Engine) -> Option<Lag> {
        let world = &engine.machine.world;
        let now = world.now.to_f64();
        let soon = now + (now - self.begun) / f64::from(self.marks);
        let lingers = |proc: &ProcId| world.timetable.lingers(*proc, self.posts[0], soon);
        let name = |proc: ProcId| engine.machine.model.procs[proc].span;
        let procs = || 0..self.firings.len();
        let mut rare = procs().filter(|proc| self.firings[*proc] < FEWEST_FIRINGS);
        let closing = self.thresholds.iter().find(|threshold| threshold.moves >= Some(CLOSING_MOVES));
        (rare.find(|proc| world.rates.get(*proc) > 0.0 || lingers(proc)).map(name).map(Lag::Rare))
            .or_else(|| procs().find(lingers).map(name).map(Lag::Timer))
            .or(closing.map(|threshold| Lag::Threshold(threshold.span)))
    }
}

impl Threshold<'_> {
    fn read(&self, engine: &mut Engine, zeros: &[Data<Mixed>]) -> Run<f64> {
        let machine = &mut engine.machine;
        machine.enter(self.frame, &zeros[..self.frame]);
        Ok(machine.number(self.sides[0])?.to_f64() - machine.number(self.sides[1])?.to_f64())
    }
}

/// The expressions by which the state decides what happens, each with the size of its frame.
fn steering(model: &Model) -> Vec<(&Expr, usize)> {
    let clauses = model.procs.iter().filter_map(|proc| proc.standing.as_ref());
    let mut all: Vec<_> = clauses.map(|clause| (&clause.expr, clause.frame)).collect();
    for proc in &model.procs {
        let mut add = |expr| all.push((expr, proc.frame));
        for statement in statements(&proc.body) {
            match &statement.kind {
                StmtKind::If(expr, ..)
                | StmtKind::Prob(_, expr, ..)
                | StmtKind::Assign(_, expr)
                | StmtKind::Enqueue(_, expr)
                | StmtKind::Record(_, expr)
                | StmtKind::PostRate { rate: expr, .. } => add(expr),
                StmtKind::Sample(_, draw) | StmtKind::Post { delay: draw, .. } => {
                    draw.distribution.map(&mut add);
                }
                StmtKind::Dequeue { .. } | StmtKind::Cancel(_) | StmtKind::Remove { .. } => {}
            }
        }
    }
    all.extend(model.defs.iter().map(|def| (&def.body.expr, def.body.frame)));
    all
}

fn collect<'a>(model: &Model, expr: &'a Expr, frame: usize, thresholds: &mut Vec<Threshold<'a>>) {
    let sides = match &expr.kind {
        ExprKind::Compare(_, a, b) if a.ty != Type::Bool => Some([&**a, &**b]),
        ExprKind::Binary(Binary::Mod, _, period) => Some([expr, &**period]),
        _ => None,
    };
    if let Some(sides) = sides.filter(|_| !Reads::of(model, expr).is_constant()) {
        thresholds.push(Threshold { sides, span: expr.span, frame, gap: 0.0, moves: None });
    }
    operands(expr).into_iter().for_each(|operand| collect(model, operand, frame, thresholds));
}
