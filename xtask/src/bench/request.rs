//! Cases with costs, capacities or rules, which any model answers through a [`Request`].

use super::Bench;
use super::case::Case;
use super::compare::Row;
use super::data::Source;
use super::peer::Peer;
use super::table::rounded;
use anyhow::{Context, Result};
use facloc::{Request, Rounding};
use location_io::Reader;
use std::path::PathBuf;

/// The general MIP solvers, which take p-median, fixed-charge location and set covering with costs
/// and capacities, but no other rule.
pub(super) const MIP_SOLVERS: &[Peer] = &[Peer::Highs, Peer::Scip];

/// A file of the data folder, and the flags that read it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct DataFile {
    pub(super) name: String,
    /// The path within `data/`.
    pub(super) path: String,
    pub(super) has_costs: bool,
    /// `auto`, or one number for all sites.
    pub(super) capacity: Option<String>,
    pub(super) is_unweighted: bool,
    pub(super) rounding: Option<Rounding>,
}

impl DataFile {
    pub(super) fn reader(&self, path: PathBuf) -> Reader {
        let reader = Reader::new(path).unweighted(self.is_unweighted);
        let reader = reader.cost(if self.has_costs { "auto" } else { "none" });
        let reader = reader.capacity(self.capacity.as_deref().unwrap_or("none"));
        self.rounding.into_iter().fold(reader, Reader::round)
    }
}

/// A row of the reference files whose instances are given by `file` and `parameters`.
#[derive(Clone, Debug, serde::Deserialize)]
pub(super) struct Reference {
    pub(super) instance: String,
    pub(super) file: String,
    parameters: String,
    best: f64,
    proven: String,
}

impl Reference {
    /// The value of `name=value` among its parameters.
    pub(super) fn parameter(&self, name: &str) -> Option<&str> {
        let mut pairs = self.parameters.split(';').filter_map(|pair| pair.split_once('='));
        pairs.find(|pair| pair.0 == name).map(|pair| pair.1)
    }

    pub(super) fn p(&self) -> Result<usize> {
        Ok(self.parameter("p").with_context(|| format!("{} has no p", self.instance))?.parse()?)
    }

    /// Its file, read without costs or capacities.
    pub(super) fn data(&self) -> DataFile {
        DataFile { name: self.instance.clone(), path: self.file.clone(), ..DataFile::default() }
    }

    /// The case of a `request` on this row's `file`, with 60 s.
    pub(super) fn case(&self, file: DataFile, request: Request) -> Case {
        Case::asking(Source::File(file), request).best(self.best, self.proven == "yes")
    }
}

impl Bench {
    /// Our total time is at most that of the faster MIP solver on each row, over `factor`. A peer
    /// that reaches its limit counts only that long, so the ratio is then a lower limit.
    pub(super) fn faster_than_mip_solvers(&self, rows: &[Row], factor: f64) {
        let times = |row: &Row| {
            let peers = MIP_SOLVERS.iter().filter_map(|&peer| row.peer(peer));
            Some([row.ours.seconds, peers.map(|answer| answer.seconds).reduce(f64::min)?])
        };
        let total = rows.iter().filter_map(times).reduce(|a, b| [a[0] + b[0], a[1] + b[1]]);
        if let Some([ours, theirs]) = total {
            let target = format!("at least {factor}× faster than the faster of HiGHS and SCIP");
            let measured = format!(
                "{} s against {} s, {}×",
                rounded(ours),
                rounded(theirs),
                rounded(theirs / ours)
            );
            self.target(&target, measured, theirs >= factor * ours);
        }
    }

    /// All rows together take at most this many seconds.
    pub(super) fn in_total(&self, rows: &[Row], seconds: f64) {
        let total: f64 = rows.iter().map(|row| row.ours.seconds).sum();
        self.target(
            &format!("at most {seconds} s in total"),
            rounded(total) + " s",
            total <= seconds,
        );
    }
}
