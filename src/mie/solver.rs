//! Carries every partial wave from the core outward, and matches it to the incident wave.

use num_complex::Complex64;

use super::solution::{Depth, LayerWave, Scattering};
use super::state::{Place, State, inward_flux};
use super::{Medium, Optics, Shell, Solution, TestFunction, ThinWave};
use crate::case::{Kind, Sphere, limits};
use crate::error::{Result, brief, refuse};
use crate::lanes::Real;
use crate::special::{Riccati, Scaled, SecondKind};

/// One partial wave on its way out.
#[derive(Clone, Copy, Default)]
struct Front {
    state: State,
    /// The inward power, times 2^(2 `state.exponent`). Lossless layers pass it on untouched, since
    /// a weak loss further in would drown in the rounding of the state.
    flux: f64,
    /// The host's B, carried through thin shells and shells of the host's index. Computed afresh
    /// behind them it would be a small difference of large terms.
    scattered: Option<Scaled>,
}

impl Front {
    #[inline(always)]
    fn advance(&mut self, state: State, kind: Kind, medium: &Medium) {
        self.flux = if medium.permittivity.im == 0.0 {
            self.flux_under(state.exponent)
        } else {
            inward_flux(kind, state.value, state.slope)
        };
        self.state = state;
    }

    #[inline(always)]
    fn flux_under(&self, exponent: f64) -> f64 {
        if self.flux == 0.0 { 0.0 } else { self.flux * (2.0 * (self.state.exponent - exponent)).power_of_two() }
    }
}

/// Solves one wavelength after another without allocating.
pub(crate) struct Solver {
    pub solution: Solution,
    fronts: Vec<[Front; 2]>,
    inner: Riccati<f64>,
    outer: Riccati<f64>,
}

impl Solver {
    pub fn new() -> Self {
        let solution = Solution { optics: Optics::empty(), scattering: Vec::new(), waves: Vec::new(), kept: 0 };
        Self { solution, fronts: Vec::new(), inner: Riccati::default(), outer: Riccati::default() }
    }

    pub fn solve(&mut self, sphere: &Sphere, wavelength_nm: f64, depth: Depth) -> Result<&Solution> {
        self.solution.optics.retune(sphere, wavelength_nm, 1.0)?;
        self.run(depth)
    }

    /// Solves for the optics that the solution holds.
    pub fn run(&mut self, depth: Depth) -> Result<&Solution> {
        let optics = &self.solution.optics;
        let (layers, size) = (optics.shells.len(), optics.size().0);
        let (orders, kept) = match depth {
            Depth::FarField(least) => (optics.far_field_orders().max(least), least),
            Depth::Only(orders) => (orders, orders),
            Depth::NearField(least) => {
                let orders = optics.near_field_orders().max(least);
                (orders, if layers * orders <= limits::FIELD_COEFFICIENTS { orders } else { least })
            }
        };
        self.solution.kept = kept;
        self.solution.waves.resize((layers + 1) * kept, Default::default());
        self.solution.scattering.resize(orders, Default::default());
        self.fronts.resize(orders, Default::default());
        for layer in 0..layers {
            let shell = self.solution.optics.shells[layer];
            match layer {
                0 => self.start_in_core(&shell),
                _ if shell.is_thin(size) && !shell.medium.is_host() => self.cross_thin_shell(layer, &shell),
                _ => self.cross_shell(layer, &shell),
            }
        }
        if !self.match_to_host(size).is_finite() {
            refuse!(NonFinite: "the sphere sits exactly on a lasing threshold at {} nm; change the gain or the wavelength",
                brief(self.solution.optics.wave.wavelength_nm()));
        }
        self.normalise_inner_waves();
        Ok(&self.solution)
    }

    fn start_in_core(&mut self, core: &Shell) {
        let medium = &core.medium;
        self.outer.fill_eta(medium.index, core.outer, core.second_kind(), 0);
        self.outer.fill_psi(medium.index, core.outer, self.fronts.len());
        let amplitudes = [Scaled::new(Complex64::ONE, 0.0), Scaled::ZERO];
        for (index, (fronts, psi)) in self.fronts.iter_mut().zip(&self.outer.psi[1..]).enumerate() {
            let centrifugal = (index + 2) as f64 / core.outer;
            for kind in Kind::BOTH {
                let state = Place { kind, centrifugal, medium }.state(psi.value.into(), psi.next.into(), psi.exponent);
                let front = &mut fronts[kind as usize];
                *front = Front { state, flux: 0.0, scattered: medium.is_host().then_some(Scaled::ZERO) };
                front.advance(state, kind, medium);
                self.solution.keep(0, index, kind, LayerWave { amplitudes, outer: state });
            }
        }
    }

    fn cross_shell(&mut self, layer: usize, shell: &Shell) {
        let medium = &shell.medium;
        fill(&mut self.inner, medium, shell.inner, shell.second_kind(), self.fronts.len());
        fill(&mut self.outer, medium, shell.outer, shell.second_kind(), self.fronts.len());
        let (over_inner, over_outer) = (1.0 / shell.inner, 1.0 / shell.outer);
        for (index, fronts) in self.fronts.iter_mut().enumerate() {
            let (l, power) = (index + 1, (index + 2) as f64);
            for kind in Kind::BOTH {
                let front = &mut fronts[kind as usize];
                let entry = Place { kind, centrifugal: power * over_inner, medium };
                let mut amplitudes = entry.amplitudes(&front.state, &self.inner.psi[l], &self.inner.eta[l]);
                if medium.is_host() {
                    amplitudes[1] = *front.scattered.get_or_insert(amplitudes[1]);
                } else {
                    front.scattered = None;
                }
                let exit = Place { centrifugal: power * over_outer, ..entry };
                front.advance(exit.combine(amplitudes, &self.outer.psi[l], &self.outer.eta[l]), kind, medium);
                self.solution.keep(layer, index, kind, LayerWave { amplitudes, outer: front.state });
            }
        }
    }

    fn cross_thin_shell(&mut self, layer: usize, shell: &Shell) {
        let medium = &shell.medium;
        fill(&mut self.inner, medium, shell.inner, shell.second_kind(), self.fronts.len());
        fill(&mut self.outer, &Medium::HOST, shell.inner, SecondKind::Standing, self.fronts.len());
        for (index, fronts) in self.fronts.iter_mut().enumerate() {
            let (l, centrifugal) = (index + 1, (index + 2) as f64 / shell.inner);
            let psi = &self.outer.psi[l];
            let host_wave = TestFunction::host_wave(shell, l, psi.value.re, psi.next.re);
            for kind in Kind::BOTH {
                let front = &mut fronts[kind as usize];
                let (before, entry) = (front.state, Place { kind, centrifugal, medium });
                let amplitudes = entry.amplitudes(&before, &self.inner.psi[l], &self.inner.eta[l]);
                let wave = ThinWave::new(shell, kind, l, before.value, before.slope);
                let so_far = front.scattered.unwrap_or_else(|| {
                    Place { medium: &Medium::HOST, ..entry }.amplitudes(&before, psi, &self.outer.eta[l])[1]
                });
                let added = Scaled::new(medium.contrast() * wave.project(&host_wave), before.exponent + psi.exponent);
                front.scattered = Some(so_far.plus(added));
                let (value_step, slope_step) = wave.increments();
                front.state = State { value: before.value + value_step, slope: before.slope + slope_step, ..before };
                if medium.permittivity.im != 0.0 {
                    front.flux +=
                        inward_flux(kind, value_step, front.state.slope) + inward_flux(kind, before.value, slope_step);
                }
                self.solution.keep(layer, index, kind, LayerWave { amplitudes, outer: front.state });
            }
        }
    }

    /// Theory (7) and (8). Returns a sum that is finite only if every coefficient is.
    fn match_to_host(&mut self, size: f64) -> f64 {
        fill(&mut self.outer, &Medium::HOST, size, SecondKind::Standing, self.fronts.len());
        let (host, over_size, mut total) = (self.solution.optics.shells.len(), 1.0 / size, 0.0);
        for (index, fronts) in self.fronts.iter().enumerate() {
            let (l, centrifugal) = (index + 1, (index + 2) as f64 * over_size);
            for kind in Kind::BOTH {
                let front = &fronts[kind as usize];
                let place = Place { kind, centrifugal, medium: &Medium::HOST };
                let [regular, singular] = place.amplitudes(&front.state, &self.outer.psi[l], &self.outer.eta[l]);
                let singular = front.scattered.unwrap_or(singular);
                let exponent = regular.exponent.larger(singular.exponent);
                let (a, b) = (regular.under(exponent), singular.under(exponent));
                let denominator = Complex64::new(b.re - a.im, b.im + a.re);
                let scale = 1.0 / denominator.norm_sqr();
                let absorbed = front.flux_under(exponent) * scale;
                let mut coefficient = b * denominator.conj() * scale;
                // The flux gives the digits of a small Re a that lie below the rounding of a.
                let by_flux = b.norm_sqr() * scale + absorbed;
                if (by_flux - coefficient.re).abs() <= 4.0 * f64::EPSILON * coefficient.l1_norm() {
                    coefficient.re = by_flux;
                }
                total += coefficient.re + coefficient.im;
                let denominator = Scaled { mantissa: denominator, exponent };
                self.solution.scattering[index][kind as usize] = Scattering { coefficient, absorbed, denominator };
                self.solution.keep(
                    host,
                    index,
                    kind,
                    LayerWave { amplitudes: [Scaled::ZERO, singular], outer: front.state },
                );
            }
        }
        total
    }

    /// Scales each wave so that its incident part has amplitude 1.
    fn normalise_inner_waves(&mut self) {
        let Solution { scattering, waves, kept, .. } = &mut self.solution;
        for (index, outside) in scattering.iter().enumerate().take(*kept) {
            for (kind, outside) in outside.iter().enumerate() {
                let denominator = outside.denominator.normalised();
                let factor = Scaled::new(Complex64::I * denominator.mantissa.inv(), -denominator.exponent);
                for layer in waves[index..].iter_mut().step_by(*kept) {
                    let LayerWave { amplitudes, outer } = &mut layer[kind];
                    *amplitudes = amplitudes.map(|amplitude| amplitude.times(factor));
                    let (value, slope) = (outer.value * factor.mantissa, outer.slope * factor.mantissa);
                    *outer = State { value, slope, exponent: outer.exponent + factor.exponent }.normalised();
                }
            }
        }
    }
}

impl Solution {
    #[inline(always)]
    fn keep(&mut self, layer: usize, index: usize, kind: Kind, wave: LayerWave) {
        if index < self.kept {
            self.waves[layer * self.kept + index][kind as usize] = wave;
        }
    }
}

fn fill(table: &mut Riccati<f64>, medium: &Medium, x: f64, kind: SecondKind, orders: usize) {
    table.fill_eta(medium.index, x, kind, orders);
    table.fill_psi(medium.index, x, orders);
}
