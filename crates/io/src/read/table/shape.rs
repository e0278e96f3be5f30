//! Weighing the readings of a grid: as points, as a long table, and as a matrix.

use super::column::Column;
use super::header::Header;
use super::matrix::{self, Sign};
use super::rivals::{Rival, are_nameless, as_long, as_points, crossed, measures, refusal};
use super::{long, points};
use crate::error::{ErrorKind, Result, listed};
use crate::read::cells::{Grid, Origin, Row};
use crate::read::context::{Context, Purpose};
use crate::read::draft::Draft;
use crate::read::format::Format;
use crate::read::role::Role;

/// Reads the one sensible shape, or the one that `format` names.
pub(crate) fn read(grid: &Grid, format: Format, context: &mut Context) -> Result<Draft> {
    if format == Format::Matrix {
        return matrix::read(grid, true, context);
    }
    let open = !matches!(format, Format::Points | Format::Long);
    let may_be_table = open && context.purpose == Purpose::Instance;
    let fits = |header: &Header| {
        format != Format::Points && header.is_long()
            || format != Format::Long && header.has_points()
    };
    let settings = context.settings;
    let sign = || may_be_table.then(|| matrix::sign(grid, settings)).flatten();
    if let Some(header) = Header::find(grid, settings, fits) {
        let named = Role::ALL.iter().any(|&role| role.gives_shape() && header.is_named(role));
        if !named && may_be_table && labels_are_roles(&header) && sign() == Some(Sign::Square) {
            return matrix::read(grid, false, context);
        } else if format != Format::Points && header.is_long() {
            return long::read(header, context);
        } else if !named && may_be_table {
            if has_compass_sites(&header) && sign().is_some() {
                return compass(header, context);
            } else if header.pairs_clients_with_sites() && crossed(&header).is_some() {
                return Err(refusal(&header, &Vec::from_iter(as_long(&header)), None, context));
            }
        }
        return points::read(header, context);
    }
    if let Some(header) = Header::bare(grid, settings).filter(|_| format != Format::Long) {
        check_bare(&header, may_be_table, context)?;
        return points::read(header, context);
    }
    let Some(row) = matrix::header_row(grid) else {
        return Err(grid.error(ErrorKind::Syntax, "the file holds no table"));
    };
    let (header, sign) = (Header::of(row, settings), sign());
    let as_long = as_long(&header)
        .filter(|_| format != Format::Points && context.purpose == Purpose::Instance);
    let as_points = as_points(&header).filter(|_| format != Format::Long);
    let rivals: Vec<_> = as_long.into_iter().chain(as_points).collect();
    if sign == Some(Sign::Square) || sign == Some(Sign::Corner) && rivals.is_empty() {
        warn_of_two_columns(&header, sign, context);
        return matrix::read(grid, false, context);
    }
    Err(refusal(&header, &rivals, sign, context))
}

/// Few real problems have two sites, and sites have capitals or come in a series.
fn warn_of_two_columns(header: &Header, sign: Option<Sign>, context: &mut Context) {
    let [first, second] = measures(header)[..] else { return };
    let names = Column::new([first, second].map(|at| header.row.cell(at)));
    let lower = names.cells().all(|name| name.starts_with(char::is_lowercase));
    let nameless = are_nameless(header, &[first, second]) && header.row.cell(0).is_empty();
    if sign == Some(Sign::Corner)
        && (lower && !names.is_series() || nameless)
        && header.rows().len() > 2
    {
        let (x, y) = (header.flag(Role::X, first), header.flag(Role::Y, second));
        let doubt = format!(
            "is read as a matrix with the two sites {}, which --format matrix confirms; if those \
             are coordinates, pass --columns {x},{y}",
            listed(names.cells())
        );
        context.warn(&header.row.grid.path, doubt);
    }
}

/// Whether the headers that gave the roles, such as `X` and `Y`, are also the rows' labels.
fn labels_are_roles(header: &Header) -> bool {
    let labels = header.column(0);
    header.row.cells().skip(1).filter(|name| labels.cells().any(|label| label == *name)).count() > 1
}

/// Whether `East` and `North` have company that makes them sites as likely as coordinates.
fn has_compass_sites(header: &Header) -> bool {
    let is_compass =
        |role| header.candidates(role).iter().all(|&at| header.heading(at).is_compass());
    let unknown = |at: usize| {
        let known = Role::ALL.iter().any(|&role| header.candidates(role).contains(&at));
        at > 0 && !known && !header.heading(at).is_count() && header.column(at).is_numeric()
    };
    header.location() == Some(&[Role::X, Role::Y])
        && is_compass(Role::X)
        && is_compass(Role::Y)
        && (0..header.row.width()).any(unknown)
}

fn compass(header: Header, context: &mut Context) -> Result<Draft> {
    if (0..header.row.width()).filter(|&at| header.heading(at).is_compass()).count() > 2 {
        return matrix::read(header.row.grid, false, context);
    } else if header.candidates(Role::X).iter().all(|&at| header.column(at).looks_like_axis()) {
        return points::read(header, context);
    }
    let rival = Rival { what: "points", missing: Vec::new(), flags: "--format points".into() };
    Err(refusal(&header, &[rival], Some(Sign::Corner), context))
}

/// Numbers without a header are `x y demand`, unless their values show something else.
fn check_bare(header: &Header, may_be_table: bool, context: &mut Context) -> Result<()> {
    let (row, grid) = (header.row, header.row.grid);
    let [first, second, third] = [0, 1, 2].map(|at| header.column(at));
    let stated = context.settings.format == Format::Points;
    // Spaced text is `x y demand` by definition; a spreadsheet often starts with an id.
    let indexed = row.width() == 3 && first.is_counter();
    let message = if indexed && grid.origin != Origin::Spaced {
        "there is no header, and the first column may be an id or x; pass --columns id=1,x=2,y=3 \
         or --columns x=1,y=2,weight=3"
    } else if may_be_table && grid.len() == 3 && matrix::is_hollow(grid, 0, 0) {
        "this may be points or a matrix; pass --format points or --format matrix"
    } else {
        let own = |row: Row| row.cell(0) != row.cell(1) || row.cell(2).parse() == Ok(0.0);
        let paired =
            first.crosses(&second) && (third.has_fractions() || grid.rows_from(0).all(own));
        let doubt = if indexed && first.len() > 3 {
            "if the first column is an id, pass --columns id=1,x=2,y=3"
        } else if may_be_table && row.width() == 3 && paired {
            "if it is a long table, pass --columns client=1,site=2,distance=3"
        } else {
            return Ok(());
        };
        if !stated {
            let reading =
                "has no header, and is read as `x y demand`, which --format points confirms";
            context.warn(&grid.path, format!("{reading}; {doubt}"));
        }
        return Ok(());
    };
    Err(row.error(0, ErrorKind::Ambiguous, message))
}
