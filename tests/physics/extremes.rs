//! Conductors, very large spheres, near-zero indices, the sharpest resonances and the smallest
//! remainders, against high-precision arithmetic.

use anapole::*;
use serde::Deserialize;

use crate::support::*;

#[derive(Deserialize)]
struct Row {
    name: String,
    layers: Vec<RowLayer>,
    host: f64,
    wavelength_nm: f64,
    a: Vec<Complex64>,
    b: Vec<Complex64>,
    a1_terms: Vec<Complex64>,
    b1_terms: Vec<Complex64>,
    a1_remainder: Complex64,
    b1_remainder: Complex64,
    q_sca: f64,
    q_ext: f64,
}

#[derive(Deserialize)]
struct RowLayer {
    radius_nm: f64,
    material: String,
}

/// Those whose names start with one of `kinds`.
fn rows(kinds: &[&str]) -> Vec<Row> {
    let text = include_str!("../../fixtures/extremes.json");
    let mut rows: Vec<Row> = serde_json::from_str(text).unwrap();
    rows.retain(|row| kinds.iter().any(|kind| row.name.starts_with(kind)));
    assert!(rows.len() >= kinds.len());
    rows
}

impl Row {
    fn case(&self) -> Case {
        let layer = |layer: &RowLayer| Layer::new(layer.radius_nm, layer.material.parse().unwrap());
        let sphere = Sphere::new(self.layers.iter().map(layer), self.host).unwrap();
        Case::new(sphere, Wavelengths::list([self.wavelength_nm]).unwrap())
    }

    fn spectrum(&self) -> SpectrumPoint {
        let expansion = Expansion::new(self.a.len(), self.a1_terms.len().max(1)).unwrap();
        let points = spectrum(&self.case(), SpectrumOptions::new(expansion, false));
        points.unwrap().remove(0)
    }

    fn verification(&self) -> Verification {
        let expansion = Expansion::new(self.a.len(), 2).unwrap();
        verify(
            &self.case(),
            VerifyOptions::new(expansion, Tolerance::default()),
        )
        .unwrap()
    }

    /// The value that a check should have, if the row lists it.
    fn exact(&self, check: &str) -> Option<Complex64> {
        let (letter, rest) = check.split_at(1);
        let (exact, terms) = match letter {
            "a" => (&self.a, &self.a1_terms),
            _ => (&self.b, &self.b1_terms),
        };
        match rest {
            "1c" => terms.first().copied(),
            "1t" => terms.get(1).copied(),
            order => Some(exact[order.parse::<usize>().ok()? - 1]),
        }
    }
}

const INTEGRABLE: [&str; 3] = ["metal", "index", "near-zero"];

#[test]
fn efficiencies_and_coefficients_hold_for_indices_from_1e_4_to_1e5_and_sizes_to_1e5() {
    for row in rows(&["metal", "index", "near-zero", "clear", "large"]) {
        let point = row.spectrum();
        let name = &row.name;
        assert_close(point.efficiencies.q_sca, row.q_sca, 1e-9, name);
        assert_close(point.efficiencies.q_ext, row.q_ext, 1e-9, name);
        let forms = &point.closed_forms;
        for (family, expected) in [(&forms.electric, &row.a), (&forms.magnetic, &row.b)] {
            for (series, expected) in family.iter().zip(expected) {
                assert_close(series.exact, *expected, 1e-9, name);
            }
        }
    }
}

#[test]
fn both_routes_give_the_terms_of_conductors_and_of_near_zero_indices() {
    for row in rows(&INTEGRABLE) {
        let point = row.verification().points.remove(0);
        assert_eq!(point.verdict, Verdict::Agree, "{}", row.name);
        for check in &point.checks[..6] {
            let what = format!("{} of {}", check.name, row.name);
            let exact = row.exact(&check.name).unwrap();
            assert_close(check.analytic, exact, 1e-9, &what);
            assert_close(check.numeric, exact, 1e-9, &what);
            assert!(
                (check.numeric - exact).norm() <= check.error_estimate,
                "{what}"
            );
            // The check could have failed.
            assert!(check.tolerance < 1e-7 * exact.norm(), "{what}: {check:?}");
        }
    }
}

#[test]
fn a_conductors_mean_intensity_gives_its_absorption() {
    for row in rows(&["metal-microwave", "metal-best", "metal-large"]) {
        let sphere = row.case().sphere;
        let solution = solve(&sphere, row.wavelength_nm);
        let index = sphere.layers()[0].material.index_at(row.wavelength_nm);
        let loss = (index.unwrap() / row.host).powi(2).im;
        let mean_e2 = solution.mean_intensities().unwrap().mean_e2[0];
        let q_abs = 4.0 / 3.0 * solution.size_parameter() * loss * mean_e2;
        assert_close(q_abs, row.q_ext - row.q_sca, 1e-9, &row.name);
    }
}

#[test]
fn the_error_estimate_is_a_bound_on_the_sharpest_resonances_and_the_summary_says_so() {
    for row in rows(&["sharp-b21", "sharp-threshold"]) {
        let Verification {
            summary, points, ..
        } = row.verification();
        for check in &points[0].checks {
            if let Some(exact) = row.exact(&check.name) {
                let error = (check.numeric - exact).norm();
                assert!(error <= check.error_estimate, "{}: {check:?}", row.name);
            }
        }
        assert!(summary.checks_uncertain > 0);
        assert!(summary.to_string().contains("may be off by"), "{summary}");
    }
}

#[test]
fn the_error_estimate_covers_the_last_digit_of_each_layers_permittivity() {
    // The plasmon of a lossless metal core, which equal changes of both layers would not move.
    let a1 = |core: f64| {
        let core = Layer::new(0.01, Material::permittivity(core).unwrap());
        let sphere = Sphere::new([core, "1:2".parse().unwrap()], 1.0).unwrap();
        let point = verify_at(&sphere, 1e5, VerifyOptions::default());
        point.checks[4].clone()
    };
    let core = -8.000_003_999_9_f64;
    let here = a1(core);
    // The first steps of the last digit may be lost in a later rounding.
    let lower = std::iter::successors(Some(core.next_down().next_down()), |core| {
        Some(core.next_down())
    });
    let mut steps = lower
        .take(8)
        .map(|core| (here.analytic - a1(core).analytic).norm());
    let moved = steps.find(|moved| *moved > 1000.0 * here.rounding_floor);
    assert!(
        moved.is_some_and(|moved| moved < here.error_estimate),
        "{here:?} {moved:?}"
    );
}

#[test]
fn a_check_that_rounding_leaves_loose_is_shown_and_an_ordinary_one_is_not() {
    let tiny = Case::new(sphere(&["0.1:3.5"], 1.0), "600".parse().unwrap());
    let options = VerifyOptions::new(Expansion::new(4, 2).unwrap(), Tolerance::default());
    let summary = verify(&tiny, options).unwrap().summary;
    let text = summary.to_string();
    let b4 = text.lines().find(|line| line.starts_with("b4 ")).unwrap();
    assert!(summary.checks_loose > 0 && b4.contains("loosely"), "{text}");

    for rtol in [1e-3, 1e-10, 1e-15] {
        let tolerance = Tolerance::relative(rtol).unwrap();
        let options = VerifyOptions::new(Expansion::default(), tolerance);
        let summary = verify(&preset("fig3"), options).unwrap().summary;
        assert_eq!(summary.checks_loose + summary.checks_uncertain, 0);
    }
}

#[test]
fn a_remainder_keeps_its_digits_far_below_the_rounding_of_its_coefficient() {
    for row in rows(&["remainder", "metal-tiny", "metal-infrared"]) {
        let (a1, b1) = row.spectrum().remainders().next().unwrap();
        assert_close(a1, row.a1_remainder, 1e-9, &row.name);
        assert_close(b1, row.b1_remainder, 1e-9, &row.name);
    }
}

#[test]
fn terms_past_the_range_of_f64_are_refused() {
    let case = Case::new(sphere(&["9mm:1.5"], 1.0), "600".parse().unwrap());
    let options = SpectrumOptions::new(Expansion::new(30, 40).unwrap(), false);
    assert!(matches!(spectrum(&case, options), Err(Error::Limit(_))));
}
