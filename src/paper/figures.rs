//! The paper's figures, from the general commands.

use crate::case::{Case, Expansion, Kind, Wavelengths};
use crate::error::Result;
use crate::field::{FieldMap, Plane};
use crate::mie::Solution;
use crate::plot::{Chart, Curve, Figure, Panel, Style};
use crate::report::{
    EFFICIENCY_LABEL, FieldRequest, MapStyle, Outputs, colour_map, part_label, report_field, report_verify,
    spectrum_table,
};
use crate::spectrum::{SpectrumOptions, SpectrumPoint, find_thresholds, resolving_grid, spectrum};
use crate::verify::VerifyOptions;

/// Evenly spaced wavelengths, to which those that resolve the resonances are added.
const SMOOTH_SAMPLES: usize = 601;
const MAP_NODES: usize = 301;
/// The tables of the maps are coarser than the pictures, to keep them to a few MB.
const TABLE_NODES: usize = 101;

enum Content {
    Verification,
    /// Cross sections and intensities of three presets.
    Gains([&'static str; 3], Kind),
    Amplitudes(&'static str, Kind),
    /// A preset, the extent in nm, and each panel's wavelength and plane.
    Maps(&'static str, f64, &'static [(f64, Plane)]),
}

pub(super) struct PaperFigure {
    pub number: u8,
    pub caption: &'static str,
    content: Content,
}

pub(super) struct Drawing {
    pub svg: String,
    /// Each CSV file's name and content.
    pub tables: Vec<(String, Vec<u8>)>,
}

pub(super) static ALL: [PaperFigure; 8] = [
    PaperFigure {
        number: 3,
        caption: "The closed forms against 3D quadrature of the current. Panel (c) is an addition.",
        content: Content::Verification,
    },
    PaperFigure {
        number: 4,
        caption: "Electric dipoles and mean intensities as the shell's gain grows. Both gains lie above the lasing threshold of b3.",
        content: Content::Gains(["fig4a", "fig4b", "fig4c"], Kind::Electric),
    },
    PaperFigure {
        number: 5,
        caption: "The Cartesian and toroidal electric amplitudes. The paper's caption names the radii of Fig. 3, but its text fits only those of Fig. 4, used here.",
        content: Content::Amplitudes("fig4a", Kind::Electric),
    },
    PaperFigure {
        number: 6,
        caption: "Fields at the cancellation of a1c and a1t, and at the resonance of the core.",
        content: Content::Maps(
            "fig4a",
            330.0,
            &[(808.0, Plane::Xz), (808.0, Plane::Yz), (846.0, Plane::Xz), (846.0, Plane::Yz)],
        ),
    },
    PaperFigure {
        number: 7,
        caption: "The same fields close to the silver core.",
        content: Content::Maps("fig4a", 100.0, &[(808.0, Plane::Xz), (846.0, Plane::Xz)]),
    },
    PaperFigure {
        number: 8,
        caption: "Magnetic dipoles and mean intensities as the core's gain grows. Both gains lie below threshold.",
        content: Content::Gains(["fig8a", "fig8b", "fig8c"], Kind::Magnetic),
    },
    PaperFigure {
        number: 9,
        caption: "The Cartesian and toroidal magnetic amplitudes.",
        content: Content::Amplitudes("fig8a", Kind::Magnetic),
    },
    PaperFigure {
        number: 10,
        caption: "Fields at the resonance of the core, and at the Fano dip of b1. The planes are those of the paper's caption; its text says xy for yz.",
        content: Content::Maps(
            "fig8a",
            240.0,
            &[(661.5, Plane::Yz), (661.5, Plane::Xz), (663.5, Plane::Yz), (663.5, Plane::Xz)],
        ),
    },
];

fn letter(index: usize) -> char {
    char::from(b'a' + index as u8)
}

/// A preset at wavelengths that resolve its resonances.
fn resolved(preset: &str) -> Result<Case> {
    let Case { sphere, wavelengths } = Case::preset(preset)?;
    let span = wavelengths.span_nm();
    let mut grid = resolving_grid(&sphere, span, 1.0)?;
    grid.extend(Wavelengths::range(span.0, span.1, SMOOTH_SAMPLES)?.iter());
    grid.sort_by(f64::total_cmp);
    grid.dedup();
    Ok(Case::new(sphere, Wavelengths::list(grid)?))
}

fn curve(points: &[SpectrumPoint], label: String, number: usize, value: impl Fn(&SpectrumPoint) -> f64) -> Curve {
    Curve {
        label,
        style: Style::Line(number),
        points: points.iter().map(|point| (point.wavelength_nm, value(point))).collect(),
    }
}

impl PaperFigure {
    pub fn draw(&self) -> Result<Drawing> {
        let mut tables = Vec::new();
        let (preset, columns, panels) = match self.content {
            Content::Verification => return self.verification(),
            Content::Gains(presets, kind) => (presets[0], 2, self.gains(presets, kind, &mut tables)?),
            Content::Amplitudes(preset, kind) => (preset, 1, self.amplitudes(preset, kind, &mut tables)?),
            Content::Maps(preset, extent_nm, views) => (preset, 2, self.maps(preset, extent_nm, views, &mut tables)?),
        };
        Ok(Drawing {
            svg: Figure { title: Case::preset(preset)?.sphere.to_string(), columns, panels }.to_svg(),
            tables,
        })
    }

    fn verification(&self) -> Result<Drawing> {
        let (mut svg, mut table) = (Vec::new(), Vec::new());
        report_verify(&resolved("fig3")?, VerifyOptions::default(), Outputs::default().plot(&mut svg).csv(&mut table))?;
        Ok(Drawing {
            svg: String::from_utf8_lossy(&svg).into_owned(),
            tables: vec![(format!("fig{}.csv", self.number), table)],
        })
    }

    /// The spectrum of a preset, whose table is added under `suffix`.
    fn tabulated(
        &self,
        preset: &str,
        intensities: bool,
        suffix: &str,
        tables: &mut Vec<(String, Vec<u8>)>,
    ) -> Result<Vec<SpectrumPoint>> {
        let points = spectrum(&resolved(preset)?, SpectrumOptions::new(Expansion::default(), intensities))?;
        tables.push((format!("fig{}{suffix}.csv", self.number), spectrum_table(&points)?));
        Ok(points)
    }

    fn gains(&self, presets: [&str; 3], kind: Kind, tables: &mut Vec<(String, Vec<u8>)>) -> Result<Vec<Panel>> {
        let mut panels = Vec::new();
        for (row, preset) in presets.into_iter().enumerate() {
            let (points, case) =
                (self.tabulated(preset, true, &letter(row).to_string(), tables)?, Case::preset(preset)?);
            let kappa = case.sphere.largest_gain(points[0].wavelength_nm)?;
            let is_lasing = find_thresholds(&case)?.iter().any(|threshold| threshold.exceeded);
            let heading = |index| {
                format!(
                    "({}) gain κ = {kappa}{}",
                    letter(index),
                    if is_lasing { ", above the lasing threshold" } else { "" }
                )
            };

            let mut sections = vec![curve(&points, "total".into(), 0, |point| point.efficiencies.q_sca)];
            for (term, number) in [(None, 3), (Some(0), 1), (Some(1), 2)] {
                sections.push(curve(&points, part_label(kind, 1, term), number, |point| {
                    point.partial_efficiency(1, point.dipole(kind, term))
                }));
            }
            let mean = |(number, label): (usize, &str)| {
                let (layer, field) = (number / 2, number % 2);
                curve(&points, label.into(), number, |point| point.mean_intensity(Kind::BOTH[field], layer))
            };
            let means = ["E, core", "H, core", "E, shell", "H, shell"].into_iter().enumerate().map(mean).collect();
            panels.push(Panel::Chart(Chart::spectrum(&heading(row), EFFICIENCY_LABEL, false, sections)));
            panels.push(Panel::Chart(Chart::spectrum(
                &heading(row + 3),
                "mean |E/E_{0}|^{2}, |H/H_{0}|^{2}",
                true,
                means,
            )));
        }
        Ok(panels)
    }

    fn amplitudes(&self, preset: &str, kind: Kind, tables: &mut Vec<(String, Vec<u8>)>) -> Result<Vec<Panel>> {
        let (points, mut curves) = (self.tabulated(preset, false, "", tables)?, Vec::new());
        for term in [Some(0), Some(1)] {
            let label = part_label(kind, 1, term);
            curves.push(curve(&points, format!("Re {label}"), curves.len(), |point| point.dipole(kind, term).re));
            curves.push(curve(&points, format!("Im {label}"), curves.len(), |point| point.dipole(kind, term).im));
        }
        Ok(vec![Panel::Chart(Chart::spectrum("Cartesian and toroidal dipole", "amplitude", false, curves))])
    }

    fn maps(
        &self,
        preset: &str,
        extent_nm: f64,
        views: &[(f64, Plane)],
        tables: &mut Vec<(String, Vec<u8>)>,
    ) -> Result<Vec<Panel>> {
        let (sphere, style, mut panels) = (Case::preset(preset)?.sphere, MapStyle::default(), Vec::new());
        for (index, &(wavelength_nm, plane)) in views.iter().enumerate() {
            let (solution, map) = (Solution::new(&sphere, wavelength_nm)?, FieldMap::new(plane, extent_nm, MAP_NODES)?);
            let (mut picture, painter) = (colour_map(&solution, &map, &style), style.resolved(&map));
            solution.fields(&map.points_nm())?.iter().for_each(|field| painter.add(&mut picture, field));
            picture.heading.insert_str(0, &format!("({}) ", letter(index)));
            panels.push(Panel::Map(picture));

            let (case, mut table) = (Case::new(sphere.clone(), Wavelengths::list([wavelength_nm])?), Vec::new());
            report_field(
                &case,
                &FieldRequest::Map(FieldMap::new(plane, extent_nm, TABLE_NODES)?, style),
                Outputs::default().csv(&mut table),
            )?;
            tables.push((format!("fig{}{}.csv", self.number, letter(index)), table));
        }
        Ok(panels)
    }
}
