//! Clusters, and the clients that they cut.

use crate::{CoveringGraph, PartitionError};
use location_control::Budget;
use std::collections::BTreeMap;

/// A way to split the sites of a graph.
pub trait Partitioner: Send + Sync {
    /// Puts the sites in at most this many clusters, of about equal size. When the budget runs out,
    /// the result may be poor, but is still a partition.
    ///
    /// # Errors
    /// When `clusters` is zero, or the partitioner fails.
    fn partition(
        &self,
        graph: &CoveringGraph,
        clusters: usize,
        budget: &Budget,
    ) -> Result<Partition, PartitionError>;
}

/// Some sites, and the clients that only they cover.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Cluster {
    sites: Vec<usize>,
    clients: Vec<usize>,
}

impl Cluster {
    /// The sites, in ascending order; never none.
    pub fn sites(&self) -> &[usize] {
        &self.sites
    }

    /// The clients whose sites are all in the cluster, in ascending order.
    pub fn clients(&self) -> &[usize] {
        &self.clients
    }
}

/// The sites of a graph in clusters. A client is inside one cluster, or cut, or has no site.
#[derive(Clone, Debug, PartialEq)]
pub struct Partition {
    clusters: Vec<Cluster>,
    cut_clients: Vec<usize>,
    cut_demand: f64,
}

impl Partition {
    /// The partition in which sites with the same label share a cluster.
    ///
    /// # Errors
    /// When there is not one label a site.
    pub fn new(graph: &CoveringGraph, labels: &[usize]) -> Result<Self, PartitionError> {
        if labels.len() != graph.site_count() {
            return Err(PartitionError::Labels(labels.len(), graph.site_count()));
        }
        let mut clusters = BTreeMap::<_, Cluster>::new();
        for (site, &label) in labels.iter().enumerate() {
            clusters.entry(label).or_default().sites.push(site);
        }
        let (mut cut_clients, mut cut_demand) = (Vec::new(), 0.0);
        for (client, (sites, demand)) in graph.clients().enumerate() {
            let mut labels = sites.iter().map(|&site| labels[site as usize]);
            let Some(first) = labels.next() else { continue };
            if labels.all(|label| label == first) {
                clusters.entry(first).or_default().clients.push(client);
            } else {
                cut_clients.push(client);
                cut_demand += demand;
            }
        }
        Ok(Self { clusters: clusters.into_values().collect(), cut_clients, cut_demand })
    }

    /// The clusters, in the order of their labels.
    pub fn clusters(&self) -> &[Cluster] {
        &self.clusters
    }

    /// The clients with sites in more than one cluster, in ascending order.
    pub fn cut_clients(&self) -> &[usize] {
        &self.cut_clients
    }

    /// The demand of those clients.
    pub fn cut_demand(&self) -> f64 {
        self.cut_demand
    }
}
