//! The picture of a field on a plane.

use std::str::FromStr;

use crate::cubature::norm;
use crate::error::{Error, Result, brief, refuse};
use crate::field::{Field, FieldMap, Plane};
use crate::mie::Solution;
use crate::plot::ColourMap;

const AXES: [char; 3] = ['x', 'y', 'z'];

#[derive(Clone, Copy, Debug, PartialEq)]
enum Part {
    Real(usize),
    Imaginary(usize),
    Modulus(usize),
    Norm,
}

/// What a map's colours show. Parses from `Ex` to `Hz` (the real part, a snapshot at t = 0),
/// `im(Ex)`, `abs(Ex)`, or `E` and `H` for the magnitudes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Component {
    is_magnetic: bool,
    part: Part,
}

/// Whose direction in the plane a map's arrows show, at t = 0. Parses from `E`, `H` or `none`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Arrows {
    /// The electric field.
    Electric,
    /// The magnetic field.
    Magnetic,
    /// No arrows.
    None,
}

/// How to draw a map. By default the colours show the field across the plane, and the arrows the one in it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct MapStyle {
    /// What the colours show.
    pub component: Option<Component>,
    /// What the arrows show.
    pub arrows: Option<Arrows>,
}

impl FromStr for Component {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let name = text.to_lowercase().replace([' ', '_'], "");
        let (function, field) = match name.strip_suffix(')').and_then(|call| call.split_once('(')) {
            Some(call) => call,
            None if name.starts_with('|') || name.len() == 1 => ("abs", name.trim_matches('|')),
            None => ("re", &*name),
        };
        let axis = |letter: &u8| AXES.iter().position(|axis| *axis == char::from(*letter));
        let part = match (function, field.as_bytes()) {
            ("abs", [b'e' | b'h']) => Some(Part::Norm),
            ("abs", [b'e' | b'h', letter]) => axis(letter).map(Part::Modulus),
            ("re", [b'e' | b'h', letter]) => axis(letter).map(Part::Real),
            ("im", [b'e' | b'h', letter]) => axis(letter).map(Part::Imaginary),
            _ => None,
        };
        match part {
            Some(part) => Ok(Self { is_magnetic: field.starts_with('h'), part }),
            None => {
                refuse!("`{text}` is not a field component; use Ex to Hz, im(Ex), abs(Ex), or E or H for the magnitude")
            }
        }
    }
}

impl FromStr for Arrows {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text.trim().to_lowercase().as_str() {
            "e" => Ok(Self::Electric),
            "h" => Ok(Self::Magnetic),
            "none" => Ok(Self::None),
            _ => refuse!("`{text}` is no choice of arrows; use E, H or none"),
        }
    }
}

/// A style with its defaults filled in for one plane.
pub(crate) struct Resolved {
    component: Component,
    arrows: Arrows,
    axes: [usize; 2],
}

impl MapStyle {
    /// A style from its two parts.
    pub fn new(component: Option<Component>, arrows: Option<Arrows>) -> Self {
        Self { component, arrows }
    }

    pub(crate) fn resolved(&self, map: &FieldMap) -> Resolved {
        let (is_magnetic, part, arrows) = match map.plane {
            Plane::Xz => (true, Part::Real(1), Arrows::Electric),
            Plane::Yz => (false, Part::Real(0), Arrows::Magnetic),
            Plane::Xy => (false, Part::Norm, Arrows::Electric),
        };
        Resolved {
            component: self.component.unwrap_or(Component { is_magnetic, part }),
            arrows: self.arrows.unwrap_or(arrows),
            axes: map.plane.axes(),
        }
    }
}

impl Resolved {
    /// Adds the next node to `picture`.
    pub fn add(&self, picture: &mut ColourMap, field: &Field) {
        let vector = if self.component.is_magnetic { &field.h } else { &field.e };
        picture.values.push(match self.component.part {
            Part::Real(axis) => vector[axis].re,
            Part::Imaginary(axis) => vector[axis].im,
            Part::Modulus(axis) => vector[axis].norm(),
            Part::Norm => norm(vector.iter().copied()),
        });
        if self.arrows != Arrows::None {
            picture.arrows.push(
                self.axes.map(|axis| if self.arrows == Arrows::Magnetic { field.h[axis].re } else { field.e[axis].re }),
            );
        }
    }
}

/// The frame of a map, still without its nodes.
pub(crate) fn colour_map(solution: &Solution, map: &FieldMap, style: &MapStyle) -> ColourMap {
    let Resolved { component, arrows, axes } = style.resolved(map);
    let field = if component.is_magnetic { 'H' } else { 'E' };
    let shown = match component.part {
        Part::Real(axis) => format!("Re {field}_{{{}}}", AXES[axis]),
        Part::Imaginary(axis) => format!("Im {field}_{{{}}}", AXES[axis]),
        Part::Modulus(axis) => format!("|{field}_{{{}}}|", AXES[axis]),
        Part::Norm => format!("|{field}|"),
    };
    let arrows = [", arrows: direction of Re E", ", arrows: direction of Re H", ""][arrows as usize];
    let [across, up] = axes.map(|axis| format!("{} (nm)", AXES[axis]));
    ColourMap {
        heading: format!("λ = {} nm{arrows}", brief(solution.wave().wavelength_nm())),
        labels: [across, up, format!("{shown} / {field}_{{0}}")],
        extent: map.extent_nm,
        values: Vec::new(),
        signed: matches!(component.part, Part::Real(_) | Part::Imaginary(_)),
        arrows: Vec::new(),
        circles: solution.optics.shells.iter().map(|shell| shell.radius_nm).collect(),
    }
}
