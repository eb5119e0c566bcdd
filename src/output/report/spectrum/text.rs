//! The summary of a spectrum, for a person.

use crate::analytic::spectrum::{Efficiency, SpectrumPoint};
use crate::base::message::{Message, Setting, message};
use crate::base::wording::brief;
use crate::model::case::{Case, CoefficientName, Kind};
use crate::output::report::labels::{column, column_heading};
use crate::output::report::tensors::{convention_table, convention_text, tensors_text};

const SHOWN_ROWS: usize = 11;

/// Keeps a few points of a sweep, evenly spread from its first to its last.
pub(crate) struct SpectrumText<'a> {
    case: &'a Case,
    seen: usize,
    rows: Vec<SpectrumPoint>,
}

impl<'a> SpectrumText<'a> {
    pub fn new(case: &'a Case) -> Self {
        Self {
            case,
            seen: 0,
            rows: Vec::new(),
        }
    }

    pub fn add(&mut self, point: &SpectrumPoint) {
        let intervals = self.case.wavelengths.count() - 1;
        if self.seen * (SHOWN_ROWS - 1) >= self.rows.len() * intervals {
            self.rows.push(point.clone());
        }
        self.seen += 1;
    }

    pub fn message(&self) -> Message {
        let title = format!(
            "{}\n{}\n",
            self.case.sphere,
            self.case.sphere.unused_lines()
        );
        if let [point] = &self.rows[..] {
            return message![
                title,
                single_point(point),
                tensors_text(point.tensors.as_deref()),
                convention_text(point.convention.as_deref())
            ];
        }
        let mut of_convention = Vec::new();
        for point in &self.rows {
            of_convention.extend(
                point
                    .convention
                    .as_deref()
                    .map(|moments| (point.wavelength_nm, moments)),
            );
        }
        message![
            title,
            self.table(),
            "\n",
            convention_table(&of_convention),
            format!(
                "\n{} of {} wavelengths; q(α) is σ(α)/πb². ",
                self.rows.len(),
                self.seen
            ),
            Setting::Json,
            " and ",
            Setting::Csv,
            " hold everything.\n"
        ]
    }

    fn table(&self) -> String {
        // Each exact dipole, with its Cartesian and toroidal term if those are listed.
        let mut dipoles = Vec::new();
        for kind in Kind::BOTH {
            let parts = self.rows[0].closed_forms.family(kind)[0].parts().take(3);
            dipoles.extend(parts.map(|(term, _)| CoefficientName {
                kind,
                order: 1,
                term,
            }));
        }
        let mut text = ["λ (nm)", "q_ext", "q_sca"].map(column_heading).concat();
        for name in &dipoles {
            text += &column_heading(&format!("q({name})"));
        }
        for point in &self.rows {
            text += &format!("\n{:>12}", brief(point.wavelength_nm));
            text += &column(point.efficiencies.q_ext);
            text += &column(point.efficiencies.q_sca);
            for name in &dipoles {
                text += &column(point.partial_efficiency(1, point.dipole(name.kind, name.term)));
            }
        }
        text
    }
}

fn line(name: &str, values: &[f64]) -> String {
    let columns: String = values.iter().map(|value| column(*value)).collect();
    format!("{name:<12}{columns}\n")
}

fn single_point(point: &SpectrumPoint) -> String {
    let mut text = format!(
        "at {} nm, size parameter {}\n",
        brief(point.wavelength_nm),
        brief(point.size_parameter)
    );
    for efficiency in Efficiency::ALL {
        text += &line(efficiency.name(), &[efficiency.of(&point.efficiencies)]);
    }
    if let Some(means) = &point.intensities {
        for (layer, (e, h)) in means.mean_e2.iter().zip(&means.mean_h2).enumerate() {
            text += &line(&format!("mean_e2[{layer}]"), &[*e]);
            text += &line(&format!("mean_h2[{layer}]"), &[*h]);
        }
    }
    text += &format!(
        "\n{}\n",
        ["", "re", "im", "σ/πb²"].map(column_heading).concat()
    );
    for kind in Kind::BOTH {
        for (order, series) in (1..).zip(point.closed_forms.family(kind)) {
            for (term, value) in series.parts() {
                let name = CoefficientName { kind, order, term }.to_string();
                text += &line(
                    &name,
                    &[value.re, value.im, point.partial_efficiency(order, *value)],
                );
            }
        }
    }
    text
}
