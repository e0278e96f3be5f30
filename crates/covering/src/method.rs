//! The ways to solve a maximal covering problem.

location_control::methods! {
    /// How to solve a maximal covering problem. Only `Auto` and `Mip` take capacities, rules or fade,
    /// and only they solve set covering.
    pub enum Method {
        /// The tuned path: exact, and with a solution and a bound whenever it is stopped.
        ///
        /// Presolve merges equal clients and drops dominated sites. Volume ascent on the relaxation of
        /// the covering rows gives a bound, valid at any multipliers and close to the LP's at the
        /// best. Solutions come from annealing, of all sites and of regions, and from the exact
        /// recombination of a pool. Reduced costs fix sites, presolve runs again, and what is left
        /// goes to Lagrangean branch-and-bound if few sites are to be chosen, else to
        /// branch-and-cut. The exact search gets more of the time as annealing stalls. Where the
        /// gap is too large for branch-and-bound, [`LagClus`](Self::LagClus) tightens the bound first.
        ///
        /// Points with over two million pairs of a client and a site in range are solved without a
        /// list of the pairs. The first solutions come from an aggregation. Bounds come from the LP on
        /// a working set of sites, with all sites priced by sums over a spatial tree. The steps above
        /// follow once reduced costs leave few enough pairs. If they never leave under 400 million,
        /// the run ends as [`Finished`](crate::Status::Finished), with its gap.
        #[default]
        Auto = "auto",
        /// The annealing of [`Auto`](Self::Auto) alone, until it stops improving; a heuristic with no
        /// bound. On points with many pairs it anneals a few aggregations, and moves each site of
        /// the results to the best place nearby for the true clients.
        LocalSearch = "local-search",
        /// [`pmedian::Method::Lagrangean`] on Hillsman's costs.
        Lagrangean = "lagrangean",
        /// [`pmedian::Method::LagrangeanSurrogate`] on Hillsman's costs: the method of Lorena and
        /// Pereira (2002).
        LagrangeanSurrogate = "lagrangean-surrogate",
        /// [`pmedian::Method::ColGen`] on Hillsman's costs: the method of Pereira, Lorena and Senne
        /// (2007), which gives the LP bound.
        ColGen = "colgen",
        /// [`pmedian::Method::BranchAndPrice`] on Hillsman's costs; exact.
        BranchAndPrice = "branch-and-price",
        /// The Lagrangean relaxation with clusters of Senne, Pereira and Lorena (2010), whose bound
        /// can beat the LP's.
        ///
        /// A graph partition splits the sites into [clusters](crate::Mclp::clusters). The rows of the clients
        /// that are covered from several clusters are relaxed, and so is the number of sites. Each
        /// cluster is then a covering problem with a price on every site, and the clusters are
        /// solved exactly and in parallel. The sum of their bounds is valid at any multipliers.
        ///
        /// It departs from the paper in five ways.
        /// - Dominated sites, and those that the LP's reduced costs rule out, are dropped first.
        /// - The partition [cuts](crate::Mclp::cut) little demand and not few edges, by default.
        /// - The multipliers start at the LP's duals, so the first bound is at least the LP's. Above
        ///   50,000 pairs of a client and a site, a volume ascent stands in for the LP.
        /// - Volume steps move the multipliers, on cluster solutions that are remembered or found
        ///   by local search. Only the end of each ascent is solved exactly, and only that is a
        ///   bound. The run ends when two ascents in a row each close under 1% of the gap.
        /// - The clusters' solutions are repaired and annealed, however many sites they open.
        LagClus = "lagclus",
        /// The compact integer program of Church and ReVelle (1974), handed to the MIP solver of
        /// the LP layer. It takes up to thirty million pairs of a client and a site in range. The
        /// bound is the solver's, less a billionth of the largest weight for its tolerances.
        Mip = "mip",
    }
}
