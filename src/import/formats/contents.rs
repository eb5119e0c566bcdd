//! What the reader of a container hands over.

use std::path::Path;

use super::points::FilePoints;
use super::store::Store;
use crate::base::error::Result;
use crate::import::options::{Fallbacks, ImportOptions};
use crate::import::resolve::Settings;
use crate::import::variables::PointsMayBe;
use crate::import::vocabulary::{Description, Excuse, FileQuantity};

/// What a reader is asked to do.
#[derive(Clone, Copy)]
pub(crate) struct ReadRequest<'a> {
    pub path: &'a Path,
    pub options: &'a ImportOptions,
    pub fallbacks: Fallbacks<'a>,
    pub points_may_be: PointsMayBe,
}

impl ReadRequest<'_> {
    /// A reader calls this before it takes the bulk of the file, so that a missing option is
    /// refused at once, and so that it reads only what is needed.
    pub fn settle(&self, description: &mut Description) -> Result<Settings> {
        if self.options.weights.is_some() {
            let items = description.items.iter_mut();
            for item in items.filter(|item| item.holds(FileQuantity::Weight)) {
                item.set_aside(Excuse::harmless("a rule for the weights is given"));
            }
        }
        let settings = Settings::new(self.path, description, self.options, self.fallbacks);
        let settings = settings.map_err(|error| error.in_file(self.path))?;

        let has_diagonal =
            |quantity: FileQuantity| (0..3).all(|axis| description.has(quantity.along(axis)));
        let anisotropic: Vec<FileQuantity> = description
            .roles()
            .into_iter()
            .map(|role| role.quantity)
            .filter(|quantity| quantity.is_tensor() && has_diagonal(*quantity))
            .collect();
        for item in &mut description.items {
            let Some(role) = item.role() else {
                continue;
            };
            if let Some(excuse) = settings.current_rule.excuse(role.quantity) {
                item.set_aside(excuse);
            } else if anisotropic.contains(&role.quantity) && role == role.quantity.whole() {
                item.set_aside(Excuse::doubtful("the file gives it along each axis too"));
            }
        }
        Ok(settings)
    }
}

/// Hears of the work done and the work in all.
pub(crate) type Progress<'a> = &'a mut (dyn FnMut(usize, usize) + Send);

pub(crate) struct Contents {
    pub description: Description,
    pub settings: Settings,
    pub points: FilePoints,
    pub store: Store,
    /// Whether the file states how many points it has, which then has been checked.
    pub has_known_count: bool,
}
