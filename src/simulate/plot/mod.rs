//! Pictures in SVG.

pub mod canvas;
mod curves;
mod distribution;
mod overview;
mod sweep;
