//! Reading and writing files.

mod amounts;
mod benchmarks;
mod companions;
mod faults;
mod formats;
mod gis;
mod habits;
mod properties;
mod roles;
mod shapes;
mod tables;
mod writing;

use location_io::{Dataset, ReadError, Reader};
use std::path::{Path, PathBuf};

fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/files").join(name)
}

/// A file that other software wrote, with made-up values.
fn binary(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/binary").join(name)
}

/// A folder of files that lasts for one test.
struct Folder(tempfile::TempDir);

impl Folder {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn file(&self, name: &str, content: impl AsRef<[u8]>) -> PathBuf {
        let path = self.0.path().join(name);
        std::fs::write(&path, content).unwrap();
        path
    }

    fn reader(&self, content: impl AsRef<[u8]>) -> Reader {
        Reader::new(self.file("input", content))
    }
}

fn parse(content: impl AsRef<[u8]>) -> Result<Dataset, ReadError> {
    Folder::new().reader(content).read()
}

/// Every distance, one row a client.
fn distances(dataset: &Dataset) -> Vec<Vec<f64>> {
    let instance = dataset.instance();
    let row = |client| (0..instance.site_count()).map(|s| instance.distance(client, s)).collect();
    (0..instance.client_count()).map(row).collect()
}

/// All that a solver or a reader of its results would see.
fn content(dataset: &Dataset) -> (Vec<String>, Vec<f64>, Vec<Vec<f64>>) {
    let instance = dataset.instance();
    let clients = (0..instance.client_count()).map(|client| instance.client_id(client));
    let ids = clients.chain((0..instance.site_count()).map(|site| instance.site_id(site)));
    (ids.map(String::from).collect(), instance.weights().to_vec(), distances(dataset))
}

#[track_caller]
fn assert_noted(dataset: &Dataset, words: &str) {
    let notes = dataset.notes();
    assert!(notes.iter().any(|note| note.text().contains(words)), "{words:?} in {notes:?}");
}

#[track_caller]
fn assert_warned(dataset: &Dataset, words: &str) {
    let warnings: Vec<_> = dataset.warnings().collect();
    assert!(warnings.iter().any(|text| text.contains(words)), "{words:?} in {warnings:?}");
}

#[track_caller]
fn assert_quiet(dataset: &Dataset) {
    assert_eq!(dataset.warnings().next(), None);
}

#[track_caller]
fn assert_refused<T: std::fmt::Debug>(result: Result<T, ReadError>, words: &str) {
    let message = result.unwrap_err().to_string();
    assert!(message.contains(words), "{words:?} in {message:?}");
}
