//! The centre of a source's current.

use nalgebra::Vector3;

use super::batch::Accumulator;
use super::sampler::Sampler;
use crate::base::error::Result;
use crate::numeric::multipole::GroupedSample;
use crate::numeric::source::geometry::CellAccuracy;

#[derive(Clone, Default)]
struct CentroidSums {
    /// ∫ |J| dV.
    weight: f64,
    /// ∫ |J| r dV, with r from the origin of the expansion.
    moment_nm: Vector3<f64>,
}

impl Accumulator for CentroidSums {
    fn add(&mut self, samples: &[GroupedSample]) -> Result<()> {
        for GroupedSample { sample, .. } in samples {
            let weight = Vector3::from(sample.current).norm() * sample.volume_nm3;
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
    /// The centroid of |J|, in the source's own frame.
    pub fn centroid_nm(&self, accuracy: CellAccuracy) -> Result<[f64; 3]> {
        let (sums, _) = self.accumulate(CentroidSums::default(), accuracy, 0)?;
        Ok((sums.moment_nm / sums.weight + Vector3::from(self.origin_nm)).into())
    }
}
