//! The first basis of the network simplex, by the column-minimum rule.

use super::{NONE, Transport};

impl Transport {
    /// Sends each customer to the cheapest facilities with room, and joins the pieces into a tree.
    pub(super) fn start(&mut self, capacities: &[f64], wants: &[f64]) {
        let facilities = 0..self.facilities;
        let largest = facilities.clone().max_by(|&a, &b| capacities[a].total_cmp(&capacities[b]));
        let mut room = capacities.to_vec();
        // The largest facility absorbs the rounding errors of the totals.
        let overflow = largest.unwrap_or(0);
        let mut arcs: Vec<Vec<(usize, f64)>> = vec![Vec::new(); self.parent.len()];
        for (node, &want) in (self.facilities..).zip(wants) {
            let mut left = want;
            while left > 0.0 {
                let open = facilities.clone().filter(|&facility| room[facility] > 0.0);
                let cheapest =
                    open.min_by(|&a, &b| self.cost(a, node).total_cmp(&self.cost(b, node)));
                let (facility, amount) =
                    cheapest.map_or((overflow, left), |f| (f, left.min(room[f])));
                if cheapest.is_none() && !arcs[node].is_empty() {
                    // One more arc could close a cycle; the error stays on this customer's largest.
                    let arc = arcs[node].iter_mut().max_by(|a, b| a.1.total_cmp(&b.1));
                    arc.into_iter().for_each(|arc| arc.1 += left);
                    break;
                }
                (left, room[facility]) = (left - amount, room[facility] - amount);
                arcs[node].push((facility, amount));
            }
            for at in 0..arcs[node].len() {
                let (facility, amount) = arcs[node][at];
                arcs[facility].push((node, amount));
            }
        }
        let (hub, mut seen) = (self.facilities, vec![false; arcs.len()]);
        for (piece, top) in std::iter::once(arcs[hub][0].0).chain(facilities).enumerate() {
            if std::mem::replace(&mut seen[top], true) {
                continue;
            }
            self.parent[top] = if piece == 0 { NONE } else { hub };
            let mut stack = vec![top];
            while let Some(node) = stack.pop() {
                self.order.extend((node < self.facilities).then_some(node));
                for &(next, amount) in &arcs[node] {
                    if !std::mem::replace(&mut seen[next], true) {
                        (self.parent[next], self.flow[next]) = (node, amount);
                        stack.push(next);
                    }
                }
            }
        }
    }
}
