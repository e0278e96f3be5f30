//! Local search on a few of very many sites, whose cost lists are short enough to store.

use super::gains::Gains;
use super::pricing::Pricing;
use crate::bounds::root::first_multipliers;
use crate::heuristics::local_search::{descend_and_offer, restart_until_stalled};
use crate::heuristics::recombination::SiteFrequencies;
use crate::tuning;
use discrete::{Costs, Incumbent, TruncatedCosts, round_relaxation};
use location_control::Budget;

/// Some of a view's sites as a view of their own.
#[derive(Debug)]
pub(crate) struct Shortlist<'a> {
    /// In ascending order.
    sites: Vec<usize>,
    pub(crate) costs: Costs<'a>,
}

impl<'a> Shortlist<'a> {
    /// These `sites` and the incumbent's.
    pub(crate) fn new(costs: &Costs<'a>, mut sites: Vec<usize>, best: &Incumbent) -> Self {
        sites.extend(best.sites());
        sites.sort_unstable();
        sites.dedup();
        Self { costs: costs.narrowed(&sites), sites }
    }

    /// As many sites as keep the lists short, but at least a few for each one to choose.
    fn size(costs: &Costs) -> usize {
        let (least, most) = tuning::SHORTLIST_PER_SITE;
        costs.choose() * (tuning::SHORTLIST_PAIRS / costs.clients().len()).clamp(least, most)
    }

    /// The sites of `start`, and a sample that is as dense as good solutions are: in the plane,
    /// as the weight in an area to the power two thirds.
    pub(crate) fn spread(
        costs: &Costs<'a>,
        oracle: &Gains,
        start: &[usize],
        best: &Incumbent,
    ) -> Self {
        let measure = |(weight, spacing): (&f64, f64)| (weight * spacing).cbrt().powi(2);
        let measures: Vec<_> = costs.weights().iter().zip(oracle.spacings()).map(measure).collect();
        let stride = measures.iter().sum::<f64>() / Self::size(costs) as f64;
        let (mut sites, mut found, mut accumulated) = (start.to_vec(), Vec::new(), 0.5 * stride);
        for (client, measure) in measures.into_iter().enumerate() {
            accumulated += measure;
            if accumulated >= stride && stride > 0.0 {
                accumulated %= stride;
                costs.cheapest(client, 1, &mut found);
                sites.extend(found.first().map(|entry| entry.0 as usize));
            }
        }
        Self::new(costs, sites, best)
    }

    /// The sites that the relaxation opens most often, and then those of greatest gain.
    pub(crate) fn promising(costs: &Costs<'a>, pricing: &Pricing, best: &Incumbent) -> Self {
        let mut sites = pricing.priced();
        let by_gain = |a: usize, b: usize| pricing.gains[b].total_cmp(&pricing.gains[a]);
        sites.sort_unstable_by(|&a, &b| {
            pricing.open[b].total_cmp(&pricing.open[a]).then(by_gain(a, b))
        });
        sites.truncate(Self::size(costs));
        Self::new(costs, sites, best)
    }

    /// Runs `search` with the incumbent in the shortlist's indices.
    pub(crate) fn within<T>(
        &self,
        best: &mut Incumbent,
        search: impl FnOnce(&mut Incumbent) -> T,
    ) -> T {
        best.rename(|site| self.position(site));
        let result = search(best);
        best.rename(|at| self.sites[at]);
        result
    }

    pub(crate) fn into_sites(self) -> Vec<usize> {
        self.sites
    }

    fn position(&self, site: usize) -> usize {
        self.sites.partition_point(|&listed| listed < site)
    }

    /// Finds a first solution that builds on `start`, and returns multipliers near it with
    /// their typical sizes.
    pub(crate) fn begin(
        &self,
        start: &[usize],
        best: &mut Incumbent,
        budget: &Budget,
    ) -> (Vec<f64>, Vec<f64>) {
        let mut truncated = TruncatedCosts::new(&self.costs, budget);
        let start = start.iter().map(|&site| self.position(site)).collect();
        let multipliers = self.within(best, |best| {
            let start = truncated.complete(start, budget);
            descend_and_offer(&mut truncated, start, best, budget);
            if budget.is_spent() { Vec::new() } else { first_multipliers(&truncated, best) }
        });
        (multipliers, truncated.lists().scales.clone())
    }

    /// Descends from the incumbent and from a rounding of the relaxation. If `thorough`, it goes on
    /// to recombine them and to restart.
    pub(crate) fn improve(
        &self,
        pricing: &Pricing,
        best: &mut Incumbent,
        thorough: bool,
        budget: &Budget,
    ) {
        let mut truncated = TruncatedCosts::new(&self.costs, budget);
        if budget.is_spent() {
            return;
        }
        let average: Vec<_> = self.sites.iter().map(|&site| pricing.open[site]).collect();
        let rounded = round_relaxation(
            truncated.lists(),
            &self.costs.rule(),
            &pricing.multipliers,
            &average,
            budget,
        );
        let mut frequencies = SiteFrequencies::new(self.sites.len());
        self.within(best, |best| {
            for start in
                [best.sites().to_vec(), rounded].into_iter().take_while(|_| !budget.is_spent())
            {
                frequencies.admit(&descend_and_offer(&mut truncated, start, best, budget));
            }
            if thorough {
                frequencies.recombine(&mut truncated, &average, &pricing.multipliers, best, budget);
                restart_until_stalled(&mut truncated, best, budget);
            }
        });
    }
}
