//! The ways to split a node, read from its LP solution or the average of its relaxed solutions.
//!
//! Closing one site gains little, because a neighbour takes over. A limit on the number that open in
//! a whole cluster leaves no such way out.

use super::step::Step;
use super::tuning;
use crate::bounds::{Clusters, Lagrangean, Limit, Restriction};
use crate::model::Model;
use bnp::Candidate;
use location_core::unstable::State;
use std::sync::Arc;

/// The distance to the nearest integer.
pub(super) fn fractionality(value: f64) -> f64 {
    (value - value.round()).abs()
}

/// A client, a site, and how far the site serves the client.
pub(super) type Pair = (usize, usize, f64);

/// The clusters with a fractional number of open sites, or else the `pairs` with the most demand in
/// doubt. A client's key follows those of the clusters.
pub(super) fn candidates(
    model: &Model,
    clusters: &Clusters,
    opened: impl Fn(usize) -> f64,
    pairs: impl FnOnce() -> Vec<Pair>,
) -> Vec<Candidate<Step>> {
    let counts = clusters.sums(opened);
    let found = cluster_candidates(clusters, &counts);
    if !found.is_empty() {
        return found;
    }
    let mut pairs = pairs();
    pairs.retain(|pair| fractionality(pair.2) > tuning::FRACTIONAL_PAIR);
    let doubt = |pair: &Pair| fractionality(pair.2) * model.clients[pair.0].demand;
    pairs.sort_by(|a, b| doubt(b).total_cmp(&doubt(a)));
    let candidate = |(client, site, part)| {
        let [down, up] = [false, true].map(|serves| Step::pair(client, site, serves));
        Candidate::new(counts.len() + client, part, down, up)
    };
    pairs.into_iter().take(tuning::PAIR_CANDIDATES).map(candidate).collect()
}

fn cluster_candidates(clusters: &Clusters, counts: &[f64]) -> Vec<Candidate<Step>> {
    let is_candidate = |&at: &usize| {
        let is_near = |parent: usize| counts[parent] - counts[at] < tuning::SAME_COUNT;
        fractionality(counts[at]) > tuning::FRACTIONAL_COUNT
            && !clusters.parent(at).is_some_and(is_near)
    };
    let mut found: Vec<_> = (0..counts.len()).filter(is_candidate).collect();
    found.sort_by(|&a, &b| fractionality(counts[b]).total_cmp(&fractionality(counts[a])));
    let candidate = |at: usize| {
        let [down, up] = match clusters.sites(at) {
            &[site] => [false, true].map(|opens| Step::site(site, opens)),
            sites => {
                let (sites, floor) = (Arc::<[usize]>::from(sites), counts[at] as usize);
                let limit =
                    |(least, most)| Step::Limit(Limit { sites: sites.clone(), least, most });
                [(0, floor), (floor + 1, sites.len())].map(limit)
            }
        };
        Candidate::new(at, counts[at], down, up)
    };
    found.into_iter().map(candidate).collect()
}

/// The children by the most fractional of these sites and their values, the likelier one first.
pub(super) fn by_site(sites: impl Iterator<Item = (usize, f64)>) -> Option<Vec<Step>> {
    let (site, part) = sites.max_by(|a, b| fractionality(a.1).total_cmp(&fractionality(b.1)))?;
    Some([part > 0.5, part <= 0.5].map(|opens| Step::site(site, opens)).into())
}

/// The children by the most fractional of these pairs, the likelier one first.
pub(super) fn by_pair(pairs: impl Iterator<Item = Pair>) -> Option<Vec<Step>> {
    let (client, site, part) =
        pairs.max_by(|a, b| fractionality(a.2).total_cmp(&fractionality(b.2)))?;
    Some([part > 0.5, part <= 0.5].map(|serves| Step::pair(client, site, serves)).into())
}

/// A node, with the relaxation that bounded it before its latest fixings.
pub(super) struct Splitter<'a> {
    pub(super) model: &'a Model<'a>,
    pub(super) relaxation: &'a Lagrangean<'a>,
    pub(super) node: &'a Restriction,
}

impl Splitter<'_> {
    pub(super) fn candidates(&self, clusters: &Clusters) -> Vec<Candidate<Step>> {
        candidates(self.model, clusters, |site| self.opened(site), || self.open_pairs())
    }

    /// Children for a node whose average is nearly integer: by any free site, or else by any pair.
    /// If the fixings have decided them all, the one child is the node with those fixings.
    pub(super) fn last_resort(&self) -> Vec<Step> {
        by_site(self.node.sites(State::Free).map(|site| (site, self.opened(site))))
            .or_else(|| by_pair(self.open_pairs().into_iter()))
            .unwrap_or_else(|| vec![Step::Fix(Default::default())])
    }

    fn opened(&self, site: usize) -> f64 {
        match self.node.states[site] {
            State::Free => self.relaxation.average(site),
            state => f64::from(state == State::Open),
        }
    }

    /// Each undecided client and site of the relaxation, with their average.
    fn open_pairs(&self) -> Vec<Pair> {
        let (mut is_assigned, mut barred) =
            (vec![self.model.is_split; self.model.clients.len()], Vec::new());
        for pair in &self.node.pairs {
            is_assigned[pair.client] |= pair.serves;
            barred.push((pair.client, pair.site));
        }
        barred.sort_unstable();
        let mut pairs = Vec::new();
        for site in (0..self.model.sites.len()).filter(|&site| self.opened(site) > 0.0) {
            pairs.extend(self.relaxation.served(site).map(|(client, part)| (client, site, part)));
        }
        pairs.retain(|&(client, site, _)| {
            !is_assigned[client] && barred.binary_search(&(client, site)).is_err()
        });
        pairs
    }
}
