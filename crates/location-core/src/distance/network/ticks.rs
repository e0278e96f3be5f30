//! Lengths as integers. Their sums do not depend on the order of the terms, so every search finds
//! the same distance to the last bit, and links of 0.1 and 0.2 make a path of exactly 0.3.

use super::tuning::{LEAST_MEDIAN_TICKS, MOST_TICKS};
use crate::distance::Rounding;

/// The length of a path that does not exist.
pub(super) const UNREACHED: u64 = u64::MAX;

/// The unit of integer lengths: a power of ten of the user's unit.
#[derive(Clone, Copy, Debug)]
pub(super) struct Ticks {
    per_unit: f64,
    rounding: Rounding,
}

impl Ticks {
    /// The largest tick that divides the `lengths`, or else the smallest that cannot overflow. There
    /// is none if that one would be too coarse.
    pub(super) fn fitting(mut lengths: Vec<f64>, rounding: Rounding) -> Option<Self> {
        let total: f64 = lengths.iter().sum();
        // Powers of ten are exact up to the 22nd.
        let powers = std::iter::successors(Some(1.0), |power| Some(power * 10.0)).take(23);
        let mut finest = None;
        for per_unit in powers.take_while(|per_unit| total * per_unit < MOST_TICKS) {
            finest = Some(Self { per_unit, rounding });
            if lengths.iter().all(|&length| (length * per_unit).round() / per_unit == length) {
                return finest;
            }
        }
        lengths.retain(|&length| length > 0.0);
        let middle = lengths.len() / 2;
        let median = *lengths.select_nth_unstable_by(middle, f64::total_cmp).1;
        finest.filter(|ticks| median * ticks.per_unit >= LEAST_MEDIAN_TICKS)
    }

    pub(super) fn of(self, length: f64) -> u64 {
        (length * self.per_unit).round() as u64
    }

    /// The rounded distance of a path.
    #[inline]
    pub(super) fn distance(self, ticks: u64) -> f64 {
        match ticks {
            UNREACHED => f64::INFINITY,
            ticks => self.rounding.apply(ticks as f64 / self.per_unit),
        }
    }

    /// A number of ticks above that of every path within `radius`.
    pub(super) fn above(self, radius: f64) -> u64 {
        let exact = match self.rounding {
            Rounding::None | Rounding::Ceil => radius,
            Rounding::Floor | Rounding::Nearest => radius + 1.0,
        };
        ((exact * self.per_unit * (1.0 + 1e-12)) as u64).saturating_add(1)
    }

    /// Whether every distance is an integer.
    pub(super) fn are_integers(self) -> bool {
        self.per_unit == 1.0 || self.rounding != Rounding::None
    }
}
