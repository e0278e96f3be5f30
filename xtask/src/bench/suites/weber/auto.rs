//! The default method against its targets.

use super::thesis::{Trial, by_class, tabulate};
use super::{CLASSES, class, gap, known, load, mean, most, percent, read, seconds, verify};
use crate::bench::table::{Table, amount, rounded};
use crate::bench::{Bench, memory};
use anyhow::Result;
use facloc::weber::{Instance, Method, Norm, Solution};
use facloc::{CancelToken, Progress, Status, Weber};
use location_io::Generator;
use std::sync::{Arc, Mutex};

const LIMIT: f64 = 60.0;
/// The relative accuracy of an optimum, and of a comparison of costs.
const TOLERANCE: f64 = 1e-4;

/// A solution, and the time and cost of each improvement on the way to it.
struct Run {
    solution: Solution,
    costs: Vec<(f64, f64)>,
}

impl Run {
    /// Solves until the limit, or until the time, the cost and the gap are `enough`.
    fn new(
        bench: &Bench,
        instance: &Instance,
        enough: impl Fn(f64, f64, f64) -> bool + Send + Sync + 'static,
    ) -> Result<Self> {
        let (token, costs) = (CancelToken::new(), Arc::new(Mutex::new(Vec::<(f64, f64)>::new())));
        let (options, seen) = (bench.options(LIMIT).cancel_token(token.clone()), costs.clone());
        let options = options.observer(move |progress: &Progress| {
            let (Some(cost), Ok(mut seen)) = (progress.objective(), seen.lock()) else { return };
            let time = progress.elapsed().as_secs_f64();
            if seen.last().is_none_or(|last| cost < last.1) {
                seen.push((time, cost));
            }
            if enough(time, cost, progress.gap().unwrap_or(1.0)) {
                token.cancel();
            }
        });
        let solution = Weber::new(instance).options(options).solve()?;
        let mut costs = costs.lock().map(|costs| costs.clone()).unwrap_or_default();
        costs.push((seconds(&solution), solution.objective()));
        Ok(Self { solution, costs })
    }

    fn time_to(&self, cost: f64) -> f64 {
        self.costs.iter().find(|step| step.1 <= cost).map_or(f64::INFINITY, |step| step.0)
    }

    fn cost_at(&self, time: f64) -> f64 {
        self.costs.iter().rfind(|step| step.0 <= time).map_or(f64::INFINITY, |step| step.1)
    }
}

/// What the default method made of a capacitated instance.
struct Row {
    class: usize,
    solution: Solution,
    /// The share by which the cost is above the reference.
    excess: f64,
    /// The gap between the best cost and the best bound of the thesis's methods.
    pair_gap: f64,
}

/// Every method on every capacitated instance.
pub(in crate::bench) fn capacitated(bench: &mut Bench) -> Result<()> {
    /// For each size class, the limit of the thesis's methods and the gap that is aimed at.
    const AIMS: [(f64, f64); 4] = [(2.0, 0.0), (2.0, 0.02), (4.0, 0.005), (4.0, 0.05)];
    const LEAST: f64 = 10.0;
    println!("\n`auto` has {LIMIT} s. Up to 100 customers, it stops after {LEAST} s if on target.");
    println!(
        "The thesis's methods have {} s each, and {} s from 100 customers.",
        AIMS[0].0, AIMS[3].0
    );
    let table = Table::new(&["instance", "cost", "to reference", "gap", "s", "thesis's best pair"]);
    let (mut trials, mut rows) = (Vec::new(), Vec::new());
    for known in known(bench)? {
        if !bench.wants(&known.name) {
            continue;
        }
        let instance = load(bench, &known.name, Norm::Euclidean)?;
        let class = class(&instance);
        let mut trial = Trial::run(bench, &instance, AIMS[class].0)?;
        let (pair_gap, reference) = (trial.pair_gap(), known.cost);
        let enough = move |time, cost, gap| {
            class < 3
                && time >= LEAST
                && cost <= reference * (1.0 + TOLERANCE)
                && gap <= pair_gap.min(AIMS[class].1)
        };
        let solution = Run::new(bench, &instance, enough)?.solution;
        trial.runs.push((Method::Auto, solution.clone()));
        trial.verify(bench, &known.name, &instance, reference);
        let excess = solution.objective() / reference - 1.0;
        let (cost, time) = (amount(solution.objective()), rounded(seconds(&solution)));
        table.row(&[
            known.name,
            cost,
            percent(excess),
            percent(gap(&solution)),
            time,
            percent(pair_gap),
        ]);
        trials.push(trial);
        rows.push(Row { class, solution, excess, pair_gap });
    }
    tabulate(&by_class(&trials));
    summarise(bench, &rows, AIMS.map(|aim| aim.1));
    Ok(())
}

fn summarise(bench: &Bench, rows: &[Row], aims: [f64; 4]) {
    let headings =
        ["auto", "proven", "mean gap", "worst gap", "mean s", "to reference", "thesis's best pair"];
    let (table, mut verdicts) = (Table::new(&headings), Vec::new());
    for (class, name) in CLASSES.into_iter().enumerate() {
        let own = || rows.iter().filter(move |row| row.class == class);
        let (count, gaps) = (own().count(), || own().map(|row| gap(&row.solution)));
        if count == 0 {
            continue;
        }
        let proven = own().filter(|row| row.solution.status() == Status::Optimal).count();
        let (share, usual, worst) = (format!("{proven} of {count}"), mean(gaps()), most(gaps()));
        let time = rounded(mean(own().map(|row| seconds(&row.solution))));
        let excess = percent(mean(own().map(|row| row.excess)));
        let pair = percent(mean(own().map(|row| row.pair_gap)));
        table.row(&[
            name.into(),
            share.clone(),
            percent(usual),
            percent(worst),
            time,
            excess,
            pair,
        ]);
        let (aim, most) = (aims[class], percent(aims[class]));
        verdicts.push(match class {
            0 => (format!("{name} proven optimal"), share, proven == count),
            2 => (format!("{name}: gap at most {most}"), percent(worst), worst <= aim),
            _ => (format!("{name}: mean gap at most {most}"), percent(usual), usual <= aim),
        });
    }
    let mut all = |target: &str, holds: fn(&Row) -> bool| {
        let count = rows.iter().filter(|row| holds(row)).count();
        verdicts.push((target.into(), format!("{count} of {}", rows.len()), count == rows.len()));
    };
    all("cost at most the reference", |row| row.excess <= TOLERANCE);
    all("optimal, or a gap no worse than the thesis's best pair", |row| {
        gap(&row.solution) <= row.pair_gap.max(TOLERANCE)
    });
    println!();
    for (target, measured, met) in verdicts {
        bench.target(&target, measured, met);
    }
}

/// The uncapacitated problem on 654 customers.
pub(in crate::bench) fn p654(bench: &mut Bench) -> Result<()> {
    println!("\nEach run has {LIMIT} s, but is stopped once it has met both targets.");
    let table = Table::new(&["facilities", "to best known", "s to 0.01%", "gap", "s"]);
    let (mut times, mut gaps) = (Vec::new(), Vec::new());
    for (count, best) in bench.data.reference::<(usize, f64)>("weber-p654.csv")? {
        let row = format!("m={count}");
        if !bench.wants(&row) {
            continue;
        }
        let instance = read(&bench.data.path("data/weber/p654.txt"), Some(count), Norm::Euclidean)?;
        let near = best * (1.0 + TOLERANCE);
        let run = Run::new(bench, &instance, move |_, cost, gap| cost <= near && gap <= 0.01)?;
        let (solution, time) = (&run.solution, run.time_to(near));
        verify(bench, &row, &instance, solution, best);
        let excess = format!("{:.4}%", 100.0 * (solution.objective() / best - 1.0));
        let whole = rounded(seconds(solution));
        table.row(&[count.to_string(), excess, rounded(time), percent(gap(solution)), whole]);
        times.push(time);
        gaps.push(gap(solution));
    }
    let (time, gap) = (most(times), most(gaps));
    println!();
    bench.target("within 0.01% of the best known in 10 s", rounded(time) + " s", time <= 10.0);
    bench.target("certified gap at most 1%", percent(gap), gap <= 0.01);
    Ok(())
}

/// An instance as `facloc generate` makes it.
fn generated(generator: Generator, facilities: usize, norm: Norm) -> Result<Instance> {
    let path = std::env::temp_dir().join(format!("facloc-{}.json", std::process::id()));
    let mut text = Vec::new();
    generator.write_weber(facilities, &mut text)?;
    std::fs::write(&path, text)?;
    let instance = read(&path, None, norm);
    std::fs::remove_file(path)?;
    instance
}

/// Small instances of many seeds, of which every other one has random unit costs.
pub(in crate::bench) fn fresh(bench: &mut Bench) -> Result<()> {
    let table = Table::new(&["instances", "limit s", "proven", "mean s", "worst gap"]);
    let mut verdicts = Vec::new();
    for (facilities, customers, norm, seeds, limit, least) in [
        (5, 25, Norm::Euclidean, 50, 5.0, 49),
        (5, 30, Norm::Euclidean, 50, 5.0, 49),
        (5, 15, Norm::SquaredEuclidean, 20, 2.0, 20),
        (10, 50, Norm::Euclidean, 20, 60.0, 18),
    ] {
        let (row, mut solutions) = (format!("{facilities}x{customers} {norm}"), Vec::new());
        if !bench.wants(&row) {
            continue;
        }
        for seed in 0..seeds {
            let generator = Generator::new(customers).seed(seed).unit_costs(seed % 2 == 1);
            let instance = generated(generator, facilities, norm)?;
            let solution = Weber::new(&instance).options(bench.options(limit)).solve()?;
            verify(bench, &row, &instance, &solution, f64::INFINITY);
            solutions.push(solution);
        }
        let proven =
            solutions.iter().filter(|solution| solution.status() == Status::Optimal).count();
        let (share, time) =
            (format!("{proven} of {seeds}"), rounded(mean(solutions.iter().map(seconds))));
        let worst = percent(most(solutions.iter().map(gap)));
        table.row(&[row.clone(), bench.limit(limit).to_string(), share.clone(), time, worst]);
        verdicts.push((format!("{row}: at least {least} proven"), share, proven >= least));
    }
    println!();
    verdicts.into_iter().for_each(|(target, measured, met)| bench.target(&target, measured, met));
    Ok(())
}

/// 100 facilities and 10,000 customers, as `facloc generate` makes them.
pub(in crate::bench) fn large(bench: &mut Bench) -> Result<()> {
    let headings =
        ["instance", "first answer s", "its cost", "at 10 s", "at the end", "gap", "s", "MB"];
    let (table, mut rows) = (Table::new(&headings), Vec::new());
    for (row, unit_costs) in [("100x10000u", false), ("100x10000w", true)] {
        if !bench.wants(row) {
            continue;
        }
        let instance =
            generated(Generator::new(10_000).unit_costs(unit_costs), 100, Norm::Euclidean)?;
        memory::reset_peak();
        let run = Run::new(bench, &instance, |_, _, _| false)?;
        let (peak, solution) = (memory::peak().unwrap_or(f64::NAN), &run.solution);
        verify(bench, row, &instance, solution, f64::INFINITY);
        let costs = [run.costs[0].1, run.cost_at(10.0), solution.objective()];
        let [first, early, last] = costs.map(|cost| format!("{cost:.0}"));
        let (start, time) = (rounded(run.costs[0].0), rounded(seconds(solution)));
        let gap = percent(gap(solution));
        table.row(&[row.into(), start, first, early, last, gap, time, format!("{peak:.0}")]);
        rows.push([run.costs[0].0, costs[2] / costs[1] - 1.0, peak]);
    }
    let [first, change, peak] = [0, 1, 2].map(|at| most(rows.iter().map(|row| row[at])));
    println!();
    bench.target("a feasible answer within 10 s", rounded(first) + " s", first <= 10.0);
    bench.target("the cost keeps falling after 10 s", percent(change), change < 0.0);
    bench.target("peak memory under 2 GB", format!("{peak:.0} MB"), peak < 2000.0);
    Ok(())
}
