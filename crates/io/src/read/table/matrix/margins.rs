//! The rows and columns of a matrix that are not places.

use crate::error::{ErrorKind, ReadError, Result, argument, quoted};
use crate::read::cells::{Row, rough_number};
use crate::read::context::Context;
use crate::read::role::Role;
use crate::read::settings::Settings;
use crate::read::site_facts::{Amount, Source};
use crate::read::table::column::Column;
use crate::read::table::heading::Heading;
use crate::read::table::totals;
use std::collections::HashSet;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Margin {
    /// The weights, as the user names them.
    Named,
    Weight,
    /// Weights by a name that also has other uses, such as `households`.
    Count,
    /// The demands, as the user names them.
    Demand,
    CapacityOrCost,
    Group,
    Status,
    /// Remarks, ids, coordinates or densities.
    Other,
}

impl Margin {
    pub(super) fn is_weight(self) -> bool {
        self <= Self::Count
    }
}

/// A row or a column, seen across the other kind.
#[derive(Clone, Copy, Debug)]
pub(super) enum Line<'a> {
    Row(Row<'a>),
    Column(usize),
}

impl<'a> Line<'a> {
    /// Where it meets a line of the other kind.
    pub(super) fn meets(self, other: Self) -> (Row<'a>, usize) {
        match (self, other) {
            (Self::Row(row), Self::Column(at)) | (Self::Column(at), Self::Row(row)) => (row, at),
            _ => unreachable!("parallel lines are never crossed"),
        }
    }

    fn cell(self, other: Self) -> &'a str {
        let (row, column) = self.meets(other);
        row.cell(column)
    }
}

/// All the rows of a matrix, or all its columns.
#[derive(Debug)]
pub(super) struct Side<'a> {
    /// `row` or `column`.
    pub(super) noun: &'static str,
    /// The line of the other kind that holds the labels.
    pub(super) labels: Option<Line<'a>>,
    pub(super) places: Vec<Line<'a>>,
    pub(super) margins: Vec<(Margin, Line<'a>)>,
}

pub(super) fn same_name(label: &str, name: &str) -> bool {
    let plain = |text: &str| {
        crate::read::decode::normalized(text)
            .to_lowercase()
            .replace(|c: char| !c.is_alphanumeric(), "")
    };
    label == name || !plain(name).is_empty() && plain(label) == plain(name)
}

/// What a label and the values beside it make of a line, if not a place.
pub(super) fn classify<'a>(
    label: &str,
    values: impl Fn() -> Column<'a>,
    is_column: bool,
    settings: &Settings,
) -> Option<Margin> {
    let heading = Heading::new(label);
    let axis =
        [Role::X, Role::Y, Role::Lat, Role::Lon].iter().any(|&role| heading.rank(role).is_some());
    let is_named = |role| settings.column(role).is_some_and(|name| same_name(label, name));
    let is_amount = |amount: Amount| matches!(amount.source(settings), Source::Column(name) if same_name(label, name));
    Some(if is_named(Role::Weight) {
        Margin::Named
    } else if is_named(Role::Demand) {
        Margin::Demand
    } else if Amount::BOTH.into_iter().any(is_amount) {
        Margin::CapacityOrCost
    } else if is_named(Role::Group)
        || heading.rank(Role::Group).is_some()
            && settings.column(Role::Group).is_none()
            && (is_column || values().is_text())
    {
        Margin::Group
    } else if heading.is_status() && (label.eq_ignore_ascii_case("status") || values().is_text())
        || settings.status.as_ref().is_some_and(|name| same_name(label, name))
    {
        Margin::Status
    } else if heading.is_plain_weight() {
        Margin::Weight
    } else if (heading.is_capacity() || heading.is_cost()) && !["Price", "Cap"].contains(&label) {
        // Those two are also the names of towns.
        Margin::CapacityOrCost
    } else if heading.is_count() {
        Margin::Count
    } else if heading.is_density()
        || is_column && (heading.is_remark() || values().is_text())
        || is_column && (heading.is_index() || heading.is_code())
        || is_column
            && axis
            && label.len() > 1
            && !heading.is_compass()
            && (label.starts_with(char::is_lowercase) && heading.is_plain_axis()
                || values().looks_like_axis())
    {
        Margin::Other
    } else {
        return None;
    })
}

impl<'a> Side<'a> {
    pub(super) fn label(&self, line: Line<'a>) -> &'a str {
        self.labels.map_or("", |labels| line.cell(labels))
    }

    fn values(line: Line<'a>, across: &[Line<'a>]) -> Column<'a> {
        Column::new(across.iter().map(|&other| line.cell(other)))
    }

    pub(super) fn margin(&self, test: impl Fn(Margin) -> bool) -> impl Iterator<Item = Line<'a>> {
        self.margins.iter().filter(move |margin| test(margin.0)).map(|margin| margin.1)
    }

    /// Moves the margins out of the places. A label that the `other` side has too is a place.
    pub(super) fn sort_out(&mut self, other: &Self, settings: &Settings) {
        let shared: HashSet<_> = other.places.iter().map(|&line| other.label(line)).collect();
        let position = settings.column(Role::Weight).and_then(|name| name.parse::<usize>().ok());
        for line in std::mem::take(&mut self.places) {
            let (label, is_column) = (self.label(line), matches!(line, Line::Column(_)));
            let values = || Self::values(line, &other.places);
            let margin = match line {
                Line::Column(at) if position == Some(at + 1) => Some(Margin::Named),
                // The row numbers of a data frame, or the empty row that names them.
                Line::Column(_)
                    if self.labels.is_some() && label.is_empty() && values().is_counter() =>
                {
                    Some(Margin::Other)
                }
                Line::Row(row)
                    if row.width() == 1
                        && self.places.is_empty()
                        && Heading::new(label).is_label() =>
                {
                    Some(Margin::Other)
                }
                _ if position.is_some() && label.parse::<usize>().is_ok() => None,
                _ => {
                    classify(label, values, is_column, settings).filter(|_| !shared.contains(label))
                }
            };
            match margin {
                Some(margin) => self.margins.push((margin, line)),
                None => self.places.push(line),
            }
        }
        // Beside sites with real names, `x` and `y` are the clients' coordinates.
        let is_axis = |line: &Line<'a>| ["x", "y"].contains(&self.label(*line));
        let (axes, rest): (Vec<_>, Vec<_>) = self.places.iter().copied().partition(is_axis);
        let is_letter = |line: &Line<'a>| matches!(self.label(*line).as_bytes(), [b'a'..=b'z']);
        if axes.len() == 2 && rest.len() > 1 && !rest.iter().any(is_letter) && !shared.contains("x")
        {
            self.margins.extend(axes.into_iter().map(|line| (Margin::Other, line)));
            self.places = rest;
        }
        self.margins.sort_by_key(|margin| margin.0);
    }

    pub(super) fn error(
        &self,
        line: Line<'a>,
        other: &Self,
        kind: ErrorKind,
        message: String,
    ) -> ReadError {
        let (row, column) = line.meets(self.labels.unwrap_or(other.places[0]));
        row.error(column, kind, message)
    }

    /// Looks at the first and the last place, where a margin under an unknown label would be. A
    /// doubt that the values and the labels share is a refusal, unless the user has `insisted`.
    pub(super) fn check_edges(
        &self,
        other: &Self,
        insisted: bool,
        context: &mut Context,
    ) -> Result<()> {
        let total = |&line: &Line<'a>| Heading::new(self.label(line)).is_total();
        if let Some(line) = self.places.iter().copied().find(total) {
            let (row, column) = line.meets(self.labels.unwrap_or(other.places[0]));
            return Err(totals::refusal(row, column));
        }
        let count = self.places.len();
        for at in [0, count.saturating_sub(1)].into_iter().filter(|_| count > 2) {
            let (line, label) = (self.places[at], self.label(self.places[at]));
            let rest = if at == 0 { &self.places[1..] } else { &self.places[..at] };
            let name = if label.is_empty() {
                format!("{} {}", self.noun, at + 1)
            } else {
                format!("the {} {}", self.noun, quoted(label))
            };
            let (evident, doubt) = if let Some(evident) = self.summarises(line, rest, other) {
                (
                    evident,
                    format!(
                        "{name} looks like a total or a mean of the others, which is not a place; remove it"
                    ),
                )
            } else if let Some(evident) = self.stands_out(line, rest, other, context.settings) {
                let flag = argument(label);
                (
                    evident,
                    format!(
                        "{name} is unlike the others, and may not be a place; pass --columns weight={flag} if it holds weights, weight=none if it is a place, or else remove it"
                    ),
                )
            } else {
                continue;
            };
            if evident && !insisted {
                let message = format!("{doubt}; if it is a place, pass --format matrix");
                return Err(self.error(line, other, ErrorKind::Ambiguous, message));
            }
            context.warn(&line.meets(other.places[0]).0.grid.path, doubt);
        }
        Ok(())
    }

    /// Whether a line is a statistic of the `rest`, and if so, whether that is beyond chance.
    fn summarises(&self, line: Line<'a>, rest: &[Line<'a>], other: &Self) -> Option<bool> {
        /// Agreement in this many lines is no chance.
        const ENOUGH: usize = 20;
        let holds = |test: fn(f64, &[f64]) -> bool| {
            other.places.iter().take(ENOUGH).all(|&across| {
                let others = rest.iter().filter_map(|line| rough_number(line.cell(across)));
                let others: Vec<_> = others.filter(|value| value.is_finite()).collect();
                rough_number(line.cell(across)).is_some_and(|value| test(value, &others))
            })
        };
        let heading = Heading::new(self.label(line));
        let between = |value, others: &[f64]| {
            others.iter().any(|&other| other <= value) && others.iter().any(|&other| other >= value)
        };
        if heading.is_statistic() && holds(totals::is_statistic)
            || heading.is_mean() && holds(between)
        {
            return Some(true);
        }
        // Three places on a line have distances that add up.
        let (lines, labelled) = (other.places.len(), self.labels.is_some());
        (lines > 2 && holds(totals::is_sum)).then_some(labelled && (rest.len() > 2 || lines > 3))
    }

    /// Whether a line's label or values set it apart, and if so, whether both do.
    fn stands_out(
        &self,
        line: Line<'a>,
        rest: &[Line<'a>],
        other: &Self,
        settings: &Settings,
    ) -> Option<bool> {
        /// A far site has distances some times the others', but seldom this many times.
        const FAR: f64 = 5.0;
        let (label, labels) =
            (self.label(line), Column::new(rest.iter().map(|&line| self.label(line))));
        self.labels?;
        let across: HashSet<_> = other.places.iter().map(|&line| other.label(line)).collect();
        let unmatched =
            !across.contains(label) && rest.iter().all(|&line| across.contains(self.label(line)));
        let with_own = Column::new([label].into_iter().chain(labels.cells()));
        if with_own.is_series() {
            return None;
        }
        // Places have names with capitals, and a column of data often has none.
        let capitalised = |label: &str| label.starts_with(char::is_uppercase);
        let uncapitalised =
            label.starts_with(char::is_lowercase) && labels.cells().all(capitalised);
        // With the weights found or waived, a label alone says too little.
        let settled = self.margin(Margin::is_weight).next().is_some()
            || settings.column(Role::Weight).is_some();
        let odd = label.len() > 2 && (rest.len() > 2 && labels.is_series() || uncapitalised);
        let largest =
            |line| Self::values(line, &other.places).range().map_or(0.0, |range| range[1]);
        let others = rest.iter().take(50).map(|&line| largest(line)).fold(0.0, f64::max);
        let own = Self::values(line, &other.places);
        // A number for "no route" is large too, but is one number.
        let large = own
            .numbers()
            .filter(|&value| value > FAR * others)
            .map(f64::to_bits)
            .collect::<HashSet<_>>()
            .len();
        let far = others > 0.0 && large > 1 && 2 * large >= own.len().min(100);
        let square = unmatched && rest.len() == other.places.len();
        // One client with a name among numbered ones is common.
        let hinted = square || odd && (matches!(line, Line::Column(_)) || !capitalised(label));
        (hinted && !settled || far).then_some((square || odd) && far)
    }
}
