//! The current of a source, summed with a weight that depends on the distance alone.

use nalgebra::Vector3;
use num_complex::Complex64;

use super::batch::Accumulator;
use super::sampler::Sampler;
use crate::base::error::Result;
use crate::numeric::multipole::GroupedSample;
use crate::numeric::source::geometry::CellAccuracy;

#[derive(Clone)]
struct WeightedSum<'a> {
    weight: &'a (dyn Fn(f64) -> f64 + Sync),
    total: Vector3<Complex64>,
}

impl Accumulator for WeightedSum<'_> {
    fn add(&mut self, samples: &[GroupedSample]) -> Result<()> {
        for GroupedSample { sample, .. } in samples {
            let weight = (self.weight)(Vector3::from(sample.position_nm).norm());
            self.total += Vector3::from(sample.current).scale(weight * sample.volume_nm3);
        }
        Ok(())
    }

    fn merge(&mut self, later: &Self) {
        self.total += later.total;
    }
}

impl Sampler<'_> {
    /// ∫ J `weight`(r) dV in A/m² times nm³, with r in nm from the origin of the expansion.
    pub fn weighted_sum(
        &self,
        accuracy: CellAccuracy,
        weight: &(dyn Fn(f64) -> f64 + Sync),
    ) -> Result<Vector3<Complex64>> {
        let blank = WeightedSum {
            weight,
            total: Vector3::zeros(),
        };
        Ok(self.accumulate(blank, accuracy, 0)?.0.total)
    }
}
