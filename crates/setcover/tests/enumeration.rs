//! The search against brute force, with a callbacks that helps as little as it may.

use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use setcover::{BranchAndCut, Budget, Callbacks, Program, Row};
use std::ops::RangeInclusive;

/// A client's items, their ascending costs, and its cap.
type Client = (Vec<u32>, Vec<f64>, f64);

struct Case {
    item_costs: Vec<f64>,
    count: Option<usize>,
    clients: Vec<Client>,
    /// Each row's coefficients and range.
    rows: Vec<(Vec<f64>, RangeInclusive<f64>)>,
    /// Pairs of items of which at most one is chosen. The search learns of them by separation.
    conflicts: Vec<[u32; 2]>,
    best: f64,
    bounds: Vec<f64>,
}

impl Case {
    fn new(seed: u64) -> (Self, Program) {
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        let (items, scale) =
            (rng.random_range(3..14), [1.0, 1e-6, 0.37, 1e9][seed as usize / 2 % 4]);
        let count = seed.is_multiple_of(2).then(|| rng.random_range(0..=items / 2 + 1));
        let is_constrained = seed % 5 >= 2;
        let item_cost = |_| match count {
            _ if is_constrained => scale * f64::from(rng.random_range(-1..7)),
            Some(_) => 0.0,
            None => scale * f64::from(rng.random_range(4..7)),
        };
        let item_costs: Vec<_> = (0..items).map(item_cost).collect();
        let mut program =
            count.into_iter().fold(Program::priced(item_costs.clone()), Program::with_count);
        let mut clients = Vec::new();
        for _ in 0..rng.random_range(0..60) {
            let mut listed: Vec<_> = (0..items as u32).collect();
            listed.shuffle(rng);
            listed.truncate(rng.random_range(0..5));
            let mut costs: Vec<_> =
                listed.iter().map(|_| scale * f64::from(rng.random_range(0..3))).collect();
            costs.sort_by(f64::total_cmp);
            let is_required =
                is_constrained && rng.random_bool([0.002, 0.02, 0.3, 0.3, 0.3][listed.len()]);
            let cap =
                if is_required { f64::INFINITY } else { scale * f64::from(rng.random_range(2..9)) };
            // Prices are only guesses, so wild ones must do no harm.
            program.add_client(&listed, &costs, cap, scale * rng.random_range(-1.0..9.0));
            clients.push((listed, costs, cap));
        }
        let (mut rows, mut conflicts) = (Vec::new(), Vec::new());
        for _ in 0..if is_constrained { rng.random_range(0..3) } else { 0 } {
            // Multiples of a power of two have exact sums.
            let unit = [1.0, 0.125, 4096.0][rng.random_range(0..3)];
            let terms: Vec<_> =
                (0..items).map(|_| unit * f64::from(rng.random_range(-1..4))).collect();
            let end = unit * f64::from(rng.random_range(0..12));
            let ranges = [end..=f64::INFINITY, f64::NEG_INFINITY..=end, end..=end];
            let range = ranges[rng.random_range(0..3)].clone();
            program.add_row(Row::new((0..).zip(terms.iter().copied()), range.clone()));
            rows.push((terms, range));
            let first = rng.random_range(1..items as u32);
            conflicts
                .extend((0..first).filter(|_| rng.random_bool(0.3)).map(|other| [first, other]));
        }
        (
            Self {
                item_costs,
                count,
                clients,
                rows,
                conflicts,
                best: f64::INFINITY,
                bounds: Vec::new(),
            },
            program,
        )
    }

    fn cost(&self, mask: u32) -> f64 {
        let has = |item: u32| mask >> item & 1 == 1;
        let sum = |terms: &[f64]| {
            (0..).zip(terms).filter(|term| has(term.0)).map(|term| term.1).sum::<f64>()
        };
        if self.count.is_some_and(|count| count != mask.count_ones() as usize)
            || self.rows.iter().any(|(terms, range)| !range.contains(&sum(terms)))
            || self.conflicts.iter().any(|pair| pair.iter().all(|&item| has(item)))
        {
            return f64::INFINITY;
        }
        let pay = |(items, costs, cap): &Client| {
            items.iter().position(|&item| has(item)).map_or(*cap, |at| costs[at])
        };
        sum(&self.item_costs) + self.clients.iter().map(pay).sum::<f64>()
    }
}

impl Callbacks for Case {
    fn round(&mut self, values: &[f64]) {
        if values.iter().all(|value| value.fract() == 0.0) {
            let mask = values.iter().rev().fold(0, |mask, &value| 2 * mask + value as u32);
            self.best = self.best.min(self.cost(mask));
        }
    }

    fn cutoff(&self) -> f64 {
        self.best * (1.0 - 1e-7f64.copysign(self.best))
    }

    fn separate(&mut self, _values: &[f64]) -> Vec<Row> {
        let row = |pair: &[u32; 2]| Row::new(pair.map(|item| (item, 1.0)), 0.0..=1.0);
        self.conflicts.iter().map(row).collect()
    }

    fn progress(&mut self, bound: f64) {
        self.bounds.push(bound);
    }
}

#[test]
fn every_bound_is_valid_and_a_closed_search_has_the_optimum() {
    for seed in 0..2000 {
        let (mut case, program) = Case::new(seed);
        let optimum = (0..1 << case.item_costs.len())
            .map(|mask| case.cost(mask))
            .fold(f64::INFINITY, f64::min);
        let noise =
            1e-14 * (optimum.abs() + case.item_costs.iter().map(|cost| cost.abs()).sum::<f64>());
        let mut search = BranchAndCut::new(&program).unwrap();
        while !search.is_closed() {
            search
                .run(&mut case, if seed % 3 == 0 { 1 } else { usize::MAX }, &Budget::unlimited())
                .unwrap();
            case.bounds.push(search.bound());
        }
        assert!(case.bounds.iter().all(|&bound| bound <= optimum + noise), "seed {seed}");
        assert!(
            case.best <= optimum + 2e-7 * optimum.abs() + noise,
            "seed {seed}: {} for {optimum}",
            case.best
        );
    }
}
