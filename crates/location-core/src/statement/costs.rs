//! The terms of a statement's cost.

use super::{Aim, SUM_TOLERANCE, State, Statement};
use crate::distance::common_step;
use crate::instance::SiteRole;
use location_control::{Budget, Goal};

impl Statement<'_> {
    /// What opening a site adds to the cost. It is zero for an existing site, and for every site
    /// when costs only count towards a budget. A required site's cost is part of every solution's.
    pub fn opening_cost(&self, site: usize) -> f64 {
        if self.instance.site_roles()[site] == SiteRole::Existing {
            return 0.0;
        }
        match self.aim {
            Aim::Distance | Aim::Cover { .. } => 0.0,
            Aim::FixedCharge { .. } | Aim::Cheapest { .. } => {
                self.instance.costs().map_or(1.0, |costs| costs[site])
            }
        }
    }

    /// The farthest distance at which a site can serve a client. It may be infinite.
    pub fn reach(&self) -> f64 {
        match self.aim {
            Aim::Distance | Aim::FixedCharge { .. } => self.max_distance().unwrap_or(f64::INFINITY),
            Aim::Cover { radius, fade } => fade.unwrap_or(radius),
            Aim::Cheapest { radius, .. } => radius,
        }
    }

    /// The cost of serving the whole of a client from this distance. It never falls as the distance
    /// grows, and is infinite beyond the [reach](Self::reach) and for an infinite distance.
    #[inline]
    pub fn service_cost(&self, client: usize, distance: f64) -> f64 {
        if distance > self.reach().min(f64::MAX) {
            return f64::INFINITY;
        }
        let weight = self.instance.weights()[client];
        match self.aim {
            Aim::Distance => weight * distance,
            Aim::FixedCharge { rate } => rate * weight * distance,
            Aim::Cover { radius, fade: Some(end) } if distance > radius => {
                weight * ((distance - radius) / (end - radius))
            }
            Aim::Cover { .. } | Aim::Cheapest { .. } => 0.0,
        }
    }

    /// The cost of leaving a client unserved, which is infinite if it must be served.
    ///
    /// A client of weight zero need not be served, unless it has a demand and sites have capacities.
    pub fn ceiling(&self, client: usize) -> f64 {
        let weight = self.instance.weights()[client];
        let asks = weight > 0.0 || (self.is_capacitated() && self.instance.demands()[client] > 0.0);
        match self.aim {
            Aim::Cover { .. } => weight,
            Aim::Cheapest { share: Some(_), .. } => 0.0,
            Aim::Distance | Aim::FixedCharge { .. } | Aim::Cheapest { .. } if asks => f64::INFINITY,
            Aim::Distance | Aim::FixedCharge { .. } | Aim::Cheapest { .. } => 0.0,
        }
    }

    /// The weight that must be served in all, if a share of it is asked for. It is lowered against
    /// rounding, so compare with it exactly.
    pub fn required_weight(&self) -> Option<f64> {
        let Aim::Cheapest { share: Some(share), .. } = self.aim else { return None };
        let least = share * self.instance.total_weight() * (1.0 - SUM_TOLERANCE);
        let is_integer = !self.is_split() && self.weight_step().is_some();
        Some(if is_integer { least.ceil() } else { least })
    }

    fn weight_step(&self) -> Option<f64> {
        let is_exact = self.instance.total_weight() < (1_u64 << f64::MANTISSA_DIGITS) as f64;
        common_step(self.instance.weights().iter().copied()).filter(|_| is_exact)
    }

    /// An integer that divides the cost of every solution, if one is known.
    pub fn step(&self) -> Option<f64> {
        let transport = |rate: f64| {
            let step = rate * self.weight_step()? * self.instance.step?;
            (!self.is_split() && step.is_finite()).then_some(step)
        };
        let usable = (0..self.instance.site_count()).filter(|&s| self.state(s) != State::Closed);
        let opening = usable.map(|site| self.opening_cost(site));
        match self.aim {
            Aim::Distance => transport(1.0),
            // A fractional rate is not exact in binary, so its products lie on no grid.
            Aim::FixedCharge { rate } if rate.fract() != 0.0 => None,
            Aim::FixedCharge { rate: 0.0 } | Aim::Cheapest { .. } => common_step(opening),
            Aim::FixedCharge { rate } => common_step(opening.chain([transport(rate)?])),
            Aim::Cover { fade: None, .. } if !self.is_split() => self.weight_step(),
            Aim::Cover { .. } => None,
        }
    }

    /// Turns a cost into the user's objective, and says which bounds end a search.
    pub fn goal(&self, budget: &Budget) -> Goal {
        let goal = match self.aim {
            Aim::Cover { .. } => Goal::maximize(self.instance.total_weight()),
            Aim::Distance | Aim::FixedCharge { .. } | Aim::Cheapest { .. } => Goal::minimize(),
        };
        goal.step(self.step().unwrap_or(0.0)).gap(budget.gap())
    }

    /// The goal of backup's second stage, whose cost is the weight that is not covered twice.
    pub fn backup_goal(&self, budget: &Budget) -> Goal {
        let step = self.weight_step().unwrap_or(0.0);
        Goal::maximize(self.instance.total_weight()).step(step).gap(budget.gap())
    }
}
