//! The line of a summary that says whether a field solves Maxwell's equations.

use crate::analysis::maxwell::{MaxwellCheck, MaxwellVerdict};

/// For one set or for many. It gives the reason of the worst verdict.
pub(super) fn maxwell_line<'a>(checks: impl IntoIterator<Item = &'a MaxwellCheck>) -> String {
    let checks: Vec<&MaxwellCheck> = checks.into_iter().collect();
    let mut phrases = Vec::new();
    for verdict in [
        MaxwellVerdict::Contradicted,
        MaxwellVerdict::Unchecked,
        MaxwellVerdict::Holds,
    ] {
        let has_verdict = |check: &&&MaxwellCheck| check.verdict == verdict;
        let Some(first) = checks.iter().find(has_verdict) else {
            continue;
        };
        let mut phrase = verdict.to_string();
        if checks.len() > 1 {
            let count = checks.iter().filter(has_verdict).count();
            phrase += &format!(" in {count} of {} sets", checks.len());
        }
        if phrases.is_empty() {
            phrase += &format!(" ({})", first.reason);
        }
        phrases.push(phrase);
    }
    format!("{:<13}{}\n", "Maxwell", phrases.join(", "))
}
