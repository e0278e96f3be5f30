//! The least cover of one connected component: local search in turns with a bound.

use super::presolve::Problem;
use super::trees::Trees;
use super::windows::Windows;
use crate::unicost::bounds::{Iterate, PrimalDual, certify};
use crate::unicost::relation::{Relation, gather};
use crate::unicost::runs::Runs;
use crate::unicost::tuning::{
    CLOSE_ENOUGH, FIRST_PASS, LAST_PASS, ROUGH_ENOUGH, SEARCH_SHARE, Tuning, WINDOWS_GAP,
};
use crate::unicost::weighting::{ListedSwaps, Weighting};
use location_control::Budget;

pub(super) struct Component {
    swaps: ListedSwaps,
    labels: Vec<u32>,
    search: Weighting,
    /// The least cover found.
    best: Vec<u32>,
    /// No cover has fewer sites.
    pub(super) bound: usize,
    stage: Stage,
    /// The work spent on the bound.
    bound_work: usize,
    has_had_windows: bool,
}

/// What raises the bound next.
enum Stage {
    Start,
    /// With the iterations of the current pass.
    Fractional(Box<PrimalDual>, usize),
    /// With the LP and the length of its next pass, which go on afterwards.
    Windows(Box<Windows>, Box<PrimalDual>, usize),
    Trees(Box<Trees>),
    /// The component is solved, or too large for a tree.
    Exhausted,
}

impl Component {
    /// Starts from a greedy cover. Every client must have a site.
    pub(super) fn new(
        Problem { columns, labels, iterate }: Problem,
        budget: &Budget,
    ) -> Option<Self> {
        let relation = Relation::from_columns(columns, iterate.duals.len());
        let (mut swaps, mut search) = (ListedSwaps::new(relation), Weighting::new(1, budget));
        search.load(&swaps, std::iter::repeat_n(1, swaps.relation.clients()), Vec::new());
        if !search.seek(&mut swaps, usize::MAX, usize::MAX, budget) {
            return None;
        }
        search.drop_redundant(&swaps);
        let best = search.open().to_vec();
        Some(Self {
            swaps,
            labels,
            search,
            best,
            bound: 1,
            stage: Stage::Start,
            bound_work: 0,
            has_had_windows: false,
        })
    }

    pub(super) fn pairs(&self) -> usize {
        self.swaps.relation.pairs()
    }

    pub(super) fn work(&self) -> usize {
        self.search.work + self.bound_work
    }

    pub(super) fn size(&self) -> usize {
        self.best.len()
    }

    pub(super) fn sites(&self) -> Vec<u32> {
        gather(&self.labels, &self.best)
    }

    pub(super) fn is_solved(&self) -> bool {
        self.bound >= self.best.len()
    }

    pub(super) fn is_exhausted(&self) -> bool {
        matches!(self.stage, Stage::Exhausted)
    }

    /// Works for about `work` on covers of at most `most` sites, which must never rise from call to
    /// call. It returns early when it finds one, or proves that there is none.
    pub(super) fn run(&mut self, most: usize, work: usize, tuning: &Tuning, budget: &Budget) {
        let (most, size) = (most.min(self.size() - 1), self.size());
        let end = self.work() + work;
        while self.bound <= most && self.size() == size && self.work() < end && !budget.is_spent() {
            let slice = (end - self.work()).min(self.work() / 2 + 1);
            // Local search has a head start, since a cover makes the bound unnecessary.
            let due = tuning.longest_head_start.min(tuning.head_start * self.pairs())
                + (SEARCH_SHARE * self.bound_work as f64) as usize;
            if self.search.work < due || self.is_exhausted() {
                let end = self.search.work + slice;
                if self.search.seek(&mut self.swaps, most, end, budget) {
                    self.search.drop_redundant(&self.swaps);
                    self.best = self.search.open().to_vec();
                }
            } else {
                self.raise_bound(most, slice, tuning, budget);
            }
        }
        if self.is_solved() {
            self.stage = Stage::Exhausted;
        }
    }

    fn raise_bound(&mut self, most: usize, work: usize, tuning: &Tuning, budget: &Budget) {
        let (relation, end) = (&self.swaps.relation, self.bound_work + work);
        let is_wide = |estimate: f64| (most + 1) as f64 >= (1.0 + WINDOWS_GAP) * estimate;
        match &mut self.stage {
            Stage::Start => {
                let matrix = Runs::from_columns(&relation.columns, relation.clients());
                let (values, duals) = (vec![0.0; relation.sites()], vec![0.0; relation.clients()]);
                let solver = PrimalDual::new(matrix, Iterate { values, duals });
                self.stage = Stage::Fractional(Box::new(solver), FIRST_PASS);
            }
            Stage::Fractional(solver, length) => {
                if !solver.run(*length, &mut self.bound_work, end, budget) {
                    return;
                }
                let (bound, _) =
                    certify(&relation.rows, &relation.columns, &mut solver.latest.duals.clone());
                self.bound = self.bound.max(bound.ceil() as usize);
                self.bound_work += 3 * relation.pairs();
                *length += *length / 2;
                let estimate = solver.latest.estimate();
                // Windows make up for the error of rough duals, and gain more from them.
                let is_due = estimate - bound < ROUGH_ENOUGH * estimate
                    && self.bound >= tuning.windows_from
                    && is_wide(estimate);
                let is_close = estimate - bound < CLOSE_ENOUGH;
                if is_due && !std::mem::replace(&mut self.has_had_windows, true) {
                    let windows = Windows::new(relation, &solver.latest, tuning.first_window);
                    self.stage = Stage::Windows(Box::new(windows), solver.clone(), *length);
                } else if self.bound <= most && (is_close || *length > LAST_PASS) {
                    let trees = Trees::new(relation, std::mem::take(&mut solver.latest), tuning);
                    self.stage =
                        trees.map_or(Stage::Exhausted, |trees| Stage::Trees(Box::new(trees)));
                }
            }
            Stage::Windows(windows, solver, length) => {
                windows.run(relation, &mut self.bound_work, end, budget);
                self.bound = self.bound.max(windows.bound());
                if windows.is_finished() || !is_wide(solver.latest.estimate()) {
                    self.stage = Stage::Fractional(solver.clone(), *length);
                }
            }
            Stage::Trees(trees) => {
                let bracket = (&mut self.bound, &mut self.best);
                self.bound_work += trees.run(relation, bracket, most, work, budget);
            }
            Stage::Exhausted => {}
        }
    }
}
