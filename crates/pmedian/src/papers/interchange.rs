//! The cluster interchange of Lorena and Pereira (2002), section 4.

use discrete::{Swap, TruncatedCosts};
use location_control::Budget;
use location_core::SolveError;

/// Which members of its cluster may replace a median in the Lagrangean methods.
///
/// A cluster is the clients nearest to one median. Each stands for its own nearest site, which is
/// the client itself when clients and sites are the same points.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Interchange {
    /// Every member.
    #[default]
    Allocated,
    /// The members that the median covers. Without a radius, that is every member.
    Served,
    /// The members at most this far from the median. The paper uses 0.7 times the covering radius
    /// on its largest networks.
    Within(f64),
}

impl Interchange {
    pub(crate) fn check(self) -> Result<(), SolveError> {
        match self {
            Self::Within(distance) if distance < 0.0 || distance.is_nan() => {
                Err(SolveError::Parameter(format!(
                    "the interchange distance is {distance}, but must be at least 0"
                )))
            }
            _ => Ok(()),
        }
    }
}

#[derive(Debug)]
pub(crate) struct Clusters {
    /// Each client's nearest site.
    nearest_sites: Vec<Option<usize>>,
    reach: f64,
}

impl Clusters {
    pub(crate) fn new(truncated: &TruncatedCosts, scope: Interchange, budget: &Budget) -> Self {
        let (costs, lists) = (truncated.costs, truncated.lists());
        let nearest_site = |client: usize| {
            let (sites, prices) = lists.row(client);
            let tied = sites.iter().zip(prices).take_while(|(_, price)| **price == prices[0]);
            let measured =
                tied.map(|(&site, _)| (site as usize, costs.distance(client, site as usize)));
            measured.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(site, _)| site)
        };
        let reach = match scope {
            Interchange::Allocated => f64::INFINITY,
            Interchange::Served => costs.radius().unwrap_or(f64::INFINITY),
            Interchange::Within(distance) => distance,
        };
        let in_time = (0..lists.clients()).take_while(|_| !budget.is_spent());
        Self { nearest_sites: in_time.map(nearest_site).collect(), reach }
    }

    /// Moves each median to the best member of its cluster, with all clients reallocated, until no
    /// move lowers the cost.
    pub(crate) fn improve(
        &self,
        truncated: &TruncatedCosts,
        medians: &[usize],
        budget: &Budget,
    ) -> Vec<usize> {
        let mut swap = Swap::new(truncated.lists(), medians);
        let (mut improved, mut found) = (true, Vec::new());
        while std::mem::take(&mut improved) && !budget.is_spent() {
            let medians = swap.open_sites().to_vec();
            let nearby = truncated.costs.nearby(&medians);
            let mut members = vec![Vec::new(); medians.len()];
            for (&client, nearest_site) in truncated.costs.clients().iter().zip(&self.nearest_sites)
            {
                nearby.nearest(client, 1, &mut found);
                if let Some(&(cluster, _)) = found.first().filter(|entry| entry.1 <= self.reach) {
                    members[cluster as usize].extend(nearest_site);
                }
            }
            for (median, members) in
                medians.into_iter().zip(members).take_while(|_| !budget.is_spent())
            {
                if let Some(member) = swap.best_replacement(median, members, false) {
                    swap.exchange(median, member);
                    improved = true;
                }
            }
        }
        swap.open_sites().to_vec()
    }
}
