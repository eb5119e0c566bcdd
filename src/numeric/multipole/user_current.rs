//! A user's own current, given as a function of position.

use std::ops::Range;
use std::sync::{Mutex, PoisonError};

use fearless_simd::Simd;
use num_complex::Complex64;

use super::adaptive::{Current, Integration, Ring, integrate};
use crate::base::cancel;
use crate::base::error::{Error, Result};
use crate::math::cubature::{
    Bandwidth, SphereRule, Tolerance, check_radii, node_position, unknown_radial_rate,
};
use crate::math::lanes::{Cx, Wide, chosen_level};
use crate::math::spherical::SphericalVector;
use crate::model::case::{Expansion, Vector, Wave};

/// Points of one batch, unless one ring has more: enough to hide the cost of a call into an
/// interpreter, and about a megabyte with their currents.
const BATCH_POINTS: usize = 16_384;

/// Fills in the current at each of many points.
type BatchFunction<'a> = dyn Fn(&[[f64; 3]], &mut [Vector]) -> Result<()> + Sync + 'a;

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
/// let wave = Wave::new(600.0, 1.0)?;
/// let result =
///     integrate_current(&[50.0], wave, Expansion::default(), Tolerance::default(), swirl)?;
/// let sections = result.multipoles.cross_sections();
/// assert!(result.converged && sections.dipoles.p < 1e-20 * sections.dipoles.m);
/// # Ok::<(), anapole::Error>(())
/// ```
///
/// # Errors
/// Fails if the radii are not positive and increasing or span too many wavelengths, or the current
/// is not finite somewhere. A missed tolerance is no error: see [`Integration::converged`].
pub fn integrate_current(
    radii_nm: &[f64],
    wave: Wave,
    expansion: Expansion,
    tolerance: Tolerance,
    current: impl Fn([f64; 3]) -> Vector + Sync,
) -> Result<Integration> {
    let one_by_one = |points_nm: &[[f64; 3]], currents: &mut [Vector]| {
        for (point_nm, slot) in points_nm.iter().zip(currents) {
            cancel::check()?;
            *slot = current(*point_nm);
        }
        Ok(())
    };
    integrate_function(radii_nm, wave, expansion, tolerance, &one_by_one)
}

/// Like [`integrate_current`], for a current that is cheaper for many points at once, or can fail.
///
/// `current` gets thousands of positions in nm, and has to fill in J in A/m² for every one. It may
/// be called from several threads at once. The first error that it returns ends the integration,
/// and comes back as it is.
///
/// ```
/// use anapole::{Complex64, Expansion, Tolerance, Vector, Wave, integrate_current_in_batches};
///
/// let uniform = |_points_nm: &[[f64; 3]], currents: &mut [Vector]| {
///     currents.fill([Complex64::ONE, Complex64::ZERO, Complex64::ZERO]);
///     Ok::<(), anapole::Error>(())
/// };
/// let wave = Wave::new(600.0, 1.0)?;
/// let expansion = Expansion::default();
/// let result =
///     integrate_current_in_batches(&[50.0], wave, expansion, Tolerance::default(), uniform)?;
/// let sections = result.multipoles.cross_sections();
/// assert!(result.converged && sections.dipoles.m < 1e-20 * sections.dipoles.p);
/// # Ok::<(), anapole::Error>(())
/// ```
///
/// # Errors
/// Fails if `current` returns an error, or for the same reasons as [`integrate_current`].
pub fn integrate_current_in_batches<E: From<Error> + Send>(
    radii_nm: &[f64],
    wave: Wave,
    expansion: Expansion,
    tolerance: Tolerance,
    current: impl Fn(&[[f64; 3]], &mut [Vector]) -> Result<(), E> + Sync,
) -> Result<Integration, E> {
    // The caller's error waits here, while an error of ours unwinds the cubature.
    let failure: Mutex<Option<E>> = Mutex::new(None);
    let lock = || failure.lock().unwrap_or_else(PoisonError::into_inner);
    let guarded = |points_nm: &[[f64; 3]], currents: &mut [Vector]| {
        cancel::check()?;
        if lock().is_some() {
            return Err(Error::Cancelled);
        }
        // A current that is left unwritten must not pass for one of an earlier batch, or for 0.
        currents.fill([Complex64::new(f64::NAN, f64::NAN); 3]);
        if let Err(error) = current(points_nm, currents) {
            lock().get_or_insert(error);
            return Err(Error::Cancelled);
        }
        Ok(())
    };
    let result = integrate_function(radii_nm, wave, expansion, tolerance, &guarded);
    match lock().take() {
        Some(error) => Err(error),
        None => Ok(result?),
    }
}

/// Not generic, so that the vector kernels are compiled once and not for every caller.
fn integrate_function(
    radii_nm: &[f64],
    wave: Wave,
    expansion: Expansion,
    tolerance: Tolerance,
    function: &BatchFunction,
) -> Result<Integration> {
    check_radii(radii_nm)?;
    wave.check_reach(radii_nm[radii_nm.len() - 1])?;
    let current = UserCurrent {
        function,
        radial_rate: unknown_radial_rate(radii_nm),
    };
    integrate(
        &current,
        radii_nm,
        wave,
        expansion.into(),
        tolerance,
        chosen_level(),
    )
}

struct UserCurrent<'a> {
    function: &'a BatchFunction<'a>,
    radial_rate: f64,
}

/// The current on some rings of a few shells: ring after ring, node after node, shell after shell.
#[derive(Default)]
struct FetchedRings {
    radii_nm: Vec<f64>,
    /// Among the nodes of the polar rule.
    rings: Range<usize>,
    points_nm: Vec<[f64; 3]>,
    currents: Vec<Vector>,
}

impl FetchedRings {
    fn points_per_ring(&self, rule: SphereRule) -> usize {
        rule.azimuth.size() * self.radii_nm.len()
    }

    /// Calls `function` on one batch: the ring `first`, and as many after it as fit.
    fn fetch(&mut self, function: &BatchFunction, rule: SphereRule, first: usize) -> Result<()> {
        let count = (BATCH_POINTS / self.points_per_ring(rule)).max(1);
        self.rings = first..rule.polar.size().min(first + count);
        self.points_nm.clear();
        for polar in &rule.polar.nodes()[self.rings.clone()] {
            for azimuth in rule.azimuth.nodes() {
                let radii_nm = self.radii_nm.iter();
                self.points_nm
                    .extend(radii_nm.map(|radius| node_position(*radius, polar, azimuth)));
            }
        }
        self.currents
            .resize(self.points_nm.len(), Vector::default());
        function(&self.points_nm, &mut self.currents)
    }

    fn of_ring(&self, rule: SphereRule, polar_index: usize) -> &[Vector] {
        let count = self.points_per_ring(rule);
        let start = (polar_index - self.rings.start) * count;
        &self.currents[start..start + count]
    }
}

impl Current for UserCurrent<'_> {
    type Shells<S: Simd> = FetchedRings;

    const MAY_JUMP: bool = true;

    fn radial_rate(&self, _layer: usize) -> f64 {
        self.radial_rate
    }

    fn bandwidth(&self, _layer: usize, _radius_nm: f64, _digits: f64) -> Bandwidth {
        Bandwidth::UNKNOWN
    }

    #[inline(always)]
    fn empty_shells<S: Simd>(&self, _simd: S) -> FetchedRings {
        FetchedRings::default()
    }

    #[inline(always)]
    fn set_radii<S: Simd>(
        &self,
        fetched: &mut FetchedRings,
        _layer: usize,
        radii_nm: Wide<S>,
        used: usize,
    ) {
        fetched.radii_nm = radii_nm.to_array()[..used].to_vec();
    }

    #[inline(always)]
    fn evaluate<S: Simd>(
        &self,
        fetched: &mut FetchedRings,
        ring: &Ring<S>,
        currents: &mut [SphericalVector<Wide<S>>],
    ) -> Result<()> {
        // The first ring is that of a new rule, or of new radii.
        if ring.polar_index == 0 || !fetched.rings.contains(&ring.polar_index) {
            fetched.fetch(self.function, ring.rule, ring.polar_index)?;
        }
        let nodes = fetched
            .of_ring(ring.rule, ring.polar_index)
            .chunks_exact(fetched.radii_nm.len());
        for ((spherical, by_shell), azimuth) in currents.iter_mut().zip(nodes).zip(ring.azimuths) {
            let mut wide = [Cx::zero(azimuth.cosine); 3];
            for (lane, current) in by_shell.iter().enumerate() {
                for axis in 0..3 {
                    wide[axis].set_lane(lane, current[axis]);
                }
            }
            *spherical = SphericalVector::from_cartesian(wide, ring.polar, *azimuth);
        }
        Ok(())
    }
}
