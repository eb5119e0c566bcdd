//! Exact multipoles from E and H on a closed surface.

use anapole::source::{Geometry, Selection, Source, Values};
use anapole::{
    Complex64, DecomposeOptions, Decomposition, Expansion, ExportGrid, Reference, Solution, Sphere,
    Verdict, decompose, export_csv, export_npz,
};
use approx::assert_relative_eq;

use crate::spheres::*;
use crate::support::*;

fn exported(sphere: &Sphere, wavelength_nm: f64, rings: usize) -> String {
    let mut csv = Vec::new();
    export_csv(
        &ExportGrid::on_surface(sphere, wavelength_nm, rings, None).unwrap(),
        &mut csv,
    )
    .unwrap();
    String::from_utf8(csv).unwrap()
}

/// The rows of an export that `change` lets through, as it leaves them.
fn with_rows(text: &str, change: impl Fn(&mut Vec<f64>) -> bool) -> String {
    let mut changed = String::new();
    for line in text.lines().filter(|line| !line.starts_with("# points")) {
        match line
            .split(',')
            .map(str::parse)
            .collect::<Result<Vec<f64>, _>>()
        {
            Ok(mut row) => {
                if change(&mut row) {
                    changed += &(reals(row).join(",") + "\n");
                }
            }
            Err(_) => changed += &format!("{line}\n"),
        }
    }
    changed
}

fn lit() -> DecomposeOptions {
    options(|options| {
        options.polarisation = "1,0,0".parse().ok();
        options.against = Reference::new(sphere(), 1e-3).ok();
    })
}

#[test]
fn a_gauss_rule_gives_the_coefficients_of_a_sphere_even_of_a_conductor() {
    for (layers, host, wavelength_nm) in [
        (&["70:silver-drude", "200:3.5"][..], 1.0, 400.0),
        (&["100:2.5+0.1i"], 1.33, 600.0),
        (&["1000:3e4+3e4i"], 1.0, 5000.0),
    ] {
        let sphere = Sphere::new(layers.iter().map(|layer| layer.parse().unwrap()), host).unwrap();
        let mut npz = Vec::new();
        export_npz(
            &ExportGrid::on_surface(&sphere, wavelength_nm, 32, None).unwrap(),
            &mut npz,
        )
        .unwrap();
        for content in [npz, exported(&sphere, wavelength_nm, 32).into_bytes()] {
            let mut options = lit();
            options.against = Reference::new(sphere.clone(), 1e-10).ok();
            options.expansion = Expansion::new(5, 2).unwrap();
            let point = decompose_text(content, &options).unwrap().points.remove(0);
            let checks = point.comparison.unwrap().checks;
            assert_eq!(checks.len(), 10);
            for check in checks {
                assert!(check.relative_difference < 1e-10, "{layers:?}: {check:?}");
            }
            let q = Solution::new(&sphere, wavelength_nm)
                .unwrap()
                .efficiencies();
            let area_nm2 = std::f64::consts::PI * sphere.radius_nm().powi(2);
            assert_relative_eq!(
                point.extinction_nm2.unwrap().total,
                q.q_ext * area_nm2,
                max_relative = 1e-10
            );
            assert_relative_eq!(
                point.absorption_nm2.unwrap(),
                q.q_abs * area_nm2,
                max_relative = 1e-9
            );
        }
    }
}

#[test]
fn a_surface_has_no_moments_and_no_terms_and_says_why() {
    let result = decompose_text(exported(&sphere(), WAVELENGTH, 12), &lit()).unwrap();
    let point = &result.points[0];
    assert!(!point.multipoles.has_moments() && point.multipoles.electric[0].terms.is_empty());
    assert_refused(
        point.multipoles.dipole_far_field([0.0, 0.0, 1.0]),
        &["surface"],
    );
    assert!(
        result
            .reading
            .to_string()
            .contains("belong to the true current")
    );
    let json = serde_json::to_string(point).unwrap();
    for key in [
        "moments",
        "power_w",
        "_terms",
        "\"Te\"",
        "volume_nm3",
        "a1c",
    ] {
        assert!(!json.contains(key), "{key}");
    }
}

#[test]
fn the_scattered_field_gives_the_same_multipoles_but_no_balance_that_could_not_fail() {
    let total = exported(&sphere(), WAVELENGTH, 16);
    // Columns: the position, the normal, the area, then the parts of E and of H.
    let scattered = with_rows(&total, |row| {
        let incident = Complex64::cis(1e-9 * wave().wavenumber() * row[2]);
        for (column, scale) in [(7, 1.0), (15, 1.0 / wave().impedance())] {
            row[column] -= scale * incident.re;
            row[column + 1] -= scale * incident.im;
        }
        true
    });
    let [total, scattered] = [total, scattered].map(|text| decompose_text(text, &lit()).unwrap());
    assert!(difference(&scattered.points[0].multipoles, &total.points[0].multipoles) < 1e-12);
    assert!(total.points[0].energy_imbalance.unwrap().abs() < 1e-5);
    assert_eq!(scattered.points[0].energy_imbalance, None);
    assert_eq!(scattered.warnings, [""; 0]);
}

#[test]
fn an_open_surface_is_refused_and_inward_normals_are_turned() {
    let whole = exported(&sphere(), WAVELENGTH, 24);
    let read =
        |change: &dyn Fn(&mut Vec<f64>) -> bool| decompose_text(with_rows(&whole, change), &lit());
    assert_refused(read(&|row| row[5] < 0.98), &["not closed", "(0, 0, 1)"]);
    assert_refused(read(&|row| row[5].abs() < 0.9), &["not closed", "opposite"]);
    assert_refused(read(&|row| row[0] > 0.0), &["not closed", "--mirror"]);
    let scaled = |columns: std::ops::Range<usize>, factor: f64| {
        read(&|row| {
            row[columns.clone()]
                .iter_mut()
                .for_each(|value| *value *= factor);
            true
        })
    };
    assert_refused(scaled(6..7, 1e-6), &["areas cannot be"]);
    assert_refused(scaled(6..7, -1.0), &["not negative"]);
    assert_refused(scaled(3..6, 2.0), &["length 1"]);
    let turned = scaled(3..6, -1.0).unwrap();
    assert_eq!(turned.verdict, Some(Verdict::Agree));
    assert!(turned.warnings[0].contains("turned"));

    assert_refused(
        decompose_text(whole.replace(",H", ",B"), &lit()),
        &["needs E and H"],
    );
    let comsol_names = decompose_text(whole.replace("normal_", "n"), &lit()).unwrap();
    assert_eq!(comsol_names.verdict, Some(Verdict::Agree));
}

/// Each face has `steps` intervals; its nodes are at their ends, or in their middles.
fn box_points(steps: usize, is_centred: bool) -> Vec<[f64; 3]> {
    let half_sides = [120.0, 135.0, 150.0];
    let count = steps + usize::from(!is_centred);
    let place = |index: usize| (2 * index + usize::from(is_centred)) as f64 / steps as f64 - 1.0;
    let mut points = Vec::new();
    for normal in 0..3 {
        for side in [-1.0, 1.0] {
            for node in 0..count * count {
                let mut point = [side, place(node % count), place(node / count)];
                point.rotate_right(normal);
                points.push([0, 1, 2].map(|axis| point[axis] * half_sides[axis]));
            }
        }
    }
    points
}

fn box_text(points: &[[f64; 3]]) -> String {
    let [e, h] = fields_at(points);
    let mut text = format!("# wavelength_nm = {WAVELENGTH}\nx_nm y_nm z_nm Ex Ey Ez Hx Hy Hz\n");
    for (point, position) in points.iter().enumerate() {
        text += &([reals(*position), tokens(e[point]), tokens(h[point])]
            .concat()
            .join(" ")
            + "\n");
    }
    text
}

fn worst_of_dipoles(result: &Decomposition) -> f64 {
    let checks = &result.points[0].comparison.as_ref().unwrap().checks;
    checks[0]
        .relative_difference
        .max(checks[1].relative_difference)
}

#[test]
fn the_faces_of_a_box_need_no_normals_wherever_their_nodes_lie() {
    let with_edges_twice = box_points(24, false);
    let mut with_edges_once = with_edges_twice.clone();
    with_edges_once.sort_by(|left, right| left.partial_cmp(right).unwrap());
    with_edges_once.dedup();
    for points in [with_edges_twice, with_edges_once, box_points(24, true)] {
        let result = decompose_text(box_text(&points), &lit()).unwrap();
        assert!(
            worst_of_dipoles(&result) < 2e-4,
            "{}",
            worst_of_dipoles(&result)
        );
        assert_eq!(result.warnings, [""; 0]);
    }
}

#[test]
fn faces_that_overshoot_their_edges_are_trimmed() {
    // The nodes are 11 nm apart, and each face reaches 1 or 3 of them beyond the box.
    for (half_side, count) in [(121.0, 24), (125.0, 24), (117.0, 24), (126.5, 28)] {
        let place = |index: usize| 11.0 * (index as f64 - 0.5 * (count - 1) as f64);
        let mut points = Vec::new();
        for face in 0..6 {
            for node in 0..count * count {
                let plane = if face < 3 { -half_side } else { half_side };
                let mut point = [plane, place(node % count), place(node / count)];
                point.rotate_right(face % 3);
                points.push(point);
            }
        }
        let result = decompose_text(box_text(&points), &lit()).unwrap();
        let difference = worst_of_dipoles(&result);
        assert!(difference < 2e-4, "{half_side}: {difference}");
        assert_eq!(result.warnings, [""; 0]);
    }
}

#[test]
fn h_is_never_offered_as_a_permittivity() {
    let names = "x_nm y_nm z_nm Ex Ey Ez H";
    let text = format!("{names}\n0 0 0 1i 0 0 1\n1 2 3 1i 0 0 1\n");
    let refusal = decompose_text(text, &at("600")).unwrap_err().to_string();
    assert!(
        refusal.contains("no permittivity") && !refusal.contains("eps=H"),
        "{refusal}"
    );
}

#[test]
fn a_box_that_lacks_a_face_or_a_point_is_refused() {
    let mut points = box_points(8, true);
    assert_refused(
        decompose_text(box_text(&points[64..]), &lit()),
        &["not closed"],
    );
    points.remove(20);
    assert_refused(
        decompose_text(box_text(&points), &lit()),
        &["x = -120 nm", "no point"],
    );
}

#[test]
fn a_quarter_of_a_box_is_completed_by_its_mirrors() {
    for is_centred in [false, true] {
        let multipoles = |keep: fn(&[f64; 3]) -> bool, walls: &[&str]| {
            let mut points = box_points(24, is_centred);
            points.retain(keep);
            let [e, h] = fields_at(&points);
            let mut selection = Selection::default();
            selection.mirrors = walls.iter().map(|wall| wall.parse().unwrap()).collect();
            let geometry = Geometry::box_faces(&points).unwrap();
            let source = Source::from_surface(
                geometry,
                wave(),
                Values::components(&e),
                Values::components(&h),
            );
            decompose(&source.unwrap().with_selection(selection).unwrap(), &lit()).unwrap()
        };
        let whole = multipoles(|_| true, &[]);
        let quarter = multipoles(
            |&[x, y, _]| x >= 0.0 && y <= 0.0,
            &["x=electric", "y=magnetic"],
        );
        assert!(difference(&quarter.points[0].multipoles, &whole.points[0].multipoles) < 2e-4);
    }
}

#[test]
fn e_and_h_that_fill_a_volume_are_no_surface() {
    let node = |index: u32| {
        [index % 7, index / 7 % 7, index / 49].map(|step| 40.0 * f64::from(step) - 120.0)
    };
    let text = box_text(&(0..343).map(node).collect::<Vec<_>>());
    assert_refused(
        decompose_text(&text, &Default::default()),
        &["no permittivity"],
    );
    let result = decompose_text(&text, &lit()).unwrap();
    assert!(result.points[0].multipoles.has_moments());
    assert_eq!(result.reading.unused[0].name, "Hx");
}
