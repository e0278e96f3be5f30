//! A directed graph in compressed sparse rows, with the elimination of nodes that only pass traffic
//! on, and an order of nodes in which neighbours in the graph are neighbours in memory.

use super::tuning::{CELL, LEAST_ELIMINATED};

pub(super) const NONE: u32 = u32::MAX;

/// The way to a node or a site. Legs sort by length first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[repr(C, packed(4))]
pub(super) struct Leg {
    pub(super) ticks: u64,
    pub(super) to: u32,
}

/// A list of items for each node.
#[derive(Debug)]
pub(super) struct ByNode<T> {
    starts: Vec<u32>,
    items: Vec<T>,
}

impl<T: Copy + Default> ByNode<T> {
    /// Groups pairs of a node and an item by a counting sort.
    pub(super) fn new(nodes: usize, pairs: impl Iterator<Item = (u32, T)> + Clone) -> Self {
        let mut starts = vec![0; nodes + 2];
        pairs.clone().for_each(|(node, _)| starts[node as usize + 2] += 1);
        (1..starts.len()).for_each(|at| starts[at] += starts[at - 1]);
        let mut items = vec![T::default(); starts[nodes + 1] as usize];
        pairs.for_each(|(node, item)| {
            let next = &mut starts[node as usize + 1];
            items[*next as usize] = item;
            *next += 1;
        });
        starts.pop();
        Self { starts, items }
    }

    pub(super) fn nodes(&self) -> usize {
        self.starts.len() - 1
    }

    #[inline]
    pub(super) fn at(&self, node: u32) -> &[T] {
        &self.items[self.starts[node as usize] as usize..self.starts[node as usize + 1] as usize]
    }

    fn pairs(&self) -> impl Iterator<Item = (u32, T)> + Clone {
        (0..self.nodes() as u32)
            .flat_map(|node| self.at(node).iter().map(move |&item| (node, item)))
    }
}

/// The arcs out of each node and into it. There are no loops and no parallel arcs.
#[derive(Debug)]
pub(super) struct Graph {
    pub(super) forward: ByNode<Leg>,
    pub(super) backward: ByNode<Leg>,
}

impl Graph {
    /// Takes pairs of a tail and an arc. Of parallel arcs the shortest counts.
    pub(super) fn new(nodes: usize, arcs: impl Iterator<Item = (u32, Leg)> + Clone) -> Self {
        let mut forward = ByNode::new(nodes, arcs);
        let (mut kept, mut start) = (0, 0);
        for node in 0..nodes {
            let end = forward.starts[node + 1] as usize;
            forward.items[start..end].sort_unstable_by_key(|arc| (arc.to, arc.ticks));
            let mut previous = NONE;
            for at in start..end {
                let arc = forward.items[at];
                if std::mem::replace(&mut previous, arc.to) != { arc.to } && arc.to != node as u32 {
                    forward.items[kept] = arc;
                    kept += 1;
                }
            }
            (forward.starts[node + 1], start) = (kept as u32, end);
        }
        forward.items.truncate(kept);
        let reversed = forward.pairs().map(|(tail, arc)| (arc.to, Leg { to: tail, ..arc }));
        Self { backward: ByNode::new(nodes, reversed), forward }
    }

    pub(super) fn nodes(&self) -> usize {
        self.forward.nodes()
    }

    pub(super) fn lengths(&self) -> impl Iterator<Item = u64> {
        self.forward.items.iter().map(|arc| arc.ticks)
    }

    /// A smaller graph with the same distances between the `terminals`, which get their new numbers.
    pub(super) fn reduced(mut self, terminals: &mut [u32]) -> Self {
        loop {
            let before = self.nodes();
            self = self.eliminate(terminals);
            if (before - self.nodes()) * LEAST_ELIMINATED < before {
                break;
            }
        }
        self.renumbered(&self.order(), &[], terminals)
    }

    fn neighbours(&self, node: u32) -> impl Iterator<Item = u32> {
        self.forward.at(node).iter().chain(self.backward.at(node)).map(|arc| arc.to)
    }

    /// Replaces an independent set of nodes by arcs between their neighbours, where that adds no
    /// more arcs than it removes. Those are dead ends, bends and junctions of three roads.
    fn eliminate(&self, terminals: &mut [u32]) -> Self {
        let mut stays = vec![false; self.nodes()];
        terminals.iter().for_each(|&node| stays[node as usize] = true);
        let (mut kept, mut shortcuts) = (Vec::new(), Vec::new());
        for node in 0..self.nodes() as u32 {
            let (entries, exits) = (self.backward.at(node), self.forward.at(node));
            let through = entries.iter().flat_map(|&entry| {
                let onward = exits.iter().filter(move |exit| { exit.to } != { entry.to });
                onward.map(move |&exit| (entry.to, Leg { ticks: entry.ticks + exit.ticks, ..exit }))
            });
            if stays[node as usize] || through.clone().nth(entries.len() + exits.len()).is_some() {
                kept.push(node);
            } else {
                shortcuts.extend(through);
                self.neighbours(node).for_each(|next| stays[next as usize] = true);
            }
        }
        self.renumbered(&kept, &shortcuts, terminals)
    }

    /// The graph on the nodes `kept`, in that order, with more arcs.
    fn renumbered(&self, kept: &[u32], more: &[(u32, Leg)], terminals: &mut [u32]) -> Self {
        let mut names = vec![NONE; self.nodes()];
        (0..).zip(kept).for_each(|(name, &node)| names[node as usize] = name);
        terminals.iter_mut().for_each(|node| *node = names[*node as usize]);
        let arcs = self.forward.pairs().chain(more.iter().copied()).filter_map(|(tail, arc)| {
            let (tail, to) = (names[tail as usize], names[arc.to as usize]);
            (tail != NONE && to != NONE).then_some((tail, Leg { to, ..arc }))
        });
        Self::new(kept.len(), arcs)
    }

    /// The nodes by recursive bisection. Each cell is put in breadth-first order from its last node,
    /// which lies on its rim, and cut in the middle.
    fn order(&self) -> Vec<u32> {
        let mut order: Vec<_> = (0..self.nodes() as u32).collect();
        let (mut is_waiting, mut queue) = (vec![false; order.len()], Vec::new());
        let mut cells = vec![&mut order[..]];
        while let Some(cell) = cells.pop() {
            cell.iter().for_each(|&node| is_waiting[node as usize] = true);
            queue.clear();
            let mut take = |node: &u32| std::mem::take(&mut is_waiting[*node as usize]);
            for seed in cell.iter().rev() {
                let mut next = queue.len();
                queue.extend(Some(*seed).filter(&mut take));
                while let Some(&node) = queue.get(next) {
                    queue.extend(self.neighbours(node).filter(&mut take));
                    next += 1;
                }
            }
            cell.copy_from_slice(&queue);
            if cell.len() > CELL {
                let (near, far) = cell.split_at_mut(cell.len() / 2);
                cells.extend([far, near]);
            }
        }
        order
    }
}
