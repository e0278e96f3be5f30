//! What a facility at a fixed site ships when demand has a price: a continuous knapsack, solved by
//! Dantzig's greedy rule or by selecting its critical item.
//!
//! With a value `r` for a unit to each customer, it minimises `Σ r w` over `0 ≤ w ≤ demand` and a
//! total within its [`Load`]. It serves the customers whose value is below a threshold θ. For every
//! θ, `Σ demand × min(0, r − θ) + θ × total` is a lower bound, and the best θ attains the minimum.

use multiversion::multiversion;

/// The range of a facility's total shipment.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Load {
    /// The least that it ships.
    pub least: f64,
    /// The most that it ships.
    pub most: f64,
}

/// This many knapsacks over the same customers are solved at once.
pub const LANES: usize = 8;
/// A number for each of those knapsacks.
pub type Lanes = [f64; LANES];

/// Lower bounds on knapsacks, and the thresholds that give them.
#[derive(Clone, Copy, Debug)]
pub struct KnapsackBounds {
    /// The bounds.
    pub values: Lanes,
    /// The thresholds θ.
    pub thresholds: Lanes,
}

/// Applies `f` to each lane, in a form that compiles to vector instructions.
#[inline(always)]
pub fn lanes(mut f: impl FnMut(usize) -> f64) -> Lanes {
    let mut out = [0.0; LANES];
    for (lane, out) in out.iter_mut().enumerate() {
        *out = f(lane);
    }
    out
}

/// The demand and the value of the customers below each lane's threshold.
#[inline(always)]
fn below(values: &[Lanes], demands: &[f64], thresholds: &Lanes) -> (Lanes, Lanes) {
    let (mut weight, mut sum) = ([0.0; LANES], [0.0; LANES]);
    for (value, &demand) in values.iter().zip(demands) {
        let taken = lanes(|k| if value[k] < thresholds[k] { demand } else { 0.0 });
        weight = lanes(|k| weight[k] + taken[k]);
        sum = lanes(|k| sum[k] + taken[k] * value[k]);
    }
    (weight, sum)
}

/// Solves a knapsack in each lane, trying the threshold `guess` first.
///
/// It stops early, with lower bounds, once every lane has reached its value in `enough`.
#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
pub fn bound_lanes(
    values: &[Lanes],
    demands: &[f64],
    load: Load,
    guess: &Lanes,
    enough: &Lanes,
) -> KnapsackBounds {
    let pick = |when: bool, a: f64, b: f64| if when { a } else { b };
    let loose = load.least < load.most;
    let mut at = if loose { [0.0; LANES] } else { *guess };
    let (mut weight, mut sum) = below(values, demands, &at);
    let target = lanes(|k| {
        pick(weight[k] < load.least, load.least, pick(weight[k] > load.most, load.most, weight[k]))
    });
    let mut best = KnapsackBounds {
        values: lanes(|k| sum[k] + at[k] * (target[k] - weight[k])),
        thresholds: at,
    };
    let reached =
        |best: &KnapsackBounds| (0..LANES).fold(true, |all, k| all & (best.values[k] >= enough[k]));
    if weight == target || reached(&best) {
        return best;
    }
    // Each side of the bracket holds the demand and the value of the customers below it. The next
    // threshold is the mean value of those in between, so the search is a quickselect.
    let (mut low, mut high) =
        (([0.0; LANES], [0.0; LANES]), below(values, demands, &[f64::INFINITY; LANES]));
    for _ in 0..64 {
        let short = |k: usize| weight[k] <= target[k];
        low = (
            lanes(|k| pick(short(k), weight[k], low.0[k])),
            lanes(|k| pick(short(k), sum[k], low.1[k])),
        );
        high = (
            lanes(|k| pick(short(k), high.0[k], weight[k])),
            lanes(|k| pick(short(k), high.1[k], sum[k])),
        );
        at = lanes(|k| {
            pick(high.0[k] > low.0[k], (high.1[k] - low.1[k]) / (high.0[k] - low.0[k]), at[k])
        });
        let feasible = lanes(|k| low.1[k] + at[k] * (target[k] - low.0[k]));
        let noise = lanes(|k| 1e-13 * (high.1[k].abs() + low.1[k].abs()));
        if (0..LANES).fold(true, |all, k| all & (best.values[k] >= feasible[k] - noise[k])) {
            break;
        }
        (weight, sum) = below(values, demands, &at);
        let value = lanes(|k| sum[k] + at[k] * (target[k] - weight[k]));
        best.thresholds = lanes(|k| pick(value[k] > best.values[k], at[k], best.thresholds[k]));
        best.values = lanes(|k| pick(value[k] > best.values[k], value[k], best.values[k]));
        if reached(&best) {
            break;
        }
    }
    best
}

/// Sets `shipments` to the customers and amounts of one optimal knapsack, and returns its value.
pub fn fill(values: &[f64], demands: &[f64], load: Load, shipments: &mut Vec<(usize, f64)>) -> f64 {
    // Few of many customers are served, so only those up to a trial limit are ranked.
    let mut limit = if load.least > 0.0 && values.len() <= 32 { f64::INFINITY } else { 0.0 };
    for share in [Some(0.02), Some(0.1), None, None] {
        shipments.clear();
        shipments.extend(values.iter().copied().enumerate().filter(|item| item.1 <= limit));
        if limit == f64::INFINITY
            || shipments.iter().map(|item| demands[item.0]).sum::<f64>() >= load.least
        {
            break;
        }
        let (least, most) = values.iter().fold((f64::INFINITY, 0.0), |(least, most), &value| {
            (if value < least { value } else { least }, if value > most { value } else { most })
        });
        limit = share.map_or(f64::INFINITY, |share| least.max(0.0) * (1.0 - share) + share * most);
    }
    let order = |a: &(usize, f64), b: &(usize, f64)| a.1.total_cmp(&b.1).then(a.0.cmp(&b.0));
    let (mut shipped, mut value, mut taken, mut sorted) = (0.0, 0.0, 0, 0);
    while taken < shipments.len() {
        if taken == sorted {
            let rest = &mut shipments[sorted..];
            let stretch = (2 * sorted + 16).min(rest.len());
            rest.select_nth_unstable_by(stretch - 1, order);
            rest[..stretch].sort_unstable_by(order);
            sorted += stretch;
        }
        let (customer, unit) = shipments[taken];
        let room = if unit < 0.0 { load.most } else { load.least } - shipped;
        if room <= 0.0 {
            break;
        }
        let amount = demands[customer].min(room);
        shipments[taken].1 = amount;
        (shipped, value, taken) = (shipped + amount, value + amount * unit, taken + 1);
        if amount == room && unit >= 0.0 {
            break;
        }
    }
    shipments.truncate(taken);
    value
}

/// A value above which no customer is served, even if some values fall.
pub fn threshold(values: &[f64], demands: &[f64], load: Load) -> f64 {
    let mut shipments = Vec::new();
    fill(values, demands, load, &mut shipments);
    let last = shipments.last().map_or(0.0, |last| values[last.0]);
    let shipped: f64 = shipments.iter().map(|shipment| shipment.1).sum();
    if shipped >= load.most * (1.0 - 1e-9) { last } else { last.max(0.0) }
}
