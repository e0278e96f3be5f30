//! Outer approximation against a dense grid.

use crate::oracle::generator;
use rand::RngExt;
use weber::outer::{Difference, OuterApproximation};

/// `Σ min(0, weight × distance − dual)` in the lp norm: the thesis's (7.34).
struct Pricing {
    p: f64,
    customers: Vec<([f64; 2], f64, f64)>,
}

impl Pricing {
    fn random(seed: u64) -> Self {
        let random = &mut generator(seed);
        let customer = |_| {
            let at = [(); 2].map(|()| f64::from(random.random_range(0..=20)) / 2.0);
            let weight = random.random_range(0.5..3.0);
            (at, weight, weight * random.random_range(0.0..5.0))
        };
        Self {
            p: [2.0, 1.0, 1.5][seed as usize % 3],
            customers: (0..2 + seed % 11).map(customer).collect(),
        }
    }

    fn distance(&self, from: [f64; 2], to: [f64; 2]) -> f64 {
        let norm = if self.p == 2.0 { weber::Norm::Euclidean } else { weber::Norm::Lp(self.p) };
        norm.distance(from, to)
    }

    fn value(&self, at: [f64; 2]) -> f64 {
        self.customers
            .iter()
            .map(|&(to, w, dual)| (w * self.distance(at, to) - dual).min(0.0))
            .sum()
    }

    /// The least value on a grid of step 0.1, which holds every customer.
    fn on_grid(&self) -> f64 {
        let lines = || (0..=100).map(|step| f64::from(step) / 10.0);
        lines().flat_map(|x| lines().map(move |y| self.value([x, y]))).fold(0.0, f64::min)
    }
}

impl Difference for Pricing {
    fn convex(&self, at: [f64; 2]) -> (f64, [f64; 2]) {
        let (mut sum, mut slope) = (0.0, [0.0; 2]);
        for &(to, weight, dual) in &self.customers {
            let distance = self.distance(at, to);
            sum += weight * distance - dual;
            for k in (0..2).filter(|&k| at[k] != to[k]) {
                let offset = at[k] - to[k];
                slope[k] += weight * (offset.abs() / distance).powf(self.p - 1.0).copysign(offset);
            }
        }
        (sum, slope)
    }

    fn subtracted(&self, at: [f64; 2]) -> f64 {
        self.customers
            .iter()
            .map(|&(to, w, dual)| (w * self.distance(at, to) - dual).max(0.0))
            .sum()
    }
}

#[test]
fn it_agrees_with_a_dense_grid_and_its_bound_holds_at_any_cap() {
    for seed in 0..90 {
        let (problem, search) =
            (Pricing::random(seed), OuterApproximation::new([0.0; 2], [10.0; 2]));
        let grid = problem.on_grid();
        let least = search.minimize(&problem).unwrap();
        let case = format!("seed {seed}: {least:?} against {grid}");
        assert!((problem.value(least.point()) - least.value()).abs() < 1e-9, "{case}");
        assert!(least.bound() <= grid && least.value() <= least.bound() + 1.01e-4, "{case}");
        assert!(least.value() >= grid - 0.05, "{case}");
        for cuts in [0, 1, 5, 25] {
            let capped = search.clone().max_cuts(cuts).minimize(&problem).unwrap();
            assert!(capped.bound() <= least.value() && capped.value() >= least.bound(), "{case}");
        }
    }
}

#[test]
fn a_flat_rectangle_is_searched_and_an_empty_one_refused() {
    let problem = Pricing::random(9);
    let least = OuterApproximation::new([0.0, 4.0], [10.0, 4.0]).minimize(&problem).unwrap();
    let line = (0..=1000).map(|x| problem.value([f64::from(x) / 100.0, 4.0])).fold(0.0, f64::min);
    assert!(least.bound() <= line && least.value() <= line + 1e-4);
    for high in [[-1.0, 1.0], [f64::NAN, 1.0], [f64::INFINITY, 1.0]] {
        assert!(OuterApproximation::new([0.0; 2], high).minimize(&problem).is_err());
    }
}
