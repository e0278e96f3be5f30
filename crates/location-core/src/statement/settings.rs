//! The rules as parameters of a model.

use crate::error::SolveError;
use crate::model::{Kind, Parameter, Settings};
use crate::rules::Rules;

/// The parameters of the rules, except those that a model leaves `out`.
pub fn rule_parameters(out: &[&str]) -> impl Iterator<Item = Parameter> {
    let all = [
        (Parameter::BUDGET, Kind::Number, "The most that the new sites may cost to open"),
        (
            "limit",
            Kind::List,
            "The number of new sites in a group, as GROUP=MIN..MAX; either end may be left out",
        ),
        ("min-spacing", Kind::Distance, "No new site is nearer than this to another open site"),
        (
            "relocate",
            Kind::Count,
            "Up to this many existing sites may close, each for one more new site",
        ),
        ("max-distance", Kind::Distance, "No client is served from further away"),
        ("split", Kind::Switch, "A client may be shared between sites that have capacities"),
    ];
    let kept = all.into_iter().filter(move |(name, ..)| !out.contains(name));
    kept.map(|(name, kind, help)| Parameter::new(name, kind, help))
}

/// The rules among settings that have been checked against their model.
///
/// # Errors
/// When a limit is malformed.
pub fn read_rules(settings: &Settings) -> Result<Rules, SolveError> {
    let rules = Rules {
        budget: settings.number(Parameter::BUDGET).ok(),
        min_spacing: settings.number("min-spacing").ok(),
        relocate: settings.count("relocate").unwrap_or(0),
        max_distance: settings.number("max-distance").ok(),
        split: settings.is_on("split"),
        ..Rules::new()
    };
    settings.list("limit").iter().try_fold(rules, |rules, text| {
        with_limit(rules, text).ok_or_else(|| {
            SolveError::Parameter(format!(
                "the limit `{text}` must be GROUP=MIN..MAX, such as north=1..3, north=2.., \
                 north=..4 or north=2"
            ))
        })
    })
}

fn with_limit(rules: Rules, text: &str) -> Option<Rules> {
    // The last `=` that is not part of Rust's `..=`, since a group's name may hold one too.
    let text = text.replace("..=", "..");
    let (group, range) = text.rsplit_once('=')?;
    let (least, most) = range.split_once("..").unwrap_or((range, range));
    let end =
        |text: &str| Some(text.trim()).filter(|text| !text.is_empty()).map(str::parse).transpose();
    let group = group.trim();
    Some(match (end(least).ok()?, end(most).ok()?) {
        (None, None) => return None,
        (least, Some(most)) => rules.limit(group, least.unwrap_or(0)..=most),
        (Some(least), None) => rules.limit(group, least..),
    })
}
