//! Carries every partial wave from the core outward, eight orders at a time, and matches it to
//! the incident wave.

use fearless_simd::prelude::*;
use num_complex::Complex64;

use super::solution::{LayerWave, Scattering};
use super::state::{Place, State, inward_flux};
use super::tables::{EdgeTables, Side};
use super::{Medium, Shell, Solution, TestFunction, ThinWave};
use crate::case::Kind;
use crate::lanes::{Cx, LANES, Real, Wide};
use crate::special::{Pair, Scaled};

/// Eight partial waves of one kind on their way out.
#[derive(Clone, Copy)]
struct Front<S: Simd> {
    state: State<Wide<S>>,
    /// The inward power, times 2^(2 `state.exponent`). Lossless layers pass it on untouched, since
    /// a weak loss further in would drown in the rounding of the state.
    flux: Wide<S>,
    /// The host's B, carried through thin shells and shells of the host's index. Computed afresh
    /// behind them it would be a small difference of large terms.
    scattered: Option<Scaled<Wide<S>>>,
}

type Amplitudes<S> = [Scaled<Wide<S>>; 2];
/// ψ and η.
type Functions<S> = [Pair<Wide<S>>; 2];

pub(super) struct March<S: Simd> {
    pub simd: S,
    /// For each eight orders, electric then magnetic.
    fronts: Vec<[Front<S>; 2]>,
    tables: EdgeTables<S>,
}

impl<S: Simd> March<S> {
    pub fn new(simd: S) -> Self {
        Self { simd, fronts: Vec::new(), tables: EdgeTables::new(simd) }
    }

    /// Fills the scattering of `solution`, and its inner waves for a core wave of amplitude 1.
    #[inline(always)]
    pub fn outward(&mut self, solution: &mut Solution) {
        let (zero, orders) = (Wide::splat(self.simd, 0.0), solution.scattering.len());
        let (layers, size) = (solution.optics.shells.len(), solution.size_parameter());
        let state = State { value: Cx::zero(zero), slope: Cx::zero(zero), exponent: zero };
        self.fronts.resize(orders.div_ceil(LANES), [Front { state, flux: zero, scattered: None }; 2]);
        for layer in 0..=layers {
            self.tables.advance_to(layer, &solution.optics, orders);
            let shell = solution.optics.shells.get(layer).copied();
            for (block, fronts) in self.fronts.iter_mut().enumerate() {
                // Lanes past the last order repeat it.
                let order: [usize; LANES] = std::array::from_fn(|lane| orders.min(block * LANES + lane + 1));
                let power = Wide::from_fn(self.simd, |lane| f64::from(order[lane] as u32 + 1));
                let first = self.tables.gather(layer, Side::First, &order);
                let second =
                    if layer == 0 || shell.is_none() { first } else { self.tables.gather(layer, Side::Second, &order) };
                for (kind, front) in Kind::BOTH.into_iter().zip(fronts) {
                    let place = |x: f64, medium| Place { kind, centrifugal: power * (1.0 / x), medium };
                    let amplitudes = match &shell {
                        None => front.meet_host(
                            place(size, &Medium::HOST),
                            &first,
                            &mut solution.scattering[block * LANES..],
                        ),
                        Some(core) if layer == 0 => front.start(place(core.outer, &core.medium), &first),
                        Some(shell) if shell.is_film(size) => {
                            front.cross_film(shell, place(shell.inner, &shell.medium), [&first, &second], &order)
                        }
                        Some(shell) => front.cross(
                            place(shell.inner, &shell.medium),
                            place(shell.outer, &shell.medium),
                            [&first, &second],
                        ),
                    };
                    let kept = &mut solution.waves[layer * solution.kept..][..solution.kept];
                    for (lane, waves) in kept.iter_mut().skip(block * LANES).take(LANES).enumerate() {
                        let State { value, slope, exponent } = &front.state;
                        let outer = State {
                            value: value.lane(lane).into(),
                            slope: slope.lane(lane).into(),
                            exponent: exponent[lane],
                        };
                        waves[kind as usize] = LayerWave {
                            amplitudes: [lane_of(&amplitudes[0], lane), lane_of(&amplitudes[1], lane)],
                            outer,
                        };
                    }
                }
            }
        }
    }
}

#[inline(always)]
fn lane_of<S: Simd>(wide: &Scaled<Wide<S>>, lane: usize) -> Scaled {
    Scaled { mantissa: wide.mantissa.lane(lane).into(), exponent: wide.exponent[lane] }
}

impl<S: Simd> Front<S> {
    #[inline(always)]
    fn constant(&self, value: Complex64) -> Scaled<Wide<S>> {
        Scaled::new(Cx::like(self.flux, value), self.flux.like(0.0))
    }

    #[inline(always)]
    fn flux_under(&self, exponent: Wide<S>) -> Wide<S> {
        // The bound keeps a flux of zero from meeting an infinite factor.
        self.flux * ((self.state.exponent - exponent) * 2.0).min(1000.0).power_of_two()
    }

    #[inline(always)]
    fn advance(&mut self, state: State<Wide<S>>, place: Place<Wide<S>>) {
        let is_lossless = place.medium.permittivity.im == 0.0;
        self.flux = if is_lossless {
            self.flux_under(state.exponent)
        } else {
            inward_flux(place.kind, state.value, state.slope)
        };
        self.state = state;
    }

    #[inline(always)]
    fn start(&mut self, exit: Place<Wide<S>>, [psi, _]: &Functions<S>) -> Amplitudes<S> {
        let nothing = self.constant(Complex64::ZERO);
        (self.flux, self.scattered) = (self.flux.like(0.0), exit.medium.is_host().then_some(nothing));
        self.advance(exit.state(*psi), exit);
        [self.constant(Complex64::ONE), nothing]
    }

    #[inline(always)]
    fn cross(
        &mut self,
        entry: Place<Wide<S>>,
        exit: Place<Wide<S>>,
        [inner, outer]: [&Functions<S>; 2],
    ) -> Amplitudes<S> {
        let mut amplitudes = entry.amplitudes(&self.state, inner);
        if entry.medium.is_host() {
            amplitudes[1] = *self.scattered.get_or_insert(amplitudes[1]);
        } else {
            self.scattered = None;
        }
        self.advance(exit.combine(amplitudes, outer), exit);
        amplitudes
    }

    /// By Taylor series, from the film's own functions and the host's at its inner edge.
    #[inline(always)]
    fn cross_film(
        &mut self,
        film: &Shell,
        entry: Place<Wide<S>>,
        [own, host]: [&Functions<S>; 2],
        order: &[usize; LANES],
    ) -> Amplitudes<S> {
        let (before, psi) = (self.state, &host[0]);
        let [mut value_step, mut slope_step, mut added] = [Cx::zero(self.flux); 3];
        for (lane, &order) in order.iter().enumerate() {
            let wave = ThinWave::new(film, entry.kind, order, before.value.lane(lane), before.slope.lane(lane));
            let steps = wave.increments();
            value_step.set_lane(lane, steps.0);
            slope_step.set_lane(lane, steps.1);
            added.set_lane(
                lane,
                film.medium.contrast()
                    * wave.project(&TestFunction::host_wave(film, order, psi.value.re[lane], psi.next.re[lane])),
            );
        }
        let afresh = Place { medium: &Medium::HOST, ..entry }.amplitudes(&before, host)[1];
        self.scattered =
            Some(self.scattered.unwrap_or(afresh).plus(Scaled::new(added, before.exponent + psi.exponent)));
        self.state = State { value: before.value + value_step, slope: before.slope + slope_step, ..before };
        if film.medium.permittivity.im != 0.0 {
            self.flux += inward_flux(entry.kind, value_step, self.state.slope)
                + inward_flux(entry.kind, before.value, slope_step);
        }
        entry.amplitudes(&before, own)
    }

    /// Theory (7) and (8). The amplitudes are those of the scattered wave.
    #[inline(always)]
    fn meet_host(
        &self,
        surface: Place<Wide<S>>,
        host: &Functions<S>,
        scattering: &mut [[Scattering; 2]],
    ) -> Amplitudes<S> {
        let [regular, singular] = surface.amplitudes(&self.state, host);
        let singular = self.scattered.unwrap_or(singular);
        let exponent = regular.exponent.larger(singular.exponent);
        let b = singular.under(exponent);
        let denominator = Scaled { mantissa: b + regular.under(exponent).times_i(), exponent };
        let inverse = denominator.mantissa.reciprocal();
        let (mut coefficient, absorbed) = (b * inverse, self.flux_under(exponent) * inverse.modulus_squared());
        // The flux gives the digits of a small Re a that lie below the rounding of a.
        let by_flux = coefficient.modulus_squared() + absorbed;
        let excess = (by_flux - coefficient.re).abs() - coefficient.size() * (4.0 * f64::EPSILON);
        coefficient.re = excess.if_above(0.0, coefficient.re, by_flux);
        for (lane, pair) in scattering.iter_mut().take(LANES).enumerate() {
            pair[surface.kind as usize] = Scattering {
                coefficient: coefficient.lane(lane),
                absorbed: absorbed[lane],
                denominator: lane_of(&denominator, lane),
            };
        }
        [self.constant(Complex64::ZERO), singular]
    }
}
