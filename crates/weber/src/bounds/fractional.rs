//! The relaxation's fractional placement of the facilities, and the prices that it implies for
//! customers that it has not seen.
//!
//! By complementary slackness, a customer's price is the unit cost plus charge at which the fractions
//! of facilities that serve it for less add up to one. Any prices give a valid bound, so this only
//! has to be about right.

use crate::bounds::smoothed::SmoothedDual;
use crate::geometry::Point;
use crate::model::reduced::Model;
use crate::tuning::fractional::{BATCH, MARGIN, PIECES};
use location_control::Budget;

/// Each facility as [`PIECES`] equal pieces.
#[derive(Clone, Debug)]
pub(crate) struct Placement(Vec<Piece>);

#[derive(Clone, Copy, Debug)]
struct Piece {
    class: usize,
    site: Point,
    charge: f64,
}

impl Placement {
    /// A systematic sample of each class's pool, in proportion to the sites' weights. There is none
    /// if some class has no weights yet.
    pub(crate) fn new(dual: &SmoothedDual<'_>) -> Option<Self> {
        let (model, mut pieces) = (dual.model, Vec::new());
        for class_pool in &dual.pools {
            let total: f64 = class_pool.pool.iter().map(|pooled| pooled.mean_weight).sum();
            let stride = Some(total / (PIECES * class_pool.copies) as f64).filter(|&x| x > 0.0)?;
            let (class, mut due) = (class_pool.class, 0.5);
            for pooled in class_pool.pool.iter().filter(|pooled| pooled.mean_weight > 0.0) {
                due += pooled.mean_weight / stride;
                let load = model.representative(class).load;
                let charge = if model.capacitated { pooled.charge(load) } else { 0.0 };
                let piece = Piece { class, site: pooled.site, charge };
                pieces.extend(std::iter::repeat_n(piece, due as usize));
                due = due.fract();
            }
        }
        (pieces.len() >= 2 * PIECES).then_some(Self(pieces))
    }

    /// The price of each of a model's customers, unless the budget runs out. It is the mean over the
    /// pieces that bring its supply from a little below one to a little above. That varies less than
    /// the cost at exactly one, and for whole facilities it lies midway between the two cheapest.
    pub(crate) fn prices(&self, model: &Model, budget: &Budget) -> Option<Vec<f64>> {
        let batches = budget.map((0..model.customers()).step_by(BATCH), |first| {
            let mut costs = Vec::with_capacity(self.0.len());
            let price = |customer: usize| {
                costs.clear();
                for pieces in self.0.chunk_by(|a, b| a.class == b.class) {
                    let rate = model.representative(pieces[0].class).rates[customer];
                    let away = |site| model.metric.distance(site, model.point(customer));
                    costs.extend(pieces.iter().map(|piece| rate * away(piece.site) + piece.charge));
                }
                let (cheapest, ..) = costs.select_nth_unstable_by(PIECES + MARGIN, f64::total_cmp);
                cheapest.select_nth_unstable_by(PIECES - MARGIN, f64::total_cmp);
                cheapest[PIECES - MARGIN..].iter().sum::<f64>() / (2 * MARGIN) as f64
            };
            let customers = first..model.customers().min(first + BATCH);
            (!budget.is_spent()).then(|| customers.map(price).collect::<Vec<_>>())
        });
        Some(batches.into_iter().collect::<Option<Vec<_>>>()?.concat())
    }
}
