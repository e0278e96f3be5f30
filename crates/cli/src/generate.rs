//! The command that writes seeded instances.

use crate::failure::{Failure, Result};
use crate::input::given;
use crate::outputs::{emit, open};
use clap::Args;
use clap::builder::RangedU64ValueParser;
use facloc::Instance;
use location_io::Generator;
use std::path::PathBuf;

fn up_to(most: usize) -> RangedU64ValueParser<usize> {
    (1..=most as u64).into()
}

#[derive(Debug, Args)]
pub(crate) struct Arguments {
    /// The number of clients, in a square of side 10,000 and with weights from 1 to 100
    #[arg(value_name = "CLIENTS", value_parser = up_to(Instance::MAX_POINTS))]
    clients: usize,
    /// Gather the points around this many towns [default: spread them evenly]
    #[arg(long, value_name = "K", value_parser = up_to(1_000_000))]
    clusters: Option<usize>,
    /// Also make this many separate candidate sites
    #[arg(long, value_name = "M", value_parser = up_to(Instance::MAX_POINTS))]
    #[arg(requires = "sites_out", conflicts_with = "facilities")]
    sites: Option<usize>,
    /// The CSV file for those sites
    #[arg(long, value_name = "FILE", requires = "sites")]
    sites_out: Option<PathBuf>,
    /// Write a Weber problem as JSON, with this many capacitated facilities
    #[arg(long, value_name = "M", value_parser = up_to(1_000_000))]
    facilities: Option<usize>,
    /// Give the Weber problem random unit costs from 1 to 10
    #[arg(long, requires = "facilities")]
    unit_costs: bool,
    /// The same seed gives the same instance
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// The file to write [default: standard output]
    #[arg(long, short, value_name = "FILE")]
    out: Option<PathBuf>,
}

impl Arguments {
    pub(crate) fn run(&self) -> Result {
        let file = self.out.as_deref().map(open).transpose()?;
        let sites_file = self.sites_out.as_deref().map(open).transpose()?;
        if file.is_some() && file == sites_file {
            return Err(Failure::usage("--out and --sites-out name the same file"));
        }
        let costs = self.facilities.filter(|_| self.unit_costs).unwrap_or(0);
        if costs.saturating_mul(self.clients) > Instance::MAX_CELLS {
            return Err(Failure::usage(format!("the limit is {} unit costs", Instance::MAX_CELLS)));
        }
        let mut generator =
            Generator::new(self.clients).seed(self.seed).unit_costs(self.unit_costs);
        generator = given(generator, self.clusters, Generator::clusters);
        generator = given(generator, self.sites, Generator::sites);
        if let Some(file) = &sites_file {
            emit(Some(file), |out| generator.write_sites(out))?;
        }
        emit(file.as_ref(), |out| match self.facilities {
            Some(facilities) => generator.write_weber(facilities, out),
            None => generator.write_clients(out),
        })
    }
}
