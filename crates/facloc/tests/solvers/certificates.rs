//! Certificates against enumeration: what is written proves the optimum, and nothing proves more.

use crate::cases::{Case, cases, seeds};
use facloc::certify::{Certificate, CertificateError, Problem, prove, prove_weber, weber_problem};
use facloc::model::Plan;
use facloc::weber::{self, Norm, Weber};
use facloc::{CancelToken, Instance, Options, PMedian, Progress, Request, Rules};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

/// A problem and its optimum, signed so that less is better. It is infinite if there is no solution.
struct Known<'a> {
    problem: Problem<'a>,
    sign: f64,
    optimum: f64,
    /// The rounding errors in the optimum's own sums.
    noise: f64,
}

impl<'a> Known<'a> {
    fn new(instance: &'a Instance, request: &Request, optimum: f64) -> Option<Self> {
        let problem = Problem::new(request.model().name(), instance, request.settings()).ok()?;
        let sign = if request.model().objective().is_maximized() { -1.0 } else { 1.0 };
        let noise = 1e-12 * if sign < 0.0 { instance.total_weight() } else { optimum };
        Some(Self { problem, sign, optimum: sign * optimum, noise })
    }

    fn enumerated(case: &'a Case, request: &Request) -> Option<Self> {
        let (model, settings) = (request.model(), request.settings());
        let sign = if model.objective().is_maximized() { -1.0 } else { 1.0 };
        let counted = case
            .all_choices()
            .filter(|sites| settings.count("p").ok().is_none_or(|p| p == sites.len()));
        let values = counted
            .filter_map(|sites| model.check(&case.instance, settings, &Plan::new(&sites)).ok());
        Self::new(
            &case.instance,
            request,
            sign * values.map(|value| sign * value).reduce(f64::min)?,
        )
    }

    /// Checks a certificate whose header is made to fit, and says whether it was accepted.
    fn is_sound(&self, lines: &[String], seed: u64) -> bool {
        let text = format!("{}\nproblem {}\n{}", lines[0], self.problem, lines[2..].join("\n"));
        let Ok(bound) =
            Certificate::read(text.as_bytes()).and_then(|read| read.check(&self.problem))
        else {
            return false;
        };
        assert!(
            self.sign * bound <= self.optimum + self.noise,
            "seed {seed}: {bound} from\n{text}"
        );
        true
    }

    /// Changes a certificate in many ways, and returns how many of them were accepted.
    fn resists(&self, certificate: &Certificate, seed: u64) -> usize {
        let (rng, original) = (&mut ChaCha8Rng::seed_from_u64(seed), lines(certificate));
        (0..24).filter(|_| self.is_sound(&changed(original.clone(), rng), seed)).count()
    }
}

fn lines(certificate: &Certificate) -> Vec<String> {
    let mut file = Vec::new();
    certificate.write(&mut file).unwrap();
    String::from_utf8(file).unwrap().lines().map(str::to_owned).collect()
}

/// Drops, repeats or invents a line, or alters a number or a decision.
fn changed(mut lines: Vec<String>, rng: &mut ChaCha8Rng) -> Vec<String> {
    let (at, small) = (rng.random_range(2..lines.len()), rng.random_range(0..6));
    let numbers: Vec<f64> =
        lines.iter().flat_map(|line| line.split([' ', ':'])).flat_map(str::parse).collect();
    let value =
        numbers.choose(rng).unwrap_or(&1.0) * [-1.0, 0.5, 1.0, 1.01, 3.0, 1e6].choose(rng).unwrap();
    let size = value.abs();
    match rng.random_range(0..9) {
        0 => _ = lines.remove(at),
        1 => lines.insert(at, lines[at].clone()),
        2 => {
            lines[at] =
                lines[at].replace("open", "shut").replace("close", "open").replace("shut", "close")
        }
        3 => lines.insert(at, format!("{} {small}", ["open", "close"].choose(rng).unwrap())),
        4 => lines.insert(at, format!("branch {small}\nleaf")),
        5 => {
            let member = |_| {
                format!(
                    " {}:{}:1",
                    rng.random_range(0..4),
                    numbers.choose(rng).unwrap_or(&1.0).abs()
                )
            };
            let members: String = (0..3).map(member).collect();
            lines.insert(2, format!("cut 2{members}\nset cuts {size}"));
        }
        6 => {
            let family = ["clients", "rules", "capacities", "share", "cuts"].choose(rng).unwrap();
            lines.insert(at, format!("set {family} {}:{value}\nbound", small / 3));
        }
        _ => {
            let mut words: Vec<_> = lines[at].split(' ').map(str::to_owned).collect();
            let word = rng.random_range(0..words.len());
            words[word] = if rng.random_bool(0.5) { value.to_string() } else { small.to_string() };
            lines[at] = words.join(" ");
        }
    }
    lines
}

fn requests(p: usize, radius: f64) -> [Request; 6] {
    let named = |name| Request::named(name).unwrap();
    [
        named("pmedian").set("p", p),
        named("mclp").set("p", p).set("radius", radius),
        named("mclp").set("p", p).set("radius", radius).set("fade", 2.0 * radius + 1.0),
        named("lscp").set("radius", 3.0 * radius),
        named("pcenter").set("p", p),
        named("fixed-charge").set("rate", 1.0 / (1.0 + radius)),
    ]
}

/// Options that are cancelled at some report.
fn interrupted(seed: u64) -> Options {
    let (token, reports) = (CancelToken::new(), AtomicU64::new(0));
    Options::new().cancel_token(token.clone()).observer(move |_: &Progress| {
        if reports.fetch_add(1, Ordering::Relaxed) >= seed % 6 {
            token.cancel();
        }
    })
}

#[test]
fn certificates_prove_the_optimum_and_no_change_proves_more() {
    let (mut proven, mut accepted) = (0, 0);
    for case in cases(300) {
        let (seed, others) = (case.seed, requests(case.p + 1, 1.5 * case.radius));
        for (request, other) in requests(case.p, case.radius).into_iter().zip(others) {
            let Some(known) = Known::enumerated(&case, &request) else { continue };
            let solution = request.solve(&case.instance).unwrap();
            let proof = request.certify(&case.instance, &solution).unwrap();
            let (bound, least) =
                (known.sign * proof.bound(), known.optimum - 2e-6 * known.optimum.abs());
            assert!(
                bound >= least - known.noise,
                "seed {seed}, {request:?}: {bound} for {}",
                known.optimum
            );
            assert!(known.is_sound(&lines(proof.certificate()), seed));
            (proven, accepted) = (proven + 1, accepted + known.resists(proof.certificate(), seed));

            let early =
                request.options(interrupted(seed)).certify(&case.instance, &solution).unwrap();
            assert!(known.is_sound(&lines(early.certificate()), seed));
            let foreign = Case::new(seed + 1);
            for known in [Known::enumerated(&case, &other), Known::enumerated(&foreign, &other)]
                .into_iter()
                .flatten()
            {
                known.is_sound(&lines(proof.certificate()), seed);
            }
        }
    }
    assert!(accepted > proven, "{accepted} changes of {proven} certificates were accepted");
}

#[test]
fn certificates_with_cuts_and_branches_prove_the_optimum_of_random_tables() {
    let (mut branches, mut cuts) = (0, 0);
    for seed in seeds(16, 200) {
        let (rng, size) = (&mut ChaCha8Rng::seed_from_u64(seed), 50);
        let unit = [1.0, 0.37][seed as usize % 2];
        let table = (0..size * size).map(|_| unit * f64::from(rng.random_range(0..100))).collect();
        let instance = Instance::dense(size, size, table).costs(vec![2.5; size]).build().unwrap();
        for request in requests([4, 8, 12, 27][seed as usize / 2 % 4], 4.0 * unit) {
            let Ok(solution) = request.solve(&instance) else { continue };
            let known = Known::new(&instance, &request, solution.objective()).unwrap();
            let proof = request.certify(&instance, &solution).unwrap();
            let gap = (proof.bound() - solution.objective()).abs();
            assert!(
                gap <= 2e-6 * solution.objective(),
                "seed {seed}, {request:?}: {proof:?}, {solution}"
            );
            let lines = lines(proof.certificate());
            branches += lines.iter().filter(|line| line.starts_with("branch")).count();
            cuts += lines.iter().filter(|line| line.starts_with("cut")).count();
            known.resists(proof.certificate(), seed);
        }
    }
    assert!(branches > 0 && cuts > 0, "{branches} branches and {cuts} cuts");
}

#[test]
fn certificates_bound_every_pair_of_rules_and_capacities() {
    let (mut count, mut share) = (0.0, 0.0);
    for seed in seeds(440, 10) {
        let (instance, request) = crate::rules::problem(seed, 10, 7);
        let Ok(solution) = request.solve(&instance) else { continue };
        let proof = match request.certify(&instance, &solution) {
            Err(CertificateError::Unsupported(reason)) if reason.contains("backup") => continue,
            other => other.unwrap(),
        };
        let mut known = Known::new(&instance, &request, solution.objective()).unwrap();
        // Split flows keep their capacities only to an LP solver's tolerance.
        known.noise +=
            if request.settings().is_on("split") { 1e-6 * solution.objective() } else { 0.0 };
        assert!(known.is_sound(&lines(proof.certificate()), seed));
        known.resists(proof.certificate(), seed);
        let early = request.options(interrupted(seed)).certify(&instance, &solution).unwrap();
        assert!(known.is_sound(&lines(early.certificate()), seed));
        let (low, high) =
            (proof.bound().min(solution.objective()), proof.bound().max(solution.objective()));
        (count, share) = (count + 1.0, share + if high > 0.0 { low / high } else { 1.0 });
    }
    assert!(share > 0.95 * count, "the roots prove {share} of {count}");
}

#[test]
fn certificates_bound_the_weber_problem() {
    let (mut count, mut share) = (0.0, 0.0);
    for seed in seeds(60, 100) {
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        let (customers, facilities) = (rng.random_range(1..10), rng.random_range(1..4));
        let mut draw =
            |count, most| Vec::from_iter((0..count).map(|_| f64::from(rng.random_range(0..most))));
        let (points, demands) = (draw(2 * customers, 30), draw(customers, 9));
        let capacity = (demands.iter().sum::<f64>() + draw(1, 5)[0]) / facilities as f64;
        let norms = [
            Norm::Euclidean,
            Norm::SquaredEuclidean,
            Norm::Rectilinear,
            Norm::Chebyshev,
            Norm::Lp(1.5),
        ];
        let builder = weber::Instance::planar(points.as_chunks::<2>().0.to_vec()).demands(demands);
        let mut builder = builder.facilities(facilities).norm(norms[seed as usize % 5]);
        if seed % 3 > 0 {
            builder = builder.capacities(vec![capacity; facilities]);
        }
        if seed % 4 == 0 {
            builder = builder.unit_costs((0..facilities).map(|_| draw(customers, 5)));
        }
        let instance = builder.build().unwrap();
        let solution = Weber::new(&instance).options(Options::new().gap(0.01)).solve().unwrap();
        let (problem, cost) = (weber_problem(&instance).unwrap(), solution.objective());
        let known = Known { problem, sign: 1.0, optimum: cost, noise: 1e-9 * cost };
        let hurried = Options::new().time_limit(Duration::from_micros(seed % 7 * 100));
        let early = prove_weber(&instance, &solution, &hurried).unwrap();
        assert!(known.is_sound(&lines(early.certificate()), seed));
        let proof = prove_weber(&instance, &solution, &Options::new()).unwrap();
        assert!(known.is_sound(&lines(proof.certificate()), seed));
        known.resists(proof.certificate(), seed);
        (count, share) = (count + 1.0, share + if cost > 0.0 { proof.bound() / cost } else { 1.0 });
    }
    assert!(share > 0.95 * count, "the roots prove {share} of {count}");
}

#[test]
fn certificates_use_a_row_of_your_own_only_if_the_problem_has_it() {
    // The middle site costs 9, and either end 13 or 14.
    let line = Instance::planar([[0.0, 0.0], [4.0, 0.0], [9.0, 0.0]]).build().unwrap();
    let rules = Rules::new().row("not the middle", [(1, 1.0)], ..=0.0);
    let solution = PMedian::new(&line, 1).rules(rules.clone()).solve().unwrap();
    let request = Request::named("pmedian").unwrap().set("p", 1);
    let plain = Problem::new("pmedian", &line, request.settings()).unwrap();
    let proof = prove(&plain.clone().rules(&rules).unwrap(), &solution, &Options::new()).unwrap();
    assert!((12.9..=13.0).contains(&proof.bound()), "{}", proof.bound());
    assert!(!proof.certificate().check(&plain).is_ok_and(|bound| bound > 9.0));
}

#[test]
fn certificates_are_not_checked_after_cancellation() {
    let line = Instance::planar([[0.0, 0.0], [4.0, 0.0], [9.0, 0.0]]).build().unwrap();
    let request = Request::named("pmedian").unwrap().set("p", 1);
    let proof = request.certify(&line, &request.solve(&line).unwrap()).unwrap();
    let problem = Problem::new("pmedian", &line, request.settings()).unwrap();
    let token = CancelToken::new();
    token.cancel();
    let checked = proof.certificate().check_within(&problem, &Options::new().cancel_token(token));
    assert!(matches!(checked, Err(CertificateError::Stopped(_))), "{checked:?}");
}
