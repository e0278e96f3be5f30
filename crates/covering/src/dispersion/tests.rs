//! The whole search and each bound against enumeration.

use super::fractional::FractionalCover;
use super::model::Space;
use super::tuning::Tuning;
use super::{Dispersion, DispersionModel};
use crate::testing::{budget_and_limits, choices, instance, seeds};
use location_control::{Budget, CancelToken, Options, Progress, Status};
use location_core::model::{Model, Plan, Settings};
use location_core::unstable::{Aim, Statement};
use location_core::{Instance, Rules, SiteRole, SolveError};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// The usual thresholds, or ones that leave nearly everything to one of the exact searches.
fn tuning(seed: u64) -> Tuning {
    match seed % 4 {
        0 => Tuning::default(),
        1 => Tuning { first_work: 1, fractional_from: 0, tree_up_to: 0 },
        _ => Tuning { first_work: 1, ..Tuning::default() },
    }
}

fn least_distance(instance: &Instance, sites: &[usize]) -> f64 {
    DispersionModel.check(instance, &Settings::new(), &Plan::new(sites)).unwrap()
}

#[test]
fn every_solution_and_bound_agrees_with_enumeration() {
    for seed in seeds(500) {
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        let sites = rng.random_range(8..14);
        let instance = instance(rng, sites + 1, sites);
        let existing = instance.sites_with(SiteRole::Existing).count();
        let (p, rules) = (
            rng.random_range(if existing > 0 { 1 } else { 2 }..6),
            budget_and_limits(rng, &instance),
        );
        let aim = Aim::Cover { radius: 0.0, fade: None };
        let statement = Statement::new(&instance, aim, Some(p), &rules).unwrap();
        let is_allowed =
            |sites: &[usize]| sites.len() == p && statement.check(&Plan::new(sites)).is_ok();
        let allowed = choices(&instance).into_iter().filter(|sites| is_allowed(sites));
        let optimum = allowed.map(|sites| least_distance(&instance, &sites)).reduce(f64::max);
        for (gap, stops) in [(0.0, false), (0.2, false), (0.0, true)] {
            let token = CancelToken::new();
            let options = Options::new().seed(seed).gap(gap).cancel_token(token.clone());
            let watch = move |progress: &Progress| {
                assert!(progress.bound().is_none_or(|bound| Some(bound) >= optimum), "seed {seed}");
                if stops && (seed % 2 == 0 || progress.phase() != "farthest first") {
                    token.cancel();
                }
            };
            let budget =
                options.threads(1 + usize::from(seed % 7 == 0)).observer(watch).start().unwrap();
            let problem = Dispersion::new(&instance, p).rules(rules.clone());
            let solution = match problem.solve_with(&tuning(seed), &budget) {
                Err(SolveError::Infeasible { .. }) if optimum.is_none() => continue,
                Err(SolveError::Parameter(_)) if optimum == Some(f64::INFINITY) => continue,
                result => result.unwrap_or_else(|error| panic!("seed {seed}: {error}")),
            };
            assert!(is_allowed(solution.sites()), "seed {seed}");
            let value = DispersionModel.check(&instance, &Settings::new(), &Plan::from(&solution));
            assert_eq!(value, Ok(solution.objective()), "seed {seed}");
            assert!(solution.bound().is_none_or(|bound| Some(bound) >= optimum), "seed {seed}");
            assert!(stops || solution.gap().unwrap() <= gap, "seed {seed}");
            assert!(stops || gap > 0.0 || solution.status() == Status::Optimal, "seed {seed}");
        }
    }
}

/// Enumeration is too slow where clusters hold many sites, so the two exact searches check each other.
#[test]
fn the_tree_and_branch_and_cut_agree_on_larger_instances() {
    for seed in seeds(24) {
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        let is_points = |instance: &Instance| instance.site_points().is_some();
        let instance = std::iter::repeat_with(|| instance(rng, 120, 120)).find(is_points).unwrap();
        let problem = Dispersion::new(&instance, rng.random_range(3..9))
            .rules(budget_and_limits(rng, &instance));
        let [tree, cuts] =
            [2, 1].map(|path| problem.solve_with(&tuning(path), &Budget::unlimited()).ok());
        assert_eq!(tree.map(|own| own.objective()), cuts.map(|own| own.objective()), "seed {seed}");
    }
}

#[test]
fn a_fractional_cover_leaves_room_for_a_grid_and_little_more() {
    let grid = Instance::planar((0..900).map(|at| [f64::from(at / 30), f64::from(at % 30)]))
        .build()
        .unwrap();
    let statement = Statement::new(&grid, Aim::Distance, Some(2), &Rules::new()).unwrap();
    let budget = Budget::unlimited();
    let space = Space::new(&statement, &budget).unwrap();
    let mut cover = FractionalCover::new(&space, space.limit(2.9), 0).unwrap();
    let passes = (0..6).map(|_| cover.pass(space.limit(2.9), &mut 0, &budget).unwrap());
    let most = passes.fold(f64::INFINITY, f64::min);
    assert!((100.0..115.0).contains(&most), "{most}");
}

#[test]
fn what_is_not_solved_is_refused_by_name() {
    let line =
        || Instance::planar((0..4).map(|x| [f64::from(x), 0.0])).site_role(SiteRole::Existing, [0]);
    let (plain, capacitated) =
        (line().build().unwrap(), line().capacities([9.0; 4]).build().unwrap());
    let refusals = [
        (&plain, 2, Rules::new().min_spacing(1.0), "min-spacing"),
        (&plain, 2, Rules::new().relocate(1), "relocate"),
        (&plain, 2, Rules::new().max_distance(1.0), "max-distance"),
        (&plain, 2, Rules::new().row("mine", [(1, 1.0)], ..=1.0), "row `mine`"),
        (&plain, 0, Rules::new(), "p is 0"),
        (&capacitated, 2, Rules::new(), "capacity"),
    ];
    for (instance, p, rules, name) in refusals {
        let message = Dispersion::new(instance, p).rules(rules).solve().unwrap_err().to_string();
        assert!(message.contains(name), "{message}");
    }
}
