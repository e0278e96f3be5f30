//! The aggregation of a model with many clients, on which regions move sites many times sooner.

use crate::bounds::{Multipliers, Root};
use crate::exact::Regions;
use crate::model::{Incumbent, Model, Part};
use crate::{heuristics, tuning};
use location_control::Budget;
use location_core::SolveError;
use location_core::unstable::Aim;

/// The problem with split demand on runs of clients. It has the sites of the whole, and gives no bound.
#[derive(Debug)]
pub(crate) struct Coarse<'a> {
    part: Part<'a>,
    /// The clients in a run.
    size: usize,
    root: Root,
    regions: Regions,
    found: Incumbent,
    /// The sites of the whole problem's plan when the two last exchanged plans.
    seen: Vec<usize>,
    /// The turns in a row that have not improved that plan.
    idle: usize,
}

impl<'a> Coarse<'a> {
    /// Offers the first solutions, unless the model has too few clients to aggregate.
    pub(crate) fn start(
        model: &Model<'a>,
        hint: &[usize],
        best: &mut Incumbent,
        budget: &Budget,
    ) -> Result<Option<Self>, SolveError> {
        // Sites that just reach one member of each run would miss many other clients.
        let must_reach = matches!(model.statement.aim(), Aim::Cheapest { .. });
        let Some((mut part, size)) =
            model.aggregate(model.likely_count().0).filter(|_| !must_reach)
        else {
            return Ok(None);
        };
        part.model.begin_lists(budget);
        let (mut found, nested) =
            (Incumbent::new(&part.model), budget.share(tuning::COARSE_TIME).nested());
        heuristics::start(&mut part.model, hint, &mut found, &nested);
        let root = Root::new(&part.model, Multipliers::guess(&part.model, found.plan()), true);
        let regions = Regions::new(&part.model, budget);
        let mut coarse = Self { part, size, root, regions, found, seen: Vec::new(), idle: 0 };
        coarse.lift(model, 0, best, budget);
        for (rounds, is_last) in [(tuning::EARLY_ROUNDS, false), (tuning::COARSE_ROUNDS, true)] {
            let (before, Self { part, root, regions, found, .. }) = (coarse.open(), &mut coarse);
            root.ascend(&mut part.model, rounds, found, &nested)?;
            if is_last {
                regions.run(&part.model, root, found, root.work, &nested)?;
            }
            if coarse.open() != before {
                coarse.lift(model, usize::from(is_last) * tuning::LATER_PASSES, best, budget);
            }
        }
        Ok(Some(coarse))
    }

    fn open(&self) -> Option<Vec<usize>> {
        self.found.plan().map(|plan| plan.open.clone())
    }

    /// Serves the true clients from the aggregation's sites, and improves that for so many `passes`.
    fn lift(&mut self, model: &Model, passes: usize, best: &mut Incumbent, budget: &Budget) {
        let is_wanted = best.cost().is_infinite() || !budget.is_spent();
        if let Some(plan) = self.found.plan().filter(|_| is_wanted) {
            let plan = heuristics::allocate(model, &plan.open, 1, budget);
            heuristics::improve(model, plan, passes, best, budget);
        }
    }

    /// A root of the whole `model` with the aggregation's multipliers, if it has any.
    pub(crate) fn root(&self, model: &Model) -> Option<Root> {
        let (root, plan) = (&self.root, self.found.plan().filter(|_| self.root.bound.is_finite())?);
        let multipliers =
            root.multipliers.of_members(model, &self.part, self.size, plan, &root.prices);
        let mut lifted = Root::new(model, multipliers, false);
        lifted.marginal = root.marginal;
        Some(lifted)
    }

    /// Solves regions for about this much `work`, from the incumbent's sites if they are new and
    /// better. Says whether that is still worth more than regions of the true clients.
    pub(crate) fn run(
        &mut self,
        model: &Model,
        best: &mut Incumbent,
        work: usize,
        budget: &Budget,
    ) -> Result<bool, SolveError> {
        let (nested, cost) = (budget.nested(), best.cost());
        if let Some(plan) = best.plan().filter(|plan| plan.open != self.seen) {
            self.found.offer(heuristics::allocate(&self.part.model, &plan.open, 1, budget));
        }
        let before = self.found.cost();
        self.regions.run(&self.part.model, &self.root, &mut self.found, work, &nested)?;
        if self.found.cost() < before {
            self.lift(model, tuning::LATER_PASSES, best, budget);
        }
        self.seen = best.plan().map(|plan| plan.open.clone()).unwrap_or_default();
        self.idle = if best.cost() < cost { 0 } else { self.idle + 1 };
        Ok(self.idle < tuning::IDLE_COARSE_TURNS && self.regions.share(&self.found) < 1.0)
    }
}
