//! The choice between the two exact searches.

use super::single;
use super::tree::Tree;
use crate::bounds::Multipliers;
use crate::model::{Incumbent, Model};
use location_control::Budget;
use location_core::SolveError;

/// An exact search that can be run a little at a time.
#[derive(Debug)]
pub(crate) enum Search {
    Split(Box<Tree>),
    Single(Box<single::Search>),
}

impl Search {
    /// A search of a whole model, which starts from these multipliers and this bound.
    pub(crate) fn new(model: &Model, multipliers: Multipliers, bound: f64) -> Self {
        if model.is_split {
            Self::Split(Box::new(Tree::new(model, multipliers, bound)))
        } else {
            Self::Single(Box::new(single::Search::new(multipliers, bound)))
        }
    }

    /// Searches on this many `threads` for about this much more `work`.
    pub(crate) fn run(
        &mut self,
        model: &Model,
        best: &mut Incumbent,
        work: usize,
        threads: usize,
        budget: &Budget,
    ) -> Result<(), SolveError> {
        match self {
            Self::Split(tree) => tree.run(model, best, work, threads, budget),
            Self::Single(search) => search.run(model, best, work, threads, budget),
        }
    }

    /// Whether no node is left.
    pub(crate) fn has_ended(&self) -> bool {
        match self {
            Self::Split(tree) => tree.has_ended(),
            Self::Single(search) => search.has_ended(),
        }
    }

    /// The work so far, in about nanoseconds.
    pub(crate) fn work(&self) -> usize {
        match self {
            Self::Split(tree) => tree.work,
            Self::Single(search) => search.work,
        }
    }
}
