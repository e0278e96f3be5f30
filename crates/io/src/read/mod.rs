//! From files to an instance, in one direction.
//!
//! | step | module | gives |
//! |---|---|---|
//! | 1 | `decode` | bytes without their compression, and text without its encoding |
//! | 2 | `cells` | a grid of cells, from delimited text, a workbook, JSON or a GIS file |
//! | 3 | `table` | a draft: the grid's shape and its columns' roles, from the headers and the values |
//! | 4 | `instance` | the draft joined with further files, completed, and checked for plausibility |
//!
//! `formats` takes those with a fixed layout, such as TSPLIB, from step 1 to a draft. `document`
//! drives the first three steps for one file. No step imports a later one.

mod cells;
mod context;
mod coordinates;
mod dataset;
pub(crate) mod decode;
mod document;
mod draft;
mod format;
mod formats;
mod instance;
mod radius;
mod reader;
mod road_map;
mod role;
pub(crate) mod settings;
mod site_facts;
mod table;
pub(crate) mod travel;

pub use cells::Decimal;
pub use context::Note;
pub use dataset::{Customers, Dataset};
pub(crate) use draft::Outline;
pub use format::Format;
pub use reader::{Reader, read};
pub use role::Role;
pub use travel::{RoadMeasure, Travel};
