//! The values of a model's parameters, and its method.

use super::parameter::{Kind, Parameter};
use crate::error::SolveError;
use crate::solution::check::CheckError;
use std::collections::BTreeMap;
use std::fmt;

/// The value of a parameter. With the `serde` feature it is a plain number, string, boolean or list.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(untagged))]
#[non_exhaustive]
pub enum Value {
    /// A count, which also serves as a number or a distance.
    Count(usize),
    /// A number or a distance.
    Number(f64),
    /// Text, or the name of a choice.
    Text(String),
    /// A switch.
    Switch(bool),
    /// Several texts.
    List(Vec<String>),
}

impl From<usize> for Value {
    fn from(count: usize) -> Self {
        Self::Count(count)
    }
}

impl From<f64> for Value {
    fn from(number: f64) -> Self {
        Self::Number(number)
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        Self::Text(text.to_owned())
    }
}

impl From<bool> for Value {
    fn from(on: bool) -> Self {
        Self::Switch(on)
    }
}

impl From<Vec<String>> for Value {
    fn from(texts: Vec<String>) -> Self {
        Self::List(texts)
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Count(count) => count.fmt(f),
            Self::Number(number) => number.fmt(f),
            Self::Text(text) => text.fmt(f),
            Self::Switch(on) => on.fmt(f),
            Self::List(texts) => texts.join(", ").fmt(f),
        }
    }
}

/// A setting that is missing, unknown to the model, or of the wrong kind.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct SettingError(String);

impl From<SettingError> for SolveError {
    fn from(error: SettingError) -> Self {
        Self::Parameter(error.0)
    }
}

impl From<SettingError> for CheckError {
    fn from(error: SettingError) -> Self {
        Self::Violated(error.0)
    }
}

/// What is asked of a model: values by the names of its [parameters](Parameter), and a method.
///
/// ```
/// use location_core::model::Settings;
///
/// let settings = Settings::new().with("p", 3).with("radius", 500.0);
/// assert_eq!((settings.count("p")?, settings.number("radius")?), (3, 500.0));
/// assert!(settings.number("budget").is_err());
/// # Ok::<(), location_core::model::SettingError>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
#[must_use]
pub struct Settings {
    values: BTreeMap<String, Value>,
    method: Option<String>,
}

impl Settings {
    /// No values, and the default method.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets or replaces a value.
    pub fn with(mut self, name: impl Into<String>, value: impl Into<Value>) -> Self {
        self.values.insert(name.into(), value.into());
        self
    }

    /// Names the method.
    pub fn with_method(self, name: impl Into<String>) -> Self {
        Self { method: Some(name.into()), ..self }
    }

    /// The method's name, unless it is left to the model.
    pub fn method(&self) -> Option<&str> {
        self.method.as_deref()
    }

    /// Every value, in the order of the names.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &Value)> {
        self.values.iter().map(|(name, value)| (name.as_str(), value))
    }

    fn fault(&self, name: &str, expected: &str) -> SettingError {
        SettingError(match self.values.get(name) {
            Some(value) => format!("`{name}` is `{value}`, but must be {expected}"),
            None => format!("`{name}` is missing; set it to {expected}"),
        })
    }

    /// A count.
    ///
    /// # Errors
    /// When it is not set, or of another kind. For an optional parameter, take `.ok()`.
    pub fn count(&self, name: &str) -> Result<usize, SettingError> {
        match self.values.get(name) {
            Some(&Value::Count(count)) => Ok(count),
            _ => Err(self.fault(name, "an integer of at least 0")),
        }
    }

    /// A number or a distance.
    ///
    /// # Errors
    /// As [`count`](Self::count), and when it is not finite.
    pub fn number(&self, name: &str) -> Result<f64, SettingError> {
        match self.values.get(name) {
            Some(&Value::Number(number)) if number.is_finite() => Ok(number),
            Some(&Value::Count(count)) => Ok(count as f64),
            _ => Err(self.fault(name, "a finite number")),
        }
    }

    /// Text, or the name of a choice.
    ///
    /// # Errors
    /// As [`count`](Self::count).
    pub fn text(&self, name: &str) -> Result<&str, SettingError> {
        match self.values.get(name) {
            Some(Value::Text(text)) => Ok(text),
            _ => Err(self.fault(name, "text")),
        }
    }

    /// The texts of a list, which may be one text or not set.
    pub fn list(&self, name: &str) -> &[String] {
        match self.values.get(name) {
            Some(Value::List(texts)) => texts,
            Some(Value::Text(text)) => std::slice::from_ref(text),
            _ => &[],
        }
    }

    /// Whether a switch is on.
    pub fn is_on(&self, name: &str) -> bool {
        self.values.get(name) == Some(&Value::Switch(true))
    }

    pub(super) fn check_against(
        &self,
        model: &str,
        parameters: &[Parameter],
        methods: &[&str],
    ) -> Result<(), SettingError> {
        let names: Vec<_> = parameters.iter().map(Parameter::name).collect();
        if let Some(name) = self.values.keys().find(|name| !names.contains(&name.as_str())) {
            let known = if names.is_empty() { "none".to_owned() } else { names.join(", ") };
            return Err(SettingError(format!("{model} has no parameter `{name}`; it has {known}")));
        }
        if let Some(name) = self.method().filter(|name| !methods.contains(name)) {
            let known = methods.join(", ");
            return Err(SettingError(format!("{model} has no method `{name}`; it has {known}")));
        }
        let counts = |parameter: &&Parameter| {
            parameter.is_required_with(self) || self.values.contains_key(parameter.name())
        };
        parameters.iter().filter(counts).try_for_each(|parameter| self.check_kind(parameter))
    }

    fn check_kind(&self, parameter: &Parameter) -> Result<(), SettingError> {
        let name = parameter.name();
        let (holds, expected) = match parameter.kind() {
            Kind::Count => return self.count(name).map(drop),
            Kind::Number => return self.number(name).map(drop),
            Kind::Text => return self.text(name).map(drop),
            Kind::Distance => (
                self.number(name).is_ok_and(|value| value >= 0.0),
                "a finite distance of at least 0".to_owned(),
            ),
            Kind::Choice(names) => (
                self.text(name).is_ok_and(|text| names.contains(&text)),
                format!("one of {}", names.join(", ")),
            ),
            Kind::List => (
                matches!(self.values.get(name), Some(Value::List(_) | Value::Text(_))),
                "text, or a list of texts".to_owned(),
            ),
            Kind::Switch => (
                matches!(self.values.get(name), Some(Value::Switch(_))),
                "true or false".to_owned(),
            ),
        };
        if holds { Ok(()) } else { Err(self.fault(name, &expected)) }
    }
}
