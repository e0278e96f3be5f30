//! The conflict graph of a minimum spacing, built one site at a time as it is needed.

use location_core::unstable::{Chords, Point, PointTree, Statement};
use std::sync::OnceLock;

/// Which of some sites are too near to be open together. Sites are named by their positions.
#[derive(Debug)]
pub(crate) struct Spacing<'a> {
    statement: &'a Statement<'a>,
    sites: Vec<usize>,
    index: Option<Index>,
    neighbours: Vec<OnceLock<Box<[u32]>>>,
}

/// The sites in a spatial tree.
#[derive(Debug)]
struct Index {
    tree: PointTree,
    /// The site at each position of the tree.
    order: Vec<usize>,
    points: Vec<Point>,
    /// The greatest squared chord of a conflict.
    limit: f64,
}

impl<'a> Spacing<'a> {
    /// The conflicts among these of the instance's `sites`, which ascend, if there is a spacing.
    pub(crate) fn new(statement: &'a Statement<'a>, sites: &[usize]) -> Option<Self> {
        let (least, _) = statement.spacing()?;
        let index = Chords::new(statement.instance()).map(|chords| {
            let mut order = sites.to_vec();
            let tree = chords.site_tree(&mut order);
            order.iter_mut().for_each(|site| *site = sites.partition_point(|other| other < site));
            let mut points = tree.points().to_vec();
            order.iter().zip(tree.points()).for_each(|(&site, &point)| points[site] = point);
            Index { tree, order, points, limit: chords.limit(least) }
        });
        let neighbours = vec![OnceLock::new(); sites.len()];
        Some(Self { statement, sites: sites.to_vec(), index, neighbours })
    }

    /// The sites that conflict with this one, in ascending order.
    pub(crate) fn neighbours(&self, site: usize) -> &[u32] {
        self.neighbours[site].get_or_init(|| {
            let mut near = Vec::new();
            match &self.index {
                Some(Index { tree, order, points, limit }) => {
                    tree.within(points[site], *limit, |at| near.push(order[at] as u32));
                    near.sort_unstable();
                }
                None => near.extend(0..self.sites.len() as u32),
            }
            near.retain(|&other| {
                self.statement.conflicts(self.sites[site], self.sites[other as usize])
            });
            near.into()
        })
    }

    /// Whether two sites conflict. It lists the neighbours of the first.
    pub(crate) fn conflict(&self, site: usize, other: usize) -> bool {
        self.neighbours(site).binary_search(&(other as u32)).is_ok()
    }

    /// Those of the `sites` that conflict with no earlier one that is kept.
    pub(crate) fn thinned(&self, sites: &[usize]) -> Vec<usize> {
        let mut is_blocked = vec![false; self.sites.len()];
        let keep = |&site: &usize| {
            let is_kept = !is_blocked[site];
            if is_kept {
                self.neighbours(site).iter().for_each(|&other| is_blocked[other as usize] = true);
            }
            is_kept
        };
        sites.iter().copied().filter(keep).collect()
    }
}
