//! Profiles against the wiki's rules, and small extracts that the tests encode themselves.

use crate::pbf::messages::{
    Blob, BlobHeader, Block, DenseNodes, FileHeader, Group, Node, Strings, Way,
};
use crate::tags::{Tags, minutes, speed_limit};
use crate::{Error, Measure, Mode, Network, Profile, Roads};
use prost::Message;
use std::io::{Cursor, Write};

/// The metres in a step of 0.001° along the equator or a meridian.
const STEP: f64 = 111.195_08;

fn pairs(tags: &str) -> Vec<(&str, &str)> {
    tags.split(',').filter_map(|tag| tag.split_once('=')).collect()
}

/// The km/h along a way and against it, or 0.
fn speeds(profile: &Profile, tags: &str) -> [f64; 2] {
    let passage = profile.passage(Tags(&pairs(tags)));
    passage.map_or([0.0; 2], |passage| passage.speeds.map(|speed| speed.unwrap_or(0.0)))
}

#[test]
fn tags_decide_who_may_go_where_and_how_fast() {
    let (no, walk, ride) = ([0.0; 2], [5.0; 2], [15.0; 2]);
    let cases = [
        ("highway=residential", [[30.0; 2], walk, ride]),
        ("highway=construction", [no; 3]),
        ("building=yes", [no; 3]),
        ("highway=motorway", [[100.0, 0.0], no, no]),
        ("highway=motorway,oneway=no,access=yes", [[100.0; 2], no, no]),
        ("highway=trunk,motorroad=yes", [[80.0; 2], no, no]),
        ("highway=primary,junction=roundabout", [[60.0, 0.0], walk, [15.0, 0.0]]),
        ("highway=primary,oneway=-1", [[0.0, 60.0], walk, [0.0, 15.0]]),
        ("highway=primary,oneway=reversible", [no, walk, no]),
        ("highway=primary,oneway=yes,oneway:bicycle=no", [[60.0, 0.0], walk, ride]),
        ("highway=primary,oneway=yes,cycleway:left=opposite_lane", [[60.0, 0.0], walk, ride]),
        ("highway=primary,motor_vehicle:backward=no", [[60.0, 0.0], walk, ride]),
        ("highway=primary,maxspeed=70,maxspeed:backward=10", [[70.0, 10.0], walk, [15.0, 10.0]]),
        ("highway=service,access=private", [no; 3]),
        ("highway=service,access=no,foot=yes", [no, walk, no]),
        ("highway=service,vehicle=no,motorcar=destination", [[15.0; 2], walk, no]),
        ("highway=service,area=yes", [no, walk, ride]),
        ("highway=track", [no, walk, [10.0; 2]]),
        ("highway=track,motor_vehicle=forestry;destination", [[15.0; 2], walk, [10.0; 2]]),
        ("highway=footway,access=yes", [no, walk, no]),
        ("highway=footway,bicycle=dismount", [no, walk, walk]),
        ("highway=cycleway,foot=designated", [no, walk, ride]),
        ("highway=steps,oneway:foot=yes", [no, [2.5, 0.0], no]),
        ("route=ferry,motor_vehicle=no", [no, [20.0; 2], [20.0; 2]]),
    ];
    for (tags, expected) in cases {
        let modes = [Mode::Drive, Mode::Walk, Mode::Bike];
        assert_eq!(modes.map(|mode| speeds(&Profile::new(mode), tags)), expected, "{tags}");
    }
}

#[test]
fn given_speeds_replace_limits_and_are_checked() {
    let drive = || Profile::new(Mode::Drive);
    let profile = drive().speed("primary", 45.0).and_then(|own| own.speed("all", 20.0)).unwrap();
    assert_eq!(speeds(&profile, "highway=primary,maxspeed=90"), [45.0; 2]);
    assert_eq!(speeds(&profile, "highway=trunk"), [20.0; 2]);
    for (class, speed) in [("footway", 5.0), ("primery", 5.0), ("primary", 0.0), ("all", f64::NAN)]
    {
        assert!(matches!(drive().speed(class, speed), Err(Error::Speed(_))));
    }
}

#[test]
fn speeds_and_durations_are_read_with_their_units() {
    let limits = ["50", "25 mph", "10 knots", "DE:zone:30", "walk", "90;30"].map(speed_limit);
    assert_eq!(limits, [50.0, 40.2336, 18.52, 30.0, 5.0, 30.0].map(Some));
    assert_eq!(["none", "signals", "RO:rural", "0", "", "inf"].map(speed_limit), [None; 6]);
    let durations = ["20", "1:30", "00:01:30", "PT1H5M", "P1DT30S"].map(minutes);
    assert_eq!(durations, [20.0, 90.0, 1.5, 65.0, 1440.5].map(Some));
    assert_eq!(["soon", "0", "1:2:3:4", "PT5", "inf"].map(minutes), [None; 5]);
}

fn frame(kind: &str, message: &impl Message) -> Vec<u8> {
    let mut packer = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::fast());
    packer.write_all(&message.encode_to_vec()).unwrap();
    let blob = Blob { raw: None, zlib: Some(packer.finish().unwrap().into()) }.encode_to_vec();
    let header = BlobHeader { kind: kind.into(), size: blob.len() as u32 }.encode_to_vec();
    [&(header.len() as u32).to_be_bytes()[..], &header, &blob].concat()
}

fn differences(values: impl Iterator<Item = i64>) -> Vec<i64> {
    values.scan(0, |last, value| Some(value - std::mem::replace(last, value))).collect()
}

/// A file of ways through `[north, east]` steps. A node that is south of the equator is left out.
/// The first node is stored plainly and the others densely, in no order.
fn file(ways: &[(&str, &[[i64; 2]])]) -> Vec<u8> {
    let id = |&[north, east]: &[i64; 2]| 10_000 * north + east;
    let (mut strings, mut encoded) = (vec![String::new().into()], Vec::new());
    for (tags, nodes) in ways {
        let mut way = Way { nodes: differences(nodes.iter().map(id)), ..Way::default() };
        for (key, value) in pairs(tags) {
            way.keys.push(strings.len() as u32);
            way.values.push(strings.len() as u32 + 1);
            strings.extend([key, value].map(|text| text.to_owned().into()));
        }
        encoded.push(way.encode_to_vec().into());
    }
    let nodes: Vec<_> = ways.iter().flat_map(|way| way.1).filter(|node| node[0] >= 0).collect();
    let (first, rest) = (nodes[0], || nodes[1..].iter().copied());
    let plain = Node { id: id(first), latitude: first[0], longitude: first[1] };
    let [latitudes, longitudes] = [0, 1].map(|axis| differences(rest().map(|node| node[axis])));
    let dense = DenseNodes { ids: differences(rest().map(id)), latitudes, longitudes };
    let group = Group {
        nodes: vec![plain.encode_to_vec().into()],
        dense_nodes: vec![dense.encode_to_vec().into()],
        ways: Vec::new(),
    };
    let nodes = Block { groups: vec![group], granularity: Some(1_000_000), ..Block::default() };
    let groups = vec![Group { ways: encoded, ..Group::default() }];
    let ways = Block { strings: Some(Strings { all: strings }), groups, ..Block::default() };
    [frame("OSMHeader", &FileHeader::default()), frame("OSMData", &nodes), frame("OSMData", &ways)]
        .concat()
}

fn read(bytes: &[u8]) -> Result<Roads, Error> {
    Roads::read(Cursor::new(bytes), &Profile::new(Mode::Drive), &mut |_| ())
}

fn attach(ways: &[(&str, &[[i64; 2]])], points: &[[f64; 2]], measure: Measure) -> Network {
    let points: Vec<_> = points.iter().map(|point| point.map(|steps| steps / 1000.0)).collect();
    read(&file(ways)).unwrap().attach(&points, measure)
}

/// The shortest path between two points, by Bellman and Ford.
fn path(network: &Network, from: usize, to: usize) -> f64 {
    let mut labels = vec![f64::INFINITY; network.nodes()];
    labels[network.point_nodes()[from]] = 0.0;
    for _ in 0..network.nodes() {
        network.links().for_each(|(a, b, length)| labels[b] = labels[b].min(labels[a] + length));
    }
    labels[network.point_nodes()[to]]
}

#[track_caller]
fn assert_near(found: f64, expected: f64) {
    assert!((found - expected).abs() <= 1e-4 * expected + 1e-6, "{found} is not {expected}");
}

const STREET: &str = "highway=residential";

#[test]
fn a_point_joins_the_nearest_point_of_a_road_and_keeps_to_its_direction() {
    let ring: &[_] = &[[0, 0], [0, 10], [10, 10], [10, 0], [0, 0]];
    let ways = [("highway=residential,junction=roundabout", ring)];
    let points = [[1.0, 3.0], [0.0, 7.0], [1.0, 3.0], [0.0, 0.0]];
    let network = attach(&ways, &points, Measure::Length);
    assert_near(network.snaps()[0].metres, STEP);
    assert_near(path(&network, 0, 1), 5.0 * STEP);
    assert_near(path(&network, 1, 0), 37.0 * STEP);
    assert_near(path(&network, 1, 3), 33.0 * STEP);
    assert_eq!(path(&network, 0, 2), 0.0);
    // A step at 5 km/h, and four at 30.
    assert_near(path(&attach(&ways, &points, Measure::Time), 0, 1), STEP * (0.012 + 4.0 * 0.002));
    let line = network.stretches().nth(1).unwrap().line([0.25, 1.0]);
    assert_eq!(line.iter().map(|point| (point[1] * 1e3).round()).collect::<Vec<_>>(), [4.0, 7.0]);
}

#[test]
fn fragments_traps_and_tunnels_are_passed_over() {
    let ways: [(_, &[_]); 4] = [
        (STREET, &[[0, 0], [0, 10], [0, 20], [-1, 20], [3, 3]]),
        (STREET, &[[3, 1], [3, 3]]),
        ("highway=residential,oneway=yes", &[[0, 10], [5, 10]]),
        ("highway=residential,tunnel=yes", &[[0, 20], [5, 20]]),
    ];
    let points = [[3.0, 2.0], [4.0, 10.0], [4.0, 19.0], [4.0, 20.0], [0.0, 90.0]];
    let network = attach(&ways, &points, Measure::Length);
    for (snap, steps) in network.snaps().iter().zip([3.0, 4.0, 4.0, 0.0, 70.0]) {
        assert_near(snap.metres + 1.0, steps * STEP + 1.0);
        assert_eq!(snap.is_outside, steps == 70.0);
    }
}

#[test]
fn islands_keep_their_roads_and_a_ferry_takes_its_duration() {
    let ways: [(_, &[_]); 3] = [
        (STREET, &[[0, 0], [0, 400]]),
        (STREET, &[[50, 0], [50, 300]]),
        ("route=ferry,duration=00:45", &[[0, 0], [20, 5], [50, 0]]),
    ];
    let points = [[0.0, 0.0], [50.0, 0.0]];
    assert_near(path(&attach(&ways, &points, Measure::Time), 1, 0), 45.0);
    let apart = attach(&ways[..2], &points, Measure::Time);
    assert_eq!(path(&apart, 1, 0), f64::INFINITY);
    assert_ne!(apart.snaps()[0].component, apart.snaps()[1].component);
}

#[test]
fn no_cut_or_damaged_file_is_read_as_another() {
    let whole = file(&[(STREET, &[[0, 0], [0, 10]])]);
    let metres = read(&whole).unwrap().metres();
    for at in 0..whole.len() {
        let error = read(&whole[..at]).unwrap_err();
        assert!(matches!(error, Error::Truncated(_) | Error::NoRoads { .. }), "{error}");
        let mut damaged = whole.clone();
        damaged[at] ^= 0x14;
        assert!(read(&damaged).ok().is_none_or(|roads| roads.metres() == metres));
    }
    let paths = file(&[("highway=footway", &[[0, 0], [0, 10]])]);
    assert!(matches!(read(&paths), Err(Error::NoRoads { ways: 1, .. })));
    let required_features = vec!["HistoricalInformation".into()];
    let history = frame("OSMHeader", &FileHeader { bounds: None, required_features });
    assert!(matches!(read(&history), Err(Error::Unsupported(_))));
}
