//! The values of OpenStreetMap's tags, as its wiki defines them on the pages `Key:access`,
//! `Key:oneway`, `Key:maxspeed` and `Key:duration`.

const KM_PER_MILE: f64 = 1.609_344;
const KM_PER_NAUTICAL_MILE: f64 = 1.852;
/// In km/h.
pub(crate) const WALKING_SPEED: f64 = 5.0;

/// The keys and values of one way.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tags<'a>(pub(crate) &'a [(&'a str, &'a str)]);

/// The suffixes of keys that hold along a way and against it.
pub(crate) const DIRECTIONS: [&str; 2] = [":forward", ":backward"];

impl<'a> Tags<'a> {
    pub(crate) fn get(self, key: &str) -> Option<&'a str> {
        self.0.iter().find(|tag| tag.0 == key).map(|tag| tag.1)
    }

    /// The value for one of the [`DIRECTIONS`], or else that for both.
    pub(crate) fn towards(self, key: &str, direction: &str) -> Option<&'a str> {
        let own = self.0.iter().find(|tag| tag.0.strip_suffix(direction) == Some(key));
        own.map(|tag| tag.1).or_else(|| self.get(key))
    }
}

/// Whether a value of an access key admits the public, if it says. One of a list is enough.
pub(crate) fn admits(value: &str) -> Option<bool> {
    let one = |value: &str| match value.trim() {
        "yes" | "designated" | "official" | "permissive" | "destination" | "customers"
        | "discouraged" | "dismount" | "optional_sidepath" => Some(true),
        "no" | "private" | "permit" | "residents" | "delivery" | "agricultural" | "forestry"
        | "military" | "emergency" | "psv" | "bus" | "use_sidepath" => Some(false),
        _ => None,
    };
    value.split(';').filter_map(one).max()
}

/// Whether a value of `oneway` allows travel along the way and against it, if it says.
pub(crate) fn directions(value: &str) -> Option<[bool; 2]> {
    match value {
        "yes" | "true" | "1" => Some([true, false]),
        "-1" | "reverse" => Some([false, true]),
        "no" | "false" | "0" | "alternating" => Some([true, true]),
        // It changes direction for hours at a time, so neither can be relied on.
        "reversible" => Some([false, false]),
        _ => None,
    }
}

/// A value of `maxspeed` in km/h, if it gives a number. Of a list, the least counts.
pub(crate) fn speed_limit(value: &str) -> Option<f64> {
    let one = |value: &str| {
        let value = value.trim();
        // A zone such as `DE:zone30` or `DE:zone:30` ends in its limit.
        let value = value.rsplit_once("zone").map_or(value, |zone| zone.1.trim_start_matches(':'));
        let (number, unit) = value.split_at(value.find(char::is_alphabetic).unwrap_or(value.len()));
        let factor = match unit {
            "" | "km/h" | "kmh" | "kph" => 1.0,
            "mph" => KM_PER_MILE,
            "knots" => KM_PER_NAUTICAL_MILE,
            _ => return unit.ends_with("walk").then_some(WALKING_SPEED),
        };
        let speed = number.trim().parse::<f64>().ok()? * factor;
        // Anything else is a slip of the keyboard.
        (1.0..=200.0).contains(&speed).then_some(speed)
    };
    value.split([';', '|']).filter_map(one).min_by(f64::total_cmp)
}

/// A value of `duration` in minutes: `mm`, `hh:mm`, `hh:mm:ss`, or ISO 8601 such as `PT1H30M`.
pub(crate) fn minutes(value: &str) -> Option<f64> {
    let number = |text: &str| text.trim().parse::<f64>().ok().filter(|number| *number >= 0.0);
    let total = if let Some(period) = value.strip_prefix('P') {
        let (days, time) = period.split_once('T').unwrap_or((period, ""));
        let days = if days.is_empty() { 0.0 } else { number(days.strip_suffix('D')?)? };
        let part = |part: &str| {
            let mut units = [('H', 60.0), ('M', 1.0), ('S', 1.0 / 60.0)].into_iter();
            units.find_map(|(unit, size)| Some(number(part.strip_suffix(unit)?)? * size))
        };
        1440.0 * days + time.split_inclusive(['H', 'M', 'S']).map(part).sum::<Option<f64>>()?
    } else {
        match value.split(':').map(number).collect::<Option<Vec<_>>>()?[..] {
            [minutes] => minutes,
            [hours, minutes] => 60.0 * hours + minutes,
            [hours, minutes, seconds] => 60.0 * hours + minutes + seconds / 60.0,
            _ => return None,
        }
    };
    // No crossing takes a month.
    (total > 0.0 && total < 30.0 * 1440.0).then_some(total)
}
