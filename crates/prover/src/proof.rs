//! From a solution to a certificate that has been checked.

use crate::discrete::{self, Depth, Target};
use crate::{Result, center};
use certify::unstable::{FIRST_LINE, Kind, kind};
use certify::{Certificate, CertificateError, Problem};
use location_control::Options;
use location_core::Solution;
use std::io::Read;

/// A certificate, with the bound that checking it gave.
#[derive(Clone, Debug)]
pub struct Proof {
    certificate: Certificate,
    bound: f64,
}

impl Proof {
    /// Puts these `steps` in a certificate, and reads and checks that as anyone else would.
    pub(crate) fn new(problem: &Problem, steps: &str) -> Result<Self> {
        let header = format!("{FIRST_LINE}\nproblem {problem}\n");
        let text = header.as_bytes().chain(steps.as_bytes()).chain(&b"end\n"[..]);
        let certificate = Certificate::read(text)?;
        Ok(Self { bound: certificate.check(problem)?, certificate })
    }

    /// The certificate.
    pub fn certificate(&self) -> &Certificate {
        &self.certificate
    }

    /// What it proves: an upper bound for maximal covering, and otherwise a lower one.
    pub fn bound(&self) -> f64 {
        self.bound
    }
}

/// Searches for a proof of a solution's bound, or of its optimality if it has no bound.
///
/// The search ends at that, or at the gap of the `options`. At their time limit or on cancellation it
/// returns a valid, weaker proof. With capacities or rules, it proves the root bound only.
///
/// # Errors
/// When an option is out of range, or the solution is not one of this problem's instance.
pub fn prove(problem: &Problem, solution: &Solution, options: &Options) -> Result<Proof> {
    let budget = options.start()?;
    let mismatch = |reason: &str| Err(CertificateError::Mismatch(reason.to_owned()));
    let (Kind::Sum(discrete) | Kind::Center(discrete, _)) = kind(problem) else {
        return mismatch("the solution is not of a Weber problem; use `prove_weber`");
    };
    let instance = discrete.statement().instance();
    let is_foreign = |site: &usize| *site >= instance.site_count();
    if solution.assignments().len() != instance.client_count()
        || solution.sites().iter().any(is_foreign)
    {
        return mismatch("the solution is of another instance; solve this one first");
    }
    let open = discrete.statement().open_with(&discrete.statement().chosen_in(solution));
    let steps = match kind(problem) {
        &Kind::Center(_, p) => center::prove(instance, p, solution, &open, &budget)?,
        Kind::Sum(_) | Kind::Weber(_) => {
            let target = Target::of(discrete, solution, &budget);
            discrete::prove(discrete, target, &open, Depth::Tree, &budget)?.steps
        }
    };
    Proof::new(problem, &steps)
}
