//! Turning any duals of the covering LP into a valid bound.

use discrete::Sets;

/// Divides each client's dual by its peak, the greatest load of a site in its range, and returns a
/// lower bound on the size of any cover. A site's load is the sum of its clients' duals.
///
/// Each of a site's clients is divided by that site's load or more, so its new load is at most 1,
/// and the new duals are feasible whatever the old ones were. An overloaded site costs only the
/// clients around it, however many sites are like it.
pub(crate) fn scaled_bound(duals: &mut [f64], peaks: &[f64]) -> f64 {
    for (dual, &peak) in duals.iter_mut().zip(peaks) {
        *dual = if peak > 0.0 { *dual / peak } else { 0.0 };
    }
    // The loads and this sum each add up at most as many terms as there are clients.
    duals.iter().sum::<f64>() * (1.0 - 2.0 * (duals.len() + 2) as f64 * f64::EPSILON)
}

/// The [`scaled_bound`] of listed pairs, and each site's load under the scaled `duals`.
pub(crate) fn certify(rows: &Sets, columns: &Sets, duals: &mut [f64]) -> (f64, Vec<f64>) {
    let loads = |duals: &[f64]| -> Vec<f64> {
        let load = |site| columns.members(site).map(|client| duals[client]).sum();
        (0..columns.len()).map(load).collect()
    };
    let before = loads(duals);
    let higher = |peak: f64, site: usize| if before[site] > peak { before[site] } else { peak };
    let peaks: Vec<_> =
        (0..rows.len()).map(|client| rows.members(client).fold(0.0, higher)).collect();
    (scaled_bound(duals, &peaks), loads(duals))
}
