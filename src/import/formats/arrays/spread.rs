//! How the axes of an array belong to the points, the frequencies and the components.

use super::entry::{ArrayEntry, Dimensions, MemoryOrder};
use crate::base::message::{Message, Setting, message};
use crate::base::wording::AXIS_NAMES;
use crate::import::formats::store::PointOrder;
use crate::import::vocabulary::Role;
use crate::numeric::source::SpatialAxes;

#[derive(Clone, Copy, PartialEq)]
enum Dimension {
    Space(usize),
    /// All points along one axis, with x running fastest.
    Flat,
    Set,
    Component,
}

const SPACE: [Dimension; 3] = [
    Dimension::Space(0),
    Dimension::Space(1),
    Dimension::Space(2),
];

/// What the arrays of a file have to fit.
#[derive(Clone, Copy, Default)]
pub(super) struct Extents {
    /// The lengths of a grid's axes, or the shape of the arrays of coordinates.
    pub space: [usize; 3],
    /// Which of x, y and z each of a grid's lengths belongs to.
    pub axes: SpatialAxes,
    pub sets: usize,
    pub is_grid: bool,
    /// Whether arrays may be flattened, as in Lumerical's datasets.
    pub may_be_flat: bool,
}

/// An axis of an array: its index changes after `step` elements.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Stride {
    pub step: usize,
    pub count: usize,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Spread {
    /// Nothing for an array that all sets share.
    pub set: Option<Stride>,
    pub component: Option<Stride>,
    /// Nothing if its points come with their first index running fastest.
    pub point_order: Option<PointOrder>,
    /// Whether it has a value for each point, and not one for all.
    pub is_on_points: bool,
}

/// Within each `run` of elements, those that are a `period` apart have the same set and component.
pub(super) struct Interleaving {
    pub period: usize,
    pub run: usize,
}

impl Spread {
    pub fn interleaving(&self) -> Interleaving {
        let mut strides: Vec<Stride> = self.set.into_iter().chain(self.component).collect();
        strides.sort_by_key(|stride| stride.step);
        let mut period = 1;
        let mut run = usize::MAX;
        for stride in strides {
            if stride.step == period {
                // This axis runs faster than the points.
                period = period.saturating_mul(stride.count);
            } else {
                run = run.min(stride.step);
            }
        }
        Interleaving { period, run }
    }

    /// How many columns share the elements of the array.
    pub fn columns(&self) -> usize {
        let count = |stride: Option<Stride>| stride.map_or(1, |stride| stride.count);
        count(self.set) * count(self.component)
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Misfit {
    Shape,
    /// It fits in two ways.
    Ambiguous,
}

impl Extents {
    pub fn points(&self) -> usize {
        self.space.iter().copied().fold(1, usize::saturating_mul)
    }

    fn length(&self, dimension: Dimension) -> usize {
        match dimension {
            Dimension::Space(axis) => self.space[axis],
            Dimension::Flat => self.points(),
            Dimension::Set => self.sets,
            Dimension::Component => 3,
        }
    }

    /// The orders of axes that are taken for `role`, in groups of falling rank. An array that fits
    /// two of one group could be either.
    fn patterns(&self, role: Role) -> Vec<Vec<Vec<Dimension>>> {
        use Dimension::{Component, Flat, Set};
        let around = |before: &[Dimension], after: &[Dimension]| [before, &SPACE, after].concat();
        let per_set: &[Dimension] = if role.quantity.is_field() || role.quantity.is_tensor() {
            &[Set]
        } else {
            &[]
        };
        let mut groups = Vec::new();
        if role.is_whole_vector() {
            if self.may_be_flat {
                groups.push(vec![[&[Flat, Component], per_set].concat()]);
            }
            groups.push(vec![
                around(&[], &[per_set, &[Component]].concat()),
                around(&[], &[&[Component], per_set].concat()),
                around(&[Component], per_set),
            ]);
            return groups;
        }
        groups.push(vec![around(&[], per_set)]);
        if self.may_be_flat {
            groups.push(vec![[&[Flat], per_set].concat()]);
        }
        if !self.is_grid {
            groups.push(vec![around(per_set, &[])]);
        }
        // A material may be the same at every frequency, or at every point.
        if !role.quantity.is_vector() {
            groups.extend([
                vec![SPACE.to_vec()],
                if self.may_be_flat {
                    vec![vec![Flat]]
                } else {
                    Vec::new()
                },
                vec![per_set.to_vec()],
                vec![Vec::new()],
            ]);
        }
        groups
    }

    pub fn fit(&self, entry: &ArrayEntry, role: Role) -> Result<Spread, Misfit> {
        if let Dimensions::Spatial(axes) = &entry.dimensions
            && self.is_grid
        {
            let pattern = self
                .stated_pattern(axes, &entry.shape, role)
                .ok_or(Misfit::Shape)?;
            return Ok(self.spread(&pattern, entry.order));
        }
        let lengths = entry.long_axes();
        for group in self.patterns(role) {
            let mut fitting: Vec<Vec<Dimension>> = Vec::new();
            for mut pattern in group {
                pattern.retain(|dimension| self.length(*dimension) != 1);
                let fits = pattern
                    .iter()
                    .map(|dimension| self.length(*dimension))
                    .eq(lengths.iter().copied());
                if fits && !fitting.contains(&pattern) {
                    fitting.push(pattern);
                }
            }
            match &fitting[..] {
                [] => (),
                [pattern] => return Ok(self.spread(pattern, entry.order)),
                _ => return Err(Misfit::Ambiguous),
            }
        }
        Err(Misfit::Shape)
    }

    /// Of an array that says which of its `axes` are x, y and z; nothing if it does not fit.
    fn stated_pattern(
        &self,
        axes: &[Option<usize>],
        shape: &[usize],
        role: Role,
    ) -> Option<Vec<Dimension>> {
        let mut pattern = Vec::new();
        for (axis, &length) in axes.iter().zip(shape) {
            let needs_components =
                role.is_whole_vector() && !pattern.contains(&Dimension::Component);
            let dimension = match axis {
                Some(axis) => Dimension::Space(self.axes.0.iter().position(|own| own == axis)?),
                None if length == 1 => continue,
                // With three frequencies, nothing tells their axis from that of the components.
                None if length == 3 && needs_components && self.sets != 3 => Dimension::Component,
                None => Dimension::Set,
            };
            if length != self.length(dimension) || pattern.contains(&dimension) {
                return None;
            }
            pattern.push(dimension);
        }
        let lacks_sets =
            role.quantity.is_field() && self.sets > 1 && !pattern.contains(&Dimension::Set);
        let lacks_components = role.is_whole_vector() && !pattern.contains(&Dimension::Component);
        (!lacks_sets && !lacks_components).then_some(pattern)
    }

    fn spread(&self, pattern: &[Dimension], order: MemoryOrder) -> Spread {
        let mut fastest_first = pattern.to_vec();
        if order == MemoryOrder::RowMajor {
            fastest_first.reverse();
        }
        let mut spread = Spread {
            is_on_points: self.points() == 1,
            ..Spread::default()
        };
        let mut points = PointOrder {
            shape: self.space,
            strides: [0; 3],
        };
        let mut point_step: usize = 1;
        let mut step: usize = 1;
        for dimension in fastest_first {
            let count = self.length(dimension);
            match dimension {
                Dimension::Set => spread.set = Some(Stride { step, count }),
                Dimension::Component => spread.component = Some(Stride { step, count }),
                Dimension::Flat => spread.is_on_points = true,
                Dimension::Space(index) => {
                    spread.is_on_points = true;
                    points.strides[index] = point_step;
                    point_step = point_step.saturating_mul(count);
                }
            }
            step = step.saturating_mul(count);
        }
        if !points.is([0, 1, 2]) {
            spread.point_order = Some(points);
        }
        spread
    }

    /// Such as "x, y, z".
    pub fn axis_names(&self) -> String {
        self.axes.by_index(AXIS_NAMES).join(", ")
    }

    /// Why an array cannot be read as `role`.
    pub fn complaint(&self, entry: &ArrayEntry, role: Role, misfit: Misfit) -> Message {
        let start = format!("`{}` has the shape {:?}", entry.name, entry.shape);
        if misfit == Misfit::Ambiguous {
            return message![format!(
                "{start}, in which more than one axis could hold the components; \
                 save them as three arrays"
            )];
        }
        let components = if role.is_whole_vector() { " × 3" } else { "" };
        let sets = self.sets;
        if !self.is_grid {
            return message![format!(
                "{start}, but the coordinates make it {} × {sets}{components}; \
                 order it as points, f",
                self.points()
            )];
        }
        let [first, second, third] = self.space;
        let mut complaint = message![format!(
            "{start}, but the axes make it {first} × {second} × {third} × {sets}{components}; \
             order it as {}, f",
            self.axis_names()
        )];
        let fits_if_transposed = SpatialAxes::ALL.into_iter().any(|axes| {
            let space = axes.by_index(self.space);
            Self { space, ..*self }.fit(entry, role).is_ok()
        });
        if fits_if_transposed {
            complaint.push(message![
                ", or give the order of its axes with ",
                Setting::Axes
            ]);
        }
        complaint
    }
}
