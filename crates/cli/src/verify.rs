//! The command that recomputes a saved result.

use crate::failure::{Failure, Result};
use crate::input::{Reading, Sites, given};
use crate::{outputs, warnings};
use clap::Args;
use facloc::Request;
use facloc::certify::{self, Certificate, CertificateError};
use location_io::{Distance, Problem, Reader, Saved};
use std::fmt::Display;
use std::fs::File;
use std::path::{Path, PathBuf};

/// The same check may round differently on another machine, by far less than this share.
const ROUNDING: f64 = 1e-9;

#[derive(Debug, Args)]
pub(crate) struct Arguments {
    /// A result from --json or --out FILE.json
    #[arg(value_name = "RESULT")]
    result: PathBuf,
    /// The input [default: the one that the result names, read as it was then]
    #[arg(value_name = "INPUT")]
    input: Option<PathBuf>,
    /// The covering radius [default: the result's]
    #[arg(long, short, value_name = "R")]
    radius: Option<Distance>,
    /// Also check the proof of the bound that --certificate wrote
    #[arg(long, value_name = "FILE")]
    certificate: Option<PathBuf>,
    /// Print the verdict as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    sites: Sites,
    #[command(flatten)]
    reading: Reading,
}

impl Arguments {
    pub(crate) fn run(&self) -> Result {
        let saved = Saved::read(&self.result)?;
        let discrete =
            (saved.problem() != Problem::Weber).then(|| Request::named(saved.model_name()));
        let unknown = |error| {
            Failure::usage(format!(
                "{} is of a model that this version lacks: {error}",
                self.result.display()
            ))
        };
        let model = discrete.transpose().map_err(unknown)?.map(|request| request.model());
        let reader = match (saved.reader().cloned(), &self.input) {
            (Some(reader), input) => given(reader, input.as_ref(), Reader::path),
            (None, Some(input)) => Reader::new(input),
            (None, None) => {
                return Err(Failure::usage(
                    "the result does not name its input; pass it after RESULT",
                ));
            }
        };
        let reader = self.sites.apply(self.reading.apply(reader));
        let certificate = self.certificate.as_deref().map(Proof::read).transpose()?;
        let (objective, bound) = match model {
            None => {
                let customers = reader.read_customers()?;
                warnings::announce(customers.warnings(), self.reading.strict)?;
                let objective =
                    saved.verify_weber(&customers).map_err(|error| self.wrong(error))?;
                let check = |proof: Proof| {
                    let instance =
                        saved.weber_instance(&customers).map_err(|error| self.wrong(error))?;
                    proof.check(&certify::weber_problem(&instance)?)
                };
                (objective, certificate.map(check).transpose()?)
            }
            Some(model) => {
                let dataset = crate::roads::read(&reader)?;
                warnings::announce(dataset.warnings(), self.reading.strict)?;
                let radius = self.radius.map(|radius| dataset.convert(radius)).transpose()?;
                let saved = given(saved.clone(), radius, Saved::radius);
                let objective =
                    saved.verify_with(model, &dataset).map_err(|error| self.wrong(error))?;
                let check = |proof: Proof| {
                    let settings = saved.settings(model).map_err(|error| self.wrong(error))?;
                    proof.check(&certify::Problem::new(
                        model.name(),
                        dataset.instance(),
                        &settings,
                    )?)
                };
                (objective, certificate.map(check).transpose()?)
            }
        };
        if let Some((claimed, proven)) = saved.certified_bound().zip(bound) {
            let is_upper = model.is_some_and(|model| model.objective().is_maximized());
            if (if is_upper { proven - claimed } else { claimed - proven })
                > ROUNDING * claimed.abs()
            {
                return Err(self.wrong(format!(
                    "its certified bound is {claimed}, but the certificate proves only {proven}"
                )));
            }
        }
        self.tell(saved.model_name(), objective, bound)
    }

    fn tell(&self, problem: &str, objective: f64, bound: Option<f64>) -> Result {
        outputs::emit(None, |out| {
            if self.json {
                let mut verdict = serde_json::json!({
                    "schema": 1, "problem": problem, "verified": true, "objective": objective,
                });
                bound.into_iter().for_each(|bound| verdict["certified_bound"] = bound.into());
                return writeln!(out, "{verdict}");
            }
            writeln!(
                out,
                "Verified: the {problem} solution is feasible, with objective {objective}."
            )?;
            match bound {
                Some(bound) if bound == objective => {
                    writeln!(out, "The certificate proves that it is optimal.")
                }
                Some(bound) => {
                    writeln!(out, "The certificate proves that no solution beats {bound}.")
                }
                None => writeln!(
                    out,
                    "Its bound, gap and status agree with that; the bound is not proven again."
                ),
            }
        })
    }

    fn wrong(&self, cause: impl Display) -> Failure {
        Failure::usage(format!("{} does not hold: {cause}", self.result.display()))
    }
}

/// A certificate and its file, which messages name.
struct Proof<'a>(Certificate, &'a Path);

impl<'a> Proof<'a> {
    fn read(path: &'a Path) -> Result<Self> {
        let read = File::open(path).map_err(CertificateError::from).and_then(Certificate::read);
        read.map(|certificate| Self(certificate, path)).map_err(|error| Self::refuse(path, &error))
    }

    fn check(&self, problem: &certify::Problem) -> Result<f64> {
        self.0.check(problem).map_err(|error| Self::refuse(self.1, &error))
    }

    fn refuse(path: &Path, error: &CertificateError) -> Failure {
        Failure::usage(format!("the certificate {} is refused: {error}", path.display()))
    }
}
