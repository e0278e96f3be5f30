//! A set of open sites that follows the rules as sites are added and dropped.

use super::Model;

/// Open sites, with the sums of the rows over them. It starts with the fixed ones.
#[derive(Clone, Debug)]
pub(crate) struct Opening<'a> {
    model: &'a Model<'a>,
    /// The rows and coefficients of all sites, and where those of each site start.
    terms: Vec<(usize, f64)>,
    starts: Vec<usize>,
    open: Vec<usize>,
    is_open: Vec<bool>,
    activity: Vec<f64>,
    capacity: f64,
}

impl<'a> Opening<'a> {
    /// The fixed sites and `sites`, whether or not they keep the rules.
    pub(crate) fn new(model: &'a Model<'a>, sites: &[usize]) -> Self {
        let mut starts = vec![0; model.sites.len() + 1];
        model.rows.iter().flat_map(|row| &row.terms).for_each(|term| starts[term.0] += 1);
        (1..starts.len()).for_each(|site| starts[site] += starts[site - 1]);
        let mut terms = vec![(0, 0.0); starts[model.sites.len()]];
        for (at, row) in model.rows.iter().enumerate() {
            for &(site, value) in &row.terms {
                starts[site] -= 1;
                terms[starts[site]] = (at, value);
            }
        }
        let (is_open, activity) = (vec![false; model.sites.len()], vec![0.0; model.rows.len()]);
        let mut opening =
            Self { model, terms, starts, open: Vec::new(), is_open, activity, capacity: 0.0 };
        let fixed = (0..model.sites.len()).filter(|&site| model.sites[site].is_fixed);
        for site in fixed.chain(sites.iter().copied()) {
            if !opening.is_open(site) {
                opening.flip(site);
            }
        }
        opening
    }

    /// The open sites, in no order.
    pub(crate) fn sites(&self) -> &[usize] {
        &self.open
    }

    pub(crate) fn is_open(&self, site: usize) -> bool {
        self.is_open[site]
    }

    /// The total capacity of the open sites.
    pub(crate) fn capacity(&self) -> f64 {
        self.capacity
    }

    /// How far a row is from holding.
    pub(crate) fn excess(&self, row: usize) -> f64 {
        self.model.rows[row].excess(self.activity[row])
    }

    /// Opens a closed site, or closes an open one.
    pub(crate) fn flip(&mut self, site: usize) {
        let sign = self.sign(site);
        for &(row, value) in &self.terms[self.starts[site]..self.starts[site + 1]] {
            self.activity[row] += sign * value;
        }
        self.capacity += sign * self.model.sites[site].capacity;
        self.is_open[site] ^= true;
        if self.is_open[site] {
            self.open.push(site);
        } else {
            self.open.retain(|&other| other != site);
        }
    }

    /// 1 if a flip opens the site, and −1 if it closes it.
    pub(crate) fn sign(&self, site: usize) -> f64 {
        if self.is_open[site] { -1.0 } else { 1.0 }
    }

    /// The rows of a site, and how much a flip adds to the excess of each.
    pub(crate) fn changes(&self, site: usize) -> impl Iterator<Item = (usize, f64)> + '_ {
        let terms = self.terms[self.starts[site]..self.starts[site + 1]].iter();
        terms.map(move |&(row, value)| {
            let after = self.model.rows[row].excess(self.activity[row] + self.sign(site) * value);
            (row, after - self.excess(row))
        })
    }

    /// Whether a flip keeps the fixed sites and the spacing, and makes no row worse.
    pub(crate) fn can_flip(&self, site: usize) -> bool {
        !self.model.sites[site].is_fixed
            && self.changes(site).all(|change| change.1 <= 0.0)
            && (self.is_open[site] || self.is_apart(site))
    }

    /// Replaces the open site `out` by the closed site `by`, if the rules hold afterwards.
    pub(crate) fn try_swap(&mut self, out: usize, by: usize) -> bool {
        self.flip(out);
        self.flip(by);
        let holds = |site| self.changes(site).all(|change| self.excess(change.0) == 0.0);
        let is_kept =
            !self.model.sites[out].is_fixed && holds(out) && holds(by) && self.is_apart(by);
        if !is_kept {
            self.flip(by);
            self.flip(out);
        }
        is_kept
    }

    fn is_apart(&self, site: usize) -> bool {
        !self.model.has_conflicts() || self.open.iter().all(|&o| !self.model.conflicts(site, o))
    }
}
