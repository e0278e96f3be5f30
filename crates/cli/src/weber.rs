//! The command that places facilities anywhere in the plane.

use crate::failure::{Failure, Result};
use crate::input::given;
use crate::run::{Run, Shared};
use crate::values::{self, choice};
use clap::Args;
use facloc::certify::prove_weber;
use facloc::weber::{InstanceBuilder, Method, Norm, Steering, Validation, Weber};
use location_io::{Reader, Report};
use std::path::PathBuf;

#[derive(Debug, Args)]
pub(crate) struct Arguments {
    /// The customers: Weber JSON, `x y demand` lines, or any other file of points
    #[arg(value_name = "INPUT")]
    input: PathBuf,
    /// The number of facilities, which then have no capacities
    #[arg(long, short = 'p', value_name = "M")]
    facilities: Option<usize>,
    /// Each facility's capacity [default: the file's own]
    #[arg(long, value_name = "A,B,…", value_delimiter = ',', value_parser = values::amount)]
    #[arg(allow_negative_numbers = true)]
    capacities: Option<Vec<f64>>,
    /// How to measure distance: l2, l1, linf, squared, or a number from 1 to 2
    #[arg(long, default_value_t)]
    norm: Norm,
    /// How to solve
    #[arg(long, value_name = "M", default_value_t, value_parser = choice(Method::ALL, Method::name))]
    method: Method,
    /// The number of random starts [default: 1 for cala, 100 for region rejection]
    #[arg(long, value_name = "N")]
    starts: Option<usize>,
    /// What steers the multipliers of the Lagrangean methods
    #[arg(long, value_name = "KIND", default_value_t)]
    #[arg(value_parser = choice(Steering::ALL, Steering::name))]
    steering: Steering,
    /// When the Lagrangean methods compute a valid bound
    #[arg(long, value_name = "WHEN", default_value_t)]
    #[arg(value_parser = choice(Validation::ALL, Validation::name))]
    validation: Validation,
    /// Distances are never rounded, whatever a TSPLIB header says
    #[arg(long, value_name = "RULE", value_parser = ["none"])]
    round: Option<String>,
    #[command(flatten)]
    shared: Shared,
}

impl Arguments {
    pub(crate) fn run(&self) -> Result {
        let reader = self.shared.reading.apply(Reader::new(&self.input));
        let run = Run::prepare(&self.shared, &reader)?;
        let customers = reader.read_customers()?;
        run.warn(customers.warnings())?;
        let own = customers.capacities().filter(|_| self.facilities.is_none());
        let capacities = self.capacities.as_deref().or(own);
        if self.facilities.is_none() && capacities.is_none() && customers.unit_costs().is_none() {
            let missing = "the input has no facilities; pass --facilities M or --capacities A,B,…";
            return Err(Failure::usage(missing));
        }
        let builder = customers.builder().norm(self.norm).uncapacitated();
        let builder = given(builder, capacities.map(<[f64]>::to_vec), InstanceBuilder::capacities);
        let instance = given(builder, self.facilities, InstanceBuilder::facilities).build()?;
        let problem = given(Weber::new(&instance).method(self.method), self.starts, Weber::starts);
        let problem = problem.steering(self.steering).validation(self.validation);
        let solution = run.solve(|options| problem.options(options).solve())?;
        let proved =
            run.certify(solution.elapsed(), |options| prove_weber(&instance, &solution, &options));
        let report = Report::weber(&customers, &instance, &solution);
        run.finish(report.method(self.method.name()), &[solution.status()], proved)
    }
}
