//! Seeded random fields: a true one is never contradicted, and planted mistakes mostly are.
//!
//! `cargo test --test physics catch_rates -- --ignored --nocapture` prints the table of
//! `docs/validation.md`.

use std::collections::BTreeMap;

use anapole::maxwell::MaxwellVerdict::{self, Contradicted, Holds};
use anapole::source::Source;
use anapole::warning::Doubt;
use anapole::{Complex64, Layer, Material, Sphere, TimeConvention, Vector, Wave, decompose};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rayon::prelude::*;

use crate::simulated::*;
use crate::support::*;

const RADIUS_NM: f64 = 100.0;

fn log_uniform(random: &mut ChaCha8Rng, least: f64, most: f64) -> f64 {
    random.random_range(least.ln()..=most.ln()).exp()
}

fn random_material(random: &mut ChaCha8Rng) -> Material {
    let index = match random.random_range(0..4) {
        0 => c(random.random_range(1.05..4.2), 0.0),
        1 | 2 => c(
            random.random_range(1.5..4.2),
            log_uniform(random, 0.01, 1.0),
        ),
        _ => c(
            log_uniform(random, 0.05, 2.0),
            log_uniform(random, 1.5, 20.0),
        ),
    };
    Material::index(index).unwrap()
}

/// With its wavelength. The size parameter in vacuum is from 0.1 to 3.
fn random_sphere(random: &mut ChaCha8Rng) -> (Sphere, f64) {
    let mut layers = vec![Layer::new(RADIUS_NM, random_material(random))];
    if random.random_bool(0.25) {
        let core_nm = RADIUS_NM * random.random_range(0.3..0.85);
        layers.insert(0, Layer::new(core_nm, random_material(random)));
    }
    let host = if random.random_bool(0.4) {
        1.0
    } else {
        random.random_range(1.2..1.7)
    };
    (
        Sphere::new(layers, host).unwrap(),
        UNIT_WAVELENGTH / log_uniform(random, 0.1, 3.0),
    )
}

/// Half of the fields get single precision, and half get noise of up to 1% of each value.
fn spoil(random: &mut ChaCha8Rng, field: &mut [Vector]) {
    let noise = if random.random_bool(0.5) {
        log_uniform(random, 1e-6, 1e-2)
    } else {
        0.0
    };
    let is_single = random.random_bool(0.5);
    for value in field.iter_mut().flatten() {
        *value *= 1.0
            + noise
                * c(
                    random.random_range(-1.0..1.0),
                    random.random_range(-1.0..1.0),
                );
        if is_single {
            *value = c(f64::from(value.re as f32), f64::from(value.im as f32));
        }
    }
}

struct Trial {
    nodes_across: f64,
    field: GridField,
}

impl Trial {
    fn new(seed: u64) -> Self {
        let random = &mut ChaCha8Rng::seed_from_u64(seed);
        let (sphere, wavelength_nm) = random_sphere(random);
        let nodes_across = log_uniform(random, 6.0, 60.0);
        let step_nm = 2.0 * RADIUS_NM / nodes_across;
        let count = nodes_across as usize + 2 * random.random_range(1..=8);
        // A graded grid's steps grow outward, by up to a half at the sphere's surface.
        let grading = if random.random_bool(0.4) {
            random.random_range(0.1..1.0)
        } else {
            1e-6
        };
        let axes_nm = [(); 3].map(|_| {
            let shift_nm = step_nm * random.random_range(-0.5..0.5);
            let graded =
                |nm: f64| RADIUS_NM / grading * (grading * (nm + shift_nm) / RADIUS_NM).sinh();
            even_axis(count, step_nm).into_iter().map(graded).collect()
        });
        let mut field = GridField::new(&sphere, wavelength_nm, axes_nm);
        spoil(random, &mut field.e);
        Self {
            nodes_across,
            field,
        }
    }

    /// What a true field must never draw.
    fn false_claims(&self) -> Vec<String> {
        let mut claims = Vec::new();
        let exact = self.field.exact();
        let result = decomposed(&self.field.source());
        for warning in &result.doubts {
            let is_false = match &warning.doubt {
                Doubt::Contradicted { .. } => true,
                Doubt::RoutesDiffer {
                    multipole,
                    current_nm2,
                    shell_nm2,
                    ..
                } => {
                    let family = if multipole.starts_with('a') {
                        &exact.electric
                    } else {
                        &exact.magnetic
                    };
                    let exact_nm2 = family[multipole[1..].parse::<usize>().unwrap() - 1];
                    (current_nm2 - exact_nm2).abs() < (shell_nm2 - exact_nm2).abs()
                }
                _ => false,
            };
            if is_false {
                claims.push(warning.to_string());
            }
        }
        for source in [self.field.source(), self.field.field_alone()] {
            let Ok(result) = decompose(&source, &by_shell()) else {
                continue;
            };
            let point = &result.points[0];
            let error = (point.scattering_nm2() / exact.total - 1.0).abs();
            let is_doubted = |warning: &anapole::warning::Warning| {
                matches!(warning.doubt, Doubt::UncertainShell { .. })
            };
            if point.maxwell.verdict == Contradicted {
                claims.push(format!("by the shell, {}", point.maxwell.reason));
            } else if error > 0.05 && !result.doubts.iter().any(is_doubted) {
                claims.push(format!(
                    "the shell is {error} off in silence: {:?} {:?}",
                    result.reading.weights.source, point.maxwell
                ));
            }
        }
        claims
    }

    /// The verdict on the true field, and on each mistake that applies to it.
    fn verdicts(&self) -> Vec<(&'static str, MaxwellVerdict)> {
        let field = &self.field;
        let wavelength_nm = field.wave.wavelength_nm();
        let host = field.wave.host();
        let in_wave = |wavelength_nm, host| {
            verdict(&field.source_on(field.geometry(), Wave::new(wavelength_nm, host).unwrap()))
        };
        let transposed = field.geometry().with_axes("zyx".parse().unwrap()).unwrap();
        let mut verdicts = vec![
            ("none", verdict(&field.source())),
            ("wavelength", in_wave(1.25 * wavelength_nm, host)),
            ("unit", verdict(&field.with_lengths_times(1e-3).source())),
            ("axes", verdict(&field.source_on(transposed, field.wave))),
            (
                "index",
                verdict(&field.with_particle(Complex64::sqrt).source()),
            ),
        ];
        if host != 1.0 {
            verdicts.push(("host", in_wave(wavelength_nm, 1.0)));
        }
        if field.eps.iter().any(|eps| eps.im > 0.1 * eps.norm()) {
            verdicts.push((
                "conjugate",
                verdict(&field.with_particle(|eps| eps.conj()).source()),
            ));
        }
        verdicts
    }
}

fn verdict(source: &Source) -> MaxwellVerdict {
    decomposed(source).points[0].maxwell.verdict
}

fn assert_no_false_claims(seeds: impl IntoParallelIterator<Item = u64>) {
    let of_seed = |seed| {
        let claims = Trial::new(seed).false_claims();
        claims
            .into_iter()
            .map(move |claim| format!("seed {seed}: {claim}"))
    };
    let claims: Vec<String> = seeds.into_par_iter().flat_map_iter(of_seed).collect();
    assert!(claims.is_empty(), "{claims:#?}");
}

/// For each mistake: the share of verdicts that are right, with 6 to 12, 12 to 24 and 24 to 60 nodes
/// across the sphere. That is `holds` without a mistake, and `contradicted` with one.
fn catch_rates(seeds: std::ops::Range<u64>) -> BTreeMap<&'static str, [f64; 3]> {
    let run = |seed| {
        let trial = Trial::new(seed);
        (
            ((trial.nodes_across / 6.0).log2() as usize).min(2),
            trial.verdicts(),
        )
    };
    let mut outcomes: BTreeMap<&str, [Vec<bool>; 3]> = BTreeMap::new();
    for (column, verdicts) in seeds.into_par_iter().map(run).collect::<Vec<_>>() {
        for (mistake, verdict) in verdicts {
            let right = if mistake == "none" {
                Holds
            } else {
                Contradicted
            };
            outcomes.entry(mistake).or_default()[column].push(verdict == right);
        }
    }
    let share =
        |all: Vec<bool>| all.iter().filter(|is_right| **is_right).count() as f64 / all.len() as f64;
    outcomes
        .into_iter()
        .map(|(mistake, columns)| (mistake, columns.map(share)))
        .collect()
}

#[test]
fn a_true_field_on_a_grid_draws_no_false_claim() {
    assert_no_false_claims(0..80);
    // These have so much noise that their shells fit no medium.
    assert_no_false_claims(vec![693, 695, 751, 1179, 1342, 1466, 2164, 2269, 2767]);
}

#[test]
fn planted_mistakes_are_mostly_caught_on_a_fair_grid() {
    for (mistake, [_, fair, fine]) in catch_rates(0..60) {
        assert!(fair + fine > 1.0, "{mistake}: {fair} and {fine}");
    }
}

#[test]
fn a_true_surface_is_never_contradicted_and_a_misread_one_mostly_is() {
    let trial = |seed| {
        let random = &mut ChaCha8Rng::seed_from_u64(seed);
        let (sphere, wavelength_nm) = random_sphere(random);
        let radius_nm = RADIUS_NM * log_uniform(random, 1.05, 3.0);
        let height_nm = (radius_nm - RADIUS_NM) * random.random_range(0.0..0.8);
        let count = log_uniform(random, 150.0, 3000.0) as usize;
        let mut field = SurfaceField::new(&sphere, wavelength_nm, radius_nm, height_nm, count);
        spoil(random, &mut field.e);
        spoil(random, &mut field.h);
        let check = decomposed(&field.source()).points.remove(0).maxwell;
        assert_ne!(check.verdict, Contradicted, "seed {seed}: {check:?}");
        let conjugated = field
            .source()
            .with_time_convention(TimeConvention::Engineering);
        verdict(&conjugated) == Contradicted
            && verdict(&field.with_h_times(VACUUM_IMPEDANCE).source()) == Contradicted
    };
    let caught = (0..400).into_par_iter().filter(|seed| trial(*seed)).count();
    println!("{caught} of 400 are caught");
    assert!(caught > 320);
}

#[test]
#[ignore = "it takes several minutes"]
fn the_catch_rates_over_many_fields() {
    for (mistake, rates) in catch_rates(0..1500) {
        println!("{mistake}: {:.0?}", rates.map(|rate| 100.0 * rate));
    }
    assert_no_false_claims(0..3000);
}
