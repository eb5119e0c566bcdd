//! Reflection and transmission of periodic arrays.

use std::f64::consts::TAU;

use anapole::array::{ArrayResponse, PeriodicArray, Substrate};
use anapole::source::{AxisOrder, Geometry, Permittivity, Source, Values, Weights};
use anapole::warning::Doubt;
use anapole::{
    Complex64, DecomposeOptions, Decomposition, Expansion, Material, Result, Vector, Wave,
    decompose,
};
use gauss_quad::GaussLegendre;
use serde_json::{Value, from_value};

use crate::support::*;

const WAVELENGTH_NM: f64 = 700.0;
const HOST: f64 = 1.2;
const INDEX: Complex64 = Complex64::new(3.0, 0.2);
/// Along the wave: the slab's two faces, and the interface of the substrate.
const FRONT_NM: f64 = -25.0;
const BACK_NM: f64 = 55.0;
const INTERFACE_NM: f64 = 70.0;

/// E, and dE/dz over ik₀, in a stack of uniform films.
#[derive(Clone, Copy)]
struct Tangential {
    e: Complex64,
    h: Complex64,
}

impl Tangential {
    fn moved(self, index: Complex64, distance_nm: f64) -> Self {
        let phase = index * TAU * distance_nm / WAVELENGTH_NM;
        Self {
            e: self.e * phase.cos() + Complex64::I * self.h / index * phase.sin(),
            h: self.h * phase.cos() + Complex64::I * self.e * index * phase.sin(),
        }
    }
}

/// A uniform slab in front of a substrate, solved by transfer matrices.
struct Slab {
    r: Complex64,
    /// At the interface.
    t: Complex64,
    back: Tangential,
}

impl Slab {
    fn new(substrate: Complex64) -> Self {
        let host = Complex64::from(HOST);
        let interface = Tangential {
            e: Complex64::ONE,
            h: substrate,
        };
        let back = interface.moved(host, BACK_NM - INTERFACE_NM);
        // The waves in front of the slab, continued to z = 0.
        let front = back.moved(INDEX, FRONT_NM - BACK_NM).moved(host, -FRONT_NM);
        let incident = 0.5 * (front.e + front.h / host);
        Self {
            r: 0.5 * (front.e - front.h / host) / incident,
            t: incident.inv(),
            back,
        }
    }

    fn field(&self, along_nm: f64) -> Complex64 {
        self.t * self.back.moved(INDEX, along_nm - BACK_NM).e
    }

    /// One cell of 100 × 120 nm, for a wave along `sign` times z.
    fn decompose(&self, sign: f64, set: impl Fn(&mut DecomposeOptions)) -> Result<Decomposition> {
        let mut options = DecomposeOptions::default();
        options.expansion = Expansion::new(14, 2)?;
        options.array = Some("100,120".parse()?);
        options.direction = Some(format!("0,0,{sign}").parse()?);
        options.polarisation = Some("0.6,0.8i,0".parse()?);
        set(&mut options);

        let mut positions_nm = Vec::new();
        let mut volumes_nm3 = Vec::new();
        let mut fields = Vec::new();
        let half_nm = 0.5 * (BACK_NM - FRONT_NM);
        for (node, weight) in GaussLegendre::new(16.try_into().unwrap()).iter() {
            let along_nm = FRONT_NM + half_nm * (1.0 + node);
            for [x, y] in [[-25.0, -30.0], [-25.0, 30.0], [25.0, -30.0], [25.0, 30.0]] {
                positions_nm.push([x, y, sign * along_nm]);
                volumes_nm3.push(50.0 * 60.0 * half_nm * weight);
                fields.push(polarised(self.field(along_nm)));
            }
        }
        let source = Source::from_field(
            Geometry::points(&positions_nm, &volumes_nm3)?,
            Wave::new(WAVELENGTH_NM, HOST)?,
            Values::components(&fields),
            Permittivity::of_material(&Material::index(INDEX)?, WAVELENGTH_NM)?,
        )?;
        decompose(&source, &options)
    }
}

fn polarised(amplitude: Complex64) -> Vector {
    [amplitude * 0.6, amplitude * c(0.0, 0.8), Complex64::ZERO]
}

fn on_substrate(options: &mut DecomposeOptions, index: Complex64, interface_nm: f64) {
    let substrate = Substrate::new(Material::index(index).unwrap(), interface_nm).unwrap();
    options.array = options.array.take().map(|array| array.on(substrate));
}

fn response(result: &Decomposition) -> &ArrayResponse {
    result.points[0].array.as_ref().unwrap()
}

#[test]
fn a_uniform_slab_has_its_closed_form_from_either_side_and_on_any_substrate() {
    for substrate in [c(HOST, 0.0), c(1.7, 0.0), c(0.2, 4.0)] {
        let slab = Slab::new(substrate);
        for sign in [1.0, -1.0] {
            let result = slab.decompose(sign, |options| {
                on_substrate(options, substrate, sign * INTERFACE_NM);
                options.origin_nm = [5.0, -8.0, 11.0];
            });
            let result = result.unwrap();
            let array = response(&result);
            for waves in [array.exact, array.up_to_order[13]] {
                assert_vector_close(waves.r, polarised(slab.r), 1e-12, "r");
                assert_vector_close(waves.t, polarised(slab.t), 1e-12, "t");
            }
            assert!(array.absorptance.unwrap() > 0.05);
            assert!(array.energy_imbalance.unwrap().abs() < 1e-12);
            assert!(
                array.cross_polarised.reflectance + array.cross_polarised.transmittance < 1e-25
            );
            assert_eq!(result.doubts, []);
            assert_eq!(result.points[0].energy_imbalance, None);
        }
    }
}

#[test]
fn without_a_substrate_t_refers_to_the_origin() {
    let slab = Slab::new(HOST.into());
    let result = slab.decompose(1.0, |_| ()).unwrap();
    let t = slab.t * Complex64::cis(-TAU * HOST * INTERFACE_NM / WAVELENGTH_NM);
    assert_vector_close(response(&result).exact.t, polarised(t), 1e-12, "t");
}

fn lattice_of_spheres() -> Decomposition {
    let mut options = DecomposeOptions::default();
    options.import.length_unit = Some("nm".parse().unwrap());
    options.import.wavelengths = Some("720".parse().unwrap());
    options.import.host = Some(1.33);
    options.expansion = Expansion::new(6, 12).unwrap();
    options.polarisation = Some("0.8,0.6i,0".parse().unwrap());
    options.array = Some(PeriodicArray::new([380.0, 440.0]).unwrap());
    decompose(fixture("lattice/spheres.npz"), &options).unwrap()
}

#[test]
fn a_lattice_of_spheres_reflects_and_transmits_what_treams_finds() {
    let stored: Value =
        serde_json::from_str(include_str!("../../fixtures/lattice/spheres.json")).unwrap();
    let [r, t]: [Vector; 2] = ["r", "t"].map(|key| from_value(stored[key].clone()).unwrap());
    let result = lattice_of_spheres();
    let array = response(&result);
    assert_vector_close(array.exact.r, r, 1e-8, "r");
    assert_vector_close(array.exact.t, t, 1e-8, "t");
    assert!(array.energy_imbalance.unwrap().abs() < 1e-8);
    assert_eq!(result.doubts, []);

    // The lattice is not square, so it changes an elliptic polarisation.
    let across = |wave: Vector| (c(0.0, -0.6) * wave[0] + 0.8 * wave[1]).norm_sqr();
    let along = |wave: Vector| (0.8 * wave[0] + c(0.0, -0.6) * wave[1]).norm_sqr();
    assert_close(across(r) + along(r), array.exact.reflectance, 1e-7, "R");
    assert_close(
        array.cross_polarised.reflectance,
        across(r),
        1e-6,
        "crossed R",
    );
    assert_close(
        array.cross_polarised.transmittance,
        across(t),
        1e-6,
        "crossed T",
    );
}

#[test]
fn electric_dipoles_radiate_evenly_and_magnetic_ones_oddly_and_terms_add_up() {
    let result = lattice_of_spheres();
    let array = response(&result);
    let electric = &array.electric[0];
    let magnetic = &array.magnetic[0];
    assert_vector_close(electric.exact.r, electric.exact.t, 1e-12, "ED");
    assert_vector_close(magnetic.exact.r, magnetic.exact.t.map(|t| -t), 1e-12, "MD");
    let of_terms = [0, 1, 2].map(|axis| electric.terms.iter().map(|term| term.r[axis]).sum());
    assert_vector_close(of_terms, electric.exact.r, 1e-12, "the terms of ED");

    // A sheet of electric dipoles reflects ikP/(2Aε).
    let multipoles = &result.points[0].multipoles;
    let wave = multipoles.wave;
    let factor = c(
        0.0,
        wave.wavenumber() / (2.0 * 380e-9 * 440e-9 * wave.permittivity()),
    );
    let expected = multipoles.moments.p.map(|p| factor * p);
    assert_vector_close(electric.terms[0].r, expected, 1e-12, "P");
}

#[test]
fn a_wrong_period_or_substrate_fails_the_balance() {
    let slab = Slab::new(c(0.2, 4.0));
    let wrong_cell = slab.decompose(1.0, |options| {
        options.array = Some("150,120".parse().unwrap());
        on_substrate(options, c(0.2, 4.0), INTERFACE_NM);
    });
    for result in [wrong_cell, slab.decompose(1.0, |_| ())] {
        let doubt = result.unwrap().doubts.remove(0).doubt;
        assert!(matches!(doubt, Doubt::ArrayImbalance { .. }), "{doubt:?}");
    }
}

#[test]
fn an_open_diffraction_order_and_an_unstated_polarisation_draw_warnings() {
    let slab = Slab::new(c(1.7, 0.0));
    let media = |period: &str| -> Vec<&str> {
        let result = slab.decompose(1.0, |options| {
            options.array = Some(period.parse().unwrap());
            on_substrate(options, c(1.7, 0.0), INTERFACE_NM);
        });
        let doubts = result.unwrap().doubts.into_iter();
        let medium = |doubt| match doubt {
            Doubt::Diffracts { medium, .. } => Some(medium),
            _ => None,
        };
        doubts.filter_map(|warning| medium(warning.doubt)).collect()
    };
    assert!(media("100,411").is_empty());
    assert_eq!(media("100,412"), ["substrate"]);
    assert_eq!(media("584,120"), ["host", "substrate"]);

    let result = slab.decompose(1.0, |options| options.polarisation = None);
    assert!(result.unwrap().warnings[0].contains("along x"));
}

#[test]
fn a_current_that_does_not_fit_and_oblique_light_without_a_polarisation_are_refused() {
    let slab = Slab::new(HOST.into());
    let refusal = |sign, set: &dyn Fn(&mut DecomposeOptions)| {
        slab.decompose(sign, set).unwrap_err().to_string()
    };
    let narrow = refusal(1.0, &|options| {
        options.array = Some("100,50".parse().unwrap())
    });
    assert!(
        narrow.contains("along y, which is wider than its cell of 50 nm"),
        "{narrow}"
    );
    for (sign, interface_nm) in [(1.0, 30.0), (1.0, -100.0), (-1.0, 70.0)] {
        let inside = refusal(sign, &|options| {
            on_substrate(options, c(1.5, 0.0), interface_nm)
        });
        assert!(inside.contains("inside the substrate"), "{inside}");
    }
    let oblique = refusal(1.0, &|options| {
        options.direction = Some("0.1,0,1".parse().unwrap());
        options.polarisation = None;
    });
    assert!(oblique.contains("oblique"), "{oblique}");
}

#[test]
fn a_grid_may_fill_its_cell_but_may_not_count_the_shared_faces_twice() {
    let slab = Slab::new(HOST.into());
    let across_nm = [-50.0, 0.0, 50.0];
    // The slab's faces lie halfway between two nodes.
    let along_nm: Vec<f64> = (-2..162)
        .map(|node| FRONT_NM + 0.25 + 0.5 * f64::from(node))
        .collect();
    let permittivity = |z: &f64| {
        if (FRONT_NM..BACK_NM).contains(z) {
            INDEX * INDEX
        } else {
            (HOST * HOST).into()
        }
    };
    let permittivities = along_nm
        .iter()
        .map(permittivity)
        .collect::<Vec<_>>()
        .repeat(9);
    let fields = along_nm
        .iter()
        .map(|z| polarised(slab.field(*z)))
        .collect::<Vec<_>>()
        .repeat(9);
    let with = |weights| {
        let grid = Geometry::grid([&across_nm, &across_nm, &along_nm], AxisOrder::ZFastest)?;
        let source = Source::from_field(
            grid.with_weights(weights)?,
            Wave::new(WAVELENGTH_NM, HOST)?,
            Values::components(&fields),
            Permittivity::isotropic(Values::complex(&permittivities)),
        )?;
        let mut options = DecomposeOptions::default();
        options.expansion = Expansion::new(8, 2)?;
        options.array = Some("100".parse()?);
        options.polarisation = Some("0.6,0.8i,0".parse()?);
        decompose(&source, &options)
    };
    let result = with(Weights::Trapezoid).unwrap();
    assert_vector_close(response(&result).exact.r, polarised(slab.r), 1e-4, "r");
    assert_eq!(result.doubts, []);
    assert!(
        with(Weights::Cells)
            .unwrap_err()
            .to_string()
            .contains("trapezoid")
    );
}
