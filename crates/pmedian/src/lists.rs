//! A p-median problem as flat lists, by client and by site.

use location_core::view::add_down;

/// Each client's cheap sites, cheapest first, and the same entries by site.
///
/// A client pays the least cost of an open site in its list, and its cap if there is none. A
/// solution costs the sum of these and the constant.
#[derive(Debug)]
pub(crate) struct Lists {
    rows: Packed,
    columns: Packed,
    pub(crate) caps: Vec<f64>,
    /// The typical size of each client's multiplier.
    pub(crate) scales: Vec<f64>,
    pub(crate) constant: f64,
}

/// Lists of an index and a cost, end to end.
#[derive(Debug)]
struct Packed {
    starts: Vec<usize>,
    indices: Vec<u32>,
    costs: Vec<f64>,
}

impl Packed {
    #[inline]
    fn get(&self, at: usize) -> (&[u32], &[f64]) {
        let range = self.starts[at]..self.starts[at + 1];
        (&self.indices[range.clone()], &self.costs[range])
    }

    #[inline]
    fn entries(&self, at: usize) -> impl Iterator<Item = (usize, f64)> + '_ {
        let (indices, costs) = self.get(at);
        indices.iter().zip(costs).map(|(&index, &cost)| (index as usize, cost))
    }

    /// The same entries by index, unless `stops` says so for some row.
    fn transpose(&self, width: usize, stops: impl Fn(usize) -> bool) -> Option<Self> {
        let mut starts = vec![0; width + 2];
        self.indices.iter().for_each(|&index| starts[index as usize + 2] += 1);
        (2..starts.len()).for_each(|at| starts[at] += starts[at - 1]);
        let (mut indices, mut costs) = (vec![0; self.indices.len()], vec![0.0; self.indices.len()]);
        for row in 0..self.starts.len() - 1 {
            if stops(row) {
                return None;
            }
            for (index, cost) in self.entries(row) {
                let next = &mut starts[index + 1];
                (indices[*next], costs[*next]) = (row as u32, cost);
                *next += 1;
            }
        }
        starts.pop();
        Some(Self { starts, indices, costs })
    }
}

/// Collects [`Lists`] one client at a time.
#[derive(Debug)]
pub(crate) struct ListsBuilder {
    rows: Packed,
    caps: Vec<f64>,
    scales: Vec<f64>,
}

impl ListsBuilder {
    pub(crate) fn with_capacity(entries: usize) -> Self {
        let rows = Packed {
            starts: vec![0],
            indices: Vec::with_capacity(entries),
            costs: Vec::with_capacity(entries),
        };
        Self { rows, caps: Vec::new(), scales: Vec::new() }
    }

    /// Adds a client whose sites come in ascending order of cost, none above the cap.
    pub(crate) fn push(&mut self, sites: &[u32], costs: &[f64], cap: f64, scale: f64) {
        self.rows.indices.extend_from_slice(sites);
        self.rows.costs.extend_from_slice(costs);
        self.rows.starts.push(self.rows.indices.len());
        self.caps.push(cap);
        self.scales.push(scale);
    }

    pub(crate) fn finish(self, sites: usize, constant: f64) -> Lists {
        self.finish_unless(sites, constant, |_| false).expect("nothing stops it")
    }

    /// Like [`finish`](Self::finish), but gives up when `stops` says so for some client.
    pub(crate) fn finish_unless(
        self,
        sites: usize,
        constant: f64,
        stops: impl Fn(usize) -> bool,
    ) -> Option<Lists> {
        let columns = self.rows.transpose(sites, stops)?;
        Some(Lists { rows: self.rows, columns, caps: self.caps, scales: self.scales, constant })
    }
}

impl Lists {
    pub(crate) fn clients(&self) -> usize {
        self.caps.len()
    }

    pub(crate) fn sites(&self) -> usize {
        self.columns.starts.len() - 1
    }

    pub(crate) fn entries(&self) -> usize {
        self.rows.indices.len()
    }

    /// A client's sites and their costs, cheapest first.
    #[inline]
    pub(crate) fn row(&self, client: usize) -> (&[u32], &[f64]) {
        self.rows.get(client)
    }

    /// The sites that cost a client less than `level`, cheapest first.
    #[inline]
    pub(crate) fn below(
        &self,
        client: usize,
        level: f64,
    ) -> impl Iterator<Item = (usize, f64)> + '_ {
        self.rows.entries(client).take_while(move |entry| entry.1 < level)
    }

    /// The clients that list a site, and what it costs them.
    #[inline]
    pub(crate) fn column(&self, site: usize) -> impl Iterator<Item = (usize, f64)> + '_ {
        self.columns.entries(site)
    }

    /// What each client pays when these sites are open.
    pub(crate) fn payments(&self, open: &[usize]) -> Vec<f64> {
        let mut paid = self.caps.clone();
        for (client, cost) in open.iter().flat_map(|&site| self.column(site)) {
            paid[client] = if cost < paid[client] { cost } else { paid[client] };
        }
        paid
    }

    /// The problem left when the sites `taken` are open and only the sites `free` may join them,
    /// with the old index of each client that still has a choice.
    pub(crate) fn restricted(&self, taken: &[usize], free: &[usize]) -> (Self, Vec<usize>) {
        let mut renamed = vec![u32::MAX; self.sites()];
        (0..).zip(free).for_each(|(name, &site)| renamed[site] = name);
        let mut builder =
            ListsBuilder::with_capacity(self.entries() * free.len() / self.sites().max(1));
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
