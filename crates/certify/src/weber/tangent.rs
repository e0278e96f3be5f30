//! Planes that lie below the distance to a customer.

use crate::outward::{down, up};

/// A slope is shrunk by this factor, so that rounding cannot lift its dual norm above 1. That takes a
/// few parts in 1e16, and leaves `powf` room for an error of hundreds of units in the last place.
const SHRINK: f64 = 1.0 - 1e-12;

/// How distance is measured.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Metric {
    /// The lp norm, for a `p` from 1 to 2.
    Norm(f64),
    /// The larger coordinate difference.
    Chebyshev,
    /// The square of the Euclidean norm.
    Squared,
}

/// The distance along every vector `v` is at least `slope · v − drop`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Tangent {
    slope: [f64; 2],
    drop: f64,
}

impl Tangent {
    /// A plane that touches the distance at about this vector. For a norm that is Hölder's
    /// inequality, which holds for any slope whose dual norm is at most 1.
    #[inline]
    pub(super) fn new(metric: Metric, [x, y]: [f64; 2]) -> Self {
        let longer = x.abs().max(y.abs());
        // One of these is exactly 1, so no power of them overflows, and no sum of powers underflows.
        let [a, b] = [x.abs() / longer, y.abs() / longer];
        let sizes = match metric {
            _ if longer == 0.0 => [0.0, 0.0],
            // |v|² − 2 w·v + |w|² is a square.
            Metric::Squared => {
                return Self { slope: [2.0 * x, 2.0 * y], drop: up(up(x * x) + up(y * y)) };
            }
            Metric::Chebyshev if a >= b => [1.0, 0.0],
            Metric::Chebyshev => [0.0, 1.0],
            Metric::Norm(1.0) => [1.0, 1.0],
            Metric::Norm(2.0) => {
                let factor = SHRINK / (a * a + b * b).sqrt();
                [a * factor, b * factor]
            }
            Metric::Norm(p) => {
                let length = (a.powf(p) + b.powf(p)).powf(p.recip());
                [a, b].map(|part| SHRINK * (part / length).powf(p - 1.0))
            }
        };
        Self { slope: [sizes[0].copysign(x), sizes[1].copysign(y)], drop: 0.0 }
    }

    /// At most the plane's height along the vector from a customer to a place.
    #[inline]
    pub(super) fn height(&self, customer: [f64; 2], place: [f64; 2]) -> f64 {
        let term = |axis: usize| {
            let (slope, offset) = (self.slope[axis], place[axis] - customer[axis]);
            down(slope * if slope > 0.0 { down(offset) } else { up(offset) })
        };
        down(down(term(0) + term(1)) - self.drop)
    }
}
