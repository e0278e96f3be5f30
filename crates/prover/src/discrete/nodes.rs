//! The multipliers of a node by the volume algorithm, or at once if its sites are settled.

use super::lagrangean::{Lagrangean, Priced};
use super::model::{Client, Model};
use crate::{Result, tuning};
use certify::unstable::{Family, Multipliers};
use location_control::Budget;
use location_core::unstable::{RowKind, State};
use relax::Ascent;

/// A node's multipliers, and the sites to branch on, the best first.
#[derive(Debug)]
pub(super) struct Bounded {
    pub(super) priced: Priced,
    pub(super) candidates: Vec<usize>,
    /// What the LP wants to know when it bounds the children.
    pub(super) split: Option<setcover::Split>,
}

/// What a client pays if all free sites open.
fn least_cost(client: &Client) -> f64 {
    client.pairs.first().map_or(client.cap, |pair| pair.cost)
}

/// The multipliers of a node that holds one plan or none, which give its cost or pass the cutoff.
pub(super) fn settled(core: &Model, states: &[State], budget: &Budget) -> Option<Priced> {
    let count = |state| states.iter().filter(|&&own| own == state).count() as f64;
    let (free, is_counted) = (count(State::Free), core.starts_with(RowKind::Count));
    let opened = || core.rows[0].terms.iter().filter(|term| states[term.0] == State::Open).count();
    let left = is_counted.then(|| core.rows[0].upper - opened() as f64);
    if left.is_some_and(|left| left < 0.0 || left > free) {
        // The count is missed by at least one site, and each site's opening cost is at least zero.
        let (mut multipliers, bound) = (Multipliers::default(), 2.0 * core.target.cost);
        multipliers.set(Family::Rules, 0, bound.copysign(left?));
        return Some(Priced { multipliers, bound });
    } else if free > 0.0 && left.is_none_or(|left| 0.0 < left && left < free) {
        return None;
    }
    let model = core.restricted(states);
    let paid = |client: &Client| if left == Some(0.0) { client.cap } else { least_cost(client) };
    let point: Vec<_> = model.clients.iter().map(paid).chain(left.map(|_| 0.0)).collect();
    Some(Lagrangean::new(&model, &point, 1, budget).price(&point))
}

/// Ascends from the `parent`'s multipliers. The sites whose averages are nearest to a half come first.
pub(super) fn ascend(
    core: &Model,
    states: &[State],
    parent: &Multipliers,
    budget: &Budget,
) -> Result<Bounded> {
    let model = core.restricted(states);
    // Below its cheapest site, a client's multiplier rises at no loss.
    let start = |client: &Client| {
        parent.get(Family::Clients, client.origin).max(least_cost(client)).min(client.cap)
    };
    let point: Vec<_> =
        model.clients.iter().map(start).chain(model.rows.iter().map(|_| 0.0)).collect();
    let mut relaxation = Lagrangean::new(&model, &point, 1, budget);
    let (stretch, progress) = tuning::NODE_STAGNATION;
    let ascent =
        Ascent::volume().max_iterations(tuning::NODE_STEPS).first_factor(tuning::NODE_FACTOR);
    let dual =
        relaxation.ascend(ascent.stagnation(stretch, progress).patience(stretch / 2), point)?;
    let mut candidates: Vec<_> = model.sites(State::Free).collect();
    let distance = |site: usize| (relaxation.averages[site] - 0.5).abs();
    candidates.sort_by(|&a, &b| distance(a).total_cmp(&distance(b)));
    Ok(Bounded { priced: relaxation.price(dual.multipliers()), candidates, split: None })
}
