//! The flags that say how to read the input.

use crate::roads::Roads;
use crate::values::{self, Columns};
use clap::Args;
use facloc::Rounding;
use location_io::{Decimal, Distance, Format, Reader};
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
    /// Columns by header or position; roles: id x y lat lon geometry weight demand group client site distance node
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
    /// The layer of a GeoPackage, or the file in a zip; any file may also be given as FILE:NAME
    #[arg(long, value_name = "NAME", conflicts_with = "sheet")]
    layer: Option<String>,
    /// The coordinate system of files that declare none, such as EPSG:25832, or `local`
    #[arg(long, value_name = "CODE")]
    crs: Option<String>,
    /// Make every warning an error
    #[arg(long)]
    pub(crate) strict: bool,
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
        reader = given(reader, self.layer.as_ref(), Reader::layer);
        reader = given(reader, self.crs.as_ref(), Reader::crs);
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
    /// The sites' column of `existing`, `required`, `forbidden` or `candidate`
    #[arg(long, value_name = "COLUMN")]
    status: Option<String>,
    /// Opening costs: one number for all sites, a column, `auto` for the file's own, or `none`
    #[arg(long, value_name = "X", allow_negative_numbers = true)]
    cost: Option<String>,
    /// Capacities: one number for all sites, a column, `auto` for the file's own, or `none`
    #[arg(long, value_name = "X", allow_negative_numbers = true)]
    capacity: Option<String>,
    /// Every client weighs 1 in the objective, and its demand still uses capacity
    #[arg(long)]
    unweighted: bool,
    /// Beside a table of distances: the clients by id, with points or weights
    #[arg(long, value_name = "FILE")]
    clients: Option<PathBuf>,
    /// Round the exact distances [default: a TSPLIB file's own rule, else none]
    #[arg(long, value_name = "RULE", value_parser = values::rounding())]
    round: Option<Rounding>,
    /// Give each pair that a table lacks the distance of the way back
    #[arg(long)]
    symmetric: bool,
    /// The distance from a client of a table to the site of the same id
    #[arg(long, value_name = "D", allow_negative_numbers = true)]
    self_distance: Option<Distance>,
    /// The rows of the matrix, or the origins of the long table, are the sites
    #[arg(long)]
    transpose: bool,
    /// What a table has in place of a distance where there is no route, such as NA or -1; may repeat
    #[arg(long, value_name = "VALUE", allow_hyphen_values = true)]
    unreachable: Vec<String>,
    #[command(flatten)]
    roads: Roads,
}

impl Sites {
    pub(crate) fn apply(&self, mut reader: Reader) -> Reader {
        reader = given(reader, self.sites.as_ref(), Reader::sites);
        reader = given(reader, self.existing.as_ref(), Reader::existing);
        reader = given(reader, self.clients.as_ref(), Reader::clients);
        reader = given(reader, self.status.as_ref(), Reader::status);
        reader = given(reader, self.self_distance, Reader::self_distance);
        reader = given(reader, self.cost.as_ref(), Reader::cost);
        reader = given(reader, self.capacity.as_ref(), Reader::capacity);
        // A saved result may have set these already.
        reader = given(reader, self.unweighted.then_some(true), Reader::unweighted);
        reader = given(reader, self.symmetric.then_some(true), Reader::symmetric);
        reader = given(reader, self.transpose.then_some(true), Reader::transpose);
        reader = self.unreachable.iter().fold(reader, Reader::unreachable);
        reader = self.roads.apply(reader);
        given(reader, self.round, Reader::round).require(&self.require).forbid(&self.forbid)
    }
}
