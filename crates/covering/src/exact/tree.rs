//! The Lagrangean tree, on whichever form of the core problem is faster.

use crate::model::chain::Chain;
use crate::model::core_problem::Core;
use crate::model::cover::Cover;
use crate::tuning::NODE_ITERATIONS;
use discrete::{CoreTree, Incumbent};
use location_control::Budget;
use location_core::SolveError;

#[derive(Debug)]
pub(crate) enum Tree<'a> {
    Listed(CoreTree<'a, Cover>),
    Chained(CoreTree<'a, Cover, Chain<'a>>),
}

impl<'a> Tree<'a> {
    pub(crate) fn new(
        core: &'a Core,
        chain: Option<&'a Chain<'a>>,
        best: &Incumbent,
    ) -> Result<Self, SolveError> {
        match chain {
            Some(chain) => CoreTree::on(core, chain, NODE_ITERATIONS, best).map(Self::Chained),
            None => CoreTree::new(core, NODE_ITERATIONS, best).map(Self::Listed),
        }
    }

    /// As [`CoreTree::run`].
    pub(crate) fn run(
        &mut self,
        core: &Core,
        work: usize,
        best: &mut Incumbent,
        budget: &Budget,
    ) -> Result<(), SolveError> {
        match self {
            Self::Listed(tree) => tree.run(core, work, best, budget),
            Self::Chained(tree) => tree.run(core, work, best, budget),
        }
    }
}
