//! The command that recomputes a saved result.

use crate::failure::{Failure, Result};
use crate::input::{Reading, Sites, given};
use crate::{outputs, warnings};
use clap::Args;
use facloc::Request;
use location_io::{Distance, Problem, Reader, Saved};
use std::fmt::Display;
use std::path::PathBuf;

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
        let objective = match model {
            None => {
                let customers = reader.read_customers()?;
                warnings::announce(customers.warnings(), self.reading.strict)?;
                saved.verify_weber(&customers)
            }
            Some(model) => {
                let dataset = crate::roads::read(&reader)?;
                warnings::announce(dataset.warnings(), self.reading.strict)?;
                let radius = self.radius.map(|radius| dataset.convert(radius)).transpose()?;
                given(saved.clone(), radius, Saved::radius).verify_with(model, &dataset)
            }
        };
        let objective = objective.map_err(|error| self.wrong(error))?;
        let problem = saved.model_name();
        outputs::emit(None, |out| {
            if self.json {
                let verdict = serde_json::json!({
                    "schema": 1, "problem": problem, "verified": true, "objective": objective,
                });
                return writeln!(out, "{verdict}");
            }
            writeln!(
                out,
                "Verified: the {problem} solution is feasible, with objective {objective}."
            )?;
            writeln!(
                out,
                "Its bound, gap and status agree with that; the bound is not proven again."
            )
        })
    }

    fn wrong(&self, cause: impl Display) -> Failure {
        Failure::usage(format!("{} does not hold: {cause}", self.result.display()))
    }
}
