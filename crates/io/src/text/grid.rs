//! Rows of trimmed cells that remember where they came from.

use crate::error::{ErrorKind, ReadError};
use std::path::{Path, PathBuf};

/// How the cells were found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    Delimited(u8),
    Spaced,
    Sheet,
    Features,
}

/// The rows of a file that are not blank. All cells share one buffer.
#[derive(Clone, Debug)]
pub(crate) struct Grid {
    pub(crate) path: PathBuf,
    pub(crate) origin: Origin,
    text: String,
    /// Cell `k` is `text[bounds[k]..bounds[k + 1]]`.
    bounds: Vec<usize>,
    /// Row `r` is the cells `starts[r]..starts[r + 1]`.
    starts: Vec<usize>,
    lines: Vec<usize>,
    /// Whether each cell was stored as a number, in a format that has types.
    numeric: Vec<bool>,
}

impl Grid {
    pub(crate) fn new(path: &Path, origin: Origin) -> Self {
        let (text, bounds, starts, lines) = (String::new(), vec![0], vec![0], Vec::new());
        Self { path: path.to_owned(), origin, text, bounds, starts, lines, numeric: Vec::new() }
    }

    /// Adds a row unless it is blank.
    pub(crate) fn push<'a>(&mut self, line: usize, cells: impl IntoIterator<Item = &'a str>) {
        let (length, bounds) = (self.text.len(), self.bounds.len());
        for cell in cells {
            self.text.push_str(cell.trim());
            self.bounds.push(self.text.len());
        }
        if self.text.len() == length {
            self.bounds.truncate(bounds);
        } else {
            self.starts.push(self.bounds.len() - 1);
            self.lines.push(line);
        }
    }

    /// Adds a row whose cells each say whether they were stored as a number.
    pub(crate) fn push_typed(&mut self, line: usize, cells: &[(String, bool)]) {
        self.numeric.resize(self.bounds.len() - 1, false);
        self.numeric.extend(cells.iter().map(|cell| cell.1));
        self.push(line, cells.iter().map(|cell| cell.0.as_str()));
        self.numeric.truncate(self.bounds.len() - 1);
    }

    pub(crate) fn len(&self) -> usize {
        self.lines.len()
    }

    pub(crate) fn row(&self, index: usize) -> Option<Row<'_>> {
        (index < self.len()).then_some(Row { grid: self, index })
    }

    pub(crate) fn rows_from(&self, first: usize) -> impl ExactSizeIterator<Item = Row<'_>> + Clone {
        (first.min(self.len())..self.len()).map(|index| Row { grid: self, index })
    }

    pub(crate) fn error(&self, kind: ErrorKind, message: impl Into<String>) -> ReadError {
        ReadError::new(kind, &self.path, message)
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Row<'a> {
    pub(crate) grid: &'a Grid,
    pub(crate) index: usize,
}

impl<'a> Row<'a> {
    /// The number of cells, empty ones included.
    pub(crate) fn len(self) -> usize {
        self.grid.starts[self.index + 1] - self.grid.starts[self.index]
    }

    /// The number of cells up to the last that is not empty.
    pub(crate) fn width(self) -> usize {
        (0..self.len()).rfind(|&column| !self.cell(column).is_empty()).map_or(0, |last| last + 1)
    }

    /// A cell, which is empty beyond the end of the row.
    pub(crate) fn cell(self, column: usize) -> &'a str {
        if column >= self.len() {
            return "";
        }
        let cell = self.grid.starts[self.index] + column;
        &self.grid.text[self.grid.bounds[cell]..self.grid.bounds[cell + 1]]
    }

    /// Whether a cell was stored as a number, so that no decimal mark applies to it.
    pub(crate) fn is_stored(self, column: usize) -> bool {
        let cell = self.grid.starts[self.index] + column;
        column < self.len() && self.grid.numeric.get(cell) == Some(&true)
    }

    pub(crate) fn cells(self) -> impl Iterator<Item = &'a str> + Clone {
        (0..self.width()).map(move |column| self.cell(column))
    }

    /// Every cell's position, for [`Decimal::settle`](super::Decimal::settle).
    pub(crate) fn positions(self) -> impl Iterator<Item = (Self, usize)> + Clone {
        (0..self.len()).map(move |column| (self, column))
    }

    pub(crate) fn line(self) -> usize {
        self.grid.lines[self.index]
    }

    /// An error in this row, and in a 0-based column of it.
    pub(crate) fn error(
        self,
        column: impl Into<Option<usize>>,
        kind: ErrorKind,
        message: impl Into<String>,
    ) -> ReadError {
        let column = column.into().map(|column| column + 1);
        let (unit, column) = match self.grid.origin {
            Origin::Sheet => ("row", column),
            Origin::Features => ("feature", None),
            Origin::Delimited(_) | Origin::Spaced => ("line", column),
        };
        self.grid.error(kind, message).at(unit, self.line(), column)
    }

    /// Checks that the row has exactly the fields that `layout` names, such as `x y`.
    pub(crate) fn expect(self, layout: &str) -> Result<Self, ReadError> {
        let (expected, found) = (layout.split(' ').count(), self.width());
        if expected == found {
            return Ok(self);
        }
        let message = format!("expected the {expected} fields `{layout}`, but found {found}");
        Err(self.error(expected.min(found), ErrorKind::Syntax, message))
    }
}
