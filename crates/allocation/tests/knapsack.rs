//! The 0-1 knapsack against enumeration.
#![cfg(feature = "unstable")]

use allocation::binary::Knapsack;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

#[test]
fn solutions_and_bounds_agree_with_enumeration() {
    let mut knapsack = Knapsack::default();
    for seed in 0..3000 {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let items: Vec<(f64, f64)> = (0..rng.random_range(0..11))
            .map(|_| {
                let weight = f64::from(rng.random_range(0..40)) / 4.0;
                let profits = [rng.random_range(-1.0..9.0), weight, weight + 1.0];
                (profits[seed as usize % 3], weight)
            })
            .collect();
        let capacity = f64::from(rng.random_range(0..100)) / 4.0;
        let total = |ids: &mut dyn Iterator<Item = usize>| {
            ids.fold((0.0, 0.0), |sum, id| (sum.0 + items[id].0, sum.1 + items[id].1))
        };
        let best = (0..1_u32 << items.len())
            .map(|set| total(&mut (0..items.len()).filter(|id| set >> id & 1 == 1)))
            .filter(|sum| sum.1 <= capacity)
            .fold(0.0, |most, sum| sum.0.max(most));
        knapsack.clear();
        items.iter().enumerate().for_each(|(id, item)| knapsack.push(id, item.0, item.1));
        let relaxed = knapsack.relax(capacity);
        let dual: f64 = items.iter().map(|item| (item.0 - relaxed.price * item.1).max(0.0)).sum();
        assert!((dual + relaxed.price * capacity - relaxed.value).abs() < 1e-9, "seed {seed}");
        let part = knapsack.partial().map_or(0.0, |(id, part)| part * items[id].1);
        assert!(total(&mut knapsack.chosen()).1 + part <= capacity + 1e-9, "seed {seed}");
        for limit in [0, 3, usize::MAX] {
            let packed = knapsack.solve(capacity, limit);
            let (profit, weight) = total(&mut knapsack.chosen());
            assert!(weight <= capacity && (profit - packed.value).abs() < 1e-9, "seed {seed}");
            assert!(packed.bound >= best - 1e-9, "seed {seed}");
            assert!(limit < usize::MAX || packed.bound == packed.value, "seed {seed}");
        }
    }
}
