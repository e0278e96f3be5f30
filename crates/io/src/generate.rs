//! Seeded instances.

use location_core::{Instance, InstanceError};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use std::io::{self, Write};

const SIDE: f64 = 10_000.0;

/// Each part of an instance has its own random stream, so that none depends on another's size.
#[derive(Clone, Copy)]
enum Stream {
    Centres,
    Clients,
    Weights,
    Sites,
    Facilities,
}

/// Random points in a square of side 10,000, to two decimals, with whole weights from 1 to 100.
///
/// The same settings give the same instance on every machine, in memory and in a file.
///
/// ```
/// use location_io::Generator;
///
/// let instance = Generator::new(1000).clusters(8).sites(50).seed(7).instance()?;
/// assert_eq!((instance.client_count(), instance.site_count()), (1000, 50));
/// # Ok::<(), location_core::InstanceError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct Generator {
    clients: usize,
    sites: Option<usize>,
    clusters: usize,
    seed: u64,
    unit_costs: bool,
}

impl Generator {
    /// This many clients, spread evenly, which are also the sites.
    pub fn new(clients: usize) -> Self {
        Self { clients, sites: None, clusters: 0, seed: 0, unit_costs: false }
    }

    /// Gathers nine points in ten around this many towns of unequal size; 0 spreads them evenly.
    pub fn clusters(mut self, clusters: usize) -> Self {
        self.clusters = clusters;
        self
    }

    /// Separate candidate sites, spread as the clients are.
    pub fn sites(mut self, sites: usize) -> Self {
        self.sites = Some(sites);
        self
    }

    /// The seed; the default is 0.
    pub fn seed(mut self, seed: u64) -> Self {
        self.seed = seed;
        self
    }

    /// Whether a Weber instance has random whole unit costs from 1 to 10. By default it has none.
    pub fn unit_costs(mut self, random: bool) -> Self {
        self.unit_costs = random;
        self
    }

    fn random(&self, stream: Stream) -> ChaCha8Rng {
        let mut random = ChaCha8Rng::seed_from_u64(self.seed);
        random.set_stream(stream as u64);
        random
    }

    fn points(&self, stream: Stream, count: usize) -> impl Iterator<Item = [f64; 2]> + use<> {
        let (mut centres, mut random) = (self.random(Stream::Centres), self.random(stream));
        let clusters = self.clusters.min(self.clients);
        let towns: Vec<[f64; 3]> = (0..clusters).map(|_| centres.random()).collect();
        let spread = 0.1 / (clusters as f64).sqrt();
        let mut point = move || -> [f64; 2] {
            if towns.is_empty() || random.random_bool(0.1) {
                return random.random();
            }
            let draw: f64 = random.random();
            let [x, y, size] = towns[(draw * draw * clusters as f64) as usize];
            [x, y].map(|centre| {
                // Four uniform numbers make a bell without functions that differ between machines.
                let bell = random.random::<[f64; 4]>().iter().sum::<f64>() - 2.0;
                let place = (centre + bell * spread * (1.0 + 2.0 * size)).abs();
                place.min(2.0 - place)
            })
        };
        (0..count).map(move |_| point().map(|share| (share * SIDE * 100.0).round() / 100.0))
    }

    fn weights(&self) -> impl Iterator<Item = u32> + use<> {
        let mut random = self.random(Stream::Weights);
        (0..self.clients).map(move |_| random.random_range(1..=100))
    }

    fn clients(&self) -> impl Iterator<Item = ([f64; 2], u32)> + use<> {
        self.points(Stream::Clients, self.clients).zip(self.weights())
    }

    /// The instance itself.
    ///
    /// # Errors
    /// When a count is zero or above [`Instance::MAX_POINTS`].
    pub fn instance(&self) -> Result<Instance, InstanceError> {
        if self.clients.max(self.sites.unwrap_or(0)) > Instance::MAX_POINTS {
            // An empty table of this shape is refused for its size, with nothing allocated.
            return Instance::sparse(self.clients, self.sites.unwrap_or(1), []).build();
        }
        let builder = Instance::planar(self.points(Stream::Clients, self.clients))
            .weights(self.weights().map(f64::from));
        match self.sites {
            Some(sites) => builder.sites(self.points(Stream::Sites, sites)).build(),
            None => builder.build(),
        }
    }

    /// Writes the clients as CSV: `x,y,weight`.
    ///
    /// # Errors
    /// When writing fails.
    pub fn write_clients(&self, mut out: impl Write) -> io::Result<()> {
        writeln!(out, "x,y,weight")?;
        self.clients().try_for_each(|([x, y], weight)| writeln!(out, "{x},{y},{weight}"))
    }

    /// Writes the sites as CSV: `x,y`.
    ///
    /// # Errors
    /// When writing fails.
    pub fn write_sites(&self, mut out: impl Write) -> io::Result<()> {
        let own = self.sites.map(|sites| (Stream::Sites, sites));
        let (stream, count) = own.unwrap_or((Stream::Clients, self.clients));
        writeln!(out, "x,y")?;
        self.points(stream, count).try_for_each(|[x, y]| writeln!(out, "{x},{y}"))
    }

    /// Writes a Weber problem as JSON. The capacities are whole, differ by up to a factor of three,
    /// and sum to the demand.
    ///
    /// # Errors
    /// When writing fails.
    pub fn write_weber(&self, facilities: usize, mut out: impl Write) -> io::Result<()> {
        let comma = |index| if index == 0 { "" } else { "," };
        write!(out, "{{\"customers\": [")?;
        for (index, ([x, y], demand)) in self.clients().enumerate() {
            write!(out, "{}\n  {{\"x\": {x}, \"y\": {y}, \"demand\": {demand}}}", comma(index))?;
        }
        let mut random = self.random(Stream::Facilities);
        let shares: Vec<u64> = (0..facilities).map(|_| random.random_range(50..=150)).collect();
        let (mut demand, mut whole) =
            (self.weights().map(u64::from).sum::<u64>(), shares.iter().sum::<u64>());
        write!(out, "],\n \"capacities\": [")?;
        for (index, share) in shares.into_iter().enumerate() {
            let capacity = demand * share / whole;
            (demand, whole) = (demand - capacity, whole - share);
            write!(out, "{}{capacity}", comma(index))?;
        }
        if self.unit_costs {
            write!(out, "],\n \"unit_costs\": [")?;
            for facility in 0..facilities {
                write!(out, "{}\n  [", comma(facility))?;
                for customer in 0..self.clients {
                    write!(out, "{}{}", comma(customer), random.random_range(1..=10_u32))?;
                }
                write!(out, "]")?;
            }
        }
        writeln!(out, "]}}")
    }
}
