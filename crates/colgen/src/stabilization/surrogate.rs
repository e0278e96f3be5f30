//! The Lagrangean/surrogate multiplier as a stabilisation.

use super::{Keep, Round, Stabilization};
use relax::SurrogateSearch;

/// The paper's set T.
const AUGMENTATION: [f64; 10] = [0.5, 0.55, 0.6, 0.65, 0.7, 0.75, 0.8, 0.85, 0.9, 1.0];

/// Prices at `t × duals`, with the `t` of at most 1 that gives the best bound (Pereira, Lorena and
/// Senne 2007). It is found by [`SurrogateSearch`] at every iteration.
///
/// - *Augmentation* also prices at each greater `t` among 0.5, 0.55, …, 0.9 and 1.
/// - *Controlled perturbation* lets every priced column in, improving or not, for one iteration
///   when the bound has stood still for 10. It is off while `t` is 1.
///
/// The paper stops when no column improves at `t`. Here the master's own duals decide that.
#[derive(Clone, Debug)]
#[must_use]
pub struct Surrogate {
    augmentation: bool,
    patience: Option<usize>,
    search: SurrogateSearch,
    bound: f64,
    stalled: usize,
}

impl Default for Surrogate {
    fn default() -> Self {
        Self {
            augmentation: true,
            patience: Some(10),
            search: SurrogateSearch::new().largest(1.0).stride(0.2).freeze_after(usize::MAX),
            bound: f64::NEG_INFINITY,
            stalled: 0,
        }
    }
}

impl Surrogate {
    /// The paper's method, with augmentation and controlled perturbation.
    pub fn new() -> Self {
        Self::default()
    }

    /// Turns augmentation on or off.
    pub fn augmentation(mut self, on: bool) -> Self {
        self.augmentation = on;
        self
    }

    /// The number of iterations without a better bound that brings a perturbation, or `None` for
    /// no perturbation.
    pub fn perturbation(mut self, patience: Option<usize>) -> Self {
        self.patience = patience;
        self
    }
}

impl Stabilization for Surrogate {
    fn try_clone(&self) -> Option<Box<dyn Stabilization>> {
        Some(Box::new(self.clone()))
    }

    fn reset(&mut self) {
        *self = Self::new().augmentation(self.augmentation).perturbation(self.patience);
    }

    fn separate(&mut self, round: &mut Round<'_>) {
        let duals = round.duals().to_vec();
        let stretched = |t: f64| duals.iter().map(|dual| t * dual).collect::<Vec<_>>();
        let t = self.search.next(|t| {
            let priced = round.price(&stretched(t), Keep::Nothing);
            let slope = priced.subgradient().iter().zip(&duals).map(|(g, dual)| g * dual).sum();
            (priced.bound(), if round.is_over() { 0.0 } else { slope })
        });

        self.stalled = if round.bound() > self.bound { 0 } else { self.stalled + 1 };
        self.bound = round.bound();
        let mut keep = Keep::Improving;
        if t < 1.0 && self.patience.is_some_and(|patience| self.stalled >= patience) {
            (keep, self.stalled) = (Keep::All, 0);
        }
        let greater = AUGMENTATION.into_iter().filter(|&other| self.augmentation && other > t);
        for t in std::iter::once(t).chain(greater) {
            if !round.is_over() {
                round.price(&stretched(t), keep);
            }
        }
    }
}
