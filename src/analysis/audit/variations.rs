//! The right tensors of a field, and those that a script would get from it by a known mistake.

use num_complex::Complex64;

use crate::analysis::decompose::DecomposeOptions;
use crate::base::error::{Error, Result};
use crate::base::wording::AXIS_NAMES;
use crate::model::case::{CoefficientName, Kind, Wave};
use crate::model::tensors::{Convention, Tensor, Tensors};
use crate::numeric::multipole::Packing;
use crate::numeric::source::{Bounds, Extent, Integrands, Sampler, Source};

/// A moment below this share of what its integrand could make is judged on that share, since it
/// vanishes by symmetry and what is left is rounding.
const VANISHING: f64 = 1e-7;
/// A bound this share of the field's size off a plane takes or leaves the nodes on it.
const BESIDE_PLANE: f64 = 2e-5;

/// One way to get the field itself wrong.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Variation {
    Vacuum {
        in_current: bool,
        in_kernels: bool,
    },
    Unmirrored,
    /// `side` is 1 or -1. The bound lies on the plane, or just to one side as `shift` says.
    Half {
        axis: usize,
        side: f64,
        shift: f64,
    },
}

/// What is known of the field at one frequency.
pub(super) struct SetTensors {
    pub tensors: Tensors,
    /// (i/ω) ∫ J j₀(kr) dV, the first of the two parts in which the exact dipole is often written.
    pub bessel_dipole: Option<Tensor>,
    extent: Extent,
}

impl Variation {
    /// Those of the host and of the mirrors, as far as the source has any.
    pub fn of_settings(source: &Source) -> Vec<Self> {
        let mut variations = Vec::new();
        if source.wave().host() != 1.0 {
            for [in_current, in_kernels] in [[true, true], [false, true], [true, false]] {
                variations.push(Self::Vacuum {
                    in_current,
                    in_kernels,
                });
            }
        }
        if !source.selection().mirrors.is_empty() {
            variations.push(Self::Unmirrored);
        }
        variations
    }

    pub fn halves() -> Vec<Self> {
        let mut variations = Vec::new();
        for axis in 0..3 {
            for side in [1.0, -1.0] {
                variations.extend([0.0, -1.0, 1.0].map(|shift| Self::Half { axis, side, shift }));
            }
        }
        variations
    }

    pub fn description(self) -> String {
        match self {
            Self::Vacuum {
                in_current: true,
                in_kernels: true,
            } => "these are the values for a host of 1".to_owned(),
            Self::Vacuum {
                in_current: true, ..
            } => "J is formed with ε - 1, as if the host were 1".to_owned(),
            Self::Vacuum { .. } => "k and the other constants are those for a host of 1".to_owned(),
            Self::Unmirrored => {
                "these are the values of the file's own part, whose mirror images are never added"
                    .to_owned()
            }
            Self::Half { axis, side, .. } => format!(
                "these are the values of the half {} {} 0 alone, as if its mirror image were never added",
                AXIS_NAMES[axis],
                if side > 0.0 { '>' } else { '<' }
            ),
        }
    }

    /// Nothing if the mistake leaves no field, as in an empty half.
    pub fn apply(self, source: &Source, options: &DecomposeOptions) -> Result<Option<SetTensors>> {
        let mut wave = options.incident_wave(source)?;
        let mut changed = source.clone();
        let mut selection = source.selection().clone();
        match self {
            Self::Vacuum {
                in_current,
                in_kernels,
            } => {
                let vacuum =
                    Wave::new(wave.wavelength_nm(), 1.0)?.with_amplitude(wave.amplitude())?;
                if in_current {
                    changed = changed.with_wave(vacuum);
                }
                if in_kernels {
                    wave = vacuum;
                }
            }
            Self::Unmirrored => selection.mirrors.clear(),
            Self::Half { axis, side, shift } => {
                let mut bounds = selection.within.unwrap_or(Bounds::EVERYWHERE);
                let end_nm = shift * BESIDE_PLANE * source.geometry().bounds().longest_side_nm();
                if side > 0.0 {
                    bounds.lowest_nm[axis] = bounds.lowest_nm[axis].max(end_nm);
                } else {
                    bounds.highest_nm[axis] = bounds.highest_nm[axis].min(end_nm);
                }
                selection.within = Some(bounds);
            }
        }
        match SetTensors::in_wave(&changed.with_selection(selection)?, wave, options, false) {
            Err(Error::Source { .. }) => Ok(None),
            other => other.map(Some),
        }
    }
}

impl SetTensors {
    pub fn of(source: &Source, options: &DecomposeOptions) -> Result<Self> {
        Self::in_wave(source, options.incident_wave(source)?, options, true)
    }

    fn in_wave(
        source: &Source,
        wave: Wave,
        options: &DecomposeOptions,
        is_right: bool,
    ) -> Result<Self> {
        let sampler = Sampler::new(source, options.origin_nm)?;
        let packing = Packing::from(Convention::Gurvitz.expansion());
        let integrands = Integrands::multipoles(wave, packing);
        let integrals = sampler.integrate(&integrands)?;
        let mut bessel_dipole = None;
        if is_right && integrals.multipoles.has_moments() {
            let bessel = |radius_nm: f64| {
                let x = wave.size(radius_nm);
                if x == 0.0 { 1.0 } else { x.sin() / x }
            };
            let factor = Complex64::new(0.0, 1e-27 / wave.angular_frequency());
            let dipole = sampler.weighted_sum(integrands.accuracy, &bessel)? * factor;
            bessel_dipole = Some(Tensor::new(1, dipole.as_slice().into()));
        }
        Ok(Self {
            tensors: integrals.multipoles.tensors()?,
            bessel_dipole,
            extent: integrals.survey.extent,
        })
    }

    /// The least size on which a tensor or a term is judged, in SI.
    pub fn floor(&self, part: CoefficientName) -> f64 {
        let wave = self.tensors.wave;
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

/// The tensors of every frequency, right and wrong.
#[derive(Default)]
pub(super) struct FieldTensors {
    pub right: Vec<SetTensors>,
    pub varied: Vec<(Variation, Vec<SetTensors>)>,
}
