//! Sending what is still unserved to the nearest sites with room, the largest demands first.

use super::pairs::Pairs;
use crate::model::{Model, Share};
use crate::tuning;
use location_control::Budget;

/// Adds shares for the clients that `shares` leave unserved. Their `pairs` are tried first.
pub(super) fn fill(
    model: &Model,
    open: &[usize],
    pairs: &Pairs,
    shares: &mut Vec<Share>,
    budget: &Budget,
) {
    let mut room: Vec<_> = model.sites.iter().map(|site| site.capacity).collect();
    let mut left = vec![1.0; model.clients.len()];
    for share in shares.iter() {
        room[share.site] -= share.part * model.clients[share.client].demand;
        left[share.client] -= share.part;
    }
    let mut waiting: Vec<_> = (0..left.len()).filter(|&c| left[c] > tuning::SHORTFALL).collect();
    let (mut sites, mut further, mut width) = (open.to_vec(), None, tuning::NEAR_SITES);
    while !waiting.is_empty() && !sites.is_empty() {
        let (demand, before) = (|at: usize| model.clients[waiting[at]].demand, shares.len());
        let mut order: Vec<_> = (0..waiting.len()).collect();
        order.sort_by(|&a, &b| demand(b).total_cmp(&demand(a)));
        let mut is_waiting = vec![false; waiting.len()];
        for at in order {
            let client = waiting[at];
            let (pairs, position) =
                further.as_ref().map_or((pairs, client), |further| (further, at));
            while left[client] > tuning::SHORTFALL {
                let roomy =
                    pairs.of(position).filter(|pair| model.fits(client, room[sites[pair.0]]));
                let Some((slot, cost)) = roomy.min_by(|a, b| a.1.total_cmp(&b.1)) else {
                    // Only a client whose pairs are all of use may have more beyond them.
                    is_waiting[at] =
                        pairs.of(position).count() == pairs.width && pairs.width < sites.len();
                    break;
                };
                let (site, wanted) = (sites[slot], left[client] * demand(at));
                let part =
                    if wanted <= room[site] { left[client] } else { room[site] / demand(at) };
                (room[site], left[client]) = ((room[site] - wanted).max(0.0), left[client] - part);
                shares.push(Share { client, site, part, cost });
            }
        }
        waiting =
            waiting.into_iter().zip(is_waiting).filter(|pair| pair.1).map(|pair| pair.0).collect();
        let demands = waiting.iter().map(|&client| (model.clients[client].demand, client));
        let Some((_, least)) = demands.min_by(|a, b| a.0.total_cmp(&b.0)) else { break };
        sites.retain(|&site| model.fits(least, room[site]));
        if further.is_some() && (shares.len() - before) * tuning::NEAR_SITES < waiting.len() {
            width *= 2;
        }
        if sites.is_empty() || waiting.len() * width.min(sites.len()) > tuning::MAX_PAIRS {
            break;
        }
        further = Some(Pairs::nearest(model, &sites, &waiting, width.min(sites.len()), budget));
    }
}
