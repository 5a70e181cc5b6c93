//! Pictures in SVG.

mod canvas;
mod curves;
mod distribution;
mod overview;
mod sweep;
