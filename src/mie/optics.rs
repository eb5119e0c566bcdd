//! A sphere at one wavelength in the solver's terms: size parameters and relative indices.

use num_complex::Complex64;

use crate::case::{Case, SizeParameter, Sphere, Wave, limits};
use crate::error::{Result, brief, refuse};
use crate::special::SecondKind;

/// Layers times wavelengths that [`check_case`] looks at.
const MOST_CHECKED: usize = 2000;

/// A material relative to the host.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Medium {
    /// The root of ε with Im ≥ 0. The fields depend on ε alone, so gain needs no second set of
    /// functions: its root has a negative real part.
    pub index: Complex64,
    pub inverse_index: Complex64,
    pub permittivity: Complex64,
    pub inverse_permittivity: Complex64,
    /// |n|.
    pub modulus: f64,
}

impl Medium {
    pub const HOST: Self = Self {
        index: Complex64::ONE,
        inverse_index: Complex64::ONE,
        permittivity: Complex64::ONE,
        inverse_permittivity: Complex64::ONE,
        modulus: 1.0,
    };

    fn relative(absolute_index: Complex64, host: f64) -> Self {
        let index = if absolute_index.im < 0.0 { -absolute_index } else { absolute_index } / host;
        let inverse_index = index.inv();
        Self {
            index,
            inverse_index,
            permittivity: index * index,
            inverse_permittivity: inverse_index * inverse_index,
            modulus: index.norm_sqr().sqrt(),
        }
    }

    /// ε - 1, without cancellation near the host's index.
    pub fn contrast(&self) -> Complex64 {
        let real = (self.index.re - 1.0) * (self.index.re + 1.0) - self.index.im * self.index.im;
        Complex64::new(real, self.permittivity.im)
    }

    pub fn is_host(&self) -> bool {
        self.index == Complex64::ONE
    }
}

/// One layer between two size parameters; the core's inner one is 0.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shell {
    pub inner: f64,
    pub outer: f64,
    /// From the radii themselves: `outer - inner` has lost the digits of a thin film.
    pub thickness: f64,
    pub radius_nm: f64,
    pub medium: Medium,
}

impl Shell {
    pub fn second_kind(&self) -> SecondKind {
        SecondKind::up_to(self.medium.index * self.outer)
    }

    /// |n| x at the outer edge: the phase that rounding acts on.
    pub fn phase(&self) -> f64 {
        self.medium.modulus * self.outer
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Optics {
    pub wave: Wave,
    pub shells: Vec<Shell>,
}

/// Refuses a case before any long work, if one of its wavelengths is past a limit or outside a
/// material's data. `integrated` asks for the limits of volume integrals.
pub(crate) fn check_case(case: &Case, integrated: bool) -> Result<()> {
    let (mut optics, (shortest, longest)) = (Optics::empty(), case.wavelengths.span_nm());
    // Nearly every limit is met first at an end. Between the ends an even sample keeps this quick;
    // the solver checks each wavelength again.
    let stride = (case.wavelengths.count() * case.sphere.layers().len()).div_ceil(MOST_CHECKED);
    let sample = (0..case.wavelengths.count()).step_by(stride).map(|position| case.wavelengths.at(position));
    for wavelength_nm in [shortest, longest].into_iter().chain(sample) {
        optics.retune(&case.sphere, wavelength_nm, 1.0)?;
        if integrated {
            optics.check_integrable()?;
        }
    }
    Ok(())
}

impl Optics {
    /// Of no use until it is retuned.
    pub(super) fn empty() -> Self {
        Self { wave: Wave::UNIT, shells: Vec::new() }
    }

    pub fn new(sphere: &Sphere, wavelength_nm: f64) -> Result<Self> {
        let mut optics = Self::empty();
        optics.retune(sphere, wavelength_nm, 1.0)?;
        Ok(optics)
    }

    /// Becomes `sphere` at `wavelength_nm`, with the κ of each amplifying layer times `gain_factor`.
    pub fn retune(&mut self, sphere: &Sphere, wavelength_nm: f64, gain_factor: f64) -> Result<()> {
        self.wave = Wave::new(wavelength_nm, sphere.host())?;
        self.shells.clear();
        let (wavenumber, mut inner_nm) = (self.wave.wavenumber_per_nm(), 0.0);
        for (number, layer) in (1..).zip(sphere.layers()) {
            let mut index = layer.material.index_at(wavelength_nm)?;
            if index.im < 0.0 {
                index.im *= gain_factor;
            }
            let medium = Medium::relative(index, sphere.host());
            if !limits::within(medium.modulus, &limits::INDEX) && !limits::within(index.norm(), &limits::INDEX) {
                refuse!(Limit: "layer {number} has |n| = {} at {} nm, outside the limit of {} to {}; change the material or the wavelength",
                    brief(index.norm()), brief(wavelength_nm), limits::INDEX.start(), limits::INDEX.end());
            }
            let radius_nm = layer.radius_nm;
            let [inner, outer, thickness] =
                [inner_nm, radius_nm, radius_nm - inner_nm].map(|length| wavenumber * length);
            self.shells.push(Shell { inner, outer, thickness, radius_nm, medium });
            inner_nm = radius_nm;
        }
        self.check_size(&limits::SIZE, "")?;
        if self.shells[0].outer < limits::SMALLEST_CORE {
            refuse!(Limit: "the core's size parameter is {}, below the limit of {:e}; enlarge or remove it",
                brief(self.shells[0].outer), limits::SMALLEST_CORE);
        }
        Ok(())
    }

    /// Sizes times 1 + `share` and indices times 1 + i `share`, so that the two changes cannot
    /// cancel in n x. An index equal to the host's is exact, and stays.
    pub(super) fn nudged(&self, share: f64) -> Self {
        let nudge = |shell: &Shell| {
            let [inner, outer, thickness] = [shell.inner, shell.outer, shell.thickness].map(|x| x * (1.0 + share));
            let index = shell.medium.index * Complex64::new(1.0, if shell.medium.is_host() { 0.0 } else { share });
            Shell { inner, outer, thickness, medium: Medium::relative(index, 1.0), ..*shell }
        };
        Self { wave: self.wave, shells: self.shells.iter().map(nudge).collect() }
    }

    /// The radians from the centre to the surface, counting no index as less than the host's.
    pub fn path(&self) -> f64 {
        self.shells.iter().map(|shell| shell.medium.modulus.max(1.0) * shell.thickness).sum()
    }

    /// x = k b.
    pub fn size(&self) -> SizeParameter {
        SizeParameter(self.shells[self.shells.len() - 1].outer)
    }

    fn check_size(&self, range: &std::ops::RangeInclusive<f64>, job: &str) -> Result<()> {
        if !limits::within(self.size().0, range) {
            refuse!(Limit: "the size parameter is {} at {} nm, outside the limit of {:e} to {}{job}; change the radius or the wavelength",
                brief(self.size().0), brief(self.wave.wavelength_nm()), range.start(), range.end());
        }
        Ok(())
    }

    /// Refuses a sphere too large for integrals over its volume.
    pub fn check_integrable(&self) -> Result<()> {
        self.check_size(&limits::INTEGRATED_SIZE, " for volume integrals")?;
        for (number, shell) in (1..).zip(&self.shells) {
            if !limits::within(shell.phase(), &(0.0..=limits::INTEGRATED_PHASE)) {
                refuse!(Limit: "layer {number} has |n| x = {} at {} nm, past the limit of {} for volume integrals; use a smaller sphere or a longer wavelength",
                    brief(shell.phase()), brief(self.wave.wavelength_nm()), limits::INTEGRATED_PHASE);
            }
        }
        Ok(())
    }

    /// Refuses a sphere whose inner waves are too many to keep.
    pub fn check_near_field(&self) -> Result<()> {
        let (layers, orders) = (self.shells.len(), self.near_field_orders());
        if layers * orders > limits::FIELD_COEFFICIENTS {
            refuse!(Limit: "fields of {layers} layers with {orders} orders each are past the limit of {} coefficients; use fewer layers or a smaller sphere",
                limits::FIELD_COEFFICIENTS);
        }
        Ok(())
    }

    /// Orders after which ψ_l(x) is below rounding, as fields at the surface need.
    pub fn near_field_orders(&self) -> usize {
        let x = self.size().0;
        (x + 11.0 * x.cbrt()) as usize + 4
    }

    /// Orders after which a_l and b_l, which fall as ψ_l(x)², are below rounding.
    pub fn far_field_orders(&self) -> usize {
        let x = self.size().0;
        (x + 7.0 * x.cbrt() + 2.5) as usize
    }
}
