//! The tensors of the field at every frequency: the right ones, and those with known mistakes.
//!
//! Each wrong field costs a pass over the right one. So they are computed only when a search asks
//! for them, and many in one reading of the file.

use super::mistakes::{CommonMistakes, Constants, Variation};
use super::set::SetTensors;
use crate::analysis::decompose::{DecomposeOptions, FieldInput, Visited, Visitor};
use crate::base::error::Result;
use crate::numeric::source::Source;

/// What it takes a pass of its own to compute.
#[derive(Clone, Copy, PartialEq)]
struct Pass {
    common: CommonMistakes,
    variation: Option<Variation>,
}

impl Pass {
    /// A conjugation and another ε₀ change the results, and not the integrals.
    fn of(common: CommonMistakes, variation: Option<Variation>) -> Self {
        let constants = Constants {
            vacuum_permittivity: Constants::default().vacuum_permittivity,
            ..common.constants
        };
        let common = CommonMistakes {
            is_conjugated: false,
            constants,
            ..common
        };
        Self { common, variation }
    }
}

pub(super) struct AuditedField<'a> {
    input: &'a dyn FieldInput,
    options: &'a DecomposeOptions,
    /// The variations that the host and the mirrors of this field allow.
    pub of_settings: Vec<Variation>,
    /// The right field comes first. A pass that left no field has fewer sets than that.
    passes: Vec<(Pass, Vec<SetTensors>)>,
}

/// The field as a script with some common mistakes sees it, at each frequency.
pub(super) struct FieldTensors {
    pub plain: Vec<SetTensors>,
    /// With a further mistake, as far as those have been computed.
    pub varied: Vec<(Variation, Vec<SetTensors>)>,
}

impl<'a> AuditedField<'a> {
    pub fn read(
        input: &'a dyn FieldInput,
        options: &'a DecomposeOptions,
        progress: &mut (dyn FnMut(usize, usize) + Send),
    ) -> Result<(Self, Visited)> {
        let mut right = Vec::new();
        let mut of_settings = Vec::new();
        let take = &mut |source: &Source, _| {
            of_settings = Variation::of_settings(source);
            right.push(SetTensors::right(source, options)?);
            Ok(())
        };
        let visited = input.visit(options, Visitor { progress, take })?;
        let field = Self {
            input,
            options,
            of_settings,
            passes: vec![(Pass::of(CommonMistakes::default(), None), right)],
        };
        Ok((field, visited))
    }

    pub fn right(&self) -> &[SetTensors] {
        &self.passes[0].1
    }

    /// Computes the field with each of the `commons`, alone and with each of the `variations`.
    pub fn prepare(&mut self, commons: &[CommonMistakes], variations: &[Variation]) -> Result<()> {
        let first_new = self.passes.len();
        for &common in commons {
            for variation in [None]
                .into_iter()
                .chain(variations.iter().copied().map(Some))
            {
                let pass = Pass::of(common, variation);
                if self.passes.iter().all(|(known, _)| *known != pass) {
                    self.passes.push((pass, Vec::new()));
                }
            }
        }
        let new = &mut self.passes[first_new..];
        if new.is_empty() {
            return Ok(());
        }
        let options = self.options;
        let take = &mut |source: &Source, _| {
            for (pass, sets) in new.iter_mut() {
                sets.extend(SetTensors::mistaken(
                    source,
                    options,
                    pass.common,
                    pass.variation,
                )?);
            }
            Ok(())
        };
        let progress = &mut |_, _| ();
        self.input.visit(options, Visitor { progress, take })?;
        Ok(())
    }

    /// Nothing if it has not been prepared, or these mistakes cannot be made with this field.
    pub fn with(&self, common: CommonMistakes) -> Option<FieldTensors> {
        let mut plain = None;
        let mut varied = Vec::new();
        for (pass, sets) in &self.passes {
            if *pass != Pass::of(common, pass.variation) || sets.len() != self.right().len() {
                continue;
            }
            let scaled = sets
                .iter()
                .map(|set| set.clone().with_constants(common.constants));
            match pass.variation {
                Some(variation) => varied.push((variation, scaled.collect())),
                None => plain = Some(scaled.collect()),
            }
        }
        Some(FieldTensors {
            plain: plain?,
            varied,
        })
    }
}
