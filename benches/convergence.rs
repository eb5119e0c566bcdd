//! Digits gained against evaluations and time. Writes `convergence.svg` under the target folder.

use std::time::Instant;

use anapole::{Case, Complex64, Expansion, Layer, Sphere, Tolerance, VerifyOptions, Wavelengths, verify};
use serde_json::Value;

// The library's own plotting, which is not public.
#[allow(dead_code, unused_imports)]
#[path = "../src/plot/mod.rs"]
mod plot;
use plot::{Chart, Curve, Figure, Style};

const SPHERES: [(&str, &str); 2] = [("fig3-400", "Fig. 3"), ("speck-in-large-shell", "x = 200")];

/// A sphere of the fixtures, with its a1c, a1t, b1c and b1t at high precision.
fn fixture(name: &str) -> (Case, Vec<Complex64>) {
    let rows: Vec<Value> = serde_json::from_str(include_str!("../fixtures/spheres.json")).unwrap();
    let row = rows.iter().find(|row| row["name"] == name).unwrap();
    let layer = |layer: &Value| {
        Layer::new(layer["radius_nm"].as_f64().unwrap(), layer["material"].as_str().unwrap().parse().unwrap())
    };
    let sphere = Sphere::new(row["layers"].as_array().unwrap().iter().map(layer), 1.0).unwrap();
    let terms = [("a_terms", 0), ("a_terms", 1), ("b_terms", 0), ("b_terms", 1)]
        .map(|(key, term)| serde_json::from_value(row[key][0][term].clone()).unwrap());
    (Case::new(sphere, Wavelengths::list([row["wavelength_nm"].as_f64().unwrap()]).unwrap()), terms.into())
}

fn main() {
    if !std::env::args().any(|argument| argument == "--bench") {
        return;
    }
    rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread().build_global().unwrap();
    let mut charts = Vec::new();
    for (name, title) in SPHERES {
        let ((case, exact), mut runs) = (fixture(name), Vec::new());
        for digits in 1..=13 {
            let options = VerifyOptions::new(Expansion::default(), Tolerance::relative(10f64.powi(-digits)).unwrap());
            let timed = || (Instant::now(), verify(&case, options).unwrap().points.remove(0), Instant::now());
            let (start, point, end) = (0..9).map(|_| timed()).min_by_key(|(start, _, end)| *end - *start).unwrap();
            let worst = |error: &dyn Fn(usize) -> f64| {
                -(0..4).map(|which| error(which) / exact[which].norm()).fold(0.0, f64::max).log10()
            };
            let (correct, claimed) = (
                worst(&|which| (point.checks[which].numeric - exact[which]).norm()),
                worst(&|which| point.checks[which].error_estimate),
            );
            let milliseconds = (end - start).as_secs_f64() * 1e3;
            println!(
                "{title}: rtol 1e-{digits}: {} evaluations, {milliseconds:.3} ms, {correct:.1} digits correct, {claimed:.1} claimed",
                point.evaluations
            );
            runs.push(([point.evaluations as f64 / 1e3, milliseconds], [correct, claimed]));
        }
        for (cost, x_label) in ["thousands of evaluations of J", "time (ms)"].into_iter().enumerate() {
            let curve = |(which, label): (usize, &str)| Curve {
                label: label.into(),
                style: Style::Markers(which + 1),
                points: runs.iter().map(|(costs, digits)| (costs[cost], digits[which])).collect(),
            };
            let curves = ["correct", "claimed by the error estimate"].into_iter().enumerate().map(curve).collect();
            charts.push(Chart {
                heading: title.into(),
                x_label: x_label.into(),
                y_label: "digits of the worst moment".into(),
                log_y: false,
                categories: Vec::new(),
                curves,
            });
        }
    }
    let path = concat!(env!("CARGO_TARGET_TMPDIR"), "/convergence.svg");
    std::fs::write(path, Figure::of_charts("3D quadrature at rtol 0.1 to 1e-13".into(), 2, charts).to_svg()).unwrap();
    println!("wrote {path}");
}
