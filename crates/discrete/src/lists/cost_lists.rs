//! Service costs as a sparse matrix, stored by client and by site.

use crate::{Sets, add_down};

/// Each client's cheap sites, cheapest first, and the same entries by site.
///
/// A client pays the least cost of an open site in its list, and its cap if there is none. A
/// solution costs the sum of these and the constant.
#[derive(Debug)]
pub struct CostLists {
    rows: Sets<f64>,
    columns: Sets<f64>,
    /// What each client pays when no site of its list is open.
    pub caps: Vec<f64>,
    /// The typical size of each client's multiplier.
    pub scales: Vec<f64>,
    /// The part of the cost that no choice of sites changes.
    pub constant: f64,
}

/// Collects [`CostLists`] one client at a time.
#[derive(Debug)]
pub struct CostListsBuilder {
    rows: Sets<f64>,
    caps: Vec<f64>,
    scales: Vec<f64>,
}

impl CostListsBuilder {
    /// No clients, with room for this many entries.
    pub fn with_capacity(entries: usize) -> Self {
        let rows = Sets::with_capacity(entries);
        Self { rows, caps: Vec::new(), scales: Vec::new() }
    }

    /// Adds a client whose sites come in ascending order of cost, none above the cap.
    pub fn push(&mut self, sites: &[u32], costs: &[f64], cap: f64, scale: f64) {
        self.rows.push_with_values(sites, costs);
        self.caps.push(cap);
        self.scales.push(scale);
    }

    /// The lists, over this many `sites`.
    pub fn finish(self, sites: usize, constant: f64) -> CostLists {
        self.finish_unless(sites, constant, |_| false).expect("nothing stops it")
    }

    /// Like [`finish`](Self::finish), but gives up when `stops` says so for some client.
    pub fn finish_unless(
        self,
        sites: usize,
        constant: f64,
        stops: impl Fn(usize) -> bool,
    ) -> Option<CostLists> {
        let columns = self.rows.transpose_unless(sites, stops)?;
        Some(CostLists { rows: self.rows, columns, caps: self.caps, scales: self.scales, constant })
    }
}

impl CostLists {
    /// The number of clients.
    pub fn clients(&self) -> usize {
        self.caps.len()
    }

    /// The number of sites.
    pub fn sites(&self) -> usize {
        self.columns.len()
    }

    /// The length of all lists together.
    pub fn entries(&self) -> usize {
        self.rows.entries()
    }

    /// A client's sites and their costs, cheapest first.
    #[inline]
    pub fn row(&self, client: usize) -> (&[u32], &[f64]) {
        self.rows.get_with_values(client)
    }

    /// The sites that cost a client less than `level`, cheapest first.
    #[inline]
    pub fn below(&self, client: usize, level: f64) -> impl Iterator<Item = (usize, f64)> + '_ {
        self.rows.pairs(client).take_while(move |entry| entry.1 < level)
    }

    /// The clients that list a site, and what it costs them.
    #[inline]
    pub fn column(&self, site: usize) -> impl Iterator<Item = (usize, f64)> + '_ {
        self.columns.pairs(site)
    }

    /// One entry of a site's [column](Self::column).
    pub fn column_entry(&self, site: usize, at: usize) -> (usize, f64) {
        let (clients, costs) = self.columns.get_with_values(site);
        (clients[at] as usize, costs[at])
    }

    /// What each client pays when these sites are open.
    pub fn payments(&self, open: &[usize]) -> Vec<f64> {
        let mut paid = self.caps.clone();
        for (client, cost) in open.iter().flat_map(|&site| self.column(site)) {
            paid[client] = if cost < paid[client] { cost } else { paid[client] };
        }
        paid
    }

    /// The problem left when the sites `taken` are open and only the sites `free` may join them,
    /// with the old index of each client that still has a choice.
    pub fn restricted(&self, taken: &[usize], free: &[usize]) -> (Self, Vec<usize>) {
        let mut renamed = vec![u32::MAX; self.sites()];
        (0..).zip(free).for_each(|(name, &site)| renamed[site] = name);
        let mut builder =
            CostListsBuilder::with_capacity(self.entries() * free.len() / self.sites().max(1));
        let (mut constant, mut kept) = (self.constant, Vec::new());
        let (mut sites, mut costs) = (vec![0; free.len() + 1], vec![0.0; free.len() + 1]);
        for (client, cap) in self.payments(taken).into_iter().enumerate() {
            let mut length = 0;
            for (site, cost) in self.below(client, cap) {
                // Written whether it is kept or not, which spares an unpredictable branch.
                (sites[length], costs[length]) = (renamed[site], cost);
                length += usize::from(renamed[site] != u32::MAX);
            }
            if length == 0 {
                constant = add_down(constant, cap);
            } else {
                builder.push(&sites[..length], &costs[..length], cap, self.scales[client]);
                kept.push(client);
            }
        }
        (builder.finish(free.len(), constant), kept)
    }
}
