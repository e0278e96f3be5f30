//! A facility as the solvers see it, and the classes of identical ones.

use allocation::continuous::Load;
use std::collections::HashMap;
use std::sync::Arc;

#[derive(Clone, Debug)]
pub(crate) struct Facility {
    /// The least and the most that it ships in any solution.
    pub(crate) load: Load,
    /// The unit cost to each customer.
    pub(crate) rates: Arc<[f64]>,
    /// A cost for each unit shipped, whatever the distance: the thesis's λ.
    pub(crate) charge: f64,
    /// Its position in the instance.
    pub(super) origin: usize,
}

/// The positions of the facilities with each capacity and row of unit costs.
pub(super) fn group(facilities: &[Facility]) -> Vec<Vec<usize>> {
    let mut classes: Vec<Vec<usize>> = Vec::new();
    let mut alike: HashMap<[u64; 2], Vec<usize>> = HashMap::new();
    let mut digest = 0;
    for (at, facility) in facilities.iter().enumerate() {
        let rates = &facility.rates;
        if at == 0 || !Arc::ptr_eq(rates, &facilities[at - 1].rates) {
            digest = rates.iter().fold(0_u64, |sum, rate| sum.rotate_left(7) ^ rate.to_bits());
        }
        let key = [facility.load.most.to_bits(), digest];
        let known = alike.entry(key).or_default();
        let same = |other: &Arc<[f64]>| Arc::ptr_eq(rates, other) || rates == other;
        match known.iter().find(|&&class| same(&facilities[classes[class][0]].rates)) {
            Some(&class) => classes[class].push(at),
            None => {
                known.push(classes.len());
                classes.push(vec![at]);
            }
        }
    }
    classes
}
