//! Incomplete tables of distances, marks of unreachable pairs, units, and implausible set-ups.

use crate::{Folder, assert_quiet, assert_refused, assert_warned, distances, parse};
use location_io::Distance;

const INF: f64 = f64::INFINITY;

#[test]
fn half_a_table_draws_a_warning_and_the_flags_complete_it() {
    let folder = Folder::new();
    let full = [[0.0, 4.0, 9.0], [4.0, 0.0, 6.0], [9.0, 6.0, 0.0]];
    for text in [
        ",a,b,c\na,0,,\nb,4,0,\nc,9,6,0",
        ",a,b,c\na,,4,9\nb,,,6\nc,,,",
        ",a,b,c\na,0,0,0\nb,4,0,0\nc,9,6,0",
        ",b,c\na,4,9\nb,,6",
        "from,to,km\na,b,4\na,c,9\nb,c,6",
    ] {
        assert_warned(&parse(text).unwrap(), "--symmetric");
        let found = folder.reader(text).symmetric(true).self_distance(0.0).read().unwrap();
        assert_eq!(distances(&found), full, "{text}");
        assert_quiet(&found);
    }
    let dashes = folder.reader(",a,b,c\na,-,4,9\nb,4,-,6\nc,9,6,-").self_distance(0.0);
    assert_eq!(distances(&dashes.read().unwrap()), full);
    let ragged = folder.reader(",a,b,c\na,0\nb,4,0\nc,9,6,0");
    assert_refused(ragged.read(), "--symmetric");
    assert_eq!(distances(&ragged.symmetric(true).read().unwrap()), full);
    assert_warned(&parse("from,to,km\na,b,4\nb,c,6\nc,d,1\nb,a,4").unwrap(), "road links");
    assert_warned(
        &parse(",a,b,c\na,0,4,0\nb,4,0,6\nc,0,6,0\n".replace(",6", ",0")).unwrap(),
        "--unreachable 0",
    );
}

#[test]
fn the_table_flags_are_refused_where_they_mean_nothing() {
    let folder = Folder::new();
    assert_refused(folder.reader("x,y\n0,0").symmetric(true).read(), "goes with a table");
    assert_refused(folder.reader("x,y\n0,0").unreachable("NA").read(), "goes with a table");
    assert_refused(folder.reader(",S,T\na,1,2\nb,3,4").symmetric(true).read(), "no id is on both");
    assert_refused(
        folder.reader(",S,T\na,1,2\nb,3,4").self_distance(0.0).read(),
        "no id is on both",
    );
    let own = folder
        .reader("from,to,km\na,a,0\na,b,3\nb,a,3")
        .self_distance("500m".parse::<Distance>().unwrap());
    assert_eq!(distances(&own.read().unwrap()), [[0.5, 3.0], [3.0, 0.5]]);
}

#[test]
fn a_mark_of_no_route_needs_the_flag() {
    let folder = Folder::new();
    let table = |mark: &str| folder.reader(format!(",S,T\na,1.5,{mark}\nb,3,40"));
    for mark in ["NA", "NaN", "NULL", "-1", "#N/A", "1e99", "4294967.295", "99999", "2147483647"] {
        match table(mark).read() {
            Ok(found) => assert_warned(&found, &format!("--unreachable {mark}")),
            Err(error) => assert!(error.to_string().contains("--unreachable"), "{error}"),
        }
        let found = table(mark).unreachable(mark).read().unwrap();
        assert_eq!(distances(&found), [[1.5, INF], [3.0, 40.0]], "{mark}");
    }
    let zeros = folder.reader(",a,b\na,0,0\nb,2,0").unreachable("0").read().unwrap();
    assert_eq!(distances(&zeros), [[0.0, INF], [2.0, 0.0]]);
}

#[test]
fn clock_durations_are_minutes() {
    for clock in ["01:04:30", "0 days 01:04:30", "1:04:30.0", "PT1H4M30S"] {
        let found = parse(format!("client,site,duration\na,S,{clock}")).unwrap();
        assert_eq!((distances(&found)[0][0], found.unit()), (64.5, Some("min")), "{clock}");
    }
    assert_refused(parse("client,site,time\na,S,04:30"), "may be hours and minutes");
    assert_eq!(distances(&parse("client,site,time (mm:ss)\na,S,04:30").unwrap()), [[4.5]]);
    assert_refused(parse("client,site,time\na,S,00:04:30\nb,S,270"), "are mixed");
}

#[test]
fn angles_may_have_minutes_seconds_and_hemispheres() {
    for row in
        ["33°30'36\"S,70°15'W", "S 33 30.6,W70.25", "-33:30:36,-70d15m00s", "33.51 s,70° 15′ 0″ W"]
    {
        let [lat, lon] = parse(format!("lat,lon\n{row}")).unwrap().client_points().unwrap()[0];
        assert!((lat + 33.51).hypot(lon + 70.25) < 1e-12, "{row}");
    }
    assert_refused(parse("lat,lon\n13°12'E,52°6'N"), "is a longitude, not a latitude");
    assert_refused(parse("lat,lon\n52°66'N,13°E"), "is not a number");
}

#[test]
fn a_distance_with_a_unit_is_converted_or_refused() {
    let convert = |text: &str, radius: &str| parse(text).unwrap().convert(radius.parse().unwrap());
    for (text, radius, expected) in [
        ("lat,lon\n50,8", "0.29km", 290.0),
        ("lat,lon\n50,8", "3 mi", 4828.032),
        ("x_km,y_km\n0,0", "500m", 0.5),
        ("client,site,Time (s)\na,S,1", "0:10:00", 600.0),
        ("x,y\n0,0", "7", 7.0),
    ] {
        assert_eq!(convert(text, radius), Ok(expected), "{text} {radius}");
    }
    assert_refused(convert("x,y\n0,0", "5km"), "does not say its own");
    assert_refused(convert("lat,lon\n50,8", "10min"), "is a time");
    assert!(["-1", "5 parsecs", "km", "inf"].iter().all(|text| text.parse::<Distance>().is_err()));
}

#[test]
fn implausible_set_ups_draw_warnings() {
    let folder = Folder::new();
    let towns = "lat,lon\n52.1,13.2\n52.14,13.31\n52.31,13.05\n52.45,13.6\n";
    let found = parse(towns).unwrap();
    let radius_warning = |radius: f64| {
        let settings = location_core::model::Settings::new().with("radius", radius);
        found.warnings_for(&covering::LscpModel, &settings).pop()
    };
    assert!(radius_warning(50.0).unwrap().contains("but those at a site itself"));
    assert!(radius_warning(5e6).unwrap().contains("covers every client"));
    assert_eq!([0.0, 2e4].map(radius_warning), [None, None]);
    assert_warned(&parse(format!("{towns}0,0")).unwrap(), "both 0 for `5`");
    assert_warned(
        &parse("x,y\n-122.419,37.775\n-74.006,40.713\n-95.369,29.76").unwrap(),
        "--crs EPSG:4326",
    );
    assert_quiet(&parse("x,y\n1.234,7.775\n94.006,40.713\n55.369,0.76").unwrap());
    let with = |sites: &str| folder.reader(towns).sites(folder.file("s", sites)).read().unwrap();
    assert_warned(&with("lat,lon\n13.2,52.1\n13.6,52.4"), "seem swapped");
    assert_warned(&with("id,lat,lon\nA,52.1,13.2\nB,52.4,-13.6"), "`B` are far from every client");
    assert_quiet(&with("lat,lon\n52.5,13.4\n51.3,12.4"));
}

#[test]
fn stray_quotes_drop_no_row() {
    let tabs = "id\tnote\tx\ty\na\t\"Bor\t0\t0\nb\t\"Big\" Town\t3\t4\nc\tDal\"\t6\t8\n";
    assert_eq!(distances(&parse(tabs).unwrap())[0], [0.0, 5.0, 10.0]);
    assert_refused(
        parse(tabs.replace('\t', ",").replace("\"Big\"", "Big")),
        "line 2: a quotation mark",
    );
    let quoted = parse("id\tnote\tx\ty\n\"a\"\t\"two\nlines\"\t0\t0\nb\t\t3\t4\n").unwrap();
    assert_eq!((&*quoted.instance().client_id(0), distances(&quoted).len()), ("a", 2));
    let separated = parse("id,x,y\na\u{2028}b,0,0\nc\u{85}d,3,4\n").unwrap();
    assert_eq!(separated.instance().client_id(1), "c\u{85}d");
}

#[test]
#[cfg(feature = "xlsx")]
fn a_workbook_is_read_as_it_is_shown() {
    let sheet = |name| location_io::Reader::new(crate::binary("habits.xlsx")).sheet(name);
    let merged = sheet("Merged").read().unwrap();
    assert_eq!(distances(&merged), [[4.0, 6.0], [3.0, 1.0]]);
    assert_eq!(
        (&*merged.instance().client_id(0), merged.instance().weights()),
        ("02134", &[5.0, 7.0][..])
    );
    assert_refused(sheet("Shared weight").read(), "merged over several places");
    assert_refused(sheet("Durations").read(), "--unreachable '#N/A'");
    let durations = sheet("Durations").unreachable("#N/A").read().unwrap();
    assert_eq!(distances(&durations), [[1560.5, 7.0], [INF, 2.0]]);
    assert_refused(
        location_io::read(crate::binary("uncalculated.xlsx")),
        "row 2, column 3: the cell is a formula",
    );
}
