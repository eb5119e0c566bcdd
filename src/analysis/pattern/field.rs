//! The pattern of a user's field, from its current; theory (24) and (26).

use nalgebra::Vector3;
use num_complex::Complex64;

use super::options::{PatternAngles, PatternOptions};
use super::point::PatternPoint;
use super::sum::MultipoleSum;
use crate::analysis::decompose::{DecomposeOptions, Decomposition, FieldInput, Findings, Visitor};
use crate::analysis::maxwell::MaxwellCheck;
use crate::analysis::verify::Verdict;
use crate::base::error::{Result, refuse};
use crate::base::warning::Warning;
use crate::import::Reading;
use crate::numeric::multipole::{Direction, Multipoles, Packing, VectorHarmonics};
use crate::numeric::source::{Integrands, Sampler, Source};

/// Directions in one pass over the current. Each task keeps a sum for all of them.
const MOST_DIRECTIONS: usize = 16_384;

/// The far field of a user's field.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct FieldPattern {
    /// θ runs fastest, then φ, then the frequency or parameter set.
    pub points: Vec<PatternPoint>,
    /// What was taken for units, time convention, weights and wavelength.
    pub reading: Reading,
    /// Reasons to doubt the result.
    pub doubts: Vec<Warning>,
    /// For each frequency or parameter set, whether its field solves Maxwell's equations.
    pub maxwell: Vec<MaxwellCheck>,
    /// `disagree` if one does not, and the reading is [`strict`](DecomposeOptions::strict).
    pub verdict: Option<Verdict>,
}

impl FieldPattern {
    /// `result` is the decomposition of the same field, as `reading` says.
    pub(crate) fn new(
        points: Vec<PatternPoint>,
        result: Decomposition,
        reading: &DecomposeOptions,
    ) -> Self {
        let maxwell: Vec<MaxwellCheck> = result
            .points
            .into_iter()
            .map(|point| point.maxwell)
            .collect();
        let fails = reading.strict && maxwell.iter().any(MaxwellCheck::is_contradicted);
        Self {
            points,
            reading: result.reading,
            doubts: result.doubts,
            maxwell,
            verdict: fails.then_some(Verdict::Disagree),
        }
    }
}

/// The far field of whatever [`decompose`](crate::decompose) takes, read as `reading` says.
///
/// # Errors
/// Fails if the field cannot be read, has no current, or contradicts the options, or too many
/// directions are asked for.
pub fn of_field(
    input: impl FieldInput,
    reading: &DecomposeOptions,
    options: &PatternOptions,
) -> Result<FieldPattern> {
    let mut points = Vec::new();
    let take = &mut |radiator: &FieldRadiator, _| {
        points.append(&mut radiator.asked_points()?);
        Ok(())
    };
    let result = visit_radiators(&input, reading, options, &mut |_, _| (), take)?;
    Ok(FieldPattern::new(points, result, reading))
}

/// Shows `take` each set with the number of all. The field is decomposed too, for its doubts.
pub(crate) fn visit_radiators(
    input: &dyn FieldInput,
    reading: &DecomposeOptions,
    options: &PatternOptions,
    progress: &mut (dyn FnMut(usize, usize) + Send),
    take: &mut dyn FnMut(&FieldRadiator, usize) -> Result<()>,
) -> Result<Decomposition> {
    options.check(1)?;
    let mut findings = Findings::without_series(reading);
    let take = &mut |source: &Source, count| {
        options.check(count)?;
        let shell = findings.add(source, count > 1)?;
        let surface = shell
            .as_ref()
            .map(|shell| shell.source(source))
            .transpose()?;
        let radiator = FieldRadiator {
            source: surface.as_ref().unwrap_or(source),
            reading,
            options,
        };
        take(&radiator, count)
    };
    let visited = input.visit(reading, Visitor { progress, take })?;
    Ok(findings.conclude(visited.reading, &visited.warnings))
}

/// A field at one frequency.
pub(crate) struct FieldRadiator<'a> {
    source: &'a Source<'a>,
    reading: &'a DecomposeOptions,
    options: &'a PatternOptions,
}

impl FieldRadiator<'_> {
    /// In the directions of the options.
    pub fn asked_points(&self) -> Result<Vec<PatternPoint>> {
        let positions = 0..self.options.count();
        let all_angles: Vec<PatternAngles> = positions
            .map(|position| self.options.angles(position))
            .collect();
        self.points(&all_angles)
    }

    pub fn points(&self, all_angles: &[PatternAngles]) -> Result<Vec<PatternPoint>> {
        let mut points = Vec::with_capacity(all_angles.len());
        for stretch in all_angles.chunks(MOST_DIRECTIONS) {
            self.add_points(stretch, &mut points)?;
        }
        Ok(points)
    }

    fn add_points(
        &self,
        all_angles: &[PatternAngles],
        points: &mut Vec<PatternPoint>,
    ) -> Result<()> {
        let wave = self.reading.incident_wave(self.source)?;
        let origin_nm = self.reading.origin_nm;
        let directions = all_angles.iter().map(|angles| angles.direction());
        let directions: Vec<Direction> = directions.collect::<Result<_>>()?;
        let packing = Packing::from(self.options.expansion()?);
        let integrals = Sampler::new(self.source, origin_nm)?.integrate(&Integrands {
            directions: &directions,
            ..Integrands::multipoles(wave, packing)
        })?;
        for (index, direction) in directions.into_iter().enumerate() {
            // The whole field does not depend on where it is expanded.
            let shift = Complex64::cis(-wave.size(direction.unit().dot(&Vector3::from(origin_nm))));
            let amplitude_nm = Vector3::from(integrals.amplitudes_nm[index]) * shift;
            let mut point =
                PatternPoint::new(wave.wavelength_nm(), all_angles[index], amplitude_nm);
            point.parameters = self.source.parameters().to_owned();
            let harmonics = VectorHarmonics::new(direction, packing.orders);
            for sum in &self.options.multipoles {
                point.add(
                    sum,
                    radiated(sum, &integrals.multipoles, &harmonics)? * shift,
                );
            }
            points.push(point);
        }
        Ok(())
    }
}

/// F/E0 in nm.
fn radiated(
    sum: &MultipoleSum,
    multipoles: &Multipoles,
    harmonics: &VectorHarmonics,
) -> Result<Vector3<Complex64>> {
    let mut amplitude_nm = Vector3::zeros();
    for addend in &sum.addends {
        let series = &multipoles.family(addend.kind)[addend.order - 1];
        let Some(coefficients) = series.part(addend.term) else {
            refuse!(
                "{addend} belongs to the true current, which a surface does not give; \
                 choose exact multipoles, like a1"
            );
        };
        amplitude_nm += harmonics.amplitude_nm(&multipoles.wave, addend.kind, coefficients);
    }
    Ok(amplitude_nm)
}
