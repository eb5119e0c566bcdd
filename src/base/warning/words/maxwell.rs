//! Doubts that come from testing a field against Maxwell's equations, and from its shell.

use std::f64::consts::TAU;

use num_complex::Complex64;

use crate::base::message::{Message, Setting, message};
use crate::base::warning::contradiction::Contradiction;
use crate::base::warning::doubt::Doubt;
use crate::base::wording::{AXIS_NAMES, brief, to_three_digits};

/// A fitted factor is a well-known one within this share.
const KNOWN_FACTOR: f64 = 0.03;
/// A fitted permittivity is the square or the root of the stated one within this share.
const KNOWN_POWER: f64 = 0.15;
/// Z₀ in Ω, and µ₀ in H/m.
const VACUUM_IMPEDANCE: f64 = 376.73;
const VACUUM_PERMEABILITY: f64 = 1.2566e-6;

pub(super) fn message(doubt: &Doubt) -> Option<Message> {
    Some(match doubt {
        Doubt::Contradicted { cause } => cause.message(),
        Doubt::NearlyHost { index } => message![
            "the faces of the box have nearly the host's permittivity, and the difference counts \
             as a current all over the box; if they are host, give ",
            Setting::Host,
            format!(" {}", brief(*index))
        ],
        Doubt::RoutesDiffer {
            multipole,
            current_nm2,
            shell_nm2,
        } => message![
            format!(
                "the grid does not resolve the current: {multipole} has {current_nm2:.4e} nm² from \
                 the current, and {shell_nm2:.4e} nm² from the shell of host around it. The shell \
                 has no staircase; take it with "
            ),
            Setting::Route,
            " shell, or refine the grid"
        ],
        Doubt::UncertainShell { share } => message![
            format!(
                "the field on the shell solves Maxwell's equations only so well that the \
                 scattering may be off by {}%; refine the grid, export the scattered field, or \
                 keep absorbing layers and sources out with ",
                rounded(100.0 * share)
            ),
            Setting::Within
        ],
        _ => return None,
    })
}

fn rounded(value: f64) -> String {
    brief(to_three_digits(value, value))
}

fn rounded_complex(value: Complex64) -> String {
    let [real, imaginary] = [value.re, value.im].map(|part| to_three_digits(part, value.norm()));
    if imaginary == 0.0 {
        return brief(real);
    }
    let sign = if imaginary < 0.0 { '-' } else { '+' };
    format!("{}{sign}{}i", brief(real), brief(imaginary.abs()))
}

fn is_about(factor: f64, known: f64) -> bool {
    (factor / known - 1.0).abs() < KNOWN_FACTOR
}

impl Contradiction {
    /// What was found, and what to do about it.
    pub(crate) fn message(&self) -> Message {
        message![
            "the field, tested against Maxwell's equations, contradicts how it was read: ",
            self.finding(),
            "; ",
            self.remedy()
        ]
    }

    /// What was found, without any setting.
    pub(crate) fn finding(&self) -> String {
        let diverges = |divergence: &f64| format!("div E is {:.0}% of ∇E", 100.0 * divergence);
        match self {
            Self::Transposed { axes, divergence } => format!(
                "{}, and vanishes if the arrays are transposed to the order {axes}",
                diverges(divergence)
            ),
            Self::ComponentsExchanged {
                components,
                divergence,
            } => format!(
                "{}, and vanishes if {} lie along x, y, z",
                diverges(divergence),
                components
                    .map(|axis| format!("E{}", AXIS_NAMES[axis]))
                    .join(", ")
            ),
            Self::AxisReversed { axis, divergence } => format!(
                "{}, and vanishes if the axis {} is reversed",
                diverges(divergence),
                AXIS_NAMES[*axis]
            ),
            Self::WrongWall { wall, .. } => format!("it lacks the symmetry of the wall {wall}"),
            Self::OtherScale {
                factor,
                wavelength_nm,
                ..
            } => format!(
                "it has a wavelength of about {} nm in vacuum, and not {} nm",
                rounded(wavelength_nm / factor),
                brief(*wavelength_nm)
            ),
            Self::ConjugatePermittivity { stated, fitted }
            | Self::OtherPermittivity { stated, fitted } => format!(
                "it fits the permittivity {} where {} is stated",
                rounded_complex(*fitted),
                rounded_complex(*stated)
            ),
            Self::ConjugateSurface => "E and H fit only with the other sign of i".to_owned(),
            Self::OtherHost { stated, fitted } => format!(
                "the medium around the particle has the index {}, and the host is said to have {}",
                brief(*fitted),
                brief(*stated)
            ),
            Self::UnitOfH { factor } => {
                format!("H is {} times what belongs to E", rounded(*factor))
            }
            Self::OtherPermeability { fitted } => {
                format!(
                    "E and H fit the permeability {}, and not 1",
                    rounded_complex(*fitted)
                )
            }
            Self::NotUniform { residual } => format!(
                "no one permittivity fits the whole surface, and the best leaves {:.0}%",
                100.0 * residual
            ),
        }
    }

    fn remedy(&self) -> Message {
        match self {
            Self::Transposed { axes, .. } => message!["give ", Setting::Axes, format!(" {axes}")],
            Self::ComponentsExchanged { .. } => {
                message![
                    "name the components or the coordinates rightly, as ",
                    Setting::Use,
                    " can"
                ]
            }
            Self::AxisReversed { .. } => {
                message!["check which way its coordinates run, and the sign of that component"]
            }
            Self::WrongWall {
                fitting: Some(wall),
                ..
            } => {
                message!["give ", Setting::Mirror, format!(" {wall}")]
            }
            Self::WrongWall { .. } => {
                message![
                    "check ",
                    Setting::Mirror,
                    ", and that the wall lies at the origin"
                ]
            }
            Self::OtherScale {
                factor,
                host,
                is_of_one_medium,
                ..
            } => {
                let mut remedy = scale_remedy(*factor, *host);
                if *is_of_one_medium {
                    remedy.push(message![
                        format!(
                            ". Only one medium could be tested, so its permittivity may instead be \
                             {} times the stated one; check ",
                            rounded(factor * factor)
                        ),
                        Setting::Host,
                        " and the material"
                    ]);
                }
                remedy
            }
            Self::ConjugatePermittivity { .. } => message![
                "E and the material are in different time conventions: conjugate one of them, or \
                 with ",
                Setting::Material,
                " give the other ",
                Setting::TimeConvention
            ],
            Self::ConjugateSurface => {
                message![
                    "the time convention is the other one: see ",
                    Setting::TimeConvention
                ]
            }
            Self::OtherHost { fitted, .. } => {
                message!["give ", Setting::Host, format!(" {}", brief(*fitted))]
            }
            Self::OtherPermittivity { stated, fitted } => permittivity_remedy(*stated, *fitted),
            Self::UnitOfH { factor } => message![magnetic_remedy(*factor)],
            Self::OtherPermeability { .. } => message![
                "check that they belong to one run and to one instant, and the unit of each"
            ],
            Self::NotUniform { .. } => message![
                "it seems to cut a substrate or the particle. It has to lie in the host all around"
            ],
        }
    }
}

fn scale_remedy(factor: f64, host: f64) -> Message {
    let power_of_ten = 10f64.powf(factor.log10().round());
    if power_of_ten != 1.0 && is_about(factor, power_of_ten) {
        return message![
            format!(
                "a factor of {} suggests another unit: check ",
                brief(power_of_ten)
            ),
            Setting::LengthUnit,
            " and the unit of ",
            Setting::Wavelength
        ];
    }
    let hint = if is_about(factor, TAU) || is_about(factor, 1.0 / TAU) {
        "a factor of 2π suggests that ω and f were mixed up: "
    } else if is_about(factor, 1.0 / host) || is_about(factor, host) {
        "the factor is the host's index, and the wavelength has to be that in vacuum: "
    } else {
        ""
    };
    message![
        hint,
        "check ",
        Setting::Wavelength,
        " and ",
        Setting::LengthUnit
    ]
}

fn permittivity_remedy(stated: Complex64, fitted: Complex64) -> Message {
    let fits = |guess: Complex64| (guess - fitted).norm() < KNOWN_POWER * fitted.norm();
    if fits(stated * stated) {
        return message![
            "an index seems to be read as ε: square it, or give ",
            Setting::Use,
            " n=NAME"
        ];
    }
    if fits(stated.sqrt()) {
        return message![
            "ε seems to be read as an index: give it as eps, or ",
            Setting::Use,
            " eps=NAME"
        ];
    }
    message![
        "check that material or ",
        Setting::Material,
        ", and that the file has the total field"
    ]
}

fn magnetic_remedy(factor: f64) -> &'static str {
    if is_about(factor, VACUUM_IMPEDANCE) {
        "that is the vacuum's impedance, so H is in the unit of E, as Meep has it: divide it by 376.73"
    } else if is_about(factor, VACUUM_PERMEABILITY) {
        "that is µ₀, so the file has B and not H, in another unit: divide it by 1.2566e-6"
    } else {
        "check the unit of each: E has to be in V/m, and H in A/m"
    }
}
