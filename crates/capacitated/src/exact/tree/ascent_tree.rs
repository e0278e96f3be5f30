//! The tree whose nodes are bounded by the volume algorithm. It runs on `bnp`, without a master LP.

use super::explorer::{Explorer, Memory};
use super::step::Step;
use super::tally::Tally;
use super::tuning;
use crate::bounds::{Clusters, Lagrangean, Multipliers};
use crate::model::{Incumbent, Model};
use bnp::colgen::{self, ColGen, Master};
use bnp::{Order, Session, Tree};
use location_control::Budget;
use location_core::SolveError;
use std::sync::OnceLock;

#[derive(Debug)]
pub(super) struct AscentTree {
    /// It starts at the first run.
    session: Option<Session<(), Step>>,
    /// The multipliers that the root starts from.
    pub(super) typical: Multipliers,
    /// They are made when the root first branches.
    clusters: OnceLock<Clusters>,
    /// One for each thread.
    memories: Vec<Memory>,
    pub(super) tally: Tally,
}

impl AscentTree {
    pub(super) fn new(typical: Multipliers) -> Self {
        Self {
            session: None,
            typical,
            clusters: OnceLock::new(),
            memories: Vec::new(),
            tally: Tally::default(),
        }
    }

    /// Searches on this many `threads` for about this much more `work`.
    pub(super) fn run(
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
                let master = Master::new(colgen::Model::new(f64::INFINITY));
                let tree = Tree::new(ColGen::new(), model.goal).order(Order::Plunging);
                let tree = tree.strong_branching(tuning::STRONG_CANDIDATES).duals(&*self.typical.0);
                none.insert(tree.session(master.map_err(SolveError::solver)?))
            }
        };
        self.memories.resize_with(threads, Memory::default);
        let (nested, open) = (budget.nested(), best.plan().map_or(1, |plan| plan.open.len()));
        let explorer = |memory| {
            let relaxation = Lagrangean::new(model, &self.typical, open, &nested).prefer_limits();
            Explorer::new(model, relaxation, &self.clusters, memory, &nested)
        };
        let mut explorers: Vec<_> = self.memories.iter_mut().map(explorer).collect();
        let tally = &mut self.tally;
        let (before, end) = (tally.work, tally.work.saturating_add(work));
        while !tally.has_ended && tally.work < end && !best.is_done(budget) {
            explorers.iter_mut().for_each(|explorer| explorer.best.lower_to(best.cost()));
            let nodes = tally.nodes_for(end - tally.work, threads);
            let search = session.run(&mut explorers, nodes, &nested).map_err(SolveError::solver)?;
            tally.work = before;
            for explorer in &mut explorers {
                explorer.error.take().map_or(Ok(()), Err)?;
                explorer.best.plan().into_iter().for_each(|plan| _ = best.offer(plan.clone()));
                tally.work += explorer.work();
            }
            tally.record(&search, session.open_nodes(), best, budget);
        }
        Ok(())
    }
}
