//! A progress bar on standard error. It shows only on a terminal, and only once the work has taken a while.

use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

const QUIET_TIME: Duration = Duration::from_millis(400);

/// The bar is cleared when this is dropped.
pub struct Progress(ProgressBar);

impl Progress {
    pub fn new(doing: &str) -> Self {
        let style =
            ProgressStyle::with_template(&format!("{doing} {{bar:30}} {{pos}} of {{len}}, {{elapsed}}"));
        Self(ProgressBar::no_length().with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar())))
    }

    /// A line that says what is being done, for work whose length is not known.
    pub fn line() -> Self {
        let style = ProgressStyle::with_template("{elapsed:>3} {msg}");
        Self(ProgressBar::no_length().with_style(style.unwrap_or_else(|_| ProgressStyle::default_spinner())))
    }

    /// One that never shows, since other lines are printed.
    pub fn hidden() -> Self {
        Self(ProgressBar::hidden())
    }

    pub fn say(&self, doing: &str) {
        self.0.set_message(doing.to_owned());
    }

    /// Turns the bar into a line that counts states.
    pub fn count(&self, doing: &str, states: usize) {
        if self.0.elapsed() > QUIET_TIME {
            self.0.set_style(Self::line().0.style());
            self.say(&format!("{doing} {states} states"));
        }
    }

    pub fn set(&self, done: u64, total: u64) {
        if self.0.elapsed() > QUIET_TIME {
            self.0.set_length(total);
            self.0.set_position(done);
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.0.finish_and_clear();
    }
}
