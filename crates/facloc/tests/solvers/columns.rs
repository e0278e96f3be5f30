//! Column generation and branch-and-price where they have to branch.

use crate::agreement::{assert_same_optimum, instance};
use facloc::PMedian;
use facloc::pmedian::{Method, Stabilization};

#[test]
fn branch_and_price_agrees_with_the_tuned_path() {
    for seed in 0..18 {
        let (instance, p) = (instance(seed), 4 + seed as usize * 5 % 9);
        let median = PMedian::new(&instance, p);
        for problem in [median.clone(), median.hillsman(12.0)] {
            let stabilization = Stabilization::ALL[seed as usize / 3 % 3];
            let columns = problem.clone().method(Method::BranchAndPrice);
            let columns = columns.stabilization(stabilization).seed_duals(seed % 4 < 2);
            assert_same_optimum(&columns.solve().unwrap(), &problem.solve().unwrap(), seed);
        }
    }
}
