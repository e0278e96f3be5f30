//! Cells to numbers.

use super::angle;
use super::grid::{Origin, Row};
use crate::error::{ErrorKind, Result, quoted};

location_control::methods! {
    /// The decimal mark of a file. The other mark, a space or an apostrophe may group thousands.
    pub enum Decimal {
        /// The first number that can be read in only one way decides for its file.
        #[default]
        Auto = "auto",
        /// `1,234.5`
        Point = "point",
        /// `1.234,5`
        Comma = "comma",
    }
}

/// What a number stands for, which sets its range.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Quantity {
    Coordinate,
    Latitude,
    Longitude,
    Weight,
    Demand,
    Cost,
    /// It may be `inf`.
    Capacity,
    Length,
    /// A length that is infinite when its cell is empty or `inf`.
    Distance,
}

impl Quantity {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Coordinate => "coordinate",
            Self::Latitude => "latitude",
            Self::Longitude => "longitude",
            Self::Weight => "weight",
            Self::Demand => "demand",
            Self::Cost => "cost",
            Self::Capacity => "capacity",
            Self::Length | Self::Distance => "distance",
        }
    }

    /// What is wrong with this value, if anything.
    pub(crate) fn fault(self, value: f64) -> Option<String> {
        const SWAPPED: &str = "from -90 to 90; are latitude and longitude swapped (see --columns), \
                               or not degrees (see --crs)?";
        let (least, most, range) = match self {
            Self::Coordinate => (-1e30, 1e30, "finite and at most 1e30 in size"),
            Self::Latitude => (-90.0, 90.0, SWAPPED),
            Self::Longitude => {
                (-360.0, 360.0, "from -360 to 360; if it is not in degrees, see --crs")
            }
            Self::Distance | Self::Capacity if value == f64::INFINITY => return None,
            _ => (0.0, 1e30, "from 0 to 1e30"),
        };
        (!(least..=most).contains(&value)).then(|| {
            let shown = if value.abs() < 1e16 { value.to_string() } else { format!("{value:e}") };
            format!("the {} is {shown}, but must be {range}", self.name())
        })
    }
}

impl Decimal {
    /// The mark of the file whose numbers are these `cells`.
    pub(crate) fn settle<'a>(self, cells: impl Iterator<Item = (Row<'a>, usize)>) -> Result<Self> {
        if self != Self::Auto {
            return Ok(self);
        }
        let mut doubt = None;
        for (row, column) in cells {
            let text = row.cell(column);
            if !text.contains(['.', ',']) || row.is_stored(column) {
                continue;
            }
            match (Self::Point.parse(text), Self::Comma.parse(text)) {
                (Some(_), None) => return Ok(Self::Point),
                (None, Some(_)) => return Ok(Self::Comma),
                (Some(_), Some(_)) => doubt = doubt.or(Some((row, column))),
                (None, None) => {}
            }
        }
        let Some((row, column)) = doubt else { return Ok(Self::Point) };
        let text = row.cell(column);
        // Semicolons are the sign of a locale with decimal commas.
        match (text.contains(','), row.grid.origin == Origin::Delimited(b';')) {
            (false, false) if row.grid.origin != Origin::Sheet => Ok(Self::Point),
            (true, true) => Ok(Self::Comma),
            _ => {
                let [point, comma] = [Self::Point, Self::Comma].map(|mark| mark.parse(text));
                let (text, point, comma) =
                    (quoted(text), point.unwrap_or_default(), comma.unwrap_or_default());
                let message = format!(
                    "{text} is ambiguous: pass --decimal point for {point} or --decimal comma \
                     for {comma}"
                );
                Err(row.error(column, ErrorKind::Ambiguous, message))
            }
        }
    }

    /// The mark in an angle, which has no thousands to group.
    pub(crate) fn of_angle(row: Row, column: usize) -> Option<Self> {
        let plain = is_number(row.cell(column)) && !row.is_stored(column);
        let mark = row.cell(column).matches(['.', ',']).next().filter(|_| plain);
        mark.map(|m| if m == "." { Self::Point } else { Self::Comma })
    }

    pub(crate) fn read(self, row: Row, column: usize, quantity: Quantity) -> Result<f64> {
        let (text, name) = (row.value(column)?, quantity.name());
        let fault = |message| Err(row.error(column, ErrorKind::Value, message));
        if quantity == Quantity::Distance && !row.lacks(column) && matches!(text, "" | "∞") {
            return Ok(f64::INFINITY);
        }
        let mark = if row.is_stored(column) { Self::Point } else { self };
        let is_position =
            matches!(quantity, Quantity::Coordinate | Quantity::Latitude | Quantity::Longitude);
        match mark.parse(text) {
            Some(value) => quantity.fault(value).map_or(Ok(value + 0.0), fault),
            None if text.is_empty() => fault(format!("the {name} is missing")),
            None if is_position && let Some((value, hemisphere)) = angle::degrees(text) => {
                match quantity {
                    Quantity::Latitude | Quantity::Longitude
                        if hemisphere.is_none_or(|axis| axis == quantity.name()) =>
                    {
                        quantity.fault(value).map_or(Ok(value + 0.0), fault)
                    }
                    _ => fault(format!(
                        "{} is {}, not a {name}; name the columns with --columns lat=NAME,lon=NAME",
                        quoted(text),
                        hemisphere.map_or("an angle".into(), |axis| format!("a {axis}"))
                    )),
                }
            }
            None if is_number(text) => {
                fault(format!("the {name} {} is not written with a decimal {self}", quoted(text)))
            }
            None => fault(format!("the {name} {} is not a number", quoted(text))),
        }
    }

    pub(crate) fn parse(self, text: &str) -> Option<f64> {
        let (mark, other) = if self == Self::Comma { (',', '.') } else { ('.', ',') };
        if (mark == '.' || !text.contains('.'))
            && let Ok(value) = text.parse::<f64>()
        {
            return (!value.is_nan()).then_some(value);
        }
        let (sign, text) = match text.strip_prefix(['-', '−', '–']) {
            Some(rest) => (-1.0, rest),
            None => (1.0, text.strip_prefix('+').unwrap_or(text)),
        };
        let text = text.strip_suffix('°').unwrap_or(text);
        let (integer, fraction) = text.split_once(mark).unwrap_or((text, "0"));
        let groups: Vec<_> =
            integer.split([other, ' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’']).collect();
        let digits = |group: &&str| group.bytes().all(|byte| byte.is_ascii_digit());
        let leads = (1..=3).contains(&groups[0].len()) && !groups[0].starts_with('0');
        let grouped = leads && groups[1..].iter().all(|group| group.len() == 3);
        let complete = !(text.is_empty() || fraction.is_empty());
        if !(complete && groups.iter().all(digits) && (groups.len() == 1 || grouped)) {
            return None;
        }
        format!("{}.{fraction}", groups.concat()).parse().ok().map(|value: f64| sign * value)
    }
}

/// The number under either mark, which is enough to judge a column by.
pub(crate) fn rough_number(text: &str) -> Option<f64> {
    Decimal::Point.parse(text).or_else(|| Decimal::Comma.parse(text))
}

/// Whether the text is a number under either mark.
pub(crate) fn is_number(text: &str) -> bool {
    rough_number(text).is_some()
}

/// An integer that says how many `what` follow, refused above `limit`.
pub(crate) fn count(row: Row, column: usize, what: &str, limit: usize) -> Result<usize> {
    let text = row.cell(column);
    match text.parse::<f64>() {
        Ok(value) if value > limit as f64 => {
            let message = format!("{} {what} are more than the limit of {limit}", quoted(text));
            Err(row.error(column, ErrorKind::TooLarge, message))
        }
        Ok(value) if value >= 0.0 && value.fract() == 0.0 => Ok(value as usize),
        _ => {
            let message = format!("expected the number of {what}, but found {}", quoted(text));
            Err(row.error(column, ErrorKind::Value, message))
        }
    }
}
