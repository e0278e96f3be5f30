//! Inputs at which a proof is easily lost, or a search never ends.

use facloc::{Instance, Mclp, Options, PMedian, SolveError, Status, check, covering, pmedian};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use std::time::Duration;

fn scattered(count: usize) -> Vec<[f64; 2]> {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    (0..count).map(|_| [rng.random(), rng.random()]).collect()
}

#[test]
fn ties_at_large_whole_costs_are_not_enumerated() {
    // In each of 300 places, either of two sites is as good as the other.
    let pairs = (0..300).flat_map(|at| {
        [(0, 0), (1, 0), (1, 1), (2, 1)].map(|(c, s)| (3 * at + c, 2 * at + s, 0.0))
    });
    let weights = (0..900).map(|client| if client % 3 == 1 { 4e10 + 1.0 } else { 2e10 });
    let instance = Instance::sparse(900, 600, pairs).weights(weights).build().unwrap();
    let solution = Mclp::new(&instance, 300, 1.0).solve().unwrap();
    assert_eq!((solution.objective(), solution.status()), (300.0 * (6e10 + 1.0), Status::Optimal));
}

#[test]
fn a_huge_distance_that_no_one_uses_leaves_optimality_exact() {
    let points = scattered(60);
    let metres = |a: [f64; 2], b: [f64; 2]| (1e3 * (a[0] - b[0]).hypot(a[1] - b[1])).round();
    let mut table: Vec<Vec<_>> =
        points.iter().map(|&a| points.iter().map(|&b| metres(a, b)).collect()).collect();
    table[0][1] = 999_999_999.0;
    let instance =
        Instance::matrix(table).weights((0..60).map(|at| 2e5 + f64::from(at))).build().unwrap();
    let solution = PMedian::new(&instance, 6).solve().unwrap();
    assert_eq!((solution.status(), solution.gap()), (Status::Optimal, Some(0.0)));
}

#[test]
fn many_copies_of_one_point_cost_what_one_heavy_point_does() {
    let points = scattered(300);
    let copies = Instance::planar(points.iter().copied().chain([points[0]; 100])).build().unwrap();
    let heavy =
        Instance::planar(points).weights((0..300).map(|at| if at == 0 { 101.0 } else { 1.0 }));
    let heavy = heavy.build().unwrap();
    for p in [20, 30, 45] {
        let [one, other] =
            [&copies, &heavy].map(|instance| PMedian::new(instance, p).solve().unwrap());
        assert_eq!([one.status(), other.status()], [Status::Optimal; 2]);
        assert!((one.objective() - other.objective()).abs() <= 2e-6 * one.objective());
    }
}

#[test]
fn a_radius_that_covers_no_one_is_proven_by_the_exact_methods() {
    let builder = Instance::planar(scattered(50)).weights([0.3; 50]);
    let instance = builder.sites((0..100).map(|x| [f64::from(x), 5.0])).build().unwrap();
    for method in [covering::Method::Auto, covering::Method::BranchAndPrice] {
        let solution = Mclp::new(&instance, 10, 1.0).method(method).solve().unwrap();
        assert_eq!((solution.objective(), solution.status()), (0.0, Status::Optimal));
    }
}

#[test]
fn a_sweep_leaves_out_the_counts_that_cannot_reach_everyone() {
    let far = f64::INFINITY;
    let instance =
        Instance::matrix([[0.0, 0.0, far], [far, 0.0, 0.0], [0.0, far, 0.0]]).build().unwrap();
    let problem = PMedian::new(&instance, 1);
    assert!(matches!(problem.solve(), Err(SolveError::Infeasible { .. })));
    let counts: Vec<_> =
        problem.sweep(1..=3).unwrap().iter().map(|step| step.sites().len()).collect();
    assert_eq!(counts, [2, 3]);
}

#[test]
fn the_compact_model_refuses_an_instance_that_is_too_large_for_it() {
    let instance = Instance::planar(scattered(5000)).build().unwrap();
    let refusal = PMedian::new(&instance, 10).method(pmedian::Method::Mip).solve();
    assert!(matches!(refusal, Err(SolveError::TooLarge { limit: 3_000_000, .. })));
}

#[test]
fn a_large_run_that_is_stopped_in_any_phase_has_a_true_answer_and_bound() {
    // On a coarse grid, so that many sites tie for a client.
    let snapped = scattered(9000).into_iter().map(|point| point.map(|x| (x * 80.0).floor()));
    let instance = Instance::planar(snapped).build().unwrap();
    let problem = PMedian::new(&instance, 700);
    let feasible = problem.clone().options(Options::new().gap(0.02)).solve().unwrap().objective();
    for method in [pmedian::Method::Auto, pmedian::Method::Lagrangean] {
        for milliseconds in [0, 2, 4, 8, 16, 32, 64] {
            let options = Options::new().time_limit(Duration::from_millis(milliseconds));
            let solution = problem.clone().method(method).options(options).solve().unwrap();
            let mut total = 0.0;
            for (client, site) in solution.assignments().iter().enumerate() {
                total += instance.distance(client, site.unwrap());
            }
            let least = check::total_distance(&instance, solution.sites()).unwrap();
            assert!((total - least).abs() < 1e-6 && (solution.objective() - least).abs() < 1e-6);
            assert!(solution.bound().unwrap() <= feasible, "{method}, {milliseconds} ms");
        }
    }
}
