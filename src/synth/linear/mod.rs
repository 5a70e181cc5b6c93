//! Linear programs over the parameters, and the polyhedra whose vertices and rays give their rows.

mod cells;
mod example;
mod fraction;
pub mod points;
mod polyhedron;
mod program;
mod simplex;
mod span;
mod table;

pub use cells::{Cell, split};
pub use example::around;
pub use fraction::{factors, operands, tidy};
pub use points::{Mask, Points, cover, is_fixed, members};
pub use polyhedron::{Blocks, Polyhedron, Row, coordinates};
pub use program::{Merge, Piece, Program, coefficient, eliminate, is_coefficient};
pub use span::Span;
pub use table::Table;
