//! An opened file, and the detection of its format.

use crate::Format;
use crate::draft::{Context, Draft};
use crate::error::{ErrorKind, ReadError, Result};
use crate::formats::{counted, geojson, tsplib, weber};
use crate::table::{self, Header};
use crate::text::{self, Grid};
use std::borrow::Cow;
use std::path::Path;

#[derive(Debug)]
enum Content {
    Text(String),
    #[cfg_attr(not(feature = "xlsx"), expect(dead_code))]
    Sheet(Grid),
}

#[derive(Debug)]
pub(crate) struct Document<'a> {
    path: &'a Path,
    content: Content,
}

impl<'a> Document<'a> {
    pub(crate) fn open(path: &'a Path, context: &mut Context) -> Result<Self> {
        let bytes = text::read_bytes(path)?;
        if bytes.starts_with(b"PK\x03\x04") {
            #[cfg(feature = "xlsx")]
            return crate::formats::xlsx::sheet(path, bytes, context)
                .map(|grid| Self { path, content: Content::Sheet(grid) });
            #[cfg(not(feature = "xlsx"))]
            return Err(ReadError::new(ErrorKind::Unrecognized, path, "needs the feature `xlsx`"));
        }
        let (text, guessed) = text::decode(path, &bytes, context.settings.encoding.as_deref())?;
        if let Some(name) = guessed {
            let advice = format!("is not UTF-8 and was read as {name}; --encoding names another");
            context.note("note", format!("{} {advice}", path.display()));
        }
        if text.trim().is_empty() {
            return Err(ReadError::new(ErrorKind::Syntax, path, "the file is empty"));
        }
        Ok(Self { path, content: Content::Text(text) })
    }

    /// The text, unless the file is a workbook.
    pub(crate) fn text(&self) -> Option<&str> {
        match &self.content {
            Content::Text(text) => Some(text),
            Content::Sheet(_) => None,
        }
    }

    /// The file as a table.
    pub(crate) fn grid(&self, context: &Context) -> Result<Cow<'_, Grid>> {
        let has_header = |grid: &Grid| Header::is_in(grid, context.settings);
        match &self.content {
            Content::Sheet(grid) => Ok(Cow::Borrowed(grid)),
            Content::Text(text) if is_json(text) => geojson::grid(self.path, text).map(Cow::Owned),
            Content::Text(text) if is_bare(self.path, text) => {
                Ok(Cow::Owned(text::spaced(self.path, text)))
            }
            Content::Text(text) => text::delimited(self.path, text, has_header).map(Cow::Owned),
        }
    }

    pub(crate) fn draft(&self, format: Format, context: &mut Context) -> Result<Draft> {
        let format = if format == Format::Auto { self.detect(context) } else { format };
        let path = self.path;
        match (format, self.text()) {
            (Format::Auto | Format::Csv | Format::Points | Format::Long | Format::Matrix, _) => {
                table::read(&*self.grid(context)?, format, context)
            }
            (_, None) => {
                let message = format!("is a workbook, not in the {format} format");
                Err(ReadError::new(ErrorKind::Mismatch, path, message))
            }
            (Format::GeoJson, Some(text)) => {
                let draft = table::read(&geojson::grid(path, text)?, Format::Points, context)?;
                Ok(Draft { format, ..draft })
            }
            (Format::Json, Some(text)) => weber::read(path, text),
            (Format::Tsplib | Format::Census, Some(text)) => {
                tsplib::read(path, text, format, context)
            }
            (Format::OrLibrary | Format::Sjc | Format::Lorena | Format::Cordeau, Some(text)) => {
                counted::read(&text::spaced(path, text), format, context)
            }
        }
    }

    fn detect(&self, context: &Context) -> Format {
        let Some(text) = self.text() else { return Format::Csv };
        if is_json(text) {
            let weber = text.contains("\"customers\"") && !text.contains("\"coordinates\"");
            return if weber { Format::Json } else { Format::GeoJson };
        }
        if tsplib::is_tsplib(head(text)) {
            return Format::Tsplib;
        }
        let sample = text::spaced(self.path, head(text));
        let cornered = text.starts_with('\t') && !text.lines().all(|line| line.starts_with('\t'));
        if cornered || Header::is_in(&sample, context.settings) {
            return Format::Csv;
        }
        let whole = || text::spaced(self.path, text);
        counted::detect(&sample, whole, context.purpose).unwrap_or(Format::Csv)
    }
}

/// Whether the text starts with several numbers between spaces. A leading tab is the empty corner
/// of a matrix instead, and two tabs are an empty cell.
fn is_bare(path: &Path, text: &str) -> bool {
    let head = head(text);
    let gaps = head.trim_start_matches('\n').starts_with('\t') || head.contains("\t\t");
    !gaps && counted::is_bare(&text::spaced(path, head))
}

/// A comment or a code fence above JSON is an error of JSON, and should be told as one.
fn is_json(text: &str) -> bool {
    let mut text = text.trim_start();
    while text.starts_with("//") || text.starts_with("```") {
        text = text.split_once('\n').map_or("", |(_, rest)| rest.trim_start());
    }
    let inside = text.strip_prefix('{').map(str::trim_start);
    inside.is_some_and(|inside| inside.is_empty() || inside.starts_with(['"', '}']))
}

/// The lines that detection looks at.
fn head(text: &str) -> &str {
    &text[..text.match_indices('\n').nth(100).map_or(text.len(), |(end, _)| end)]
}
