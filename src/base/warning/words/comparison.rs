//! Doubts about a field that disagrees with its sphere.

use crate::base::message::{Message, Setting, message};
use crate::base::warning::doubt::Doubt;
use crate::base::wording::{brief, to_three_digits};

pub(super) fn message(doubt: &Doubt) -> Option<Message> {
    Some(match doubt {
        Doubt::OtherSize {
            radius_nm,
            expected_nm,
        } => other_size_message(*radius_nm, *expected_nm),
        Doubt::OtherCentre { centre_nm } => message![
            "the current is centred away from the sphere's centre; give ",
            Setting::Origin,
            format!(" {}", rounded_vector(*centre_nm))
        ],
        Doubt::OtherAmplitude { amplitude } => message![
            format!("the file would agree if the incident amplitude were {amplitude:.3e} V/m; "),
            "if it is, give that as ",
            Setting::Amplitude
        ],
        Doubt::OtherDirection { direction } => message![
            format!(
                "the moments fit a wave that travels along ({}), and not the one of the \
                 comparison; give that as ",
                rounded_vector(*direction)
            ),
            Setting::Direction
        ],
        Doubt::OtherPolarisation { field } => message![
            format!(
                "the file fits the sphere far better with the incident field ({}) at its \
                 centre; check ",
                field.map(|component| format!("{component:.3}")).join(", ")
            ),
            Setting::Polarisation,
            " and its phase, or drop it to have them fitted"
        ],
        Doubt::Staircase {
            amplitude,
            difference,
        } => message![
            format!(
                "the staircase of the grid explains the difference: on the same nodes the sphere's \
                 own exact field is off as well, by {:.1}% in {amplitude}; refine the grid, export \
                 five layers of host around the sphere for a shell, or raise ",
                100.0 * difference
            ),
            Setting::Rtol
        ],
        Doubt::JudgedByShell => message![
            "the grid is too coarse for the current to agree with the sphere, so the verdict is \
             that of the shell of host around it. P, M, Te and Tm are not judged, and keep the \
             error of the staircase; refine the grid to have them too"
        ],
        Doubt::FitsConjugate => message![
            "the file fits the sphere far better when conjugated; \
             its time convention is probably the other one: see ",
            Setting::TimeConvention
        ],
        _ => return None,
    })
}

fn other_size_message(radius_nm: f64, expected_nm: f64) -> Message {
    let sizes = format!(
        "the current fills a radius of about {} nm, and the sphere one of {} nm",
        brief(to_three_digits(radius_nm, radius_nm)),
        brief(expected_nm)
    );
    // Within 12% of a power of ten.
    let decades = (radius_nm / expected_nm).log10();
    if decades.round() != 0.0 && (decades - decades.round()).abs() < 0.05 {
        let factor = brief(10f64.powf(decades.round()));
        return message![
            sizes,
            format!(": {factor} times the size suggests another unit; check "),
            Setting::LengthUnit
        ];
    }
    message![sizes, "; compare with a sphere of the simulated size"]
}

/// Such as "12.5,0,-3.1".
fn rounded_vector(vector: [f64; 3]) -> String {
    let largest = vector.into_iter().map(f64::abs).fold(1e-9, f64::max);
    vector
        .map(|component| brief(to_three_digits(component, largest)))
        .join(",")
}
