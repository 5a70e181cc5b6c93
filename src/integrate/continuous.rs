//! Antiderivatives of a polynomial times an exponential, times at most one other function of a line.

use super::integrand::{Primitive, Smooth, line};
use super::integrator::{Integrator, Stuck, over};
use super::variable::{Density, Range};
use crate::term::{AtomKind, Bool, Domain, Func, Num, Symbol};

/// The largest shape of an Erlang distribution whose density is written out.
const SHAPE_LIMIT: i64 = 64;

impl Integrator<'_> {
    /// An antiderivative of `f` times the density.
    pub(super) fn antiderivative(
        &mut self,
        mut f: Smooth,
        x: Symbol,
        density: Density,
        range: &Range,
    ) -> Result<Primitive, Stuck> {
        match density {
            Density::Flat(width) => {
                Ok(Primitive { divisor: width, ..self.by_kernel(&f, x, 1.into(), range)? })
            }
            Density::StandardNormal => match f.special {
                None => self.gaussian(&f, x, x.num()),
                Some(_) => self.two_normals(&f, x, range),
            },
            Density::LogExponential => self.log_exponential(&f, x, range),
            Density::Gamma { shape, rate } => {
                let Some(stages) = shape.as_small().filter(|stages| *stages <= SHAPE_LIMIT) else {
                    return self.gamma_moments(&f, x, shape, rate, range);
                };
                for stage in 1..stages {
                    f.polynomial.iter_mut().for_each(|scale| *scale = *scale * rate / stage);
                    f.polynomial.insert(0, Num::zero());
                }
                f.exponent = f.exponent - rate * x.num();
                self.by_kernel(&f, x, rate, range)
            }
        }
    }

    /// An antiderivative of `scale` times `f`.
    fn by_kernel(&mut self, f: &Smooth, x: Symbol, scale: Num, range: &Range) -> Result<Primitive, Stuck> {
        let Some((atom, power)) = f.special else {
            let primitive = self.exponential(f, x, scale, range)?;
            return Ok(Primitive::new(move |at| primitive.at(x, at)));
        };
        let y = *atom.kind().operands().last().ok_or(Stuck::Outside)?;
        let (_, slope) = line(y, x)?;
        let times = |factor: Num, f: &Smooth| Smooth { special: None, ..f.times(&[factor]) };
        match *atom.kind() {
            AtomKind::Apply(..) | AtomKind::Sum(_) | AtomKind::Ite(..) => Err(Stuck::Outside),
            AtomKind::Div(top, _) if top.mentions(x) => Err(Stuck::Outside),
            _ if self.is_positive(slope)?.is_none() => {
                self.by_kernel(&times(Num::from(atom).with(x, 0).powi(power), f), x, scale, range)
            }
            AtomKind::Func(Func::NormalPdf, _) if power == 1 => self.gaussian(&times(scale, f), x, y),
            // ∫ A′·Φ(y) = A·Φ(y) − ∫ A·y′·φ(y)
            AtomKind::Func(Func::NormalCdf, _) if power == 1 => {
                let outer = self.exponential(f, x, scale, range)?;
                let inner = self.gaussian(&times(-slope, &outer), x, y)?;
                let first = x.num().horner(&outer.polynomial) * outer.exponent.exp() * atom;
                Ok(Primitive {
                    limits: inner.limits,
                    ..Primitive::new(move |at| first.with(x, at) + (inner.at)(at))
                })
            }
            _ if f.exponent.mentions(x) => Err(Stuck::Outside),
            ref kind => self.powers(&times(scale * f.exponent.exp(), f).polynomial, x, y, kind, power, range),
        }
    }

    /// ∫ P·e^(c·x) = e^(c·x)·(P/c − P′/c² + …), or a polynomial if c is zero. It tends to 0 at an infinite end.
    fn exponential(&mut self, f: &Smooth, x: Symbol, scale: Num, range: &Range) -> Result<Smooth, Stuck> {
        let (offset, c) = f.line(x)?;
        if range.highs.is_empty() && !self.decided(c.lt(0))? {
            self.diverges(&f.polynomial);
            return Ok(Smooth { polynomial: vec![Num::zero()], exponent: Num::zero(), special: None });
        }
        if !range.highs.is_empty() && self.decided(c.equals(0))? {
            let raised =
                f.polynomial.iter().zip(1..).map(|(coefficient, degree)| *coefficient * scale / degree);
            return Ok(Smooth {
                polynomial: [Num::zero()].into_iter().chain(raised).collect(),
                exponent: offset,
                special: None,
            });
        }
        let (share, mut polynomial) = (over(scale, c, 1), vec![Num::zero(); f.polynomial.len()]);
        for (degree, coefficient) in f.polynomial.iter().enumerate() {
            let mut term = *coefficient;
            for lower in (0..=degree).rev() {
                polynomial[lower] = polynomial[lower] + over(term, c, (degree - lower) as u32) * share;
                term = term * -(lower as i64);
            }
        }
        Ok(Smooth { polynomial, exponent: f.exponent, special: None })
    }

    /// ∫ P·e^(c·x)·φ(y). Completing the square leaves the moments ∫ wⁿ·φ(w) = αₙ·Φ(w) − βₙ(w)·φ(w).
    fn gaussian(&mut self, f: &Smooth, x: Symbol, y: Num) -> Result<Primitive, Stuck> {
        let ((offset, c), (b, a)) = (f.line(x)?, line(y, x)?);
        let rises = self.is_positive(a)?.ok_or(Stuck::Outside)?;
        let (shift, w) = (c.over_nonzero(a), Symbol::auxiliary("w", Domain::Real));
        let factor = (offset - shift * b + shift * shift / 2).exp().over_nonzero(a);
        let polynomial = ((w.num() + shift - b) * (Num::from(1) / a)).horner(&f.polynomial);
        let mut moments = vec![(Num::from(1), Num::zero()), (Num::zero(), Num::from(1))];
        let (mut alpha, mut beta) = (Num::zero(), Num::zero());
        for (n, coefficient) in polynomial.in_powers_of(w).ok_or(Stuck::Outside)?.into_iter().enumerate() {
            let (own_alpha, own_beta) = moments[n];
            moments
                .push((own_alpha * (n as i64 + 1), w.num().powi(n as u32 + 1) + own_beta * (n as i64 + 1)));
            (alpha, beta) = (alpha + coefficient * own_alpha, beta + coefficient * own_beta);
        }
        let at = move |at: Num| {
            let end = y.with(x, at) - shift;
            factor * (alpha * end.func(Func::NormalCdf) - beta.with(w, end) * end.func(Func::NormalPdf))
        };
        let limits = if rises { [Num::zero(), factor * alpha] } else { [factor * alpha, Num::zero()] };
        Ok(Primitive { limits, ..Primitive::new(at) })
    }

    /// What one normal sample leaves for another. With y = a·x + b and s = √(1 + a²),
    /// φ(x)·φ(y) = φ(b/s)·φ(s·x + a·b/s), and over the whole line ∫ φ(x)·Φ(y) = Φ(b/s).
    fn two_normals(&mut self, f: &Smooth, x: Symbol, range: &Range) -> Result<Primitive, Stuck> {
        let Some((&AtomKind::Func(func, y), 1)) = f.special.map(|(atom, power)| (atom.kind(), power)) else {
            return Err(Stuck::Outside);
        };
        let (b, a) = line(y, x)?;
        let s = (a * a + 1).func(Func::Sqrt);
        let product = |this: &mut Self, polynomial: Num| {
            let polynomial =
                (polynomial * (b / s).func(Func::NormalPdf)).in_powers_of(x).ok_or(Stuck::Outside)?;
            let f = Smooth { polynomial, exponent: f.exponent, special: None };
            this.under(s.gt(0), |this| this.gaussian(&f, x, s * x.num() + a * b / s))
        };
        match func {
            Func::NormalPdf => product(self, x.num().horner(&f.polynomial)),
            // With ∫ P·φ = α·Φ − β·φ, integration by parts leaves α·Φ(b/s) + ∫ β·φ(x)·a·φ(y).
            Func::NormalCdf if range.lows.is_empty() && range.highs.is_empty() && f.exponent.is_zero() => {
                let (mut rest, mut beta) = (f.polynomial.clone(), Num::zero());
                for n in (1..rest.len()).rev() {
                    beta = beta + rest[n] * x.num().powi(n as u32 - 1);
                    if n >= 2 {
                        rest[n - 2] = rest[n - 2] + rest[n] * (n as i64 - 1);
                    }
                }
                let mut primitive = product(self, beta * a)?;
                primitive.limits[1] = primitive.limits[1] + rest[0] * (b / s).func(Func::NormalCdf);
                Ok(primitive)
            }
            _ => Err(Stuck::Outside),
        }
    }

    /// A polynomial times ln(y), a power of √y or a power of 1/y, on a finite range within their domain.
    fn powers(
        &mut self,
        polynomial: &[Num],
        x: Symbol,
        y: Num,
        kind: &AtomKind,
        power: u32,
        range: &Range,
    ) -> Result<Primitive, Stuck> {
        let ends =
            [range.lows.iter().copied().reduce(Num::max), range.highs.iter().copied().reduce(Num::min)];
        let ([Some(low), Some(high)], (b, a)) = (ends, line(y, x)?) else { return Err(Stuck::Outside) };
        let term: Box<dyn Fn(i64, Num) -> Num> = match *kind {
            AtomKind::Func(Func::Ln, _) if power == 1 => {
                Box::new(|n, y| y.powi(n as u32) * (y.func(Func::Ln) - Num::from(1) / n) / n)
            }
            AtomKind::Func(Func::Sqrt, _) => Box::new(move |n, y| {
                y.powi(n as u32) * y.func(Func::Sqrt).powi(power) * 2 / (2 * n + i64::from(power))
            }),
            AtomKind::Div(top, _) => Box::new(move |n, y| match n - i64::from(power) {
                0 => top.powi(power) * y.func(Func::Ln),
                degree => top.powi(power) * y.pow(degree.into()) / degree,
            }),
            _ => return Err(Stuck::Outside),
        };
        let is_inside = |y: Num| if let AtomKind::Div(..) = kind { y.gt(0) } else { y.ge(0) };
        let within = |y: Num| low.le(high).implies(is_inside(y.with(x, low)) & is_inside(y.with(x, high)));
        if !self.decided(within(y))? {
            return match *kind {
                AtomKind::Div(top, _) if self.decided(within(-y))? => {
                    self.powers(polynomial, x, -y, &AtomKind::Div(-top, -y), power, range)
                }
                _ => Err(Stuck::Outside),
            };
        }
        let (w, inverse) = (Symbol::auxiliary("w", Domain::Real), Num::from(1) / a);
        let polynomial =
            (((w.num() - b) * inverse).horner(polynomial) * inverse).in_powers_of(w).ok_or(Stuck::Outside)?;
        Ok(Primitive::new(move |at| {
            Num::sum(polynomial.iter().zip(1..).map(|(scale, n)| *scale * term(n, y.with(x, at))))
        }))
    }

    /// For any shape k, over the whole range: E[xⁿ·e^(c·x)] = k·…·(k + n − 1)·(λ/(λ − c))ᵏ/(λ − c)ⁿ, if c < λ.
    fn gamma_moments(
        &mut self,
        f: &Smooth,
        x: Symbol,
        shape: Num,
        rate: Num,
        range: &Range,
    ) -> Result<Primitive, Stuck> {
        if f.special.is_some() || !range.highs.is_empty() {
            return Err(Stuck::Outside);
        }
        let (offset, c) = f.line(x)?;
        if !self.decided(c.lt(rate))? {
            self.diverges(&f.polynomial);
            return Ok(Primitive::new(|_| Num::zero()));
        }
        let ratio = if c.is_zero() { 1.into() } else { rate.over_nonzero(rate - c).positive_pow(shape) };
        let (mut rising, mut whole) = (offset.exp() * ratio, Num::zero());
        for (coefficient, n) in f.polynomial.iter().zip(0..) {
            whole = whole + over(*coefficient * rising, rate - c, n);
            rising = rising * (shape + i64::from(n));
        }
        self.tail(f, x, whole, range)
    }

    /// With u = eˣ exponential, ∫ e^(c·x) is ∫ uᶜ·e^(−u) du: elementary for a natural c, and Γ(1 + c) over the
    /// whole range if c > −1.
    fn log_exponential(&mut self, f: &Smooth, x: Symbol, range: &Range) -> Result<Primitive, Stuck> {
        let (&[scale], None) = (&f.polynomial[..], f.special) else { return Err(Stuck::Outside) };
        let (offset, c) = f.line(x)?;
        let (factor, gamma) = (scale * offset.exp(), (c + 1).func(Func::Gamma));
        if let Some(degree) = c.as_small().filter(|degree| (0..=SHAPE_LIMIT).contains(degree)) {
            let at = move |at: Num| {
                let u = at.exp();
                -factor * gamma * (-u).exp() * (1..=degree).rfold(Num::from(1), |sum, k| sum * u / k + 1)
            };
            return Ok(Primitive { limits: [-factor * gamma, Num::zero()], ..Primitive::new(at) });
        }
        if !range.highs.is_empty() || !self.decided(c.gt(-1))? {
            return Err(Stuck::Outside);
        }
        self.tail(f, x, factor * gamma, range)
    }

    /// For a range without an upper end, where only the integral over the whole support is known. The part that is
    /// left out keeps its sample, since it is the one on which `f` is bounded.
    fn tail(&mut self, f: &Smooth, x: Symbol, whole: Num, range: &Range) -> Result<Primitive, Stuck> {
        let cut = Bool::any(range.lows.iter().map(|low| x.num().lt(*low)));
        if !cut.is_false() {
            self.obstacle.get_or_insert((!cut).indicator());
        }
        let value = f.at(x, x.num());
        let left_out = move |at: Num| value * x.num().lt(at).indicator();
        Ok(Primitive { limits: [Num::zero(), whole], ..Primitive::new(left_out) })
    }
}
