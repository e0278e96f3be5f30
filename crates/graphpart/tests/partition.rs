//! Partitions of the paper's example and of seeded graphs.

use graphpart::{Budget, CoveringGraph, Cut, Metis, Partition, PartitionError, Partitioner};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// The 12 clients and 7 sites of Senne, Pereira and Lorena (2010), numbered from zero.
fn example() -> CoveringGraph {
    let sets: [&[u32]; 12] = [
        &[0],
        &[0],
        &[0, 1],
        &[3],
        &[2, 3],
        &[0, 1, 2, 4],
        &[1, 5],
        &[1, 4, 5],
        &[2, 3, 6],
        &[3],
        &[4, 6],
        &[6],
    ];
    let mut graph = CoveringGraph::new(7);
    for (sites, demand) in sets.into_iter().zip([3, 1, 2, 4, 5, 2, 3, 7, 1, 1, 2, 2]) {
        graph.add_client(sites, f64::from(demand)).unwrap();
    }
    graph
}

/// Points in a square, each a client and a site.
fn scattered(points: usize, radius: f64, seed: u64) -> CoveringGraph {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let places: Vec<[f64; 2]> = (0..points).map(|_| rng.random()).collect();
    let mut graph = CoveringGraph::new(points);
    for [x, y] in &places {
        let near = (0..).zip(&places).filter(|(_, [a, b])| (x - a).hypot(y - b) < radius);
        let sites: Vec<_> = near.map(|entry| entry.0).collect();
        graph.add_client(&sites, f64::from(rng.random_range(0..10)).powi(2)).unwrap();
    }
    graph
}

#[test]
fn the_papers_partition_cuts_clients_6_and_11() {
    let papers = Partition::new(&example(), &[0, 0, 1, 1, 0, 0, 1]).unwrap();
    assert_eq!((papers.cut_clients(), papers.cut_demand()), (&[5, 10][..], 4.0));
    let [first, second] = papers.clusters() else { panic!("there must be two clusters") };
    assert_eq!((first.sites(), first.clients()), (&[0, 1, 4, 5][..], &[0, 1, 2, 6, 7][..]));
    assert_eq!((second.sites(), second.clients()), (&[2, 3, 6][..], &[3, 4, 8, 9, 11][..]));
    for &cut in Cut::ALL {
        let found = Metis::new().cut(cut).partition(&example(), 2, &Budget::unlimited()).unwrap();
        assert_eq!(found.cut_clients(), papers.cut_clients(), "{cut}");
    }
}

#[test]
fn every_site_is_in_one_cluster_whatever_the_graph_and_the_count() {
    for seed in 0..120 {
        let (points, wanted) =
            (seed as usize % 40, [1, 2, 3, 7, 30, usize::MAX][seed as usize % 6]);
        let graph = scattered(points, [0.0, 0.1, 0.3, 2.0][seed as usize / 6 % 4], seed);
        for &cut in Cut::ALL {
            let partition = Metis::new().cut(cut).partition(&graph, wanted, &Budget::unlimited());
            let partition = partition.unwrap();
            let clusters = partition.clusters();
            let mut sites: Vec<_> = clusters.iter().flat_map(|c| c.sites()).copied().collect();
            sites.sort_unstable();
            assert_eq!(sites, (0..points).collect::<Vec<_>>());
            assert!(clusters.len() <= wanted && 2 * clusters.len() >= wanted.min(points), "{seed}");
            let inside: usize = clusters.iter().map(|cluster| cluster.clients().len()).sum();
            let covered = graph.clients().filter(|client| !client.0.is_empty()).count();
            assert_eq!(inside + partition.cut_clients().len(), covered);
        }
    }
}

#[test]
fn cutting_by_demand_cuts_less_demand_in_balanced_and_repeatable_clusters() {
    for seed in 0..4 {
        let (graph, budget) = (scattered(500, 0.06, seed), Budget::unlimited());
        let by = |cut| Metis::new().cut(cut).partition(&graph, 5, &budget).unwrap();
        let (edges, demand) = (by(Cut::Edges), by(Cut::Demand));
        assert!(demand.cut_demand() < edges.cut_demand(), "{seed}");
        assert!(
            demand.clusters().iter().all(|cluster| (70..=135).contains(&cluster.sites().len()))
        );
        assert_eq!(demand, by(Cut::Demand));
    }
}

#[test]
fn bad_clients_and_counts_are_refused() {
    let mut graph = example();
    assert_eq!(graph.add_client(&[1, 7], 1.0), Err(PartitionError::Site(12, 7)));
    assert_eq!(graph.add_client(&[1, 2, 1], 1.0), Err(PartitionError::Site(12, 1)));
    assert_eq!(graph.add_client(&[1], -1.0), Err(PartitionError::Demand(12, -1.0)));
    assert_eq!(Partition::new(&graph, &[0]), Err(PartitionError::Labels(1, 7)));
    let none = Metis::new().partition(&graph, 0, &Budget::unlimited());
    assert_eq!(none, Err(PartitionError::NoClusters));
}
