//! Positions on the earth, taken as a sphere.

/// The earth's mean radius in metres.
const RADIUS: f64 = 6_371_008.8;
/// OpenStreetMap keeps seven decimals of a degree.
pub(crate) const PER_DEGREE: f64 = 1e7;

/// A latitude and a longitude in those steps.
pub(crate) type Position = [i32; 2];

pub(crate) fn degrees(position: Position) -> [f64; 2] {
    position.map(|steps| f64::from(steps) / PER_DEGREE)
}

/// A latitude and a longitude as metres from the earth's centre. Straight lines between such points
/// need no projection, and no care at the poles or the antimeridian.
pub(crate) fn in_space([latitude, longitude]: [f64; 2]) -> [f64; 3] {
    let (sin_lat, cos_lat) = latitude.to_radians().sin_cos();
    let (sin_lon, cos_lon) = longitude.to_radians().sin_cos();
    [cos_lat * cos_lon, cos_lat * sin_lon, sin_lat].map(|axis| RADIUS * axis)
}

/// The point of the surface above this one.
pub(crate) fn lifted(point: [f64; 3]) -> [f64; 3] {
    let height = squared_chord(point, [0.0; 3]).sqrt().max(f64::MIN_POSITIVE);
    point.map(|axis| axis / height * RADIUS)
}

pub(crate) fn squared_chord(a: [f64; 3], b: [f64; 3]) -> f64 {
    a.iter().zip(b).map(|(a, b)| (a - b) * (a - b)).sum()
}

/// The metres of the great circle over a chord of this squared length.
pub(crate) fn arc(squared_chord: f64) -> f64 {
    2.0 * RADIUS * (0.5 * squared_chord.sqrt() / RADIUS).min(1.0).asin()
}

/// The ends of each segment of a line.
pub(crate) fn segments(line: &[Position]) -> impl Iterator<Item = [[f64; 3]; 2]> {
    let mut points = line.iter().map(|&position| in_space(degrees(position)));
    let first = points.next().unwrap_or_default();
    points.scan(first, |previous, next| Some([std::mem::replace(previous, next), next]))
}

/// The metres of each segment of a line.
pub(crate) fn lengths(line: &[Position]) -> impl Iterator<Item = f64> {
    segments(line).map(|[a, b]| arc(squared_chord(a, b)))
}
