//! From a grid to a draft: which shape a table has, and what each of its columns stands for.
//!
//! `heading` says what a header suggests, and `column` what the values below it allow. `header`
//! joins the two into roles. `shape` weighs the readings as points, a long table and a matrix, and
//! takes the one that is sensible or refuses with the flags for each.

mod column;
mod corner;
mod distances;
mod header;
mod heading;
mod links;
mod long;
mod matrix;
mod points;
mod rivals;
mod shape;
mod site_columns;
mod totals;
mod vocabulary;
mod weights;

pub(crate) use corner::lacks_corner;
pub(crate) use header::Header;
pub(crate) use links::read as links;
pub(crate) use points::places;
pub(crate) use shape::read;
