//! Tables from any source: points, long tables of distances, matrices, and lists by id.

mod header;
pub(crate) mod listing;
mod long;
mod matrix;
mod points;
mod role;

pub(crate) use header::Header;
pub use role::Role;

use crate::Format;
use crate::draft::{Context, Draft, Purpose};
use crate::error::{ErrorKind, ReadError, Result, listed};
use crate::text::Grid;

pub(crate) fn read(grid: &Grid, format: Format, context: &mut Context) -> Result<Draft> {
    if format == Format::Matrix {
        return matrix::read(grid, context);
    }
    let open = !matches!(format, Format::Points | Format::Long);
    let fits = |header: &Header| {
        format != Format::Points && header.is_long()
            || format != Format::Long && header.has_points()
    };
    match Header::find(grid, context.settings, fits) {
        Some(header) if format != Format::Points && header.is_long() => long::read(header, context),
        Some(header) => points::read(header, context),
        None if open && context.purpose == Purpose::Instance && matrix::is_in(grid) => {
            matrix::read(grid, context)
        }
        None => match Header::bare(grid, context.settings)? {
            Some(header)
                if open
                    && context.purpose == Purpose::Instance
                    && grid.len() == 3
                    && matrix::is_hollow(grid) =>
            {
                let message =
                    "this may be points or a matrix; pass --format points or --format matrix";
                Err(header.row.error(None, ErrorKind::Ambiguous, message))
            }
            Some(header) if format != Format::Long => points::read(header, context),
            _ => Err(unrecognised(grid, context)),
        },
    }
}

fn unrecognised(grid: &Grid, context: &Context) -> ReadError {
    let Some(row) = matrix::widest(grid) else {
        return grid.error(ErrorKind::Syntax, "the file holds no table");
    };
    let named = context.settings.columns.iter().map(|named| named.1.as_str());
    let absent = named.filter(|name| role::position(row, name).is_none() && *name != "none");
    let absent = listed(absent);
    let absent = if absent.is_empty() { absent } else { format!(" (there is no {absent})") };
    let tables = match context.purpose {
        Purpose::Instance => {
            ", or client=NAME,site=NAME,distance=NAME for a long table; for a table with one \
             column a site, pass --format matrix"
        }
        _ => "",
    };
    let message = format!(
        "no coordinates are recognised among the columns {}{absent}; name them with --columns \
         x=NAME,y=NAME or lat=NAME,lon=NAME{tables}",
        listed(row.cells())
    );
    row.error(None, ErrorKind::Unrecognized, message)
}
