//! A worksheet as a table.

use crate::draft::Context;
use crate::error::{ErrorKind, ReadError, Result, listed, quoted};
use crate::table::Header;
use crate::text::{Grid, Origin};
use calamine::{Data, Reader, SheetType, SheetVisible, Xlsx, XlsxError};
use std::io::Cursor;
use std::path::Path;

/// Counts the empty cells before the last of each row.
const MAX_CELLS: usize = 100_000_000;

type Workbook = Xlsx<Cursor<Vec<u8>>>;

/// The sheet that was asked for, or the first with a known header, or the first that is not empty.
pub(crate) fn sheet(path: &Path, bytes: Vec<u8>, context: &mut Context) -> Result<Grid> {
    let mut workbook = Workbook::new(Cursor::new(bytes)).map_err(|error| broken(path, &error))?;
    let sheets = workbook.sheets_metadata().to_vec();
    let asked = context.settings.sheet.as_deref().filter(|_| path == context.settings.path);
    let mut chosen = None;
    for sheet in sheets.iter().filter(|sheet| sheet.typ == SheetType::WorkSheet) {
        let visible = sheet.visible == SheetVisible::Visible;
        if asked.map_or(visible, |name| name.to_lowercase() == sheet.name.to_lowercase()) {
            let grid = cells(path, &mut workbook, &sheet.name)?;
            let headed = Header::is_in(&grid, context.settings);
            if headed || chosen.is_none() && grid.len() > 0 {
                chosen = Some((grid, &sheet.name));
            }
            if headed {
                break;
            }
        }
    }
    let names = listed(sheets.iter().map(|sheet| sheet.name.as_str()));
    let Some((grid, name)) = chosen else {
        let which = asked.map(|name| format!(" named {}", quoted(name))).unwrap_or_default();
        let message = format!("no sheet{which} holds any cells; the sheets are {names}");
        return Err(ReadError::new(ErrorKind::Mismatch, path, message));
    };
    if sheets.len() > 1 && asked.is_none() {
        let (file, name) = (path.display(), quoted(name));
        context.note("note", format!("{file}: read {name} of the sheets {names}; see --sheet"));
    }
    Ok(grid)
}

/// Streams the cells, so that one stray cell far away costs no memory.
fn cells(path: &Path, workbook: &mut Workbook, name: &str) -> Result<Grid> {
    let mut reader = workbook.worksheet_cells_reader(name).map_err(|error| broken(path, &error))?;
    let mut grid = Grid::new(path, Origin::Sheet);
    let (mut line, mut row, mut total) = (0, Vec::new(), 0);
    while let Some(cell) = reader.next_cell().map_err(|error| broken(path, &error))? {
        let (index, column) = cell.get_position();
        if index as usize + 1 != line {
            grid.push_typed(line, &row);
            (line, total) = (index as usize + 1, total + row.len());
            row.clear();
        }
        let text = match Data::from(cell.get_value().clone()) {
            Data::Empty => continue,
            Data::Float(number) => (number.to_string(), true),
            // A date is stored as a number, which must not pass for a weight or a distance.
            Data::DateTime(date) => (format!("date or time {}", date.as_f64()), false),
            other => (other.to_string(), false),
        };
        let column = column as usize;
        if total + column >= MAX_CELLS {
            let message = format!("the sheet has more than the limit of {MAX_CELLS} cells");
            return Err(ReadError::new(ErrorKind::TooLarge, path, message));
        }
        row.resize(row.len().max(column + 1), Default::default());
        row[column] = text;
    }
    grid.push_typed(line, &row);
    Ok(grid)
}

fn broken(path: &Path, error: &XlsxError) -> ReadError {
    ReadError::new(ErrorKind::Syntax, path, format!("is not a readable xlsx workbook: {error}"))
}
