//! Counts symbolic work, so that a budget ends a task at the same point on every machine and under any load.
//!
//! The unit is the handling of one term of a polynomial. Other work is priced to take about as long for a unit.

use std::cell::Cell;

/// The reason with which a task gives up once its budget is spent.
pub const EXHAUSTED: &str = "the budget of work was spent";

thread_local! {
    static SPENT: Cell<u64> = const { Cell::new(0) };
    static BUDGET: Cell<u64> = const { Cell::new(u64::MAX) };
}

/// Starts to count anew, within a worker's task.
pub fn allow(budget: u64) {
    SPENT.set(0);
    BUDGET.set(budget);
}

pub fn spent() -> u64 {
    SPENT.get()
}

/// Gives up if this exceeds the budget, which is then lifted.
pub fn spend(units: usize) {
    SPENT.set(SPENT.get().saturating_add(units as u64));
    if SPENT.get() > BUDGET.get() {
        BUDGET.set(u64::MAX);
        super::give_up(EXHAUSTED);
    }
}
