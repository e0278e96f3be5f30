//! Every model under every pair of costs, capacities and rules: against enumeration through the
//! model's checker, and against the compact MIP where enumeration cannot go.

use crate::cases::seeds;
use facloc::model::{Plan, Value};
use facloc::{Instance, Options, Request, SiteRole, Solution, SolveError, Status};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use std::time::Duration;

const MODELS: [&str; 4] = ["pmedian", "fixed-charge", "mclp", "lscp"];
const OPTIONS: [&str; 14] = [
    "p",
    "budget",
    "limit",
    "min-spacing",
    "relocate",
    "max-distance",
    "fade",
    "share",
    "backup",
    "cost",
    "existing",
    "forbid",
    "capacity",
    "split",
];
/// The side of the square of points.
const SIDE: f64 = 20.0;

/// The model and the two options of a seed. Successive seeds go through all of them.
fn combination(seed: u64) -> (&'static str, [&'static str; 2]) {
    let applies = |model: &str, option: &str| {
        let parameters = Request::named(model).unwrap().model().parameters();
        ["cost", "existing", "forbid", "capacity"].contains(&option)
            || parameters.iter().any(|parameter| parameter.name() == option)
    };
    let mut all = Vec::new();
    for model in MODELS {
        let own: Vec<_> = OPTIONS.into_iter().filter(|option| applies(model, option)).collect();
        for (at, &second) in own.iter().enumerate() {
            all.extend(own[..at].iter().map(|&first| (model, [first, second])));
        }
    }
    all[seed as usize % all.len()]
}

/// An instance with ties, zero weights and repeated points, and fractional or zero costs.
pub(crate) fn problem(seed: u64, clients: usize, sites: usize) -> (Instance, Request) {
    let (model, options) = combination(seed);
    let has = |name| options.contains(&name);
    let rng = &mut ChaCha8Rng::seed_from_u64(seed);
    let unit = *[1.0, 0.1].choose(rng).unwrap();
    let mut draw = |count, most: f64, unit: f64| -> Vec<f64> {
        (0..count).map(|_| unit * (rng.random::<f64>() * most).floor()).collect()
    };
    let mut points = |count| Vec::from_iter(draw(2 * count, SIDE, 1.0).as_chunks::<2>().0.to_vec());
    let mut builder = Instance::planar(points(clients)).sites(points(sites));
    let weights = draw(clients, 6.0, unit);
    let (total, p) = (weights.iter().sum::<f64>(), 2 + sites / 8);
    builder = builder.weights(weights).groups((0..sites).map(|site| ["a", "b"][site % 2]));
    if has("cost") || has("budget") || model == "fixed-charge" {
        builder = builder.costs(draw(sites, 30.0, unit));
    }
    if has("capacity") || has("split") {
        let spread = draw(sites, total / unit / p as f64, unit);
        builder = builder.capacities(spread.into_iter().map(|more| more + 0.7 * total / p as f64));
    }
    if has("existing") || has("relocate") {
        builder = builder.site_role(SiteRole::Existing, [0, 1]);
    }
    if has("forbid") {
        builder = builder.site_role(SiteRole::Forbidden, [2]).site_role(SiteRole::Required, [3]);
    }
    let covers = ["mclp", "lscp"].contains(&model);
    let needs_p = has("relocate") || ["pmedian", "mclp"].contains(&model) && !has("budget");
    let limits = vec!["a=..1".to_owned(), format!("b={}..", rng.random_range(0..3))];
    let settings: [(&str, bool, Value); 11] = [
        ("p", has("p") || needs_p, p.into()),
        ("radius", covers, (if model == "lscp" { 11.0 } else { 5.0 }).into()),
        ("budget", has("budget"), (unit * f64::from(rng.random_range(5..20)) * p as f64).into()),
        ("limit", has("limit"), limits.into()),
        ("min-spacing", has("min-spacing"), f64::from(rng.random_range(3..11)).into()),
        ("relocate", has("relocate"), 1.into()),
        ("max-distance", has("max-distance"), f64::from(rng.random_range(9..14)).into()),
        ("fade", has("fade"), 9.0.into()),
        ("share", has("share"), 0.8.into()),
        ("backup", has("backup"), true.into()),
        ("split", has("split"), true.into()),
    ];
    let given = settings.into_iter().filter(|setting| setting.1);
    let request = Request::named(model).unwrap();
    (builder.build().unwrap(), given.fold(request, |all, (name, _, value)| all.set(name, value)))
}

/// The best objective of any plan without capacities, and the most that such a plan covers twice.
fn enumerate(instance: &Instance, request: &Request) -> Option<(f64, f64)> {
    let (model, settings) = (request.model(), request.settings());
    let sign = if model.objective().is_maximized() { -1.0 } else { 1.0 };
    let (sites, radius) = (0..instance.site_count(), settings.number("radius").unwrap_or(0.0));
    let exists = |site: &usize| instance.site_roles()[*site] == SiteRole::Existing;
    let value = |mask: u32| {
        let (open, shut): (Vec<_>, Vec<_>) = sites.clone().partition(|site| mask >> site & 1 == 1);
        let new: Vec<_> = open.iter().copied().filter(|site| !exists(site)).collect();
        let closed: Vec<_> = shut.into_iter().filter(exists).collect();
        let is_counted = settings.count("p").ok().is_none_or(|p| new.len() == p + closed.len());
        let plan = is_counted.then(|| Plan::new(&new).with_closed(&closed))?;
        let near =
            |client| open.iter().filter(|&&s| instance.distance(client, s) <= radius).count();
        let twice = instance.weights().iter().enumerate().filter(|(client, _)| near(*client) > 1);
        Some((model.check(instance, settings, &plan).ok()?, twice.map(|pair| pair.1).sum::<f64>()))
    };
    let all: Vec<_> = (0..1 << sites.len()).filter_map(value).collect();
    let best = sign * all.iter().map(|plan| sign * plan.0).reduce(f64::min)?;
    let ties = all.iter().filter(|plan| agree(plan.0, best));
    Some((best, ties.map(|plan| plan.1).fold(0.0, f64::max)))
}

fn agree(a: f64, b: f64) -> bool {
    (a - b).abs() <= 2e-6 * a.abs().max(b.abs()) + 1e-9
}

/// A checked and proven solution, or `None` if the problem is proven infeasible.
fn proven(instance: &Instance, request: &Request, seed: u64) -> Option<Solution> {
    let solution = match request.solve(instance) {
        Err(SolveError::Infeasible { .. }) => return None,
        result => result.unwrap_or_else(|error| panic!("seed {seed}, {request:?}: {error}")),
    };
    let checked = request.check(instance, &solution);
    assert!(checked.is_ok_and(|value| agree(value, solution.objective())), "seed {seed}");
    assert_eq!(solution.status(), Status::Optimal, "seed {seed}, {request:?}: {solution}");
    Some(solution)
}

/// Both methods find the optimum, which is enumerated if `is_small`, and an early stop brackets it.
fn compare(seed: u64, (instance, request): (Instance, Request), is_small: bool) {
    if request.settings().is_on("backup") && instance.capacities().is_some() {
        let refusal = request.solve(&instance).unwrap_err().to_string();
        return assert!(refusal.contains("backup") && refusal.contains("capacities"));
    }
    let values =
        |solution: Solution| (solution.objective(), solution.backup().map(|b| b.objective()));
    let [auto, mip] = ["auto", "mip"]
        .map(|method| proven(&instance, &request.clone().method(method), seed).map(values));
    let mut others = vec![mip];
    if is_small && instance.capacities().is_none() {
        others.push(enumerate(&instance, &request).map(|(best, twice)| (best, Some(twice))));
    }
    for other in others {
        let is_same = auto.zip(other).map_or(auto.is_none() && other.is_none(), |(own, other)| {
            agree(own.0, other.0) && own.1.zip(other.1).is_none_or(|(a, b)| agree(a, b))
        });
        assert!(is_same, "seed {seed}, {request:?}: {auto:?} against {other:?}");
    }
    let hurried = Options::new().time_limit(Duration::from_micros(seed % 7 * 50));
    match (request.clone().options(hurried).solve(&instance), auto) {
        (Ok(early), Some((best, _))) => {
            let (objective, bound) = (early.objective(), early.bound().unwrap());
            assert!(request.check(&instance, &early).is_ok(), "seed {seed}");
            let brackets = (objective - best) * (bound - best) <= 0.0;
            assert!(
                brackets || agree(bound, best) || agree(objective, best),
                "seed {seed}: {early}"
            );
        }
        (Err(SolveError::NoSolution(_)), _) | (Err(SolveError::Infeasible { .. }), None) => {}
        (other, _) => panic!("seed {seed}, {request:?}: an early stop gave {other:?}"),
    }
}

#[test]
fn every_pair_of_options_agrees_with_enumeration() {
    // There are 220 combinations.
    seeds(440, 10).for_each(|seed| compare(seed, problem(seed, 10, 7), true));
}

#[test]
fn larger_problems_agree_with_the_mip_beyond_enumeration() {
    let spread = seeds(44, 300).map(|seed| 5 * seed + seed / 44);
    spread.for_each(|seed| compare(seed, problem(seed, 24, 32), false));
}

#[test]
fn infeasible_rules_and_unsupported_options_are_named() {
    let line =
        || Instance::planar((0..4).map(|x| [f64::from(x), 0.0])).groups(["a", "a", "b", "b"]);
    let (plain, full) = (line().build().unwrap(), line().capacities([9.0; 4]).build().unwrap());
    let refusal = |request: Request, instance| request.solve(instance).unwrap_err().to_string();
    let median = || Request::named("pmedian").unwrap().set("p", 2);
    let limits = vec!["a=2".to_owned(), "b=..2".to_owned()];
    let clash = refusal(median().set("limit", limits).set("min-spacing", 1.5), &plain);
    assert!(clash.contains("limit a=2..2, min-spacing 1.5") && !clash.contains("b="), "{clash}");
    for (request, instance, words) in [
        (median().set("limit", "c=1"), &plain, "the groups are a, b"),
        (median().set("limit", "a:1"), &plain, "GROUP=MIN..MAX"),
        (median().set("budget", 5.0), &plain, "opening costs"),
        (median().set("relocate", 1), &plain, "existing sites"),
        (median().set("split", true), &plain, "capacities"),
        (median().set("max-distance", 2.0).method("colgen"), &plain, "does not take max-distance"),
        (median().method("lagrangean"), &full, "does not take capacities"),
        (Request::named("pcenter").unwrap().set("p", 2), &full, "does not take capacities"),
        (Request::named("dispersion").unwrap().set("p", 2), &full, "capacities"),
    ] {
        let message = refusal(request, instance);
        assert!(message.contains(words), "{message}");
    }
}
