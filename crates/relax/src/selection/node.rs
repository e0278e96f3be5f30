//! Bounding, fixing and splitting one node of the tree.

use super::node_relaxation::NodeRelaxation;
use super::pick::Fixing;
use super::problem::{Evaluator, Selection};
use super::rule::ChoiceRule;
use super::{branching, tuning};
use crate::{Ascent, RelaxError};
use location_control::{Budget, Goal};
use std::sync::Arc;

/// A restriction of the root problem, with the root's indices for its items and rows.
#[derive(Debug)]
pub(super) struct Subproblem<P> {
    problem: P,
    items: Vec<usize>,
    rows: Vec<usize>,
    taken: Vec<usize>,
}

/// An unexplored set of solutions, described relative to its parent or else to the root.
#[derive(Debug)]
pub(super) struct Node<P> {
    pub(super) parent: Option<Arc<Subproblem<P>>>,
    pub(super) fixing: Fixing,
    pub(super) multipliers: Vec<f64>,
    pub(super) bound: f64,
    /// Groups of which at least one item is chosen, by the root's indices, with their multipliers.
    pub(super) groups: Vec<(Arc<[usize]>, f64)>,
    /// One for each of the rule's rows.
    pub(super) row_multipliers: Vec<f64>,
}

impl<P> Clone for Node<P> {
    fn clone(&self) -> Self {
        let Self { parent, fixing, multipliers, bound, groups, row_multipliers } = self;
        Self {
            parent: parent.clone(),
            fixing: fixing.clone(),
            multipliers: multipliers.clone(),
            bound: *bound,
            groups: groups.clone(),
            row_multipliers: row_multipliers.clone(),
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

impl<P> Subproblem<P> {
    /// The root's indices for a fixing of this subproblem's items.
    fn lift(&self, fixing: &Fixing) -> Fixing {
        Fixing {
            taken: self.complete(&fixing.taken),
            free: fixing.free.iter().map(|&i| self.items[i]).collect(),
        }
    }

    /// The root's indices for these items and those taken before.
    fn complete(&self, items: &[usize]) -> Vec<usize> {
        self.taken.iter().copied().chain(items.iter().map(|&item| self.items[item])).collect()
    }
}

/// One thread's share of a round.
pub(super) struct Worker<'a, P, E> {
    pub(super) root: &'a P,
    pub(super) rule: &'a ChoiceRule,
    pub(super) evaluator: &'a E,
    pub(super) ascent: &'a Ascent,
    pub(super) goal: Goal,
    pub(super) budget: &'a Budget,
    pub(super) incumbent: f64,
    pub(super) found: Option<Vec<usize>>,
    pub(super) work: usize,
    pub(super) nodes: usize,
}

impl<P: Selection, E: Evaluator> Worker<'_, P, E> {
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
        if !self.rule.admits(&taken, &items) {
            return Ok(());
        }
        let rule = self.rule.restrict(&taken, &items);
        if let Some(only) = rule.only_choice(items.len()) {
            taken.extend(only.into_iter().map(|item| items[item]));
            self.offer(self.evaluator.cost(&taken), taken);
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
        let start =
            rows.iter()
                .map(|&row| node.multipliers[row])
                .chain(groups.iter().map(|group| group.1))
                .chain(
                    rule.rows().iter().zip(node.row_multipliers).map(|(row, multiplier)| {
                        if row.terms().len() == 0 { 0.0 } else { multiplier }
                    }),
                )
                .collect();
        if let Some(parent) = &node.parent {
            rows.iter_mut().for_each(|row| *row = parent.rows[*row]);
        }
        let subproblem = Subproblem { problem, items, rows, taken };

        let mut relaxation =
            NodeRelaxation::new(&subproblem.problem, &members, &rule, self.incumbent);
        let dual = self.ascent.run(&mut relaxation, start, self.budget)?;
        let bound = relaxation.solve(dual.multipliers()).max(node.bound);
        let terms: usize = rule.rows().iter().map(|row| row.terms().len()).sum();
        self.work += (dual.iterations() + tuning::NODE_OVERHEAD)
            * (subproblem.problem.work(&dual.multipliers()[..subproblem.rows.len()]) + terms);
        self.nodes += 1;
        let (pick, mut multipliers) = (relaxation.pick, dual.into_multipliers());
        let row_multipliers = multipliers.split_off(subproblem.rows.len() + groups.len());
        groups
            .iter_mut()
            .zip(multipliers.split_off(subproblem.rows.len()))
            .for_each(|(group, multiplier)| group.1 = multiplier);
        if self.goal.closes(bound, self.incumbent) {
            return Ok(());
        }

        if self.budget.is_spent() {
            let fixing = Fixing::undecided(subproblem.items.len());
            stack.push(Node {
                parent: Some(Arc::new(subproblem)),
                fixing,
                multipliers,
                bound,
                groups,
                row_multipliers,
            });
            return Ok(());
        }

        let mut rounded = subproblem.complete(&pick.round_average());
        let mut cost = self.evaluator.cost(&rounded);
        if groups.is_empty() {
            // The solution lies in this node, so a bound above its cost is a fault of the problem.
            self.goal.check(cost, bound)?;
        }
        if self.nodes % tuning::NODES_PER_LOCAL_SEARCH == 1 {
            cost = self.evaluator.improve(&mut rounded);
        }
        self.offer(cost, rounded);
        if self.goal.closes(bound, self.incumbent) {
            return Ok(());
        }
        let subproblem = Arc::new(subproblem);
        let conflict =
            |a: usize, b: usize| self.evaluator.conflict(subproblem.items[a], subproblem.items[b]);
        let Some(fixing) = rule.propagate(pick.fix(self.goal.cutoff(self.incumbent)), conflict)
        else {
            return Ok(());
        };
        let shrunk = fixing.free.len() as f64 <= tuning::REBOUND_SHARE * pick.gains().len() as f64;
        let group = if shrunk {
            Vec::new()
        } else {
            branching::group(&subproblem.problem, &pick, &multipliers, &fixing.free, &members)
        };
        let mut child = Node {
            parent: Some(Arc::clone(&subproblem)),
            fixing,
            multipliers,
            bound,
            groups,
            row_multipliers,
        };
        if group.is_empty() {
            stack.push(child);
        } else {
            let mut without = child.clone();
            without.fixing.free.retain(|item| group.binary_search(item).is_err());
            if let [item] = group[..] {
                child.fixing.free.clone_from(&without.fixing.free);
                child.fixing.taken.push(item);
            } else {
                child
                    .groups
                    .push((group.iter().map(|&item| subproblem.items[item]).collect(), 0.0));
            }
            stack.extend([without, child].into_iter().filter_map(|node| {
                Some(Node { fixing: rule.propagate(node.fixing, conflict)?, ..node })
            }));
        }
        Ok(())
    }

    fn offer(&mut self, cost: f64, chosen: Vec<usize>) {
        if cost < self.incumbent {
            (self.incumbent, self.found) = (cost, Some(chosen));
        }
    }
}
