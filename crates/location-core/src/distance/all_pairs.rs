//! All shortest paths of an undirected graph, by Dijkstra's algorithm from each node.

use super::table::DenseTable;
use petgraph::algo::dijkstra;
use petgraph::graph::{DiGraph, NodeIndex};
use rayon::prelude::*;

/// All distances between `nodes` nodes. Of parallel edges the shortest counts.
pub(crate) fn shortest_paths(nodes: usize, edges: &[(usize, usize, f64)]) -> DenseTable {
    // Arcs sorted by tail lie together in memory.
    let mut arcs: Vec<_> = edges.iter().flat_map(|&(a, b, d)| [(a, b, d), (b, a, d)]).collect();
    arcs.sort_by_key(|arc| arc.0);
    let mut graph = DiGraph::<(), f64>::with_capacity(nodes, arcs.len());
    for _ in 0..nodes {
        graph.add_node(());
    }
    for (tail, head, length) in arcs {
        graph.add_edge(NodeIndex::new(tail), NodeIndex::new(head), length);
    }
    let mut values = vec![f64::INFINITY; nodes * nodes];
    values.par_chunks_mut(nodes).enumerate().for_each(|(source, row)| {
        for (node, length) in dijkstra(&graph, NodeIndex::new(source), None, |arc| *arc.weight()) {
            row[node.index()] = length;
        }
    });
    DenseTable { sites: nodes, values }
}
