//! Any model through one request, one report and one check.
#![cfg(all(feature = "covering", feature = "io"))]

use facloc::check::CheckError;
use facloc::io::{Dataset, Problem, Report, Saved};
use facloc::model::{Kind, Measure, Model, Objective, Parameter, Plan, Settings};
use facloc::{Flow, Goal, Instance, Options, Request, Solution, SolveError, models};
use serde_json::{Value, json};

fn line() -> Dataset {
    let points = [0.0, 1.0, 2.0, 20.0, 23.0].map(|x| [x, 0.0]);
    Instance::planar(points).weights([1.0, 1.0, 1.0, 1.0, 5.0]).build().unwrap().into()
}

fn with_costs(towns: &Dataset, cost: f64) -> Dataset {
    let (points, weights) = (towns.client_points().unwrap(), towns.instance().weights());
    let builder = Instance::planar(points.to_vec()).weights(weights.to_vec());
    builder.costs(vec![cost; points.len()]).build().unwrap().into()
}

fn json(report: &Report) -> Value {
    let mut bytes = Vec::new();
    report.write_json(&mut bytes).unwrap();
    serde_json::from_slice(&bytes).unwrap()
}

fn saved(result: &Value) -> Saved {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, result.to_string()).unwrap();
    Saved::read(&file).unwrap()
}

#[test]
fn every_model_solves_reports_and_verifies_by_every_method() {
    let objectives = [5.0, 13.0, 8.0, 3.0, 3.0, 23.0];
    assert_eq!(models().len(), objectives.len());
    for (&model, objective) in models().iter().zip(objectives) {
        let towns = if model.needs_costs() { with_costs(&line(), 4.0) } else { line() };
        let required = model.parameters().into_iter().filter(Parameter::is_required);
        let value = |name| if name == Parameter::P { 2 } else { 1 };
        let request = required
            .fold(Request::new(model), |request, own| request.set(own.name(), value(own.name())));
        for method in model.methods() {
            let request = request.clone().method(method);
            let solution = request.solve(towns.instance()).unwrap();
            assert_eq!(request.check(towns.instance(), &solution), Ok(objective), "{request:?}");
            let result = json(&request.report(&towns, &solution));
            assert_eq!([&result["problem"], &result["method"]], [model.name(), method]);
            assert_eq!(saved(&result).verify_with(model, &towns), Ok(objective));
        }
    }
}

#[test]
fn a_setting_is_never_ignored() {
    let (towns, named) = (line(), |name| Request::named(name).unwrap());
    for (request, words) in [
        (named("mclp").set("p", 1), "`radius` is missing"),
        (named("pmedian").set("p", 1).set("radius", 1.0), "pmedian has no parameter `radius`"),
        (named("pmedian").set("p", 1.5), "must be an integer"),
        (named("lscp").set("radius", -1.0), "at least 0"),
        (named("pcenter").set("p", 1).method("mip"), "pcenter has no method `mip`"),
        (named("pmedian").set("p", 1).set("stabilization", "box"), "must be one of"),
        (named("pmedian").set("p", 1).set("interchange", "all"), "`served` or a distance"),
    ] {
        let message = request.solve(towns.instance()).unwrap_err().to_string();
        assert!(message.contains(words), "{message}");
    }
    assert!(named("lscp").set("radius", 1.0).sweep(towns.instance(), 1..3).is_err());
    assert!(
        Request::named("median").unwrap_err().to_string().contains("pmedian, fixed-charge, mclp")
    );
}

/// The first and the last site each serve a `share` of every client, and the rest.
#[derive(Debug)]
struct Halves;

impl Model for Halves {
    fn name(&self) -> &'static str {
        "halves"
    }

    fn objective(&self) -> Objective {
        Objective::minimize("haulage", Measure::WeightedDistance)
    }

    fn parameters(&self) -> Vec<Parameter> {
        vec![Parameter::new("share", Kind::Number, "The first site's share").required(true)]
    }

    fn check(
        &self,
        instance: &Instance,
        settings: &Settings,
        plan: &Plan,
    ) -> Result<f64, CheckError> {
        if plan.flows() != flows(instance, settings.number("share")?) {
            return Err(CheckError::Violated("the flows are not the shares".into()));
        }
        Ok(haulage(instance, plan.flows()))
    }

    fn solve(
        &self,
        instance: &Instance,
        settings: &Settings,
        options: &Options,
    ) -> Result<Solution, SolveError> {
        let flows = flows(instance, settings.number("share")?);
        let outcome =
            Goal::minimize().conclude(haulage(instance, &flows), None, &options.start()?)?;
        Ok(Solution::builder(instance, [0, 4]).flows(flows).build(outcome)?)
    }
}

fn flows(instance: &Instance, share: f64) -> Vec<Flow> {
    let both = |(client, weight): (usize, &f64)| {
        [Flow::new(0, client, share * weight), Flow::new(4, client, (1.0 - share) * weight)]
    };
    instance.weights().iter().enumerate().flat_map(both).collect()
}

fn haulage(instance: &Instance, flows: &[Flow]) -> f64 {
    flows.iter().map(|flow| flow.amount() * instance.distance(flow.client(), flow.site())).sum()
}

#[test]
fn an_unknown_model_with_flows_is_reported_and_never_verified_as_another() {
    let (towns, request) = (line(), Request::new(&Halves).set("share", 0.25));
    let solution = request.solve(towns.instance()).unwrap();
    let report = request.report(&towns, &solution);
    let mut result = json(&report);
    assert_eq!(result["flows"][1], json!({"site": 4, "client": 0, "amount": 0.75}));
    assert_eq!([&result["parameters"]["share"], &result["sites"][0]["load"]], [0.25, 2.25]);
    assert!(report.to_string().contains("halves, share 0.25"));
    let (mut table, mut map, mut features) = (Vec::new(), Vec::new(), Vec::new());
    report
        .write_csv(&mut table)
        .and(report.write_map(&mut map))
        .and(report.write_geojson(&mut features))
        .unwrap();
    let [table, map, features] =
        [table, map, features].map(|bytes| String::from_utf8(bytes).unwrap());
    assert_eq!((table.lines().count(), features.matches("LineString").count()), (11, 10));
    assert!(map.contains(">flow<"));

    let read = saved(&result);
    assert_eq!((read.problem(), read.verify_with(&Halves, &towns)), (Problem::Other, Ok(86.25)));
    assert!(read.verify(&towns).unwrap_err().to_string().contains("`halves`"));
    assert!(read.verify_with(models()[0], &towns).is_err());
    result["parameters"]["share"] = json!(0.5);
    assert!(saved(&result).verify_with(&Halves, &towns).is_err());
}
