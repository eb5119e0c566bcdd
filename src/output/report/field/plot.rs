//! The picture of a field on a plane.

use std::str::FromStr;

use crate::base::error::{Error, Result, refuse};
use crate::base::wording::{AXIS_NAMES, brief};
use crate::math::cubature::norm;
use crate::model::case::{Kind, Vector};
use crate::model::mie::Solution;
use crate::numeric::field::{Field, FieldMap, Plane};
use crate::output::plot::ColourMap;

/// A real number made of a complex vector: of one axis, or of all.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Aspect {
    Real(usize),
    Imaginary(usize),
    Modulus(usize),
    Norm,
}

/// What a map's colours show. Parses from `Ex` to `Hz` (the real part, a snapshot at t = 0),
/// `im(Ex)`, `abs(Ex)`, or `E` and `H` for the magnitudes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Component {
    kind: Kind,
    aspect: Aspect,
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

/// How to draw a map. By default the colours show the field across the plane, and the arrows the
/// one in it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct MapStyle {
    /// What the colours show.
    pub component: Option<Component>,
    /// What the arrows show.
    pub arrows: Option<Arrows>,
}

impl Component {
    /// From text in lower case, without spaces.
    fn parse(name: &str) -> Option<Self> {
        let (function, argument) =
            match name.strip_suffix(')').and_then(|call| call.split_once('(')) {
                Some(call) => call,
                None if name.starts_with('|') || name.len() == 1 => ("abs", name.trim_matches('|')),
                None => ("re", name),
            };
        let (letter, axis_name) = argument.split_at_checked(1)?;
        let kind = match letter {
            "e" => Kind::Electric,
            "h" => Kind::Magnetic,
            _ => return None,
        };
        let axis = AXIS_NAMES.iter().position(|known| *known == axis_name);
        let aspect = match function {
            "abs" if axis_name.is_empty() => Aspect::Norm,
            "abs" => Aspect::Modulus(axis?),
            "re" => Aspect::Real(axis?),
            "im" => Aspect::Imaginary(axis?),
            _ => return None,
        };
        Some(Self { kind, aspect })
    }

    fn of(self, field: &Field) -> f64 {
        let vector = vector_of(field, self.kind);
        match self.aspect {
            Aspect::Real(axis) => vector[axis].re,
            Aspect::Imaginary(axis) => vector[axis].im,
            Aspect::Modulus(axis) => vector[axis].norm(),
            Aspect::Norm => norm(vector.iter().copied()),
        }
    }

    fn label(self) -> String {
        let field = letter_of(self.kind);
        let shown = match self.aspect {
            Aspect::Real(axis) => format!("Re {field}_{{{}}}", AXIS_NAMES[axis]),
            Aspect::Imaginary(axis) => format!("Im {field}_{{{}}}", AXIS_NAMES[axis]),
            Aspect::Modulus(axis) => format!("|{field}_{{{}}}|", AXIS_NAMES[axis]),
            Aspect::Norm => format!("|{field}|"),
        };
        format!("{shown} / {field}_{{0}}")
    }
}

fn vector_of(field: &Field, kind: Kind) -> &Vector {
    match kind {
        Kind::Electric => &field.e,
        Kind::Magnetic => &field.h,
    }
}

fn letter_of(kind: Kind) -> char {
    match kind {
        Kind::Electric => 'E',
        Kind::Magnetic => 'H',
    }
}

impl FromStr for Component {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match Self::parse(&text.to_lowercase().replace([' ', '_'], "")) {
            Some(component) => Ok(component),
            None => refuse!(
                "`{text}` is not a field component; \
                 use Ex to Hz, im(Ex), abs(Ex), or E or H for the magnitude"
            ),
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

impl MapStyle {
    /// A style from its two parts.
    pub fn new(component: Option<Component>, arrows: Option<Arrows>) -> Self {
        Self { component, arrows }
    }

    fn component_on(&self, plane: Plane) -> Component {
        self.component.unwrap_or(match plane {
            Plane::Xz => Component {
                kind: Kind::Magnetic,
                aspect: Aspect::Real(1),
            },
            Plane::Yz => Component {
                kind: Kind::Electric,
                aspect: Aspect::Real(0),
            },
            Plane::Xy => Component {
                kind: Kind::Electric,
                aspect: Aspect::Norm,
            },
        })
    }

    fn arrows_on(&self, plane: Plane) -> Option<Kind> {
        match self.arrows {
            Some(Arrows::Electric) => Some(Kind::Electric),
            Some(Arrows::Magnetic) => Some(Kind::Magnetic),
            Some(Arrows::None) => None,
            None if plane == Plane::Yz => Some(Kind::Magnetic),
            None => Some(Kind::Electric),
        }
    }
}

/// Fills a map's picture, node by node.
pub(crate) struct MapPainter {
    pub picture: ColourMap,
    component: Component,
    arrows: Option<Kind>,
    plane: Plane,
}

impl MapPainter {
    pub fn new(solution: &Solution, map: &FieldMap, style: &MapStyle) -> Self {
        let plane = map.plane;
        let component = style.component_on(plane);
        let arrows = style.arrows_on(plane);
        let mut heading = format!("λ = {} nm", brief(solution.wave().wavelength_nm()));
        if let Some(kind) = arrows {
            heading += &format!(", arrows: direction of Re {}", letter_of(kind));
        }
        let [x_label, y_label] = plane
            .axes()
            .map(|axis| format!("{} (nm)", AXIS_NAMES[axis]));
        let picture = ColourMap {
            heading,
            x_label,
            y_label,
            colour_label: component.label(),
            extent: map.extent_nm,
            values: Vec::new(),
            signed: matches!(component.aspect, Aspect::Real(_) | Aspect::Imaginary(_)),
            arrows: Vec::new(),
            circles: solution
                .optics
                .shells
                .iter()
                .map(|shell| shell.radius_nm)
                .collect(),
        };
        Self {
            picture,
            component,
            arrows,
            plane,
        }
    }

    /// Adds the next node.
    pub fn add(&mut self, field: &Field) {
        self.picture.values.push(self.component.of(field));
        if let Some(kind) = self.arrows {
            let vector = vector_of(field, kind);
            self.picture
                .arrows
                .push(self.plane.axes().map(|axis| vector[axis].re));
        }
    }
}
