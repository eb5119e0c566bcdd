//! Particles and arrays on a stack obey the laws that do not depend on how they are computed.

use std::f64::consts::{PI, TAU};

use anapole::array::PeriodicArray;
use anapole::pattern::{self, Angles, PatternOptions};
use anapole::source::{AxisOrder, Direction, Geometry, Polarisation, Source, Values};
use anapole::stack::{Film, StackResponse, Substrate, SubstrateSide, Surroundings};
use anapole::warning::Doubt;
use anapole::{
    Complex64, DecomposeOptions, DecomposedPoint, Expansion, Material, Vector, Wave, decompose,
};
use gauss_quad::GaussLegendre;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::support::*;

const WAVELENGTH_NM: f64 = 600.0;
/// The vacuum's wavenumber, in 1/nm.
const K: f64 = TAU / WAVELENGTH_NM;
const GLASS: f64 = 1.5;
const ZERO: Complex64 = Complex64::ZERO;

fn vacuum() -> Wave {
    Wave::new(WAVELENGTH_NM, 1.0).unwrap()
}

fn material(index: impl Into<Complex64>) -> Material {
    Material::index(index).unwrap()
}

fn below(index: impl Into<Complex64>, interface_nm: f64) -> Substrate {
    Substrate::new(material(index), interface_nm)
        .unwrap()
        .on_side(SubstrateSide::Below)
}

/// Lit from above, with no polarisation.
fn on(substrate: Substrate) -> DecomposeOptions {
    let mut options = DecomposeOptions::default();
    options.surroundings = Surroundings::on(substrate);
    options.direction = Direction::new([0.0, 0.0, -1.0]).ok();
    options
}

/// Each has a volume of 1 nm³.
fn of_points(
    positions_nm: &[[f64; 3]],
    currents: &[Vector],
    options: &DecomposeOptions,
) -> DecomposedPoint {
    let volumes_nm3 = vec![1.0; positions_nm.len()];
    let geometry = Geometry::points(positions_nm, &volumes_nm3).unwrap();
    let source = Source::from_current(geometry, vacuum(), Values::components(currents)).unwrap();
    decompose(&source, options).unwrap().points.remove(0)
}

fn both_sides_nm2(stack: &StackResponse) -> f64 {
    stack.host_side_nm2 + stack.substrate_side_nm2
}

fn cloud(count: usize, size_nm: f64) -> (Vec<[f64; 3]>, Vec<Vector>) {
    let mut random = ChaCha8Rng::seed_from_u64(7);
    let mut number = || random.random_range(0.0..1.0);
    let positions_nm = (0..count)
        .map(|_| [(); 3].map(|()| size_nm * number()))
        .collect();
    let currents = (0..count)
        .map(|_| [(); 3].map(|()| c(number() - 0.5, number() - 0.5)))
        .collect();
    (positions_nm, currents)
}

#[test]
fn an_index_matched_stack_is_the_uniform_host() {
    // Few points are summed as they are, and many on a lattice.
    for (count, size_nm) in [(5, 1400.0), (3000, 200.0)] {
        let (positions_nm, currents) = cloud(count, size_nm);
        let mut options = on(below(1.0, -20.0).with_film(Film::new(70.0, material(1.0)).unwrap()));
        options.direction = "0.6,0,0.8".parse().ok();
        options.polarisation = "0.8,0.5i,-0.6".parse().ok();
        options.origin_nm = [0.5 * size_nm; 3];
        options.expansion = Expansion::new(28, 1).unwrap();
        let stack = of_points(&positions_nm, &currents, &options).stack.unwrap();
        options.surroundings = Surroundings::default();
        let uniform = of_points(&positions_nm, &currents, &options);

        assert_close(
            both_sides_nm2(&stack),
            uniform.scattering_nm2(),
            1e-8,
            "scattering",
        );
        assert_close(stack.backward_nm2, uniform.backward_nm2, 1e-11, "backward");
        let [own, expected] = [stack.extinction_nm2, uniform.extinction_nm2].map(Option::unwrap);
        assert_close(own.total, expected.total, 1e-11, "extinction");
        assert_close(own.magnetic[1], expected.magnetic[1], 1e-11, "MQ");
        assert_eq!(stack.forbidden_nm2, 0.0);
    }
}

/// Fresnel's r of H for p, and of E for s, from the vacuum onto glass. `sine` may exceed 1.
fn fresnel(sine: f64) -> [Complex64; 2] {
    let [above, inside] = [1.0, GLASS].map(|index| c(index * index - sine * sine, 0.0).sqrt());
    [
        (GLASS * GLASS * above - inside) / (GLASS * GLASS * above + inside),
        (above - inside) / (above + inside),
    ]
}

/// The power of a vertical and of a horizontal dipole over glass, relative to that in the vacuum. It is
/// the work against its own reflected field, by Sommerfeld's integral.
fn decay_rates(height_nm: f64) -> [f64; 2] {
    let rule = GaussLegendre::new(200.try_into().unwrap());
    let integrands = |sine: f64| {
        let cosine = c(1.0 - sine * sine, 0.0).sqrt();
        let [p, s] = fresnel(sine);
        let common = sine / cosine * (Complex64::I * 2.0 * K * height_nm * cosine).exp();
        [
            1.5 * (common * sine * sine * p).re,
            0.75 * (common * (s - cosine * cosine * p)).re,
        ]
    };
    [0, 1].map(|kind| {
        let piece = |from: f64, to: f64| {
            rule.integrate(0.0, 0.5 * PI, |u| {
                integrands(from + (to - from) * u.sin().powi(2))[kind]
                    * (to - from)
                    * (2.0 * u).sin()
            })
        };
        1.0 + piece(0.0, 1.0) + piece(1.0, GLASS)
    })
}

#[test]
fn a_dipole_over_glass_radiates_what_sommerfelds_integral_says() {
    for height_nm in [0.0, 40.0, 700.0] {
        let dipoles = [
            [ZERO, ZERO, Complex64::ONE],
            [c(0.6, 0.0), c(0.0, 0.8), ZERO],
        ];
        for (dipole, rate) in dipoles.into_iter().zip(decay_rates(height_nm)) {
            for side in [SubstrateSide::Below, SubstrateSide::Above] {
                let z_nm = if side == SubstrateSide::Below {
                    5.0 + height_nm
                } else {
                    5.0 - height_nm
                };
                let mut options = on(below(GLASS, 5.0).on_side(side));
                options.direction = Direction::new([
                    0.0,
                    0.0,
                    if side == SubstrateSide::Below {
                        -1.0
                    } else {
                        1.0
                    },
                ])
                .ok();
                options.origin_nm = [3.0, 4.0, z_nm];
                let point = of_points(&[options.origin_nm], &[dipole], &options);
                let found = both_sides_nm2(point.stack.as_ref().unwrap()) / point.scattering_nm2();
                assert_close(found, rate, 1e-8, &format!("at {height_nm} nm"));
            }
        }
    }
}

#[test]
fn a_dipole_over_a_mirror_radiates_as_it_does_with_its_image() {
    let mut options = on(below(c(0.0, 1e5), 0.0));
    options.origin_nm = [0.0, 0.0, 130.0];
    options.na = Some(0.5);
    let point = of_points(
        &[options.origin_nm],
        &[[Complex64::ONE, ZERO, ZERO]],
        &options,
    );
    let x = 2.0 * K * 130.0;
    let rate = 1.0 - 1.5 * (x.sin() / x + x.cos() / (x * x) - x.sin() / x.powi(3));
    let stack = point.stack.as_ref().unwrap();
    assert_close(
        stack.host_side_nm2 / point.scattering_nm2(),
        rate,
        1e-4,
        "the whole side",
    );
    assert_eq!(stack.substrate_side_nm2, 0.0);

    let ring = |cosine: f64| 1.5 * (1.0 + cosine * cosine) * (0.5 * x * cosine).sin().powi(2);
    let collected = GaussLegendre::new(20.try_into().unwrap()).integrate(0.75f64.sqrt(), 1.0, ring);
    assert_close(
        stack.host_side_within_na_nm2.unwrap() / point.scattering_nm2(),
        collected,
        1e-4,
        "the aperture",
    );
}

/// A p wave in the xz plane, over glass that ends at z = 0.
#[derive(Clone, Copy)]
struct PWave {
    /// n sin θ.
    sine: f64,
    is_through_glass: bool,
}

impl PWave {
    fn index(self) -> f64 {
        if self.is_through_glass { GLASS } else { 1.0 }
    }

    fn direction(self) -> [f64; 3] {
        let sine = self.sine / self.index();
        let sign = if self.is_through_glass { 1.0 } else { -1.0 };
        [sine, 0.0, sign * (1.0 - sine * sine).sqrt()]
    }

    /// ŷ × its direction.
    fn polarisation(self) -> Vector {
        let [x, _, z] = self.direction();
        [z, 0.0, -x].map(Complex64::from)
    }

    fn light(self, options: &mut DecomposeOptions) {
        options.direction = Direction::new(self.direction()).ok();
        options.polarisation = Polarisation::new(self.polarisation()).ok();
    }

    /// E in the vacuum, from Fresnel's formulas for H.
    fn field(self, [x, _, z]: [f64; 3]) -> Vector {
        let cosine = c(1.0 - self.sine * self.sine, 0.0).sqrt();
        let wave = |h: Complex64, k_z: Complex64| {
            let phase = h * (Complex64::I * K * (self.sine * x + k_z * z)).exp();
            [phase * k_z, ZERO, -phase * self.sine]
        };
        let [reflected, _] = fresnel(self.sine.abs());
        if self.is_through_glass {
            return wave(GLASS * (1.0 - reflected), cosine);
        }
        let [down, up] = [wave(Complex64::ONE, -cosine), wave(reflected, cosine)];
        [0, 1, 2].map(|axis| down[axis] + up[axis])
    }
}

/// From above, through the glass, and under total reflection.
const WAVES: [PWave; 3] = [
    PWave {
        sine: 0.6,
        is_through_glass: false,
    },
    PWave {
        sine: -0.5,
        is_through_glass: true,
    },
    PWave {
        sine: 1.25,
        is_through_glass: true,
    },
];

#[test]
fn a_self_consistent_dipole_keeps_its_energy_balance_under_each_wave() {
    let position_nm = [20.0, -10.0, 60.0];
    let [vertical, horizontal] = decay_rates(position_nm[2]);
    // The part of its own field that does work, for p/ε₀ = 1 nm³ V/m.
    let reaction =
        [horizontal, horizontal, vertical].map(|rate| c(0.0, rate * K.powi(3) / (6.0 * PI)));
    let polarisability_nm3 = c(9e6, 2e6);
    for wave in WAVES {
        let driving = wave.field(position_nm);
        let field =
            [0, 1, 2].map(|axis| driving[axis] / (1.0 - reaction[axis] * polarisability_nm3));
        let factor =
            c(0.0, -vacuum().angular_frequency() * vacuum().permittivity()) * polarisability_nm3;
        let [currents, fields] = [field.map(|part| factor * part), field].map(|vector| [vector]);
        let positions_nm = [position_nm];
        let geometry = Geometry::points(&positions_nm, &[1.0]).unwrap();
        let source = Source::from_current_and_field(
            geometry,
            vacuum(),
            Values::components(&currents),
            Values::components(&fields),
        )
        .unwrap();
        let mut options = on(below(GLASS, 0.0));
        wave.light(&mut options);

        let result = decompose(&source, &options).unwrap();
        let stack = result.points[0].stack.as_ref().unwrap();
        let extinction_nm2 = stack.extinction_nm2.as_ref().unwrap().total;
        assert!(stack.into_stack_nm2.unwrap().abs() < 1e-8 * extinction_nm2);
        assert!(
            stack.absorption_nm2.unwrap() > 0.1 * extinction_nm2
                && both_sides_nm2(stack) > 0.1 * extinction_nm2
        );
        assert_eq!(result.points[0].extinction_nm2, None);

        // Too much is missing or too little, unless a film might guide it away.
        let fails = |options: &DecomposeOptions| {
            let doubts = decompose(&source, options).unwrap().doubts;
            doubts
                .iter()
                .any(|warning| matches!(warning.doubt, Doubt::EnergyImbalance { .. }))
        };
        assert!(!fails(&options));
        for (amplitude, fails_with_guide) in [(0.8, true), (1.25, false)] {
            let mut wrong = options.clone();
            wrong.amplitude = amplitude;
            assert!(fails(&wrong));
            wrong.surroundings = Surroundings::on(
                below(GLASS, 0.0).with_film(Film::new(0.1, material(2.0)).unwrap()),
            );
            assert_eq!(fails(&wrong), fails_with_guide);
        }
    }
}

#[test]
fn source_and_detector_can_be_exchanged() {
    // Points that polarise in proportion to the bare field are a reciprocal scatterer.
    let (positions_nm, _) = cloud(4, 250.0);
    let detected = |lit: PWave, detector: PWave| {
        let currents: Vec<Vector> = positions_nm
            .iter()
            .map(|position| lit.field(*position))
            .collect();
        let geometry = Geometry::points(&positions_nm, &[1.0; 4]).unwrap();
        let source =
            Source::from_current(geometry, vacuum(), Values::components(&currents)).unwrap();
        let mut reading = on(below(GLASS, 0.0));
        lit.light(&mut reading);
        reading.origin_nm = [100.0, 50.0, 120.0];
        let [x, _, z] = detector.direction();
        let mut options = PatternOptions::default();
        options.theta_deg = Angles::new([(-z).acos().to_degrees()]).unwrap();
        options.phi_deg = Angles::new([if x > 0.0 { 180.0 } else { 0.0 }]).unwrap();
        options.multipoles = vec!["up_to_18".parse().unwrap()];
        let point = pattern::of_field(&source, &reading, &options)
            .unwrap()
            .points
            .remove(0);
        assert_vector_close(
            point.multipoles[0].amplitude_nm,
            point.amplitude_nm,
            1e-9,
            "the series",
        );
        let square: f64 = point.amplitude_nm.iter().map(Complex64::norm_sqr).sum();
        assert_close(
            point.differential_nm2,
            square * detector.index() / lit.index(),
            1e-12,
            "dσ/dΩ",
        );
        (0..3)
            .map(|axis| detector.polarisation()[axis] * point.amplitude_nm[axis])
            .sum::<Complex64>()
    };
    for (first, second) in [(0, 1), (0, 2), (1, 2)] {
        let forward = detected(WAVES[first], WAVES[second]);
        assert_close(
            forward,
            detected(WAVES[second], WAVES[first]),
            1e-11,
            "reciprocity",
        );
    }
}

#[test]
fn a_large_grid_on_silicon_gives_what_its_points_give_one_by_one() {
    let axis_nm: Vec<f64> = (0..52).map(|node| 4.0 * f64::from(node) - 102.0).collect();
    let mut all = Vec::new();
    let mut positions_nm = Vec::new();
    let mut currents = Vec::new();
    for node in 0..52 * 52 * 52 {
        let [x, y, z] = [node / (52 * 52), node / 52 % 52, node % 52].map(|index| axis_nm[index]);
        let is_inside = x * x + y * y + z * z < 80.0 * 80.0;
        let current = [Complex64::cis(0.02 * z), c(0.0, 0.01 * x), c(0.01 * y, 0.4)];
        all.push(if is_inside { current } else { [ZERO; 3] });
        if is_inside {
            positions_nm.push([x, y, z]);
            currents.push(current.map(|part| 64.0 * part));
        }
    }
    // The grid reaches into the substrate, and the current does not.
    let mut options = on(below(3.5, -80.0));
    options.direction = "0.6,0,0.8".parse().ok();
    options.polarisation = "0.8,0.5i,-0.6".parse().ok();
    let grid = Geometry::grid([&axis_nm; 3].map(Vec::as_slice), AxisOrder::ZFastest).unwrap();
    let source = Source::from_current(grid, vacuum(), Values::components(&all)).unwrap();
    let of_grid = decompose(&source, &options)
        .unwrap()
        .points
        .remove(0)
        .stack
        .unwrap();
    let of_list = of_points(&positions_nm, &currents, &options).stack.unwrap();
    assert_close(of_grid.host_side_nm2, of_list.host_side_nm2, 1e-8, "host");
    assert_close(
        of_grid.forbidden_nm2,
        of_list.forbidden_nm2,
        1e-8,
        "forbidden",
    );
    assert_close(
        of_grid.extinction_nm2.unwrap().total,
        of_list.extinction_nm2.unwrap().total,
        1e-10,
        "extinction",
    );
}

#[test]
fn a_closed_surface_stands_for_the_dipole_inside_it() {
    let centre_nm = [0.0, 0.0, 90.0];
    let radius_nm = 60.0;
    let mut positions_nm = Vec::new();
    let mut normals = Vec::new();
    let mut areas_nm2 = Vec::new();
    let mut electric: Vec<Vector> = Vec::new();
    let mut magnetic: Vec<Vector> = Vec::new();
    // The fields of a current element of 1 A/m² in 1 nm³, along z.
    let x = K * radius_nm;
    let wave = c(0.0, K / (4.0 * PI * radius_nm)) * 1e-9 * Complex64::cis(x);
    let near = c(1.0 / (x * x), -1.0 / x);
    for (cosine, weight) in GaussLegendre::new(16.try_into().unwrap()).iter() {
        for step in 0..32 {
            let (sin_phi, cos_phi) = (TAU * f64::from(step) / 32.0).sin_cos();
            let sine = (1.0 - cosine * cosine).sqrt();
            let normal = [sine * cos_phi, sine * sin_phi, *cosine];
            positions_nm.push([0, 1, 2].map(|axis| centre_nm[axis] + radius_nm * normal[axis]));
            normals.push(normal);
            areas_nm2.push(radius_nm * radius_nm * weight * TAU / 32.0);
            electric.push([0, 1, 2].map(|axis| {
                let along_z = f64::from(u8::from(axis == 2));
                let radial = normal[axis] * cosine;
                wave * vacuum().impedance() * (along_z - radial + near * (3.0 * radial - along_z))
            }));
            magnetic.push([normal[1], -normal[0], 0.0].map(|part| wave * c(1.0, 1.0 / x) * part));
        }
    }
    let geometry = Geometry::surface(&positions_nm, &normals, &areas_nm2).unwrap();
    let source = Source::from_surface(
        geometry,
        vacuum(),
        Values::components(&electric),
        Values::components(&magnetic),
    )
    .unwrap();
    let mut options = on(below(GLASS, 0.0));
    WAVES[2].light(&mut options);
    let of_surface = decompose(&source, &options)
        .unwrap()
        .points
        .remove(0)
        .stack
        .unwrap();
    let of_dipole = of_points(&[centre_nm], &[[ZERO, ZERO, Complex64::ONE]], &options)
        .stack
        .unwrap();
    assert_close(
        of_surface.host_side_nm2,
        of_dipole.host_side_nm2,
        1e-8,
        "host",
    );
    assert_close(
        of_surface.forbidden_nm2,
        of_dipole.forbidden_nm2,
        1e-8,
        "forbidden",
    );
    assert_close(
        of_surface.extinction_nm2.unwrap().total,
        of_dipole.extinction_nm2.unwrap().total,
        1e-9,
        "extinction",
    );
}

#[test]
fn the_orders_of_a_lattice_lose_the_work_that_the_wave_does_on_its_current() {
    let lattice_nm = [[700.0, 0.0], [250.0, 520.0]];
    let position_nm = [20.0, -10.0, 60.0];
    for wave in WAVES {
        let mut options = on(below(GLASS, 0.0));
        options.array = PeriodicArray::with_lattice(lattice_nm).ok();
        wave.light(&mut options);
        // Any current takes the work of the bare field from the incident wave. So R + T - 1 is that
        // work, which is linear in the current, plus what the current radiates by itself.
        let current = [c(3e11, 1e11), c(0.0, -2e11), c(1e11, 2e11)];
        let [one_way, other_way] = [1.0, -1.0].map(|sign| {
            let array = of_points(&[position_nm], &[current.map(|part| sign * part)], &options)
                .array
                .unwrap();
            assert!(array.orders.len() > 3);
            array.total_reflectance + array.total_transmittance
        });
        let driving = wave.field(position_nm);
        let work_w: f64 = (0..3)
            .map(|axis| 0.5e-27 * (current[axis].conj() * driving[axis]).re)
            .sum();
        let incident_w =
            vacuum().intensity() * wave.index() * 700e-9 * 520e-9 * wave.direction()[2].abs();
        assert_close(
            0.5 * (other_way - one_way),
            work_w / incident_w,
            1e-10,
            "the work",
        );

        // Without a current, the bare interface reflects what Fresnel says.
        let bare = of_points(
            &[position_nm],
            &[current.map(|part| 1e-14 * part)],
            &options,
        )
        .array
        .unwrap();
        assert_close(
            bare.exact.reflectance,
            fresnel(wave.sine.abs())[0].norm_sqr(),
            1e-11,
            "R",
        );
        assert_close(
            bare.total_reflectance + bare.total_transmittance,
            1.0,
            1e-11,
            "R + T",
        );
    }
}
