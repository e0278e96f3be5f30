//! Finding a table's header and the column of each role.

use super::role::{self, Role};
use crate::Decimal;
use crate::draft::Context;
use crate::error::{ErrorKind, Result, listed};
use crate::reader::Settings;
use crate::text::{Grid, Origin, Row, is_number};
use std::collections::HashMap;

/// A title may take this many rows.
pub(super) const TITLE_ROWS: usize = 50;

#[derive(Clone, Debug)]
struct Match {
    role: Role,
    /// The columns that suit the role best.
    columns: Vec<usize>,
    named: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Header<'a> {
    /// The header, or the first row of a table without one.
    pub(super) row: Row<'a>,
    titled: bool,
    matches: Vec<Match>,
    /// The roles that have been taken, for the note on columns.
    taken: Vec<(Role, usize)>,
}

impl<'a> Header<'a> {
    fn of(row: Row<'a>, settings: &Settings) -> Self {
        let mut matches = Vec::new();
        let mut by_position = false;
        for &role in Role::ALL {
            let Some(name) = settings.column(role) else { continue };
            let number = name.parse::<usize>().ok().filter(|n| (1..=row.len()).contains(n));
            // In a row of data, a cell that reads `2` is not a header.
            let column = role::position(row, name).filter(|_| number.is_none());
            by_position |= number.is_some() && !matches!(role, Role::Id | Role::Weight);
            let columns = Vec::from_iter(column.or(number.map(|number| number - 1)));
            if !columns.is_empty() || name == "none" {
                matches.push(Match { role, columns, named: true });
            }
        }
        let named = matches.clone();
        for &role in Role::ALL.iter().filter(|&&role| named.iter().all(|m| m.role != role)) {
            let rank = |column: usize| {
                let free = named.iter().all(|m| !m.columns.contains(&column));
                // A feature's geometry comes first, and outranks its properties.
                let axis = matches!(role, Role::X | Role::Y | Role::Lat | Role::Lon);
                let shadowed = axis && row.grid.origin == Origin::Features && column >= 2;
                role.rank(row.cell(column)).filter(|_| free && !shadowed)
            };
            let ranks: Vec<_> = (0..row.len()).map(rank).collect();
            if let Some(&best) = ranks.iter().flatten().min() {
                let columns = (0..row.len()).filter(|&at| ranks[at] == Some(best)).collect();
                matches.push(Match { role, columns, named: false });
            }
        }
        let numeric = |m: &Match| m.columns.iter().any(|&column| is_number(row.cell(column)));
        Self {
            row,
            titled: !(by_position && named.iter().any(numeric)),
            matches,
            taken: Vec::new(),
        }
    }

    /// The first row that `fits` as a header. A title that happens to fit is narrower than the
    /// header under it.
    pub(super) fn find(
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
    pub(super) fn bare(grid: &'a Grid, settings: &Settings) -> Result<Option<Self>> {
        let bare = |row: &Row| (2..=3).contains(&row.width()) && row.cells().all(is_number);
        let Some(row) = grid.row(0).filter(bare) else { return Ok(None) };
        let counts = |from| grid.rows_from(0).all(|r| r.cell(0).parse() == Ok(r.index + from));
        // Spaced text is `x y demand` by definition; a spreadsheet often starts with an id.
        if row.width() == 3 && grid.origin != Origin::Spaced && (counts(0) || counts(1)) {
            let message = "there is no header, and the first column may be an id or x; pass \
                           --columns id=1,x=2,y=3 or --columns x=1,y=2,weight=3";
            return Err(row.error(0, ErrorKind::Ambiguous, message));
        }
        let mut matches = Self::of(row, settings).matches;
        for (column, role) in [Role::X, Role::Y, Role::Weight].into_iter().enumerate() {
            if column < row.width() && matches.iter().all(|m| m.role != role) {
                matches.push(Match { role, columns: vec![column], named: false });
            }
        }
        Ok(Some(Self { row, titled: false, matches, taken: Vec::new() }))
    }

    fn get(&self, role: Role) -> Option<&Match> {
        self.matches.iter().find(|m| m.role == role && !m.columns.is_empty())
    }

    pub(super) fn has(&self, role: Role) -> bool {
        self.get(role).is_some()
    }

    pub(super) fn is_named(&self, role: Role) -> bool {
        self.get(role).is_some_and(|m| m.named)
    }

    /// Whether each of the roles has a column, and not the same one.
    fn has_all(&self, roles: &[Role]) -> bool {
        let columns: Vec<_> =
            roles.iter().map(|&role| self.get(role).map(|m| m.columns[0])).collect();
        columns.iter().enumerate().all(|(at, c)| c.is_some() && !columns[..at].contains(c))
    }

    pub(super) fn has_points(&self) -> bool {
        self.axes().is_some()
    }

    /// The roles of the coordinates. Degrees are preferred unless the user names `x` or `y`.
    pub(super) fn axes(&self) -> Option<[Role; 2]> {
        let mut pairs = [[Role::Lat, Role::Lon], [Role::X, Role::Y]];
        if self.is_named(Role::X) || self.is_named(Role::Y) {
            pairs.reverse();
        }
        pairs.into_iter().find(|pair| self.has_all(pair))
    }

    /// Points may carry their nearest site and its distance, and a long table may carry its
    /// clients' coordinates. Only in the long table does a pair of rows differ in the site alone.
    pub(super) fn is_long(&self) -> bool {
        let roles = [Role::Client, Role::Site, Role::Distance];
        let column = |role| self.get(role).map_or(0, |m| m.columns[0]);
        let repeats = || {
            let (mut sites, [client, site, _]) = (HashMap::new(), roles.map(column));
            let place = self.axes().map_or([0; 2], |axes| axes.map(column));
            self.row.grid.rows_from(self.row.index + 1).any(|row| {
                let key = [client, place[0], place[1]].map(|at| row.cell(at));
                *sites.entry(key).or_insert(row.cell(site)) != row.cell(site)
            })
        };
        let named = roles.iter().any(|&role| self.is_named(role));
        self.has_all(&roles) && (named || !self.has_points() || repeats())
    }

    /// The column of a role, if it has one.
    pub(super) fn take(&mut self, role: Role) -> Result<Option<usize>> {
        let Some(found) = self.get(role) else { return Ok(None) };
        if found.columns.len() > 1 && role != Role::Id {
            let names = listed(found.columns.iter().map(|&column| self.row.cell(column)));
            let message = format!(
                "the columns {names} could each be the {role}; choose one with --columns \
                 {role}=NAME, or {role}=NUMBER for its position"
            );
            return Err(self.row.error(found.columns[1], ErrorKind::Ambiguous, message));
        }
        let column = found.columns[0];
        self.assign(role, column);
        Ok(Some(column))
    }

    /// The columns that could hold ids, the likeliest first.
    pub(super) fn id_columns(&self) -> Vec<usize> {
        let rank = |&column: &usize| Role::Id.rank(self.row.cell(column));
        let mut columns: Vec<_> = (0..self.row.len()).filter(|at| rank(at).is_some()).collect();
        columns.sort_by_cached_key(rank);
        columns
    }

    pub(super) fn assign(&mut self, role: Role, column: usize) {
        self.taken.retain(|taken| taken.0 != role);
        self.taken.push((role, column));
    }

    /// The rows of data, none of which is wider than the header.
    pub(super) fn body(&self) -> Result<impl ExactSizeIterator<Item = Row<'a>> + Clone + use<'a>> {
        let rows = self.row.grid.rows_from(self.row.index + usize::from(self.titled));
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
        let of = |roles: &[Role]| -> Vec<_> {
            self.taken.iter().filter(|taken| roles.contains(&taken.0)).map(|t| t.1).collect()
        };
        let (angles, others) =
            (of(&[Role::Lat, Role::Lon]), of(&[Role::X, Role::Y, Role::Weight, Role::Distance]));
        let mut rows = self.body()?;
        let all = rows.clone().flat_map(|row| others.iter().map(move |&column| (row, column)));
        let mark = |row: Row| angles.iter().find_map(|&at| Decimal::of_angle(row, at));
        match rows.find_map(mark) {
            Some(mark) if asked == Decimal::Auto => Ok(mark),
            _ => asked.settle(all),
        }
    }

    /// Notes which columns were taken, and which other ones hold numbers.
    pub(super) fn finish(mut self, context: &mut Context) {
        self.taken.sort_by_key(|taken| taken.1);
        let name = |column: usize| match self.row.cell(column) {
            name if self.titled && !name.is_empty() => name.replace(char::is_control, " "),
            _ => (column + 1).to_string(),
        };
        let pairs = self.taken.iter().map(|&(role, column)| format!("{role}={}", name(column)));
        let mut text = pairs.collect::<Vec<_>>().join(", ");
        let grid = self.row.grid;
        if grid.path != context.settings.path {
            text += &format!(" in {}", grid.path.display());
        } else if let Some(first) = grid.row(self.row.index + usize::from(self.titled)) {
            let free = (0..first.len()).filter(|&at| self.taken.iter().all(|t| t.1 != at));
            context.spare.extend(free.filter(|&at| is_number(first.cell(at))).map(name));
        }
        context.note("columns", text);
        context.headers.extend(self.row.cells().filter(|_| self.titled).map(str::to_owned));
        context.found.extend(self.taken.iter().map(|t| t.0).filter(|&role| self.is_named(role)));
    }
}
