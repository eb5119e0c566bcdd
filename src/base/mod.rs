//! What every other layer uses: errors and warnings with their words, the constants of nature,
//! text tables as people save them, and parallel work whose results keep their order.

pub mod cancel;
pub(crate) mod constants;
pub(crate) mod error;
pub mod message;
pub(crate) mod sweep;
pub(crate) mod text;
pub mod warning;
pub(crate) mod wording;
