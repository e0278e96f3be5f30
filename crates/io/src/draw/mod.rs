//! Maps and plots as SVG.

mod areas;
mod dots;
mod frame;
mod map;
mod plot;
mod roads;
mod site_marks;
mod svg;

use crate::write::Report;
use std::io::{self, Write};

impl Report<'_> {
    /// Draws the clients, the open sites and who serves whom, as SVG.
    ///
    /// # Errors
    /// When the input has no coordinates, or writing fails.
    pub fn write_map(&self, mut out: impl Write) -> io::Result<()> {
        out.write_all(map::map(self, self.scene.client_points()?).as_bytes())
    }

    /// Draws a sweep's curve, or else the objective and bound over time, as SVG.
    ///
    /// # Errors
    /// When writing fails.
    pub fn write_plot(&self, mut out: impl Write) -> io::Result<()> {
        out.write_all(plot::plot(self).as_bytes())
    }
}
