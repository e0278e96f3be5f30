//! Partitioning by METIS.

use crate::adjacency::Adjacency;
use crate::{CoveringGraph, Partition, PartitionError, Partitioner, refinement};
use location_control::Budget;
use metis::option::Seed;
use metis::{Graph, Idx};
use std::sync::{Mutex, PoisonError};

/// The partitions to choose among, when demand is cut.
const TRIES: u64 = 10;
/// Asked for clusters of fewer sites than this, METIS may leave some empty and print a complaint.
const SMALL_CLUSTER: usize = 8;

/// METIS draws from the C library's one random sequence, and swaps signal handlers.
static METIS: Mutex<()> = Mutex::new(());

location_control::methods! {
    /// What a partition keeps small.
    pub enum Cut {
        /// The number of edges between clusters, as in Senne, Pereira and Lorena (2010).
        Edges = "edges",
        /// The demand of the clients that are cut, which is what weakens a cluster bound.
        #[default]
        Demand = "demand",
    }
}

/// The multilevel k-way partitioning of METIS (Karypis and Kumar 1998).
///
/// For [`Cut::Edges`] it runs once, with its default settings. For [`Cut::Demand`], each client
/// spreads its demand over its edges. Of ten runs the one that cuts least demand is kept, and
/// Fiduccia-Mattheyses passes between neighbouring clusters lower that further.
///
/// Beyond four million pairs of sites, counted client by client, METIS sees a sample of the edges.
/// Calls into METIS take turns. Each reseeds the C library's `rand`, and holds the handlers of
/// `SIGTERM` and `SIGABRT` while it lasts.
#[derive(Clone, Copy, Debug, Default)]
#[must_use]
pub struct Metis {
    cut: Cut,
}

impl Metis {
    /// A partitioner that keeps the cut demand small.
    pub fn new() -> Self {
        Self::default()
    }

    /// What to keep small.
    pub fn cut(mut self, cut: Cut) -> Self {
        self.cut = cut;
        self
    }

    /// Gives the sites labels from zero to below `clusters`, which is at most their number.
    fn label(
        &self,
        graph: &CoveringGraph,
        clusters: usize,
        budget: &Budget,
    ) -> Result<Vec<usize>, PartitionError> {
        let count = graph.site_count();
        let mut best = (f64::INFINITY, (0..count).map(|site| site * clusters / count).collect());
        if clusters <= 1 || clusters >= count || budget.is_spent() {
            return Ok(best.1);
        }
        let adjacency = Adjacency::new(graph, self.cut);
        let tries = if self.cut == Cut::Demand { TRIES } else { 1 };
        for attempt in (0..tries).take_while(|_| !budget.is_spent()) {
            let seed = budget.seed().wrapping_mul(TRIES).wrapping_add(attempt);
            let labels = if count >= SMALL_CLUSTER * clusters {
                split(&adjacency, &vec![1.0 / clusters as f32; clusters], seed)?
            } else {
                let share = (clusters / 2) as f32 / clusters as f32;
                split(&adjacency, &[share, 1.0 - share], seed)?
            };
            let cut = Partition::new(graph, &labels)?.cut_demand();
            if attempt == 0 || cut < best.0 {
                best = (cut, labels);
            }
        }
        let mut labels = best.1;
        if count < SMALL_CLUSTER * clusters {
            let (sides, first) = (labels.clone(), clusters / 2);
            for (second, offset, parts) in [(false, 0, first), (true, first, clusters - first)] {
                let sites: Vec<_> =
                    (0..count).filter(|&site| (sides[site] > 0) == second).collect();
                let inner =
                    self.label(&graph.induced(&sites, true), parts.min(sites.len()), budget)?;
                sites
                    .into_iter()
                    .zip(inner)
                    .for_each(|(site, label)| labels[site] = offset + label);
            }
        }
        Ok(labels)
    }
}

impl Partitioner for Metis {
    fn partition(
        &self,
        graph: &CoveringGraph,
        clusters: usize,
        budget: &Budget,
    ) -> Result<Partition, PartitionError> {
        if clusters == 0 {
            return Err(PartitionError::NoClusters);
        }
        let clusters = clusters.min(graph.site_count());
        let mut labels = self.label(graph, clusters, budget)?;
        if self.cut == Cut::Demand {
            refinement::refine(graph, &mut labels, clusters, budget);
        }
        Partition::new(graph, &labels)
    }
}

/// One call of METIS, for parts with these shares of the sites.
fn split(adjacency: &Adjacency, shares: &[f32], seed: u64) -> Result<Vec<usize>, PartitionError> {
    let failed = |error: &dyn std::error::Error| PartitionError::Partitioner(error.to_string());
    let graph = Graph::new(1, shares.len() as Idx, &adjacency.starts, &adjacency.neighbours)
        .map_err(|error| failed(&error))?
        .set_adjwgt(&adjacency.weights)
        .set_option(Seed((seed % (1 << 30)) as Idx + 1));
    let mut parts = vec![0; adjacency.starts.len() - 1];
    let _turn = METIS.lock().unwrap_or_else(PoisonError::into_inner);
    let done = if shares.len() == 2 {
        graph.set_tpwgts(shares).part_recursive(&mut parts)
    } else {
        graph.part_kway(&mut parts)
    };
    done.map_err(|error| failed(&error))?;
    Ok(parts.into_iter().map(|part| part as usize).collect())
}
