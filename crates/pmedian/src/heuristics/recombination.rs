//! Recombining good solutions by heuristic concentration (Rosing and ReVelle 1997), region by region.
//!
//! The open sites are split into regions. In each, with all other sites as they are, branch-and-cut
//! picks the best of the sites that good solutions and the relaxation use there.

use crate::heuristics::local_search::{descend, descend_and_offer};
use crate::tuning;
use discrete::{CostLists, CostListsBuilder, Incumbent, Swap, TruncatedCosts, program, round_lp};
use location_control::Budget;
use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_chacha::ChaCha8Rng;
use relax::selection::ChoiceRule;
use setcover::{BranchAndCut, Callbacks};

/// How often good solutions use each site.
#[derive(Debug)]
pub(crate) struct SiteFrequencies {
    uses: Vec<f64>,
}

impl SiteFrequencies {
    pub(crate) fn new(sites: usize) -> Self {
        Self { uses: vec![0.0; sites] }
    }

    /// Adds a local optimum. Earlier ones count for less and less.
    pub(crate) fn admit(&mut self, sites: &[usize]) {
        self.uses.iter_mut().for_each(|uses| *uses *= 1.0 - tuning::NEWEST_SOLUTION_SHARE);
        sites.iter().for_each(|&site| self.uses[site] += tuning::NEWEST_SOLUTION_SHARE);
    }

    /// Re-optimises regions in parallel, drawn afresh in each round, until a round gains little.
    /// `average` and `multipliers` come from the relaxation.
    pub(crate) fn recombine(
        &self,
        truncated: &mut TruncatedCosts,
        average: &[f64],
        multipliers: &[f64],
        best: &mut Incumbent,
        budget: &Budget,
    ) {
        let merit = |site: usize| self.uses[site] + average[site];
        let mut candidates: Vec<_> =
            (0..average.len()).filter(|&site| merit(site) > tuning::LEAST_CANDIDATE_USE).collect();
        candidates.sort_unstable_by(|&a, &b| merit(b).total_cmp(&merit(a)));
        candidates.truncate(tuning::CANDIDATES_PER_SITE * best.sites().len());
        let mut rng = ChaCha8Rng::seed_from_u64(budget.seed());
        while !best.is_proven() && !budget.is_spent() {
            let (before, mut swap) = (best.cost(), Swap::new(truncated.lists(), best.sites()));
            let regions = regions(&swap, &candidates, &mut rng);
            let is_one_region = regions.len() == 1;
            let results =
                budget.map(regions, |region| (region.solve(&swap, multipliers, budget), region));
            // This only looks for solutions, so the run survives an LP solver that breaks down.
            if let Some(error) = results.iter().find_map(|((_, error), _)| error.as_ref()) {
                budget.warn("recombination", error);
            }
            results.iter().for_each(|((chosen, _), region)| region.apply(chosen, &mut swap));
            descend_and_offer(truncated, swap.open_sites().to_vec(), best, budget);
            best.report("recombination", budget);
            if is_one_region
                || before - best.cost() < tuning::LEAST_RECOMBINATION_GAIN * (before - best.bound())
            {
                break;
            }
        }
    }
}

/// Some open sites, followed by the closed ones that may replace them.
struct Region {
    sites: Vec<usize>,
    open: usize,
}

/// Grows regions breadth first from random open sites. Two are neighbours when they are some
/// client's first and second choice.
fn regions(swap: &Swap, candidates: &[usize], rng: &mut ChaCha8Rng) -> Vec<Region> {
    let (lists, mut seeds) = (swap.lists, swap.open_sites().to_vec());
    let size =
        (tuning::REGION_CLIENTS * seeds.len() / lists.clients()).clamp(2, tuning::REGION_SITES);
    let (mut owners, mut regions) = (vec![None; lists.sites()], Vec::new());
    seeds.shuffle(rng);
    for &seed in &seeds {
        if owners[seed].is_some() {
            continue;
        }
        let (mut sites, mut next) =
            (if seeds.len() <= size { seeds.clone() } else { vec![seed] }, 0);
        sites.iter().for_each(|&site| owners[site] = Some(regions.len()));
        while let Some(&site) = sites.get(next).filter(|_| sites.len() < size) {
            next += 1;
            let choices = lists.column(site).map(|(client, _)| swap.services()[client].sites());
            for other in choices.filter(|pair| pair.contains(&Some(site))).flatten().flatten() {
                if sites.len() < size && owners[other].is_none() {
                    owners[other] = Some(regions.len());
                    sites.push(other);
                }
            }
        }
        regions.push(Region { open: sites.len(), sites });
    }
    for &site in candidates.iter().filter(|&&site| !swap.is_open(site)) {
        let closeness = |&(client, cost): &(usize, f64)| cost / lists.scales[client];
        let nearest = lists.column(site).min_by(|a, b| closeness(a).total_cmp(&closeness(b)));
        let owner = nearest.and_then(|(client, _)| owners[swap.services()[client].sites()[0]?]);
        regions[owner.unwrap_or(0)].sites.push(site);
    }
    regions
}

impl Region {
    /// The positions of the best sites found, and the error that ended the search, if one did.
    fn solve(
        &self,
        swap: &Swap,
        multipliers: &[f64],
        budget: &Budget,
    ) -> (Vec<usize>, Option<setcover::Error>) {
        let current: Vec<_> = (0..self.open).collect();
        if self.open == self.sites.len() || budget.is_spent() {
            return (current, None);
        }
        let (lists, prices) = self.problem(swap, multipliers);
        let cost = lists.payments(&current).iter().sum();
        let mut local =
            RegionIncumbent { lists: &lists, prices: &prices, sites: current, cost, budget };
        let Some(program) = program(&lists, &ChoiceRule::exactly(self.open), &prices, budget)
        else {
            return (local.sites, None);
        };
        let result = BranchAndCut::new(&program)
            .and_then(|mut search| search.run(&mut local, tuning::REGION_WORK, budget));
        (local.sites, result.err())
    }

    /// The clients that the region's sites can serve better than the open sites outside it, and
    /// their multipliers.
    fn problem(&self, swap: &Swap, multipliers: &[f64]) -> (CostLists, Vec<f64>) {
        let lists = swap.lists;
        let mut names = vec![u32::MAX; lists.sites()];
        (0..).zip(&self.sites).for_each(|(name, &site)| names[site] = name);
        let mut listed = vec![false; lists.clients()];
        let clients = self.sites.iter().flat_map(|&site| lists.column(site)).map(|entry| entry.0);
        let (mut builder, mut prices) = (CostListsBuilder::with_capacity(0), Vec::new());
        let (mut sites, mut costs) = (Vec::new(), Vec::new());
        for client in clients.filter(|&client| !std::mem::replace(&mut listed[client], true)) {
            let mut cap = lists.caps[client];
            for (site, cost) in lists.below(client, cap) {
                if names[site] != u32::MAX {
                    sites.push(names[site]);
                    costs.push(cost);
                } else if swap.is_open(site) {
                    cap = cost;
                    break;
                }
            }
            if !sites.is_empty() {
                builder.push(&sites, &costs, cap, lists.scales[client]);
                prices.push(multipliers[client]);
            }
            sites.clear();
            costs.clear();
        }
        (builder.finish(self.sites.len(), 0.0), prices)
    }

    /// Opens the `chosen` sites, unless changes in other regions have made that a loss.
    fn apply(&self, chosen: &[usize], swap: &mut Swap) {
        let leaving = (0..self.open).filter(|at| !chosen.contains(at));
        let entering = chosen.iter().filter(|&&at| at >= self.open);
        let pairs: Vec<_> =
            leaving.zip(entering).map(|(out, &into)| (self.sites[out], self.sites[into])).collect();
        if pairs.iter().map(|&(out, into)| swap.exchange(out, into)).sum::<f64>() > 0.0 {
            pairs.iter().for_each(|&(out, into)| _ = swap.exchange(into, out));
        }
    }
}

/// The best solution of a region.
struct RegionIncumbent<'a> {
    lists: &'a CostLists,
    prices: &'a [f64],
    sites: Vec<usize>,
    cost: f64,
    budget: &'a Budget,
}

impl Callbacks for RegionIncumbent<'_> {
    fn round(&mut self, values: &[f64]) {
        let rule = ChoiceRule::exactly(self.sites.len());
        let mut swap =
            Swap::new(self.lists, &round_lp(self.lists, &rule, self.prices, values, self.budget));
        descend(&mut swap, self.budget);
        let cost = swap.services().iter().map(|service| service.paid).sum();
        if cost < self.cost {
            (self.sites, self.cost) = (swap.open_sites().to_vec(), cost);
        }
    }

    fn cutoff(&self) -> f64 {
        self.cost * (1.0 - tuning::REGION_TOLERANCE)
    }
}
