//! Fast interchange: a set of open sites in which a swap takes time only for the clients it affects.
//!
//! The profit of a swap is `gain(entering) − loss(leaving) + extra(entering, leaving)`, after
//! Resende and Werneck (2007). Gains are kept up to date. The loss and the extras are computed for
//! one leaving site at a time, so no table of pairs is stored.

use super::cost_lists::CostLists;
use std::collections::VecDeque;

const NONE: u32 = u32::MAX;

/// A client's two cheapest open sites; the cap stands in for a missing one.
#[derive(Clone, Copy, Debug)]
pub struct Service {
    first: u32,
    second: u32,
    /// The cost at the cheapest open site.
    pub paid: f64,
    /// The cost at the second cheapest.
    pub fallback: f64,
}

impl Service {
    /// The two sites.
    pub fn sites(&self) -> [Option<usize>; 2] {
        [self.first, self.second].map(|site| (site != NONE).then_some(site as usize))
    }
}

/// Open sites, with what each client pays and what each other site would save.
#[derive(Clone, Debug)]
pub struct Swap<'a> {
    /// The costs that moves are valued on.
    pub lists: &'a CostLists,
    open: Vec<usize>,
    /// Each site's position in `open`, or `NONE`.
    slots: Vec<u32>,
    services: Vec<Service>,
    /// What opening each site would save. It drifts with rounding, so it only ranks sites.
    gains: Vec<f64>,
    extras: Vec<f64>,
    touched: Vec<usize>,
    /// Open sites whose clients have changed since they were last looked at.
    stale: VecDeque<usize>,
    is_stale: Vec<bool>,
    /// The entries visited so far: a measure of time that does not depend on the clock.
    pub work: usize,
}

impl<'a> Swap<'a> {
    /// Starts with these distinct sites open, none of them stale.
    pub fn new(lists: &'a CostLists, open: &[usize]) -> Self {
        let sites = lists.sites();
        let mut swap = Self {
            lists,
            open: open.to_vec(),
            slots: vec![NONE; sites],
            services: Vec::with_capacity(lists.clients()),
            gains: vec![0.0; sites],
            extras: vec![0.0; sites],
            touched: Vec::new(),
            stale: VecDeque::new(),
            is_stale: vec![false; sites],
            work: 0,
        };
        (0..).zip(open).for_each(|(slot, &site)| swap.slots[site] = slot);
        for client in 0..lists.clients() {
            let service = swap.serve(client);
            lists
                .below(client, service.paid)
                .for_each(|(site, cost)| swap.gains[site] += service.paid - cost);
            swap.services.push(service);
        }
        swap
    }

    /// The open sites, in no order.
    pub fn open_sites(&self) -> &[usize] {
        &self.open
    }

    /// Whether a site is open.
    #[inline]
    pub fn is_open(&self, site: usize) -> bool {
        self.slots[site] != NONE
    }

    /// Each client's two cheapest open sites.
    pub fn services(&self) -> &[Service] {
        &self.services
    }

    /// About what opening a site would save.
    #[inline]
    pub fn gain(&self, site: usize) -> f64 {
        self.gains[site]
    }

    fn serve(&self, client: usize) -> Service {
        let cap = self.lists.caps[client];
        let (sites, costs) = self.lists.row(client);
        let mut open = (0..sites.len()).filter(|&at| self.is_open(sites[at] as usize));
        let mut next = || open.next().map_or((NONE, cap), |at| (sites[at], costs[at]));
        let ((first, paid), (second, fallback)) = (next(), next());
        Service { first, second, paid, fallback }
    }

    /// Replaces a client's service, and returns the change in its payment.
    fn update(&mut self, client: usize, new: Service) -> f64 {
        let old = std::mem::replace(&mut self.services[client], new);
        if old.paid != new.paid {
            for (site, cost) in self.lists.below(client, old.paid.max(new.paid)) {
                let saving = |paid: f64| if paid > cost { paid - cost } else { 0.0 };
                self.gains[site] += saving(new.paid) - saving(old.paid);
                self.work += 1;
            }
        }
        for site in [old.first, new.first] {
            if site != NONE {
                self.mark_stale(site as usize);
            }
        }
        self.work += 8;
        new.paid - old.paid
    }

    /// Opens a closed site, and returns the change in cost.
    pub fn open(&mut self, site: usize) -> f64 {
        self.slots[site] = self.open.len() as u32;
        self.open.push(site);
        self.mark_stale(site);
        let mut change = 0.0;
        for (client, cost) in self.lists.column(site) {
            let old = self.services[client];
            if cost < old.paid {
                change += self.update(
                    client,
                    Service {
                        first: site as u32,
                        second: old.first,
                        paid: cost,
                        fallback: old.paid,
                    },
                );
            } else if cost < old.fallback {
                self.update(client, Service { second: site as u32, fallback: cost, ..old });
            }
        }
        change
    }

    /// Closes an open site, and returns the change in cost.
    pub fn close(&mut self, site: usize) -> f64 {
        let slot = std::mem::replace(&mut self.slots[site], NONE);
        self.open.swap_remove(slot as usize);
        if let Some(&moved) = self.open.get(slot as usize) {
            self.slots[moved] = slot;
        }
        let mut change = 0.0;
        for (client, _) in self.lists.column(site) {
            let old = self.services[client];
            if old.first == site as u32 || old.second == site as u32 {
                change += self.update(client, self.serve(client));
            }
        }
        change
    }

    /// Swaps two sites, and returns the change in cost.
    pub fn exchange(&mut self, leaving: usize, entering: usize) -> f64 {
        self.open(entering) + self.close(leaving)
    }

    /// Queues an open site to have its swaps tried.
    pub fn mark_stale(&mut self, site: usize) {
        if !std::mem::replace(&mut self.is_stale[site], true) {
            self.stale.push_back(site);
        }
    }

    /// An open site whose swaps have not been tried since its clients changed.
    pub fn next_stale(&mut self) -> Option<usize> {
        while let Some(site) = self.stale.pop_front() {
            self.is_stale[site] = false;
            if self.is_open(site) {
                return Some(site);
            }
        }
        None
    }

    /// The best site to replace `leaving`, if that lowers the cost. The `candidates` are tried, and
    /// with `neighbours` also every site that would take over one of its clients.
    pub fn best_replacement(
        &mut self,
        leaving: usize,
        candidates: impl IntoIterator<Item = usize>,
        neighbours: bool,
    ) -> Option<usize> {
        self.with_losses(leaving, |swap, loss, touched| {
            let touched = touched.iter().copied().filter(|_| neighbours);
            let closed = touched.chain(candidates).filter(|&site| !swap.is_open(site));
            let worth = |&site: &usize| swap.gain(site) + swap.extra(site);
            let best = closed.max_by(|a, b| worth(a).total_cmp(&worth(b)));
            // The gain is computed afresh and must win by more than rounding, so descents cannot cycle.
            let wins =
                |&site: &usize| swap.exact_gain(site) + swap.extra(site) > loss * (1.0 + 1e-10);
            best.filter(|site| worth(site) > loss).filter(wins)
        })
    }

    /// What opening a site would save, free of the drift of [`gain`](Self::gain).
    pub fn exact_gain(&self, site: usize) -> f64 {
        let saving = |(client, cost): (usize, f64)| (self.services[client].paid - cost).max(0.0);
        self.lists.column(site).map(saving).sum()
    }

    /// Inside [`with_losses`](Self::with_losses), the part of the loss that opening `site` would avoid.
    #[inline]
    pub fn extra(&self, site: usize) -> f64 {
        self.extras[site]
    }

    /// Calls `look` with what closing the open site `leaving` would cost, and with the sites that
    /// would take over one of its clients.
    #[inline]
    pub fn with_losses<R>(
        &mut self,
        leaving: usize,
        look: impl FnOnce(&Self, f64, &[usize]) -> R,
    ) -> R {
        let mut loss = 0.0;
        for (client, _) in self.lists.column(leaving) {
            let Service { first, paid, fallback, .. } = self.services[client];
            if first == leaving as u32 && paid < fallback {
                loss += fallback - paid;
                for (site, cost) in self.lists.below(client, fallback) {
                    if self.extras[site] == 0.0 {
                        self.touched.push(site);
                    }
                    self.extras[site] += fallback - if cost > paid { cost } else { paid };
                    self.work += 1;
                }
            }
            self.work += 1;
        }
        let result = look(self, loss, &self.touched);
        self.touched.drain(..).for_each(|site| self.extras[site] = 0.0);
        result
    }
}
