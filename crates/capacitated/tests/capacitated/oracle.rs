//! The optimum of a small statement, by enumerating its sites and then its assignments or flows.

use location_core::unstable::{State, Statement};

/// The least cost, or infinity.
pub(crate) fn optimum(statement: &Statement) -> f64 {
    let free: Vec<_> = statement.sites(State::Free).collect();
    let mut best = f64::INFINITY;
    for set in 0..1_u32 << free.len() {
        let chosen: Vec<_> =
            (0..free.len()).filter(|at| set >> at & 1 == 1).map(|at| free[at]).collect();
        let open = statement.open_with(&chosen);
        let opening: f64 = open.iter().map(|&site| statement.opening_cost(site)).sum();
        if opening >= best || !statement.allows(&chosen) {
            continue;
        }
        // With a share, the service cost is the weight that is lost.
        let (instance, least) = (statement.instance(), statement.required_weight());
        let costs: Vec<Vec<f64>> = (0..instance.client_count())
            .map(|client| {
                let cost =
                    |&site: &usize| statement.service_cost(client, instance.distance(client, site));
                let lost = least.map_or(statement.ceiling(client), |_| instance.weights()[client]);
                open.iter().map(cost).chain([lost]).collect()
            })
            .collect();
        let mut room: Vec<_> =
            open.iter().map(|&s| statement.capacity(s)).chain([f64::INFINITY]).collect();
        let limit =
            least.map_or(best - opening, |least| (instance.total_weight() - least).next_up());
        let mut service = split(&costs, instance.demands(), room.clone());
        if !statement.is_split() && service < limit + 1e-6 {
            service = single(&costs, instance.demands(), &mut room, limit);
        }
        if service < limit {
            best = opening + if least.is_some() { 0.0 } else { service };
        }
    }
    best
}

/// The least cost of an assignment, if it is below the `limit`.
fn single(costs: &[Vec<f64>], demands: &[f64], room: &mut [f64], limit: f64) -> f64 {
    let Some((own, rest)) = costs.split_first() else { return 0.0 };
    let floor: f64 = rest.iter().map(|row| row.iter().copied().fold(f64::INFINITY, f64::min)).sum();
    let mut best = f64::INFINITY;
    for (slot, &cost) in own.iter().enumerate() {
        let before = room[slot];
        if demands[0] <= before && cost + floor < limit.min(best) + 1e-9 {
            room[slot] -= demands[0];
            best = best.min(cost + single(rest, &demands[1..], room, limit.min(best) - cost));
            room[slot] = before;
        }
    }
    best
}

/// The least cost of flows, by successive shortest paths between the sites.
fn split(costs: &[Vec<f64>], demands: &[f64], mut room: Vec<f64>) -> f64 {
    let (slots, mut total) = (0..room.len(), 0.0);
    let mut flows = vec![vec![0.0_f64; room.len()]; costs.len()];
    let unit = |client: usize, slot: usize| costs[client][slot] / demands[client];
    for (client, &demand) in demands.iter().enumerate() {
        if demand == 0.0 {
            total += costs[client].iter().copied().fold(f64::INFINITY, f64::min);
        }
        let mut left = demand;
        while left > 1e-11 {
            let mut paths: Vec<_> = slots.clone().map(|slot| (unit(client, slot), None)).collect();
            for _ in slots.clone() {
                for (other, from) in (0..=client).flat_map(|c| slots.clone().map(move |s| (c, s))) {
                    for to in slots.clone().filter(|_| flows[other][from] > 1e-13) {
                        let length = paths[from].0 - unit(other, from) + unit(other, to);
                        if length < paths[to].0 - 1e-11 {
                            paths[to] = (length, Some((other, from)));
                        }
                    }
                }
            }
            let ends = slots.clone().filter(|&slot| room[slot] > 1e-13);
            let end = ends.min_by(|&a, &b| paths[a].0.total_cmp(&paths[b].0)).unwrap();
            if paths[end].0.is_infinite() {
                return f64::INFINITY;
            }
            let (mut amount, mut at) = (left.min(room[end]), end);
            while let Some((other, from)) = paths[at].1 {
                (amount, at) = (amount.min(flows[other][from]), from);
            }
            at = end;
            while let Some((other, from)) = paths[at].1 {
                flows[other][at] += amount;
                flows[other][from] -= amount;
                at = from;
            }
            flows[client][at] += amount;
            (left, room[end], total) =
                (left - amount, room[end] - amount, total + amount * paths[end].0);
        }
    }
    total
}
