//! The multipliers of a node from an LP with mod-k cuts, on the nested sets of each client's sites
//! (Cornuéjols, Nemhauser and Wolsey 1980).
//!
//! A client's multiplier is its least cost plus the duals of its sets. A set is named in a certificate
//! by its client and its greatest distance.

use super::lagrangean::Priced;
use super::model::Model;
use super::nodes::Bounded;
use super::recorder::Recorder;
use crate::Result;
use certify::unstable::{Cut, Family, Member, Multipliers};
use location_control::Budget;
use location_core::unstable::{RowKind, State};
use setcover::{BranchAndCut, Derivation, Duals, Program, Split};
use std::collections::HashMap;

/// A core problem as a program whose items are its free sites.
#[derive(Debug)]
pub(super) struct Sets {
    program: Program,
    sites: Vec<usize>,
    /// Each set's client, and its number of sites.
    owners: Vec<(usize, usize)>,
}

impl Sets {
    /// The program of a core problem, with the `root`'s multipliers as a guess at the duals.
    pub(super) fn new(core: &Model, root: &Multipliers) -> Self {
        let (sites, mut items): (Vec<_>, _) =
            (core.sites(State::Free).collect(), vec![0; core.states.len()]);
        sites.iter().zip(0..).for_each(|(&site, item)| items[site] = item);
        let mut program =
            Program::priced(sites.iter().map(|&site| core.problem.opening_cost(site)).collect())
                .unmerged();
        if core.starts_with(RowKind::Count) {
            program = program.with_count(core.left() as usize);
        }
        program.add_set(
            &[],
            core.sites(State::Open).map(|site| core.problem.opening_cost(site)).sum(),
            0.0,
        );
        let mut clients = Vec::new();
        for (at, client) in core.clients.iter().enumerate() {
            let (own, costs): (Vec<_>, Vec<_>) =
                client.pairs.iter().map(|pair| (items[pair.site as usize], pair.cost)).unzip();
            program.add_client(&own, &costs, client.cap, root.get(Family::Clients, client.origin));
            clients.resize(program.set_sizes().len(), at);
        }
        let owners = clients.into_iter().zip(program.set_sizes()).collect();
        Self { program, sites, owners }
    }
}

/// The LP of a core problem, and the cuts that it has handed to the certificate.
#[derive(Debug)]
pub(super) struct Relaxed<'a> {
    core: &'a Model<'a>,
    sets: &'a Sets,
    search: BranchAndCut<'a>,
    indices: HashMap<Derivation, Option<usize>>,
}

impl<'a> Relaxed<'a> {
    pub(super) fn new(core: &'a Model, sets: &'a Sets) -> Result<Self, setcover::Error> {
        Ok(Self { core, sets, search: BranchAndCut::new(&sets.program)?, indices: HashMap::new() })
    }

    /// Bounds a node that comes from its `parent`'s split. The inner error is the LP solver's.
    pub(super) fn bound(
        &mut self,
        states: &[State],
        parent: Option<Split>,
        cutoff: f64,
        recorder: &mut Recorder,
        budget: &Budget,
    ) -> Result<Result<Bounded, setcover::Error>> {
        let decision =
            |&site: &usize| (states[site] != State::Free).then_some(states[site] == State::Open);
        let decisions = self.sets.sites.iter().map(decision).collect();
        let node = match self.search.bound_node(decisions, parent, cutoff, budget) {
            Ok(node) => node,
            Err(error) => return Ok(Err(error)),
        };
        let priced =
            Priced { multipliers: self.multipliers(node.duals, recorder)?, bound: node.bound };
        let candidates = node.split.iter().map(|split| self.sets.sites[split.item]).collect();
        Ok(Ok(Bounded { priced, candidates, split: node.split }))
    }

    fn multipliers(&mut self, duals: Duals, recorder: &mut Recorder) -> Result<Multipliers> {
        let (clients, mut all) = (&self.core.clients, Multipliers::default());
        if self.core.starts_with(RowKind::Count) {
            all.set(Family::Rules, 0, duals.count);
        }
        let mut paid: Vec<_> =
            clients.iter().map(|c| c.pairs.first().map_or(c.cap, |pair| pair.cost)).collect();
        self.sets.owners.iter().zip(duals.sets).for_each(|(owner, dual)| paid[owner.0] += dual);
        let mut rebates = vec![0.0; clients.len()];
        for (derivation, dual) in duals.cuts {
            if !self.indices.contains_key(&derivation) {
                self.indices.insert(derivation.clone(), recorder.add_cut(self.cut(&derivation))?);
            }
            if let Some(at) = self.indices[&derivation] {
                all.set(Family::Cuts, at, all.get(Family::Cuts, at) + dual);
                derivation.sets.iter().for_each(|row| rebates[self.sets.owners[row.0].0] += dual);
            }
        }
        for ((client, paid), rebate) in clients.iter().zip(paid).zip(rebates) {
            // Beyond this, sites that are not listed would gain.
            all.set(Family::Clients, client.origin, paid.min(client.cap - rebate));
        }
        Ok(all)
    }

    fn cut(&self, derivation: &Derivation) -> Cut {
        let member = |&(set, times): &(usize, u8)| {
            let (at, size) = self.sets.owners[set];
            let (client, instance) = (&self.core.clients[at], self.core.statement().instance());
            let distances = client.pairs[..size]
                .iter()
                .map(|pair| instance.distance(client.origin, pair.site as usize));
            Member {
                client: client.origin,
                distance: distances.fold(0.0, f64::max),
                times: times.into(),
            }
        };
        Cut::Rounding {
            modulus: derivation.modulus.into(),
            members: derivation.sets.iter().map(member).collect(),
        }
    }
}
