//! The public type that states a dispersion problem.

use super::model::Space;
use super::search::search;
use super::tuning::Tuning;
use location_control::{Budget, Goal, Options};
use location_core::unstable::{Aim, RowKind, Statement, distance_step};
use location_core::{Instance, Rules, SiteRole, Solution, SolveError};

/// The p-dispersion problem (Kuby 1987): open `p` sites so that the least distance between two open
/// sites is greatest. Two existing sites do not count as a pair, and clients play no part.
///
/// The method is exact, and has a solution and a bound whenever it is stopped. A local search spreads
/// the sites, while decremental clustering (Contardo 2020) rules out greater distances; for more than
/// 25 sites, branch-and-cut does. If the problem is too large for those, the run ends as `finished`
/// when local search stalls.
///
/// A table gives the distance between two sites only if each site is also one of its clients. Where
/// the two directions differ, the shorter counts, and a pair with no distance is infinitely far apart.
///
/// ```
/// use covering::Dispersion;
/// use location_core::Instance;
///
/// let instance = Instance::planar((0..9).map(|x| [f64::from(x), 0.0])).build()?;
/// let solution = Dispersion::new(&instance, 3).solve()?;
/// assert_eq!((solution.sites(), solution.objective()), (&[0, 4, 8][..], 4.0));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Dispersion<'a> {
    instance: &'a Instance,
    p: usize,
    rules: Rules,
    options: Options,
}

impl<'a> Dispersion<'a> {
    /// The problem of opening `p` sites, beside any that exist.
    pub fn new(instance: &'a Instance, p: usize) -> Self {
        Self { instance, p, rules: Rules::new(), options: Options::new() }
    }

    /// A [budget](Rules::budget) and [limits](Rules::limit) on groups. Other rules are refused.
    pub fn rules(mut self, rules: Rules) -> Self {
        self.rules = rules;
        self
    }

    /// Limits, seed and observer.
    pub fn options(mut self, options: Options) -> Self {
        self.options = options;
        self
    }

    /// Solves the problem. A run that is stopped early returns its best solution and bound. Each
    /// client is assigned to its nearest open site.
    ///
    /// # Errors
    /// When `p` or an option is out of range, the instance has capacities or no distances between
    /// sites, a rule is refused or cannot be kept, or the greatest distance is infinite.
    pub fn solve(&self) -> Result<Solution, SolveError> {
        self.solve_with(&Tuning::default(), &self.options.start()?)
    }

    pub(super) fn solve_with(
        &self,
        tuning: &Tuning,
        budget: &Budget,
    ) -> Result<Solution, SolveError> {
        let (instance, space) = (self.instance, Space::new(&self.statement()?, budget)?);
        let goal =
            Goal::maximize(0.0).step(distance_step(instance).unwrap_or(0.0)).gap(budget.gap());
        let bracket = search(&space, goal, tuning, budget);
        if bracket.value.is_infinite() {
            return Err(SolveError::Parameter(format!(
                "{} sites can open of which none reaches another, so the least distance is infinite; \
                 give the missing distances, or a greater p",
                self.p
            )));
        }
        let chosen = bracket.sites.iter().map(|&site| space.sites[site as usize]);
        let sites = chosen.chain(instance.sites_with(SiteRole::Required));
        let builder = Solution::builder(instance, sites).assign_nearest(f64::INFINITY, budget);
        Ok(builder.build(goal.conclude(-bracket.value, Some(-bracket.bound), budget)?)?)
    }

    /// The count and the rules, validated. The statement's aim is not used.
    fn statement(&self) -> Result<Statement<'a>, SolveError> {
        let refuse = |what: &str| {
            Err(SolveError::Parameter(format!("dispersion does not combine with {what}; drop it")))
        };
        if self.instance.capacities().is_some() {
            return refuse("capacity");
        } else if self.rules != self.rules.clone().relocate(0) {
            return refuse("relocate");
        }
        let statement = Statement::new(self.instance, Aim::Distance, Some(self.p), &self.rules)?;
        if statement.max_distance().is_some() {
            return refuse("max-distance");
        } else if statement.spacing().is_some() {
            return refuse("min-spacing");
        } else if let Some(row) = statement.rows().iter().find(|row| row.kind == RowKind::Own) {
            return refuse(&row.name);
        } else if self.p == 0 || self.p + self.instance.sites_with(SiteRole::Existing).count() < 2 {
            let fault = format!(
                "p is {}, but dispersion needs two new sites, or one and an existing one",
                self.p
            );
            return Err(SolveError::Parameter(fault));
        }
        Ok(statement)
    }
}
