//! The probe as formulas in COMSOL's syntax, for users who cannot load arrays.
//!
//! They are those of `Probe::field` and `Probe::index`, conjugated for exp(+jωt).

use super::constants::{
    AXES, BETA, CONTRAST_SHARE, CONTRASTS, LOSS_AT_NM, MONOMIALS, TURN_AT_NM, phase_of_term,
};
use super::field::Probe;
use crate::base::wording::{AXIS_NAMES, exact};

/// The names of the scaled coordinates.
const SCALED: [&str; 3] = ["probe_u", "probe_v", "probe_w"];

/// One line of a variables file. COMSOL ends an expression at a space, so it has none.
pub(crate) struct Variable {
    pub name: String,
    pub expression: String,
    pub description: String,
}

fn variable(
    name: impl Into<String>,
    expression: String,
    description: impl Into<String>,
) -> Variable {
    Variable {
        name: name.into(),
        expression,
        description: description.into(),
    }
}

impl Probe {
    /// In terms of `x`, `y`, `z` and the vacuum wavelength `lambda0`.
    pub(crate) fn comsol_variables(&self) -> Vec<Variable> {
        let mut variables = vec![
            variable(
                "probe_host",
                exact(self.host()),
                "Refractive index of the host",
            ),
            variable(
                "probe_E0",
                format!("{}[V/m]", exact(self.amplitude())),
                "Incident amplitude",
            ),
            variable(
                "probe_nm",
                "lambda0/1[nm]".to_owned(),
                "Vacuum wavelength in nm",
            ),
        ];
        for (axis, along) in AXES.iter().enumerate() {
            let name = AXIS_NAMES[axis];
            let expression = format!(
                "({name}/{}[nm]-({}))/{}",
                along.step_nm, along.middle, along.steps
            );
            variables.push(variable(
                SCALED[axis],
                expression,
                format!("{name}, from -1 to 1 across the box"),
            ));
        }
        let inside = SCALED.map(|name| format!("(abs({name})<1)")).join("*");
        variables.push(variable(
            "probe_inside",
            inside,
            "1 in the box, and 0 outside it",
        ));
        let depth = SCALED
            .map(|name| format!("sqrt(max(1-{name}^2,0))-1"))
            .join("+");
        variables.push(variable(
            "probe_depth",
            depth,
            "Logarithm of the envelope, over its steepness",
        ));

        for (axis, name) in AXIS_NAMES.into_iter().enumerate() {
            let description = format!("Electric field, {name} component, in exp(+jwt)");
            variables.push(variable(
                format!("probe_E{name}"),
                field_expression(axis),
                description,
            ));
        }
        for (name, contrast) in AXIS_NAMES.into_iter().zip(CONTRASTS) {
            let expression = format!(
                "probe_host^2+probe_inside*exp({}*probe_depth)*({contrast}-i*{LOSS_AT_NM}/probe_nm)",
                exact(CONTRAST_SHARE * BETA)
            );
            let description = format!("Relative permittivity along {name}");
            variables.push(variable(
                format!("probe_eps{name}"),
                expression,
                description,
            ));
        }
        for name in AXIS_NAMES {
            let expression = format!(
                "i*2*pi*c_const/lambda0*epsilon0_const*(probe_eps{name}-probe_host^2)*probe_E{name}"
            );
            let description = format!("Scattering current density, {name} component");
            variables.push(variable(format!("probe_J{name}"), expression, description));
        }
        variables
    }
}

fn field_expression(axis: usize) -> String {
    let mut terms = Vec::new();
    for (term, monomial) in MONOMIALS.iter().enumerate() {
        // The probe's own coordinates are these times √β.
        let mut factors = vec![exact(
            monomial.weight * BETA.sqrt().powi(monomial.axes.len() as i32),
        )];
        factors.extend(monomial.axes.iter().map(|axis| SCALED[*axis].to_owned()));
        let phase = phase_of_term(axis, term);
        factors.push(format!(
            "exp(-i*({}+{}/probe_nm))",
            exact(phase.fixed),
            exact(phase.per_turn * TURN_AT_NM)
        ));
        terms.push(factors.join("*"));
    }
    format!(
        "probe_E0*probe_inside*exp({}*probe_depth)*({})",
        exact((1.0 - CONTRAST_SHARE) * BETA),
        terms.join("+")
    )
}
