//! Bad and unusual input.

use crate::oracle::{NORMS, verify};
use location_control::{Options, Status};
use weber::check::{self, CheckError};
use weber::{Flow, Instance, InstanceBuilder, Method, Norm, SolveError, Weber};

fn pair() -> InstanceBuilder {
    Instance::planar([[0.0, 0.0], [3.0, 4.0]])
}

#[test]
fn bad_data_are_refused_with_their_place() {
    let cases = [
        (Instance::planar([]).facilities(1), "no customers"),
        (pair(), "0 facilities"),
        (pair().facilities(usize::MAX), "from 1 to 1000000"),
        (Instance::planar([[0.0, f64::NAN]]).facilities(1), "y of customer 0 is NaN"),
        (pair().facilities(1).demands([1.0]), "expected 2 demands, but found 1"),
        (pair().facilities(1).demands([1.0, -1.0]), "the demand of customer 1 is -1"),
        (pair().facilities(1).capacities([1.0, 1.0]), "expected 1 capacities"),
        (pair().capacities([f64::INFINITY]), "the capacity of facility 0 is inf"),
        (pair().capacities([1.0, 0.5]), "capacity is 1.5, below the total demand of 2"),
        (pair().facilities(2).unit_costs([[1.0, 1.0]]), "expected 2 rows"),
        (pair().unit_costs([[1.0]]), "expected 2 unit costs for facility 0"),
        (pair().unit_costs([[1.0, 1e300]]), "from facility 0 to customer 1 is 1e300"),
        (pair().facilities(1).norm(Norm::Lp(2.5)), "the norm is `2.5`"),
    ];
    for (builder, wanted) in cases {
        let message = builder.build().unwrap_err().to_string();
        assert!(message.contains(wanted), "{message}");
    }
}

#[test]
fn the_public_types_cross_threads() {
    fn shareable<T: Send + Sync>() {}
    shareable::<(Instance, InstanceBuilder, Weber<'_>, weber::Solution, weber::Minimum)>();
    shareable::<(SolveError, weber::InstanceError, CheckError, weber::outer::OuterApproximation)>();
}

#[test]
fn norms_keep_their_names() {
    for norm in NORMS {
        assert_eq!(norm.to_string().parse(), Ok(norm));
    }
    assert_eq!(("1".parse(), "2.0".parse()), (Ok(Norm::Rectilinear), Ok(Norm::Euclidean)));
    for name in ["", "l3", "0.5", "nan", "inf"] {
        assert!(name.parse::<Norm>().is_err(), "{name}");
    }
}

#[test]
fn methods_refuse_what_they_cannot_do() {
    let squared = pair().facilities(1).norm(Norm::SquaredEuclidean).build().unwrap();
    let solved = Weber::new(&squared).method(Method::Rl1).solve();
    assert!(matches!(solved, Err(SolveError::Unsupported { .. })));
    assert!(matches!(Weber::new(&squared).starts(0).solve(), Err(SolveError::Parameter(_))));
    let diagonal = Instance::planar((0..3000).map(|at| [f64::from(at); 2])).facilities(2);
    let solved = Weber::new(&diagonal.build().unwrap()).method(Method::L1).solve();
    assert!(matches!(solved, Err(SolveError::TooLarge { .. })));
}

#[test]
fn the_checker_names_each_fault() {
    let instance = pair().capacities([1.0, 1.0]).build().unwrap();
    let (sites, flow) = ([[0.0; 2]; 2], |from, to| Flow::new(from, to, 1.0));
    let cost = |sites: &[[f64; 2]], flows: &[Flow]| check::cost(&instance, sites, flows);
    assert_eq!(cost(&sites, &[flow(0, 0), flow(1, 1)]), Ok(5.0));
    assert_eq!(cost(&sites[..1], &[]), Err(CheckError::Count(1, 2)));
    assert_eq!(cost(&[[0.0; 2], [f64::NAN; 2]], &[]), Err(CheckError::Location(1)));
    assert_eq!(cost(&sites, &[flow(0, 2)]), Err(CheckError::Flow(0)));
    assert_eq!(cost(&sites, &[flow(0, 0)]), Err(CheckError::Demand(1, 0.0, 1.0)));
    assert_eq!(cost(&sites, &[flow(0, 0), flow(0, 1)]), Err(CheckError::Capacity(0, 2.0, 1.0)));
}

#[test]
fn degenerate_instances_are_solved_by_every_method() {
    let line = || Instance::planar([[0.0, 0.0], [1.0, 0.0], [5.0, 0.0]]);
    let cases = [
        (pair().facilities(2).demands([0.0, 0.0]), 0.0),
        (pair().facilities(7), 0.0),
        (Instance::planar([[0.1, 0.7]; 4]).capacities([1.5, 2.5]), 0.0),
        (pair().demands([0.1, 0.2]).capacities([0.3, 0.0]), 0.5),
        (pair().capacities([1e30, 1e-30]).unit_costs([[1.0, 1.0], [0.0, 0.0]]), 5.0),
        (line().demands([1e12, 1.0, 1e12]).capacities([1e12 + 1.0, 1e12]), 1.0),
    ];
    for (at, (builder, optimum)) in cases.into_iter().enumerate() {
        let instance = builder.build().unwrap();
        for &method in Method::ALL {
            let solved =
                Weber::new(&instance).method(method).options(Options::new().threads(1)).solve();
            let (solution, case) = (solved.unwrap(), format!("case {at}, {method}"));
            verify(&instance, &solution, optimum, &case);
            if method == Method::Auto {
                assert!(
                    (solution.objective() - optimum).abs() <= 1e-9 * optimum,
                    "{case}: {solution}"
                );
                assert!(optimum > 0.0 || solution.status() == Status::Optimal, "{case}");
            }
        }
    }
}

#[test]
fn the_answer_does_not_depend_on_the_units() {
    let solve = |length: f64, mass: f64| {
        let points = [[0.0, 0.0], [4.0, 1.0], [9.0, 3.0], [2.0, 7.0], [6.0, 6.0]];
        let builder = Instance::planar(points.map(|point| point.map(|x| x * length)))
            .demands([5.0, 3.0, 6.0, 2.0, 4.0].map(|demand| demand * mass))
            .capacities([9.0, 7.0, 4.0].map(|capacity| capacity * mass));
        let solution = Weber::new(&builder.build().unwrap())
            .options(Options::new().threads(1))
            .solve()
            .unwrap();
        assert_eq!(solution.status(), Status::Optimal, "{length}, {mass}");
        solution.objective() / length / mass
    };
    for (length, mass) in [(1e-12, 1.0), (1.0, 1e-15), (1e14, 1e9), (1e-20, 1e20)] {
        assert!((solve(length, mass) / solve(1.0, 1.0) - 1.0).abs() < 1e-4);
    }
}
