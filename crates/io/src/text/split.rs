//! Text to cells.

use super::{Grid, Origin};
use crate::error::{ErrorKind, ReadError, Result};
use std::collections::BTreeMap;
use std::path::Path;

/// In order of preference: a comma may be a decimal mark.
const DELIMITERS: [u8; 4] = *b"\t;|,";
/// The lines that detection looks at.
const SAMPLE: usize = 200;

/// Splits at white space, and skips lines that start with `#`.
pub(crate) fn spaced(path: &Path, text: &str) -> Grid {
    let mut grid = Grid::new(path, Origin::Spaced);
    for (index, line) in text.lines().enumerate() {
        if !line.trim_start().starts_with('#') {
            grid.push(index + 1, line.split_whitespace());
        }
    }
    grid
}

/// Splits at the delimiter under which the file `has_header`, or else at the one that gives the
/// most rows of one width. A file without any is one column.
pub(crate) fn delimited(
    path: &Path,
    text: &str,
    has_header: impl Fn(&Grid) -> bool,
) -> Result<Grid> {
    let end = text.match_indices('\n').nth(SAMPLE).map_or(text.len(), |(end, _)| end);
    let head = &text[..end];
    let samples = DELIMITERS.map(|delimiter| (delimiter, split(path, head, delimiter).0));
    let headed = samples.iter().find(|(_, grid)| has_header(grid));
    if headed.is_none() && has_header(&spaced(path, head)) {
        return Ok(spaced(path, text));
    }
    let regular = samples.iter().rev().max_by_key(|(_, grid)| rows_of_one_width(grid));
    let delimiter = headed.or(regular).map_or(b',', |sample| sample.0);
    let (grid, open_quote) = split(path, text, delimiter);
    let Some(line) = open_quote else { return Ok(grid) };
    let message = "a quotation mark opens a field and is not closed";
    Err(ReadError::new(ErrorKind::Syntax, path, message).at("line", line, None))
}

fn rows_of_one_width(grid: &Grid) -> usize {
    let mut counts = BTreeMap::new();
    for row in grid.rows_from(0).filter(|row| row.len() > 1) {
        *counts.entry(row.len()).or_insert(0) += 1;
    }
    counts.into_values().max().unwrap_or(0)
}

/// The cells, and the line of the first record that swallows others behind a stray quote.
fn split(path: &Path, text: &str, delimiter: u8) -> (Grid, Option<usize>) {
    let mut grid = Grid::new(path, Origin::Delimited(delimiter));
    let mut builder = csv::ReaderBuilder::new();
    builder.has_headers(false).flexible(true).delimiter(delimiter);
    let mut reader = builder.from_reader(text.as_bytes());
    let (mut record, mut start, mut line) = (csv::StringRecord::new(), 0, 1);
    // Valid text in memory, read flexibly, gives no error.
    while reader.read_record(&mut record).unwrap_or(false) {
        let end = reader.position().byte() as usize;
        let raw = &text[start..end];
        let own = raw.trim_start_matches('\n');
        line += raw.len() - own.len();
        if own.trim_end().contains('\n') && !quotes_are_regular(own, delimiter) {
            return (grid, Some(line));
        }
        let remark = own.starts_with('#') && record.iter().skip(1).all(str::is_empty);
        if !(remark || grid.len() == 0 && own.trim_start_matches('"').starts_with("sep=")) {
            grid.push(line, record.iter().map(unwrapped));
        }
        (start, line) = (end, line + own.bytes().filter(|&byte| byte == b'\n').count());
    }
    (grid, None)
}

/// Whether every opening quote has a closing one, at the end of a field.
fn quotes_are_regular(record: &str, delimiter: u8) -> bool {
    let pieces: Vec<_> = record.split('"').collect();
    let ends_field = |after: &&str| {
        after.trim_start_matches(' ').bytes().next().is_none_or(|b| b == delimiter || b == b'\n')
    };
    pieces.len() % 2 == 1 && pieces.iter().skip(2).step_by(2).all(ends_field)
}

/// Takes off quotes that follow a space, and the `="007"` that keeps zeros in a spreadsheet.
fn unwrapped(cell: &str) -> &str {
    let inner = |prefix| cell.strip_prefix(prefix)?.trim().strip_prefix('"')?.strip_suffix('"');
    inner(' ').or_else(|| inner('=')).unwrap_or(cell)
}
