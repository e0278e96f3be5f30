//! The root bound: primal-dual steps on lists that grow with the multipliers, with spacing cliques
//! added and the fractions rounded on the way.

use super::cliques;
use super::primal_dual::PrimalDual;
use crate::heuristics::{improve, rounding};
use crate::model::listed::Listed;
use crate::tuning;
use discrete::{Formulation, Incumbent};
use location_control::Budget;
use relax::selection::{ChoiceRule, Pick};

/// Multipliers for the clients and for the rows of a rule, and the bound that they give.
#[derive(Clone, Debug)]
pub(crate) struct Multipliers {
    pub(crate) levels: Vec<f64>,
    pub(crate) rule: ChoiceRule,
    pub(crate) bound: f64,
}

impl Multipliers {
    /// Those of the iteration, with no bound yet.
    pub(crate) fn of(state: &PrimalDual) -> Self {
        Self { levels: state.levels.clone(), rule: state.rule.clone(), bound: f64::NEG_INFINITY }
    }

    /// Takes the steps between two bounds, and keeps this the mean of those since the `first_step`. The
    /// `leader` takes the latest or the mean if that is better. Says whether the budget has lasted.
    pub(crate) fn advance(
        &mut self,
        leader: &mut Self,
        listed: &mut Listed,
        state: &mut PrimalDual,
        first_step: usize,
        budget: &Budget,
    ) -> bool {
        listed.truncated.grow(&state.levels, budget);
        for _ in (0..tuning::STEPS_PER_CHECK).take_while(|_| !budget.is_spent()) {
            state.step(listed.lists(), budget);
            self.blend(state, tuning::mean_share(state.steps - first_step));
        }
        if budget.is_spent() {
            return false;
        }
        for mut tried in [Self::of(state), self.clone()] {
            tried.solve(listed, budget);
            if tried.bound > leader.bound {
                *leader = tried;
            }
        }
        true
    }

    /// Computes the bound on the lists, and returns the relaxed solution.
    pub(crate) fn solve(&mut self, listed: &Listed, budget: &Budget) -> Pick {
        let lists = listed.lists();
        let mut pick = Pick::new(lists.sites(), &self.rule);
        self.bound = pick
            .solve_with(lists.clients(), |gains| lists.parallel_gains(&self.levels, gains, budget));
        pick
    }

    /// Moves the multipliers this `share` of the way to those of the iteration.
    fn blend(&mut self, state: &PrimalDual, share: f64) {
        let mix = |mean: &mut f64, value: f64| *mean = (*mean + share * (value - *mean)).max(0.0);
        self.levels.iter_mut().zip(&state.levels).for_each(|(mean, &level)| mix(mean, level));
        let rows = self.rule.rows_mut().iter_mut().zip(state.rule.rows());
        rows.for_each(|(mean, row)| mix(&mut mean.multiplier, row.multiplier));
    }
}

/// Steps until the bound stalls or `most_checks` have been made, and returns the best multipliers.
/// What it finds and proves goes to `best`. Only `with_cliques` does the bound know of the spacing.
pub(crate) fn ascend(
    listed: &mut Listed,
    state: &mut PrimalDual,
    most_checks: usize,
    with_cliques: bool,
    best: &mut Incumbent,
    budget: &Budget,
) -> Multipliers {
    let (mut mean, mut leader, mut history) =
        (Multipliers::of(state), Multipliers::of(state), Vec::new());
    let first_step = state.steps;
    for check in 1..=most_checks {
        if !mean.advance(&mut leader, listed, state, first_step, budget) {
            break;
        }
        best.raise(leader.bound);
        history.push(leader.bound);
        let gap = if best.is_feasible() { best.cost() - leader.bound } else { leader.bound.abs() };
        let is_last = check == most_checks || tuning::has_stalled(&history, gap);
        if (is_last || (check > 1 && check.is_power_of_two())) && !best.is_proven() {
            let open = rounding::round(listed, &state.open, &mean.levels);
            improve(listed, &open, Some(&state.prices()), budget);
            listed.exchange(best);
        }
        best.report("Lagrangean ascent", budget);
        if is_last || best.is_proven() {
            break;
        }
        if let Some(spacing) = listed.problem.spacing.as_ref().filter(|_| with_cliques) {
            let kept = drop_idle_cliques(state, &mean, listed.problem.rule.rows().len());
            state.add_cliques(cliques::separate(
                spacing,
                &state.open,
                tuning::CLIQUE_MARGIN,
                budget,
            ));
            mean.rule = state.rule.clone();
            mean.rule.rows_mut().iter_mut().zip(kept).for_each(|(row, old)| row.multiplier = old);
        }
    }
    leader
}

/// Drops the slack rows after the problem's `own` that have no multiplier. Returns the `mean`
/// multipliers of the rest.
fn drop_idle_cliques(state: &mut PrimalDual, mean: &Multipliers, own: usize) -> Vec<f64> {
    let (mut kept, mut means) = (Vec::new(), mean.rule.rows().iter().enumerate());
    state.rule.rows_mut().retain(|row| {
        let (at, mean) = means.next().expect("both have the same rows");
        let is_kept =
            at < own || row.multiplier > 0.0 || row.excess(&state.open) > -tuning::CLIQUE_MARGIN;
        kept.extend(is_kept.then_some(mean.multiplier));
        is_kept
    });
    kept
}
