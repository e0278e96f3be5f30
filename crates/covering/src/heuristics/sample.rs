//! Greedy addition on a sample of the clients: the answer of a run that is stopped during set-up.

use crate::model::cover::CoverBuilder;
use crate::tuning;
use discrete::{Costs, Incumbent, complete};
use location_control::Budget;
use location_core::unstable::Chords;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// Offers the sample's solution, however little of the budget is left.
pub(crate) fn offer(costs: &Costs, best: &mut Incumbent, budget: &Budget) {
    let most = match Chords::new(costs.instance()) {
        Some(_) => tuning::SAMPLED_SITES.max(costs.choose()),
        None => usize::MAX,
    };
    let stride = (costs.sites().len() / most).max(1);
    let sampled: Vec<_> = (0..costs.sites().len()).step_by(stride).collect();
    let (weights, sites) = (costs.weights(), sampled.len());
    let (nearby, radius) = (costs.nearby(&sampled), costs.radius().unwrap_or(f64::INFINITY));
    let draws = tuning::SAMPLED_CLIENTS.min(tuning::SAMPLED_DISTANCES.div_ceil(sites));
    // Clients are drawn in proportion to their weights. One that would be drawn once or more on
    // average is taken with its own weight, and any other stands for the weight of a draw.
    let draw = if weights.len() > draws { weights.iter().sum::<f64>() / draws as f64 } else { 0.0 };
    let (mut rng, mut sample) = (ChaCha8Rng::seed_from_u64(budget.seed()), Vec::new());
    for (client, &weight) in weights.iter().enumerate() {
        if weight >= rng.random::<f64>() * draw {
            sample.push((rng.random::<u32>(), client, weight.max(draw)));
        }
    }
    // In a random order, the sample stays fair if it is cut short.
    sample.sort_unstable_by_key(|drawn| drawn.0);
    let (mut builder, mut found, mut pairs) = (CoverBuilder::new(0.0), Vec::new(), 0);
    for (_, client, weight) in sample {
        nearby.within(costs.clients()[client], radius, &mut found);
        builder.push(&found.iter().map(|entry| entry.0).collect::<Vec<_>>(), weight);
        pairs += found.len();
        if pairs > tuning::SAMPLED_PAIRS {
            break;
        }
    }
    let chosen = complete(&builder.finish(sites), &costs.rule(), Vec::new(), &Budget::unlimited());
    let chosen: Vec<_> = chosen.into_iter().map(|at| sampled[at]).collect();
    best.offer(&chosen, costs.total(&chosen, budget));
}
