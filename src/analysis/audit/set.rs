//! The tensors of a field at one frequency, as a script with some known mistakes would get them.

use std::f64::consts::PI;

use num_complex::Complex64;

use super::mistakes::{Centre, CommonMistakes, Constants, Variation};
use super::results::PowerUnit;
use crate::analysis::decompose::DecomposeOptions;
use crate::base::error::{Error, Result};
use crate::model::case::{CoefficientName, Expansion, Kind, Wave};
use crate::model::tensors::{Convention, MomentDefinition, Tensor, Tensors};
use crate::numeric::multipole::Packing;
use crate::numeric::source::{
    Bounds, CentroidWeight, Extent, Integrands, Sampler, Source, SourceContent,
};

/// A moment below this share of what its integrand could make is judged on that share, since it
/// vanishes by symmetry and what is left is rounding.
const VANISHING: f64 = 1e-7;
/// A bound this share of the field's size off a plane takes or leaves the nodes on it.
const BESIDE_PLANE: f64 = 2e-5;

/// What a script multiplies its data by to get J. That decides which of its constants are in J.
#[derive(Clone, Copy)]
enum CurrentFactor {
    One,
    Frequency,
    FrequencyAndPermittivity,
}

#[derive(Clone)]
pub(super) struct SetTensors {
    /// From the true J, with kernels of the script's wavenumber.
    tensors: Tensors,
    /// (i/ω) ∫ J j₀(kr) dV, the first of the two parts in which the exact dipole is often written.
    /// Only the right field has it.
    pub bessel_dipole: Option<Tensor>,
    pub origin_nm: [f64; 3],
    extent: Extent,
    current_factor: CurrentFactor,
    /// The script's constants over the true ones.
    ratios: Constants,
}

impl SetTensors {
    pub fn right(source: &Source, options: &DecomposeOptions) -> Result<Self> {
        let wave = options.incident_wave(source)?;
        let mut set = Self::integrated(source, wave, options.origin_nm)?;
        if source.geometry().areas().is_none() {
            let bessel = |radius_nm: f64| {
                let x = wave.size(radius_nm);
                if x == 0.0 { 1.0 } else { x.sin() / x }
            };
            let sampler = Sampler::new(source, options.origin_nm)?;
            let factor = Complex64::new(0.0, 1e-27 / wave.angular_frequency());
            let dipole = sampler.weighted_sum(integrands(wave).accuracy, &bessel)? * factor;
            set.bessel_dipole = Some(Tensor::new(1, dipole.as_slice().into()));
        }
        Ok(set)
    }

    /// Nothing if the mistakes leave no field, as in an empty half, or cannot be made with this source.
    pub fn mistaken(
        source: &Source,
        options: &DecomposeOptions,
        common: CommonMistakes,
        variation: Option<Variation>,
    ) -> Result<Option<Self>> {
        let true_wave = options.incident_wave(source)?;
        let mut changed = varied(source, variation)?;
        if let Some(form) = common.without_loss {
            let SourceContent::Field { permittivity, .. } = &mut changed.content else {
                return Ok(None);
            };
            permittivity.without_loss = Some(form);
        }

        // The script has k = 2πf n / c₀ with its own π and c₀. This wave has that k.
        let ratios = common.constants.ratios();
        let wavelength_nm = true_wave.wavelength_nm() * ratios.speed_of_light / ratios.pi;
        let host = match variation {
            Some(Variation::Vacuum {
                in_kernels: true, ..
            }) => 1.0,
            _ => true_wave.host(),
        };
        let wave = Wave::new(wavelength_nm, host)?.with_amplitude(true_wave.amplitude())?;

        let origin_nm = match common.origin {
            None => Ok(options.origin_nm),
            Some(Centre::OfGrid) => Ok(source.geometry().bounds().centre_nm()),
            Some(Centre::OfCurrent) => Sampler::new(&changed, options.origin_nm)?
                .centroid_nm(CentroidWeight::Current, integrands(wave).accuracy),
        };
        match origin_nm.and_then(|origin_nm| Self::integrated(&changed, wave, origin_nm)) {
            Ok(set) => Ok(Some(set.with_constants(common.constants))),
            Err(Error::Source { .. }) => Ok(None),
            Err(other) => Err(other),
        }
    }

    fn integrated(source: &Source, wave: Wave, origin_nm: [f64; 3]) -> Result<Self> {
        let integrals = Sampler::new(source, origin_nm)?.integrate(&integrands(wave))?;
        Ok(Self {
            tensors: integrals.multipoles.tensors()?,
            bessel_dipole: None,
            origin_nm,
            extent: integrals.survey.extent,
            current_factor: match source.content {
                SourceContent::Field { .. } => CurrentFactor::FrequencyAndPermittivity,
                SourceContent::Polarisation { .. } => CurrentFactor::Frequency,
                _ => CurrentFactor::One,
            },
            ratios: Constants::default().ratios(),
        })
    }

    /// Their c₀ and π have to be those that it was integrated with. ε₀ only scales it.
    pub fn with_constants(self, constants: Constants) -> Self {
        Self {
            ratios: constants.ratios(),
            ..self
        }
    }

    pub fn wave(&self) -> &Wave {
        &self.tensors.wave
    }

    /// An exact multipole or one of its terms, if the field has it.
    pub fn tensor(&self, name: CoefficientName) -> Option<Tensor> {
        let mut scale = match self.current_factor {
            CurrentFactor::One => 1.0,
            CurrentFactor::Frequency => self.ratios.pi,
            CurrentFactor::FrequencyAndPermittivity => {
                self.ratios.pi * self.ratios.vacuum_permittivity
            }
        };
        // An electric multipole has 1/ω, and the script's ω is k times its own speed of light.
        if name.kind == Kind::Electric {
            scale /= self.ratios.speed_of_light;
        }
        Some(self.tensors.named(name)?.map(|value| value * scale))
    }

    /// A moment over the tensor that it is a multiple of.
    pub fn factor(&self, definition: &MomentDefinition) -> Complex64 {
        definition.factor(self.wave()) * self.ratios.speed_of_light.powi(definition.velocity_power)
    }

    /// The cross section of a multipole with this `norm`, in m².
    pub fn section_m2(&self, part: CoefficientName, norm: f64) -> f64 {
        let mut divisor = self.ratios.pi * self.ratios.vacuum_permittivity.powi(2);
        if part.kind == Kind::Magnetic {
            divisor *= self.ratios.speed_of_light.powi(2);
        }
        1e-18 * Tensor::cross_section_nm2(part.kind, part.order, norm, self.wave()) / divisor
    }

    /// The power that belongs to a cross section of 1 m².
    pub fn power_per_m2(&self, unit: PowerUnit) -> f64 {
        let Constants {
            speed_of_light,
            vacuum_permittivity,
            pi,
        } = self.ratios;
        let watts = self.wave().intensity() * vacuum_permittivity * speed_of_light;
        match unit {
            PowerUnit::Watt => watts,
            PowerUnit::Kaelberer => {
                watts * 8.0 * PI * pi * self.wave().permittivity() * vacuum_permittivity
            }
        }
    }

    /// The least size on which a tensor or a term is judged, in SI.
    pub fn floor(&self, part: CoefficientName) -> f64 {
        let wave = self.wave();
        let radius_nm = self.extent.farthest_nm();
        let radius_m = 1e-9 * radius_nm;
        let dipole = match part.kind {
            Kind::Electric => 1e-27 * self.extent.current / wave.angular_frequency(),
            Kind::Magnetic => 1e-27 * self.extent.current * radius_m,
        };
        // Each term has (kr)² more, over a number of about 10.
        let per_term = 0.1 * wave.size(radius_nm).powi(2);
        let bound = dipole
            * radius_m.powi(part.order as i32 - 1)
            * per_term.powi(part.term.unwrap_or(0) as i32);
        (VANISHING * bound).max(f64::MIN_POSITIVE)
    }
}

/// Gurvitz has every order and term that any convention has.
fn integrands(wave: Wave) -> Integrands<'static> {
    let expansion: Expansion = Convention::Gurvitz.expansion();
    Integrands::multipoles(wave, Packing::from(expansion))
}

/// The source with the current that a `variation` leaves.
fn varied<'a>(source: &Source<'a>, variation: Option<Variation>) -> Result<Source<'a>> {
    let mut changed = source.clone();
    let mut selection = source.selection().clone();
    match variation {
        Some(Variation::Vacuum {
            in_current: true, ..
        }) => {
            changed = changed.with_wave(Wave::new(source.wave().wavelength_nm(), 1.0)?);
        }
        Some(Variation::Unmirrored) => selection.mirrors.clear(),
        Some(Variation::Half { axis, side, shift }) => {
            let mut bounds = selection.within.unwrap_or(Bounds::EVERYWHERE);
            let end_nm = shift * BESIDE_PLANE * source.geometry().bounds().longest_side_nm();
            if side > 0.0 {
                bounds.lowest_nm[axis] = bounds.lowest_nm[axis].max(end_nm);
            } else {
                bounds.highest_nm[axis] = bounds.highest_nm[axis].min(end_nm);
            }
            selection.within = Some(bounds);
        }
        Some(Variation::Vacuum { .. }) | None => (),
    }
    changed.with_selection(selection)
}
