//! What a model's objective is, for showing it and for judging its bound.

/// What an objective counts, which gives it its unit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Measure {
    /// Weight times distance.
    WeightedDistance,
    /// A part of the clients' weight. Reports add its share of the total.
    Weight,
    /// A distance. If it is minimised, maps draw it as circles around the sites.
    Distance,
    /// The new sites' opening costs plus the cost of transport. Reports give the two apart.
    Cost,
    /// The number of new sites, or their opening cost if the instance has costs.
    Sites,
    /// Anything else without a unit of the input's.
    Number,
}

/// The name, sense and measure of an objective.
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Objective {
    name: &'static str,
    maximized: bool,
    measure: Measure,
    tolerance: f64,
}

impl Objective {
    /// An objective to make small, with a `name` such as "largest distance".
    pub fn minimize(name: &'static str, measure: Measure) -> Self {
        Self { name, maximized: false, measure, tolerance: 1e-6 }
    }

    /// An objective to make large.
    pub fn maximize(name: &'static str, measure: Measure) -> Self {
        Self { maximized: true, ..Self::minimize(name, measure) }
    }

    /// The relative gap up to which the solver says `optimal`. The default is that of a
    /// [`Goal`](location_control::Goal), 1e-6.
    pub fn with_tolerance(self, tolerance: f64) -> Self {
        Self { tolerance, ..self }
    }

    /// Its name in a report.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// Whether larger is better, so that a bound lies above it.
    pub fn is_maximized(&self) -> bool {
        self.maximized
    }

    /// What it counts.
    pub fn measure(&self) -> Measure {
        self.measure
    }

    /// The relative gap that counts as optimal.
    pub fn tolerance(&self) -> f64 {
        self.tolerance
    }
}
