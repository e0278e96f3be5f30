//! A problem with costs, capacities or rules, validated and seen as a cost to minimise.

mod answer;
mod check;
mod costs;
mod rows;
mod settings;
mod validation;

pub use answer::Service;
pub use rows::{Row, RowKind};
pub use settings::{read_rules, rule_parameters};

use crate::distance::{Rounding, SiteDistances};
use crate::error::SolveError;
use crate::instance::{Geometry, Instance, SiteRole};
use crate::rules::Rules;

/// The relative error that is forgiven in a sum of fractions, so that costs of 0.1 and 0.2 fit a
/// budget of 0.3. It is far above the rounding of a million terms, and far below any planner's data.
const SUM_TOLERANCE: f64 = 1e-10;

/// The relative error of a distance. It is largest for great circles between antipodes, at 1e-8.
const PIVOT_TOLERANCE: f64 = 1e-6;

/// What a [`Statement`] optimises.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Aim {
    /// The least total of weight × distance: the p-median problem.
    Distance,
    /// The least opening cost plus `rate` × weight × distance.
    FixedCharge {
        /// The cost of a unit of weight over a unit of distance.
        rate: f64,
    },
    /// The most weight covered: maximal covering.
    Cover {
        /// Cover is full up to here.
        radius: f64,
        /// Beyond the radius, cover falls linearly to none at this distance.
        fade: Option<f64>,
    },
    /// The fewest sites that cover, or the cheapest if the instance has costs: set covering.
    Cheapest {
        /// A client is covered up to here.
        radius: f64,
        /// The fraction of the weight to cover, if not every client.
        share: Option<f64>,
        /// Whether to cover the most weight twice, as a second objective.
        backup: bool,
    },
}

/// Whether a solver may choose a site.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum State {
    /// A candidate, or an existing site when some may relocate.
    Free,
    /// Required, or existing.
    Open,
    /// Forbidden.
    Closed,
}

/// A validated problem: choose free sites within the [rows](Self::rows) and without
/// [conflicts](Self::conflicts), and serve clients from the open sites within their
/// [capacities](Self::capacity), at the least total of [opening costs](Self::opening_cost),
/// [service costs](Self::service_cost), and [ceilings](Self::ceiling) of clients left unserved.
///
/// Sites and clients have the instance's indices. A solver ends with [`solution`](Self::solution).
#[derive(Clone, Debug)]
pub struct Statement<'a> {
    instance: &'a Instance,
    aim: Aim,
    p: Option<usize>,
    rules: Rules,
    rows: Vec<Row>,
    between: Option<SiteDistances<'a>>,
    /// The instance's capacities, unless this statement leaves them out.
    capacities: Option<&'a [f64]>,
    /// The factor by which a capacity is widened against rounding.
    capacity_margin: f64,
}

impl<'a> Statement<'a> {
    /// The problem of opening `p` new sites, or any number, under the `rules`.
    ///
    /// # Errors
    /// When a number is out of range, a rule needs data that the instance lacks, or two options do
    /// not combine. Whether the rules can be met is for the solver to say.
    pub fn new(
        instance: &'a Instance,
        aim: Aim,
        p: Option<usize>,
        rules: &Rules,
    ) -> Result<Self, SolveError> {
        validation::check(instance, aim, p, rules)?;
        let spacing = rules.min_spacing.filter(|&spacing| spacing > 0.0);
        let between = spacing.map(|_| SiteDistances::new(instance, "min-spacing")).transpose()?;
        Ok(Self::assemble(instance, aim, p, rules.clone(), between, instance.capacities()))
    }

    fn assemble(
        instance: &'a Instance,
        aim: Aim,
        p: Option<usize>,
        rules: Rules,
        between: Option<SiteDistances<'a>>,
        capacities: Option<&'a [f64]>,
    ) -> Self {
        let has_fractions = || instance.demands().iter().any(|demand| demand.fract() != 0.0);
        let is_widened = capacities.is_some() && !rules.split && has_fractions();
        let capacity_margin = if is_widened { 1.0 + SUM_TOLERANCE } else { 1.0 };
        let mut statement = Self {
            instance,
            aim,
            p,
            rules,
            rows: Vec::new(),
            between,
            capacities,
            capacity_margin,
        };
        statement.rows = rows::compile(&statement);
        statement
    }

    /// The relaxation in which every site has room for all clients, so that none is split.
    pub fn without_capacities(&self) -> Self {
        let rules = self.rules.clone().split(false);
        Self::assemble(self.instance, self.aim, self.p, rules, self.between.clone(), None)
    }

    /// The instance.
    pub fn instance(&self) -> &'a Instance {
        self.instance
    }

    /// What is optimised.
    pub fn aim(&self) -> Aim {
        self.aim
    }

    /// The number of new sites before any relocation, if it is given. [`rows`](Self::rows) holds it.
    pub fn p(&self) -> Option<usize> {
        self.p
    }

    /// The rules as they were given.
    pub fn rules(&self) -> &Rules {
        &self.rules
    }

    /// Whether a solver may choose this site.
    pub fn state(&self, site: usize) -> State {
        match self.instance.site_roles()[site] {
            SiteRole::Candidate => State::Free,
            SiteRole::Existing if self.rules.relocate > 0 => State::Free,
            SiteRole::Existing | SiteRole::Required => State::Open,
            SiteRole::Forbidden => State::Closed,
        }
    }

    /// The sites in a state, in ascending order.
    pub fn sites(&self, state: State) -> impl Iterator<Item = usize> + '_ {
        (0..self.instance.site_count()).filter(move |&site| self.state(site) == state)
    }

    /// The linear rows over the free sites, the count first. Spacing is not among them.
    pub fn rows(&self) -> &[Row] {
        &self.rows
    }

    /// The least distance from a new site to another open one, if it is above zero, and the
    /// distances that it is measured in.
    pub fn spacing(&self) -> Option<(f64, &SiteDistances<'a>)> {
        self.rules.min_spacing.zip(self.between.as_ref())
    }

    /// Whether the spacing keeps two sites from both being open. Either may be [`State::Open`], and
    /// if both are, the problem is infeasible. Two existing sites never conflict.
    pub fn conflicts(&self, a: usize, b: usize) -> bool {
        let exists = |site: usize| self.instance.site_roles()[site] == SiteRole::Existing;
        self.spacing().is_some_and(|(least, between)| {
            a != b && !(exists(a) && exists(b)) && between.is_below(a, b, least)
        })
    }

    /// Whether these distinct free sites keep the rows and the spacing. It takes time in proportion
    /// to the rows' terms, and with spacing at most to the square of the open sites.
    pub fn allows(&self, chosen: &[usize]) -> bool {
        let mut is_chosen = vec![false; self.instance.site_count()];
        chosen.iter().for_each(|&site| is_chosen[site] = true);
        self.rows.iter().all(|row| row.holds(row.activity(&is_chosen)))
            && self.first_conflict(&self.open_with(chosen)).is_none()
    }

    /// The `chosen` free sites and those that are open anyway, in ascending order.
    pub fn open_with(&self, chosen: &[usize]) -> Vec<usize> {
        let mut open: Vec<_> = self.sites(State::Open).chain(chosen.iter().copied()).collect();
        open.sort_unstable();
        open
    }

    fn first_conflict(&self, open: &[usize]) -> Option<(usize, usize)> {
        let ((least, between), &pivot) = self.spacing().zip(open.first())?;
        // By the triangle inequality, points that conflict are about equally far from any pivot.
        // Each of the three distances may have been rounded by 1.
        let is_metric = matches!(self.instance.geometry(), Geometry::Planar | Geometry::Geographic);
        let rounding = if self.instance.rounding() == Rounding::None { 0.0 } else { 3.0 };
        let band = least + rounding + PIVOT_TOLERANCE * self.instance.diameter;
        let from_pivot = |site| if is_metric { between.distance(pivot, site) } else { 0.0 };
        let mut sites: Vec<_> = open.iter().map(|&site| (from_pivot(site), site)).collect();
        sites.sort_by(|a, b| a.0.total_cmp(&b.0));
        sites.iter().enumerate().find_map(|(at, &(from, a))| {
            let mut near = sites[at + 1..].iter().take_while(|other| other.0 - from <= band);
            near.find(|other| self.conflicts(a, other.1)).map(|other| (a, other.1))
        })
    }

    /// The farthest distance that a client may be served from, if the rules give one.
    pub fn max_distance(&self) -> Option<f64> {
        self.rules.max_distance
    }

    /// Whether sites have capacities.
    pub fn is_capacitated(&self) -> bool {
        self.capacities.is_some()
    }

    /// Whether a client may be shared between sites. Each part then pays its share of the cost.
    pub fn is_split(&self) -> bool {
        self.rules.split
    }

    /// The demand that a site can serve, which may be infinite. With one site a client and
    /// fractional demands it is widened against rounding, so compare loads with it exactly.
    pub fn capacity(&self, site: usize) -> f64 {
        self.capacities.map_or(f64::INFINITY, |all| all[site] * self.capacity_margin)
    }
}
