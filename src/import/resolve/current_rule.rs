//! Chooses how the current is formed from what a file holds.

use std::path::Path;

use super::reading::{Assumption, CURRENT_OF_FIELD, CURRENT_OF_SURFACE, NO_MOMENTS};
use crate::base::error::{Error, Result};
use crate::base::message::{Message, Phrase, Setting, message};
use crate::base::text::complex_text;
use crate::base::warning::Doubt;
use crate::import::vocabulary::{Description, Excuse, FileQuantity, LoggedMaterial, remedy};
use crate::model::case::{Material, Span, Sphere};

/// A material agrees with a log within this share, which covers the digits that people type.
const SAME_INDEX: f64 = 1e-3;

/// Where the current comes from.
#[derive(Clone, Debug)]
pub(crate) enum CurrentRule {
    DipoleMoments,
    Current,
    /// E, with the permittivity at each point.
    PermittivityColumns,
    /// E, with the index at each point.
    IndexColumns,
    /// The polarisation density, and E if the file has it.
    Polarisation,
    /// E, with one material everywhere.
    Uniform(Material),
    /// E, with the layers of a sphere.
    Layered(Sphere),
    /// E and H on a closed surface.
    Surface,
}

impl CurrentRule {
    pub fn is_surface(&self) -> bool {
        matches!(self, Self::Surface)
    }

    /// Why a quantity that the file holds does not go into the source; nothing if it does.
    pub fn excuse(&self, quantity: FileQuantity) -> Option<Excuse> {
        let has_current = matches!(self, Self::DipoleMoments | Self::Current);
        let is_used = match quantity {
            FileQuantity::Position
            | FileQuantity::Spectral
            | FileQuantity::Host
            | FileQuantity::Domain => true,
            FileQuantity::Magnetic | FileQuantity::Normal | FileQuantity::Area => self.is_surface(),
            FileQuantity::Electric => !matches!(self, Self::DipoleMoments),
            FileQuantity::Weight => !matches!(self, Self::DipoleMoments | Self::Surface),
            FileQuantity::Current => matches!(self, Self::Current),
            FileQuantity::Polarisation => matches!(self, Self::DipoleMoments | Self::Polarisation),
            FileQuantity::Permittivity => matches!(self, Self::PermittivityColumns),
            FileQuantity::Index | FileQuantity::Extinction => matches!(self, Self::IndexColumns),
            FileQuantity::Conductivity => {
                matches!(self, Self::PermittivityColumns | Self::IndexColumns)
            }
        };
        if is_used {
            None
        } else if self.is_surface() {
            Some(Excuse::harmless("a surface needs none"))
        } else if has_current {
            Some(Excuse::harmless("the file gives the current itself"))
        } else {
            Some(Excuse::doubtful("the current is formed without it"))
        }
    }

    /// Doubts about a material that the user gave, over the wavelengths of the file.
    /// `around_current` is the one in which a given current flows.
    pub fn material_doubts(
        &self,
        given: Option<&Material>,
        around_current: Option<&Material>,
        span: Span,
    ) -> Result<Vec<Doubt>> {
        let used = match self {
            Self::Uniform(material) => Some(material),
            _ => around_current,
        };
        if let Some(material) = used {
            // Outside a material's data, this refuses the file before its bulk is read.
            material.index_at(span.shortest_nm)?;
            material.index_at(span.longest_nm)?;
            return Ok(material.doubts(span.shortest_nm));
        }
        let unused = given.map(|material| Doubt::UnusedMaterial {
            material: material.to_string(),
        });
        Ok(unused.into_iter().collect())
    }
}

/// What decides the rule.
pub(crate) struct RuleInputs<'a> {
    pub path: &'a Path,
    pub file: &'a Description,
    pub material: Option<&'a Material>,
    pub sphere: Option<&'a Sphere>,
}

pub(crate) struct ChosenRule {
    pub rule: CurrentRule,
    pub assumption: Assumption,
}

impl ChosenRule {
    fn new(rule: CurrentRule, reason: impl Phrase) -> Self {
        let value = match rule {
            CurrentRule::DipoleMoments => "dipole moments in Gaussian units",
            CurrentRule::Current => "J",
            CurrentRule::Surface => CURRENT_OF_SURFACE,
            CurrentRule::Polarisation => "-iω(P - (ε_host - ε_vac)E)",
            _ => CURRENT_OF_FIELD,
        };
        Self {
            rule,
            assumption: Assumption::new(value, reason),
        }
    }
}

impl RuleInputs<'_> {
    fn fault(&self, cause: Message) -> Error {
        Error::content(self.path, cause)
    }

    fn has_vector(&self, quantity: FileQuantity) -> Result<bool> {
        self.file
            .has_vector(quantity)
            .map_err(|cause| self.fault(cause))
    }

    /// `host` is that of the first set.
    pub fn choose(&self, host: f64) -> Result<ChosenRule> {
        let file = self.file;
        if file.has_any(FileQuantity::Magnetic) {
            return Ok(ChosenRule::new(CurrentRule::Surface, NO_MOMENTS));
        }
        if file.profile.has_dipole_moments && self.has_vector(FileQuantity::Polarisation)? {
            return Ok(ChosenRule::new(CurrentRule::DipoleMoments, "from the file"));
        }
        if self.has_vector(FileQuantity::Current)? {
            return Ok(ChosenRule::new(CurrentRule::Current, "from the file"));
        }
        let has_field = self.has_vector(FileQuantity::Electric)?;
        if has_field && let Some(chosen) = self.by_own_material()? {
            return Ok(chosen);
        }
        if self.has_vector(FileQuantity::Polarisation)? {
            return Ok(ChosenRule::new(
                CurrentRule::Polarisation,
                "with the polarisation in the file",
            ));
        }
        if !has_field {
            return Err(self.fault(message![
                "no E field and no current; export Ex, Ey and Ez, or Jx, Jy and Jz; ",
                remedy(&file.items, &[FileQuantity::Electric])
            ]));
        }
        self.by_other_material(host)
    }

    fn by_own_material(&self) -> Result<Option<ChosenRule>> {
        let mut found = Vec::new();
        let rule = if self.has_tensor(FileQuantity::Permittivity, "permittivity")? {
            found.push("the permittivity");
            CurrentRule::PermittivityColumns
        } else if self.has_tensor(FileQuantity::Index, "index")? {
            found.push("the index");
            if self.has_tensor(FileQuantity::Extinction, "extinction k")? {
                found.push("k");
            }
            CurrentRule::IndexColumns
        } else {
            return Ok(None);
        };
        if self.has_tensor(FileQuantity::Conductivity, "conductivity")? {
            found.push("the conductivity");
        }
        Ok(Some(ChosenRule::new(
            rule,
            format!("with {} in the file", found.join(" and ")),
        )))
    }

    /// The user's, the log's, or the sphere's.
    fn by_other_material(&self, host: f64) -> Result<ChosenRule> {
        let file = self.file;
        if file.log.material == LoggedMaterial::Several {
            return Err(self.fault(message![
                "the log gives several indices or a tensor, and the file does not say which is \
                 where; no one ",
                Setting::Material,
                " can stand for them: decompose DipPol, which needs none"
            ]));
        }
        if let Some(material) = self.material {
            let reason = message![
                "with ",
                Setting::Material,
                format!(" {material} at every point")
            ];
            return Ok(ChosenRule::new(
                CurrentRule::Uniform(material.clone()),
                reason,
            ));
        }
        if let LoggedMaterial::Index(relative_index) = file.log.material {
            let material = Material::index(relative_index * host)?;
            let reason = format!("with the index {material} from the log");
            return Ok(ChosenRule::new(CurrentRule::Uniform(material), reason));
        }
        if file.profile.has_log {
            let cause = message![
                "no log beside the file gives one isotropic index; \
                 decompose DipPol, which needs none, or give ",
                Setting::Material
            ];
            return Err(Error::lacking(self.path, Setting::Material, cause));
        }
        if let Some(sphere) = self.sphere {
            let reason = "with the layers of the sphere it is compared with";
            return Ok(ChosenRule::new(
                CurrentRule::Layered(sphere.clone()),
                reason,
            ));
        }
        let cause = message![
            "the file has E but no permittivity; export it as `eps` or `n`, or give ",
            Setting::Material,
            " if every point is in the particle. A surface needs H, with normals and areas or on \
             the faces of a box; ",
            remedy(&file.items, &[FileQuantity::Permittivity])
        ];
        Err(Error::lacking(self.path, Setting::Material, cause))
    }

    /// The one material in which a given current flows, from which its E and its absorption follow.
    pub fn material_around_current(
        &self,
        rule: &CurrentRule,
        host: f64,
    ) -> Result<Option<Material>> {
        let lacks_field = match rule {
            CurrentRule::DipoleMoments => true,
            CurrentRule::Current => !self.has_vector(FileQuantity::Electric)?,
            _ => false,
        };
        match self.file.log.material {
            _ if !lacks_field => Ok(None),
            LoggedMaterial::Index(relative) => Material::index(relative * host).map(Some),
            _ => Ok(self.material.cloned()),
        }
    }

    /// Whether the file has a material in this form; an error if only part of it.
    fn has_tensor(&self, quantity: FileQuantity, name: &str) -> Result<bool> {
        let file = self.file;
        if !file.has_any(quantity) {
            return Ok(false);
        }
        let mut has_off_diagonal = false;
        for (row, column) in [(0, 1), (1, 0), (0, 2), (2, 0), (1, 2), (2, 1)] {
            let entry = quantity.entry(row, column);
            let mirrored = quantity.entry(column, row);
            has_off_diagonal |= file.has(entry);
            if file.has(entry) && !file.has(mirrored) {
                let item = file.items.iter().find(|item| item.role() == Some(entry));
                let own_name = item.map_or("NAME", |item| item.name_and_brackets().0);
                return Err(self.fault(message![
                    format!("the {name} has {entry} but no {mirrored}; export both, "),
                    "or if the tensor is symmetric give ",
                    Setting::Use,
                    format!(" {mirrored}={own_name}")
                ]));
            }
        }
        let isotropic = file.has(quantity.whole());
        let [x, y, z] = [0, 1, 2].map(|axis| file.has(quantity.along(axis)));
        // The xx component alone is how isotropic materials are usually exported.
        let has_one_value = isotropic != x && !y && !z && !has_off_diagonal;
        if has_one_value || (x && y && z) {
            return Ok(true);
        }
        Err(self.fault(message![
            format!("the {name} is given along some axes only; export one value or all three; "),
            remedy(&file.items, &[])
        ]))
    }

    /// Refuses a material from the user that the log contradicts.
    pub fn check_against_log(&self, host: f64, wavelength_nm: f64) -> Result<()> {
        let Some(material) = self.material else {
            return Ok(());
        };
        let logged = match self.file.log.material {
            LoggedMaterial::Unknown => return Ok(()),
            LoggedMaterial::Several => "several indices".to_owned(),
            LoggedMaterial::Index(relative) => {
                let index = relative * host;
                if (material.index_at(wavelength_nm)? - index).norm() <= SAME_INDEX * index.norm() {
                    return Ok(());
                }
                format!("the index {} in a host of {host}", complex_text(index))
            }
        };
        Err(self.fault(message![
            format!("the log gives {logged} where "),
            Setting::Material,
            format!(" says {material}; drop "),
            Setting::Material,
            ", or check ",
            Setting::Host
        ]))
    }
}
