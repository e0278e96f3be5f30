//! The pairs in range among points, from two spatial trees.

use super::pairs::{Distant, FirstFit, Hints, Pairs, Suspects, Valued};
use super::{filtering, patterns};
use crate::unicost::runs::Runs;
use crate::unicost::tuning::{SAMPLE, Tuning};
use crate::unicost::weighting::{Neighbourhood, PointSwaps, WorkingSet};
use discrete::Sets;
use location_control::Budget;
use location_core::unstable::{Chords, PointTree, squared_chord};

#[derive(Debug)]
pub(super) struct Points<'a> {
    chords: Chords<'a>,
    clients: PointTree,
    sites: PointTree,
    tuning: Tuning,
}

impl<'a> Points<'a> {
    /// Puts the `clients` and the `sites` in the order of the trees.
    pub(super) fn new(
        chords: Chords<'a>,
        clients: &mut [usize],
        sites: &mut [usize],
        tuning: Tuning,
        budget: &Budget,
    ) -> Self {
        let (clients, sites) =
            budget.join(|| chords.client_tree(clients), || chords.site_tree(sites));
        Self { chords, clients, sites, tuning }
    }
}

/// Walks along the curve, and keeps a point whenever it has come far enough from the last one kept.
/// A ball of this `limit` then holds about `share` of them where the points are dense.
fn thin(
    tree: &PointTree,
    positions: impl Iterator<Item = u32>,
    limit: f64,
    share: f64,
) -> Vec<u32> {
    let (squared_spacing, mut last) = (limit / share * 4.0, None);
    let is_far = |&at: &u32| {
        let point = &tree.points()[at as usize];
        let is_far = last.is_none_or(|last| squared_chord(last, point) > squared_spacing);
        last = if is_far { Some(point) } else { last };
        is_far
    };
    positions.filter(is_far).collect()
}

/// The tree and the values of those points whose value is positive.
fn support(tree: &PointTree, (positions, values): Valued) -> (PointTree, Vec<f64>) {
    let (positions, values): (Vec<u32>, Vec<f64>) =
        positions.iter().zip(values).filter(|entry| *entry.1 > 0.0).unzip();
    (tree.subset(&positions), values)
}

impl Pairs for Points<'_> {
    fn nearest_distance(&self, client: usize, floor: f64, hint: &mut usize) -> f64 {
        let point = self.clients.points()[client];
        let Some(known) = self.sites.points().get(*hint) else { return f64::INFINITY };
        let mut squared = squared_chord(&point, known);
        if self.chords.distance(squared) > floor {
            (*hint, squared) = self.sites.nearest(point).unwrap_or((*hint, squared));
        }
        self.chords.distance(squared)
    }

    fn trees(&self) -> Option<(&PointTree, &PointTree)> {
        Some((&self.clients, &self.sites))
    }

    fn row_length(&self, client: usize, radius: f64) -> usize {
        let (point, mut length) = (self.clients.points()[client], 0);
        self.sites.runs_within(point, self.chords.limit(radius), |run| length += run.len());
        length
    }

    fn first_fit(&self, clients: &[u32], radius: f64, most: usize) -> FirstFit {
        let (limit, mut fit) = (self.chords.limit(radius), FirstFit::default());
        let mut is_covered = vec![false; self.clients.points().len()];
        for &client in clients {
            if fit.sites.len() > most {
                break;
            } else if is_covered[client as usize] {
                continue;
            }
            let nearest = self.sites.nearest(self.clients.points()[client as usize]);
            match nearest.filter(|nearest| nearest.1 <= limit) {
                Some((site, _)) => {
                    let centre = self.sites.points()[site];
                    self.clients.runs_within(centre, limit, |run| is_covered[run].fill(true));
                    fit.sites.push(site as u32);
                }
                None => fit.stranded.push(client),
            }
        }
        fit
    }

    fn packing(&self, clients: &[u32], radius: f64, most: usize) -> usize {
        // Clients that share a site are at most two chords apart. The margins exceed any rounding
        // error, and any underflow.
        let limit = 4.0 * self.chords.limit(radius) * (1.0 + 1e-12) + f64::MIN_POSITIVE;
        let (mut is_near, mut count) = (vec![false; self.clients.points().len()], 0);
        for &client in clients {
            if count <= most && !is_near[client as usize] {
                let centre = self.clients.points()[client as usize];
                self.clients.runs_within(centre, limit, |run| is_near[run].fill(true));
                count += 1;
            }
        }
        count
    }

    fn beyond(
        &self,
        open: &[u32],
        radius: f64,
        Hints { suspects, .. }: &mut Hints,
        found: &mut Vec<Distant>,
    ) -> usize {
        let (limit, mut runs) = (self.chords.limit(radius), Vec::new());
        let place = |&site: &u32| self.sites.points()[site as usize];
        match *suspects {
            Some(Suspects { clients, sites }) => {
                runs.extend(clients.iter().map(|&client| client as usize..client as usize + 1));
                for centre in sites.iter().map(place) {
                    self.clients.runs_within(centre, limit, |run| runs.push(run));
                }
            }
            None => runs.push(0..self.clients.points().len()),
        }
        let open = open.iter().map(place);
        filtering::beyond(&self.clients, runs, open, limit, &self.chords, found)
    }

    fn thin_clients(&self, clients: &[u32], radius: f64, share: f64, _mean: f64) -> Vec<u32> {
        thin(&self.clients, clients.iter().copied(), self.chords.limit(radius), share)
    }

    fn thin_sites(&self, radius: f64, share: f64) -> Vec<u32> {
        thin(&self.sites, 0..self.sites.points().len() as u32, self.chords.limit(radius), share)
    }

    fn neighbourhood(&self, clients: &[u32], radius: f64) -> Box<dyn Neighbourhood + '_> {
        let (limit, most) = (self.chords.limit(radius), self.tuning.candidates);
        Box::new(PointSwaps::new(WorkingSet::new(&self.clients, clients), &self.sites, limit, most))
    }

    fn runs(&self, clients: &[u32], sites: &[u32], radius: f64, budget: &Budget) -> Option<Runs> {
        let (tree, limit) = (self.clients.subset(clients), self.chords.limit(radius));
        let mut runs = Runs::new(clients.len());
        for sites in sites.chunks(SAMPLE) {
            if budget.is_spent() {
                return None;
            }
            for &site in sites {
                tree.runs_within(self.sites.points()[site as usize], limit, |run| runs.extend(run));
                runs.end_column();
            }
        }
        Some(runs)
    }

    fn columns(
        &self,
        clients: &[u32],
        radius: f64,
        most: usize,
        budget: &Budget,
    ) -> Option<(Vec<u32>, Sets)> {
        let clients = self.clients.subset(clients);
        patterns::list(&self.sites, clients.points(), self.chords.limit(radius), most, budget)
    }

    fn loads(&self, clients: Valued, radius: f64, budget: &Budget) -> Option<Vec<f64>> {
        let (tree, values) = support(&self.clients, clients);
        tree.sums(&values, &self.sites, self.chords.limit(radius), budget)
    }

    fn peaks(
        &self,
        clients: &[u32],
        values: &[f64],
        radius: f64,
        budget: &Budget,
    ) -> Option<Vec<f64>> {
        self.sites.maxima(values, &self.clients.subset(clients), self.chords.limit(radius), budget)
    }

    fn supplies(&self, sites: Valued, radius: f64, budget: &Budget) -> Option<Vec<f64>> {
        let (tree, values) = support(&self.sites, sites);
        tree.sums(&values, &self.clients, self.chords.limit(radius), budget)
    }

    fn scan_work(&self, clients: usize) -> usize {
        50 * (clients + self.sites.points().len())
    }

    fn neighbourhood_work(&self, clients: usize) -> usize {
        30 * clients
    }
}
