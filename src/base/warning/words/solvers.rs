//! Doubts that come from the habits of one solver or container.

use crate::base::message::{Message, Setting, message};
use crate::base::warning::doubt::Doubt;

pub(super) fn message(doubt: &Doubt) -> Option<Message> {
    Some(match doubt {
        Doubt::MaterialAtOneFrequency { dataset } => message![format!(
            "`{dataset}` has the material at one frequency, and that is used at all; if it is \
             dispersive, record it at every frequency of the field"
        )],
        Doubt::UnreadDimensions { name } => message![
            format!(
                "`{name}` states its dimensions in a way that cannot be read, and its shape does \
                 not show their order, so that is a guess; give it with "
            ),
            Setting::Axes
        ],
        Doubt::TakenAsElectric => message![
            "a dump of openEMS does not say what it holds, and is taken as E; check that it is \
             of dump_type=10"
        ],
        Doubt::Colocated => message![
            "E is colocated and the permittivity is staggered, which makes the current about 10% \
             too large; record E with colocate=False, or give ",
            Setting::Route,
            " shell"
        ],
        Doubt::NoAmplitude { solver } => message![
            format!(
                "the fields of {solver} have a scale of their own, so the cross sections mean \
                 nothing yet; give the E of an empty run, in the file's unit, as "
            ),
            Setting::Amplitude
        ],
        _ => return None,
    })
}
