//! The one column generation loop.

use crate::master::Optimum;
use crate::oracle::{Findings, Oracle};
use crate::stabilization::Separator;
use crate::tuning::{IDLE_LIMIT, LP_ACCURACY, SUM_NOISE};
use crate::{ColGenError, Ending, Generation, Iteration, Keep, Master, Pricing, Removal, Round};
use crate::{Smoothing, Stabilization};
use location_control::{Budget, Goal};
use std::fmt;

/// What is known before a run. By default, nothing.
#[derive(Clone, Debug)]
#[must_use]
pub struct Start {
    duals: Vec<f64>,
    bound: f64,
    incumbent: f64,
    max_iterations: usize,
}

impl Default for Start {
    fn default() -> Self {
        Self {
            duals: Vec::new(),
            bound: f64::NEG_INFINITY,
            incumbent: f64::INFINITY,
            max_iterations: usize::MAX,
        }
    }
}

impl Start {
    /// A start from nothing.
    pub fn new() -> Self {
        Self::default()
    }

    /// Good duals, such as the multipliers of a subgradient run. They are priced first, which gives
    /// a bound, columns and the centre for smoothing. Missing ones at the end are zero.
    pub fn duals(mut self, duals: impl Into<Vec<f64>>) -> Self {
        self.duals = duals.into();
        self
    }

    /// A valid lower bound.
    pub fn bound(mut self, bound: f64) -> Self {
        self.bound = bound;
        self
    }

    /// The cost of a solution, beside the [pricer's own](Pricing::incumbent).
    pub fn incumbent(mut self, cost: f64) -> Self {
        self.incumbent = cost;
        self
    }

    /// Lowers the [limit on solves](ColGen::max_iterations) for this run alone.
    pub fn max_iterations(mut self, solves: usize) -> Self {
        self.max_iterations = solves;
        self
    }
}

/// Solves a [`Master`] over all the columns that a [`Pricing`] can find.
///
/// Each iteration solves the master, lets the stabilisation price, and adds the columns found. If
/// none improves the master, its own duals are priced exactly; only then can a run end for want of
/// columns. The [crate's front page](crate) has an example.
#[must_use]
pub struct ColGen {
    stabilization: Box<dyn Stabilization>,
    removal: Removal,
    goal: Goal,
    tolerance: f64,
    max_iterations: usize,
    max_columns: usize,
    exact_every: usize,
    parallel: bool,
}

impl Default for ColGen {
    fn default() -> Self {
        Self {
            stabilization: Box::new(Smoothing::new()),
            removal: Removal::Ageing(10),
            goal: Goal::minimize(),
            tolerance: 1e-9,
            max_iterations: usize::MAX,
            max_columns: usize::MAX,
            exact_every: 10,
            parallel: true,
        }
    }
}

impl ColGen {
    /// The default settings.
    pub fn new() -> Self {
        Self::default()
    }

    /// Where to price; the default is [`Smoothing`].
    pub fn stabilization(mut self, stabilization: impl Stabilization + 'static) -> Self {
        self.stabilization = Box::new(stabilization);
        self
    }

    /// Which columns leave the master; the default is [ageing](Removal::Ageing) over 10 solves.
    pub fn removal(mut self, removal: Removal) -> Self {
        self.removal = removal;
        self
    }

    /// Decides when the bound has closed on the incumbent; the default is [`Goal::minimize`]. With
    /// a step, a run also ends once the bound and the master's value round up to the same cost.
    pub fn goal(mut self, goal: Goal) -> Self {
        self.goal = goal;
        self
    }

    /// The relative gap between the master's value and the bound at which a run has converged; the
    /// default is 1e-9.
    pub fn tolerance(mut self, tolerance: f64) -> Self {
        self.tolerance = tolerance.max(0.0);
        self
    }

    /// The most solves of the master in a run; by default there is no limit. One is always allowed.
    pub fn max_iterations(mut self, solves: usize) -> Self {
        self.max_iterations = solves;
        self
    }

    /// The most columns that enter in one iteration, those of least reduced cost first; by default
    /// all do.
    pub fn max_columns(mut self, columns: usize) -> Self {
        self.max_columns = columns.max(1);
        self
    }

    /// Skips the [heuristic](Pricing::guess) once in this many iterations, so that the bound keeps
    /// rising; the default is 10.
    pub fn exact_every(mut self, iterations: usize) -> Self {
        self.exact_every = iterations;
        self
    }

    /// Whether subproblems are spread over the budget's threads, which is the default. It does not
    /// pay when a whole pass takes only microseconds.
    pub fn parallel(mut self, parallel: bool) -> Self {
        self.parallel = parallel;
        self
    }

    /// The same settings for another thread, if the stabilisation
    /// [can be copied](Stabilization::try_clone).
    pub fn try_clone(&self) -> Option<Self> {
        Some(Self { stabilization: self.stabilization.try_clone()?, ..*self })
    }

    /// Generates columns. Progress goes to the budget's observer.
    ///
    /// # Errors
    /// When the pricer returns a malformed column or a bound that is not a number or is above one
    /// of its own columns; when the start's duals do not fit the rows; or when the master is
    /// unbounded or has no LP solver.
    pub fn run<P: Pricing>(
        &mut self,
        master: &mut Master<P::Data>,
        pricing: &mut P,
        start: Start,
        budget: &Budget,
    ) -> Result<Generation, ColGenError> {
        let mut oracle = Oracle {
            master,
            pricing,
            budget,
            goal: self.goal,
            tolerance: self.tolerance,
            parallel: self.parallel,
            incumbent: start.incumbent,
            optimum: Optimum { value: f64::INFINITY, ..Optimum::default() },
            bound: start.bound.max(f64::NEG_INFINITY),
            centre: (Vec::new(), f64::NEG_INFINITY),
            passes: 0,
            round: Findings::new(false),
            error: None,
        };
        self.stabilization.reset();
        oracle.master.relax_penalties();
        if !start.duals.is_empty() {
            oracle.price(&start.duals, Keep::All);
        }
        let mut counts = Counts::default();
        let ending = self.iterate(&mut oracle, &mut counts, start.max_iterations)?;
        oracle.centre.0.truncate(oracle.master.row_count());
        Ok(Generation { ending, last: counts.snapshot(&oracle), duals: oracle.centre.0 })
    }

    fn iterate<P: Pricing>(
        &mut self,
        oracle: &mut Oracle<'_, P>,
        counts: &mut Counts,
        max_iterations: usize,
    ) -> Result<Ending, ColGenError> {
        let (mut idle, mut guessed, mut removed_at) = (0, 0, f64::INFINITY);
        loop {
            if let Some(ending) = early_ending(oracle)? {
                return Ok(ending);
            }
            let may_guess = guessed + 1 < self.exact_every && idle == 0;
            let mut findings = std::mem::replace(&mut oracle.round, Findings::new(may_guess));
            if oracle.optimum.value.is_finite() {
                findings.columns.sort_by(|a, b| a.0.total_cmp(&b.0));
                findings.columns.truncate(self.max_columns);
            }
            counts.generated += oracle.master.add(findings.columns.into_iter().map(|c| c.1))?;
            let Some(optimum) = oracle.master.solve(&oracle.centre.0, oracle.budget)? else {
                return Ok(early_ending(oracle)?.unwrap_or(Ending::Stalled));
            };
            let unmoved = optimum.duals == oracle.optimum.duals
                && optimum.block_duals == oracle.optimum.block_duals;
            idle = if unmoved { idle + 1 } else { 0 };
            oracle.optimum = optimum;
            counts.solves += 1;

            let known = oracle.centre.1;
            self.separate(oracle, idle);
            guessed = if oracle.round.priced_exactly { 0 } else { guessed + 1 };
            let flow = oracle.pricing.inspect(&counts.snapshot(oracle), oracle.master);
            oracle.budget.report("column generation", &self.goal, oracle.incumbent(), oracle.bound);
            if let Some(ending) = early_ending(oracle)? {
                return Ok(ending);
            }
            let value = oracle.optimum.value;
            if oracle.is_converged() || oracle.round.improving == 0 || idle >= IDLE_LIMIT {
                if !oracle.master.raise_penalties() && !oracle.limit_repeated_parts()? {
                    return Ok(final_ending(oracle));
                }
                (idle, removed_at) = (0, f64::INFINITY);
            } else if (removed_at - value).max(oracle.centre.1 - known) > SUM_NOISE * value.abs() {
                oracle.master.remove(self.removal)?;
                removed_at = value;
            }
            if flow.is_break() {
                return Ok(Ending::Requested);
            } else if counts.solves >= self.max_iterations.min(max_iterations) {
                return Ok(Ending::IterationLimit);
            }
        }
    }

    /// Prices until a column improves the master, or its own duals have shown that none does.
    fn separate<P: Pricing>(&mut self, oracle: &mut Oracle<'_, P>, idle: usize) {
        if !oracle.is_over() && idle == 0 {
            self.stabilization.separate(&mut Round::new(oracle));
        }
        if !oracle.is_over() && oracle.round.improving == 0 && !oracle.round.priced_master {
            oracle.price(&oracle.optimum.duals.clone(), Keep::Improving);
        }
    }
}

/// The endings that do not depend on the master's solution.
fn early_ending<P: Pricing>(oracle: &mut Oracle<'_, P>) -> Result<Option<Ending>, ColGenError> {
    if let Some(error) = oracle.error.take() {
        Err(error)
    } else if oracle.bound == f64::INFINITY {
        Ok(Some(Ending::Infeasible))
    } else if oracle.is_closed() {
        Ok(Some(Ending::Closed))
    } else {
        Ok(oracle.budget.is_spent().then_some(Ending::BudgetSpent))
    }
}

/// The ending of a run that can do no more.
fn final_ending<P: Pricing>(oracle: &Oracle<'_, P>) -> Ending {
    let Optimum { value, duals, .. } = &oracle.optimum;
    let terms = oracle.master.rows.iter().zip(duals).map(|(row, &dual)| dual * row.side(dual, 0.0));
    let costs = oracle.master.support().into_iter().map(|(column, value)| column.cost() * value);
    let size: f64 = terms.chain(costs).map(f64::abs).sum();
    let met = oracle.is_converged() || value - oracle.bound <= LP_ACCURACY * size;
    if met && oracle.master.is_feasible() { Ending::Converged } else { Ending::Stalled }
}

#[derive(Default)]
struct Counts {
    solves: usize,
    generated: usize,
}

impl Counts {
    fn snapshot<P: Pricing>(&self, oracle: &Oracle<'_, P>) -> Iteration {
        Iteration {
            number: self.solves,
            value: oracle.optimum.value,
            bound: oracle.bound,
            columns: oracle.master.columns().count(),
            generated: self.generated,
            passes: oracle.passes,
        }
    }
}

impl fmt::Debug for ColGen {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("ColGen");
        fields.field("removal", &self.removal).field("goal", &self.goal).finish_non_exhaustive()
    }
}
