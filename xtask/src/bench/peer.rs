//! The solvers that facloc is compared with.

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Peer {
    PbpPmedian,
    Highs,
    /// HiGHS on the linear relaxation, which gives only a bound.
    HighsLp,
    /// A bisection on the radius of p-center, with each set covering problem solved by HiGHS.
    HighsBisection,
    Scip,
    Spopt,
    FasterPam,
}

impl Peer {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::PbpPmedian => "pbp-pmedian",
            Self::Highs => "HiGHS",
            Self::HighsLp => "HiGHS LP",
            Self::HighsBisection => "HiGHS bisection",
            Self::Scip => "SCIP",
            Self::Spopt => "spopt",
            Self::FasterPam => "FasterPAM",
        }
    }
}
