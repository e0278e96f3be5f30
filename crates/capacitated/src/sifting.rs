//! Sifting (Bixby and others 1992), for problems with far more candidates than open sites.
//!
//! The ascent runs on a working set of sites. Pricing all sites at its multipliers gives a bound for
//! the whole problem, and the sites that the working set lacks most.

use crate::bounds::Root;
use crate::first_stage;
use crate::heuristics;
use crate::model::{Incumbent, Model, Part, Plan};
use crate::tuning;
use location_control::Budget;
use location_core::SolveError;
use location_core::unstable::site_cells;

#[derive(Debug)]
pub(crate) struct Sifting<'a> {
    working: Part<'a>,
    root: Root,
    found: Incumbent,
    /// The cell of each site of the whole problem. A round adds at most one site from each.
    cells: Vec<usize>,
    /// The pricings in a row that have gained little.
    slow: usize,
}

impl<'a> Sifting<'a> {
    /// Finds the first solutions on the sites that are marked, and those of the `hint`.
    pub(crate) fn new(
        model: &Model<'a>,
        mut is_kept: Vec<bool>,
        hint: &[usize],
        best: &mut Incumbent,
        budget: &Budget,
    ) -> Result<Self, SolveError> {
        hint.iter().for_each(|&site| is_kept[site] = true);
        let mut working = model.on_sites(&is_kept);
        let hint: Vec<_> = hint.iter().filter_map(|&site| working.position(site)).collect();
        working.model.begin_lists(budget);
        let mut found = Incumbent::within(&working.model, best);
        let (root, _) = first_stage::run(&mut working.model, &hint, &mut found, budget)?;
        let origins: Vec<_> = model.sites.iter().map(|site| site.origin).collect();
        let cells = site_cells(model.statement.instance(), &origins, working.sites.len());
        let sifting = Self { working, root, found, cells, slow: 0 };
        sifting.hand_over(model, best, budget);
        Ok(sifting)
    }

    /// Offers the working set's plan, and moves its sites to better ones outside that set.
    fn hand_over(&self, model: &Model, best: &mut Incumbent, budget: &Budget) {
        if let Some((open, shares)) = self.found.plan().map(|plan| self.working.lift(plan)) {
            heuristics::improve(
                model,
                Plan::new(model, open, shares),
                tuning::LATER_PASSES,
                best,
                budget,
            );
        }
    }

    /// Swaps the sites of a covering model within the working set.
    pub(crate) fn swap(
        &mut self,
        model: &Model<'a>,
        best: &mut Incumbent,
        patience: usize,
        budget: &Budget,
    ) {
        self.renew(model, best, []);
        heuristics::swaps::search(&mut self.working.model, &mut self.found, patience, budget);
        if self.found.cost() < best.cost() {
            self.hand_over(model, best, budget);
        }
    }

    /// Adds these sites and the incumbent's to the working set, and takes up the incumbent.
    fn renew(
        &mut self,
        model: &Model<'a>,
        best: &Incumbent,
        sites: impl IntoIterator<Item = usize>,
    ) {
        let open = best.plan().into_iter().flat_map(|plan| plan.open.iter().copied());
        let new: Vec<_> =
            open.chain(sites).filter(|&site| self.working.position(site).is_none()).collect();
        if !new.is_empty() {
            let multipliers = self.root.multipliers.of_whole(model, &self.working);
            self.working = model.on_sites(&model.marks(&[&new[..], &self.working.sites].concat()));
            self.root.move_to(&self.working.model, multipliers.of_part(model, &self.working));
        }
        self.found = Incumbent::within(&self.working.model, best);
        best.plan().into_iter().for_each(|plan| _ = self.found.offer(self.working.lower(plan)));
    }

    /// Ascends on the working set, bounds the whole problem at its `root`, and renews the set.
    /// Says whether more of that would gain little.
    pub(crate) fn advance(
        &mut self,
        model: &mut Model<'a>,
        root: &mut Root,
        best: &mut Incumbent,
        budget: &Budget,
    ) -> Result<bool, SolveError> {
        let before = self.found.cost();
        // Cliques among the working set would not hold back the other sites, so they spoil the bound.
        self.root.adds_cliques = false;
        for _ in 0..tuning::SIFTING_ROUNDS {
            // Multipliers from an aggregation give a first bound as they are.
            if !self.found.is_done(budget) && (self.root.is_guess || root.bound.is_finite()) {
                self.root.advance(
                    &mut self.working.model,
                    &mut self.found,
                    budget,
                    heuristics::round(budget),
                )?;
            }
        }
        if self.found.cost() < before {
            self.hand_over(model, best, budget);
        }
        let (multipliers, last) =
            (self.root.multipliers.of_whole(model, &self.working), root.bound);
        let Some(values) = root.price(model, multipliers, self.root.marginal, best, budget) else {
            return Ok(true);
        };
        root.work += std::mem::take(&mut self.root.work);
        let gap = best.cutoff().min(2.0 * root.bound.abs()) - root.bound;
        let is_slow = root.bound - last
            <= if model.has_conflicts() {
                tuning::SPACED_PROGRESS
            } else {
                tuning::SIFTING_PROGRESS
            } * gap.min(tuning::WIDE_GAP * root.bound.abs());
        self.slow = if is_slow || !root.bound.is_finite() { self.slow + 1 } else { 0 };

        let mut picks =
            vec![(self.root.marginal, None); self.cells.iter().max().map_or(0, |last| last + 1)];
        for site in (0..values.len()).filter(|&site| self.working.position(site).is_none()) {
            let pick = &mut picks[self.cells[site]];
            if values[site] < pick.0 {
                *pick = (values[site], Some(site));
            }
        }
        self.renew(model, best, picks.into_iter().filter_map(|pick| pick.1));
        Ok(self.slow > 1)
    }
}
