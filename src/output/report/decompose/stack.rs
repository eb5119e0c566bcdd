//! A particle on a stack, as cells of a table, as lines of a summary and as the values of a plot.

use crate::analysis::decompose::DecomposedPoint;
use crate::analysis::stack::StackResponse;
use crate::base::error::Result;
use crate::base::wording::SpectralValue;
use crate::model::case::Kind;
use crate::output::report::labels::{
    Labelled, column, column_heading, multipole_label, optional_column,
};
use crate::output::writers::csv::Row;

const PLOTTED_ORDERS: usize = 3;

impl Row<'_> {
    pub fn stack(&mut self, response: Option<&StackResponse>) -> Result<()> {
        let Some(response) = response else {
            return Ok(());
        };
        self.number("host_side_nm2", response.host_side_nm2)?;
        self.number("substrate_side_nm2", response.substrate_side_nm2)?;
        self.number("forbidden_nm2", response.forbidden_nm2)?;
        self.optional("host_side_within_na_nm2", response.host_side_within_na_nm2)?;
        self.optional(
            "substrate_side_within_na_nm2",
            response.substrate_side_within_na_nm2,
        )?;
        self.number("stack_backward_nm2", response.backward_nm2)?;
        self.optional("stack_absorption_nm2", response.absorption_nm2)?;
        self.optional("into_stack_nm2", response.into_stack_nm2)?;
        if let Some(extinction) = &response.extinction_nm2 {
            self.number("stack_extinction_nm2", extinction.total)?;
            for (order, (electric, magnetic)) in
                (1..).zip(extinction.electric.iter().zip(&extinction.magnetic))
            {
                self.number(
                    format_args!("stack_electric_{order}_extinction_nm2"),
                    electric,
                )?;
                self.number(
                    format_args!("stack_magnetic_{order}_extinction_nm2"),
                    magnetic,
                )?;
            }
        }
        Ok(())
    }
}

pub(super) fn stack_text(response: &StackResponse) -> String {
    let mut text = "cross sections on the substrate, in nm²\n".to_owned();
    let mut add = |name: &str, value: Option<f64>| {
        text.extend(value.map(|nm2| format!("{name:<34}{nm2:>12.5e}\n")));
    };
    add("scattering into the host", Some(response.host_side_nm2));
    add("  within the aperture", response.host_side_within_na_nm2);
    add(
        "scattering into the substrate",
        Some(response.substrate_side_nm2),
    );
    add(
        "  within the aperture",
        response.substrate_side_within_na_nm2,
    );
    add("  beyond the critical angle", Some(response.forbidden_nm2));
    add("backward", Some(response.backward_nm2));
    add("absorption in the particle", response.absorption_nm2);
    add(
        "extinction",
        response
            .extinction_nm2
            .as_ref()
            .map(|extinction| extinction.total),
    );
    for share in extinction_shares(response) {
        add(&format!("  by the {}", share.label), Some(share.value));
    }
    add(
        "the rest: guided, or lost in layers",
        response.into_stack_nm2,
    );
    text
}

/// A line for each point of a sweep; nothing unless it is on a stack.
pub(super) fn stack_table(points: &[DecomposedPoint]) -> String {
    let first_nm = points[0].multipoles.wave.wavelength_nm();
    let mut headings = vec![
        SpectralValue::of(first_nm).heading(),
        "host side",
        "substrate",
        "absorption",
        "extinction",
        "the rest",
    ];
    let mut rows = String::new();
    for point in points {
        let Some(response) = &point.stack else {
            return String::new();
        };
        rows += &column_heading(
            &SpectralValue::among(point.multipoles.wave.wavelength_nm(), first_nm).number,
        );
        rows += &column(response.host_side_nm2);
        rows += &column(response.substrate_side_nm2);
        rows += &optional_column(response.absorption_nm2);
        rows += &optional_column(
            response
                .extinction_nm2
                .as_ref()
                .map(|extinction| extinction.total),
        );
        rows += &optional_column(response.into_stack_nm2);
        rows.extend(response.host_side_within_na_nm2.map(column));
        rows.extend(response.substrate_side_within_na_nm2.map(column));
        rows.push('\n');
    }
    if points[0]
        .stack
        .as_ref()
        .is_some_and(|response| response.host_side_within_na_nm2.is_some())
    {
        headings.extend(["host, NA", "substr., NA"]);
    }
    let headings: String = headings.into_iter().map(column_heading).collect();
    format!("\ncross sections on the substrate, in nm²\n{headings}\n{rows}")
}

fn extinction_shares(response: &StackResponse) -> Vec<Labelled> {
    let mut values = Vec::new();
    let Some(extinction) = &response.extinction_nm2 else {
        return values;
    };
    for order in 1..=PLOTTED_ORDERS.min(extinction.electric.len()) {
        values.push(Labelled::new(
            multipole_label(Kind::Electric, order),
            extinction.electric[order - 1],
        ));
        values.push(Labelled::new(
            multipole_label(Kind::Magnetic, order),
            extinction.magnetic[order - 1],
        ));
    }
    values
}

pub(super) fn by_side(point: &DecomposedPoint) -> Vec<Labelled> {
    let Some(response) = &point.stack else {
        return Vec::new();
    };
    let all = [
        ("host", Some(response.host_side_nm2)),
        ("host, NA", response.host_side_within_na_nm2),
        ("substrate", Some(response.substrate_side_nm2)),
        ("substrate, NA", response.substrate_side_within_na_nm2),
        ("forbidden", Some(response.forbidden_nm2)),
    ];
    all.into_iter()
        .filter_map(|(label, nm2)| Some(Labelled::new(label, nm2?)))
        .collect()
}

pub(super) fn by_multipole(point: &DecomposedPoint) -> Vec<Labelled> {
    let mut values = Vec::new();
    if let Some(response) = &point.stack {
        values.extend(
            response
                .extinction_nm2
                .as_ref()
                .map(|extinction| Labelled::new("total", extinction.total)),
        );
        values.extend(extinction_shares(response));
    }
    values
}

pub(super) fn balance(point: &DecomposedPoint) -> Vec<Labelled> {
    let Some(response) = &point.stack else {
        return Vec::new();
    };
    let extinction_nm2 = response
        .extinction_nm2
        .as_ref()
        .map_or(0.0, |extinction| extinction.total);
    vec![
        Labelled::new("extinction", extinction_nm2),
        Labelled::new(
            "scattering",
            response.host_side_nm2 + response.substrate_side_nm2,
        ),
        Labelled::new("absorption", response.absorption_nm2.unwrap_or_default()),
        Labelled::new(
            "into the stack",
            response.into_stack_nm2.unwrap_or_default(),
        ),
    ]
}
