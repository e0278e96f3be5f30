//! The ways to solve a Weber problem.

location_control::methods! {
    /// How to solve a Weber problem. Chapters and figures are those of Boyacı's thesis (2009).
    pub enum Method {
        /// The tuned path.
        #[default]
        Auto = "auto",
        /// A heuristic with no bound: Cooper's (1972) alternation from one random start.
        ///
        /// It solves the transportation problem for the current sites, moves each facility to the
        /// [best point](crate::single) for its flows, and repeats until the cost stops falling.
        /// Without capacities each customer goes to its cheapest facility, which is ALA. Unlike in
        /// the thesis, a facility that ships nothing is moved onto the dearest customer.
        Cala = "cala",
        /// A heuristic with no bound: region rejection (Luis, Salhi and Nagy 2009; Figure 5.3).
        ///
        /// It is the best of 100 [`Cala`](Self::Cala) runs, in parallel, from random points of the
        /// customers' convex hull. A point within a radius of an earlier one is rejected, and the
        /// radius shrinks to 0.7 of itself after as many rejections as there are customers, or
        /// 1,000. The first radius is half the customers' extent over the number of facilities;
        /// the thesis takes the largest coordinate, which depends on the origin.
        Rrh = "rrh",
        /// [`Rrh`](Self::Rrh) with starts on customers (Figure 5.4).
        Drrh = "drrh",
        /// [`Rrh`](Self::Rrh) with a radius for each facility, within which the demand is 0.8 to 1
        /// times its capacity (Figure 5.5, with the acceptance test turned round). Without
        /// capacities, an equal share of the demand stands in.
        RrhDynamic = "rrh-dynamic",
        /// [`RrhDynamic`](Self::RrhDynamic) with starts on customers (Figure 5.6).
        DrrhDynamic = "drrh-dynamic",
        /// A heuristic with no bound: discrete approximation (Aras, Altınel and Orbay 2007).
        ///
        /// A MIP finds the best plan with facilities on customers, and [`Cala`](Self::Cala) starts
        /// from it. Unlike in the thesis, [`Rdah`](Self::Rdah) runs first: its plan is the MIP's
        /// cutoff, and its prices rule out sites. The MIP may have two million flows.
        Dah = "dah",
        /// A heuristic with no bound: relaxed discrete approximation (Figure 6.4).
        ///
        /// With facilities on customers and the demand rows relaxed, each facility solves a
        /// continuous knapsack at each site. Every new choice of sites starts the discrete
        /// alternation DCALA and then [`Cala`](Self::Cala). The step factor π starts at 2 and is
        /// halved after 20 steps without a better value, 15 times. The multipliers start at the
        /// duals of a first plan, not at 2, and their steps are scaled by demand.
        Rdah = "rdah",
        /// The bound from the l1 norm, as a MIP (section 6.3).
        ///
        /// Under l1 some optimum has every facility on a crossing of the horizontal and vertical
        /// lines through the customers, within their convex hull. The lp distance is at least
        /// `2^(1/p − 1)` times the l1 distance, so that multiple of the MIP's bound is valid, also
        /// when the MIP is stopped early. As in [`Dah`](Self::Dah), the relaxation runs first. The
        /// solution is the best of ten [`Drrh`](Self::Drrh) starts and a descent from the l1 plan.
        /// It does not apply to squared distances.
        L1 = "l1",
        /// As [`L1`](Self::L1) for the l∞ norm, whose lines are diagonal and which no lp distance
        /// is below.
        Linf = "linf",
        /// As [`L1`](Self::L1), with the relaxation of [`Rdah`](Self::Rdah) in place of the MIP.
        Rl1 = "rl1",
        /// As [`Linf`](Self::Linf), with the relaxation of [`Rdah`](Self::Rdah) in place of the MIP.
        Rlinf = "rlinf",
    }
}

impl Method {
    /// Whether the method gives a lower bound.
    pub(crate) fn bounds(self) -> bool {
        use Method::{Cala, Dah, Drrh, DrrhDynamic, Rdah, Rrh, RrhDynamic};
        !matches!(self, Cala | Rrh | Drrh | RrhDynamic | DrrhDynamic | Dah | Rdah)
    }
}
