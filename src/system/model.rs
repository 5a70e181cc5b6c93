//! Declarations and statements.

use std::ops::Range;

use super::{Clause, Expr, Pending, ProcId, SeriesId, Site, Slot, Target, Type, Value, VarId};
use crate::source::Span;

#[derive(Clone, Debug)]
pub struct Model {
    pub params: Vec<Param>,
    /// The constants that `--param` replaced, as `K = 50`.
    pub overridden: Vec<String>,
    /// Those of the model file, then those of the certificate file. Each is read only where the ones
    /// before it hold.
    pub assumptions: Vec<Clause>,
    /// The procedures whose exponential delays `memoryless;` has made sources.
    pub memoryless: Vec<String>,
    pub vars: Vec<Var>,
    /// Those of both files, one copy for each way in which they are called. A `def` calls only earlier ones.
    pub defs: Vec<Def>,
    pub families: Vec<Family>,
    /// Every procedure but `p0`, one for each member of a family.
    pub procs: Vec<Proc>,
    pub series: Vec<Series>,
    /// The variables' initialisers as assignments, then the body of `p0`. It starts at time 0 with an empty
    /// event queue, and with every variable zero, `false` or empty.
    pub start: Proc,
}

#[derive(Clone, Debug)]
pub struct Param {
    pub name: String,
    pub ty: Type,
    /// The value that `--param` gave it.
    pub value: Option<Value>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Var {
    pub name: String,
    pub ty: Type,
    pub span: Span,
}

/// What `record` observes.
#[derive(Clone, Debug)]
pub struct Series {
    pub name: String,
    /// Its name in the first `record`.
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Def {
    pub body: Clause,
}

/// One `proc` declaration. A plain procedure is a family of one, without an index.
#[derive(Clone, Debug)]
pub struct Family {
    pub name: String,
    pub members: Range<ProcId>,
    /// The index of the first member.
    pub first_index: Option<i64>,
}

#[derive(Clone, Debug)]
pub struct Proc {
    /// `Server`, or `Serve(2)` for a member of a family.
    pub name: String,
    /// The parameters after the family's index, which is a constant in the body. They fill the first slots.
    pub params: Vec<(String, Type)>,
    /// The rate of a standing source, `if c then e else 0`. It reads variables and parameters only, and is owed
    /// not to be negative. Such a procedure has no `params`, and is never posted or cancelled.
    pub standing: Option<Clause>,
    pub body: Vec<Stmt>,
    /// The number of local slots. No two `let`s share one.
    pub frame: usize,
    /// The name in the declaration.
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Stmt {
    pub kind: StmtKind,
    pub span: Span,
}

/// A value that goes to a place, an argument or a queue must be finite, and not negative where the
/// receiving type says `nat`. Only a local takes +∞. Operands are read before anything is changed.
#[derive(Clone, Debug)]
#[repr(u8)]
pub enum StmtKind {
    /// A scalar that is assigned to an array fills it.
    Assign(Place, Expr),
    Sample(Place, Draw),
    /// A branch whose condition is constant has been folded away.
    If(Expr, Vec<Stmt>, Vec<Stmt>),
    Prob(Site, Expr, Vec<Stmt>, Vec<Stmt>),
    Enqueue(Place, Expr),
    /// The front of `queue` is removed, and then goes to `into`.
    Dequeue {
        into: Place,
        queue: Place,
    },
    /// The target has an index exactly if it is a family, and `args` are the other arguments.
    Post {
        target: Target,
        args: Vec<Expr>,
        delay: Draw,
    },
    PostRate {
        target: Target,
        args: Vec<Expr>,
        rate: Expr,
    },
    /// One observation of a finite number.
    Record(SeriesId, Expr),
    /// Removes the timed events and sources at which the `body` holds. It is read at all before any is removed.
    /// There is no `filter`.
    Cancel(Box<Pending>),
    /// Removes the entries at which `condition` holds. It is read at all before any is removed.
    Remove {
        queue: Place,
        entry: Slot,
        condition: Expr,
    },
}

#[derive(Clone, Debug)]
pub struct Place {
    pub root: Root,
    /// Array indices and map keys, outermost first. Empty for a local.
    pub path: Vec<Expr>,
    /// The type of what stands there.
    pub ty: Type,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub enum Root {
    Var(VarId),
    Local(Slot),
}

#[derive(Clone, Debug)]
pub struct Draw {
    pub site: Site,
    pub distribution: Distribution<Expr>,
    pub span: Span,
}

/// A distribution over numbers, with parameters of type `T`.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Distribution<T> {
    /// Its value may also be a boolean.
    Dirac(T),
    /// The rate.
    Exp(T),
    Uniform(T, T),
    /// The mean and the standard deviation.
    Normal(T, T),
    Bernoulli(T),
    /// The sum of k ≥ 1 exponentials, k being an integer, and their rate.
    Erlang(T, T),
    /// The integers from a to b, both included, with a ≤ b.
    UniformInt(T, T),
    /// The number of trials up to and including the first success: 1, 2, ..., with 0 < p ≤ 1.
    Geometric(T),
    /// The weights of 0, 1, ...: none negative, and not all zero.
    Categorical(Vec<T>),
    /// The number of trials, a whole number that is not negative, and 0 ≤ p ≤ 1.
    Binomial(T, T),
    /// The mean, which may be 0.
    Poisson(T),
    /// The shape and the rate.
    Gamma(T, T),
    /// The mean and the standard deviation of the logarithm.
    LogNormal(T, T),
    /// The shape and the scale.
    Weibull(T, T),
    /// The shape and the scale, which is the least outcome.
    Pareto(T, T),
    /// Low ≤ mode ≤ high, with low < high.
    Triangular(T, T, T),
}

impl<T> Distribution<T> {
    /// The same kind of distribution, with `convert` applied to each parameter from the left.
    pub fn try_map<'a, U, E>(
        &'a self,
        mut convert: impl FnMut(&'a T) -> Result<U, E>,
    ) -> Result<Distribution<U>, E> {
        use Distribution::*;
        Ok(match self {
            Dirac(a) => Dirac(convert(a)?),
            Exp(a) => Exp(convert(a)?),
            Uniform(a, b) => Uniform(convert(a)?, convert(b)?),
            Normal(a, b) => Normal(convert(a)?, convert(b)?),
            Bernoulli(a) => Bernoulli(convert(a)?),
            Erlang(a, b) => Erlang(convert(a)?, convert(b)?),
            UniformInt(a, b) => UniformInt(convert(a)?, convert(b)?),
            Geometric(a) => Geometric(convert(a)?),
            Categorical(weights) => Categorical(weights.iter().map(convert).collect::<Result<_, _>>()?),
            Binomial(a, b) => Binomial(convert(a)?, convert(b)?),
            Poisson(a) => Poisson(convert(a)?),
            Gamma(a, b) => Gamma(convert(a)?, convert(b)?),
            LogNormal(a, b) => LogNormal(convert(a)?, convert(b)?),
            Weibull(a, b) => Weibull(convert(a)?, convert(b)?),
            Pareto(a, b) => Pareto(convert(a)?, convert(b)?),
            Triangular(a, b, c) => Triangular(convert(a)?, convert(b)?, convert(c)?),
        })
    }

    pub fn map<'a, U>(&'a self, mut convert: impl FnMut(&'a T) -> U) -> Distribution<U> {
        let Ok(mapped) = self.try_map(|a| Ok::<_, std::convert::Infallible>(convert(a)));
        mapped
    }
}

impl Model {
    /// The family that a procedure belongs to, and its index there.
    pub fn family_of(&self, proc: ProcId) -> (&Family, Option<i64>) {
        let family = &self.families[self.families.partition_point(|family| family.members.end <= proc)];
        (family, family.first_index.map(|first| first + (proc - family.members.start) as i64))
    }
}
