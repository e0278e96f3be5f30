//! Requests that cannot be met get a typed error that names the cause.

use facloc::{Instance, Lscp, Mclp, Options, PCenter, PMedian, SolveError, pmedian};

fn line() -> Instance {
    Instance::planar([[0.0, 0.0], [1.0, 0.0], [5.0, 0.0]]).build().unwrap()
}

#[test]
fn p_must_lie_between_one_and_the_number_of_sites() {
    let instance = line();
    for p in [0, 4, usize::MAX] {
        let results = [
            PMedian::new(&instance, p).solve(),
            Mclp::new(&instance, p, 1.0).solve(),
            PCenter::new(&instance, p).solve(),
        ];
        for result in results {
            assert!(matches!(result, Err(SolveError::SiteCount { least: 1, most: 3, .. })));
        }
    }
    let endless = PMedian::new(&instance, 1).sweep(1..);
    assert!(matches!(endless, Err(SolveError::SiteCount { p: 4, .. })));
}

#[test]
fn the_radius_and_the_options_must_be_in_range() {
    let instance = line();
    for radius in [-1.0, f64::NAN, f64::INFINITY] {
        assert!(matches!(Mclp::new(&instance, 1, radius).solve(), Err(SolveError::Radius(_))));
        assert!(matches!(Lscp::new(&instance, radius).solve(), Err(SolveError::Radius(_))));
    }
    for options in [Options::new().gap(f64::NAN), Options::new().threads(0)] {
        assert!(matches!(
            PMedian::new(&instance, 1).options(options).solve(),
            Err(SolveError::Options(_))
        ));
    }
}

#[test]
fn a_graph_with_more_components_than_sites_is_infeasible_for_every_method() {
    let instance = Instance::graph(5, [(0, 1, 1.0), (2, 3, 1.0)]).build().unwrap();
    for &method in pmedian::Method::ALL {
        let result = PMedian::new(&instance, 2).method(method).solve();
        assert!(matches!(result, Err(SolveError::Infeasible { .. })), "{method}");
        assert_eq!(PMedian::new(&instance, 3).method(method).solve().unwrap().objective(), 2.0);
    }
}

#[test]
fn an_infeasible_problem_names_the_clients_at_fault() {
    let table = Instance::sparse(3, 2, [(0, 0, 1.0), (2, 1, 1.0)]);
    let instance = table.client_ids(["mill", "island", "farm"]).build().unwrap();
    let results = [
        PMedian::new(&instance, 2).solve(),
        PCenter::new(&instance, 2).solve(),
        Lscp::new(&instance, 9.0).solve(),
    ];
    for result in results {
        let error = result.unwrap_err();
        assert!(error.to_string().ends_with(": island"), "{error}");
        assert!(matches!(error, SolveError::Infeasible { clients, .. } if clients == [1]));
    }
    assert_eq!(Mclp::new(&instance, 2, 9.0).solve().unwrap().objective(), 2.0);
}
