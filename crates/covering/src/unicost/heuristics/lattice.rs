//! Sites near the points of a hexagonal lattice, the thinnest covering of the plane (Kershner 1939).
//!
//! Where clients fill a region, local search from a disordered start ends several percent above it.

use super::cover_search::{Candidate, CoverSearch};
use crate::unicost::coverage::Coverage;
use crate::unicost::tuning::{
    LATTICE_FROM, LATTICE_LEAST_SIZE, LATTICE_RADII, LATTICE_SHAPES, LATTICE_SLACK, LATTICE_TO_FIT,
    LATTICE_TRIES, lattice_work,
};
use location_control::Budget;
use location_core::Geometry;
use location_core::unstable::{Point, PointTree};

/// A search that has started from a lattice, and the cover that it has found.
pub(crate) type Mended<'a> = (CoverSearch<'a>, Candidate);

/// A cover at this `radius` from the smallest lattice, if the instance suits one. A first fit has
/// taken `fit` sites.
pub(crate) fn for_radius<'a>(
    coverage: &'a Coverage<'a>,
    radius: f64,
    fit: usize,
    budget: &Budget,
) -> Option<Mended<'a>> {
    let expected = (fit as f64 * LATTICE_TO_FIT * LATTICE_TO_FIT) as usize;
    let net = net(coverage, radius, expected, budget)?;
    let radii = [LATTICE_RADII[0], 1.0 - LATTICE_SLACK].map(|share| share * radius);
    let lattices = fitted(net.points(), radii, budget).into_iter();
    let lattice = lattices.min_by_key(|lattice| lattice.size).filter(|best| best.size < fit)?;
    mend(coverage, &net, &lattice, radius, lattice.size, budget)
}

/// A cover by at most `count` sites from the lattice of least radius, if the instance suits one. A
/// first fit has reached the radius `fit`.
pub(crate) fn for_count<'a>(
    coverage: &'a Coverage<'a>,
    count: usize,
    fit: f64,
    budget: &Budget,
) -> Option<Mended<'a>> {
    let guess = Some(LATTICE_TO_FIT * fit).filter(|guess| guess.is_finite())?;
    let net = net(coverage, guess, count, budget)?;
    let around = |radius: f64| fitted(net.points(), LATTICE_RADII.map(|x| x * radius), budget);
    // The number of points goes with the inverse square of the radius.
    let scaled = |lattice: Lattice| lattice.radius * (lattice.size as f64 / count as f64).sqrt();
    let lattices = around(around(guess).into_iter().map(scaled).reduce(f64::min)?).into_iter();
    let lattices = lattices.filter(|lattice| lattice.size <= count);
    let lattice = lattices.min_by(|a, b| a.radius.total_cmp(&b.radius))?;
    mend(coverage, &net, &lattice, lattice.radius * (1.0 + LATTICE_SLACK), count, budget)
}

/// An even net of the clients, if they lie in the plane and are many for a cover of `count` sites.
fn net(coverage: &Coverage, radius: f64, count: usize, budget: &Budget) -> Option<PointTree> {
    let is_dense = coverage.client_count().min(coverage.site_count()) / LATTICE_FROM >= count;
    let suits = is_dense
        && count >= LATTICE_LEAST_SIZE
        && coverage.instance().geometry() == Geometry::Planar;
    let (clients, _) = coverage.pairs.trees().filter(|_| suits && !budget.is_spent())?;
    Some(clients.subset(&coverage.client_net(radius, coverage.tuning.search_net)))
}

/// Moves the lattice's points to sites, and lets local search close the holes that this opens.
fn mend<'a>(
    coverage: &'a Coverage<'a>,
    net: &PointTree,
    lattice: &Lattice,
    radius: f64,
    count: usize,
    budget: &Budget,
) -> Option<Mended<'a>> {
    let (_, sites) = coverage.pairs.trees().filter(|_| !budget.is_spent())?;
    let mut search = CoverSearch::new(coverage, lattice.sites(net.points(), sites), budget);
    let end = lattice_work(count, coverage.client_count());
    loop {
        let found = search.seek(radius, count, end, budget)?;
        if found.radius <= radius {
            return Some((search, found));
        }
    }
}

/// Rows of evenly spaced points that cover a rectangle. Every other row is shifted by half a space.
#[derive(Clone, Copy, Debug)]
struct Lattice {
    /// The axis that the rows run along.
    along: usize,
    /// The first point of the first row.
    origin: [f64; 2],
    /// The number of half spaces in a row, and of rows.
    counts: [usize; 2],
    /// Half a space, and the distance between rows.
    steps: [f64; 2],
    /// No place in the rectangle is further from a point.
    radius: f64,
    /// The number of points that are the nearest to some client.
    size: usize,
}

/// Lattices over the `clients`, which lie in the plane, with radii from `least` to `most`.
fn fitted(clients: &[Point], [least, most]: [f64; 2], budget: &Budget) -> Vec<Lattice> {
    let mut lattices = Vec::new();
    let extent = |axis: usize| {
        let widen = |(low, high): (f64, f64), at: &Point| (low.min(at[axis]), high.max(at[axis]));
        let (low, high) = clients.iter().fold((f64::MAX, f64::MIN), widen);
        (low, high - low)
    };
    let counts = |from: f64, to: f64| {
        let (first, last) = ((from as usize).max(2), to.ceil() as usize);
        (first..=last).step_by(last.saturating_sub(first) / LATTICE_TRIES + 1)
    };
    for along in 0..2 {
        let ((left, width), (bottom, height)) = (extent(along), extent(1 - along));
        // The lattice must not have many more points than there are clients.
        let (across, up) = (width / least + 1.0, height / least + 1.0);
        if !(least > 0.0 && width.min(height) > 0.0 && across * up <= clients.len() as f64) {
            break;
        }
        for rows in counts(height / (LATTICE_SHAPES.1 * most), height / (LATTICE_SHAPES.0 * least))
        {
            // The half space at which rows this far apart have a radius.
            let apart = height / rows as f64;
            let half =
                |radius: f64| (apart * (2.0 * radius - apart)).max(0.1 * radius * radius).sqrt();
            for halves in counts(width / half(most), width / half(least) + 1.0) {
                // The outer rows lie as far inside as their discs cross.
                let (half, count) = (width / halves as f64, rows as f64);
                let apart = (height + height.hypot(2.0 * half * count.sqrt())) / (2.0 * count);
                let radius = (half * half + apart * apart) / (2.0 * apart);
                if (least..=most).contains(&radius) && apart >= half && !budget.is_spent() {
                    let origin = [left, bottom + apart - radius];
                    let (counts, steps) = ([halves, rows], [half, apart]);
                    let lattice = Lattice { along, origin, counts, steps, radius, size: 0 };
                    lattices.push(Lattice { size: lattice.used(clients).count(), ..lattice });
                }
            }
        }
    }
    lattices
}

impl Lattice {
    /// The distinct `sites` that are nearest to the points that the `clients` use.
    fn sites(&self, clients: &[Point], sites: &PointTree) -> Vec<u32> {
        let nearest = self.used(clients).filter_map(|point| sites.nearest(point));
        let mut found: Vec<_> = nearest.map(|(site, _)| site as u32).collect();
        found.sort_unstable();
        found.dedup();
        found
    }

    /// The points that are the nearest to one of the `clients`.
    fn used(&self, clients: &[Point]) -> impl Iterator<Item = Point> {
        let Self { along, origin, counts: [halves, rows], steps, .. } = *self;
        let mut is_used = vec![false; (halves + 1) * rows];
        for client in clients {
            let x = (client[along] - origin[0]) / steps[0];
            let y = (client[1 - along] - origin[1]) / steps[1];
            let nearest_in = |row: usize| {
                // Even rows have their points at odd half spaces.
                let first = 1 - row % 2;
                let spaces = ((x + 1.0 - first as f64) / 2.0) as usize;
                let column = first + 2 * spaces.min((halves - first) / 2);
                let offset = [(x - column as f64) * steps[0], (y - row as f64) * steps[1]];
                (offset[0] * offset[0] + offset[1] * offset[1], row * (halves + 1) + column)
            };
            let below = (y as usize).min(rows - 2);
            let (lower, upper) = (nearest_in(below), nearest_in(below + 1));
            is_used[if lower.0 <= upper.0 { lower.1 } else { upper.1 }] = true;
        }
        (0..is_used.len()).filter(move |&at| is_used[at]).map(move |at| {
            let mut point = [0.0; 3];
            point[along] = origin[0] + (at % (halves + 1)) as f64 * steps[0];
            point[1 - along] = origin[1] + (at / (halves + 1)) as f64 * steps[1];
            point
        })
    }
}

#[test]
fn a_lattice_covers_its_clients_within_its_radius() {
    let mut count = 0;
    for (columns, rows, radius) in [(60, 60, 7.0), (90, 30, 5.0), (25, 80, 9.0)] {
        let cells = (0..columns * rows).map(|at| [at % columns, at / columns, 0].map(f64::from));
        // The missing corner leaves some of the lattice's points unused.
        let clients: Vec<_> = cells.filter(|[x, y, _]| x + y >= 20.0).collect();
        for lattice in fitted(&clients, [0.9 * radius, 1.1 * radius], &Budget::unlimited()) {
            let points = PointTree::new(lattice.used(&clients).collect());
            let squared = clients.iter().map(|&client| points.nearest(client).unwrap().1);
            assert!(squared.fold(0.0, f64::max).sqrt() <= lattice.radius * (1.0 + 1e-9));
            assert_eq!(points.points().len(), lattice.size);
            count += 1;
        }
    }
    assert!(count >= 10, "only {count} lattices");
}
