//! Where a result goes.

use crate::failure::{Failure, Result};
use clap::Args;
use facloc::certify::Proof;
use location_io::{Output, Reader, Report};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

#[derive(Debug, Args)]
#[command(next_help_heading = "Output")]
pub(crate) struct Flags {
    /// Print the result as JSON, and nothing else
    #[arg(long)]
    json: bool,
    /// Write the result (.json), the assignments (.csv) or map features (.geojson); may repeat
    #[arg(long, short, value_name = "FILE")]
    out: Vec<PathBuf>,
    /// Draw a map
    #[arg(long, value_name = "FILE.svg")]
    map: Option<PathBuf>,
    /// Draw the objective and bound over time, or a sweep's curve
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
    /// Write a proof of the bound that `verify` can check; it takes half of the time limit
    #[arg(long, value_name = "FILE")]
    certificate: Option<PathBuf>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Json,
    Csv,
    GeoJson,
    Map,
    Plot,
    Certificate,
}

/// Files that were found writable before the solve.
pub(crate) struct Outputs {
    json: bool,
    files: Vec<(Kind, Output)>,
}

fn unwritable(path: &Path, error: &io::Error) -> String {
    format!("cannot write {}: {error}", path.display())
}

pub(crate) fn open(path: &Path) -> Result<Output> {
    Output::new(path).map_err(|error| Failure::usage(unwritable(path, &error)))
}

/// Writes to a file, or else to standard output, whose reader is free to leave early.
pub(crate) fn emit(
    file: Option<&Output>,
    content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result {
    send(file, content).map_err(Failure::usage)
}

fn send(
    file: Option<&Output>,
    content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), String> {
    if let Some(file) = file.filter(|file| !file.is_standard_output()) {
        return file.write(content).map_err(|error| unwritable(file.path(), &error));
    }
    let mut out = BufWriter::new(io::stdout().lock());
    match content(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(unwritable(Path::new("to standard output"), &error))
        }
        _ => Ok(()),
    }
}

impl Flags {
    pub(crate) fn open(&self, reader: &Reader) -> Result<Outputs> {
        let outs = self.out.iter().map(|path| (path, None));
        let maps = self.map.iter().map(|path| (path, Some(Kind::Map)));
        let plots = self.plot.iter().map(|path| (path, Some(Kind::Plot)));
        let proofs = self.certificate.iter().map(|path| (path, Some(Kind::Certificate)));
        let mut files: Vec<(Kind, Output)> = Vec::new();
        for (path, flag) in outs.chain(maps).chain(plots).chain(proofs) {
            let refuse = |why| Err(Failure::usage(format!("{} {why}", path.display())));
            let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
            let file = open(path);
            let nameless = extension.is_empty() && file.as_ref().is_ok_and(Output::is_stream);
            let kind = match (flag, extension.as_str()) {
                _ if nameless => flag.unwrap_or(Kind::Json),
                (Some(Kind::Certificate), _) => Kind::Certificate,
                (Some(kind), "svg") => kind,
                (Some(_), _) => return refuse("must end in .svg"),
                (None, "json") => Kind::Json,
                (None, "csv") => Kind::Csv,
                (None, "geojson") => Kind::GeoJson,
                (None, _) => return refuse("must end in .json, .csv or .geojson"),
            };
            let file = file?;
            if reader.files().any(|input| input.canonicalize().is_ok_and(|at| at == file.path())) {
                return refuse("is an input, and would be overwritten");
            }
            if files.iter().any(|earlier| earlier.1 == file && !file.path().ends_with("null")) {
                return refuse("is named for two outputs");
            }
            files.push((kind, file));
        }
        Ok(Outputs { json: self.json, files })
    }
}

impl Outputs {
    pub(crate) fn has(&self, kind: Kind) -> bool {
        self.files.iter().any(|file| file.0 == kind)
    }

    /// Writes every output, even after one has failed.
    pub(crate) fn write(&self, report: &Report, proof: Option<&Proof>) -> Result {
        let due = self.files.iter().filter(|file| file.0 != Kind::Certificate || proof.is_some());
        let to_files = due.map(|(kind, file)| {
            send(Some(file), |out| match kind {
                Kind::Json => report.write_json(out),
                Kind::Csv => report.write_csv(out),
                Kind::GeoJson => report.write_geojson(out),
                Kind::Map => report.write_map(out),
                Kind::Plot => report.write_plot(out),
                Kind::Certificate => proof.map_or(Ok(()), |proof| proof.certificate().write(out)),
            })
        });
        let mut faults: Vec<_> = to_files.filter_map(Result::err).collect();
        let print = |out: &mut dyn Write| match self.json {
            true => report.write_json(out),
            false => write!(out, "{report}"),
        };
        // A file that goes to standard output takes the summary's place there.
        let mut printed = self.files.iter().filter(|file| file.1.is_standard_output());
        if printed.all(|file| self.json && file.0 != Kind::Json) {
            faults.extend(send(None, print).err());
        }
        if faults.is_empty() { Ok(()) } else { Err(Failure::usage(faults.join("\nerror: "))) }
    }
}
