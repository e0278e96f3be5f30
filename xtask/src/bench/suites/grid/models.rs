//! The models of the grid. To add one, write its function and list it in [`MODELS`].

use super::cell::{Cell, Factors, Sites, Space};
use super::instances;
use crate::bench::data::SIDE;
use crate::bench::site_data;
use anyhow::{Context, Result, ensure};
use facloc::{
    Instance, Lscp, Mclp, Options, Outcome, PCenter, PMedian, Request, Solution, check, weber,
};
use std::rc::Rc;

/// Solves a cell's instance. The result's check recomputes the objective from the solution.
pub(super) type Solver = Box<dyn Fn(Options) -> Result<Answer>>;

pub(super) struct Answer {
    pub(super) outcome: Outcome,
    /// The objective that the checker computes, or why the solution is not feasible.
    pub(super) check: Box<dyn FnOnce() -> Result<f64>>,
}

pub(super) struct Model {
    pub(super) factors: Factors,
    pub(super) maximizes: bool,
    /// Builds the instance of a cell and a seed.
    pub(super) prepare: fn(&Cell, u64) -> Result<Solver>,
}

/// Costs are integers around this, so that few are equal.
const MEAN_COST: f64 = 100.0;

const SITES_AND_P: Factors =
    Factors { name: "", has_sites: true, has_p: true, has_radius: false, has_capacities: false };

pub(super) const MODELS: &[Model] = &[
    Model {
        factors: Factors { name: "pmedian", ..SITES_AND_P },
        maximizes: false,
        prepare: pmedian,
    },
    Model {
        factors: Factors { name: "mclp", has_radius: true, ..SITES_AND_P },
        maximizes: true,
        prepare: mclp,
    },
    Model {
        factors: Factors { name: "lscp", has_p: false, has_radius: true, ..SITES_AND_P },
        maximizes: false,
        prepare: lscp,
    },
    Model {
        factors: Factors { name: "pcenter", ..SITES_AND_P },
        maximizes: false,
        prepare: pcenter,
    },
    Model {
        factors: Factors { name: "fixed-charge", ..SITES_AND_P },
        maximizes: false,
        prepare: fixed_charge,
    },
    Model {
        factors: Factors { name: "mclp-rules", has_radius: true, ..SITES_AND_P },
        maximizes: true,
        prepare: mclp_with_rules,
    },
    Model {
        factors: Factors { name: "lscp-costs", has_p: false, has_radius: true, ..SITES_AND_P },
        maximizes: false,
        prepare: lscp_with_costs,
    },
    Model {
        factors: Factors { name: "dispersion", ..SITES_AND_P },
        maximizes: true,
        prepare: dispersion,
    },
    Model {
        factors: Factors { name: "pmedian-capacities", ..SITES_AND_P },
        maximizes: false,
        prepare: pmedian_with_capacities,
    },
    Model {
        factors: Factors { name: "weber", has_sites: false, has_capacities: true, ..SITES_AND_P },
        maximizes: false,
        prepare: multisource_weber,
    },
];

fn p(cell: &Cell) -> Result<usize> {
    cell.p.context("the cell has no p")
}

fn radius(cell: &Cell) -> Result<f64> {
    cell.radius.map(f64::from).context("the cell has no radius")
}

/// The solver of a model with candidate sites, whose `objective` is computed from the open ones.
fn discrete(
    cell: &Cell,
    seed: u64,
    solve: impl Fn(&Instance, Options) -> Result<Solution> + 'static,
    objective: impl Fn(&Instance, &[usize]) -> Result<f64> + Copy + 'static,
) -> Result<Solver> {
    let (instance, p) = (Rc::new(instances::discrete(cell, seed)?), cell.p);
    Ok(Box::new(move |options| {
        let (solution, instance) = (solve(&instance, options)?, instance.clone());
        let outcome = *solution.outcome();
        let check = move || {
            let count = solution.sites().len();
            ensure!(p.is_none_or(|p| p == count), "it opens {count} sites");
            objective(&instance, solution.sites())
        };
        Ok(Answer { outcome, check: Box::new(check) })
    }))
}

fn pmedian(cell: &Cell, seed: u64) -> Result<Solver> {
    let p = p(cell)?;
    discrete(
        cell,
        seed,
        move |instance, options| Ok(PMedian::new(instance, p).options(options).solve()?),
        |instance, sites| Ok(check::total_distance(instance, sites)?),
    )
}

fn mclp(cell: &Cell, seed: u64) -> Result<Solver> {
    let (p, radius) = (p(cell)?, radius(cell)?);
    discrete(
        cell,
        seed,
        move |instance, options| Ok(Mclp::new(instance, p, radius).options(options).solve()?),
        move |instance, sites| Ok(check::covered_weight(instance, sites, radius)?),
    )
}

fn lscp(cell: &Cell, seed: u64) -> Result<Solver> {
    let radius = radius(cell)?;
    discrete(
        cell,
        seed,
        move |instance, options| Ok(Lscp::new(instance, radius).options(options).solve()?),
        move |instance, sites| {
            let farthest = check::largest_distance(instance, sites)?;
            ensure!(farthest <= radius, "a client is {farthest} from its nearest site");
            Ok(sites.len() as f64)
        },
    )
}

fn pcenter(cell: &Cell, seed: u64) -> Result<Solver> {
    let p = p(cell)?;
    discrete(
        cell,
        seed,
        move |instance, options| Ok(PCenter::new(instance, p).options(options).solve()?),
        |instance, sites| Ok(check::largest_distance(instance, sites)?),
    )
}

/// The solver of a model that has a checker of its own.
fn requested(instance: Instance, request: Request) -> Solver {
    let instance = Rc::new(instance);
    Box::new(move |options| {
        let (request, instance) = (request.clone().options(options), instance.clone());
        let solution = request.solve(&instance)?;
        let outcome = *solution.outcome();
        Ok(Answer { outcome, check: Box::new(move || Ok(request.check(&instance, &solution)?)) })
    })
}

/// The count is free, and the cell's `p` sets the level of the costs.
fn fixed_charge(cell: &Cell, seed: u64) -> Result<Solver> {
    let (builder, weights) = instances::parts(cell, seed)?;
    let mean = site_data::break_even(weights.iter().sum(), p(cell)?);
    let instance = builder.costs(site_data::costs(cell.site_count(), mean, seed)).build()?;
    Ok(requested(instance, Request::named("fixed-charge")?))
}

/// A budget for about `p` sites, a third of the spacing of a lattice of them, and a limit on a
/// group that holds every other site.
fn mclp_with_rules(cell: &Cell, seed: u64) -> Result<Solver> {
    let (sites, p) = (cell.site_count(), p(cell)?);
    let builder = instances::parts(cell, seed)?.0.costs(site_data::costs(sites, MEAN_COST, seed));
    let instance = builder.groups((0..sites).map(|site| ["even", "odd"][site % 2])).build()?;
    let request = Request::named("mclp")?.set("radius", radius(cell)?);
    let request = request.set("budget", 0.6 * MEAN_COST * p as f64);
    let mut request = request.set("limit", format!("even=..{}", p / 3).as_str());
    if has_site_distances(cell) {
        request = request.set("min-spacing", SIDE / (p as f64).sqrt() / 3.0);
    }
    Ok(requested(instance, request))
}

fn lscp_with_costs(cell: &Cell, seed: u64) -> Result<Solver> {
    let costs = site_data::costs(cell.site_count(), MEAN_COST, seed);
    let instance = instances::parts(cell, seed)?.0.costs(costs).build()?;
    Ok(requested(instance, Request::named("lscp")?.set("radius", radius(cell)?)))
}

/// Only the sites matter, so a table of other clients gives way to the sites' points.
fn dispersion(cell: &Cell, seed: u64) -> Result<Solver> {
    let space = if has_site_distances(cell) { cell.space } else { Space::Plane };
    let instance = instances::discrete(&Cell { space, ..*cell }, seed)?;
    Ok(requested(instance, Request::named("dispersion")?.set("p", p(cell)?)))
}

fn has_site_distances(cell: &Cell) -> bool {
    cell.space != Space::Table || cell.sites == Some(Sites::Own)
}

fn pmedian_with_capacities(cell: &Cell, seed: u64) -> Result<Solver> {
    let ((builder, weights), p) = (instances::parts(cell, seed)?, p(cell)?);
    let capacities = vec![site_data::capacity(&weights, p); cell.site_count()];
    Ok(requested(builder.capacities(capacities).build()?, Request::named("pmedian")?.set("p", p)))
}

fn multisource_weber(cell: &Cell, seed: u64) -> Result<Solver> {
    let instance = Rc::new(instances::continuous(cell, p(cell)?, seed)?);
    Ok(Box::new(move |options| {
        let solution = weber::Weber::new(&instance).options(options).solve()?;
        let (outcome, instance) = (*solution.outcome(), instance.clone());
        let check =
            move || Ok(weber::check::cost(&instance, solution.facilities(), solution.flows())?);
        Ok(Answer { outcome, check: Box::new(check) })
    }))
}
