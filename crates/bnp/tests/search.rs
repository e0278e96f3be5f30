//! The tree and the Ryan-Foster helper against enumeration.

use bnp::colgen::{Block, Budget, ColGen, Column, Goal, Master, Model, Pricing, Request, Row};
use bnp::{Branching, Decision, Node, Order, Pair, Pairs, Tree};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

fn members(set: usize) -> impl Iterator<Item = usize> {
    (0..16).filter(move |item| set >> item & 1 == 1)
}

#[derive(Clone, Copy)]
enum Rule {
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

/// Split the items into at most `most` of the listed sets.
#[derive(Clone)]
struct Partition {
    items: usize,
    most: usize,
    sets: Vec<Column<usize>>,
    rule: u64,
    path: Vec<Rule>,
}

impl Partition {
    fn random(seed: u64, step: f64) -> Self {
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
        Self { items, most: rng.random_range(2..5), sets, rule: seed % 3, path: Vec::new() }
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

    fn master(&self) -> Master<usize> {
        let rows = vec![Row::partitioning(1.0); self.items];
        Master::new(Model::new(60.0).rows(rows).block(Block::at_most(self.most))).unwrap()
    }
}

impl Pricing for Partition {
    type Data = usize;

    fn price(&self, request: &Request<'_>, found: &mut Vec<Column<usize>>) -> f64 {
        let (duals, added) = request.duals().split_at(self.items);
        let value = |set: &Column<usize>| {
            let rows = self.path.iter().filter(|rule| rule.row().is_some()).zip(added);
            let paid: f64 = rows.map(|(rule, dual)| dual * rule.coefficient(set)).sum();
            set.cost() - paid - members(*set.data()).map(|item| duals[item]).sum::<f64>()
        };
        let allowed = self.sets.iter().filter(|set| self.path.iter().all(|rule| rule.admits(set)));
        let best = allowed.min_by(|a, b| value(a).total_cmp(&value(b)));
        found.extend(best.cloned());
        best.map_or(f64::INFINITY, value)
    }
}

impl Branching for Partition {
    type Decision = Rule;

    fn enter(&mut self, node: &mut Node<'_, Self>) {
        self.path = node.decisions().copied().collect();
    }

    fn branch(&mut self, support: &[(&Column<usize>, f64)]) -> Vec<Rule> {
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
        let optimum = problem.optimum((1 << problem.items) - 1, problem.most);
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
                infeasible += 1;
                continue;
            };
            assert!((best.cost() - optimum).abs() < 1e-6 * optimum, "{seed}");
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
        let optimum = problem.optimum((1 << problem.items) - 1, problem.most);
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
