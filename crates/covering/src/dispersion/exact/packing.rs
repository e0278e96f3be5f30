//! The greatest independent set of the conflict graph, by branch-and-cut with clique inequalities.
//! It suits many sites with few conflicts each.

use super::Verdict;
use crate::dispersion::model::Space;
use crate::dispersion::tuning::{MOST_PACKED_SITES, PACKING_WORK};
use fixedbitset::FixedBitSet;
use location_control::Budget;
use self_cell::self_cell;
use setcover::{BranchAndCut, Callbacks, Program, Row, violated_cliques};

/// A bound this far below the count proves that the count is out of reach.
const MARGIN: f64 = 1e-4;

self_cell!(
    struct Tree {
        owner: Program,
        #[not_covariant]
        dependent: BranchAndCut,
    }
);

/// A search that can be resumed.
pub(crate) struct Packing<'a> {
    graph: Graph<'a>,
    tree: Tree,
}

struct Graph<'a> {
    space: &'a Space<'a>,
    sites: Vec<u32>,
    /// For each of the sites, itself and those that it conflicts with.
    neighbours: Vec<FixedBitSet>,
    found: Option<Vec<u32>>,
}

impl<'a> Packing<'a> {
    /// The search at this `limit`, unless the sites are too many, the budget runs out, or the LP solver fails.
    pub(crate) fn new(space: &'a Space<'a>, limit: f64, budget: &Budget) -> Option<Self> {
        let mut graph = Graph::new(space, space.clear_sites(limit), limit, budget)?;
        if !space.quotas.exist() {
            graph = Graph::new(space, graph.undominated(budget), limit, budget)?;
        }
        let tree = Tree::try_new(graph.program(), |program| BranchAndCut::new(program));
        Some(Self {
            graph,
            tree: tree.inspect_err(|error| budget.warn("branch-and-cut", error)).ok()?,
        })
    }

    /// Searches for about this much `work`.
    pub(crate) fn run(&mut self, work: usize, budget: &Budget) -> Verdict {
        let (result, is_closed) = self.tree.with_dependent_mut(|_, tree| {
            (tree.run(&mut self.graph, work / PACKING_WORK + 1, budget), tree.is_closed())
        });
        match (self.graph.found.take(), result) {
            (Some(sites), _) => Verdict::Found(sites),
            (None, Ok(())) if is_closed => Verdict::Refuted,
            (None, Ok(())) => Verdict::Undecided,
            (None, Err(error)) => {
                budget.warn("branch-and-cut", error);
                Verdict::Exhausted
            }
        }
    }
}

impl<'a> Graph<'a> {
    fn new(space: &'a Space<'a>, sites: Vec<u32>, limit: f64, budget: &Budget) -> Option<Self> {
        let mut positions = vec![None; space.sites.len()];
        sites.iter().enumerate().for_each(|(at, &site)| positions[site as usize] = Some(at));
        let neighbours = |(own, &site): (usize, &u32)| {
            (sites.len() <= MOST_PACKED_SITES && !budget.is_spent()).then(|| {
                let mut set = FixedBitSet::with_capacity(sites.len());
                set.insert(own);
                space.within(site as usize, limit, |other, _| set.extend(positions[other]));
                set
            })
        };
        let neighbours = sites.iter().enumerate().map(neighbours).collect::<Option<_>>()?;
        Some(Self { space, sites, neighbours, found: None })
    }

    /// The sites that are left when each goes that has a neighbour with no conflicts but its own.
    fn undominated(mut self, budget: &Budget) -> Vec<u32> {
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for site in (0..self.sites.len()).take_while(|_| !budget.is_spent()) {
                let own = &self.neighbours[site];
                if own.ones().any(|other| other != site && self.neighbours[other].is_subset(own)) {
                    own.clone().ones().for_each(|other| self.neighbours[other].remove(site));
                    self.neighbours[site].clear();
                    has_changed = true;
                }
            }
        }
        (0..self.sites.len())
            .filter(|&at| self.neighbours[at].contains(at))
            .map(|at| self.sites[at])
            .collect()
    }

    /// Each site that opens gains one. The first rows are cliques that hold every site between them.
    fn program(&self) -> Program {
        let (quotas, count) = (&self.space.quotas, self.sites.len());
        let mut program = Program::priced(vec![-1.0; count]);
        let mut is_held = FixedBitSet::with_capacity(count);
        for seed in 0..count {
            if !is_held.contains(seed) {
                let mut clique = self.neighbours[seed].clone();
                for other in self.neighbours[seed].ones().rev() {
                    if clique.contains(other) {
                        clique.intersect_with(&self.neighbours[other]);
                    }
                }
                is_held.union_with(&clique);
                program.add_row(Row::new(
                    clique.ones().map(|at| (at as u32, 1.0)),
                    f64::NEG_INFINITY..=1.0,
                ));
            }
        }
        if quotas.exist() {
            let mut add = |value: &dyn Fn(usize) -> f64, range| {
                let terms = (0..).zip(self.sites.iter().map(|&site| value(site as usize)));
                program.add_row(Row::new(terms, range));
            };
            add(&|_| 1.0, f64::NEG_INFINITY..=self.space.count as f64);
            add(&|site| quotas.costs[site], f64::NEG_INFINITY..=quotas.budget);
            for (group, &[fewest, most]) in (0..).zip(&quotas.limits).skip(1) {
                add(&|site| f64::from(quotas.groups[site] == group), fewest..=most);
            }
        }
        program
    }
}

impl Callbacks for Graph<'_> {
    /// Opens sites in descending order of value, each unless it has a conflict.
    fn round(&mut self, values: &[f64]) {
        let mut order: Vec<_> = (0..values.len()).collect();
        order.sort_by(|&a, &b| values[b].total_cmp(&values[a]));
        let (mut is_blocked, mut chosen) = (FixedBitSet::with_capacity(values.len()), Vec::new());
        for at in order {
            if chosen.len() < self.space.count && !is_blocked.contains(at) {
                is_blocked.union_with(&self.neighbours[at]);
                chosen.push(self.sites[at]);
            }
        }
        if chosen.len() == self.space.count && self.space.quotas.allow(&chosen) {
            self.found = Some(chosen);
        }
    }

    fn cutoff(&self) -> f64 {
        if self.found.is_some() { f64::NEG_INFINITY } else { MARGIN - self.space.count as f64 }
    }

    fn separate(&mut self, values: &[f64]) -> Vec<Row> {
        violated_cliques(values, |a, b| self.neighbours[a].contains(b))
    }
}
