//! A focused beam as a cone of plane waves; theory (42).
//!
//! The integral round each ring of the cone is a Bessel function. That over θ is a Gauss rule.

use std::f64::consts::TAU;
use std::sync::LazyLock;

use nalgebra::Vector3;
use num_complex::Complex64;

use super::coefficients::{FieldPair, LightCoefficients};
use crate::base::cancel;
use crate::base::error::{Result, refuse_past_limit};
use crate::base::wording::brief;
use crate::math::gauss::{self, Node};
use crate::math::spherical::Angle;
use crate::model::case::{Beam, BeamKind, ByKind, Wave, limits};

/// The nodes of a panel take this much phase to rounding, also where √cos θ crowds them.
const PHASE_PER_PANEL: f64 = 12.0;
const NODES_PER_PANEL: usize = 24;
/// At this s, the envelope exp(-s²) is below 1e-19.
const FADED: f64 = 6.7;
/// The envelope changes about as fast as a wave with this much phase for each unit of s.
const PHASE_OF_ENVELOPE: f64 = 6.0;

static RULE: LazyLock<Vec<Node>> =
    LazyLock::new(|| gauss::legendre_on_unit_interval(NODES_PER_PANEL));

#[derive(Debug)]
pub(super) struct FocusedBeam {
    kind: BeamKind,
    /// The sin θ at which s is 1.
    waist: f64,
    /// The largest θ that matters.
    widest: f64,
    /// Times k.
    focus: Vector3<f64>,
    /// C.
    amplitude: Complex64,
}

/// The plane waves at one θ.
struct Cone {
    polar: Angle<f64>,
    /// Of the rule in cos θ.
    weight: f64,
    /// The harmonics in φ of C A.
    harmonics: Vec<ConeHarmonic>,
}

/// The part exp(inφ) (`theta` θ̂ + `phi` φ̂) of the waves of a cone.
struct ConeHarmonic {
    n: isize,
    theta: Complex64,
    phi: Complex64,
}

impl Cone {
    /// ∫ exp(inφ) exp(i û·`offset`) dφ, times the weight.
    fn integral(&self, n: isize, offset: Vector3<f64>) -> Complex64 {
        let bessel = libm::jn(n as i32, self.polar.sine * offset.xy().norm());
        let phase = self.polar.cosine * offset.z + n as f64 * offset.y.atan2(offset.x);
        Complex64::I.powi(n as i32) * Complex64::from_polar(TAU * self.weight * bessel, phase)
    }
}

impl FocusedBeam {
    pub fn new(beam: &Beam, wave: &Wave) -> Result<Self> {
        let rim = beam.na / wave.host();
        let waist = beam.filling * rim;
        let mut focused = Self {
            kind: beam.kind,
            waist,
            widest: rim.min(FADED * waist).asin(),
            focus: Vector3::from(beam.focus_nm) * wave.wavenumber_per_nm(),
            amplitude: Complex64::ONE,
        };
        focused.check_reach("the sphere", Vector3::zeros())?;
        let at_focus = focused.field_pair(focused.focus);
        focused.amplitude /= match beam.kind {
            BeamKind::Gaussian => at_focus.electric.x,
            BeamKind::Radial => at_focus.electric.z,
            BeamKind::Azimuthal => at_focus.magnetic.z,
        };
        Ok(focused)
    }

    /// Refuses a position k r that is too far from the focus.
    pub fn check_reach(&self, what: &str, position: Vector3<f64>) -> Result<()> {
        let distance = (position - self.focus).norm();
        if distance > limits::FARTHEST_FROM_FOCUS {
            refuse_past_limit!(
                "{what} is at k r = {} from the focus, past the limit of {:e}; check the unit",
                brief(distance),
                limits::FARTHEST_FROM_FOCUS
            );
        }
        Ok(())
    }

    /// Enough of them for an integrand whose phase changes by `rate` for each radian of θ.
    fn cones(&self, rate: f64) -> Vec<Cone> {
        let phase = rate * self.widest + PHASE_OF_ENVELOPE * self.widest.sin() / self.waist;
        let panels = (phase / PHASE_PER_PANEL) as usize + 1;
        // The variable is 1 - √cos θ. Unlike θ it keeps A smooth at 90°, and it has all its digits near the axis.
        let border = |panel: usize| {
            let angle = self.widest * panel as f64 / panels as f64;
            2.0 * (0.5 * angle).sin().powi(2) / (1.0 + angle.cos().max(0.0).sqrt())
        };
        let mut cones = Vec::with_capacity(panels * NODES_PER_PANEL);
        for panel in 0..panels {
            let width = border(panel + 1) - border(panel);
            for node in RULE.iter() {
                let depth = border(panel) + width * node.position;
                let root = 1.0 - depth;
                let cosine = root * root;
                let sine = (depth * (1.0 + root) * (1.0 + cosine)).sqrt();
                cones.push(Cone {
                    polar: Angle { cosine, sine },
                    weight: 2.0 * root * width * node.weight,
                    harmonics: self.harmonics(root, sine / self.waist),
                });
            }
        }
        cones
    }

    /// `root` is √cos θ.
    fn harmonics(&self, root: f64, s: f64) -> Vec<ConeHarmonic> {
        let envelope = self.amplitude * root * (-s * s).exp();
        let harmonic = |n, theta, phi| ConeHarmonic { n, theta, phi };
        match self.kind {
            // cos φ θ̂ - sin φ φ̂.
            BeamKind::Gaussian => vec![
                harmonic(1, 0.5 * envelope, 0.5 * Complex64::I * envelope),
                harmonic(-1, 0.5 * envelope, -0.5 * Complex64::I * envelope),
            ],
            BeamKind::Radial => vec![harmonic(0, s * envelope, Complex64::ZERO)],
            BeamKind::Azimuthal => vec![harmonic(0, Complex64::ZERO, s * envelope)],
        }
    }

    /// At the position k r.
    pub fn field_pair(&self, position: Vector3<f64>) -> FieldPair {
        let offset = position - self.focus;
        let mut sum: FieldPair = ByKind::from_fn(|_| Vector3::zeros());
        for cone in self.cones(offset.norm()) {
            let Angle { cosine, sine } = cone.polar;
            for &ConeHarmonic { n, theta, phi } in &cone.harmonics {
                let [below, plain, above] = [n - 1, n, n + 1].map(|n| cone.integral(n, offset));
                let with_cosine = 0.5 * (above + below);
                let with_sine = -0.5 * Complex64::I * (above - below);
                let theta_axis =
                    Vector3::new(cosine * with_cosine, cosine * with_sine, -sine * plain);
                let phi_axis = Vector3::new(-with_sine, with_cosine, Complex64::ZERO);
                sum.electric += theta_axis * theta + phi_axis * phi;
                sum.magnetic += phi_axis * theta - theta_axis * phi;
            }
        }
        sum
    }

    /// A beam on the z axis has only |m| ≤ 1.
    pub fn largest_m(&self, orders: usize) -> usize {
        if self.focus.xy().norm() == 0.0 {
            1
        } else {
            orders
        }
    }

    pub fn add_coefficients(&self, coefficients: &mut LightCoefficients) -> Result<()> {
        for cone in self.cones(coefficients.orders.len() as f64 + self.focus.norm()) {
            cancel::check()?;
            coefficients.add_waves(cone.polar, |m| {
                let mut parts = [Complex64::ZERO; 2];
                for harmonic in &cone.harmonics {
                    let integral = cone.integral(harmonic.n - m, -self.focus);
                    parts[0] += harmonic.theta * integral;
                    parts[1] += harmonic.phi * integral;
                }
                parts
            });
        }
        Ok(())
    }

    /// ∫ `measure`(|C A|) dΩ. The size of A does not depend on φ.
    fn integral_of_size(&self, measure: fn(f64) -> f64) -> f64 {
        let mut sum = 0.0;
        // The square of the envelope changes faster than the envelope itself.
        for cone in self.cones(PHASE_OF_ENVELOPE / self.waist) {
            let parts = cone.harmonics.iter();
            let square: f64 = parts
                .map(|part| part.theta.norm_sqr() + part.phi.norm_sqr())
                .sum();
            sum += TAU * cone.weight * measure(square.sqrt());
        }
        sum
    }

    /// Its power over I0, times k².
    pub fn power(&self) -> f64 {
        TAU * TAU * self.integral_of_size(|size| size * size)
    }

    /// The sum of the sizes of its plane waves, times what the rounding of their phases adds.
    pub fn rounding_scale(&self) -> f64 {
        self.integral_of_size(|size| size) * (1.0 + self.focus.norm())
    }
}
