//! Bounding, fixing and splitting one node of the tree.

use super::{Fixing, Judge, Pick, Selection};
use crate::{Ascent, Evaluation, RelaxError, Relaxation, Step};
use location_control::{Budget, Goal};
use std::ops::ControlFlow;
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

        let source = node.parent.as_ref().map_or(self.root, |parent| &parent.problem);
        let (problem, mut rows) = source.restrict(&node.fixing.taken, &node.fixing.free);
        let start = rows.iter().map(|&row| node.multipliers[row]).collect();
        if let Some(parent) = &node.parent {
            rows.iter_mut().for_each(|row| *row = parent.rows[*row]);
        }
        let frame = Frame { problem, items, rows, taken };

        let pick = Pick::new(frame.items.len(), count);
        let mut steering = Steering { problem: &frame.problem, pick, incumbent: self.incumbent };
        let dual = self.ascent.run(&mut steering, start, self.budget)?;
        let mut pick = steering.pick;
        self.work += (dual.iterations() + 10) * frame.problem.work(dual.multipliers());
        self.nodes += 1;
        let bound = pick.solve(&frame.problem, dual.multipliers()).max(node.bound);
        if self.goal.closes(bound, self.incumbent) {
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
        self.split(Arc::new(frame), &pick, dual.into_multipliers(), bound, stack);
        Ok(())
    }

    fn split(
        &self,
        frame: Arc<Frame<P>>,
        pick: &Pick,
        multipliers: Vec<f64>,
        bound: f64,
        stack: &mut Vec<Node<P>>,
    ) {
        let mut fixing = pick.fix(self.goal.cutoff(self.incumbent));
        let doubt = |&at: &usize| (pick.average()[fixing.free[at]] - 0.5).abs();
        let most_doubtful = (0..fixing.free.len()).min_by(|a, b| doubt(a).total_cmp(&doubt(b)));
        let shrunk = fixing.free.len() as f64 <= WORTH_REPEATING * frame.items.len() as f64;
        let parent = Some(frame);
        if let Some(at) = most_doubtful.filter(|_| !shrunk) {
            let item = fixing.free.remove(at);
            stack.push(Node {
                parent: parent.clone(),
                fixing: fixing.clone(),
                multipliers: multipliers.clone(),
                bound,
            });
            fixing.taken.push(item);
        }
        stack.push(Node { parent, fixing, multipliers, bound });
    }

    fn offer(&mut self, cost: f64, chosen: Vec<usize>) {
        if cost < self.incumbent {
            (self.incumbent, self.found) = (cost, Some(chosen));
        }
    }
}

/// A node's relaxation on rough gains, which prove nothing.
struct Steering<'a, P> {
    problem: &'a P,
    pick: Pick,
    incumbent: f64,
}

impl<P: Selection> Relaxation for Steering<'_, P> {
    fn rows(&self) -> usize {
        self.problem.rows()
    }

    fn range(&self, row: usize) -> (f64, f64) {
        self.problem.range(row)
    }

    fn scale(&self, row: usize) -> f64 {
        self.problem.scale(row)
    }

    fn incumbent(&self) -> f64 {
        self.incumbent
    }

    fn evaluate(&mut self, multipliers: &[f64], subgradient: &mut [f64]) -> Evaluation {
        let problem = self.problem;
        let value =
            self.pick.solve_with(problem.rows(), |gains| problem.rough_gains(multipliers, gains));
        problem.subgradient(multipliers, self.pick.chosen(), subgradient);
        Evaluation::estimate(value)
    }

    fn inspect(&mut self, step: &Step<'_>) -> ControlFlow<()> {
        self.pick.blend(step.share());
        ControlFlow::Continue(())
    }
}
