//! Branch-and-bound on the Lagrangean relaxation (Görtz and Klose 2012).
//!
//! It branches on sites, and once they are all decided solves a transportation problem. Without
//! split demand it goes on to branch on pairs. Threads get equal work in a round and then pool their
//! findings, so the search does not depend on their timing.

use super::node::{Explorer, Node};
use crate::bounds::{Lagrangean, Multipliers, Restriction};
use crate::model::{Incumbent, Model};
use crate::tuning;
use location_control::{Budget, Frontier};
use location_core::SolveError;
use std::collections::HashSet;
use std::sync::Arc;

/// A search that can be run a little at a time.
#[derive(Debug)]
pub(crate) struct Tree {
    frontier: Frontier<Node>,
    typical: Multipliers,
    known: HashSet<u64>,
    unresolved: f64,
    pub(crate) nodes: usize,
    /// The work so far, in about nanoseconds.
    pub(crate) work: usize,
}

impl Tree {
    /// A search of a whole model, which starts from these multipliers and this bound.
    pub(crate) fn new(model: &Model, multipliers: Multipliers, bound: f64) -> Self {
        let (mut frontier, restriction) = (Frontier::new(), Restriction::none(model));
        frontier
            .push(bound, Node { bound, restriction, multipliers: Arc::new(multipliers.clone()) });
        let unresolved = f64::INFINITY;
        Self {
            frontier,
            typical: multipliers,
            known: HashSet::new(),
            unresolved,
            nodes: 0,
            work: 0,
        }
    }

    /// Whether no node is left.
    pub(crate) fn has_ended(&self) -> bool {
        self.frontier.is_empty()
    }

    /// Searches on this many `threads` for about this much more `work`.
    pub(crate) fn run(
        &mut self,
        model: &Model,
        best: &mut Incumbent,
        work: usize,
        threads: usize,
        budget: &Budget,
    ) -> Result<(), SolveError> {
        let end = self.work.saturating_add(work);
        let node_bytes = 8 * self.typical.0.len() + model.sites.len();
        self.frontier.prune(best.cutoff());
        while !self.has_ended() && self.work < end && !best.is_done(budget) {
            let is_full = self.frontier.len() * node_bytes > tuning::MAX_FRONTIER_BYTES;
            let mut hands: Vec<_> =
                (0..threads.min(self.frontier.len())).map(|_| Frontier::new()).collect();
            for turn in 0..threads * tuning::NODES_PER_THREAD {
                let next =
                    if is_full { self.frontier.pop_newest() } else { self.frontier.pop_best() };
                let hand = turn % hands.len();
                hands[hand].extend(next);
            }
            let quota =
                (self.work / tuning::ROUND_DIVISOR).clamp(tuning::LEAST_ROUND, tuning::MOST_ROUND);
            let quota = if hands.len() < threads { 0 } else { quota.min(end - self.work) };
            let (known, open) = (&self.known, best.plan().map_or(1, |plan| plan.open.len()));
            let play = |mut hand: Frontier<Node>| {
                let mut explorer = Explorer {
                    model,
                    budget,
                    relaxation: Lagrangean::new(model, &self.typical, open, budget),
                    best: Incumbent::below(model, best.cost()),
                    known,
                    tried: HashSet::new(),
                    unresolved: f64::INFINITY,
                };
                // It plunges from its best node to a leaf.
                let (mut next, mut nodes) = (hand.pop_best().map(|entry| entry.1), 0);
                while let Some(node) = next.take() {
                    let mut children = explorer.explore(node)?;
                    nodes += 1;
                    if explorer.relaxation.work < quota && !budget.is_spent() {
                        if is_full || (self.nodes + nodes) % 100 < tuning::PLUNGE {
                            next = children.pop();
                        }
                        hand.extend(children.drain(..).map(|child| (child.bound, child)));
                        next = next.or_else(|| Some(hand.pop_best()?.1));
                    }
                    hand.extend(children.into_iter().map(|child| (child.bound, child)));
                }
                let Explorer { best, tried, unresolved, relaxation, .. } = explorer;
                Ok::<_, SolveError>((hand, best, tried, unresolved, nodes, relaxation.work))
            };
            let results = if threads > 1 {
                budget.map(hands, play)
            } else {
                hands.into_iter().map(play).collect()
            };
            for result in results {
                let (mut hand, found, tried, unresolved, nodes, work) = result?;
                let mut left: Vec<_> = std::iter::from_fn(|| hand.pop_newest()).collect();
                left.reverse();
                self.frontier.extend(left);
                found.into_plan().into_iter().for_each(|plan| _ = best.offer(plan));
                if self.known.len() > tuning::MAX_KNOWN {
                    self.known.clear();
                }
                self.known.extend(tried);
                self.unresolved = self.unresolved.min(unresolved);
                (self.nodes, self.work) = (self.nodes + nodes, self.work + work + 1);
                budget.count_nodes(nodes);
            }
            self.frontier.prune(best.cutoff());
            best.raise_to_cutoff(self.frontier.bound().min(self.unresolved));
            best.report_tree("tree", self.frontier.len(), budget);
        }
        best.raise_to_cutoff(self.frontier.bound().min(self.unresolved));
        Ok(())
    }
}
