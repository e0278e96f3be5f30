//! The cheapest cover of a window, by depth-first branch-and-bound with iterative deepening.
//!
//! A site costs its penalty plus its clients' duals. Beyond the sum of all duals, a cover thus pays
//! its sites' penalties, and a client's dual each time that it covers the client again. No term is
//! negative, so a partial cover's excess is a bound, and few sites fit beside it.

use discrete::Sets;
use multiversion::multiversion;

/// The penalty of a site that an earlier branch has tried. No excess comes near it, and no sum of it
/// and a site's duals overflows.
const BARRED: u32 = 1 << 31;

/// A search that can be resumed.
pub(super) struct Search {
    rows: Sets,
    /// The same rows as bit sets: the positions of their words that are not zero, and those words.
    masks: Sets<u64>,
    duals: Vec<u32>,
    /// The greater, the more often the client has been left without a site.
    failures: Vec<f32>,
    root: Node,
    /// The path from the root, and nodes whose memory can be used again.
    stack: Vec<Node>,
    spare: Vec<Node>,
    /// The present pass looks for covers of less excess than this.
    cutoff: u32,
    step: u32,
    has_cover: bool,
    /// No cover has less excess.
    pub(super) bound: u32,
    pub(super) work: usize,
}

/// A partial cover.
#[derive(Clone, Default)]
struct Node {
    excess: u32,
    /// What each site would add to the excess.
    penalties: Vec<u32>,
    uncovered: Vec<u32>,
    /// The sites of one uncovered client, by ascending penalty, and how many have been tried.
    options: Vec<(u32, u32)>,
    tried: usize,
    /// For each of those that had a branch, its cost and its site.
    branches: Vec<(u32, u32)>,
}

impl Search {
    /// The search for clients with these ascending sites and these duals. `penalty` gives that of a
    /// site from the sum of its duals here. Each pass raises the cutoff by `step`.
    pub(super) fn new(
        clients: &[(&[u32], u32)],
        penalty: impl Fn(u32, u32) -> u32,
        step: u32,
    ) -> Self {
        let mut sites: Vec<u32> = clients.iter().flat_map(|client| client.0).copied().collect();
        sites.sort_unstable();
        sites.dedup();
        let mut names = vec![0; sites.last().map_or(0, |last| last - sites[0] + 1) as usize];
        (0..).zip(&sites).for_each(|(name, site)| names[(site - sites[0]) as usize] = name);
        let (mut rows, mut masks) = (Sets::new(), Sets::with_capacity(0));
        let mut sums = vec![0; sites.len()];
        for (at, &(row, dual)) in clients.iter().enumerate() {
            rows.push(row.iter().map(|site| names[(site - sites[0]) as usize]));
            rows.members(at).for_each(|site| sums[site] += dual);
            let word = |run: &[u32]| (run[0] / 64, run.iter().map(|s| 1 << (s % 64)).sum::<u64>());
            let (positions, words): (Vec<_>, Vec<_>) =
                rows.get(at).chunk_by(|a, b| a / 64 == b / 64).map(word).unzip();
            masks.push_with_values(&positions, &words);
        }
        let mut penalties: Vec<_> =
            sites.iter().zip(sums).map(|(&site, sum)| penalty(site, sum)).collect();
        penalties.resize(sites.len().next_multiple_of(64), BARRED);
        let uncovered = (0..clients.len() as u32).collect();
        Self {
            rows,
            masks,
            duals: clients.iter().map(|client| client.1).collect(),
            failures: vec![1.0; clients.len()],
            root: Node { penalties, uncovered, ..Node::default() },
            stack: Vec::new(),
            spare: Vec::new(),
            cutoff: 0,
            step,
            has_cover: false,
            bound: 0,
            work: 0,
        }
    }

    /// Whether some cover has the excess of the bound.
    pub(super) fn is_solved(&self) -> bool {
        self.has_cover && self.stack.is_empty()
    }

    /// Searches until the work reaches `end`.
    pub(super) fn run(&mut self, end: usize) {
        while self.work < end && !self.is_solved() {
            let node = if self.stack.is_empty() {
                self.cutoff += self.step;
                Some(self.root.clone())
            } else {
                self.branch()
            };
            if let Some(node) = node {
                self.enter(node);
            }
            if self.stack.is_empty() {
                self.bound = self.cutoff;
            }
        }
    }

    /// The next child of the last node, unless that is dominated or there is none.
    fn branch(&mut self) -> Option<Node> {
        let Self { rows, masks, duals, stack, spare, work, .. } = self;
        let parent = stack.last_mut()?;
        let option = parent.options.get(parent.tried);
        let Some(&(penalty, site)) = option.filter(|it| parent.excess + it.0 < self.cutoff) else {
            spare.extend(stack.pop());
            return None;
        };
        parent.tried += 1;
        // The later branches do without this site, and the child needs it only once.
        parent.penalties[site as usize] = BARRED;
        let covers = |site: u32, client: u32| {
            let (positions, words) = masks.get_with_values(client as usize);
            let at = positions.iter().position(|&position| position == site / 64);
            at.is_some_and(|at| words[at] >> (site % 64) & 1 == 1)
        };
        let mut child = spare.pop().unwrap_or_default();
        child.uncovered.clear();
        let mut covered = Vec::with_capacity(parent.uncovered.len());
        for &client in &parent.uncovered {
            if covers(site, client) { &mut covered } else { &mut child.uncovered }.push(client);
        }
        *work += 100 + 5 * parent.uncovered.len() + 10 * parent.branches.len();
        // A site that costs no more and covers the same could stand in for it, in an earlier branch.
        let cost = penalty + covered.iter().map(|&client| duals[client as usize]).sum::<u32>();
        let dominates = |&(other_cost, other): &(u32, u32)| {
            other_cost <= cost && covered.iter().all(|&client| covers(other, client))
        };
        if parent.branches.iter().any(dominates) {
            spare.push(child);
            return None;
        }
        parent.branches.push((cost, site));
        child.excess = parent.excess + penalty;
        child.penalties.clone_from(&parent.penalties);
        for client in covered.into_iter().map(|client| client as usize) {
            if duals[client] > 0 {
                rows.members(client).for_each(|other| child.penalties[other] += duals[client]);
                *work += rows.get(client).len();
            }
        }
        Some(child)
    }

    /// Pushes a node with the sites of its most constrained client, unless it is a cover or hopeless.
    fn enter(&mut self, mut node: Node) {
        let room = self.cutoff - node.excess;
        self.work += node.penalties.len() / 2;
        match choose(&node, &self.masks, &self.failures, room, &mut self.work) {
            Ok(Some(client)) => {
                let sites = self.rows.get(client).iter();
                let options = sites.map(|&site| (node.penalties[site as usize], site));
                node.options.clear();
                node.options.extend(options.filter(|option| option.0 < room));
                node.options.sort_unstable();
                self.work += self.rows.get(client).len() + 10 * node.options.len();
                node.tried = 0;
                node.branches.clear();
                return self.stack.push(node);
            }
            Ok(None) => (self.cutoff, self.has_cover) = (node.excess, true),
            Err(client) => {
                // It grows as the fourth root of the count, so that the number of sites still decides.
                self.failures[client] = (self.failures[client].powi(4) + 1.0).sqrt().sqrt();
            }
        }
        self.spare.push(node);
    }
}

/// The uncovered client with the fewest sites that fit in the `room`, relative to its failures, after
/// Boussemart, Hemery, Lecoutre and Sais (2004). The error is a client that has no such site.
#[multiversion(targets("x86_64+avx512f+avx512bw+popcnt", "x86_64+avx2+popcnt"))]
fn choose(
    node: &Node,
    masks: &Sets<u64>,
    failures: &[f32],
    room: u32,
    work: &mut usize,
) -> Result<Option<usize>, usize> {
    let below = |penalties: &[u32; 64], limit: u32| {
        (0..64).fold(0_u64, |mask, at| mask | u64::from(penalties[at] < limit) << at)
    };
    let mut fitting = Vec::with_capacity(node.penalties.len() / 64);
    for penalties in node.penalties.as_chunks().0 {
        fitting.push([below(penalties, room), below(penalties, room / 2)]);
    }
    let mut best = (f32::INFINITY, None);
    for client in node.uncovered.iter().map(|&client| client as usize) {
        let mut count = 0;
        for (position, word) in masks.pairs(client) {
            // A site that leaves half of the room has a larger subtree.
            let [all, cheap] = fitting[position];
            count += (word & all).count_ones() + 3 * (word & cheap).count_ones();
        }
        *work += 4 + masks.get(client).len();
        if count == 0 {
            return Err(client);
        } else if (count as f32) < best.0 * failures[client] {
            best = (count as f32 / failures[client], Some(client));
        }
    }
    Ok(best.1)
}
