//! What the searches ask about the pairs of a client and a site in range.

use crate::unicost::runs::Runs;
use crate::unicost::weighting::Neighbourhood;
use discrete::Sets;
use location_control::Budget;
use location_core::unstable::PointTree;
use std::fmt::Debug;

/// A client that is far from every open site.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Distant {
    pub(crate) client: u32,
    /// Its nearest open site and its direction from there, as a number below [`SECTORS`] times the
    /// number of open sites, or below `SECTORS` if there are none.
    pub(super) sector: usize,
    pub(super) distance: f64,
}

/// The sectors around each open site. The quadrants are those of Ales, Duran-Mateluna and Elloumi
/// (2024); on a sphere, about half of the eight octants hold clients.
pub(super) const SECTORS: usize = 8;

/// A cover from one pass over the clients.
#[derive(Clone, Debug, Default)]
pub(crate) struct FirstFit {
    pub(crate) sites: Vec<u32>,
    /// The clients that have no site in range.
    pub(crate) stranded: Vec<u32>,
}

/// What earlier checks have learnt, so that the next looks at fewer clients.
#[derive(Debug, Default)]
pub(crate) struct Hints<'a> {
    /// For points.
    pub(crate) suspects: Option<Suspects<'a>>,
    /// For tables: a site of each client and its distance. It may be closed, or the list empty.
    pub(crate) servers: Vec<(u32, f64)>,
}

/// The only clients that can be uncovered after some sites have closed.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Suspects<'a> {
    /// The clients that were uncovered before.
    pub(crate) clients: &'a [u32],
    /// The closed sites, whose clients are all suspects.
    pub(crate) sites: &'a [u32],
}

/// The questions that points and tables answer in their own ways. Lists of clients and sites are
/// ascending, and results name a client or a site by its position in such a list. A method that
/// takes a budget returns `None` when that runs out.
pub(crate) trait Pairs: Debug + Send + Sync {
    /// The distance to a client's nearest site, or any value up to `floor` if it is no greater.
    /// `hint` holds a site between calls, and starts at zero.
    fn nearest_distance(&self, client: usize, floor: f64, hint: &mut usize) -> f64;

    /// The clients and the sites, if they are points.
    fn trees(&self) -> Option<(&PointTree, &PointTree)> {
        None
    }

    /// The number of sites in range of a client.
    fn row_length(&self, client: usize, radius: f64) -> usize;

    /// Opens a site for each of the `clients` that is not covered yet, until more than `most` are.
    /// It may pass over some if there are very many for `most` sites.
    fn first_fit(&self, clients: &[u32], radius: f64, most: usize) -> FirstFit;

    /// The number of some of the `clients` of which no two share a site, counted to `most` + 1.
    fn packing(&self, clients: &[u32], radius: f64, most: usize) -> usize;

    /// Appends each client beyond `radius` of the `open` sites, and returns the work.
    fn beyond(
        &self,
        open: &[u32],
        radius: f64,
        hints: &mut Hints,
        found: &mut Vec<Distant>,
    ) -> usize;

    /// Some of the `clients`, evenly spread, so that a site covers about `share` of them at most.
    /// It covers `mean` of them all on average.
    fn thin_clients(&self, clients: &[u32], radius: f64, share: f64, mean: f64) -> Vec<u32>;

    /// Some sites, evenly spread, so that a client has about `share` in range, if that can be done.
    fn thin_sites(&self, radius: f64, share: f64) -> Vec<u32>;

    /// The moves of a local search that covers these `clients`.
    fn neighbourhood(&self, clients: &[u32], radius: f64) -> Box<dyn Neighbourhood + '_>;

    /// The `clients` that each of the `sites` covers.
    fn runs(&self, clients: &[u32], sites: &[u32], radius: f64, budget: &Budget) -> Option<Runs>;

    /// Some sites, and the `clients` that each covers. Any other site covers a subset of what one of
    /// these does. It is `None` too if there would be more than `most` pairs.
    fn columns(
        &self,
        clients: &[u32],
        radius: f64,
        most: usize,
        budget: &Budget,
    ) -> Option<(Vec<u32>, Sets)>;

    /// For every site, the sum of the values of the `clients` that it covers.
    fn loads(&self, clients: Valued, radius: f64, budget: &Budget) -> Option<Vec<f64>>;

    /// For each of the `clients`, the greatest of the `values` of all the sites in range.
    fn peaks(
        &self,
        clients: &[u32],
        values: &[f64],
        radius: f64,
        budget: &Budget,
    ) -> Option<Vec<f64>>;

    /// For every client, the sum of the values of the `sites` in range.
    fn supplies(&self, sites: Valued, radius: f64, budget: &Budget) -> Option<Vec<f64>>;

    /// The work of looking at every site in range of this many clients, when none is listed.
    fn scan_work(&self, clients: usize) -> usize;

    /// The work of making a neighbourhood for this many clients.
    fn neighbourhood_work(&self, clients: usize) -> usize {
        self.scan_work(clients)
    }
}

/// Some clients or sites, and a value for each.
pub(crate) type Valued<'a> = (&'a [u32], &'a [f64]);
