//! The benchmark instances and reference values.

use super::request::DataFile;
use super::{Bench, site_data};
use anyhow::{Context, Result, ensure};
use facloc::{Instance, Rounding};
use location_io::{Generator, Reader};
use serde::de::DeserializeOwned;
use std::fmt;
use std::path::PathBuf;
use std::rc::Rc;

/// The side of the square that generated points lie in.
pub(super) const SIDE: f64 = 10_000.0;

/// An instance, with the distances that the literature uses for it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Source {
    /// The graph of this number, from 1 to 40.
    OrLibrary(usize),
    /// The SJC set of this many points, with its demands.
    Sjc(usize),
    /// A TSPLIB file with unit weights and distances rounded down.
    Tsplib(String),
    /// A TSPLIB file with distances that are exact, or rounded to the nearest integer.
    Points { name: String, is_rounded: bool },
    /// Any file of the data folder.
    File(DataFile),
    /// Clustered clients and sites, with costs at which about `open` sites pay.
    Priced { clients: usize, sites: usize, open: usize },
    /// The same points, with capacities that leave `open` sites 90% full.
    Filled { clients: usize, sites: usize, open: usize },
    /// `samples/italy.csv`, with seeded costs and groups.
    Italy,
    /// PCB3038 with the demands of Lorena and Senne.
    Pcb3038,
    /// A census set, on a sphere of 6,378,100 m.
    Census(String),
    /// GeoNames' `cities1000`, weighted by population.
    GeoNames,
    /// What `facloc generate` makes by default: points spread evenly over a square.
    Generated { clients: usize, sites: usize },
    /// What `facloc generate CLIENTS --clusters CLUSTERS --seed 5` makes; every client is a site.
    Towns { clients: usize, clusters: usize },
    /// A [generated network](super::network::generate) of `side` × `side` nodes.
    Network { side: usize, clients: usize, sites: usize, seed: u64 },
}

impl fmt::Display for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::OrLibrary(number) => write!(f, "pmed{number}"),
            Self::Sjc(points) => write!(f, "SJC{points}"),
            Self::Tsplib(name) | Self::Census(name) => f.write_str(name),
            Self::Points { name, is_rounded: false } => f.write_str(name),
            Self::Points { name, is_rounded: true } => write!(f, "{name} rounded"),
            Self::Towns { clients, clusters: 0 } => write!(f, "{clients} uniform"),
            Self::Towns { clients, .. } => write!(f, "{clients} clustered"),
            Self::File(file) => f.write_str(&file.name),
            Self::Priced { clients, sites, open } => write!(f, "{clients}x{sites} open~{open}"),
            Self::Filled { clients, sites, .. } => write!(f, "{clients}x{sites} 90% full"),
            Self::Italy => f.write_str("italy"),
            Self::Network { side, seed, .. } => write!(f, "{} nodes #{seed}", side * side),
            Self::Pcb3038 => f.write_str("PCB3038"),
            Self::GeoNames => f.write_str("cities1000"),
            Self::Generated { clients, sites } => write!(f, "{clients}x{sites}"),
        }
    }
}

/// The user's data folder, and the instance that was used last.
#[derive(Default)]
pub(super) struct Data {
    folder: PathBuf,
    last: Option<(Source, Rc<Instance>)>,
}

impl Data {
    pub(super) fn open(folder: PathBuf) -> Result<Self> {
        for part in ["data", "reference"] {
            ensure!(folder.join(part).is_dir(), "{} has no folder `{part}`", folder.display());
        }
        Ok(Self { folder, last: None })
    }

    /// A path within the folder, such as `data/orlib/pmed1.txt`.
    pub(super) fn path(&self, relative: &str) -> PathBuf {
        self.folder.join(relative)
    }

    pub(super) fn text(&self, relative: &str) -> Result<String> {
        std::fs::read_to_string(self.path(relative)).with_context(|| format!("reading {relative}"))
    }

    /// The rows of a CSV file in `reference/`, with fields named as its columns are.
    pub(super) fn reference<T: DeserializeOwned>(&self, file: &str) -> Result<Vec<T>> {
        let text = self.text(&format!("reference/{file}"))?;
        let rows = csv::Reader::from_reader(text.as_bytes()).into_deserialize();
        rows.collect::<Result<_, _>>().with_context(|| format!("reading {file}"))
    }
}

impl Bench {
    /// Loads an instance. Only the last one is kept, so that it alone counts towards peak memory.
    pub(super) fn instance(&mut self, source: &Source) -> Result<Rc<Instance>> {
        let kept = self.data.last.take().filter(|(last, _)| last == source);
        let instance = match kept {
            Some((_, instance)) => instance,
            None => Rc::new(self.load(source).with_context(|| format!("loading {source}"))?),
        };
        self.data.last = Some((source.clone(), Rc::clone(&instance)));
        Ok(instance)
    }

    fn load(&mut self, source: &Source) -> Result<Instance> {
        let path = |file: &str| self.data.path(&format!("data/{file}"));
        let reader = |file: &str| Reader::new(path(file));
        let reader = match source {
            Source::OrLibrary(_) => reader(&format!("orlib/{source}.txt")),
            Source::Sjc(_) => reader(&format!("sjc/{source}.txt"))
                .weights(path(&format!("sjc/demand-{source}.dat"))),
            Source::Tsplib(name) => reader(&format!("tsplib/{name}.tsp")).round(Rounding::Floor),
            Source::Points { name, is_rounded } => reader(&format!("tsplib/{name}.tsp"))
                .round(if *is_rounded { Rounding::Nearest } else { Rounding::None }),
            &Source::Towns { clients, clusters } => {
                return Ok(Generator::new(clients).clusters(clusters).seed(5).instance()?);
            }
            Source::File(file) => file.reader(path(&file.path)),
            &Source::Priced { clients, sites, open } => {
                return site_data::priced(clients, sites, open);
            }
            &Source::Filled { clients, sites, open } => {
                return site_data::filled(clients, sites, open);
            }
            Source::Italy => return site_data::italy(),
            &Source::Network { side, clients, sites, seed } => {
                return super::network::generate(side, clients, sites, seed);
            }
            Source::Pcb3038 => reader("lorena/p3038_1000.dat"),
            Source::Census(name) => reader(&format!("census/{name}.txt")).earth_radius(6_378_100.0),
            Source::GeoNames => {
                let towns = self.peers.geonames()?;
                let builder = Instance::geographic(towns.iter().map(|town| [town[0], town[1]]));
                return Ok(builder.weights(towns.iter().map(|town| town[2])).build()?);
            }
            &Source::Generated { clients, sites } => {
                return Ok(Generator::new(clients).sites(sites).instance()?);
            }
        };
        Ok(reader.read()?.into_instance())
    }
}
