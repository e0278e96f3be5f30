//! The report in words.

use super::numbers::{clipped, counted, figure, grouped, plural};
use super::record::{Number, Run, Step};
use super::report::Report;
use super::scene::{Hub, Source};
use location_core::SiteRole;
use location_core::model::{Measure, Value};
use std::fmt::{self, Formatter};

/// A site reads as full when only this share of its capacity, which is rounding, is left.
const NEARLY_FULL: f64 = 1e-9;

fn printable(text: &str) -> String {
    text.replace(char::is_control, " ")
}

fn line(f: &mut Formatter, topic: &str, text: &str) -> fmt::Result {
    writeln!(f, "{topic:<10} {}", printable(text))
}

/// A share that reads as none or all only if it is.
fn percent(part: f64, whole: f64) -> String {
    match part / whole {
        share if share > 0.0 && share < 1.0 => format!("{:.1}%", (100.0 * share).clamp(0.1, 99.9)),
        _ if part > 0.0 => "100%".into(),
        _ => "0%".into(),
    }
}

/// A header over each row's cell, or nothing if no row has one.
fn column<T>(header: &str, rows: &[T], cell: impl Fn(&T) -> Option<String>) -> Option<Vec<String>> {
    let cells: Vec<_> = rows.iter().map(cell).collect();
    let is_used = cells.iter().any(Option::is_some);
    let cells = cells.into_iter().map(Option::unwrap_or_default);
    is_used.then(|| [header.to_owned()].into_iter().chain(cells).collect())
}

/// Aligns the first column on the left and the others on the right.
fn table(f: &mut Formatter, columns: impl IntoIterator<Item = Option<Vec<String>>>) -> fmt::Result {
    let mut lines: Vec<String> = Vec::new();
    for (at, cells) in columns.into_iter().flatten().enumerate() {
        let width = cells.iter().map(|cell| cell.chars().count()).max().unwrap_or(0);
        lines.resize(cells.len(), String::new());
        for (line, cell) in lines.iter_mut().zip(cells.iter().map(|cell| printable(cell))) {
            *line += &if at == 0 { format!("{cell:<width$}") } else { format!("  {cell:>width$}") };
        }
    }
    lines.iter().try_for_each(|line| writeln!(f, "{}", line.trim_end()))?;
    writeln!(f)
}

fn gap_in_words(gap: Option<f64>) -> String {
    match gap {
        Some(gap) if gap > 0.0 && gap < 1e-6 => "under 0.0001%".into(),
        Some(gap) => format!("{}%", figure(100.0 * gap, 3)),
        None => "unknown".into(),
    }
}

impl Run {
    fn gap_in_words(&self) -> String {
        gap_in_words(self.gap.map(|gap| gap.0))
    }
}

impl Report<'_> {
    /// The problem and its parameters, such as `maximal covering, p = 3, radius 50`.
    pub(crate) fn question(&self) -> String {
        let record = &self.record;
        let mut parts = vec![self.title.to_owned()];
        parts.extend(record.run.p.map(|p| format!("p = {p}")));
        parts.extend(record.radius.map(|radius| format!("radius {}", self.distance(radius.0, 12))));
        parts.extend(record.parameters.iter().map(|(name, value)| match value {
            Value::Switch(true) => name.clone(),
            Value::Number(number) if self.distances.contains(&name.as_str()) => {
                format!("{name} {}", self.distance(*number, 12))
            }
            Value::Number(number) => format!("{name} {}", grouped(*number, 12)),
            _ => format!("{name} {value}"),
        }));
        if let Some(norm) = &record.norm {
            let kind = if record.capacities.is_some() { "capacitated" } else { "uncapacitated" };
            parts.push(plural(self.scene.hubs.len(), &format!("{kind} facility")));
            parts.push(format!("norm {norm}"));
        }
        parts.join(", ")
    }

    /// A distance with its unit, if that is known.
    pub(crate) fn distance(&self, value: f64, digits: i32) -> String {
        let unit = self.record.unit.as_ref().map(|unit| format!(" {unit}"));
        grouped(value, digits) + &unit.unwrap_or_default()
    }

    /// A value of the objective with its unit, if that is known.
    fn amount(&self, value: f64, digits: i32) -> String {
        match (self.objective.measure(), &self.record.unit) {
            (Measure::Distance, _) => self.distance(value, digits),
            (Measure::WeightedDistance, Some(unit)) => {
                format!("{} weight × {unit}", grouped(value, digits))
            }
            _ => grouped(value, digits),
        }
    }

    /// The objective and status in one line.
    pub(crate) fn verdict(&self) -> String {
        let (record, run) = (&self.record, &self.record.run);
        let mut text = format!("{} {}", self.objective.name(), self.amount(run.objective.0, 7));
        if self.objective.measure() == Measure::Weight {
            text += &format!(" ({})", percent(run.objective.0, record.statistics.weight.0));
        }
        match (run.status.as_str(), run.gap) {
            ("optimal", _) => text + ", proven optimal",
            (_, Some(_)) => format!("{text}, gap {}", run.gap_in_words()),
            (_, None) => text,
        }
    }

    fn input(&self, f: &mut Formatter) -> fmt::Result {
        let (statistics, [client, weight, _]) = (&self.record.statistics, self.scene.words());
        let (clients, total) =
            (plural(statistics.clients, client), grouped(statistics.weight.0, 10));
        let mut size = format!("{clients} of total {weight} {total}");
        if let Source::Discrete(dataset) = self.scene.source {
            let count = |role| dataset.instance().sites_with(role).count();
            size += &format!(
                ", {}",
                plural(count(SiteRole::Candidate) + count(SiteRole::Required), "candidate site")
            );
            for role in [SiteRole::Required, SiteRole::Forbidden, SiteRole::Existing] {
                if count(role) > 0 {
                    size += &format!(", {} {role:?}", counted(count(role))).to_lowercase();
                }
            }
        }
        line(f, "problem", &self.question())?;
        if let Some(input) = &self.record.input {
            line(f, "input", &format!("{} ({})", input.path, input.format))?;
            line(f, "size", &size)?;
            input.notes.iter().try_for_each(|(topic, text)| line(f, topic, text))?;
        }
        self.record.warnings.iter().try_for_each(|text| line(f, "warning", text))?;
        writeln!(f)
    }

    fn curve(&self, f: &mut Formatter) -> fmt::Result {
        let covers = self.objective.measure() == Measure::Weight;
        let (sweep, weight) = (&self.record.sweep, self.record.statistics.weight.0);
        let is_counted = sweep.iter().all(|step| step.budget.is_none());
        let columns = [
            column(sweep[0].varied().0, sweep, |step| Some(grouped(step.varied().1, 10))),
            column("sites", sweep, |step| {
                step.run.sites.as_ref().filter(|_| !is_counted).map(|sites| counted(sites.len()))
            }),
            column("opening cost", sweep, |step| Some(grouped(step.run.opening_cost?.0, 10))),
            column("objective", sweep, |step| Some(grouped(step.run.objective.0, 10))),
            column("covered", sweep, |step| covers.then(|| percent(step.run.objective.0, weight))),
            column("bound", sweep, |step| {
                Some(step.run.bound.map_or("none".into(), |bound| grouped(bound.0, 10)))
            }),
            column("gap", sweep, |step| Some(step.run.gap_in_words())),
            column("status", sweep, |step| Some(step.run.status.clone())),
            column("seconds", sweep, |step| Some(format!("{:.3}", step.run.seconds))),
        ];
        table(f, columns)
    }

    fn loads(&self, f: &mut Formatter, existing: bool) -> fmt::Result {
        let (scene, weber) = (&self.scene, self.record.capacities.as_ref());
        let ([client, _, site], degrees) = (scene.words(), scene.sphere().is_some());
        let hubs: Vec<_> = scene.hubs.iter().filter(|hub| hub.existing == existing).collect();
        let capacity = |hub: &Hub| hub.capacity.or_else(|| Some(weber?.get(hub.index)?.0));
        let shown = |value| if degrees { format!("{value:.5}") } else { figure(value, 8) };
        let [first, second] = if degrees { ["lat", "lon"] } else { ["x", "y"] };
        let (name, total) =
            (if existing { "existing site" } else { site }, self.record.statistics.weight.0);
        let columns = [
            column(name, &hubs, |hub| Some(clipped(&hub.id, 40))),
            column("group", &hubs, |hub| hub.group.as_ref().map(|group| clipped(group, 24))),
            column("cost", &hubs, |hub| hub.cost.map(|cost| grouped(cost, 7))),
            column("load", &hubs, |hub| Some(grouped(hub.load, 7))),
            column("capacity", &hubs, |hub| capacity(hub).map(|capacity| grouped(capacity, 7))),
            column("full", &hubs, |hub| {
                hub.fullness().map(|full| percent(full, 1.0 - NEARLY_FULL))
            }),
            column("share", &hubs, |hub| Some(percent(hub.weight, total))),
            column(&format!("{client}s"), &hubs, |hub| Some(counted(hub.clients))),
            column(first, &hubs, |hub| hub.point.map(|point| shown(point[0]))),
            column(second, &hubs, |hub| hub.point.map(|point| shown(point[1]))),
        ];
        if hubs.is_empty() { Ok(()) } else { table(f, columns) }
    }

    /// What closes, what the sites cost, and what is covered twice.
    fn details(&self, f: &mut Formatter) -> fmt::Result {
        let (run, total) = (&self.record.run, self.record.statistics.weight.0);
        if !run.closed.is_empty() {
            let ids: Vec<_> = run.closed.iter().filter_map(|site| site.id.as_deref()).collect();
            line(f, "closed", &ids.join(", "))?;
        }
        if let Some(opening) =
            run.opening_cost.filter(|_| self.objective.measure() != Measure::Sites)
        {
            let mut text = format!("{} to open", grouped(opening.0, 12));
            text.extend(
                run.transport_cost.map(|cost| format!(", {} for transport", grouped(cost.0, 12))),
            );
            line(f, "costs", &text)?;
        }
        let Some(backup) = &run.backup else { return Ok(()) };
        let (twice, share) = (grouped(backup.weight.0, 10), percent(backup.weight.0, total));
        let mut text = format!("{twice} by weight ({share}) is covered twice");
        text.extend(backup.bound.map(|bound| format!("; the bound is {}", grouped(bound.0, 10))));
        line(f, "backup", &text)
    }

    fn result(&self, f: &mut Formatter) -> fmt::Result {
        let (record, run, statistics) = (&self.record, &self.record.run, &self.record.statistics);
        let partly = statistics.served_clients < statistics.clients && !self.scene.is_weber();
        if record.radius.is_some() || partly {
            let (weight, total) = (statistics.served_weight.0, statistics.weight.0);
            let (count, all) = (statistics.served_clients, statistics.clients);
            let by_weight = format!("{} of {} by weight", grouped(weight, 10), grouped(total, 10));
            let shares = [percent(weight, total), percent(count as f64, all as f64)];
            let (count, all) = (counted(count), counted(all));
            let text =
                format!("{by_weight} ({}), {count} of {all} clients ({})", shares[0], shares[1]);
            // Where cover fades, a client in reach is covered only in part.
            let covered =
                if record.parameters.contains_key("fade") { "in reach" } else { "covered" };
            line(f, if record.radius.is_some() { covered } else { "served" }, &text)?;
        }
        if let (Some(mean), Some(largest)) = (statistics.mean_distance, statistics.largest_distance)
        {
            let among = if partly && record.radius.is_some() { " among the covered" } else { "" };
            let (mean, largest) = (self.distance(mean.0, 6), self.distance(largest.0, 6));
            line(f, "distances", &format!("weighted mean {mean}, largest {largest}{among}"))?;
        }
        self.details(f)?;
        let objective = self.amount(run.objective.0, 12);
        line(f, "objective", &format!("{objective} ({})", self.objective.name()))?;
        let bound =
            run.bound.map(|b| format!("{} (gap {})", self.amount(b.0, 12), run.gap_in_words()));
        line(f, "bound", bound.as_deref().unwrap_or("none: the method is a heuristic"))?;
        if let Some(Number(bound)) = run.certified_bound {
            line(
                f,
                "certified",
                &format!("{} (gap {})", self.amount(bound, 12), gap_in_words(run.gap_to(bound))),
            )?;
        }
        line(f, "status", &format!("{} after {:.3} s ({})", run.status, run.seconds, record.method))
    }
}

impl fmt::Display for Report<'_> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        self.input(f)?;
        if let Some((name, value)) = self.record.sweep.last().map(Step::varied) {
            self.curve(f)?;
            let value = if name == "p" { self.record.run.p.unwrap_or(0) as f64 } else { value };
            writeln!(f, "At {name} = {}:\n", figure(value, 12))?;
        }
        self.loads(f, true)?;
        self.loads(f, false)?;
        self.result(f)
    }
}
