//! Distances along roads: tables of links, the Helsinki sample, and `matrix`.

use crate::{Desk, assert_has, ids, repository};

/// A one-way ring a → b → c → a of 1, 2 and 4 minutes, and a two-way road from c to d.
const LINKS: &str = "from,to,minutes,oneway\na,b,1,yes\nb,c,2,yes\nc,a,4,yes\nc,d,0.5,\n";

fn ring() -> Desk {
    Desk::new().with("links.csv", LINKS).with("homes.csv", "id,weight\na,1\nd,2\n")
}

fn helsinki() -> Desk {
    let copy =
        |desk: Desk, name| desk.with_copy(name, repository(&format!("samples/helsinki/{name}")));
    let places = "name,lat,lon\nAteneum,60.170024,24.944071\nKiasma,60.172017,24.936672\n";
    ["roads.osm.pbf", "buildings.csv"].into_iter().fold(Desk::new(), copy).with("two.csv", places)
}

/// The rows of `matrix`, without its header.
#[track_caller]
fn rows(desk: &Desk, arguments: &str) -> String {
    let table = desk.text(&format!("matrix {arguments}"));
    table.strip_prefix("client,site,distance\n").unwrap().trim().replace('\n', " ")
}

#[test]
fn links_are_followed_in_their_direction() {
    let desk = ring().with("plots.csv", "id,node\nMill,b\n").with("open.txt", "c\n");
    let along = "homes.csv --roads links.csv";
    assert_eq!(rows(&desk, along), "a,a,0 a,d,3.5 d,a,4.5 d,d,0");
    assert_eq!(rows(&desk, &format!("{along} --from-sites")), "a,a,0 a,d,4.5 d,a,3.5 d,d,0");
    let sites = format!("{along} --sites plots.csv --existing open.txt --max-distance 180s");
    assert_eq!(rows(&desk, &sites), "a,Mill,1 a,c,3 d,c,0.5");
    assert_eq!(desk.solve(&format!("pmedian {along} -p 1"))["objective"], 3.5);
    assert_eq!(desk.solve(&format!("pcenter {along} -p 1 --from-sites"))["objective"], 3.5);
    assert_eq!(ids(&desk.solve(&format!("lscp {along} --radius 4min"))), ["d"]);
    assert_eq!(ids(&desk.solve(&format!("mclp {along} -p 1 --radius 4 --from-sites"))), ["a"]);
}

#[test]
fn the_links_of_other_programs_are_read() {
    let desk = Desk::new().with("homes.csv", "id,node,weight\n1,3,1\n2,1,1\n");
    for links in [
        "u,v,key,length,oneway\n1,2,0,0.1,False\n2,1,0,0.1,False\n3,2,0,0.2,True\n1,3,0,7,True\n",
        "id,source,target,cost,reverse_cost\n1,1,2,0.1,0.1\n2,2,3,-1,0.2\n3,1,3,7,-1\n",
        "1,2,0.1,no\n2,3,0.2,-1\n1,3,7,1\n",
    ] {
        let desk = &Desk::new().with("homes.csv", desk.read("homes.csv")).with("links.csv", links);
        assert_eq!(rows(desk, "homes.csv --roads links.csv --strict"), "1,1,0 1,2,0.3 2,1,7 2,2,0");
    }
}

#[test]
fn doubtful_links_are_told() {
    for (links, status, words) in [
        ("from,to,km\na,d,1\nd,a,2\n", 0, "another distance on the way back"),
        ("from,to,km,direction\na,d,1,FT\n", 0, "`direction` is not used"),
        ("from,to,km\na,7,1\n7.0,d,1\n", 0, "count as two nodes"),
        ("from,to,km,oneway\na,d,1,T\n", 2, "line 2, column 4"),
        ("from,to,km\na,d,\n", 2, "the distance is missing"),
        ("from,to,km\na,d,-1\n", 2, "--unreachable -1"),
        ("from,to,km,minutes\na,d,1,2\n", 2, "--columns distance=minutes"),
        ("from,to,km\na,b,1\n", 2, "line 3: no node has the id `d`"),
        ("x,y\n1,2\n", 2, "nor a table of links"),
    ] {
        let [_, told] =
            ring().with("links.csv", links).run("matrix homes.csv --roads links.csv", status);
        assert_has(&told, words);
    }
    let desk = ring().with("links.csv", "from,to,km,oneway\na,d,1,yes\n").with("a.txt", "a\n");
    desk.refuses("matrix homes.csv --roads links.csv --sites a.txt --strict", 2, "exists for `d`");
    desk.refuses("pmedian homes.csv --roads links.csv --sites a.txt -p 1", 3, "no site can reach");
    desk.refuses("matrix homes.csv --roads links.csv --travel walk", 2, "a table of links");
    desk.refuses("matrix homes.csv --roads links.csv --transpose", 2, "--from-sites");
    desk.refuses("matrix line.csv --from-sites", 2, "needs --roads");
    desk.refuses("matrix homes.csv --roads links.csv -o links.csv", 2, "is an input");
}

#[test]
fn matrix_writes_any_input_as_a_table_that_reads_back() {
    let desk = Desk::new();
    assert_eq!(
        rows(&desk, "line.csv --max-distance 1 --forbid a,e"),
        "a,b,1 b,b,0 b,c,1 c,b,1 c,c,0 d,d,0"
    );
    assert_has(&desk.text("matrix line.csv --out all.csv"), "25 pairs");
    assert_eq!(desk.text("matrix all.csv"), desk.read("all.csv"));
}

#[test]
fn an_extract_gives_the_plan_of_its_own_table_and_a_map() {
    let desk = helsinki();
    let along = "buildings.csv --roads roads.osm.pbf --travel walk --speed steps=2";
    let plan = desk.solve(&format!("mclp {along} -p 2 --radius 3min --map map.svg"));
    assert_eq!((&plan["status"], &plan["unit"]), (&"optimal".into(), &"min".into()));
    desk.run(&format!("matrix {along} --max-distance 3min -o times.csv"), 0);
    let again = desk.solve("mclp times.csv --weights buildings.csv -p 2 --radius 3");
    assert_eq!(plan["objective"], again["objective"]);
    let map = desk.read("map.svg");
    roxmltree::Document::parse(&map).unwrap();
    ["© OpenStreetMap contributors", "out of reach"]
        .iter()
        .for_each(|words| assert_has(&map, words));
}

#[test]
fn modes_speeds_and_directions_change_the_distances() {
    let desk = helsinki();
    let trips = |flags: &str| -> Vec<f64> {
        let table = rows(&desk, &format!("two.csv --roads roads.osm.pbf {flags}"));
        table.split(' ').map(|row| row.rsplit(',').next().unwrap().parse().unwrap()).collect()
    };
    let (driven, walked) = (trips("--measure length"), trips("--measure length --travel walk"));
    // The two museums are 465 m apart in a straight line.
    assert!(465.0 < walked[1] && walked[1] < driven[1].min(driven[2]) && walked[0] == 0.0);
    assert_ne!(driven[1], driven[2]);
    assert_eq!(trips("--measure length --from-sites")[1], driven[2]);
    assert!((trips("--speed all=60,offroad=60")[1] - driven[1] / 1000.0).abs() < 1e-3);
    let summary = desk.text("pmedian two.csv --roads roads.osm.pbf -p 1");
    ["largest distance to a road", "at 5 km/h"]
        .iter()
        .for_each(|words| assert_has(&summary, words));
}

#[test]
fn bad_extracts_and_points_off_the_map_are_told() {
    let whole = std::fs::read(repository("samples/helsinki/roads.osm.pbf")).unwrap();
    let desk = helsinki().with("cut.pbf", &whole[..whole.len() - 99]).with("page.pbf", "<html>");
    desk.refuses("matrix two.csv --roads cut.pbf", 2, "cut.pbf: is truncated");
    desk.refuses("matrix two.csv --roads page.pbf", 2, "an HTML page");
    desk.refuses("matrix line.csv --roads roads.osm.pbf", 2, "--crs");
    desk.refuses("matrix two.csv --roads roads.osm.pbf --speed lane=9", 2, "residential");
    desk.refuses("pmedian roads.osm.pbf -p 1", 2, "--roads");
    let desk = desk.with("near.csv", "id,lat,lon\nKallio,60.184,24.95\n");
    desk.refuses("matrix near.csv --roads roads.osm.pbf --strict", 2, "the client `Kallio`");
    let desk = desk.with("far.csv", "id,lat,lon\nEspoo,60.2,24.65\n");
    desk.refuses("matrix two.csv --sites far.csv --roads roads.osm.pbf", 2, "the site `Espoo`");
}

#[test]
fn projected_points_are_put_on_the_roads() {
    let desk = helsinki()
        .with("grid.csv", "id,x,y\nAteneum,385926.3,6672122.4\nKiasma,385522.8,6672357.1\n");
    let length = |input: &str| {
        let plan = desk.solve(&format!("pcenter {input} --roads roads.osm.pbf --travel walk -p 1"));
        plan["objective"].as_f64().unwrap()
    };
    assert!((length("grid.csv --crs EPSG:3067") - length("two.csv")).abs() < 0.1);
}
