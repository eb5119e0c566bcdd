//! The centre of a source's current.

use nalgebra::Vector3;

use super::batch::Accumulator;
use super::sampler::Sampler;
use crate::base::error::Result;
use crate::numeric::multipole::GroupedSample;
use crate::numeric::source::geometry::CellAccuracy;

/// What each place counts for.
#[derive(Clone, Copy)]
pub(crate) enum CentroidWeight {
    /// |J| dV.
    Current,
    /// dV wherever a current flows, or dA on a surface.
    Volume,
}

#[derive(Clone)]
struct CentroidSums {
    rule: CentroidWeight,
    /// The sum of the weights.
    weight: f64,
    /// That of the weights times r, with r from the origin of the expansion.
    moment_nm: Vector3<f64>,
}

impl Accumulator for CentroidSums {
    fn add(&mut self, samples: &[GroupedSample]) -> Result<()> {
        for GroupedSample { sample, .. } in samples {
            let size = Vector3::from(sample.current).norm();
            let weight = match self.rule {
                CentroidWeight::Current => size * sample.volume_nm3,
                CentroidWeight::Volume if size > 0.0 => sample.volume_nm3,
                CentroidWeight::Volume => 0.0,
            };
            self.weight += weight;
            self.moment_nm += Vector3::from(sample.position_nm) * weight;
        }
        Ok(())
    }

    fn merge(&mut self, later: &Self) {
        self.weight += later.weight;
        self.moment_nm += later.moment_nm;
    }
}

impl Sampler<'_> {
    /// In the source's own frame.
    pub fn centroid_nm(&self, rule: CentroidWeight, accuracy: CellAccuracy) -> Result<[f64; 3]> {
        let nothing = CentroidSums {
            rule,
            weight: 0.0,
            moment_nm: Vector3::zeros(),
        };
        let (sums, _) = self.accumulate(nothing, accuracy, 0)?;
        Ok((sums.moment_nm / sums.weight + Vector3::from(self.origin_nm)).into())
    }
}
