//! Networks against a textbook Dijkstra, on seeded directed graphs.

use location_control::{Budget, Options};
use location_core::{Instance, InstanceError, Nearby, Rounding, check};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// A graph whose lengths are whole hundredths, so that the reference adds integers.
struct Case {
    nodes: usize,
    links: Vec<(usize, usize, u64)>,
    clients: Vec<usize>,
    sites: Vec<usize>,
    rounding: Rounding,
}

impl Case {
    /// A strip of roads with one-way links, gaps, ties, zeros, loops and a few very long links.
    fn new(rng: &mut ChaCha8Rng) -> Self {
        let (nodes, width) = (rng.random_range(1..400), rng.random_range(2..20));
        let (kept, two_way) = (rng.random_range(0.5..1.0), rng.random_range(0.5..1.2));
        let (longest, unit) = [(3, 100), (1000, 1), (2, 10)][rng.random_range(0..3)];
        let mut links = Vec::new();
        for from in 0..nodes {
            let far = (rng.random_range(0..nodes), 0.03, 500);
            for (to, share, scale) in [(from + 1, kept, 1), (from + width, kept, 1), far] {
                if to < nodes && rng.random::<f64>() < share {
                    let (a, b) = if rng.random() { (from, to) } else { (to, from) };
                    links.push((a, b, rng.random_range(0..=longest) * unit * scale));
                    if rng.random::<f64>() < two_way {
                        links.push((b, a, rng.random_range(0..=longest) * unit * scale));
                    }
                }
            }
        }
        let [clients, sites] = [150, 40].map(|most| {
            (0..rng.random_range(1..most)).map(|_| rng.random_range(0..nodes)).collect()
        });
        let roundings = [Rounding::Floor, Rounding::Nearest, Rounding::Ceil];
        let rounding = roundings.get(rng.random_range(0..8)).copied().unwrap_or_default();
        Self { nodes, links, clients, sites, rounding }
    }

    fn instance(&self) -> Instance {
        let links = self.links.iter().map(|&(from, to, length)| (from, to, length as f64 / 100.0));
        let builder =
            Instance::network(self.nodes, links, self.clients.clone(), self.sites.clone());
        builder.round(self.rounding).build().unwrap()
    }

    /// The distance from a node to each site.
    fn row(&self, source: usize) -> Vec<f64> {
        let mut settled = vec![None; self.nodes];
        let mut queue = std::collections::BTreeSet::from([(0, source)]);
        while let Some((distance, node)) = queue.pop_first() {
            if settled[node].is_none() {
                settled[node] = Some(distance);
                let out = self.links.iter().filter(|link| link.0 == node);
                queue.extend(out.map(|&(_, to, length)| (distance + length, to)));
            }
        }
        let rounded = |hundredths| self.rounding.apply(hundredths as f64 / 100.0);
        self.sites.iter().map(|&site| settled[site].map_or(f64::INFINITY, rounded)).collect()
    }
}

fn for_each_case(seeds: u64, test: impl Fn(&Case, &[Vec<f64>], &mut ChaCha8Rng)) {
    for seed in 0..seeds {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let case = Case::new(&mut rng);
        let table: Vec<_> = case.clients.iter().map(|&node| case.row(node)).collect();
        test(&case, &table, &mut rng);
    }
}

#[test]
fn distances_equal_those_of_dijkstra() {
    for_each_case(60, |case, table, rng| {
        let instance = case.instance();
        for _ in 0..3 * table.len() * case.sites.len() {
            let (client, site) =
                (rng.random_range(0..table.len()), rng.random_range(0..case.sites.len()));
            assert_eq!(instance.distance(client, site), table[client][site]);
        }
        let open: Vec<_> = (0..case.sites.len()).filter(|_| rng.random()).collect();
        let nearest = |row: &Vec<f64>| open.iter().map(|&at| row[at]).fold(f64::INFINITY, f64::min);
        let expected: Vec<_> = table.iter().map(nearest).collect();
        assert_eq!(check::nearest_distances(&instance, &open).unwrap(), expected);
    });
}

#[test]
fn near_sites_do_not_depend_on_what_was_searched_before() {
    let budget = Options::new().threads(2).start().unwrap();
    for_each_case(200, |case, table, rng| {
        let instance = case.instance();
        for _ in 0..3 {
            let (share, fresh) = (rng.random_range(0.1..1.5), case.instance());
            let sites: Vec<_> =
                (0..case.sites.len()).rev().filter(|_| rng.random::<f64>() < share).collect();
            let [nearby, unprepared] = [&instance, &fresh].map(|at| Nearby::new(at, sites.clone()));
            let (mut found, mut other) = (Vec::new(), Vec::new());
            for round in 0..3 {
                let count = rng.random_range(0..4 << (2 * round));
                let radius = table[0][rng.random_range(0..case.sites.len())] / f64::from(3 - round);
                let share = rng.random::<f64>();
                let some: Vec<_> =
                    (0..table.len()).filter(|_| rng.random::<f64>() < share).collect();
                match rng.random() {
                    true => nearby.prepare_nearest(some, count, &budget),
                    false => nearby.prepare_within(some, radius, &budget),
                }
                for (client, row) in table.iter().enumerate() {
                    let mut all: Vec<_> = sites.iter().map(|&site| row[site]).collect();
                    all.retain(|distance| distance.is_finite());
                    all.sort_by(f64::total_cmp);
                    let distances = |found: &[(u32, f64)]| -> Vec<_> {
                        assert!(found.iter().all(|&(at, d)| row[sites[at as usize]] == d));
                        found.iter().map(|entry| entry.1).collect()
                    };
                    nearby.nearest(client, count, &mut found);
                    assert_eq!(distances(&found), all[..count.min(all.len())]);
                    unprepared.nearest(client, count, &mut other);
                    assert_eq!(found, other);
                    nearby.within(client, radius, &mut found);
                    assert_eq!(distances(&found), all[..all.partition_point(|&d| d <= radius)]);
                }
            }
        }
    });
}

#[cfg(feature = "unstable")]
#[test]
fn what_solvers_are_told_holds() {
    use location_core::unstable::{SiteDistances, diameter, distance_step, reaches_all};
    for_each_case(100, |case, table, rng| {
        let instance = case.instance();
        for (client, row) in table.iter().enumerate() {
            assert!(!reaches_all(&instance, client) || row.iter().all(|d| d.is_finite()));
            for distance in row.iter().filter(|distance| distance.is_finite()) {
                assert!(*distance <= diameter(&instance));
                assert!(distance_step(&instance).is_none_or(|step| distance % step == 0.0));
            }
        }
        let between = SiteDistances::new(&instance, "the test").unwrap();
        let rows: Vec<_> = case.sites.iter().map(|&node| case.row(node)).collect();
        let limit = rows[0][rows.len() - 1];
        if rng.random() {
            between.prepare(limit, &Budget::unlimited());
        }
        for (a, b) in (0..rows.len()).flat_map(|a| (0..=a).map(move |b| (a, b))) {
            let shorter = rows[a][b].min(rows[b][a]);
            assert_eq!(between.is_below(a, b, limit), shorter < limit);
            assert_eq!(between.distance(b, a), shorter);
        }
    });
}

#[test]
fn lengths_of_many_digits_keep_fifteen() {
    let (third, root) = (1.0 / 3.0, 2_f64.sqrt() * 1e3);
    let instance = Instance::network(3, [(0, 1, third), (1, 2, root)], [0], [2]).build().unwrap();
    approx::assert_relative_eq!(instance.distance(0, 0), third + root, max_relative = 1e-15);
}

#[test]
fn bad_networks_are_refused() {
    let build = |links: &[_], site| Instance::network(2, links.to_vec(), [0], [site]).build();
    assert!(matches!(build(&[(0, 2, 1.0)], 1), Err(InstanceError::Index { .. })));
    assert!(matches!(build(&[(0, 1, 1.0)], 2), Err(InstanceError::Index { .. })));
    assert!(matches!(build(&[(0, 1, -1.0)], 1), Err(InstanceError::Value { .. })));
    for huge in [1e17, 1e30] {
        let links = [(0, 1, 0.25), (0, 1, 0.75), (1, 0, huge)];
        assert!(matches!(build(&links, 1), Err(InstanceError::Unsupported(_))));
    }
    assert_eq!(build(&[], 1).unwrap().distance(0, 0), f64::INFINITY);
}
