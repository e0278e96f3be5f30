//! The branch-and-cut tree: best-bound search with diving and reduced-cost fixing.

mod single;

pub use single::{NodeBound, Split};

use crate::branching::{Branch, Pseudocosts};
use crate::cuts::separate;
use crate::program::Program;
use crate::relaxation::{Decisions, Point, Relaxation};
use crate::row::Row;
use crate::tuning::{self, TOLERANCE};
use location_control::{Budget, Frontier};
use location_lp::{Error, LpStatus};

/// The caller's side of a [`BranchAndCut`]: it keeps the best solution.
///
/// A solution's true cost may exceed its cost in the [`Program`], but never fall short of it.
pub trait Callbacks {
    /// Looks for solutions near these values of the items, each from 0 to 1. If all are 0 or 1, the
    /// solution that they describe must be considered: the search does not return to it. It may
    /// break a row or miss a required set.
    fn round(&mut self, values: &[f64]);

    /// The cost from which a solution is not worth finding. It must never rise. A search that is
    /// closed while this is infinite has proven that there is no solution.
    fn cutoff(&self) -> f64;

    /// Rows that these values of the items violate, and that every solution worth finding keeps.
    /// The search asks at every optimum of the LP until it gets no more. It drops rows that stay
    /// slack, so the same one may be needed again.
    fn separate(&mut self, _values: &[f64]) -> Vec<Row> {
        Vec::new()
    }

    /// Hears a lower bound on every solution, never above the cutoff.
    fn progress(&mut self, _bound: f64) {}
}

#[derive(Clone, Debug)]
struct Node {
    decisions: Decisions,
    bound: f64,
    /// The item last branched on, its value before, and the bound before.
    origin: Option<(usize, f64, f64)>,
    /// The rounds of cuts so far, and how many of them stalled.
    rounds: usize,
    stalls: usize,
}

/// Branch-and-cut on a [`Program`], on one thread. The [crate's front page](crate) has an example.
///
/// It dives from the node of least bound, fixes items by reduced cost, and branches by
/// reliability. The result does not depend on timing.
#[derive(Debug)]
pub struct BranchAndCut<'a> {
    relaxation: Relaxation<'a>,
    pseudocosts: Pseudocosts,
    waiting: Frontier<Node>,
    /// Whether the newest node is explored next, and not the one of least bound.
    diving: bool,
    /// The first node's solution, whose reduced costs hold everywhere.
    root: Option<Point>,
    cutoff: f64,
    /// The work at which the current run ends.
    end: usize,
}

impl<'a> BranchAndCut<'a> {
    /// Prepares a search.
    ///
    /// # Errors
    /// When a cost is not finite, a row is malformed, or the LP solver is missing.
    pub fn new(program: &'a Program) -> Result<Self, Error> {
        let root = Node {
            decisions: vec![None; program.items()],
            bound: f64::NEG_INFINITY,
            origin: None,
            rounds: 0,
            stalls: 0,
        };
        let mut waiting = Frontier::new();
        if program.constant < f64::INFINITY {
            waiting.push(root.bound, root);
        }
        Ok(Self {
            relaxation: Relaxation::new(program)?,
            pseudocosts: Pseudocosts::new(program.items()),
            waiting,
            diving: false,
            root: None,
            cutoff: f64::INFINITY,
            end: 0,
        })
    }

    /// Searches until the tree is closed, the budget is spent, or about `work` more has been done.
    /// It can be called again to go on. Work is counted in rows times simplex iterations, of which
    /// a second holds some tens of millions.
    ///
    /// # Errors
    /// When the LP solver breaks down. The bound stays valid.
    pub fn run(
        &mut self,
        callbacks: &mut impl Callbacks,
        work: usize,
        budget: &Budget,
    ) -> Result<(), Error> {
        self.end = self.relaxation.work.saturating_add(work);
        while self.relaxation.work < self.end
            && !budget.is_spent()
            && let Some(mut node) = self.next(callbacks)
        {
            match self.explore(&mut node, callbacks, budget) {
                Ok(children) => {
                    self.diving = !children.is_empty();
                    self.waiting.extend(children.into_iter().map(|child| (child.bound, child)));
                }
                Err(error) => {
                    self.waiting.push(node.bound, node);
                    return Err(error);
                }
            }
            self.cutoff = callbacks.cutoff();
            callbacks.progress(self.bound());
        }
        Ok(())
    }

    /// Whether nothing below the callbacks's cutoff is left.
    pub fn is_closed(&self) -> bool {
        self.waiting.bound() >= self.cutoff
    }

    /// A lower bound on the true cost of every solution.
    pub fn bound(&self) -> f64 {
        self.waiting.bound().min(self.cutoff)
    }

    /// The root's bound and the items' reduced costs, once the root is solved. Choosing against the
    /// sign of an item's reduced cost lifts that bound by its size.
    pub fn root_reduced_costs(&self) -> Option<(f64, &[f64])> {
        let items = self.relaxation.program.items();
        self.root.as_ref().map(|root| (root.bound, &root.reduced_costs[..items]))
    }

    fn next(&mut self, callbacks: &impl Callbacks) -> Option<Node> {
        self.cutoff = callbacks.cutoff();
        self.waiting.prune(self.cutoff);
        let is_full =
            self.waiting.len() * self.relaxation.program.items() > tuning::MAX_FRONTIER_BYTES;
        let next = if self.diving || is_full {
            self.waiting.pop_newest()
        } else {
            self.waiting.pop_best()
        };
        next.map(|(_, node)| node)
    }

    /// Bounds a node, and returns what is left of it, the more promising child last.
    fn explore(
        &mut self,
        node: &mut Node,
        callbacks: &mut impl Callbacks,
        budget: &Budget,
    ) -> Result<Vec<Node>, Error> {
        if let Some(root) = &self.root {
            fix(&mut node.decisions, root, callbacks.cutoff());
        }
        if !self.is_open(&node.decisions, callbacks) {
            return Ok(Vec::new());
        }

        for (item, &decision) in node.decisions.iter().enumerate() {
            self.relaxation.decide(item, decision)?;
        }
        let point = self.tighten(node, callbacks, budget)?;
        budget.count_nodes(usize::from(point.status != LpStatus::Stopped));
        if node.bound >= callbacks.cutoff() {
            return Ok(Vec::new());
        }
        if point.status == LpStatus::Stopped {
            // The next run takes the node up where this one leaves it.
            return Ok(vec![node.clone()]);
        }
        self.root.get_or_insert_with(|| point.clone());
        fix(&mut node.decisions, &point, callbacks.cutoff());
        let primary = self.relaxation.program.primary;
        let undecided = || (0..primary).filter(|&item| node.decisions[item].is_none());
        let fractional =
            undecided().filter(|&item| (TOLERANCE..1.0 - TOLERANCE).contains(&point.values[item]));
        let branch = self.pseudocosts.choose(
            &mut self.relaxation,
            &point,
            fractional.collect(),
            callbacks.cutoff(),
            budget,
        )?;
        // An integer solution may cost more than the program says, and then the search must go on.
        let fallback = || {
            let item = undecided().max_by(|&a, &b| point.values[a].total_cmp(&point.values[b]))?;
            Some(Branch { item, bounds: [node.bound; 2] })
        };
        let Some(Branch { item, bounds }) = branch.or_else(fallback) else {
            self.is_open(&node.decisions, callbacks);
            return Ok(Vec::new());
        };
        let up_first = point.values[item] >= tuning::UP_FIRST_FROM;
        let child = |chosen: bool| {
            let mut decisions = node.decisions.clone();
            decisions[item] = Some(chosen);
            let origin = Some((item, point.values[item], point.bound));
            Node {
                decisions,
                bound: bounds[usize::from(chosen)].max(node.bound),
                origin,
                rounds: 0,
                stalls: 0,
            }
        };
        Ok([!up_first, up_first]
            .into_iter()
            .map(child)
            .filter(|child| child.bound < callbacks.cutoff())
            .collect())
    }

    /// Whether the decisions leave a choice. If they leave one solution, the callbacks gets it.
    fn is_open(&self, decisions: &Decisions, callbacks: &mut impl Callbacks) -> bool {
        let primary = &decisions[..self.relaxation.program.primary];
        let number = |decision| primary.iter().filter(|&&made| made == decision).count();
        let (chosen, free) = (number(Some(true)), number(None));
        let rest = match self.relaxation.program.count {
            None if free == 0 => false,
            Some(count) if count == chosen => false,
            Some(count) if count == chosen + free => true,
            count => return count.is_none_or(|count| (chosen..chosen + free).contains(&count)),
        };
        callbacks.round(
            &decisions.iter().map(|made| f64::from(made.unwrap_or(rest))).collect::<Vec<_>>(),
        );
        false
    }

    /// Solves a node's LP, adding sets, the caller's rows, and then cuts while they raise the bound enough.
    fn tighten(
        &mut self,
        node: &mut Node,
        callbacks: &mut impl Callbacks,
        budget: &Budget,
    ) -> Result<Point, Error> {
        let (program, is_root) = (self.relaxation.program, self.root.is_none());
        let rules = if is_root { tuning::ROOT_CUTTING } else { tuning::NODE_CUTTING };
        let mut before = f64::NEG_INFINITY;
        // Separated rows are dropped once a node, since dropping them in every round could cycle.
        let mut may_drop = node.origin.is_some();
        loop {
            let mut point = self.relaxation.solve(self.end, budget)?;
            node.bound = node.bound.max(point.bound);
            if let Some((item, value, bound)) = node.origin.take() {
                self.pseudocosts.record(
                    item,
                    node.decisions[item] == Some(true),
                    value,
                    point.bound - bound,
                );
            }
            if is_root {
                callbacks.progress(node.bound.min(callbacks.cutoff()));
            }
            if node.bound >= callbacks.cutoff() || point.status != LpStatus::Optimal {
                return Ok(point);
            }
            let snap = |value: &f64| {
                if (value - value.round()).abs() <= TOLERANCE { value.round() } else { *value }
                    .clamp(0.0, 1.0)
            };
            let values: Vec<_> = point.values[..program.items()].iter().map(snap).collect();
            let mut has_changed =
                self.relaxation.admit_violated(&point)? || self.relaxation.raise_penalty(&point)?;
            if !has_changed {
                has_changed = self.relaxation.add_violated(&callbacks.separate(&values), &point)?;
                if has_changed && std::mem::take(&mut may_drop) {
                    self.relaxation.drop_idle_cuts(rules.idle)?;
                }
            }
            if has_changed {
                if self.relaxation.work < self.end {
                    continue;
                }
                point.status = LpStatus::Stopped;
                return Ok(point);
            }
            callbacks.round(&values);
            let left = callbacks.cutoff() - point.bound;
            node.stalls += usize::from(point.bound - before < rules.least_gain * left);
            if left <= 0.0 || node.stalls > rules.stalls || node.rounds >= rules.rounds {
                return Ok(point);
            }
            let cuts = separate(program, &point.values, self.relaxation.tight_sets(&point), budget);
            if cuts.is_empty() {
                return Ok(point);
            }
            self.relaxation.drop_idle_cuts(rules.idle)?;
            self.relaxation.add_cuts(cuts)?;
            (node.rounds, before) = (node.rounds + 1, point.bound);
        }
    }
}

/// Decides the undecided items whose other side lies at or beyond the cutoff.
fn fix(decisions: &mut Decisions, point: &Point, cutoff: f64) {
    for (decision, &cost) in decisions.iter_mut().zip(&point.reduced_costs) {
        if decision.is_none() && point.bound + cost.abs() * (1.0 - 4.0 * f64::EPSILON) >= cutoff {
            *decision = Some(cost < 0.0);
        }
    }
}
