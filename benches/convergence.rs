//! Digits gained against evaluations and time. Writes `convergence.svg` under the target folder.

use std::time::Instant;

use anapole::{
    Case, Complex64, Expansion, Layer, Sphere, Tolerance, VerifyOptions, Wavelengths, verify,
};
use serde_json::Value;

// The library's own plotting, which is not public.
#[allow(dead_code, unused_imports)]
#[path = "../src/output/plot/mod.rs"]
mod plot;
use plot::{Chart, Curve, Figure, Point, Scale, Style};

const SPHERES: [(&str, &str); 2] = [("fig3-400", "Fig. 3"), ("speck-in-large-shell", "x = 200")];

/// A sphere of the fixtures, with its a1c, a1t, b1c and b1t at high precision.
fn fixture(name: &str) -> (Case, Vec<Complex64>) {
    let rows: Vec<Value> = serde_json::from_str(include_str!("../fixtures/spheres.json")).unwrap();
    let row = rows.iter().find(|row| row["name"] == name).unwrap();
    let layer = |layer: &Value| {
        Layer::new(
            layer["radius_nm"].as_f64().unwrap(),
            layer["material"].as_str().unwrap().parse().unwrap(),
        )
    };
    let sphere = Sphere::new(row["layers"].as_array().unwrap().iter().map(layer), 1.0).unwrap();
    let terms = [
        ("a_terms", 0),
        ("a_terms", 1),
        ("b_terms", 0),
        ("b_terms", 1),
    ]
    .map(|(key, term)| serde_json::from_value(row[key][0][term].clone()).unwrap());
    (
        Case::new(
            sphere,
            Wavelengths::list([row["wavelength_nm"].as_f64().unwrap()]).unwrap(),
        ),
        terms.into(),
    )
}

/// One verification at one tolerance. The digits are those of the worst moment.
struct Run {
    evaluations: u64,
    milliseconds: f64,
    correct_digits: f64,
    claimed_digits: f64,
}

/// `exact` holds a1c, a1t, b1c and b1t. The time is the best of nine.
fn measure(case: &Case, options: VerifyOptions, exact: &[Complex64]) -> Run {
    let mut seconds = f64::INFINITY;
    for _ in 0..9 {
        let start = Instant::now();
        verify(case, options).unwrap();
        seconds = seconds.min(start.elapsed().as_secs_f64());
    }
    let point = verify(case, options).unwrap().points.remove(0);
    let mut true_error: f64 = 0.0;
    let mut claimed_error: f64 = 0.0;
    for (check, exact) in point.checks.iter().zip(exact) {
        true_error = true_error.max((check.numeric - exact).norm() / exact.norm());
        claimed_error = claimed_error.max(check.error_estimate / exact.norm());
    }
    Run {
        evaluations: point.evaluations,
        milliseconds: 1e3 * seconds,
        correct_digits: -true_error.log10(),
        claimed_digits: -claimed_error.log10(),
    }
}

fn chart(title: &str, runs: &[Run], x_label: &str, cost: fn(&Run) -> f64) -> Chart {
    let curve = |label: &str, style, digits: fn(&Run) -> f64| {
        let point = |run| Point {
            x: cost(run),
            y: digits(run),
        };
        Curve {
            label: label.into(),
            style,
            points: runs.iter().map(point).collect(),
        }
    };
    Chart {
        heading: title.into(),
        x_label: x_label.into(),
        y_label: "digits of the worst moment".into(),
        scale: Scale::Linear,
        categories: Vec::new(),
        curves: vec![
            curve("correct", Style::Markers(1), |run| run.correct_digits),
            curve("claimed by the error estimate", Style::Markers(2), |run| {
                run.claimed_digits
            }),
        ],
    }
}

fn main() {
    if !std::env::args().any(|argument| argument == "--bench") {
        return;
    }
    rayon::ThreadPoolBuilder::new()
        .num_threads(1)
        .use_current_thread()
        .build_global()
        .unwrap();
    let mut charts = Vec::new();
    for (name, title) in SPHERES {
        let (case, exact) = fixture(name);
        let mut runs = Vec::new();
        for digits in 1..=13 {
            let options = VerifyOptions::new(
                Expansion::default(),
                Tolerance::relative(10f64.powi(-digits)).unwrap(),
            );
            let run = measure(&case, options, &exact);
            println!(
                "{title}: rtol 1e-{digits}: {} evaluations, {:.3} ms, {:.1} digits correct, \
                 {:.1} claimed",
                run.evaluations, run.milliseconds, run.correct_digits, run.claimed_digits
            );
            runs.push(run);
        }
        let evaluations = |run: &Run| run.evaluations as f64 / 1e3;
        charts.push(chart(
            title,
            &runs,
            "thousands of evaluations of J",
            evaluations,
        ));
        charts.push(chart(title, &runs, "time (ms)", |run| run.milliseconds));
    }
    let path = concat!(env!("CARGO_TARGET_TMPDIR"), "/convergence.svg");
    std::fs::write(
        path,
        Figure::of_charts("3D quadrature at rtol 0.1 to 1e-13".into(), 2, charts).to_svg(),
    )
    .unwrap();
    println!("wrote {path}");
}
