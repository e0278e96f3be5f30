//! The methods of the thesis, as its chapter 8 compares them.

use super::{CLASSES, class, gap, known, load, mean, most, percent, seconds, verify};
use crate::bench::Bench;
use crate::bench::table::{Table, rounded};
use anyhow::Result;
use facloc::weber::{Instance, Method, Norm, Solution, SolveError};
use facloc::{Status, Weber};

/// What each method made of one instance.
pub(super) struct Trial {
    pub(super) class: usize,
    pub(super) runs: Vec<(Method, Solution)>,
}

impl Trial {
    /// Runs every method of the thesis that applies, each within `limit` seconds.
    pub(super) fn run(bench: &Bench, instance: &Instance, limit: f64) -> Result<Self> {
        let mut runs = Vec::new();
        for &method in Method::ALL.iter().filter(|&&method| method != Method::Auto) {
            match Weber::new(instance).method(method).options(bench.options(limit)).solve() {
                Err(SolveError::Unsupported { .. }) => {}
                solved => runs.push((method, solved?)),
            }
        }
        Ok(Self { class: class(instance), runs })
    }

    fn cost(&self) -> f64 {
        self.runs.iter().map(|run| run.1.objective()).fold(f64::INFINITY, f64::min)
    }

    /// The gap between the best cost and the best bound of the runs so far.
    pub(super) fn pair_gap(&self) -> f64 {
        1.0 - most(self.runs.iter().filter_map(|run| run.1.bound())) / self.cost()
    }

    /// Checks every run, against the others and a `feasible` cost.
    pub(super) fn verify(&self, bench: &mut Bench, row: &str, instance: &Instance, feasible: f64) {
        for (method, solution) in &self.runs {
            verify(
                bench,
                &format!("{row} {method}"),
                instance,
                solution,
                feasible.min(self.cost()),
            );
        }
    }
}

/// Prints a row for each method and a column for each group of trials.
pub(super) fn tabulate(groups: &[(String, Vec<&Trial>)]) {
    let headings = groups.iter().map(|group| group.0.as_str());
    let table = Table::new(&["method"].into_iter().chain(headings).collect::<Vec<_>>());
    for &method in Method::ALL {
        let cell = |trials: &[&Trial]| {
            let runs =
                trials.iter().flat_map(|trial| trial.runs.iter().map(|run| (trial.cost(), run)));
            let runs: Vec<_> = runs.filter(|r| r.1.0 == method).map(|r| (r.0, &r.1.1)).collect();
            let Some(first) = runs.first() else { return String::new() };
            let distance = match first.1.bound() {
                None => {
                    format!("+{}", percent(mean(runs.iter().map(|r| r.1.objective() / r.0 - 1.0))))
                }
                Some(_) => percent(mean(runs.iter().map(|run| gap(run.1)))),
            };
            let cut = runs.iter().any(|run| run.1.status() == Status::TimeLimit);
            let time = mean(runs.iter().map(|run| seconds(run.1)));
            format!("{distance}, {time:.3} s{}", if cut { "†" } else { "" })
        };
        let cells = groups.iter().map(|group| cell(&group.1));
        table.row(&[method.to_string()].into_iter().chain(cells).collect::<Vec<_>>());
    }
    println!("\nMeans. A heuristic shows its excess (+) over the best cost of any method, and the");
    println!("others their certified gap. † marks a cell in which some run met its time limit.");
}

/// The trials of each size class that has any.
pub(super) fn by_class(trials: &[Trial]) -> Vec<(String, Vec<&Trial>)> {
    let members = |at: usize| trials.iter().filter(|trial| trial.class == at).collect::<Vec<_>>();
    let groups = CLASSES.iter().enumerate().map(|(at, name)| (name.to_string(), members(at)));
    groups.filter(|group| !group.1.is_empty()).collect()
}

/// One instance of each size class under each other norm.
pub(in crate::bench) fn norms(bench: &mut Bench) -> Result<()> {
    const LIMIT: f64 = 2.0;
    for norm in [Norm::SquaredEuclidean, Norm::Rectilinear, Norm::Chebyshev, Norm::Lp(1.5)] {
        let mut trials = Vec::new();
        for name in ["5x15u", "10x30w", "5x100w", "25x250u"] {
            let row = format!("{name} {norm}");
            if bench.wants(&row) {
                let instance = load(bench, name, norm)?;
                let mut trial = Trial::run(bench, &instance, LIMIT)?;
                let auto = Weber::new(&instance).options(bench.options(LIMIT)).solve()?;
                trial.runs.push((Method::Auto, auto));
                trial.verify(bench, &row, &instance, f64::INFINITY);
                trials.push((name.to_owned(), trial));
            }
        }
        if !trials.is_empty() {
            println!("\nThe norm `{norm}`, at most {} s a run:", bench.limit(LIMIT));
            tabulate(&trials.iter().map(|t| (t.0.clone(), vec![&t.1])).collect::<Vec<_>>());
        }
    }
    Ok(())
}

/// Three methods that run to their own end.
pub(in crate::bench) fn speed(bench: &mut Bench) -> Result<()> {
    let rejection = [Method::Rrh, Method::Drrh, Method::RrhDynamic, Method::DrrhDynamic];
    type Takes = fn(&Instance) -> bool;
    let tasks: [(&str, &[Method], Takes, f64); 3] = [
        ("100 region-rejection starts on 5×100", &rejection, |i| class(i) == 2, 0.2),
        ("rdah on 25×250", &[Method::Rdah], |i| i.customers().len() == 250, 10.0),
        ("lagrangean-cg up to 10×50", &[Method::LagrangeanCg], |i| class(i) < 2, 30.0),
    ];
    let table = Table::new(&["task", "runs", "mean s", "longest s", "mean gap"]);
    let mut verdicts = Vec::new();
    for (task, methods, takes, target) in tasks {
        let mut runs = Vec::new();
        for known in known(bench)? {
            let instance = load(bench, &known.name, Norm::Euclidean)?;
            for &method in methods.iter().filter(|_| takes(&instance)) {
                let row = format!("{} {method}", known.name);
                if bench.wants(&row) {
                    // The limit is so far off that no phase of a timely run is cut short by it.
                    let problem = Weber::new(&instance).options(bench.options(5.0 * target));
                    let solution = problem.method(method).solve()?;
                    verify(bench, &row, &instance, &solution, known.cost);
                    runs.push(solution);
                }
            }
        }
        if let Some(first) = runs.first() {
            let (usual, longest) = (mean(runs.iter().map(seconds)), most(runs.iter().map(seconds)));
            let gap = first.gap().map_or(String::new(), |_| percent(mean(runs.iter().map(gap))));
            table.row(&[
                task.into(),
                runs.len().to_string(),
                rounded(usual),
                rounded(longest),
                gap,
            ]);
            verdicts.push((format!("{task} within {target} s"), longest, longest <= target));
        }
    }
    println!();
    for (target, longest, met) in verdicts {
        bench.target(&target, rounded(longest) + " s", met);
    }
    Ok(())
}
