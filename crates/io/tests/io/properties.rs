//! No file makes a reader panic, and no way of saving a table changes it.

use crate::{Folder, fixture, parse};
use location_io::{Format, Reader, Role, Saved};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;
use std::path::Path;

const SCRAPS: &[&str] = &[
    "",
    "\n",
    "\r",
    "\t",
    " ",
    ",",
    ";",
    "\"",
    "#",
    ":",
    ".",
    "-",
    "0",
    "1",
    "7",
    "é",
    "\u{feff}",
    "nan",
    "inf",
    "1e308",
    "1e-320",
    "99999999999999999999",
    "x",
    "id",
    "EOF",
    "{",
    "]",
    "null",
    "lat,lon\n",
    "DEMAND_SECTION\n",
    "client,site,distance\n",
    "GEO",
    "Total",
];

fn config(cases: u32) -> ProptestConfig {
    let rng_seed = RngSeed::Fixed(1);
    ProptestConfig { cases, rng_seed, failure_persistence: None, ..ProptestConfig::default() }
}

/// A file of some format, with a few stretches replaced.
fn damaged() -> impl Strategy<Value = Vec<u8>> {
    let mut paths: Vec<_> = fixture("").read_dir().unwrap().map(|e| e.unwrap().path()).collect();
    paths.sort();
    let files: Vec<_> = paths.iter().filter_map(|path| std::fs::read(path).ok()).collect();
    let length = prop_oneof![4 => 0..3_usize, 2 => 0..30_usize, 1 => Just(9999)];
    let edits = prop::collection::vec((any::<Index>(), length, select(SCRAPS)), 0..4);
    (select(files), edits).prop_map(|(mut bytes, edits)| {
        for (at, length, scrap) in edits {
            let at = at.index(bytes.len() + 1);
            bytes.splice(at..bytes.len().min(at + length), scrap.bytes());
        }
        bytes
    })
}

fn noise() -> impl Strategy<Value = Vec<u8>> {
    let scraps = prop::collection::vec(select(SCRAPS), 0..24).prop_map(|s| s.concat().into_bytes());
    prop_oneof![6 => damaged(), 2 => scraps, 1 => prop::collection::vec(any::<u8>(), 0..60)]
}

/// Reads, and holds whatever comes back to what every result promises.
fn read_soundly(reader: &Reader) {
    match reader.read() {
        Ok(dataset) => {
            let instance = dataset.instance();
            assert!(instance.total_weight().is_finite() && instance.distance(0, 0) >= 0.0);
            assert!(dataset.client_points().is_none_or(|all| all.len() == instance.client_count()));
            assert!(dataset.site_points().is_none_or(|all| all.len() == instance.site_count()));
        }
        Err(error) => assert!(reader.files().any(|file| file == error.path())),
    }
    if let Ok(customers) = reader.read_customers() {
        assert_eq!(customers.points().len(), customers.demands().len());
        assert!(customers.points().iter().flatten().all(|value| value.is_finite()));
    }
}

fn verify_soundly(path: &Path) {
    let Ok(saved) = Saved::read(path) else { return };
    let verified = saved.verify(&location_io::read(fixture("towns.csv")).unwrap());
    assert!(verified.is_err() || verified.is_ok_and(f64::is_finite));
}

proptest! {
    #![proptest_config(config(2500))]

    #[test]
    fn no_main_file_panics(
        bytes in noise(),
        format in select(Format::ALL),
        role in select(Role::ALL),
        name in select(&["1", "3", "x", "none", "name"][..]),
    ) {
        let folder = Folder::new();
        let reader = folder.reader(bytes);
        read_soundly(&reader);
        read_soundly(&reader.clone().format(format));
        read_soundly(&reader.clone().column(role, name));
        reader.files().for_each(verify_soundly);
    }
}

proptest! {
    #![proptest_config(config(500))]

    #[test]
    fn no_companion_file_panics(
        bytes in noise(),
        main in select(&["plots.csv", "towns.csv", "long.csv", "matrix.csv", "orlib.txt"][..]),
    ) {
        let folder = Folder::new();
        let file = folder.file("companion", bytes);
        for attach in [Reader::weights, Reader::clients, Reader::sites, Reader::existing] {
            read_soundly(&attach(Reader::new(fixture(main)), &file));
        }
    }

    #[test]
    fn a_table_survives_every_dialect(
        rows in prop::collection::vec(("[a-c0è][a-c0è,;|\" ]{0,6}[a-c0]", any::<i32>(), 0..9999_u32), 1..6),
        (delimiter, mark) in select(&[(",", "."), (";", ","), ("\t", ","), ("\t", "."), ("|", ".")][..]),
        end in select(&["\n", "\r\n", "\r", "\n\n"][..]),
        title in select(&["", "Towns, 2024; draft\n", "\u{feff}"][..]),
    ) {
        let mut text = format!("{title}{}", ["Id", "X", "Y", "Weight"].join(delimiter));
        let point = |value: i32| [f64::from(value) / 100.0, f64::from(value % 977)];
        for (id, value, weight) in &rows {
            let [x, y] = point(*value).map(|number| number.to_string().replace('.', mark));
            let id = format!("\"{}\"", id.replace('"', "\"\""));
            text += &format!("{end}{}", [id, x, y, weight.to_string()].join(delimiter));
        }
        let instance = parse(text).unwrap().into_instance();
        prop_assert_eq!(instance.client_count(), rows.len());
        for (client, (id, value, weight)) in rows.iter().enumerate() {
            prop_assert_eq!(&instance.client_id(client), id);
            prop_assert_eq!(instance.client_points().unwrap()[client], point(*value));
            prop_assert_eq!(instance.weights()[client], f64::from(*weight));
        }
    }
}
