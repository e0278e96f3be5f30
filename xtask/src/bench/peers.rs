//! The peers, which run in one Python process with an environment of its own.

use super::answer::Answer;
use super::case::Case;
use super::peer::Peer;
use crate::shell::{self, root};
use anyhow::{Context, Result, ensure};
use facloc::{Geometry, Instance, Request, Rounding};
use location_core::Nearby;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use std::fs::{self, File};
use std::io::{BufRead, BufReader, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdout, Command, Stdio};

/// Installs and starts the process when it is first needed.
#[derive(Default)]
pub(super) struct Peers(Option<Worker>);

#[derive(serde::Deserialize)]
pub(super) struct Routes {
    /// The latitude and longitude of each end.
    pub(super) points: Vec<[f64; 2]>,
    /// The metres from each end to each.
    pub(super) lengths: Vec<Vec<f64>>,
}

struct Worker {
    process: Child,
    replies: BufReader<ChildStdout>,
    /// Where the arrays of a request go.
    folder: PathBuf,
}

impl Peers {
    /// The peer's answer, not yet checked.
    pub(super) fn solve(
        &mut self,
        peer: Peer,
        case: &Case,
        instance: &Instance,
        seconds: f64,
    ) -> Result<Answer> {
        let worker = self.worker()?;
        let radius = case.request.as_ref().and_then(|own| own.settings().number("radius").ok());
        let form = write_problem(&worker.folder, peer, radius.or(case.radius), instance)?;
        if let Some(settings) = case.request.as_ref().map(Request::settings) {
            let (folder, sites) = (&worker.folder, instance.site_count());
            let cost = |site| instance.costs().map_or(f64::from(radius.is_some()), |all| all[site]);
            write(folder, "opening", (0..sites).map(cost))?;
            write(folder, "capacities", instance.capacities().unwrap_or_default().iter().copied())?;
            write(folder, "demands", instance.demands().iter().copied())?;
            return worker.ask(&json!({
                "task": "costed", "solver": peer.name(), "folder": folder, "seconds": seconds,
                "form": form, "sites": sites, "p": settings.count("p").ok(),
                "split": settings.is_on("split"),
            }));
        }
        worker.ask(&json!({
            "task": peer.name(), "form": form, "folder": worker.folder, "p": case.p,
            "sites": instance.site_count(), "seconds": seconds,
        }))
    }

    /// The latitude, longitude and population of each town of GeoNames' `cities1000`.
    pub(super) fn geonames(&mut self) -> Result<Vec<[f64; 3]>> {
        self.worker()?.ask(&json!({ "task": "geonames" }))
    }

    /// pyrosm's shortest routes between `count` random nodes of an OpenStreetMap extract.
    pub(super) fn routes(&mut self, path: &Path, travel: &str, count: usize) -> Result<Routes> {
        let request = json!({ "task": "routes", "path": path, "travel": travel, "count": count });
        self.worker()?.ask(&request)
    }

    fn worker(&mut self) -> Result<&mut Worker> {
        let worker = self.0.take().map_or_else(Worker::start, Ok)?;
        Ok(self.0.insert(worker))
    }
}

impl Worker {
    fn start() -> Result<Self> {
        let mut python = Command::new(install().context("installing the peers")?);
        python.arg(root().join("xtask/peers/serve.py"));
        let mut process = python.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
        let replies = BufReader::new(process.stdout.take().context("no pipe from the peers")?);
        Ok(Self {
            process,
            replies,
            folder: shell::scratch(&format!("peers/{}", std::process::id()))?,
        })
    }

    fn ask<T: DeserializeOwned>(&mut self, request: &Value) -> Result<T> {
        writeln!(self.process.stdin.as_mut().context("no pipe to the peers")?, "{request}")?;
        let mut reply = String::new();
        ensure!(self.replies.read_line(&mut reply)? > 0, "{} failed", request["task"]);
        Ok(serde_json::from_str(&reply)?)
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        // Waiting closes the process's input, at which it ends.
        _ = self.process.wait();
        _ = fs::remove_dir_all(&self.folder);
    }
}

/// Brings the environment up to date with the requirements, and returns its interpreter.
fn install() -> Result<PathBuf> {
    let folder = shell::scratch("peers")?;
    let python = folder.join(if cfg!(windows) { "Scripts/python.exe" } else { "bin/python" });
    let (wanted, installed) =
        (root().join("xtask/peers/requirements.txt"), folder.join("installed"));
    if fs::read(&installed).ok() != Some(fs::read(&wanted)?) || !python.exists() {
        eprintln!("Installing the peers into {}", folder.display());
        shell::run(Command::new("python3").args(["-m", "venv"]).arg(&folder))?;
        let pip = ["-m", "pip", "install", "--quiet", "--requirement"];
        shell::run(Command::new(&python).args(pip).arg(&wanted))?;
        fs::copy(wanted, installed)?;
    }
    Ok(python)
}

/// Writes the arrays that `problem.py` reads, and returns the name of their form.
fn write_problem(
    folder: &Path,
    peer: Peer,
    radius: Option<f64>,
    instance: &Instance,
) -> Result<&'static str> {
    let (clients, sites) = (0..instance.client_count(), 0..instance.site_count());
    write(folder, "weights", instance.weights().iter().copied())?;
    if let Some(radius) = radius {
        let (nearby, mut found) = (Nearby::new(instance, sites.collect()), Vec::new());
        let (mut starts, mut covering) = (vec![0.0], Vec::new());
        for client in clients {
            nearby.within(client, radius, &mut found);
            covering.extend(found.iter().map(|&(site, _)| site));
            starts.push(covering.len() as f64);
        }
        write(folder, "starts", starts)?;
        write(folder, "covering", covering.into_iter().map(f64::from))?;
        return Ok("cover");
    }
    let floored = instance.geometry() == Geometry::Planar && instance.rounding() == Rounding::Floor;
    if let Some(points) = instance.client_points().filter(|_| floored && peer == Peer::FasterPam) {
        write(folder, "points", points.as_flattened().iter().copied())?;
        return Ok("points");
    }
    let row = |client| sites.clone().map(move |site| instance.distance(client, site));
    write(folder, "distances", clients.flat_map(row))?;
    Ok("matrix")
}

fn write(folder: &Path, name: &str, values: impl IntoIterator<Item = f64>) -> Result<()> {
    let mut file = BufWriter::new(File::create(folder.join(name))?);
    values.into_iter().try_for_each(|value| file.write_all(&value.to_le_bytes()))?;
    Ok(file.flush()?)
}
