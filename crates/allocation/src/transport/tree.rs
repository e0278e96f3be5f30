//! Pivots on the basis tree.

use super::{NONE, Transport};

impl Transport {
    /// The facility two steps nearer the root.
    fn above(&self, facility: usize) -> usize {
        if self.parent[facility] == NONE { NONE } else { self.parent[self.parent[facility]] }
    }

    /// Recomputes the potentials of the facilities from this position in the order on.
    pub(super) fn update_potentials(&mut self, first: usize) {
        for &facility in &self.order[first.max(1)..] {
            let node = self.parent[facility];
            self.potentials[facility] = self.cost(facility, node) - self.price(node);
        }
    }

    /// Moves the facilities below `top` to the end of the order, led by those on the way up to it
    /// from `bottom`, which is about to become their root. Returns the position of the first.
    fn reorder(&mut self, bottom: usize, top: usize) -> usize {
        let (on_path, below) = (self.stamp + 1, self.stamp + 2);
        self.stamp = below;
        self.moving.clear();
        let mut at = bottom;
        while at != self.parent[top] {
            if at < self.facilities {
                self.marks[at] = on_path;
                self.moving.push(at);
            }
            at = self.parent[at];
        }
        let (mut kept, mut moved) = (1, self.moving.len());
        self.moving.resize(self.facilities, 0);
        for position in 1..self.facilities {
            let facility = self.order[position];
            let node = self.parent[facility];
            let placed = self.marks[facility] == on_path;
            let in_subtree = !placed & ((node == top) | (self.marks[self.parent[node]] >= on_path));
            self.marks[facility] = if in_subtree { below } else { self.marks[facility] };
            (self.order[kept], self.moving[moved]) = (facility, facility);
            kept += usize::from(!(placed | in_subtree));
            moved += usize::from(in_subtree);
        }
        self.order[kept..].copy_from_slice(&self.moving[..moved]);
        kept
    }

    /// The node at which the paths from `facility` and from the customer `node` to the root meet.
    fn apex(&mut self, facility: usize, node: usize) -> usize {
        self.stamp += 1;
        let mut up = facility;
        while up != NONE {
            self.marks[up] = self.stamp;
            up = self.above(up);
        }
        let mut last = node;
        while self.marks[self.parent[last]] != self.stamp {
            last = self.parent[self.parent[last]];
        }
        // The paths share a facility; they may also share the customer just below it.
        let (shared, mut up) = (self.parent[last], facility);
        while up != shared && self.parent[up] != last {
            up = self.above(up);
        }
        if up == shared { shared } else { last }
    }

    /// Brings the arc from `facility` to the customer `node` into the tree, and returns the
    /// one that leaves.
    pub(super) fn pivot(&mut self, facility: usize, node: usize) -> (usize, usize) {
        let apex = self.apex(facility, node);
        // Flow falls on the arcs above facilities on one side, and above customers on the other.
        // Of the arcs that empty, the last one met going round from the apex leaves.
        let (mut amount, mut leaving, mut side) = (f64::INFINITY, NONE, facility);
        for start in [facility, node] {
            let mut at = start;
            while at != apex {
                let falls = (at < self.facilities) == (start == facility);
                if falls && (self.flow[at] < amount || (self.flow[at] == amount && start == node)) {
                    (amount, leaving, side) = (self.flow[at], at, start);
                }
                at = self.parent[at];
            }
        }
        for start in [facility, node] {
            let mut at = start;
            while at != apex {
                let falls = (at < self.facilities) == (start == facility);
                self.flow[at] += if falls { -amount } else { amount };
                at = self.parent[at];
            }
        }
        let first = self.reorder(side, leaving);
        let left = (leaving.min(self.parent[leaving]), leaving.max(self.parent[leaving]));
        let (mut at, mut parent, mut flow) = (side, facility + node - side, amount);
        loop {
            let next = std::mem::replace(&mut self.parent[at], parent);
            flow = std::mem::replace(&mut self.flow[at], flow);
            if at == leaving {
                break;
            }
            (parent, at) = (at, next);
        }
        self.update_potentials(first);
        left
    }
}
