//! Whether a covering radius is plausible for an instance.

use crate::unit::Unit;
use location_core::{Geometry, Instance, SiteRole};

/// The most distances that a check looks at, which takes some tens of milliseconds.
const EFFORT: usize = 4_000_000;
/// The most clients that it looks at on a network, where each may take a search of all roads.
const MOST_SEARCHES: usize = 64;
/// Fewer clients than this share with another place in range are as good as none.
const FEW: f64 = 0.01;

pub(super) fn warning(instance: &Instance, radius: f64, unit: Option<Unit>) -> Option<String> {
    let usable = |&site: &usize| instance.site_roles()[site] != SiteRole::Forbidden;
    let sites: Vec<_> = (0..instance.site_count()).filter(usable).collect();
    let clients = instance.client_count();
    // A few clients say little, however many sites there are.
    let sampled = (EFFORT / sites.len().max(1)).max(16).min(clients);
    let is_network = instance.geometry() == Geometry::Network;
    let sampled = if is_network { sampled.min(MOST_SEARCHES) } else { sampled };
    let (mut largest, mut least, mut reaching) = (0.0_f64, f64::INFINITY, 0);
    for client in (0..sampled).map(|step| step * clients / sampled) {
        let mut nearest = f64::INFINITY;
        for distance in sites.iter().map(|&site| instance.distance(client, site)) {
            largest = largest.max(distance);
            nearest = if distance > 0.0 { nearest.min(distance) } else { nearest };
        }
        least = least.min(nearest);
        reaching += usize::from(nearest <= radius);
        if largest > radius && reaching as f64 > FEW * sampled as f64 {
            return None;
        }
    }
    let advice = match unit {
        Some(unit) => format!(
            "a plain radius is in {}, and one with a unit, such as 5km or 10min, is converted",
            unit.symbol
        ),
        None => "the radius is in the unit of the input; if x and y are degrees, pass --crs \
                 EPSG:4326"
            .into(),
    };
    let rounded = |value: f64| format!("{value:.2e}").parse().unwrap_or(value);
    if largest <= radius && largest > 0.0 {
        let largest = rounded(largest);
        return Some(format!(
            "the radius {radius} covers every client from every site, since the distances end at \
             about {largest}; {advice}"
        ));
    }
    // A radius of zero asks for the sites themselves.
    (largest > radius && radius > 0.0 && least.is_finite()).then(|| {
        let (share, least) = (if reaching == 0 { "no" } else { "almost no" }, rounded(least));
        format!(
            "the radius {radius} covers {share} client but those at a site itself, since the other \
             distances start at about {least}; {advice}"
        )
    })
}
