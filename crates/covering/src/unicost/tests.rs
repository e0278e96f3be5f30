//! Each search by itself against enumeration, and the pairs against the instance's distances.

use super::testing::{instance, least_radii, tuning};
use super::{CoverSearch, Coverage, ExactSearch, FractionalBound, Tuning, Verdict, lattice};
use location_control::{Budget, Options};
use location_core::{Instance, SiteRole};

fn budget(seed: u64) -> Budget {
    Options::new().threads(1).seed(seed).start().unwrap()
}

/// Calls `test` with feasible radii of small instances, and the fewest candidates that achieve each.
fn for_each_case(test: impl Fn(&Coverage, f64, usize, &Budget)) {
    for seed in 0..120 {
        let (instance, budget) = (instance(seed, 40, 12), budget(seed));
        let (coverage, radii) =
            (Coverage::new(&instance, tuning(seed), &budget), least_radii(&instance));
        let required = instance.sites_with(SiteRole::Required).count();
        for radius in radii.iter().flat_map(|&radius| [radius, radius.next_down()]) {
            if let Some(count) = radii.iter().position(|&least| least <= radius)
                && radius.is_finite()
            {
                test(&coverage, radius, count - required, &budget);
            }
        }
    }
}

#[test]
fn the_packing_and_every_pass_of_the_lp_bound_the_least_cover() {
    let (tight, all) = (std::cell::Cell::new(0), std::cell::Cell::new(0));
    for_each_case(|coverage, radius, least, budget| {
        assert!(coverage.packing_bound(radius, usize::MAX) <= least);
        let mut lp = FractionalBound::new(coverage);
        let bounds = (0..6).map(|_| lp.advance(radius, usize::MAX, budget).unwrap().bound);
        let best = bounds.fold(0.0, f64::max);
        assert!(best <= least as f64, "{best} exceeds {least}");
        tight.set(tight.get() + usize::from(best.ceil() == least as f64));
        all.set(all.get() + 1);
    });
    assert!(2 * tight.get() > all.get(), "{tight:?} of {all:?} bounds are tight");
}

#[test]
fn local_search_finds_a_least_cover_and_claims_no_false_one() {
    for_each_case(|coverage, radius, least, budget| {
        let mut search = CoverSearch::new(coverage, Vec::new(), budget);
        loop {
            let found =
                search.seek(radius, least, 1_000_000_000, budget).expect("there is a cover");
            assert_eq!(found.radius, coverage.survey(&found.sites, 0.0).radius.max(radius));
            if found.radius <= radius {
                break assert_eq!(found.sites.len(), least);
            }
        }
    });
}

#[test]
fn the_exact_search_finds_a_least_cover_and_rules_out_a_smaller_one() {
    for_each_case(|coverage, radius, least, budget| {
        let mut search = ExactSearch::new(coverage, radius, Vec::new());
        for most in (least.saturating_sub(1)..=least).rev() {
            let is_feasible = loop {
                match search.run(most, search.work + 20_000, budget) {
                    Verdict::Candidate(found) if found.radius <= radius => break true,
                    Verdict::Infeasible => break false,
                    verdict => assert!(!matches!(verdict, Verdict::Exhausted)),
                }
            };
            assert_eq!(is_feasible, most == least);
            assert!(search.bound() <= least);
        }
    });
}

#[test]
fn deep_trees_list_the_same_pairs_as_the_distances() {
    for seed in 0..16 {
        let (instance, budget) = (instance(seed, 400, 300), budget(seed));
        let coverage = Coverage::new(&instance, tuning(seed), &budget);
        let clients: Vec<_> = (0..coverage.client_count() as u32).collect();
        let radius = instance.distance(3, 3).min(f64::MAX) * [1.0, 0.3][seed as usize / 8];
        let column = |site: u32| -> Vec<u32> {
            clients
                .iter()
                .copied()
                .filter(|&client| coverage.distance(client, site) <= radius)
                .collect()
        };
        let (labels, columns) =
            coverage.pairs.columns(&clients, radius, usize::MAX, &budget).unwrap();
        (0..).zip(&labels).for_each(|(at, &site)| assert_eq!(columns.get(at), column(site)));
        for own in (0..coverage.site_count() as u32).map(column).filter(|own| !own.is_empty()) {
            let holds = |at| own.iter().all(|client| columns.get(at).binary_search(client).is_ok());
            assert!((0..columns.len()).any(holds), "seed {seed}");
        }
        let open: Vec<_> = (0..coverage.site_count() as u32).step_by(60).collect();
        let mut missed = coverage.unserved(radius);
        missed.retain(|&client| open.iter().all(|&site| coverage.distance(client, site) > radius));
        assert_eq!(
            coverage.check(&open, radius, &mut Default::default()).missed,
            missed,
            "seed {seed}"
        );
    }
}

#[test]
fn checks_of_the_changed_places_alone_miss_no_client() {
    for seed in [0, 1, 4, 5, 8, 13] {
        let (instance, budget) = (instance(seed, 3000, 1000), budget(seed));
        let coverage = Coverage::new(&instance, tuning(1), &budget);
        let radius = 2.0 * coverage.least_radius(0.0, &budget);
        let start = coverage.first_fit(radius, usize::MAX).sites;
        let (count, mut search) =
            (start.len() * 7 / 8, CoverSearch::new(&coverage, start, &budget));
        while let Some(found) = search.seek(radius, count, 100_000_000, &budget) {
            assert_eq!(found.radius, coverage.survey(&found.sites, 0.0).radius.max(radius));
            if found.radius <= radius {
                break;
            }
        }
    }
}

#[test]
fn a_mended_lattice_covers_a_filled_square_with_little_overlap() {
    const SIDE: u32 = 160;
    let points = (0..SIDE * SIDE).map(|at| [at % SIDE, at / SIDE].map(f64::from));
    let (instance, budget) = (Instance::planar(points).build().unwrap(), budget(0));
    let coverage = Coverage::new(&instance, Tuning::default(), &budget);
    let fit = coverage.first_fit(14.0, usize::MAX).sites.len();
    let (_, by_radius) = lattice::for_radius(&coverage, 14.0, fit, &budget).unwrap();
    let (_, by_count) = lattice::for_count(&coverage, 60, 20.0, &budget).unwrap();
    assert!(by_radius.radius == 14.0 && by_count.sites.len() <= 60);
    for found in [by_radius, by_count] {
        assert!(coverage.survey(&found.sites, 0.0).radius <= found.radius);
        let discs = found.sites.len() as f64 * std::f64::consts::PI * found.radius.powi(2);
        assert!(discs <= 1.5 * f64::from(SIDE * SIDE), "{} sites", found.sites.len());
    }
}
