//! Proofs for p-center: covering everyone from nearer than a claimed radius takes more than `p` sites.

use crate::discrete::{self, Depth, Target};
use crate::{Result, tuning};
use certify::unstable::Discrete;
use location_control::Budget;
use location_core::unstable::distance_step;
use location_core::{Instance, Solution};

/// The steps that prove the solution's bound, or else the greatest radius that a root bound proves.
pub(crate) fn prove(
    instance: &Instance,
    p: usize,
    solution: &Solution,
    open: &[usize],
    budget: &Budget,
) -> Result<String> {
    let on_grid =
        |radius: f64| distance_step(instance).map_or(radius, |step| (radius / step).ceil() * step);
    let wanted = on_grid(solution.objective() * (1.0 - budget.gap()));
    let top = solution.bound().map_or(wanted, |bound| bound.min(wanted));
    let attempt = |radius: f64, depth, budget: &Budget| -> Result<Option<String>> {
        let cover = Discrete::fewest_within(instance, radius.next_down())?;
        let found = discrete::prove(&cover, Target::more_than(p), open, depth, &budget.nested())?;
        Ok(found.is_reached.then(|| format!("claim {radius}\n{}", found.steps)))
    };
    let mut best = "claim 0\nleaf\n".to_owned();
    let (mut proven, mut failed, mut radius) = (0.0, top, top);
    for _ in 0..tuning::BISECTIONS {
        if radius <= proven || budget.is_spent() {
            break;
        }
        match attempt(radius, Depth::Root, &budget.share(tuning::BISECTION_TIME))? {
            Some(steps) => (best, proven) = (steps, radius),
            None => failed = radius,
        }
        // The root bound is seldom far below the optimum, so the first steps down are short.
        let below =
            if proven > 0.0 { failed.midpoint(proven) } else { failed * tuning::RADIUS_STEP };
        radius = Some(on_grid(below)).filter(|&next| next < failed).unwrap_or(proven);
    }
    if proven < top && !budget.is_spent() {
        best = attempt(top, Depth::Tree, budget)?.unwrap_or(best);
    }
    Ok(best)
}
