//! The command of any model that chooses among candidate sites.

use crate::failure::{Failure, Result, tell};
use crate::input::{Sites, given};
use crate::model_flags::{self, Sweep};
use crate::outputs::Kind;
use crate::run::{Run, Shared};
use clap::{ArgMatches, Args, Command, FromArgMatches};
use facloc::certify::Problem;
use facloc::model::{Model, Parameter};
use facloc::{Request, Solution, SolveError};
use location_io::{Dataset, Reader};
use std::path::PathBuf;

#[derive(Debug, Args)]
struct Arguments {
    /// The clients as points, or a table of distances
    #[arg(value_name = "INPUT")]
    input: PathBuf,
    #[command(flatten)]
    sites: Sites,
    #[command(flatten)]
    shared: Shared,
}

pub(crate) fn command(model: &dyn Model) -> Command {
    let own = Command::new(model.name()).args(model_flags::flags(model));
    Arguments::augment_args(own).about(model.summary())
}

pub(crate) fn run(model: &'static dyn Model, matches: &ArgMatches) -> Result {
    let Arguments { input, sites, shared } =
        Arguments::from_arg_matches(matches).map_err(Failure::usage)?;
    let reader = given(Reader::new(input), model.needs_costs().then_some("auto"), Reader::cost);
    let reader = sites.apply(shared.reading.apply(reader));
    let run = Run::prepare(&shared, &reader)?;
    let dataset = crate::roads::read(&reader)?;
    let (request, sweep) = model_flags::request(model, matches, &dataset)?;
    run.warn(dataset.warnings_for(model, request.settings()))?;
    let drawn = run.outputs.has(Kind::Map) || run.outputs.has(Kind::GeoJson);
    if drawn && dataset.client_points().and(dataset.site_points()).is_none() {
        return Err(Failure::usage(
            "a map or GeoJSON needs coordinates; beside a table of distances, give them with \
             --clients FILE and --sites FILE",
        ));
    }
    if run.outputs.has(Kind::Certificate) {
        if sweep.is_some() {
            return Err(Failure::usage(
                "there is no certificate for a sweep; give one value of -p and of --budget",
            ));
        }
        // What has no certificate is refused before the solve.
        Problem::new(model.name(), dataset.instance(), request.settings())?;
    }
    let steps = run.solve(|options| solve(&request.clone().options(options), &dataset, &sweep))?;
    let (value, last) = steps.last().ok_or_else(|| SolveError::NoSolution(run.stop_reason()))?;
    let mut statuses: Vec<_> = steps.iter().map(|step| step.1.status()).collect();
    let (report, name, asked) = match sweep {
        None => {
            let prover =
                |options| request.clone().options(options).certify(dataset.instance(), last);
            let proved = run.certify(last.elapsed(), prover);
            return run.finish(request.report(&dataset, last), &statuses, proved);
        }
        Some(Sweep::Counts(counts)) => {
            let solutions: Vec<_> = steps.iter().map(|step| step.1.clone()).collect();
            let asked = counts.iter().map(|p| p as f64).collect();
            (request.report(&dataset, last).sweep(&solutions), Parameter::P, asked)
        }
        Some(Sweep::Budgets(budgets)) => {
            let report = request.set(Parameter::BUDGET, *value).report(&dataset, last);
            (report.sweep_budgets(&steps), Parameter::BUDGET, budgets)
        }
    };
    if let Some(next) = tell_of_skipped(name, asked, &steps) {
        statuses.push(run.stop_reason());
        tell(format!("The sweep has no solution from {name} = {next} on ({}).", run.stop_reason()));
    }
    run.finish(report, &statuses, None)
}

/// Each solution, with its budget in a sweep over those, and else with its `p`.
fn solve(
    request: &Request,
    dataset: &Dataset,
    sweep: &Option<Sweep>,
) -> Result<Vec<(f64, Solution)>, SolveError> {
    let instance = dataset.instance();
    let solutions = match sweep {
        Some(Sweep::Budgets(budgets)) => return request.sweep_budgets(instance, budgets.clone()),
        Some(Sweep::Counts(counts)) => request.sweep(instance, counts.iter())?,
        None => vec![request.solve(instance)?],
    };
    let added = |solution: &Solution| solution.sites().len() - solution.closed().len();
    Ok(solutions.into_iter().map(|solution| (added(&solution) as f64, solution)).collect())
}

/// Tells of the values that a sweep left out, and returns the first that it never came to.
fn tell_of_skipped(name: &str, mut asked: Vec<f64>, steps: &[(f64, Solution)]) -> Option<f64> {
    let is_solved = |value: &f64| steps.iter().any(|step| step.0 == *value);
    let reached = asked.iter().rposition(is_solved).map_or(0, |last| last + 1);
    let skipped = asked.drain(..reached).filter(|value| !is_solved(value));
    let skipped = skipped.map(|value| value.to_string()).collect::<Vec<_>>().join(", ");
    if !skipped.is_empty() {
        tell(format!("No sites were found that reach every client at {name} = {skipped}."));
    }
    asked.first().copied()
}
