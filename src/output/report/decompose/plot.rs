//! The picture of a decomposition: what was read, and then its multipoles.

use super::cuts_plot::map_rows;
use super::{array, stack};
use crate::analysis::decompose::DecomposedPoint;
use crate::analysis::verify::DIPOLE_CHECKS;
use crate::base::wording::SpectralValue;
use crate::model::case::Kind;
use crate::model::tensors::Dipole;
use crate::numeric::multipole::CrossSections;
use crate::numeric::source::Cuts;
use crate::output::plot::{Chart, Curve, Figure, Panel, Point, Scale, Style};
use crate::output::report::labels::{
    Labelled, in_gigahertz_at_microwaves, multipole_label, panel_letter,
};
use crate::output::report::tensors::additive_sections;

/// In a sweep.
const PLOTTED_ORDERS: usize = 3;
/// With more points than this, markers would hide the lines.
const MOST_MARKERS: usize = 30;

/// What one chart shows.
struct Topic<'a> {
    heading: &'static str,
    y_label: &'static str,
    scale: Scale,
    read: &'a dyn Fn(&DecomposedPoint) -> Vec<Labelled>,
}

const ARRAY_TOPICS: [Topic; 3] = [
    Topic {
        heading: "the array: exact, and from the listed multipoles",
        y_label: "share of the incident power",
        scale: Scale::Linear,
        read: &array::powers,
    },
    Topic {
        heading: "what each multipole adds to r",
        y_label: "|share of r|",
        scale: Scale::Linear,
        read: &array::shares_of_r,
    },
    Topic {
        heading: "what each multipole adds to t",
        y_label: "|share of t|",
        scale: Scale::Linear,
        read: &array::shares_of_t,
    },
];

/// Cross sections; of an eigenmode, shares in percent.
fn strengths(point: &DecomposedPoint) -> CrossSections {
    match point.eigenmode {
        Some(_) => point.shares().map(|share| 100.0 * share),
        None => point.multipoles.cross_sections(),
    }
}

fn strength_label(point: &DecomposedPoint) -> &'static str {
    match point.eigenmode {
        Some(_) => "share of the radiated power (%)",
        None => "cross section (nm^{2})",
    }
}

fn exact(point: &DecomposedPoint) -> Vec<Labelled> {
    let sections = strengths(point);
    let mut values = vec![Labelled::new("total", sections.total)];
    for order in 1..=PLOTTED_ORDERS.min(sections.electric.len()) {
        values.push(Labelled::new(
            multipole_label(Kind::Electric, order),
            sections.electric[order - 1],
        ));
        values.push(Labelled::new(
            multipole_label(Kind::Magnetic, order),
            sections.magnetic[order - 1],
        ));
    }
    values
}

/// The total and the dipoles by each route.
fn both_routes(point: &DecomposedPoint) -> Vec<Labelled> {
    let current = point.multipoles.cross_sections();
    let shell = point
        .shell
        .as_ref()
        .map_or(&current, |shell| &shell.cross_section_nm2);
    let mut values = Vec::new();
    for (route, sections) in [("current", &current), ("shell", shell)] {
        values.push(Labelled::new(format!("total, {route}"), sections.total));
        values.push(Labelled::new(format!("ED, {route}"), sections.electric[0]));
        values.push(Labelled::new(format!("MD, {route}"), sections.magnetic[0]));
    }
    values
}

fn cartesian(point: &DecomposedPoint) -> Vec<Labelled> {
    let sections = strengths(point).dipoles;
    let labelled = |dipole: Dipole| Labelled::new(dipole.name(), *sections.get(dipole));
    Dipole::ALL.map(labelled).into()
}

fn of_convention(point: &DecomposedPoint) -> Vec<Labelled> {
    let unit = if point.eigenmode.is_some() {
        100.0 / point.scattering_nm2()
    } else {
        1.0
    };
    let sections = point.convention.iter().flat_map(additive_sections);
    sections
        .map(|(label, nm2)| Labelled::new(label, unit * nm2))
        .collect()
}

fn balance(point: &DecomposedPoint) -> Vec<Labelled> {
    let scattering_nm2 = point.scattering_nm2();
    let absorption_nm2 = point.absorption_nm2.unwrap_or_default();
    let extinction_nm2 = point
        .extinction_nm2
        .as_ref()
        .map_or(0.0, |extinction| extinction.total);
    [
        ("extinction", extinction_nm2),
        ("σ_{sca} + σ_{abs}", scattering_nm2 + absorption_nm2),
        ("scattering", scattering_nm2),
        ("absorption", absorption_nm2),
    ]
    .map(|(label, value)| Labelled::new(label, value))
    .into()
}

fn differences(point: &DecomposedPoint) -> Vec<Labelled> {
    let checks = point
        .comparison
        .iter()
        .flat_map(|comparison| &comparison.checks);
    let dipoles = checks.take(DIPOLE_CHECKS.len());
    dipoles
        .map(|check| Labelled::new(&check.name, check.relative_difference))
        .collect()
}

/// The `cuts` are those of the first point.
pub(crate) fn figure(file: &str, cuts: Option<&Cuts>, points: &[DecomposedPoint]) -> Figure {
    let first = &points[0];
    let mut panels = Vec::new();
    let rows = cuts.map(|cuts| map_rows(cuts, first.multipoles.wave.wavelength_nm()));
    for mut row in rows.into_iter().flatten() {
        row.heading = format!("({}) {}", panel_letter(panels.len()), row.heading);
        panels.push(Panel::MapRow(row));
    }
    for mut chart in charts(points) {
        chart.heading = format!("({}) {}", panel_letter(panels.len()), chart.heading);
        panels.push(Panel::Chart(chart));
    }
    Figure {
        title: file.to_owned(),
        columns: 1,
        panels,
    }
}

fn charts(points: &[DecomposedPoint]) -> Vec<Chart> {
    let first = &points[0];
    let chart = |topic: Topic| chart_of(points, &topic);
    let of_strengths = |heading, read: &'static dyn Fn(&DecomposedPoint) -> Vec<Labelled>| Topic {
        heading,
        y_label: strength_label(first),
        scale: Scale::Linear,
        read,
    };
    let mut charts = charts_of_surroundings(points);
    let first_in_uniform_host = charts.len();
    charts.push(match points {
        [point] => by_order(point),
        _ => chart(of_strengths("exact multipoles", &exact)),
    });
    if points.len() > 1 && points.iter().all(|point| point.shell.is_some()) {
        charts.push(chart(of_strengths(
            "from the current and from the shell",
            &both_routes,
        )));
    }
    if let Some(moments) = &first.convention {
        let mut chart = chart(of_strengths("", &of_convention));
        chart.heading = format!("{} multipoles", moments.convention.possessive());
        charts.push(chart);
    }
    if first.multipoles.has_moments() {
        charts.push(chart(of_strengths(
            "Cartesian dipoles, each as if alone",
            &cartesian,
        )));
    }
    if points.iter().all(|point| point.energy_imbalance.is_some()) {
        charts.push(chart(of_strengths("energy balance", &balance)));
    }
    if first.comparison.is_some() {
        charts.push(chart(Topic {
            heading: "against the closed forms",
            y_label: "relative difference",
            scale: Scale::Logarithmic,
            read: &differences,
        }));
    }
    if first.stack.is_some() {
        for chart in &mut charts[first_in_uniform_host..] {
            chart.heading += ", in a uniform host";
        }
    }
    charts
}

fn chart_of(points: &[DecomposedPoint], topic: &Topic) -> Chart {
    match points {
        [point] => side_by_side(point, topic),
        _ => sweep(points, topic),
    }
}

/// Those of an array, or of a particle on its stack.
fn charts_of_surroundings(points: &[DecomposedPoint]) -> Vec<Chart> {
    let mut charts = Vec::new();
    if points[0].array.is_some() {
        charts.extend(ARRAY_TOPICS.map(|topic| chart_of(points, &topic)));
    }
    let mut add = |heading, y_label, read: &dyn Fn(&DecomposedPoint) -> Vec<Labelled>| {
        charts.push(chart_of(
            points,
            &Topic {
                heading,
                y_label,
                scale: Scale::Linear,
                read,
            },
        ));
    };
    let orders = array::strongest_orders(points);
    if !orders.is_empty() {
        let label = "share of the incident power";
        add("reflection by diffraction order", label, &|point| {
            array::by_order(point, &orders, |waves| waves.reflectance)
        });
        add("transmission by diffraction order", label, &|point| {
            array::by_order(point, &orders, |waves| waves.transmittance)
        });
    }
    if let Some(response) = points[0]
        .stack
        .as_ref()
        .filter(|_| points[0].eigenmode.is_none())
    {
        let label = "cross section (nm^{2})";
        add(
            "on the substrate: scattering into each side",
            label,
            &stack::by_side,
        );
        if response.extinction_nm2.is_some() {
            add(
                "on the substrate: extinction by multipole",
                label,
                &stack::by_multipole,
            );
        }
        if response.into_stack_nm2.is_some() {
            add("on the substrate: energy balance", label, &stack::balance);
        }
    }
    charts
}

/// At x = 1, 2, …
fn numbered(label: &str, style: Style, values: impl IntoIterator<Item = f64>) -> Curve {
    let points = (1..).zip(values).map(|(x, y)| Point { x: f64::from(x), y });
    Curve {
        label: label.into(),
        style,
        points: points.collect(),
    }
}

fn by_order(point: &DecomposedPoint) -> Chart {
    let sections = strengths(point);
    let wavelength_nm = point.multipoles.wave.wavelength_nm();
    let mut chart = Chart {
        heading: format!("exact multipoles at {}", SpectralValue::of(wavelength_nm)),
        x_label: "order l (1: dipole, 2: quadrupole, 3: octupole)".into(),
        y_label: strength_label(point).into(),
        scale: Scale::Linear,
        categories: (1..=sections.electric.len())
            .map(|order| order.to_string())
            .collect(),
        curves: vec![
            numbered("electric", Style::Bars(1), sections.electric),
            numbered("magnetic", Style::Bars(2), sections.magnetic),
        ],
    };
    if let Some(shell) = &point.shell {
        let CrossSections {
            electric, magnetic, ..
        } = shell.cross_section_nm2.clone();
        chart.curves.insert(
            1,
            numbered("electric, from the shell", Style::Bars(4), electric),
        );
        chart.curves.push(numbered(
            "magnetic, from the shell",
            Style::Bars(5),
            magnetic,
        ));
    }
    chart
}

fn side_by_side(point: &DecomposedPoint, topic: &Topic) -> Chart {
    let values = (topic.read)(point);
    // A bar's length means nothing on a logarithmic axis.
    let style = match topic.scale {
        Scale::Linear => Style::Bars(3),
        Scale::Logarithmic => Style::Markers(0),
    };
    let heights = values.iter().map(|labelled| labelled.value);
    Chart {
        heading: topic.heading.into(),
        x_label: String::new(),
        y_label: topic.y_label.into(),
        scale: topic.scale,
        curves: vec![numbered("", style, heights)],
        categories: values.into_iter().map(|labelled| labelled.label).collect(),
    }
}

/// Against the wavelength, or against the number of the set where wavelengths repeat.
fn sweep(points: &[DecomposedPoint], topic: &Topic) -> Chart {
    let wavelengths_nm: Vec<f64> = points
        .iter()
        .map(|point| point.multipoles.wave.wavelength_nm())
        .collect();
    let is_spectrum =
        (0..points.len()).all(|set| !wavelengths_nm[..set].contains(&wavelengths_nm[set]));

    let mut curves = Vec::new();
    for (number, labelled) in (topic.read)(&points[0]).into_iter().enumerate() {
        // Nothing lies between two modes.
        let style = if points[0].eigenmode.is_some() {
            Style::Markers(number)
        } else if points.len() > MOST_MARKERS {
            Style::Line(number)
        } else {
            Style::Joined(number)
        };
        curves.push(Curve {
            label: labelled.label,
            style,
            points: Vec::new(),
        });
    }
    for (set, point) in points.iter().enumerate() {
        let x = if is_spectrum {
            wavelengths_nm[set]
        } else {
            (set + 1) as f64
        };
        for (curve, labelled) in curves.iter_mut().zip((topic.read)(point)) {
            curve.points.push(Point {
                x,
                y: labelled.value,
            });
        }
    }
    for curve in &mut curves {
        curve
            .points
            .sort_by(|left, right| left.x.total_cmp(&right.x));
    }

    let mut chart = Chart::spectrum(topic.heading, topic.y_label, topic.scale, curves);
    if is_spectrum {
        return in_gigahertz_at_microwaves(chart);
    }
    chart.x_label = "parameter set".into();
    chart
}
