//! Inequalities that every plan keeps. The file says how to derive each, and the checker derives it.

use super::near::Near;
use crate::error::{Result, require};
use crate::limits::{MOST_CUT_TERMS, at_most};
use location_core::unstable::Statement;

/// A multiple of the row "the client has an open site within `distance`, or else it is *far*".
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Member {
    /// The client.
    pub client: usize,
    /// The greatest distance of a site that counts.
    pub distance: f64,
    /// The multiple, from 1 to the modulus less 1.
    pub times: usize,
}

/// How a cut is derived.
#[derive(Clone, Debug, PartialEq)]
pub enum Cut {
    /// A Chvátal-Gomory cut: the sum of the members' rows over the modulus, with every coefficient
    /// and the right-hand side rounded up.
    Rounding {
        /// The divisor.
        modulus: usize,
        /// The rows.
        members: Vec<Member>,
    },
    /// At most one of these sites is open, since each two are too near under the spacing.
    Clique(Vec<usize>),
}

/// The number of `members` that are far, plus `Σ coefficient × open`, is at least `least`.
#[derive(Debug)]
pub(super) struct Inequality {
    pub(super) members: Vec<Member>,
    pub(super) terms: Vec<(usize, f64)>,
    pub(super) least: f64,
}

impl Inequality {
    /// Derives a cut, and adds the pairs that it looks at to `work`.
    pub(super) fn derive(
        cut: Cut,
        statement: &Statement,
        near: &mut Near,
        work: &mut usize,
    ) -> Result<Self> {
        let mut spend = |pairs: usize| {
            *work += pairs;
            at_most(*work, MOST_CUT_TERMS, "pairs in its cuts")
        };
        match cut {
            Cut::Clique(sites) => {
                spend(sites.len() * sites.len() / 2)?;
                for (at, &a) in sites.iter().enumerate() {
                    let exists = a < statement.instance().site_count();
                    require(exists, format_args!("there is no site {a}"))?;
                    if let Some(b) = sites[..at].iter().find(|&&b| !statement.conflicts(a, b)) {
                        require(false, format_args!("sites {b} and {a} may both be open"))?;
                    }
                }
                let terms = sites.into_iter().map(|site| (site, -1.0)).collect();
                Ok(Self { members: Vec::new(), terms, least: -1.0 })
            }
            Cut::Rounding { modulus, members } => {
                let mut entries = Vec::new();
                for &Member { client, distance, times } in &members {
                    let exists = client < statement.instance().client_count();
                    require(exists, format_args!("there is no client {client}"))?;
                    let sites = near.within(client, distance);
                    spend(1 + sites.len())?;
                    entries.extend(sites.iter().map(|pair| (pair.0, times as u32)));
                }
                entries.sort_unstable();
                // Each multiple is below the modulus, so a share is at most the number of members.
                let share = |total: u64| total.div_ceil(modulus as u64) as f64;
                let term = |run: &[(u32, u32)]| {
                    (run[0].0 as usize, share(run.iter().map(|entry| u64::from(entry.1)).sum()))
                };
                let terms = entries.chunk_by(|a, b| a.0 == b.0).map(term).collect();
                let least = share(members.iter().map(|member| member.times as u64).sum());
                Ok(Self { members, terms, least })
            }
        }
    }
}
