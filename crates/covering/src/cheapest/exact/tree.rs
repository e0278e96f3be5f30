//! Plain set covering for the Lagrangean tree, as in Balas and Carrera (1996).

use crate::cheapest::heuristics::{complete, trim};
use crate::cheapest::model::{Cover, Pairs, Problem, Record, sum_at};
use crate::cheapest::tuning::{NODE_FACTOR, NODE_ITERATIONS, NODE_PATIENCE};
use discrete::Sets;
use location_control::Budget;
use relax::selection::{ChoiceRule, Evaluator, Selection, Tree};
use relax::{Ascent, RelaxError};
use self_cell::self_cell;

/// The clients that are still uncovered at a node.
#[derive(Debug)]
pub(super) struct Uncovered {
    /// Those of each free site.
    columns: Sets,
    costs: Vec<f64>,
    clients: usize,
    /// A cost above every solution's, which is charged if a client has no site left.
    penalty: f64,
    is_infeasible: bool,
}

impl Selection for Uncovered {
    fn items(&self) -> usize {
        self.columns.len()
    }

    fn rows(&self) -> usize {
        self.clients
    }

    fn range(&self, _: usize) -> (f64, f64) {
        (0.0, f64::INFINITY)
    }

    fn gains(&self, multipliers: &[f64], gains: &mut [f64]) -> f64 {
        for (site, gain) in gains.iter_mut().enumerate() {
            *gain = sum_at(self.columns.get(site), multipliers);
        }
        multipliers.iter().sum::<f64>() + if self.is_infeasible { self.penalty } else { 0.0 }
    }

    fn subgradient(&self, _: &[f64], chosen: &[usize], subgradient: &mut [f64]) {
        subgradient.fill(1.0);
        for &site in chosen {
            self.columns.members(site).for_each(|client| subgradient[client] -= 1.0);
        }
    }

    /// Deciding a dear site moves the bound most. This makes trees several times smaller.
    fn branching_weight(&self, item: usize) -> f64 {
        self.costs[item]
    }

    fn restrict(&self, taken: &[usize], free: &[usize]) -> (Self, Vec<usize>) {
        let mut positions = vec![Some(0); self.clients];
        taken
            .iter()
            .flat_map(|&site| self.columns.members(site))
            .for_each(|client| positions[client] = None);
        let kept: Vec<_> =
            (0..self.clients).filter(|&client| positions[client].is_some()).collect();
        (0..).zip(&kept).for_each(|(at, &client)| positions[client] = Some(at));
        let (mut columns, mut has_site) =
            (Sets::with_capacity(self.columns.entries()), vec![false; kept.len()]);
        for &site in free {
            let clients = self.columns.members(site).filter_map(|client| positions[client]);
            columns.push(clients.inspect(|&client| has_site[client as usize] = true));
        }
        let costs = free.iter().map(|&site| self.costs[site]).collect();
        (
            Self {
                columns,
                costs,
                clients: kept.len(),
                penalty: self.penalty,
                is_infeasible: has_site.contains(&false),
            },
            kept,
        )
    }

    fn work(&self, _: &[f64]) -> usize {
        self.columns.entries() / 2 + 10 * self.columns.len() + 5 * self.clients + 300
    }
}

impl Evaluator for Problem<'_> {
    fn cost(&self, chosen: &[usize]) -> f64 {
        let mut is_covered = vec![false; self.clients.len()];
        chosen
            .iter()
            .for_each(|&site| self.pairs.clients_of(site, |client| is_covered[client] = true));
        let cost = chosen.iter().fold(self.constant, |sum, &site| sum + self.costs[site]);
        if is_covered.contains(&false) { f64::INFINITY } else { cost }
    }

    fn improve(&self, chosen: &mut Vec<usize>) -> f64 {
        let mut cover = Cover::new(self);
        chosen.iter().for_each(|&site| cover.flip(site));
        complete(&mut cover, &self.costs);
        trim(&mut cover);
        *chosen = cover.open().iter().map(|&site| site as usize).collect();
        cover.recompute()
    }
}

type Search<'a> = Tree<'a, Uncovered>;

self_cell!(
    /// A search that can be resumed, together with its root.
    pub(super) struct LagrangeanTree {
        owner: Uncovered,
        #[not_covariant]
        dependent: Search,
    }
);

impl LagrangeanTree {
    /// Prepares the search of a listed problem from these `multipliers`.
    pub(super) fn start(core: &Problem, multipliers: Vec<f64>) -> Result<Self, RelaxError> {
        let Pairs::Listed { columns, .. } = &core.pairs else { unreachable!("a core is listed") };
        let (clients, penalty) = (core.clients.len(), 2.0 * core.worst() + 1.0);
        let root = Uncovered {
            columns: columns.clone(),
            costs: core.costs.clone(),
            clients,
            penalty,
            is_infeasible: false,
        };
        let rule = ChoiceRule::between(0..=columns.len()).priced(core.costs.clone(), core.constant);
        Self::try_new(root, |root| {
            let mut tree = Tree::new(root, &rule, multipliers, core.constant, core.goal)?;
            let ascent = Ascent::volume().first_factor(NODE_FACTOR).patience(NODE_PATIENCE);
            tree.set_ascent(ascent.max_iterations(NODE_ITERATIONS));
            Ok(tree)
        })
    }

    /// Searches for about this much `work`, and returns a bound. The `record` names the core's sites
    /// as `sites` does.
    pub(super) fn run(
        &mut self,
        (core, sites): (&Problem, &[u32]),
        record: &mut Record,
        work: usize,
        budget: &Budget,
    ) -> Result<f64, RelaxError> {
        self.with_dependent_mut(|_, tree| {
            tree.set_incumbent(record.value);
            tree.search(core, work, &budget.nested())?;
            if let Some((chosen, cost)) = tree.best() {
                record.take(chosen.iter().map(|&site| sites[site]), cost);
            }
            Ok(tree.bound())
        })
    }
}
