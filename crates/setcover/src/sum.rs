//! Sums that know their own rounding error.

/// Adds `term` to `sum`, and returns exactly what rounding lost (Knuth's two-sum).
#[inline]
pub(crate) fn add(sum: &mut f64, term: f64) -> f64 {
    let before = *sum;
    *sum += term;
    let absorbed = *sum - before;
    (before - (*sum - absorbed)) + (term - absorbed)
}

#[test]
fn what_a_sum_loses_is_returned() {
    let mut sum = 1e16;
    assert_eq!((add(&mut sum, 1.0), add(&mut sum, 2.0), sum), (1.0, 0.0, 1e16 + 2.0));
}
