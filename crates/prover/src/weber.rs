//! Proofs for the Weber problem: the root's prices, and for each group of identical facilities a tree
//! of rectangles, which grows where the bound is least.

use crate::tuning::weber as tuning;
use crate::{Proof, Result, text};
use certify::unstable::{Facility, Family, MOST_SUMMANDS, Metric, Multipliers, Rectangle, Weber};
use certify::{CertificateError, Problem};
use location_control::{Budget, Frontier, Options};
use location_core::SolveError;
use std::collections::HashMap;
use std::sync::atomic::{AtomicUsize, Ordering};
use weber::{Instance, Norm, Solution};

fn data(instance: &Instance) -> Result<Weber<'_>> {
    let metric = match instance.norm() {
        Norm::Euclidean => Metric::Norm(2.0),
        Norm::SquaredEuclidean => Metric::Squared,
        Norm::Rectilinear => Metric::Norm(1.0),
        Norm::Chebyshev => Metric::Chebyshev,
        Norm::Lp(p) => Metric::Norm(p),
        other => {
            return Err(CertificateError::Unsupported(format!(
                "there is no certificate for the norm {other}"
            )));
        }
    };
    Ok(Weber {
        customers: instance.customers(),
        demands: instance.demands(),
        facilities: instance.facility_count(),
        capacities: instance.capacities(),
        unit_costs: instance.unit_costs(),
        metric,
    })
}

/// The problem of a Weber instance, to check a certificate against.
///
/// # Errors
/// When its norm has no certificate.
pub fn weber_problem(instance: &Instance) -> Result<Problem<'_>> {
    data(instance).map(Problem::from)
}

/// Like [`prove`](crate::prove) for the Weber problem, of which it proves the root bound.
///
/// # Errors
/// When an option is out of range, or the solution is not one of this instance.
pub fn prove_weber(instance: &Instance, solution: &Solution, options: &Options) -> Result<Proof> {
    let (budget, problem) = (options.start()?, data(instance)?);
    let cost =
        weber::check::cost(instance, solution.facilities(), solution.flows()).map_err(|error| {
            CertificateError::Mismatch(format!("the solution is of another instance: {error}"))
        })?;
    let share = &budget.share(tuning::PRICE_TIME).nested();
    let mut prices =
        weber::root_prices(instance, solution.facilities(), share).map_err(SolveError::solver)?;
    text::shorten(&mut prices, tuning::LEAST_LOSS * cost / problem.demands.iter().sum::<f64>());

    let (groups, started) = (groups(&problem), AtomicUsize::new(0));
    let most = (MOST_SUMMANDS / 2 / prices.len()).min(tuning::MOST_BOXES) / groups.len();
    // The value of each facility at its place in the solution, which no rectangle's bound is above.
    let known = |members: &[usize], facility: &mut Facility| {
        let place = solution.facilities()[members[0]];
        facility.bound(&prices, Rectangle { low: place, high: place })
    };
    let boxes = &budget.share(tuning::BOX_TIME);
    let values = budget.map(&groups, |members| match boxes.is_spent() {
        true => 0.0,
        false => members.len() as f64 * known(members, &mut Facility::new(&problem, members[0])),
    });
    let gap = cost - problem.demand_value(&prices) - values.iter().sum::<f64>();
    let loss = (tuning::LEAST_LOSS * cost).max(tuning::GAP_LOSS * gap) / problem.facilities as f64;
    let trees = budget.map(&groups, |members| {
        let left = groups.len() - started.fetch_add(1, Ordering::Relaxed);
        let share = boxes.share(1.0 / left.div_ceil(budget.threads()) as f64);
        let mut lines = String::new();
        text::line(&mut lines, "facilities", members);
        lines + &subdivide(&problem, members[0], &prices, loss, most, &share)
    });

    let (mut steps, mut multipliers) = (String::new(), Multipliers::default());
    multipliers[Family::Clients] = prices;
    text::set(&mut steps, &Multipliers::default(), &multipliers);
    Proof::new(&problem.into(), &(steps + &trees.concat()))
}

/// The facilities, in groups of identical ones.
fn groups(problem: &Weber) -> Vec<Vec<usize>> {
    let (mut groups, mut positions) = (Vec::<Vec<usize>>::new(), HashMap::new());
    for facility in 0..problem.facilities {
        let capacity = problem.capacities.map(|all| all[facility]);
        let rates = problem.unit_costs.into_iter().flat_map(|all| &all[facility]).copied();
        let key: Vec<_> = rates.chain(capacity).map(f64::to_bits).collect();
        let at = *positions.entry(key).or_insert(groups.len());
        groups.resize(groups.len().max(at + 1), Vec::new());
        groups[at].push(facility);
    }
    groups
}

/// The lines of a tree of at most `most` rectangles, whose least bound is within `loss` of the value
/// at some place. The rectangle of least bound is halved across its longer side.
fn subdivide(
    problem: &Weber,
    index: usize,
    prices: &[f64],
    loss: f64,
    most: usize,
    budget: &Budget,
) -> String {
    let (mut facility, mut best) = (Facility::new(problem, index), f64::INFINITY);
    // Each rectangle's axis, its coordinate there, and the first of its two parts.
    let (mut splits, mut waiting) = (vec![None], Frontier::new());
    waiting.push(f64::NEG_INFINITY, (0, Rectangle::around(problem.customers)));
    while splits.len() < 2 * most
        && !budget.is_spent()
        && let Some((bound, (at, rectangle))) = waiting.pop_best()
    {
        let (Rectangle { low, high }, centre) = (rectangle, rectangle.centre());
        best = best.min(facility.bound(prices, Rectangle { low: centre, high: centre }));
        let axis = usize::from(high[1] - low[1] > high[0] - low[0]);
        if bound >= best - loss || centre[axis] <= low[axis] || centre[axis] >= high[axis] {
            break;
        }
        splits[at] = Some((axis, centre[axis], splits.len()));
        for part in rectangle.split(axis, centre[axis]) {
            waiting.push(facility.bound(prices, part), (splits.len(), part));
            splits.push(None);
        }
    }
    let (mut lines, mut stack) = (String::new(), vec![0]);
    while let Some(split) = stack.pop().map(|at| splits[at]) {
        match split {
            Some((axis, at, first)) => {
                text::line(&mut lines, ["split x", "split y"][axis], [at]);
                stack.extend([first + 1, first]);
            }
            None => lines.push_str("leaf\n"),
        }
    }
    lines
}
