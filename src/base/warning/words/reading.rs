//! Doubts about how a field was read.

use crate::base::message::{Message, Setting, message};
use crate::base::warning::doubt::Doubt;
use crate::base::warning::unused::Likeness;
use crate::base::wording::{AXIS_NAMES, brief, quoted_list, to_three_digits};

pub(super) fn message(doubt: &Doubt) -> Option<Message> {
    Some(match doubt {
        Doubt::UnusedMaterial { material } => message![
            Setting::Material,
            format!(" {material} is not used: "),
            "the file gives the current or the permittivity itself"
        ],
        Doubt::NoLineEnd { line } => message![format!(
            "line {line} is the last and has no line end; check that the file is not truncated"
        )],
        Doubt::CutOff {
            share,
            cells_over_trapezoid,
        } => cut_off_message(*share, *cells_over_trapezoid),
        Doubt::UnusedData { names, likeness } => unused_message(names, *likeness),
        Doubt::TinyBody { size_nm } => message![
            format!(
                "the current fills only {} nm, under a millionth of the wavelength, so its lengths \
                 may be in another unit; coordinates in memory are in nm, and a file's follow ",
                brief(to_three_digits(*size_nm, *size_nm))
            ),
            Setting::LengthUnit
        ],
        Doubt::GapInGrid {
            axis,
            ends_nm: [from_nm, to_nm],
        } => message![
            format!(
                "the interval from {} = {} to {} nm is far wider than its neighbours, and was \
                 taken for an empty gap between two bodies; if it is a coarse cell, add a column \
                 `w` of volumes, and if it is a gap, give ",
                AXIS_NAMES[*axis],
                brief(*from_nm),
                brief(*to_nm)
            ),
            Setting::Weights,
            " cells"
        ],
        Doubt::Eigenmode => message![
            "this is an eigenmode, whose amplitude is arbitrary: its cross sections mean \
             nothing, and only each multipole's share of the radiated power does"
        ],
        Doubt::OnSubstrate => message![
            "the log says that the particle lies near a substrate, but gives no index and height; the \
             moments are its own, but the cross sections are those in a uniform host unless you give ",
            Setting::Substrate
        ],
        Doubt::ParticleFrame { orientation } => message![format!(
            "the log turns the particle by {orientation} degrees: \
             the moments are in the particle's frame, not the laboratory's"
        )],
        Doubt::Amplifies => message![
            "the material seems to amplify; if it is passive, the time convention is wrong: \
             give the other ",
            Setting::TimeConvention
        ],
        Doubt::PurelyReal => message![
            "the field is purely real; if its imaginary parts were lost in the export, \
             the multipoles are wrong"
        ],
        Doubt::BlendedInterface { cells, share } => message![format!(
            "the permittivity is given at points that are shared across an interface, so \
             {cells} cells blend two materials. They carry {:.1}% of the current, and the \
             multipoles may be off by as much; give it on cells, or export without smoothing",
            100.0 * share
        )],
        Doubt::CellsCut { cells } => message![
            Setting::Within,
            format!(" cuts through {cells} cells that carry a current, "),
            "so the part is only as exact as the mesh is fine; ",
            Setting::Domain,
            " takes whole cells"
        ],
        Doubt::InwardNormals => {
            message!["the normals point into the surface, and were turned to point out of it"]
        }
        Doubt::MayBeHalved { axis, is_electric } => {
            let axis = AXIS_NAMES[*axis];
            let wall = if *is_electric { "electric" } else { "magnetic" };
            message![
                format!("the current looks cut by the plane {axis} = 0; "),
                "if this is half of a symmetric model, give ",
                Setting::Mirror,
                format!(" with its wall, which seems to be {axis}={wall}")
            ]
        }
        Doubt::More { count } => {
            message![format!("{count} more warnings concern later wavelengths")]
        }
        _ => return None,
    })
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
            message![
                "check ",
                Setting::Substrate,
                ", without which the cross sections are those in a uniform host"
            ],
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
