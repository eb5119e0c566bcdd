//! The field of a point dipole, and its expansion about the sphere's centre; theory (43) and (44).

use nalgebra::Vector3;
use num_complex::Complex64;

use super::coefficients::{FieldPair, LightCoefficients};
use crate::base::error::Result;
use crate::math::special::{Argument, Legendre, Pair, Riccati, SecondKind};
use crate::model::case::{ByKind, Direction, Emitter, Kind, Wave};

/// An emitter, with its position times k.
#[derive(Clone, Copy, Debug)]
pub(crate) struct PointDipole {
    kind: Kind,
    pub position: Vector3<f64>,
    pub moment: Vector3<Complex64>,
}

impl PointDipole {
    pub(super) fn new(emitter: &Emitter, wave: &Wave) -> Self {
        Self {
            kind: emitter.kind,
            position: Vector3::from(emitter.position_nm) * wave.wavenumber_per_nm(),
            moment: emitter.moment.into(),
        }
    }

    pub(super) fn direction(&self) -> Result<Direction> {
        Direction::new(self.position.into())
    }

    /// The same as seen in the frame of its own direction, where it lies on the z axis.
    pub(super) fn on_axis(&self) -> Result<Self> {
        let frame = self.direction()?.frame().map(Complex64::from);
        Ok(Self {
            kind: self.kind,
            position: Vector3::z() * self.position.norm(),
            moment: frame.tr_mul(&self.moment),
        })
    }

    /// Its own fields, from those that an electric dipole of its moment would have.
    fn own(&self, of_electric: FieldPair) -> FieldPair {
        match self.kind {
            Kind::Electric => of_electric,
            Kind::Magnetic => ByKind {
                electric: -of_electric.magnetic,
                magnetic: of_electric.electric,
            },
        }
    }

    /// At another position k r.
    pub(super) fn field_pair(&self, position: Vector3<f64>) -> FieldPair {
        let offset = position - self.position;
        let distance = offset.norm();
        let unit = (offset / distance).map(Complex64::from);
        let along = unit * unit.dot(&self.moment);
        let far = Complex64::cis(distance) / distance;
        let middle = far * Complex64::I / distance;
        let near = far / (distance * distance);
        self.own(ByKind {
            electric: (self.moment - along) * far
                + (along.scale(3.0) - self.moment) * (near - middle),
            magnetic: unit.cross(&self.moment) * (far + middle),
        })
    }

    /// k F/E0 along `direction`, with distances from the sphere's centre.
    pub fn far_field(&self, direction: Direction) -> Vector3<Complex64> {
        let unit = direction.unit().map(Complex64::from);
        let phase = Complex64::cis(-direction.unit().dot(&self.position));
        let fields = self.own(ByKind {
            electric: self.moment - unit * unit.dot(&self.moment),
            magnetic: unit.cross(&self.moment),
        });
        fields.electric * phase
    }

    /// p and q, which describe its field between the centre and itself.
    pub(super) fn inner_coefficients(&self, orders: usize) -> Result<LightCoefficients> {
        let argument = Argument::along(Complex64::ONE, self.position.norm(), SecondKind::Outgoing);
        let mut riccati = Riccati::new(0.0);
        riccati.fill_eta(&argument, orders);
        // η is iξ.
        self.coefficients(&riccati.eta, -Complex64::I)
    }

    /// p̃ and q̃, which describe its field farther out than itself.
    pub(super) fn outer_coefficients(&self, orders: usize) -> Result<LightCoefficients> {
        let mut riccati = Riccati::new(0.0);
        riccati.fill_host_psi(self.position.norm(), orders);
        let psi: Vec<Pair<f64>> = (0..=orders).map(|order| riccati.psi(order)).collect();
        self.coefficients(&psi, Complex64::ONE)
    }

    /// For the radial function that is `factor` times the `functions`, which begin at l = 0.
    fn coefficients(
        &self,
        functions: &[Pair<f64>],
        factor: Complex64,
    ) -> Result<LightCoefficients> {
        let orders = functions.len() - 1;
        let direction = self.direction()?;
        let largest_m = if direction.polar.sine == 0.0 {
            1
        } else {
            orders
        };
        let x = self.position.norm();
        let moment = direction.frame().map(Complex64::from).tr_mul(&self.moment);
        let [theta, phi, outward] = moment.into();
        let turn = Complex64::new(direction.azimuth.cosine, -direction.azimuth.sine);

        let mut coefficients = LightCoefficients::zeros(orders, largest_m);
        coefficients.add(direction.polar, |order, m, Legendre { p, tau, pi }| {
            let l = order as f64;
            let value = Complex64::from(functions[order].value);
            let derivative = (l + 1.0) * value / x - Complex64::from(functions[order].next);
            let of_n = l * (l + 1.0) * p * outward * value / (x * x)
                + (tau * theta - Complex64::I * pi * phi) * derivative / x;
            let of_m = (pi * theta - Complex64::I * tau * phi) * value / x;
            let common = factor * turn.powi(m as i32) * Complex64::I.powi(1 - order as i32);
            let p = Complex64::I * common * of_n;
            let q = common * of_m;
            match self.kind {
                Kind::Electric => ByKind {
                    electric: p,
                    magnetic: q,
                },
                Kind::Magnetic => ByKind {
                    electric: Complex64::I * q,
                    magnetic: Complex64::I * p,
                },
            }
        });
        for (of_order, function) in coefficients.orders.iter_mut().zip(&functions[1..]) {
            of_order.exponent = function.exponent;
        }
        Ok(coefficients)
    }
}
