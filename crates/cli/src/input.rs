//! The flags that say how to read the input.

use crate::values::{self, Columns};
use clap::Args;
use facloc::Rounding;
use location_io::{Decimal, Format, Reader};
use std::path::PathBuf;

/// Applies a builder method if its flag was given.
pub(crate) fn given<B, T>(builder: B, flag: Option<T>, set: impl FnOnce(B, T) -> B) -> B {
    match flag {
        Some(value) => set(builder, value),
        None => builder,
    }
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Input")]
pub(crate) struct Reading {
    /// The input's format, if detection should not decide
    #[arg(long, value_name = "F")]
    #[arg(value_parser = values::choice(Format::ALL, Format::name))]
    format: Option<Format>,
    /// One weight a line, or a table of ids and weights
    #[arg(long, value_name = "FILE")]
    weights: Option<PathBuf>,
    /// Columns by header or position; roles: id x y lat lon weight client site distance
    #[arg(long, value_name = "ROLE=NAME,…")]
    columns: Vec<Columns>,
    /// The sphere's radius for latitude and longitude [default: 6371008.8, metres]
    #[arg(long, value_name = "M", value_parser = values::positive, allow_negative_numbers = true)]
    earth_radius: Option<f64>,
    /// The decimal mark, where a file leaves it open
    #[arg(long, value_name = "MARK", value_parser = values::choice(Decimal::ALL, Decimal::name))]
    decimal: Option<Decimal>,
    /// The code page of text that is not Unicode [default: a guess, which the summary names]
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    /// The worksheet of an xlsx input
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,
}

impl Reading {
    pub(crate) fn apply(&self, mut reader: Reader) -> Reader {
        for (role, name) in self.columns.iter().flat_map(|columns| &columns.0) {
            reader = reader.column(*role, name);
        }
        reader = given(reader, self.format, Reader::format);
        reader = given(reader, self.weights.as_ref(), Reader::weights);
        reader = given(reader, self.earth_radius, Reader::earth_radius);
        reader = given(reader, self.decimal, Reader::decimal);
        reader = given(reader, self.encoding.as_ref(), Reader::encoding);
        given(reader, self.sheet.as_ref(), Reader::sheet)
    }
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Sites and distances")]
pub(crate) struct Sites {
    /// Candidate sites, as points or ids [default: the clients]
    #[arg(long, value_name = "FILE")]
    sites: Option<PathBuf>,
    /// Sites already open, as points or ids; -p counts new ones only
    #[arg(long, value_name = "FILE")]
    existing: Option<PathBuf>,
    /// Candidates that must open; they count towards p
    #[arg(long, value_name = "ID,…", alias = "required")]
    require: Vec<String>,
    /// Candidates that must stay closed
    #[arg(long, value_name = "ID,…", alias = "forbidden")]
    forbid: Vec<String>,
    /// Beside a table of distances: the clients by id, with points or weights
    #[arg(long, value_name = "FILE")]
    clients: Option<PathBuf>,
    /// Round the exact distances [default: a TSPLIB file's own rule, else none]
    #[arg(long, value_name = "RULE", value_parser = values::rounding())]
    round: Option<Rounding>,
}

impl Sites {
    pub(crate) fn apply(&self, mut reader: Reader) -> Reader {
        reader = given(reader, self.sites.as_ref(), Reader::sites);
        reader = given(reader, self.existing.as_ref(), Reader::existing);
        reader = given(reader, self.clients.as_ref(), Reader::clients);
        given(reader, self.round, Reader::round).require(&self.require).forbid(&self.forbid)
    }
}
