//! The Lagrangean relaxation with cuts dualised too.
//!
//! A cut's price is a surcharge on the pairs of its clients and sites, and a rebate on opening those
//! sites. No surcharge is negative, so the pairs that are not stored still gain nothing.

use super::residual::Cut;
use crate::bounds::{Effort, Lagrangean, Multipliers, Restriction};
use crate::model::Incumbent;
use crate::tuning;
use location_core::SolveError;
use relax::{Evaluation, Relaxation, Step};
use std::ops::ControlFlow;

/// Like [`Lagrangean::ascend`] for a restriction that assigns no client, and moves the prices of the
/// `cuts` as well.
pub(super) fn ascend(
    relaxation: &mut Lagrangean,
    all: &Restriction,
    multipliers: &mut Multipliers,
    cuts: &mut [Cut],
    effort: Effort,
    best: &Incumbent,
) -> Result<(f64, f64), SolveError> {
    let Some(ascent) = relaxation.prepare(all, multipliers, effort, best) else {
        return Ok((f64::INFINITY, effort.factor));
    };
    let start = multipliers.0.iter().copied().chain(cuts.iter().map(|cut| cut.price)).collect();
    let (budget, mut tightened) =
        (relaxation.budget, Tightened::new(relaxation, cuts, multipliers));
    let dual = ascent.run(&mut tightened, start, budget).map_err(SolveError::solver)?;
    tightened.shift(dual.multipliers());
    multipliers.0 = tightened.shifted;
    let prices = &dual.multipliers()[multipliers.0.len()..];
    cuts.iter_mut().zip(prices).for_each(|(cut, &price)| cut.price = price);
    Ok((dual.bound(), dual.factor()))
}

/// Its multipliers are those of the plain relaxation, and then the prices of the cuts.
#[derive(Debug)]
struct Tightened<'t, 'a> {
    plain: &'t mut Lagrangean<'a>,
    cuts: &'t [Cut],
    /// The pairs that lie in the same cuts form a class. Class 0 lies in none, and each other in those
    /// of an earlier class and in one more cut.
    classes: Vec<(usize, usize)>,
    /// For each site in a cut, the class and the true cost of each entry of its column.
    entries: Vec<Vec<(u32, f64)>>,
    scales: Vec<f64>,
    /// The plain relaxation's multipliers at the latest point.
    shifted: Vec<f64>,
}

impl<'t, 'a> Tightened<'t, 'a> {
    fn new(plain: &'t mut Lagrangean<'a>, cuts: &'t [Cut], multipliers: &Multipliers) -> Self {
        let model = plain.model;
        let (mut classes, mut entries) = (vec![(0, 0)], vec![Vec::new(); model.sites.len()]);
        let mut last_cut = vec![usize::MAX; model.clients.len()];
        for (at, cut) in cuts.iter().enumerate() {
            cut.clients.iter().for_each(|&client| last_cut[client as usize] = at);
            let mut successors = vec![None; classes.len()];
            for &(site, _) in &cut.sites {
                let column = &plain.columns[site].entries;
                if entries[site].is_empty() {
                    entries[site] = column.iter().map(|entry| (0, entry.cost)).collect();
                }
                for (entry, (class, _)) in column.iter().zip(&mut entries[site]) {
                    if last_cut[entry.client as usize] == at {
                        *class = *successors[*class as usize].get_or_insert_with(|| {
                            classes.push((*class as usize, at));
                            classes.len() as u32 - 1
                        });
                    }
                }
                plain.work += 2 * column.len();
            }
        }
        let scale = |cut: &Cut| {
            let sum = |of: &dyn Fn(usize) -> f64| {
                cut.clients.iter().map(|&c| of(c as usize)).sum::<f64>()
            };
            let usual_price = sum(&|c| plain.scale(c)) / sum(&|c| model.clients[c].demand);
            let scale = tuning::CUT_SCALE * usual_price / cut.unit;
            if scale.is_normal() { scale } else { 1.0 }
        };
        let scales = cuts.iter().map(scale).collect();
        Self { plain, cuts, classes, entries, scales, shifted: multipliers.0.clone() }
    }

    /// How far a client's multiplier follows the price of a cut, for each unit of demand. A full site
    /// then keeps its value, so the ascent need not zigzag up that ridge.
    fn pull(cut: &Cut) -> f64 {
        1.0 - cut.residue / cut.unit
    }

    /// Sets the plain relaxation's multipliers for a point of the ascent.
    fn shift(&mut self, point: &[f64]) {
        let (clients, (own, prices)) =
            (&self.plain.model.clients, point.split_at(self.shifted.len()));
        self.shifted.copy_from_slice(own);
        for (cut, price) in self.cuts.iter().zip(prices) {
            let rise = Self::pull(cut) * (price - cut.price);
            for &client in &cut.clients {
                self.shifted[client as usize] += rise * clients[client as usize].demand;
            }
            self.plain.work += 4 * cut.clients.len();
        }
        for (client, own) in self.shifted[..clients.len()].iter_mut().enumerate() {
            let (least, most) = self.plain.range(client);
            *own = own.min(most).max(least);
        }
    }

    /// Puts the surcharges and rebates of these prices in place. Returns their constant term, less an
    /// allowance for rounding.
    fn charge(&mut self, prices: &[f64]) -> f64 {
        let mut surcharges = vec![0.0; self.classes.len()];
        for (class, &(parent, cut)) in self.classes.iter().enumerate().skip(1) {
            surcharges[class] = surcharges[parent] + prices[cut];
        }
        let entries = &self.entries;
        self.plain.update_columns(|site, column, _| {
            for (entry, &(class, cost)) in column.entries.iter_mut().zip(&entries[site]) {
                entry.cost = cost + surcharges[class as usize] * entry.demand;
            }
            2 * entries[site].len()
        });
        self.plain.rebates.clear();
        self.plain.rebates.resize(entries.len(), 0.0);
        let (mut constant, mut size) = (0.0, 0.0);
        for (cut, price) in self.cuts.iter().zip(prices) {
            constant -= price * cut.most;
            size += price * (cut.most + cut.unit);
            for &(site, coefficient) in &cut.sites {
                self.plain.rebates[site] += price * coefficient;
                size += price * coefficient;
            }
        }
        // A surcharged cost that matters is below its client's multiplier.
        size += self.shifted[..self.plain.model.clients.len()].iter().sum::<f64>();
        constant - (self.cuts.len() + entries.len() + 8) as f64 * f64::EPSILON * size
    }

    /// How far the latest relaxed solution violates each cut.
    fn violations(&self, violations: &mut [f64]) {
        let (mut flows, mut is_open) =
            (vec![0.0; self.classes.len()], vec![false; self.entries.len()]);
        for site in self.plain.relaxed() {
            is_open[site] = true;
            let column = &self.plain.columns[site];
            for &(at, part) in column.taken.iter().filter(|_| !self.entries[site].is_empty()) {
                flows[self.entries[site][at].0 as usize] += part * column.entries[at].demand;
            }
        }
        for (violation, cut) in violations.iter_mut().zip(self.cuts) {
            let opened: f64 =
                cut.sites.iter().filter(|term| is_open[term.0]).map(|term| term.1).sum();
            *violation = -cut.most - opened;
        }
        for (class, &(parent, cut)) in self.classes.iter().enumerate().skip(1).rev() {
            violations[cut] += flows[class];
            flows[parent] += flows[class];
        }
    }
}

impl Relaxation for Tightened<'_, '_> {
    fn rows(&self) -> usize {
        self.shifted.len() + self.cuts.len()
    }

    fn range(&self, at: usize) -> (f64, f64) {
        if at < self.shifted.len() { self.plain.range(at) } else { (0.0, f64::INFINITY) }
    }

    fn scale(&self, at: usize) -> f64 {
        at.checked_sub(self.shifted.len())
            .map_or_else(|| self.plain.scale(at), |cut| self.scales[cut])
    }

    fn incumbent(&self) -> f64 {
        self.plain.incumbent()
    }

    fn evaluate(&mut self, point: &[f64], subgradient: &mut [f64]) -> Evaluation {
        let (own, slopes) = subgradient.split_at_mut(self.shifted.len());
        let prices = &point[own.len()..];
        self.shift(point);
        let constant = self.charge(prices);
        self.plain.evaluate(&self.shifted, own);
        self.violations(slopes);
        let clients = &self.plain.model.clients;
        for ((slope, cut), &price) in slopes.iter_mut().zip(self.cuts).zip(prices) {
            let unserved =
                cut.clients.iter().map(|&c| own[c as usize] * clients[c as usize].demand);
            *slope += Self::pull(cut) * unserved.sum::<f64>();
            // What pushes against a limit would only mislead the volume algorithm's choice of share.
            if price == 0.0 {
                *slope = slope.max(0.0);
            }
        }
        Evaluation::bound(self.plain.value + constant)
    }

    fn inspect(&mut self, step: &Step<'_>) -> ControlFlow<()> {
        self.plain.inspect(step)
    }
}
