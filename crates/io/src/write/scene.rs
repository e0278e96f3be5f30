//! Who serves whom, in one shape for discrete and Weber problems.

use super::record::{Number, Place, Site, Statistics};
use crate::geo::Crs;
use crate::read::Outline;
use crate::unit::Unit;
use crate::{Customers, Dataset};
use location_core::{Geometry, MEAN_EARTH_RADIUS, SiteRole, Solution};
use std::borrow::Cow;
use std::collections::HashMap;
use std::io;

/// A part of a client's demand below this fraction is rounding, not an unserved rest.
const LEAST_REST: f64 = 1e-7;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Source<'a> {
    Discrete(&'a Dataset),
    Weber(&'a Customers),
}

/// An open site or a facility.
#[derive(Clone, Debug, Default)]
pub(crate) struct Hub {
    pub(crate) index: usize,
    pub(crate) id: String,
    /// In the input's coordinates.
    pub(crate) point: Option<[f64; 2]>,
    pub(crate) existing: bool,
    /// The demand that it serves, which is the weight unless sites have capacities.
    pub(crate) load: f64,
    pub(crate) weight: f64,
    /// Its capacity, if that is finite.
    pub(crate) capacity: Option<f64>,
    /// Its opening cost, if it is new.
    pub(crate) cost: Option<f64>,
    pub(crate) group: Option<String>,
    pub(crate) clients: usize,
}

impl Hub {
    /// The share of its capacity that is used.
    pub(crate) fn fullness(&self) -> Option<f64> {
        self.capacity.map(|capacity| if capacity > 0.0 { self.load / capacity } else { 1.0 })
    }
}

/// A client's weight, or a part of it, and the hub that serves it from what distance.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Link {
    pub(crate) client: usize,
    pub(crate) amount: f64,
    /// What the same part takes of the hub's capacity.
    pub(crate) demand: f64,
    pub(crate) service: Option<(usize, f64)>,
}

#[derive(Clone, Debug)]
pub(crate) struct Scene<'a> {
    pub(crate) source: Source<'a>,
    pub(crate) hubs: Vec<Hub>,
    /// The existing sites that close.
    pub(crate) closed: Vec<Hub>,
    /// In the clients' order.
    pub(crate) links: Vec<Link>,
    /// Whether a client may have several links. Otherwise each has exactly one.
    pub(crate) has_flows: bool,
}

impl<'a> Scene<'a> {
    fn new(source: Source<'a>, mut hubs: Vec<Hub>, links: Vec<Link>, has_flows: bool) -> Self {
        for link in &links {
            if let Some((hub, _)) = link.service {
                hubs[hub].load += link.demand;
                hubs[hub].weight += link.amount;
                hubs[hub].clients += 1;
            }
        }
        Self { source, hubs, closed: Vec::new(), links, has_flows }
    }

    pub(super) fn discrete(dataset: &'a Dataset, solution: &Solution) -> Self {
        let instance = dataset.instance();
        let kept =
            instance.sites_with(SiteRole::Existing).filter(|s| !solution.closed().contains(s));
        let open = solution.sites().iter().copied().chain(kept);
        let exists = |site: usize| instance.site_roles()[site] == SiteRole::Existing;
        let hub = |index: usize| Hub {
            index,
            id: instance.site_id(index).into_owned(),
            point: dataset.site_points().map(|all| all[index]).filter(|point| !point[0].is_nan()),
            existing: exists(index),
            capacity: instance.capacities().map(|all| all[index]).filter(|own| own.is_finite()),
            cost: instance.costs().map(|all| all[index]).filter(|_| !exists(index)),
            group: instance.group(index).map(str::to_owned),
            ..Hub::default()
        };
        let hubs: Vec<_> = open.map(hub).collect();
        let closed =
            solution.closed().iter().map(|&site| Hub { capacity: None, ..hub(site) }).collect();
        let of_site: HashMap<_, _> =
            hubs.iter().zip(0..).map(|(hub, at)| (hub.index, at)).collect();
        let weights = instance.weights();
        let demands = if instance.capacities().is_some() { instance.demands() } else { weights };
        let link = |client: usize, site: Option<usize>, amount: f64, demand: f64| {
            let service = site.map(|site| (of_site[&site], instance.distance(client, site)));
            Link { client, amount, demand, service }
        };
        let part = |client: usize, site: Option<usize>, demand: f64| {
            let weight =
                if demands[client] > 0.0 { weights[client] / demands[client] } else { 1.0 };
            link(client, site, demand * weight, demand)
        };
        let (mut links, mut flows) = (Vec::new(), solution.flows());
        for (client, &site) in solution.assignments().iter().enumerate() {
            let own;
            (own, flows) =
                flows.split_at(flows.iter().take_while(|f| f.client() == client).count());
            links.extend(own.iter().map(|flow| part(client, Some(flow.site()), flow.amount())));
            let rest = demands[client] - own.iter().map(|flow| flow.amount()).sum::<f64>();
            if own.is_empty() {
                links.push(link(client, site, weights[client], demands[client]));
            } else if rest > LEAST_REST * demands[client] {
                links.push(part(client, None, rest));
            }
        }
        Self {
            closed,
            ..Self::new(Source::Discrete(dataset), hubs, links, !solution.flows().is_empty())
        }
    }

    pub(super) fn weber(
        customers: &'a Customers,
        solution: &weber::Solution,
        norm: weber::Norm,
    ) -> Self {
        let hub = |(index, &point): (usize, &[f64; 2])| {
            let point = customers.to_degrees(point).or(Some(point));
            Hub { index, id: (index + 1).to_string(), point, ..Hub::default() }
        };
        let link = |flow: &weber::Flow| {
            let (hub, client, amount) = (flow.facility(), flow.customer(), flow.amount());
            let length = norm.distance(solution.facilities()[hub], customers.points()[client]);
            Link { client, amount, demand: amount, service: Some((hub, length)) }
        };
        let mut links: Vec<_> = solution.flows().iter().map(link).collect();
        links.sort_by_key(|link| link.client);
        let hubs = solution.facilities().iter().enumerate().map(hub).collect();
        Self::new(Source::Weber(customers), hubs, links, true)
    }

    pub(crate) fn is_weber(&self) -> bool {
        matches!(self.source, Source::Weber(_))
    }

    /// What clients, their weights and their hubs are called.
    pub(crate) fn words(&self) -> [&'static str; 3] {
        if self.is_weber() {
            ["customer", "demand", "facility"]
        } else {
            ["client", "weight", "site"]
        }
    }

    pub(crate) fn weights(&self) -> &'a [f64] {
        match self.source {
            Source::Discrete(dataset) => dataset.instance().weights(),
            Source::Weber(customers) => customers.demands(),
        }
    }

    pub(crate) fn client_id(&self, client: usize) -> Cow<'a, str> {
        match self.source {
            Source::Discrete(dataset) => dataset.instance().client_id(client),
            Source::Weber(customers) => customers.id(client),
        }
    }

    pub(crate) fn client_points(&self) -> io::Result<&'a [[f64; 2]]> {
        let points = match self.source {
            Source::Discrete(dataset) => {
                dataset.client_points().filter(|_| dataset.site_points().is_some())
            }
            Source::Weber(customers) => customers.places.points.as_deref(),
        };
        let missing =
            || io::Error::new(io::ErrorKind::InvalidInput, "the input has no coordinates");
        points.ok_or_else(missing)
    }

    /// The unit of the distances.
    pub(crate) fn unit(&self) -> Option<Unit> {
        match self.source {
            Source::Discrete(dataset) => dataset.unit,
            Source::Weber(customers) => customers.unit,
        }
    }

    /// The system that the points were declared in.
    pub(crate) fn crs(&self) -> Option<&'a Crs> {
        match self.source {
            Source::Discrete(dataset) => dataset.crs.as_ref(),
            Source::Weber(customers) => customers.places.crs.as_ref(),
        }
    }

    /// The unit of planar coordinates, which beside a table is not that of the distances.
    pub(crate) fn plane_unit(&self) -> Option<Unit> {
        let table = matches!(self.source, Source::Discrete(dataset) if matches!(dataset.instance().geometry(), Geometry::Table | Geometry::Network));
        self.crs().and_then(|crs| crs.unit).or(self.unit().filter(|_| !table))
    }

    /// The polygons of the clients, and of the sites.
    pub(crate) fn outlines(&self) -> [&'a [Outline]; 2] {
        match self.source {
            Source::Discrete(dataset) => dataset.outlines.each_ref().map(Vec::as_slice),
            Source::Weber(customers) => [&customers.places.outlines, &[]],
        }
    }

    /// The radius of the sphere, if points are latitudes and longitudes.
    pub(crate) fn sphere(&self) -> Option<f64> {
        let (geographic, settings) = match self.source {
            Source::Discrete(dataset) => (dataset.geographic, &dataset.settings),
            Source::Weber(customers) => (customers.places.geographic, &customers.settings),
        };
        geographic.then(|| settings.earth_radius.unwrap_or(MEAN_EARTH_RADIUS))
    }

    pub(super) fn place(&self, hub: &Hub) -> Place {
        let [first, second] = [0, 1].map(|axis| hub.point.map(|point| Number(point[axis])));
        let served = Place {
            load: Some(Number(hub.load)),
            clients: Some(hub.clients),
            capacity: hub.capacity.map(Number),
            cost: hub.cost.map(Number),
            group: hub.group.clone(),
            ..Place::default()
        };
        match self.sphere() {
            Some(_) => Place { lat: first, lon: second, ..served },
            None => Place { x: first, y: second, ..served },
        }
    }

    pub(super) fn sites(&self, existing: bool) -> Vec<Site> {
        let site =
            |hub: &Hub| Site { index: hub.index, id: Some(hub.id.clone()), place: self.place(hub) };
        self.hubs.iter().filter(|hub| hub.existing == existing).map(site).collect()
    }

    /// A site's index and id alone.
    pub(super) fn named(&self, index: usize) -> Site {
        let id = match self.source {
            Source::Discrete(dataset) => Some(dataset.instance().site_id(index).into_owned()),
            Source::Weber(_) => None,
        };
        Site { index, id, place: Place::default() }
    }

    /// The distances leave out clients that weigh nothing, as the objectives do.
    pub(super) fn statistics(&self) -> Statistics {
        let (mut count, mut last, mut weight, mut total, mut largest) = (0, None, 0.0, 0.0, 0.0);
        for link in &self.links {
            let Some((_, distance)) = link.service else { continue };
            count += usize::from(last.replace(link.client) != Some(link.client));
            weight += link.amount;
            total += link.amount * distance;
            largest = if link.amount > 0.0 { distance.max(largest) } else { largest };
        }
        Statistics {
            clients: self.weights().len(),
            weight: Number(self.weights().iter().sum()),
            served_clients: count,
            served_weight: Number(weight),
            mean_distance: (weight > 0.0).then_some(Number(total / weight)),
            largest_distance: (weight > 0.0).then_some(Number(largest)),
        }
    }
}
