//! The exact search: branch-and-bound on the knapsack relaxation, with reduced-cost fixing of sites
//! and pairs (Holmberg, Rönnqvist and Yuan 1999).
//!
//! It runs on the branch-and-price tree of `bnp`, but bounds each node by the volume algorithm, which
//! nears the bound of column generation many times sooner. It branches on the number of open sites in
//! a cluster, and then on whether a site serves a client. With split demand, a node whose sites are
//! all decided is a transportation problem (Görtz and Klose 2012).

mod branching;
mod clusters;
mod explorer;
mod step;
#[cfg(test)]
mod tests;
mod tuning;

use crate::bounds::{Lagrangean, Multipliers};
use crate::model::{Incumbent, Model};
use bnp::colgen::{self, ColGen, Master};
use bnp::{Order, Session};
use clusters::Clusters;
use explorer::{Explorer, Memory};
use location_control::Budget;
use location_core::SolveError;
use std::sync::OnceLock;
use step::Step;

/// A search that can be run a little at a time.
#[derive(Debug)]
pub(crate) struct Search {
    /// It starts at the first run.
    session: Option<Session<(), Step>>,
    typical: Multipliers,
    bound: f64,
    /// They are made when the root first branches.
    clusters: OnceLock<Clusters>,
    /// One for each thread.
    memories: Vec<Memory>,
    has_ended: bool,
    nodes: usize,
    /// The work so far, in about nanoseconds.
    pub(crate) work: usize,
}

impl Search {
    /// A search that starts from these multipliers and this bound.
    pub(crate) fn new(multipliers: Multipliers, bound: f64) -> Self {
        Self {
            session: None,
            typical: multipliers,
            bound,
            clusters: OnceLock::new(),
            memories: Vec::new(),
            has_ended: false,
            nodes: 0,
            work: 0,
        }
    }

    /// Whether no node is left that could hold a better solution.
    pub(crate) fn has_ended(&self) -> bool {
        self.has_ended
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
        let session = match &mut self.session {
            Some(session) => session,
            none => {
                let tree = bnp::Tree::new(ColGen::new(), model.goal).order(Order::Plunging);
                let tree = tree.strong_branching(tuning::STRONG_CANDIDATES).duals(&*self.typical.0);
                none.insert(tree.session(
                    Master::new(colgen::Model::new(f64::INFINITY)).map_err(SolveError::solver)?,
                ))
            }
        };
        self.memories.resize_with(threads, Memory::default);
        let (nested, open) = (budget.nested(), best.plan().map_or(1, |plan| plan.open.len()));
        let explorer = |memory| {
            let relaxation = Lagrangean::new(model, &self.typical, open, &nested);
            Explorer::new(model, relaxation, &self.clusters, memory, &nested)
        };
        let mut explorers: Vec<_> = self.memories.iter_mut().map(explorer).collect();
        let (before, end) = (self.work, self.work.saturating_add(work));
        best.raise_to_cutoff(self.bound);
        while !self.has_ended && self.work < end && !best.is_done(budget) {
            explorers.iter_mut().for_each(|explorer| explorer.best.lower_to(best.cost()));
            // The nodes of one turn, at the mean work so far.
            let turn = (end - self.work).min(tuning::TURN_WORK * threads);
            let nodes = (turn / (1 + self.work / self.nodes.max(1))).min(self.nodes).max(threads);
            let search = session.run(&mut explorers, nodes, &nested).map_err(SolveError::solver)?;
            (self.nodes, self.work) = (search.nodes(), before);
            for explorer in &mut explorers {
                explorer.error.take().map_or(Ok(()), Err)?;
                explorer.best.plan().into_iter().for_each(|plan| _ = best.offer(plan.clone()));
                self.work += explorer.work();
            }
            self.has_ended = search.is_closed() || session.open_nodes() == 0;
            best.raise_to_cutoff(search.bound());
            best.report_tree("tree", session.open_nodes(), budget);
        }
        self.has_ended |= best.is_proven();
        Ok(())
    }
}
