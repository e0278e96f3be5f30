//! Residual capacity inequalities (Magnanti, Mirchandani and Vachani 1993), and their separation.
//!
//! Take some clients of total demand `D`, some sites, and a unit `Q` of capacity. Write
//! `D = kQ + r` with `0 < r < Q`, and `φ(q) = ⌊q/Q⌋ r + min(q mod Q, r)`. The flow between the two
//! sets is at most `min(D, C)`, where `C` is the open capacity among the sites. Both `φ(q)` and
//! `q − φ(q)` never fall, and `D − φ(D) = k(Q − r)`, so the flow is at most `k(Q − r) + φ(C)`. Since
//! `φ` is subadditive,
//!
//! ```text
//! flow ≤ k(Q − r) + Σ φ(capacity) × open.
//! ```

use crate::bounds::{Clusters, Lagrangean};
use crate::model::Model;
use crate::tuning;

/// `flow from the sites to the clients <= most + Σ coefficient × open`.
#[derive(Clone, Debug)]
pub(super) struct Cut {
    pub(super) clients: Vec<u32>,
    /// Each site and its coefficient.
    pub(super) sites: Vec<(usize, f64)>,
    pub(super) most: f64,
    /// `Q` and `r`.
    pub(super) unit: f64,
    pub(super) residue: f64,
    /// Its multiplier: a surcharge on each unit of the flow.
    pub(super) price: f64,
    /// The cluster that the sites form.
    cluster: usize,
}

impl Cut {
    /// The inequality of these clients and sites, unless their demand is a multiple of the `unit`.
    pub(super) fn new(
        model: &Model,
        clients: Vec<u32>,
        sites: &[usize],
        unit: f64,
    ) -> Option<Self> {
        let sum: f64 = clients.iter().map(|&client| model.clients[client as usize].demand).sum();
        // The inequality holds for any number from the true demand up.
        let demand = sum * (1.0 + (clients.len() + 8) as f64 * f64::EPSILON);
        // A remainder is exact in floating point, so the quotient is within rounding of an integer.
        let divide = |amount: f64| (((amount - amount % unit) / unit).round(), amount % unit);
        let (units, residue) = divide(demand);
        let coefficient = |&site: &usize| {
            let (units, rest) = divide(model.sites[site].capacity);
            (site, units * residue + rest.min(residue))
        };
        (residue > 0.0 && (units * unit).is_finite()).then(|| Self {
            clients,
            sites: sites.iter().map(coefficient).collect(),
            most: units * (unit - residue),
            unit,
            residue,
            price: 0.0,
            cluster: 0,
        })
    }
}

/// The cuts on clusters of sites that the relaxation's average violates, beside those `kept`.
///
/// With equal capacities the most violated one takes the clients that the cluster serves to a greater
/// part than the fraction of its number of open sites (Atamtürk and Rajan 2002).
pub(super) fn violated(relaxation: &mut Lagrangean, clusters: &Clusters, kept: &[Cut]) -> Vec<Cut> {
    let model = relaxation.model;
    let capacities = clusters.sums(|site| relaxation.average(site) * model.sites[site].capacity);
    let (mut parts, mut cuts) = (vec![0.0; model.clients.len()], Vec::new());
    let mut counts = vec![0; capacities.len()];
    kept.iter().for_each(|cut| counts[cut.cluster] += 1);
    for (cluster, &capacity) in capacities.iter().enumerate() {
        let sites = clusters.sites(cluster);
        let average = |&site: &usize| relaxation.average(site);
        let Some(&main) = sites.iter().max_by(|a, b| average(a).total_cmp(&average(b))) else {
            continue;
        };
        let unit = model.sites[main].capacity;
        let (count, margin) = (capacity / unit, tuning::CUT_FRACTION);
        // A parent that opens no more has the same cut on more sites, which is harder to evade.
        let is_inner = |parent: usize| capacities[parent] - capacity < margin * unit;
        if !(margin..1.0 - margin).contains(&count.fract())
            || count > tuning::MOST_CUT_SITES
            || counts[cluster] >= tuning::CUTS_PER_CLUSTER
            || clusters.parent(cluster).is_some_and(is_inner)
        {
            continue;
        }
        let mut reached = Vec::new();
        for site in sites.iter().filter(|site| average(site) > tuning::LEAST_AVERAGE) {
            for (client, part) in relaxation.served(*site).filter(|pair| pair.1 > 0.0) {
                reached.extend((parts[client] == 0.0).then_some(client));
                parts[client] += part;
            }
        }
        let (mut clients, mut flow) = (Vec::new(), 0.0);
        for &client in &reached {
            let part = std::mem::take(&mut parts[client]);
            if part > count.fract() {
                clients.push(client as u32);
                flow += part * model.clients[client].demand;
            }
        }
        clients.sort_unstable();
        if let Some(cut) = Cut::new(model, clients, sites, unit) {
            let opened: f64 = cut.sites.iter().map(|term| term.1 * average(&term.0)).sum();
            if flow - cut.most - opened > tuning::VIOLATED_CUT * unit {
                cuts.push(Cut { cluster, ..cut });
            }
        }
        relaxation.work += 20 * reached.len();
    }
    cuts
}
