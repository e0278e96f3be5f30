//! Local search for the generalised assignment problem, by shifts, swaps and ejection chains of two
//! clients. Overloads are allowed at a price that adapts for each site, after Yagiura, Ibaraki and
//! Glover (2004).

use crate::tuning;
use location_control::Budget;
use rand::RngExt;
use rand_chacha::ChaCha8Rng;
use std::collections::VecDeque;

/// A client that may leave or enter a slot.
#[derive(Clone, Copy, Debug)]
struct Move {
    client: usize,
    /// The slot at the other end.
    other: usize,
    demand: f64,
    /// The change in its cost, and that with the change in the other slot's penalty.
    cost: f64,
    total: f64,
}

/// Clients in slots, each with the few slots that it may move to.
#[derive(Clone, Debug)]
pub(super) struct Assignment {
    demands: Vec<f64>,
    /// Each client's slot, and its cost there.
    slots: Vec<(usize, f64)>,
    /// The slots and costs that each client may have, and the clients and costs of each slot.
    options: Vec<Vec<(usize, f64)>>,
    users: Vec<Vec<(usize, f64)>>,
    /// Each slot's load less its capacity, and the price of a unit of that above zero.
    excess: Vec<f64>,
    prices: Vec<f64>,
    pending: VecDeque<usize>,
    is_pending: Vec<bool>,
    leaving: Vec<Move>,
    entering: Vec<Move>,
    pub(super) work: usize,
}

impl Assignment {
    /// Slots with this much `room` and these first `prices`, and no clients.
    pub(super) fn new(room: &[f64], prices: Vec<f64>) -> Self {
        Self {
            demands: Vec::new(),
            slots: Vec::new(),
            options: Vec::new(),
            users: vec![Vec::new(); room.len()],
            excess: room.iter().map(|room| -room).collect(),
            prices,
            pending: VecDeque::new(),
            is_pending: vec![false; room.len()],
            leaving: Vec::new(),
            entering: Vec::new(),
            work: 0,
        }
    }

    /// Adds a client in the first of its options.
    pub(super) fn push(&mut self, demand: f64, options: Vec<(usize, f64)>) {
        if options.len() > 1 {
            options
                .iter()
                .for_each(|&(slot, cost)| self.users[slot].push((self.slots.len(), cost)));
        }
        self.excess[options[0].0] += demand;
        self.demands.push(demand);
        self.slots.push(options[0]);
        self.options.push(options);
    }

    /// Each client's slot and cost in the best assignment without overloads that this many `rounds`
    /// reach, or else in the last one. Each round lowers the prices and raises them until all fit.
    pub(super) fn search(
        &mut self,
        rounds: usize,
        rng: &mut ChaCha8Rng,
        budget: &Budget,
    ) -> Vec<(usize, f64)> {
        let mut best: Option<(f64, Vec<(usize, f64)>)> = None;
        let first_prices = self.prices.clone();
        for round in 0..rounds {
            (0..self.excess.len()).for_each(|slot| self.mark(slot));
            for _ in 0..tuning::RAISES {
                self.descend(budget);
                for slot in 0..self.excess.len() {
                    if self.excess[slot] > 0.0 {
                        self.prices[slot] *= 1.0 + rng.random::<f64>() * tuning::RAISE;
                        self.mark(slot);
                    }
                }
                if self.pending.is_empty() || (round > 0 && budget.is_spent()) {
                    break;
                }
            }
            let cost = self.slots.iter().map(|slot| slot.1).sum();
            self.work += self.slots.len();
            if !self.pending.is_empty() {
                self.prices.clone_from(&first_prices);
            } else if best.as_ref().is_none_or(|best| cost < best.0) {
                best = Some((cost, self.slots.clone()));
            }
            if budget.is_spent() {
                break;
            }
            for (price, first) in self.prices.iter_mut().zip(&first_prices) {
                *price =
                    (*price * rng.random_range(tuning::FALL..1.0)).max(tuning::LEAST_PRICE * first);
            }
        }
        best.map_or_else(|| self.slots.clone(), |best| best.1)
    }

    fn mark(&mut self, slot: usize) {
        if !std::mem::replace(&mut self.is_pending[slot], true) {
            self.pending.push_back(slot);
        }
    }

    /// The change in a slot's penalty when its load changes.
    #[inline]
    fn penalty(&self, slot: usize, change: f64) -> f64 {
        let over = |excess: f64| if excess > 0.0 { excess } else { 0.0 };
        self.prices[slot] * (over(self.excess[slot] + change) - over(self.excess[slot]))
    }

    fn descend(&mut self, budget: &Budget) {
        // Rounding could make a cycle of moves seem to gain.
        for step in 1..tuning::MOVES_PER_CLIENT * (self.slots.len() + self.excess.len()) {
            let Some(slot) = self.pending.pop_front() else { break };
            self.is_pending[slot] = false;
            let (leaving, entering) = self.best_move(slot);
            if let Some(Move { client, other, .. }) = leaving {
                self.shift(client, other);
            }
            if let Some(Move { client, .. }) = entering {
                self.shift(client, slot);
            }
            if step % 4096 == 0 && budget.is_spent() {
                break;
            }
        }
    }

    fn shift(&mut self, client: usize, to: usize) {
        let from = self.slots[client].0;
        self.slots[client] =
            *self.options[client].iter().find(|o| o.0 == to).unwrap_or(&self.slots[client]);
        self.excess[from] -= self.demands[client];
        self.excess[to] += self.demands[client];
        self.mark(from);
        self.mark(to);
    }

    /// The client to leave a slot and the one to enter it that gain most, if any gain.
    fn best_move(&mut self, slot: usize) -> (Option<Move>, Option<Move>) {
        self.leaving.clear();
        self.entering.clear();
        for &(client, cost) in &self.users[slot] {
            let ((own, paid), demand) = (self.slots[client], self.demands[client]);
            if own == slot {
                for &(other, cost) in self.options[client].iter().filter(|option| option.0 != slot)
                {
                    let total = cost - paid + self.penalty(other, demand);
                    self.leaving.push(Move { client, other, demand, cost: cost - paid, total });
                }
            } else {
                let total = cost - paid + self.penalty(own, -demand);
                self.entering.push(Move { client, other: own, demand, cost: cost - paid, total });
            }
        }
        let (mut least, mut best) = (0.0, (None, None));
        let mut consider = |change: f64, size: f64, moves: (Option<&Move>, Option<&Move>)| {
            if change + tuning::LEAST_GAIN * size < least {
                (least, best) = (change, (moves.0.copied(), moves.1.copied()));
            }
        };
        let size = |one: &Move| {
            one.cost.abs() + self.prices[slot].max(self.prices[one.other]) * one.demand
        };
        for enter in &self.entering {
            consider(
                enter.total + self.penalty(slot, enter.demand),
                size(enter),
                (None, Some(enter)),
            );
        }
        let relief = self.prices[slot] * self.excess[slot].max(0.0);
        let cheapest = self.entering.iter().map(|enter| enter.total).fold(f64::INFINITY, f64::min);
        self.work += 8 * (self.users[slot].len() + self.leaving.len()) + 40;
        for leave in &self.leaving {
            consider(
                leave.total + self.penalty(slot, -leave.demand),
                size(leave),
                (Some(leave), None),
            );
            if leave.cost + cheapest >= relief {
                continue;
            }
            self.work += 2 * self.entering.len();
            for enter in self.entering.iter().filter(|enter| leave.cost + enter.total < relief) {
                let change = enter.demand - leave.demand;
                let others = if enter.other == leave.other {
                    leave.cost + enter.cost + self.penalty(enter.other, -change)
                } else {
                    leave.total + enter.total
                };
                let total = others + self.penalty(slot, change);
                if total < 0.0 {
                    consider(total, size(leave) + size(enter), (Some(leave), Some(enter)));
                }
            }
        }
        best
    }
}
