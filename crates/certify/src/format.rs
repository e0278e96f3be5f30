//! Version 1 of the format: one step a line, in words.

use crate::discrete::{Cut, Member};
use crate::error::{CertificateError, Result, require};
use crate::limits::{LARGEST, MOST_CLIQUE_SITES, MOST_WORDS, at_most};

/// The line that a certificate starts with.
pub const FIRST_LINE: &str = "facloc-certificate 1";

/// A kind of row, each of which has a vector of multipliers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    /// Each client is served once, or pays its ceiling.
    Clients,
    /// The count, the budget and the other linear rules.
    Rules,
    /// The cuts and cliques, in the order of the file.
    Cuts,
    /// Each site's capacity.
    Capacities,
    /// The share of the weight that must be covered.
    Share,
}

impl Family {
    /// Every family, in the order of its discriminant.
    pub const ALL: [Self; 5] =
        [Self::Clients, Self::Rules, Self::Cuts, Self::Capacities, Self::Share];

    /// Its word in the file.
    pub fn name(self) -> &'static str {
        ["clients", "rules", "cuts", "capacities", "share"][self as usize]
    }
}

/// A line after the header. Its numbers are finite, but its indices may be out of range.
#[derive(Debug)]
pub(crate) enum Step {
    Claim(f64),
    Cut(Cut),
    Set(Family, Vec<(usize, f64)>),
    Bound,
    Fix { open: bool, sites: Vec<usize> },
    Branch(usize),
    Facilities(Vec<usize>),
    Split { axis: usize, at: f64 },
    Leaf,
    End,
}

/// The start of a word, for a message.
pub(crate) fn quoted(word: &str) -> String {
    /// Enough for any header that the writer makes.
    const SHOWN: usize = 120;
    let start: String = word.chars().take(SHOWN).flat_map(char::escape_debug).collect();
    format!("`{start}{}`", if word.chars().nth(SHOWN).is_some() { "…" } else { "" })
}

fn expected(word: &str, what: &str) -> CertificateError {
    CertificateError::invalid(format_args!("found {}, but expected {what}", quoted(word)))
}

pub(crate) fn number(word: &str) -> Result<f64> {
    let value = word.parse().ok().filter(|value: &f64| value.abs() <= LARGEST);
    value.ok_or_else(|| expected(word, "a number from -1e120 to 1e120"))
}

fn index(word: &str) -> Result<usize> {
    let value = word.parse::<u32>().map_err(|_| expected(word, "an integer of at least 0"))?;
    Ok(value as usize)
}

/// Indices in strictly ascending order, so that none repeats.
fn indices(words: &[&str]) -> Result<Vec<usize>> {
    let all = words.iter().map(|word| index(word)).collect::<Result<Vec<_>>>()?;
    require(all.is_sorted_by(|a, b| a < b), "the indices must ascend").map(|()| all)
}

/// Words `INDEX:VALUE`, or `VALUE` for the index after the last.
fn entries(family: Family, words: &[&str]) -> Result<Vec<(usize, f64)>> {
    let (mut all, mut next) = (Vec::with_capacity(words.len()), 0);
    for word in words {
        let (at, value) = match word.split_once(':') {
            Some((at, value)) => (index(at)?, number(value)?),
            None => (next, number(word)?),
        };
        require(at >= next, "the indices must ascend")?;
        if value < 0.0 && !matches!(family, Family::Clients | Family::Rules) {
            return Err(expected(word, "a multiplier of at least 0"));
        }
        all.push((at, value));
        next = at + 1;
    }
    Ok(all)
}

fn rounding_cut(modulus: &str, words: &[&str]) -> Result<Cut> {
    let modulus = index(modulus)?;
    let member = |word: &&str| {
        let parts: Vec<_> = word.splitn(3, ':').collect();
        let [client, distance, times] = parts[..] else {
            return Err(expected(word, "CLIENT:DISTANCE:TIMES"));
        };
        let (client, distance, times) = (index(client)?, number(distance)?, index(times)?);
        require((1..modulus).contains(&times), "TIMES must be from 1 to the modulus less 1")?;
        Ok(Member { client, distance, times })
    };
    require(!words.is_empty(), "a cut needs a client")?;
    Ok(Cut::Rounding { modulus, members: words.iter().map(member).collect::<Result<_>>()? })
}

impl Step {
    pub(crate) fn parse(line: &str) -> Result<Self> {
        let words: Vec<_> = line.split_ascii_whitespace().take(MOST_WORDS + 1).collect();
        at_most(words.len(), MOST_WORDS, "words in a line")?;
        Ok(match &words[..] {
            ["claim", radius] => Self::Claim(number(radius)?),
            ["cut", modulus, members @ ..] => Self::Cut(rounding_cut(modulus, members)?),
            ["clique", sites @ ..] => {
                at_most(sites.len(), MOST_CLIQUE_SITES, "sites in a clique")?;
                Self::Cut(Cut::Clique(indices(sites)?))
            }
            ["set", name, values @ ..] => {
                let family = Family::ALL.into_iter().find(|family| family.name() == *name);
                let family = family.ok_or_else(|| expected(name, "a family of multipliers"))?;
                Self::Set(family, entries(family, values)?)
            }
            ["bound"] => Self::Bound,
            ["open", sites @ ..] => Self::Fix { open: true, sites: indices(sites)? },
            ["close", sites @ ..] => Self::Fix { open: false, sites: indices(sites)? },
            ["branch", site] => Self::Branch(index(site)?),
            ["facilities", group @ ..] => Self::Facilities(indices(group)?),
            ["split", "x", at] => Self::Split { axis: 0, at: number(at)? },
            ["split", "y", at] => Self::Split { axis: 1, at: number(at)? },
            ["leaf"] => Self::Leaf,
            ["end"] => Self::End,
            _ => return Err(expected(line, "a step of a proof")),
        })
    }
}

/// Hands each step after the two lines of the header to `take`, and requires that `end` is the last.
pub(crate) fn walk(text: &str, mut take: impl FnMut(Step) -> Result) -> Result {
    let (mut has_ended, mut last) = (false, 2);
    for (line, words) in (1..).zip(text.lines()).skip(2) {
        let mut follow = || {
            require(!has_ended, "nothing may follow `end`")?;
            let step = Step::parse(words)?;
            has_ended = matches!(step, Step::End);
            take(step)
        };
        follow().map_err(|error| error.at(line))?;
        last = line;
    }
    require(has_ended, "the file is cut short, with no `end`").map_err(|error| error.at(last))
}
