//! Solves, checks and prints a list of cases.

use super::answer::{Answer, ROUNDED};
use super::case::Case;
use super::peer::Peer;
use super::table::{Table, amount, percent, rounded};
use super::{Bench, memory};
use anyhow::{Context, Result, ensure};
use facloc::{Options, Status};
use std::time::Instant;

/// A case with its checked answers.
pub(super) struct Row {
    pub(super) case: Case,
    pub(super) ours: Answer,
    /// The peak memory of the process while it solved, instance included.
    pub(super) megabytes: Option<f64>,
    pub(super) peers: Vec<(Peer, Answer)>,
}

impl Row {
    pub(super) fn peer(&self, peer: Peer) -> Option<&Answer> {
        self.peers.iter().find(|(other, _)| *other == peer).map(|(_, answer)| answer)
    }

    /// By what fraction `answer` is worse than the best solution known; infinite without both.
    pub(super) fn shortfall(&self, answer: &Answer) -> f64 {
        let both = answer.objective.zip(self.case.best);
        let shortfall = both.map_or(f64::INFINITY, |(own, best)| self.case.shortfall(own, best));
        let has_fraction = both.is_some_and(|(own, _)| own.fract() != 0.0);
        let is_rounding = self.case.request.is_some() && has_fraction && shortfall.abs() <= ROUNDED;
        if is_rounding { 0.0 } else { shortfall }
    }

    /// Our total time and the peer's on the rows that it ran, and their number.
    pub(super) fn totals(rows: &[Self], peer: Peer) -> (f64, f64, usize) {
        let both = rows.iter().filter_map(|row| Some((row.ours.seconds, row.peer(peer)?.seconds)));
        both.fold((0.0, 0.0, 0), |sum, (ours, theirs)| (sum.0 + ours, sum.1 + theirs, sum.2 + 1))
    }
}

impl Bench {
    /// Runs facloc and the peers on each case that the user wants, and prints one table.
    pub(super) fn compare(&mut self, cases: impl IntoIterator<Item = Case>) -> Result<Vec<Row>> {
        let mut chosen = Vec::new();
        for mut case in cases {
            case.peers.retain(|_| !self.arguments.no_peers);
            chosen.extend(self.wants(&case.name).then_some((self.offered, case)));
        }
        if chosen.is_empty() {
            return Ok(Vec::new());
        }
        let mut peers: Vec<Peer> = chosen.iter().flat_map(|(_, case)| case.peers.clone()).collect();
        peers.sort_unstable();
        peers.dedup();
        let own = ["row", "best known", "objective", "gap", "seconds", "MB"].map(String::from);
        let theirs = peers.iter().flat_map(|peer| [peer.name(), "gap", "seconds", "ratio"]);
        let table = Table::new(&own.into_iter().chain(theirs.map(Into::into)).collect::<Vec<_>>());

        let mut rows = Vec::new();
        for (number, case) in chosen {
            let (ours, megabytes) = self.ours(&case, self.options(case.seconds))?;
            let answers = case.peers.iter().map(|&peer| Ok((peer, self.peer(peer, &case)?)));
            let row = Row { peers: answers.collect::<Result<_>>()?, case, ours, megabytes };
            table.row(&cells(number, &row, &peers));
            rows.push(row);
        }
        println!();
        summarise(&rows, &peers);
        Ok(rows)
    }

    /// Our checked answer and peak memory. The time is that of the whole call to `solve`.
    pub(super) fn ours(&mut self, case: &Case, options: Options) -> Result<(Answer, Option<f64>)> {
        let instance = self.instance(&case.source)?;
        memory::reset_peak();
        let started = Instant::now();
        let solution = case.solve(&instance, options).with_context(|| case.name.clone())?;
        let (seconds, megabytes) = (started.elapsed().as_secs_f64(), memory::peak());
        let mut answer = Answer {
            sites: solution.sites().to_vec(),
            objective: Some(solution.objective()),
            bound: solution.bound(),
            optimal: solution.status() == Status::Optimal,
            seconds,
        };
        let recomputed = case.request.as_ref().map_or(Ok(()), |request| {
            let (claimed, actual) = (solution.objective(), request.check(&instance, &solution)?);
            ensure!(
                case.shortfall(actual, claimed).abs() <= 1e-9,
                "{claimed} recomputes to {actual}"
            );
            Ok(())
        });
        if let Err(error) = recomputed.and_then(|()| answer.check(case, &instance, 1e-9)) {
            self.fault(&case.name, &error.to_string());
            answer = Answer { objective: None, bound: None, optimal: false, ..answer };
        }
        Ok((answer, megabytes))
    }

    /// A peer's checked answer. A wrong one is reported, and counts as none.
    pub(super) fn peer(&mut self, peer: Peer, case: &Case) -> Result<Answer> {
        let (instance, seconds) = (self.instance(&case.source)?, self.limit(case.seconds));
        let mut answer = self.peers.solve(peer, case, &instance, seconds)?;
        // The peers' solvers work to tolerances of 1e-6 or so.
        if let Err(error) = answer.check(case, &instance, 1e-6) {
            eprintln!("{} is wrong on {}: {error}", peer.name(), case.name);
            answer = Answer { objective: None, bound: None, optimal: false, ..answer };
        }
        Ok(answer)
    }
}

fn cells(number: usize, row: &Row, peers: &[Peer]) -> Vec<String> {
    let answer = |answer: &Answer| {
        let gap = Some(answer.gap()).filter(|gap| gap.is_finite()).map(percent);
        let gap = if answer.optimal { "proven".into() } else { gap.unwrap_or_default() };
        [answer.objective.map_or("none".into(), amount), gap, rounded(answer.seconds)]
    };
    let best = row.case.best.map(amount).unwrap_or_default();
    let mut cells = vec![format!("{number}. {}", row.case.name), best];
    cells.extend(answer(&row.ours));
    cells.push(row.megabytes.map(|size| format!("{size:.0}")).unwrap_or_default());
    for theirs in peers.iter().map(|&peer| row.peer(peer)) {
        cells.extend(theirs.map(answer).unwrap_or_default());
        cells.push(theirs.map(|it| rounded(it.seconds / row.ours.seconds)).unwrap_or_default());
    }
    cells
}

fn summarise(rows: &[Row], peers: &[Peer]) {
    let tally = |name: &str, answers: Vec<(&Row, &Answer)>| {
        let proven = answers.iter().filter(|(_, answer)| answer.optimal).count();
        let best = answers.iter().filter(|(row, answer)| row.shortfall(answer) <= 0.0).count();
        let seconds = rounded(answers.iter().map(|(_, answer)| answer.seconds).sum());
        let count = answers.len();
        format!("- {name}: {count} rows, {proven} proven, {best} at the best known, {seconds} s")
    };
    println!("{}", tally("facloc", rows.iter().map(|row| (row, &row.ours)).collect()));
    for &peer in peers {
        let answers = rows.iter().filter_map(|row| Some((row, row.peer(peer)?))).collect();
        let (ours, theirs, _) = Row::totals(rows, peer);
        let (line, ratio) = (tally(peer.name(), answers), rounded(theirs / ours));
        println!("{line}, against {} s: {ratio}×", rounded(ours));
    }
    for row in rows.iter().filter(|row| row.case.proven && row.shortfall(&row.ours) < 0.0) {
        println!("- {}: the checked answer beats a value published as optimal", row.case.name);
    }
}
