//! The energy that the open sites give to each place, and the search for the place of least.

use crate::dispersion::model::{Geometry, Space};
use crate::dispersion::tuning::{FEW_OPEN, LEAST_OVERLAP, REACH};
use location_core::unstable::{BoundingBox, Node, Point, PointTree, squared_chord};
use std::collections::BTreeMap;

/// Weighted open sites. A place has energy from each that it conflicts with.
pub(super) struct Field<'a> {
    space: &'a Space<'a>,
    limit: f64,
    /// The weight of each open site.
    open: BTreeMap<u32, f64>,
    /// In a table, the energy of each site. Points compute it on demand.
    energies: Vec<f64>,
    pub(super) work: usize,
}

impl<'a> Field<'a> {
    /// The field of the `chosen` and the fixed sites, each of weight one.
    pub(super) fn new(space: &'a Space<'a>, chosen: &[u32], limit: f64) -> Self {
        let is_table = matches!(space.geometry, Geometry::Table(..));
        let energies = vec![0.0; if is_table { space.sites.len() } else { 0 }];
        let mut field = Self { space, limit, open: BTreeMap::new(), energies, work: 0 };
        chosen.iter().chain(&space.fixed).for_each(|&site| field.add(site, 1.0));
        field
    }

    /// How deep a conflict is, from just above zero to about one; zero if there is none.
    #[inline]
    pub(super) fn overlap(&self, separation: f64) -> f64 {
        overlap(separation, self.limit, self.limit.max(f64::MIN_POSITIVE).recip())
    }

    /// Opens a site with this weight, or adds that to an open one's.
    pub(super) fn add(&mut self, site: u32, weight: f64) {
        *self.open.entry(site).or_insert(0.0) += weight;
        self.radiate(site, weight);
    }

    /// Closes a site, and returns its weight.
    pub(super) fn remove(&mut self, site: u32) -> f64 {
        let weight = self.open.remove(&site).unwrap_or(0.0);
        self.radiate(site, -weight);
        weight
    }

    fn radiate(&mut self, site: u32, weight: f64) {
        let Self { space, limit, energies, .. } = self;
        if !energies.is_empty() {
            let inverse = limit.max(f64::MIN_POSITIVE).recip();
            space.within(site as usize, *limit, |at, apart| {
                energies[at] += weight * overlap(apart, *limit, inverse).powi(2)
            });
        }
        self.work += 60 + self.energies.len();
    }

    /// The other open sites that conflict with this one, each with their separation.
    pub(super) fn conflicts(&mut self, site: u32) -> Vec<(u32, f64)> {
        let mut found = Vec::new();
        self.near(site, self.limit, &mut |other, apart, _| {
            found.extend((other != site).then_some((other, apart)))
        });
        found
    }

    /// Hands `take` each open site within a `limit` of this one, their separation, and its weight.
    fn near(&mut self, site: u32, limit: f64, take: &mut impl FnMut(u32, f64, f64)) {
        let mut meet = |(&other, &weight): (&u32, &f64)| {
            let apart = self.space.separation(site as usize, other as usize);
            if apart <= limit {
                take(other, apart, weight);
            }
        };
        let (Geometry::Points(_, tree), true) = (&self.space.geometry, self.open.len() > FEW_OPEN)
        else {
            self.work += 50 + 5 * self.open.len();
            return self.open.iter().for_each(meet);
        };
        // A node of this many sites holds about as many open ones as are worth a scan.
        let small = tree.points().len() / self.open.len() * FEW_OPEN / 4;
        let mut nodes = vec![PointTree::ROOT];
        while let Some(node) = nodes.pop() {
            let range = tree.range(node);
            self.work += 15;
            if tree.bounds(node).squared_gap(&tree.points()[site as usize]) <= limit {
                match tree.children(node).filter(|_| range.len() > small) {
                    Some(children) => nodes.extend(children),
                    None => {
                        self.work += 100;
                        self.open.range(range.start as u32..range.end as u32).for_each(&mut meet)
                    }
                }
            }
        }
    }

    /// The closed site that is `allowed` and has the least energy, if that is below `below`, and its
    /// energy. Points are searched around the `centre`; a table is searched in full, from there on.
    pub(super) fn best_place(
        &mut self,
        centre: u32,
        below: f64,
        allowed: impl Fn(usize) -> bool,
    ) -> Option<(u32, f64)> {
        let space = self.space;
        let Geometry::Points(_, tree) = &space.geometry else {
            let mut best = (None, below);
            for site in (centre as usize..space.sites.len()).chain(0..centre as usize) {
                if self.energies[site] < best.1
                    && allowed(site)
                    && !self.open.contains_key(&(site as u32))
                {
                    best = (Some(site as u32), self.energies[site]);
                }
            }
            self.work += space.sites.len();
            return best.0.map(|site| (site, best.1));
        };
        let mut sources = Vec::new();
        let span = self.limit * (1.0 + REACH).powi(2);
        self.near(centre, span, &mut |site, _, weight| {
            sources.push((tree.points()[site as usize], weight))
        });
        let mut search = PlaceSearch {
            tree,
            centre: tree.points()[centre as usize],
            limit: self.limit,
            inverse: self.limit.max(f64::MIN_POSITIVE).recip(),
            sources,
            allowed: |site| allowed(site) && !self.open.contains_key(&(site as u32)),
            best: (None, below),
            work: 0,
        };
        search.descend(PointTree::ROOT);
        let (best, work) = (search.best, search.work);
        self.work += work;
        best.0.map(|site| (site as u32, best.1))
    }

    /// The energy of a closed site.
    pub(super) fn energy(&mut self, site: u32) -> f64 {
        let (mut sources, limit) = (Vec::new(), self.limit);
        self.near(site, limit, &mut |_, apart, weight| sources.push((apart, weight)));
        sources.into_iter().map(|(apart, weight)| weight * self.overlap(apart).powi(2)).sum()
    }
}

#[inline]
fn overlap(separation: f64, limit: f64, inverse: f64) -> f64 {
    if separation <= limit { LEAST_OVERLAP + 1.0 - separation * inverse } else { 0.0 }
}

/// Branch-and-bound over the tree of points, for the place of least energy near a centre.
struct PlaceSearch<'a, F> {
    tree: &'a PointTree,
    centre: Point,
    limit: f64,
    inverse: f64,
    /// The open sites that a place within reach can conflict with, and their weights.
    sources: Vec<(Point, f64)>,
    allowed: F,
    best: (Option<usize>, f64),
    work: usize,
}

impl<F: Fn(usize) -> bool> PlaceSearch<'_, F> {
    #[inline]
    fn energy(&mut self, separation: impl Fn(&Point) -> f64) -> f64 {
        self.work += 5 + 2 * self.sources.len();
        let mut energy = 0.0;
        for (source, weight) in &self.sources {
            energy += weight * overlap(separation(source), self.limit, self.inverse).powi(2);
        }
        energy
    }

    /// No place of the node that is within reach has less energy.
    fn bound(&mut self, node: Node) -> f64 {
        let bounds = self.tree.bounds(node);
        if bounds.squared_gap(&self.centre) > self.limit * REACH * REACH {
            return f64::INFINITY;
        }
        self.energy(|source| bounds.greatest_squared_chord(&BoundingBox::at(*source)))
    }

    fn descend(&mut self, node: Node) {
        let Some(children) = self.tree.children(node) else {
            for site in self.tree.range(node) {
                let point = self.tree.points()[site];
                if squared_chord(&point, &self.centre) <= self.limit * REACH * REACH {
                    let energy = self.energy(|source| squared_chord(&point, source));
                    if energy < self.best.1 && (self.allowed)(site) {
                        self.best = (Some(site), energy);
                    }
                }
            }
            return;
        };
        let bounds = [self.bound(children[0]), self.bound(children[1])];
        let lower = usize::from(bounds[1] < bounds[0]);
        for side in [lower, 1 - lower] {
            if bounds[side] < self.best.1 {
                self.descend(children[side]);
            }
        }
    }
}
