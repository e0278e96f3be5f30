//! What the margins of a matrix say of its sites.

use super::margins::{Line, Margin, Side, same_name};
use crate::error::{ErrorKind, quoted};
use crate::read::cells::Decimal;
use crate::read::context::Context;
use crate::read::role::Role;
use crate::read::site_facts::{Amount, Amounts, SiteFacts, Source};
use crate::read::table::heading::Heading;
use crate::read::table::site_columns::{self, Cell};

/// A margin with a value for each site.
#[derive(Clone, Copy)]
struct Beside<'s, 'a> {
    line: Line<'a>,
    /// The side that the margin stands among.
    among: &'s Side<'a>,
    /// The places that it describes.
    of: &'s Side<'a>,
}

impl<'a> Beside<'_, 'a> {
    fn label(self) -> &'a str {
        self.among.label(self.line)
    }

    fn cells(self) -> impl Iterator<Item = Cell<'a>> + Clone {
        let cells = self.of.places.iter().map(move |place| place.meets(self.line)).enumerate();
        cells.map(|(site, (row, column))| (site, row, column))
    }
}

pub(super) fn describe<'a>(
    sites: &Side<'a>,
    clients: &Side<'a>,
    decimal: Decimal,
    context: &mut Context,
) -> SiteFacts {
    let (settings, count) = (context.settings, sites.places.len());
    let labels =
        |side: &Side<'a>| -> Vec<_> { side.places.iter().map(|&line| side.label(line)).collect() };
    // In a square matrix, a margin beside the clients is that of the same places as sites.
    let is_square = labels(clients) == labels(sites);
    let margins = |kind: Margin, mirrored: bool| {
        let sides =
            [(clients, sites), (sites, clients)].into_iter().take(1 + usize::from(mirrored));
        sides.flat_map(move |(among, of)| {
            among.margin(move |margin| margin == kind).map(move |line| Beside { line, among, of })
        })
    };
    let mut facts = SiteFacts::default();
    if settings.status.is_some() {
        let status = margins(Margin::Status, is_square).next();
        facts.roles = status.map(|margin| site_columns::roles(margin.cells(), count, ""));
    } else {
        facts.unused_statuses.extend(margins(Margin::Status, true).map(|m| m.label().to_owned()));
    }
    if let Some(margin) = margins(Margin::Group, is_square).next() {
        facts.groups = Some(site_columns::groups(margin.cells(), count));
        context.found.push(Role::Group);
    }
    let is_asked = |label: &str, amount: Amount| matches!(amount.source(settings), Source::Column(name) if same_name(label, name));
    for amount in Amount::BOTH {
        let source = amount.source(settings);
        let suits = |margin: &Beside| match source {
            Source::Column(_) => is_asked(margin.label(), amount),
            Source::Auto | Source::Unsaid => {
                site_columns::rank(&Heading::new(margin.label()), amount).is_some()
                    && !Amount::BOTH.into_iter().any(|other| is_asked(margin.label(), other))
            }
            Source::Waived | Source::Same(_) => false,
        };
        let mirrored = is_square || source == Source::Unsaid;
        let found: Vec<_> = margins(Margin::CapacityOrCost, mirrored).filter(suits).collect();
        let names = found.iter().map(|margin| margin.label());
        match found[..] {
            _ if source == Source::Unsaid => {
                facts.unused_amounts[amount as usize].extend(names.map(str::to_owned));
            }
            [] => {}
            [margin] => {
                let origin = format!("the {} {}", margin.among.noun, quoted(margin.label()));
                let values = site_columns::values(amount, margin.cells(), count, decimal);
                facts.amounts[amount as usize] =
                    Some(values.map(|values| Amounts { origin, is_guess: false, values }));
            }
            [_, Beside { line, among, of }, ..] => {
                let message = site_columns::ambiguity(amount, names);
                let error = among.error(line, of, ErrorKind::Ambiguous, message);
                facts.amounts[amount as usize] = Some(Err(error));
            }
        }
    }
    facts
}
