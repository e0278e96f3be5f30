//! Pseudocosts: the mean gain in the bound for each unit by which branching moved a quantity
//! (Bénichou and others 1971).

use crate::tuning::{LEAST_GAIN_SHARE, RELIABLE};
use std::collections::BTreeMap;

/// One child of a [`Candidate`](crate::Candidate).
#[derive(Clone, Copy, Debug)]
pub(crate) struct Move {
    pub(crate) key: usize,
    /// Zero for down, and one for up.
    pub(crate) side: usize,
    pub(crate) distance: f64,
}

#[derive(Clone, Copy, Debug, Default)]
struct Tally {
    sum: f64,
    count: f64,
}

/// The observed gains of each key, down and up.
#[derive(Clone, Debug, Default)]
pub(crate) struct Pseudocosts(BTreeMap<usize, [Tally; 2]>);

impl Pseudocosts {
    /// Records a gain, unless it is infinite and so says nothing of the rate.
    pub(crate) fn record(&mut self, step: Move, gain: f64) {
        if gain.is_finite() {
            let tally = &mut self.0.entry(step.key).or_default()[step.side];
            tally.sum += gain.max(0.0) / step.distance;
            tally.count += 1.0;
        }
    }

    pub(crate) fn is_reliable(&self, key: usize) -> bool {
        self.0.get(&key).is_some_and(|sides| sides.iter().all(|side| side.count >= RELIABLE))
    }

    /// The expected [`score`] of a candidate; infinite until both of its children have been seen.
    pub(crate) fn expected_score(&self, key: usize, distances: [f64; 2]) -> f64 {
        let known = self.0.get(&key).filter(|sides| sides.iter().all(|side| side.count > 0.0));
        known.map_or(f64::INFINITY, |sides| {
            score([0, 1].map(|side| distances[side] * sides[side].sum / sides[side].count))
        })
    }

    /// Adds what `later` has recorded since it was a copy of `earlier`.
    pub(crate) fn add_difference(&mut self, later: &Self, earlier: &Self) {
        for (key, after) in &later.0 {
            let before = earlier.0.get(key).copied().unwrap_or_default();
            for (side, tally) in self.0.entry(*key).or_default().iter_mut().enumerate() {
                tally.sum += after[side].sum - before[side].sum;
                tally.count += after[side].count - before[side].count;
            }
        }
    }
}

/// The product of the children's gains (Achterberg 2007).
pub(crate) fn score([down, up]: [f64; 2]) -> f64 {
    let greater = down.max(up).max(0.0);
    greater * down.min(up).max(LEAST_GAIN_SHARE * greater)
}
