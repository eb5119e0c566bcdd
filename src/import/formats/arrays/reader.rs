//! Describes a file of arrays, and reads what is needed of it.

use std::path::Path;

use num_complex::Complex64;

use super::catalogue::Catalogue;
use super::dimensions;
use super::entry::{ArrayEntry, Dimensions, EntryContent};
use super::layout::{self, MOST_EXTINCTION};
use super::selection;
use super::sorter::damaged;
use super::spread::{Extents, Spread};
use crate::base::error::{Error, Result};
use crate::base::message::{Phrase, Setting, message};
use crate::base::sweep;
use crate::base::warning::Doubt;
use crate::base::wording::AXIS_NAMES;
use crate::import::formats::named::NamedArray;
use crate::import::formats::points::FilePoints;
use crate::import::formats::reader::{Numbers, Progress, Reader};
use crate::import::formats::store::Store;
use crate::import::formats::weights::check_weights;
use crate::import::vocabulary::{
    ArrayAxes, ColumnUnit, Item, Label, MOST_SETS, ParameterSet, Part, Profile, Quantity,
    SkipReason, Usage, check_positions, set_aside_surface,
};
use crate::model::case::{LengthUnit, limits};
use crate::numeric::source::{
    ArrayLayout, AxisOrder, Grid, Numbering, SpatialAxes, Weights, check_axis,
};

/// Two axes are the same within this share of their size, which covers single precision.
const SAME_AXIS: f64 = 1e-6;
/// The elements of an octupole at the most frequencies that a file may have.
const LARGEST_RESULT: usize = 27 * MOST_SETS;

/// The items that its methods take are those of the catalogue's entries, in their order.
pub(super) struct ArrayReader<'a> {
    pub path: &'a Path,
    pub profile: &'static Profile,
    pub catalogue: Catalogue<'a>,
    /// Known once the roles have been fitted.
    extents: Extents,
    /// Whether the axes of the arrays are taken in reverse.
    is_reversed: bool,
    /// As the user counts the indices, which is before any reversal.
    given_axes: Option<SpatialAxes>,
    pub doubts: Vec<Doubt>,
}

impl Reader for ArrayReader<'_> {
    fn use_axes(&mut self, axes: SpatialAxes) {
        self.given_axes = Some(axes);
    }

    fn single_number(&self, index: usize) -> Option<f64> {
        let entry = self.catalogue.entries.get(index)?;
        if entry.len() != 1 || entry.content != EntryContent::Real {
            return None;
        }
        Some(self.read_list(index).ok()?.first()?.re)
    }

    fn fit_roles(&mut self, items: &mut Vec<Item>) -> Result<()> {
        selection::choose(items, &self.catalogue.entries);
        self.check_headers(items)?;
        check_positions(items, "coordinates").map_err(|cause| self.fault(cause))?;
        self.confirm_axes(items)?;
        self.given_axes = self.given_axes.or(self.axes_of_sparse_meshgrid(items));
        if self.given_axes.is_none() {
            dimensions::identify(&mut self.catalogue.entries, items);
        }
        self.extents = self.find_extents(items)?;
        if self.given_axes.is_none() {
            self.doubts.extend(dimensions::doubt(
                &self.catalogue.entries,
                items,
                &self.extents,
            ));
        }
        self.doubts.extend(selection::material_at_one_frequency(
            items,
            &self.catalogue.entries,
        ));
        if self.extents.is_grid {
            set_aside_surface(items);
        }
        layout::set_aside_misshapen(items, &self.catalogue.entries, &self.extents);
        self.set_aside_wavenumber(items)
    }

    fn parameter_sets(&mut self, items: &mut [Item]) -> Result<Vec<ParameterSet>> {
        let count = self.extents.sets;
        let mut sets = vec![ParameterSet::default(); count];
        for (index, item) in items.iter().enumerate() {
            let Some(label) = item.label().filter(|label| label.quantity().is_of_set()) else {
                continue;
            };
            let name = &item.name;
            let values = self.read_list(index)?;
            let is_host = label.quantity() == Quantity::Host;
            if values.len() != count && !(is_host && values.len() == 1) {
                return Err(self.fault(format!(
                    "`{name}` has {} values for {count} frequencies; give one for each",
                    values.len()
                )));
            }
            for (set, value) in sets.iter_mut().zip(values.iter().cycle()) {
                let stated = match label.unit {
                    _ if is_host => set.state_host(name, *value),
                    Some(ColumnUnit::Spectral(unit)) => set.state_wavelength(name, *value, unit),
                    _ => Err(format!(
                        "`{name}` has no unit; name its role with one, like wavelength_nm"
                    )),
                };
                stated.map_err(|cause| self.fault(cause))?;
            }
        }
        Ok(sets)
    }

    fn read(&mut self, items: &mut Vec<Item>, unit: LengthUnit, _: Progress) -> Result<Numbers> {
        let order = self.axis_order(items);
        let points = self.read_points(items, unit, order)?;
        self.check_meshgrids(items)?;
        self.set_aside_false_weight(items, unit, &points)?;
        let mut numbers = Numbers::new(points, self.read_values(items, unit, order)?);
        numbers.doubts = std::mem::take(&mut self.doubts);
        let mut entries = self.catalogue.entries.iter();
        let are_named = entries.any(|entry| matches!(entry.dimensions, Dimensions::Spatial(_)));
        let is_by_shape = !are_named
            && self.profile.array_axes == ArrayAxes::ByShape
            && self.given_axes.is_none();
        if is_by_shape && self.extents.is_grid {
            // Nothing but this tells a user how a cube was taken.
            numbers.layout = Some(if self.is_reversed {
                "HDF5 with axes f, z, y, x"
            } else {
                "HDF5 with axes x, y, z, f"
            });
        }
        Ok(numbers)
    }
}

impl<'a> ArrayReader<'a> {
    pub fn new(path: &'a Path, profile: &'static Profile, catalogue: Catalogue<'a>) -> Self {
        Self {
            path,
            profile,
            catalogue,
            extents: Extents::default(),
            is_reversed: false,
            given_axes: None,
            doubts: Vec::new(),
        }
    }

    fn fault(&self, cause: impl Phrase) -> Error {
        Error::content(self.path, cause)
    }

    fn entry(&self, index: usize) -> &ArrayEntry {
        &self.catalogue.entries[index]
    }

    fn read_entry(&self, index: usize, label: Label, spread: Spread, factor: f64) -> Result<Store> {
        self.catalogue.read(self.path, index, label, spread, factor)
    }

    fn read_list(&self, index: usize) -> Result<Vec<Complex64>> {
        self.catalogue.read_list(self.path, index)
    }

    pub fn read_whole(&self, index: usize) -> Result<NamedArray> {
        let entry = self.entry(index);
        let unit = entry.unit.as_ref().filter(|unit| !unit.is_empty());
        let brackets = unit.map(|unit| format!(" ({unit})")).unwrap_or_default();
        let mut array = NamedArray::without_numbers(format!("{}{brackets}", entry.name));
        let is_readable = entry.content != EntryContent::Other && entry.damage.is_none();
        if !is_readable || !(1..=LARGEST_RESULT).contains(&entry.len()) {
            return Ok(array);
        }
        let stored = self.read_list(index)?;
        let values =
            (0..stored.len()).map(|element| stored.get(entry.offset_in_file(element)).copied());
        array.values = values.collect();
        array.shape = entry.shape.clone();
        Ok(array)
    }

    /// Refuses a needed array whose header cannot be right.
    fn check_headers(&self, items: &[Item]) -> Result<()> {
        for (item, entry) in items.iter().zip(&self.catalogue.entries) {
            let Some(role) = item.role() else {
                continue;
            };
            if let Some(problem) = layout::impossibility(entry, role) {
                return Err(self.fault(problem));
            }
            if let Some(damage) = &entry.damage {
                return Err(damaged(self.path, format!("`{}`: {damage}", entry.name)));
            }
        }
        Ok(())
    }

    /// Leaves one array for each coordinate, and refuses those of another dataset that differ.
    fn confirm_axes(&self, items: &mut [Item]) -> Result<()> {
        for index in 0..items.len() {
            let role = items[index]
                .role()
                .filter(|role| role.quantity == Quantity::Position);
            let Some(first) = items[..index]
                .iter()
                .position(|item| role.is_some() && item.role() == role)
            else {
                continue;
            };
            let [known, repeated] = [self.read_list(first)?, self.read_list(index)?];
            let size = known.iter().map(|node| node.norm()).fold(0.0, f64::max);
            let agree = known
                .iter()
                .zip(&repeated)
                .all(|(known, repeated)| (known - repeated).norm() <= SAME_AXIS * size);
            if known.len() != repeated.len() || !agree {
                return Err(self.fault(message![
                    format!(
                        "`{}` and `{}` differ; ",
                        items[first].name, items[index].name
                    ),
                    "the field and the material need the same points: ",
                    "record both on one grid, or choose others with ",
                    Setting::Use
                ]));
            }
            items[index].usage = Usage::Confirms;
        }
        Ok(())
    }

    /// The places of x, y and z, or of the one array that has all three.
    fn position_indices(items: &[Item]) -> Vec<usize> {
        let index_of = |role| items.iter().position(|item| item.role() == Some(role));
        match index_of(Quantity::Position.whole()) {
            Some(index) => vec![index],
            None => (0..3)
                .filter_map(|axis| index_of(Quantity::Position.along(axis)))
                .collect(),
        }
    }

    /// With `sparse=True`, `numpy.meshgrid` gives each coordinate three axes, of which its own is long.
    fn axes_of_sparse_meshgrid(&self, items: &[Item]) -> Option<SpatialAxes> {
        let indices: [usize; 3] = Self::position_indices(items).try_into().ok()?;
        SpatialAxes::ALL.into_iter().find(|axes| {
            let mut by_index = axes.by_index(indices).into_iter().enumerate();
            by_index.all(|(place, index)| {
                let entry = self.entry(index);
                entry.shape.len() == 3 && entry.is_list() && entry.shape[place] > 1
            })
        })
    }

    fn possible_extents(&self, items: &[Item]) -> Vec<Extents> {
        let positions: Vec<&ArrayEntry> = Self::position_indices(items)
            .into_iter()
            .map(|index| self.entry(index))
            .collect();
        let may_be_flat = self.profile.array_axes == ArrayAxes::Flattened;
        layout::possible_extents(&positions, self.entry_axes(), may_be_flat)
    }

    /// The axes of space of the entries, as those stand after any reversal.
    fn entry_axes(&self) -> SpatialAxes {
        match self.given_axes {
            Some(axes) if self.is_reversed => axes.reversed(),
            Some(axes) => axes,
            None => SpatialAxes::XYZ,
        }
    }

    /// In the user's own count of the indices, to which advice on them has to refer.
    fn array_layout(&self, order: AxisOrder) -> ArrayLayout {
        let mut layout = ArrayLayout::of(order);
        layout.axes = self.entry_axes();
        if self.is_reversed {
            layout.axes = layout.axes.reversed();
            layout.is_first_index_fastest = !layout.is_first_index_fastest;
        }
        layout
    }

    fn reverse_axes(&mut self) {
        self.is_reversed = !self.is_reversed;
        self.catalogue
            .entries
            .iter_mut()
            .for_each(ArrayEntry::reverse_axes);
    }

    /// From the coordinates and the field. It may reverse the axes of all arrays.
    fn find_extents(&mut self, items: &[Item]) -> Result<Extents> {
        let lists = items.iter().zip(&self.catalogue.entries);
        let frequencies = lists.filter(|(item, _)| item.holds(Quantity::Spectral));
        let sets = frequencies.map(|(_, entry)| entry.len()).max();
        // A program that stores the first axis fastest has no arrays of one axis.
        let x = self.entry(Self::position_indices(items)[0]);
        let is_column_major = x.shape.len() == 2 && x.is_list();
        let attempts: &[bool] = match self.profile.array_axes {
            ArrayAxes::Reversed => &[true],
            ArrayAxes::ByShape => &[is_column_major, !is_column_major],
            _ => &[false],
        };
        let mut complaint = None;
        for &is_reversed in attempts {
            if is_reversed {
                self.reverse_axes();
            }
            match self.fitting_extents(items, sets) {
                Ok(extents) if extents.points() > limits::POINTS || extents.sets > MOST_SETS => {
                    return Err(self.fault(format!("the field {}", layout::past_limit())));
                }
                Ok(extents) => return Ok(extents),
                Err(error) => complaint.get_or_insert(error),
            };
            if is_reversed {
                self.reverse_axes();
            }
        }
        Err(complaint.expect("there was an attempt"))
    }

    fn fitting_extents(&self, items: &[Item], sets: Option<usize>) -> Result<Extents> {
        let mut possible = self.possible_extents(items);
        let Some(&likeliest) = possible.first() else {
            return Err(self.fault(
                "x, y and z are neither three lists nor three arrays of one shape; \
                 save the axes of the grid, or the coordinates of every point",
            ));
        };
        let likeliest = Extents {
            sets: sets.unwrap_or(1),
            ..likeliest
        };
        // Without a field, settling the file says what is missing.
        let Some(index) = selection::leading_field(items) else {
            return Ok(likeliest);
        };
        let field = self.entry(index);
        let role = items[index].role().expect("a field holds a quantity");
        // Three axes of one length could also be a list of points, with any number of frequencies.
        // Without weights that list is no use, and the fault lies in the field's shape.
        let is_weight = |item: &Item| item.holds(Quantity::Weight) || item.holds(Quantity::Area);
        let has_weights = items.iter().any(is_weight);
        if possible.len() > 1
            && sets.is_none()
            && !has_weights
            && self.read_axes(items, LengthUnit::NANOMETRE).is_ok()
        {
            possible.truncate(1);
        }
        layout::fitting_extents(&possible, field, role, sets).or_else(|misfit| {
            if possible.len() == 1 && likeliest.is_grid {
                self.read_axes(items, LengthUnit::NANOMETRE)?;
            }
            Err(self.fault(likeliest.complaint(field, role, misfit)))
        })
    }

    /// Sets aside a `k` that is the same at every point, and far too large for an extinction.
    fn set_aside_wavenumber(&self, items: &mut [Item]) -> Result<()> {
        for (index, item) in items.iter_mut().enumerate() {
            let is_guessed_k = item.guessed_label().is_some() && item.holds(Quantity::Extinction);
            if is_guessed_k
                && self.entry(index).is_list()
                && self
                    .read_list(index)?
                    .iter()
                    .all(|k| k.norm() > MOST_EXTINCTION)
            {
                item.set_aside(SkipReason::doubtful("it is too large for an extinction"));
            }
        }
        Ok(())
    }

    /// One number named `w` is more often ω than a volume.
    fn set_aside_false_weight(
        &self,
        items: &mut [Item],
        unit: LengthUnit,
        points: &FilePoints,
    ) -> Result<()> {
        for (index, item) in items.iter_mut().enumerate() {
            if let Some(label) = item.guessed_label()
                && label.quantity() == Quantity::Weight
                && self.entry(index).len() == 1
            {
                let weight_nm3 = self.read_list(index)?[0].norm() * label.factor_in(unit);
                if check_weights(&[weight_nm3], points).is_err() {
                    item.set_aside(SkipReason::doubtful(
                        "it cannot be the volume of each point",
                    ));
                }
            }
        }
        Ok(())
    }

    fn read_axes(&self, items: &[Item], unit: LengthUnit) -> Result<[Vec<f64>; 3]> {
        let axes = self.read_positions(items, unit, &|_, _| Ok(Spread::default()))?;
        for (name, nodes) in AXIS_NAMES.into_iter().zip(&axes) {
            check_axis(name, nodes).map_err(|error| error.in_file(self.path))?;
        }
        Ok(axes)
    }

    fn read_positions(
        &self,
        items: &[Item],
        unit: LengthUnit,
        spread: &dyn Fn(usize, Label) -> Result<Spread>,
    ) -> Result<[Vec<f64>; 3]> {
        let mut store = Store::default();
        for index in Self::position_indices(items) {
            let label = items[index].label().expect("it was found by its role");
            store.merge(self.read_entry(index, label, spread(index, label)?, unit.in_nm())?);
        }
        let mut columns_nm = [const { Vec::new() }; 3];
        for (axis, column) in columns_nm.iter_mut().enumerate() {
            if let Some(loaded) = store.take(Quantity::Position.along(axis), 0, true)? {
                *column = loaded.real().to_vec();
            }
        }
        Ok(columns_nm)
    }

    fn spread(&self, index: usize, label: Label) -> Result<Spread> {
        let entry = self.entry(index);
        let fit = self.extents.fit(entry, label.role);
        fit.map_err(|misfit| self.fault(self.extents.complaint(entry, label.role, misfit)))
    }

    /// That in which a grid's points are handed out: as all of its arrays have them, if they agree.
    fn axis_order(&self, items: &[Item]) -> AxisOrder {
        let spread = |(index, item): (usize, &Item)| {
            let label = item.label().filter(Self::is_value)?;
            self.extents.fit(self.entry(index), label.role).ok()
        };
        let mut spreads = items.iter().enumerate().filter_map(spread);
        if self.extents.is_grid
            && spreads.all(|spread| {
                !spread.is_on_points || spread.point_order.is_some_and(|order| order.is([2, 1, 0]))
            })
        {
            return AxisOrder::ZFastest;
        }
        AxisOrder::XFastest
    }

    /// Whether an array is part of the field, the material or the weights.
    fn is_value(label: &Label) -> bool {
        !label.quantity().is_of_set() && label.quantity() != Quantity::Position
    }

    fn read_points(
        &self,
        items: &[Item],
        unit: LengthUnit,
        order: AxisOrder,
    ) -> Result<FilePoints> {
        if self.extents.is_grid {
            let numbering = Numbering::Array(self.array_layout(order));
            let grid = Grid::new(self.read_axes(items, unit)?, numbering, Weights::Trapezoid);
            return Ok(FilePoints::Axes(grid));
        }
        let columns_nm =
            self.read_positions(items, unit, &|index, label| self.spread(index, label))?;
        if !columns_nm
            .iter()
            .flatten()
            .all(|coordinate| coordinate.is_finite())
        {
            return Err(
                self.fault("a coordinate is NaN or infinite; correct it or remove the point")
            );
        }
        FilePoints::listed(self.path, columns_nm, Vec::new(), self.profile, items)
    }

    /// `numpy.meshgrid` swaps x and y unless told not to, which the shape of a square grid hides.
    fn check_meshgrids(&self, items: &[Item]) -> Result<()> {
        for (index, axis) in selection::meshgrids(&self.catalogue.entries) {
            let label = Label::of(Quantity::Position.along(axis));
            let axes = self.entry_axes().0;
            let place = axes.into_iter().take_while(|other| *other != axis).count();
            let is_beside_axis = self.extents.is_grid
                && self.extents.space[place] > 1
                && items[index].label().is_none();
            let Some(spread) = self
                .extents
                .fit(self.entry(index), label.role)
                .ok()
                .filter(|_| is_beside_axis)
            else {
                continue;
            };
            let column = self
                .read_entry(index, label, spread, 1.0)?
                .take(label.role, 0, true)?;
            let next_along_axis: usize = self.extents.space[..place].iter().product();
            if column.is_some_and(|column| column.real()[next_along_axis] == column.real()[0]) {
                return Err(self.fault(message![
                    format!(
                        "`{}` does not change along axis {} of the arrays, ",
                        items[index].name,
                        place + 1
                    ),
                    format!(
                        "so those are not in the order {}; give ",
                        self.extents.axis_names()
                    ),
                    Setting::Axes,
                    " with their order, which is yxz for NumPy's default meshgrid, or ",
                    Setting::Use,
                    " r=X,Y,Z with the names of the three full arrays"
                ]));
            }
        }
        Ok(())
    }

    /// Reads the arrays that hold the field, the material and the weights. That is done in
    /// parallel, since unpacking is most of the work.
    fn read_values(&self, items: &[Item], unit: LengthUnit, order: AxisOrder) -> Result<Store> {
        struct Job {
            index: usize,
            label: Label,
            spread: Spread,
        }
        let mut jobs: Vec<Job> = Vec::new();
        for (index, item) in items.iter().enumerate() {
            let Some(label) = item.label().filter(Self::is_value) else {
                continue;
            };
            let mut spread = self.spread(index, label)?;
            if order == AxisOrder::ZFastest {
                spread.point_order = None;
            }
            let is_unlike = |job: &&Job| {
                job.label.role == label.role && job.spread.is_on_points != spread.is_on_points
            };
            if let Some(other) = jobs.iter().find(is_unlike) {
                let [real, imaginary] = if label.part == Some(Part::Real) {
                    [index, other.index]
                } else {
                    [other.index, index]
                };
                return Err(self.fault(format!(
                    "`{}` and `{}` are the parts of one quantity, but differ in shape; \
                     save both alike",
                    items[real].name, items[imaginary].name
                )));
            }
            jobs.push(Job {
                index,
                label,
                spread,
            });
        }
        let mut store = Store::default();
        let read_one = |job: &Job| {
            self.read_entry(job.index, job.label, job.spread, job.label.factor_in(unit))
        };
        for part in sweep::map(&jobs, read_one)? {
            store.merge(part);
        }
        Ok(store)
    }
}
