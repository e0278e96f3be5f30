//! Sorting points along a Hilbert curve, so that every run of them is compact in space.

use crate::distance::BoundingBox;

/// The curve fills a square grid with this many cells a side.
const SIDE: u32 = 1 << 16;
/// More points than this in one cell are sorted again on a grid of their own, so that a far outlier
/// does not leave the rest in no order.
const CROWDED: usize = 8;

/// Sorts `indices` by the places of their points on the curve.
pub(super) fn sort(points: &[[f64; 2]], indices: &mut [usize]) {
    // The reads are scattered. In a loop of their own, many are under way at once.
    let located: Vec<_> = indices.iter().map(|&at| points[at]).collect();
    let BoundingBox { low, high } = BoundingBox::around(located.iter().copied());
    let scale = f64::from(SIDE - 1) / (high[0] - low[0]).max(high[1] - low[1]);
    if !(scale.is_finite() && scale > 0.0) {
        return;
    }
    let keyed = |(point, &index): ([f64; 2], &usize)| {
        let cell = |axis: usize| ((point[axis] - low[axis]) * scale) as u32;
        u64::from(place_on_curve(cell(0), cell(1))) << 32 | index as u64
    };
    let mut keys: Vec<u64> = located.into_iter().zip(&*indices).map(keyed).collect();
    keys.sort_unstable();
    indices.iter_mut().zip(&keys).for_each(|(index, &key)| *index = key as u32 as usize);
    let mut start = 0;
    for cell in keys.chunk_by(|a, b| a >> 32 == b >> 32) {
        if cell.len() > CROWDED {
            sort(points, &mut indices[start..start + cell.len()]);
        }
        start += cell.len();
    }
}

/// Descends through the squares that hold the cell, four bits of each coordinate at a time.
fn place_on_curve(x: u32, y: u32) -> u32 {
    let (mut place, mut orientation) = (0, 0);
    for shift in [12, 8, 4, 0] {
        let step = STEPS[(orientation << 8 | (x >> shift & 15) << 4 | y >> shift & 15) as usize];
        (place, orientation) = (place << 8 | u32::from(step & 255), u32::from(step >> 8));
    }
    place
}

/// For each orientation and each cell of a square of side 16, the cell's orientation above its place
/// on the curve. An orientation has one bit for transposing, and one for turning by half a circle.
static STEPS: [u16; 1024] = {
    let (mut steps, mut entry) = ([0; 1024], 0_u16);
    while entry < 1024 {
        let (mut transposed, mut turned, mut place, mut bit) = (entry >> 8 & 1, entry >> 9, 0, 4);
        while bit > 0 {
            bit -= 1;
            let (x, y) = ((entry >> (4 + bit) & 1) ^ turned, (entry >> bit & 1) ^ turned);
            let (right, up) = if transposed == 1 { (y, x) } else { (x, y) };
            place = place << 2 | ((3 * right) ^ up);
            // The lower quadrants are transposed, and the lower right is turned too.
            if up == 0 {
                (transposed, turned) = (transposed ^ 1, turned ^ right);
            }
        }
        steps[entry as usize] = turned << 9 | transposed << 8 | place;
        entry += 1;
    }
    steps
};

#[cfg(test)]
mod tests {
    #[test]
    fn successive_cells_of_a_grid_are_adjacent() {
        let mut cells: Vec<_> = (0..4096_u32).map(|cell| (cell / 64, cell % 64)).collect();
        cells.sort_by_key(|&(x, y)| super::place_on_curve(x, y));
        assert!(cells.windows(2).all(|w| w[0].0.abs_diff(w[1].0) + w[0].1.abs_diff(w[1].1) == 1));
    }
}
