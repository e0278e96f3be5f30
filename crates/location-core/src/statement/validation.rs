//! Refusing numbers out of range, rules without their data, and options that do not combine.

use super::Aim;
use crate::error::SolveError;
use crate::instance::{Instance, SiteRole};
use crate::model::sweep::check_site_count;
use crate::rules::{Limit, OwnRow, Rules};
use std::collections::BTreeSet;
use std::ops::Bound;

/// The largest number that an instance may hold, so that no product of three overflows.
const LARGEST: f64 = 1e30;
/// The most groups that an error lists.
const GROUPS_SHOWN: usize = 10;

type Checked = Result<(), SolveError>;

fn refuse_if(is_wrong: bool, message: impl ToString) -> Checked {
    if is_wrong { Err(SolveError::Parameter(message.to_string())) } else { Ok(()) }
}

fn check_amount(name: &str, value: Option<f64>) -> Checked {
    value.map_or(Ok(()), |value| {
        let is_valid = (0.0..=LARGEST).contains(&value);
        refuse_if(!is_valid, format_args!("{name} is {value:?}, but must be from 0 to 1e30"))
    })
}

pub(super) fn check(instance: &Instance, aim: Aim, p: Option<usize>, rules: &Rules) -> Checked {
    check_aim(instance, aim, rules)?;
    // A required site may take the place of one that closes.
    let count = |role| instance.sites_with(role).count();
    let moved = rules.relocate.min(count(SiteRole::Existing));
    let opened = |p: usize| count(SiteRole::Required).clamp(p, p.saturating_add(moved));
    let is_valid = |p| check_site_count(instance, opened(p)).is_ok();
    p.filter(|&p| !is_valid(p)).map_or(Ok(()), |p| check_site_count(instance, p))?;
    let needs_count = matches!(aim, Aim::Distance | Aim::Cover { .. });
    refuse_if(
        needs_count && p.is_none() && rules.budget.is_none() && rules.rows.is_empty(),
        "nothing limits the number of sites; give p or a budget",
    )?;
    check_amount("the budget", rules.budget)?;
    check_amount("min-spacing", rules.min_spacing)?;
    check_amount("max-distance", rules.max_distance)?;
    refuse_if(
        rules.budget.is_some() && instance.costs().is_none(),
        "a budget needs the sites' opening costs; give them with --cost",
    )?;
    refuse_if(
        rules.split && instance.capacities().is_none(),
        "split needs the sites' capacities; give them with --capacity",
    )?;
    if rules.relocate > 0 {
        refuse_if(p.is_none(), "relocate needs p, the number of sites to add, which may be 0")?;
        let has_none = instance.sites_with(SiteRole::Existing).next().is_none();
        refuse_if(has_none, "relocate needs existing sites; name them with --existing")?;
    }
    rules.limits.iter().try_for_each(|limit| check_limit(instance, limit))?;
    rules.rows.iter().try_for_each(|row| check_row(instance, row))
}

fn check_aim(instance: &Instance, aim: Aim, rules: &Rules) -> Checked {
    if let Aim::Cover { radius, .. } | Aim::Cheapest { radius, .. } = aim {
        if !(radius >= 0.0 && radius.is_finite()) {
            return Err(SolveError::Radius(radius));
        }
        refuse_if(
            rules.max_distance.is_some(),
            "max-distance does not combine with a covering radius, which limits the distance already",
        )?;
    }
    match aim {
        Aim::Distance | Aim::Cover { fade: None, .. } => Ok(()),
        Aim::FixedCharge { rate } => {
            check_amount("the rate", Some(rate))?;
            refuse_if(
                instance.costs().is_none(),
                "fixed-charge needs the sites' opening costs; give them with --cost",
            )
        }
        Aim::Cover { radius, fade: Some(end) } => refuse_if(
            !(end > radius && end.is_finite()),
            format_args!("fade is {end}, but must be finite and beyond the radius, {radius}"),
        ),
        Aim::Cheapest { share, backup, .. } => {
            let is_valid = share.is_none_or(|share| share > 0.0 && share <= 1.0);
            let share = share.unwrap_or(1.0);
            refuse_if(
                !is_valid,
                format_args!("share is {share}, but must be above 0 and at most 1, such as 0.95"),
            )?;
            refuse_if(
                backup && instance.capacities().is_some(),
                "backup does not combine with capacities; drop one of the two",
            )
        }
    }
}

fn check_limit(instance: &Instance, limit: &Limit) -> Checked {
    refuse_if(
        limit.most.is_some_and(|most| most < limit.least as i128),
        format_args!("{limit} is empty; put the smaller number first"),
    )?;
    let groups = || (0..instance.site_count()).filter_map(|site| instance.group(site));
    if groups().any(|group| group == limit.group) {
        return Ok(());
    }
    let known: BTreeSet<_> = groups().collect();
    refuse_if(
        known.is_empty(),
        format_args!("{limit} needs the sites' groups, but none has one; see --columns group=NAME"),
    )?;
    let more = if known.len() > GROUPS_SHOWN { ", …" } else { "" };
    let known = known.into_iter().take(GROUPS_SHOWN).collect::<Vec<_>>().join(", ");
    refuse_if(true, format_args!("{limit} names no site's group; the groups are {known}{more}"))
}

fn check_row(instance: &Instance, row: &OwnRow) -> Checked {
    let (name, sites) = (&row.name, instance.site_count());
    for &(site, value) in &row.terms {
        refuse_if(
            site >= sites,
            format_args!("row `{name}` has site {site}, but there are {sites}, numbered from 0"),
        )?;
        refuse_if(
            !(-LARGEST..=LARGEST).contains(&value),
            format_args!("row `{name}` has {value} for site {site}, but must be finite"),
        )?;
    }
    refuse_if(
        [row.range.0, row.range.1].iter().any(|end| matches!(end, Bound::Excluded(_))),
        format_args!("the range of row `{name}` must include its ends; write `..=`"),
    )?;
    let [lower, upper] = row.ends();
    refuse_if(
        !(lower <= upper && lower < f64::INFINITY && upper > f64::NEG_INFINITY),
        format_args!("the range of row `{name}` is from {lower} to {upper}, which is empty"),
    )
}
