//! When an iteration ends: at its goal, when it is stopped, or when it converges too slowly.

pub struct Progress<'a> {
    /// The spread that is small enough.
    pub goal: f64,
    stop: &'a dyn Fn() -> bool,
    first_spread: f64,
    least_spread: f64,
    steps: f64,
    /// How many steps may pass without any gain. Each digit that is gained allows a fifth as many more.
    patience: f64,
}

impl<'a> Progress<'a> {
    pub fn new(spread: f64, goal: f64, patience: f64, stop: &'a dyn Fn() -> bool) -> Self {
        Progress { goal, stop, first_spread: spread, least_spread: spread, steps: 0.0, patience }
    }

    /// Notes the spread after a step, and says whether to take another.
    pub fn goes_on(&mut self, spread: f64) -> bool {
        self.steps += 1.0;
        self.least_spread = self.least_spread.min(spread);
        spread.is_finite() && !self.has_arrived() && !self.has_stalled() && !(self.stop)()
    }

    pub fn has_arrived(&self) -> bool {
        self.least_spread <= self.goal
    }

    pub fn has_stalled(&self) -> bool {
        let digits = (self.first_spread / self.least_spread).log10();
        self.steps >= self.patience * (1.0 + digits / 5.0)
    }
}
