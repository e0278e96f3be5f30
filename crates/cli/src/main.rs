//! The `facloc` command: arguments, progress and printing around the libraries.

mod discrete;
mod failure;
mod generate;
mod input;
mod interrupt;
mod matrix;
mod model_flags;
mod outputs;
mod progress;
mod roads;
mod run;
mod values;
mod verify;
mod warnings;
mod weber;

use clap::{ArgMatches, FromArgMatches, Subcommand};
use failure::{Failure, Result};
use std::process::ExitCode;

const EXAMPLES: &str = "\
Examples:
  facloc pmedian towns.csv -p 10 --map map.svg
  facloc mclp towns.csv -p 1..20 --radius 25km --existing clinics.csv --plot curve.svg
  facloc fixed-charge towns.csv --sites plots.csv --rate 0.02 --capacity beds
  facloc mclp villages.csv --roads andorra.osm.pbf -p 4 --radius 10min --map map.svg
  facloc lscp drive-times.csv --radius 15 --out assignments.csv
  facloc weber customers.csv --capacities 400,300,300

Exit status: 0 a solution, 1 none was found, 2 bad usage or input, 3 infeasible, 130 interrupted.";

/// The commands that are not those of a discrete model.
#[derive(Debug, Subcommand)]
enum Command {
    /// Place facilities anywhere in the plane, with or without capacities
    Weber(weber::Arguments),
    /// Recompute a saved result from its input
    Verify(verify::Arguments),
    /// Write the distances as a table `client,site,distance`
    Matrix(matrix::Arguments),
    /// Write a seeded random instance
    Generate(generate::Arguments),
}

fn command() -> clap::Command {
    let models = facloc::models().iter().map(|&model| discrete::command(model));
    Command::augment_subcommands(clap::Command::new("facloc").subcommands(models))
        .about("Facility location with proven bounds")
        .version(env!("CARGO_PKG_VERSION"))
        .after_help(EXAMPLES)
        .subcommand_required(true)
        .arg_required_else_help(true)
}

fn run(matches: &ArgMatches) -> Result {
    for &model in facloc::models() {
        if let Some(matches) = matches.subcommand_matches(model.name()) {
            return discrete::run(model, matches);
        }
    }
    match Command::from_arg_matches(matches).map_err(Failure::usage)? {
        Command::Weber(command) => command.run(),
        Command::Verify(command) => command.run(),
        Command::Matrix(command) => command.run(),
        Command::Generate(command) => command.run(),
    }
}

fn main() -> ExitCode {
    run(&command().get_matches()).map_or_else(Failure::announce, |()| ExitCode::SUCCESS)
}
