//! The packages that a release publishes.

use crate::shell::{self, cargo, root};
use anyhow::Result;
use serde::Deserialize;
use std::collections::BTreeMap;

#[derive(Deserialize)]
struct Metadata {
    packages: Vec<Package>,
}

#[derive(Deserialize)]
pub(crate) struct Package {
    pub(crate) name: String,
    pub(crate) version: String,
    pub(crate) features: BTreeMap<String, Vec<String>>,
    /// `None` for a package that may be published anywhere.
    publish: Option<Vec<String>>,
}

pub(crate) fn published() -> Result<Vec<Package>> {
    let listing = ["metadata", "--no-deps", "--format-version", "1"];
    let Metadata { mut packages } =
        serde_json::from_str(&shell::output(cargo(root()).args(listing))?)?;
    packages.retain(|package| package.publish.is_none());
    Ok(packages)
}
