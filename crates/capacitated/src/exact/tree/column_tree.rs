//! Branch-and-price, in which a column is a site with the clients that it serves.
//!
//! The master has a covering row for each client, a row for each site, and the model's rows, in that
//! order. Its one block counts the open sites.

use super::pricer::Pricer;
use super::step::Step;
use super::tally::Tally;
use super::tuning;
use crate::bounds::{Clusters, Multipliers};
use crate::model::{Incumbent, Model};
use bnp::colgen::{self, Block, ColGen, ColGenError, Master, Row};
use bnp::{Order, Session, Tree};
use location_control::Budget;
use location_core::SolveError;

#[derive(Debug)]
pub(super) struct ColumnTree {
    session: Session<usize, Step>,
    clusters: Clusters,
    pub(super) tally: Tally,
}

impl ColumnTree {
    /// Whether the master can state a model: each client is served from one listed site, and no
    /// sites conflict.
    pub(super) fn takes(model: &Model) -> bool {
        let is_plain = |at: usize| model.clients[at].ceiling.is_infinite() && model.is_complete(at);
        !model.is_split
            && !model.has_conflicts()
            && (0..model.clients.len()).all(is_plain)
            && model.rows.iter().all(|row| row.least <= row.most)
    }

    /// Whether a model is small, and its columns short, so that its master is quick to solve.
    pub(super) fn suits(model: &Model) -> bool {
        let (clients, sites) = (model.clients.len() as f64, model.sites.len() as f64);
        let demand = model.clients.iter().map(|client| client.demand).sum::<f64>() / clients;
        let capacity = model.sites.iter().map(|site| site.capacity).sum::<f64>() / sites;
        model.clients.len() <= tuning::MOST_MASTER_CLIENTS
            && capacity <= tuning::MOST_COLUMN_CLIENTS * demand
    }

    /// A search whose root starts from these multipliers.
    pub(super) fn new(model: &Model, multipliers: &Multipliers) -> Result<Self, SolveError> {
        let sites = model.sites.len();
        let fixed = sites - model.free_sites().count();
        // The count's own row holds in any case. In the block it also tightens the bound of each pass.
        let most = model
            .count_row()
            .map_or(sites, |row| (model.rows[row].most as usize).min(sites) + fixed);
        let master =
            colgen::Model::new(model.worst())
                .rows(model.clients.iter().map(|_| Row::covering(1.0)))
                .rows(model.sites.iter().map(|site| {
                    if site.is_fixed { Row::partitioning(1.0) } else { Row::packing(1.0) }
                }))
                .rows(model.rows.iter().map(|row| Row::between(row.least, row.most)))
                .block(Block::at_most(most).parts(sites));
        let tree = Tree::new(ColGen::new().parallel(false), model.goal)
            .order(Order::Plunging)
            .diving(tuning::DIVE_INTERVAL)
            .strong_branching(tuning::MASTER_CANDIDATES)
            .duals(&multipliers.0[..model.clients.len()]);
        Ok(Self {
            session: tree.session(Master::new(master).map_err(SolveError::solver)?),
            clusters: Clusters::new(model, &multipliers.0),
            tally: Tally::default(),
        })
    }

    /// Explores the nodes that take about this much `work`, on this many `threads`.
    pub(super) fn run(
        &mut self,
        model: &Model,
        best: &mut Incumbent,
        work: usize,
        threads: usize,
        budget: &Budget,
    ) -> Result<(), SolveError> {
        let mut pricers = vec![Pricer::new(model, &self.clusters, best.cost()); threads];
        let nodes = self.tally.nodes_for(work, threads);
        let search = match self.session.run(&mut pricers, nodes, &budget.nested()) {
            // The other tree needs no LP solver, and goes on alone.
            Err(ColGenError::Lp(error)) => {
                budget.warn("branch-and-price", error);
                self.tally.has_ended = true;
                return Ok(());
            }
            other => other.map_err(SolveError::solver)?,
        };
        for plan in pricers.into_iter().filter_map(|pricer| pricer.best.into_plan()) {
            best.offer(plan);
        }
        self.tally.work =
            (search.iterations() + search.nodes()) * tuning::SOLVE_WORK * model.clients.len();
        self.tally.record(&search, self.session.open_nodes(), best, budget);
        Ok(())
    }
}
