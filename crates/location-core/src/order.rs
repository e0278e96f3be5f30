//! An order of clients in which neighbours in memory are neighbours in space.

use crate::Instance;
use crate::instance::Distances;

/// Runs of this many clients are left in no order.
pub(crate) const TILE: usize = 32;

/// Sorts `clients` as the leaves of a k-d tree, if they are points. Each aligned run of a tile
/// times a power of two is one cell of the tree.
pub(crate) fn sort_spatially(instance: &Instance, clients: &mut [usize]) {
    match &instance.distances {
        Distances::Plane(points) => sort(|client| points.clients[client], clients),
        Distances::Sphere(points) => sort(|client| points.clients[client], clients),
        Distances::Dense(_) | Distances::Sparse(_) => {}
    }
}

/// Each site's cell, when the `sites` are split into at most `count` runs in that order.
pub(crate) fn cells(instance: &Instance, sites: &[usize], count: usize) -> Vec<usize> {
    let mut order: Vec<_> = (0..sites.len()).collect();
    match &instance.distances {
        Distances::Plane(points) => sort(|at| points.sites[sites[at]], &mut order),
        Distances::Sphere(points) => sort(|at| points.sites[sites[at]], &mut order),
        Distances::Dense(_) | Distances::Sparse(_) => {}
    }
    let (mut cells, size) = (vec![0; sites.len()], sites.len().div_ceil(count.max(1)));
    order.into_iter().enumerate().for_each(|(rank, at)| cells[at] = rank / size);
    cells
}

fn sort<const N: usize>(point: impl Fn(usize) -> [f64; N], indices: &mut [usize]) {
    let mut located: Vec<_> = indices.iter().map(|&index| (point(index), index)).collect();
    split(&mut located);
    indices.iter_mut().zip(located).for_each(|(index, entry)| *index = entry.1);
}

fn split<const N: usize>(located: &mut [([f64; N], usize)]) {
    if located.len() > TILE {
        // A sample tells the longest side well enough.
        let cell =
            Cell::around(located.iter().step_by(located.len() / 64 + 1).map(|entry| entry.0));
        let side = |axis: &usize| cell.high[*axis] - cell.low[*axis];
        let axis = (0..N).max_by(|a, b| side(a).total_cmp(&side(b))).unwrap_or(0);
        let half = located.len().next_power_of_two() / 2;
        located.select_nth_unstable_by(half, |a, b| a.0[axis].total_cmp(&b.0[axis]));
        let (near, far) = located.split_at_mut(half);
        split(near);
        split(far);
    }
}

/// A box with sides along the axes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cell<const N: usize> {
    pub(crate) low: [f64; N],
    pub(crate) high: [f64; N],
}

impl<const N: usize> Cell<N> {
    pub(crate) fn around(points: impl IntoIterator<Item = [f64; N]>) -> Self {
        let empty = Self { low: [f64::INFINITY; N], high: [f64::NEG_INFINITY; N] };
        points.into_iter().fold(empty, |cell, point| Self {
            low: std::array::from_fn(|axis| cell.low[axis].min(point[axis])),
            high: std::array::from_fn(|axis| cell.high[axis].max(point[axis])),
        })
    }

    /// The squared distance from `point` to the nearest point of the box.
    #[inline]
    pub(crate) fn squared_gap(&self, point: &[f64; N]) -> f64 {
        (0..N).fold(0.0, |sum, axis| {
            let (below, above) = (self.low[axis] - point[axis], point[axis] - self.high[axis]);
            let gap = if below > above { below } else { above };
            sum + if gap > 0.0 { gap * gap } else { 0.0 }
        })
    }
}
