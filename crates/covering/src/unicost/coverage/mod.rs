//! Which sites are in range of which clients, at any radius, without a list of the pairs.

mod filtering;
mod pairs;
mod patterns;
mod points;
mod short_rows;
mod table;

pub(super) use pairs::{Hints, Suspects};

use super::relation::merge;
use super::tuning::{SAMPLE, SHORT_ROW, Tuning};
use location_control::{Budget, Outcome};
use location_core::unstable::{Chords, nearest_sites, nearest_sites_along};
use location_core::{Instance, SiteRole, Solution, SolveError};
use pairs::{Distant, FirstFit, Pairs, SECTORS};

/// The clients of positive weight and the candidate sites, numbered afresh: points in the order of
/// a Hilbert curve, and tables in their own.
#[derive(Debug)]
pub(crate) struct Coverage<'a> {
    instance: &'a Instance,
    /// The instance's index of each client.
    clients: Vec<usize>,
    /// The instance's index of each site.
    sites: Vec<usize>,
    /// Each client's distance to the existing and required sites.
    served: Vec<f64>,
    pub(super) pairs: Box<dyn Pairs + 'a>,
    pub(super) tuning: Tuning,
}

/// How well some open sites cover the clients at some radius.
#[derive(Clone, Debug)]
pub(crate) struct Survey {
    /// The greatest distance of a client.
    pub(crate) radius: f64,
    /// The clients beyond the radius asked for, in ascending order.
    pub(crate) missed: Vec<u32>,
    /// Of those, the farthest in each sector.
    pub(crate) farthest: Vec<u32>,
    pub(crate) work: usize,
}

impl<'a> Coverage<'a> {
    pub(crate) fn new(instance: &'a Instance, tuning: Tuning, budget: &Budget) -> Self {
        let weights = instance.weights();
        let mut clients: Vec<_> = (0..weights.len()).filter(|&at| weights[at] > 0.0).collect();
        let mut sites: Vec<_> = instance.sites_with(SiteRole::Candidate).collect();
        let pairs: Box<dyn Pairs> = match Chords::new(instance) {
            Some(chords) => {
                Box::new(points::Points::new(chords, &mut clients, &mut sites, tuning, budget))
            }
            None => Box::new(table::Table::new(instance, &clients, &sites, budget)),
        };
        let fixed = [SiteRole::Existing, SiteRole::Required];
        let fixed: Vec<_> = fixed.into_iter().flat_map(|role| instance.sites_with(role)).collect();
        let served = if fixed.is_empty() {
            vec![f64::INFINITY; clients.len()]
        } else {
            let nearest: Vec<_> = nearest_sites(instance, fixed, budget).collect();
            clients.iter().map(|&client| nearest[client].1).collect()
        };
        Self { instance, clients, sites, served, pairs, tuning }
    }

    pub(crate) fn instance(&self) -> &'a Instance {
        self.instance
    }

    pub(crate) fn client_count(&self) -> usize {
        self.clients.len()
    }

    pub(crate) fn site_count(&self) -> usize {
        self.sites.len()
    }

    #[cfg(test)]
    pub(super) fn distance(&self, client: u32, site: u32) -> f64 {
        self.instance.distance(self.clients[client as usize], self.sites[site as usize])
    }

    /// Whether the existing and required sites leave a client beyond the radius.
    pub(crate) fn is_unserved(&self, client: u32, radius: f64) -> bool {
        self.served[client as usize] > radius
    }

    /// The clients that the existing and required sites leave beyond the radius.
    pub(crate) fn unserved(&self, radius: f64) -> Vec<u32> {
        (0..).zip(&self.served).filter(|entry| *entry.1 > radius).map(|entry| entry.0).collect()
    }

    /// The radius with every site open, or `floor` if that is greater. If the budget runs out, it
    /// is that of the clients seen so far.
    pub(crate) fn least_radius(&self, floor: f64, budget: &Budget) -> f64 {
        let (mut radius, mut hint) = (floor, 0);
        for (client, &served) in self.served.iter().enumerate() {
            if client % SAMPLE == 0 && budget.is_spent() {
                break;
            } else if served > radius {
                let nearest = self.pairs.nearest_distance(client, radius, &mut hint);
                radius = radius.max(nearest.min(served));
            }
        }
        radius
    }

    /// A cover in linear time. Unless `most` is `usize::MAX`, it may cover only a sample of the
    /// clients, and ends early once it has more than `most` sites.
    pub(crate) fn first_fit(&self, radius: f64, most: usize) -> FirstFit {
        self.pairs.first_fit(&self.unserved(radius), radius, most)
    }

    /// A lower bound on the sites of a cover, in linear time; at most `most` + 1.
    pub(crate) fn packing_bound(&self, radius: f64, most: usize) -> usize {
        self.pairs.packing(&self.unserved(radius), radius, most)
    }

    /// An estimate of the number of pairs in range of these `clients`, from a sample.
    pub(crate) fn estimate_pairs(&self, clients: &[u32], radius: f64) -> f64 {
        let sample = clients.iter().step_by(clients.len() / SAMPLE + 1);
        let scale = clients.len() as f64 / sample.len().max(1) as f64;
        scale * sample.map(|&at| self.pairs.row_length(at as usize, radius)).sum::<usize>() as f64
    }

    /// Whether the pairs in range are few enough for the exact search to start with every client.
    pub(crate) fn has_few_pairs(&self, radius: f64) -> bool {
        let clients = self.unserved(radius);
        let most = self.tuning.few_pairs_per_site * self.site_count() as f64;
        self.estimate_pairs(&clients, radius) <= most.min(0.5 * self.tuning.listed_pairs as f64)
    }

    /// Unserved clients, evenly spread, of which a site covers about `share`; or all of them if it
    /// covers at most twice as many.
    pub(super) fn client_net(&self, radius: f64, share: f64) -> Vec<u32> {
        let clients = self.unserved(radius);
        let mean = self.estimate_pairs(&clients, radius) / self.site_count().max(1) as f64;
        if mean <= 2.0 * share {
            return clients;
        }
        self.pairs.thin_clients(&clients, radius, share, mean)
    }

    /// Adds to these ascending `clients` those of a net that have few sites in range.
    pub(crate) fn add_short_rows(&self, clients: &mut Vec<u32>, radius: f64, budget: &Budget) {
        let net = self.client_net(radius, SHORT_ROW as f64);
        let net = net.chunks(SAMPLE).take_while(|_| !budget.is_spent()).flatten().copied();
        merge(clients, net.filter(|&at| self.pairs.row_length(at as usize, radius) <= SHORT_ROW));
    }

    /// Sites, evenly spread, of which one of the `clients` has about `share` in range; or all of them
    /// if it has at most twice as many.
    pub(super) fn site_net(&self, clients: &[u32], radius: f64, share: f64) -> Vec<u32> {
        if self.estimate_pairs(clients, radius) <= 2.0 * share * clients.len() as f64 {
            return (0..self.site_count() as u32).collect();
        }
        self.pairs.thin_sites(radius, share)
    }

    /// Measures the `open` sites against a `radius`. It is quickest if they about achieve it.
    pub(crate) fn survey(&self, open: &[u32], radius: f64) -> Survey {
        self.survey_with(open, radius, &mut Hints::default())
    }

    /// The same with `hints`, which must name no suspects.
    pub(super) fn survey_with(&self, open: &[u32], radius: f64, hints: &mut Hints) -> Survey {
        // Clients well within the radius are passed over in bulk, unless no others are found.
        let (mut found, mut work) = (Vec::new(), 0);
        for floor in [0.98 * radius, 0.7 * radius, 0.0] {
            work += self.beyond(open, floor, hints, &mut found);
            if !found.is_empty() {
                break;
            }
        }
        Survey::new(&found, open.len(), radius, work)
    }

    /// Like [`survey`](Self::survey), but quicker. If no client is missed, the radius is not measured.
    pub(crate) fn check(&self, open: &[u32], radius: f64, hints: &mut Hints) -> Survey {
        let mut found = Vec::new();
        let work = self.beyond(open, radius, hints, &mut found);
        let survey = Survey::new(&found, open.len(), radius, work);
        Survey { radius: survey.radius.max(radius), ..survey }
    }

    fn beyond(
        &self,
        open: &[u32],
        radius: f64,
        hints: &mut Hints,
        found: &mut Vec<Distant>,
    ) -> usize {
        let work = self.pairs.beyond(open, radius, hints, found) + 20 * found.len();
        found.retain_mut(|distant| {
            distant.distance = distant.distance.min(self.served[distant.client as usize]);
            distant.distance > radius
        });
        work
    }

    /// The candidates among the sites of an earlier solution.
    pub(crate) fn sites_of(&self, solution: &Solution) -> Vec<u32> {
        let is_open = |site: &usize| solution.sites().binary_search(site).is_ok();
        (0..).zip(&self.sites).filter(|entry| is_open(entry.1)).map(|entry| entry.0).collect()
    }

    /// The error that blames these `clients`.
    pub(crate) fn infeasible(&self, cause: &str, clients: &[u32]) -> SolveError {
        let clients = clients.iter().map(|&client| self.clients[client as usize]).collect();
        SolveError::infeasible(self.instance, cause, clients)
    }

    /// The solution that opens these `sites` and the required ones, and assigns the clients within
    /// the `radius`. The outcome is asked for last, so that its time includes that work.
    pub(crate) fn solution(
        &self,
        sites: &[u32],
        radius: f64,
        outcome: impl FnOnce() -> Result<Outcome, SolveError>,
        budget: &Budget,
    ) -> Result<Solution, SolveError> {
        let chosen = sites.iter().map(|&site| self.sites[site as usize]);
        let instance = self.instance;
        let mut sites: Vec<_> = chosen.chain(instance.sites_with(SiteRole::Required)).collect();
        sites.sort_unstable();
        let open = instance.sites_with(SiteRole::Existing).chain(sites.iter().copied()).collect();
        let nearest = nearest_sites_along(instance, open, &self.clients, budget).into_iter();
        let reach = radius.min(f64::MAX);
        let assignments = nearest.map(|(site, distance)| (distance <= reach).then_some(site));
        Ok(Solution::builder(instance, sites).assignments(assignments).build(outcome()?)?)
    }
}

impl Survey {
    fn new(found: &[Distant], sites: usize, radius: f64, work: usize) -> Self {
        let missed = found.iter().filter(|distant| distant.distance > radius);
        let mut sectors =
            vec![None::<&Distant>; if found.is_empty() { 0 } else { SECTORS * sites.max(1) }];
        for distant in missed.clone() {
            if sectors[distant.sector].is_none_or(|other| distant.distance > other.distance) {
                sectors[distant.sector] = Some(distant);
            }
        }
        Self {
            radius: found.iter().map(|distant| distant.distance).fold(0.0, f64::max),
            missed: missed.map(|distant| distant.client).collect(),
            work: work + sectors.len(),
            farthest: sectors.into_iter().flatten().map(|distant| distant.client).collect(),
        }
    }
}
