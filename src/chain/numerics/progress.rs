//! When an iteration ends: at its goal, when it is stopped, or when it converges too slowly.

pub struct Progress<'a> {
    goal: f64,
    stop: &'a dyn Fn() -> bool,
    /// How many steps a gain of one digit may take.
    patience: usize,
    /// The spread at the last such gain, and the steps since.
    milestone: f64,
    idle: usize,
}

impl<'a> Progress<'a> {
    pub fn new(spread: f64, goal: f64, patience: usize, stop: &'a dyn Fn() -> bool) -> Self {
        Progress { goal, stop, patience, milestone: spread, idle: 0 }
    }

    /// Notes the spread after a step, and says whether to take another.
    pub fn goes_on(&mut self, spread: f64) -> bool {
        super::STEPS.fetch_add(1, std::sync::atomic::Ordering::Relaxed);
        if super::tune("V", 0.0) > 1.0 {
            eprint!("{spread:.0e} ");
        }
        self.idle += 1;
        if spread <= self.milestone / 10.0 {
            self.milestone = spread;
            self.idle = 0;
        }
        spread > self.goal && spread.is_finite() && !self.has_stalled() && !(self.stop)()
    }

    pub fn has_stalled(&self) -> bool {
        self.idle >= self.patience
    }
}
