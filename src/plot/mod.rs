//! SVG figures from plain series and grids. It has never heard of optics.

mod axis;
mod chart;
mod colour_map;
mod envelope;
mod figure;
mod markup;
mod style;

pub(crate) use chart::{Chart, Curve};
pub(crate) use colour_map::ColourMap;
pub(crate) use envelope::Envelopes;
pub(crate) use figure::{Figure, Panel};
pub(crate) use markup::escape;
pub(crate) use style::Style;
