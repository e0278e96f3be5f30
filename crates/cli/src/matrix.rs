//! The command that writes an instance's distances.

use crate::failure::{Failure, Result};
use crate::input::{Reading, Sites, given};
use crate::{outputs, roads, warnings};
use clap::Args;
use facloc::Options;
use location_io::{Distance, Output, Reader};
use std::path::PathBuf;

#[derive(Debug, Args)]
pub(crate) struct Arguments {
    /// The clients as points, or a table of distances
    #[arg(value_name = "INPUT")]
    input: PathBuf,
    /// The file to write [default: standard output]
    #[arg(long, short, value_name = "FILE.csv")]
    out: Option<PathBuf>,
    /// Leave out the pairs that are further apart
    #[arg(long, value_name = "D", allow_negative_numbers = true)]
    max_distance: Option<Distance>,
    /// Use at most this many threads [default: every core]
    #[arg(long, value_name = "T")]
    threads: Option<usize>,
    #[command(flatten)]
    sites: Sites,
    #[command(flatten)]
    reading: Reading,
}

impl Arguments {
    pub(crate) fn run(&self) -> Result {
        let reader = self.sites.apply(self.reading.apply(Reader::new(&self.input)));
        let budget = given(Options::new(), self.threads, Options::threads).start();
        let budget = budget.map_err(Failure::usage)?;
        // Reading runs on the global pool, which works as well if this fails.
        let _ = rayon::ThreadPoolBuilder::new().num_threads(budget.threads()).build_global();
        let file = self.file(&reader)?;
        let dataset = roads::read(&reader)?;
        warnings::announce(dataset.warnings(), self.reading.strict)?;
        let most = self.max_distance.map_or(Ok(f64::INFINITY), |most| dataset.convert(most))?;
        let mut pairs = 0;
        outputs::emit(file.as_ref(), |out| {
            dataset.write_distances(out, most, &budget).map(|count| pairs = count)
        })?;
        let Some(file) = file.filter(|file| !file.is_standard_output()) else { return Ok(()) };
        outputs::emit(None, |out| {
            for note in dataset.notes().iter().filter(|note| note.topic() != "warning") {
                writeln!(
                    out,
                    "{:<10} {}",
                    note.topic(),
                    note.text().replace(char::is_control, " ")
                )?;
            }
            writeln!(out, "{:<10} {pairs} pairs to {}", "wrote", file.path().display())
        })
    }

    /// The output, which is checked before anything is read.
    fn file(&self, reader: &Reader) -> Result<Option<Output>> {
        let Some(path) = &self.out else { return Ok(None) };
        let (file, extension) = (outputs::open(path)?, path.extension().unwrap_or_default());
        let fault = if !(extension.eq_ignore_ascii_case("csv") || file.is_stream()) {
            "must end in .csv"
        } else if reader.files().any(|input| input.canonicalize().is_ok_and(|at| at == file.path()))
        {
            "is an input, and would be overwritten"
        } else {
            return Ok(Some(file));
        };
        Err(Failure::usage(format!("{} {fault}", path.display())))
    }
}
