//! The problem on candidate sites, by Lagrangean relaxation of the demand rows and subgradient ascent:
//! the thesis's RDAH and RUDAH (Figures 6.4 and 7.12).

use super::inspection::Inspection;
use super::mip;
use crate::geometry::Point;
use crate::heuristics::alternation::Layout;
use crate::heuristics::rejection::generator;
use crate::model::error::SolveError;
use crate::model::incumbent::Incumbent;
use crate::model::reduced::Model;
use allocation::continuous;
use location_control::Budget;
use rand::RngExt;
use relax::{Ascent, Evaluation, Relaxation, Step};
use std::collections::HashSet;
use std::ops::ControlFlow;

/// The search for the best plan on candidate sites.
#[derive(Debug)]
pub(crate) struct DiscreteRelaxation<'a> {
    model: &'a Model,
    candidates: &'a [Point],
    inspection: Inspection<'a>,
    layout: Layout<'a>,
    /// The best plan on the candidates, and a bound on such plans only.
    pub(crate) best: Incumbent,
    /// If wanted, the best plan reached by letting the facilities leave the candidates.
    pub(crate) free: Option<Incumbent>,
    /// The best multipliers: a price for a unit of each customer's demand, the thesis's −μ.
    pub(crate) prices: Vec<f64>,
    /// Choices of candidates that have been descended from.
    tried: HashSet<Vec<usize>>,
    budget: Budget,
}

impl<'a> DiscreteRelaxation<'a> {
    /// Starts from the candidates nearest to `start`, or from random ones.
    pub(crate) fn new(
        model: &'a Model,
        candidates: &'a [Point],
        start: Option<&[Point]>,
        budget: &Budget,
    ) -> Result<Self, SolveError> {
        let inspection = Inspection::new(model, candidates)?;
        let mut random = generator(budget, 0);
        let site = |facility: usize| match start.filter(|_| !budget.is_spent()) {
            Some(sites) => {
                let away = |site: &Point| model.metric.distance(*site, sites[facility]);
                let nearest =
                    candidates.iter().map(|s| (away(s), *s)).min_by(|a, b| a.0.total_cmp(&b.0));
                nearest.map_or(candidates[0], |nearest| nearest.1)
            }
            None => candidates[random.random_range(0..candidates.len())],
        };
        let mut layout =
            Layout::new(model, (0..model.facilities.len()).map(site).collect(), budget);
        layout.descend_on(candidates, budget);
        Ok(Self {
            model,
            candidates,
            inspection,
            best: Incumbent::new(layout.plan().clone(), &budget.nested()),
            free: None,
            prices: layout.prices(),
            layout,
            tried: HashSet::new(),
            budget: budget.clone(),
        })
    }

    /// Ascends with the thesis's settings, and then [finishes](Self::finish).
    pub(crate) fn solve(&mut self, nodes: u64, budget: &Budget) -> Result<(), SolveError> {
        self.ascend(Ascent::subgradient().patience(20).last_factor(2.0 / 32768.0))?;
        self.finish(nodes, budget)
    }

    pub(crate) fn ascend(&mut self, ascent: Ascent) -> Result<(), SolveError> {
        self.keep();
        let (start, budget) = (self.prices.clone(), self.budget.clone());
        let dual =
            ascent.goal(self.best.goal).run(self, start, &budget).map_err(SolveError::solver)?;
        self.best.raise(dual.bound());
        self.prices = dual.into_multipliers();
        Ok(())
    }

    /// Searches this many `nodes` of the MIP over the sites that the relaxation cannot rule out.
    pub(crate) fn finish(&mut self, nodes: u64, budget: &Budget) -> Result<(), SolveError> {
        if nodes == 0 || self.best.is_done(budget) {
            return Ok(());
        }
        self.inspection.inspect(&self.prices, true, budget);
        let room = self.best.cost() * (1.0 + 1e-9) - self.bound_at(&self.prices);
        let sites = |class: usize| {
            let most = self.inspection.best(class).1 + room;
            let open =
                (0..self.candidates.len()).filter(|&at| self.inspection.value(class, at) <= most);
            open.map(|at| self.candidates[at]).collect()
        };
        let sites: Vec<Vec<Point>> = (0..self.model.classes.len()).map(sites).collect();
        if budget.is_spent() {
            return Ok(());
        }
        let (found, bound) = mip::solve(self.model, &sites, self.best.cost(), nodes, budget)?;
        self.best.raise(bound);
        if let Some(sites) = found {
            self.layout.restart(&sites, budget);
            self.keep();
        }
        Ok(())
    }

    /// The best plan with the facilities set free.
    pub(crate) fn into_free(self) -> Incumbent {
        self.free.unwrap_or(Incumbent::new(self.best.plan, &self.budget))
    }

    /// Records the layout, which is on candidates, and the free plan that it leads to.
    fn keep(&mut self) {
        self.best.offer(self.layout.plan().clone());
        if let Some(free) = &mut self.free {
            self.layout.descend(&self.budget);
            free.offer(self.layout.plan().clone());
            free.report("discrete approximation", &self.budget);
        }
    }

    /// The relaxation's value at the prices last inspected, less a margin for rounding.
    fn bound_at(&self, prices: &[f64]) -> f64 {
        let classes = self.model.classes.iter().enumerate();
        let values =
            classes.map(|(class, members)| members.len() as f64 * self.inspection.best(class).1);
        self.model.dual_bound(prices, values)
    }
}

impl Relaxation for DiscreteRelaxation<'_> {
    fn rows(&self) -> usize {
        self.model.customers()
    }

    fn scale(&self, row: usize) -> f64 {
        self.model.demands[row].recip()
    }

    fn incumbent(&self) -> f64 {
        self.best.cost()
    }

    fn evaluate(&mut self, prices: &[f64], subgradient: &mut [f64]) -> Evaluation {
        let model = self.model;
        self.inspection.inspect(prices, false, &self.budget);
        subgradient.copy_from_slice(&model.demands);
        let (mut values, mut shipments) = (vec![0.0; prices.len()], Vec::new());
        for (class, members) in model.classes.iter().enumerate() {
            let facility = model.representative(class);
            model.reduced_costs(
                facility,
                self.candidates[self.inspection.best(class).0],
                prices,
                &mut values,
            );
            continuous::fill(&values, &model.demands, facility.load, &mut shipments);
            for &(customer, amount) in &shipments {
                subgradient[customer] -= members.len() as f64 * amount;
            }
        }
        Evaluation::bound(self.bound_at(prices))
    }

    fn inspect(&mut self, _step: &Step<'_>) -> ControlFlow<()> {
        let mut chosen = vec![0; self.model.facilities.len()];
        for (class, members) in self.model.classes.iter().enumerate() {
            chosen[members[0]] = self.inspection.best(class).0;
            if members.len() > 1 {
                // Identical facilities all choose one site; they are spread over the best few.
                let mut ranked: Vec<usize> = (0..self.candidates.len()).collect();
                let value = |at: &usize| self.inspection.value(class, *at);
                ranked.sort_by(|a, b| value(a).total_cmp(&value(b)));
                members.iter().zip(ranked.iter().cycle()).for_each(|(&f, &at)| chosen[f] = at);
            }
        }
        let sites: Vec<Point> = chosen.iter().map(|&at| self.candidates[at]).collect();
        if !self.budget.is_spent() && self.tried.insert(chosen) {
            self.layout.restart(&sites, &self.budget);
            self.layout.descend_on(self.candidates, &self.budget);
            self.keep();
        }
        ControlFlow::Continue(())
    }
}
