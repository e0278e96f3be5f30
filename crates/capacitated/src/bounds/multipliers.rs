//! The multipliers of the relaxation, and the first guess at them.

use crate::model::{Model, Part, Plan};
use crate::tuning;

/// One for each client, then one for the share, then two for each row: for its least and its most.
#[derive(Clone, Debug)]
pub(crate) struct Multipliers(pub(crate) Vec<f64>);

impl Multipliers {
    /// The number of multipliers of a model.
    pub(super) fn count(model: &Model) -> usize {
        Self::of_row(model, model.rows.len())
    }

    /// The position of a row's first multiplier.
    pub(super) fn of_row(model: &Model, row: usize) -> usize {
        model.clients.len() + 1 + 2 * row
    }

    /// Guesses that a client is worth what it pays in a plan, or the usual cost for its weight if
    /// that is more, with its share of its site's opening cost.
    pub(crate) fn guess(model: &Model, plan: Option<&Plan>) -> Self {
        let mut values = vec![0.0; Self::count(model)];
        let weights = model.statement.instance().weights();
        let weight = |at: usize| model.clients[at].scale * weights[model.clients[at].origin];
        let mut is_served = vec![false; model.clients.len()];
        for (&site, cluster) in plan.iter().flat_map(|p| p.open.iter().zip(p.clusters(model))) {
            let total: f64 = cluster.iter().map(|share| share.part * weight(share.client)).sum();
            let service: f64 = cluster.iter().map(|share| share.part * share.cost).sum();
            for share in &cluster {
                let (even, own) = (1.0 / cluster.len() as f64, weight(share.client));
                let fraction = if total > 0.0 { own / total } else { even };
                let paid = 0.5 * share.cost + fraction * (service + model.sites[site].cost);
                values[share.client] += share.part * paid;
                is_served[share.client] = true;
            }
        }
        let served = is_served.iter().filter(|&&is_served| is_served).count();
        let mean = values.iter().sum::<f64>() / served.max(1) as f64;
        let total_weight: f64 = (0..model.clients.len()).map(weight).sum();
        for (at, client) in model.clients.iter().enumerate() {
            let cheapest = model.lists[at].pairs.first().map_or(0.0, |pair| pair.1);
            if client.ceiling.is_finite() && model.allowance.is_none() {
                values[at] = 0.5 * (cheapest + client.ceiling);
            } else if !is_served[at] {
                values[at] = mean + cheapest;
            }
        }
        if model.allowance.is_some() && total_weight > 0.0 {
            values[model.clients.len()] = 2.0 * values.iter().sum::<f64>() / total_weight;
        }
        Self(values)
    }

    /// The multipliers of a part of the `whole` model.
    pub(crate) fn of_part(&self, whole: &Model, part: &Part) -> Self {
        let own = |at: usize| self.0.get(at).copied().unwrap_or(0.0);
        let clients = part.clients.iter().map(|&(client, fraction)| fraction * own(client));
        let rows = part.rows.iter().map(|&row| Self::of_row(whole, row));
        let rows = rows.flat_map(|at| [own(at), own(at + 1)]);
        Self(clients.chain([own(whole.clients.len())]).chain(rows).collect())
    }

    /// The multipliers of the `whole` model, from those of a part with all of its clients.
    pub(crate) fn of_whole(&self, whole: &Model, part: &Part) -> Self {
        let mut values = self.0[..=whole.clients.len()].to_vec();
        self.append_rows(whole, part, &mut values);
        Self(values)
    }

    /// The multipliers of the `whole` model, from those of its aggregation in runs of `size`. The
    /// price of capacity at a run's site in the `plan` goes by demand, and the rest by weight.
    pub(crate) fn of_members(
        &self,
        whole: &Model,
        coarse: &Part,
        size: usize,
        plan: &Plan,
        prices: &[f64],
    ) -> Self {
        let (weights, sites) =
            (whole.statement.instance().weights(), plan.assignment(&coarse.model));
        let mut values = Vec::with_capacity(Self::count(whole));
        for (at, (run, group)) in whole.clients.chunks(size).zip(&coarse.model.clients).enumerate()
        {
            let charged = sites[at].map_or(0.0, |site| prices[site] * group.demand).min(self.0[at]);
            let rate = |value: f64, size: f64| if size > 0.0 { value / size } else { 0.0 };
            let by_weight = rate(self.0[at] - charged, group.scale * weights[group.origin]);
            let by_demand = rate(charged, group.demand);
            values.extend(run.iter().map(|c| by_weight * weights[c.origin] + by_demand * c.demand));
        }
        values.push(self.0[coarse.clients.len()]);
        self.append_rows(whole, coarse, &mut values);
        Self(values)
    }

    fn append_rows(&self, whole: &Model, part: &Part, values: &mut Vec<f64>) {
        values.resize(Self::count(whole), 0.0);
        for (at, &row) in part.rows.iter().enumerate() {
            let own = &self.0[Self::of_row(&part.model, at)..][..2];
            values[Self::of_row(whole, row)..][..2].copy_from_slice(own);
        }
    }

    /// How far each multiplier should move in a step, relative to the others. `open` is about the
    /// number of open sites.
    pub(super) fn scales(&self, model: &Model, open: usize) -> Vec<f64> {
        let own = &self.0[..model.clients.len()];
        let mean = own.iter().sum::<f64>() / own.len().max(1) as f64;
        let floor = if mean > 0.0 { tuning::LEAST_SCALE * mean } else { 1.0 };
        let mut scales: Vec<_> = own.iter().map(|value| value + floor).collect();
        let total = scales.iter().sum::<f64>().max(floor);
        let weight: f64 = model.clients.iter().map(|client| client.ceiling).sum();
        scales.push(if model.allowance.is_some() { total / (weight * weight) } else { 1.0 });
        // A row's price should change a site's value as fast as its clients' multipliers do.
        let (open, sites) = (open.max(1) as f64, model.sites.len() as f64);
        for row in &model.rows {
            let terms = row.terms.len().max(1) as f64;
            let square = row.terms.iter().map(|term| term.1 * term.1).sum::<f64>() / terms;
            let sharing = (open * terms / sites).max(1.0);
            scales.extend([tuning::ROW_SCALE * total / (open * square * sharing); 2]);
        }
        scales.into_iter().map(|scale| if scale.is_normal() { scale } else { 1.0 }).collect()
    }
}
