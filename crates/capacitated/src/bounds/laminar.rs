//! Choosing sites of least value under limits on the number that open in nested clusters.
//!
//! The clusters are a laminar family, so the choices are the bases of a generalised matroid and the
//! greedy algorithm is exact. It works from the smallest cluster outwards.

use super::Restriction;
use location_core::unstable::State;
use std::sync::Arc;

/// From `least` to `most` of some sites open. The sites of two limits are disjoint, or those of one
/// include those of the other.
#[derive(Clone, Debug)]
pub(crate) struct Limit {
    pub(crate) sites: Arc<[usize]>,
    pub(crate) least: usize,
    pub(crate) most: usize,
}

/// A limit on the sites that are still free.
#[derive(Clone, Debug)]
struct Group {
    free: Vec<usize>,
    least: usize,
    most: usize,
    /// The smallest later group that includes it.
    parent: usize,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Mark {
    Undecided,
    Chosen,
    Rejected,
}

#[derive(Clone, Debug)]
pub(super) struct Laminar {
    /// Each comes before those that include it. The last holds all free sites.
    groups: Vec<Group>,
    /// The smallest group of each free site.
    homes: Vec<usize>,
    marks: Vec<Mark>,
    undecided: Vec<usize>,
}

impl Laminar {
    /// The limits of a restriction, of whose free sites from `least` to `most` open. There is none
    /// if they contradict each other.
    pub(super) fn new(restriction: &Restriction, least: usize, most: usize) -> Option<Self> {
        let states = &restriction.states;
        let mut groups = Vec::new();
        for limit in &restriction.limits {
            let sites = |state| limit.sites.iter().copied().filter(move |&s| states[s] == state);
            let open = sites(State::Open).count();
            let (least, most) = (limit.least.saturating_sub(open), limit.most.checked_sub(open)?);
            groups.push(Group { free: sites(State::Free).collect(), least, most, parent: 0 });
        }
        groups.sort_by_key(|group| group.free.len());
        groups.push(Group {
            free: restriction.sites(State::Free).collect(),
            least,
            most,
            parent: 0,
        });
        let mut homes = vec![groups.len() - 1; states.len()];
        let whole = groups.len() - 1;
        for (at, group) in groups.iter_mut().enumerate().rev() {
            group.parent = group.free.first().map_or(whole, |&site| homes[site]);
            group.free.iter().for_each(|&site| homes[site] = at);
        }
        let marks = vec![Mark::Undecided; states.len()];
        let mut laminar = Self { groups, homes, marks, undecided: Vec::new() };
        laminar.choose(&vec![0.0; states.len()]).then_some(laminar)
    }

    /// Whether a free site is in the latest choice.
    pub(super) fn is_chosen(&self, site: usize) -> bool {
        self.marks[site] == Mark::Chosen
    }

    /// Chooses sites, and says whether the limits can be met, which does not depend on the values.
    pub(super) fn choose(&mut self, values: &[f64]) -> bool {
        let (marks, undecided) = (&mut self.marks, &mut self.undecided);
        marks.fill(Mark::Undecided);
        for (at, group) in self.groups.iter().enumerate() {
            undecided.clear();
            undecided.extend(group.free.iter().filter(|&&site| marks[site] == Mark::Undecided));
            let chosen = group.free.iter().filter(|&&site| marks[site] == Mark::Chosen).count();
            let Some(most) = group.most.checked_sub(chosen) else { return false };
            let (mut least, mut most) =
                (group.least.saturating_sub(chosen), most.min(undecided.len()));
            if least > most {
                return false;
            } else if at + 1 == self.groups.len() {
                least =
                    undecided.iter().filter(|&&site| values[site] < 0.0).count().clamp(least, most);
                most = least;
            }
            for (kept, rest) in [(most, Mark::Rejected), (least, Mark::Undecided)] {
                if 0 < kept && kept < undecided.len() {
                    undecided
                        .select_nth_unstable_by(kept, |&a, &b| values[a].total_cmp(&values[b]));
                }
                undecided.drain(kept..).for_each(|site| marks[site] = rest);
            }
            undecided.iter().for_each(|&site| marks[site] = Mark::Chosen);
        }
        true
    }

    /// Calls `take` with each free site, whether it is chosen, and how much the latest choice's
    /// value rises when that is reversed: the cost of the best exchange that keeps the limits.
    pub(super) fn penalties(&self, values: &[f64], mut take: impl FnMut(usize, bool, f64)) {
        let whole = self.groups.len() - 1;
        // For each group, the dearest site that can make room for one more in it, and the cheapest
        // that can replace one in it. The last entry stands for changing the total.
        let mut dearest = vec![f64::NEG_INFINITY; whole + 2];
        let mut cheapest = vec![f64::INFINITY; whole + 2];
        (dearest[whole + 1], cheapest[whole + 1]) = (0.0, 0.0);
        for &site in &self.groups[whole].free {
            let home = self.homes[site];
            if self.is_chosen(site) {
                dearest[home] = dearest[home].max(values[site]);
            } else {
                cheapest[home] = cheapest[home].min(values[site]);
            }
        }
        let link = |(at, group): (usize, &Group)| {
            let count = group.free.iter().filter(|&&site| self.is_chosen(site)).count();
            let parent = if at == whole { whole + 1 } else { group.parent };
            (at, parent, count > group.least, count < group.most)
        };
        let links: Vec<_> = self.groups.iter().enumerate().map(link).collect();
        let outwards = links[..whole].iter().copied();
        let inwards =
            links.iter().rev().map(|&(at, parent, falls, rises)| (parent, at, rises, falls));
        for (from, to, passes_dearest, passes_cheapest) in outwards.chain(inwards) {
            if passes_dearest {
                dearest[to] = dearest[to].max(dearest[from]);
            }
            if passes_cheapest {
                cheapest[to] = cheapest[to].min(cheapest[from]);
            }
        }
        for &site in &self.groups[whole].free {
            let (home, value, is_chosen) = (self.homes[site], values[site], self.is_chosen(site));
            take(
                site,
                is_chosen,
                if is_chosen { cheapest[home] - value } else { value - dearest[home] },
            );
        }
    }
}

#[test]
fn choices_and_penalties_match_enumeration() {
    use rand::{RngExt, SeedableRng};
    let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(0);
    for _ in 0..5000 {
        let state = |_| [State::Open, State::Closed].get(rng.random_range(0..8)).copied();
        let states: Vec<_> = (0..8).map(state).map(|state| state.unwrap_or(State::Free)).collect();
        // Aligned blocks of 2, 4 or 8 sites are nested or disjoint.
        let limit = |_| {
            let size = 2 << rng.random_range(0..3);
            let (first, least) =
                (size * rng.random_range(0..8 / size), rng.random_range(0..=size / 2));
            Limit {
                sites: (first..first + size).collect(),
                least,
                most: rng.random_range(least..=size),
            }
        };
        let limits = (0..4).map(limit).collect();
        let values: Vec<_> = (0..8).map(|_| f64::from(rng.random_range(-5..6))).collect();
        let least = rng.random_range(0..4);
        let most = least + rng.random_range(0..3);
        let restriction = Restriction { states, pairs: Vec::new(), limits };
        let is_in = |set: usize, site: usize| set >> site & 1 == 1;
        let free: usize = restriction.sites(State::Free).map(|site| 1 << site).sum();
        let is_allowed = |&set: &usize| {
            let is_open =
                |site: &&usize| is_in(set, **site) || restriction.states[**site] == State::Open;
            let holds =
                |l: &Limit| (l.least..=l.most).contains(&l.sites.iter().filter(is_open).count());
            set & !free == 0
                && (least..=most).contains(&(set.count_ones() as usize))
                && restriction.limits.iter().all(holds)
        };
        let sets: Vec<_> = (0..256).filter(is_allowed).collect();
        let value =
            |set: &usize| (0..8).filter(|&s| is_in(*set, s)).map(|s| values[s]).sum::<f64>();
        let Some(mut laminar) = Laminar::new(&restriction, least, most) else {
            assert!(sets.is_empty());
            continue;
        };
        laminar.choose(&values);
        let chosen = (0..8).filter(|&site| laminar.is_chosen(site)).map(|site| 1 << site).sum();
        assert!(sets.contains(&chosen) && sets.iter().all(|set| value(set) >= value(&chosen)));
        laminar.penalties(&values, |site, is_chosen, penalty| {
            let others = sets.iter().filter(|&&set| is_in(set, site) != is_chosen);
            assert_eq!(others.map(value).fold(f64::INFINITY, f64::min), value(&chosen) + penalty);
        });
    }
}
