//! The rules as linear rows over the free sites.

use super::{SUM_TOLERANCE, State, Statement};
use crate::error::SolveError;
use crate::instance::SiteRole;
use crate::rules::OwnRow;
use std::collections::BTreeMap;
use std::ops::Bound;

/// The rule that a row comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RowKind {
    /// An exact number of all the free sites opens.
    Count,
    /// The budget, whose coefficients are at least zero.
    Budget,
    /// A limit on a group, whose coefficients are 1.
    Group,
    /// The fewest existing sites that stay open.
    Relocation,
    /// The user's own, with any coefficients.
    Own,
}

/// `lower <= Σ coefficient × open <= upper` over free sites.
///
/// Sites that are open anyway are taken out of the ends. The ends are integers if the coefficients
/// are, and are otherwise widened against rounding, so compare with them exactly.
#[derive(Clone, Debug, PartialEq)]
pub struct Row {
    /// The rule as the user wrote it, such as `budget 5000`.
    pub name: String,
    /// What kind of rule it is.
    pub kind: RowKind,
    /// Distinct free sites in ascending order, with coefficients other than zero. It may be empty.
    pub terms: Vec<(usize, f64)>,
    /// The least sum, or minus infinity.
    pub lower: f64,
    /// The greatest sum, or infinity. It may lie below `lower`, or below zero.
    pub upper: f64,
}

impl Row {
    /// The sum over the sites that are marked.
    pub fn activity(&self, is_open: &[bool]) -> f64 {
        self.terms.iter().filter(|term| is_open[term.0]).map(|term| term.1).sum()
    }

    /// Whether the row allows this sum.
    pub fn holds(&self, activity: f64) -> bool {
        self.lower <= activity && activity <= self.upper
    }
}

impl OwnRow {
    /// The ends of the range, which have been validated as included or absent.
    pub(super) fn ends(&self) -> [f64; 2] {
        let end = |bound, absent| match bound {
            Bound::Included(value) | Bound::Excluded(value) => value,
            Bound::Unbounded => absent,
        };
        [end(self.range.0, f64::NEG_INFINITY), end(self.range.1, f64::INFINITY)]
    }

    /// The size against which rounding is judged.
    pub(super) fn scale(&self) -> f64 {
        self.terms.iter().map(|term| term.1.abs()).sum()
    }
}

pub(super) fn compile(statement: &Statement) -> Vec<Row> {
    let (instance, rules) = (statement.instance, &statement.rules);
    let exists = |site: &usize| instance.site_roles()[*site] == SiteRole::Existing;
    let sites = || 0..instance.site_count();
    let existing = sites().filter(exists).count() as f64;
    let ones = |sites: &mut dyn Iterator<Item = usize>| sites.map(|site| (site, 1.0)).collect();
    let mut rows = Vec::new();
    let mut add = |name, kind, terms: Vec<(usize, f64)>, ends, scale| {
        rows.push(over_free_sites(statement, name, kind, terms, ends, scale));
    };
    if let Some(p) = statement.p {
        let open = p as f64 + existing;
        add(format!("p = {p}"), RowKind::Count, ones(&mut sites()), [open, open], 0.0);
    }
    if let Some((budget, costs)) = rules.budget.zip(instance.costs()) {
        let terms = sites().filter(|site| !exists(site)).map(|site| (site, costs[site])).collect();
        let ends = [f64::NEG_INFINITY, budget];
        add(format!("budget {budget}"), RowKind::Budget, terms, ends, budget);
    }
    for limit in &rules.limits {
        let is_member = |site: &usize| instance.group(*site) == Some(limit.group.as_str());
        let terms = ones(&mut sites().filter(is_member).filter(|site| !exists(site)));
        let ends = [limit.least as f64, limit.most.map_or(f64::INFINITY, |most| most as f64)];
        add(limit.to_string(), RowKind::Group, terms, ends, 0.0);
    }
    if rules.relocate > 0 {
        let (name, terms) = (format!("relocate {}", rules.relocate), &mut sites().filter(exists));
        let ends = [existing - rules.relocate as f64, f64::INFINITY];
        add(name, RowKind::Relocation, ones(terms), ends, 0.0);
    }
    for own in &rules.rows {
        let mut merged = BTreeMap::new();
        own.terms.iter().for_each(|&(site, value)| *merged.entry(site).or_insert(0.0) += value);
        let terms = merged.into_iter().collect();
        add(format!("row `{}`", own.name), RowKind::Own, terms, own.ends(), own.scale());
    }
    rows
}

fn over_free_sites(
    statement: &Statement,
    name: String,
    kind: RowKind,
    mut terms: Vec<(usize, f64)>,
    [lower, upper]: [f64; 2],
    scale: f64,
) -> Row {
    let is_integer = terms.iter().all(|term| term.1.fract() == 0.0);
    let open = terms.iter().filter(|term| statement.state(term.0) == State::Open);
    let fixed: f64 = open.map(|term| term.1).sum();
    terms.retain(|&(site, value)| value != 0.0 && statement.state(site) == State::Free);
    let (lower, upper) = if is_integer {
        (lower.ceil() - fixed, upper.floor() - fixed)
    } else {
        (lower - fixed - SUM_TOLERANCE * scale, upper - fixed + SUM_TOLERANCE * scale)
    };
    Row { name, kind, terms, lower, upper }
}

impl<'a> Statement<'a> {
    /// The names of the rules that restrict a plan: each row's but relocation's, then the spacing and
    /// the greatest distance. A search for the rules at fault drops them [one by one](Self::without).
    pub fn rule_names(&self) -> Vec<String> {
        let rows = self.rows.iter().filter(|row| row.kind != RowKind::Relocation);
        let spacing = self.spacing().map(|(least, _)| format!("min-spacing {least}"));
        let farthest = self.max_distance().map(|most| format!("max-distance {most}"));
        rows.map(|row| row.name.clone()).chain(spacing).chain(farthest).collect()
    }

    /// The same problem without the rule of this [name](Self::rule_names).
    pub fn without(&self, name: &str) -> Statement<'a> {
        let mut rules = self.rules.clone();
        let p = self.p.filter(|p| name != format!("p = {p}"));
        rules.budget.take_if(|budget| name == format!("budget {budget}"));
        rules.limits.retain(|limit| name != limit.to_string());
        rules.rows.retain(|own| name != format!("row `{}`", own.name));
        rules.min_spacing.take_if(|least| name == format!("min-spacing {least}"));
        rules.max_distance.take_if(|most| name == format!("max-distance {most}"));
        Self::assemble(self.instance, self.aim, p, rules, self.between.clone(), self.capacities)
    }

    /// The error for [rules](Self::rule_names) that are proven not to hold together. Say with
    /// `with_service` whether they fail only because the clients must be served.
    pub fn infeasible_rules(&self, names: &[String], with_service: bool) -> SolveError {
        let service = match (with_service, self.is_capacitated()) {
            (false, _) => "",
            (true, false) => " and serves the clients",
            (true, true) => " and serves the clients within the capacities",
        };
        let reason = match names {
            [] => "even with no rules, no plan serves the clients; add sites".to_owned(),
            [name] => format!("no plan keeps the rule {name}{service}; relax it"),
            _ => format!(
                "no plan keeps these rules together{service}: {}; relax one of them",
                names.join(", ")
            ),
        };
        SolveError::Infeasible { reason, clients: Vec::new() }
    }
}
