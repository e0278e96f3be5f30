//! `cargo xtask soak`: the tests against enumeration, on far more seeds than they take by default.

use crate::shell::{self, cargo, root};
use anyhow::Result;

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// The number of seeded instances
    #[arg(long, default_value_t = 100_000, value_parser = clap::value_parser!(u64).range(1..))]
    count: u64,
    /// The first seed
    #[arg(long, default_value_t = 0)]
    first: u64,
}

pub(crate) fn run(Arguments { count, first }: Arguments) -> Result<()> {
    // A Weber instance takes far longer to enumerate, so those get a share of the seeds.
    for (tests, share) in [
        (&["--test", "solvers", "enumeration"][..], 1),
        (&["--test", "solvers", "certificates"], 5),
        (&["--test", "capacitated", "enumeration"], 1),
        (&["--test", "weber", "every_answer"], 10),
        (&["--lib", "tests::"], 30),
    ] {
        let seeds = format!("{first}..{}", first.saturating_add(count.div_ceil(share)));
        let test = ["test", "--release", "--workspace"];
        shell::run(cargo(root()).args(test).args(tests).env("FACLOC_SOAK", seeds))?;
    }
    Ok(())
}
