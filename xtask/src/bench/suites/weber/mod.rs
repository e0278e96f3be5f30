//! The Weber problem: its instances, and the check of every answer.

pub(super) mod auto;
pub(super) mod thesis;
pub(super) mod transport;

use crate::bench::Bench;
use anyhow::Result;
use facloc::weber::{Instance, Norm, Solution, check};
use location_io::Reader;
use std::path::Path;

/// The size classes of the capacitated instances.
const CLASSES: [&str; 4] = ["2×4 to 5×30", "8×10 to 10×50", "5×100", "25×250, 50×500"];

/// A capacitated instance, and the Euclidean cost of a known solution.
#[derive(serde::Deserialize)]
struct Known {
    #[serde(rename = "instance")]
    name: String,
    #[serde(rename = "feasible_cost_euclidean")]
    cost: f64,
}

fn known(bench: &Bench) -> Result<Vec<Known>> {
    bench.data.reference("weber-capacitated.csv")
}

/// The position of an instance's class in [`CLASSES`].
fn class(instance: &Instance) -> usize {
    match (instance.facility_count(), instance.customers().len()) {
        (..=5, ..=30) => 0,
        (_, ..=50) => 1,
        (..=5, _) => 2,
        _ => 3,
    }
}

/// Reads an instance. With a number of `facilities` it is uncapacitated.
fn read(path: &Path, facilities: Option<usize>, norm: Norm) -> Result<Instance> {
    let builder = Reader::new(path).read_customers()?.builder().norm(norm);
    let builder = facilities
        .into_iter()
        .fold(builder, |builder, count| builder.uncapacitated().facilities(count));
    Ok(builder.build()?)
}

fn load(bench: &Bench, name: &str, norm: Norm) -> Result<Instance> {
    read(&bench.data.path(&format!("data/weber/{name}.json")), None, norm)
}

/// Recomputes a solution, and holds its bound against a `feasible` cost that may have been rounded.
fn verify(bench: &mut Bench, row: &str, instance: &Instance, solution: &Solution, feasible: f64) {
    let (claimed, bound) = (solution.objective(), solution.bound().unwrap_or(0.0));
    match check::cost(instance, solution.facilities(), solution.flows()) {
        Err(error) => bench.fault(row, &error.to_string()),
        Ok(cost) if (cost - claimed).abs() > 1e-9 * cost => {
            bench.fault(row, &format!("it claims {claimed}, but its flows cost {cost}"));
        }
        Ok(_) if bound > feasible * (1.0 + 1e-9) + 1e-4 => {
            bench.fault(row, &format!("it claims that nothing beats {bound}, but {feasible} does"));
        }
        Ok(_) => {}
    }
}

fn seconds(solution: &Solution) -> f64 {
    solution.elapsed().as_secs_f64()
}

fn gap(solution: &Solution) -> f64 {
    solution.gap().unwrap_or(1.0)
}

fn percent(fraction: f64) -> String {
    format!("{:.2}%", 100.0 * fraction)
}

fn mean(values: impl IntoIterator<Item = f64>) -> f64 {
    let (sum, count) = values.into_iter().fold((0.0, 0.0), |(sum, n), x| (sum + x, n + 1.0));
    sum / count
}

fn most(values: impl IntoIterator<Item = f64>) -> f64 {
    values.into_iter().fold(f64::NAN, f64::max)
}
