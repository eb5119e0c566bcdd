//! Removes the traces from a script's own tensor.

use num_complex::Complex64;

use super::results::Observed;

/// Less the traces of a quadrupole or an octupole; nothing if a component of one is missing.
pub(super) fn without_traces(observed: &Observed, order: usize) -> Option<Observed> {
    if order < 2 {
        return None;
    }
    let sorted = |indices: &str| {
        let mut letters: Vec<char> = indices.chars().collect();
        letters.sort();
        letters
    };
    let mut detraced = observed.clone();
    let by_set = observed
        .entries
        .chunk_by(|left, right| left.set == right.set);
    let own_sets = detraced
        .entries
        .chunk_by_mut(|left, right| left.set == right.set);
    for (entries, results) in by_set.zip(own_sets) {
        let trace = |free: &str| -> Option<Complex64> {
            let mut sum = Complex64::ZERO;
            for pair in ["xx", "yy", "zz"] {
                let wanted = sorted(&format!("{free}{pair}"));
                sum += entries
                    .iter()
                    .find(|entry| sorted(&entry.indices) == wanted)?
                    .value;
            }
            Some(sum)
        };
        for entry in results {
            let letters: Vec<char> = entry.indices.chars().collect();
            // Each pair of equal indices has a Kronecker delta, over 3 or over 5.
            for (first, second) in [(0, 1), (0, 2), (1, 2)] {
                if letters.get(second) == Some(&letters[first]) {
                    let free = String::from_iter(letters.get(3 - first - second));
                    entry.value -= trace(&free)? / (2 * order - 1) as f64;
                }
            }
        }
    }
    Some(detraced)
}
