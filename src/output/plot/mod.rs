//! SVG figures from plain series and grids. It knows no optics.
//!
//! A [`Figure`] lays out panels in rows. Each panel is a [`Chart`], a [`Polar`] diagram or a map,
//! and draws its own axes and legend.

mod axis;
mod chart;
mod colour_map;
mod envelope;
mod figure;
mod frame;
mod heat_map;
mod legend;
mod map_row;
mod markup;
mod polar;
mod raster;
mod style;

pub(crate) use chart::{Chart, Scale};
pub(crate) use colour_map::ColourMap;
pub(crate) use envelope::Envelope;
pub(crate) use figure::{Figure, Panel};
pub(crate) use heat_map::HeatMap;
pub(crate) use map_row::{MapRow, SmallMap};
pub(crate) use markup::escape;
pub(crate) use polar::{Polar, Spoke};
pub(crate) use style::{Curve, Point, Style};
