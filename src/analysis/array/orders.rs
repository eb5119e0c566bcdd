//! The diffraction orders of a lattice under one incident wave.

use std::f64::consts::TAU;

use nalgebra::Vector2;

use super::layout::PeriodicArray;
use crate::base::error::{Result, refuse_past_limit};

/// Each order costs up to three sums over the current.
const MOST_ORDERS: f64 = 1e5;

pub(super) struct Order {
    /// m and n.
    pub numbers: [i64; 2],
    /// Its wave vector along the array, in 1/nm.
    pub in_plane: Vector2<f64>,
}

impl PeriodicArray {
    /// b₁ and b₂, with a_i·b_j = 2π δ_ij.
    fn reciprocal_vectors(&self) -> [Vector2<f64>; 2] {
        let [a, b] = self.vectors_nm();
        let scale = TAU / a.perp(&b);
        [
            Vector2::new(b.y, -b.x) * scale,
            Vector2::new(-a.y, a.x) * scale,
        ]
    }

    /// Those whose wave vector along the array is shorter than `widest`, sorted by m and then by n.
    /// `incident` is that of the zeroth order.
    pub(super) fn orders_within(&self, incident: Vector2<f64>, widest: f64) -> Result<Vec<Order>> {
        // K·a_i is 2π times the order's number, more than it is for the incident wave.
        let [along_a, along_b] = self.vectors_nm().map(|vector| {
            let middle = -incident.dot(&vector) / TAU;
            let reach = widest * vector.norm() / TAU;
            [(middle - reach).ceil(), (middle + reach).floor()]
        });
        let count = (along_a[1] - along_a[0] + 1.0) * (along_b[1] - along_b[0] + 1.0);
        if count > MOST_ORDERS {
            refuse_past_limit!(
                "the lattice has about {count:.0e} diffraction orders, past the limit of {MOST_ORDERS}; \
                 check its unit and the wavelength"
            );
        }
        let [first, second] = self.reciprocal_vectors();
        let mut orders = Vec::new();
        for m in along_a[0] as i64..=along_a[1] as i64 {
            for n in along_b[0] as i64..=along_b[1] as i64 {
                let in_plane = incident + first * m as f64 + second * n as f64;
                if in_plane.norm() < widest {
                    orders.push(Order {
                        numbers: [m, n],
                        in_plane,
                    });
                }
            }
        }
        Ok(orders)
    }

    /// Whether an order other than the zeroth travels in a medium with this `wavenumber`.
    pub(super) fn diffracts(&self, incident: Vector2<f64>, wavenumber: f64) -> Result<bool> {
        // A conductor's index would make the list endless, and a neighbour of the zeroth order is enough.
        let [first, second] = self.reciprocal_vectors();
        let enough = 1.01 * (incident.norm() + first.norm().min(second.norm()));
        let orders = self.orders_within(incident, wavenumber.min(enough))?;
        Ok(orders.iter().any(|order| order.numbers != [0, 0]))
    }
}
