//! An order of clients in which neighbours in memory are neighbours in space.

use crate::distance::{BoundingBox, Distances};
use crate::instance::Instance;
use location_control::Budget;

/// The clients in a leaf of the k-d tree, which are left in no order: a few vector registers' worth.
pub(crate) const TILE: usize = 32;

/// A cell of fewer points is sorted in less time than a thread takes to wake.
const PARALLEL_FROM: usize = 1 << 15;

/// Sorts `clients` as the leaves of a k-d tree, if they are points. Each aligned run of 32 times a
/// power of two is one cell of the tree. On a network they follow a recursive bisection of its nodes.
pub fn sort_clients(instance: &Instance, clients: &mut [usize], budget: &Budget) {
    match &instance.distances {
        Distances::Plane(points) => sort(|client| points.clients[client], clients, Some(budget)),
        Distances::Sphere(points) => sort(|client| points.clients[client], clients, Some(budget)),
        Distances::Network(network) => clients.sort_by_key(|&client| network.client_node(client)),
        Distances::Dense(_) | Distances::Sparse(_) => {}
    }
}

/// Each site's cell, when the `sites` are split into at most `count` cells of one size, which are
/// compact in space if the sites are points or on a network.
pub fn site_cells(instance: &Instance, sites: &[usize], count: usize) -> Vec<usize> {
    let mut order: Vec<_> = (0..sites.len()).collect();
    match &instance.distances {
        Distances::Plane(points) => sort(|at| points.sites[sites[at]], &mut order, None),
        Distances::Sphere(points) => sort(|at| points.sites[sites[at]], &mut order, None),
        Distances::Network(network) => order.sort_by_key(|&at| network.site_node(sites[at])),
        Distances::Dense(_) | Distances::Sparse(_) => {}
    }
    let (mut cells, size) = (vec![0; sites.len()], sites.len().div_ceil(count.max(1)));
    order.into_iter().enumerate().for_each(|(rank, at)| cells[at] = rank / size);
    cells
}

fn sort<const N: usize>(
    point: impl Fn(usize) -> [f64; N],
    indices: &mut [usize],
    budget: Option<&Budget>,
) {
    let mut located: Vec<_> = indices.iter().map(|&index| (point(index), index)).collect();
    split(&mut located, budget);
    indices.iter_mut().zip(located).for_each(|(index, entry)| *index = entry.1);
}

fn split<const N: usize>(located: &mut [([f64; N], usize)], budget: Option<&Budget>) {
    if located.len() > TILE {
        // A sample tells the longest side well enough.
        let cell = BoundingBox::around(
            located.iter().step_by(located.len() / 64 + 1).map(|entry| entry.0),
        );
        let side = |axis: &usize| cell.high[*axis] - cell.low[*axis];
        let axis = (0..N).max_by(|a, b| side(a).total_cmp(&side(b))).unwrap_or(0);
        let half = located.len().next_power_of_two() / 2;
        located.select_nth_unstable_by(half, |a, b| a.0[axis].total_cmp(&b.0[axis]));
        let (near, far) = located.split_at_mut(half);
        if let Some(threads) = budget.filter(|_| half >= PARALLEL_FROM) {
            threads.join(|| split(near, budget), || split(far, budget));
        } else {
            split(near, None);
            split(far, None);
        }
    }
}
