//! Limits and the meaning of each status.

use location_control::{Budget, Goal, Options, OptionsError, Progress, Status};
use std::sync::{Arc, Mutex};
use std::time::Duration;

fn status(goal: Goal, cost: f64, bound: f64) -> Status {
    goal.outcome(cost, Some(bound), &Budget::unlimited()).status()
}

#[test]
fn a_gap_below_one_proves_optimality_only_for_whole_costs() {
    assert_eq!(status(Goal::minimize().step(1.0), 10.0, 9.1), Status::Optimal);
    assert_eq!(status(Goal::minimize(), 10.0, 9.1), Status::Finished);
    assert_eq!(status(Goal::minimize().step(1.0), 1e9, 1e9 - 1.0), Status::Finished);
}

#[test]
fn a_bound_at_the_cutoff_gives_the_status_that_was_asked_for() {
    for base in [Goal::minimize(), Goal::maximize(5e6)] {
        for step in [0.0, 1.0, 25.0] {
            for cost in [1000.0, 123_450.0] {
                let goal = base.step(step);
                assert_eq!(status(goal, cost, goal.cutoff(cost)), Status::Optimal);
                let goal = goal.gap(0.1);
                assert_eq!(status(goal, cost, goal.cutoff(cost)), Status::GapLimit);
            }
        }
    }
}

#[test]
fn options_out_of_range_are_refused() {
    assert!(matches!(Options::new().gap(f64::NAN).start(), Err(OptionsError::Gap(_))));
    assert_eq!(Options::new().threads(0).start().unwrap_err(), OptionsError::Threads(0));
}

#[test]
fn a_share_runs_out_before_its_parent_and_never_after() {
    let budget = Options::new().time_limit(Duration::from_secs(1000)).start().unwrap();
    assert_eq!(budget.share(0.0).stop_reason(), Some(Status::TimeLimit));
    assert!(budget.share(7.0).remaining() <= Some(Duration::from_secs(1000)));
    assert!(!budget.is_spent());
    assert!(!Options::new().time_limit(Duration::MAX).start().unwrap().share(0.5).is_spent());
}

#[test]
fn the_observer_sees_the_users_objective_and_nothing_of_subproblems() {
    let seen = Arc::new(Mutex::new(Vec::new()));
    let log = Arc::clone(&seen);
    let observer = move |p: &Progress| log.lock().unwrap().push((p.objective(), p.bound()));
    let budget = Options::new().observer(observer).start().unwrap();
    let goal = Goal::maximize(100.0).step(1.0);
    budget.report("test", &goal, 20.0, 9.5);
    budget.nested().report("test", &goal, 1.0, 1.0);
    assert_eq!(*seen.lock().unwrap(), [(Some(80.0), Some(90.0))]);
}
