//! Branch-and-reduce: a depth-first search that runs presolve and the LP at every node.
//!
//! It branches on a pair of clients, after Ryan and Foster (1981): either some open site covers
//! both, which is a new client, or none does, which removes those sites. Either side lets presolve
//! remove much more. Branching on one site would change little, since its neighbours stand in for it.

use super::presolve::Problem;
use crate::unicost::bounds::{PrimalDual, certify};
use crate::unicost::runs::Runs;
use crate::unicost::tuning::{BRANCHING_CLIENTS, NODE_PASSES, NODE_REACH, RESOLVE_BELOW};
use discrete::Sets;
use location_control::Budget;

/// A search for a cover of at most some number of sites.
pub(super) struct BranchAndReduce {
    /// The open nodes, the next one last.
    stack: Vec<Node>,
    pub(super) most: usize,
}

/// What is left to cover once some sites are taken.
struct Node {
    problem: Problem,
    taken: Vec<u32>,
}

impl BranchAndReduce {
    pub(super) fn new(problem: Problem, most: usize) -> Self {
        Self { stack: vec![Node { problem, taken: Vec::new() }], most }
    }

    /// Whether every node has been explored.
    pub(super) fn is_closed(&self) -> bool {
        self.stack.is_empty()
    }

    /// Searches until `work` reaches `end`, and returns the labels of a cover if it finds one.
    pub(super) fn run(
        &mut self,
        work: &mut usize,
        end: usize,
        budget: &Budget,
    ) -> Option<Vec<u32>> {
        while *work < end
            && let Some(mut node) = self.stack.pop()
        {
            budget.count_nodes(1);
            let Some(rows) = node.problem.presolve(&mut node.taken, work, budget) else {
                self.stack.push(node);
                break;
            };
            if node.taken.len() > self.most || (0..rows.len()).any(|at| rows.get(at).is_empty()) {
                continue;
            } else if rows.is_empty() {
                return Some(node.taken);
            }
            self.branch(node, &rows, work, budget);
        }
        None
    }

    /// Pushes what the LP leaves of a node.
    fn branch(&mut self, mut node: Node, rows: &Sets, work: &mut usize, budget: &Budget) {
        let room = (self.most - node.taken.len()) as f64;
        let Some(kept) = relax(&mut node.problem, rows, room, work, budget) else { return };
        let is_much_smaller =
            (kept.len() as f64) < RESOLVE_BELOW * node.problem.labels.len() as f64;
        node.problem = node.problem.with_sites(&kept);
        let mut rows = node.problem.columns.transpose(rows.len());
        *work += 10 * rows.entries();
        if !is_much_smaller && (0..rows.len()).all(|client| rows.get(client).len() > 1) {
            let shared = choose_sites(&node.problem, &rows);
            let others = (0..kept.len() as u32).filter(|site| shared.binary_search(site).is_err());
            let problem = node.problem.with_sites(&others.collect::<Vec<_>>());
            self.stack.push(Node { problem, taken: node.taken.clone() });
            rows.push(shared);
            node.problem.columns = rows.transpose(kept.len());
            node.problem.iterate.duals.push(0.0);
        }
        self.stack.push(node);
    }
}

/// Solves the LP roughly. Returns the sites that can be in a cover of at most `room` sites, or
/// `None` if there is no such cover.
fn relax(
    problem: &mut Problem,
    rows: &Sets,
    room: f64,
    work: &mut usize,
    budget: &Budget,
) -> Option<Vec<u32>> {
    let columns = &problem.columns;
    let matrix = Runs::from_columns(columns, rows.len());
    let mut solver = PrimalDual::new(matrix, problem.iterate.clone());
    let mut is_kept = vec![true; columns.len()];
    for length in NODE_PASSES {
        solver.run(length, work, usize::MAX, budget);
        *work += 4 * columns.entries();
        let (bound, loads) = certify(rows, columns, &mut solver.latest.duals.clone());
        if bound > room {
            return None;
        }
        // A cover has at least the bound plus its sites' reduced costs, of which none is negative.
        for (is_kept, load) in is_kept.iter_mut().zip(loads) {
            *is_kept &= bound + (1.0 - load) <= room * (1.0 + 1e-9) + 1e-6;
        }
        // Further passes are worth their time only if they may yet reach the room.
        let estimate = solver.latest.estimate();
        if estimate - bound < NODE_REACH * (room - estimate) {
            break;
        }
    }
    problem.iterate = solver.latest;
    Some((0..).zip(is_kept).filter(|entry| entry.1).map(|entry| entry.0).collect())
}

/// Some but not all of one client's sites: those that it shares with a second. The pair has high
/// duals, and about half of its supply in common. Every client must have two sites.
fn choose_sites(problem: &Problem, rows: &Sets) -> Vec<u32> {
    let (values, duals) = (&problem.iterate.values, &problem.iterate.duals);
    let mut order: Vec<_> = (0..rows.len()).collect();
    order.sort_by(|&a, &b| duals[b].total_cmp(&duals[a]));
    let (mut best, mut record, mut joint) = (None, 0.0, vec![0.0; rows.len()]);
    for &first in order.iter().take(BRANCHING_CLIENTS) {
        joint.fill(0.0);
        for site in rows.members(first).filter(|&site| values[site] > 0.0) {
            problem.columns.members(site).for_each(|other| joint[other] += values[site]);
        }
        for (second, &both) in joint.iter().enumerate() {
            // It is positive only if the first has a site that covers the second, and one that does not.
            let balance = both.min(joint[first] - both).min(1.0 - both);
            let score = (balance - 1e-3) * duals[first] * duals[second];
            if score > record {
                (best, record) = (Some((first, second)), score);
            }
        }
    }
    let Some((first, second)) = best else {
        // The LP's solution is about integer, and a dive towards it finds a cover or moves it.
        let by_value = |a: &usize, b: &usize| values[*a].total_cmp(&values[*b]);
        return rows
            .members(order[0])
            .max_by(by_value)
            .map(|site| site as u32)
            .into_iter()
            .collect();
    };
    let is_shared = |site: &u32| rows.get(second).binary_search(site).is_ok();
    rows.get(first).iter().copied().filter(is_shared).collect()
}
