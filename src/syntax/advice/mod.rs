//! The wording of syntax errors. It is not trusted: a text that has an error is never proved.

pub mod habits;
pub mod slips;
pub mod spelling;
