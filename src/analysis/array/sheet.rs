//! From the far field of one cell to the plane waves of the whole array; theory (31).

use std::f64::consts::TAU;

use nalgebra::{Vector2, Vector3};
use num_complex::Complex64;

use super::layout::PeriodicArray;
use super::orders::Order;
use super::response::{
    ArrayResponse, ArrayWaves, CrossPolarised, DiffractionOrder, MultipoleShare, Share,
};
use crate::analysis::stack::{Emission, LitStack, UniformField, WaveHeadings};
use crate::base::error::Result;
use crate::model::case::{ByKind, Kind};
use crate::model::surroundings::{HalfSpace, Lighting, LinearPolarisation};
use crate::numeric::multipole::Multipoles;
use crate::numeric::source::{Extent, Sampler, SourceIntegrals};

/// One diffraction order on one side of the array.
struct Outlet {
    emission: Emission,
    /// From F/E0 of one cell on the face of that side, to the wave where r or t refers to.
    factor_per_nm: Complex64,
}

/// One diffraction order. It has no outlet on a transparent side where it is closed.
struct OrderOutlets {
    numbers: [i64; 2],
    /// Back to the side that the light comes from.
    reflected: Option<Outlet>,
    transmitted: Option<Outlet>,
}

/// The share of the incident power in the s and in the p part of a wave.
#[derive(Default)]
struct Efficiencies {
    s: f64,
    p: f64,
}

/// An array under one wave.
pub(crate) struct Sheet {
    array: PeriodicArray,
    lit: LitStack,
    has_substrate: bool,
    /// The incident E/E0 at the origin.
    polarisation: Vector3<Complex64>,
    orders: Vec<OrderOutlets>,
    /// The place of the zeroth order among those.
    zeroth: usize,
    diffracts_in_host: bool,
    diffracts_in_substrate: bool,
}

impl Sheet {
    pub fn new(
        array: &PeriodicArray,
        lit: LitStack,
        has_substrate: bool,
        polarisation: Vector3<Complex64>,
        headings: &mut WaveHeadings,
    ) -> Result<Self> {
        let stack = &lit.stack;
        let incident = lit.incident.azimuth * lit.incident.along;
        let diffracts_in =
            |half_space| array.diffracts(incident, stack.wavenumber * stack.index(half_space).re);
        let mut sheet = Self {
            array: array.clone(),
            has_substrate,
            polarisation,
            orders: Vec::new(),
            zeroth: 0,
            diffracts_in_host: diffracts_in(HalfSpace::Host)?,
            diffracts_in_substrate: has_substrate && diffracts_in(HalfSpace::Substrate)?,
            lit: lit.clone(),
        };
        let mut orders =
            array.orders_within(incident, stack.wavenumber * stack.densest_clear_index())?;
        // Near grazing incidence, rounding may close the zeroth order.
        sheet.zeroth = orders.partition_point(|order| order.numbers < [0, 0]);
        if orders
            .get(sheet.zeroth)
            .is_none_or(|order| order.numbers != [0, 0])
        {
            orders.insert(
                sheet.zeroth,
                Order {
                    numbers: [0, 0],
                    in_plane: incident,
                },
            );
        }
        for Order { numbers, in_plane } in orders {
            let outlets = OrderOutlets {
                numbers,
                reflected: sheet.outlet(lit.incident.from, in_plane, headings),
                transmitted: sheet.outlet(lit.incident.from.other(), in_plane, headings),
            };
            sheet.orders.push(outlets);
        }
        Ok(sheet)
    }

    /// Refuses a current that overlaps its neighbours, or that reaches into the stack.
    pub fn check_current(&self, sampler: &Sampler, extent: &Extent) -> Result<()> {
        self.array.check_current(sampler, extent)?;
        if self.has_substrate {
            self.lit.check_current(extent)?;
        }
        Ok(())
    }

    fn outlet(
        &self,
        half_space: HalfSpace,
        in_plane: Vector2<f64>,
        headings: &mut WaveHeadings,
    ) -> Option<Outlet> {
        let stack = &self.lit.stack;
        let incoming = stack.lighting(half_space, -in_plane);
        if stack.clear_index(half_space).is_some() && incoming.across.re == 0.0 {
            return None;
        }
        let mut factor_per_nm =
            Complex64::new(0.0, TAU) / (self.array.area_nm2() * incoming.across);
        if half_space == self.lit.incident.from {
            factor_per_nm *= stack.phase_at_face(&incoming);
        }
        Some(Outlet {
            emission: Emission::against(stack, incoming, headings),
            factor_per_nm,
        })
    }

    /// What the bare stack reflects and transmits.
    fn background(&self) -> Share {
        let LitStack {
            stack, incident, ..
        } = &self.lit;
        let far_side = incident.from.other();
        let reflected_k_z = -stack.incident_k_z(incident);
        let transmitted_k_z =
            stack.outward(far_side) * stack.across_in(stack.index(far_side), incident);
        let mut r = Vector3::zeros();
        let mut t = Vector3::zeros();
        for (polarisation, amplitude) in self.lit.parts(self.polarisation) {
            let response = stack.response(incident, polarisation);
            let at_origin = amplitude * response.reflected * stack.phase_at_face(incident);
            r += stack.unit_field(incident, polarisation, incident.from, reflected_k_z) * at_origin;
            if self.orders[self.zeroth].transmitted.is_some() {
                t += stack.unit_field(incident, polarisation, far_side, transmitted_k_z)
                    * (amplitude * response.transmitted);
            }
        }
        Share {
            r: r.into(),
            t: t.into(),
        }
    }

    /// Of a `wave` through an `outlet`.
    fn efficiencies(&self, outlet: Option<&Outlet>, wave: Vector3<Complex64>) -> Efficiencies {
        let Some(outlet) = outlet else {
            return Efficiencies::default();
        };
        let stack = &self.lit.stack;
        let incoming: &Lighting = &outlet.emission.incoming;
        let index = stack.index(incoming.from);
        let square = |polarisation| {
            stack
                .incident_field(incoming, polarisation)
                .dot(&wave)
                .norm_sqr()
        };
        let incident = self.lit.incident.across.re;
        Efficiencies {
            s: incoming.across.re * square(LinearPolarisation::S) / incident,
            p: (incoming.across * index.conj() / index).re * square(LinearPolarisation::P)
                / incident,
        }
    }

    fn order(&self, outlets: &OrderOutlets, share: Share) -> DiffractionOrder {
        let reflected = self.efficiencies(outlets.reflected.as_ref(), share.r.into());
        let transmitted = self.efficiencies(outlets.transmitted.as_ref(), share.t.into());
        DiffractionOrder {
            order: outlets.numbers,
            waves: ArrayWaves {
                r: share.r,
                t: share.t,
                reflectance: reflected.s + reflected.p,
                transmittance: transmitted.s + transmitted.p,
            },
            reflectance_s: reflected.s,
            reflectance_p: reflected.p,
            transmittance_s: transmitted.s,
            transmittance_p: transmitted.p,
            electric: Vec::new(),
            magnetic: Vec::new(),
        }
    }

    fn zeroth_waves(&self, share: Share) -> ArrayWaves {
        self.order(&self.orders[self.zeroth], share).waves
    }

    fn cross_polarised(&self, waves: &ArrayWaves) -> CrossPolarised {
        if PeriodicArray::is_oblique(self.lit.direction) {
            return CrossPolarised::UNDEFINED;
        }
        let unit = self.lit.direction.unit().map(Complex64::from);
        let across = unit.cross(&self.polarisation.conjugate());
        let r = across.dotc(&Vector3::from(waves.r));
        let t = across.dotc(&Vector3::from(waves.t));
        let crossed = self.zeroth_waves(Share {
            r: (across * r).into(),
            t: (across * t).into(),
        });
        CrossPolarised {
            r,
            t,
            reflectance: crossed.reflectance,
            transmittance: crossed.transmittance,
            is_defined: true,
        }
    }

    /// The `integrals` are those of one cell in the `headings`. `absorption_nm2` refers to the intensity
    /// that E0 has in the host.
    pub fn response(
        &self,
        headings: &WaveHeadings,
        integrals: &SourceIntegrals,
        absorption_nm2: Option<f64>,
    ) -> ArrayResponse {
        let background = self.background();
        let mut orders = Vec::new();
        for outlets in &self.orders {
            let mut share = outlets.share(UniformField::Whole(&integrals.amplitudes_nm));
            if outlets.numbers == [0, 0] {
                share = background.plus(share);
            }
            let ByKind { electric, magnetic } =
                ByKind::from_fn(|kind| outlets.shares(headings, &integrals.multipoles, kind));
            orders.push(DiffractionOrder {
                electric,
                magnetic,
                ..self.order(outlets, share)
            });
        }

        let zeroth = orders[self.zeroth].clone();
        let mut sum = background;
        let mut up_to_order = Vec::new();
        for (electric, magnetic) in zeroth.electric.iter().zip(&zeroth.magnetic) {
            sum = sum.plus(electric.exact).plus(magnetic.exact);
            up_to_order.push(self.zeroth_waves(sum));
        }
        let lit_area_nm2 = self.array.area_nm2() * self.lit.direction.unit().z.abs();
        let absorptance = absorption_nm2
            .map(|nm2| nm2 * self.lit.intensity_ratio(HalfSpace::Host) / lit_area_nm2);
        let total_reflectance: f64 = orders.iter().map(|order| order.waves.reflectance).sum();
        let total_transmittance: f64 = orders.iter().map(|order| order.waves.transmittance).sum();
        let exact = zeroth.waves;
        ArrayResponse {
            exact,
            absorptance,
            energy_imbalance: absorptance
                .map(|absorbed| 1.0 - exact.reflectance - exact.transmittance - absorbed),
            cross_polarised: self.cross_polarised(&exact),
            background,
            electric: zeroth.electric,
            magnetic: zeroth.magnetic,
            up_to_order,
            diffracts_in_host: self.diffracts_in_host,
            diffracts_in_substrate: self.diffracts_in_substrate,
            orders,
            total_reflectance,
            total_transmittance,
            into_stack: absorptance
                .map(|absorbed| 1.0 - total_reflectance - total_transmittance - absorbed),
            is_stack_lossless: self.lit.stack.is_lossless(),
            are_films_lossless: self.lit.stack.are_films_lossless(),
        }
    }
}

impl OrderOutlets {
    fn share(&self, field: UniformField) -> Share {
        let wave = |outlet: &Option<Outlet>| match outlet {
            // Adding 0 turns -0 into 0.
            Some(outlet) => (outlet.emission.at_face(field) * outlet.factor_per_nm)
                .add_scalar(Complex64::ZERO)
                .into(),
            None => Default::default(),
        };
        Share {
            r: wave(&self.reflected),
            t: wave(&self.transmitted),
        }
    }

    fn shares(
        &self,
        headings: &WaveHeadings,
        multipoles: &Multipoles,
        kind: Kind,
    ) -> Vec<MultipoleShare> {
        let share = |coefficients: &Vec<Complex64>| {
            self.share(UniformField::Multipole {
                headings,
                kind,
                coefficients,
            })
        };
        let mut shares = Vec::new();
        for series in multipoles.family(kind) {
            shares.push(MultipoleShare {
                exact: share(&series.exact),
                terms: series.terms.iter().map(share).collect(),
            });
        }
        shares
    }
}
