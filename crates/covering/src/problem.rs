//! Stating a problem and handing it to a method.

use crate::exact::compact;
use crate::method::Method;
use crate::model::cover::{Cover, MAX_PAIRS};
use crate::papers::lagclus;
use crate::stored::{Aim, Stored};
use crate::tuning;
use discrete::{Costs, Incumbent, sweep};
use graphpart::Cut;
use location_control::{Budget, Options};
use location_core::{Instance, Rules, Solution, SolveError, unstable};
use pmedian::unstable::Stated;
use pmedian::{Interchange, Iteration, PMedian, Stabilization};

/// A maximal covering problem and how to solve it. If the instance has capacities, a client is
/// covered only by a site that has room for it.
///
/// ```
/// use covering::{Mclp, Method};
/// use location_control::Options;
/// use location_core::Instance;
///
/// let minutes = [[4.0, 15.0], [9.0, 10.0], [30.0, 2.0]];
/// let instance = Instance::matrix(minutes).weights([50.0, 20.0, 70.0]).build()?;
/// let solution = Mclp::new(&instance, 1, 10.0)
///     .method(Method::LagrangeanSurrogate)
///     .options(Options::new().gap(0.01))
///     .solve()?;
/// assert_eq!(solution.assignments(), [None, Some(1), Some(1)]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Mclp<'a> {
    stated: Stated<'a>,
    radius: f64,
    method: Method,
    /// The same problem under Hillsman's edit, which holds the settings of the methods that use it.
    hillsman: PMedian<'a>,
    lagclus: lagclus::Settings,
    options: Options,
}

impl<'a> Mclp<'a> {
    /// The problem of opening `p` sites, beside any that exist. A client is covered when it is at
    /// most `radius` from an open site.
    pub fn new(instance: &'a Instance, p: usize, radius: f64) -> Self {
        Self::with_count(instance, Some(p), radius)
    }

    /// The problem of opening as many sites as the `rules` allow, which must hold a
    /// [budget](Rules::budget) or a [row](Rules::row).
    pub fn within(instance: &'a Instance, rules: Rules, radius: f64) -> Self {
        Self::with_count(instance, None, radius).rules(rules)
    }

    pub(crate) fn with_count(instance: &'a Instance, p: Option<usize>, radius: f64) -> Self {
        let hillsman = PMedian::new(instance, p.unwrap_or(0)).hillsman(radius);
        Self {
            stated: Stated::new(instance, unstable::Aim::Cover { radius, fade: None }, p),
            radius,
            method: Method::default(),
            hillsman,
            lagclus: lagclus::Settings::new(),
            options: Options::new(),
        }
    }

    /// The rules that the plan must keep, in place of any given before.
    pub fn rules(mut self, rules: Rules) -> Self {
        self.stated.rules = rules;
        self
    }

    /// Lets cover fall linearly from full at the radius to none at this distance: gradual cover
    /// (Berman, Krass and Drezner 2003). A client counts once, by its nearest open site.
    pub fn fade(mut self, distance: f64) -> Self {
        self.stated.aim = unstable::Aim::Cover { radius: self.radius, fade: Some(distance) };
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
        self.hillsman = self.hillsman.interchange(scope);
        self
    }

    /// Where column generation and branch-and-price look for columns; the default is
    /// [`Stabilization::Smoothing`].
    pub fn stabilization(mut self, stabilization: Stabilization) -> Self {
        self.hillsman = self.hillsman.stabilization(stabilization);
        self
    }

    /// Whether column generation and branch-and-price start from a volume ascent, which is the
    /// default, or from random columns as in the paper; see [`PMedian::seed_duals`].
    pub fn seed_duals(mut self, seed: bool) -> Self {
        self.hillsman = self.hillsman.seed_duals(seed);
        self
    }

    /// Shows each iteration of column generation, at every node, to `trace`. Its values are
    /// uncovered weight.
    pub fn trace(mut self, trace: impl Fn(&Iteration) + Send + Sync + 'static) -> Self {
        self.hillsman = self.hillsman.trace(trace);
        self
    }

    /// The number of clusters in [`Method::LagClus`]; the default is 10. Fewer give a better bound
    /// and take longer.
    pub fn clusters(mut self, clusters: usize) -> Self {
        self.lagclus.clusters = clusters;
        self
    }

    /// What the clusters of [`Method::LagClus`] keep small; the default is [`Cut::Demand`].
    pub fn cut(mut self, cut: Cut) -> Self {
        self.lagclus.cut = cut;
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
    /// When `p`, the radius or an option is out of range, the instance is too large for the
    /// method, or no plan was found that keeps the rules.
    pub fn solve(&self) -> Result<Solution, SolveError> {
        match self.stated.p {
            Some(p) if self.stated.is_classical() => {
                self.run(p, &self.options, None, &mut Stored::default(), None)
            }
            _ => self.stated.solve(self.method.name(), &self.options, None),
        }
    }

    /// Solves the problem for each of the `counts` in place of `p`, within one time limit: the
    /// trade-off curve. [`Method::Auto`] stores the problem once, and starts each solve from the
    /// previous solution.
    ///
    /// The list ends early only if the run is cancelled or out of time.
    ///
    /// # Errors
    /// As [`solve`](Self::solve), for any of the counts.
    pub fn sweep(
        &self,
        counts: impl IntoIterator<Item = usize>,
    ) -> Result<Vec<Solution>, SolveError> {
        if !self.stated.is_classical() {
            return self.stated.sweep(self.method.name(), counts, &self.options);
        }
        let (mut stored, overall) = (Stored::default(), self.options.start()?);
        sweep(self.stated.instance, counts, &self.options, |p, options, previous| {
            self.run(p, options, previous, &mut stored, Some(&overall))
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

    /// `stored` keeps the problem from one run of a sweep to the next, and `overall` is
    /// the budget of all of them.
    fn run(
        &self,
        p: usize,
        options: &Options,
        previous: Option<&Solution>,
        stored: &mut Stored,
        overall: Option<&Budget>,
    ) -> Result<Solution, SolveError> {
        self.lagclus.check()?;
        let by_pmedian = |method| {
            let problem = self.hillsman.clone().method(method).options(options.clone());
            problem.sweep([p]).map(|mut solutions| solutions.remove(0))
        };
        let mut tuned = |aim| {
            self.directly(p, options, |costs, best, budget| {
                // A sweep stores the problem once, so that is not held to one count's share of the time.
                let storing = overall.unwrap_or(budget);
                stored.search(aim, costs, &costs.start(previous), best, storing, budget)
            })
        };
        match self.method {
            Method::Auto => tuned(Aim::Proof),
            Method::LocalSearch => match tuned(Aim::Solution) {
                // The p-median's search keeps only some of a table's pairs.
                Err(SolveError::TooLarge { .. }) => by_pmedian(pmedian::Method::LocalSearch),
                result => result,
            },
            Method::Lagrangean => by_pmedian(pmedian::Method::Lagrangean),
            Method::LagrangeanSurrogate => by_pmedian(pmedian::Method::LagrangeanSurrogate),
            Method::ColGen => by_pmedian(pmedian::Method::ColGen),
            Method::BranchAndPrice => by_pmedian(pmedian::Method::BranchAndPrice),
            Method::LagClus => self.directly(p, options, |costs, best, budget| {
                Cover::new(costs, MAX_PAIRS, budget)?.map_or(Ok(()), |cover| {
                    lagclus::solve(cover, &costs.rule(), self.lagclus, best, budget)
                })
            }),
            Method::Mip => self.directly(p, options, |costs, best, budget| {
                Cover::new(costs, tuning::MAX_MIP_PAIRS, budget)?
                    .map_or(Ok(()), |cover| compact::solve(&cover, &costs.rule(), best, budget))
            }),
        }
    }

    /// Runs a method that works on the cover relation itself.
    fn directly(
        &self,
        p: usize,
        options: &Options,
        method: impl FnOnce(&Costs, &mut Incumbent, &Budget) -> Result<(), SolveError>,
    ) -> Result<Solution, SolveError> {
        let budget = options.start()?;
        let costs = Costs::hillsman(self.stated.instance, p, self.radius, &budget)?;
        let mut best = Incumbent::new(&costs);
        if !costs.is_trivial() {
            method(&costs, &mut best, &budget)?;
        }
        let bound = (self.method != Method::LocalSearch).then_some(best.bound());
        costs.solution(best.sites(), bound, &budget)
    }
}
