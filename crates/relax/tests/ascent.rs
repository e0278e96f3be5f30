//! Every variant of the ascent, on assignment problems, whose dual has no gap.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use relax::{Ascent, Budget, Ending, Evaluation, Options, RelaxError, Relaxation, SurrogateSearch};
use std::time::Duration;

const SIZE: usize = 6;

/// Each worker takes one job; that each job is taken once is relaxed.
struct Assignment {
    costs: [[f64; SIZE]; SIZE],
    exact: bool,
}

impl Assignment {
    fn random(seed: u64) -> Self {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        Self {
            costs: [[0.0; SIZE]; SIZE].map(|row| row.map(|_| rng.random_range(10.0..99.0))),
            exact: true,
        }
    }

    fn optimum(&self, worker: usize, used: u32) -> f64 {
        let free = (0..SIZE).filter(|job| used >> job & 1 == 0);
        let totals =
            free.map(|job| self.costs[worker][job] + self.optimum(worker + 1, used | 1 << job));
        totals.reduce(f64::min).unwrap_or(0.0)
    }
}

impl Relaxation for Assignment {
    fn rows(&self) -> usize {
        SIZE
    }

    fn evaluate(&mut self, multipliers: &[f64], subgradient: &mut [f64]) -> Evaluation {
        subgradient.fill(1.0);
        let mut value: f64 = multipliers.iter().sum();
        for row in &self.costs {
            let reduced = |job: usize| row[job] - multipliers[job];
            let job = (0..SIZE).min_by(|&a, &b| reduced(a).total_cmp(&reduced(b))).unwrap();
            value += reduced(job);
            subgradient[job] -= 1.0;
        }
        if self.exact { Evaluation::bound(value) } else { Evaluation::estimate(value + 5.0) }
    }
}

#[test]
fn every_variant_nears_the_optimum_from_below() {
    let surrogate = Ascent::subgradient().surrogate(SurrogateSearch::new());
    for ascent in [Ascent::subgradient(), Ascent::deflected(), Ascent::volume(), surrogate] {
        for seed in 0..50 {
            let mut problem = Assignment::random(seed);
            let optimum = problem.optimum(0, 0);
            let dual = ascent.run(&mut problem, vec![30.0; SIZE], &Budget::unlimited()).unwrap();
            assert!(
                (0.99 * optimum..optimum + 1e-9).contains(&dual.bound()),
                "{ascent:?} {seed} {dual:?}"
            );
        }
    }
}

#[test]
fn an_estimate_steers_but_is_never_a_bound() {
    let mut problem = Assignment { exact: false, ..Assignment::random(1) };
    let dual =
        Ascent::deflected().run(&mut problem, vec![0.0; SIZE], &Budget::unlimited()).unwrap();
    assert!(dual.value() > problem.optimum(0, 0));
    assert_eq!(dual.bound(), f64::NEG_INFINITY);
}

#[test]
fn a_spent_budget_still_gives_one_bound() {
    let budget = Options::new().time_limit(Duration::ZERO).start().unwrap();
    let dual = Ascent::volume().run(&mut Assignment::random(2), vec![0.0; SIZE], &budget).unwrap();
    assert_eq!((dual.ending(), dual.iterations()), (Ending::BudgetSpent, 1));
    assert!(dual.bound() > 0.0);
}

#[test]
fn misuse_is_an_error() {
    let (mut problem, budget) = (Assignment::random(3), Budget::unlimited());
    let mut run = |ascent: Ascent, start| ascent.run(&mut problem, start, &budget).unwrap_err();
    assert!(matches!(run(Ascent::volume(), vec![0.0]), RelaxError::Dimension { .. }));
    assert_eq!(run(Ascent::volume(), vec![f64::NAN; SIZE]), RelaxError::Row(0));
    assert!(matches!(
        run(Ascent::volume().first_factor(-1.0), vec![0.0; SIZE]),
        RelaxError::Setting(_)
    ));
}

#[test]
fn a_frozen_surrogate_search_probes_no_more() {
    let mut search = SurrogateSearch::new().freeze_after(1).probes(12);
    let first = search.next(|t| (-(t - 2.25_f64).abs(), 2.25 - t));
    assert_eq!(search.next(|t| (-(t - 2.25_f64).abs(), 2.25 - t)), first);
    assert_eq!(search.next(|_| unreachable!()), 2.25);
}
