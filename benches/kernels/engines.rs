//! The engines alone: the ascent's own work in a step, and a warm LP solve.

use crate::{one_thread, seeded};
use criterion::{Criterion, Throughput};
use location_lp::{Algorithm, Backend, Columns, Lp, Rows};
use rand::RngExt;
use relax::{Ascent, Evaluation, Relaxation};

/// `−Σ |multiplier − peak|`, which costs next to nothing to evaluate.
struct Peaks(Vec<f64>);

impl Relaxation for Peaks {
    fn rows(&self) -> usize {
        self.0.len()
    }

    fn evaluate(&mut self, multipliers: &[f64], subgradient: &mut [f64]) -> Evaluation {
        let mut value = 0.0;
        for ((peak, multiplier), slope) in self.0.iter().zip(multipliers).zip(subgradient) {
            value -= (peak - multiplier).abs();
            *slope = (peak - multiplier).signum();
        }
        Evaluation::bound(value)
    }

    fn incumbent(&self) -> f64 {
        100.0
    }
}

pub(crate) fn bench(criterion: &mut Criterion) {
    let (budget, mut rng) = (one_thread(), seeded());
    let mut peaks = Peaks((0..10_000).map(|_| rng.random()).collect());
    let mut group = criterion.benchmark_group("ascent steps");
    for (name, ascent) in [
        ("subgradient", Ascent::subgradient()),
        ("deflected", Ascent::deflected()),
        ("volume", Ascent::volume()),
    ] {
        let ascent = ascent.max_iterations(50);
        let mut run = || ascent.run(&mut peaks, vec![0.0; 10_000], &budget).unwrap().iterations();
        group.throughput(Throughput::Elements(10_000 * run() as u64));
        group.bench_function(name, |bencher| bencher.iter(&mut run));
    }
    group.finish();

    // A set covering LP, as in a column generation master, and one branch from its optimum.
    let (mut rows, mut columns) = (Rows::new(), Columns::new());
    (0..200).for_each(|_| _ = rows.push(1.0.., []));
    for _ in 0..1000 {
        let cost = rng.random_range(10.0..13.0);
        columns.push(cost, 0.0.., (0..200).filter(|_| rng.random_bool(0.03)).map(|row| (row, 1.0)));
    }
    let mut lp = Lp::new(Backend::default()).unwrap();
    lp.add_rows(&rows).and_then(|_| lp.add_columns(&columns)).unwrap();
    let root = lp.solve(Algorithm::Dual, &budget).unwrap();
    let (basis, used) = (lp.basis(), root.values().iter().position(|&value| value > 0.1).unwrap());
    lp.set_column_bounds(used, 0.0..=0.0).unwrap();
    criterion.bench_function("lp/warm dual simplex", |bencher| {
        bencher.iter(|| {
            lp.set_basis(&basis).and_then(|()| lp.solve(Algorithm::Dual, &budget)).unwrap()
        });
    });
}
