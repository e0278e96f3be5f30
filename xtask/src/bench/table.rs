//! Markdown tables, printed a row at a time as the results come in.

/// The widths of a table's columns.
pub(super) struct Table(Vec<usize>);

impl Table {
    /// Prints the heading. The first column is for the rows' names.
    pub(super) fn new(headings: &[impl AsRef<str>]) -> Self {
        let least = std::iter::once(24).chain(std::iter::repeat(9));
        let widths = headings.iter().zip(least).map(|(text, least)| text.as_ref().len().max(least));
        let table = Self(widths.collect());
        println!();
        table.row(headings);
        table.row(&table.0.iter().map(|&width| "-".repeat(width)).collect::<Vec<_>>());
        table
    }

    pub(super) fn row(&self, cells: &[impl AsRef<str>]) {
        for (column, &width) in self.0.iter().enumerate() {
            let cell = cells.get(column).map_or("", AsRef::as_ref);
            if column == 0 { print!("| {cell:width$} ") } else { print!("| {cell:>width$} ") }
        }
        println!("|");
    }
}

/// An objective: whole if it is, else to two decimals.
pub(super) fn amount(value: f64) -> String {
    if value.fract() == 0.0 { value.to_string() } else { format!("{value:.2}") }
}

/// A time or a ratio, to three significant digits.
pub(super) fn rounded(value: f64) -> String {
    let decimals = (2.0 - value.log10().floor()).clamp(0.0, 6.0) as usize;
    format!("{value:.decimals$}")
}

pub(super) fn percent(fraction: f64) -> String {
    format!("{:.4}%", 100.0 * fraction)
}
