//! Files in and out for facility location.
//!
//! [`read`] turns a file of any [`Format`] into a [`Dataset`], which holds the instance. A
//! [`Reader`] adds further files and settles what detection cannot. A [`Report`] writes a solution
//! as a summary, JSON, CSV, GeoJSON, a map or a plot, and [`Saved`] checks that JSON later.
//! Input that looks like a slip draws [warnings](Dataset::warnings). A [`Generator`] makes seeded instances.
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

mod clock;
mod draw;
mod error;
mod generate;
mod geo;
mod read;
mod unit;
mod write;

pub use error::{ErrorKind, ReadError};
pub use generate::Generator;
pub use read::{
    Customers, Dataset, Decimal, Format, Note, Reader, RoadMeasure, Role, Travel, read,
};
pub use unit::{Distance, DistanceError};
pub use write::{Output, Problem, Report, Saved, Trace, VerifyError};
