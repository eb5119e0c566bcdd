//! Reasons to doubt the model of an ensemble's spheres.

use super::members::{Ensemble, EnsembleMaterial};
use crate::analysis::sphere_doubts::case_doubts;
use crate::base::cancel;
use crate::base::error::Result;
use crate::base::warning::{Doubt, Warning};
use crate::model::case::{Case, Span, Wavelengths};

/// With more different spheres than this, looking for the thresholds of each would take long.
const MOST_SEARCHES: usize = 32;

impl Ensemble<'_> {
    fn span(&self) -> Span {
        let all_nm = (0..self.count()).map(|member| self.wavelength_nm(member));
        Span {
            shortest_nm: all_nm.clone().fold(f64::INFINITY, f64::min),
            longest_nm: all_nm.fold(0.0, f64::max),
        }
    }

    pub(super) fn has_gain(&self) -> bool {
        let span = self.span();
        self.layers.iter().any(|layer| match layer.material {
            EnsembleMaterial::Same(material) => material.has_gain_within(span),
            EnsembleMaterial::Indices(indices) => indices.iter().any(|n| n.re * n.im < 0.0),
        })
    }

    /// One member for each different sphere, with the span of that sphere's wavelengths. Nothing if
    /// there are too many.
    fn different_spheres(&self) -> Option<Vec<(usize, Span)>> {
        let mut spheres: Vec<(usize, Span)> = Vec::new();
        for member in 0..self.count() {
            let listed_nm = self.wavelength_nm(member);
            let mut known = spheres.iter_mut();
            if let Some((_, span)) = known.find(|(other, _)| self.have_same_sphere(*other, member))
            {
                span.shortest_nm = span.shortest_nm.min(listed_nm);
                span.longest_nm = span.longest_nm.max(listed_nm);
            } else if spheres.len() < MOST_SEARCHES {
                let span = Span {
                    shortest_nm: listed_nm,
                    longest_nm: listed_nm,
                };
                spheres.push((member, span));
            } else {
                return None;
            }
        }
        Some(spheres)
    }

    /// Those of [`case_doubts`]: a doubtful material, or gain above a lasing threshold. Of several
    /// spheres that lase, the first is named.
    ///
    /// # Errors
    /// Fails if a member is no valid sphere, or the work is cancelled.
    pub fn doubts(&self) -> Result<Vec<Warning>> {
        let of_materials = self.sphere(0)?.material_doubts(self.span().shortest_nm);
        let mut doubts: Vec<Warning> = of_materials.into_iter().map(Warning::general).collect();
        if !self.has_gain() {
            return Ok(doubts);
        }
        let Some(spheres) = self.different_spheres() else {
            doubts.push(Warning::general(Doubt::ThresholdsNotSought));
            return Ok(doubts);
        };
        for (member, span) in spheres {
            let ends = Wavelengths::list([span.shortest_nm, span.longest_nm])?;
            for warning in case_doubts(&Case::new(self.sphere(member)?, ends)) {
                if !doubts
                    .iter()
                    .any(|known| known.doubt.is_same_kind(&warning.doubt))
                {
                    doubts.push(warning);
                }
            }
            cancel::check()?;
        }
        Ok(doubts)
    }
}
