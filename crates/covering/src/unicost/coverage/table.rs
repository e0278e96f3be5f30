//! The pairs in range in a table or a network, from scans of its rows.

use super::pairs::{Distant, FirstFit, Hints, Pairs, SECTORS, Valued};
use super::short_rows::ShortRows;
use crate::unicost::relation::Relation;
use crate::unicost::runs::Runs;
use crate::unicost::tuning::{KEPT_FROM_WIDTH, SAMPLE, SAMPLE_EXCESS};
use crate::unicost::weighting::{ListedSwaps, Moves, Neighbourhood};
use discrete::Sets;
use location_control::Budget;
use location_core::unstable::dense_row;
use location_core::{Geometry, Instance, Nearby};
use rand_chacha::ChaCha8Rng;

#[derive(Debug)]
pub(super) struct Table<'a> {
    instance: &'a Instance,
    clients: Vec<usize>,
    sites: Nearby<'a>,
    /// About how many entries a row stores.
    width: usize,
    short_rows: ShortRows,
    /// For a network, whose rows take a search: the limits and the threads of those searches.
    searches: Option<Budget>,
}

impl<'a> Table<'a> {
    pub(super) fn new(
        instance: &'a Instance,
        clients: &[usize],
        sites: &[usize],
        budget: &Budget,
    ) -> Self {
        let (clients, sites) = (clients.to_vec(), Nearby::new(instance, sites.to_vec()));
        let searches = (instance.geometry() == Geometry::Network).then(|| budget.clone());
        let is_wide = sites.sites().len() >= KEPT_FROM_WIDTH
            && clients.first().is_some_and(|&client| dense_row(instance, client).is_some());
        let short_rows =
            ShortRows::new(if is_wide { clients.len() } else { 0 }, sites.sites().len());
        let mut table = Self { instance, clients, sites, width: 0, short_rows, searches };
        let sample = (0..table.clients.len()).step_by(table.clients.len() / 16 + 1);
        table.width = sample.map(|client| table.row_length(client, f64::MAX)).max().unwrap_or(0);
        table
    }

    fn site_count(&self) -> usize {
        self.sites.sites().len()
    }

    /// Searches a network for the rows of these `clients` all at once.
    fn prepare(&self, clients: impl Iterator<Item = u32>, radius: f64) {
        if let Some(budget) = &self.searches {
            self.sites.prepare_within(clients.map(|at| self.clients[at as usize]), radius, budget);
        }
    }

    /// Whether there is no time left to search a network.
    fn is_out_of_time(&self) -> bool {
        self.searches.as_ref().is_some_and(Budget::is_spent)
    }

    /// An index over some of the sites.
    fn index(&self, sites: &[u32]) -> Nearby<'a> {
        let sites = sites.iter().map(|&site| self.sites.sites()[site as usize]);
        Nearby::new(self.instance, sites.collect())
    }

    /// Sets `found` to a client's sites in range.
    fn within(&self, client: usize, radius: f64, found: &mut Vec<(u32, f64)>) {
        let scan = |radius, found: &mut _| self.sites.within(self.clients[client], radius, found);
        self.short_rows.within(client, radius, found, scan);
    }

    /// Hands `take` each client's position, and those of these `sites` that are in range, or of all.
    fn scan(
        &self,
        clients: impl Iterator<Item = u32> + Clone,
        sites: Option<&[u32]>,
        radius: f64,
        budget: &Budget,
        mut take: impl FnMut(usize, &[(u32, f64)]) -> Option<()>,
    ) -> Option<()> {
        let sites = sites.filter(|sites| sites.len() < self.site_count());
        let (subset, mut found) = (sites.map(|sites| self.index(sites)), Vec::new());
        let mut positions = vec![None; self.site_count()];
        for (position, &site) in (0..).zip(sites.unwrap_or_default()) {
            positions[site as usize] = Some(position);
        }
        let rows = clients.clone().map(|at| self.clients[at as usize]);
        subset.as_ref().unwrap_or(&self.sites).prepare_within(rows, radius, budget);
        for (at, client) in clients.map(|client| client as usize).enumerate() {
            if at % SAMPLE == 0 && budget.is_spent() {
                return None;
            }
            match (&subset, self.short_rows.get(client, radius)) {
                (None, _) => self.within(client, radius, &mut found),
                (Some(index), None) => index.within(self.clients[client], radius, &mut found),
                (Some(_), Some(kept)) => {
                    found.clear();
                    found.extend(kept.filter_map(|(at, d)| Some((positions[at as usize]?, d))));
                }
            }
            take(at, &found)?;
        }
        Some(())
    }

    /// Those of these `sites`, or of all, that are in range of each client, unless there are more
    /// than `most` pairs.
    fn rows(
        &self,
        clients: &[u32],
        sites: Option<&[u32]>,
        radius: f64,
        most: usize,
        budget: &Budget,
    ) -> Option<Sets> {
        let mut rows = Sets::new();
        self.scan(clients.iter().copied(), sites, radius, budget, |_, found| {
            rows.push(found.iter().map(|entry| entry.0));
            (rows.entries() <= most).then_some(())
        })?;
        Some(rows)
    }
}

/// Enough of the `clients` to place `most` sites about as well as all would.
fn sample(clients: &[u32], most: usize) -> impl Iterator<Item = u32> {
    let size = most.max(1).saturating_mul(SAMPLE);
    clients.iter().copied().step_by(clients.len() / size + 1)
}

impl Pairs for Table<'_> {
    fn nearest_distance(&self, client: usize, floor: f64, _hint: &mut usize) -> f64 {
        if self.short_rows.get(client, floor).is_some_and(|mut kept| kept.next().is_some()) {
            return floor;
        }
        let (row, mut found) = (self.clients[client], Vec::new());
        // In a full row, a site within the floor usually turns up long before the end.
        let is_near = |&site: &usize| self.instance.distance(row, site) <= floor;
        let is_full = self.width == self.site_count() && self.searches.is_none();
        if is_full && self.sites.sites().iter().any(is_near) {
            return floor;
        }
        self.sites.nearest(row, 1, &mut found);
        found.first().map_or(f64::INFINITY, |entry| entry.1)
    }

    fn row_length(&self, client: usize, radius: f64) -> usize {
        let mut found = Vec::new();
        self.within(client, radius, &mut found);
        found.len()
    }

    fn first_fit(&self, clients: &[u32], radius: f64, most: usize) -> FirstFit {
        let (mut fit, mut found) = (FirstFit::default(), Vec::new());
        let mut is_open = vec![false; self.site_count()];
        self.prepare(sample(clients, most), radius);
        for client in sample(clients, most) {
            if fit.sites.len() > most {
                break;
            }
            let row = self.clients[client as usize];
            let covers = |&site: &u32| {
                self.instance.distance(row, self.sites.sites()[site as usize]) <= radius
            };
            // While few sites are open, looking them up is quicker than a scan.
            let are_few = 4 * fit.sites.len() < self.width
                && self.searches.is_none()
                && self.short_rows.get(client as usize, radius).is_none();
            if are_few && fit.sites.iter().any(covers) {
                continue;
            } else if self.is_out_of_time() {
                self.sites.nearest(row, 1, &mut found);
                found.retain(|entry| entry.1 <= radius);
            } else {
                self.within(client as usize, radius, &mut found);
            }
            if found.iter().any(|entry| is_open[entry.0 as usize]) {
                continue;
            }
            match found.iter().min_by(|a, b| a.1.total_cmp(&b.1)) {
                Some(&(site, _)) => {
                    is_open[site as usize] = true;
                    fit.sites.push(site);
                }
                None => fit.stranded.push(client),
            }
        }
        fit
    }

    fn packing(&self, clients: &[u32], radius: f64, most: usize) -> usize {
        let (mut is_used, mut found, mut count) = (vec![false; self.site_count()], Vec::new(), 0);
        self.prepare(sample(clients, most), radius);
        for client in sample(clients, most).take_while(|_| !self.is_out_of_time()) {
            self.within(client as usize, radius, &mut found);
            if !found.iter().any(|entry| is_used[entry.0 as usize]) {
                found.iter().for_each(|entry| is_used[entry.0 as usize] = true);
                count += 1;
            }
            if count > most {
                break;
            }
        }
        count
    }

    fn beyond(
        &self,
        open: &[u32],
        radius: f64,
        hints: &mut Hints,
        distant: &mut Vec<Distant>,
    ) -> usize {
        let (index, mut found, mut scans) = (self.index(open), Vec::new(), 0);
        let mut is_open = vec![false; self.site_count()];
        open.iter().for_each(|&site| is_open[site as usize] = true);
        hints.servers.resize(self.clients.len(), (0, f64::INFINITY));
        for ((client, &row), server) in (0..).zip(&self.clients).zip(&mut hints.servers) {
            if server.1 <= radius.min(f64::MAX) && is_open[server.0 as usize] {
                continue;
            }
            scans += 1;
            index.nearest(row, 1, &mut found);
            let (slot, distance) = found.first().copied().unwrap_or((0, f64::INFINITY));
            *server = (open.get(slot as usize).copied().unwrap_or(0), distance);
            if distance > radius {
                // A table has no directions, so any split of the clients has to do.
                let sector = SECTORS * slot as usize + client as usize % SECTORS;
                distant.push(Distant { client, sector, distance });
            }
        }
        2 * self.clients.len() + scans * (20 + 3 * open.len().min(self.width))
    }

    fn thin_clients(&self, clients: &[u32], _radius: f64, share: f64, mean: f64) -> Vec<u32> {
        clients
            .iter()
            .copied()
            .step_by(((mean / (SAMPLE_EXCESS * share)) as usize).max(1))
            .collect()
    }

    fn thin_sites(&self, _radius: f64, _share: f64) -> Vec<u32> {
        (0..self.site_count() as u32).collect()
    }

    fn neighbourhood(&self, clients: &[u32], radius: f64) -> Box<dyn Neighbourhood + '_> {
        let listed = ListedSwaps::new(Relation::from_rows(Sets::new(), self.site_count()));
        let mut swaps = TableSwaps { table: self, radius, listed };
        swaps.extend(clients);
        Box::new(swaps)
    }

    fn runs(&self, clients: &[u32], sites: &[u32], radius: f64, budget: &Budget) -> Option<Runs> {
        let rows = self.rows(clients, Some(sites), radius, usize::MAX, budget)?;
        Some(Runs::from_columns(&rows.transpose(sites.len()), clients.len()))
    }

    fn columns(
        &self,
        clients: &[u32],
        radius: f64,
        most: usize,
        budget: &Budget,
    ) -> Option<(Vec<u32>, Sets)> {
        let rows = self.rows(clients, None, radius, most, budget)?;
        Some(((0..self.site_count() as u32).collect(), rows.transpose(self.site_count())))
    }

    fn loads(&self, (clients, values): Valued, radius: f64, budget: &Budget) -> Option<Vec<f64>> {
        let mut loads = vec![0.0; self.site_count()];
        self.scan(clients.iter().copied(), None, radius, budget, |at, found| {
            found.iter().for_each(|entry| loads[entry.0 as usize] += values[at]);
            Some(())
        })?;
        Some(loads)
    }

    fn peaks(
        &self,
        clients: &[u32],
        values: &[f64],
        radius: f64,
        budget: &Budget,
    ) -> Option<Vec<f64>> {
        let mut peaks = vec![0.0; clients.len()];
        self.scan(clients.iter().copied(), None, radius, budget, |at, found| {
            peaks[at] = found.iter().map(|entry| values[entry.0 as usize]).fold(0.0, f64::max);
            Some(())
        })?;
        Some(peaks)
    }

    fn supplies(&self, (sites, values): Valued, radius: f64, budget: &Budget) -> Option<Vec<f64>> {
        let (sites, values): (Vec<u32>, Vec<f64>) =
            sites.iter().zip(values).filter(|entry| *entry.1 > 0.0).unzip();
        let mut supplies = vec![0.0; self.clients.len()];
        self.scan(0..supplies.len() as u32, Some(&sites), radius, budget, |at, found| {
            supplies[at] = found.iter().map(|entry| values[entry.0 as usize]).sum();
            Some(())
        })?;
        Some(supplies)
    }

    fn scan_work(&self, clients: usize) -> usize {
        2 * clients * (10 + self.width)
    }
}

/// Listed swaps that take in more clients by scanning only their rows.
struct TableSwaps<'a> {
    table: &'a Table<'a>,
    radius: f64,
    listed: ListedSwaps,
}

impl Neighbourhood for TableSwaps<'_> {
    fn members(&self, site: u32, members: &mut Vec<u32>) -> usize {
        self.listed.members(site, members)
    }

    fn evaluate(&mut self, client: u32, moves: &mut Moves, rng: &mut ChaCha8Rng) -> usize {
        self.listed.evaluate(client, moves, rng)
    }

    fn extend(&mut self, clients: &[u32]) -> Option<usize> {
        let (table, relation, mut found) = (self.table, &mut self.listed.relation, Vec::new());
        table.prepare(clients.iter().copied(), self.radius);
        for &client in clients {
            table.within(client as usize, self.radius, &mut found);
            relation.rows.push(found.iter().map(|entry| entry.0));
        }
        relation.columns = relation.rows.transpose(table.site_count());
        Some(table.scan_work(clients.len()) + 3 * relation.pairs())
    }
}
