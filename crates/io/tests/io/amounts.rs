//! Opening costs, capacities, demands and groups, in tables and in the benchmark formats.

use crate::{Folder, assert_quiet, assert_refused, assert_warned, distances, parse};
use location_io::{Format, Reader, Role};

const POINTS: &str = "id,x,y,population,rent,beds,group\na,0,0,5,10.5,7,n\nb,3,4,6,0,inf,\n";
const LONG: &str = "client,site,distance,weight,rent,beds,group\n\
                    a,a,0,5,10.5,7,n\na,b,5,5,0,inf,\nb,a,5,6,,,\nb,b,0,6,0,inf,\n";
const MATRIX: &str = ",a,b,weight\na,0,5,5\nb,5,0,6\nrent,10.5,0,\nbeds,7,inf,\ngroup,n,,\n";

#[test]
fn every_shape_gives_the_same_amounts_and_warns_of_unused_ones() {
    let folder = Folder::new();
    for text in [POINTS, LONG, MATRIX] {
        for (cost, capacity) in [("auto", "auto"), ("Rent", "beds")] {
            let dataset = folder.reader(text).cost(cost).capacity(capacity).read().unwrap();
            let instance = dataset.instance();
            assert_eq!(instance.costs(), Some(&[10.5, 0.0][..]), "{text}");
            assert_eq!(instance.capacities(), Some(&[7.0, f64::INFINITY][..]), "{text}");
            assert_eq!([instance.group(0), instance.group(1)], [Some("n"), None], "{text}");
            assert_eq!((instance.demands(), distances(&dataset)[0][1]), (&[5.0, 6.0][..], 5.0));
            assert_quiet(&dataset);
        }
        let unused = parse(text).unwrap();
        assert_eq!((unused.instance().costs(), unused.instance().capacities()), (None, None));
        assert_warned(&unused, "--cost rent uses it");
        assert_warned(&unused, "--capacity beds uses it");
        let same = folder.reader(text).cost(3).capacity("none").unweighted(true).read().unwrap();
        let instance = same.instance();
        assert_eq!((instance.costs(), instance.capacities()), (Some(&[3.0; 2][..]), None));
        assert_eq!([instance.weights(), instance.demands()], [[1.0, 1.0], [5.0, 6.0]]);
        assert_quiet(&same);
    }
}

#[test]
fn a_demand_column_leaves_the_weight_to_another_or_to_itself() {
    let folder = Folder::new();
    for (text, weights) in [
        ("x,y,population,demand\n0,0,5,2\n900,900,6,3\n", [5.0, 6.0]),
        ("x,y,demand\n0,0,2\n900,900,3\n", [2.0, 3.0]),
        (",s,t,u,population,demand\na,1,2,3,5,2\nb,3,2,1,6,3\n", [5.0, 6.0]),
        ("client,site,distance,population,demand\na,s,1,5,2\nb,s,2,6,3\n", [5.0, 6.0]),
    ] {
        let reader = folder.reader(text).column(Role::Demand, "demand");
        let instance = reader.clone().capacity(9).read().unwrap().into_instance();
        assert_eq!([instance.weights(), instance.demands()], [weights, [2.0, 3.0]], "{text}");
        assert_warned(&reader.read().unwrap(), "no --capacity");
    }
}

#[test]
fn a_bad_amount_is_refused_at_its_line_unless_the_site_needs_none() {
    let folder = Folder::new();
    let sites = |cell: &str| folder.reader(format!("id,x,y,cost\na,0,0,4\nb,3,4,{cell}\n"));
    assert_refused(sites("-2").cost("auto").read(), "line 3, column 4: the cost is -2");
    assert_refused(sites("").cost("cost").read(), "line 3, column 4: the cost is missing");
    assert_refused(sites("2").cost("price").read(), "no column `price` for --cost");
    assert_refused(sites("2").capacity("auto").read(), "no column that looks like a capacity");
    assert_refused(sites("2").cost(-1).read(), "--cost: the cost is -1");
    assert_eq!(
        sites("").cost("auto").forbid(["b"]).read().unwrap().instance().costs().unwrap()[0],
        4.0
    );
    assert_refused(folder.reader("x,y,cost\n0,0,$5\n").cost("auto").read(), "`$5` is not a number");
    let loose = folder.reader("x,y,cost_per_km,group\n0,0,5,north\n900,0,5,North\n").cost("auto");
    assert_warned(&loose.read().unwrap(), "--cost NAME confirms");
    assert_warned(&loose.read().unwrap(), "count as two groups");
    let two = folder.reader("x,y,rent,price\n0,0,1,2\n3,4,1,2\n").cost("auto");
    assert_refused(two.read(), "--cost rent or --cost price");
    let torn = folder.reader("client,site,distance,rent\na,s,1,5\nb,s,2,6\n").cost("rent");
    assert_refused(torn.read(), "line 3, column 4: the site's cost is 6 here, but 5 above");
}

#[test]
fn further_files_give_their_own_sites_amounts() {
    let folder = Folder::new();
    let homes = folder.file("homes.csv", "id,x,y\na,0,0\nb,300,400\nc,900,0\n");
    let reader = Reader::new(homes).cost("auto").capacity("auto");
    let by_id = reader.sites(folder.file("ids.csv", "id,cost,capacity\nc,3,30\na,1,10\n"));
    let today = |text: &str| by_id.clone().existing(folder.file("today.csv", text)).read();
    let instance = today("x,y,capacity\n500,500,8\n").unwrap().into_instance();
    assert_eq!(instance.costs().unwrap(), [1.0, 0.0, 3.0, 0.0]);
    assert_eq!(instance.capacities().unwrap(), [10.0, 0.0, 30.0, 8.0]);
    assert_refused(today("x,y\n500,500\n"), "today.csv: the sites have no column");
}

#[test]
fn the_benchmark_formats_are_detected_and_agree() {
    let texts = [
        (Format::Warehouse, "2 3\n10 5.\n20 6.\n2\n2 8\n1\n2 5\n4\n12 24\n"),
        (Format::Holmberg, "2 3\n10 5\n20 6\n2 1 4\n2 2 12\n8 5 24\n"),
        (Format::Avella, "2 3\n\n2 1 4\n10 20\n5 6\n1 2 3\n4 5 6\n"),
        (Format::UflLib, "FILE: small\n2 3 0\n1 5 2 2 12\n2 6 8 5 24\n"),
    ];
    let folder = Folder::new();
    for (format, text) in texts {
        let capacity = if format == Format::UflLib { "none" } else { "auto" };
        let dataset = folder.reader(text).cost("auto").capacity(capacity).read().unwrap();
        let instance = dataset.instance();
        let cost = |client, site| instance.weights()[client] * instance.distance(client, site);
        assert_eq!((dataset.format(), instance.costs()), (format, Some(&[5.0, 6.0][..])));
        assert_eq!([0, 1].map(|s| [0, 1, 2].map(|c| cost(c, s))), [[2., 2., 12.], [8., 5., 24.]]);
        if format != Format::UflLib {
            assert_eq!(instance.capacities().unwrap(), [10.0, 20.0]);
            assert_eq!(instance.demands(), [2.0, 1.0, 4.0]);
        }
        assert_warned(&parse(text).unwrap(), "--cost auto uses it");
        assert_refused(folder.reader(&text[..text.len() - 3]).format(format).read(), "cut short");
        assert_refused(folder.reader(format!("{text}7\n")).format(format).read(), "ends before");
    }
    let open = folder.reader("1 2\ncapacity 5\n2\n3\n4\n5\n").format(Format::Warehouse);
    assert_refused(open.capacity("auto").read(), "one number for all sites with --capacity");

    let cover = folder.reader("2 3\n4 5 6\n1\n2\n2\n1 3\n").cost("auto").read().unwrap();
    let far = f64::INFINITY;
    assert_eq!((cover.format(), cover.radius()), (Format::Scp, Some(0.0)));
    assert_eq!(distances(&cover), [[far, 0.0, far], [0.0, far, 0.0]]);
    // As many numbers as a Holmberg file of two sites and two clients.
    assert_eq!(parse("2 2\n1 7\n3 9\n5 1\n7 4\n9 9\n").unwrap().format(), Format::Points);
}
