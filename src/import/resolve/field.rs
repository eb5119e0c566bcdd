//! Settles what a file leaves unsaid, and then reads what is needed of it.

use std::path::Path;

use super::amplitude;
use super::current_rule::CurrentRule;
use super::loaded::LoadedSet;
use super::reading::Reading;
use super::settings::{Settings, SettledSet};
use super::volumes;
use crate::base::error::{Error, Result};
use crate::base::message::{Setting, message};
use crate::base::warning::Warning;
use crate::import::formats::{Arrays, FilePoints, Numbers, Progress, check_weights};
use crate::import::options::{Fallbacks, ImportOptions};
use crate::import::variables::{UnusedItems, Variables};
use crate::import::vocabulary::{Quantity, SkipReason, holds, set_aside, set_aside_surface};
use crate::numeric::source::{BoxFault, VectorAreas};

/// The result of step 3: a field that can give a source for each of its sets.
pub(crate) struct ResolvedField {
    pub(super) variables: Variables,
    pub(super) settings: Settings,
    pub(super) numbers: Numbers,
    pub(super) options: ImportOptions,
    pub reading: Reading,
    /// Doubts about the file as a whole.
    pub warnings: Vec<Warning>,
}

impl ResolvedField {
    pub fn new(
        mut arrays: Arrays,
        mut variables: Variables,
        options: &ImportOptions,
        fallbacks: Fallbacks,
        progress: Progress,
    ) -> Result<Self> {
        let path = arrays.path;
        let settle = |variables: &Variables| {
            Settings::new(path, variables, options, fallbacks).map_err(|error| error.in_file(path))
        };
        if options.weights.is_some() {
            set_aside(
                &mut variables.items,
                &[Quantity::Weight],
                "a rule for the weights is given",
            );
        }
        // Before the bulk of the file, so that a missing option is refused at once.
        let mut settings = settle(&variables)?;
        let may_be_box =
            settings.current_rule.is_surface() && !holds(&variables.items, Quantity::Normal);
        if !may_be_box {
            set_aside_unneeded(&mut variables, &settings.current_rule);
        }
        let mut numbers =
            arrays
                .reader
                .read(&mut variables.items, settings.length_unit, progress)?;

        if may_be_box {
            if !find_box(path, &mut numbers.points, &variables)? {
                set_aside_surface(&mut variables.items);
                settings = settle(&variables)?;
            }
            set_aside_unneeded(&mut variables, &settings.current_rule);
        }
        if options.axes.is_some() && !matches!(numbers.points, FilePoints::Axes(_)) {
            let cause = message![
                "the file gives the coordinates of every point, so its arrays have no axes to \
                 reorder; drop ",
                Setting::Axes
            ];
            return Err(Error::content(path, cause));
        }
        let weights = volumes::settle(
            path,
            &mut numbers,
            &variables,
            &settings.current_rule,
            options.weights,
            settings.length_unit,
        )?;
        if fallbacks.takes_stored_amplitude
            && let Some(amplitude) =
                amplitude::take_stored(&arrays, &mut variables.items, fallbacks.amplitude)
        {
            for set in &mut settings.sets {
                set.wave = set
                    .wave
                    .with_amplitude(amplitude)
                    .map_err(|error| error.in_file(path))?;
            }
        }
        let leftovers = UnusedItems::of(&variables.items, settings.states_wavelength);
        let doubts = settings
            .doubts
            .iter()
            .chain(&numbers.doubts)
            .chain(&leftovers.doubts);
        Ok(Self {
            warnings: doubts.cloned().map(Warning::general).collect(),
            reading: Reading {
                layout: numbers.layout.unwrap_or(variables.profile.name),
                samples: numbers.points.count() + numbers.empty_rows,
                skipped: numbers.empty_rows,
                weights,
                unused: leftovers.unused,
                ..settings.reading.clone()
            },
            variables,
            settings,
            numbers,
            options: options.clone(),
        })
    }

    /// Those that were chosen, in the file's order.
    pub fn sets(&self) -> &[SettledSet] {
        &self.settings.sets
    }

    /// The columns of the set with this `index` among those. Each can be loaded once, in order.
    pub fn load(&mut self, path: &Path, index: usize) -> Result<LoadedSet> {
        let number = self.sets()[index].number;
        let is_last = index + 1 == self.sets().len();
        let loaded = LoadedSet::take(&mut self.numbers, &self.variables, number, is_last)?;
        let fault = |cause| Error::content(path, cause);
        loaded.check_loss_is_given_once().map_err(fault)?;
        if let Some(weights_nm3) = loaded.real(Quantity::Weight.whole()) {
            check_weights(weights_nm3, &self.numbers.points).map_err(fault)?;
        }
        Ok(loaded)
    }

    /// The line of a point, in a text.
    pub fn line(&self, point: usize) -> Option<u64> {
        self.numbers.points.line(point)
    }
}

/// Whether the points lie on the faces of a box. E and H may as well fill a volume, and the points
/// are then taken as those of one.
fn find_box(path: &Path, points: &mut FilePoints, file: &Variables) -> Result<bool> {
    let FilePoints::Surface(surface) = points else {
        return Ok(false);
    };
    match VectorAreas::of_box(&surface.positions_nm) {
        Ok(areas) => surface.areas = Some(areas),
        Err(BoxFault::Damaged(cause)) => return Err(Error::content(path, cause)),
        Err(BoxFault::NoBox) => *points = surface.as_volume(path, file.profile)?,
    }
    Ok(matches!(points, FilePoints::Surface(_)))
}

/// Sets aside what does not go into the sources, so that it is not read.
fn set_aside_unneeded(file: &mut Variables, rule: &CurrentRule) {
    let unneeded = match rule {
        CurrentRule::Surface => SkipReason::harmless("a surface needs none"),
        CurrentRule::DipoleMoments | CurrentRule::Current => {
            SkipReason::harmless("the file gives the current itself")
        }
        _ => SkipReason::doubtful("the current is formed without it"),
    };
    let mut anisotropic: Vec<Quantity> = file.roles().iter().map(|role| role.quantity).collect();
    anisotropic.retain(|quantity| {
        quantity.is_tensor() && (0..3).all(|axis| file.has(quantity.along(axis)))
    });
    for item in &mut file.items {
        let Some(role) = item.role() else {
            continue;
        };
        if !rule.uses(role.quantity) {
            item.set_aside(unneeded);
        } else if anisotropic.contains(&role.quantity) && role == role.quantity.whole() {
            item.set_aside(SkipReason::doubtful(
                "the file gives it along each axis too",
            ));
        }
    }
}
