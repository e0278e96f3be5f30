//! All shortest paths of an undirected graph, by Dijkstra's algorithm from each node.
//!
//! It labels the table's row in place. A general graph library's search keeps its labels in a hash map,
//! and then takes several times longer than solving the problem does.

use super::table::DenseTable;
use rayon::prelude::*;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// All distances between `nodes` nodes. Of parallel edges the shortest counts.
pub(crate) fn shortest_paths(nodes: usize, edges: &[(usize, usize, f64)]) -> DenseTable {
    let mut arcs = vec![Vec::new(); nodes];
    for &(a, b, length) in edges {
        arcs[a].push((b, length));
        arcs[b].push((a, length));
    }
    let mut values = vec![f64::INFINITY; nodes * nodes];
    values.par_chunks_mut(nodes).enumerate().for_each_init(
        BinaryHeap::new,
        |queue, (source, row)| {
            row[source] = 0.0;
            // The bits of numbers that are not negative are in the order of the numbers.
            queue.push((Reverse(0), source));
            while let Some((Reverse(bits), node)) = queue.pop() {
                let distance = row[node];
                if bits > distance.to_bits() {
                    continue;
                }
                for &(head, length) in &arcs[node] {
                    if distance + length < row[head] {
                        row[head] = distance + length;
                        queue.push((Reverse(row[head].to_bits()), head));
                    }
                }
            }
        },
    );
    DenseTable { sites: nodes, values }
}
