//! A planner's rules on which sites open and on how clients are served.

use std::fmt;
use std::ops::{Bound, RangeBounds};

/// Rules that a plan must keep, beside the number of sites.
///
/// A *new* site is one that the plan opens, required sites included. The problem checks the rules
/// against its instance when it is solved, and refuses by name any that it cannot honour.
///
/// ```
/// use location_core::Rules;
///
/// let rules = Rules::new()
///     .budget(2.5e6)
///     .min_spacing(800.0)
///     .limit("north", 1..=3)
///     .row("7 only with 4", [(7, 1.0), (4, -1.0)], ..=0.0);
/// assert_ne!(rules, Rules::new());
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
#[must_use]
pub struct Rules {
    pub(crate) budget: Option<f64>,
    pub(crate) limits: Vec<Limit>,
    pub(crate) min_spacing: Option<f64>,
    pub(crate) relocate: usize,
    pub(crate) rows: Vec<OwnRow>,
    pub(crate) max_distance: Option<f64>,
    pub(crate) split: bool,
}

/// The number of new sites in a group.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Limit {
    pub(crate) group: String,
    pub(crate) least: usize,
    /// Signed, so that the empty range `..0` stays empty.
    pub(crate) most: Option<i128>,
}

/// A linear row of the user's own.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct OwnRow {
    pub(crate) name: String,
    pub(crate) terms: Vec<(usize, f64)>,
    pub(crate) range: (Bound<f64>, Bound<f64>),
}

impl Rules {
    /// No rules.
    pub fn new() -> Self {
        Self::default()
    }

    /// The [opening costs](crate::InstanceBuilder::costs) of the new sites total at most this.
    pub fn budget(self, budget: f64) -> Self {
        Self { budget: Some(budget), ..self }
    }

    /// The number of new sites in a [group](crate::InstanceBuilder::groups) lies in this range, such
    /// as `1..=3`, `2..` or `..=4`. Each call adds a limit.
    pub fn limit(mut self, group: impl Into<String>, sites: impl RangeBounds<usize>) -> Self {
        let least = match sites.start_bound() {
            Bound::Included(&least) => least,
            Bound::Excluded(below) => below.saturating_add(1),
            Bound::Unbounded => 0,
        };
        let most = match sites.end_bound() {
            Bound::Included(&most) => Some(most as i128),
            Bound::Excluded(&above) => Some(above as i128 - 1),
            Bound::Unbounded => None,
        };
        self.limits.push(Limit { group: group.into(), least, most });
        self
    }

    /// No new site is nearer than this to another open site, new or existing.
    ///
    /// A table gives the distance between two sites only if each site is also one of its clients.
    /// Where the two directions differ, the shorter counts.
    pub fn min_spacing(self, distance: f64) -> Self {
        Self { min_spacing: Some(distance), ..self }
    }

    /// Up to this many existing sites may close, each for one new site beyond `p`.
    pub fn relocate(self, sites: usize) -> Self {
        Self { relocate: sites, ..self }
    }

    /// The sum of `coefficient` over the open sites among the `(site, coefficient)` terms lies in
    /// the range, which includes its ends: `..=2.0`, `1.0..` or `1.0..=1.0`. Existing sites count as
    /// open. The `name` stands for the row in errors. Each call adds a row.
    ///
    /// If a coefficient has a fraction, the ends are forgiven 1e-10 of the coefficients' total size.
    pub fn row(
        mut self,
        name: impl Into<String>,
        terms: impl IntoIterator<Item = (usize, f64)>,
        range: impl RangeBounds<f64>,
    ) -> Self {
        self.rows.push(OwnRow {
            name: name.into(),
            terms: terms.into_iter().collect(),
            range: (range.start_bound().cloned(), range.end_bound().cloned()),
        });
        self
    }

    /// No client is served from further away than this.
    pub fn max_distance(self, distance: f64) -> Self {
        Self { max_distance: Some(distance), ..self }
    }

    /// Whether a client may be shared between sites, which needs
    /// [capacities](crate::InstanceBuilder::capacities). The default is one site a client.
    pub fn split(self, split: bool) -> Self {
        Self { split, ..self }
    }
}

/// As the command's flag is written.
impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "limit {}={}..", self.group, self.least)?;
        self.most.map_or(Ok(()), |most| most.fmt(f))
    }
}
