//! Files in and out for facility location.
//!
//! [`read`] turns a file of any [`Format`] into a [`Dataset`], which holds the instance. A
//! [`Reader`] adds further files and settles what detection cannot. A [`Report`] writes a solution
//! as a summary, JSON, CSV, GeoJSON, a map or a plot, and [`Saved`] checks that JSON later.
//! A [`Generator`] makes seeded instances.
//!
//! ```
//! # let folder = tempfile::tempdir()?;
//! # let path = folder.path().join("towns.csv");
//! std::fs::write(&path, "Name;X;Y;Population\nAsh;0;0;120\nElm;1,5;2;80\n")?;
//! let towns = location_io::read(&path)?.into_instance();
//! assert_eq!((towns.distance(0, 1), towns.total_weight()), (2.5, 200.0));
//! assert_eq!(towns.site_id(1), "Elm");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod assemble;
mod dataset;
mod document;
mod draft;
mod draw;
mod error;
mod format;
mod formats;
mod generate;
mod output;
mod projection;
mod reader;
mod report;
mod table;
mod text;

pub use dataset::{Customers, Dataset, Note};
pub use error::{ErrorKind, ReadError};
pub use format::Format;
pub use generate::Generator;
pub use output::Output;
pub use reader::{Reader, read};
pub use report::{Problem, Report, Saved, Trace, VerifyError};
pub use table::Role;
pub use text::Decimal;
