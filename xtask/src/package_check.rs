//! `cargo xtask package-check`: the README's example and the command line, from outside the checkout.

use crate::packages::{Package, published};
use crate::shell::{self, cargo, root};
use anyhow::{Context, Result, ensure};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

/// What must build with no C or C++ compiler.
const PURE_RUST: [&str; 3] = ["location-control", "location-core", "location-relax"];

/// A folder outside the checkout, and the build cache that its projects share.
struct Outside {
    folder: PathBuf,
    cache: PathBuf,
}

pub(crate) fn run() -> Result<()> {
    for package in PURE_RUST {
        forbid(&mut cargo(root()), package, &["cc"])?;
    }
    let mut pure = cargo(root());
    pure.args(["tree", "--no-default-features", "--features", "pmedian"]);
    forbid_in(&mut pure, "facloc", &["cc"])?;
    let folder = std::env::temp_dir().join(format!("facloc-package-check-{}", std::process::id()));
    fs::create_dir(&folder)?;
    let outside = Outside { folder, cache: shell::scratch("package-check")? };
    outside.check().with_context(|| format!("see {}", outside.folder.display()))?;
    fs::remove_dir_all(&outside.folder)?;
    println!("The README's example runs from git and from the packages, and facloc installs.");
    Ok(())
}

impl Outside {
    fn check(&self) -> Result<()> {
        // This sees the last commit; the packages hold the working tree.
        self.run_example("from-git", &["--git", &format!("file://{}", root().display())])?;
        let unpacked = self.unpack()?;
        self.run_example("from-packages", &["--path", &unpacked("facloc")])?;

        let install = ["install", "--root", ".", "--path", &unpacked("facloc-cli")];
        shell::run(self.cargo(&self.folder).args(install))?;
        fs::write(self.folder.join("points.csv"), "x,y\n0,0\n1,0\n2,0\n20,0\n")?;
        let mut facloc = Command::new(self.folder.join("bin/facloc"));
        facloc.current_dir(&self.folder).args(["pmedian", "points.csv", "-p", "2", "--json"]);
        let result: serde_json::Value = serde_json::from_str(&shell::output(&mut facloc)?)?;
        let right = result["status"] == "optimal" && result["objective"].as_f64() == Some(2.0);
        ensure!(right, "the installed facloc answered {result}");
        Ok(())
    }

    fn cargo(&self, folder: &Path) -> Command {
        let mut command = cargo(folder);
        command.env("CARGO_TARGET_DIR", &self.cache).env_remove("FACLOC_DATA");
        command
    }

    /// Starts a project, adds `facloc` from `source`, and runs the README's example in it.
    fn run_example(&self, name: &str, source: &[&str]) -> Result<()> {
        shell::run(self.cargo(&self.folder).args(["new", "--vcs", "none", name]))?;
        let project = self.folder.join(name);
        shell::run(self.cargo(&project).args(["add", "facloc"]).args(source))?;
        let readme = fs::read_to_string(root().join("README.md"))?;
        let example = readme.split("```rust").nth(1).and_then(|rest| rest.split("```").next());
        fs::write(project.join("src/main.rs"), example.context("the README has no Rust example")?)?;
        forbid(&mut self.cargo(&project), name, &["bindgen", "clang-sys", "cmake"])?;
        shell::run(self.cargo(&project).args(["run", "--release"]))
    }

    /// Packages and unpacks every published crate, and lets them stand in for crates.io in this
    /// folder. Returns the way from a package's name to its folder.
    fn unpack(&self) -> Result<impl Fn(&str) -> String> {
        let packages = published()?;
        let chosen = packages.iter().flat_map(|package| ["--package", &package.name]);
        let package = ["package", "--no-verify", "--allow-dirty"];
        shell::run(self.cargo(root()).args(package).args(chosen))?;

        let unpacked = |name: &str| self.folder.join(name).display().to_string();
        let mut patches = String::from("[patch.crates-io]\n");
        for Package { name, version, .. } in &packages {
            let archive = self.cache.join(format!("package/{name}-{version}.crate"));
            shell::run(Command::new("tar").current_dir(&self.folder).arg("-xzf").arg(archive))?;
            fs::rename(self.folder.join(format!("{name}-{version}")), unpacked(name))?;
            for file in ["README.md", "LICENSE-APACHE", "LICENSE-MIT"] {
                ensure!(self.folder.join(name).join(file).is_file(), "{name} ships no {file}");
            }
            patches += &format!("{name} = {{ path = '{}' }}\n", unpacked(name));
        }
        fs::create_dir(self.folder.join(".cargo"))?;
        fs::write(self.folder.join(".cargo/config.toml"), patches)?;
        Ok(unpacked)
    }
}

/// Fails if building `package` would build any of `unwanted`.
fn forbid(cargo: &mut Command, package: &str, unwanted: &[&str]) -> Result<()> {
    forbid_in(cargo.arg("tree"), package, unwanted)
}

/// The same for a `cargo tree` command that has begun.
fn forbid_in(cargo: &mut Command, package: &str, unwanted: &[&str]) -> Result<()> {
    let tree = ["--edges", "normal,build", "--prefix", "none", "--package", package];
    for line in shell::output(cargo.args(tree))?.lines() {
        let name = line.split(' ').next().unwrap_or_default();
        ensure!(!unwanted.contains(&name), "{package} must build without {name}");
    }
    Ok(())
}
