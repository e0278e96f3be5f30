//! Finding a table's header, and the columns that could have each role.

use super::column::Column;
use super::heading::{self, Heading};
use crate::error::{ErrorKind, ReadError, Result, argument, listed};
use crate::geo::Shape;
use crate::read::cells::{Decimal, Grid, Origin, Row, is_number};
use crate::read::context::Context;
use crate::read::decode::split_part;
use crate::read::role::Role;
use crate::read::settings::Settings;
use std::collections::HashMap;

/// A title may take this many rows.
pub(super) const TITLE_ROWS: usize = 50;
/// The rank from which a header is only a guess at a coordinate.
const GUESS: usize = 2;

#[derive(Clone, Debug)]
struct Match {
    role: Role,
    /// The columns that suit the role best.
    columns: Vec<usize>,
    /// `None` if the user named the column.
    rank: Option<usize>,
}

#[derive(Clone, Debug)]
pub(crate) struct Header<'a> {
    /// The header, or the first row of a table without one.
    pub(crate) row: Row<'a>,
    pub(super) titled: bool,
    headings: Vec<Heading>,
    matches: Vec<Match>,
    /// The roles that have been taken, for the note on columns.
    taken: Vec<(Role, usize)>,
}

impl<'a> Header<'a> {
    pub(super) fn of(row: Row<'a>, settings: &Settings) -> Self {
        let (mut matches, mut by_position) = (Vec::new(), false);
        for &role in Role::ALL {
            let Some(name) = settings.column(role) else { continue };
            // In a row of data, a cell that reads `2` is not a header.
            let number = name.parse::<usize>().ok().filter(|n| (1..=row.len()).contains(n));
            by_position |= number.is_some() && role.gives_shape();
            let columns = number.map_or_else(|| heading::positions(row, name), |n| vec![n - 1]);
            if !columns.is_empty() || name == "none" {
                matches.push(Match { role, columns, rank: None });
            }
        }
        let is_data = |&at: &usize| {
            let cell = Column::new([row.cell(at)]);
            cell.holds_coordinates() || cell.holds_distances() || cell.holds_shapes()
        };
        let titled = !(by_position && matches.iter().flat_map(|m| &m.columns).any(is_data));
        let heading = |at| if titled { Heading::new(row.cell(at)) } else { Heading::default() };
        let headings = (0..row.len()).map(heading).collect();
        let mut header = Self { row, titled, headings, matches, taken: Vec::new() };
        let unnamed =
            Role::ALL.iter().filter(|&&role| header.matches.iter().all(|m| m.role != role));
        let found: Vec<_> = unnamed
            .filter_map(|&role| {
                header.best(role, false).or_else(|| {
                    (role == Role::Weight && header.has(Role::Demand))
                        .then(|| header.best(role, true))?
                })
            })
            .collect();
        header.matches.extend(found);
        header
    }

    /// The columns whose header suits a role best, among those whose values allow it.
    fn best(&self, role: Role, shares_demand: bool) -> Option<Match> {
        let axis = matches!(role, Role::X | Role::Y | Role::Lat | Role::Lon | Role::Geometry);
        let rank = |at: usize| {
            // A feature's geometry comes first, and outranks its attributes.
            let shadowed = axis && self.row.grid.origin == Origin::Features && at >= 2;
            // A group may also be the id, and a demand the weight if nothing else can be.
            let is_taken = |named: &&Match| match named.role {
                Role::Demand => role != Role::Weight || !shares_demand,
                Role::Group => role != Role::Id,
                _ => true,
            };
            if shadowed
                || self.matches.iter().filter(is_taken).any(|named| named.columns.contains(&at))
            {
                return None;
            }
            let rank = self.headings[at].rank(role);
            if role == Role::Geometry {
                return self.heads_geometry(at).then_some(rank.unwrap_or(1));
            }
            // A plain header holds even against its values, so that a bad value is told as one.
            rank.filter(|&rank| match role {
                Role::Weight if rank > 0 => {
                    let values = self.column(at);
                    let labels = rank > 1 && values.len() > 3 && values.is_counter();
                    !values.is_text() && (!labels || self.headings[at].is_plain_weight())
                }
                Role::Distance if !self.headings[at].is_plain_distance() => {
                    self.column(at).holds_distances()
                }
                _ => !axis || rank == 0 || self.column(at).holds_coordinates(),
            })
        };
        let ranks: Vec<_> = (0..self.row.len()).map(rank).collect();
        let best = *ranks.iter().flatten().min()?;
        let columns = (0..ranks.len()).filter(|&at| ranks[at] == Some(best)).collect();
        Some(Match { role, columns, rank: Some(best) })
    }

    /// Whether shapes stand below a cell that is a header, and not a bad value among them.
    fn heads_geometry(&self, at: usize) -> bool {
        let (row, grid) = (self.row, self.row.grid);
        let spelled = |row: Row| Shape::is_spelled_by(row.cell(at));
        // Under the wrong separator, a whole line is one cell.
        let unsplit = row.len() == 1 && row.cell(0).contains([',', ';', '|']);
        let topmost = || grid.rows_from(0).take(row.index).all(|above| above.width() < row.width());
        let below = || grid.rows_from(row.index + 1).take(3).any(spelled);
        let named = self.headings[at].rank(Role::Geometry).is_some();
        (below() || named && self.column(at).holds_shapes())
            && !unsplit
            && !spelled(row)
            && topmost()
    }

    /// The first row that `fits` as a header. A title that happens to fit is narrower than the
    /// header under it.
    pub(crate) fn find(
        grid: &'a Grid,
        settings: &Settings,
        fits: impl Fn(&Self) -> bool,
    ) -> Option<Self> {
        let rows = grid.rows_from(0).take(TITLE_ROWS);
        let mut found = rows.map(|row| Self::of(row, settings)).filter(fits);
        let first = found.next()?;
        let wider =
            |next: &Self| first.titled && next.titled && next.row.width() > first.row.width();
        Some(found.next().filter(wider).unwrap_or(first))
    }

    /// Whether the grid has the header of points or of a long table.
    pub(crate) fn is_in(grid: &'a Grid, settings: &Settings) -> bool {
        Self::find(grid, settings, |header| header.has_points() || header.is_long()).is_some()
    }

    /// The columns `x y` or `x y demand` of a table of numbers alone.
    pub(super) fn bare(grid: &'a Grid, settings: &Settings) -> Option<Self> {
        let bare = |row: &Row| (2..=3).contains(&row.width()) && row.cells().all(is_number);
        let mut header = Self { titled: false, ..Self::of(grid.row(0).filter(bare)?, settings) };
        for (column, role) in [Role::X, Role::Y, Role::Weight].into_iter().enumerate() {
            if column < header.row.width() && header.matches.iter().all(|m| m.role != role) {
                header.matches.push(Match { role, columns: vec![column], rank: Some(0) });
            }
        }
        Some(header)
    }

    fn get(&self, role: Role) -> Option<&Match> {
        self.matches.iter().find(|m| m.role == role && !m.columns.is_empty())
    }

    /// The columns that could have a role.
    pub(super) fn candidates(&self, role: Role) -> &[usize] {
        self.get(role).map_or(&[], |found| &found.columns)
    }

    pub(crate) fn has(&self, role: Role) -> bool {
        self.get(role).is_some()
    }

    pub(crate) fn is_named(&self, role: Role) -> bool {
        self.get(role).is_some_and(|found| found.rank.is_none())
    }

    pub(super) fn heading(&self, column: usize) -> &Heading {
        &self.headings[column]
    }

    /// The first values of a column.
    pub(super) fn column(&self, column: usize) -> Column<'a> {
        Column::new(self.rows().map(|row| row.cell(column)))
    }

    /// A column's header, or its position if it has none.
    pub(crate) fn name(&self, column: usize) -> String {
        match self.row.cell(column) {
            name if self.titled && !name.is_empty() => name.replace(char::is_control, " "),
            _ => (column + 1).to_string(),
        }
    }

    /// The flag that gives a column a role.
    pub(super) fn flag(&self, role: Role, column: usize) -> String {
        let name = self.name(column);
        let repeated = self.row.cells().filter(|&cell| cell == name).count() > 1;
        let name = if repeated || is_number(&name) { (column + 1).to_string() } else { name };
        format!("{role}={}", argument(&name))
    }

    /// Whether each of the roles has a column, and not the same one.
    pub(super) fn has_all(&self, roles: &[Role]) -> bool {
        let columns: Vec<_> = roles.iter().map(|&role| self.candidates(role).first()).collect();
        columns.iter().enumerate().all(|(at, c)| c.is_some() && !columns[..at].contains(c))
    }

    pub(crate) fn has_points(&self) -> bool {
        self.location().is_some()
    }

    fn is_guess(&self, roles: &[Role]) -> bool {
        roles.iter().any(|&role| self.get(role).is_some_and(|found| found.rank >= Some(GUESS)))
    }

    /// The roles that say where a place is: those that the user names, else degrees, a plane or a
    /// geometry, in that order, with guesses last.
    pub(super) fn location(&self) -> Option<&'static [Role]> {
        let ways: [&[Role]; 3] = [&[Role::Lat, Role::Lon], &[Role::X, Role::Y], &[Role::Geometry]];
        let named = |roles: &[Role]| roles.iter().any(|&role| self.is_named(role));
        let planar = named(ways[1]);
        let present = ways.into_iter().filter(|roles| self.has_all(roles));
        present.min_by_key(|&roles| {
            (!(named(roles) && (!planar || roles == ways[1])), self.is_guess(roles))
        })
    }

    /// Whether some client comes with two sites. Points that carry their nearest site and its
    /// distance have none such, though two of them may share a name.
    pub(super) fn pairs_clients_with_sites(&self) -> bool {
        let first = |role| self.candidates(role).first().copied();
        let (Some(client), Some(site)) = (first(Role::Client), first(Role::Site)) else {
            return false;
        };
        let axes: Vec<_> =
            self.location().into_iter().flatten().filter_map(|&r| first(r)).collect();
        let place = |row: Row<'a>| -> Vec<_> { axes.iter().map(|&at| row.cell(at)).collect() };
        let repeats = |key: &dyn Fn(Row<'a>) -> Vec<&'a str>| {
            let mut sites = HashMap::new();
            self.rows().any(|row| {
                *sites.entry((row.cell(client), key(row))).or_insert(row.cell(site))
                    != row.cell(site)
            })
        };
        // The coordinates of a long table may be those of its sites.
        let of_sites = || {
            let sites = self.column(site);
            sites.distinct() < sites.len()
                && axes.iter().all(|&at| sites.determines(&self.column(at)))
        };
        client != site && (repeats(&place) || of_sites() && repeats(&|_| Vec::new()))
    }

    pub(super) fn is_long(&self) -> bool {
        let roles = [Role::Client, Role::Site, Role::Distance];
        let named = roles.iter().any(|&role| self.is_named(role));
        let located = self.location().is_some_and(|location| !self.is_guess(location));
        self.has_all(&roles) && (named || !located || self.pairs_clients_with_sites())
    }

    /// The column of a role, if it has one.
    pub(crate) fn take(&mut self, role: Role) -> Result<Option<usize>> {
        match self.candidates(role) {
            [] => Ok(None),
            several @ [_, _, ..] if role != Role::Id => Err(self.ambiguous(role, several)),
            &[column, ..] => Ok(Some(self.assign(role, column))),
        }
    }

    pub(super) fn ambiguous(&self, role: Role, columns: &[usize]) -> ReadError {
        let names = listed(columns.iter().map(|&column| self.row.cell(column)));
        let flags = columns.iter().take(6).map(|&at| format!("--columns {}", self.flag(role, at)));
        let flags = flags.collect::<Vec<_>>().join(" or ");
        let message = format!(
            "the columns {names} could each be the {role}; choose with --columns {role}=NAME: {flags}"
        );
        self.row.error(columns[1], ErrorKind::Ambiguous, message)
    }

    /// The columns that could hold ids, the likeliest first.
    pub(crate) fn id_columns(&self) -> Vec<usize> {
        let rank = |&column: &usize| self.headings[column].rank(Role::Id);
        let mut columns: Vec<_> = (0..self.row.len()).filter(|at| rank(at).is_some()).collect();
        columns.sort_by_cached_key(rank);
        columns
    }

    pub(crate) fn assign(&mut self, role: Role, column: usize) -> usize {
        self.taken.retain(|taken| taken.0 != role);
        self.taken.push((role, column));
        column
    }

    /// The columns that have no role yet.
    pub(crate) fn free_columns(&self) -> Vec<usize> {
        (0..self.row.len()).filter(|&at| self.taken.iter().all(|taken| taken.1 != at)).collect()
    }

    pub(super) fn rows(&self) -> impl ExactSizeIterator<Item = Row<'a>> + Clone + use<'a> {
        self.row.grid.rows_from(self.row.index + usize::from(self.titled))
    }

    /// The rows of data, none of which is wider than the header.
    pub(crate) fn body(&self) -> Result<impl ExactSizeIterator<Item = Row<'a>> + Clone + use<'a>> {
        let rows = self.rows();
        if rows.len() == 0 {
            return Err(self.row.error(None, ErrorKind::Syntax, "no rows follow the header"));
        }
        // In a sheet a cell cannot slip into the next column, so a remark at the side is harmless.
        let (width, slips) = (self.row.len(), self.row.grid.origin != Origin::Sheet);
        let Some(row) = rows.clone().find(|row| slips && row.width() > width) else {
            return Ok(rows);
        };
        let message = format!(
            "the row has {} fields, but line {} has {width}; a field that holds the separator, \
             such as a decimal comma, needs quotes",
            row.width(),
            self.row.line()
        );
        Err(row.error(width, ErrorKind::Syntax, message))
    }

    /// The decimal mark of the columns taken so far.
    pub(super) fn decimal(&self, asked: Decimal) -> Result<Decimal> {
        self.decimal_with(None, asked)
    }

    /// The decimal mark of those and of one `more`.
    pub(super) fn decimal_with(
        &self,
        more: impl Into<Option<usize>>,
        asked: Decimal,
    ) -> Result<Decimal> {
        let of = |roles: &[Role]| -> Vec<_> {
            self.taken.iter().filter(|taken| roles.contains(&taken.0)).map(|t| t.1).collect()
        };
        let (angles, mut others) = (
            of(&[Role::Lat, Role::Lon]),
            of(&[Role::X, Role::Y, Role::Weight, Role::Demand, Role::Distance]),
        );
        others.extend(more.into());
        let mut rows = self.body()?;
        let all = rows.clone().flat_map(|row| others.iter().map(move |&column| (row, column)));
        let mark = |row: Row| angles.iter().find_map(|&at| Decimal::of_angle(row, at));
        match rows.find_map(mark) {
            Some(mark) if asked == Decimal::Auto => Ok(mark),
            _ => asked.settle(all),
        }
    }

    /// Notes which columns were taken.
    pub(crate) fn finish(mut self, context: &mut Context) {
        self.taken.sort_by_key(|taken| taken.1);
        let pairs =
            self.taken.iter().map(|&(role, column)| format!("{role}={}", self.name(column)));
        let mut text = pairs.collect::<Vec<_>>().join(", ");
        if self.row.grid.path != split_part(&context.settings.path).0 {
            text += &format!(" in {}", self.row.grid.path.display());
        }
        context.note("columns", text);
        context.headers.extend(self.row.cells().filter(|_| self.titled).map(str::to_owned));
        context.found.extend(self.taken.iter().map(|t| t.0).filter(|&role| self.is_named(role)));
    }
}
