//! A statement as service costs, a rule for choosing sites, and conflicts.

use super::spacing::Spacing;
use crate::tuning;
use discrete::{Costs, Curve, Incumbent};
use location_control::Budget;
use location_core::Instance;
use location_core::unstable::{RowKind, State, Statement};
use relax::selection::{ChoiceRule, Fixing, SideRow};

/// The choice among some of a statement's free sites, which are named by their positions.
///
/// An [`Incumbent`] holds the instance's indices, so that one serves every view of a statement.
#[derive(Debug)]
pub(crate) struct Problem<'a> {
    pub(crate) statement: &'a Statement<'a>,
    /// The instance's index of each site, in ascending order.
    pub(crate) sites: Vec<usize>,
    pub(crate) costs: Costs<'a>,
    pub(crate) rule: ChoiceRule,
    pub(crate) spacing: Option<Spacing<'a>>,
    /// A choice that keeps the rules serves every client that it must exactly if it costs less.
    pub(crate) feasible_below: f64,
}

impl<'a> Problem<'a> {
    /// The problem on the sites that the rules leave, unless they plainly contradict each other.
    /// Without `is_serving`, a plan may open no site at all.
    pub(crate) fn new(
        statement: &'a Statement<'a>,
        is_serving: bool,
        budget: &Budget,
    ) -> Option<Self> {
        let sites = unblocked_sites(statement, budget)?;
        let rule = rule(statement, &sites, is_serving)?;
        let Fixing { taken, free: mut kept, .. } =
            rule.propagate(Fixing::undecided(sites.len()), |_, _| false)?;
        kept.extend(taken);
        kept.sort_unstable();
        let sites: Vec<_> = kept.iter().map(|&site| sites[site]).collect();
        let costs = Costs::stated(statement, sites.clone(), budget);
        Some(Self {
            statement,
            rule: rule.restrict(&[], &kept),
            spacing: Spacing::new(statement, &sites),
            feasible_below: 0.75 * costs.penalty(),
            sites,
            costs,
        })
    }

    /// The problem of finding any feasible plan, which costs nothing. Without `is_serving`, it need
    /// only keep the rules.
    pub(crate) fn into_feasibility(self, is_serving: bool) -> Self {
        let costs = self.costs.unserved(is_serving);
        Self { costs, rule: self.rule.priced(Vec::new(), 0.0), feasible_below: 1.0, ..self }
    }

    /// The same problem with only some `sites`, which ascend and are enough for the count.
    pub(crate) fn narrowed(&self, sites: &[usize]) -> Self {
        let names = self.names(sites);
        Self {
            costs: self.costs.narrowed(sites),
            rule: self.rule.restrict(&[], sites),
            spacing: Spacing::new(self.statement, &names),
            sites: names,
            ..*self
        }
    }

    /// An approximation with the same sites, whose clients are the [merged](Costs::merged) ones of a
    /// `coarse` instance. It has no spacing until it is narrowed.
    pub(crate) fn merged(&self, coarse: &'a Instance, groups: &[usize], budget: &Budget) -> Self {
        let costs = self.costs.merged(coarse, groups, budget);
        Self { costs, sites: self.sites.clone(), rule: self.rule.clone(), spacing: None, ..*self }
    }

    /// An incumbent with no solution yet.
    pub(crate) fn incumbent(&self) -> Incumbent {
        Incumbent::unpadded(self.costs.goal(), self.feasible_below)
    }

    pub(crate) fn clients(&self) -> usize {
        self.costs.clients().len()
    }

    /// The instance's indices of these sites.
    pub(crate) fn names(&self, sites: &[usize]) -> Vec<usize> {
        sites.iter().map(|&site| self.sites[site]).collect()
    }

    /// Those of the instance's sites that the problem has.
    pub(crate) fn positions(&self, names: &[usize]) -> Vec<usize> {
        names.iter().filter_map(|name| self.sites.binary_search(name).ok()).collect()
    }

    /// The sites that the spacing keeps from being open with this one.
    pub(crate) fn neighbours(&self, site: usize) -> impl Iterator<Item = usize> + '_ {
        let sites = self.spacing.as_ref().map_or(&[][..], |spacing| spacing.neighbours(site));
        sites.iter().map(|&site| site as usize)
    }

    pub(crate) fn conflict(&self, site: usize, other: usize) -> bool {
        self.spacing.as_ref().is_some_and(|spacing| spacing.conflict(site, other))
    }

    /// Whether these distinct sites keep every rule.
    pub(crate) fn allows(&self, open: &[usize]) -> bool {
        let keeps_rows = || {
            let mut values = vec![0.0; self.sites.len()];
            open.iter().for_each(|&site| values[site] = 1.0);
            self.rule.rows().iter().all(|row| row.excess(&values) <= 0.0)
        };
        self.rule.counts().contains(&open.len())
            && (self.rule.rows().is_empty() || keeps_rows())
            && self.spacing.as_ref().is_none_or(|spacing| spacing.thinned(open).len() == open.len())
    }

    /// Offers the sites to `best` at their true cost, and says whether they are feasible.
    pub(crate) fn offer(&self, open: &[usize], best: &mut Incumbent, budget: &Budget) -> bool {
        let cost =
            self.allows(open).then(|| self.rule.total_price(open) + self.costs.total(open, budget));
        let cost = cost.filter(|&cost| cost < self.feasible_below);
        cost.inspect(|&cost| _ = best.offer(&self.names(open), cost)).is_some()
    }

    /// About the length of all lists together, if this many sites are `open`.
    pub(crate) fn entries(&self, open: usize) -> usize {
        self.clients().saturating_mul(self.list_length(open))
    }

    /// About the length of a client's list, if this many sites are `open`.
    pub(crate) fn list_length(&self, open: usize) -> usize {
        let (costs, sites) = (&self.costs, self.sites.len());
        let usual = discrete::first_list_length(sites, open).min(sites);
        let is_unlimited = costs.curve() == Curve::Linear { reach: f64::INFINITY }
            && self.statement.sites(State::Open).next().is_none();
        if is_unlimited || self.clients() == 0 {
            return usual;
        }
        let (mut found, count) = (Vec::new(), tuning::SAMPLED_LISTS.min(self.clients()));
        let length = |at: usize| {
            costs.cheapest((2 * at + 1) * self.clients() / (2 * count), usual, &mut found);
            found.len()
        };
        (0..count).map(length).sum::<usize>() / count + 1
    }
}

/// The free sites that conflict with no open one, unless two open ones conflict.
fn unblocked_sites(statement: &Statement, budget: &Budget) -> Option<Vec<usize>> {
    let Some((least, between)) = statement.spacing() else {
        return Some(statement.sites(State::Free).collect());
    };
    between.prepare(least, budget);
    let open: Vec<_> = statement.sites(State::Open).collect();
    let mut sites: Vec<_> = statement.sites(State::Free).chain(open.iter().copied()).collect();
    if open.is_empty() {
        return Some(sites);
    }
    sites.sort_unstable();
    let (spacing, mut is_kept) = (Spacing::new(statement, &sites)?, vec![true; sites.len()]);
    for site in open.iter().map(|site| sites.partition_point(|other| other < site)) {
        std::mem::take(&mut is_kept[site]).then_some(())?;
        spacing.neighbours(site).iter().for_each(|&other| is_kept[other as usize] = false);
    }
    Some(sites.into_iter().zip(is_kept).filter(|pair| pair.1).map(|pair| pair.0).collect())
}

/// The statement's count, prices and rows on these `sites`, unless no count is possible.
fn rule(statement: &Statement, sites: &[usize], is_serving: bool) -> Option<ChoiceRule> {
    let needs_site = is_serving
        && statement.sites(State::Open).next().is_none()
        && (0..statement.instance().client_count()).any(|c| statement.ceiling(c).is_infinite());
    let (mut least, mut most) = (f64::from(needs_site), sites.len() as f64);
    let mut positions = vec![None; statement.instance().site_count()];
    sites.iter().enumerate().for_each(|(at, &site)| positions[site] = Some(at));
    let mut rows = Vec::new();
    for row in statement.rows() {
        let terms = row.terms.iter().filter_map(|&(site, value)| Some((positions[site]?, value)));
        if row.kind == RowKind::Count {
            (least, most) = (least.max(row.lower), most.min(row.upper));
            continue;
        }
        for (sign, limit) in [(1.0, row.upper), (-1.0, -row.lower)] {
            if limit.is_finite() {
                rows.push(SideRow::new(terms.clone().map(|term| (term.0, sign * term.1)), limit));
            }
        }
    }
    let prices = sites.iter().map(|&site| statement.opening_cost(site)).collect();
    let paid =
        statement.sites(State::Open).fold(0.0, |sum, site| sum + statement.opening_cost(site));
    let mut rule = ChoiceRule::between(least as usize..=most as usize).priced(prices, paid);
    *rule.rows_mut() = rows;
    (least <= most).then_some(rule)
}
