//! A user's own current, given as a function of position.

use fearless_simd::{Level, prelude::*};

use super::{Current, Integration, Ring, integrate};
use crate::case::{Expansion, Vector, Wave, limits};
use crate::cubature::{Bandwidth, Tolerance, check_radii, node_position, unknown_bandwidth, unknown_radial_rate};
use crate::error::{Result, brief, refuse};
use crate::lanes::{Cx, LANES, Wide};

type Function<'a> = dyn Fn([f64; 3]) -> Vector + Sync + 'a;

struct Closure<'a> {
    current: &'a Function<'a>,
    radial_rate: f64,
}

/// The multipoles of a current density, by adaptive quadrature over a ball around the origin.
///
/// `current` takes a position in nm and returns J in A/m². `radii_nm` are the outer radii of the
/// ball's layers: J may jump there, and should be smooth elsewhere. A peak narrower than about 1%
/// of the ball may fall between the first nodes.
///
/// ```
/// use anapole::{Complex64, Expansion, Tolerance, Wave, integrate_current};
///
/// // A current that circles the z axis is a magnetic dipole.
/// let swirl = |[x, y, _]: [f64; 3]| [-y, x, 0.0].map(Complex64::from);
/// let result = integrate_current(&[50.0], Wave::new(600.0, 1.0)?, Expansion::default(), Tolerance::default(), swirl)?;
/// let sections = result.multipoles.cross_sections();
/// assert!(result.converged && sections.dipoles.p < 1e-20 * sections.dipoles.m);
/// # Ok::<(), anapole::Error>(())
/// ```
pub fn integrate_current(
    radii_nm: &[f64],
    wave: Wave,
    expansion: Expansion,
    tolerance: Tolerance,
    current: impl Fn([f64; 3]) -> Vector + Sync,
) -> Result<Integration> {
    Closure::integrate(&current, radii_nm, wave, expansion, tolerance)
}

impl Closure<'_> {
    /// Not generic, so that the vector kernels are compiled once and not for every caller.
    fn integrate(
        current: &Function,
        radii_nm: &[f64],
        wave: Wave,
        expansion: Expansion,
        tolerance: Tolerance,
    ) -> Result<Integration> {
        check_radii(radii_nm)?;
        check_reach(&wave, radii_nm[radii_nm.len() - 1])?;
        let closure = Closure { current, radial_rate: unknown_radial_rate(radii_nm) };
        integrate(&closure, radii_nm, wave, expansion.into(), tolerance, Level::new())
    }
}

/// Refuses a current that extends too many wavelengths from the origin.
pub(super) fn check_reach(wave: &Wave, radius_nm: f64) -> Result<()> {
    let size = wave.size(radius_nm).0;
    if !limits::within(size, &(0.0..=limits::INTEGRATED_PHASE)) {
        refuse!(Limit: "the current reaches {} nm from the origin, where k r = {} is past the limit of {}; check the length unit, the wavelength and the origin",
            brief(radius_nm), brief(size), limits::INTEGRATED_PHASE);
    }
    Ok(())
}

impl Current for Closure<'_> {
    type Shells<S: Simd> = ([f64; LANES], usize);

    fn radial_rate(&self, _: usize) -> f64 {
        self.radial_rate
    }

    fn bandwidth(&self, _: usize, _: f64, _: f64) -> Bandwidth {
        unknown_bandwidth()
    }

    #[inline(always)]
    fn empty_shells<S: Simd>(&self, _: S) -> Self::Shells<S> {
        ([0.0; LANES], 0)
    }

    #[inline(always)]
    fn set_radii<S: Simd>(&self, shells: &mut Self::Shells<S>, _: usize, radii_nm: Wide<S>, used: usize) {
        *shells = (radii_nm.to_array(), used);
    }

    #[inline(always)]
    fn evaluate<S: Simd>(&self, (radii_nm, used): &Self::Shells<S>, ring: &Ring<S>, currents: &mut [[Cx<Wide<S>>; 3]]) {
        let polar = &ring.polar_rule.nodes()[ring.polar_index];
        for (azimuth, wide) in ring.azimuths.iter().zip(currents) {
            for (lane, &radius) in radii_nm[..*used].iter().enumerate() {
                let current = (self.current)(node_position(radius, polar, (azimuth.cosine[0], azimuth.sine[0])));
                for (component, value) in wide.iter_mut().zip(current) {
                    component.set_lane(lane, value);
                }
            }
        }
    }
}
