//! The decisions of the tree, and the restriction that a path of them makes.

use crate::bounds::{Decision, Fixings, Limit, Restriction};
use crate::model::Model;
use bnp::colgen::{Column, Row};
use location_core::unstable::State;

#[derive(Clone, Debug)]
pub(super) enum Step {
    Fix(Fixings),
    Limit(Limit),
}

/// The tree that bounds by ascents has no columns.
impl bnp::Decision<()> for Step {}

/// A column's data is its site, and its first rows are the clients.
impl bnp::Decision<usize> for Step {
    fn admits(&self, column: &Column<usize>) -> bool {
        let (Self::Fix(Fixings { sites, pairs }), site) = (self, *column.data()) else {
            return true;
        };
        let allows = |pair: &Decision| {
            (pair.site == site) == pair.serves || column.coefficient(pair.client) == 0.0
        };
        !sites.contains(&(site, false)) && pairs.iter().all(allows)
    }

    fn row(&self) -> Option<Row> {
        match self {
            Self::Limit(limit) => Some(Row::between(limit.least as f64, limit.most as f64)),
            Self::Fix(fixings) => {
                let opened = fixings.sites.iter().filter(|site| site.1).count();
                (opened > 0).then(|| Row::covering(opened as f64))
            }
        }
    }

    fn coefficient(&self, column: &Column<usize>) -> f64 {
        f64::from(self.counted().any(|site| site == *column.data()))
    }
}

impl Step {
    /// The sites whose columns count in its row.
    pub(super) fn counted(&self) -> impl Iterator<Item = usize> + '_ {
        let (limited, fixed) = match self {
            Self::Limit(limit) => (&limit.sites[..], &[][..]),
            Self::Fix(fixings) => (&[][..], &fixings.sites[..]),
        };
        limited.iter().copied().chain(fixed.iter().filter(|site| site.1).map(|site| site.0))
    }

    pub(super) fn site(site: usize, opens: bool) -> Self {
        Self::Fix(Fixings { sites: vec![(site, opens)], pairs: Vec::new() })
    }

    pub(super) fn pair(client: usize, site: usize, serves: bool) -> Self {
        Self::Fix(Fixings { sites: Vec::new(), pairs: vec![Decision { client, site, serves }] })
    }
}

/// The solutions that these steps leave. There is none if that is plain from the rules and loads.
pub(super) fn follow<'a>(
    model: &Model,
    mut restriction: Restriction,
    steps: impl Iterator<Item = &'a Step>,
) -> Option<Restriction> {
    for step in steps {
        match step {
            Step::Limit(limit) => restriction.limits.push(limit.clone()),
            Step::Fix(Fixings { sites, pairs }) => {
                let serving = pairs.iter().filter(|pair| pair.serves).map(|pair| (pair.site, true));
                for (site, opens) in sites.iter().copied().chain(serving) {
                    if opens {
                        restriction.open(model, site).then_some(())?;
                    } else if std::mem::replace(&mut restriction.states[site], State::Closed)
                        == State::Open
                    {
                        return None;
                    }
                }
                restriction.pairs.extend(pairs);
            }
        }
    }
    let mut rooms: Vec<_> = model.sites.iter().map(|site| site.capacity).collect();
    let mut is_assigned = vec![false; model.clients.len()];
    for pair in restriction.pairs.iter().filter(|pair| pair.serves) {
        rooms[pair.site] -= model.clients[pair.client].demand;
        is_assigned[pair.client] = true;
    }
    let states = &restriction.states;
    restriction
        .pairs
        .retain(|p| p.serves || !(is_assigned[p.client] || states[p.site] == State::Closed));
    (rooms.iter().all(|&room| room >= 0.0) && restriction.propagate(model)).then_some(restriction)
}
