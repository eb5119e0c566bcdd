//! Applies the rule for the current to a file: what its log adds, and what to say if no rule fits.

use std::path::Path;

use super::current_rule::CurrentRule;
use super::reading::{Assumption, CURRENT_OF_FIELD, CURRENT_OF_SURFACE, NO_MOMENTS};
use crate::base::error::{Error, Result};
use crate::base::message::{Message, Setting, message};
use crate::base::text::complex_text;
use crate::base::warning::Doubt;
use crate::import::variables::Variables;
use crate::import::vocabulary::{LoggedMaterial, Quantity, has_vector, holds, remedy};
use crate::model::case::{Material, Span, Sphere};
use crate::numeric::source::Route;

/// A material agrees with a log within this share, which covers the digits that people type.
const SAME_INDEX: f64 = 1e-3;

/// What a material may be made of.
const MATERIAL_NOUNS: [(Quantity, &str); 4] = [
    (Quantity::Permittivity, "the permittivity"),
    (Quantity::Index, "the index"),
    (Quantity::Extinction, "k"),
    (Quantity::Conductivity, "the conductivity"),
];

/// What decides the rule.
pub(crate) struct RuleInputs<'a> {
    pub path: &'a Path,
    pub file: &'a Variables,
    pub material: Option<&'a Material>,
    pub sphere: Option<&'a Sphere>,
    pub route: Route,
}

impl RuleInputs<'_> {
    fn fault(&self, cause: Message) -> Error {
        Error::content(self.path, cause)
    }

    /// Whether the file has all of a vector or a tensor; an error if it has only part of one.
    fn has(&self, quantity: Quantity) -> Result<bool> {
        if quantity.is_tensor() {
            return self.has_tensor(quantity);
        }
        has_vector(&self.file.items, quantity).map_err(|cause| self.fault(cause))
    }

    /// The one index that the log gives.
    fn logged_material(&self, host: f64) -> Result<Option<Material>> {
        match self.file.log.material {
            LoggedMaterial::Index(relative) => Material::index(relative * host).map(Some),
            _ => Ok(None),
        }
    }

    /// `host` is that of the first set.
    pub fn choose(&self, host: f64) -> Result<CurrentRule> {
        let file = self.file;
        if file.profile.has_dipole_moments && self.has(Quantity::Polarisation)? {
            return Ok(CurrentRule::DipoleMoments);
        }
        let logged = self.logged_material(host)?;
        let has_several = file.log.material == LoggedMaterial::Several;
        let material = self.material.or(logged.as_ref()).filter(|_| !has_several);
        let sphere = self.sphere.filter(|_| !file.profile.has_log);
        if let Some(rule) =
            CurrentRule::choose(&|quantity| self.has(quantity), material, sphere, self.route)?
        {
            return Ok(rule);
        }

        if !self.has(Quantity::Electric)? {
            return Err(self.fault(message![
                "no E field and no current; export Ex, Ey and Ez, or Jx, Jy and Jz; ",
                remedy(&file.items, &[Quantity::Electric])
            ]));
        }
        if has_several {
            return Err(self.fault(message![
                "the log gives several indices or a tensor, and the file does not say which is \
                 where; no one ",
                Setting::Material,
                " can stand for them: decompose DipPol, which needs none"
            ]));
        }
        let cause = if file.profile.has_log {
            message![
                "no log beside the file gives one isotropic index; \
                 decompose DipPol, which needs none, or give ",
                Setting::Material
            ]
        } else {
            message![
                "the file has E but no permittivity; export it as `eps` or `n`, or give ",
                Setting::Material,
                " if every point is in the particle, or ",
                Setting::Route,
                " shell if the outer layers of the grid are host. A surface needs H, with normals \
                 and areas or on the faces of a box; ",
                remedy(&file.items, &[Quantity::Permittivity])
            ]
        };
        Err(Error::lacking(self.path, Setting::Material, cause))
    }

    /// How a report describes the `rule`.
    pub fn assumption(&self, rule: &CurrentRule) -> Result<Assumption> {
        let of_field = |reason| Assumption::new(CURRENT_OF_FIELD, reason);
        Ok(match rule {
            CurrentRule::Surface => Assumption::new(CURRENT_OF_SURFACE, NO_MOMENTS),
            CurrentRule::DipoleMoments => {
                Assumption::new("dipole moments in Gaussian units", "from the file")
            }
            CurrentRule::FieldAlone => Assumption::new("none", "the file has E alone"),
            CurrentRule::Current => Assumption::new("J", "from the file"),
            CurrentRule::Polarisation => Assumption::new(
                "-iω(P - (ε_host - ε_vac)E)",
                "with the polarisation in the file",
            ),
            CurrentRule::PermittivityColumns | CurrentRule::IndexColumns => {
                let mut found = Vec::new();
                for (quantity, noun) in MATERIAL_NOUNS {
                    if rule.uses(quantity) && self.has(quantity)? {
                        found.push(noun);
                    }
                }
                of_field(message![format!(
                    "with {} in the file",
                    found.join(" and ")
                )])
            }
            CurrentRule::Uniform(material) if self.material.is_some() => of_field(message![
                "with ",
                Setting::Material,
                format!(" {material} at every point")
            ]),
            CurrentRule::Uniform(material) => {
                of_field(message![format!("with the index {material} from the log")])
            }
            CurrentRule::Layered(_) => of_field(message![
                "with the layers of the sphere it is compared with"
            ]),
        })
    }

    /// The one material in which a given current flows, from which its E and its absorption follow.
    pub fn material_around_current(
        &self,
        rule: &CurrentRule,
        host: f64,
    ) -> Result<Option<Material>> {
        let has_field = matches!(rule, CurrentRule::Current) && self.has(Quantity::Electric)?;
        if !rule.lacks_field(has_field) {
            return Ok(None);
        }
        Ok(self.logged_material(host)?.or(self.material.cloned()))
    }

    /// Doubts about a material that the user gave, over the wavelengths of the file.
    /// `around_current` is the one in which a given current flows.
    pub fn material_doubts(
        &self,
        rule: &CurrentRule,
        around_current: Option<&Material>,
        span: Span,
    ) -> Result<Vec<Doubt>> {
        let used = match rule {
            CurrentRule::Uniform(material) => Some(material),
            _ => around_current,
        };
        if let Some(material) = used {
            // Outside a material's data, this refuses the file before its bulk is read.
            material.index_at(span.shortest_nm)?;
            material.index_at(span.longest_nm)?;
            return Ok(material.doubts(span.shortest_nm));
        }
        let unused = self.material.map(|material| Doubt::UnusedMaterial {
            material: material.to_string(),
        });
        Ok(unused.into_iter().collect())
    }

    /// Whether the file has a material in this form; an error if only part of it.
    fn has_tensor(&self, quantity: Quantity) -> Result<bool> {
        let file = self.file;
        if !holds(&file.items, quantity) {
            return Ok(false);
        }
        let mut nouns = MATERIAL_NOUNS.into_iter();
        let name = nouns
            .find_map(|(known, noun)| (known == quantity).then_some(noun))
            .unwrap_or_default();
        let mut has_off_diagonal = false;
        for (row, column) in [(0, 1), (1, 0), (0, 2), (2, 0), (1, 2), (2, 1)] {
            let entry = quantity.entry(row, column);
            let mirrored = quantity.entry(column, row);
            has_off_diagonal |= file.has(entry);
            if file.has(entry) && !file.has(mirrored) {
                let item = file.items.iter().find(|item| item.role() == Some(entry));
                let own_name = item.map_or("NAME", |item| item.name_and_brackets().0);
                return Err(self.fault(message![
                    format!("{name} has {entry} but no {mirrored}; export both, "),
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
            format!("{name} is given along some axes only; export one value or all three; "),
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
            LoggedMaterial::Several => "several indices or a tensor".to_owned(),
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
