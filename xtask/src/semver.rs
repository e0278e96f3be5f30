//! `cargo xtask semver REV`: the public API may only grow.

use crate::shell::{self, cargo, root};
use anyhow::Result;

pub(crate) fn run(revision: &str) -> Result<()> {
    let commit = format!("{revision}^{{commit}}");
    let mut git = std::process::Command::new("git");
    let commit = shell::output(git.current_dir(root()).args(["rev-parse", "--verify", &commit]))?;

    // An installation of the user's own comes first.
    let tools = shell::scratch("tools")?;
    let path = std::env::var_os("PATH").unwrap_or_default();
    let path = std::env::join_paths(std::env::split_paths(&path).chain([tools.join("bin")]))?;
    let checker = || {
        let mut command = cargo(root());
        command.env("PATH", &path).arg("semver-checks");
        command
    };
    if !checker().arg("--version").output()?.status.success() {
        let install = ["install", "--locked", "cargo-semver-checks", "--root"];
        shell::run(cargo(root()).args(install).arg(&tools))?;
    }
    // A minor release may add but not break, whatever the version numbers would allow. The default
    // features need no cmake.
    let rules =
        ["--workspace", "--default-features", "--features", "serde", "--release-type", "minor"];
    shell::run(checker().args(rules).args(["--baseline-rev", commit.trim()]))
}
