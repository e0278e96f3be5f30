//! What the caller can choose about column generation.

use colgen::{ColGen, Iteration, Removal, Smoothing, Surrogate, Unstabilized};
use discrete::CostLists;
use std::fmt;
use std::sync::Arc;

/// Below this many entries in the lists, waking a thread costs more than it saves.
const PARALLEL_FROM: usize = 100_000;

location_control::methods! {
    /// Where column generation prices.
    pub enum Stabilization {
        /// At the master's duals: the papers' Lagrangean case.
        None = "none",
        /// At the master's duals times the Lagrangean/surrogate multiplier, with the augmentation
        /// and controlled perturbation of Pereira, Lorena and Senne (2007).
        Surrogate = "surrogate",
        /// Between the master's duals and those of the best bound, by self-adjusting Wentges
        /// smoothing.
        #[default]
        Smoothing = "smoothing",
    }
}

type Trace = Arc<dyn Fn(&Iteration) + Send + Sync>;

#[derive(Clone)]
pub(crate) struct Settings {
    pub(crate) stabilization: Stabilization,
    pub(crate) seed_duals: bool,
    pub(crate) trace: Option<Trace>,
}

impl Settings {
    pub(crate) fn new() -> Self {
        Self { stabilization: Stabilization::default(), seed_duals: true, trace: None }
    }

    pub(super) fn engine(&self, lists: &CostLists) -> ColGen {
        // The papers' rule measures columns against the random ones, which a seeded run lacks.
        let removal = if self.seed_duals {
            Removal::Ageing(5)
        } else {
            Removal::MeanReducedCost(2 * lists.clients())
        };
        let colgen = ColGen::new().parallel(lists.entries() >= PARALLEL_FROM).removal(removal);
        match self.stabilization {
            Stabilization::None => colgen.stabilization(Unstabilized),
            Stabilization::Surrogate => colgen.stabilization(Surrogate::new()),
            Stabilization::Smoothing => colgen.stabilization(Smoothing::new()),
        }
    }
}

impl fmt::Debug for Settings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Settings");
        fields.field("stabilization", &self.stabilization).field("seed_duals", &self.seed_duals);
        fields.finish_non_exhaustive()
    }
}
