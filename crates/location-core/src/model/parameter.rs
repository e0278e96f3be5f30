//! What a model can be told.

use super::settings::Settings;

/// The values that a parameter takes.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// An integer from 0.
    Count,
    /// A finite number.
    Number,
    /// A number from 0 in the unit of the instance's distances. The command converts `50km` to that.
    Distance,
    /// One of these names.
    Choice(Vec<&'static str>),
    /// Text that the model reads itself.
    Text,
    /// Any number of texts. The command's flag may repeat.
    List,
    /// On or off. It is off unless it is set.
    Switch,
}

/// One thing that a model can be told. Its name is that of its flag, such as `random-columns`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Parameter {
    name: &'static str,
    kind: Kind,
    help: &'static str,
    required: bool,
}

impl Parameter {
    /// The name of the number of sites to open. A model that has it can be swept over it.
    pub const P: &'static str = "p";
    /// The name of the distance beyond which a client is not served. Maps draw it as circles.
    pub const RADIUS: &'static str = "radius";
    /// The name of the most that new sites may cost. A model that has it can be swept over it.
    pub const BUDGET: &'static str = "budget";

    /// An optional parameter, with one line of `help` that ends in its default, if it has one.
    pub fn new(name: &'static str, kind: Kind, help: &'static str) -> Self {
        Self { name, kind, help, required: false }
    }

    /// The number of sites to open, which is required.
    pub fn p() -> Self {
        Self::new(Self::P, Kind::Count, "The number of sites to open").required(true)
    }

    /// The covering radius, which is required.
    pub fn radius() -> Self {
        let help = "A client is covered at most this far from a site, such as 50km or 10min";
        Self::new(Self::RADIUS, Kind::Distance, help).required(true)
    }

    /// Whether it must be set.
    pub fn required(self, required: bool) -> Self {
        Self { required, ..self }
    }

    /// Its name.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// The values that it takes.
    pub fn kind(&self) -> &Kind {
        &self.kind
    }

    /// What it means, in one line.
    pub fn help(&self) -> &'static str {
        self.help
    }

    /// Whether it must be set.
    pub fn is_required(&self) -> bool {
        self.required
    }

    /// Whether it must be set beside these `settings`: a budget may take the place of `p`.
    pub fn is_required_with(&self, settings: &Settings) -> bool {
        self.required && !(self.name == Self::P && settings.number(Self::BUDGET).is_ok())
    }
}
