//! Distances along a directed network, from truncated searches whose results are kept.
//!
//! Each node with clients has a row of its nearest sites. A query that its row cannot answer
//! lengthens the row by a search from that node. Where clients outnumber sites, `growth` lengthens
//! many rows at once by searches from the sites. No answer depends on what has been kept.

mod graph;
mod growth;
mod hub;
mod index;
mod rows;
mod search;
mod ticks;
mod tuning;

pub(crate) use index::NetworkIndex;

use super::Rounding;
use graph::{Graph, Leg, NONE};
use hub::Hub;
use rows::{Rows, Want};
use search::Router;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};
use ticks::{Ticks, UNREACHED};

/// Clients and sites on the nodes of a directed graph.
#[derive(Debug)]
pub(crate) struct Network {
    router: Arc<Router>,
    ticks: Ticks,
    /// The distinct nodes that have clients, in ascending order.
    origins: Vec<u32>,
    /// The origin of each client.
    origin_of: Vec<u32>,
    /// The origin at each node, or `NONE`.
    origin_at: Vec<u32>,
    site_nodes: Vec<u32>,
    hub: Hub,
    rows: Rows,
    columns: Vec<Column>,
    column_entries: AtomicUsize,
    between_sites: OnceLock<Box<Self>>,
}

/// The distance from every origin to one site. It is computed once single distances to the site have
/// taken as long as that does, so that no order of queries takes much longer than it must.
#[derive(Debug, Default)]
struct Column {
    /// In nodes visited.
    work: AtomicUsize,
    ticks: OnceLock<Box<[u64]>>,
}

impl Network {
    /// The most nodes, and the most links. With their shortcuts, they are counted in 32 bits.
    pub(crate) const MAX_SIZE: usize = 500_000_000;

    /// Takes valid nodes and lengths, with at least one client and one site. There is no network if
    /// the lengths differ too much in size to be added exactly.
    pub(crate) fn new(
        nodes: usize,
        links: Vec<(usize, usize, f64)>,
        [clients, sites]: [&[usize]; 2],
        rounding: Rounding,
    ) -> Option<Self> {
        let ticks = Ticks::fitting(links.iter().map(|link| link.2).collect(), rounding)?;
        let arc = |&(from, to, length): &(usize, usize, f64)| {
            (from as u32, Leg { ticks: ticks.of(length), to: to as u32 })
        };
        let graph = Graph::new(nodes, links.iter().map(arc));
        drop(links);
        let mut terminals: Vec<_> = clients.iter().chain(sites).map(|&node| node as u32).collect();
        let router = Arc::new(Router::new(graph.reduced(&mut terminals)));
        let (clients, sites) = terminals.split_at(clients.len());
        Some(Self::on(router, ticks, clients, sites))
    }

    /// The same network with a client at each site, in place of its own.
    pub(crate) fn between_sites(&self) -> &Self {
        let (router, sites) = (&self.router, &self.site_nodes);
        self.between_sites
            .get_or_init(|| Box::new(Self::on(Arc::clone(router), self.ticks, sites, sites)))
    }

    fn on(router: Arc<Router>, ticks: Ticks, clients: &[u32], sites: &[u32]) -> Self {
        let (mut origins, nodes) = (clients.to_vec(), router.graph.nodes());
        origins.sort_unstable();
        origins.dedup();
        let mut origin_at = vec![NONE; nodes];
        (0..).zip(&origins).for_each(|(origin, &node)| origin_at[node as usize] = origin);
        Self {
            hub: Hub::new(&router, &origins, sites),
            rows: Rows::new(nodes, origins.len(), sites.iter().copied().zip(0..).collect()),
            columns: sites.iter().map(|_| Column::default()).collect(),
            column_entries: AtomicUsize::new(0),
            between_sites: OnceLock::new(),
            origin_of: clients.iter().map(|&node| origin_at[node as usize]).collect(),
            site_nodes: sites.to_vec(),
            router,
            ticks,
            origins,
            origin_at,
        }
    }

    /// The distance of a pair. It may be given as infinite if it is above `radius`.
    pub(crate) fn distance(&self, client: usize, site: usize, radius: f64) -> f64 {
        let (origin, column) = (self.origin_of[client], &self.columns[site]);
        if let Some(ticks) = column.ticks.get() {
            return self.ticks.distance(ticks[origin as usize]);
        }
        let is_site = |other: u32| other as usize == site;
        let want = Want { count: 1, below: self.ticks.above(radius), is_wanted: &is_site };
        let mut ticks = UNREACHED;
        let mut scanned = 0;
        let mut read = |legs: &[Leg]| {
            ticks = legs.last().filter(|leg| is_site(leg.to)).map_or(UNREACHED, |leg| leg.ticks);
            scanned = legs.len();
        };
        let visited = match self.rows.read(origin, want, &mut read) {
            true => 0,
            false => self.lengthen(&self.rows, origin, want, read),
        };
        let work = 1 + visited + scanned / tuning::ENTRIES_PER_NODE;
        if column.work.fetch_add(work, Relaxed) + work > self.router.graph.nodes()
            && self.column_entries.load(Relaxed) < tuning::MOST_COLUMN_ENTRIES
        {
            column.ticks.get_or_init(|| {
                self.column_entries.fetch_add(self.origins.len(), Relaxed);
                let all =
                    self.router.distances(&self.router.graph.backward, [self.site_nodes[site]]);
                self.origins.iter().map(|&node| all[node as usize]).collect()
            });
        }
        self.ticks.distance(ticks)
    }

    /// A client's node. Nodes with close numbers are mostly close in the network.
    pub(crate) fn client_node(&self, client: usize) -> u32 {
        self.origins[self.origin_of[client] as usize]
    }

    /// A site's node.
    pub(crate) fn site_node(&self, site: usize) -> u32 {
        self.site_nodes[site]
    }

    /// Whether the client is known to reach every site.
    pub(crate) fn reaches_all(&self, client: usize) -> bool {
        self.hub.reaches_all[self.origin_of[client] as usize]
    }

    /// A distance that no finite one exceeds.
    pub(crate) fn diameter(&self) -> f64 {
        self.ticks.distance(self.hub.diameter)
    }

    /// An integer that divides every finite distance, if there is one.
    pub(crate) fn step(&self) -> Option<f64> {
        self.ticks.are_integers().then_some(1.0)
    }
}
