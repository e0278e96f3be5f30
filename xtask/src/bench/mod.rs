//! `cargo xtask bench`: facloc and its peers on the same machine, in the same run.
//!
//! A suite is one module under [`suites`]. It lists its [`Case`](case::Case)s, hands them to
//! [`Bench::compare`], which solves, checks and prints them, and states its targets.

mod answer;
mod case;
mod compare;
mod data;
mod filter;
mod memory;
mod network;
mod peer;
mod peers;
mod request;
mod site_data;
mod suites;
mod table;

pub(crate) use suites::grid::Job as GridJob;

use anyhow::{Context, Result, ensure};
use clap::builder::PossibleValuesParser;
use filter::Filter;
use std::path::PathBuf;
use suites::SUITES;

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// The suites to run [default: orlib sjc surrogate local-search]
    #[arg(value_parser = PossibleValuesParser::new(SUITES.iter().map(|suite| suite.name)))]
    suites: Vec<String>,
    /// A folder that holds data/ and reference/; `grid` needs none
    #[arg(long, env = "FACLOC_DATA", value_name = "DIR")]
    data: Option<PathBuf>,
    /// Only these rows: numbers, ranges or words of a row's name, as in "3,10-20,SJC324 p=20"
    #[arg(long, default_value = "", hide_default_value = true)]
    rows: Filter,
    /// Replace every row's time limit, for facloc and the peers alike
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    time_limit: Option<f64>,
    /// The threads that facloc may use [default: every core]
    #[arg(long)]
    threads: Option<usize>,
    /// Leave the peers out
    #[arg(long)]
    no_peers: bool,
    /// The seed of `grid`'s choice of cells and of their instances
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// Let --rows choose among all of `grid`'s cells, not only those of its covering design
    #[arg(long)]
    every_cell: bool,
    /// List the suites, or with `grid` its cells, and stop
    #[arg(long)]
    list: bool,
}

fn seconds(text: &str) -> Result<f64, &'static str> {
    let valid = text.parse().ok().filter(|seconds| (0.0..1e9).contains(seconds));
    valid.ok_or("expected a number of seconds")
}

/// What a suite is handed: the data, the peers and the user's choices.
struct Bench {
    arguments: Arguments,
    data: data::Data,
    peers: peers::Peers,
    /// The rows that the current suite has offered, and how many of them were chosen.
    offered: usize,
    chosen: usize,
    faults: usize,
}

pub(crate) fn run(arguments: Arguments) -> Result<()> {
    let only_grid = arguments.suites == ["grid"];
    let has_grid = arguments.suites.iter().any(|name| name == "grid");
    ensure!(
        has_grid || !(arguments.every_cell || arguments.seed != 0),
        "--seed and --every-cell apply only to the suite `grid`"
    );
    if arguments.list && only_grid {
        suites::grid::list(&arguments);
        return Ok(());
    } else if arguments.list {
        SUITES.iter().for_each(|suite| println!("{:18}{}", suite.name, suite.about));
        return Ok(());
    }
    let data = match arguments.data.clone() {
        _ if only_grid => data::Data::default(),
        folder => data::Data::open(folder.context("give the data's folder with --data DIR")?)?,
    };
    let peers = peers::Peers::default();
    let mut bench = Bench { arguments, data, peers, offered: 0, chosen: 0, faults: 0 };
    let mut chosen = 0;
    for suite in SUITES {
        let names = &bench.arguments.suites;
        if names.iter().any(|name| name == suite.name) || (names.is_empty() && suite.is_default) {
            println!("\n## {}: {}", suite.name, suite.about);
            (bench.offered, bench.chosen) = (0, 0);
            (suite.run)(&mut bench).with_context(|| format!("in the suite {}", suite.name))?;
            chosen += bench.chosen;
        }
    }
    ensure!(chosen > 0, "no row was run");
    ensure!(bench.faults == 0, "{} of facloc's answers failed their check", bench.faults);
    Ok(())
}

impl Bench {
    /// Whether the user wants the suite's next row. Call it once for each row, in order.
    fn wants(&mut self, name: &str) -> bool {
        self.offered += 1;
        let wanted = self.arguments.rows.admits(self.offered, name);
        self.chosen += usize::from(wanted);
        wanted
    }

    /// A row's time limit in seconds, unless the user has replaced it.
    fn limit(&self, seconds: f64) -> f64 {
        self.arguments.time_limit.unwrap_or(seconds)
    }

    /// The default options with a row's time limit and the user's thread count.
    fn options(&self, seconds: f64) -> facloc::Options {
        let limit = std::time::Duration::from_secs_f64(self.limit(seconds));
        let options = facloc::Options::new().time_limit(limit);
        self.arguments.threads.into_iter().fold(options, facloc::Options::threads)
    }

    /// Reports a wrong answer of ours, which makes the whole run fail.
    fn fault(&mut self, row: &str, reason: &str) {
        self.faults += 1;
        eprintln!("WRONG: {row}: {reason}");
    }

    /// Prints a target and what was measured. Only a run of every row at its own limit is judged.
    fn target(&self, target: &str, measured: impl std::fmt::Display, met: bool) {
        let whole = self.chosen == self.offered && self.arguments.time_limit.is_none();
        let verdict = match (whole, met) {
            (false, _) => "partial run",
            (true, true) => "met",
            (true, false) => "MISSED",
        };
        if self.chosen > 0 {
            println!("- {target}: {measured} ({verdict})");
        }
    }
}
