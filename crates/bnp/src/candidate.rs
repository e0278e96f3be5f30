//! One way to split a node.

use crate::tuning::INTEGRALITY;

/// A quantity that is integer in every solution but not in the LP's, with the decisions that round
/// it down and up.
#[derive(Clone, Debug)]
pub struct Candidate<B> {
    pub(crate) key: usize,
    /// How far each child moves the quantity.
    pub(crate) distances: [f64; 2],
    pub(crate) children: [B; 2],
}

impl<B> Candidate<B> {
    /// A quantity of this `value`. The `key` names it in every node, and its pseudocosts are kept
    /// under that key.
    pub fn new(key: usize, value: f64, down: B, up: B) -> Self {
        let fraction = value - value.floor();
        let distances = [fraction, 1.0 - fraction].map(|distance| distance.max(INTEGRALITY));
        Self { key, distances, children: [down, up] }
    }
}
