//! Stating a problem and handing it to a method.

use crate::auto;
use crate::exact::compact;
use crate::heuristics::local_search;
use crate::method::Method;
use crate::model::feasibility;
use crate::papers::columns::{self, Stabilization};
use crate::papers::interchange::Interchange;
use crate::papers::lagrangean;
use crate::stated::Stated;
use colgen::Iteration;
use discrete::{Costs, Incumbent, sweep};
use location_control::{Budget, Options};
use location_core::unstable::Aim;
use location_core::{Instance, Rules, Solution, SolveError};

/// A p-median problem and how to solve it. If the instance has capacities, it is the capacitated
/// p-median problem.
///
/// ```
/// use location_control::Options;
/// use location_core::Instance;
/// use pmedian::{Method, PMedian};
/// use std::time::Duration;
///
/// let instance = Instance::graph(4, [(0, 1, 2.0), (1, 2, 1.0), (2, 3, 9.0)]).build()?;
/// let solution = PMedian::new(&instance, 2)
///     .method(Method::LagrangeanSurrogate)
///     .options(Options::new().time_limit(Duration::from_secs(10)))
///     .solve()?;
/// assert_eq!(solution.sites(), [1, 3]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct PMedian<'a> {
    stated: Stated<'a>,
    method: Method,
    interchange: Interchange,
    columns: columns::Settings,
    options: Options,
}

impl<'a> PMedian<'a> {
    /// The problem of opening `p` sites, beside any that exist.
    pub fn new(instance: &'a Instance, p: usize) -> Self {
        Self::from_parts(Stated::new(instance, Aim::Distance, Some(p)))
    }

    /// The problem of opening as many sites as the `rules` allow, which must hold a
    /// [budget](Rules::budget) or a [row](Rules::row).
    pub fn within(instance: &'a Instance, rules: Rules) -> Self {
        Self::from_parts(Stated::new(instance, Aim::Distance, None)).rules(rules)
    }

    pub(crate) fn from_parts(stated: Stated<'a>) -> Self {
        Self {
            stated,
            method: Method::default(),
            interchange: Interchange::default(),
            columns: columns::Settings::new(),
            options: Options::new(),
        }
    }

    /// Applies Hillsman's edit: a client costs nothing within `radius` of an open site and its
    /// weight otherwise. The problem is then maximal covering, and the objective is covered weight.
    ///
    /// This is how the papers' methods solve maximal covering (Hillsman 1984). The `covering` crate
    /// has a faster `auto` for it.
    pub fn hillsman(mut self, radius: f64) -> Self {
        self.stated.aim = Aim::Cover { radius, fade: None };
        self
    }

    /// The rules that the plan must keep, in place of any given before.
    pub fn rules(mut self, rules: Rules) -> Self {
        self.stated.rules = rules;
        self
    }

    /// The method; the default is [`Method::Auto`].
    pub fn method(mut self, method: Method) -> Self {
        self.method = method;
        self
    }

    /// The scope of the cluster interchange in the two Lagrangean methods; the default is
    /// [`Interchange::Allocated`].
    pub fn interchange(mut self, scope: Interchange) -> Self {
        self.interchange = scope;
        self
    }

    /// Where column generation and branch-and-price look for columns; the default is
    /// [`Stabilization::Smoothing`].
    pub fn stabilization(mut self, stabilization: Stabilization) -> Self {
        self.columns.stabilization = stabilization;
        self
    }

    /// Whether column generation and branch-and-price start from the multipliers and the bound of
    /// a volume ascent, keep their duals near the best ones, and remove columns by age. That is the
    /// default. Otherwise they start, as the papers do, from the clusters of random sites, and
    /// remove columns whose reduced cost is above the mean of those.
    pub fn seed_duals(mut self, seed: bool) -> Self {
        self.columns.seed_duals = seed;
        self
    }

    /// Shows each iteration of column generation, at every node, to `trace`.
    pub fn trace(mut self, trace: impl Fn(&Iteration) + Send + Sync + 'static) -> Self {
        self.columns.trace = Some(std::sync::Arc::new(trace));
        self
    }

    /// Limits, seed and observer.
    pub fn options(mut self, options: Options) -> Self {
        self.options = options;
        self
    }

    /// Solves the problem. A run that is stopped early returns its best solution and bound.
    ///
    /// # Errors
    /// When `p` or an option is out of range, the instance is too large for the method, or no
    /// sites were found that reach every client of positive weight and keep the rules.
    pub fn solve(&self) -> Result<Solution, SolveError> {
        match self.stated.p {
            Some(p) if self.stated.is_classical() => self.solve_for(p, &self.options, None),
            _ => self.stated.solve(self.method.name(), &self.options, None),
        }
    }

    /// Solves the problem for each of the `counts` in place of `p`, within one time limit: the
    /// trade-off curve. [`Method::Auto`] starts each solve from the previous solution.
    ///
    /// A count with no feasible solution, or none found in its share of the time, is left out, so
    /// take each one's `p` from the length of its sites. The list ends early if the run is
    /// cancelled or out of time.
    ///
    /// # Errors
    /// As [`solve`](Self::solve), when a count is out of range or none has a solution.
    pub fn sweep(
        &self,
        counts: impl IntoIterator<Item = usize>,
    ) -> Result<Vec<Solution>, SolveError> {
        if !self.stated.is_classical() {
            return self.stated.sweep(self.method.name(), counts, &self.options);
        }
        sweep(self.stated.instance, counts, &self.options, |p, options, previous| {
            self.solve_for(p, options, previous)
        })
    }

    /// Solves the problem for each of the `budgets`, within one time limit, and gives each solution
    /// with its budget. One that allows no solution is left out.
    ///
    /// # Errors
    /// As [`solve`](Self::solve), when a budget is out of range or none has a solution.
    pub fn sweep_budgets(
        &self,
        budgets: impl IntoIterator<Item = f64>,
    ) -> Result<Vec<(f64, Solution)>, SolveError> {
        self.stated.sweep_budgets(self.method.name(), budgets, &self.options)
    }

    fn solve_for(
        &self,
        p: usize,
        options: &Options,
        previous: Option<&Solution>,
    ) -> Result<Solution, SolveError> {
        let budget = options.start()?;
        self.interchange.check()?;
        let costs = if let Aim::Cover { radius, .. } = self.stated.aim {
            Costs::hillsman(self.stated.instance, p, radius, &budget)?
        } else {
            Costs::weighted(self.stated.instance, p, &budget)?
        };
        feasibility::check(&costs, &budget)?;
        let best = self.run(&costs, costs.start(previous), &budget)?;
        costs.solution(
            best.sites(),
            (self.method != Method::LocalSearch).then_some(best.bound()),
            &budget,
        )
    }

    fn run(
        &self,
        costs: &Costs,
        start: Vec<usize>,
        budget: &Budget,
    ) -> Result<Incumbent, SolveError> {
        if costs.is_trivial() {
            return Ok(Incumbent::new(costs));
        }
        match self.method {
            Method::Auto => auto::solve(costs, auto::Stages::suiting(costs), start, budget),
            Method::Mip => compact::solve(costs, budget),
            Method::LocalSearch => Ok(local_search::solve(costs, budget)),
            Method::Lagrangean => lagrangean::solve(costs, false, self.interchange, budget),
            Method::LagrangeanSurrogate => lagrangean::solve(costs, true, self.interchange, budget),
            Method::ColGen => columns::solve(costs, &self.columns, false, budget),
            Method::BranchAndPrice => columns::solve(costs, &self.columns, true, budget),
        }
    }
}
