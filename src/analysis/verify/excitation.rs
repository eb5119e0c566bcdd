//! Reads a sphere's Mie coefficients off its multipoles under any light; theory (47).

use std::f64::consts::FRAC_1_SQRT_2;

use num_complex::Complex64;

use super::amplitudes::moment_as_coefficients;
use crate::base::error::Result;
use crate::math::cubature::norm;
use crate::model::case::CoefficientName;
use crate::model::incident::IncidentLight;
use crate::model::tensors::Dipole;
use crate::numeric::multipole::Multipoles;

/// One multipole or term, split into its part along the light's own and the rest.
pub(crate) struct Excitation {
    /// The size of the light's part. A plane wave of 1 V/m has 1.
    pub strength: f64,
    /// For a sphere, its coefficient times that strength.
    pub amplitude: Complex64,
    /// The norm of the rest, which a sphere does not have.
    pub stray: f64,
}

impl Excitation {
    /// Nothing if the multipoles do not reach that far.
    ///
    /// A Cartesian moment is held against the field at the centre, which comes from no series. So
    /// its check also tests the light's coefficients, from which J was formed.
    pub fn of(
        light: &IncidentLight,
        multipoles: &Multipoles,
        name: CoefficientName,
    ) -> Result<Option<Self>> {
        if let Some(dipole) = Dipole::of_name(name) {
            let at_centre = light.at_centre[name.kind];
            let moment = moment_as_coefficients(multipoles, dipole);
            return Ok(Some(Self::along(at_centre.as_slice(), &moment, 1.0)));
        }
        let series = multipoles.family(name.kind).get(name.order - 1);
        let Some(by_m) = series.and_then(|series| series.part(name.term)) else {
            return Ok(None);
        };
        let incident = light.of_order(name.kind, name.order)?;
        if by_m.len() != incident.len() {
            return Ok(None);
        }
        Ok(Some(Self::along(&incident, by_m, FRAC_1_SQRT_2)))
    }

    fn along(incident: &[Complex64], found: &[Complex64], scale: f64) -> Self {
        let size = norm(incident.iter().copied());
        // Where the light has no such part, all that was found is stray.
        let unit = |value: &Complex64| {
            if size > 0.0 {
                value / size
            } else {
                Complex64::ZERO
            }
        };
        let pairs = incident.iter().map(unit).zip(found);
        let amplitude: Complex64 = pairs.clone().map(|(unit, found)| unit.conj() * found).sum();
        Self {
            strength: scale * size,
            amplitude: scale * amplitude,
            stray: scale * norm(pairs.map(|(unit, found)| found - unit * amplitude)),
        }
    }
}
