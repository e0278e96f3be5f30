//! The tree of a proof: best-bound search with diving and reduced-cost fixing, written out depth first.
//!
//! A node that is never explored becomes a leaf with its parent's bound, so the search may stop at any
//! time.

use super::lagrangean::Priced;
use super::model::Model;
use super::nodes::{self, Bounded};
use super::program::{Relaxed, Sets};
use super::recorder::Recorder;
use super::{Found, Target};
use crate::{Result, text, tuning};
use certify::unstable::{Evaluation, Family, MOST_SUMMANDS, Multipliers};
use location_control::{Budget, Frontier};
use location_core::unstable::State;
use std::rc::Rc;

const PHASE: &str = "certificate";

/// The lines of a node, and the first of its two children, on which the site is closed.
#[derive(Debug, Default)]
struct Written {
    lines: String,
    children: Option<usize>,
}

/// A node that is still to be explored.
#[derive(Clone, Debug)]
struct Node {
    /// Its position among the written ones.
    at: usize,
    states: Vec<State>,
    /// The multipliers that the checker holds at this point.
    multipliers: Rc<Multipliers>,
    bound: f64,
    split: Option<setcover::Split>,
}

#[derive(Debug)]
struct Tree<'a> {
    target: Target,
    recorder: Recorder<'a>,
    written: Vec<Written>,
    /// The least bound of a leaf that stays below the cutoff. No other node need pass it.
    weakest: f64,
    bytes: usize,
    evaluations: usize,
}

/// Proves the target below a root that falls short of it. A good solution has this many `open` sites.
pub(super) fn search(
    mut model: Model,
    root: Priced,
    open: usize,
    recorder: Recorder,
    budget: &Budget,
) -> Result<Found> {
    let (target, written) = (model.target, vec![Written::default()]);
    let mut tree =
        Tree { target, recorder, written, weakest: f64::INFINITY, bytes: 0, evaluations: 0 };
    let mut first = Node {
        at: 0,
        states: model.states.clone(),
        multipliers: Rc::default(),
        bound: 0.0,
        split: None,
    };
    tree.record(&mut first, root)?;
    model.states.clone_from(&first.states);
    if !model.is_covering() {
        // A plan in which a client pays this much more than its multiplier is beyond the cutoff.
        let gap = tuning::HEADROOM * (target.cost - first.bound);
        let level = |origin| first.multipliers.get(Family::Clients, origin) + gap;
        let levels: Vec<_> = model.clients.iter().map(|client| level(client.origin)).collect();
        model.clients.iter_mut().for_each(|client| (client.pairs, client.cap) = (Vec::new(), 0.0));
        model.grow(&levels, budget);
    }
    let core = model.restricted(&first.states);
    drop(model);
    let suits_lp =
        (core.is_covering() || open > tuning::FEW_SITES) && core.pairs() <= tuning::MOST_LP_PAIRS;
    let sets = (suits_lp && !budget.is_spent()).then(|| Sets::new(&core, &first.multipliers));
    let warn = |error: &setcover::Error| budget.warn(PHASE, error);
    let mut lp = sets.as_ref().and_then(|sets| Relaxed::new(&core, sets).inspect_err(warn).ok());

    let (mut waiting, mut is_diving) = (Frontier::new(), false);
    waiting.push(first.bound, first);
    while !tree.must_stop(&core, waiting.len(), budget) {
        waiting.prune(tree.cutoff());
        let Some((_, node)) = (if is_diving { waiting.pop_newest() } else { waiting.pop_best() })
        else {
            break;
        };
        let children = tree.explore(&core, node, &mut lp, budget)?;
        // A dive keeps the LP's basis of use, but leaves the least bound where it is.
        is_diving = !children.is_empty() && lp.is_some();
        waiting.extend(children.into_iter().map(|child| (child.bound, child)));
        budget.count_nodes(1);
        budget.report_tree(
            PHASE,
            &target.goal,
            target.cost,
            waiting.bound().min(tree.cutoff()),
            waiting.len(),
        );
    }
    let is_reached = waiting.bound().min(tree.weakest) >= target.cutoff;
    Ok(Found { steps: tree.into_steps(), is_reached })
}

impl Tree<'_> {
    fn cutoff(&self) -> f64 {
        self.target.cutoff.min(self.weakest)
    }

    /// Whether another node would leave no time to check, or make the proof too large.
    fn must_stop(&self, core: &Model, waiting: usize, budget: &Budget) -> bool {
        let (clients, sites) = (core.statement().instance().client_count(), core.states.len());
        let terms = clients + sites + self.recorder.cut_count();
        budget.is_spent()
            || budget
                .remaining()
                .is_some_and(|left| left < self.recorder.checking.mul_f64(tuning::CHECKING))
            || self.bytes + self.recorder.cuts.len() > tuning::MOST_BYTES
            || waiting * size_of::<f64>() * terms > tuning::MOST_WAITING_BYTES
            || 2 * self.evaluations * terms > MOST_SUMMANDS
            || self.recorder.is_laborious()
    }

    /// Writes a bound of the node, and fixes the sites whose other side it rules out.
    fn record(&mut self, node: &mut Node, priced: Priced) -> Result {
        let (cutoff, lines) = (self.cutoff(), &mut self.written[node.at].lines);
        let before = lines.len();
        let (multipliers, evaluation) =
            self.recorder.bound(lines, &node.states, &node.multipliers, priced)?;
        (node.multipliers, node.bound) = (Rc::new(multipliers), node.bound.max(evaluation.bound));
        if node.bound < cutoff {
            fix(lines, &mut node.states, &evaluation, cutoff);
        }
        (self.bytes, self.evaluations) = (self.bytes + lines.len() - before, self.evaluations + 1);
        Ok(())
    }

    /// Bounds a node, and returns its children.
    fn explore(
        &mut self,
        core: &Model,
        mut node: Node,
        lp: &mut Option<Relaxed>,
        budget: &Budget,
    ) -> Result<Vec<Node>> {
        while node.bound < self.cutoff() && !budget.is_spent() {
            if let Some(priced) = nodes::settled(core, &node.states, budget) {
                self.record(&mut node, priced)?;
                break;
            }
            let Bounded { priced, candidates, split } = self.bound(core, &node, lp, budget)?;
            let is_closed = priced.bound >= self.cutoff();
            self.record(&mut node, priced)?;
            node.split = None;
            // A certificate cannot state all duals of an LP, such as those of its upper bounds.
            if is_closed && candidates.is_empty() && node.bound < self.cutoff() {
                return self.explore(core, node, &mut None, budget);
            }
            let is_free = |&&site: &&usize| node.states[site] == State::Free;
            match candidates.iter().find(is_free) {
                Some(&site) if node.bound < self.cutoff() => {
                    return Ok(self.branch(Node { split, ..node }, site));
                }
                // The LP's solution is a plan, so no tree can prove more than its cost.
                _ if candidates.is_empty() => break,
                // Every candidate has been fixed, which changes the bound.
                _ => {}
            }
        }
        self.weakest = self.weakest.min(if node.bound < self.target.cutoff {
            node.bound
        } else {
            f64::INFINITY
        });
        Ok(Vec::new())
    }

    /// Bounds a node by the LP, or by an ascent if there is none or it fails.
    fn bound(
        &mut self,
        core: &Model,
        node: &Node,
        lp: &mut Option<Relaxed>,
        budget: &Budget,
    ) -> Result<Bounded> {
        if let Some(relaxed) = lp {
            let stop = Target { cutoff: self.cutoff(), ..self.target }.stop();
            match relaxed.bound(&node.states, node.split, stop, &mut self.recorder, budget)? {
                Ok(bounded) => return Ok(bounded),
                Err(error) => budget.warn(PHASE, error),
            }
            *lp = None;
        }
        nodes::ascend(core, &node.states, &node.multipliers, budget)
    }

    fn branch(&mut self, node: Node, site: usize) -> Vec<Node> {
        let first = self.written.len();
        text::line(&mut self.written[node.at].lines, "branch", [site]);
        self.written[node.at].children = Some(first);
        self.written.resize_with(first + 2, Written::default);
        let child = |(at, state)| {
            let mut child = Node { at, ..node.clone() };
            child.states[site] = state;
            child
        };
        (first..).zip([State::Closed, State::Open]).map(child).collect()
    }

    fn into_steps(self) -> String {
        let (mut steps, mut stack) = (self.recorder.cuts, vec![0]);
        while let Some(Written { lines, children }) = stack.pop().map(|at| &self.written[at]) {
            steps.push_str(lines);
            match children {
                Some(first) => stack.extend([first + 1, *first]),
                None => steps.push_str("leaf\n"),
            }
        }
        steps
    }
}

/// Decides the free sites whose other side reaches the cutoff, and writes that.
fn fix(lines: &mut String, states: &mut [State], evaluation: &Evaluation, cutoff: f64) {
    for (step, state) in [("close", State::Closed), ("open", State::Open)] {
        let is_forced = |&site: &usize| {
            states[site] == State::Free
                && evaluation.bound_if(site, state == State::Closed) >= cutoff
        };
        let sites: Vec<_> = (0..states.len()).filter(is_forced).collect();
        sites.iter().for_each(|&site| states[site] = state);
        text::line(lines, step, sites);
    }
}
