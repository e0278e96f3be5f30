//! The nodes that wait to be explored.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::sync::Arc;

/// Which waiting node is explored next.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Order {
    /// The newest, which finds solutions early and changes the master least.
    DepthFirst,
    /// The one of least bound, and the newest of those, which raises the bound fastest.
    #[default]
    BestBound,
}

pub(crate) struct Waiting<D> {
    pub(crate) path: Vec<Arc<D>>,
    pub(crate) bound: f64,
    /// The parent's best duals.
    pub(crate) duals: Arc<[f64]>,
}

pub(crate) struct Queue<D> {
    order: Order,
    /// By bound, and then newest first.
    nodes: BTreeMap<(i64, Reverse<usize>), Waiting<D>>,
    /// The keys in order of arrival, for depth-first search.
    stack: Vec<(i64, Reverse<usize>)>,
    arrivals: usize,
}

impl<D> Queue<D> {
    pub(crate) fn new(order: Order) -> Self {
        Self { order, nodes: BTreeMap::new(), stack: Vec::new(), arrivals: 0 }
    }

    pub(crate) fn push(&mut self, node: Waiting<D>) {
        // These bits are in the order of the numbers.
        let bits = node.bound.to_bits() as i64;
        let key = (if bits < 0 { bits ^ i64::MAX } else { bits }, Reverse(self.arrivals));
        self.arrivals += 1;
        self.stack.extend((self.order == Order::DepthFirst).then_some(key));
        self.nodes.insert(key, node);
    }

    pub(crate) fn pop(&mut self) -> Option<Waiting<D>> {
        match self.order {
            Order::DepthFirst => self.nodes.remove(&self.stack.pop()?),
            Order::BestBound => self.nodes.pop_first().map(|entry| entry.1),
        }
    }

    /// The least bound of a waiting node.
    pub(crate) fn bound(&self) -> f64 {
        self.nodes.first_key_value().map_or(f64::INFINITY, |entry| entry.1.bound)
    }
}
