//! The bound of one node with the duals that prove it, for a caller who keeps the tree.

use super::{BranchAndCut, Callbacks, Node};
use crate::relaxation::Duals;
use crate::tuning::TOLERANCE;
use location_control::Budget;
use location_lp::{Error, LpStatus};

/// A node's LP, after its rounds of cuts.
#[derive(Clone, Debug)]
pub struct NodeBound {
    /// What the duals prove.
    pub bound: f64,
    /// The duals.
    pub duals: Duals,
    /// How to branch, unless the bound reaches the cutoff, no item is fractional, or time ran out.
    pub split: Option<Split>,
}

/// An item to branch on, with what its pseudocosts learn from.
#[derive(Clone, Copy, Debug)]
pub struct Split {
    /// The item.
    pub item: usize,
    value: f64,
    bound: f64,
}

/// Looks for no solution.
struct Cutoff(f64);

impl Callbacks for Cutoff {
    fn round(&mut self, _values: &[f64]) {}

    fn cutoff(&self) -> f64 {
        self.0
    }
}

impl BranchAndCut<'_> {
    /// Bounds the node of these `decisions`, which comes from its `parent`'s split. The first call
    /// is for the root. The search's own tree stays as it is.
    ///
    /// # Errors
    /// When the LP solver breaks down.
    pub fn bound_node(
        &mut self,
        decisions: Vec<Option<bool>>,
        parent: Option<Split>,
        cutoff: f64,
        budget: &Budget,
    ) -> Result<NodeBound, Error> {
        for (item, &decision) in decisions.iter().enumerate() {
            self.relaxation.decide(item, decision)?;
        }
        let origin = parent.map(|split| (split.item, split.value, split.bound));
        let mut node = Node { decisions, bound: f64::NEG_INFINITY, origin, rounds: 0, stalls: 0 };
        self.end = usize::MAX;
        let point = self.tighten(&mut node, &mut Cutoff(cutoff), budget)?;
        let (bound, duals, mut split) = (point.bound, self.relaxation.duals(&point), None);
        if bound < cutoff && point.status == LpStatus::Optimal {
            let is_fractional =
                |&item: &usize| (TOLERANCE..1.0 - TOLERANCE).contains(&point.values[item]);
            let fractional = (0..self.relaxation.program.primary).filter(is_fractional).collect();
            let branch = self.pseudocosts.choose(
                &mut self.relaxation,
                &point,
                fractional,
                cutoff,
                budget,
            )?;
            split = branch.map(|branch| Split {
                item: branch.item,
                value: point.values[branch.item],
                bound,
            });
        }
        self.root.get_or_insert(point);
        Ok(NodeBound { bound, duals, split })
    }
}
