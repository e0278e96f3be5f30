//! A smaller instance that resembles a large one.

use crate::instance::Distances;
use crate::metric::{Embedding, squared_chord};
use crate::order::TILE;
use crate::view::Costs;
use crate::{Instance, Rounding};

impl Costs<'_> {
    /// An instance with the same sites in which each few neighbouring clients are one, at their
    /// centre of gravity, and the new index of each of the view's clients. Its bounds do not hold
    /// for this one. There is none for a table.
    pub fn coarsened(&self) -> Option<(Instance, Vec<usize>)> {
        let fine = self.instance();
        let distances = match &fine.distances {
            Distances::Plane(points) => Distances::Plane(self.centres(points)),
            Distances::Sphere(points) => Distances::Sphere(self.centres(points)),
            Distances::Dense(_) | Distances::Sparse(_) => return None,
        };
        let instance = Instance {
            weights: self.weights().chunks(TILE).map(|weights| weights.iter().sum()).collect(),
            roles: fine.roles.clone(),
            distances,
            rounding: Rounding::None,
            degrees: None,
            client_ids: None,
            site_ids: None,
            diameter: 2.0 * fine.diameter + 1.0,
            step: None,
        };
        Some((instance, (0..self.clients().len()).map(|client| client / TILE).collect()))
    }

    fn centres<const N: usize>(&self, points: &Embedding<N>) -> Embedding<N> {
        let centre = |(clients, weights): (&[usize], &[f64])| {
            let total: f64 = weights.iter().sum();
            let members = || clients.iter().zip(weights);
            let mean = std::array::from_fn(|axis| {
                members()
                    .map(|(&client, weight)| weight / total * points.clients[client][axis])
                    .sum()
            });
            let length = points.sphere.map_or(1.0, |_| squared_chord(&mean, &[0.0; N]).sqrt());
            if length > 0.0 {
                mean.map(|coordinate: f64| coordinate / length)
            } else {
                points.clients[clients[0]]
            }
        };
        let clients =
            self.clients().chunks(TILE).zip(self.weights().chunks(TILE)).map(centre).collect();
        Embedding {
            clients,
            sites: points.sites.clone(),
            sphere: points.sphere,
            rounding: Rounding::None,
        }
    }
}
