//! The decisions that lead to a node of a search, and what follows from them.

use super::Limit;
use crate::model::Model;
use location_core::unstable::State;

/// That a site serves a client, or that it does not.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Decision {
    pub(crate) client: usize,
    pub(crate) site: usize,
    pub(crate) serves: bool,
}

/// The solutions with some sites open or closed, and some pairs decided.
#[derive(Clone, Debug)]
pub(crate) struct Restriction {
    pub(crate) states: Vec<State>,
    pub(crate) pairs: Vec<Decision>,
    /// Only a relaxation that [keeps limits](super::Lagrangean::keeps_limits) reads these.
    pub(crate) limits: Vec<Limit>,
}

impl Restriction {
    /// All solutions of a model.
    pub(crate) fn none(model: &Model) -> Self {
        let mut all = Self {
            states: vec![State::Free; model.sites.len()],
            pairs: Vec::new(),
            limits: Vec::new(),
        };
        for site in (0..model.sites.len()).filter(|&site| model.sites[site].is_fixed) {
            all.open(model, site);
        }
        all
    }

    /// The sites in a state.
    pub(crate) fn sites(&self, state: State) -> impl Iterator<Item = usize> + '_ {
        (0..self.states.len()).filter(move |&site| self.states[site] == state)
    }

    /// Opens a site and closes the free ones that conflict with it. Says whether it could open.
    pub(crate) fn open(&mut self, model: &Model, site: usize) -> bool {
        if self.states[site] == State::Free {
            self.states[site] = State::Open;
            for other in (0..self.states.len()).take_while(|_| model.has_conflicts()) {
                let is_free = self.states[other] == State::Free && !model.sites[other].is_fixed;
                if is_free && model.conflicts(site, other) {
                    self.states[other] = State::Closed;
                }
            }
        }
        self.states[site] == State::Open
    }

    /// Decides the sites that a row leaves no choice for. Says whether the rows may still hold.
    pub(crate) fn propagate(&mut self, model: &Model) -> bool {
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for row in &model.rows {
                let (mut low, mut high) = (0.0, 0.0);
                for &(site, value) in &row.terms {
                    let state = self.states[site];
                    let counts =
                        |helps: bool| state == State::Open || (state == State::Free && helps);
                    low += if counts(value < 0.0) { value } else { 0.0 };
                    high += if counts(value > 0.0) { value } else { 0.0 };
                }
                if low > row.most || high < row.least || row.least > row.most {
                    return false;
                }
                for &(site, value) in &row.terms {
                    let stays_low = low + value.abs() > row.most;
                    let stays_high = high - value.abs() < row.least;
                    if self.states[site] == State::Free && (stays_low || stays_high) {
                        has_changed = true;
                        if stays_high == (value > 0.0) {
                            self.open(model, site);
                        } else {
                            self.states[site] = State::Closed;
                        }
                    }
                }
            }
        }
        true
    }
}
