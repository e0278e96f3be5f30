//! The swaps around a client, from coordinates.
//!
//! A step tests a few dozen candidate sites against the clients near them, with vector
//! instructions. Its cost does not depend on how many sites are in range.

use super::search::{FIRST_SLOT, Moves, Neighbourhood, SHARED, UNCOVERED};
use super::working_set::WorkingSet;
use crate::unicost::tuning::SHIFTED;
use location_core::unstable::{BoundingBox, Point, PointTree, squared_chord};
use multiversion::multiversion;
use rand::RngExt;
use rand_chacha::ChaCha8Rng;
use std::ops::ControlFlow;

/// The candidates tested at once.
const LANES: usize = 16;

pub(crate) struct PointSwaps<'a> {
    clients: WorkingSet<'a>,
    sites: &'a PointTree,
    limit: f64,
    /// The most sites in the leaves around a client at which all in range are candidates.
    most: usize,
    candidates: Vec<u32>,
    window: Vec<u32>,
    near: Vec<Near>,
    /// The distinct owners of the near clients, of which the first is [`UNCOVERED`].
    owners: Vec<u32>,
    /// Each owner's position in `owners`; zero between steps.
    groups: Vec<u32>,
    sums: Vec<Lanes>,
}

/// A sum for each candidate. Unaligned, a vector load would wait for the store before it.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Lanes([f64; LANES]);

/// A client that a candidate might cover, and that at most one open site covers.
#[derive(Clone, Copy)]
struct Near {
    point: Point,
    weight: f64,
    /// The position of its owner.
    group: usize,
}

impl<'a> PointSwaps<'a> {
    pub(crate) fn new(
        clients: WorkingSet<'a>,
        sites: &'a PointTree,
        limit: f64,
        most: usize,
    ) -> Self {
        let (candidates, window, near, owners, groups, sums) = Default::default();
        Self { clients, sites, limit, most, candidates, window, near, owners, groups, sums }
    }

    /// Gathers the clients within twice the radius, by their owners.
    fn gather_near(&mut self, centre: Point, moves: &Moves) {
        let Self { clients, window, near, owners, groups, .. } = self;
        groups.resize(FIRST_SLOT as usize + moves.open.len(), 0);
        window.clear();
        clients.within(centre, 4.0001 * self.limit, window);
        // Each is written whether it is kept or not, which spares an unpredictable branch.
        let mut kept = 0;
        for at in 0..window.len() {
            window[kept] = window[at];
            kept += usize::from(moves.clients[window[at] as usize].owner != SHARED);
        }
        owners.clear();
        owners.push(UNCOVERED);
        near.clear();
        near.extend(window[..kept].iter().map(|&at| {
            let client = moves.clients[at as usize];
            let group = &mut groups[client.owner as usize];
            if *group == 0 && client.owner != UNCOVERED {
                *group = owners.len() as u32;
                owners.push(client.owner);
            }
            Near {
                point: clients.point(at),
                weight: f64::from(client.weight),
                group: *group as usize,
            }
        }));
        owners.iter().for_each(|&owner| groups[owner as usize] = 0);
    }

    /// Makes every site in range a candidate, unless there are too many.
    fn list_candidates(&mut self, centre: Point) -> bool {
        let Self { sites, candidates, limit, most, .. } = self;
        let flow = sites.visit(&BoundingBox::at(centre), *limit, |node, _| {
            let range = sites.range(node);
            if candidates.len() + range.len() > *most {
                return ControlFlow::Break(());
            }
            let inside = range.filter(|&at| squared_chord(&centre, &sites.points()[at]) <= *limit);
            candidates.extend(inside.map(|at| at as u32));
            ControlFlow::Continue(())
        });
        flow.is_continue()
    }

    /// Takes candidates from where the nearest open sites would just reach the client, and from
    /// around one random place for a site that comes from afar.
    fn sample_candidates(&mut self, centre: Point, moves: &Moves, rng: &mut ChaCha8Rng) {
        let place = |&owner: &u32| {
            let point = self.sites.points()[moves.open[(owner - FIRST_SLOT) as usize] as usize];
            (squared_chord(&centre, &point), point)
        };
        let mut open: Vec<_> = self.owners[1..].iter().map(place).collect();
        open.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        let radius = self.limit.sqrt();
        self.candidates.clear();
        for (squared, site) in open.into_iter().take(SHIFTED) {
            let (distance, least) = (squared.sqrt(), squared.sqrt() - radius);
            // The shift goes beyond the least by a random share, and as far again to a side.
            let scale = least.min(radius) * rng.random::<f64>();
            let share = (least + scale) / distance;
            let target = std::array::from_fn(|axis| {
                let is_flat = centre[axis] == site[axis];
                let aside = if is_flat { 0.0 } else { scale * rng.random_range(-1.0..1.0) };
                site[axis] + share * (centre[axis] - site[axis]) + aside
            });
            self.take_around(target, centre);
        }
        let other = self.near[rng.random_range(0..self.near.len())].point;
        self.take_around(std::array::from_fn(|axis| centre[axis].midpoint(other[axis])), centre);
        if self.candidates.is_empty() {
            self.take_around(centre, centre);
        }
    }

    /// Takes the site nearest to `target` and its neighbours on the curve, if they are in range.
    fn take_around(&mut self, target: Point, centre: Point) {
        let Some((nearest, _)) = self.sites.nearest(target) else { return };
        let points = self.sites.points();
        let width = LANES / 2;
        let around = nearest.saturating_sub(width)..points.len().min(nearest + width);
        let inside = around.filter(|&at| squared_chord(&centre, &points[at]) <= self.limit);
        self.candidates.extend(inside.map(|at| at as u32));
    }
}

impl Neighbourhood for PointSwaps<'_> {
    fn members(&self, site: u32, members: &mut Vec<u32>) -> usize {
        self.clients.within(self.sites.points()[site as usize], self.limit, members);
        600
    }

    fn extend(&mut self, clients: &[u32]) -> Option<usize> {
        self.clients.extend(clients)
    }

    fn evaluate(&mut self, client: u32, moves: &mut Moves, rng: &mut ChaCha8Rng) -> usize {
        let (centre, mut work) = (self.clients.point(client), 800);
        self.gather_near(centre, moves);
        self.candidates.clear();
        let is_dense = !self.list_candidates(centre);
        if is_dense {
            self.sample_candidates(centre, moves, rng);
            work += 1500;
        }
        for sites in self.candidates.chunks(LANES) {
            let mut axes = [[0.0; LANES]; 3];
            for (lane, &site) in sites.iter().enumerate() {
                (0..3).for_each(|axis| axes[axis][lane] = self.sites.points()[site as usize][axis]);
            }
            self.sums.clear();
            self.sums.resize(self.owners.len(), Lanes::default());
            add_covered(&axes, &self.near, self.limit, &mut self.sums);
            // Most moves are far from the best, so each owner's best lane is tested first.
            let gains = self.sums[0].0;
            sites.iter().zip(gains).for_each(|(&site, gain)| moves.offer_site(site, gain as i64));
            for (owner, sums) in self.owners.iter().zip(&self.sums).skip(1) {
                let slot = (owner - FIRST_SLOT) as usize;
                let least = moves.least_gain(slot);
                let totals: [f64; LANES] = std::array::from_fn(|lane| gains[lane] + sums.0[lane]);
                if totals.iter().fold(false, |any, &total| any | (total >= least)) {
                    for (&site, total) in sites.iter().zip(totals).filter(|entry| entry.1 >= least)
                    {
                        moves.offer_swap(site, slot, total as i64);
                    }
                }
            }
            work += 3 * self.near.len() + 30 * self.owners.len();
        }
        // Among dense points, the searches of the trees take as long again as all that is counted.
        (work + 10 * self.near.len()) * if is_dense { 2 } else { 1 }
    }
}

/// Adds each client's weight to its group's sums, in the lanes of the sites that cover it.
#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn add_covered(axes: &[[f64; LANES]; 3], clients: &[Near], limit: f64, sums: &mut [Lanes]) {
    let axes = *axes;
    for &Near { point, weight, group } in clients {
        let mut own = sums[group];
        for (lane, sum) in own.0.iter_mut().enumerate() {
            let site = [axes[0][lane], axes[1][lane], axes[2][lane]];
            *sum += if squared_chord(&site, &point) <= limit { weight } else { 0.0 };
        }
        sums[group] = own;
    }
}
