//! The order of the search.

/// Which waiting node is explored next.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Order {
    /// The newest, which finds solutions early and changes the master least.
    DepthFirst,
    /// The one of least bound, and the newest of those, which raises the bound fastest.
    #[default]
    BestBound,
    /// The first child of the latest node while its bound lies in the lower half of the gap, and
    /// otherwise the node of least bound. It finds solutions sooner than best bound alone. It goes
    /// depth first while the waiting nodes hold more than about 500 MB.
    Plunging,
}
