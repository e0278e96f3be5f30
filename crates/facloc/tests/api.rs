//! Promises of the public types.

use facloc::{Instance, Mclp, io};

#[test]
fn every_public_type_can_cross_threads() {
    macro_rules! shareable {
        ($($type:ty),*) => { $(shareable::<$type>();)* };
    }
    fn shareable<T: Send + Sync + std::fmt::Debug>() {}
    use facloc::*;
    shareable!(Instance, InstanceBuilder, InstanceError, Solution, SolveError, check::CheckError);
    shareable!(Options, Budget, CancelToken, Progress, Outcome, OptionsError, UnknownName);
    shareable!(PMedian, Mclp, Lscp, PCenter, pmedian::Method, covering::Method);
    shareable!(Weber, weber::Instance, weber::Solution, weber::SolveError, weber::InstanceError);
    shareable!(io::Reader, io::Dataset, io::Customers, io::ReadError, io::Generator);
    shareable!(io::Report, io::Saved, io::Trace, io::VerifyError, io::Output);
}

#[test]
fn an_instance_from_no_file_has_a_report_and_a_map() {
    let towns = Instance::planar([[0.0, 0.0], [1.0, 0.0], [9.0, 0.0]]).build().unwrap();
    let towns = io::Dataset::from(towns);
    let solution = Mclp::new(towns.instance(), 1, 1.0).solve().unwrap();
    let (report, mut json, mut map) = (io::Report::mclp(&towns, &solution, 1.0), vec![], vec![]);
    report.write_json(&mut json).and(report.write_map(&mut map)).unwrap();
    let json: serde_json::Value = serde_json::from_slice(&json).unwrap();
    assert_eq!((json["objective"].as_f64(), json.get("input")), (Some(2.0), None));
    assert!(report.to_string().contains("optimal") && map.starts_with(b"<"));
}

#[test]
fn a_serialised_solution_keeps_its_form() {
    let saved = serde_json::json!({
        "outcome": {"status": "time_limit", "objective": 5.0, "bound": null, "seconds": 0.25},
        "sites": [1], "assignments": [1, null],
    });
    let solution: facloc::Solution = serde_json::from_value(saved.clone()).unwrap();
    assert_eq!((solution.sites(), solution.elapsed().as_millis()), (&[1][..], 250));
    assert_eq!(serde_json::to_value(solution).unwrap(), saved);
}
