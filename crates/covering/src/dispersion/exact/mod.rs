//! Exact answers to the question whether enough sites can open with no conflict at a limit.

mod clustering;
mod packing;
mod tree;

pub(super) use packing::Packing;
pub(super) use tree::Tree;

/// What a search has found so far.
#[derive(Clone, Debug)]
pub(super) enum Verdict {
    /// These free sites keep the quotas and have no conflict.
    Found(Vec<u32>),
    /// There are no such sites.
    Refuted,
    /// It can go on.
    Undecided,
    /// It cannot go on.
    Exhausted,
}
