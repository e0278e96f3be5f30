//! The roads of an extract, kept so that a map can show which site is nearest to each part of them.

#[cfg(feature = "osm")]
use location_core::{Instance, InstanceError, Nearby};

/// A line of `[latitude, longitude]`, and the position of its site among those open, if one is in reach.
pub(crate) type Line = (Vec<[f64; 2]>, Option<usize>);

#[cfg(feature = "osm")]
#[derive(Debug)]
pub(crate) struct RoadMap {
    network: roads::Network,
    /// The network's points are this many clients, and then the sites.
    clients: usize,
    from_sites: bool,
}

#[cfg(feature = "osm")]
impl RoadMap {
    pub(crate) fn new(network: roads::Network, clients: usize, from_sites: bool) -> Self {
        Self { network, clients, from_sites }
    }

    /// Hands `take` every road, cut where its nearest `open` site changes or the `reach` ends.
    pub(crate) fn lines(&self, open: &[usize], reach: f64, mut take: impl FnMut(Line)) {
        let nearest = self.nearest(open).unwrap_or_default();
        for stretch in self.network.stretches() {
            let [there, back] = stretch.lengths;
            let towards = if self.from_sites { [there, back] } else { [back, there] };
            // From a fraction t of the way along, an end's site lies t times its rate further off.
            let exits = [0, 1].map(|end| {
                let (site, distance) = nearest.get(stretch.ends[end]).copied().flatten()?;
                Some((site, distance, towards[end]?.max(f64::MIN_POSITIVE)))
            });
            let meeting = match exits {
                [Some(start), Some(end)] => (end.1 + end.2 - start.1) / (start.2 + end.2),
                [start, _] => f64::from(start.is_some()),
            };
            let [first, last] =
                [(exits[0], meeting), (exits[1], 1.0 - meeting)].map(|(exit, most)| {
                    exit.map_or(0.0, |exit| ((reach - exit.1) / exit.2).min(most).clamp(0.0, 1.0))
                });
            let [start, end] = exits.map(|exit| exit.map(|exit| exit.0));
            let gap_ends = if first + last > 1.0 - 1e-9 { first } else { 1.0 - last };
            let parts = match start == end && gap_ends == first {
                true => [(0.0, 1.0, start), (1.0, 1.0, None), (1.0, 1.0, None)],
                false => [(0.0, first, start), (first, gap_ends, None), (gap_ends, 1.0, end)],
            };
            for (from, to, site) in parts.into_iter().filter(|part| part.0 < part.1) {
                take((stretch.line([from, to]), site));
            }
        }
    }

    /// Each node's nearest of the `open` sites, by its position, and its distance. There is no
    /// instance if no site is open.
    fn nearest(&self, open: &[usize]) -> Result<Vec<Option<(usize, f64)>>, InstanceError> {
        let (network, mut found) = (&self.network, Vec::new());
        let turned = |(a, b, length)| if self.from_sites { (b, a, length) } else { (a, b, length) };
        let sites = open.iter().map(|&site| network.point_nodes()[self.clients + site]);
        let (nodes, links) = (network.nodes(), network.links().map(turned));
        let instance = Instance::network(nodes, links, 0..nodes, sites).build()?;
        let nearby = Nearby::new(&instance, (0..open.len()).collect());
        let nearest = |node| {
            nearby.nearest(node, 1, &mut found);
            found.first().map(|&(site, distance)| (site as usize, distance))
        };
        Ok((0..nodes).map(nearest).collect())
    }
}

/// Without the feature, there are never any roads to draw.
#[cfg(not(feature = "osm"))]
#[derive(Debug)]
pub(crate) enum RoadMap {}

#[cfg(not(feature = "osm"))]
impl RoadMap {
    pub(crate) fn lines(&self, _: &[usize], _: f64, _: impl FnMut(Line)) {
        match *self {}
    }
}
