//! What the pictures and the summaries of all commands write alike.

use crate::base::constants::SPEED_OF_LIGHT;
use crate::base::wording::SpectralValue;
use crate::model::case::{CoefficientName, Kind};
use crate::output::plot::Chart;

pub(crate) const EFFICIENCY_LABEL: &str = "cross section σ / πb^{2}";

/// a₁, a₁ᶜ, a₁ᵗ and so on, in the markup of plots.
pub(super) fn coefficient_label(name: CoefficientName) -> String {
    let superscript = match name.term {
        None => String::new(),
        Some(0) => "^{c}".to_owned(),
        Some(1) => "^{t}".to_owned(),
        Some(term) => format!("^{{s{term}}}"),
    };
    format!("{}_{{{}}}{superscript}", name.kind.letter(), name.order)
}

/// ED, MQ and so on, as papers have them; past the octupoles, E4 and M4.
pub(super) fn multipole_label(kind: Kind, order: usize) -> String {
    let family = match kind {
        Kind::Electric => 'E',
        Kind::Magnetic => 'M',
    };
    match ['D', 'Q', 'O'].get(order - 1) {
        Some(letter) => format!("{family}{letter}"),
        None => format!("{family}{order}"),
    }
}

/// That of an exact dipole, or of one of its terms.
pub(crate) fn dipole_label(kind: Kind, term: Option<usize>) -> String {
    coefficient_label(CoefficientName {
        kind,
        order: 1,
        term,
    })
}

/// The style number of a dipole's Cartesian term, toroidal term or exact value; 0 is the total's.
pub(crate) fn dipole_style(term: Option<usize>) -> usize {
    match term {
        Some(term) => 1 + term,
        None => 3,
    }
}

/// a for the first panel of a figure, b for the second, and so on.
pub(crate) fn panel_letter(index: usize) -> char {
    char::from(b'a' + index as u8)
}

/// A spectrum against the frequency, if that is how its users give it.
pub(super) fn in_gigahertz_at_microwaves(mut chart: Chart) -> Chart {
    let mut points = chart.curves.iter().flat_map(|curve| &curve.points);
    if !points.all(|point| SpectralValue::is_microwave(point.x)) {
        return chart;
    }
    for curve in &mut chart.curves {
        for point in &mut curve.points {
            point.x = SPEED_OF_LIGHT / point.x;
        }
        curve.points.reverse();
    }
    chart.x_label = "frequency f (GHz)".into();
    chart
}

/// A number in a column for a person.
pub(super) fn column(value: f64) -> String {
    // A minus sign must not take the space between two columns.
    if value == 0.0 || (value.abs() >= 1e-2 && value > -1e4 && value < 1e5) {
        format!("{value:>12.5}")
    } else {
        format!("{value:>12.4e}")
    }
}

/// A dash where there is no value.
pub(super) fn optional_column(value: Option<f64>) -> String {
    value.map_or(column_heading("-"), column)
}

/// The heading of such a column.
pub(super) fn column_heading(name: &str) -> String {
    format!("{name:>12}")
}

/// One value of a chart, under the name of its curve or its bar.
pub(super) struct Labelled {
    pub label: String,
    pub value: f64,
}

impl Labelled {
    pub fn new(label: impl Into<String>, value: f64) -> Self {
        Self {
            label: label.into(),
            value,
        }
    }
}
