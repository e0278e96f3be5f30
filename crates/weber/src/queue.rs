//! Indices by ascending value.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// A priority queue that yields the least value first, and of equal values the first index.
#[derive(Debug, Default)]
pub(crate) struct Queue(BinaryHeap<Reverse<(i64, usize)>>);

/// Turns the bits of a number into an integer in the same order, and back.
fn flip(bits: i64) -> i64 {
    if bits < 0 { bits ^ i64::MAX } else { bits }
}

impl Queue {
    pub(crate) fn push(&mut self, value: f64, index: usize) {
        self.0.push(Reverse((flip(value.to_bits() as i64), index)));
    }

    pub(crate) fn pop(&mut self) -> Option<(f64, usize)> {
        self.0.pop().map(|Reverse((key, index))| (f64::from_bits(flip(key) as u64), index))
    }
}
