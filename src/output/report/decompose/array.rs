//! An array's response, as cells of a table, as lines of a summary and as the values of a plot.

use nalgebra::Vector3;
use num_complex::Complex64;

use crate::analysis::array::{ArrayResponse, MultipoleShare, Share};
use crate::analysis::decompose::DecomposedPoint;
use crate::base::error::Result;
use crate::base::text::complex_text;
use crate::base::wording::SpectralValue;
use crate::model::case::{Kind, Vector};
use crate::output::report::labels::{Labelled, column, column_heading, multipole_label};
use crate::output::writers::csv::Row;

const PLOTTED_ORDERS: usize = 3;

fn family(response: &ArrayResponse, kind: Kind) -> &[MultipoleShare] {
    match kind {
        Kind::Electric => &response.electric,
        Kind::Magnetic => &response.magnetic,
    }
}

fn size(vector: Vector) -> f64 {
    Vector3::from(vector).norm()
}

impl Row<'_> {
    /// At normal incidence r and t have no z component.
    fn share(&mut self, start: &str, r: Vector, t: Vector) -> Result<()> {
        for (name, [x, y, _]) in [("r", r), ("t", t)] {
            self.complex(format_args!("{start}{name}x"), x)?;
            self.complex(format_args!("{start}{name}y"), y)?;
        }
        Ok(())
    }

    pub fn array(&mut self, response: Option<&ArrayResponse>) -> Result<()> {
        let Some(response) = response else {
            return Ok(());
        };
        self.number("reflectance", response.exact.reflectance)?;
        self.number("transmittance", response.exact.transmittance)?;
        self.optional("absorptance", response.absorptance)?;
        self.optional("array_energy_imbalance", response.energy_imbalance)?;
        self.number("cross_reflectance", response.cross_polarised.reflectance)?;
        self.number(
            "cross_transmittance",
            response.cross_polarised.transmittance,
        )?;
        self.share("", response.exact.r, response.exact.t)?;
        for (order, waves) in (1..).zip(&response.up_to_order) {
            for kind in Kind::BOTH {
                let Share { r, t } = family(response, kind)[order - 1].exact;
                self.share(&format!("{}_{order}_", kind.adjective()), r, t)?;
            }
            self.number(format_args!("up_to_{order}_reflectance"), waves.reflectance)?;
            self.number(
                format_args!("up_to_{order}_transmittance"),
                waves.transmittance,
            )?;
        }
        Ok(())
    }
}

fn optional_column(value: Option<f64>) -> String {
    value.map_or(column_heading("-"), column)
}

/// Such as (0.25-0.5i, 0).
fn vector_text([x, y, _]: Vector) -> String {
    let rounded = |value: f64| (1e6 * value).round() / 1e6 + 0.0;
    let [x, y] = [x, y].map(|z| complex_text(Complex64::new(rounded(z.re), rounded(z.im))));
    format!("({x}, {y})")
}

pub(crate) fn array_text(response: &ArrayResponse) -> String {
    let exact = &response.exact;
    let mut text = format!(
        "\nthe array: r = {}, t = {}\n",
        vector_text(exact.r),
        vector_text(exact.t)
    );
    text += &format!("{:<16}{}\n", "", ["R", "T"].map(column_heading).concat());
    let line =
        |name: &str, values: [f64; 2]| format!("{name:<16}{}\n", values.map(column).concat());
    text += &line("exact", [exact.reflectance, exact.transmittance]);
    let cross = &response.cross_polarised;
    text += &line("cross-polarised", [cross.reflectance, cross.transmittance]);
    for (order, waves) in (1..).zip(&response.up_to_order) {
        let name = format!("up to order {order}");
        text += &line(&name, [waves.reflectance, waves.transmittance]);
    }
    text += &format!(
        "{:<16}{}\n",
        "share",
        ["|r|", "|t|"].map(column_heading).concat()
    );
    for order in 1..=response.electric.len() {
        for kind in Kind::BOTH {
            let Share { r, t } = family(response, kind)[order - 1].exact;
            text += &line(&multipole_label(kind, order), [size(r), size(t)]);
        }
    }
    match (response.absorptance, response.energy_imbalance) {
        (Some(absorbed), Some(rest)) => {
            text + &format!(
                "energy balance: A = {}, and R + T + A = {:.5}\n",
                column(absorbed).trim(),
                1.0 - rest
            )
        }
        _ => text + "energy balance: not checked, since the absorption is not known\n",
    }
}

/// A line for each point of a sweep; nothing unless it is that of an array.
pub(crate) fn array_table(points: &[DecomposedPoint]) -> String {
    let first_nm = points[0].multipoles.wave.wavelength_nm();
    let mut rows = String::new();
    for point in points {
        let Some(response) = &point.array else {
            return String::new();
        };
        rows += &column_heading(
            &SpectralValue::among(point.multipoles.wave.wavelength_nm(), first_nm).number,
        );
        rows += &column(response.exact.reflectance);
        rows += &column(response.exact.transmittance);
        rows += &optional_column(response.absorptance);
        rows += &optional_column(response.energy_imbalance.map(|rest| 1.0 - rest));
        rows.push('\n');
    }
    let headings = [
        SpectralValue::of(first_nm).heading(),
        "R",
        "T",
        "A",
        "R + T + A",
    ]
    .map(column_heading)
    .concat();
    format!("\nthe array\n{headings}\n{rows}")
}

/// R and T, exact and from the listed orders, and A.
pub(crate) fn powers(point: &DecomposedPoint) -> Vec<Labelled> {
    let mut values = Vec::new();
    let Some(response) = &point.array else {
        return values;
    };
    let order = response.up_to_order.len();
    let listed = response.up_to_order[order - 1];
    values.push(Labelled::new("R", response.exact.reflectance));
    values.push(Labelled::new(
        format!("R to l = {order}"),
        listed.reflectance,
    ));
    values.push(Labelled::new("T", response.exact.transmittance));
    values.push(Labelled::new(
        format!("T to l = {order}"),
        listed.transmittance,
    ));
    values.extend(
        response
            .absorptance
            .map(|absorbed| Labelled::new("A", absorbed)),
    );
    values
}

fn shares(point: &DecomposedPoint, pick: fn(Share) -> Vector) -> Vec<Labelled> {
    let mut values = Vec::new();
    let Some(response) = &point.array else {
        return values;
    };
    for order in 1..=PLOTTED_ORDERS.min(response.electric.len()) {
        for kind in Kind::BOTH {
            let share = family(response, kind)[order - 1].exact;
            values.push(Labelled::new(
                multipole_label(kind, order),
                size(pick(share)),
            ));
        }
    }
    values
}

pub(crate) fn shares_of_r(point: &DecomposedPoint) -> Vec<Labelled> {
    shares(point, |share| share.r)
}

pub(crate) fn shares_of_t(point: &DecomposedPoint) -> Vec<Labelled> {
    shares(point, |share| share.t)
}
