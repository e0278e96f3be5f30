//! Each site's cost, capacity and group, from the files that speak of it.

use crate::error::{ErrorKind, ReadError, Result, mismatch, quoted};
use crate::read::context::Context;
use crate::read::site_facts::{Amount, SiteFacts, Source};
use location_core::SiteRole;
use std::collections::HashMap;
use std::path::Path;

/// What one file says, and the site of each of its places.
pub(super) struct Description<'a> {
    pub(super) path: &'a Path,
    pub(super) facts: SiteFacts,
    pub(super) sites: Vec<usize>,
}

/// The data that the instance is given.
#[derive(Debug, Default)]
pub(super) struct SiteData {
    pub(super) costs: Option<Vec<f64>>,
    pub(super) capacities: Option<Vec<f64>>,
    pub(super) groups: Option<Vec<String>>,
}

/// Joins the `files`, of which a later one overrides an earlier.
pub(super) fn join(
    files: &[Description],
    roles: &[SiteRole],
    context: &mut Context,
) -> Result<SiteData> {
    let mut groups: Option<Vec<String>> = None;
    for file in files {
        let Some(own) = file.facts.groups.clone().transpose()? else { continue };
        let mut spellings = HashMap::new();
        let other = |name: &'_ String| {
            let first = spellings.entry(name.to_lowercase()).or_insert_with(|| name.clone());
            (first != name).then(|| format!("{} and {}", quoted(first), quoted(name)))
        };
        if let Some(both) = own.iter().find_map(other) {
            context.warn(
                file.path,
                format!("{both} count as two groups; if they are one, spell them alike"),
            );
        }
        let all = groups.get_or_insert_with(|| vec![String::new(); roles.len()]);
        file.sites.iter().zip(own).for_each(|(&site, group)| all[site] = group);
    }
    Ok(SiteData {
        costs: amounts(Amount::Cost, files, roles, context)?,
        capacities: amounts(Amount::Capacity, files, roles, context)?,
        groups,
    })
}

fn amounts(
    amount: Amount,
    files: &[Description],
    roles: &[SiteRole],
    context: &mut Context,
) -> Result<Option<Vec<f64>>> {
    let (settings, name) = (context.settings, amount.name());
    // A forbidden site needs neither amount, and one that exists is paid for.
    let needs = |site: usize| match roles[site] {
        SiteRole::Existing => amount == Amount::Capacity,
        role => role != SiteRole::Forbidden,
    };
    let wanted = match amount.source(settings) {
        Source::Waived => return Ok(None),
        Source::Unsaid => {
            for file in files.iter().filter(|file| file.sites.iter().any(|&site| needs(site))) {
                let doubt = file.facts.amount_warning(amount);
                doubt.into_iter().for_each(|doubt| context.warn(file.path, doubt));
            }
            return Ok(None);
        }
        Source::Same(value) => {
            let fault = amount.quantity().fault(value);
            let fault = fault.map(|why| format!("--{name}: {why}"));
            fault
                .map_or(Ok(()), |why| Err(ReadError::new(ErrorKind::Value, &settings.path, why)))?;
            context.note(name, format!("{value} at every site"));
            return Ok(Some(vec![value + 0.0; roles.len()]));
        }
        Source::Auto => format!("no column that looks like a {name}"),
        Source::Column(column) => format!("no column {} for --{name}", quoted(column)),
    };
    let mut given: Vec<Option<&Result<f64, Box<ReadError>>>> = vec![None; roles.len()];
    let mut origins = Vec::new();
    for file in files {
        let Some(own) = &file.facts.amounts[amount as usize] else { continue };
        let own = own.as_ref().map_err(Clone::clone)?;
        file.sites.iter().zip(&own.values).for_each(|(&site, value)| given[site] = Some(value));
        origins.push(own.origin.as_str());
        if own.is_guess {
            let doubt = format!(
                "is taken for the sites' {name}; --{name} NAME confirms it or takes another"
            );
            context.warn(file.path, format!("{} {doubt}", own.origin));
        }
    }
    // With several files, the headers seen so far are not all of the file at fault.
    let columns = if files.len() == 1 && settings.sites.is_none() {
        format!("; {}", context.columns())
    } else {
        String::new()
    };
    let absent = |site: usize| {
        let file = files.iter().rfind(|file| file.sites.contains(&site));
        let message = format!(
            "the sites have {wanted}; give them one, or pass --{name} with a column's name or one \
             number for all{columns}"
        );
        mismatch(file.map_or(&settings.path, |file| file.path), message)
    };
    let value = |(site, value): (usize, Option<&Result<f64, Box<ReadError>>>)| match value {
        Some(Ok(value)) => Ok(*value),
        _ if !needs(site) => Ok(0.0),
        Some(Err(error)) => Err((**error).clone()),
        None => Err(absent(site)),
    };
    let values = given.into_iter().enumerate().map(value).collect::<Result<_>>()?;
    context.note(name, format!("from {}", origins.join(" and ")));
    Ok(Some(values))
}
