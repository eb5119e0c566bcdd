//! Each doubt in words.

use super::doubt::Doubt;
use super::unused::Likeness;
use crate::base::message::{Message, Setting, message};
use crate::base::wording::{AXIS_NAMES, brief, quoted_list, to_three_digits};

/// Ranges of wavelengths that one warning spells out.
const SHOWN_RANGES: usize = 3;

impl Doubt {
    pub(super) fn message(&self) -> Message {
        match self {
            Self::OutsideValidity {
                material,
                valid_above_nm,
                used_at_nm,
            } => message![format!(
                "{material} is valid only above {valid_above_nm:.1} nm, not at {} nm; \
                 use measured data from a material file there",
                brief(*used_at_nm)
            )],
            Self::AboveThreshold {
                mode,
                kappa,
                lasing_at_nm,
                searched_nm,
            } => message![format!(
                "the gain is above the lasing threshold of {mode} (κ = {kappa:.4e} at {} nm), \
                 so the linear model is void: these numbers describe no steady state; \
                 thresholds were sought from {}",
                brief(*lasing_at_nm),
                range_text(*searched_nm)
            )],
            Self::OrdersPileUp {
                highest_order,
                searched_nm,
            } => message![format!(
                "thresholds were sought from {} up to order {highest_order}; plasmon orders \
                 pile up beyond it, and one of those may lase sooner",
                range_text(*searched_nm)
            )],
            Self::ThresholdsNotSought => message![
                "the sphere has gain, and the linear model is void above a lasing threshold; `",
                Setting::Thresholds,
                "` locates them"
            ],
            Self::DipoleMismatch {
                dipole,
                limit,
                ranges_nm,
                worst,
                worst_at_nm,
            } => {
                message![format!(
                    "Cartesian + toroidal ({dipole}c + {dipole}t) misses the exact dipole {dipole} \
                     by over {:.0}% at {} (worst {}% at {} nm); use {dipole} there, or more terms",
                    100.0 * limit,
                    ranges_text(ranges_nm),
                    brief((100.0 * worst).round()),
                    brief(*worst_at_nm)
                )]
            }
            Self::UnusedMaterial { material } => message![
                Setting::Material,
                format!(" {material} is not used: "),
                "the file gives the current or the permittivity itself"
            ],
            Self::NoLineEnd { line } => message![format!(
                "line {line} is the last and has no line end; check that the file is not truncated"
            )],
            Self::CutOff {
                share,
                cells_over_trapezoid,
            } => cut_off_message(*share, *cells_over_trapezoid),
            Self::UnusedData { names, likeness } => unused_message(names, *likeness),
            Self::UnusedColumn { path, name } => message![format!(
                "the column `{name}` of {path} is not used, and may be an optical constant; \
                 to choose the columns, write the material like table:nm,n,-,k:{path}"
            )],
            Self::MayBePermittivity {
                path,
                unit,
                has_imaginary_part,
            } => {
                let [index, permittivity] = if *has_imaginary_part {
                    ["n,k", "eps1,eps2"]
                } else {
                    ["n", "eps1"]
                };
                message![format!(
                    "{path} is read as an index, but may well be a permittivity; say which with \
                     table:{unit},{index}:{path} or table:{unit},{permittivity}:{path}"
                )]
            }
            Self::Eigenmode => message![
                "this is an eigenmode, whose amplitude is arbitrary: its cross sections mean \
                 nothing, and only each multipole's share of the radiated power does"
            ],
            Self::OnSubstrate => message![
                "the log says that the particle lies near a substrate; the moments are its own, \
                 but the cross sections are those of its current in free space, and not the run's"
            ],
            Self::ParticleFrame { orientation } => message![format!(
                "the log turns the particle by {orientation} degrees: \
                 the moments are in the particle's frame, not the laboratory's"
            )],
            Self::Amplifies => message![
                "the material seems to amplify; if it is passive, the time convention is wrong: \
                 give the other ",
                Setting::TimeConvention
            ],
            Self::PurelyReal => message![
                "the field is purely real; if its imaginary parts were lost in the export, \
                 the multipoles are wrong"
            ],
            Self::BlendedInterface { cells, share } => message![format!(
                "the permittivity is given at points that are shared across an interface, so \
                 {cells} cells blend two materials. They carry {:.1}% of the current, and the \
                 multipoles may be off by as much; give it on cells, or export without smoothing",
                100.0 * share
            )],
            Self::CellsCut { cells } => message![
                Setting::Within,
                format!(" cuts through {cells} cells that carry a current, "),
                "so the part is only as exact as the mesh is fine; ",
                Setting::Domain,
                " takes whole cells"
            ],
            Self::InwardNormals => {
                message!["the normals point into the surface, and were turned to point out of it"]
            }
            Self::MayBeHalved { axis, is_electric } => {
                let axis = AXIS_NAMES[*axis];
                let wall = if *is_electric { "electric" } else { "magnetic" };
                message![
                    format!("the current looks cut by the plane {axis} = 0; "),
                    "if this is half of a symmetric model, give ",
                    Setting::Mirror,
                    format!(" with its wall, which seems to be {axis}={wall}")
                ]
            }
            Self::EnergyImbalance { share } => message![
                format!(
                    "the energy balance fails: the extinction misses scattering plus absorption \
                     by {}% of itself",
                    brief(to_three_digits(100.0 * share, 100.0 * share))
                ),
                causes_of_imbalance()
            ],
            Self::ArrayImbalance {
                total,
                has_absorptance,
            } => {
                let sum = if *has_absorptance {
                    "R + T + A"
                } else {
                    "R + T"
                };
                message![
                    format!("the energy balance fails: {sum} is {total:.4} for the given "),
                    Setting::Period,
                    " and substrate at normal incidence",
                    causes_of_imbalance()
                ]
            }
            Self::Diffracts { medium, longest_nm } => message![format!(
                "a diffraction order is open in the {medium} at {} nm and below; there R and T \
                 are those of the zeroth order alone, and R + T + A is less than 1",
                brief(*longest_nm)
            )],
            Self::AssumedPolarisation => message![
                "r and t take the incident E to lie along x, with the phase 0 at the origin; \
                 state it with ",
                Setting::Polarisation
            ],
            Self::ScattersMoreThanItTakes {
                scattering_nm2,
                extinction_nm2,
            } => message![
                format!(
                    "the energy balance fails unless there is gain: the scattering, \
                     {scattering_nm2:.4e} nm², exceeds the extinction, {extinction_nm2:.4e} nm²"
                ),
                causes_of_imbalance()
            ],
            Self::SeriesTruncated {
                order,
                share,
                strongest,
                needed_orders,
            } => message![
                format!("the series has not died away by order {order}: "),
                format!(
                    "higher orders have {:.2}% of the scattering, ",
                    100.0 * share
                ),
                format!("and {strongest} the most; raise "),
                Setting::Orders,
                format!(" to {needed_orders}, or move "),
                Setting::Origin,
                " to the particle"
            ],
            Self::BeyondEveryOrder { size_parameter } => message![
                format!("the current reaches k r = {size_parameter:.1}, "),
                "so orders past the limit of 30 may scatter too; move ",
                Setting::Origin,
                " to the particle, or check ",
                Setting::LengthUnit
            ],
            Self::OtherSize {
                radius_nm,
                expected_nm,
            } => other_size_message(*radius_nm, *expected_nm),
            Self::OtherCentre { centre_nm } => message![
                "the current is centred away from the sphere's centre; give ",
                Setting::Origin,
                format!(" {}", rounded_vector(*centre_nm))
            ],
            Self::OtherAmplitude { amplitude } => message![
                format!(
                    "the file would agree if the incident amplitude were {amplitude:.3e} V/m; "
                ),
                "if it is, give that as ",
                Setting::Amplitude
            ],
            Self::OtherDirection { direction } => message![
                format!(
                    "the moments fit a wave that travels along ({}), and not the one of the \
                     comparison; give that as ",
                    rounded_vector(*direction)
                ),
                Setting::Direction
            ],
            Self::OtherPolarisation { field } => message![
                format!(
                    "the file fits the sphere far better with the incident field ({}) at its \
                     centre; check ",
                    field.map(|component| format!("{component:.3}")).join(", ")
                ),
                Setting::Polarisation,
                " and its phase, or drop it to have them fitted"
            ],
            Self::FitsConjugate => message![
                "the file fits the sphere far better when conjugated; \
                 its time convention is probably the other one: see ",
                Setting::TimeConvention
            ],
            Self::HidesMistakes { components } => message![format!(
                "this field has next to nothing in {}, so a mistake there may not show; \
                 the probe hides none",
                quoted_list(components)
            )],
            Self::More { count } => {
                message![format!("{count} more warnings concern later wavelengths")]
            }
        }
    }
}

fn causes_of_imbalance() -> Message {
    message![
        ". Check ",
        Setting::Amplitude,
        ", ",
        Setting::Host,
        ", ",
        Setting::TimeConvention,
        ", ",
        Setting::Mirror,
        ", ",
        Setting::Direction,
        " and the phase of ",
        Setting::Polarisation,
        ", and that the file has the total field; else refine the mesh"
    ]
}

fn cut_off_message(share: f64, cells_over_trapezoid: Option<f64>) -> Message {
    let mut message = message![
        "J is cut off at the edge of the box: ",
        format!("its faces carry {:.2}% of the current. ", 100.0 * share),
        "If the particle goes on, enlarge the box, or check ",
        Setting::Host,
        " and ",
        Setting::Material
    ];
    if let Some(ratio) = cells_over_trapezoid {
        let percent = brief(to_three_digits(100.0 * (ratio - 1.0), 100.0 * (ratio - 1.0)).abs());
        let direction = if ratio < 1.0 { "smaller" } else { "larger" };
        message.push(message![
            format!(". If it ends there, say how: P is {percent}% {direction} with "),
            Setting::Weights,
            " cells (the outer nodes are centres of cells) than with ",
            Setting::Weights,
            " trapezoid (they lie on its faces)"
        ]);
    }
    message
}

fn unused_message(names: &[String], likeness: Likeness) -> Message {
    let (what, remedy) = match likeness {
        Likeness::Material => (
            "a material",
            message![
                "name it with ",
                Setting::Use,
                " as eps, n, k or sigma; media have to be nonmagnetic"
            ],
        ),
        Likeness::Weight => ("a weight", message!["give ", Setting::Use, " w=NAME"]),
        Likeness::Unit => (
            "a unit or a convention",
            message![
                "check ",
                Setting::LengthUnit,
                " and ",
                Setting::TimeConvention
            ],
        ),
        Likeness::Substrate => (
            "a substrate",
            message!["the cross sections here are those in a uniform host"],
        ),
        Likeness::Host => ("the host", message!["check ", Setting::Host]),
        Likeness::Wavelength => (
            "the wavelength",
            message![
                "check ",
                Setting::Wavelength,
                ", or give ",
                Setting::Use,
                " with its unit, like wavelength_nm=NAME"
            ],
        ),
        Likeness::Amplitude => (
            "the incident amplitude",
            message!["check ", Setting::Amplitude],
        ),
    };
    let verb = if names.len() == 1 { "is" } else { "are" };
    message![
        format!(
            "{} {verb} not used, but may be {what}; ",
            quoted_list(names)
        ),
        "if so, ",
        remedy
    ]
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

fn range_text([shortest_nm, longest_nm]: [f64; 2]) -> String {
    format!("{} to {} nm", brief(shortest_nm), brief(longest_nm))
}

/// Such as "340-352, 360 nm".
fn ranges_text(ranges_nm: &[[f64; 2]]) -> String {
    let mut shown = Vec::new();
    for &[first, last] in ranges_nm.iter().take(SHOWN_RANGES) {
        if first == last {
            shown.push(brief(first));
        } else {
            shown.push(format!("{}-{}", brief(first), brief(last)));
        }
    }
    let more = if ranges_nm.len() > SHOWN_RANGES {
        " and elsewhere"
    } else {
        ""
    };
    format!("{} nm{more}", shown.join(", "))
}
