//! Capacitated p-median with `bnp`: distinct subproblems, decisions of its own, and the optional
//! hooks, on all threads.
//!
//! A column is a site with the clients that it serves. Each site is one part of a block, priced by a
//! knapsack. The tree first decides how many sites open in a neighbourhood, which takes a row in the
//! master, and then whether a site serves a client, which only bars columns.
//!
//! `cargo run --release --example capacitated_p_median`

use bnp::colgen::{Block, ColGen, Column, Master, Model, Pricing, Request, Row, RowId};
use bnp::{Branching, Candidate, Decision, Goal, Node, Options, Order, Progress, Search, Tree};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use std::error::Error;
use std::time::Duration;

/// A column's data is its site.
type Cluster = Column<usize>;

#[derive(Clone)]
enum Choice {
    /// The number of these sites that open must meet the row.
    Count(Vec<usize>, Row),
    Close(usize),
    Assign {
        client: usize,
        site: usize,
    },
    Forbid {
        client: usize,
        site: usize,
    },
}

impl Choice {
    fn lets_open(&self, own: usize) -> bool {
        !matches!(*self, Self::Close(site) if site == own)
    }

    fn lets_serve(&self, own: usize, served: usize) -> bool {
        match *self {
            Self::Assign { client, site } => client != served || site == own,
            Self::Forbid { client, site } => client != served || site != own,
            Self::Count(..) | Self::Close(_) => true,
        }
    }

    fn counts(&self, site: usize) -> bool {
        matches!(self, Self::Count(sites, _) if sites.contains(&site))
    }
}

impl Decision<usize> for Choice {
    fn admits(&self, column: &Cluster) -> bool {
        let site = *column.data();
        self.lets_open(site) && column.entries().iter().all(|entry| self.lets_serve(site, entry.0))
    }

    fn row(&self) -> Option<Row> {
        if let Self::Count(_, row) = self { Some(*row) } else { None }
    }

    fn coefficient(&self, column: &Cluster) -> f64 {
        f64::from(self.counts(*column.data()))
    }
}

/// Every point is a client and a site. Each thread has a copy.
#[derive(Clone, Default)]
struct Medians {
    distances: Vec<Vec<f64>>,
    demands: Vec<usize>,
    capacity: usize,
    p: usize,
    /// The decisions of the present node, and the rows that some of them add.
    choices: Vec<Choice>,
    rows: Vec<(Choice, RowId)>,
    /// A rounded solution that the tree has not taken yet.
    rounded: Option<Vec<Cluster>>,
}

impl Medians {
    fn cluster(&self, site: usize, clients: Vec<usize>) -> Cluster {
        let cost = clients.iter().map(|&client| self.distances[site][client]).sum();
        Cluster::set(cost, clients, site).in_part(site)
    }

    /// The least value of a site's columns, and the clients of the best one.
    fn knapsack(&self, site: usize, duals: &[f64]) -> (f64, Vec<usize>) {
        if !self.choices.iter().all(|choice| choice.lets_open(site)) {
            return (f64::INFINITY, Vec::new());
        }
        // For each load, the least value of a set of clients within it. For each client, the loads
        // at which it improved that value.
        let (mut best, mut steps) = (vec![0.0; self.capacity + 1], Vec::new());
        for (client, &demand) in self.demands.iter().enumerate() {
            let value = self.distances[site][client] - duals[client];
            if value < 0.0 && self.choices.iter().all(|choice| choice.lets_serve(site, client)) {
                let mut improved = vec![false; best.len()];
                for load in (demand..=self.capacity).rev() {
                    improved[load] = best[load - demand] + value < best[load];
                    best[load] = best[load].min(best[load - demand] + value);
                }
                steps.push((client, improved));
            }
        }
        let (mut load, mut clients) = (self.capacity, Vec::new());
        for (client, improved) in steps.into_iter().rev() {
            if improved[load] {
                load -= self.demands[client];
                clients.push(client);
            }
        }
        let counted = self.rows.iter().filter(|(choice, _)| choice.counts(site));
        (best[self.capacity] - counted.map(|(_, row)| duals[row.index()]).sum::<f64>(), clients)
    }

    /// How much of each site an LP solution opens.
    fn opened(&self, support: &[(&Cluster, f64)]) -> Vec<f64> {
        let mut opened = vec![0.0; self.demands.len()];
        support.iter().for_each(|(column, value)| opened[*column.data()] += value);
        opened
    }
}

impl Pricing for Medians {
    type Data = usize;

    fn price(&self, request: &Request<'_>, found: &mut Vec<Cluster>) -> f64 {
        let (value, clients) = self.knapsack(request.part(), request.duals());
        found.extend(value.is_finite().then(|| self.cluster(request.part(), clients)));
        value
    }
}

impl Branching for Medians {
    type Decision = Choice;

    fn enter(&mut self, node: &mut Node<'_, Self>) {
        self.choices = node.decisions().cloned().collect();
        self.rows = node.rows().map(|(choice, row)| (choice.clone(), row)).collect();
    }

    /// The number of open sites among the nearest 1, 2, 4, … to a site. Closing one site alone gains
    /// little, since its neighbour takes over.
    fn candidates(&mut self, support: &[(&Cluster, f64)]) -> Vec<Candidate<Choice>> {
        let (opened, points) = (self.opened(support), self.demands.len());
        let mut found = Vec::new();
        for centre in (0..points).filter(|&site| fractionality(opened[site]) > 1e-6) {
            let mut near: Vec<_> = (0..points).collect();
            let distances = &self.distances[centre];
            near.sort_by_key(|&site| (site != centre, distances[site] as u64));
            for size in (0..points.ilog2()).map(|power| 1 << power) {
                let count: f64 = near[..size].iter().map(|&site| opened[site]).sum();
                let rows = [Row::packing(count.floor()), Row::covering(count.ceil())];
                let [down, up] = rows.map(|row| Choice::Count(near[..size].to_vec(), row));
                let candidate = Candidate::new(centre * points + size, count, down, up);
                found.push((fractionality(count), candidate));
            }
        }
        found.sort_by(|a, b| b.0.total_cmp(&a.0));
        found.into_iter().filter(|entry| entry.0 > 1e-6).map(|entry| entry.1).collect()
    }

    /// Once the sites are integer: the client and site of the most fractional assignment.
    fn branch(&mut self, support: &[(&Cluster, f64)]) -> Vec<Choice> {
        let points = self.demands.len();
        let mut served = vec![0.0; points * points];
        for (column, value) in support {
            let site = *column.data();
            column.entries().iter().for_each(|entry| served[site * points + entry.0] += value);
        }
        let splits = served.into_iter().map(fractionality).enumerate();
        let most = splits.filter(|split| split.1 > 1e-6).max_by(|a, b| a.1.total_cmp(&b.1));
        most.map_or(Vec::new(), |(at, _)| {
            let (site, client) = (at / points, at % points);
            vec![Choice::Assign { client, site }, Choice::Forbid { client, site }]
        })
    }

    /// Assigns all clients of the greatest fractional column to its site.
    fn dive(&mut self, support: &[(&Cluster, f64)]) -> Vec<Choice> {
        let fractional = support.iter().filter(|used| used.1 < 1.0 - 1e-6);
        fractional.max_by(|a, b| a.1.total_cmp(&b.1)).map_or(Vec::new(), |(column, _)| {
            let site = *column.data();
            column.entries().iter().map(|entry| Choice::Assign { client: entry.0, site }).collect()
        })
    }

    /// Closes each site that would lift the Lagrangean bound to the cutoff in place of the worst of
    /// the best `p`.
    fn fix(&mut self, duals: &[f64], cutoff: f64) -> Vec<Choice> {
        let points = self.demands.len();
        if duals.len() < points {
            return Vec::new();
        }
        let (duals, added) = duals.split_at(points);
        // The rows of the branching are left out, which only weakens this bound.
        let duals = [duals, &vec![0.0; added.len()]].concat();
        let values: Vec<_> = (0..points).map(|site| self.knapsack(site, &duals).0).collect();
        let mut ranked = values.clone();
        ranked.sort_by(f64::total_cmp);
        let others: f64 = duals.iter().chain(&ranked[..self.p - 1]).sum();
        let is_dear = |value: f64| value.is_finite() && others + value > cutoff + 1e-6;
        (0..points).filter(|&site| is_dear(values[site])).map(Choice::Close).collect()
    }

    /// Opens the `p` sites that the LP opens most, and gives each client, largest first, the nearest
    /// one that has room.
    fn round(&mut self, support: &[(&Cluster, f64)]) {
        let opened = self.opened(support);
        let mut sites: Vec<_> = (0..opened.len()).collect();
        let mut clients = sites.clone();
        sites.sort_by(|&a, &b| opened[b].total_cmp(&opened[a]));
        clients.sort_by_key(|&client| std::cmp::Reverse(self.demands[client]));
        let mut open: Vec<_> = sites[..self.p].iter().map(|&site| (site, 0, Vec::new())).collect();
        for client in clients {
            let (demand, distances) = (self.demands[client], &self.distances[client]);
            let roomy = open.iter_mut().filter(|(_, load, _)| load + demand <= self.capacity);
            let nearest = roomy.min_by(|a, b| distances[a.0].total_cmp(&distances[b.0]));
            let Some((_, load, served)) = nearest else { return };
            *load += demand;
            served.push(client);
        }
        let clusters = open.into_iter().map(|(site, _, served)| self.cluster(site, served));
        self.rounded = Some(clusters.collect());
    }

    fn solution(&mut self) -> Option<Vec<Cluster>> {
        self.rounded.take()
    }
}

/// The distance to the nearest integer.
fn fractionality(value: f64) -> f64 {
    (value - value.round()).abs()
}

impl Medians {
    /// Random points with integer distances, and a tenth more capacity than demand.
    fn random(points: usize, p: usize, seed: u64) -> Self {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let places: Vec<[f64; 2]> = (0..points).map(|_| rng.random()).collect();
        let from = |[x, y]: &[f64; 2]| {
            places.iter().map(|[a, b]| (100.0 * (x - a).hypot(y - b)).floor()).collect()
        };
        let demands: Vec<_> = (0..points).map(|_| rng.random_range(1..10)).collect();
        let capacity = 11 * demands.iter().sum::<usize>() / (10 * p);
        let distances = places.iter().map(from).collect();
        Self { distances, demands, capacity, p, ..Self::default() }
    }

    fn solve(&self, options: &Options) -> Result<Search<usize>, Box<dyn Error>> {
        let points = self.demands.len();
        // No distance reaches 150, so no solution costs more than this.
        let model = Model::new(150.0 * points as f64)
            .rows(vec![Row::partitioning(1.0); points])
            .block(Block::exactly(self.p).parts(points));
        let tree = Tree::new(ColGen::new().parallel(false), Goal::minimize().step(1.0));
        let tree = tree.order(Order::Plunging).diving(100).strong_branching(4);
        let budget = options.start()?;
        let mut copies = vec![self.clone(); budget.threads()];
        Ok(tree.session(Master::new(model)?).run(&mut copies, usize::MAX, &budget)?)
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let show = |progress: &Progress| {
        if let Some(open) = progress.open_nodes() {
            println!("{} nodes, {open} open, bound {:?}", progress.nodes(), progress.bound());
        }
    };
    let options = Options::new()
        .time_limit(Duration::from_secs(10))
        .observer(show)
        .on_warning(|warning| eprintln!("warning: {warning}"));
    let search = Medians::random(50, 6, 1).solve(&options)?;
    println!("{}", search.outcome());
    for (cluster, _) in search.best().iter().flat_map(|best| best.columns()) {
        let clients: Vec<_> = cluster.entries().iter().map(|entry| entry.0).collect();
        println!("site {} serves {clients:?}", cluster.data());
    }
    Ok(())
}

#[test]
fn the_optimum_matches_enumeration() {
    /// Tries the next client at each site that has room and is open or may be opened.
    fn least(problem: &Medians, client: usize, loads: &mut [usize]) -> f64 {
        let Some(demand) = problem.demands.get(client) else { return 0.0 };
        let mut best = f64::INFINITY;
        for site in 0..loads.len() {
            loads[site] += demand;
            let open = loads.iter().filter(|&&load| load > 0).count();
            if loads[site] <= problem.capacity && open <= problem.p {
                best =
                    best.min(problem.distances[site][client] + least(problem, client + 1, loads));
            }
            loads[site] -= demand;
        }
        best
    }
    for seed in 0..60 {
        let problem = Medians::random(8, 3, seed);
        let search = problem.solve(&Options::new()).unwrap();
        let optimum = least(&problem, 0, &mut [0; 8]);
        assert_eq!((search.cost(), search.bound()), (optimum, optimum), "seed {seed}");
    }
}

#[test]
fn a_search_without_time_says_so() {
    let search = Medians::random(8, 3, 0).solve(&Options::new().time_limit(Duration::ZERO));
    assert_eq!(search.unwrap().status(), bnp::Status::TimeLimit);
}
