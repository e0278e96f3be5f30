//! The tree and the Ryan-Foster helper against enumeration.

use bnp::colgen::{
    Block, Budget, ColGen, ColGenError, Column, Goal, Master, Model, Pricing, Request, Row, RowId,
};
use bnp::{Branching, Decision, Node, Options, Order, Pair, Pairs, Progress, Search, Status, Tree};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use std::sync::{Arc, Mutex};

pub(crate) fn members(set: usize) -> impl Iterator<Item = usize> {
    (0..16).filter(move |item| set >> item & 1 == 1)
}

#[derive(Clone, Copy)]
pub(crate) enum Rule {
    Pair(Pair),
    /// A set is used, by a row of the master, or barred.
    Set(usize, bool),
}

impl Decision<usize> for Rule {
    fn admits(&self, column: &Column<usize>) -> bool {
        match *self {
            Self::Pair(pair) => pair.allows(column),
            Self::Set(set, used) => used || set != *column.data(),
        }
    }

    fn row(&self) -> Option<Row> {
        matches!(self, Self::Set(_, true)).then(|| Row::covering(1.0))
    }

    fn coefficient(&self, column: &Column<usize>) -> f64 {
        f64::from(matches!(self, Self::Set(set, _) if set == column.data()))
    }
}

/// A mistake that the author of a pricer or a rule might make.
#[derive(Clone, Copy, PartialEq)]
enum Mistake {
    SubtractsTheBlocksDual,
    IgnoresDecisions,
    CutsNothingOff,
    RaisesTheBoundTooFar,
}

/// Split the items into at most `most` of the listed sets.
#[derive(Clone)]
pub(crate) struct Partition {
    pub(crate) items: usize,
    pub(crate) most: usize,
    pub(crate) sets: Vec<Column<usize>>,
    rule: u64,
    path: Vec<Rule>,
    rows: Vec<(Rule, RowId)>,
    incumbent: f64,
    mistake: Option<Mistake>,
}

impl Partition {
    pub(crate) fn random(seed: u64, step: f64) -> Self {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let (items, density) = (rng.random_range(4..10), rng.random_range(0.05..0.6));
        let mut sets = Vec::new();
        for set in (1..1 << items).filter(|&set| members(set).count() <= 4) {
            let cost = rng.random_range(5.0..15.0_f64);
            if rng.random_bool(density) {
                sets.push(Column::set(
                    if step > 0.0 { cost.round() } else { cost },
                    members(set),
                    set,
                ));
            }
        }
        Self {
            items,
            most: rng.random_range(2..5),
            sets,
            rule: seed % 3,
            path: Vec::new(),
            rows: Vec::new(),
            incumbent: f64::INFINITY,
            mistake: None,
        }
    }

    fn optimum(&self, left: usize, most: usize) -> f64 {
        if left == 0 || most == 0 {
            return if left == 0 { 0.0 } else { f64::INFINITY };
        }
        let first = left & left.wrapping_neg();
        let fits =
            self.sets.iter().filter(|set| set.data() & !left == 0 && set.data() & first != 0);
        fits.map(|set| set.cost() + self.optimum(left ^ set.data(), most - 1))
            .fold(f64::INFINITY, f64::min)
    }

    pub(crate) fn best(&self) -> f64 {
        self.optimum((1 << self.items) - 1, self.most)
    }

    fn search(&mut self, goal: Goal, budget: &Budget) -> Result<Search<usize>, ColGenError> {
        Tree::new(ColGen::new(), goal).search(&mut self.master(), self, budget)
    }

    pub(crate) fn master(&self) -> Master<usize> {
        let rows = vec![Row::partitioning(1.0); self.items];
        Master::new(Model::new(60.0).rows(rows).block(Block::at_most(self.most))).unwrap()
    }
}

impl Pricing for Partition {
    type Data = usize;

    fn price(&self, request: &Request<'_>, found: &mut Vec<Column<usize>>) -> f64 {
        let duals = request.duals();
        let value = |set: &Column<usize>| {
            let paid: f64 = self
                .rows
                .iter()
                .map(|(rule, row)| request.dual(*row) * rule.coefficient(set))
                .sum();
            set.cost() - paid - members(*set.data()).map(|item| duals[item]).sum::<f64>()
        };
        let allowed = self.sets.iter().filter(|set| self.path.iter().all(|rule| rule.admits(set)));
        let best = allowed.min_by(|a, b| value(a).total_cmp(&value(b)));
        found.extend(best.cloned());
        let subtracts = self.mistake == Some(Mistake::SubtractsTheBlocksDual);
        best.map_or(f64::INFINITY, |best| {
            value(best) - if subtracts { request.threshold() } else { 0.0 }
        })
    }

    fn incumbent(&self) -> f64 {
        self.incumbent
    }
}

impl Branching for Partition {
    type Decision = Rule;

    fn enter(&mut self, node: &mut Node<'_, Self>) {
        self.rows = node.rows().map(|(&rule, row)| (rule, row)).collect();
        if self.mistake != Some(Mistake::IgnoresDecisions) {
            self.path = node.decisions().copied().collect();
        }
        if self.mistake == Some(Mistake::RaisesTheBoundTooFar) {
            node.raise(59.0);
        }
    }

    fn branch(&mut self, support: &[(&Column<usize>, f64)]) -> Vec<Rule> {
        if self.mistake == Some(Mistake::CutsNothingOff) {
            return vec![Rule::Set(0, false); 2];
        }
        let pair = match self.rule {
            0 => Pair::most_fractional(support, self.items),
            1 => Pair::most_split(support, self.items),
            _ => {
                let set = *support.iter().find(|entry| entry.1 < 0.999).unwrap().0.data();
                return vec![Rule::Set(set, true), Rule::Set(set, false)];
            }
        };
        pair.unwrap().map(Rule::Pair).to_vec()
    }
}

#[test]
fn every_rule_and_order_proves_the_optimum_or_infeasibility() {
    let (mut branched, mut infeasible) = (0, 0);
    for seed in 0..240 {
        let step = (seed / 3 % 2) as f64;
        let mut problem = Partition::random(seed, step);
        let optimum = problem.best();
        // One master serves all the searches, so each must leave it unrestricted.
        let mut master = problem.master();
        for (order, heuristic) in [(Order::DepthFirst, 0), (Order::BestBound, seed % 4 / 3 * 20)] {
            let tree = Tree::new(ColGen::new(), Goal::minimize().step(step));
            let mut tree = tree.order(order).restricted_master(heuristic);
            let search = tree.search(&mut master, &mut problem, &Budget::unlimited()).unwrap();
            assert!(search.is_closed() && search.bound() <= optimum + 1e-12, "{seed}");
            assert_eq!(master.row_count(), problem.items);
            branched += usize::from(search.nodes() > 1);
            let Some(best) = search.best() else {
                assert_eq!((optimum, search.bound()), (f64::INFINITY, f64::INFINITY), "{seed}");
                assert_eq!(search.status(), Status::Infeasible);
                infeasible += 1;
                continue;
            };
            assert!((best.cost() - optimum).abs() < 1e-6 * optimum, "{seed}");
            assert_eq!(search.status(), Status::Optimal);
            assert!(step == 0.0 || search.bound() == optimum, "{seed}");
            let sets: usize = best.columns().iter().map(|entry| entry.0.data()).sum();
            assert_eq!(sets, (1 << problem.items) - 1);
        }
    }
    assert!(branched > 100 && infeasible > 20, "{branched} {infeasible}");
}

#[test]
fn a_search_that_is_cut_short_has_a_valid_bound() {
    let mut open = 0;
    for seed in 0..120 {
        let mut problem = Partition::random(seed, 0.0);
        let optimum = problem.best();
        for (nodes, order) in [(1, Order::BestBound), (3, Order::BestBound), (4, Order::DepthFirst)]
        {
            let mut tree = Tree::new(ColGen::new(), Goal::minimize()).order(order).max_nodes(nodes);
            let search = tree.search(&mut problem.master(), &mut problem, &Budget::unlimited());
            let search = search.unwrap();
            assert!(
                search.bound() <= optimum + 1e-12 && search.cost() >= optimum - 1e-12,
                "{seed}"
            );
            open += usize::from(!search.is_closed());
        }
    }
    assert!(open > 50);
}

#[test]
fn minimising_under_pairs_matches_enumeration() {
    let mut rng = ChaCha8Rng::seed_from_u64(7);
    for _ in 0..2000 {
        let items = rng.random_range(1..10);
        let decisions: Vec<_> = (0..rng.random_range(0..16))
            .map(|_| {
                let (a, b) = (rng.random_range(0..items), rng.random_range(0..items));
                if rng.random_bool(0.15) { Pair::Together(a, b) } else { Pair::Apart(a, b) }
            })
            .collect();
        let weights: Vec<_> = (0..items).map(|_| f64::from(rng.random_range(-9..3))).collect();
        let weigh = |set: Vec<usize>| {
            let column = Column::set(set.iter().map(|&item| weights[item]).sum(), set, ());
            decisions.iter().all(|pair| pair.allows(&column)).then_some(column.cost())
        };
        let allowed = (0..1 << items).filter_map(|set| weigh(members(set).collect()));
        let least = allowed.fold(0.0, f64::min);
        let (pairs, mut chosen) = (Pairs::new(items, decisions.clone()), Vec::new());
        assert_eq!(pairs.minimize(|item| weights[item], &mut chosen), least);
        assert_eq!(weigh(chosen), Some(least));
    }
}

#[test]
fn decisions_find_their_duals_after_the_master_has_gained_a_row() {
    for seed in (2..120).step_by(3) {
        let mut problem = Partition::random(seed, 1.0);
        let mut master = problem.master();
        master.add_row(Row::packing(1.0), |_| 0.0).unwrap();
        let mut tree = Tree::new(ColGen::new(), Goal::minimize().step(1.0));
        let search = tree.search(&mut master, &mut problem, &Budget::unlimited()).unwrap();
        assert_eq!((search.cost(), search.bound()), (problem.best(), problem.best()), "{seed}");
    }
}

#[test]
fn the_budgets_gap_ends_a_search_and_its_observer_counts_the_nodes() {
    let mut stopped_early = 0;
    for seed in 0..120 {
        let mut problem = Partition::random(seed, 0.0);
        problem.incumbent = 1.05 * problem.best();
        let last = Arc::new(Mutex::new(None));
        let log = Arc::clone(&last);
        let observer = move |progress: &Progress| *log.lock().unwrap() = Some(*progress);
        let budget = Options::new().gap(0.2).observer(observer).start().unwrap();
        let search = problem.search(Goal::minimize(), &budget).unwrap();
        assert!(search.is_closed() && search.bound() <= problem.best() + 1e-12, "{seed}");
        stopped_early += usize::from(search.status() == Status::GapLimit);
        let last = last.lock().unwrap().unwrap();
        assert!(last.nodes() == search.nodes() as u64 && last.open_nodes().is_some());
    }
    assert!(stopped_early > 50, "{stopped_early}");
}

/// Checks that a mistake is either harmless or ends in the expected error, as it often must.
fn is_caught(mistake: Mistake, expected: fn(&ColGenError) -> bool) {
    let mut caught = 0;
    for seed in (0..240).step_by(3) {
        let mut problem = Partition { mistake: Some(mistake), ..Partition::random(seed, 1.0) };
        if mistake == Mistake::RaisesTheBoundTooFar {
            problem.incumbent = problem.best() + 1.0;
        }
        match problem.search(Goal::minimize().step(1.0), &Budget::unlimited()) {
            Ok(search) => assert!(search.bound() <= problem.best(), "{seed}"),
            Err(error) => {
                assert!(expected(&error), "{seed}: {error}");
                caught += 1;
            }
        }
    }
    assert!(caught >= 10, "{caught}");
}

#[test]
fn a_pricer_that_subtracts_its_blocks_dual_is_caught() {
    is_caught(Mistake::SubtractsTheBlocksDual, |error| {
        matches!(error, ColGenError::PricingBound { .. })
    });
}

#[test]
fn a_pricer_that_ignores_the_decisions_is_caught() {
    is_caught(Mistake::IgnoresDecisions, |error| *error == ColGenError::IgnoredDecision(0));
}

#[test]
fn branching_that_cuts_nothing_off_is_caught() {
    is_caught(Mistake::CutsNothingOff, |error| {
        matches!(error, ColGenError::IneffectiveBranching(_))
    });
}

#[test]
fn a_bound_beyond_a_known_solution_is_caught() {
    is_caught(Mistake::RaisesTheBoundTooFar, |error| matches!(error, ColGenError::Bound(_)));
}

#[test]
fn a_ceiling_below_a_known_solution_is_caught() {
    let sets = vec![Column::set(70.0, [0], 1)];
    let mut problem = Partition { items: 1, sets, incumbent: 80.0, ..Partition::random(0, 1.0) };
    let error = problem.search(Goal::minimize(), &Budget::unlimited()).unwrap_err();
    assert_eq!(error, ColGenError::FalseInfeasibility(80.0));
}
