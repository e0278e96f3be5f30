//! What a header's words suggest. The values below it have their say elsewhere.

use super::vocabulary::{
    CAPACITIES, CLIENTS, COORDINATES, COSTS, COUNTS, DERIVED, DESTINATIONS, DISTANCES, KEYS,
    MORE_CLIENTS, MORE_DESTINATIONS, MORE_DISTANCES, MORE_ORIGINS, MORE_SITES, NOT_A_TRIP, ORIGINS,
    PLACES, PROPERTIES, QUALIFIERS, RATES, REMARKS, SITES, STATISTICS, STATUSES, TOTAL_POPULATION,
    TOTALS, WEIGHTS, is_among,
};
use crate::clock::TwoParts;
use crate::read::cells::Row;
use crate::read::decode::normalized;
use crate::read::role::Role;
use crate::unit::{Dimension, Unit};

/// A longer cell is prose, or a whole line under the wrong separator.
const LONGEST: usize = 80;

/// A header, taken apart.
#[derive(Clone, Debug, Default)]
pub(super) struct Heading {
    /// Its letters and digits in lower case, without what is in brackets.
    joined: String,
    /// The same, split at every other character.
    parts: Vec<String>,
    /// The parts split again at capitals, without digits: `TotPop90` is `tot` and `pop`.
    words: Vec<String>,
    /// The words in brackets.
    aside: Vec<String>,
    spaced: bool,
    /// Whether it has the sign of a percentage or of a quotient.
    divides: bool,
}

fn words_of(text: &str) -> Vec<String> {
    let (mut words, letters) = (vec![String::new()], text.chars().collect::<Vec<_>>());
    for (at, &letter) in letters.iter().enumerate() {
        let after_lower = at > 0 && letters[at - 1].is_lowercase();
        let before_lower = letters.get(at + 1).is_some_and(|next| next.is_lowercase());
        if !letter.is_alphabetic() || letter.is_uppercase() && (after_lower || before_lower) {
            words.push(String::new());
        }
        if let Some(word) = words.last_mut().filter(|_| letter.is_alphabetic()) {
            word.extend(letter.to_lowercase());
        }
    }
    words.retain(|word| !word.is_empty());
    words
}

impl Heading {
    pub(super) fn new(header: &str) -> Self {
        if header.len() > LONGEST || !header.contains(char::is_alphabetic) {
            return Self::default();
        }
        let mut pieces = header.split(['(', '[']).filter(|piece| !piece.is_empty());
        let name = pieces.next().unwrap_or("").trim();
        let parts = name.split(|c: char| !c.is_alphanumeric()).filter(|part| !part.is_empty());
        let parts: Vec<_> = parts.map(str::to_lowercase).collect();
        Self {
            joined: parts.concat(),
            parts,
            words: words_of(name),
            aside: pieces.flat_map(words_of).collect(),
            spaced: name.contains(' '),
            divides: header.contains('%') || header.to_lowercase().replace(' ', "").contains("/km"),
        }
    }

    fn is(&self, names: &str) -> bool {
        is_among(&self.joined, names)
    }

    fn has_word(&self, names: &str) -> bool {
        self.words.iter().any(|word| is_among(word, names))
    }

    /// Whether a part is one of the `names`, perhaps with a year, and no part makes it a label.
    fn has_part(&self, names: &str) -> bool {
        let stem = |part: &String| is_among(part.trim_end_matches(char::is_numeric), names);
        let label = |part: &String| is_among(part, "id name point density rank");
        self.parts.iter().any(stem) && !self.parts.iter().any(label)
    }

    /// Whether some word is one of the `names`, and every other is `harmless` or a unit.
    fn says_only(&self, names: &str, harmless: &[&str]) -> bool {
        let idle = |word: &str| harmless.iter().any(|list| is_among(word, list));
        let fits =
            |word: &String| is_among(word, names) || idle(word) || Unit::named(word).is_some();
        self.has_word(names) && self.words.iter().all(fits)
    }

    /// Whether it names the ids of one kind of place, as `id_orig` does and `Site 1` does not.
    fn identifies(&self, names: &str) -> bool {
        let numbered = self.joined.contains(char::is_numeric);
        let own = self.words.iter().filter(|word| !is_among(word, KEYS) && *word != "zone");
        let mut own: Vec<_> = own.collect();
        // `to_customer` is the clients, at whichever end of the trip they are.
        if own.len() == 2 {
            own.retain(|word| !is_among(word, MORE_ORIGINS) && !is_among(word, MORE_DESTINATIONS));
        }
        // A lone `d` is as likely the distance.
        !numbered && self.joined.len() > 1 && matches!(own[..], [only] if is_among(only, names))
    }

    fn is_axis(&self, letter: &str, compass: &str) -> bool {
        // `Store X` is a site, and `store_x` a coordinate.
        let owners = if self.spaced { ["", ""] } else { [MORE_CLIENTS, MORE_SITES] };
        let compact = self.joined.strip_prefix(letter).or(self.joined.strip_suffix(letter));
        // R calls the columns of a matrix `X1`, `X2` and so on.
        let numbered = self.words == [letter] && self.joined != letter;
        self.says_only(&format!("{letter} {compass}"), &[COORDINATES, owners[0], owners[1]])
            && !numbered
            || compact.is_some_and(|rest| is_among(rest, COORDINATES))
    }

    fn is_angle(&self, names: &str) -> bool {
        let stem = self.joined.trim_end_matches(char::is_numeric);
        let beside = |name| stem.strip_suffix(name).or(stem.strip_prefix(name));
        let affix = |rest| is_among(rest, "intpt cent pt dec dd deg geo gps wgs");
        self.has_word(names) && !self.has_word(KEYS)
            || names.split(' ').filter_map(beside).any(affix)
    }

    /// How well it suits a role, 0 being best. Equal ranks are ambiguous.
    pub(super) fn rank(&self, role: Role) -> Option<usize> {
        if self.joined.is_empty() {
            return None;
        }
        let tests: &[bool] = match role {
            Role::Id => &[
                self.is("id"),
                self.is("name"),
                self.is(SITES) || self.is(CLIENTS),
                self.is("code label key town city place node objectid geoid fid"),
                self.parts.last().is_some_and(|part| is_among(part, "id name")),
            ],
            // Rank 2 of an axis is a guess, which yields to any plainer pair of coordinates.
            Role::X => &[
                self.is("x xcoord xcoordinate coordx pointx posx easting east utmx"),
                false,
                self.is_axis("x", "easting rechtswert") || self.is("utme utmeast eastm eastkm"),
            ],
            Role::Y => &[
                self.is("y ycoord ycoordinate coordy pointy posy northing north utmy"),
                false,
                self.is_axis("y", "northing hochwert") || self.is("utmn utmnorth northm northkm"),
            ],
            Role::Lat => &[
                self.is("lat latitude latitud breitengrad"),
                self.has_part("lat latitude"),
                self.is_angle("lat latitude latitud latitudine"),
            ],
            Role::Lon => &[
                self.is("lon long lng longitude longitud längengrad"),
                self.has_part("lon long lng longitude"),
                self.is_angle("lon long lng longitude longitud longitudine"),
            ],
            Role::Weight if self.is_rate() => &[],
            Role::Weight => &[
                self.is(WEIGHTS),
                self.is("w"),
                self.mentions_weight() && !self.is_derived(),
                self.mentions_weight(),
            ],
            Role::Client => &[
                self.is(CLIENTS),
                self.is(ORIGINS),
                self.identifies(MORE_CLIENTS) || self.words.len() > 1 && self.identifies("demand"),
                self.identifies(MORE_ORIGINS),
                self.is("name id"),
                self.is(DESTINATIONS),
                self.identifies(MORE_DESTINATIONS),
            ],
            Role::Site => &[
                self.is(SITES),
                self.is(DESTINATIONS),
                self.identifies(MORE_SITES),
                self.identifies(MORE_DESTINATIONS),
                self.is(ORIGINS),
                self.identifies(MORE_ORIGINS),
                self.is("name"),
            ],
            Role::Node => &[
                self.is("node nodeid nodeno nearestnode vertex vertexid junction junctionid"),
                self.is("osmid"),
            ],
            Role::Distance => &[self.mentions_distance()],
            Role::Demand => &[],
            Role::Group => &[self.is("group sitegroup")],
            Role::Geometry => &[self.is("geometry geom thegeom wkt shape wkbgeometry")],
        };
        tests.iter().position(|&passed| passed)
    }

    fn mentions_weight(&self) -> bool {
        self.has_part(WEIGHTS)
            || self.has_part(TOTAL_POPULATION)
            || self.says_only(WEIGHTS, &["total tot sum est estimate cy"])
    }

    fn mentions_distance(&self) -> bool {
        let worded =
            (self.has_word(DISTANCES) || self.has_word(MORE_DISTANCES)) && !self.has_word(KEYS);
        (self.has_part(DISTANCES) || worded || self.is("min mi sec")) && !self.has_word(NOT_A_TRIP)
    }

    /// Demand per day is still demand.
    fn is_periodic(&self) -> bool {
        self.has_word("day week month year annum hour") && self.has_word("per")
    }

    /// Whether it is an average, a limit or a quotient, which is a weight only for lack of a better.
    pub(super) fn is_derived(&self) -> bool {
        self.has_word(DERIVED) && !self.is_periodic()
    }

    /// Whether it speaks of a weight, but as a density, a share or a label of it.
    pub(super) fn is_rate(&self) -> bool {
        let aside = |word: &String| is_among(word, "density share pct percent km mi sqkm sqmi ha");
        let rate = self.has_word(RATES) && !self.is_periodic()
            || self.aside.iter().any(aside)
            || self.divides;
        self.mentions_weight() && rate
    }

    /// Whether it is a weight with nothing unknown about it, such as `Total demand (t)`.
    pub(super) fn is_plain_weight(&self) -> bool {
        self.says_only(&format!("{WEIGHTS} {TOTAL_POPULATION}"), &[QUALIFIERS]) && !self.is_rate()
    }

    pub(super) fn is_count(&self) -> bool {
        self.says_only(COUNTS, &[QUALIFIERS])
    }

    pub(super) fn is_density(&self) -> bool {
        self.says_only("density dens", &[WEIGHTS])
            || self.is_rate() && self.says_only(WEIGHTS, &[RATES, DERIVED])
    }

    /// Whether it is a distance and no more, unlike `dist_A` in a matrix.
    pub(super) fn is_plain_distance(&self) -> bool {
        let names = format!("{DISTANCES} {MORE_DISTANCES}");
        let harmless = "total travel drive driving walk road network agg in";
        self.says_only(&names, &[harmless]) && !self.joined.contains(char::is_numeric)
    }

    /// Whether it names the clients or the sites outright, and not the ends of a trip.
    pub(super) fn names_side(&self, role: Role) -> bool {
        matches!(self.rank(role), Some(0 | 2))
    }

    /// Whether it names the places that the rows of a matrix stand for, as `From/To` does.
    pub(super) fn is_corner(&self) -> bool {
        let leads = |word: &String| is_among(word, CLIENTS) || is_among(word, ORIGINS);
        self.parts.first().is_some_and(leads)
            || self.rank(Role::Client).is_some_and(|rank| rank < 4)
            || self.is("rowlabels")
    }

    /// Whether it says that the rows of a matrix are the sites, as `Facility\Customer` does.
    pub(super) fn heads_sites(&self) -> bool {
        let both = matches!(&self.words[..], [first, second] if is_among(first, MORE_SITES) && is_among(second, MORE_CLIENTS));
        both || self.names_side(Role::Site)
    }

    /// Whether it names an average, which may be weighted in any way.
    pub(super) fn is_mean(&self) -> bool {
        self.has_word("mean avg average median")
    }

    /// Whether it heads ids or names of any kind.
    pub(super) fn is_label(&self) -> bool {
        let keyed = self.words.last().is_some_and(|word| is_among(word, KEYS));
        let placed = self.says_only(PLACES, &[KEYS]) && !self.spaced;
        keyed || placed || self.has_word("id") || self.is_index() || self.rank(Role::Id).is_some()
    }

    /// Whether it heads the labels of a matrix. `Zone 1` and `Depot` may well be sites.
    pub(super) fn is_plain_label(&self) -> bool {
        let numbered = self.joined.contains(char::is_numeric) && !self.has_word("geoid");
        self.is_index()
            || !numbered
                && (self.says_only(PLACES, &[KEYS]) || self.says_only(KEYS, &[MORE_CLIENTS]))
    }

    /// Whether it is what data frames call a column of row numbers.
    pub(super) fn is_index(&self) -> bool {
        self.is("unnamed0 index row rowid field1 level0")
    }

    /// Whether it heads codes, which look like numbers.
    pub(super) fn is_code(&self) -> bool {
        self.is("id fid objectid geoid zip zipcode postcode plz fips code")
            || self.identifies(MORE_CLIENTS) && self.has_word(KEYS)
            || self.says_only(PLACES, &[KEYS]) && self.has_word("id code")
    }

    pub(super) fn is_plain_axis(&self) -> bool {
        [Role::X, Role::Y, Role::Lat, Role::Lon].iter().any(|&role| self.rank(role) == Some(0))
    }

    pub(super) fn is_remark(&self) -> bool {
        self.is(REMARKS)
    }

    pub(super) fn is_property(&self) -> bool {
        self.has_word(PROPERTIES)
    }

    /// Whether it has the name of some coordinate, even one that is not taken unasked.
    pub(super) fn suggests_coordinate(&self) -> bool {
        let axes = [Role::X, Role::Y, Role::Lat, Role::Lon];
        let lettered = !self.spaced && self.words.len() > 1 && self.has_word("x y");
        let named =
            self.has_word("coord koord utm rechts hoch breite länge laenge abscissa ordinate");
        !self.is_compass() && (lettered || named || axes.iter().any(|&a| self.rank(a).is_some()))
    }

    pub(super) fn is_compass(&self) -> bool {
        self.is("north south east west")
    }

    pub(super) fn is_capacity(&self) -> bool {
        self.says_only(CAPACITIES, &[QUALIFIERS, MORE_SITES, WEIGHTS, COUNTS, "max maximum"])
    }

    pub(super) fn is_cost(&self) -> bool {
        let kinds = "fixed fix opening open setup set up build building construction eur usd gbp k";
        self.says_only(COSTS, &[QUALIFIERS, MORE_SITES, kinds]) || self.is("fixedcharge fixkosten")
    }

    /// The same, where no site can be mistaken for it, so that any other word may stand beside it.
    pub(super) fn mentions_capacity_or_cost(&self) -> bool {
        self.mentions_capacity() || self.mentions_cost()
    }

    pub(super) fn mentions_capacity(&self) -> bool {
        self.is_capacity() || self.has_word("capacity")
    }

    pub(super) fn mentions_cost(&self) -> bool {
        self.is_cost() || self.has_word("cost costs rent capex") && !self.has_word("living")
    }

    pub(super) fn is_status(&self) -> bool {
        self.says_only(STATUSES, &[MORE_SITES, "is must already flag"])
    }

    pub(super) fn is_total(&self) -> bool {
        self.is(TOTALS)
    }

    /// Whether it may name a sum or a mean of the other cells, if the values agree.
    pub(super) fn is_statistic(&self) -> bool {
        self.has_word(TOTALS) || self.has_word(STATISTICS)
    }

    /// The unit that it names, as `x_km` and `Time (min)` do.
    pub(super) fn unit(&self) -> Option<Unit> {
        let words = self.words.iter().chain(&self.aside);
        // In `min_distance_km` the last one counts.
        let unit = words.filter_map(|word| Unit::named(word)).next_back()?;
        let is_time = self.has_word("time duration traveltime drivetime walktime");
        let is_length = self.has_word("distance dist length") && self.words[0] == "min";
        let clash = match unit.dimension {
            Dimension::Length => is_time,
            Dimension::Time => is_length,
        };
        (!clash).then_some(unit)
    }

    /// What `04:30` is under a header such as `Time (mm:ss)`.
    pub(super) fn two_parts(&self) -> Option<TwoParts> {
        let has = |name: &str| self.words.iter().chain(&self.aside).any(|word| word == name);
        match (has("hh") || has("h"), has("mm"), has("ss")) {
            (true, true, false) => Some(TwoParts::HoursMinutes),
            (false, true, true) => Some(TwoParts::MinutesSeconds),
            _ => None,
        }
    }
}

/// Whether two headers differ as those of two axes do: `px` and `py`, `E` and `N`, `x1` and `x2`.
pub(super) fn are_axes(first: &str, second: &str) -> bool {
    let (one, other) = (first.to_lowercase(), second.to_lowercase());
    let swapped = |from, to| one.contains(from) && one.replacen(from, to, 1) == other;
    let pairs = [["e", "n"], ["n", "e"], ["x1", "x2"], ["ost", "nord"], ["est", "nord"]];
    let compact =
        !first.contains(' ') && (swapped("x", "y") || swapped("east", "north") && one != "east");
    compact || pairs.contains(&[&one, &other])
}

/// The columns that a user means by `name`: as spelt, else in any case and spacing.
pub(super) fn positions(header: Row, name: &str) -> Vec<usize> {
    let name = normalized(name.trim());
    let plain = |text: &str| text.to_lowercase().replace(|c: char| !c.is_alphanumeric(), "");
    let wanted = plain(&name);
    let such = |test: &dyn Fn(&str) -> bool| -> Vec<_> {
        (0..header.width()).filter(|&column| test(header.cell(column))).collect()
    };
    Some(such(&|cell| cell == name))
        .filter(|exact| !exact.is_empty())
        .unwrap_or_else(|| such(&|cell| !wanted.is_empty() && plain(cell) == wanted))
}

/// The column that a user means by a header or a 1-based position.
pub(super) fn position(header: Row, name: &str) -> Option<usize> {
    let number = name.parse::<usize>().ok().filter(|n| (1..=header.len()).contains(n));
    number.map(|number| number - 1).or_else(|| positions(header, name).first().copied())
}
