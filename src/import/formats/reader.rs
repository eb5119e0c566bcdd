//! What every format hands over: first the names of its arrays, and later their numbers.

use std::path::Path;

use super::points::FilePoints;
use super::store::Store;
use crate::base::error::Result;
use crate::base::warning::Doubt;
use crate::import::vocabulary::{Item, ParameterSet, Profile, RunLog};
use crate::model::case::LengthUnit;
use crate::numeric::source::SpatialAxes;

/// Hears of the work done and the work in all.
pub(crate) type Progress<'a> = &'a mut (dyn FnMut(usize, usize) + Send);

/// The result of step 1: all that a file holds, by name. The bulk of it is still unread.
pub(crate) struct Arrays<'a> {
    pub path: &'a Path,
    pub profile: &'static Profile,
    /// Each has the role that its name alone suggests.
    pub items: Vec<Item>,
    /// The line that names them, in a text.
    pub names_line: Option<u64>,
    /// If a comment states it.
    pub length_unit: Option<LengthUnit>,
    pub log: RunLog,
    pub reader: Box<dyn Reader + 'a>,
}

/// What differs from one format to another. The methods are called in this order, and none twice.
pub(crate) trait Reader {
    /// Takes the indices of a grid's arrays to run along these axes, if the format has such arrays.
    fn use_axes(&mut self, _: SpatialAxes) {}

    /// Refuses or sets aside the roles that do not fit the shapes of their arrays.
    fn fit_roles(&mut self, items: &mut Vec<Item>) -> Result<()>;

    /// At least one, each with the wavelength and the host that the file has for it.
    fn parameter_sets(&mut self, items: &mut [Item]) -> Result<Vec<ParameterSet>>;

    /// Reads the items that still have a role. It may add unused items that only now come to light.
    fn read(
        &mut self,
        items: &mut Vec<Item>,
        unit: LengthUnit,
        progress: Progress,
    ) -> Result<Numbers>;

    /// The value of the item at `index`, if that is one real number.
    fn single_number(&self, _index: usize) -> Option<f64> {
        None
    }
}

/// The bulk of a file.
pub(crate) struct Numbers {
    pub points: FilePoints,
    pub store: Store,
    /// Whether the file states how many points it has, which then has been checked.
    pub has_known_count: bool,
    /// Rows that are NaN throughout, coordinates included.
    pub empty_rows: usize,
    /// A closer name for the layout than that of its profile.
    pub layout: Option<&'static str>,
    pub doubts: Vec<Doubt>,
}

impl Numbers {
    pub(super) fn new(points: FilePoints, store: Store) -> Self {
        Self {
            points,
            store,
            has_known_count: true,
            empty_rows: 0,
            layout: None,
            doubts: Vec::new(),
        }
    }
}
