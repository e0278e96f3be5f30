//! Every site's gain at given multipliers, for points, without storing any pairs.
//!
//! Sites are taken in small cells, which share a search of the clients' tree and a price of capacity.

use super::column::{Column, Entry};
use crate::model::Model;
use crate::tuning;
use allocation::binary::Knapsack;
use location_control::Budget;
use location_core::unstable::{BoundingBox, Chords, Node, PointTree, squared_chord};

/// An upper bound on each site's gain and the work done, unless the budget runs out. A knapsack is
/// solved only if a quick bound on its gain is above `enough(site)`.
pub(super) fn gains(
    model: &Model,
    chords: Chords,
    multipliers: &[f64],
    enough: impl Fn(usize) -> f64 + Sync,
    budget: &Budget,
) -> Option<(Vec<f64>, usize)> {
    let instance = model.statement.instance();
    let (clients, client_tree) =
        index(instance.client_count(), model.clients.iter().map(|c| c.origin), |o| {
            chords.client_tree(o)
        });
    let (sites, site_tree) =
        index(instance.site_count(), model.sites.iter().map(|s| s.origin), |o| chords.site_tree(o));
    let limits: Vec<_> = clients.iter().map(|&c| limit(model, chords, c, multipliers[c])).collect();
    let (points, mut leaves) = (client_tree.points(), Vec::new());
    // Runs of leaves have a box and a limit of their own, so that most are passed over at once.
    let widest = |node: Node| limits[client_tree.range(node)].iter().copied().fold(0.0, f64::max);
    leaves.extend(client_tree.leaves().map(|leaf| (leaf, widest(leaf))));
    let runs: Vec<_> = (leaves.chunks(leaves.len().isqrt().max(1)))
        .map(|run| {
            let all = run.iter().flat_map(|leaf| &points[client_tree.range(leaf.0)]);
            (
                BoundingBox::around(all.copied()),
                run.iter().fold(0.0, |most, leaf| leaf.1.max(most)),
                run,
            )
        })
        .collect();
    let cells: Vec<_> = site_tree.leaves().collect();
    let batches = budget.map(cells.chunks(tuning::CELL_BATCH), |cells| {
        let (mut column, mut knapsack, mut near) =
            (Column::default(), Knapsack::default(), Vec::new());
        let (mut gains, mut work) = (Vec::new(), 0);
        for &cell in cells {
            let bounds = site_tree.bounds(cell);
            let runs = runs.iter().filter(|run| run.0.least_squared_chord(bounds) <= run.1);
            let is_near = |leaf: &&(Node, f64)| {
                client_tree.bounds(leaf.0).least_squared_chord(bounds) <= leaf.1
            };
            let members = runs
                .flat_map(|run| run.2)
                .filter(is_near)
                .flat_map(|leaf| client_tree.range(leaf.0));
            near.clear();
            near.extend(
                members
                    .filter(|&at| bounds.squared_gap(&points[at]) <= limits[at])
                    .map(|at| (points[at], limits[at], clients[at])),
            );
            for (rank, at) in site_tree.range(cell).enumerate() {
                if budget.is_spent() {
                    return None;
                }
                let (site, from) = (sites[at], site_tree.points()[at]);
                column.room = model.sites[site].capacity;
                column.entries.clear();
                for &(point, limit, client) in &near {
                    let squared = squared_chord(&point, &from);
                    if squared <= limit {
                        let (cost, demand) = (
                            model.cost_at(client, chords.distance(squared)),
                            model.clients[client].demand,
                        );
                        let entry = Entry { client: client as u32, served: 0.0, cost, demand };
                        if cost < multipliers[client] {
                            column.entries.push(entry);
                        }
                    }
                }
                work += near.len() + 5 * column.entries.len() + column.estimate(multipliers);
                if rank == 0 || column.gain > enough(site) {
                    work += column.solve(multipliers, model.whole_items(), &mut knapsack);
                }
                gains.push((site, column.gain));
            }
        }
        Some((gains, work))
    });
    let (mut all, mut total) = (vec![0.0; sites.len()], 300 * clients.len());
    for batch in batches {
        let (gains, work) = batch?;
        gains.into_iter().for_each(|(site, gain)| all[site] = gain);
        total += work;
    }
    Some((all, total))
}

/// A tree over these of the instance's `count` points, and the position among them of each of its own.
fn index(
    count: usize,
    origins: impl Iterator<Item = usize>,
    build: impl FnOnce(&mut [usize]) -> PointTree,
) -> (Vec<usize>, PointTree) {
    let (mut order, mut positions): (Vec<_>, _) = (origins.collect(), vec![0; count]);
    order.iter().enumerate().for_each(|(at, &origin)| positions[origin] = at);
    let tree = build(&mut order);
    (order.into_iter().map(|origin| positions[origin]).collect(), tree)
}

/// A squared chord beyond which a client costs at least its multiplier. It is found by bisection on
/// the leading bits, since numbers that are not negative have the order of their bits.
fn limit(model: &Model, chords: Chords, client: usize, multiplier: f64) -> f64 {
    let (mut inside, mut outside) = (0, f64::MAX.to_bits());
    for _ in 0..tuning::LIMIT_BITS {
        let middle = u64::midpoint(inside, outside);
        let gains = model.cost_at(client, chords.distance(f64::from_bits(middle))) < multiplier;
        *if gains { &mut inside } else { &mut outside } = middle;
    }
    f64::from_bits(outside)
}
