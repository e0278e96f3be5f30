//! How the cost of serving a unit of weight grows with the distance.

/// A cost for each distance, which never falls and is infinite beyond the [reach](Self::reach).
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Curve {
    /// The distance itself.
    Linear {
        /// The farthest distance of service, which may be infinite.
        reach: f64,
    },
    /// Nothing within a radius: Hillsman's (1984) edit.
    Step {
        /// The farthest distance of service.
        radius: f64,
    },
    /// Gradual cover (Berman, Krass and Drezner 2003): nothing within a radius, then rising linearly to 1.
    Fade {
        /// The farthest distance that costs nothing.
        radius: f64,
        /// The distance that costs 1.
        end: f64,
    },
}

impl Curve {
    /// The cost at a distance.
    #[inline]
    pub fn at(self, distance: f64) -> f64 {
        match self {
            Self::Linear { reach } if distance <= reach => distance,
            Self::Step { radius } | Self::Fade { radius, .. } if distance <= radius => 0.0,
            Self::Fade { radius, end } if distance <= end => (distance - radius) / (end - radius),
            Self::Linear { .. } | Self::Step { .. } | Self::Fade { .. } => f64::INFINITY,
        }
    }

    /// The farthest distance of a finite cost.
    pub fn reach(self) -> f64 {
        match self {
            Self::Linear { reach } => reach,
            Self::Step { radius } => radius,
            Self::Fade { end, .. } => end,
        }
    }

    /// A distance beyond which nothing costs less than `cost`, with room for rounding.
    pub fn farthest_below(self, cost: f64) -> f64 {
        let distance = match self {
            Self::Linear { .. } => cost,
            Self::Step { radius } => radius,
            Self::Fade { radius, end } => radius + cost * (end - radius),
        };
        (distance * (1.0 + 8.0 * f64::EPSILON)).min(self.reach())
    }
}
