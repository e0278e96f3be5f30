//! A search in turns, whose threads work in deterministic rounds.

use crate::path::Path;
use crate::state::State;
use crate::tuning::{MOST_ROUND_WORK, NODES_PER_THREAD, ROUND_DIVISOR};
use crate::worker::{Lane, Settings, Worker};
use crate::{Branching, Decision, Search};
use colgen::{Budget, ColGen, ColGenError, Master};
use std::fmt;

/// A search that can be continued, and that explores several nodes at once. It comes from
/// [`Tree::session`](crate::Tree::session). `D` is a column's data, and `B` a decision.
///
/// Each thread has its own copy of the problem and of the master. In a round, the threads do equal
/// work on the most urgent nodes, and then pool their nodes, solutions and pseudocosts. So the same
/// calls give the same result, unless the budget runs out.
pub struct Session<D, B> {
    settings: Settings,
    state: State<D, B>,
    threads: Vec<Thread<D, B>>,
}

/// What one thread keeps from round to round.
struct Thread<D, B> {
    colgen: ColGen,
    master: Master<D>,
    in_force: Path<B>,
}

impl<D, B> Thread<D, B> {
    fn lane(&mut self) -> Lane<'_, D, B> {
        Lane { colgen: &mut self.colgen, master: &mut self.master, in_force: &mut self.in_force }
    }
}

impl<D, B> Session<D, B> {
    pub(crate) fn new(
        settings: Settings,
        state: State<D, B>,
        colgen: ColGen,
        master: Master<D>,
    ) -> Self {
        let threads = vec![Thread { colgen, master, in_force: Path::default() }];
        Self { settings, state, threads }
    }

    /// The number of nodes that wait to be explored.
    pub fn open_nodes(&self) -> usize {
        self.state.waiting()
    }
}

impl<D: Send + Sync, B: Decision<D>> Session<D, B> {
    /// Explores at most this many further `nodes`, and returns the result so far. Give it one copy
    /// of the problem for each of the budget's threads. Between runs, a copy may learn of a better
    /// [incumbent](colgen::Pricing::incumbent).
    ///
    /// # Errors
    /// As for [`Tree::search`](crate::Tree::search). The bound then rises no further.
    pub fn run<P>(
        &mut self,
        problems: &mut [P],
        nodes: usize,
        budget: &Budget,
    ) -> Result<Search<D>, ColGenError>
    where
        P: Branching<Data = D, Decision = B> + Send,
    {
        let goal = self.settings.goal(budget);
        let last = self.state.counts.nodes.saturating_add(nodes).min(self.settings.max_nodes);
        self.state.cost = problems.iter().map(P::incumbent).fold(self.state.cost, f64::min);
        while !budget.is_spent() && !goal.closes(self.state.bound(), self.state.cost) {
            let left = last.saturating_sub(self.state.counts.nodes);
            let wanted = problems.len().min(self.state.waiting()).min(left);
            match self.provide_threads(wanted, budget)? {
                0 => break,
                1 => {
                    let (lane, state) = (self.threads[0].lane(), &mut self.state);
                    let work = if problems.len() == 1 { usize::MAX } else { 1 };
                    Worker::new(&self.settings, lane, &mut problems[0], state, budget)
                        .advance(left, work)?;
                }
                threads => {
                    self.round(&mut problems[..threads], left / threads, budget)?;
                    self.state.report(&goal, budget);
                }
            }
        }
        self.state.result(goal, budget)
    }

    /// Copies the first thread's master until there are enough, and returns how many can be used.
    fn provide_threads(&mut self, wanted: usize, budget: &Budget) -> Result<usize, ColGenError> {
        while self.threads.len() < wanted {
            let first = &mut self.threads[0];
            let Some(colgen) = first.colgen.try_clone() else {
                let cause = "the stabilisation has no `try_clone`, so one thread explores the tree";
                budget.warn("branch-and-price", cause);
                break;
            };
            Path::default().impose(&mut first.in_force, &mut first.master, self.state.root_rows)?;
            let master = first.master.try_clone()?;
            self.threads.push(Thread { colgen, master, in_force: Path::default() });
        }
        Ok(wanted.min(self.threads.len()))
    }

    /// One round, in which each problem explores at most this many `nodes`.
    fn round<P>(
        &mut self,
        problems: &mut [P],
        nodes: usize,
        budget: &Budget,
    ) -> Result<(), ColGenError>
    where
        P: Branching<Data = D, Decision = B> + Send,
    {
        let work = (self.state.counts.work() / ROUND_DIVISOR).clamp(1, MOST_ROUND_WORK);
        let each = work.min(nodes).min(NODES_PER_THREAD);
        let mut parts = self.state.deal(problems.len(), each, self.settings.order);
        let settings = &self.settings;
        let jobs = self.threads.iter_mut().zip(problems).zip(&mut parts);
        let endings = budget.map(jobs, |((thread, problem), part)| {
            Worker::new(settings, thread.lane(), problem, part, budget).advance(nodes, work)
        });
        self.state.pool(parts);
        endings.into_iter().collect()
    }
}

impl<D, B> fmt::Debug for Session<D, B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Session");
        fields.field("nodes", &self.state.counts.nodes).field("waiting", &self.state.waiting());
        fields.finish_non_exhaustive()
    }
}
