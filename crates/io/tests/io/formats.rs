//! Each format, from a clean file.

use crate::{Folder, assert_noted, assert_refused, content, distances, fixture, parse};
use location_io::{Format, Reader, Role, read};

const INF: f64 = f64::INFINITY;

#[test]
fn each_format_is_detected_and_gives_its_weights_and_distances() {
    for (name, format, p, weight, distance) in [
        ("towns.csv", Format::Points, None, 590745.0, 317_089.0),
        ("towns.geojson", Format::GeoJson, None, 590745.0, 317_089.0),
        ("plots.csv", Format::Points, None, 1364.5, 2301.0),
        ("long.csv", Format::Long, None, 7775.0, 1333.0),
        ("matrix.csv", Format::Matrix, None, 3.0, 15.0),
        ("orlib.txt", Format::OrLibrary, Some(2), 5.0, 40.0),
        ("sjc.txt", Format::Sjc, None, 4.0, 155.0),
        ("lorena.txt", Format::Lorena, Some(2), 195.0, 37.0),
        ("cordeau.txt", Format::Cordeau, None, 124.0, 7.0),
        ("points.tsp", Format::Tsplib, None, 4.0, 666.0),
        ("explicit.tsp", Format::Tsplib, None, 4.0, 12.0),
        ("census.txt", Format::Census, None, 2606.0, 612.0),
        ("customers.txt", Format::Points, None, 18.0, 1093.0),
        ("weber.json", Format::Json, None, 73.0, 80.0),
    ] {
        let found = read(fixture(name)).unwrap();
        assert_eq!((found.format(), found.p()), (format, p), "{name}");
        assert_eq!(found.instance().total_weight(), weight, "{name}");
        assert!((found.instance().distance(0, 1) / distance - 1.0).abs() < 0.02, "{name}");
        let told = Reader::new(fixture(name)).format(format).read().unwrap();
        assert_eq!(content(&told), content(&found), "{name}");
    }
}

#[test]
fn geojson_and_csv_agree_and_ids_keep_their_zeros() {
    let [table, features] = ["towns.csv", "towns.geojson"].map(|n| read(fixture(n)).unwrap());
    assert_eq!(content(&table), content(&features));
    assert_eq!(table.instance().client_id(0), "007");
    assert_eq!(read(fixture("long.csv")).unwrap().instance().client_id(2), "060750480.00");
}

#[test]
#[cfg(feature = "xlsx")]
fn a_workbook_gives_its_first_table_or_the_sheet_that_is_named() {
    let towns = read(fixture("towns.xlsx")).unwrap();
    assert_eq!(content(&towns), content(&read(fixture("towns.csv")).unwrap()));
    assert_noted(&towns, "read `Towns`");
    let sheet = |name| Reader::new(fixture("towns.xlsx")).sheet(name).read();
    assert_eq!(content(&sheet("times").unwrap()), content(&read(fixture("matrix.csv")).unwrap()));
    assert_refused(sheet("Roads"), "`Notes`, `Towns`, `Times`");
}

#[test]
fn absent_empty_and_infinite_distances_are_unreachable() {
    let matrix = [[4.5, 15.0, 1200.25], [9.0, 10.5, INF], [INF, 2.0, 7.75]];
    assert_eq!(distances(&read(fixture("matrix.csv")).unwrap()), matrix);
    assert_eq!(distances(&read(fixture("long.csv")).unwrap())[2], [INF, 980.5]);
}

#[test]
fn the_last_of_repeated_edges_holds_in_either_direction() {
    assert_eq!(distances(&parse("2 2 1\n1 2 3\n2 1 8\n").unwrap()), [[0.0, 8.0], [8.0, 0.0]]);
    assert_eq!(distances(&parse("3 1 1\n1 2 3\n").unwrap())[0], [0.0, 3.0, INF]);
}

#[test]
fn every_explicit_layout_gives_the_same_table() {
    for (layouts, numbers) in [
        ("FULL_MATRIX", "9999 1 2 3 1 9999 4 5 2 4 9999 6 3 5 6 9999"),
        ("UPPER_ROW LOWER_COL", "1 2 3\n4 5 6"),
        ("LOWER_ROW UPPER_COL", "1 2 4 3\n5 6"),
        ("UPPER_DIAG_ROW LOWER_DIAG_COL", "0 1 2 3 0 4 5 0 6 0"),
        ("LOWER_DIAG_ROW UPPER_DIAG_COL", "0 1 0 2 4 0 3 5 6 0"),
    ] {
        for layout in layouts.split(' ') {
            let head = "DIMENSION: 4\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT:";
            let found = parse(format!("{head} {layout}\nEDGE_WEIGHT_SECTION\n{numbers}")).unwrap();
            let table = [[0, 1, 2, 3], [1, 0, 4, 5], [2, 4, 0, 6], [3, 5, 6, 0]];
            assert_eq!(distances(&found), table.map(|row| row.map(f64::from)), "{layout}");
        }
    }
}

#[test]
fn each_tsplib_rule_rounds_its_own_way() {
    let rules = [("EUC_2D", 11), ("CEIL_2D", 12), ("ATT", 4), ("MAN_2D", 15), ("MAX_2D", 10)];
    let spatial = [("EUC_3D", 23), ("MAN_3D", 35), ("MAX_3D", 20)];
    for (rule, expected) in rules.into_iter().chain(spatial) {
        let nodes = if rule.ends_with("3D") { "1 0 0 0\n2 10 5 20" } else { "1 0 0\n2 10 5" };
        let text = format!("DIMENSION:2\nEDGE_WEIGHT_TYPE:{rule}\nNODE_COORD_SECTION\n{nodes}");
        assert_eq!(parse(text).unwrap().instance().distance(0, 1), f64::from(expected), "{rule}");
    }
}

#[test]
fn the_weights_tell_which_side_of_a_long_table_is_the_clients() {
    let trips = parse("origin,destination,minutes,demand\nS,a,1,5\nS,b,2,7\nT,a,3,5\n").unwrap();
    assert_eq!(distances(&trips), [[1.0, 3.0], [2.0, INF]]);
    assert_noted(&trips, "site=origin, client=destination");
}

#[test]
fn points_and_long_tables_may_carry_each_other_s_columns() {
    let header = "client,site,distance,x,y\n";
    assert_eq!(parse(format!("{header}a,S,1,0,0\nb,S,2,5,5")).unwrap().format(), Format::Points);
    assert_eq!(parse(format!("{header}a,S,1,0,0\na,T,2,0,0")).unwrap().format(), Format::Long);
}

#[test]
fn a_matrix_may_have_numbers_for_labels_a_column_of_weights_or_no_labels() {
    let numbered = parse("\t1\t2\t3\n1\t4\t\t6\n2\t7\t8\t9\n").unwrap();
    assert_eq!(distances(&numbered), [[4.0, INF, 6.0], [7.0, 8.0, 9.0]]);
    let weighted = content(&parse("town,demand,a,b\na,5,0,2\nb,7,3,0\n").unwrap());
    assert_eq!((weighted.1, weighted.2), (vec![5.0, 7.0], vec![vec![0.0, 2.0], vec![3.0, 0.0]]));
    let bare = Folder::new().reader("1 2\n3 4\n").format(Format::Matrix).read().unwrap();
    assert_eq!(distances(&bare), [[1.0, 2.0], [3.0, 4.0]]);
}

#[test]
fn columns_are_named_by_header_or_position() {
    let folder = Folder::new();
    let named = folder.reader("a,b,Homes (2020),demand\n0,0,5,1\n3,4,6,1\n");
    let named = named.column(Role::X, "A").column(Role::Y, "2");
    let homes = named.clone().column(Role::Weight, "homes 2020").read().unwrap();
    assert_eq!((homes.instance().weights(), distances(&homes)[0][1]), (&[5.0, 6.0][..], 5.0));
    assert_noted(&named.column(Role::Weight, "none").read().unwrap(), "every client weighs 1");
    let bare = folder.reader("a,2,0\nb,5,4\n").column(Role::Id, "1");
    let bare = bare.column(Role::X, "2").column(Role::Y, "3").read().unwrap();
    assert_eq!((&*bare.instance().client_id(0), distances(&bare)[0][1]), ("a", 5.0));
}

#[test]
fn the_date_line_and_the_poles_are_no_edge() {
    let globe = distances(&parse("lat,lon\n0,179.9\n0,-179.9\n90,0\n90,123\n").unwrap());
    assert_eq!((globe[0][1].round(), globe[2][3]), (22239.0, 0.0));
}

#[test]
fn weber_customers_in_degrees_are_projected_or_refused() {
    let folder = Folder::new();
    for text in ["lat,lon\n-17,179.5\n-17.5,-179.5\n", "lat,lon\n89.5,0\n89.5,170\n"] {
        let reader = folder.reader(text);
        let (sphere, plane) = (reader.read().unwrap(), reader.read_customers().unwrap());
        let [a, b] = [plane.points()[0], plane.points()[1]];
        assert!(((a[0] - b[0]).hypot(a[1] - b[1]) - distances(&sphere)[0][1]).abs() < 0.01);
        let (back, given) = (plane.to_degrees(b).unwrap(), sphere.client_points().unwrap()[1]);
        assert!((back[0] - given[0]).hypot(back[1] - given[1]) < 1e-9);
        assert!(plane.notes().iter().any(|note| note.text().contains("azimuthal equidistant")));
    }
    assert_refused(folder.reader("lat,lon\n50,0\n-30,140\n").read_customers(), "too far");
    assert_refused(Reader::new(fixture("long.csv")).read_customers(), "needs coordinates");
}

#[test]
fn weber_json_gives_capacities_and_unit_costs() {
    let customers = Reader::new(fixture("weber.json")).read_customers().unwrap();
    assert_eq!(customers.capacities(), Some(&[40.0, 33.0][..]));
    assert_eq!(customers.unit_costs().unwrap()[1], [2.5, 1.0, 1.0]);
    assert_eq!((customers.points()[2], customers.demands()[2]), ([48.25, 12.0], 27.0));
}

#[test]
fn names_give_way_to_a_column_that_tells_the_rows_apart() {
    let id = |text| parse(text).unwrap().instance().client_id(0).into_owned();
    assert_eq!(id("plot_id,name,x,y\n7,Mill,0,0\n8,Ford,1,1\n"), "Mill");
    assert_eq!(id("plot_id,name,x,y\n7,Mill,0,0\n8,,1,1\n"), "7");
}
