//! What every other layer uses, and what knows no physics: errors and warnings with their words,
//! text tables as people save them, and parallel work whose results keep their order.

pub mod cancel;
pub(crate) mod error;
pub mod message;
pub(crate) mod sweep;
pub(crate) mod text;
pub mod warning;
pub(crate) mod wording;
