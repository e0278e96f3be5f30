//! A discrete problem as a cost to minimise, with every term rounded towards the weaker bound.

use crate::error::Result;
use crate::outward::{down, sum_up, up};
use location_core::unstable::{Aim, State, Statement, distance_step};
use location_core::{Instance, Rules, SiteRole};

/// Integers are exact in an `f64` below this.
const EXACT_BELOW: f64 = (1_u64 << f64::MANTISSA_DIGITS) as f64;

/// The cost of a plan is its opening costs, plus each client's service cost or else its ceiling. No
/// term is negative.
#[derive(Clone, Debug)]
pub struct Discrete<'a> {
    statement: Statement<'a>,
    /// Whether each new site costs 1, whatever the instance says.
    counts_sites: bool,
}

/// The greatest common divisor, if all values are exact integers and one is positive.
fn common_divisor(values: impl IntoIterator<Item = f64>) -> Option<f64> {
    let mut divisor = 0;
    for value in values {
        let mut integer = (value.fract() == 0.0 && value < EXACT_BELOW).then_some(value as u64)?;
        while integer != 0 {
            (divisor, integer) = (integer, divisor % integer);
        }
    }
    (divisor > 0).then_some(divisor as f64)
}

impl<'a> Discrete<'a> {
    pub(crate) fn new(statement: Statement<'a>) -> Self {
        Self { statement, counts_sites: false }
    }

    /// The problem of covering everyone within a radius by the fewest new sites.
    ///
    /// # Errors
    /// When the radius is negative or not finite.
    pub fn fewest_within(instance: &'a Instance, radius: f64) -> Result<Self> {
        let aim = Aim::Cheapest { radius, share: None, backup: false };
        let statement = Statement::new(instance, aim, None, &Rules::new())?;
        Ok(Self { statement, counts_sites: true })
    }

    /// The instance, its rules as rows, and the ceilings.
    pub fn statement(&self) -> &Statement<'a> {
        &self.statement
    }

    /// What opening a site adds to the cost.
    pub fn opening_cost(&self, site: usize) -> f64 {
        if self.counts_sites {
            f64::from(self.statement.instance().site_roles()[site] != SiteRole::Existing)
        } else {
            self.statement.opening_cost(site)
        }
    }

    /// What is decided before any branch: the sites' roles, and that none opens too near an open one.
    pub fn first_states(&self) -> Vec<State> {
        let statement = &self.statement;
        let open = statement.sites(State::Open).filter(|_| statement.spacing().is_some());
        let open: Vec<_> = open.collect();
        let state = |site| match statement.state(site) {
            State::Free if open.iter().any(|&other| statement.conflicts(site, other)) => {
                State::Closed
            }
            state => state,
        };
        (0..statement.instance().site_count()).map(state).collect()
    }

    /// At most the cost of serving a client of this weight from a distance in reach.
    #[inline]
    pub(super) fn service_cost(&self, weight: f64, distance: f64) -> f64 {
        match self.statement.aim() {
            Aim::Distance => down(weight * distance),
            Aim::FixedCharge { rate } => down(down(rate * weight) * distance),
            Aim::Cover { radius, fade: Some(end) } if distance > radius => {
                down(weight * down(down(distance - radius) / up(end - radius)))
            }
            Aim::Cover { .. } | Aim::Cheapest { .. } => 0.0,
        }
    }

    /// A distance beyond which a client of this weight is out of reach, or costs at least `level`.
    pub(super) fn horizon(&self, weight: f64, level: f64) -> f64 {
        let slope = match self.statement.aim() {
            Aim::Distance => weight,
            Aim::FixedCharge { rate } => down(rate * weight),
            Aim::Cover { .. } | Aim::Cheapest { .. } => 0.0,
        };
        let reach = self.statement.reach();
        if slope > 0.0 { up(level / slope).min(reach) } else { reach }
    }

    /// An integer that divides the cost of every plan, and its objective, if there is one.
    pub fn step(&self) -> Option<f64> {
        let (statement, instance) = (&self.statement, self.statement.instance());
        let usable = (0..instance.site_count()).filter(|&s| statement.state(s) != State::Closed);
        let opening = usable.map(|site| self.opening_cost(site));
        let weights = || common_divisor(instance.weights().iter().copied());
        // A product of integers is exact, or else so large that `common_divisor` refuses it.
        let transport = |rate: f64| Some(rate * weights()? * distance_step(instance)?);
        match statement.aim() {
            Aim::Cheapest { .. } | Aim::FixedCharge { rate: 0.0 } => common_divisor(opening),
            _ if statement.is_split() => None,
            Aim::Distance => common_divisor([transport(1.0)?]),
            Aim::FixedCharge { rate } if rate.fract() != 0.0 => None,
            Aim::FixedCharge { rate } => common_divisor(opening.chain([transport(rate)?])),
            Aim::Cover { fade: None, .. } => weights(),
            Aim::Cover { .. } => None,
        }
    }

    /// The bound on the user's objective that follows from a lower bound on the cost.
    pub fn objective_bound(&self, cost: f64) -> f64 {
        let on_grid = |value: f64, multiple: &dyn Fn(f64) -> f64| {
            let rounded = self.step().map(|step| multiple(step) * step);
            // Adding zero turns a negative zero into zero.
            rounded.filter(|rounded| rounded.abs() < EXACT_BELOW).unwrap_or(value) + 0.0
        };
        if let Aim::Cover { .. } = self.statement.aim() {
            let total = sum_up(self.statement.instance().weights().iter().copied());
            let has_weight = self.statement.instance().weights().iter().any(|&weight| weight > 0.0);
            let covered = if has_weight { up(total - cost) } else { 0.0 };
            on_grid(covered, &|step| up(covered / step).floor())
        } else {
            on_grid(cost, &|step| down(cost / step).ceil())
        }
    }
}
