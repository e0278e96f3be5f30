//! What a solve does to the process around it: threads, output and signals.

use crate::models::{Model, backends, options};
use location_control::Budget;
use location_lp::{Algorithm, Backend, Effort, Lp, MipSolution};
use std::process::Command;

/// Uses every algorithm, cut and heuristic.
fn exercise(backend: Backend, seed: u64) -> (Vec<Vec<f64>>, MipSolution) {
    let model = Model::set_cover(seed, 100, 50, 0.1);
    let budget = Budget::unlimited();
    let duals = [Algorithm::Primal, Algorithm::Dual, Algorithm::InteriorPoint]
        .map(|algorithm| model.lp(backend).solve(algorithm, &budget).unwrap().duals().to_vec());
    let options = options(backend).cuts(Effort::Full).heuristics(Effort::Full).node_limit(60);
    (duals.to_vec(), model.mip().solve(&options, &budget).unwrap())
}

#[test]
fn solves_on_separate_threads_give_the_answers_of_one_thread() {
    fn shareable<T: Send + Sync>() {}
    shareable::<Lp>();
    for backend in backends() {
        let together = std::thread::scope(|scope| {
            let threads = [0, 1, 2, 3].map(|seed| scope.spawn(move || exercise(backend, seed)));
            threads.map(|thread| thread.join().unwrap())
        });
        assert_eq!(together, [0, 1, 2, 3].map(|seed| exercise(backend, seed)), "{backend}");
    }
}

/// The solvers write through C's streams, so only another process can see it.
#[test]
#[allow(clippy::print_stdout)]
fn nothing_is_printed() {
    if std::env::var_os("LP_CHILD").is_some() {
        print!("<<");
        std::io::Write::flush(&mut std::io::stdout()).unwrap();
        backends().for_each(|backend| (0..3).for_each(|seed| drop(exercise(backend, seed))));
        println!(">>");
        // Exiting flushes C's buffers, before the test harness can add anything.
        std::process::exit(0);
    }
    let mut child = Command::new(std::env::current_exe().unwrap());
    child.args(["--exact", "process::nothing_is_printed", "--nocapture"]).env("LP_CHILD", "1");
    let output = child.output().unwrap();
    let printed = String::from_utf8_lossy(&output.stdout);
    assert!(printed.ends_with("<<>>\n") && output.stderr.is_empty(), "{output:?}");
}

#[cfg(target_os = "linux")]
#[test]
fn sigint_is_never_caught_even_for_a_moment() {
    let catches_sigint = || {
        let status = std::fs::read_to_string("/proc/self/status").unwrap();
        let mask = status.lines().find_map(|line| line.strip_prefix("SigCgt:")).unwrap();
        u128::from_str_radix(mask.trim(), 16).unwrap() & 2 != 0
    };
    for backend in backends() {
        let solves =
            std::thread::spawn(move || (0..4).for_each(|seed| drop(exercise(backend, seed))));
        while !solves.is_finished() {
            assert!(!catches_sigint(), "{backend}");
        }
        solves.join().unwrap();
        assert!(!catches_sigint(), "{backend}");
    }
}
