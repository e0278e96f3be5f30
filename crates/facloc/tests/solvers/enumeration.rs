//! Every bound and every `optimal` against brute force.

use crate::cases::{Case, cases, fewer_cases};
use facloc::pmedian::Interchange;
use facloc::{CancelToken, Lscp, Mclp, Options, PCenter, PMedian, Progress, SiteRole};
use facloc::{Solution, SolveError, Status, check, covering, pmedian};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex};
use std::time::Duration;

/// A problem on one case. Its values are signed, so that less is better.
struct Trial<'a> {
    case: &'a Case,
    name: String,
    sign: f64,
    radius: f64,
    /// The number of sites, unless the problem chooses it.
    p: Option<usize>,
    value: &'a dyn Fn(&[usize]) -> Option<f64>,
    optimum: Option<f64>,
}

impl Trial<'_> {
    /// Rounding errors in sums of this size.
    fn noise(&self, optimum: f64) -> f64 {
        1e-12 * if self.sign < 0.0 { self.case.instance.total_weight() } else { optimum.abs() }
    }

    /// Solves to the end, to a gap, with no time, and cancelled at some report.
    fn run(&self, exact: bool, solve: impl Fn(Options) -> Result<Solution, SolveError>) {
        let seed = self.case.seed;
        let options = Options::new().seed(seed).threads(1 + usize::from(seed.is_multiple_of(8)));
        let reported = Arc::new(Mutex::new(Vec::new()));
        let log = Arc::clone(&reported);
        let watched = move |progress: &Progress| log.lock().unwrap().extend(progress.bound());
        let full = solve(options.clone().observer(watched));
        self.judge(&full, 0.0);
        match (&full, self.optimum) {
            (Ok(solution), _) if exact => {
                assert_eq!(solution.status(), Status::Optimal, "{}", self.name)
            }
            (Err(SolveError::NoSolution(_)), _) => assert!(!exact, "{}: no verdict", self.name),
            _ => {}
        }
        if let Some(optimum) = self.optimum {
            for bound in reported.lock().unwrap().iter() {
                let valid = self.sign * bound <= optimum + self.noise(optimum);
                assert!(valid, "{}: reported the bound {bound} for {optimum}", self.name);
            }
        }
        match seed % 3 {
            0 => self.judge(&solve(options.gap(0.05)), 0.05),
            1 => self.judge(&solve(options.time_limit(Duration::from_micros(seed % 5 * 50))), 0.0),
            _ => {
                let (token, reports) = (CancelToken::new(), AtomicU64::new(0));
                let options = options.cancel_token(token.clone());
                let cancel = move |_: &Progress| {
                    if reports.fetch_add(1, Ordering::Relaxed) >= (seed % 7).pow(2) {
                        token.cancel();
                    }
                };
                self.judge(&solve(options.observer(cancel)), 0.0);
            }
        }
    }

    fn judge(&self, result: &Result<Solution, SolveError>, gap: f64) {
        let name = &self.name;
        let (solution, optimum) = match (result, self.optimum) {
            (Ok(solution), Some(optimum)) => (solution, optimum),
            (Err(SolveError::Infeasible { .. }), None) | (Err(SolveError::NoSolution(_)), _) => {
                return;
            }
            _ => panic!("{name}: {result:?}, but the optimum is {:?}", self.optimum),
        };
        let (sites, noise) = (solution.sites(), self.noise(optimum));
        assert_eq!(sites.len(), self.p.unwrap_or(sites.len()), "{name}");
        check::assignments(&self.case.instance, sites, solution.assignments(), self.radius)
            .expect(name);
        let value = (self.value)(sites).expect(name);
        let objective = self.sign * solution.objective();
        assert!(
            (value - objective).abs() <= self.noise(value),
            "{name}: {solution} is worth {value}"
        );
        if let Some(bound) = solution.bound() {
            assert!(self.sign * bound <= optimum + noise, "{name}: {solution}, optimum {optimum}");
        }
        let allowed = match solution.status() {
            Status::Optimal => 1e-6,
            Status::GapLimit => gap,
            _ => return,
        };
        assert!(
            value - optimum <= allowed * value.abs() + noise,
            "{name}: {solution}, optimum {optimum}"
        );
    }
}

impl Case {
    fn trial<'a>(
        &'a self,
        name: &str,
        p: usize,
        value: &'a dyn Fn(&[usize]) -> Option<f64>,
    ) -> Trial<'a> {
        let (name, optimum) = (format!("{name}, seed {}", self.seed), self.least(p, value));
        Trial { case: self, name, sign: 1.0, radius: f64::INFINITY, p: Some(p), value, optimum }
    }

    fn scope(&self) -> Interchange {
        let scopes =
            [Interchange::Allocated, Interchange::Served, Interchange::Within(0.7 * self.radius)];
        scopes[self.seed as usize / 7 % 3]
    }

    fn distance(&self, sites: &[usize]) -> Option<f64> {
        check::total_distance(&self.instance, sites).ok()
    }

    fn coverage(&self, sites: &[usize]) -> Option<f64> {
        Some(-check::covered_weight(&self.instance, sites, self.radius).unwrap())
    }

    fn farthest(&self, sites: &[usize]) -> Option<f64> {
        check::largest_distance(&self.instance, sites).ok()
    }
}

/// The methods that must end with a proof.
fn is_exact(method: &str) -> bool {
    ["auto", "branch-and-price"].contains(&method)
}

#[test]
fn p_median_methods_agree_with_enumeration() {
    for case in cases(400) {
        let value = |sites: &[usize]| case.distance(sites);
        let mut trial = case.trial("", case.p, &value);
        for &method in pmedian::Method::ALL {
            trial.name = format!("p-median by {method}, seed {}", case.seed);
            let problem =
                PMedian::new(&case.instance, case.p).method(method).interchange(case.scope());
            trial.run(is_exact(method.name()), |options| problem.clone().options(options).solve());
        }
    }
}

#[test]
fn maximal_covering_methods_agree_with_enumeration() {
    for case in cases(400) {
        let value = |sites: &[usize]| case.coverage(sites);
        let mut trial = Trial { sign: -1.0, radius: case.radius, ..case.trial("", case.p, &value) };
        for &method in covering::Method::ALL {
            trial.name = format!("covering by {method}, seed {}", case.seed);
            let problem = Mclp::new(&case.instance, case.p, case.radius).method(method);
            let problem =
                problem.interchange(case.scope()).clusters(1 + case.seed as usize / 3 % 4);
            trial.run(is_exact(method.name()), |options| problem.clone().options(options).solve());
        }
    }
}

#[test]
fn p_center_agrees_with_enumeration() {
    for case in cases(400) {
        let value = |sites: &[usize]| case.farthest(sites);
        let problem = PCenter::new(&case.instance, case.p);
        case.trial("p-center", case.p, &value)
            .run(true, |options| problem.clone().options(options).solve());
    }
}

#[test]
fn set_covering_agrees_with_enumeration() {
    for case in cases(300) {
        // Near the least feasible radius, most cases are feasible and few are trivial.
        let radius = case.least(case.p, |sites| case.farthest(sites)).filter(|_| case.seed % 5 > 0);
        let radius = radius.unwrap_or(case.radius);
        let value =
            |sites: &[usize]| (case.farthest(sites)? <= radius).then_some(sites.len() as f64);
        let optimum = case.all_choices().filter_map(|sites| value(&sites)).min_by(f64::total_cmp);
        let trial = Trial { p: None, radius, optimum, ..case.trial("set covering", 0, &value) };
        trial.run(true, |options| Lscp::new(&case.instance, radius).options(options).solve());
    }
}

#[test]
fn every_point_of_a_sweep_agrees_with_enumeration() {
    for case in fewer_cases(100) {
        let (instance, first) =
            (&case.instance, case.instance.sites_with(SiteRole::Required).count() + 1);
        let options = Options::new().threads(1);
        let judge = |name,
                     sign,
                     radius,
                     value: &dyn Fn(&[usize]) -> Option<f64>,
                     curve: Result<Vec<_>, SolveError>| {
            let feasible: Vec<_> =
                (first..=case.p).filter(|&p| case.least(p, value).is_some()).collect();
            assert_eq!(curve.is_ok(), !feasible.is_empty(), "{name}, seed {}", case.seed);
            let curve = curve.unwrap_or_default();
            assert_eq!(curve.len(), feasible.len());
            for (p, solution) in feasible.into_iter().zip(curve) {
                let solution: Solution = solution;
                assert_eq!(solution.status(), Status::Optimal);
                Trial { sign, radius, ..case.trial(name, p, value) }.judge(&Ok(solution), 0.0);
            }
        };
        let curve = PMedian::new(instance, 1).options(options.clone()).sweep(first..=case.p);
        judge("p-median", 1.0, f64::INFINITY, &|sites| case.distance(sites), curve);
        let curve =
            Mclp::new(instance, 1, case.radius).options(options.clone()).sweep(first..=case.p);
        judge("covering", -1.0, case.radius, &|sites| case.coverage(sites), curve);
        let curve = PCenter::new(instance, 1).options(options).sweep(first..=case.p);
        judge("p-center", 1.0, f64::INFINITY, &|sites| case.farthest(sites), curve);
    }
}

#[test]
fn column_methods_started_from_nothing_agree_with_enumeration() {
    for case in fewer_cases(150) {
        let (distance, coverage) =
            (|sites: &[usize]| case.distance(sites), |sites: &[usize]| case.coverage(sites));
        let median = case.trial("p-median by columns", case.p, &distance);
        let cover = case.trial("covering by columns", case.p, &coverage);
        let cover = Trial { sign: -1.0, radius: case.radius, ..cover };
        for &stabilization in pmedian::Stabilization::ALL {
            for method in [pmedian::Method::ColGen, pmedian::Method::BranchAndPrice] {
                let problem = PMedian::new(&case.instance, case.p).method(method);
                let problem = problem.stabilization(stabilization).seed_duals(false);
                let exact = is_exact(method.name());
                median.run(exact, |options| problem.clone().options(options).solve());
                let problem = problem.hillsman(case.radius);
                cover.run(exact, |options| problem.clone().options(options).solve());
            }
        }
    }
}
