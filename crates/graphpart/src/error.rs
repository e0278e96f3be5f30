//! What can go wrong.

/// A graph or a partition that was refused.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum PartitionError {
    /// The client with the first number names the second as a site, twice or out of range.
    #[error("client {0} names site {1} twice, or there is no such site")]
    Site(usize, usize),
    /// This client's demand is negative or not finite.
    #[error("client {0} has the demand {1}, which is not a finite number of at least 0")]
    Demand(usize, f64),
    /// No clusters were asked for.
    #[error("the number of clusters is 0, but must be at least 1")]
    NoClusters,
    /// There are this many labels for the second number of sites.
    #[error("there are {0} labels for {1} sites")]
    Labels(usize, usize),
    /// The partitioner failed, for this reason.
    #[error("the partitioner failed: {0}")]
    Partitioner(String),
}
