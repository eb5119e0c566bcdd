//! Mistakes that reproduce a quantity, with what they cost.

use super::finding::{Finding, FindingKind};
use super::mistakes::Variation;

/// Some mistakes that together reproduce a quantity.
#[derive(Clone, Default)]
pub(super) struct Explanation {
    pub findings: Vec<Finding>,
    /// The number of mistakes. A finding that leaves much freedom counts as two.
    pub cost: usize,
    /// The difference that is left.
    pub residual: f64,
    /// The wrong field that is among the mistakes.
    pub variation: Option<Variation>,
}

impl Explanation {
    pub fn single(finding: Finding, residual: f64) -> Self {
        Self {
            findings: vec![finding],
            cost: 1,
            residual,
            variation: None,
        }
    }

    /// With one more mistake in front.
    pub fn after(mut self, finding: Finding) -> Self {
        self.findings.insert(0, finding);
        self.cost += 1;
        self
    }

    pub fn in_field(self, label: &str, variation: Variation) -> Self {
        let predicate = format!(": {}", variation.description());
        Self {
            variation: Some(variation),
            ..self.after(Finding::new(label, variation.kind(), predicate))
        }
    }

    pub fn conjugated(self, label: &str) -> Self {
        let predicate =
            " is the complex conjugate of the right value: it is in the other time convention";
        let finding = Finding {
            factor: self.findings.iter().find_map(|finding| finding.factor),
            ..Finding::new(label, FindingKind::Conjugated, predicate)
        };
        self.after(finding)
    }
}
