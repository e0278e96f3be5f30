//! Which sites are listed.

use super::Sifting;
use crate::bounds::primal_dual::Iterate;
use crate::model::problem::Problem;
use crate::tuning;
use location_control::Budget;
use location_core::unstable::site_cells;

/// All sites of a problem in an order in which neighbours in space are neighbours, if they are points.
pub(super) struct SiteOrder(pub(super) Vec<usize>);

impl SiteOrder {
    pub(super) fn new(problem: &Problem, budget: &Budget) -> Self {
        let mut order: Vec<_> = (0..problem.sites.len()).collect();
        if !budget.is_spent() {
            let ranks = site_cells(problem.statement.instance(), &problem.sites, order.len());
            ranks.into_iter().enumerate().for_each(|(site, rank)| order[rank] = site);
        }
        Self(order)
    }

    /// This many runs of the order, or single sites if there are fewer.
    fn cells(&self, count: usize) -> impl Iterator<Item = &[usize]> {
        let (sites, count) = (self.0.len(), count.min(self.0.len()));
        (0..count).map(move |cell| &self.0[cell * sites / count..(cell + 1) * sites / count])
    }

    /// A site from each of `count` cells. Each `draw` gives others.
    pub(super) fn spread(&self, count: usize, draw: usize) -> impl Iterator<Item = usize> {
        // Multiples of the golden ratio are as evenly spread as any sequence.
        let place = (0.5 + 0.618_033_988_749_895 * draw as f64).fract();
        self.cells(count).map(move |cell| cell[(place * cell.len() as f64) as usize])
    }

    /// The site of greatest `merit` in each of `count` cells.
    pub(super) fn leaders(
        &self,
        count: usize,
        merit: impl Fn(usize) -> f64,
    ) -> impl Iterator<Item = usize> {
        self.cells(count).filter_map(move |cell| {
            cell.iter().copied().max_by(|&a, &b| merit(a).total_cmp(&merit(b)))
        })
    }

    /// About `count` sites to start from: spread ones, cheap ones, and some for each row that needs sites.
    pub(super) fn sample(&self, problem: &Problem, count: usize) -> Vec<usize> {
        let mut use_of = vec![0.0; self.0.len()];
        let mut sites = Vec::new();
        for row in problem.rule.rows() {
            row.terms().for_each(|(site, value)| use_of[site] += value);
            let helpful: Vec<_> = row.terms().filter(|term| term.1 < 0.0).collect();
            let needed = (-row.limit() / row.unit()).max(0.0).min(count as f64).ceil() as usize;
            let stride = helpful.len() / (tuning::SAMPLED_PER_NEEDED * needed).max(1);
            sites.extend(helpful.iter().step_by(stride.max(1)).map(|term| term.0));
        }
        sites.extend(self.spread(count.div_ceil(2), 0));
        sites.extend(
            self.leaders(count.div_ceil(2), |site| -problem.rule.price(site) - use_of[site]),
        );
        sites
    }
}

impl Sifting<'_> {
    /// The number of open sites that lists start with. It is not small, since lists can grow.
    pub(super) fn listed_count(&self) -> usize {
        self.count().max(self.working.len() / tuning::WORKING_PER_SITE.end())
    }

    /// The size of the working set, which is smaller if the lists of the clusters would not fit.
    pub(super) fn capacity(&self) -> usize {
        let fits = self.limits.most_entries / self.clusters.max(1) / tuning::OPEN_SITES_PER_LIST;
        let usual = self.count()
            * fits.clamp(*tuning::WORKING_PER_SITE.start(), *tuning::WORKING_PER_SITE.end());
        usual.max(self.limits.least_working.min(self.count() * fits))
    }

    /// Goes on with at least this many clusters, and drops the least used sites if they need the room.
    pub(super) fn refine_to(&mut self, clusters: usize) {
        let (clients, before) = (self.problem.clients(), self.capacity());
        let clusters = clusters.max(tuning::FIRST_CLUSTERS_PER_SITE * self.count());
        self.clusters = if 2 * clusters <= clients { clusters } else { clients };
        if let Some(iterate) = self.iterate.as_ref().filter(|_| self.capacity() < before) {
            let mut sites = std::mem::take(&mut self.working);
            sites.sort_unstable_by(|&a, &b| iterate.open[b].total_cmp(&iterate.open[a]));
            sites.truncate(self.capacity());
            self.set_working(sites);
        }
    }

    pub(super) fn resample(&mut self) {
        let sample = self.order.sample(self.problem, self.capacity());
        self.set_working(sample);
        self.iterate = None;
    }

    /// Lists these sites and the open ones, and enough others to meet the count.
    pub(super) fn set_working(&mut self, mut sites: Vec<usize>) {
        sites.extend(&self.open);
        if self.open.len() < self.count() {
            sites.extend(self.order.spread(self.count(), 0));
        }
        sites.sort_unstable();
        sites.dedup();
        self.working = sites;
    }

    /// Keeps the sites that the LP uses, adds the best of each cell, and fills up with the best of the
    /// old ones and with a fresh sample.
    pub(super) fn renew(&mut self, iterate: &Iterate, merits: Option<&[f64]>) {
        let Some(merits) = merits else { return };
        let (capacity, mut old) = (self.capacity(), std::mem::take(&mut self.working));
        let is_used = |site: &usize| iterate.open[*site] > tuning::LEAST_KEPT_VALUE;
        old.sort_unstable_by(|a, b| {
            is_used(b).cmp(&is_used(a)).then(merits[*b].total_cmp(&merits[*a]))
        });
        let is_new = |site| iterate.open[site] == 0.0;
        let merit = |site: usize| if is_new(site) { merits[site] } else { f64::NEG_INFINITY };
        let mut new: Vec<_> =
            self.order.leaders(capacity, merit).filter(|&site| merit(site) > 0.0).collect();
        new.sort_unstable_by(|a, b| merits[*b].total_cmp(&merits[*a]));
        new.truncate(capacity / 2);
        // Pricing knows nothing of the spacing, which needs sites far from the best ones.
        let fresh = if self.problem.spacing.is_some() { capacity / 3 } else { 0 };
        new.extend(self.order.spread(fresh, self.rounds));
        old.truncate(old.partition_point(is_used).max(capacity.saturating_sub(new.len())));
        self.set_working([old, new].concat());
    }
}
