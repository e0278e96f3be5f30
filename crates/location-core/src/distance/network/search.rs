//! Shortest paths by Dial's buckets, widened as in the Δ-stepping of Meyer and Sanders (2003): labels
//! are corrected within a bucket, and are final once it is empty.

use super::graph::{ByNode, Graph, Leg};
use super::ticks::UNREACHED;
use super::tuning::BUCKETS;
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::{Mutex, PoisonError};

/// A graph with the memory of its searches, which is reused so that a short one takes a short time.
#[derive(Debug)]
pub(super) struct Router {
    pub(super) graph: Graph,
    /// The binary logarithm of a bucket's width.
    shift: u32,
    idle: Mutex<Vec<Memory>>,
}

#[derive(Debug)]
struct Memory {
    labels: Vec<u64>,
    labelled: Vec<u32>,
    ring: Box<[Vec<Leg>; BUCKETS]>,
    far: BinaryHeap<Reverse<Leg>>,
}

impl Router {
    pub(super) fn new(graph: Graph) -> Self {
        // Most arcs then leave their bucket, so few labels are corrected.
        let mut lengths: Vec<_> = graph.lengths().filter(|&ticks| ticks > 0).chain([1]).collect();
        let quartile = lengths.len() / 4;
        let shift = lengths.select_nth_unstable(quartile).1.ilog2() + 1;
        Self { graph, shift, idle: Mutex::default() }
    }

    /// Calls `visit` with each node that the `sources` reach along the `arcs`, and its distance,
    /// nearly in ascending order. A path ends before a node that `admits` refuses at that distance.
    ///
    /// The search stops soon after `visit` returns false. It returns a distance below which it has
    /// visited every node, and no other; that is `UNREACHED` if no node is left.
    pub(super) fn search(
        &self,
        arcs: &ByNode<Leg>,
        sources: impl IntoIterator<Item = Leg>,
        admits: impl Fn(Leg) -> bool,
        mut visit: impl FnMut(Leg) -> bool,
    ) -> u64 {
        let idle = || self.idle.lock().unwrap_or_else(PoisonError::into_inner);
        let reused = idle().pop();
        let mut memory = reused.unwrap_or_else(|| Memory {
            labels: vec![UNREACHED; self.graph.nodes()],
            labelled: Vec::new(),
            ring: Box::new(std::array::from_fn(|_| Vec::new())),
            far: BinaryHeap::new(),
        });
        let Memory { labels, labelled, ring, far } = &mut memory;
        for source in sources {
            if source.ticks < labels[source.to as usize] && admits(source) {
                labels[source.to as usize] = source.ticks;
                labelled.push(source.to);
                far.push(Reverse(source));
            }
        }
        let (mut bucket, mut in_ring, mut goes_on) = (0, 0, true);
        let limit = loop {
            match far.peek() {
                None if in_ring == 0 => break UNREACHED,
                _ if !goes_on => break bucket << self.shift,
                Some(Reverse(next)) if in_ring == 0 => bucket = next.ticks >> self.shift,
                _ => {}
            }
            let slot = bucket as usize % BUCKETS;
            while far.peek().is_some_and(|next| next.0.ticks >> self.shift == bucket) {
                ring[slot].extend(far.pop().map(|next| next.0));
                in_ring += 1;
            }
            let mut scanned = 0;
            while let Some(&Leg { ticks, to: node }) = ring[slot].get(scanned) {
                scanned += 1;
                if ticks != labels[node as usize] {
                    continue;
                }
                for &arc in arcs.at(node) {
                    let next = Leg { ticks: ticks + arc.ticks, ..arc };
                    let label = &mut labels[next.to as usize];
                    if next.ticks < *label && admits(next) {
                        if std::mem::replace(label, next.ticks) == UNREACHED {
                            labelled.push(next.to);
                        }
                        let target = next.ticks >> self.shift;
                        if target - bucket < BUCKETS as u64 {
                            ring[target as usize % BUCKETS].push(next);
                            in_ring += 1;
                        } else {
                            far.push(Reverse(next));
                        }
                    }
                }
            }
            for leg in ring[slot].drain(..).filter(|leg| { leg.ticks } == labels[leg.to as usize]) {
                goes_on &= visit(leg);
            }
            (bucket, in_ring) = (bucket + 1, in_ring - scanned);
        };
        if in_ring > 0 {
            ring.iter_mut().for_each(Vec::clear);
        }
        far.clear();
        labelled.drain(..).for_each(|node| labels[node as usize] = UNREACHED);
        idle().push(memory);
        limit
    }

    /// Every node's distance from the nearest of the `sources` along the `arcs`.
    pub(super) fn distances(
        &self,
        arcs: &ByNode<Leg>,
        sources: impl IntoIterator<Item = u32>,
    ) -> Vec<u64> {
        let mut distances = vec![UNREACHED; self.graph.nodes()];
        let note = |leg: Leg| {
            distances[leg.to as usize] = leg.ticks;
            true
        };
        self.search(arcs, sources.into_iter().map(start), |_| true, note);
        distances
    }
}

/// The source of a search from this node.
pub(super) fn start(node: u32) -> Leg {
    Leg { ticks: 0, to: node }
}
