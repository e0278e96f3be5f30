//! A certificate as a file: reading, writing and checking it.

use crate::error::{CertificateError, Result, require};
use crate::format::{self, FIRST_LINE, Step, quoted};
use crate::limits::{MOST_BYTES, MOST_SUMMANDS, at_most};
use crate::problem::{Kind, Problem};
use crate::{discrete, weber};
use location_control::Options;
use std::fmt;
use std::io::{self, BufRead, BufReader, Read, Write};

/// A well-formed proof of a bound. What it proves is known only once it is [checked](Self::check).
#[derive(Clone, PartialEq, Eq)]
pub struct Certificate {
    text: String,
    shape: Shape,
}

/// What a pass without arithmetic learns of a proof.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct Shape {
    /// The nodes that have been promised, and have not ended yet.
    unfinished: usize,
    /// Whether a tree has begun.
    has_begun: bool,
    bounds: usize,
    leaves: usize,
    cuts: usize,
}

impl Shape {
    /// Follows the nesting, so that a broken tree is refused before any time is spent on its sums.
    fn add(&mut self, step: &Step) -> Result {
        match step {
            Step::Facilities(_) => {
                // The first tree of a file has been promised from the start.
                let is_between = self.unfinished == 0 || !self.has_begun;
                require(is_between, "the tree before this one lacks a leaf")?;
                self.unfinished = 1;
            }
            Step::End => require(self.unfinished == 0, "a branch or a split lacks a leaf")?,
            _ if self.unfinished == 0 => require(false, "the tree is complete already")?,
            Step::Branch(_) | Step::Split { .. } => self.unfinished += 1,
            Step::Leaf => (self.unfinished, self.leaves) = (self.unfinished - 1, self.leaves + 1),
            Step::Bound => self.bounds += 1,
            Step::Cut(_) => self.cuts += 1,
            Step::Claim(_) | Step::Set(..) | Step::Fix { .. } => {}
        }
        self.has_begun |= !matches!(step, Step::Set(..));
        Ok(())
    }
}

fn check_first_line(line: &[u8]) -> Result {
    let line = String::from_utf8_lossy(line);
    let reason = match line.trim_end().strip_prefix("facloc-certificate ") {
        _ if line.trim_end() == FIRST_LINE => return Ok(()),
        Some(version) => format!("the version is {}, but this release reads 1", quoted(version)),
        None => format!("this is no certificate, which would start `{FIRST_LINE}`"),
    };
    Err(CertificateError::invalid(reason).at(1))
}

impl Certificate {
    /// Reads a certificate, and checks its form.
    ///
    /// # Errors
    /// When reading fails, the text breaks the format or is of a later version, or it is over 400 MB.
    pub fn read(source: impl Read) -> Result<Self> {
        let (mut source, mut bytes) = (BufReader::new(source), Vec::new());
        source.by_ref().take(2 * FIRST_LINE.len() as u64).read_until(b'\n', &mut bytes)?;
        check_first_line(&bytes)?;
        source.take(MOST_BYTES as u64).read_to_end(&mut bytes)?;
        at_most(bytes.len(), MOST_BYTES, "bytes")?;
        let text = String::from_utf8(bytes).map_err(|error| {
            let valid = &error.as_bytes()[..error.utf8_error().valid_up_to()];
            let line = 1 + valid.iter().filter(|&&byte| byte == b'\n').count();
            CertificateError::invalid("this is not text").at(line)
        })?;
        let has_header = text.lines().nth(1).is_some_and(|line| line.starts_with("problem "));
        require(has_header, "expected `problem` and its name").map_err(|error| error.at(2))?;
        let mut shape = Shape { unfinished: 1, ..Shape::default() };
        format::walk(&text, |step| shape.add(&step))?;
        Ok(Self { text, shape })
    }

    /// Writes the certificate, as [`read`](Self::read) takes it.
    ///
    /// # Errors
    /// When writing fails.
    pub fn write(&self, mut out: impl Write) -> io::Result<()> {
        out.write_all(self.text.as_bytes())
    }

    /// The bound that the certificate proves for this problem: an upper bound for maximal covering, and
    /// otherwise a lower one. Whatever the file holds, no solution beats the number returned.
    ///
    /// # Errors
    /// When it was written for another problem, a step is not valid, or it is too large to check.
    pub fn check(&self, problem: &Problem) -> Result<f64> {
        self.check_within(problem, &Options::new())
    }

    /// Like [`check`](Self::check), within the time limit of the `options` and until they are cancelled.
    ///
    /// # Errors
    /// As [`check`](Self::check), and when it is stopped.
    pub fn check_within(&self, problem: &Problem, options: &Options) -> Result<f64> {
        let (budget, Shape { bounds, leaves, cuts, .. }) = (options.start()?, self.shape);
        self.check_header(problem)?;
        let (sums, terms) = match &problem.kind {
            Kind::Weber(weber) => (leaves, weber.customers.len()),
            Kind::Sum(discrete) | Kind::Center(discrete, _) => {
                let instance = discrete.statement().instance();
                (bounds, instance.client_count() + instance.site_count() + cuts)
            }
        };
        at_most(sums.saturating_mul(terms), MOST_SUMMANDS, "terms to add")?;
        match &problem.kind {
            Kind::Sum(discrete) => discrete::check_sum(discrete, &self.text, &budget),
            Kind::Center(cover, p) => discrete::check_center(cover, *p, &self.text, &budget),
            Kind::Weber(weber) => weber::check(weber, &self.text, &budget),
        }
    }

    /// No bound rests on this: it only gives a clear reason where the sums would prove little.
    fn check_header(&self, problem: &Problem) -> Result {
        let same = |(a, b): (&str, &str)| match a.split_once('=').zip(b.split_once('=')) {
            Some((a, b)) => a.0 == b.0 && a.1.parse::<f64>() == b.1.parse(),
            None => a == b,
        };
        let line = self.text.lines().nth(1).and_then(|line| line.strip_prefix("problem "));
        let (theirs, ours) = (line.unwrap_or_default(), problem.to_string());
        let (a, b) = (theirs.split_ascii_whitespace(), ours.split_ascii_whitespace());
        if a.clone().count() == b.clone().count() && a.zip(b).all(same) {
            return Ok(());
        }
        let reason = format!("it is a certificate for {}, not for `{ours}`", quoted(theirs));
        Err(CertificateError::Mismatch(reason))
    }
}

impl fmt::Debug for Certificate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Certificate");
        fields.field("bytes", &self.text.len()).field("leaves", &self.shape.leaves);
        fields.finish_non_exhaustive()
    }
}
