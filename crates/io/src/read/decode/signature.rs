//! Formats by their first bytes: those that are read, and those that are refused by name.

/// What a file's first bytes show.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Signature {
    Zip,
    Shapefile,
    Sqlite,
    /// A format that is not read: its name, and what to do.
    Foreign(&'static str, &'static str),
    /// Perhaps text.
    Other,
}

const OSM_HEADER: &[u8] = b"OSMHeader";
const UNPACK: &str = "unpack it first, or use gzip or zip";
const TO_CSV: &str = "export it as CSV";
const TO_GIS: &str = "convert it to GeoJSON, GeoPackage or CSV";
const AS_ROADS: &str = "pass it with --roads, beside a file of the clients' points";
const TO_PBF: &str =
    "convert it with `osmium cat FILE -o roads.osm.pbf`, and pass that with --roads";

/// The offset and the bytes of a signature, the format's name, and the remedy.
const BINARY: &[(usize, &[u8], &str, &str)] = &[
    (0, b"\xd0\xcf\x11\xe0", "an old (xls) or encrypted workbook", "save it as xlsx or CSV"),
    (0, b"\x1f\x8b", "compressed twice", UNPACK),
    (4, b"1AY&SY", "compressed with bzip2", UNPACK),
    (0, b"\xfd7zXZ\0", "compressed with xz", UNPACK),
    (0, b"\x28\xb5\x2f\xfd", "compressed with Zstandard (zstd)", UNPACK),
    (0, b"7z\xbc\xaf\x27\x1c", "a 7-Zip (7z) archive", UNPACK),
    (0, b"Rar!\x1a\x07", "a RAR archive", UNPACK),
    (257, b"ustar\0", "a tar archive", UNPACK),
    (257, b"ustar  \0", "a tar archive", UNPACK),
    (0, b"ARROW1\0", "an Arrow or Feather file", TO_CSV),
    (0, b"\x89HDF\r\n", "an HDF5 or NetCDF file", TO_CSV),
    (0, b"CDF\x01", "a NetCDF file", TO_CSV),
    (0, b"CDF\x02", "a NetCDF file", TO_CSV),
    (0, b"\x93NUMPY", "a NumPy array", TO_CSV),
    (0, b"\x80\x04\x95", "a Python pickle", TO_CSV),
    (0, b"\x80\x05\x95", "a Python pickle", TO_CSV),
    (0, b"MATLAB 5.0 MAT", "a MATLAB file", TO_CSV),
    (0, b"X\n\0\0\0", "an R data file (RDS)", TO_CSV),
    (0, b"RDX2\nX", "an R data file (RData)", TO_CSV),
    (0, b"RDX3\nX", "an R data file (RData)", TO_CSV),
    (0, b"$FL2@", "an SPSS file", TO_CSV),
    (0, b"<stata_dta>", "a Stata file", TO_CSV),
    (4, b"Standard Jet DB", "an Access database", TO_CSV),
    (4, b"Standard ACE DB", "an Access database", TO_CSV),
    (0, b"%PDF-", "a PDF document", "copy its table into a CSV file"),
    (0, b"\x89PNG", "a PNG image", "give a table of points or distances"),
    (0, b"\xff\xd8\xff", "a JPEG image", "give a table of points or distances"),
    (0, b"II*\0", "a TIFF or GeoTIFF raster", "convert its cells to points in CSV"),
    (0, b"MM\0*", "a TIFF or GeoTIFF raster", "convert its cells to points in CSV"),
    (0, b"!table", "a MapInfo TAB file", TO_GIS),
    (0, b"Version 300", "a MapInfo MIF file", TO_GIS),
    (0, b"  0\nSECTION", "an AutoCAD DXF drawing", TO_GIS),
    (0, b"  0\r\nSECTION", "an AutoCAD DXF drawing", TO_GIS),
    (0, b"r\x02\x01\0", "a Stata file", TO_CSV),
    (0, b"fgb\x03", "a FlatGeobuf file", TO_GIS),
    (6, OSM_HEADER, "an OpenStreetMap PBF extract", AS_ROADS),
];

/// A tag near the start of an XML file, the format's name, and the remedy.
const MARKUP: &[(&str, &str, &str)] = &[
    ("<kml", "a KML file", TO_GIS),
    ("<gpx", "a GPX file", TO_GIS),
    ("<osm", "an OpenStreetMap XML file", TO_PBF),
    ("opengis.net/gml", "a GML file", TO_GIS),
    ("<svg", "an SVG drawing", "give a table of points or distances"),
    ("<html", "an HTML page", "download the data itself, or save the table as CSV"),
    ("<!doctype html", "an HTML page", "download the data itself, or save the table as CSV"),
    ("<table", "an HTML table", "save it as CSV"),
    ("<?xml", "an XML file", TO_CSV),
];

pub(crate) fn signature(bytes: &[u8]) -> Signature {
    let has = |at: usize, mark: &[u8]| bytes.get(at..).is_some_and(|rest| rest.starts_with(mark));
    if has(0, b"PK\x03\x04") || has(0, b"PK\x05\x06") {
        return Signature::Zip;
    } else if has(0, b"\0\0\x27\x0a") {
        return Signature::Shapefile;
    } else if has(0, b"SQLite format 3\0") {
        return Signature::Sqlite;
    } else if has(0, b"PAR1") && bytes.ends_with(b"PAR1") {
        return Signature::Foreign("a Parquet file", TO_CSV);
    } else if is_dbase(bytes) {
        return Signature::Foreign("a dBase (dbf) table", "pass the .shp beside it, or export CSV");
    }
    let binary = BINARY.iter().find(|(at, mark, ..)| has(*at, mark)).map(|&(.., a, b)| (a, b));
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(2048)]).to_lowercase();
    let head = head.trim_start_matches(['\u{feff}', ' ', '\r', '\n']);
    let tagged = MARKUP.iter().find(|(tag, ..)| head.starts_with('<') && head.contains(tag));
    let raster = head.starts_with("ncols") && head.contains("cellsize");
    let raster = raster.then_some(("an ESRI ASCII raster", "convert its cells to points in CSV"));
    let foreign = binary.or(tagged.map(|&(_, name, remedy)| (name, remedy))).or(raster);
    foreign.map_or(Signature::Other, |(name, remedy)| Signature::Foreign(name, remedy))
}

/// Whether these are the first bytes of an OpenStreetMap PBF extract.
pub(crate) fn is_pbf(bytes: &[u8]) -> bool {
    bytes.get(6..).is_some_and(|rest| rest.starts_with(OSM_HEADER))
}

/// A version, a date, and a header that ends where it says.
fn is_dbase(bytes: &[u8]) -> bool {
    let [0x03 | 0x83, _, 0..=12, 0..=31, _, _, _, _, low, high, ..] = *bytes else { return false };
    let end = usize::from(u16::from_le_bytes([low, high]));
    end > 32 && bytes.get(end - 1) == Some(&b'\r')
}
