//! One row a link of a network: its two nodes, its length, and perhaps that it is one-way.

use super::distances::DistanceCells;
use super::header::Header;
use super::vocabulary::is_among;
use crate::error::{ErrorKind, Result, listed, quoted};
use crate::read::cells::{Grid, Row, is_number, rough_number};
use crate::read::context::Context;
use crate::read::draft::Links;
use crate::read::role::Role;
use std::collections::HashMap;

/// The headers of a link's ends that those of a long table's do not include.
const ENDS: [&str; 2] = [
    "u a tail start node1 nodea anode fnode fromnode fromnodeid startnode sourcenode nodefrom",
    "v b head end node2 nodeb bnode tnode tonode tonodeid endnode targetnode nodeto",
];
const ONE_WAY: &str = "oneway isoneway";
/// Headers that speak of direction in terms that are not read.
const DIRECTIONS: &str = "direction dir directed twoway bidirectional bothways";

#[derive(Clone, Copy)]
struct Columns {
    ends: [usize; 2],
    length: usize,
    one_way: Option<usize>,
    /// The length of the way back, as pgRouting's `reverse_cost` has it.
    back: Option<usize>,
}

fn plain(header: &Header, column: usize) -> String {
    header.name(column).to_lowercase().replace(|c: char| !c.is_alphanumeric(), "")
}

fn headed(header: &Header, names: &str) -> Option<usize> {
    (0..header.row.len()).find(|&column| is_among(&plain(header, column), names))
}

fn ends(header: &Header) -> Option<[usize; 2]> {
    let [from, to] = [(Role::Client, ENDS[0]), (Role::Site, ENDS[1])].map(|(role, names)| {
        let usual = header.candidates(role).first().copied();
        // Lower ranks take any id for a side, such as that of the link itself.
        let is_end = |&column: &usize| header.heading(column).rank(role) < Some(4);
        match header.is_named(role) {
            true => usual,
            false => headed(header, names).or(usual.filter(is_end)),
        }
    });
    Some([from?, to?]).filter(|[from, to]| from != to)
}

/// The header and the columns. A table without a header has them in the documented order.
fn columns<'a>(grid: &'a Grid, context: &Context) -> Result<(Header<'a>, Columns)> {
    let found = Header::find(grid, context.settings, |header| ends(header).is_some());
    let Some((ends, header)) = found.and_then(|header| Some((ends(&header)?, header))) else {
        let is_link = |row: &Row| (3..=4).contains(&row.width()) && is_number(row.cell(2));
        let Some(first) = grid.row(0).filter(is_link) else {
            let message = "is neither an OpenStreetMap PBF extract nor a table of links; give it the \
                           header `from,to,distance`, or name those columns with --columns \
                           client=FROM,site=TO,distance=NAME";
            return Err(grid.error(ErrorKind::Unrecognized, message));
        };
        let mut header = Header::of(first, context.settings);
        header.titled = false;
        let one_way = (first.len() > 3).then_some(3);
        return Ok((header, Columns { ends: [0, 1], length: 2, one_way, back: None }));
    };
    let is_back = |&column: &usize| plain(&header, column).starts_with("reverse");
    let mut lengths = header.candidates(Role::Distance).to_vec();
    lengths.retain(|column| !ends.contains(column) && !is_back(column));
    let length = match lengths[..] {
        [only] => only,
        [] => headed(&header, "weight").ok_or_else(|| {
            let all = listed(header.row.cells());
            let message = format!("none of {all} is the distance; pass --columns distance=NAME");
            header.row.error(None, ErrorKind::Unrecognized, message)
        })?,
        _ => return Err(header.ambiguous(Role::Distance, &lengths)),
    };
    let back = headed(&header, &format!("reverse{}", plain(&header, length)));
    let one_way = headed(&header, ONE_WAY);
    Ok((header, Columns { ends, length, one_way, back }))
}

/// Whether a link may be travelled from its first node, and from its second.
fn directions(row: Row, column: usize) -> Result<[bool; 2]> {
    let cell = row.value(column)?;
    let is = |words: &str| words.split(' ').any(|word| word.eq_ignore_ascii_case(cell));
    if cell.is_empty() || is("no n false 0 0.0") {
        Ok([true, true])
    } else if is("yes y true 1 1.0") {
        Ok([true, false])
    } else if is("-1 -1.0") {
        Ok([false, true])
    } else {
        let message = format!(
            "{} does not say whether the link is one-way; write yes, no, or -1 for one that runs \
             backwards",
            quoted(cell)
        );
        Err(row.error(column, ErrorKind::Value, message))
    }
}

pub(crate) fn read(grid: &Grid, context: &mut Context) -> Result<Links> {
    let (mut header, Columns { ends, length, one_way, back }) = columns(grid, context)?;
    for (role, column) in [(Role::Client, ends[0]), (Role::Site, ends[1]), (Role::Distance, length)]
    {
        header.assign(role, column);
    }
    let decimal = header.decimal(context.settings.decimal)?;
    let mut cells = DistanceCells::new(decimal, header.heading(length), context.settings);
    let (mut numbers, mut nodes) = (HashMap::new(), Vec::new());
    let (mut arcs, mut two_way) = (Vec::new(), Vec::new());
    for row in header.body()? {
        let mut node = |column: usize| match row.value(column)? {
            "" => Err(row.error(column, ErrorKind::Value, "the node is missing")),
            id => Ok(*numbers.entry(id).or_insert_with(|| {
                nodes.push(id.to_owned());
                nodes.len() - 1
            })),
        };
        let (from, to) = (node(ends[0])?, node(ends[1])?);
        let mut read = |column: usize| match row.cell(column) {
            // Beside a length for the way back, a negative one closes its direction.
            cell if back.is_some() && rough_number(cell).is_some_and(|value| value < 0.0) => {
                Ok(f64::INFINITY)
            }
            "" => Err(row.error(column, ErrorKind::Value, "the distance is missing")),
            _ => cells.read(row, column),
        };
        let there = read(length)?;
        let both = [(from, to, there), (to, from, back.map_or(Ok(there), read)?)];
        let open = one_way.map_or(Ok([true; 2]), |column| directions(row, column))?;
        arcs.extend(
            (0..2).filter(|&way| open[way] && both[way].2.is_finite()).map(|way| both[way]),
        );
        if open == [true; 2] && back.is_none() {
            two_way.push(([from.min(to), from.max(to)], from < to, there));
        }
    }
    let unread = headed(&header, DIRECTIONS).filter(|_| one_way.is_none()).map(|column| {
        let name = quoted(&header.name(column));
        format!(
            "{name} is not used, so all links are two-way; mark others with `yes` under `oneway`"
        )
    });
    for doubt in [unread, uneven(two_way, &nodes), lookalikes(&numbers)].into_iter().flatten() {
        context.warn(&grid.path, doubt);
    }
    let named = [Role::Client, Role::Site, Role::Distance].into_iter();
    context.found.extend(named.filter(|&role| header.is_named(role)));
    let roles = ["from", "to", "distance", "oneway", "back"].into_iter();
    let taken = roles.zip([Some(ends[0]), Some(ends[1]), Some(length), one_way, back]);
    let taken: Vec<_> =
        taken.filter_map(|(role, at)| Some(format!("{role}={}", header.name(at?)))).collect();
    context.note("columns", format!("{} in {}", taken.join(", "), grid.path.display()));
    Ok(Links { nodes, arcs, unit: cells.unit() })
}

/// Finds two-way links that are listed from both ends with different lengths, as one-way links are.
fn uneven(mut links: Vec<([usize; 2], bool, f64)>, nodes: &[String]) -> Option<String> {
    links.sort_unstable_by_key(|&(ends, is_ascending, length)| {
        (ends, is_ascending, length.to_bits())
    });
    links.dedup_by_key(|link| (link.0, link.1));
    // The two directions of one road may differ in their last digits.
    let differ = |pair: &&[(_, _, f64)]| {
        pair[0].0 == pair[1].0 && (pair[0].2 - pair[1].2).abs() > 1e-9 * pair[0].2
    };
    let [one, other] = links.windows(2).find(differ)?[0].0.map(|node| quoted(&nodes[node]));
    Some(format!(
        "the link between {one} and {other} has another distance on the way back, but links are \
         two-way and the shorter counts; mark one-way links with `yes` in a column `oneway`"
    ))
}

/// Finds two ids that differ only as spreadsheets change them, which cuts the network in two.
fn lookalikes(numbers: &HashMap<&str, usize>) -> Option<String> {
    let twin = |&id: &&str| {
        let plain = id.strip_suffix(".0").unwrap_or(id.trim_start_matches('0'));
        (plain != id && numbers.contains_key(plain)).then(|| [id, plain].map(quoted))
    };
    let [one, other] = numbers.keys().filter_map(twin).min()?;
    Some(format!("{one} and {other} count as two nodes; if they are one, spell them alike"))
}
