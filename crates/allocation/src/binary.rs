//! The 0-1 knapsack problem with real weights, by dynamic programming on an expanding core
//! (Pisinger 1997).
//!
//! The search starts from the greedy solution, and considers the items in order of their distance
//! from the critical one. It keeps the undominated states whose Dantzig bound beats the best
//! solution, so most items are never looked at.

/// The end of a chain of changes.
const NONE: u32 = u32::MAX;

#[derive(Clone, Copy, Debug)]
struct Item {
    ratio: f64,
    profit: f64,
    weight: f64,
    id: u32,
    is_chosen: bool,
}

/// The greedy solution with some items changed.
#[derive(Clone, Copy, Debug)]
struct State {
    weight: f64,
    profit: f64,
    /// The last of its changes.
    change: u32,
}

/// The result of a [`Knapsack`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Packed {
    /// The profit of the [chosen](Knapsack::chosen) items.
    pub value: f64,
    /// No choice has more profit, up to the rounding of sums. It is `value` if the search ended.
    pub bound: f64,
    /// The profit of a unit of capacity in the continuous relaxation.
    pub price: f64,
    /// The number of states made, as a measure of the work.
    pub states: usize,
}

/// Chooses the items of greatest profit that fit a capacity. It keeps its memory between problems.
///
/// ```
/// let mut knapsack = allocation::binary::Knapsack::default();
/// for (id, (profit, weight)) in [(7.0, 3.0), (4.0, 2.0), (4.0, 2.0)].into_iter().enumerate() {
///     knapsack.push(id, profit, weight);
/// }
/// assert_eq!(knapsack.solve(4.0, usize::MAX).value, 8.0);
/// assert_eq!(knapsack.chosen().sum::<usize>(), 1 + 2);
/// ```
#[derive(Clone, Debug, Default)]
pub struct Knapsack {
    items: Vec<Item>,
    /// In ascending order of both weight and profit.
    states: Vec<State>,
    merged: Vec<State>,
    /// An item that is changed, and the change before it.
    changes: Vec<(u32, u32)>,
    partial: Option<(usize, f64)>,
}

impl Knapsack {
    /// Removes all items.
    pub fn clear(&mut self) {
        self.items.clear();
    }

    /// Adds an item, unless it has no profit. Its weight is at least 0, and its id below 2³².
    #[inline]
    pub fn push(&mut self, id: usize, profit: f64, weight: f64) {
        if profit > 0.0 {
            let ratio = (profit / weight.abs()).min(f64::MAX);
            self.items.push(Item { ratio, profit, weight, id: id as u32, is_chosen: false });
        }
    }

    /// The ids of the items in the latest solution, in no order.
    pub fn chosen(&self) -> impl Iterator<Item = usize> + '_ {
        self.items.iter().filter(|item| item.is_chosen).map(|item| item.id as usize)
    }

    /// The id of the item that the latest [relaxation](Self::relax) takes a part of, and that part.
    pub fn partial(&self) -> Option<(usize, f64)> {
        self.partial
    }

    /// Solves the continuous relaxation in linear time, by selecting its critical item (Balas and
    /// Zemel 1980). Its value includes the [partial](Self::partial) item.
    pub fn relax(&mut self, capacity: f64) -> Packed {
        let (mut value, mut room, mut price) = (0.0, capacity, 0.0);
        self.partial = None;
        self.items.iter_mut().for_each(|item| item.is_chosen = false);
        let mut rest = &mut self.items[..];
        while !rest.is_empty() {
            // Guess the critical item's rank from the mean weight.
            let total: f64 = rest.iter().map(|item| item.weight).sum();
            let guess = (rest.len() as f64 * (room / total)) as usize;
            let last = if total <= room { rest.len() - 1 } else { guess.min(rest.len() - 1) };
            let rank = if total <= room { last } else { last.max(rest.len() / 8) };
            rest.select_nth_unstable_by_key(rank, |item| std::cmp::Reverse(item.ratio.to_bits()));
            let weight: f64 = rest[..rank].iter().map(|item| item.weight).sum();
            if weight > room {
                rest = &mut rest[..rank];
                continue;
            }
            let pivot = rest[rank];
            let fits = weight + pivot.weight <= room;
            let (taken, others) = rest.split_at_mut(rank + usize::from(fits));
            for item in taken {
                (item.is_chosen, value) = (true, value + item.profit);
            }
            if !fits {
                let part = (room - weight) / pivot.weight;
                (value, price) = (value + part * pivot.profit, pivot.ratio);
                self.partial = Some((pivot.id as usize, part));
                break;
            }
            (room, rest) = (room - (weight + pivot.weight), others);
        }
        Packed { value, bound: value, price, states: 0 }
    }

    /// Solves the problem for a `capacity` of at least 0, or stops after about `max_states` states.
    pub fn solve(&mut self, capacity: f64, max_states: usize) -> Packed {
        self.partial = None;
        // Items that cannot fit come last, and take no part.
        let key = |item: &Item| if item.weight <= capacity { item.ratio.to_bits() + 1 } else { 0 };
        self.items.sort_unstable_by_key(|item| std::cmp::Reverse(key(item)));
        let count = self.items.partition_point(|item| item.weight <= capacity);
        let (mut best, mut critical) = (State { weight: 0.0, profit: 0.0, change: NONE }, 0);
        while critical < count && best.weight + self.items[critical].weight <= capacity {
            best.weight += self.items[critical].weight;
            best.profit += self.items[critical].profit;
            critical += 1;
        }
        self.items.iter_mut().enumerate().for_each(|(at, item)| item.is_chosen = at < critical);
        if critical == count {
            return Packed { value: best.profit, bound: best.profit, price: 0.0, states: 0 };
        }
        let price = self.items[critical].ratio;
        let relaxed = best.profit + price * (capacity - best.weight);
        self.changes.clear();
        self.states.clear();
        self.states.push(best);
        // The core is the items from `first` up to `end`.
        let (mut first, mut end, mut states, mut bound) = (critical, critical, 0, relaxed);
        while !self.states.is_empty() && (first > 0 || end < count) && states < max_states {
            let adds = end < count && (first == 0 || end - critical <= critical - first);
            let at = if adds { end } else { first - 1 };
            (first, end) = (first.min(at), end.max(at + 1));
            let item = self.items[at];
            if relaxed - (item.profit - price * item.weight).abs() > best.profit {
                let gain = if end < count { self.items[end].ratio } else { 0.0 };
                let loss = if first > 0 { self.items[first - 1].ratio } else { f64::INFINITY };
                bound = self.change(at, capacity, (gain, loss), &mut best);
                states += self.states.len();
            }
        }
        let mut change = best.change;
        while change != NONE {
            let (at, before) = self.changes[change as usize];
            self.items[at as usize].is_chosen ^= true;
            change = before;
        }
        let has_ended = self.states.is_empty() || (first == 0 && end == count);
        let bound = if has_ended { best.profit } else { bound.max(best.profit) };
        Packed { value: best.profit, bound, price, states }
    }

    /// Merges the states with their copies in which one item is changed, and returns their greatest
    /// bound. Outside the core, a unit of weight adds at most `gain`, and frees at least `loss`.
    fn change(&mut self, at: usize, capacity: f64, rates: (f64, f64), best: &mut State) -> f64 {
        let ((gain, loss), item) = (rates, self.items[at]);
        let sign = if item.is_chosen { -1.0 } else { 1.0 };
        let (weight, profit) = (sign * item.weight, sign * item.profit);
        let (mut kept, mut changed, count) = (0, 0, self.states.len());
        let (mut most_profit, mut greatest) = (f64::NEG_INFINITY, f64::NEG_INFINITY);
        self.merged.clear();
        while kept < count || changed < count {
            let is_changed = kept == count
                || (changed < count
                    && self.states[changed].weight + weight < self.states[kept].weight);
            let mut state = self.states[if is_changed { changed } else { kept }];
            if is_changed {
                (state.weight, state.profit) = (state.weight + weight, state.profit + profit);
                changed += 1;
            } else {
                kept += 1;
            }
            if state.profit <= most_profit {
                continue;
            }
            most_profit = state.profit;
            let room = capacity - state.weight;
            let bound = state.profit + room * if room >= 0.0 { gain } else { loss };
            if bound <= best.profit {
                continue;
            }
            if is_changed {
                self.changes.push((at as u32, state.change));
                state.change = (self.changes.len() - 1) as u32;
            }
            if room >= 0.0 && state.profit > best.profit {
                *best = state;
            }
            greatest = greatest.max(bound);
            self.merged.pop_if(|last| last.weight == state.weight);
            self.merged.push(state);
        }
        std::mem::swap(&mut self.states, &mut self.merged);
        greatest
    }
}
