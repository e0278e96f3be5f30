//! What a file says of its sites beside their places: status, costs, capacities and groups.

use super::cells::Quantity;
use super::settings::Settings;
use crate::error::{ReadError, Result, argument, listed, quoted};
use location_core::SiteRole;

/// An amount that each site has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Amount {
    Cost,
    Capacity,
}

/// Where the user says that an amount comes from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Source<'a> {
    /// Nothing was said, so a file's own amounts draw a warning.
    Unsaid,
    /// `none`: the file's own are left unused on purpose.
    Waived,
    Auto,
    Column(&'a str),
    Same(f64),
}

impl Amount {
    pub(crate) const BOTH: [Self; 2] = [Self::Cost, Self::Capacity];

    /// Its name, which is also its flag.
    pub(crate) fn name(self) -> &'static str {
        self.quantity().name()
    }

    pub(crate) fn quantity(self) -> Quantity {
        match self {
            Self::Cost => Quantity::Cost,
            Self::Capacity => Quantity::Capacity,
        }
    }

    pub(crate) fn source(self, settings: &Settings) -> Source<'_> {
        match settings.amounts[self as usize].as_deref().map(str::trim) {
            None => Source::Unsaid,
            Some("none") => Source::Waived,
            Some("auto") => Source::Auto,
            Some(text) => text.parse().map_or(Source::Column(text), Source::Same),
        }
    }
}

/// Each site's amount. A fault counts only if that site needs the amount.
pub(crate) type Values = Vec<Result<f64, Box<ReadError>>>;

/// One file's amounts of one kind.
#[derive(Clone, Debug)]
pub(crate) struct Amounts {
    /// Where they stand, such as "`rent` in sites.csv".
    pub(crate) origin: String,
    /// Whether `auto` took a header that says more than the amount, as `cost_per_km` does.
    pub(crate) is_guess: bool,
    pub(crate) values: Values,
}

/// An error in any field counts only if the places become the sites.
#[derive(Clone, Debug, Default)]
pub(crate) struct SiteFacts {
    /// What the column of `--status` says.
    pub(crate) roles: Option<Result<Vec<SiteRole>>>,
    /// By [`Amount`], those that the settings ask for.
    pub(crate) amounts: [Option<Result<Amounts>>; 2],
    pub(crate) groups: Option<Result<Vec<String>>>,
    /// The headers that look like a status, though `--status` is not given.
    pub(crate) unused_statuses: Vec<String>,
    /// By [`Amount`], the headers that look like it and are not used. A format's own has no name.
    pub(crate) unused_amounts: [Vec<String>; 2],
}

impl SiteFacts {
    /// Takes the amounts that a fixed format holds, or notes that they are unused.
    pub(crate) fn offer(&mut self, amount: Amount, values: Values, settings: &Settings) {
        match amount.source(settings) {
            Source::Auto => {
                let origin = "the file".to_owned();
                self.amounts[amount as usize] =
                    Some(Ok(Amounts { origin, is_guess: false, values }));
            }
            Source::Unsaid => self.unused_amounts[amount as usize].push(String::new()),
            Source::Waived | Source::Column(_) | Source::Same(_) => {}
        }
    }

    /// The same facts for `count` sites, among which these have the given positions.
    pub(crate) fn spread(mut self, positions: &[usize], count: usize, absent: &ReadError) -> Self {
        fn spread<T: Clone>(own: &mut Vec<T>, positions: &[usize], mut all: Vec<T>) {
            own.drain(..).zip(positions).for_each(|(value, &at)| all[at] = value);
            *own = all;
        }
        if let Some(Ok(roles)) = &mut self.roles {
            spread(roles, positions, vec![SiteRole::Candidate; count]);
        }
        if let Some(Ok(groups)) = &mut self.groups {
            spread(groups, positions, vec![String::new(); count]);
        }
        for amounts in self.amounts.iter_mut().flatten().flatten() {
            spread(&mut amounts.values, positions, vec![Err(Box::new(absent.clone())); count]);
        }
        self
    }

    /// How many columns these facts come from, used or not.
    pub(crate) fn column_count(&self) -> usize {
        let [cost, capacity] = self.amounts.each_ref().map(Option::is_some);
        let used = [self.roles.is_some(), self.groups.is_some(), cost, capacity];
        let unused = self.unused_amounts.iter().chain([&self.unused_statuses]).map(Vec::len);
        used.into_iter().map(usize::from).chain(unused).sum()
    }

    pub(crate) fn status_warnings(&self) -> impl Iterator<Item = String> {
        self.unused_statuses.iter().map(|name| {
            format!(
                "the status in {} is not used, so every site is a candidate; pass --status {} if it \
                 holds existing, required, forbidden or candidate",
                quoted(name),
                argument(name)
            )
        })
    }

    pub(crate) fn amount_warning(&self, amount: Amount) -> Option<String> {
        let (names, flag) = (&self.unused_amounts[amount as usize], amount.name());
        let (place, value) = match names.first()?.as_str() {
            "" => ("the file".to_owned(), "auto".to_owned()),
            first => (listed(names.iter().map(String::as_str)), argument(first)),
        };
        let effect = match amount {
            Amount::Cost => "all sites cost the same",
            Amount::Capacity => "no site fills up",
        };
        Some(format!(
            "the {flag} in {place} is not used, so {effect}; --{flag} {value} uses it, and \
             --{flag} none confirms that it should not be"
        ))
    }
}
