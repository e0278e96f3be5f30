//! From bytes to cells and numbers: the one place that knows how people save files.

mod decode;
mod grid;
mod number;
mod split;

pub(crate) use decode::{decode, read_bytes};
pub(crate) use grid::{Grid, Origin, Row};
pub use number::Decimal;
pub(crate) use number::{Quantity, count, is_number};
pub(crate) use split::{delimited, spaced};
