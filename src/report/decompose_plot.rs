//! The picture of a decomposition.

use super::part_label;
use crate::case::Kind;
use crate::decompose::DecomposedPoint;
use crate::error::brief;
use crate::multipole::Dipoles;
use crate::plot::{Chart, Curve, Figure, Style};

const PLOTTED_ORDERS: usize = 3;
const SECTION_LABEL: &str = "cross section (nm^{2})";
/// With more points than this, markers would hide the lines.
const MOST_MARKERS: usize = 30;

/// Labelled values of one point.
type Values = Vec<(String, f64)>;
/// A chart's heading, the label of its values, and how to read them from a point.
type Topic = (&'static str, &'static str, fn(&DecomposedPoint) -> Values);

const EXACT: Topic = ("(a) exact multipoles", SECTION_LABEL, exact);
const CARTESIAN: Topic = ("(b) Cartesian dipoles, each as if alone", SECTION_LABEL, cartesian);
const DIFFERENCES: Topic = ("(c) against the closed forms", "relative difference", differences);

fn exact(point: &DecomposedPoint) -> Values {
    let sections = point.multipoles.cross_sections();
    let pairs = (1..=PLOTTED_ORDERS).zip(sections.electric.iter().zip(&sections.magnetic));
    let modes = pairs.flat_map(|(order, (a, b))| {
        [(part_label(Kind::Electric, order, None), *a), (part_label(Kind::Magnetic, order, None), *b)]
    });
    [("total".to_owned(), sections.total)].into_iter().chain(modes).collect()
}

fn cartesian(point: &DecomposedPoint) -> Values {
    Dipoles::<f64>::NAMES
        .map(String::from)
        .into_iter()
        .zip(point.multipoles.cross_sections().dipoles.into_array())
        .collect()
}

fn differences(point: &DecomposedPoint) -> Values {
    let dipoles = point.comparison.iter().flat_map(|comparison| &comparison.checks[..6]);
    dipoles.map(|check| (check.name.clone(), check.relative_difference)).collect()
}

pub(super) fn figure(file: &str, points: &[DecomposedPoint]) -> Figure {
    let mut charts = match points {
        [point] => vec![by_order(point), side_by_side(point, CARTESIAN), side_by_side(point, DIFFERENCES)],
        _ => [EXACT, CARTESIAN, DIFFERENCES].map(|topic| sweep(points, topic)).into(),
    };
    if points[0].comparison.is_none() {
        charts.pop();
    }
    Figure::of_charts(file.to_owned(), 1, charts)
}

fn numbered(label: &str, style: Style, values: impl IntoIterator<Item = f64>) -> Curve {
    Curve { label: label.into(), style, points: (1..).map(f64::from).zip(values).collect() }
}

fn by_order(point: &DecomposedPoint) -> Chart {
    let sections = point.multipoles.cross_sections();
    Chart {
        heading: format!("{} at {} nm", EXACT.0, brief(point.multipoles.wave.wavelength_nm())),
        x_label: "order l".into(),
        y_label: SECTION_LABEL.into(),
        log_y: true,
        categories: (1..=sections.electric.len()).map(|order| order.to_string()).collect(),
        curves: vec![
            numbered("electric", Style::Joined(1), sections.electric),
            numbered("magnetic", Style::Joined(2), sections.magnetic),
        ],
    }
}

fn side_by_side(point: &DecomposedPoint, (heading, y_label, read): Topic) -> Chart {
    let (categories, values): (Vec<String>, Vec<f64>) = read(point).into_iter().unzip();
    let curves = vec![numbered("this file", Style::Markers(0), values)];
    Chart { heading: heading.into(), x_label: String::new(), y_label: y_label.into(), log_y: true, curves, categories }
}

/// Against the wavelength, or against the number of the set where wavelengths repeat.
fn sweep(points: &[DecomposedPoint], (heading, y_label, read): Topic) -> Chart {
    let mut rows: Vec<(f64, Values)> =
        points.iter().map(|point| (point.multipoles.wave.wavelength_nm(), read(point))).collect();
    let is_spectrum =
        rows.iter().enumerate().all(|(index, row)| rows[..index].iter().all(|earlier| earlier.0 != row.0));
    if !is_spectrum {
        rows.iter_mut().zip(1..).for_each(|(row, set)| row.0 = f64::from(set));
    }
    rows.sort_by(|left, right| left.0.total_cmp(&right.0));
    let curve = |(number, (label, _)): (usize, &(String, f64))| Curve {
        label: label.clone(),
        style: if rows.len() > MOST_MARKERS { Style::Line(number) } else { Style::Joined(number) },
        points: rows.iter().map(|(x, values)| (*x, values[number].1)).collect(),
    };
    let chart = Chart::spectrum(heading, y_label, true, rows[0].1.iter().enumerate().map(curve).collect());
    if is_spectrum { chart } else { Chart { x_label: "parameter set".into(), ..chart } }
}
