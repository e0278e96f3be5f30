//! Proofs for the Weber problem: a price for each customer, and for each group of identical facilities
//! a tree of rectangles that covers the places where one might stand.

mod facility;
mod tangent;

pub use facility::{Facility, Rectangle};
pub use tangent::Metric;

use crate::error::{CertificateError, Result, require};
use crate::format::{Family, Step, walk};
use crate::limits::{MOST_CHANGES, at_most, in_time};
use crate::outward::{down, sum_down};
use location_control::Budget;

/// The data of a valid Weber instance: no list is empty or of the wrong length, no number is above
/// 1e30 in size, and only coordinates are negative.
#[derive(Clone, Copy, Debug)]
pub struct Weber<'a> {
    /// Where each customer is.
    pub customers: &'a [[f64; 2]],
    /// What each customer must receive.
    pub demands: &'a [f64],
    /// The number of facilities.
    pub facilities: usize,
    /// The most that each facility can ship.
    pub capacities: Option<&'a [f64]>,
    /// For each facility, the cost of one unit over one unit of distance to each customer.
    pub unit_costs: Option<&'a [Vec<f64>]>,
    /// How distance is measured.
    pub metric: Metric,
}

impl Weber<'_> {
    /// Whether two facilities have the same capacity and unit costs.
    pub fn are_identical(&self, a: usize, b: usize) -> bool {
        self.capacities.is_none_or(|all| all[a] == all[b])
            && self.unit_costs.is_none_or(|all| all[a] == all[b])
    }

    /// At most the value of all demand at these prices.
    pub fn demand_value(&self, prices: &[f64]) -> f64 {
        sum_down(prices.iter().zip(self.demands).map(|(price, demand)| down(price * demand)))
    }
}

/// The tree of one group of facilities, while it is read.
struct Group<'a> {
    facility: Facility<'a>,
    size: usize,
    /// The rectangles that have no leaf yet, the next one last.
    waiting: Vec<Rectangle>,
    least: f64,
}

struct Walk<'a> {
    problem: &'a Weber<'a>,
    prices: Vec<f64>,
    is_listed: Vec<bool>,
    has_begun: bool,
    group: Option<Group<'a>>,
    /// The terms of the groups that are complete.
    total: f64,
}

impl Walk<'_> {
    fn follow(&mut self, step: Step) -> Result {
        match step {
            Step::Set(Family::Clients, entries) if !self.has_begun => {
                for (at, price) in entries {
                    require(at < self.prices.len(), format_args!("there is no client {at}"))?;
                    self.prices[at] = price;
                }
                Ok(())
            }
            Step::Facilities(members) if self.group.is_none() => self.begin(&members),
            Step::Split { axis, at } => {
                let (group, rectangle) = Self::next(&mut self.group)?;
                group.waiting.extend(rectangle.split(axis, at).into_iter().rev());
                // A rectangle takes the room of about two changes.
                at_most(2 * group.waiting.len(), MOST_CHANGES, "changes on one path")
            }
            Step::Leaf => self.end_rectangle(),
            Step::End if self.group.is_none() => {
                let missing = self.is_listed.iter().position(|is_listed| !is_listed);
                missing
                    .map_or(Ok(()), |at| require(false, format_args!("facility {at} has no tree")))
            }
            _ => require(false, "this step belongs to another model, or to another line"),
        }
    }

    fn begin(&mut self, members: &[usize]) -> Result {
        require(!members.is_empty(), "a group needs a facility")?;
        for &member in members {
            let is_new = self.is_listed.get(member) == Some(&false);
            require(is_new, format_args!("facility {member} is unknown, or has a tree already"))?;
            let is_same = self.problem.are_identical(members[0], member);
            require(
                is_same,
                format_args!("facility {member} differs from the first of its group"),
            )?;
            self.is_listed[member] = true;
        }
        self.has_begun = true;
        self.group = Some(Group {
            facility: Facility::new(self.problem, members[0]),
            size: members.len(),
            waiting: vec![Rectangle::around(self.problem.customers)],
            least: f64::INFINITY,
        });
        Ok(())
    }

    fn next<'g, 'a>(group: &'g mut Option<Group<'a>>) -> Result<(&'g mut Group<'a>, Rectangle)> {
        let next = group.as_mut().and_then(|group| group.waiting.pop().map(|next| (group, next)));
        next.ok_or_else(|| CertificateError::invalid("a tree must start with `facilities`"))
    }

    fn end_rectangle(&mut self) -> Result {
        let (group, rectangle) = Self::next(&mut self.group)?;
        let bound = group.facility.bound(&self.prices, rectangle);
        require(bound.is_finite(), "the sums overflow")?;
        group.least = group.least.min(bound);
        if group.waiting.is_empty() {
            self.total = down(self.total + down(group.size as f64 * group.least));
            self.group = None;
        }
        Ok(())
    }
}

/// The lower bound that a proof gives.
pub(crate) fn check(problem: &Weber, text: &str, budget: &Budget) -> Result<f64> {
    let mut state = Walk {
        problem,
        prices: vec![0.0; problem.customers.len()],
        is_listed: vec![false; problem.facilities],
        has_begun: false,
        group: None,
        total: 0.0,
    };
    walk(text, |step| in_time(budget).and_then(|()| state.follow(step)))?;
    // No cost is negative.
    Ok(down(problem.demand_value(&state.prices) + state.total).max(0.0))
}
