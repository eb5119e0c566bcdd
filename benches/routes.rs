//! The three routes to a toroidal dipole, and how the cost grows with the job. One thread.

use std::f64::consts::TAU;
use std::hint::black_box;
use std::time::Duration;

use anapole::source::{AxisOrder, Geometry, Source, Values};
use anapole::stack::Substrate;
use anapole::{
    Case, Complex64, DecomposeOptions, Expansion, Layer, Material, Sample, Solution, SourceSweep,
    SpectrumOptions, Sphere, Tolerance, VerifyOptions, Wave, Wavelengths,
};
use criterion::{BenchmarkId, Criterion};

#[path = "common/literal.rs"]
mod literal;

fn fig3(wavelengths: usize) -> Case {
    let stop = if wavelengths == 1 { 400.0 } else { 450.0 };
    Case::new(
        Case::preset("fig3").unwrap().sphere,
        Wavelengths::range(400.0, stop, wavelengths).unwrap(),
    )
}

/// Layers of equal thickness and alternating index, at a size parameter of `size`.
fn stack(layers: usize, size: f64) -> Case {
    let layer = |index: usize| {
        let material =
            Material::index(Complex64::new(1.5 + 0.5 * (index % 2) as f64, 0.01)).unwrap();
        Layer::new(100.0 * size * (index + 1) as f64 / layers as f64, material)
    };
    Case::new(
        Sphere::new((0..layers).map(layer), 1.0).unwrap(),
        Wavelengths::list([100.0 * TAU]).unwrap(),
    )
}

fn routes(criterion: &mut Criterion) {
    let case = fig3(1);
    let mut group = criterion.benchmark_group("routes");
    let sphere = &case.sphere;
    let expansion = Expansion::default();
    group.bench_function("closed forms", |bencher| {
        bencher.iter(|| anapole::spectrum(black_box(&case), SpectrumOptions::default()))
    });
    group.bench_function("closed forms as printed", |bencher| {
        bencher.iter(|| literal::CoreShell::new(black_box(sphere), 400.0).closed_forms())
    });
    group.bench_function("1D radial integrals", |bencher| {
        bencher.iter(|| literal::CoreShell::new(black_box(sphere), 400.0).radial_integrals())
    });
    group.bench_function("3D quadrature", |bencher| {
        bencher.iter(|| {
            Solution::new(black_box(sphere), 400.0)?.multipoles(expansion, Tolerance::default())
        })
    });
}

fn growth(criterion: &mut Criterion) {
    let dipoles = Expansion::default();
    let mut jobs: Vec<(&str, usize, Case, Expansion)> = Vec::new();
    jobs.extend([1, 10, 100, 500].map(|size| ("size", size, stack(1, size as f64), dipoles)));
    jobs.extend([10, 100, 1000].map(|layers| ("layers", layers, stack(layers, 3.0), dipoles)));
    jobs.extend([1, 4, 20].map(|orders| {
        (
            "orders",
            orders,
            fig3(1),
            Expansion::new(orders, 2).unwrap(),
        )
    }));
    jobs.extend([100, 1000].map(|count| ("wavelengths", count, fig3(count), dipoles)));
    for (name, parameter, case, expansion) in jobs {
        let mut group = criterion.benchmark_group(name);
        group.bench_function(BenchmarkId::new("spectrum", parameter), |bencher| {
            bencher.iter(|| {
                anapole::spectrum(black_box(&case), SpectrumOptions::new(expansion, false)).unwrap()
            });
        });
        group.bench_function(BenchmarkId::new("verify", parameter), |bencher| {
            bencher.iter(|| {
                anapole::verify(
                    black_box(&case),
                    VerifyOptions::new(expansion, Tolerance::default()),
                )
                .unwrap()
            });
        });
    }
}

fn samples(criterion: &mut Criterion) {
    let sample = |t: f64| {
        Sample::new(
            [t.sin(), (2.0 * t).cos(), (0.3 * t).sin()].map(|x| 100.0 * x),
            [Complex64::cis(t); 3],
            1.0,
        )
    };
    let samples: Vec<Sample> = (0..100_000).map(f64::from).map(sample).collect();
    let wave = Wave::new(600.0, 1.0).unwrap();
    for orders in [1, 4, 20] {
        criterion.bench_function(&format!("100000 samples/{orders}"), |bencher| {
            bencher.iter(|| {
                anapole::integrate_samples(
                    black_box(&samples),
                    wave,
                    Expansion::new(orders, 2).unwrap(),
                )
                .unwrap()
            });
        });
    }
}

/// A ball on a grid of 61³ nodes at 100 wavelengths, in vacuum and on glass.
fn substrate(criterion: &mut Criterion) {
    let axis: Vec<f64> = (-30..=30).map(|node| 4.0 * f64::from(node)).collect();
    let mut current = Vec::new();
    for x in &axis {
        for y in &axis {
            for z in &axis {
                let size = f64::from(x * x + y * y + z * z < 110.0 * 110.0);
                current.push(
                    [1.0, 0.01 * x, 0.01 * y]
                        .map(|part| Complex64::from_polar(size * part, 0.02 * z)),
                );
            }
        }
    }
    let source = |step: i32| {
        let grid = Geometry::grid([&axis; 3], AxisOrder::ZFastest).unwrap();
        let wave = Wave::new(500.0 + 4.0 * f64::from(step), 1.0).unwrap();
        Source::from_current(grid, wave, Values::components(&current)).unwrap()
    };
    let sources: Vec<Source> = (0..100).map(source).collect();
    let sweep = SourceSweep::new(&sources).unwrap();

    let in_vacuum = DecomposeOptions::default();
    let mut on_glass = DecomposeOptions::default();
    on_glass.place_on(Substrate::new("1.5".parse().unwrap(), 125.0).unwrap());
    let mut group = criterion.benchmark_group("substrate");
    for (name, options) in [("none", in_vacuum), ("glass", on_glass)] {
        group.bench_function(name, |bencher| {
            bencher.iter(|| anapole::decompose(black_box(sweep), &options).unwrap());
        });
    }
}

fn main() {
    rayon::ThreadPoolBuilder::new()
        .num_threads(1)
        .use_current_thread()
        .build_global()
        .unwrap();
    let brief = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(300))
        .measurement_time(Duration::from_secs(1));
    let mut criterion = brief.configure_from_args();
    routes(&mut criterion);
    growth(&mut criterion);
    samples(&mut criterion);
    substrate(&mut criterion);
    criterion.final_summary();
}
