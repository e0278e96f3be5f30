//! The windows' search and their bound, against enumeration.

use super::Windows;
use super::search::Search;
use crate::unicost::bounds::{Iterate, PrimalDual};
use crate::unicost::relation::Relation;
use crate::unicost::runs::Runs;
use discrete::Sets;
use location_control::Budget;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

const SITES: u32 = 14;

/// Rows of a few sites that are near each other in a ring, as bit sets.
fn random_rows(rng: &mut ChaCha8Rng) -> Vec<u32> {
    let (length, span) = (rng.random_range(2..5), rng.random_range(3..=SITES));
    let count = rng.random_range(5..60);
    let row = |_| {
        let first = rng.random_range(0..SITES);
        (0..length).fold(0, |row, _| row | 1 << ((first + rng.random_range(0..span)) % SITES))
    };
    (0..count).map(row).collect()
}

fn members(set: u32) -> impl Iterator<Item = u32> {
    (0..SITES).filter(move |site| set >> site & 1 == 1)
}

/// The least that a cover costs, given the cost of each site.
fn cheapest(rows: &[u32], cost: impl Fn(u32) -> u32) -> u32 {
    let costs: Vec<_> = (0..SITES).map(cost).collect();
    let covers = (0..1 << SITES).filter(|open| rows.iter().all(|row| row & open != 0));
    covers.map(|open| members(open).map(|site| costs[site as usize]).sum()).min().unwrap()
}

/// The bound of the windows once they are finished. No earlier bound is greater.
fn final_bound(relation: &Relation, root: &Iterate, size: f64) -> usize {
    let (mut windows, mut work, mut bound) = (Windows::new(relation, root, size), 0, 0);
    while !windows.is_finished() {
        let end = work + 1;
        windows.run(relation, &mut work, end, &Budget::unlimited());
        assert!(windows.bound() >= bound);
        bound = windows.bound();
    }
    bound
}

fn solve_lp(relation: &Relation) -> Iterate {
    let matrix = Runs::from_columns(&relation.columns, relation.clients());
    let (values, duals) = (vec![0.0; relation.sites()], vec![0.0; relation.clients()]);
    let mut solver = PrimalDual::new(matrix, Iterate { values, duals });
    for _ in 0..4 {
        solver.run(150, &mut 0, usize::MAX, &Budget::unlimited());
    }
    solver.latest
}

#[test]
fn a_search_rises_to_the_least_excess() {
    for seed in 0..300 {
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        let (rows, most) = (random_rows(rng), [2, 6, 50][seed as usize % 3]);
        let duals: Vec<u32> = rows.iter().map(|_| rng.random_range(0..most)).collect();
        let penalties: Vec<u32> = (0..SITES).map(|_| rng.random_range(0..most)).collect();
        let own = |site: u32| -> u32 {
            rows.iter().zip(&duals).map(|(row, dual)| (row >> site & 1) * dual).sum()
        };
        let least = cheapest(&rows, |site| penalties[site as usize] + own(site));
        let least = least - duals.iter().sum::<u32>();

        // Sites that no cheap cover uses lie between, so that the bit sets span several words.
        let spread = |&row: &u32| members(row).flat_map(|site| 20 * site..20 * site + 20).collect();
        let lists: Vec<Vec<u32>> = rows.iter().map(spread).collect();
        let clients: Vec<_> = lists.iter().map(Vec::as_slice).zip(duals.iter().copied()).collect();
        let penalty = |site: u32, sum: u32| {
            assert_eq!(sum, own(site / 20));
            penalties[site as usize / 20] + (site + 7) % 20
        };
        let mut search = Search::new(&clients, penalty, rng.random_range(1..2 * most));
        while !search.is_solved() {
            search.run(search.work + 1);
            assert!(search.bound <= least, "seed {seed}");
        }
        assert_eq!(search.bound, least, "seed {seed}");
    }
}

#[test]
fn any_duals_and_any_size_of_window_bound_the_least_cover() {
    let mut above_lp = 0;
    for seed in 0..300 {
        let (rng, mut sets) = (&mut ChaCha8Rng::seed_from_u64(seed), Sets::new());
        let rows = random_rows(rng);
        rows.iter().for_each(|&row| sets.push(members(row)));
        let (relation, least) = (Relation::from_rows(sets, SITES as usize), cheapest(&rows, |_| 1));
        let (mut root, size) = (solve_lp(&relation), rng.random_range(0.2..3.0));
        let bound = final_bound(&relation, &root, size);
        assert!(bound <= least as usize, "seed {seed}");
        above_lp += usize::from(bound as f64 > (root.estimate() + 1e-3).ceil());
        for number in root.duals.iter_mut().chain(&mut root.values) {
            *number = rng.random_range(-0.3..1.0_f64).max(0.0);
        }
        assert!(final_bound(&relation, &root, size) <= least as usize, "seed {seed}");
    }
    assert!(above_lp >= 5, "only {above_lp} bounds exceed the LP's");
}

/// The LP covers a ring of five with two and a half sites, and a cover takes three.
#[test]
fn the_gaps_of_separate_places_add_up() {
    let mut sets = Sets::new();
    for client in 0..200 {
        let mut row = [client, client / 5 * 5 + (client + 1) % 5];
        row.sort_unstable();
        sets.push(row);
    }
    let relation = Relation::from_rows(sets, 200);
    assert_eq!(final_bound(&relation, &solve_lp(&relation), 3.0), 120);
}
