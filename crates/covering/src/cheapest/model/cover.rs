//! A choice of sites, with what each open site alone contributes.

use super::Problem;

const CLOSED: u32 = u32::MAX;

/// The open sites that cover a client. Two of them can be told from their sum and their squares.
#[derive(Clone, Copy, Debug, Default)]
struct Tally {
    /// With the site that holds the client, if any.
    count: u32,
    sum: u32,
    squares: u64,
}

impl Tally {
    /// The two sites of a tally of two.
    #[inline]
    fn pair(&self) -> [usize; 2] {
        let sum = u64::from(self.sum);
        let difference = ((2 * self.squares - sum * sum) as f64).sqrt().round() as u64;
        [((sum - difference) / 2) as usize, ((sum + difference) / 2) as usize]
    }
}

/// What a site is worth to its clients: the [stakes](Problem::stake) of those that are covered only
/// thanks to it, and in the backup stage the weights of those that are covered twice thanks to it.
pub(crate) type Worth = [f64; 2];

/// Open sites, which may leave clients uncovered and break rules. Callers keep to the spacing.
#[derive(Clone, Debug)]
pub(crate) struct Cover<'a> {
    pub(crate) problem: &'a Problem<'a>,
    open: Vec<u32>,
    /// Each site's position in `open`.
    places: Vec<u32>,
    tallies: Vec<Tally>,
    /// Of each open site.
    worths: Vec<Worth>,
    /// What all the sites leave undone, in the same terms.
    pub(crate) shortfall: Worth,
    pub(crate) cost: f64,
    pub(crate) activities: Vec<f64>,
    /// The pairs and sites looked at so far.
    pub(crate) steps: usize,
}

impl<'a> Cover<'a> {
    /// No open sites.
    pub(crate) fn new(problem: &'a Problem<'a>) -> Self {
        let tally = |&is_held: &bool| Tally { count: is_held.into(), ..Tally::default() };
        let mut cover = Self {
            problem,
            open: Vec::new(),
            places: vec![CLOSED; problem.sites.len()],
            tallies: problem.is_held.iter().map(tally).collect(),
            worths: vec![[0.0; 2]; problem.sites.len()],
            shortfall: [0.0; 2],
            cost: 0.0,
            activities: vec![0.0; problem.rules.len()],
            steps: 0,
        };
        cover.shortfall = cover.exact_shortfall();
        cover
    }

    pub(crate) fn open(&self) -> &[u32] {
        &self.open
    }

    #[inline]
    pub(crate) fn is_open(&self, site: usize) -> bool {
        self.places[site] != CLOSED
    }

    #[inline]
    pub(crate) fn is_covered(&self, client: usize) -> bool {
        self.tallies[client].count > 0
    }

    /// What closing an open site would lose.
    #[inline]
    pub(crate) fn worth(&self, site: usize) -> Worth {
        self.worths[site]
    }

    /// Opens exactly these sites.
    pub(crate) fn move_to(&mut self, sites: &[u32]) {
        let mut wanted = sites.to_vec();
        wanted.sort_unstable();
        let unwanted = self.open.iter().filter(|site| wanted.binary_search(site).is_err());
        let absent = wanted.iter().filter(|&&site| !self.is_open(site as usize));
        let changed: Vec<_> = unwanted.chain(absent).copied().collect();
        changed.into_iter().for_each(|site| self.flip(site as usize));
    }

    /// Opens a closed site, or closes an open one.
    pub(crate) fn flip(&mut self, site: usize) {
        let (problem, opens) = (self.problem, !self.is_open(site));
        if opens {
            self.places[site] = self.open.len() as u32;
            self.open.push(site as u32);
        } else {
            let place = std::mem::replace(&mut self.places[site], CLOSED);
            self.open.swap_remove(place as usize);
            self.open
                .get(place as usize)
                .into_iter()
                .for_each(|&last| self.places[last as usize] = place);
        }
        let sign = if opens { 1.0 } else { -1.0 };
        self.cost += sign * problem.costs[site];
        problem.terms.pairs(site).for_each(|(rule, value)| self.activities[rule] += sign * value);

        let (Self { tallies, worths, steps, .. }, mut own) = (&mut *self, [0.0; 2]);
        let (key, square) = (site as u32, site as u64 * site as u64);
        problem.pairs.clients_of(
            site,
            #[inline(always)]
            |client| {
                let Tally { count, sum, squares } = tallies[client];
                let (others, after) = if opens {
                    let (sum, squares) = (sum.wrapping_add(key), squares.wrapping_add(square));
                    (tallies[client], Tally { count: count + 1, sum, squares })
                } else {
                    let (sum, squares) = (sum.wrapping_sub(key), squares.wrapping_sub(square));
                    let after = Tally { count: count - 1, sum, squares };
                    (after, after)
                };
                (tallies[client], *steps) = (after, *steps + 1);
                effects(problem, client, &others, &mut own, |other, level, change| {
                    worths[other][level] += sign * change
                });
            },
        );
        worths[site] = if opens { own } else { [0.0; 2] };
        self.shortfall = [0, 1].map(|level| self.shortfall[level] - sign * own[level]);
    }

    /// What opening a closed site would gain. It tells `changes` by how much each level of the
    /// worth of other sites would change, in parts.
    #[inline]
    pub(crate) fn gain(
        &mut self,
        site: usize,
        mut changes: impl FnMut(usize, usize, f64),
    ) -> Worth {
        let mut own = [0.0; 2];
        self.problem.pairs.clients_of(
            site,
            #[inline(always)]
            |client| {
                self.steps += 1;
                effects(self.problem, client, &self.tallies[client], &mut own, &mut changes);
            },
        );
        own
    }

    /// An open site that is too near to this one.
    pub(crate) fn conflict(&mut self, site: usize) -> Option<usize> {
        let open = if self.problem.has_spacing() { &self.open[..] } else { &[] };
        self.steps += open.len();
        open.iter().map(|&other| other as usize).find(|&other| self.problem.conflicts(site, other))
    }

    /// The change in the rules' violations if a site were flipped.
    pub(crate) fn strain(&self, site: usize) -> f64 {
        let sign = if self.is_open(site) { -1.0 } else { 1.0 };
        let change = |(at, value): (usize, f64)| {
            let (rule, activity) = (&self.problem.rules[at], self.activities[at]);
            rule.violation(activity + sign * value) - rule.violation(activity)
        };
        self.problem.terms.pairs(site).map(change).sum()
    }

    /// The uncovered stake beyond the allowance, which may be negative.
    pub(crate) fn excess(&self) -> f64 {
        self.shortfall[0] - self.problem.allowance.unwrap_or(0.0)
    }

    /// Whether it is feasible, by sums that rounding may have moved.
    pub(crate) fn is_feasible(&self) -> bool {
        self.excess() <= 0.0 && self.keeps(&self.activities)
    }

    /// The objective, by sums that rounding may have moved.
    pub(crate) fn objective(&self) -> f64 {
        self.problem.constant + if self.problem.is_backup() { self.shortfall[1] } else { self.cost }
    }

    /// Renews the running sums, so that no rounding errors are left in them.
    pub(crate) fn refresh(&mut self) {
        (self.cost, self.activities) = self.exact_sums();
        self.shortfall = self.exact_shortfall();
    }

    /// The objective from fresh sums; infinite if it is not feasible.
    pub(crate) fn recompute(&self) -> f64 {
        let (problem, (cost, activities)) = (self.problem, self.exact_sums());
        // Stakes of one have exact sums.
        let shortfall =
            if problem.is_set_covering() { self.shortfall } else { self.exact_shortfall() };
        let is_feasible =
            shortfall[0] <= problem.allowance.unwrap_or(0.0) && self.keeps(&activities);
        let value = if problem.is_backup() { shortfall[1] } else { cost };
        if is_feasible { problem.constant + value } else { f64::INFINITY }
    }

    fn keeps(&self, activities: &[f64]) -> bool {
        self.problem.rules.iter().zip(activities).all(|(rule, &sum)| rule.violation(sum) == 0.0)
    }

    fn exact_sums(&self) -> (f64, Vec<f64>) {
        let (mut cost, mut activities) = (0.0, vec![0.0; self.activities.len()]);
        for site in self.open.iter().map(|&site| site as usize) {
            cost += self.problem.costs[site];
            self.problem.terms.pairs(site).for_each(|(rule, value)| activities[rule] += value);
        }
        (cost, activities)
    }

    fn exact_shortfall(&self) -> Worth {
        let (problem, mut shortfall) = (self.problem, [0.0; 2]);
        for (client, tally) in self.tallies.iter().enumerate() {
            shortfall[0] += if tally.count < 1 { problem.stake(client) } else { 0.0 };
            shortfall[1] += if tally.count < 2 { problem.weights[client] } else { 0.0 };
        }
        [shortfall[0], if problem.is_backup() { shortfall[1] } else { 0.0 }]
    }
}

/// What one more site does for a client that the `others` cover: it adds to its `own` worth, and
/// `changes` theirs.
#[inline(always)]
fn effects(
    problem: &Problem,
    client: usize,
    others: &Tally,
    own: &mut Worth,
    mut changes: impl FnMut(usize, usize, f64),
) {
    let only = others.sum as usize;
    match (others.count, problem.is_backup()) {
        (0, _) => own[0] += problem.stake(client),
        (1, false) => changes(only, 0, -problem.stake(client)),
        (1, true) => {
            own[1] += problem.weights[client];
            if !problem.is_held[client] {
                changes(only, 0, -problem.stake(client));
                changes(only, 1, problem.weights[client]);
            }
        }
        (2, true) if problem.is_held[client] => changes(only, 1, -problem.weights[client]),
        (2, true) => {
            others.pair().into_iter().for_each(|at| changes(at, 1, -problem.weights[client]))
        }
        _ => {}
    }
}
