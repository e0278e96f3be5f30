//! Bounds and optima against published values.

use facloc::io::{self, Reader};
use facloc::{
    Instance, Mclp, Options, PCenter, PMedian, Request, Rounding, Solution, SolveError, Status,
    check, covering, pmedian,
};
use std::path::{Path, PathBuf};
use std::time::Duration;

fn shared(file: &str) -> PathBuf {
    let beside = || Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../shared");
    std::env::var_os("FACLOC_DATA").map_or_else(beside, PathBuf::from).join(file)
}

/// The cells of each row after the header.
fn table(file: &str) -> Vec<Vec<String>> {
    let text = std::fs::read_to_string(shared(file)).expect("the benchmark data");
    let cells = |line: &str| {
        line.split([',', ' ', '\t']).filter(|cell| !cell.is_empty()).map(String::from).collect()
    };
    text.lines().skip(1).filter(|line| !line.trim().is_empty()).map(cells).collect()
}

fn number<T: std::str::FromStr<Err: std::fmt::Debug>>(cell: &str) -> T {
    cell.trim().parse().unwrap()
}

fn sjc(size: &str) -> Instance {
    let reader = Reader::new(shared(&format!("data/sjc/SJC{size}.txt")));
    reader
        .weights(shared(&format!("data/sjc/demand-SJC{size}.dat")))
        .read()
        .unwrap()
        .into_instance()
}

fn within(milliseconds: u64) -> Options {
    Options::new().time_limit(Duration::from_millis(milliseconds))
}

/// The bound and the objective lie on their sides of the optimum.
fn assert_brackets(solution: &Solution, optimum: f64, name: &str) {
    let bound = solution.bound().unwrap_or(optimum);
    assert!((bound - optimum) * (solution.objective() - optimum) <= 0.0, "{name}: {solution}");
}

#[test]
#[ignore = "needs the benchmark data"]
fn or_library_is_proven_and_no_method_overshoots() {
    let rows = table("data/orlib/pmedopt.txt");
    assert_eq!(rows.len(), 40);
    for (index, row) in rows.iter().enumerate() {
        let dataset = io::read(shared(&format!("data/orlib/{}.txt", row[0]))).unwrap();
        let (problem, optimum) =
            (PMedian::new(dataset.instance(), dataset.p().unwrap()), number(&row[1]));
        let solution = problem.solve().unwrap();
        assert_eq!(
            (solution.status(), solution.objective()),
            (Status::Optimal, optimum),
            "{}",
            row[0]
        );
        assert_eq!(check::total_distance(dataset.instance(), solution.sites()), Ok(optimum));
        for &method in pmedian::Method::ALL.iter().filter(|_| index < 10) {
            let solution = problem.clone().method(method).options(within(200)).solve().unwrap();
            assert!(solution.objective() >= optimum);
            assert_brackets(&solution, optimum, &format!("{} by {method}", row[0]));
        }
    }
}

#[test]
#[ignore = "needs the benchmark data"]
fn sjc_is_proven_and_no_method_overshoots() {
    let rows = table("reference/mclp-sjc.csv");
    assert_eq!(rows.len(), 161);
    for (index, row) in rows.iter().enumerate() {
        let (instance, radius, optimum) = (sjc(&row[0]), number(&row[1]), number(&row[3]));
        let problem = Mclp::new(&instance, number(&row[2]), radius);
        let solution = problem.solve().unwrap();
        assert_eq!(
            (solution.status(), solution.objective()),
            (Status::Optimal, optimum),
            "{row:?}"
        );
        assert_eq!(check::covered_weight(&instance, solution.sites(), radius), Ok(optimum));
        for &method in covering::Method::ALL.iter().filter(|_| index % 16 == 1) {
            let solution = problem.clone().method(method).options(within(100)).solve().unwrap();
            assert!(solution.objective() <= optimum);
            assert_brackets(&solution, optimum, &format!("{row:?} by {method}"));
        }
    }
}

#[test]
#[ignore = "needs the benchmark data"]
fn tsplib_bounds_never_pass_the_best_known_values() {
    for (index, row) in table("reference/pmedian-tsplib.csv").iter().enumerate() {
        let is_small = row[0] == "rl1304";
        if is_small || index % 6 == 0 {
            let reader = Reader::new(shared(&format!("data/tsplib/{}.tsp", row[0])));
            let (instance, best) =
                (reader.round(Rounding::Floor).read().unwrap().into_instance(), number(&row[2]));
            let options = if is_small { Options::new() } else { within(1000) };
            let solution =
                PMedian::new(&instance, number(&row[1])).options(options).solve().unwrap();
            assert!(solution.bound().unwrap() <= best, "{row:?}: {solution}");
            assert!(
                !is_small || (solution.status(), solution.objective()) == (Status::Optimal, best),
                "{row:?}"
            );
        }
    }
}

#[test]
#[ignore = "needs the benchmark data"]
fn bounds_on_hard_covering_instances_never_pass_the_best_known_values() {
    let judge = |instance: &Instance, row: &[String]| {
        let problem = Mclp::new(instance, number(&row[0]), number(&row[1]));
        let solution = problem.options(within(500)).solve().unwrap();
        assert!(solution.bound().unwrap() >= number(&row[2]), "{row:?}: {solution}");
    };
    let pcb = io::read(shared("data/lorena/p3038_1000.dat")).unwrap();
    table("reference/mclp-pcb3038.csv").iter().for_each(|row| judge(pcb.instance(), row));
    for row in table("reference/mclp-census.csv") {
        let reader = Reader::new(shared(&format!("data/census/{}.txt", row[0])));
        judge(reader.earth_radius(6_378_100.0).read().unwrap().instance(), &row[1..]);
    }
}

#[test]
#[ignore = "needs the benchmark data"]
fn p_center_brackets_every_published_radius_and_proves_the_graphs() {
    let text =
        std::fs::read_to_string(shared("reference/pcenter.csv")).expect("the benchmark data");
    for line in text.lines().skip(1) {
        let row: Vec<_> = line.split([',', ';']).collect();
        let (name, p, best) = (row[0], number(&row[2]["p=".len()..]), number::<f64>(row[4]));
        // This row repeats p in place of its radius.
        if (name, best) == ("rl1323", 10.0) {
            continue;
        }
        let is_exact = row[3] == "distance=2 decimals";
        let (rounding, slack) =
            if is_exact { (Rounding::None, 0.005) } else { (Rounding::Nearest, 0.0) };
        let reader = Reader::new(shared(&format!("data/{}", row[1]))).round(rounding);
        let (instance, is_graph) =
            (reader.read().unwrap().into_instance(), name.starts_with("pmed"));
        let options = if is_graph { Options::new() } else { within(300) };
        let solution = PCenter::new(&instance, p).options(options).solve().unwrap();
        assert_eq!(
            check::largest_distance(&instance, solution.sites()).unwrap(),
            solution.objective()
        );
        assert!(solution.bound().unwrap() <= best + slack, "{line}: {solution}");
        assert!(row[5] != "yes" || solution.objective() >= best - slack, "{line}: {solution}");
        assert!(!is_graph || solution.status() == Status::Optimal, "{line}: {solution}");
    }
}

/// Solves every `nth` row of a reference table whose path has this `prefix`, as `ask` says from the
/// row's parameters. Each is proven if there is no time limit, and else brackets the best known value.
fn check_costed(
    (table, prefix, nth): (&str, &str, usize),
    limit: Option<u64>,
    ask: impl Fn(Reader, &dyn Fn(&str) -> Option<String>) -> (Reader, Request),
) {
    let rows: Vec<_> =
        self::table(table).into_iter().filter(|row| row[1].starts_with(prefix)).collect();
    assert!(!rows.is_empty(), "{prefix}");
    for row in rows.iter().step_by(nth) {
        let parameter = |name: &str| {
            row[2]
                .split(';')
                .find_map(|pair| Some(pair.strip_prefix(name)?.strip_prefix('=')?.into()))
        };
        let (reader, request) = ask(Reader::new(shared(&format!("data/{}", row[1]))), &parameter);
        let instance = reader.read().unwrap().into_instance();
        let request = request.options(limit.map_or_else(Options::new, within));
        let solution = match request.solve(&instance) {
            Err(SolveError::NoSolution(_)) if limit.is_some() => continue,
            result => result.unwrap(),
        };
        let at = row.iter().position(|cell| cell.parse::<f64>().is_ok()).unwrap();
        let (best, is_proven): (f64, _) = (number(&row[at]), row[at + 1] == "yes");
        let sign = if request.model().objective().is_maximized() { -1.0 } else { 1.0 };
        // The published values are rounded, and a proof is within a millionth.
        let beyond = |value: f64| sign * (value - best) / best;
        let objective = request.check(&instance, &solution).unwrap();
        assert!(beyond(solution.bound().unwrap()) <= 2e-6, "{}: {solution}", row[0]);
        assert!(!is_proven || beyond(objective) >= -2e-6, "{}: {solution}", row[0]);
        assert!(limit.is_some() || solution.status() == Status::Optimal, "{}: {solution}", row[0]);
    }
}

#[test]
#[ignore = "needs the benchmark data"]
fn opening_costs_and_dispersion_match_the_published_values() {
    let named = |name| Request::named(name).unwrap();
    for (prefix, nth, limit) in
        [("uflp/orlib", 1, None), ("uflp/m/MO", 2, None), ("uflp/kg", 8, Some(200))]
    {
        check_costed(("reference/uflp.csv", prefix, nth), limit, |reader, _| {
            (reader.cost("auto"), named("fixed-charge"))
        });
    }
    for (prefix, nth, limit) in
        [("scp/scp4", 1, None), ("scp/scp6", 2, None), ("scp/", 7, Some(200))]
    {
        check_costed(("reference/scp.csv", prefix, nth), limit, |reader, _| {
            (reader.cost("auto"), named("lscp").set("radius", 0.0))
        });
    }
    check_costed(("reference/pdispersion.csv", "tsplib/", 5), Some(300), |reader, parameter| {
        (reader, named("dispersion").set("p", number::<usize>(&parameter("p").unwrap())))
    });
}

#[test]
#[ignore = "needs the benchmark data"]
fn capacities_match_the_published_values() {
    let named = |name| Request::named(name).unwrap();
    for (prefix, nth, limit) in [("cpmp/cpmp", 3, None), ("lorena/SJC", 2, Some(300))] {
        check_costed(("reference/cpmp.csv", prefix, nth), limit, |reader, parameter| {
            let rounding = if limit.is_none() { Rounding::Floor } else { Rounding::None };
            let request = named("pmedian").set("p", number::<usize>(&parameter("p").unwrap()));
            (reader.capacity("auto").unweighted(true).round(rounding), request)
        });
    }
    for (table, prefix, nth, limit) in [
        ("cflp", "cflp/orlib", 3, None),
        ("cflp", "uflp/orlib", 5, Some(300)),
        ("cflp", "cflp/avella", 5, Some(300)),
        ("sscflp", "sscflp/holmberg", 6, None),
        ("sscflp", "sscflp/yang", 7, Some(300)),
    ] {
        check_costed(
            (&format!("reference/{table}.csv"), prefix, nth),
            limit,
            |reader, parameter| {
                let reader =
                    reader.cost("auto").capacity(parameter("capacity").unwrap_or("auto".into()));
                (reader, named("fixed-charge").set("split", table == "cflp"))
            },
        );
    }
}
