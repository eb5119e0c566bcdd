//! The cross sections of a convention over a sweep of any length.

use super::tensors::additive_sections;
use crate::model::case::Span;
use crate::model::tensors::{Convention, ConventionMoments};
use crate::output::plot::{Chart, Envelope, Scale, Style};

pub(super) struct ConventionCurves {
    span: Span,
    /// Nothing until a point has had one.
    convention: Option<Convention>,
    /// Each with its name.
    sections: Vec<(String, Envelope)>,
}

impl ConventionCurves {
    pub fn new(span: Span) -> Self {
        Self {
            span,
            convention: None,
            sections: Vec::new(),
        }
    }

    pub fn add(&mut self, wavelength_nm: f64, moments: Option<&ConventionMoments>) {
        let Some(moments) = moments else {
            return;
        };
        self.convention = Some(moments.convention);
        for (index, (name, nm2)) in additive_sections(moments).into_iter().enumerate() {
            if index == self.sections.len() {
                self.sections.push((
                    name,
                    Envelope::new(self.span.shortest_nm, self.span.longest_nm),
                ));
            }
            self.sections[index].1.add(wavelength_nm, nm2);
        }
    }

    /// `route` says how they were computed.
    pub fn chart(&self, letter: char, route: &str) -> Option<Chart> {
        let heading = format!(
            "({letter}) {} multipoles, {route}",
            self.convention?.possessive()
        );
        let numbered = self.sections.iter().enumerate();
        let curves = numbered.map(|(style, (name, values))| values.curve(name, Style::Line(style)));
        Some(Chart::spectrum(
            &heading,
            "cross section (nm^{2})",
            Scale::Linear,
            curves.collect(),
        ))
    }
}
