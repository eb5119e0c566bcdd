//! Doubts about what an audit could see.

use crate::base::message::{Message, Setting, message};
use crate::base::warning::doubt::Doubt;
use crate::base::wording::quoted_list;

pub(super) fn message(doubt: &Doubt) -> Option<Message> {
    Some(match doubt {
        Doubt::HidesMistakes { components } => message![format!(
            "this field has next to nothing in {}, so a mistake there may not show; \
             the probe hides none",
            quoted_list(components)
        )],
        Doubt::NotJudged { names } => message![
            format!(
                "the verdict does not cover {}, which may be results of the script; give such a \
                 quantity a known name, a row for each frequency and a unit in SI, or use ",
                quoted_list(names)
            ),
            Setting::Name
        ],
        _ => return None,
    })
}
