//! The warnings of a long sweep.

use anapole::source::{Geometry, Source, Values};
use anapole::warning::Doubt;
use anapole::{Complex64, DecomposeOptions, SourceSweep, Wave, decompose};

#[test]
fn copies_of_a_mild_warning_are_merged_and_do_not_bury_a_serious_one() {
    let current = [[Complex64::ONE, Complex64::ZERO, Complex64::ZERO]];
    let against_it = [current[0].map(|component| -component)];
    let mut sources = Vec::new();
    for step in 0..40 {
        // Every field is purely real, and only the last one amplifies.
        let field = if step < 39 { &current } else { &against_it };
        let point = Geometry::points(&[[0.0; 3]], &[1.0]).unwrap();
        let wave = Wave::new(500.0 + f64::from(step), 1.0).unwrap();
        let [j, e] = [&current, field].map(|vector| Values::components(vector));
        sources.push(Source::from_current_and_field(point, wave, j, e).unwrap());
    }
    let sweep = SourceSweep::new(&sources).unwrap();
    let result = decompose(sweep, &DecomposeOptions::default()).unwrap();

    let [mild, serious] = &result.doubts[..] else {
        panic!("{:?}", result.warnings);
    };
    assert!(matches!(mild.doubt, Doubt::PurelyReal { .. }));
    assert_eq!(mild.repeats_nm.len(), 39);
    assert!(result.warnings[0].ends_with("39 more sets, from 501 to 539 nm)"));
    assert!(matches!(serious.doubt, Doubt::Amplifies { .. }));
    assert_eq!(serious.wavelength_nm, Some(539.0));
}
