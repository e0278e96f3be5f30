//! An opened file: the detection of its format, and its way to a draft.

use super::cells::json::{self, Layout};
use super::cells::{self, Grid, Origin, geojson};
use super::context::Context;
use super::decode::{self, Archive, Signature};
use super::draft::Draft;
use super::format::Format;
use super::formats::{costed, counted, osrm, tsplib, weber};
use super::table::{self, Header};
use crate::error::{ErrorKind, ReadError, Result, quoted};
use std::borrow::Cow;
use std::path::Path;

#[derive(Debug)]
enum Content {
    Text(String),
    /// A format that has its own cells, and that format.
    #[cfg_attr(
        not(any(feature = "xlsx", feature = "shapefile", feature = "geopackage")),
        expect(dead_code)
    )]
    Cells(Box<Grid>, Format),
}

#[derive(Debug)]
pub(crate) struct Document<'a> {
    pub(crate) path: &'a Path,
    content: Content,
}

/// The files beside a shapefile, by their extension.
type Sidecars<'a> = &'a mut dyn FnMut(&str) -> Result<Option<Vec<u8>>>;

impl<'a> Document<'a> {
    /// Opens the main file, whose sheet or layer a flag may name.
    pub(crate) fn open_main(context: &mut Context<'a>) -> Result<Self> {
        let settings = context.settings;
        let (path, part) = decode::split_part(&settings.path);
        Self::open_part(path, settings.sheet.as_deref().or(part), context)
    }

    pub(crate) fn open(path: &'a Path, context: &mut Context) -> Result<Self> {
        let (path, part) = decode::split_part(path);
        Self::open_part(path, part, context)
    }

    fn open_part(path: &'a Path, part: Option<&str>, context: &mut Context) -> Result<Self> {
        let bytes = decode::read_bytes(path)?;
        let zipped = decode::signature(&bytes) == Signature::Zip;
        let archive = zipped.then(|| Archive::open(path, &bytes)).transpose()?;
        let content = if let Some(mut archive) = archive.filter(|zip| !zip.is_workbook()) {
            let name = archive.choose(part)?;
            let member = archive.read(&name)?.unwrap_or_default();
            let stem = name.rsplit_once('.').map_or(&*name, |(stem, _)| stem);
            let mut sidecars = |extension: &str| archive.read(&format!("{stem}.{extension}"));
            Content::new(path, member, None, &mut sidecars, context)
        } else {
            let read = |path: std::path::PathBuf| decode::read_bytes(&path);
            let mut sidecars =
                |extension: &str| decode::sibling(path, extension).map(read).transpose();
            Content::new(path, bytes, part, &mut sidecars, context)
        };
        Ok(Self { path, content: content? })
    }

    /// The text, unless the format is binary.
    pub(crate) fn text(&self) -> Option<&str> {
        match &self.content {
            Content::Text(text) => Some(text),
            Content::Cells(..) => None,
        }
    }

    /// The file as a table.
    pub(crate) fn grid(&self, context: &mut Context) -> Result<Cow<'_, Grid>> {
        let (path, settings) = (self.path, context.settings);
        let text = match &self.content {
            Content::Cells(grid, _) => return Ok(Cow::Borrowed(grid)),
            Content::Text(text) => text,
        };
        let mut grid = if json::is_json(text) {
            match json::layout(path, text)? {
                Layout::GeoJson => geojson::grid(path, text, context)?,
                _ => json::grid(path, text)?,
            }
        } else if is_bare(path, text) {
            cells::spaced(path, text)
        } else {
            cells::delimited(path, text, |grid| Header::is_in(grid, settings))?
        };
        if table::lacks_corner(&grid, text) {
            grid.add_corner();
            let names = "has a header one field short, so its first column is the rows' names";
            context.note("note", format!("{} {names}", path.display()));
        }
        Ok(Cow::Owned(grid))
    }

    pub(crate) fn draft(&self, asked: Format, context: &mut Context) -> Result<Draft> {
        let path = self.path;
        let format = match asked {
            Format::Auto => self.detect(context)?,
            // `--format json` is a fair thing to say of any JSON.
            Format::Json if self.text().is_some_and(json::is_json) => {
                self.detect(context).unwrap_or(asked)
            }
            Format::Shapefile | Format::GeoPackage if self.detect(context) != Ok(asked) => {
                return Err(self.is_not(asked));
            }
            _ => asked,
        };
        match (format, self.text()) {
            (Format::Auto | Format::Csv | Format::Points | Format::Long | Format::Matrix, _) => {
                table::read(&*self.grid(context)?, format, context)
            }
            (Format::Shapefile | Format::GeoPackage, _) => {
                features(&*self.grid(context)?, format, context)
            }
            (_, None) => Err(self.is_not(format)),
            (Format::GeoJson, Some(text)) => {
                features(&geojson::grid(path, text, context)?, format, context)
            }
            (Format::Json, Some(text)) => weber::read(path, text),
            (Format::Osrm, Some(text)) => osrm::read(path, text, context),
            (Format::Tsplib | Format::Census, Some(text)) => {
                tsplib::read(path, text, format, context)
            }
            (Format::OrLibrary | Format::Sjc | Format::Lorena | Format::Cordeau, Some(text)) => {
                counted::read(&cells::spaced(path, text), format, context)
            }
            (
                Format::Warehouse
                | Format::UflLib
                | Format::Holmberg
                | Format::Avella
                | Format::Scp,
                Some(text),
            ) => costed::read(&cells::spaced(path, text), format, context.settings),
        }
    }

    fn is_not(&self, format: Format) -> ReadError {
        let message = format!("is not in the {format} format; leave --format out");
        ReadError::new(ErrorKind::Mismatch, self.path, message)
    }

    fn detect(&self, context: &Context) -> Result<Format> {
        let text = match &self.content {
            Content::Cells(_, format) => return Ok(*format),
            Content::Text(text) => text,
        };
        if json::is_json(text) {
            return Ok(match json::layout(self.path, text)? {
                Layout::GeoJson => Format::GeoJson,
                Layout::Weber => Format::Json,
                Layout::Osrm => Format::Osrm,
                Layout::Records => Format::Csv,
            });
        }
        match costed::fitting(text)[..] {
            [] => {}
            [format] => return Ok(format),
            [one, other, ..] => {
                let message = format!("fits two formats; pass --format {one} or --format {other}");
                return Err(ReadError::new(ErrorKind::Ambiguous, self.path, message));
            }
        }
        if tsplib::is_tsplib(head(text)) {
            return Ok(Format::Tsplib);
        }
        let sample = cells::spaced(self.path, head(text));
        let cornered = text.starts_with('\t') && !text.lines().all(|line| line.starts_with('\t'));
        if cornered || Header::is_in(&sample, context.settings) {
            return Ok(Format::Csv);
        }
        let all = || cells::spaced(self.path, text);
        Ok(counted::detect(&sample, all, context.purpose).unwrap_or(Format::Csv))
    }
}

/// Features are places. A layer without geometry may be any table.
fn features(grid: &Grid, format: Format, context: &mut Context) -> Result<Draft> {
    if grid.origin != Origin::Features {
        return table::read(grid, Format::Csv, context);
    }
    Ok(Draft { format, ..table::read(grid, Format::Points, context)? })
}

impl Content {
    #[cfg_attr(not(feature = "shapefile"), expect(unused_variables))]
    fn new(
        path: &Path,
        bytes: Vec<u8>,
        part: Option<&str>,
        sidecars: Sidecars,
        context: &mut Context,
    ) -> Result<Self> {
        let signature = decode::signature(&bytes);
        if let (Some(part), Signature::Other | Signature::Shapefile) = (part, signature) {
            context.warn(path, format!("has no sheets or layers, so {} is not used", quoted(part)));
        }
        let (name, remedy) = match signature {
            Signature::Other => return Self::text(path, &bytes, context),
            Signature::Foreign(name, remedy) => (name, remedy),
            #[cfg(feature = "xlsx")]
            Signature::Zip => {
                let settings = context.settings;
                let has_header = |grid: &Grid| Header::is_in(grid, settings);
                let grid = cells::workbook::sheet(path, &bytes, part, has_header, context)?;
                return Ok(Self::Cells(Box::new(grid), Format::Csv));
            }
            #[cfg(feature = "shapefile")]
            Signature::Shapefile => {
                let grid = cells::shapefile::grid(path, &bytes, sidecars, context)?;
                return Ok(Self::Cells(Box::new(grid), Format::Shapefile));
            }
            #[cfg(feature = "geopackage")]
            Signature::Sqlite => {
                let grid = cells::geopackage::grid(path, bytes, part, context)?;
                return Ok(Self::Cells(Box::new(grid), Format::GeoPackage));
            }
            #[cfg(not(feature = "xlsx"))]
            Signature::Zip => ("a workbook", "build with the feature `xlsx`"),
            #[cfg(not(feature = "shapefile"))]
            Signature::Shapefile => ("a shapefile", "build with the feature `shapefile`"),
            #[cfg(not(feature = "geopackage"))]
            Signature::Sqlite => ("a GeoPackage", "build with the feature `geopackage`"),
        };
        Err(ReadError::new(ErrorKind::Unrecognized, path, format!("is {name}; {remedy}")))
    }

    fn text(path: &Path, bytes: &[u8], context: &mut Context) -> Result<Self> {
        let (text, guessed) = decode::decode(path, bytes, context.settings.encoding.as_deref())?;
        if let Some(name) = guessed {
            let advice = format!("is not UTF-8 and was read as {name}; --encoding names another");
            context.note("note", format!("{} {advice}", path.display()));
        }
        if text.trim().is_empty() {
            return Err(ReadError::new(ErrorKind::Syntax, path, "the file is empty"));
        }
        Ok(Self::Text(text))
    }
}

/// Whether the text starts with several numbers between spaces. A leading tab is the empty corner
/// of a matrix instead, and two tabs are an empty cell.
fn is_bare(path: &Path, text: &str) -> bool {
    let head = head(text);
    let gaps = head.trim_start_matches('\n').starts_with('\t') || head.contains("\t\t");
    !gaps && counted::is_bare(&cells::spaced(path, head))
}

/// The lines that detection looks at.
fn head(text: &str) -> &str {
    &text[..text.match_indices('\n').nth(100).map_or(text.len(), |(end, _)| end)]
}
