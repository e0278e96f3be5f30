//! The problem as the prover stores it. Sites keep the instance's indices.

use super::Target;
use crate::tuning;
use certify::unstable::{Discrete, Family};
use location_control::Budget;
use location_core::unstable::{Aim, RowKind, State, Statement, sort_clients};

/// A site and the cost of a client there. It is packed, since there may be tens of millions.
#[derive(Clone, Copy, Debug)]
#[repr(C, packed(4))]
pub(super) struct Pair {
    pub(super) site: u32,
    pub(super) cost: f64,
}

#[derive(Clone, Debug)]
pub(super) struct Client {
    /// Its position in the instance.
    pub(super) origin: usize,
    /// Its cheapest sites, nearest first.
    pub(super) pairs: Vec<Pair>,
    /// Its multiplier stays at or below this, where no other site gains from it.
    pub(super) cap: f64,
}

/// `lower <= Σ coefficient × open <= upper`: a rule, or a clique of the spacing.
#[derive(Clone, Debug)]
pub(super) struct Row {
    pub(super) terms: Vec<(usize, f64)>,
    pub(super) lower: f64,
    pub(super) upper: f64,
    /// Where its multiplier stands in a certificate.
    pub(super) place: (Family, usize),
}

#[derive(Debug)]
pub(super) struct Model<'a> {
    pub(super) problem: &'a Discrete<'a>,
    pub(super) target: Target,
    /// Those that matter, in an order in which neighbours lie together.
    pub(super) clients: Vec<Client>,
    pub(super) rows: Vec<Row>,
    pub(super) states: Vec<State>,
    /// The most pairs that the memory and the time allow.
    pub(super) most_pairs: usize,
}

impl<'a> Model<'a> {
    /// The model with empty lists.
    pub(super) fn new(problem: &'a Discrete<'a>, target: Target, budget: &Budget) -> Self {
        let (statement, instance) = (problem.statement(), problem.statement().instance());
        let matters =
            |&client: &usize| statement.ceiling(client) > 0.0 || instance.weights()[client] > 0.0;
        let mut order: Vec<_> = (0..instance.client_count()).filter(matters).collect();
        sort_clients(instance, &mut order, budget);
        let rows = statement.rows().iter().enumerate().map(|(at, row)| Row {
            terms: row.terms.clone(),
            lower: row.lower,
            upper: row.upper,
            place: (Family::Rules, at),
        });
        Self {
            problem,
            target,
            clients: order
                .into_iter()
                .map(|origin| Client { origin, pairs: Vec::new(), cap: 0.0 })
                .collect(),
            rows: rows.collect(),
            states: problem.first_states(),
            most_pairs: tuning::most_pairs(budget.remaining()),
        }
    }

    pub(super) fn statement(&self) -> &'a Statement<'a> {
        self.problem.statement()
    }

    /// Whether all or most sites in reach serve a client at the same cost.
    pub(super) fn is_covering(&self) -> bool {
        matches!(self.statement().aim(), Aim::Cover { .. } | Aim::Cheapest { .. })
    }

    /// The most that a client's multiplier need be: its ceiling, or so much that it proves the target.
    pub(super) fn ceiling(&self, origin: usize) -> f64 {
        let is_share = matches!(self.statement().aim(), Aim::Cheapest { share: Some(_), .. });
        let ceiling = if is_share { f64::INFINITY } else { self.statement().ceiling(origin) };
        if ceiling.is_finite() { ceiling } else { 2.0 * self.target.cost }
    }

    /// Whether the first row is of this kind.
    pub(super) fn starts_with(&self, kind: RowKind) -> bool {
        self.statement().rows().first().is_some_and(|row| row.kind == kind)
    }

    /// Whether every client goes to its nearest open site, and nothing but a count limits those.
    pub(super) fn has_only_count(&self) -> bool {
        let statement = self.statement();
        statement.rows().len() == usize::from(self.starts_with(RowKind::Count))
            && !statement.is_capacitated()
            && statement.spacing().is_none()
            && statement.required_weight().is_none()
    }

    pub(super) fn sites(&self, state: State) -> impl Iterator<Item = usize> + '_ {
        (0..self.states.len()).filter(move |&site| self.states[site] == state)
    }

    /// What the first row leaves to the free sites: its upper end less the open ones.
    pub(super) fn left(&self) -> f64 {
        let open = self.rows[0].terms.iter().filter(|term| self.states[term.0] == State::Open);
        self.rows[0].upper - open.map(|term| term.1).sum::<f64>()
    }

    pub(super) fn pairs(&self) -> usize {
        self.clients.iter().map(|client| client.pairs.len()).sum()
    }

    /// The model of a node of the tree. Its lists hold only free sites, and end at the first open one.
    pub(super) fn restricted(&self, states: &[State]) -> Self {
        let client = |client: &Client| {
            let (mut pairs, mut cap) = (Vec::new(), client.cap);
            for &pair in &client.pairs {
                match states[pair.site as usize] {
                    State::Free => pairs.push(pair),
                    State::Closed => {}
                    State::Open => {
                        cap = cap.min(pair.cost);
                        break;
                    }
                }
            }
            pairs.truncate(pairs.partition_point(|pair| pair.cost < cap));
            Client { origin: client.origin, pairs, cap }
        };
        let clients = self.clients.iter().map(client).collect();
        Self { clients, rows: self.rows.clone(), states: states.to_vec(), ..*self }
    }
}
