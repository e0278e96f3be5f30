//! Bounding, fixing and splitting one node of the tree.

use super::steering::Steering;
use super::{Fixing, Judge, Pick, Selection, split};
use crate::{Ascent, RelaxError};
use location_control::{Budget, Goal};
use std::sync::Arc;

/// A node is bounded again, not split, while fixing leaves at most this share of its items.
const WORTH_REPEATING: f64 = 0.7;

/// A restriction of the root problem, with the root's names for its items and rows.
#[derive(Debug)]
pub(super) struct Frame<P> {
    problem: P,
    items: Vec<usize>,
    rows: Vec<usize>,
    taken: Vec<usize>,
}

/// An unexplored set of solutions, described relative to its parent or else to the root.
#[derive(Debug)]
pub(super) struct Node<P> {
    pub(super) parent: Option<Arc<Frame<P>>>,
    pub(super) fixing: Fixing,
    pub(super) multipliers: Vec<f64>,
    pub(super) bound: f64,
    /// Groups of which at least one item is chosen, by the root's names, with their multipliers.
    pub(super) groups: Vec<(Arc<[usize]>, f64)>,
}

impl<P> Clone for Node<P> {
    fn clone(&self) -> Self {
        let Self { parent, fixing, multipliers, bound, groups } = self;
        Self {
            parent: parent.clone(),
            fixing: fixing.clone(),
            multipliers: multipliers.clone(),
            bound: *bound,
            groups: groups.clone(),
        }
    }
}

impl<P> Node<P> {
    /// Lets go of the parent's problem, so that a waiting node holds little memory.
    pub(super) fn detach(mut self, root_rows: usize) -> Self {
        if let Some(parent) = self.parent.take() {
            self.fixing = parent.lift(&self.fixing);
            let mut multipliers = vec![0.0; root_rows];
            parent.rows.iter().zip(&self.multipliers).for_each(|(&row, &m)| multipliers[row] = m);
            self.multipliers = multipliers;
        }
        self
    }
}

impl<P> Frame<P> {
    /// The root's names for a fixing of this frame's items.
    fn lift(&self, fixing: &Fixing) -> Fixing {
        Fixing {
            taken: self.complete(&fixing.taken),
            free: fixing.free.iter().map(|&i| self.items[i]).collect(),
        }
    }

    /// The root's names for these items and those taken before.
    fn complete(&self, items: &[usize]) -> Vec<usize> {
        self.taken.iter().copied().chain(items.iter().map(|&item| self.items[item])).collect()
    }
}

/// One thread's share of a round.
pub(super) struct Worker<'a, P, J> {
    pub(super) root: &'a P,
    pub(super) count: usize,
    pub(super) judge: &'a J,
    pub(super) ascent: &'a Ascent,
    pub(super) goal: Goal,
    pub(super) budget: &'a Budget,
    pub(super) incumbent: f64,
    pub(super) found: Option<Vec<usize>>,
    pub(super) work: usize,
    pub(super) nodes: usize,
}

impl<P: Selection, J: Judge> Worker<'_, P, J> {
    /// Explores `node`, and pushes what is left of it on `stack`, the more promising child last.
    pub(super) fn explore(
        &mut self,
        node: Node<P>,
        stack: &mut Vec<Node<P>>,
    ) -> Result<(), RelaxError> {
        if self.goal.closes(node.bound, self.incumbent) {
            return Ok(());
        }
        let Fixing { mut taken, free: items } = node
            .parent
            .as_ref()
            .map_or_else(|| node.fixing.clone(), |parent| parent.lift(&node.fixing));
        let Some(count) = self.count.checked_sub(taken.len()).filter(|&count| count <= items.len())
        else {
            return Ok(());
        };
        if count == 0 || count == items.len() {
            taken.extend(&items[..count]);
            self.offer(self.judge.cost(&taken), taken);
            return Ok(());
        }

        // Each group that is not met yet is a relaxed row, after the problem's own.
        let mut groups = node.groups;
        groups.retain(|(group, _)| !taken.iter().any(|item| group.binary_search(item).is_ok()));
        let positions = |(group, _): &(Arc<[usize]>, f64)| {
            group.iter().filter_map(|item| items.binary_search(item).ok()).collect()
        };
        let members: Vec<Vec<usize>> = groups.iter().map(positions).collect();
        if members.iter().any(Vec::is_empty) {
            return Ok(());
        }

        let source = node.parent.as_ref().map_or(self.root, |parent| &parent.problem);
        let (problem, mut rows) = source.restrict(&node.fixing.taken, &node.fixing.free);
        let start = rows
            .iter()
            .map(|&row| node.multipliers[row])
            .chain(groups.iter().map(|group| group.1))
            .collect();
        if let Some(parent) = &node.parent {
            rows.iter_mut().for_each(|row| *row = parent.rows[*row]);
        }
        let frame = Frame { problem, items, rows, taken };

        let pick = Pick::new(frame.items.len(), count);
        let mut steering = Steering::new(&frame.problem, &members, pick, self.incumbent);
        let dual = self.ascent.run(&mut steering, start, self.budget)?;
        let bound = steering.solve(dual.multipliers()).max(node.bound);
        self.work +=
            (dual.iterations() + 10) * frame.problem.work(&dual.multipliers()[..frame.rows.len()]);
        self.nodes += 1;
        let (pick, mut multipliers) = (steering.pick, dual.into_multipliers());
        groups
            .iter_mut()
            .zip(multipliers.split_off(frame.rows.len()))
            .for_each(|(group, multiplier)| group.1 = multiplier);
        if self.goal.closes(bound, self.incumbent) {
            return Ok(());
        }

        if self.budget.is_spent() {
            let fixing = Fixing { taken: Vec::new(), free: (0..frame.items.len()).collect() };
            stack.push(Node { parent: Some(Arc::new(frame)), fixing, multipliers, bound, groups });
            return Ok(());
        }

        let mut rounded = frame.complete(&pick.favourites());
        let improve = self.nodes % 16 == 1;
        self.offer(
            if improve { self.judge.improve(&mut rounded) } else { self.judge.cost(&rounded) },
            rounded,
        );
        if self.goal.closes(bound, self.incumbent) {
            return Ok(());
        }
        let fixing = pick.fix(self.goal.cutoff(self.incumbent));
        let (frame, shrunk) = (
            Arc::new(frame),
            fixing.free.len() as f64 <= WORTH_REPEATING * pick.gains().len() as f64,
        );
        let group = if shrunk {
            Vec::new()
        } else {
            split::group(&frame.problem, &pick, &multipliers, &fixing.free, &members)
        };
        let mut child =
            Node { parent: Some(Arc::clone(&frame)), fixing, multipliers, bound, groups };
        if !group.is_empty() {
            let mut without = child.clone();
            without.fixing.free.retain(|item| group.binary_search(item).is_err());
            if let [item] = group[..] {
                child.fixing.free.clone_from(&without.fixing.free);
                child.fixing.taken.push(item);
            } else {
                child.groups.push((group.iter().map(|&item| frame.items[item]).collect(), 0.0));
            }
            stack.push(without);
        }
        stack.push(child);
        Ok(())
    }

    fn offer(&mut self, cost: f64, chosen: Vec<usize>) {
        if cost < self.incumbent {
            (self.incumbent, self.found) = (cost, Some(chosen));
        }
    }
}
