//! The pattern of a user's field, from its current; theory (24), (26) and (38).

use nalgebra::Vector3;

use super::options::{PatternAngles, PatternOptions};
use super::point::PatternPoint;
use super::sum::MultipoleSum;
use crate::analysis::decompose::{DecomposeOptions, Decomposition, FieldInput, Findings, Visitor};
use crate::analysis::maxwell::MaxwellCheck;
use crate::analysis::stack::{Emission, LitStack, UniformField, WaveHeadings};
use crate::analysis::verify::Verdict;
use crate::base::error::{Result, refuse};
use crate::base::warning::Warning;
use crate::import::Reading;
use crate::model::case::Direction;
use crate::numeric::multipole::{Multipoles, Packing};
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
            origin_nm: findings.origin_nm(),
            options,
            stack: reading.stack_of(source)?,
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
    /// Of the expansion.
    origin_nm: [f64; 3],
    options: &'a PatternOptions,
    /// Nothing in a uniform host.
    pub stack: Option<LitStack>,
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
        let lit = match &self.stack {
            Some(lit) => lit.clone(),
            None => LitStack::new(None, &wave, Direction::Z)?,
        };
        let mut headings = WaveHeadings::new(wave, self.origin_nm);
        let mut emissions = Vec::new();
        for angles in all_angles {
            emissions.push(Emission::towards(
                &lit.stack,
                angles.direction()?.unit(),
                &mut headings,
            ));
        }
        let integrals = Sampler::new(self.source, self.origin_nm)?.integrate(&Integrands {
            directions: &headings.list,
            ..Integrands::multipoles(wave, Packing::from(self.options.expansion()?))
        })?;
        for (angles, emission) in all_angles.iter().zip(&emissions) {
            let amplitude_nm = |field: UniformField| match emission {
                Some(emission) => emission.amplitude_nm(&lit.stack, field),
                None => Vector3::zeros(),
            };
            let whole_nm = amplitude_nm(UniformField::Whole(&integrals.amplitudes_nm));
            let mut point = PatternPoint::new(wave.wavelength_nm(), *angles, whole_nm);
            point.parameters = self.source.parameters().to_owned();
            for sum in &self.options.multipoles {
                let fields = fields_of(sum, &integrals.multipoles, &headings)?;
                point.add(sum, fields.into_iter().map(amplitude_nm).sum());
            }
            if let Some(emission) = emission {
                point.scale_power(lit.intensity_ratio(emission.incoming.from));
            }
            points.push(point);
        }
        Ok(())
    }
}

/// One for each addend.
fn fields_of<'a>(
    sum: &MultipoleSum,
    multipoles: &'a Multipoles,
    headings: &'a WaveHeadings,
) -> Result<Vec<UniformField<'a>>> {
    let mut fields = Vec::new();
    for addend in &sum.addends {
        let series = &multipoles.family(addend.kind)[addend.order - 1];
        let Some(coefficients) = series.part(addend.term) else {
            refuse!(
                "{addend} belongs to the true current, which a surface does not give; \
                 choose exact multipoles, like a1"
            );
        };
        fields.push(UniformField::Multipole {
            headings,
            kind: addend.kind,
            coefficients,
        });
    }
    Ok(fields)
}
