//! The ways to solve a maximal covering problem.

location_control::methods! {
    /// How to solve a maximal covering problem.
    pub enum Method {
        /// The tuned path: exact, and with a solution and a bound whenever it is stopped.
        ///
        /// Presolve merges equal clients and drops dominated sites. Annealing gives a solution, and
        /// volume ascent on the relaxation of the covering rows a bound close to the LP's. Reduced
        /// costs fix sites, presolve runs again, and what is left is searched exactly.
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
