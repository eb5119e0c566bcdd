//! Doubts about the origin of an expansion.

use crate::base::message::{Message, Setting, message};
use crate::base::warning::doubt::Doubt;
use crate::base::wording::{brief, coordinates};

pub(super) fn message(doubt: &Doubt) -> Option<Message> {
    Some(match doubt {
        Doubt::OriginFarAway {
            distance_nm,
            centre_nm,
        } => message![
            format!(
                "the origin is {} nm from the body, whose middle is at ({}) nm, so the higher multipoles mostly describe that distance; give ",
                brief(*distance_nm),
                coordinates(*centre_nm)
            ),
            Setting::Origin,
            " best, or a point in the body"
        ],
        Doubt::NoBestOrigin => message![
            "no best origin was found, since the dipoles are too weak beside the quadrupoles; the centroid is used, unless you give ",
            Setting::Origin,
            " as three coordinates"
        ],
        Doubt::BestOriginOutside { origin_nm } => message![
            format!(
                "the best origin, ({}) nm, lies outside the body, as it may where quadrupoles dominate; for multipoles that describe the body, give ",
                coordinates(*origin_nm)
            ),
            Setting::Origin,
            " centroid"
        ],
        _ => return None,
    })
}
