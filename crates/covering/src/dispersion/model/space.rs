//! The sites that are or may be open, and how far apart they are.

use super::Quotas;
use crate::dispersion::tuning::MOST_TABLE_SITES;
use location_control::Budget;
use location_core::unstable::{Chords, PointTree, SiteDistances, State, Statement, squared_chord};
use location_core::{SiteRole, SolveError};
use std::sync::OnceLock;

/// Where separations come from.
#[derive(Debug)]
pub(crate) enum Geometry<'a> {
    /// The separation is the squared chord.
    Points(Chords<'a>, PointTree),
    /// The separation is the distance. A site's row is stored when it is first needed.
    Table(SiteDistances<'a>, Vec<OnceLock<Box<[f64]>>>),
}

/// The free and the fixed sites, named by their positions: points along a Hilbert curve.
///
/// Searches compare *separations*, which order pairs as their distances do and are quicker to
/// compute. Two sites conflict at a *limit* if their separation is at most that.
#[derive(Debug)]
pub(crate) struct Space<'a> {
    pub(crate) geometry: Geometry<'a>,
    /// The instance's index of each site.
    pub(crate) sites: Vec<usize>,
    /// The existing and required sites, in ascending order.
    pub(crate) fixed: Vec<u32>,
    /// Each free site's separation from the fixed ones. It is minus infinity for those.
    pub(crate) clearances: Vec<f64>,
    /// The least separation between a required site and another fixed one.
    pub(crate) cap: f64,
    /// The number of free sites to open.
    pub(crate) count: usize,
    pub(crate) quotas: Quotas,
}

impl<'a> Space<'a> {
    /// The space of a statement that has a count.
    pub(crate) fn new(statement: &Statement<'a>, budget: &Budget) -> Result<Self, SolveError> {
        let instance = statement.instance();
        let is_usable = |&site: &usize| statement.state(site) != State::Closed;
        let mut sites: Vec<_> = (0..instance.site_count()).filter(is_usable).collect();
        let geometry = match Chords::new(instance) {
            Some(chords) => Geometry::Points(chords, chords.site_tree(&mut sites)),
            None => {
                SolveError::check_size(
                    "sites in a table or network",
                    sites.len(),
                    MOST_TABLE_SITES,
                )?;
                let between = SiteDistances::new(instance, "dispersion")?;
                between.prepare(f64::INFINITY, &budget.share(0.5));
                Geometry::Table(between, vec![OnceLock::new(); sites.len()])
            }
        };
        let role = |at: &u32| instance.site_roles()[sites[*at as usize]];
        let fixed: Vec<_> =
            (0..sites.len() as u32).filter(|at| role(at) != SiteRole::Candidate).collect();
        let required: Vec<_> =
            fixed.iter().copied().filter(|at| role(at) == SiteRole::Required).collect();
        let count = statement.p().unwrap_or(0) - required.len();
        let quotas = Quotas::new(statement, &sites, count)?;
        let mut space =
            Self { geometry, sites, fixed, clearances: Vec::new(), cap: 0.0, count, quotas };
        space.clearances = space.find_clearances();
        space.cap = space.least_between(&required, &space.fixed);
        Ok(space)
    }

    fn find_clearances(&self) -> Vec<f64> {
        let mut clearances = vec![f64::INFINITY; self.sites.len()];
        match &self.geometry {
            Geometry::Points(_, tree) if !self.fixed.is_empty() => {
                let fixed = tree.subset(&self.fixed);
                for (clearance, &point) in clearances.iter_mut().zip(tree.points()) {
                    *clearance = fixed.nearest(point).map_or(f64::INFINITY, |nearest| nearest.1);
                }
            }
            _ => {
                for &site in &self.fixed {
                    self.within(site as usize, f64::INFINITY, |at, apart| {
                        clearances[at] = clearances[at].min(apart)
                    });
                }
            }
        }
        self.fixed.iter().for_each(|&site| clearances[site as usize] = f64::NEG_INFINITY);
        clearances
    }

    #[inline]
    pub(crate) fn separation(&self, a: usize, b: usize) -> f64 {
        match &self.geometry {
            Geometry::Points(_, tree) => squared_chord(&tree.points()[a], &tree.points()[b]),
            Geometry::Table(between, rows) => rows[a]
                .get()
                .map_or_else(|| between.distance(self.sites[a], self.sites[b]), |row| row[b]),
        }
    }

    /// Hands `take` each site that conflicts with this one at the `limit`, and their separation. The
    /// site itself may be among them.
    #[inline]
    pub(crate) fn within(&self, site: usize, limit: f64, mut take: impl FnMut(usize, f64)) {
        match &self.geometry {
            Geometry::Points(_, tree) => {
                let (points, centre) = (tree.points(), tree.points()[site]);
                tree.within(centre, limit, |at| take(at, squared_chord(&centre, &points[at])));
            }
            Geometry::Table(between, rows) => {
                let distance = |&other: &usize| between.distance(self.sites[site], other);
                let row = rows[site].get_or_init(|| self.sites.iter().map(distance).collect());
                row.iter()
                    .enumerate()
                    .filter(|entry| *entry.1 <= limit)
                    .for_each(|(at, &apart)| take(at, apart));
            }
        }
    }

    /// The limit at which sites conflict if they are at most `distance` apart.
    pub(crate) fn limit(&self, distance: f64) -> f64 {
        match &self.geometry {
            Geometry::Points(chords, _) => chords.limit(distance),
            Geometry::Table(..) => distance,
        }
    }

    pub(crate) fn distance(&self, separation: f64) -> f64 {
        match &self.geometry {
            Geometry::Points(chords, _) if separation.is_finite() => chords.distance(separation),
            _ => separation,
        }
    }

    /// The free sites that conflict with no fixed one at the `limit`, in ascending order.
    pub(crate) fn clear_sites(&self, limit: f64) -> Vec<u32> {
        (0..).zip(&self.clearances).filter(|entry| *entry.1 > limit).map(|entry| entry.0).collect()
    }

    /// The objective if these free sites open.
    pub(crate) fn objective(&self, chosen: &[u32]) -> f64 {
        let mut sorted = chosen.to_vec();
        sorted.sort_unstable();
        let clearances = chosen.iter().map(|&site| self.clearances[site as usize]);
        self.distance(clearances.fold(self.cap.min(self.least_between(&sorted, &sorted)), f64::min))
    }

    /// The least separation between one of `some` sites and another of the ascending `others`.
    fn least_between(&self, some: &[u32], others: &[u32]) -> f64 {
        let mut least = f64::INFINITY;
        let tree = match &self.geometry {
            Geometry::Points(_, all) => Some((all.points(), all.subset(others))),
            Geometry::Table(..) => None,
        };
        for &site in some {
            let limit = least;
            let mut meet = |at: usize| {
                if others[at] != site {
                    least = least.min(self.separation(site as usize, others[at] as usize));
                }
            };
            match &tree {
                _ if limit == 0.0 => break,
                Some((points, tree)) => tree.within(points[site as usize], limit, meet),
                None => (0..others.len()).for_each(&mut meet),
            }
        }
        least
    }
}
