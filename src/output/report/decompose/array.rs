//! An array's response, as cells of a table, as lines of a summary and as the values of a plot.

use nalgebra::Vector3;
use num_complex::Complex64;

use crate::analysis::array::{ArrayResponse, ArrayWaves, DiffractionOrder, MultipoleShare, Share};
use crate::analysis::decompose::DecomposedPoint;
use crate::base::error::Result;
use crate::base::text::complex_text;
use crate::base::wording::SpectralValue;
use crate::model::case::{Kind, Vector};
use crate::output::report::labels::{
    Labelled, column, column_heading, multipole_label, optional_column,
};
use crate::output::writers::csv::Row;

const PLOTTED_ORDERS: usize = 3;
const SHOWN_DIFFRACTION_ORDERS: usize = 25;
const PLOTTED_DIFFRACTION_ORDERS: usize = 7;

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
    /// The z components, which only oblique light has, come with the later columns.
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
        let cross = Some(response.cross_polarised).filter(|cross| cross.is_defined);
        self.optional("cross_reflectance", cross.map(|cross| cross.reflectance))?;
        self.optional(
            "cross_transmittance",
            cross.map(|cross| cross.transmittance),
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

    /// The single orders are only in the report, since their number changes with the wavelength.
    pub fn array_totals(&mut self, response: Option<&ArrayResponse>) -> Result<()> {
        let Some(response) = response else {
            return Ok(());
        };
        self.number("total_reflectance", response.total_reflectance)?;
        self.number("total_transmittance", response.total_transmittance)?;
        self.optional("into_stack", response.into_stack)?;
        self.complex("rz", response.exact.r[2])?;
        self.complex("tz", response.exact.t[2])?;
        for order in 1..=response.electric.len() {
            for kind in Kind::BOTH {
                let Share { r, t } = family(response, kind)[order - 1].exact;
                self.complex(format_args!("{}_{order}_rz", kind.adjective()), r[2])?;
                self.complex(format_args!("{}_{order}_tz", kind.adjective()), t[2])?;
            }
        }
        Ok(())
    }
}

/// Such as (0.25-0.5i, 0), with the z component if there is one.
fn vector_text(vector: Vector) -> String {
    let rounded = |value: f64| (1e6 * value).round() / 1e6 + 0.0;
    let [x, y, z] =
        vector.map(|part| complex_text(Complex64::new(rounded(part.re), rounded(part.im))));
    if z == "0" {
        format!("({x}, {y})")
    } else {
        format!("({x}, {y}, {z})")
    }
}

fn order_name([m, n]: [i64; 2]) -> String {
    format!("({m}, {n})")
}

/// The s and the p part of each order, unless there is only the zeroth at normal incidence.
fn orders_text(response: &ArrayResponse) -> String {
    if response.orders.len() == 1 && response.cross_polarised.is_defined {
        return String::new();
    }
    let mut text = format!(
        "{:<16}{}\n",
        "order",
        ["R, s", "R, p", "T, s", "T, p"]
            .map(column_heading)
            .concat()
    );
    for order in response.orders.iter().take(SHOWN_DIFFRACTION_ORDERS) {
        let parts = [
            order.reflectance_s,
            order.reflectance_p,
            order.transmittance_s,
            order.transmittance_p,
        ];
        text += &format!(
            "{:<16}{}\n",
            order_name(order.order),
            parts.map(column).concat()
        );
    }
    text + &format!(
        "all {} orders together: R = {}, T = {}\n",
        response.orders.len(),
        column(response.total_reflectance).trim(),
        column(response.total_transmittance).trim()
    )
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
    if cross.is_defined {
        text += &line("cross-polarised", [cross.reflectance, cross.transmittance]);
    }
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
    text += &orders_text(response);
    match (response.absorptance, response.into_stack) {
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
        rows += &column(response.total_reflectance);
        rows += &column(response.total_transmittance);
        rows += &optional_column(response.into_stack.map(|rest| 1.0 - rest));
        rows.push('\n');
    }
    let headings = [
        SpectralValue::of(first_nm).heading(),
        "R",
        "T",
        "A",
        "R of all",
        "T of all",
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

/// The strongest diffraction orders of a sweep; none if it has only the zeroth.
pub(super) fn strongest_orders(points: &[DecomposedPoint]) -> Vec<[i64; 2]> {
    let responses = points.iter().filter_map(|point| point.array.as_ref());
    let mut all: Vec<&DiffractionOrder> = responses.flat_map(|response| &response.orders).collect();
    let power = |order: &DiffractionOrder| order.waves.reflectance + order.waves.transmittance;
    all.sort_by(|left, right| power(right).total_cmp(&power(left)));
    let mut strongest = Vec::new();
    for order in all {
        if strongest.len() < PLOTTED_DIFFRACTION_ORDERS && !strongest.contains(&order.order) {
            strongest.push(order.order);
        }
    }
    strongest.sort();
    if strongest.len() == 1 {
        Vec::new()
    } else {
        strongest
    }
}

/// R or T of each of the `chosen` orders, which is 0 where one is closed.
pub(super) fn by_order(
    point: &DecomposedPoint,
    chosen: &[[i64; 2]],
    pick: fn(&ArrayWaves) -> f64,
) -> Vec<Labelled> {
    let labelled = |numbers: &[i64; 2]| {
        let mut orders = point.array.iter().flat_map(|response| &response.orders);
        let found = orders.find(|order| order.order == *numbers);
        Labelled::new(
            order_name(*numbers),
            found.map_or(0.0, |order| pick(&order.waves)),
        )
    };
    chosen.iter().map(labelled).collect()
}
