//! A pool of elite solutions, improved by annealing and by heuristic concentration (Rosing and
//! ReVelle 1997): an exact search on the sites that they use.

use crate::heuristics::annealing::Annealer;
use crate::heuristics::open_sites::neighbours;
use crate::heuristics::weighting::Weighting;
use crate::model::core_problem::{Core, presolve};
use crate::tuning;
use discrete::Sets;
use discrete::{CoreCuts, Incumbent, program};
use location_control::Budget;

/// The search for solutions of one core problem.
#[derive(Debug)]
pub(crate) struct Elite {
    pub(crate) neighbours: Sets,
    /// Costs and sorted sites, the best first; never none.
    members: Vec<(f64, Vec<usize>)>,
    /// The random streams used so far.
    pub(crate) streams: u64,
}

impl Elite {
    pub(crate) fn new(
        core: &Core,
        starts: impl IntoIterator<Item = Vec<usize>>,
        streams: u64,
        best: &mut Incumbent,
        budget: &Budget,
    ) -> Self {
        let mut elite =
            Self { neighbours: neighbours(&core.problem, budget), members: Vec::new(), streams };
        starts.into_iter().for_each(|sites| elite.admit(core, sites, best));
        elite
    }

    /// Each member by the full problem's indices.
    pub(crate) fn lifted(&self, core: &Core) -> Vec<Vec<usize>> {
        self.members.iter().map(|member| core.lift(&member.1)).collect()
    }

    /// Keeps `sites` if they beat the worst member and any member with which they share over
    /// two thirds of their sites, so that the pool stays diverse.
    fn admit(&mut self, core: &Core, mut sites: Vec<usize>, best: &mut Incumbent) {
        core.offer(&sites, best);
        sites.sort_unstable();
        let cost = core.problem.cost(&sites);
        let is_alike = |other: &[usize]| {
            3 * other.iter().filter(|site| sites.binary_search(site).is_ok()).count()
                > 2 * sites.len()
        };
        if !self.members.iter().any(|member| member.0 < cost && is_alike(&member.1)) {
            self.members.retain(|member| !is_alike(&member.1));
            self.members
                .insert(self.members.partition_point(|member| member.0 < cost), (cost, sites));
            self.members.truncate(tuning::POOL_SIZE);
        }
    }

    /// One run on each thread, of about this many moves for each site. Of every four runs, two
    /// reheat all of a member first, and two anneal only regions of one of the best. If all clients
    /// might be covered, one of those tries for that first.
    pub(crate) fn anneal(
        &mut self,
        core: &Core,
        moves: usize,
        best: &mut Incumbent,
        budget: &Budget,
    ) {
        let (cover, threads) = (&core.problem, budget.threads() as u64);
        let missed = self.members[0].0 - cover.constant;
        let may_cover_all = best.bound() <= cover.constant
            && missed <= tuning::NEARLY_ALL_COVERED * cover.weights.iter().sum::<f64>();
        let found = budget.map(self.streams..self.streams + threads, |stream| {
            let member = |rank: u64| &self.members[rank as usize % self.members.len()].1;
            if may_cover_all && stream % 4 == 2 {
                let mut weighting = Weighting::new(cover, member(0), stream, budget);
                if let Some(sites) = weighting.seek(
                    core.rule().count(),
                    tuning::WEIGHTING_WORK_PER_MOVE * moves * core.rule().count(),
                    budget,
                ) {
                    return sites;
                }
            }
            let mut annealer = Annealer::new(cover, &self.neighbours, member(0), stream, budget);
            let start = match stream % 4 {
                0 | 1 => annealer.reheat(member(stream / 2), moves / 2, budget),
                turn => member((turn - 2) * (1 + stream / 4 % 3)).clone(),
            };
            annealer.refine(&start, moves, budget)
        });
        self.streams += threads;
        found.into_iter().for_each(|sites| self.admit(core, sites, best));
        best.report("annealing", budget);
    }

    /// Searches the members' sites for their best combination, with this much work.
    pub(crate) fn recombine(
        &mut self,
        core: &Core,
        work: usize,
        best: &mut Incumbent,
        budget: &Budget,
    ) {
        let mut sites: Vec<_> =
            self.members.iter().flat_map(|member| member.1.iter().copied()).collect();
        sites.sort_unstable();
        sites.dedup();
        let pooled = presolve(core.restricted(&[], &sites), budget);
        // What is proven here holds for the pool alone, so it goes to a copy of the incumbent.
        let (mut local, before, nested) = (best.clone(), best.cost(), budget.nested());
        let Some(program) = program(&pooled.problem, pooled.rule(), &pooled.multipliers, budget)
        else {
            return;
        };
        if let Some(search) = CoreCuts::new(&pooled, &program, &nested) {
            search.run(&pooled, work, &mut local, &nested);
        }
        if local.cost() < before {
            self.admit(core, core.project(local.sites(), budget), best);
        }
    }
}
