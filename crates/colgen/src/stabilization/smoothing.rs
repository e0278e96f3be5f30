//! Wentges smoothing.

use super::{Keep, Round, Stabilization};

/// At a weight of 1 the point would never leave the centre.
const LARGEST_WEIGHT: f64 = 0.99;

/// Prices at `α × centre + (1 − α) × duals`, where the centre has the best bound so far (Wentges
/// 1997).
///
/// The weight α adjusts itself as in Pessoa, Sadykov, Uchoa and Vanderbeck (2018): it falls by 0.1
/// when the subgradient points on towards the master's duals, and otherwise rises by a tenth of
/// `1 − α`. After a mispricing, the point moves twice as far from the centre and is priced again,
/// without a solve of the master.
#[derive(Clone, Debug)]
#[must_use]
pub struct Smoothing {
    first: f64,
    weight: f64,
}

impl Default for Smoothing {
    fn default() -> Self {
        Self { first: 0.5, weight: 0.5 }
    }
}

impl Smoothing {
    /// Smoothing that starts each run at α = 0.5.
    pub fn new() -> Self {
        Self::default()
    }

    /// The α at the start of each run, from 0 to 0.99. Good starting duals deserve a high one.
    pub fn first_weight(mut self, weight: f64) -> Self {
        self.first = if weight > 0.0 { weight.min(LARGEST_WEIGHT) } else { 0.0 };
        self
    }
}

impl Stabilization for Smoothing {
    fn try_clone(&self) -> Option<Box<dyn Stabilization>> {
        Some(Box::new(self.clone()))
    }

    fn reset(&mut self) {
        self.weight = self.first;
    }

    fn separate(&mut self, round: &mut Round<'_>) {
        let (mut reach, mut adjusted) = (1.0 - self.weight, false);
        while let Some(centre) = round.centre().filter(|_| !round.is_over()) {
            let duals = round.duals();
            let way: Vec<_> = duals.iter().zip(centre).map(|(dual, from)| dual - from).collect();
            let back = (1.0 - reach).max(0.0);
            let point: Vec<_> =
                duals.iter().zip(&way).map(|(dual, way)| dual - back * way).collect();
            let priced = round.price(&point, Keep::Improving);
            if !std::mem::replace(&mut adjusted, true) {
                let slope: f64 = priced.subgradient().iter().zip(&way).map(|(g, w)| g * w).sum();
                let rise = if slope > 0.0 { -0.1 } else { 0.1 * (1.0 - self.weight) };
                self.weight = (self.weight + rise).clamp(0.0, LARGEST_WEIGHT);
            }
            if priced.improving() > 0 || back == 0.0 {
                return;
            }
            reach *= 2.0;
        }
    }
}
