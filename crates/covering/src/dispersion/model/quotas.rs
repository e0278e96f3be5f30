//! Limits on groups and a budget. The groups are disjoint, so the cheapest choice is a greedy one.

use location_core::SolveError;
use location_core::unstable::{Row, RowKind, State, Statement};

/// What the free sites that open must keep to.
#[derive(Clone, Debug)]
pub(crate) struct Quotas {
    /// Each site's group. Group 0 holds the sites without a limit.
    pub(crate) groups: Vec<u32>,
    /// The fewest and the most sites of each group.
    pub(crate) limits: Vec<[f64; 2]>,
    /// Each site's cost, which is zero if there is no budget.
    pub(crate) costs: Vec<f64>,
    pub(crate) budget: f64,
    /// The cheapest sites that keep the limits. It is empty if there are no quotas.
    pub(crate) cheapest: Vec<u32>,
}

/// How much of the quotas some sites use.
#[derive(Clone, Debug)]
pub(crate) struct Usage {
    counts: Vec<f64>,
    cost: f64,
}

impl Quotas {
    /// The quotas for `count` of the free ones among these `sites` of the instance.
    ///
    /// # Errors
    /// When no choice keeps them, naming rules of which each is needed for that.
    pub(crate) fn new(
        statement: &Statement,
        sites: &[usize],
        count: usize,
    ) -> Result<Self, SolveError> {
        let mut rows: Vec<_> =
            statement.rows().iter().filter(|row| row.kind != RowKind::Count).collect();
        if let Some(quotas) = Self::of_rows(statement, &rows, sites, count) {
            return Ok(quotas);
        }
        for at in (0..rows.len()).rev() {
            let row = rows.remove(at);
            if Self::of_rows(statement, &rows, sites, count).is_some() {
                rows.insert(at, row);
            }
        }
        let count = statement.rows().iter().filter(|row| row.kind == RowKind::Count);
        let names: Vec<_> = count.chain(rows).map(|row| row.name.clone()).collect();
        Err(statement.infeasible_rules(&names, false))
    }

    fn of_rows(
        statement: &Statement,
        rows: &[&Row],
        sites: &[usize],
        count: usize,
    ) -> Option<Self> {
        let all = statement.instance().site_count();
        let (mut groups, mut costs) = (vec![0_u32; all], vec![0.0; all]);
        let (mut limits, mut budget) = (vec![[0.0, f64::INFINITY]], f64::INFINITY);
        for row in rows {
            match row.terms.first() {
                None if row.holds(0.0) => {}
                None => return None,
                Some(_) if row.kind == RowKind::Budget => {
                    row.terms.iter().for_each(|&(site, cost)| costs[site] = cost);
                    budget = row.upper;
                }
                Some(&(first, _)) => {
                    if groups[first] == 0 {
                        row.terms.iter().for_each(|term| groups[term.0] = limits.len() as u32);
                        limits.push([0.0, f64::INFINITY]);
                    }
                    let [least, most] = &mut limits[groups[first] as usize];
                    (*least, *most) = (row.lower.max(*least), row.upper.min(*most));
                }
            }
        }
        let mut quotas = Self {
            groups: sites.iter().map(|&site| groups[site]).collect(),
            costs: sites.iter().map(|&site| costs[site]).collect(),
            limits,
            budget,
            cheapest: Vec::new(),
        };
        if quotas.exist() {
            let is_free = |&at: &u32| statement.state(sites[at as usize]) == State::Free;
            quotas.cheapest =
                quotas.choose((0..sites.len() as u32).filter(is_free).collect(), count);
            return (quotas.cheapest.len() == count && quotas.allow(&quotas.cheapest))
                .then_some(quotas);
        }
        Some(quotas)
    }

    /// The cheapest sites that each group needs, and then the cheapest that their groups have room for.
    fn choose(&self, mut free: Vec<u32>, count: usize) -> Vec<u32> {
        free.sort_by(|&a, &b| self.costs[a as usize].total_cmp(&self.costs[b as usize]));
        let (mut chosen, mut counts) = (Vec::new(), vec![0.0; self.limits.len()]);
        for end in [0, 1] {
            free.retain(|&site| {
                let group = self.groups[site as usize] as usize;
                let is_taken = chosen.len() < count && counts[group] < self.limits[group][end];
                chosen.extend(is_taken.then_some(site));
                counts[group] += f64::from(is_taken);
                !is_taken
            });
        }
        chosen
    }

    /// Whether there is a limit or a budget.
    pub(crate) fn exist(&self) -> bool {
        self.limits.len() > 1 || self.budget.is_finite()
    }

    pub(crate) fn usage(&self, chosen: &[u32]) -> Usage {
        let mut usage = Usage { counts: vec![0.0; self.limits.len()], cost: 0.0 };
        chosen.iter().for_each(|&site| self.add(&mut usage, site as usize, 1.0));
        usage
    }

    /// Counts a site in, or with a `sign` of −1 out.
    pub(crate) fn add(&self, usage: &mut Usage, site: usize, sign: f64) {
        usage.counts[self.groups[site] as usize] += sign;
        usage.cost += sign * self.costs[site];
    }

    pub(crate) fn allow(&self, chosen: &[u32]) -> bool {
        let Usage { counts, cost } = self.usage(chosen);
        let is_kept = |(&[least, most], count): (&[f64; 2], f64)| least <= count && count <= most;
        cost <= self.budget && self.limits.iter().zip(counts).all(is_kept)
    }

    /// Whether sites that keep the quotas with this `usage` still do when one moves.
    #[inline]
    pub(crate) fn allow_move(&self, usage: &Usage, from: usize, to: usize) -> bool {
        let (old, new) = (self.groups[from] as usize, self.groups[to] as usize);
        let has_room =
            || usage.counts[old] > self.limits[old][0] && usage.counts[new] < self.limits[new][1];
        usage.cost + (self.costs[to] - self.costs[from]) <= self.budget
            && (old == new || has_room())
    }
}
