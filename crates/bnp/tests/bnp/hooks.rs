//! The optional hooks and the parallel search, each alone and all together, against enumeration.

use crate::search::{Partition, members};
use bnp::colgen::{
    ColGen, ColGenError, Column, Pricing, Request, Round, Row, RowId, Stabilization,
};
use bnp::{Branching, Budget, Candidate, Decision, Goal, Node, Options, Order, Pair, Search, Tree};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

type Set = Column<usize>;

#[derive(Clone)]
enum Rule {
    Pair(Pair),
    /// A subset-row cut: at most one set holds two of these three items.
    Triple(usize),
    Without(Vec<usize>),
}

impl Decision<usize> for Rule {
    fn admits(&self, set: &Set) -> bool {
        match self {
            Self::Pair(pair) => pair.allows(set),
            Self::Triple(_) => true,
            Self::Without(sets) => !sets.contains(set.data()),
        }
    }

    fn row(&self) -> Option<Row> {
        matches!(self, Self::Triple(_)).then(|| Row::packing(1.0))
    }

    fn coefficient(&self, set: &Set) -> f64 {
        f64::from(matches!(self, Self::Triple(items) if (items & set.data()).count_ones() >= 2))
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Hook {
    Cuts,
    Fixing,
    Candidates,
    Solutions,
    Diving,
    OwnBounds,
}

use Hook::{Candidates, Cuts, Diving, Fixing, OwnBounds, Solutions};
const ALL: &[Hook] = &[Cuts, Fixing, Candidates, Solutions, Diving, OwnBounds];

/// A [`Partition`] that uses some of the hooks.
#[derive(Clone)]
struct Hooked {
    problem: Partition,
    hooks: &'static [Hook],
    path: Vec<Rule>,
    rows: Vec<(Rule, RowId)>,
    found: Option<Vec<Set>>,
    /// How often a hook had an effect, in any copy.
    uses: Arc<AtomicUsize>,
}

impl Hooked {
    fn new(seed: u64, hooks: &'static [Hook]) -> Self {
        let (problem, uses) = (Partition::random(seed, (seed % 2) as f64), Arc::default());
        Self { problem, hooks, path: Vec::new(), rows: Vec::new(), found: None, uses }
    }

    fn tree(&self, seed: u64) -> Tree {
        let order = [Order::BestBound, Order::DepthFirst, Order::Plunging][seed as usize % 3];
        let tree = Tree::new(ColGen::new(), Goal::minimize().step((seed % 2) as f64));
        tree.order(order).diving(if self.hooks.contains(&Diving) { 3 } else { 0 })
    }

    fn search(&mut self, mut tree: Tree, budget: &Budget) -> Result<Search<usize>, ColGenError> {
        tree.search(&mut self.problem.master(), self, budget)
    }

    fn count(&self, uses: usize) {
        self.uses.fetch_add(uses, Ordering::Relaxed);
    }

    fn allowed(&self) -> impl Iterator<Item = &Set> {
        self.problem.sets.iter().filter(|set| self.path.iter().all(|rule| rule.admits(set)))
    }

    fn value(&self, set: &Set, duals: &[f64]) -> f64 {
        let cuts = self.rows.iter().map(|(cut, row)| duals[row.index()] * cut.coefficient(set));
        set.cost() - members(*set.data()).map(|item| duals[item]).chain(cuts).sum::<f64>()
    }

    fn check(&self, search: &Search<usize>, seed: u64) {
        let optimum = self.problem.best();
        assert!(search.bound() <= optimum + 1e-12 && search.cost() >= optimum - 1e-12, "{seed}");
        let Some(best) = search.best() else { return assert!(search.cost().is_infinite()) };
        let sets: usize = best.columns().iter().map(|entry| entry.0.data()).sum();
        assert_eq!((sets, best.cost()), ((1 << self.problem.items) - 1, search.cost()), "{seed}");
    }
}

impl Pricing for Hooked {
    type Data = usize;

    fn price(&self, request: &Request<'_>, found: &mut Vec<Set>) -> f64 {
        let value = |set| self.value(set, request.duals());
        let best = self.allowed().min_by(|a, b| value(a).total_cmp(&value(b)));
        found.extend(best.cloned());
        best.map_or(f64::INFINITY, value)
    }
}

impl Branching for Hooked {
    type Decision = Rule;

    fn enter(&mut self, node: &mut Node<'_, Self>) {
        self.path = node.decisions().cloned().collect();
        self.rows = node.rows().map(|(rule, row)| (rule.clone(), row)).collect();
        self.count(usize::from(node.is_trial()));
        if self.hooks.contains(&OwnBounds) && self.path.len() < 2 {
            // Each item pays at least its share of the cheapest set that holds it.
            let share = |item| {
                let holders = self.allowed().filter(|set| set.coefficient(item) > 0.0);
                holders.map(|set| set.cost() / set.entries().len() as f64).fold(99.0, f64::min)
            };
            let duals: Vec<_> = (0..self.problem.items).map(share).collect();
            node.raise(duals.iter().sum::<f64>() - 1e-9);
            node.skip_master(&duals);
            self.count(1);
        }
    }

    fn branch(&mut self, support: &[(&Set, f64)]) -> Vec<Rule> {
        let item = self.path.len();
        let pairs = match support {
            [] => Some([Pair::Together(item, item + 1), Pair::Apart(item, item + 1)]),
            _ => Pair::most_fractional(support, self.problem.items),
        };
        pairs.into_iter().flatten().map(Rule::Pair).collect()
    }

    /// Takes sets greedily, those of the LP solution first, whether the node admits them or not.
    fn round(&mut self, support: &[(&Set, f64)]) {
        let (mut taken, mut held) = (Vec::new(), 0);
        for set in support.iter().map(|used| used.0).chain(self.problem.sets.iter().rev()) {
            if held & set.data() == 0 && taken.len() < self.problem.most {
                held |= set.data();
                taken.push(set.clone());
            }
        }
        if self.hooks.contains(&Solutions) && held + 1 == 1 << self.problem.items {
            self.found = Some(taken);
            self.count(1);
        }
    }

    fn solution(&mut self) -> Option<Vec<Set>> {
        self.found.take()
    }

    fn separate(&mut self, support: &[(&Set, f64)]) -> Vec<Rule> {
        let triples = (0..1usize << self.problem.items).filter(|items| items.count_ones() == 3);
        let supply = |cut: &Rule| support.iter().map(|(set, x)| x * cut.coefficient(set)).sum();
        let violated = triples.map(Rule::Triple).filter(|cut| 1.01 < supply(cut));
        let cuts: Vec<_> = violated.take(if self.hooks.contains(&Cuts) { 2 } else { 0 }).collect();
        self.count(cuts.len());
        cuts
    }

    fn fix(&mut self, duals: &[f64], cutoff: f64) -> Vec<Rule> {
        if !self.hooks.contains(&Fixing) || duals.is_empty() {
            return Vec::new();
        }
        let least = self.allowed().map(|set| self.value(set, duals)).fold(0.0, f64::min);
        let others = duals.iter().sum::<f64>() + least * (self.problem.most - 1) as f64;
        let dear = self.allowed().filter(|set| others + self.value(set, duals) > cutoff + 1e-9);
        let sets: Vec<_> = dear.map(|set| *set.data()).collect();
        self.count(sets.len());
        vec![Rule::Without(sets)]
    }

    fn candidates(&mut self, support: &[(&Set, f64)]) -> Vec<Candidate<Rule>> {
        let items = if self.hooks.contains(&Candidates) { self.problem.items } else { 0 };
        let candidate = |(a, b)| {
            let both = support.iter().map(|(set, x)| x * set.coefficient(a) * set.coefficient(b));
            let (value, down, up) = (both.sum(), Pair::Apart(a, b), Pair::Together(a, b));
            (0.001 < value && value < 0.999)
                .then(|| Candidate::new(a * items + b, value, Rule::Pair(down), Rule::Pair(up)))
        };
        (0..items).flat_map(|a| (0..a).map(move |b| (a, b))).filter_map(candidate).collect()
    }
}

#[test]
fn every_hook_keeps_the_optimum() {
    let alone = ALL.chunks(1).map(|hook| if hook == [Fixing] { &[Fixing, Diving] } else { hook });
    for hooks in alone.chain([ALL]) {
        let mut uses = 0;
        for seed in 0..120 {
            let mut hooked = Hooked::new(seed, hooks);
            let search = hooked.search(hooked.tree(seed), &Budget::unlimited()).unwrap();
            hooked.check(&search, seed);
            assert!(search.is_closed(), "{hooks:?} {seed}");
            uses += hooked.uses.load(Ordering::Relaxed);
        }
        assert!(uses > 20, "{hooks:?} {uses}");
    }
}

#[test]
fn cuts_save_nodes_and_dives_find_solutions_at_the_root() {
    let over_seeds = |hooks, max_nodes, measure: fn(Search<usize>) -> usize| -> usize {
        let run = |seed| {
            let mut hooked = Hooked::new(seed, hooks);
            hooked.search(hooked.tree(seed).max_nodes(max_nodes), &Budget::unlimited()).unwrap()
        };
        (0..120).map(run).map(measure).sum()
    };
    let nodes = |hooks| over_seeds(hooks, usize::MAX, |search| search.nodes());
    assert!(nodes(&[Cuts]) < nodes(&[]));
    let solved = |hooks| over_seeds(hooks, 1, |search| search.best().iter().count());
    assert!(solved(&[Diving]) > solved(&[]));
}

#[test]
fn fixing_within_a_gap_does_not_lift_the_bound() {
    let (budget, mut short) = (Options::new().gap(0.25).start().unwrap(), 0);
    for seed in 0..240 {
        let mut hooked = Hooked::new(seed, &[Fixing, Solutions, Candidates]);
        let search = hooked.search(hooked.tree(seed), &budget).unwrap();
        hooked.check(&search, seed);
        short += usize::from(search.cost() > hooked.problem.best() + 1e-9);
    }
    assert!(short > 5, "{short}");
}

#[test]
fn a_parallel_search_in_turns_is_exact_and_repeats_itself() {
    let budget = Options::new().threads(3).start().unwrap();
    let mut turns = 0;
    for seed in 0..120 {
        let hooked = Hooked::new(seed, if seed % 4 == 0 { ALL } else { &[OwnBounds, Solutions] });
        let run = || {
            let mut session = hooked.tree(seed).session(hooked.problem.master());
            let (mut copies, mut trace) = (vec![hooked.clone(); 3], Vec::new());
            loop {
                let search = session.run(&mut copies, 4, &budget).unwrap();
                hooked.check(&search, seed);
                trace.push((search.cost(), search.bound(), search.nodes(), search.iterations()));
                assert!(search.nodes() <= 4 * trace.len());
                if search.is_closed() {
                    return trace;
                }
                assert!(session.open_nodes() > 0, "{seed}");
            }
        };
        let trace = run();
        assert_eq!(trace, run(), "{seed}");
        turns += trace.len();
    }
    assert!(turns > 200, "{turns}");
}

#[test]
fn a_stabilisation_that_cannot_be_copied_keeps_the_search_on_one_thread() {
    struct Own;
    impl Stabilization for Own {
        fn separate(&mut self, _: &mut Round<'_>) {}
    }
    let (hooked, warnings) = (Hooked::new(0, &[OwnBounds]), Arc::new(AtomicUsize::new(0)));
    let count = Arc::clone(&warnings);
    let options = Options::new().on_warning(move |_| _ = count.fetch_add(1, Ordering::Relaxed));
    let tree = Tree::new(ColGen::new().stabilization(Own), Goal::minimize());
    let mut session = tree.session(hooked.problem.master());
    let search = session.run(&mut vec![hooked.clone(); 2], usize::MAX, &options.start().unwrap());
    let search = search.unwrap();
    hooked.check(&search, 0);
    assert!(search.is_closed() && warnings.load(Ordering::Relaxed) == 1);
}

#[test]
fn columns_that_are_no_solution_are_caught() {
    let mut hooked = Hooked::new(0, &[]);
    hooked.found = Some(vec![Column::set(0.0, [0], 1)]);
    let error = hooked.search(hooked.tree(0), &Budget::unlimited()).unwrap_err();
    assert_eq!(error, ColGenError::InvalidSolution);
}
