//! Local search beside the bounds, in rounds of equal work.

use super::bracket::Bracket;
use super::exact::{Packing, Tree, Verdict};
use super::fractional::FractionalCover;
use super::heuristics::{Spreading, Traversal};
use super::model::Space;
use super::tuning::{self, Tuning};
use location_control::{Budget, Goal};
use std::sync::atomic::{AtomicBool, Ordering};

/// The best solution and bound that the budget allows.
pub(super) fn search(space: &Space, goal: Goal, tuning: &Tuning, budget: &Budget) -> Bracket {
    let mut traversal = Traversal::new(space);
    traversal.extend(space.count.saturating_sub(1), budget);
    let bound = if space.count > 0 { traversal.bound(budget) } else { f64::INFINITY };
    traversal.extend(space.count, budget);
    let (first, scale) = (traversal.order.clone(), space.objective(&traversal.order));
    let sites = if space.quotas.allow(&first) { first } else { space.quotas.cheapest.clone() };
    let mut bracket = Bracket { value: space.objective(&sites), sites, bound: f64::INFINITY, goal };
    bracket.lower(space.distance(bound.min(space.cap)));
    let is_over = |phase, bracket: &Bracket| {
        budget.report(phase, &goal, -bracket.value, -bracket.bound);
        bracket.is_closed() || budget.is_spent()
    };
    if is_over("farthest first", &bracket) {
        return bracket;
    }
    traversal.extend(
        tuning::PROBES_PER_SITE * (space.count + space.fixed.len()).max(tuning::BLOCK),
        budget,
    );
    let scale = if scale.is_finite() { scale } else { bracket.value };
    let mut spreading = Spreading::new(space, &bracket, traversal.order, scale, budget.seed());
    let mut work = tuning.first_work * space.count;
    spreading.run(&mut bracket, work, || budget.is_spent());
    let mut prover = Prover::new(space, tuning);
    let (mut total, mut improved_at) = (0, 0);
    while !is_over(prover.phase(), &bracket) {
        if prover.is_stuck && total > 2 * improved_at + tuning::PATIENCE {
            break;
        }
        let (value, mut other, is_proven) =
            (bracket.value, bracket.clone(), AtomicBool::new(false));
        let stops = || is_proven.load(Ordering::Relaxed) || budget.is_spent();
        let prove = || {
            let spent = prover.run(&mut other, work, budget);
            is_proven.store(other.is_closed(), Ordering::Relaxed);
            spent
        };
        let (spent, ()) = budget.join(prove, || spreading.run(&mut bracket, work, stops));
        if other.is_closed() {
            // How far local search came depends on timing, so its result is not used.
            bracket = other;
        } else {
            bracket.bound = other.bound;
            bracket.offer(space, other.sites, other.value);
        }
        total += work;
        improved_at = if bracket.value > value { total } else { improved_at };
        work = (work + work / 3 + 1).max(spent).min(tuning::MOST_WORK);
    }
    bracket
}

enum Exact<'a> {
    Tree(Tree<'a>),
    Packing(Box<Packing<'a>>),
}

/// Lowers the bound: by fractional covers if the sites are many, and then by exact searches at
/// distances ever nearer to the incumbent's.
struct Prover<'a> {
    space: &'a Space<'a>,
    uses_tree: bool,
    /// The passes of the fractional cover that may still fail to lower the bound notably.
    passes_left: usize,
    /// That cover, and the distance at which its next pass should just succeed.
    cover: Option<(FractionalCover<'a>, f64)>,
    /// The search in progress, and its distance.
    exact: Option<(Exact<'a>, f64)>,
    /// A distance at which the exact search was too large. It is larger still at smaller ones.
    floor: f64,
    /// Whether the bound has come so near to the floor that nothing is left to try.
    is_stuck: bool,
}

impl<'a> Prover<'a> {
    fn new(space: &'a Space<'a>, tuning: &Tuning) -> Self {
        let passes_left =
            if space.count >= tuning.fractional_from { tuning::STALLED_PASSES.0 } else { 0 };
        let uses_tree = space.count <= tuning.tree_up_to;
        Self {
            space,
            uses_tree,
            passes_left,
            cover: None,
            exact: None,
            floor: -1.0,
            is_stuck: false,
        }
    }

    fn phase(&self) -> &'static str {
        match () {
            () if self.passes_left > 0 => "fractional cover",
            () if self.is_stuck => "local search",
            () if self.uses_tree => "decremental clustering",
            () => "branch-and-cut",
        }
    }

    /// Works for about this much `work`, and returns what it has spent, which may be more.
    fn run(&mut self, bracket: &mut Bracket, work: usize, budget: &Budget) -> usize {
        let mut spent = 0;
        while spent < work && !self.is_stuck && !bracket.is_closed() && !budget.is_spent() {
            if self.passes_left > 0 {
                self.passes_left = self.pass(bracket, &mut spent, budget).unwrap_or(0);
            } else {
                self.cover = None;
                spent += self.decide(bracket, work - spent, budget);
            }
        }
        spent
    }

    /// Makes a pass of the fractional cover, and returns how many are left.
    fn pass(&mut self, bracket: &mut Bracket, work: &mut usize, budget: &Budget) -> Option<usize> {
        let (space, before) = (self.space, bracket.bound);
        if self.cover.is_none() {
            let distance = bracket.value.midpoint(before).min(tuning::FIRST_GUESS * bracket.value);
            self.cover = Some((
                FractionalCover::new(space, space.limit(distance), budget.seed())?,
                distance,
            ));
        }
        let (cover, guess) = self.cover.as_mut()?;
        let distance = guess.min(before).max(bracket.threshold());
        let ratio = cover.pass(space.limit(distance), work, budget)? / space.count as f64;
        if ratio < 1.0 {
            bracket.lower(distance);
        }
        // A cover's size falls about with the square of the distance, but it also falls from pass to
        // pass. So the distance falls by more than that law says, and rises by less.
        *guess =
            distance * ratio.powf(if ratio < 1.0 { 0.75 } else { 0.25 }) * tuning::GUESS_MARGIN;
        let (passes, gain) = tuning::STALLED_PASSES;
        Some(if bracket.bound < before * (1.0 - gain) { passes } else { self.passes_left - 1 })
    }

    /// Goes on with the exact search, or starts one halfway to the bound. Returns the work.
    fn decide(&mut self, bracket: &mut Bracket, work: usize, budget: &Budget) -> usize {
        let (space, threshold) = (self.space, bracket.threshold());
        self.exact.take_if(|exact| exact.1 < bracket.value);
        let mut before = 0;
        if let Some((Exact::Tree(tree), _)) = &self.exact {
            before = tree.work();
        } else if self.exact.is_none() {
            let low = threshold.max(self.floor);
            // Halving would never bring the bound near to zero, or down from infinity.
            let is_near = bracket.bound <= low * (1.0 + tuning::NEAR_GAP);
            let is_last = is_near || low == 0.0 || bracket.bound.is_infinite();
            let distance = if is_last { low } else { low.midpoint(bracket.bound) };
            self.is_stuck = distance <= self.floor;
            let limit = space.limit(distance);
            let exact = match self.uses_tree {
                _ if self.is_stuck => None,
                true => Tree::new(space, limit, budget).map(Exact::Tree),
                false => Packing::new(space, limit, budget)
                    .map(|packing| Exact::Packing(Box::new(packing))),
            };
            self.floor = if exact.is_some() { self.floor } else { distance };
            self.exact = exact.map(|exact| (exact, distance));
        }
        let Some((exact, distance)) = &mut self.exact else { return work };
        let (verdict, spent) = match exact {
            Exact::Tree(tree) => (tree.run(before + work, budget), tree.work() - before + 1),
            Exact::Packing(packing) => (packing.run(work, budget), work),
        };
        match verdict {
            Verdict::Undecided => return spent,
            Verdict::Found(sites) => bracket.offer(space, sites.clone(), space.objective(&sites)),
            Verdict::Refuted => bracket.lower(*distance),
            Verdict::Exhausted => self.floor = *distance,
        }
        self.exact = None;
        spent
    }
}
