//! The ways to solve a maximal covering problem.

location_control::methods! {
    /// How to solve a maximal covering problem.
    pub enum Method {
        /// The tuned path: exact, and with a solution and a bound whenever it is stopped.
        ///
        /// Presolve merges equal clients and drops dominated sites. Volume ascent on the relaxation of
        /// the covering rows gives a bound, valid at any multipliers and close to the LP's at the
        /// best. Solutions come from annealing, of all sites and of regions, and from the exact
        /// recombination of a pool. Reduced costs fix sites, presolve runs again, and what is left
        /// goes to Lagrangean branch-and-bound if few sites are to be chosen, else to
        /// branch-and-cut. The exact search gets more of the time as annealing stalls.
        #[default]
        Auto = "auto",
        /// [`pmedian::Method::LocalSearch`] on Hillsman's costs; a heuristic with no bound.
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
        /// The compact integer program of Church and ReVelle (1974), handed to the MIP solver of
        /// the LP layer. The bound is the solver's, less a billionth of the largest weight for its
        /// tolerances.
        Mip = "mip",
    }
}
