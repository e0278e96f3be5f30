//! The vector arithmetic of a step, compiled for each instruction set.
//!
//! Sums run in a fixed number of lanes, so every instruction set gives the same bits.

use crate::{RelaxError, Relaxation};
use multiversion::multiversion;

const LANES: usize = 8;

/// Each multiplier's range and scale.
#[derive(Debug)]
pub(crate) struct Domain {
    lower: Vec<f64>,
    upper: Vec<f64>,
    scale: Vec<f64>,
}

/// Scaled inner products of the subgradient `g` and the direction `d`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Products {
    pub(crate) gg: f64,
    pub(crate) gd: f64,
    pub(crate) dd: f64,
}

impl Domain {
    /// Reads the domain, and moves `start` into it.
    pub(crate) fn new<R: Relaxation + ?Sized>(
        relaxation: &R,
        start: &mut [f64],
    ) -> Result<Self, RelaxError> {
        let rows = relaxation.rows();
        if start.len() != rows {
            return Err(RelaxError::Dimension { rows, multipliers: start.len() });
        }
        let (lower, upper): (Vec<_>, Vec<_>) = (0..rows).map(|row| relaxation.range(row)).unzip();
        let scale: Vec<_> = (0..rows).map(|row| relaxation.scale(row)).collect();
        for (row, value) in start.iter_mut().enumerate() {
            if !(value.is_finite()
                && lower[row] <= upper[row]
                && scale[row] > 0.0
                && scale[row].is_finite())
            {
                return Err(RelaxError::Row(row));
            }
            *value = value.clamp(lower[row], upper[row]);
        }
        Ok(Self { lower, upper, scale })
    }

    pub(crate) fn products(&self, subgradient: &[f64], direction: &[f64]) -> Products {
        Products {
            gg: weighted_dot(&self.scale, subgradient, subgradient),
            gd: weighted_dot(&self.scale, subgradient, direction),
            dd: weighted_dot(&self.scale, direction, direction),
        }
    }

    /// Sets `feasible` to `direction` less the parts that push against a limit at `point`, and
    /// returns its squared length.
    pub(crate) fn deflect_off_limits(
        &self,
        point: &[f64],
        direction: &[f64],
        feasible: &mut [f64],
    ) -> f64 {
        drop_blocked(&self.lower, &self.upper, point, direction, feasible);
        weighted_dot(&self.scale, feasible, feasible)
    }

    /// Sets `to` to the point of the domain nearest to `from + length × scale × direction`.
    pub(crate) fn advance(&self, from: &[f64], length: f64, direction: &[f64], to: &mut [f64]) {
        advance(self, from, length, direction, to);
    }

    /// Sets `to` to the point of the domain nearest to `factor × from`.
    pub(crate) fn stretch(&self, from: &[f64], factor: f64, to: &mut [f64]) {
        for (row, to) in to.iter_mut().enumerate() {
            *to = (factor * from[row]).clamp(self.lower[row], self.upper[row]);
        }
    }

    /// The slope of the value along `factor`, for a subgradient at the stretched point.
    pub(crate) fn slope(&self, from: &[f64], factor: f64, subgradient: &[f64]) -> f64 {
        let moves =
            |&row: &usize| (self.lower[row]..=self.upper[row]).contains(&(factor * from[row]));
        (0..from.len()).filter(moves).map(|row| from[row] * subgradient[row]).sum()
    }
}

#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn weighted_dot(weights: &[f64], a: &[f64], b: &[f64]) -> f64 {
    let ((w_lanes, w_rest), (a_lanes, a_rest), (b_lanes, b_rest)) =
        (weights.as_chunks::<LANES>(), a.as_chunks::<LANES>(), b.as_chunks::<LANES>());
    let mut sums = [0.0; LANES];
    for ((w, a), b) in w_lanes.iter().zip(a_lanes).zip(b_lanes) {
        for lane in 0..LANES {
            sums[lane] += w[lane] * a[lane] * b[lane];
        }
    }
    let rest = w_rest.iter().zip(a_rest).zip(b_rest).map(|((w, a), b)| w * a * b);
    sums.into_iter().chain(rest).sum()
}

#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn drop_blocked(lower: &[f64], upper: &[f64], point: &[f64], direction: &[f64], out: &mut [f64]) {
    let n = out.len();
    let (lower, upper, point, direction) = (&lower[..n], &upper[..n], &point[..n], &direction[..n]);
    for row in 0..n {
        let (d, x) = (direction[row], point[row]);
        let blocked = ((d < 0.0) & (x <= lower[row])) | ((d > 0.0) & (x >= upper[row]));
        out[row] = if blocked { 0.0 } else { d };
    }
}

#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn advance(domain: &Domain, from: &[f64], length: f64, direction: &[f64], to: &mut [f64]) {
    let n = to.len();
    let (lower, upper, scale) = (&domain.lower[..n], &domain.upper[..n], &domain.scale[..n]);
    let (from, direction) = (&from[..n], &direction[..n]);
    for row in 0..n {
        let x = from[row] + length * scale[row] * direction[row];
        let x = if x < lower[row] { lower[row] } else { x };
        to[row] = if x > upper[row] { upper[row] } else { x };
    }
}

/// `direction ← fresh × subgradient + kept × direction`
#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
pub(crate) fn blend(direction: &mut [f64], kept: f64, subgradient: &[f64], fresh: f64) {
    for (d, g) in direction.iter_mut().zip(subgradient) {
        *d = fresh * g + kept * *d;
    }
}
