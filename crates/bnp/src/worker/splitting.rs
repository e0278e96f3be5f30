//! Choosing a node's children by reliability branching (Achterberg, Koch and Martin 2005): strong
//! branching until a candidate's pseudocosts can be trusted.

use super::bounding::Purpose;
use super::{Worker, support};
use crate::path::cuts_off;
use crate::pseudocosts::{Move, score};
use crate::state::Open;
use crate::{Branching, Candidate};
use colgen::ColGenError;

/// The children of one candidate.
struct Split<B> {
    key: usize,
    distances: [f64; 2],
    children: [Open<B>; 2],
    score: f64,
}

impl<P: Branching> Worker<'_, P> {
    /// The children of the present node, the one to explore first in front.
    pub(super) fn split(
        &mut self,
        node: &Open<P::Decision>,
    ) -> Result<Vec<Open<P::Decision>>, ColGenError> {
        let (is_priced, pseudocosts) = (self.is_priced, &self.state.pseudocosts);
        let support = support(self.lane.master, is_priced);
        let child = |decision| {
            let idle = if is_priced && !cuts_off(&decision, &support) { node.idle + 1 } else { 0 };
            Open { idle, ..node.child([decision]) }
        };
        let candidates = self.problem.candidates(&support);
        if candidates.is_empty() {
            let children = self.problem.branch(&support).into_iter().map(child).collect();
            self.dive(node)?;
            return Ok(children);
        }
        let scored = |one: Candidate<_>| (pseudocosts.expected_score(one.key, one.distances), one);
        let mut ranked: Vec<_> = candidates.into_iter().map(scored).collect();
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
        ranked.truncate(self.settings.strong_candidates.max(1));
        let split = |(score, Candidate { key, distances, children })| {
            let children: [P::Decision; 2] = children;
            Split { key, distances, children: children.map(child), score }
        };
        let splits = ranked.into_iter().map(split).collect();
        self.dive(node)?;
        self.choose(splits, node.bound)
    }

    /// Tries the unreliable splits of a node of this `bound`, and returns the best one's children.
    fn choose(
        &mut self,
        splits: Vec<Split<P::Decision>>,
        bound: f64,
    ) -> Result<Vec<Open<P::Decision>>, ColGenError> {
        let has_choice = splits.len() > 1;
        let mut best: Option<Split<_>> = None;
        for mut split in splits {
            let Split { key, distances, .. } = split;
            let moves = [0, 1].map(|side| Move { key, side, distance: distances[side] });
            let is_tried = has_choice && !self.state.pseudocosts.is_reliable(key);
            let mut gains = [0.0; 2];
            for (side, child) in split.children.iter_mut().enumerate() {
                if is_tried && !self.closes(bound) && !self.budget.is_spent() {
                    let value = self.visit(child, Purpose::StrongBranching)?.unwrap_or(child.bound);
                    gains[side] = value.min(self.cutoff()) - bound;
                    self.state.pseudocosts.record(moves[side], gains[side]);
                } else {
                    child.origin = Some(moves[side]);
                }
            }
            if is_tried {
                split.score = score(gains);
            }
            // The child that gains less, or else moves less, is the likelier to hold the optimum.
            if (gains[1], distances[1]) <= (gains[0], distances[0]) {
                split.children.reverse();
            }
            if split.children.iter().any(|child| self.closes(child.bound)) {
                return Ok(split.children.into());
            }
            if best.as_ref().is_none_or(|best| split.score > best.score) {
                best = Some(split);
            }
        }
        Ok(best.map_or(Vec::new(), |best| best.children.into()))
    }
}
