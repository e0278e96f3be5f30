//! Outward rounding.
//!
//! IEEE 754 rounds the result of one `+`, `−`, `×` or `÷` to a neighbour of its true value. So the next
//! number below the result is below the true value, and the next one above is above it. Each
//! argument of [`down`] and [`up`] must be one such operation.

/// A number that is at most the true value of the operation that gave `result`.
#[inline]
pub(crate) fn down(result: f64) -> f64 {
    result.next_down()
}

/// A number that is at least the true value of the operation that gave `result`.
#[inline]
pub(crate) fn up(result: f64) -> f64 {
    result.next_up()
}

/// At most the true sum.
pub(crate) fn sum_down(terms: impl IntoIterator<Item = f64>) -> f64 {
    terms.into_iter().fold(0.0, |sum, term| down(sum + term))
}

/// At least the true sum.
pub(crate) fn sum_up(terms: impl IntoIterator<Item = f64>) -> f64 {
    terms.into_iter().fold(0.0, |sum, term| up(sum + term))
}
