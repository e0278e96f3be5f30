//! A block with parts, in which using one part twice would pay, against enumeration.

use bnp::colgen::{Block, ColGen, Column, Master, Model, Pricing, Request, Row};
use bnp::{Branching, Budget, Decision, Goal, Node, Tree};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

const ITEMS: usize = 5;
const PARTS: usize = 4;

/// Whether a part takes an item.
#[derive(Clone, Copy)]
struct Takes(usize, usize, bool);

impl Decision<usize> for Takes {
    fn admits(&self, column: &Column<usize>) -> bool {
        let Self(part, item, takes) = *self;
        column.coefficient(item) == 0.0 || (*column.data() == part) == takes
    }
}

/// Each part takes at most two items.
struct Assignment {
    costs: [[f64; ITEMS]; PARTS],
    decisions: Vec<Takes>,
}

impl Pricing for Assignment {
    type Data = usize;

    fn price(&self, request: &Request<'_>, found: &mut Vec<Column<usize>>) -> f64 {
        assert_eq!(request.duals().len(), ITEMS);
        let (part, costs) = (request.part(), self.costs[request.part()]);
        for set in (0..1u32 << ITEMS).filter(|set| set.count_ones() <= 2) {
            let items = (0..ITEMS).filter(|item| set >> item & 1 == 1);
            found.push(Column::set(items.clone().map(|item| costs[item]).sum(), items, part));
        }
        found.retain(|column| self.decisions.iter().all(|decision| decision.admits(column)));
        let value = |column: &Column<usize>| {
            column.entries().iter().fold(column.cost(), |rest, entry| rest - request.dual(entry.0))
        };
        found.iter().map(value).fold(f64::INFINITY, f64::min)
    }
}

impl Branching for Assignment {
    type Decision = Takes;

    fn enter(&mut self, node: &mut Node<'_, Self>) {
        self.decisions = node.decisions().copied().collect();
    }

    fn branch(&mut self, support: &[(&Column<usize>, f64)]) -> Vec<Takes> {
        let mut shares = [[0.0; ITEMS]; PARTS];
        for (column, value) in support {
            column.entries().iter().for_each(|entry| shares[*column.data()][entry.0] += value);
        }
        let mut pairs = (0..PARTS).flat_map(|part| (0..ITEMS).map(move |item| (part, item)));
        let split = pairs.find(|&(part, item)| (1e-6..1.0 - 1e-6).contains(&shares[part][item]));
        split.map_or(Vec::new(), |(part, item)| {
            vec![Takes(part, item, true), Takes(part, item, false)]
        })
    }
}

#[test]
fn no_solution_uses_a_part_twice() {
    for seed in 0..100 {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        // The first parts are the cheapest for every item.
        let costs = std::array::from_fn(|part| {
            std::array::from_fn(|_| (5 * part + rng.random_range(0..8)) as f64)
        });
        let mut problem = Assignment { costs, decisions: Vec::new() };
        let cost = |code: usize| {
            let parts: [_; ITEMS] =
                std::array::from_fn(|item| code / PARTS.pow(item as u32) % PARTS);
            let fits = (0..PARTS).all(|part| parts.iter().filter(|&&own| own == part).count() <= 2);
            fits.then(|| (0..ITEMS).map(|item| costs[parts[item]][item]).sum::<f64>())
        };
        let optimum = (0..PARTS.pow(ITEMS as u32)).filter_map(cost).fold(f64::INFINITY, f64::min);

        let rows = [Row::partitioning(1.0); ITEMS];
        let model = Model::new(200.0).rows(rows).block(Block::at_most(PARTS).parts(PARTS));
        let mut master = Master::new(model).unwrap();
        let mut tree = Tree::new(ColGen::new(), Goal::minimize().step(1.0)).restricted_master(50);
        let search = tree.search(&mut master, &mut problem, &Budget::unlimited()).unwrap();
        assert_eq!((search.cost(), search.bound()), (optimum, optimum), "{seed}");
        let mut used = [0.0; PARTS];
        for (column, copies) in search.best().unwrap().columns() {
            used[*column.data()] += copies;
        }
        assert!(used.iter().all(|&copies| copies <= 1.0), "{seed}");
        assert_eq!(master.row_count(), ITEMS);
    }
}
