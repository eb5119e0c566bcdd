//! Checks the values of a frame, and looks for signs that they are not what they seem.

use std::ops::Range;

use num_complex::Complex64;

use super::Frame;
use super::frame::Response;
use crate::error::Result;
use crate::sweep;

const CHUNK: usize = 16_384;
/// A box cuts the current off if its faces carry more than this share of ∫|J|.
const EDGE_SHARE: f64 = 1e-4;
/// Gain is taken seriously above this share of ∫|J||E|, well over the rounding of single precision.
const GAIN_SHARE: f64 = 1e-6;

#[derive(Default)]
pub(crate) struct Survey {
    /// Points that have no value at all.
    pub skipped: usize,
    current: f64,
    current_on_faces: f64,
    /// ∫ Re(J·E*) with loss positive, and its scale.
    work: f64,
    work_scale: f64,
    /// The imaginary parts of the file's field, all together.
    imaginary: f64,
}

impl Frame<'_> {
    /// Refuses a point that is only partly there, and sums up the rest.
    pub fn survey(&self) -> Result<Survey> {
        let mut total = Survey::default();
        sweep::stream(
            self.count(),
            CHUNK,
            |points| self.survey_chunk(points),
            |part| {
                total.skipped += part.skipped;
                total.current += part.current;
                total.current_on_faces += part.current_on_faces;
                total.work += part.work;
                total.work_scale += part.work_scale;
                total.imaginary += part.imaginary;
                Ok(())
            },
        )?;
        if total.current == 0.0 {
            let message = "no current flows anywhere: the field is zero or NaN, or the permittivity is the host's; check --host and the export";
            return Err(crate::error::Error::content(&self.geometry.path, message));
        }
        Ok(total)
    }

    fn survey_chunk(&self, points: Range<usize>) -> Result<Survey> {
        let mut survey = Survey::default();
        let material = match &self.response {
            Response::Columns { planes, extinction, .. } => planes.iter().chain(extinction).collect(),
            _ => Vec::new(),
        };
        let whole_grid = self.geometry.grid.as_ref().filter(|grid| grid.is_whole);
        for point in points {
            let values = || self.field.iter().chain(material.iter().copied()).map(|plane| plane.at(point));
            // Solvers write a missing complex value as NaN + 0i, or as 0 beside a NaN.
            if values().all(|value| value.re.is_nan() && (value.im.is_nan() || value.im == 0.0)) {
                survey.skipped += 1;
                continue;
            }
            let weight = self.weights.as_ref().map_or(1.0, |weights| weights.at(point).re);
            if !values().all(Complex64::is_finite) || !weight.is_finite() {
                return Err(self
                    .geometry
                    .fault(point, "has NaN or infinity in part of its values; correct them, or make all of them NaN"));
            }
            if weight < 0.0 {
                return Err(self
                    .geometry
                    .fault(point, &format!("has the weight {weight:e} nm³; a volume cannot be negative")));
            }
            let Some((_, sample)) = self.sample(point) else {
                continue;
            };
            let size = sample.volume_nm3 * sample.current.iter().map(Complex64::l1_norm).sum::<f64>();
            survey.current += size;
            survey.imaginary += self.field.iter().map(|plane| plane.at(point).im.abs()).sum::<f64>();
            if whole_grid.is_some_and(|grid| {
                grid.cell(point).into_iter().zip(grid.shape()).any(|(node, nodes)| node == 0 || node + 1 == nodes)
            }) {
                survey.current_on_faces += size;
            }
            // A material from an option has the sign that the user gave it, so only the file's is judged.
            for (plane, current) in
                (if material.is_empty() { &self.driving } else { &self.field }).iter().zip(sample.current)
            {
                let work = current * self.value(plane, point).conj() * sample.volume_nm3;
                survey.work += work.re;
                survey.work_scale += work.l1_norm();
            }
        }
        Ok(survey)
    }
}

impl Survey {
    pub fn warnings(&self) -> Vec<String> {
        let mut warnings = Vec::new();
        if self.current_on_faces > EDGE_SHARE * self.current {
            warnings.push(format!(
                "J is cut off at the edge of the box: its faces carry {:.2}% of the current. Enlarge the box, or check --host and --material, unless the particle ends there",
                100.0 * self.current_on_faces / self.current
            ));
        }
        if self.work < -GAIN_SHARE * self.work_scale {
            warnings.push("the material seems to amplify; if it is passive, the time convention is wrong: give the other --time-convention".to_owned());
        }
        if self.imaginary == 0.0 {
            warnings.push(
                "the field is purely real; if its imaginary parts were lost in the export, the multipoles are wrong"
                    .to_owned(),
            );
        }
        warnings
    }
}
