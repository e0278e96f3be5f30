//! The lines of a certificate, with no more digits than its bounds need.

use certify::unstable::{Cut, Family, Multipliers};
use std::fmt::Display;

/// Powers of ten up to this exponent are exact, so a multiple of one prints in few digits.
const EXACT_EXPONENT: f64 = 22.0;

/// Rounds the `values` to the greatest power of ten that is at most `error`.
pub(crate) fn shorten(values: &mut [f64], error: f64) {
    let exponent = error.log10().floor();
    if exponent.abs() <= EXACT_EXPONENT {
        let power = 10_f64.powi(exponent.abs() as i32);
        for value in values {
            let rounded = if exponent < 0.0 {
                (*value * power).round() / power
            } else {
                (*value / power).round() * power
            };
            // Adding zero turns a negative zero into zero.
            *value = rounded + 0.0;
        }
    }
}

/// Adds a line of a `step` and its `words`, unless there are none.
pub(crate) fn line(text: &mut String, step: &str, words: impl IntoIterator<Item = impl Display>) {
    let mut words = words.into_iter().peekable();
    if words.peek().is_some() {
        text.push_str(step);
        words.for_each(|word| text.push_str(&format!(" {word}")));
        text.push('\n');
    }
}

/// Adds the lines that change the multipliers from those `before`.
pub(crate) fn set(text: &mut String, before: &Multipliers, after: &Multipliers) {
    for family in Family::ALL {
        let (count, mut next) = (before[family].len().max(after[family].len()), 0);
        let changed = (0..count).filter(|&at| before.get(family, at) != after.get(family, at));
        let entry =
            |at: usize| match (std::mem::replace(&mut next, at + 1) == at, after.get(family, at)) {
                (true, value) => value.to_string(),
                (false, value) => format!("{at}:{value}"),
            };
        line(text, &format!("set {}", family.name()), changed.map(entry));
    }
}

/// Adds the line that derives a cut.
pub(crate) fn cut(text: &mut String, cut: &Cut) {
    match cut {
        Cut::Clique(sites) => line(text, "clique", sites),
        Cut::Rounding { modulus, members } => {
            let members =
                members.iter().map(|m| format!("{}:{}:{}", m.client, m.distance, m.times));
            line(text, &format!("cut {modulus}"), members);
        }
    }
}
