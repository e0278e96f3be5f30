//! The Lagrangean relaxation of the covering rows (Galvão and ReVelle 1996).
//!
//! With a multiplier λ from zero to its weight for each client, a site gains the multipliers of its
//! clients, and the base is the sum of all. For any open sites, a client's cost is at least λ less
//! its share of their gains, which makes the bound valid.

use crate::model::cover::Cover;
use crate::tuning;
use discrete::Formulation;
use location_control::Budget;
use relax::selection::Selection;
use setcover::Program;

impl Cover {
    pub(super) fn gain(&self, site: usize, multipliers: &[f64]) -> f64 {
        let (quads, rest) = self.columns.get(site).as_chunks::<4>();
        // Four sums keep four loads in flight.
        let mut sums = [0.0; 4];
        for quad in quads {
            (0..4).for_each(|lane| sums[lane] += multipliers[quad[lane] as usize]);
        }
        let rest: f64 = rest.iter().map(|&client| multipliers[client as usize]).sum();
        (sums[0] + sums[1]) + (sums[2] + sums[3]) + rest
    }

    fn set_gains(&self, first: usize, multipliers: &[f64], gains: &mut [f64]) {
        (first..).zip(gains).for_each(|(site, gain)| *gain = self.gain(site, multipliers));
    }

    pub(super) fn base(&self, multipliers: &[f64]) -> f64 {
        let (octets, rest) = multipliers.as_chunks::<8>();
        let sums = octets
            .iter()
            .fold([0.0; 8], |sums, octet| std::array::from_fn(|lane| sums[lane] + octet[lane]));
        self.constant + sums.iter().chain(rest).sum::<f64>()
    }
}

impl Selection for Cover {
    fn items(&self) -> usize {
        self.sites()
    }

    fn rows(&self) -> usize {
        self.clients()
    }

    fn range(&self, client: usize) -> (f64, f64) {
        (0.0, self.weights[client])
    }

    fn scale(&self, client: usize) -> f64 {
        self.weights[client]
    }

    fn gains(&self, multipliers: &[f64], gains: &mut [f64]) -> f64 {
        self.set_gains(0, multipliers, gains);
        self.base(multipliers)
    }

    fn subgradient(&self, _multipliers: &[f64], chosen: &[usize], subgradient: &mut [f64]) {
        subgradient.fill(1.0);
        chosen
            .iter()
            .flat_map(|&site| self.columns.members(site))
            .for_each(|client| subgradient[client] -= 1.0);
    }

    fn shared_gains(&self, multipliers: &[f64], site: usize, shared: &mut [f64]) {
        for client in self.columns.members(site).filter(|&client| multipliers[client] > 0.0) {
            self.rows.members(client).for_each(|other| shared[other] += multipliers[client]);
        }
    }

    fn restrict(&self, taken: &[usize], free: &[usize]) -> (Self, Vec<usize>) {
        self.restricted(taken, free)
    }

    fn work(&self, _multipliers: &[f64]) -> usize {
        self.rows.entries() / 3 + 3 * self.clients() + 10 * self.sites()
    }
}

impl Formulation for Cover {
    fn ceilings(&self) -> &[f64] {
        &self.weights
    }

    fn constant(&self) -> f64 {
        self.constant
    }

    fn cost(&self, open: &[usize]) -> f64 {
        Cover::cost(self, open)
    }

    #[inline]
    fn saving(&self, payments: &[f64], site: usize) -> f64 {
        self.columns.members(site).map(|client| payments[client]).sum()
    }

    #[inline]
    fn open(&self, payments: &mut [f64], site: usize) {
        self.columns.members(site).for_each(|client| payments[client] = 0.0);
    }

    fn add_client_to(&self, program: &mut Program, client: usize, multiplier: f64) {
        program.add_set(self.rows.get(client), self.weights[client], multiplier);
    }

    fn parallel_gains(&self, multipliers: &[f64], gains: &mut [f64], budget: &Budget) -> f64 {
        if self.rows.entries() < tuning::PARALLEL_GAINS_FROM {
            return self.gains(multipliers, gains);
        }
        let length = gains.len().div_ceil(4 * budget.threads());
        budget.map(gains.chunks_mut(length).enumerate(), |(part, gains)| {
            self.set_gains(part * length, multipliers, gains)
        });
        self.base(multipliers)
    }

    fn rounding_payments(&self, multipliers: &[f64]) -> Vec<f64> {
        let clients = multipliers.iter().zip(&self.weights);
        clients
            .map(|(multiplier, weight)| multiplier + tuning::ROUNDING_WEIGHT_SHARE * weight)
            .collect()
    }

    fn lp_rounding(&self, _multipliers: &[f64]) -> (f64, Vec<f64>) {
        (tuning::LP_OPEN_ABOVE, self.weights.clone())
    }
}
