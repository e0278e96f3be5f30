//! The state of local search: open sites, their cost, and how they stand with the rules.

use crate::model::listed::Listed;
use crate::tuning;
use discrete::Swap;
use location_control::Budget;

/// A site that closes, one that opens, or both.
#[derive(Clone, Copy, Debug)]
pub(super) struct Move {
    pub(super) leaving: Option<usize>,
    pub(super) entering: Option<usize>,
}

impl Move {
    pub(super) fn add(site: usize) -> Self {
        Self { leaving: None, entering: Some(site) }
    }

    pub(super) fn drop(site: usize) -> Self {
        Self { leaving: Some(site), entering: None }
    }

    pub(super) fn swap(leaving: usize, entering: usize) -> Self {
        Self { leaving: Some(leaving), entering: Some(entering) }
    }
}

/// Which moves the rules allow. The spacing always holds; the count and the rows may be broken.
#[derive(Debug)]
pub(super) struct Standing<'s> {
    pub(super) listed: &'s Listed<'s>,
    count: usize,
    /// Each row's sum less its limit.
    excess: Vec<f64>,
    /// For each site, the number of open ones that conflict with it, and their exclusive or.
    blockers: Vec<(u32, u32)>,
    /// Sites that no move may touch.
    pub(super) locked: Vec<usize>,
    /// Prices that stand in for the true ones and the rows.
    pub(super) prices: Option<&'s [f64]>,
}

impl Standing<'_> {
    #[inline]
    pub(super) fn price(&self, site: usize) -> f64 {
        self.prices.map_or_else(|| self.listed.problem.rule.price(site), |prices| prices[site])
    }

    fn count_violation(&self, count: usize) -> f64 {
        let (least, most) = self.listed.problem.rule.counts().into_inner();
        (least.saturating_sub(count) + count.saturating_sub(most)) as f64
    }

    pub(super) fn lacks_sites(&self) -> bool {
        self.count < *self.listed.problem.rule.counts().start()
    }

    pub(super) fn has_spare_site(&self) -> bool {
        self.count > *self.listed.problem.rule.counts().start()
    }

    pub(super) fn is_full(&self) -> bool {
        self.count >= *self.listed.problem.rule.counts().end()
    }

    /// Whether an open site conflicts with this one.
    #[inline]
    pub(super) fn is_blocked(&self, site: usize) -> bool {
        self.blockers[site].0 > 0
    }

    /// How much a move adds to the violation. It is infinite if the spacing or a lock forbids the move.
    pub(super) fn change(&self, Move { leaving, entering }: Move) -> f64 {
        let is_spaced = entering.is_none_or(|site| match self.blockers[site] {
            (1, blocker) => leaving == Some(blocker as usize),
            (count, _) => count == 0,
        });
        if !is_spaced || self.locked.iter().any(|&site| [leaving, entering].contains(&Some(site))) {
            return f64::INFINITY;
        }
        let count = self.count + usize::from(entering.is_some()) - usize::from(leaving.is_some());
        let mut change = self.count_violation(count) - self.count_violation(self.count);
        if self.prices.is_some() || self.excess.is_empty() {
            return change;
        }
        let column = |site: Option<usize>| {
            site.map_or((&[][..], &[][..]), |site| self.listed.columns.get_with_values(site))
        };
        let ((old_rows, old), (new_rows, new)) = (column(leaving), column(entering));
        let mut shift = |row: u32, amount: f64| {
            let excess = self.excess[row as usize];
            change += self.listed.row_weights[row as usize]
                * ((excess + amount).max(0.0) - excess.max(0.0));
        };
        for (row, value) in new_rows.iter().zip(new) {
            shift(*row, value - old_rows.binary_search(row).map_or(0.0, |at| old[at]));
        }
        for (row, value) in old_rows.iter().zip(old) {
            if new_rows.binary_search(row).is_err() {
                shift(*row, -value);
            }
        }
        change
    }

    fn record(&mut self, site: usize, opens: bool) {
        let step = if opens { 1 } else { -1 };
        self.count = self.count.wrapping_add_signed(step as isize);
        for (row, value) in self.listed.columns.pairs(site) {
            self.excess[row] += f64::from(step) * value;
        }
        for other in self.listed.problem.neighbours(site) {
            let (count, blockers) = self.blockers[other];
            self.blockers[other] = (count.wrapping_add_signed(step), blockers ^ site as u32);
        }
    }
}

/// Open sites that can be changed one at a time, valued on the lists.
#[derive(Debug)]
pub(crate) struct Plan<'s> {
    pub(super) swap: Swap<'s>,
    pub(super) standing: Standing<'s>,
    /// The cost on the lists, with the true prices. It drifts with rounding.
    pub(super) cost: f64,
    /// The sites that have opened or closed, in order.
    pub(super) journal: Vec<usize>,
    /// What closing each open site would have cost its clients when it was last looked at.
    pub(super) losses: Vec<f64>,
    /// The closed sites that were lately the best to add.
    pub(super) candidates: Vec<usize>,
    /// The work when all closed sites were last looked at, and when the clock was.
    pub(super) scanned_at: usize,
    checked_at: usize,
    is_late: bool,
    budget: &'s Budget,
}

impl<'s> Plan<'s> {
    /// Opens those of these distinct sites that conflict with no earlier one.
    pub(crate) fn new(listed: &'s Listed<'s>, open: &[usize], budget: &'s Budget) -> Self {
        let (problem, sites) = (listed.problem, listed.problem.sites.len());
        let open = problem.spacing.as_ref().map_or_else(|| open.to_vec(), |all| all.thinned(open));
        let mut standing = Standing {
            listed,
            count: 0,
            excess: problem.rule.rows().iter().map(|row| -row.limit()).collect(),
            blockers: vec![(0, 0); sites],
            locked: Vec::new(),
            prices: None,
        };
        let mut swap = Swap::new(listed.lists(), &open);
        for &site in &open {
            standing.record(site, true);
            swap.mark_stale(site);
        }
        let paid: f64 = swap.services().iter().map(|service| service.paid).sum();
        Self {
            cost: paid + problem.rule.total_price(&open),
            swap,
            standing,
            journal: Vec::new(),
            losses: vec![0.0; sites],
            candidates: Vec::new(),
            scanned_at: 0,
            checked_at: 0,
            is_late: false,
            budget,
        }
    }

    pub(crate) fn open_sites(&self) -> &[usize] {
        self.swap.open_sites()
    }

    /// How far the count and the rows are broken, in sites.
    pub(crate) fn violation(&self) -> f64 {
        let Standing { listed, count, excess, .. } = &self.standing;
        let rows =
            excess.iter().zip(&listed.row_weights).map(|(excess, weight)| weight * excess.max(0.0));
        self.standing.count_violation(*count) + rows.sum::<f64>()
    }

    /// Repairs the plan, and descends to a local optimum. With `prices`, a first descent pays those in
    /// place of keeping the rows.
    pub(crate) fn settle(&mut self, prices: Option<&'s [f64]>) {
        if prices.is_some() && !self.standing.excess.is_empty() {
            self.standing.prices = prices;
            self.descend_fully();
            self.standing.prices = None;
        }
        self.add_greedily();
        self.repair();
        self.descend_fully();
    }

    /// Opens a closed site, or closes an open one.
    pub(super) fn toggle(&mut self, site: usize) {
        let (opens, price) =
            (!self.swap.is_open(site), self.standing.listed.problem.rule.price(site));
        self.cost +=
            if opens { self.swap.open(site) + price } else { self.swap.close(site) - price };
        self.standing.record(site, opens);
        self.journal.push(site);
    }

    pub(super) fn apply(&mut self, Move { leaving, entering }: Move) {
        entering.into_iter().chain(leaving).for_each(|site| self.toggle(site));
    }

    pub(super) fn mark_all_stale(&mut self) {
        (0..self.open_sites().len()).for_each(|at| self.swap.mark_stale(self.open_sites()[at]));
    }

    /// Whether the budget is spent. The clock is read only after some work, so a small problem gets a
    /// solution even with no time at all.
    pub(super) fn is_late(&mut self) -> bool {
        self.swap.work += 1;
        if self.swap.work > self.checked_at + tuning::WORK_PER_CLOCK_READING {
            (self.checked_at, self.is_late) = (self.swap.work, self.budget.is_spent());
        }
        self.is_late
    }
}
