//! Branching on how many facilities of a group stand in a rectangular zone, or on a shipment, chosen by
//! pseudocosts.
//!
//! With one facility in the group, a zone confines it to a region. With several, it is symmetric in
//! identical facilities, so exchanging them cannot satisfy a branch.

use super::flow_choice::{self, VaryingFlow};
use crate::bounds::flow_ranges::FlowRange;
use crate::geometry::Point;
use crate::geometry::rect::Rect;
use crate::model::reduced::Model;
use crate::tuning::tree as tuning;
use bnp::Decision;
use colgen::{Column, Row};
use std::sync::Arc;

/// A column of the master: a site, and the share of each demand that is shipped from it.
pub(crate) type Shipment = Column<Point>;

/// Some classes of facilities.
#[derive(Debug)]
pub(crate) struct Group {
    pub(crate) holds: Vec<bool>,
    size: usize,
}

/// A limit on the number of a group's facilities in a zone.
#[derive(Clone, Debug)]
pub(crate) struct CountLimit {
    pub(crate) group: Arc<Group>,
    pub(crate) zone: Rect,
    at_least: bool,
    limit: usize,
}

impl CountLimit {
    /// Whether the limit keeps the whole group in the zone, or out of it, and so needs no row.
    pub(crate) fn confines(&self) -> Option<bool> {
        (self.limit == if self.at_least { self.group.size } else { 0 }).then_some(self.at_least)
    }
}

/// What a branch limits.
#[derive(Clone, Debug)]
pub(crate) enum Limit {
    Count(CountLimit),
    /// What the one facility of a class ships to a customer of this demand.
    Flow {
        class: usize,
        range: FlowRange,
        demand: f64,
    },
    /// Nothing: the parent is only solved again more accurately.
    Repeat,
}

/// A child of a node.
#[derive(Clone, Debug)]
pub(crate) struct Branch {
    pub(crate) limit: Limit,
    /// The columns of the parent's solution, and its bound.
    pub(crate) inherited: Arc<[Shipment]>,
    parent_bound: f64,
    /// The pseudocost that learns from it, and how far the parent's solution must move to obey it.
    pseudocost: usize,
    shift: f64,
}

impl Branch {
    /// A child that is the same as its parent.
    pub(crate) fn repeat(support: &[(&Shipment, f64)]) -> Self {
        let inherited = support.iter().map(|entry| entry.0.clone()).collect();
        Self { limit: Limit::Repeat, inherited, parent_bound: 0.0, pseudocost: 0, shift: 0.0 }
    }

    pub(crate) fn is_repeat(&self) -> bool {
        matches!(self.limit, Limit::Repeat)
    }
}

impl Decision<Point> for Branch {
    fn admits(&self, column: &Shipment) -> bool {
        match &self.limit {
            Limit::Count(count) => {
                !count.group.holds[column.block()]
                    || count
                        .confines()
                        .is_none_or(|inside| inside == count.zone.holds(*column.data()))
            }
            Limit::Flow { class, range, demand } if *class == column.block() => {
                let share = column.coefficient(range.customer);
                (range.least / demand - tuning::FLOW_TOLERANCE
                    ..=range.most / demand + tuning::FLOW_TOLERANCE)
                    .contains(&share)
            }
            Limit::Flow { .. } | Limit::Repeat => true,
        }
    }

    fn row(&self) -> Option<Row> {
        let Limit::Count(count) = &self.limit else { return None };
        let row = if count.at_least { Row::covering } else { Row::packing };
        count.confines().is_none().then(|| row(count.limit as f64))
    }

    fn coefficient(&self, column: &Shipment) -> f64 {
        let Limit::Count(count) = &self.limit else { return 0.0 };
        f64::from(count.group.holds[column.block()] && count.zone.holds(*column.data()))
    }
}

/// A column of the master's solution.
#[derive(Clone, Copy)]
struct SupportSite {
    class: usize,
    site: Point,
    value: f64,
}

/// Chooses the branch, by what earlier branches on each group have gained.
#[derive(Debug)]
pub(crate) struct Pseudocosts {
    groups: Vec<Arc<Group>>,
    /// For each group and then for the shipments, the sums of the gains and of the shifts that led to them.
    history: Vec<(f64, f64)>,
}

impl Pseudocosts {
    /// The groups are each class by itself, and among classes with the same unit costs, those from
    /// each capacity up.
    pub(crate) fn new(model: &Model) -> Self {
        let classes = model.classes.len();
        let mut sets: Vec<Vec<bool>> = Vec::new();
        for class in 0..classes {
            let own = model.representative(class);
            let larger = |other: usize| {
                let other = model.representative(other);
                other.load.most >= own.load.most && other.rates == own.rates
            };
            sets.push((0..classes).map(|other| other == class).collect());
            sets.push((0..classes).map(larger).collect());
        }
        sets.push(vec![true; classes]);
        sets.sort();
        sets.dedup();
        let group = |holds: Vec<bool>| {
            let size = model.classes.iter().zip(&holds).filter(|c| *c.1).map(|c| c.0.len()).sum();
            Arc::new(Group { holds, size })
        };
        Self {
            history: vec![(0.0, 0.0); sets.len() + 1],
            groups: sets.into_iter().map(group).collect(),
        }
    }

    /// Records the bound that a decision led to.
    pub(crate) fn learn(&mut self, decision: &Branch, bound: f64) {
        let (gains, shifts) = &mut self.history[decision.pseudocost];
        *gains += (bound - decision.parent_bound).max(0.0);
        *shifts += decision.shift;
    }

    /// The two children, or none if every site has an integer number of each class.
    pub(crate) fn choose(
        &self,
        model: &Model,
        support: &[(&Shipment, f64)],
        bound: f64,
    ) -> Vec<Branch> {
        let entry = |&(column, value): &(&Shipment, f64)| SupportSite {
            class: column.block(),
            site: *column.data(),
            value,
        };
        let support_sites: Vec<SupportSite> = support.iter().map(entry).collect();
        let rate =
            |&(gains, shifts): &(f64, f64)| if shifts > 0.0 { gains / shifts } else { f64::NAN };
        let highest =
            self.history[..self.groups.len()].iter().map(rate).fold(f64::MIN_POSITIVE, f64::max);
        let (mut best, mut best_score) = (None, f64::NEG_INFINITY);
        let (mut zones, mut own) = (Vec::new(), Vec::<SupportSite>::new());
        for (at, (group, history)) in self.groups.iter().zip(&self.history).enumerate() {
            own.clear();
            own.extend(support_sites.iter().filter(|entry| group.holds[entry.class]));
            let mut sites: Vec<Point> = own.iter().map(|entry| entry.site).collect();
            zones.clear();
            divide(Rect::PLANE, &mut sites, &mut zones);
            half_planes(&mut sites, &mut zones);
            // A group that has not been tried is taken to be as good as the best.
            let rate = rate(history).min(highest).max(tuning::LEAST_PSEUDOCOST * highest) / highest;
            for zone in &zones {
                let count: f64 = own.iter().filter(|m| zone.holds(m.site)).map(|m| m.value).sum();
                let part = count - count.floor();
                if !(tuning::INTEGRALITY..=1.0 - tuning::INTEGRALITY).contains(&part) {
                    continue;
                }
                let shifts = [shift(&own, zone, true, part), shift(&own, zone, false, 1.0 - part)];
                let score = rate * (shifts[0] * shifts[1]).sqrt();
                if score > best_score {
                    (best, best_score) = (Some((at, *zone, count, shifts)), score);
                }
            }
        }
        let Some((at, zone, count, shifts)) = best else { return Vec::new() };
        let inherited: Arc<[Shipment]> = support.iter().map(|entry| entry.0.clone()).collect();
        let child = |limit, pseudocost, shift| Branch {
            limit,
            inherited: inherited.clone(),
            parent_bound: bound,
            pseudocost,
            shift,
        };
        let (flows, has_history) = (self.groups.len(), highest > f64::MIN_POSITIVE);
        let flow_rate = rate(&self.history[flows]).min(1.0).max(tuning::FLOW_PREFERENCE.1);
        let is_better = |flow: &VaryingFlow| {
            has_history
                && tuning::FLOW_PREFERENCE.0 * flow_rate * flow.saving > highest * best_score
        };
        if let Some(VaryingFlow { class, customer, mean, saving }) =
            flow_choice::best(model, support).filter(is_better)
        {
            let demand = model.demands[customer];
            let limit = |(least, most)| Limit::Flow {
                class,
                range: FlowRange { customer, least, most },
                demand,
            };
            return [(mean, demand), (0.0, mean)]
                .map(|range| child(limit(range), flows, saving))
                .into();
        }
        let side = |at_least: bool| {
            let (group, limit) = (self.groups[at].clone(), count as usize + usize::from(at_least));
            child(
                Limit::Count(CountLimit { group, zone, at_least, limit }),
                at,
                shifts[usize::from(at_least)],
            )
        };
        vec![side(true), side(false)]
    }
}

/// The least sum of value times distance that takes this `amount` out of a zone, or into it.
fn shift(support_sites: &[SupportSite], zone: &Rect, out: bool, mut amount: f64) -> f64 {
    let movable = support_sites.iter().filter(|entry| zone.holds(entry.site) == out);
    let mut ways: Vec<(f64, f64)> =
        movable.map(|entry| (zone.margin(entry.site), entry.value)).collect();
    ways.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
    let mut total = 0.0;
    for (distance, value) in ways {
        total += distance * value.min(amount);
        amount -= value;
        if amount <= 0.0 {
            break;
        }
    }
    total
}

/// The middle of each gap between the sorted `sites` along an axis: its width, its place, and the
/// number of sites before it.
fn gaps(sites: &mut [Point], axis: usize) -> impl Iterator<Item = (f64, f64, usize)> {
    sites.sort_unstable_by(|a, b| a[axis].total_cmp(&b[axis]));
    sites.windows(2).zip(1..).filter_map(move |(pair, before)| {
        let (low, high) = (pair[0][axis], pair[1][axis]);
        let middle = 0.5 * (low + high);
        (low < middle && middle < high).then_some((high - low, middle, before))
    })
}

fn half_planes(sites: &mut [Point], zones: &mut Vec<Rect>) {
    for axis in 0..2 {
        zones.extend(gaps(sites, axis).map(|gap| Rect::PLANE.split(axis, gap.1)[0]));
    }
}

/// Adds the zones that come of splitting `zone` at the widest gap between its sites, recursively.
fn divide(zone: Rect, sites: &mut [Point], zones: &mut Vec<Rect>) {
    let widest = [0, 1].map(|axis| gaps(sites, axis).max_by(|a, b| a.0.total_cmp(&b.0)));
    let axis = usize::from(widest[1].map(|gap| gap.0) > widest[0].map(|gap| gap.0));
    let Some((_, at, before)) = widest[axis] else { return };
    sites.sort_unstable_by(|a, b| a[axis].total_cmp(&b[axis]));
    let (low, high) = sites.split_at_mut(before);
    for (half, sites) in zone.split(axis, at).into_iter().zip([low, high]) {
        zones.push(half);
        divide(half, sites, zones);
    }
}
