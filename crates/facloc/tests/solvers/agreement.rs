//! Instances too large to enumerate, where fixing, cuts and branching do the work.

use facloc::{CancelToken, Instance, Lscp, Mclp, Options, PCenter, PMedian, Rounding, Solution};
use facloc::{Status, check, covering, pmedian};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// Points near a grid, whose LP solutions are often fractional, or a random table.
pub(crate) fn instance(seed: u64) -> Instance {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let builder = if seed % 3 == 2 {
        Instance::dense(50, 25, (0..1250).map(|_| rng.random_range(0.0..70.0)).collect())
    } else {
        let mut near = |line: u32| f64::from(10 * line) + rng.random_range(0.0..2.0);
        Instance::planar((0..64).map(|cell| [near(cell / 8), near(cell % 8)]))
    };
    let clients = if seed % 3 == 2 { 50 } else { 64 };
    let weights = (0..clients).map(|_| f64::from(rng.random_range(20..23)));
    builder
        .weights(weights)
        .round(if seed.is_multiple_of(2) { Rounding::Floor } else { Rounding::None })
        .build()
        .unwrap()
}

pub(crate) fn assert_same_optimum(ours: &Solution, theirs: &Solution, seed: u64) {
    assert_eq!([ours.status(), theirs.status()], [Status::Optimal; 2], "seed {seed}");
    let difference = (ours.objective() - theirs.objective()).abs();
    assert!(difference <= 1e-6 * ours.objective(), "seed {seed}: {ours} and {theirs}");
}

#[test]
fn the_tuned_paths_agree_with_the_mip_solver() {
    for seed in 0..18 {
        let (instance, p) = (instance(seed), 4 + seed as usize * 5 % 9);
        let median = PMedian::new(&instance, p);
        assert_same_optimum(
            &median.solve().unwrap(),
            &median.method(pmedian::Method::Mip).solve().unwrap(),
            seed,
        );
        let cover = Mclp::new(&instance, p, 12.0);
        assert_same_optimum(
            &cover.solve().unwrap(),
            &cover.method(covering::Method::Mip).solve().unwrap(),
            seed,
        );
    }
}

/// The best value of any three of the sites.
fn best_triple(instance: &Instance, value: impl Fn(f64) -> f64) -> f64 {
    let clients = || 0..instance.client_count();
    let column = |site| {
        clients()
            .map(|client| instance.weights()[client] * value(instance.distance(client, site)))
            .collect()
    };
    let columns: Vec<Vec<f64>> = (0..instance.site_count()).map(column).collect();
    let mut least = f64::INFINITY;
    for (a, first) in columns.iter().enumerate() {
        for (b, second) in columns[..a].iter().enumerate() {
            let pair: Vec<_> = first.iter().zip(second).map(|(x, y)| x.min(*y)).collect();
            for third in &columns[..b] {
                least = least.min(pair.iter().zip(third).map(|(x, y)| x.min(*y)).sum());
            }
        }
    }
    least
}

/// Many clients for each site take the p-median solver through its list-free stage, and alike
/// sites make the tree branch on groups.
#[test]
fn three_sites_for_many_clients_agree_with_enumeration() {
    for seed in 0..10_u64 {
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        let (clients, sites) = match seed {
            0 | 1 => (25_000, 50),
            2 => (50_000, 48),
            _ => (300, 90),
        };
        let mut point = |_| [rng.random_range(-60.0..60.0), rng.random_range(-60.0..60.0)];
        let points: Vec<_> = (0..clients).map(&mut point).collect();
        let builder =
            if seed == 1 { Instance::geographic(points) } else { Instance::planar(points) };
        let builder = builder
            .sites((0..sites).map(point))
            .weights((0..clients).map(|_| f64::from(rng.random_range(0..9))));
        let instance = builder
            .round(if seed % 2 == 0 { Rounding::Floor } else { Rounding::None })
            .build()
            .unwrap();

        let (solution, optimum) = (
            PMedian::new(&instance, 3).solve().unwrap(),
            best_triple(&instance, |distance| distance),
        );
        assert_eq!(solution.status(), Status::Optimal, "seed {seed}");
        assert!(
            solution.bound().unwrap() <= optimum * (1.0 + 1e-12)
                && solution.objective() <= optimum * (1.0 + 1e-6),
            "seed {seed}"
        );
        if seed > 2 {
            let missed = best_triple(&instance, |distance| f64::from(distance > 36.0));
            let solution = Mclp::new(&instance, 3, 36.0).solve().unwrap();
            assert_eq!(solution.bound(), Some(instance.total_weight() - missed), "seed {seed}");
            assert_eq!(solution.status(), Status::Optimal, "seed {seed}");
        }
    }
}

#[test]
fn set_covering_p_center_and_maximal_covering_agree_with_each_other() {
    for seed in 0..12 {
        let (instance, p) = (instance(seed), 4 + seed as usize);
        let radius = PCenter::new(&instance, p).solve().unwrap().objective();
        let fewest = |radius| {
            Lscp::new(&instance, radius)
                .solve()
                .map_or(usize::MAX, |solution| solution.sites().len())
        };
        assert!(fewest(radius) <= p && fewest(radius.next_down()) > p, "seed {seed}");
        let most = |radius| Mclp::new(&instance, p, radius).solve().unwrap().objective();
        assert!(
            most(radius) == instance.total_weight() && most(radius.next_down()) < most(radius),
            "seed {seed}"
        );
    }
}

#[test]
fn the_same_seed_gives_the_same_sites() {
    let (instance, options) = (instance(0), Options::new().seed(7).threads(2));
    for &method in pmedian::Method::ALL {
        let problem = PMedian::new(&instance, 9).method(method).options(options.clone());
        assert_eq!(problem.solve().unwrap().sites(), problem.solve().unwrap().sites(), "{method}");
    }
    for &method in covering::Method::ALL {
        let problem = Mclp::new(&instance, 9, 12.0).method(method).options(options.clone());
        assert_eq!(problem.solve().unwrap().sites(), problem.solve().unwrap().sites(), "{method}");
    }
}

#[test]
fn a_run_cancelled_at_once_still_has_an_answer() {
    let (instance, token) = (instance(1), CancelToken::new());
    token.cancel();
    let options = Options::new().cancel_token(token);
    for &method in pmedian::Method::ALL {
        let solution =
            PMedian::new(&instance, 5).method(method).options(options.clone()).solve().unwrap();
        assert_eq!(
            (solution.status(), solution.sites().len()),
            (Status::Interrupted, 5),
            "{method}"
        );
        assert!(check::total_distance(&instance, solution.sites()).is_ok());
    }
    for &method in covering::Method::ALL {
        let solution =
            Mclp::new(&instance, 5, 12.0).method(method).options(options.clone()).solve().unwrap();
        assert_eq!(
            (solution.status(), solution.sites().len()),
            (Status::Interrupted, 5),
            "{method}"
        );
    }
}
