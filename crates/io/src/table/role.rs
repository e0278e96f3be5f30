//! What a column stands for, and the headers that usually say so.

use crate::text::Row;

location_control::methods! {
    /// What a column of a table stands for.
    pub enum Role {
        /// A point's id, which stays text.
        #[default]
        Id = "id",
        /// The first planar coordinate.
        X = "x",
        /// The second planar coordinate.
        Y = "y",
        /// The latitude in degrees.
        Lat = "lat",
        /// The longitude in degrees.
        Lon = "lon",
        /// A client's weight, or demand.
        Weight = "weight",
        /// The client's id in a long table.
        Client = "client",
        /// The site's id in a long table.
        Site = "site",
        /// The distance, time or cost in a long table.
        Distance = "distance",
    }
}

/// A longer cell is prose, or a whole line under the wrong separator.
const LONGEST: usize = 80;
const WEIGHTS: &str = "weight weights demand demands population pop inhabitants residents";
const DISTANCES: &str = "distance dist time duration minutes seconds cost km miles metres meters";
pub(super) const CLIENTS: &str =
    "client clientid clientname customer customerid demandid demandpoint";
const SITES: &str = "site siteid sitename facility facilityid candidate candidateid store depot";
pub(super) const ORIGINS: &str = "origin originid originname from fromid source sourceid inputid";
const DESTINATIONS: &str = "destination destinationid destinationname dest to toid target targetid";

pub(super) fn is_among(word: &str, words: &str) -> bool {
    words.split(' ').any(|known| known == word)
}

/// Whether a label is that of a spreadsheet's margin.
pub(super) fn is_total(label: &str) -> bool {
    is_among(&words(label).concat(), "total totals grandtotal totale sum summe gesamt")
}

/// The header's words in lower case, without a unit in brackets.
pub(super) fn words(header: &str) -> Vec<String> {
    let name = header.split(['(', '[']).find(|part| !part.is_empty()).unwrap_or("");
    let words = name.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    words.map(str::to_lowercase).collect()
}

impl Role {
    /// How well a header suits this role, 0 being best. Equal ranks are ambiguous.
    pub(super) fn rank(self, header: &str) -> Option<usize> {
        if header.len() > LONGEST || !header.contains(char::is_alphabetic) {
            return None;
        }
        let words = words(header);
        let whole = words.concat();
        let is = |names| is_among(&whole, names);
        let has = |names| {
            let stem = |word: &String| is_among(word.trim_end_matches(char::is_numeric), names);
            let other = |word: &String| is_among(word, "id name point density rank");
            words.iter().any(stem) && !words.iter().any(other)
        };
        let tests: &[bool] = match self {
            Self::Id => &[
                is("id"),
                is("name"),
                is(SITES) || is(CLIENTS),
                is("code label key town city place node objectid geoid fid"),
                words.last().is_some_and(|word| is_among(word, "id name")),
            ],
            Self::X => &[is("x xcoord xcoordinate coordx pointx posx easting east utmx")],
            Self::Y => &[is("y ycoord ycoordinate coordy pointy posy northing north utmy")],
            Self::Lat => &[is("lat latitude latitud breitengrad"), has("lat latitude")],
            Self::Lon => {
                &[is("lon long lng longitude longitud längengrad"), has("lon long lng longitude")]
            }
            Self::Weight => &[is(WEIGHTS), is("w"), has(WEIGHTS)],
            Self::Client => &[is(CLIENTS), is(ORIGINS), is("name id"), is(DESTINATIONS)],
            Self::Site => &[is(SITES), is(DESTINATIONS), is(ORIGINS), is("name")],
            Self::Distance => &[is(DISTANCES) || is("traveltime drivetime") || has(DISTANCES)],
        };
        tests.iter().position(|&passed| passed)
    }
}

/// The column that a user means by `name`: as spelt, else in any case and spacing.
pub(super) fn position(header: Row, name: &str) -> Option<usize> {
    let plain = |text: &str| text.to_lowercase().replace(|c: char| !c.is_alphanumeric(), "");
    let wanted = plain(name);
    let loosely = || header.cells().position(|cell| !wanted.is_empty() && plain(cell) == wanted);
    header.cells().position(|cell| cell == name.trim()).or_else(loosely)
}
