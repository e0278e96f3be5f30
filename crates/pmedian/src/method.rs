//! The ways to solve a p-median problem.

location_control::methods! {
    /// How to solve a p-median problem. Only `Auto` and `Mip` take costs, capacities or rules.
    pub enum Method {
        /// The tuned path: exact, and with a solution and a bound whenever it is stopped.
        ///
        /// It relaxes the assignment rows, which gives a valid bound at any multipliers and nearly
        /// the LP's at the best. These come from volume ascent on each client's near sites, or, on
        /// points with many near sites, from a matrix-free primal-dual iteration. Solutions come
        /// from rounding the relaxation, swap descent, and exact recombination in neighbourhoods.
        /// Reduced costs then rule most sites out. Lagrangean branch-and-bound searches the rest if
        /// few are to be chosen, and branch-and-cut if many.
        ///
        /// If the sites left would need more than eight million list entries, the run may end as
        /// `finished` once its gap stops shrinking.
        #[default]
        Auto = "auto",
        /// A heuristic with no bound: a greedy start, then fast swap descent (Resende and Werneck
        /// 2007), restarted in rounds from random changes to the best solution. It ends after six
        /// rounds in a row without a better one.
        LocalSearch = "local-search",
        /// The subgradient heuristic of Lorena and Pereira (2002) with the surrogate multiplier held
        /// at 1; see [`LagrangeanSurrogate`](Self::LagrangeanSurrogate).
        Lagrangean = "lagrangean",
        /// The Lagrangean/surrogate heuristic of Lorena and Pereira (2002).
        ///
        /// It relaxes the assignment rows and stretches their multipliers by a searched factor `t`;
        /// every value is a valid bound. Steps are Held and Karp's, with π halved from 2 after 15
        /// steps without a better bound. Each relaxed solution is made feasible, and improved by
        /// cluster [`Interchange`](crate::Interchange) when the bound rises. A site is fixed open
        /// once the bound without it reaches the incumbent. The run ends when π is at most 0.005,
        /// the gap closes, the subgradient vanishes, or every site is fixed.
        ///
        /// It departs from the paper in four ways. The multipliers start above zero and `t` is at
        /// least one half, since both would otherwise stay at zero under Hillsman's edit. The bound,
        /// not the incumbent, must stall for π to be halved. A step that does not raise the bound
        /// lends a few medians to the incumbent, which gets the interchange. A gap below 1 ends the
        /// run only if all costs are integers.
        LagrangeanSurrogate = "lagrangean-surrogate",
        /// The column generation of Pereira, Lorena and Senne (2007), which gives the LP bound.
        ///
        /// A column is a cluster: a site and the clients that it serves. The master covers every
        /// client with `p` clusters. Pricing gives each site the clients whose dual is at least
        /// their cost, at the duals that the [`Stabilization`](crate::Stabilization) chooses. The
        /// bound is the sum of the duals and of the `p` least prices, which is valid at any duals;
        /// the master's value is never used as one. The run ends when the two meet or the bound
        /// proves the solution, which comes from swap descent and from rounding the master.
        ///
        /// It departs from the paper in three ways. A client may stay out of every cluster and pay
        /// its highest cost, which caps its dual and removes the degeneracy of Hillsman's costs.
        /// The duals are [seeded](crate::PMedian::seed_duals) unless that is turned off. A gap
        /// below 1 ends the run only if all costs are integers. It takes up to twenty million
        /// pairs of a client and a near site.
        ColGen = "colgen",
        /// The exact method of Senne, Lorena and Pereira (2005): [`ColGen`](Self::ColGen) at every
        /// node of a tree.
        ///
        /// It branches on two clients, who share a cluster in one child and do not in the other,
        /// and prices exactly under those decisions. The bound is the least over the leaves.
        ///
        /// It departs from the paper in three ways. Only fractional pairs are candidates. It opens
        /// or closes a site instead where pairs are weak: below the third level, when clusters
        /// average more than 15 clients, and under Hillsman's edit. The node of least bound goes
        /// first, not the deepest, so that a stopped run has a good bound.
        BranchAndPrice = "branch-and-price",
        /// The compact integer program of ReVelle and Swain (1970), handed to the MIP solver of the
        /// LP layer. It takes up to three million pairs of a client and a site. The bound is the
        /// solver's, less a billionth of the largest cost for its tolerances.
        Mip = "mip",
    }
}
