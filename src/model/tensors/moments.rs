//! The multipoles of one field under the names and factors of one convention.

use std::f64::consts::PI;

use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};

use super::conventions::Convention;
use super::definitions::MomentDefinition;
use super::family::Tensors;
use super::tensor::Tensor;
use crate::base::error::{Result, refuse};
use crate::model::case::Wave;

const TOTAL: &str = "total";

/// The multipoles under the names and factors of one convention.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ConventionMoments {
    /// Whose they are.
    pub convention: Convention,
    /// Each name with its moment, in SI with the host's constants.
    pub moments: Vec<(&'static str, Tensor)>,
    /// That of each moment as if alone; of those that interfere together, such as `p+T`; and the
    /// `total`, which leaves out the highest moments of some conventions.
    pub cross_sections_nm2: Vec<(String, f64)>,
    /// Kaelberer's intensities of `p`, `m`, `T`, the `interference` of `p` and `T`, `Qe` and `Qm`, and
    /// their `total`. Only Savinov's convention has them.
    pub intensity: Vec<(&'static str, f64)>,
}

impl Convention {
    /// Its moments and their cross sections, from tensors of at least its
    /// [`expansion`](Self::expansion).
    ///
    /// # Errors
    /// Fails if the tensors lack an order or a term that its total needs. A higher moment is then
    /// only left out.
    pub fn moments(self, tensors: &Tensors) -> Result<ConventionMoments> {
        ConventionMoments::new(self, tensors)
    }
}

impl ConventionMoments {
    fn new(convention: Convention, tensors: &Tensors) -> Result<Self> {
        let mut result = Self {
            convention,
            moments: Vec::new(),
            cross_sections_nm2: Vec::new(),
            intensity: Vec::new(),
        };
        let mut total_nm2 = 0.0;
        for multipole in convention.moments_by_multipole() {
            let counted = multipole
                .iter()
                .take_while(|definition| definition.is_in_total)
                .count();
            for definition in &multipole[..counted] {
                if !result.add_moment(definition, tensors) {
                    refuse!(
                        "{} `{}` is not among these multipoles; expand further, or for a surface, \
                         which has only the exact ones, use alaee",
                        convention.possessive(),
                        definition.name
                    );
                }
            }
            total_nm2 += result
                .add_together(&multipole[..counted], tensors)
                .unwrap_or(0.0);
        }
        for multipole in convention.moments_by_multipole() {
            let higher = multipole
                .iter()
                .filter(|definition| !definition.is_in_total);
            if higher
                .filter(|definition| result.add_moment(definition, tensors))
                .count()
                > 0
            {
                result.add_together(&multipole, tensors);
            }
        }
        result
            .cross_sections_nm2
            .push((TOTAL.to_owned(), total_nm2));
        if convention == Convention::Savinov {
            result.intensity = result.intensities(&tensors.wave);
        }
        Ok(result)
    }

    /// With the cross section that it has alone. False if the `tensors` lack it.
    fn add_moment(&mut self, definition: &MomentDefinition, tensors: &Tensors) -> bool {
        let Some(part) = definition.part_of(tensors) else {
            return false;
        };
        let wave = &tensors.wave;
        self.moments
            .push((definition.name, definition.scale(&part, wave)));
        self.cross_sections_nm2.push((
            definition.name.to_owned(),
            section_nm2(definition, &part, wave),
        ));
        true
    }

    /// The cross section of some terms of one multipole, which is listed if they are several.
    fn add_together(&mut self, terms: &[MomentDefinition], tensors: &Tensors) -> Option<f64> {
        let (first, others) = terms.split_first()?;
        let mut sum = first.part_of(tensors)?;
        for other in others {
            sum = sum.plus(1.0, &other.part_of(tensors)?);
        }
        let together_nm2 = section_nm2(first, &sum, &tensors.wave);
        if !others.is_empty() {
            let names: Vec<&str> = terms.iter().map(|definition| definition.name).collect();
            self.cross_sections_nm2
                .push((names.join("+"), together_nm2));
        }
        Some(together_nm2)
    }

    /// Each is its cross section times 4π ε² c E0².
    fn intensities(&self, wave: &Wave) -> Vec<(&'static str, f64)> {
        let per_nm2 = 1e-18
            * 4.0
            * PI
            * (wave.permittivity() * wave.amplitude()).powi(2)
            * wave.phase_velocity();
        let intensity = |name: &str| {
            let mut sections = self.cross_sections_nm2.iter();
            sections
                .find(|(known, _)| known == name)
                .map_or(0.0, |(_, nm2)| per_nm2 * nm2)
        };
        vec![
            ("p", intensity("p")),
            ("m", intensity("m")),
            ("T", intensity("T")),
            (
                "interference",
                intensity("p+T") - intensity("p") - intensity("T"),
            ),
            ("Qe", intensity("Qe")),
            ("Qm", intensity("Qm")),
            (TOTAL, intensity(TOTAL)),
        ]
    }

    /// Whether the moment or the cross section with this name, such as `p+T`, counts for the total.
    pub(crate) fn is_in_total(&self, name: &str) -> bool {
        let mut definitions = name
            .split('+')
            .filter_map(|name| self.convention.definition(name));
        definitions.all(|definition| definition.is_in_total)
    }

    /// The moment of a name, such as `Qe`.
    pub fn get(&self, name: &str) -> Option<&Tensor> {
        let (_, tensor) = self.moments.iter().find(|(known, _)| *known == name)?;
        Some(tensor)
    }

    /// The `total` over the scattering of all exact multipoles, less 1.
    pub(crate) fn excess_over(&self, scattering_nm2: f64) -> f64 {
        let total_nm2 = self.cross_sections_nm2.last().map_or(0.0, |(_, nm2)| *nm2);
        let excess = total_nm2 / scattering_nm2 - 1.0;
        if excess.is_finite() { excess } else { 0.0 }
    }
}

fn section_nm2(definition: &MomentDefinition, part: &Tensor, wave: &Wave) -> f64 {
    Tensor::cross_section_nm2(
        definition.part.kind,
        definition.part.order,
        part.norm(),
        wave,
    )
}

/// Serialises as a map, in its own order.
struct InOrder<'a, K, V>(&'a [(K, V)]);

impl<K: Serialize, V: Serialize> Serialize for InOrder<'_, K, V> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(key, value)| (key, value)))
    }
}

impl Serialize for ConventionMoments {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("name", &self.convention)?;
        map.serialize_entry("moments", &InOrder(&self.moments))?;
        map.serialize_entry("cross_section_nm2", &InOrder(&self.cross_sections_nm2))?;
        if !self.intensity.is_empty() {
            map.serialize_entry("intensity", &InOrder(&self.intensity))?;
        }
        map.end()
    }
}
