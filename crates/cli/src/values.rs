//! Parsers of the values of flags.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use facloc::{Rounding, UnknownName};
use location_io::Role;
use std::ops::RangeInclusive;
use std::str::FromStr;

/// One of the named choices `all`, which the help lists.
pub(crate) fn choice<T>(
    all: &[T],
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> + use<T>
where
    T: Copy + FromStr<Err = UnknownName> + Send + Sync + 'static,
{
    PossibleValuesParser::new(all.iter().copied().map(name)).try_map(|text| text.parse::<T>())
}

pub(crate) fn rounding() -> impl TypedValueParser<Value = Rounding> {
    PossibleValuesParser::new(["none", "floor", "nearest", "ceil"]).map(|name| match &*name {
        "floor" => Rounding::Floor,
        "nearest" => Rounding::Nearest,
        "ceil" => Rounding::Ceil,
        _ => Rounding::None,
    })
}

/// A finite number that is not negative.
pub(crate) fn amount(text: &str) -> Result<f64, String> {
    let number = text.trim().parse().ok().filter(|value: &f64| value.is_finite() && *value >= 0.0);
    number.map(f64::abs).ok_or_else(|| "expected a number of at least 0, without a unit".into())
}

pub(crate) fn positive(text: &str) -> Result<f64, String> {
    let number = amount(text).ok().filter(|value| (1e-30..=1e30).contains(value));
    number.ok_or_else(|| "expected a number above 0, without a unit".into())
}

pub(crate) fn seconds(text: &str) -> Result<f64, String> {
    if ["none", "inf"].contains(&text) {
        return Ok(f64::INFINITY);
    }
    amount(text).map_err(|_| "expected seconds, or `none`".into())
}

/// The columns of `role=NAME,…`. A name may hold commas.
#[derive(Clone, Debug)]
pub(crate) struct Columns(pub(crate) Vec<(Role, String)>);

impl FromStr for Columns {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let mut columns: Vec<(Role, String)> = Vec::new();
        for part in text.split(',') {
            match (part.split_once('='), columns.last_mut()) {
                (Some((role, name)), _) => {
                    let role = role.trim().to_lowercase().parse().map_err(|e| format!("{e}"))?;
                    if columns.iter().any(|named| named.0 == role) {
                        return Err(format!("the role {role} is named twice"));
                    }
                    columns.push((role, name.trim().to_owned()));
                }
                (None, Some((_, name))) => *name = format!("{name},{part}"),
                (None, None) => return Err("expected role=NAME, such as weight=households".into()),
            }
        }
        Ok(Self(columns))
    }
}

/// The values of `-p`: `5`, `1..20` with both ends, or `5,10,20`.
#[derive(Clone, Debug)]
pub(crate) struct Counts {
    ranges: Vec<RangeInclusive<usize>>,
    pub(crate) sweeps: bool,
}

impl Counts {
    pub(crate) fn one(p: usize) -> Self {
        Self { ranges: vec![p..=p], sweeps: false }
    }

    pub(crate) fn first(&self) -> usize {
        self.iter().next().unwrap_or(0)
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = usize> {
        self.ranges.iter().cloned().flatten()
    }
}

impl FromStr for Counts {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let range = |part: &str| {
            let (first, last) = part.split_once("..").unwrap_or((part, part));
            let last = last.strip_prefix('=').unwrap_or(last);
            let range = first.trim().parse().ok()?..=last.trim().parse().ok()?;
            (!range.is_empty()).then_some(range)
        };
        let ranges = text.split(',').map(range).collect::<Option<_>>();
        let ranges =
            ranges.ok_or("expected a whole number, a rising range such as 1..20, or a list")?;
        Ok(Self { ranges, sweeps: text.contains(['.', ',']) })
    }
}

/// The values of `--budget`: `500`, `500,800,2000`, or `500..2000:100` with both ends and a step.
#[derive(Clone, Debug)]
pub(crate) struct Budgets {
    pub(crate) values: Vec<f64>,
    pub(crate) sweeps: bool,
}

impl Budgets {
    /// A range without a step is cut into this many parts.
    const PARTS: f64 = 10.0;
    /// More steps than this are a slip in the step.
    const MOST: f64 = 10_000.0;

    fn range(part: &str) -> Option<Vec<f64>> {
        let Some((first, rest)) = part.split_once("..") else {
            return Some(vec![amount(part).ok()?]);
        };
        let (last, step) =
            rest.split_once(':').map_or((rest, None), |(last, step)| (last, Some(step)));
        let (first, last) = (amount(first).ok()?, amount(last.trim_start_matches('=')).ok()?);
        let step = step.map_or(Ok((last - first) / Self::PARTS), positive).ok()?;
        // The last budget is reached though the step is not exact in binary.
        let steps = ((last - first) / step + 1e-9).floor();
        let value = |at: usize| format!("{:.14e}", first + at as f64 * step).parse().ok();
        (first < last && steps <= Self::MOST).then(|| (0..=steps as usize).map(value).collect())?
    }
}

impl FromStr for Budgets {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        // `1,500` would otherwise be the two budgets 1 and 500.
        let parts: Vec<_> = text.split(',').collect();
        let is_digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
        let is_group =
            |part: &&str| part.split('.').next().is_some_and(|p| p.len() == 3 && is_digits(p));
        let is_grouped = parts.len() > 1 && parts[0].len() <= 3 && parts[1..].iter().all(is_group);
        let values = parts.iter().map(|part| Self::range(part)).collect::<Option<Vec<_>>>();
        let values = values
            .ok_or(
                "expected a number of at least 0, a rising list, or a range such as 500..2000:100",
            )?
            .concat();
        let is_padded = parts[1..].iter().any(|part| part.starts_with('0'));
        if !values.is_sorted_by(|a, b| a < b)
            || is_padded
            || is_grouped && is_digits(parts[0]) && parts[0].len() < 3
        {
            return Err(
                "write a number without commas, such as 1500, or a list of rising budgets; \
                        if 5,100 is such a list, write 5.0,100.0",
            );
        }
        Ok(Self { sweeps: values.len() > 1, values })
    }
}
