//! The LP, which holds only the sets whose duals are in doubt.
//!
//! A set with item sum `y` costs its weight times `max(0, 1 − y)`. Outside the LP it is charged
//! one of the two pieces, `1 − y` or nothing; either is a relaxation. When the other piece turns
//! out to be the greater, the set enters with a row and a variable for the difference.
//!
//! Required sets and the caller's rows could make the LP infeasible. They share one *elastic*
//! variable, which relaxes them all at a high cost, so the LP always has duals. Bounds treat that
//! variable as zero, and infeasibility is proven from the same duals by Farkas' lemma.

use crate::cuts::{Cut, Derivation, Tight};
use crate::program::Program;
use crate::row;
use crate::sum::add;
use crate::tuning::{self, TOLERANCE};
use location_control::Budget;
use location_lp::{Algorithm, Basis, Columns, Error, Lp, LpStatus, Rows};

/// What is decided about each item.
pub(crate) type Decisions = Vec<Option<bool>>;

#[derive(Clone, Copy, Debug)]
struct Place {
    /// Whether the piece `1 − y` is in the objective.
    charged: bool,
    is_admitted: bool,
    /// An admitted set has a variable unless it is required.
    column: Option<usize>,
}

/// A row of the LP: the entries sum to at least `least`, or exactly that if it is the count.
#[derive(Debug)]
struct Row {
    entries: Vec<(usize, f64)>,
    least: f64,
    kind: Kind,
    /// Whether the elastic variable is added to the entries.
    is_elastic: bool,
}

#[derive(Clone, Debug, PartialEq)]
enum Kind {
    Count,
    Set(usize),
    /// A row of the program.
    Lasting,
    /// A cut, or without a derivation a separated row, with the number of solves in a row in which it
    /// was slack.
    Cut(usize, Option<Derivation>),
}

/// A solution of the LP, and what its duals prove.
#[derive(Clone, Debug)]
pub(crate) struct Point {
    /// The items first, then the sets' variables.
    pub(crate) values: Vec<f64>,
    pub(crate) bound: f64,
    /// Choosing against the sign of an item's reduced cost lifts the bound by its size.
    pub(crate) reduced_costs: Vec<f64>,
    pub(crate) duals: Vec<f64>,
    pub(crate) status: LpStatus,
}

/// The duals of a program that has no rows of the caller's.
#[derive(Clone, Debug, Default)]
pub struct Duals {
    /// That of the count, if there is one.
    pub count: f64,
    /// That of each set's row `missed + Σ items ≥ 1`, which is at least zero.
    pub sets: Vec<f64>,
    /// The cuts whose duals are positive.
    pub cuts: Vec<(Derivation, f64)>,
}

#[derive(Debug)]
pub(crate) struct Relaxation<'a> {
    pub(crate) program: &'a Program,
    lp: Lp,
    places: Vec<Place>,
    costs: Vec<f64>,
    bounds: Vec<(f64, f64)>,
    rows: Vec<Row>,
    /// The elastic variable, once a row has needed it.
    elastic: Option<usize>,
    penalty_rises: usize,
    constant: f64,
    /// The most by which rounding has moved any solution's cost.
    error: f64,
    /// Rows times simplex iterations so far: a measure of time that does not depend on the clock.
    pub(crate) work: usize,
}

impl<'a> Relaxation<'a> {
    pub(crate) fn new(program: &'a Program) -> Result<Self, Error> {
        let is_charged = |set: &crate::program::Set| {
            !set.is_required() && (set.size == 1 || set.price > tuning::CHARGED_ABOVE * set.weight)
        };
        let places: Vec<_> = program
            .sets
            .iter()
            .map(|set| Place { charged: is_charged(set), is_admitted: false, column: None })
            .collect();
        let (mut costs, mut constant) = (program.costs.clone(), program.constant);
        let mut error = program.error;
        let mut inherited = vec![0.0; places.len()];
        for (index, set) in program.sets.iter().enumerate().rev() {
            let own = if places[index].charged { set.weight } else { 0.0 };
            let (mut charge, size) = (inherited[index], set.size as f64);
            error += size * add(&mut charge, own).abs() + add(&mut constant, own).abs();
            program.own(index).for_each(|item| error += add(&mut costs[item], -charge).abs());
            if let Some(parent) = set.parent {
                error += size * add(&mut inherited[parent], charge).abs();
            }
        }
        let (mut lp, mut columns) = (Lp::default(), Columns::new());
        costs.iter().for_each(|&cost| _ = columns.push(cost, 0.0..=1.0, []));
        lp.add_columns(&columns)?;
        let bounds = vec![(0.0, 1.0); costs.len()];
        let mut relaxation = Self {
            program,
            lp,
            places,
            costs,
            bounds,
            rows: Vec::new(),
            elastic: None,
            penalty_rises: 0,
            constant,
            error,
            work: 0,
        };
        if let Some(count) = program.count {
            let entries = (0..program.primary).map(|item| (item, 1.0)).collect();
            let row = Row { entries, least: count as f64, kind: Kind::Count, is_elastic: false };
            relaxation.add_rows(vec![row])?;
        }
        relaxation.add_rows(elastic_rows(&program.rows, Kind::Lasting).collect())?;

        let in_doubt = |&index: &usize| {
            let set = &program.sets[index];
            if set.is_required() {
                set.price > 0.0
            } else {
                set.size > 1 && tuning::IN_DOUBT.contains(&(set.price / set.weight))
            }
        };
        relaxation.admit((0..program.sets.len()).filter(in_doubt).collect())?;
        Ok(relaxation)
    }

    fn add_rows(&mut self, rows: Vec<Row>) -> Result<(), Error> {
        if self.elastic.is_none() && rows.iter().any(|row| row.is_elastic) {
            self.add_elastic()?;
        }
        let mut batch = Rows::new();
        for row in &rows {
            let most = if row.kind == Kind::Count { row.least } else { f64::INFINITY };
            let elastic = self.elastic.filter(|_| row.is_elastic).map(|column| (column, 1.0));
            batch.push(row.least..=most, row.entries.iter().copied().chain(elastic));
        }
        self.lp.add_rows(&batch)?;
        self.rows.extend(rows);
        Ok(())
    }

    /// Adds the elastic variable, at a cost that the duals of a feasible LP seldom sum to.
    fn add_elastic(&mut self) -> Result<(), Error> {
        let weights = self.program.sets.iter().filter(|set| !set.is_required());
        let range = self.program.costs.iter().map(|cost| cost.abs()).sum::<f64>()
            + weights.map(|set| set.weight).sum::<f64>();
        let penalty = if range > 0.0 { 2.0 * range } else { 1.0 };
        self.lp.add_columns(Columns::new().push(penalty, 0.0.., []))?;
        self.elastic = Some(self.costs.len());
        self.costs.push(penalty);
        self.bounds.push((0.0, 0.0));
        Ok(())
    }

    /// The amount by which these `values` relax the elastic rows.
    fn stretch(&self, values: &[f64]) -> f64 {
        self.elastic.and_then(|column| values.get(column)).map_or(0.0, |&value| value)
    }

    /// Raises the cost of the elastic variable if `point` uses it, and says if it did.
    pub(crate) fn raise_penalty(&mut self, point: &Point) -> Result<bool, Error> {
        let is_due =
            self.stretch(&point.values) > TOLERANCE && self.penalty_rises < tuning::PENALTY_RISES;
        let Some(column) = self.elastic.filter(|_| is_due) else { return Ok(false) };
        self.penalty_rises += 1;
        self.costs[column] *= tuning::PENALTY_GROWTH;
        self.lp.set_cost(column, self.costs[column])?;
        Ok(true)
    }

    /// Adds those of the caller's `rows` that `point` violates, and says if there were any.
    pub(crate) fn add_violated(&mut self, rows: &[row::Row], point: &Point) -> Result<bool, Error> {
        let allowed = self.stretch(&point.values) + tuning::LEAST_ROW_VIOLATION;
        let is_violated = |row: &Row| {
            let terms = row.entries.iter().map(|&(item, value)| value * point.values[item]);
            terms.sum::<f64>() < row.least - allowed
        };
        let violated: Vec<_> = elastic_rows(rows, Kind::Cut(0, None)).filter(is_violated).collect();
        let any = !violated.is_empty();
        self.add_rows(violated)?;
        Ok(any)
    }

    /// Brings sets into the LP. The basis stays dual feasible.
    fn admit(&mut self, sets: Vec<usize>) -> Result<(), Error> {
        let (mut columns, mut rows) = (Columns::new(), Vec::new());
        for index in sets {
            let (set, place) = (&self.program.sets[index], &mut self.places[index]);
            let (sign, most) = if place.charged { (-1.0, set.size as f64) } else { (1.0, 1.0) };
            place.is_admitted = true;
            if !set.is_required() {
                place.column = Some(self.costs.len());
                columns.push(set.weight, 0.0..=most, []);
                self.costs.push(set.weight);
                self.bounds.push((0.0, most));
            }
            let members = self.program.members(index).map(|item| (item, sign));
            let entries = members.chain(place.column.map(|column| (column, 1.0))).collect();
            let is_elastic = set.is_required();
            rows.push(Row { entries, least: sign, kind: Kind::Set(index), is_elastic });
        }
        self.lp.add_columns(&columns)?;
        self.add_rows(rows)
    }

    /// Admits sets that are charged the wrong piece at `point`, and says if there were any. Of
    /// nested ones it takes those nearest to the sets already in the LP, which often suffice.
    pub(crate) fn admit_violated(&mut self, point: &Point) -> Result<bool, Error> {
        let (sets, sums) = (&self.program.sets, self.program.sums(&point.values));
        let outside = |set: usize, charged| {
            !self.places[set].is_admitted && self.places[set].charged == charged
        };
        let over = |set: usize| sums[set] > 1.0 + TOLERANCE && outside(set, true);
        let under = |set: usize| sums[set] < 1.0 - TOLERANCE && outside(set, false);
        let (mut shadowed, mut violated) = (vec![false; sets.len()], Vec::new());
        for (index, set) in sets.iter().enumerate().rev() {
            if over(index) {
                set.parent.into_iter().for_each(|parent| shadowed[parent] = true);
                violated.extend((!shadowed[index]).then_some(index));
            } else if under(index) && (set.is_required() || !set.parent.is_some_and(under)) {
                violated.push(index);
            }
        }
        let any = !violated.is_empty();
        self.admit(violated)?;
        Ok(any)
    }

    /// The sets that `point` hits about once and does not pay for.
    pub(crate) fn tight_sets(&self, point: &Point) -> Vec<Tight> {
        let sums = self.program.sums(&point.values);
        let tight = |(set, (place, sum)): (usize, (&Place, f64))| {
            let beyond = place.column.and_then(|column| point.values.get(column)).unwrap_or(&0.0);
            let missed = beyond + if place.charged { 1.0 - sum } else { 0.0 };
            let slack = sum + missed - 1.0;
            (missed.abs() + slack.abs() < tuning::NEARLY_TIGHT && self.program.sets[set].size > 1)
                .then_some(Tight { set, missed, slack })
        };
        self.places.iter().zip(sums).enumerate().filter_map(tight).collect()
    }

    pub(crate) fn add_cuts(&mut self, cuts: Vec<Cut>) -> Result<(), Error> {
        let mut absent: Vec<_> =
            cuts.iter().flat_map(|cut| cut.derivation.sets.iter().map(|row| row.0)).collect();
        absent
            .retain(|&set| !self.places[set].is_admitted && !self.program.sets[set].is_required());
        absent.sort_unstable();
        absent.dedup();
        self.admit(absent)?;
        let row = |Cut { derivation, items: mut entries, mut least }| {
            let mut is_elastic = false;
            for &(set, _) in &derivation.sets {
                is_elastic |= self.program.sets[set].is_required();
                entries.extend(self.places[set].column.map(|column| (column, 1.0)));
                if self.places[set].charged {
                    entries.extend(self.program.members(set).map(|item| (item, -1.0)));
                    least -= 1.0;
                }
            }
            entries.sort_unstable_by_key(|entry| entry.0);
            let merge = |run: &[(usize, f64)]| (run[0].0, run.iter().map(|entry| entry.1).sum());
            let merged = entries.chunk_by(|a, b| a.0 == b.0).map(merge);
            Row {
                entries: merged.filter(|entry| entry.1 != 0.0).collect(),
                least,
                kind: Kind::Cut(0, Some(derivation)),
                is_elastic,
            }
        };
        self.add_rows(cuts.into_iter().map(row).collect())
    }

    /// The duals of a `point` whose rows have not changed since.
    pub(crate) fn duals(&self, point: &Point) -> Duals {
        // The variable of a charged set is the slack of its row, so its reduced cost is that dual.
        let charged = |(place, set): (&Place, &crate::program::Set)| match place.column {
            _ if !place.charged => 0.0,
            Some(column) => point.reduced_costs[column].max(0.0),
            None => set.weight,
        };
        let sets = self.places.iter().zip(&self.program.sets).map(charged).collect();
        let mut duals = Duals { sets, ..Duals::default() };
        for (row, &dual) in self.rows.iter().zip(&point.duals) {
            match &row.kind {
                Kind::Count => duals.count = dual,
                &Kind::Set(set) if !self.places[set].charged => duals.sets[set] = dual.max(0.0),
                Kind::Cut(_, Some(derivation)) if dual > 0.0 => {
                    duals.cuts.push((derivation.clone(), dual))
                }
                Kind::Set(_) | Kind::Lasting | Kind::Cut(..) => {}
            }
        }
        duals
    }

    /// Drops the cuts that have been idle for this many solves.
    pub(crate) fn drop_idle_cuts(&mut self, solves: usize) -> Result<(), Error> {
        let is_idle = |row: &Row| matches!(row.kind, Kind::Cut(idle, _) if idle >= solves);
        self.lp.remove_rows(
            &(0..self.rows.len()).filter(|&at| is_idle(&self.rows[at])).collect::<Vec<_>>(),
        )?;
        self.rows.retain(|row| !is_idle(row));
        Ok(())
    }

    pub(crate) fn decide(&mut self, item: usize, decision: Option<bool>) -> Result<(), Error> {
        let (lower, upper) =
            decision.map_or((0.0, 1.0), |chosen| (f64::from(chosen), f64::from(chosen)));
        if std::mem::replace(&mut self.bounds[item], (lower, upper)) != (lower, upper) {
            self.lp.set_column_bounds(item, lower..=upper)?;
        }
        Ok(())
    }

    pub(crate) fn basis(&self) -> Basis {
        self.lp.basis()
    }

    /// The bound after a few iterations from `basis` with one more decision, which is then undone.
    pub(crate) fn probe(
        &mut self,
        item: usize,
        chosen: bool,
        basis: &Basis,
        iterations: u64,
        budget: &Budget,
    ) -> Result<f64, Error> {
        self.decide(item, Some(chosen))?;
        let (point, _) = self.run(iterations, budget)?;
        self.decide(item, None)?;
        self.lp.set_basis(basis)?;
        Ok(point.bound)
    }

    /// Solves the LP, or stops once the work reaches `end`.
    pub(crate) fn solve(&mut self, end: usize, budget: &Budget) -> Result<Point, Error> {
        let iterations = end.saturating_sub(self.work) / (self.rows.len() + tuning::ROW_OVERHEAD);
        let (point, slacks) = self.run(iterations.max(tuning::LEAST_ITERATIONS) as u64, budget)?;
        for (row, slack) in self.rows.iter_mut().zip(slacks) {
            if let Kind::Cut(idle, _) = &mut row.kind {
                *idle = if slack > TOLERANCE { *idle + 1 } else { 0 };
            }
        }
        Ok(point)
    }

    /// Solves the LP and returns each row's slack too.
    fn run(&mut self, iterations: u64, budget: &Budget) -> Result<(Point, Vec<f64>), Error> {
        self.lp.set_iteration_limit(Some(iterations));
        let solution = self.lp.solve(Algorithm::Dual, budget)?;
        self.work += (solution.iterations() as usize + tuning::SOLVE_OVERHEAD)
            * (self.rows.len() + tuning::ROW_OVERHEAD);
        let (values, duals) = (solution.values().to_vec(), solution.duals());
        let mut reduced_costs = self.costs.clone();
        let mut bound =
            self.dual_bound(duals, self.constant, &mut reduced_costs) - 2.0 * self.error;
        // Without costs, every solution has the value zero. A positive bound shows that there is none.
        if self.stretch(&values) > TOLERANCE
            && self.dual_bound(duals, 0.0, &mut vec![0.0; self.costs.len()]) > 0.0
        {
            bound = f64::INFINITY;
        }
        let slacks = solution.activities().iter().zip(&self.rows).map(|(sum, row)| sum - row.least);
        Ok((
            Point {
                values,
                bound,
                reduced_costs,
                duals: duals.to_vec(),
                status: solution.status(),
            },
            slacks.collect(),
        ))
    }

    /// A lower bound on the `constant` plus the variables times their costs, which come in
    /// `reduced_costs` and are reduced there. For any duals of the right signs, the rows' right-hand
    /// sides at those duals and each variable at its better bound give a valid bound, so neither the
    /// solver's status nor its accuracy matters.
    fn dual_bound(&self, duals: &[f64], constant: f64, reduced_costs: &mut [f64]) -> f64 {
        // The sums are compensated, so that the allowance for rounding does not grow with their
        // length. Integer costs up to about 1e14 can then be proven without enumerating ties.
        let mut residues = vec![0.0; self.costs.len()];
        let (mut bound, mut residue, mut products) = (constant, 0.0, 0.0);
        for (row, &dual) in self.rows.iter().zip(duals) {
            if dual > 0.0 || row.kind == Kind::Count {
                residue += add(&mut bound, dual * row.least);
                products += inexact(dual, row.least);
                for &(column, coefficient) in &row.entries {
                    residues[column] += add(&mut reduced_costs[column], -dual * coefficient);
                    products += inexact(dual, coefficient) * self.bounds[column].1.max(1.0);
                }
            }
        }
        for ((cost, own), (lower, upper)) in
            reduced_costs.iter_mut().zip(residues).zip(&self.bounds)
        {
            *cost += own;
            let term = (*cost * lower).min(*cost * upper);
            residue += add(&mut bound, term);
            products += term.abs();
        }
        bound += residue;
        // The bound's own size covers the last sum, and the differences that made the weights.
        bound -= 4.0 * f64::EPSILON * (products + bound.abs());
        if bound.is_finite() { bound } else { f64::NEG_INFINITY }
    }
}

fn elastic_rows(rows: &[row::Row], kind: Kind) -> impl Iterator<Item = Row> + '_ {
    let inequalities = rows.iter().flat_map(row::Row::inequalities);
    inequalities.map(move |(entries, least)| Row {
        entries,
        least,
        kind: kind.clone(),
        is_elastic: true,
    })
}

/// The size of a product, unless it is certain to be exact.
#[inline]
fn inexact(dual: f64, coefficient: f64) -> f64 {
    if coefficient.abs() == 1.0 { 0.0 } else { (dual * coefficient).abs() }
}
