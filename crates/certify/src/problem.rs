//! The problem that a certificate is checked against.

use crate::discrete::Discrete;
use crate::error::{CertificateError, Result};
use crate::weber::Weber;
use location_core::model::{Parameter, Settings};
use location_core::unstable::{Aim, Statement, check_site_count, read_rules};
use location_core::{Instance, Rules, SolveError};
use std::fmt;

/// The settings that [`read_rules`] reads.
const RULES: [&str; 6] = ["budget", "limit", "min-spacing", "relocate", "max-distance", "split"];
/// The settings that only tune a method, and so change no optimum.
const TUNING: [&str; 5] = ["interchange", "stabilization", "random-columns", "clusters", "cut"];

/// A problem whose bounds can be certified. It displays as a certificate's header names it.
///
/// The [crate's front page](crate) has an example.
#[derive(Clone, Debug)]
pub struct Problem<'a> {
    name: String,
    pub(crate) kind: Kind<'a>,
}

/// How a problem's bound is proven.
#[derive(Clone, Debug)]
pub enum Kind<'a> {
    /// The objective is a sum of costs.
    Sum(Discrete<'a>),
    /// p-center: no `p` sites cover everyone below some radius. It comes with the cover at radius zero.
    Center(Discrete<'a>, usize),
    /// Facilities anywhere in the plane.
    Weber(Weber<'a>),
}

/// How the bound of this problem is proven.
pub fn kind<'p, 'a>(problem: &'p Problem<'a>) -> &'p Kind<'a> {
    &problem.kind
}

fn unsupported<T>(what: impl fmt::Display, remedy: &str) -> Result<T> {
    Err(CertificateError::Unsupported(format!("there is no certificate for {what}; {remedy}")))
}

/// What a model optimises, and the settings that it reads besides the rules.
fn aim(model: &str, settings: &Settings) -> Result<(Aim, &'static [&'static str])> {
    let optional = |name| is_set(settings, name).then(|| settings.number(name)).transpose();
    let radius = || settings.number(Parameter::RADIUS);
    Ok(match model {
        "pmedian" => (Aim::Distance, &["p"]),
        "fixed-charge" => {
            (Aim::FixedCharge { rate: optional("rate")?.unwrap_or(1.0) }, &["p", "rate"])
        }
        "mclp" => {
            (Aim::Cover { radius: radius()?, fade: optional("fade")? }, &["p", "radius", "fade"])
        }
        "lscp" if settings.is_on("backup") => return unsupported("backup", "leave it out"),
        "lscp" => {
            let aim = Aim::Cheapest { radius: radius()?, share: optional("share")?, backup: false };
            (aim, &["radius", "share", "backup"])
        }
        "pcenter" => (Aim::Cheapest { radius: 0.0, share: None, backup: false }, &["p"]),
        _ => {
            let known = "there is for pmedian, fixed-charge, mclp, lscp, pcenter and weber";
            return unsupported(model, known);
        }
    })
}

fn is_set(settings: &Settings, name: &str) -> bool {
    settings.iter().any(|setting| setting.0 == name)
}

impl<'a> Problem<'a> {
    /// The problem of the `model` that has this name, such as `mclp`, with a request's `settings`.
    ///
    /// # Errors
    /// When the model or a setting has no certificate, or the problem is not valid.
    pub fn new(model: &str, instance: &'a Instance, settings: &Settings) -> Result<Self> {
        let ((aim, own), is_center) = (aim(model, settings)?, model == "pcenter");
        let is_known = |name: &&str| {
            own.contains(name) || TUNING.contains(name) || (RULES.contains(name) && !is_center)
        };
        if let Some(name) = settings.iter().map(|setting| setting.0).find(|name| !is_known(name)) {
            return unsupported(format_args!("{model} with `{name}`"), "leave it out");
        }
        // A rule of the wrong kind would otherwise read as absent.
        for name in ["budget", "min-spacing", "max-distance"] {
            is_set(settings, name).then(|| settings.number(name)).transpose()?;
        }
        is_set(settings, "relocate").then(|| settings.count("relocate")).transpose()?;
        let kind = if is_center {
            let p = settings.count(Parameter::P)?;
            SolveError::check_uncapacitated(instance, model)?;
            check_site_count(instance, p)?;
            Kind::Center(Discrete::fewest_within(instance, 0.0)?, p)
        } else {
            let p = is_set(settings, Parameter::P).then(|| settings.count(Parameter::P));
            let statement = Statement::new(instance, aim, p.transpose()?, &read_rules(settings)?)?;
            Kind::Sum(Discrete::new(statement))
        };
        Ok(Self { name: model.to_owned(), kind })
    }

    /// The same problem with these rules in place of those in its settings. Only so can it have
    /// [rows of your own](Rules::row).
    ///
    /// # Errors
    /// When the model takes no rules, or they do not suit the instance.
    pub fn rules(self, rules: &Rules) -> Result<Self> {
        let Kind::Sum(discrete) = &self.kind else {
            return unsupported(format_args!("{} with rules", self.name), "leave them out");
        };
        let before = discrete.statement();
        let statement = Statement::new(before.instance(), before.aim(), before.p(), rules)?;
        Ok(Self { kind: Kind::Sum(Discrete::new(statement)), ..self })
    }
}

#[cfg(feature = "unstable")]
impl<'a> From<Weber<'a>> for Problem<'a> {
    fn from(weber: Weber<'a>) -> Self {
        Self { name: "weber".to_owned(), kind: Kind::Weber(weber) }
    }
}

impl fmt::Display for Problem<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (statement, p, radius) = match &self.kind {
            Kind::Weber(weber) => {
                let clients = weber.customers.len();
                return write!(f, "weber clients={clients} facilities={}", weber.facilities);
            }
            Kind::Center(cover, p) => (cover.statement(), Some(*p), None),
            Kind::Sum(discrete) => {
                let radius = match discrete.statement().aim() {
                    Aim::Cover { radius, .. } | Aim::Cheapest { radius, .. } => Some(radius),
                    Aim::Distance | Aim::FixedCharge { .. } => None,
                };
                (discrete.statement(), discrete.statement().p(), radius)
            }
        };
        let (clients, sites) =
            (statement.instance().client_count(), statement.instance().site_count());
        write!(f, "{} clients={clients} sites={sites}", self.name)?;
        p.map_or(Ok(()), |p| write!(f, " p={p}"))?;
        radius.map_or(Ok(()), |radius| write!(f, " radius={radius}"))
    }
}
