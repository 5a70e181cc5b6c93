//! Means of independent numbers, and intervals for them.

/// A range is sure if it misses with a chance of about e^−SURE.
const SURE: f64 = 20.0;
/// For a mean, that takes so many times the radius of the 95% interval.
const SURE_RADII: f64 = 3.2;
/// The fewest numbers from which anything is sure.
const SURE_COUNT: u64 = 30;
const NORMAL_QUANTILE: f64 = 1.959_964;

/// The radii that are added for a given risk, since a mean of few numbers is not quite normal.
const SKEW_RADII: f64 = 0.25;
/// What was never seen is taken to come in bursts of at most so many steps, each of which adds at most 1. That is
/// assumed only where it bounds the value by the second number.
const UNSEEN_BURST: f64 = 1_000.0;
const UNSEEN_LIMIT: f64 = 0.01;

/// How seldom an end of a range may lie on the wrong side of the true value.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Standard {
    /// Beyond reasonable doubt.
    Sure,
    /// With at most this chance.
    Risk(f64),
}

impl Standard {
    /// Minus the logarithm of that chance.
    fn surprise(self) -> f64 {
        if let Self::Risk(risk) = self { -risk.ln() } else { SURE }
    }

    /// How many radii of the 95% interval that takes, for the mean of so many numbers.
    pub fn radii(self, count: u64) -> f64 {
        let Self::Risk(risk) = self else { return SURE_RADII };
        let normal = edge([0.0, 40.0], |z| libm::erfc(z / std::f64::consts::SQRT_2) / 2.0 > risk);
        let student = |z: f64| {
            // Wallace's bound on Student's quantile, which errs on the wide side.
            let freedom = count.saturating_sub(1).max(1) as f64;
            (freedom * libm::expm1(z * z / (freedom - 0.5))).sqrt()
        };
        student(normal) / student(NORMAL_QUANTILE) + SKEW_RADII
    }

    /// The upper end for a positive mean. Runs that missed the large values also understate their spread, so a test
    /// measures its doubt in ratios.
    pub fn above(self, mean: f64, doubt: f64) -> f64 {
        if self == Self::Sure || mean <= 0.0 { mean + doubt } else { mean * libm::exp(doubt / mean) }
    }

    /// The upper end for a mean over so many steps or runs, all of which added 0. Nothing is sure of that.
    pub fn unseen(self, steps: f64) -> f64 {
        let most = self.surprise() * UNSEEN_BURST / steps;
        if self != Self::Sure && most <= UNSEEN_LIMIT { most } else { f64::INFINITY }
    }
}

/// The first number that is not `is_inside`, on the way from one that is to one that need not be.
fn edge([mut inside, mut outside]: [f64; 2], is_inside: impl Fn(f64) -> bool) -> f64 {
    for _ in 0..100 {
        let middle = inside.midpoint(outside);
        *(if is_inside(middle) { &mut inside } else { &mut outside }) = middle;
    }
    outside
}

/// The count, the mean and the spread of some numbers, and the largest of them.
#[derive(Clone, Copy, Default)]
pub struct Moments {
    pub count: u64,
    pub mean: f64,
    /// The root of the summed squared deviations. The sum itself could overflow or vanish.
    spread: f64,
    /// In descending order.
    largest: [f64; 10],
}

impl Moments {
    pub fn of(values: impl IntoIterator<Item = f64>) -> Self {
        let mut moments = Self::default();
        values.into_iter().for_each(|value| moments.push(value));
        moments
    }

    pub fn push(&mut self, value: f64) {
        self.pool(1, value);
        self.rank(value);
    }

    pub fn merge(&mut self, other: &Self) {
        if other.count > 0 {
            self.pool(other.count, other.mean);
            self.spread = libm::hypot(self.spread, other.spread);
            other.largest.iter().for_each(|value| self.rank(*value));
        }
    }

    /// Takes in so many copies of a number.
    fn pool(&mut self, count: u64, value: f64) {
        let (share, shift) = (count as f64 / (self.count + count) as f64, value - self.mean);
        self.spread = libm::hypot(self.spread, shift * (self.count as f64 * share).sqrt());
        self.mean += shift * share;
        self.count += count;
    }

    fn rank(&mut self, mut value: f64) {
        if value > self.largest[self.largest.len() - 1] {
            for kept in &mut self.largest {
                (*kept, value) = (kept.max(value), kept.min(value));
            }
        }
    }

    /// The standard deviation, or 0 for fewer than two numbers.
    pub fn deviation(&self) -> f64 {
        self.spread / (self.count.saturating_sub(1).max(1) as f64).sqrt()
    }

    /// Half the width of Student's 95% interval for the mean, given two numbers or more.
    pub fn radius(&self) -> Option<f64> {
        const FEW: [f64; 4] = [12.706, 4.303, 3.182, 2.776];
        let freedom = self.count.checked_sub(1).filter(|freedom| *freedom > 0)?;
        let n = freedom as f64;
        // Beyond the table, the Cornish–Fisher expansion is good to three digits.
        let expansion = NORMAL_QUANTILE + 2.372_27 / n + 2.822_5 / n.powi(2) + 2.555_8 / n.powi(3);
        let quantile = FEW.get(freedom as usize - 1).copied().unwrap_or(expansion);
        Some(self.spread / (n * self.count as f64).sqrt() * quantile)
    }

    /// That interval, for numbers that are not negative. None also where it is beyond the range of floats.
    pub fn interval(&self) -> Option<[f64; 2]> {
        let radius = self.radius().filter(|radius| (self.mean + radius).is_finite())?;
        Some([(self.mean - radius).max(0.0), self.mean + radius])
    }

    /// Where the mean of such numbers surely lies, unless very large ones are too rare to have been seen.
    pub fn sure_range(&self, standard: Standard) -> [f64; 2] {
        let Some(radius) = self.radius().filter(|_| self.count >= SURE_COUNT) else {
            return [0.0, f64::INFINITY];
        };
        // An outcome that has a chance of surprise / count may be missing altogether.
        let doubt = standard.radii(self.count) * radius
            + self.mean * (standard.surprise() / self.count as f64 + 1e-9);
        let is_settled = (radius < 0.1 * self.mean || standard != Standard::Sure) && self.mean > 0.0;
        let high = if is_settled && self.carriers().is_none() {
            standard.above(self.mean, doubt)
        } else {
            f64::INFINITY
        };
        [self.mean - doubt, high]
    }

    /// How many of the largest numbers make up what share of the sum, if that is far more than light tails give.
    pub fn carriers(&self) -> Option<(usize, f64)> {
        let few = (self.count as usize / 200).clamp(1, self.largest.len());
        let share =
            self.largest[..few].iter().map(|value| value / self.count as f64).sum::<f64>() / self.mean;
        (share > (30.0 * few as f64 / self.count as f64).max(0.12)).then_some((few, share))
    }
}

/// The ratio of the summed amounts to the summed bases of independent pairs, and the residual of each pair. The
/// residuals' mean varies as the ratio does.
pub fn ratio(pairs: &[[f64; 2]]) -> (f64, Vec<f64>) {
    let [amount, base] = [0, 1].map(|part| pairs.iter().map(|pair| pair[part]).sum::<f64>());
    let (ratio, mean_base) = (amount / base, base / pairs.len() as f64);
    (ratio, pairs.iter().map(|[amount, base]| (amount - ratio * base) / mean_base).collect())
}

/// Half the width of the 95% interval for the mean of some residuals.
pub fn radius(residuals: impl IntoIterator<Item = f64>) -> f64 {
    Moments::of(residuals).radius().unwrap_or(f64::INFINITY)
}

/// Wilson's 95% interval for a probability. For a few hits its lower end is too high, and Poisson's takes its place.
pub fn wilson(hits: u64, trials: u64) -> [f64; 2] {
    const FEW: [f64; 4] = [0.0, 0.0253, 0.242, 0.619];
    let (k, n, z) = (hits as f64, trials as f64, NORMAL_QUANTILE);
    let (centre, radius) = (k + z * z / 2.0, z * (k * (n - k) / n + z * z / 4.0).sqrt());
    let [low, high] = [centre - radius, centre + radius].map(|end| end / (n + z * z));
    let low = FEW.get(hits as usize).map_or(low, |mean| mean / n);
    [low.clamp(0.0, k / n), high.clamp(k / n, 1.0)]
}

/// Where a probability lies, by Chernoff's bound.
pub fn chernoff(hits: u64, trials: u64, standard: Standard) -> [f64; 2] {
    let seen = hits as f64 / trials as f64;
    let term = |seen: f64, p: f64| if seen == 0.0 { 0.0 } else { seen * (seen / p).ln() };
    let is_possible =
        |p: f64| trials as f64 * (term(seen, p) + term(1.0 - seen, 1.0 - p)) <= standard.surprise();
    [0.0, 1.0].map(|end| edge([seen, end], is_possible))
}
