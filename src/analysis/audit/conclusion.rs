//! Puts a diagnosis into the findings and the quantities of a report.

use super::assessment::Assessment;
use super::field::AuditedField;
use super::finding::{AuditedQuantity, FactorMeaning, Finding, FindingKind};
use super::mistakes::Centre;
use super::search::Diagnosis;
use crate::base::message::{Setting, message};
use crate::base::wording::{coordinates, to_three_digits};
use crate::numeric::source::MaterialForm;

/// In place of a quantity's name, for a mistake that several have in common.
const ALL: &str = "all";

impl Diagnosis {
    pub fn quantities(&self) -> Vec<AuditedQuantity> {
        let mut quantities = Vec::new();
        for (index, judgement) in self.plain.judgements.iter().enumerate() {
            let mut audited = judgement.audited.clone();
            if let Some(best) = self.with_common.first().filter(|_| !audited.agrees) {
                audited
                    .note
                    .clone_from(&best.judgements[index].audited.note);
            }
            quantities.push(audited);
        }
        quantities
    }

    /// The common mistakes come first.
    pub fn findings(&self, field: &AuditedField) -> Vec<Finding> {
        let best = self.with_common.first().unwrap_or(&self.plain);
        let mut findings = Vec::new();
        for kind in best.common.kinds() {
            findings.push(self.common_finding(kind, best, field));
        }
        for judgement in &best.judgements {
            findings.extend(judgement.explanation.findings.iter().cloned());
        }
        settle_meanings(&mut findings);
        findings
    }

    fn common_finding(
        &self,
        kind: FindingKind,
        best: &Assessment,
        field: &AuditedField,
    ) -> Finding {
        let audited = self
            .plain
            .judgements
            .iter()
            .map(|judgement| &judgement.audited);
        let wrong: Vec<&AuditedQuantity> = audited.filter(|audited| !audited.agrees).collect();
        let quantity = match wrong[..] {
            [only] => &only.quantity,
            _ => ALL,
        };
        let mut origin_nm = None;
        let cause = match kind {
            FindingKind::Conjugated => message![
                "every moment is the complex conjugate of the right value. If the script is meant \
                 to be in that other time convention, say so with ",
                Setting::ResultsTimeConvention
            ]
            .to_string(),
            FindingKind::LossIgnored => self.loss_cause(best),
            FindingKind::Origin => {
                origin_nm = field
                    .with(best.common)
                    .map(|tensors| tensors.plain[0].origin_nm);
                self.origin_cause(best, origin_nm.unwrap_or_default())
            }
            _ => self.rounding_cause(best),
        };
        let differences = wrong
            .iter()
            .filter_map(|audited| audited.relative_difference);
        Finding {
            origin_nm,
            relative_difference: differences.reduce(f64::max),
            ..Finding::new(quantity, kind, format!(": {cause}"))
        }
    }

    /// Whether all of the equally good assessments agree with the best one on a `detail`.
    fn is_certain<T: PartialEq>(&self, detail: impl Fn(&Assessment) -> T) -> bool {
        let mut details = self.with_common.iter().map(detail);
        let first = details.next();
        details.all(|other| Some(other) == first)
    }

    fn loss_cause(&self, best: &Assessment) -> String {
        let material = match best.common.without_loss {
            _ if !self.is_certain(|assessment| assessment.common.without_loss) => "n or of ε",
            Some(MaterialForm::Index) => "n",
            _ => "ε",
        };
        format!("J is formed with the real part of {material}, so the loss is left out")
    }

    fn origin_cause(&self, best: &Assessment, origin_nm: [f64; 3]) -> String {
        let centre = match best.common.origin {
            _ if !self.is_certain(|assessment| assessment.common.origin) => {
                "the centre of the grid, or of the current"
            }
            Some(Centre::OfGrid) => "the centre of the grid",
            _ => "each frequency's centroid of |J|, of which the first is",
        };
        let size_nm = origin_nm.map(f64::abs).into_iter().fold(0.0, f64::max);
        let place = coordinates(origin_nm.map(|coordinate| to_three_digits(coordinate, size_nm)));
        format!("the origin of the expansion is {centre} at ({place}) nm")
    }

    fn rounding_cause(&self, best: &Assessment) -> String {
        let mut statements = best.common.constants.statements();
        statements.retain(|statement| {
            self.is_certain(|assessment| {
                assessment.common.constants.statements().contains(statement)
            })
        });
        if statements.is_empty() {
            return "c₀, ε₀ or π is rounded, but these results do not show which".to_owned();
        }
        format!("the constants are rounded, to {}", statements.join(" and "))
    }
}

/// A factor such as 1000 has several meanings. Another finding of the script may show which it is.
fn settle_meanings(findings: &mut [Finding]) {
    let certain: Vec<FactorMeaning> = findings
        .iter()
        .filter_map(|finding| finding.meaning)
        .collect();
    for finding in findings {
        let mut possible = finding.possible_meanings.iter().copied();
        if let Some(meaning) = possible.find(|meaning| certain.contains(meaning)) {
            finding.meaning = Some(meaning);
        }
    }
}
