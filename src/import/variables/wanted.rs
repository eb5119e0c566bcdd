//! Sets aside what only a surface or a choice of domains would need.

use crate::base::message::{Message, Setting, message};
use crate::import::options::ImportOptions;
use crate::import::vocabulary::{Excuse, Fate, FileQuantity, Item, Label, has_vector, remedy};

/// What the points of a file may turn out to be.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum PointsMayBe {
    /// A volume, a surface with normals, or the faces of a box.
    Anything,
    /// A volume, or a surface with normals.
    NoBox,
    /// The nodes of a mesh.
    Nodes,
}

fn holds(items: &[Item], quantity: FileQuantity) -> bool {
    items.iter().any(|item| item.holds(quantity))
}

fn set_aside(items: &mut [Item], quantities: &[FileQuantity], reason: &'static str) {
    for item in items {
        if quantities.iter().any(|quantity| item.holds(*quantity)) {
            item.set_aside(Excuse::harmless(reason));
        }
    }
}

pub(crate) fn set_aside_surface(items: &mut [Item]) {
    let quantities = [
        FileQuantity::Magnetic,
        FileQuantity::Normal,
        FileQuantity::Area,
    ];
    set_aside(items, &quantities, "only a surface needs it");
}

/// H stays only in a file that is taken for a surface.
pub(crate) fn keep_wanted(
    items: &mut [Item],
    options: &ImportOptions,
    points: PointsMayBe,
) -> Result<(), Message> {
    use FileQuantity::{Area, Current, Domain, Index, Magnetic, Normal};
    use FileQuantity::{Permittivity, Polarisation, Position, Weight};

    if options.selection.domains.is_empty() {
        set_aside(items, &[Domain], "no domain is chosen");
    } else if !holds(items, Domain) {
        return Err(message![
            Setting::Domain,
            " is given, but the file has no `domain`; ",
            remedy(items, &[Domain])
        ]);
    }
    if points == PointsMayBe::Nodes {
        set_aside(items, &[Position, Weight], "the mesh gives it");
        set_aside_surface(items);
        return Ok(());
    }

    if holds(items, Area) && holds(items, Magnetic) && !holds(items, Normal) {
        take_nx_for_normal(items);
    }
    let has_volume_data = [Current, Polarisation, Permittivity, Index, Weight]
        .into_iter()
        .any(|quantity| holds(items, quantity));
    if holds(items, Area) && holds(items, Normal) && (holds(items, Magnetic) || !has_volume_data) {
        has_vector(items, Normal)?;
        if has_vector(items, Magnetic)? && has_vector(items, FileQuantity::Electric)? {
            return Ok(());
        }
        return Err(message![
            "normals and areas mark a surface, which needs E and H; export all their components; ",
            remedy(items, &[FileQuantity::Electric, Magnetic])
        ]);
    }
    set_aside(
        items,
        &[Normal, Area],
        "a surface needs both normals and areas",
    );
    let has_both_fields = [FileQuantity::Electric, Magnetic]
        .into_iter()
        .all(|field| has_vector(items, field) == Ok(true));
    let may_be_box = points == PointsMayBe::Anything && options.material.is_none();
    if !may_be_box || has_volume_data || !has_both_fields {
        set_aside_surface(items);
    }
    Ok(())
}

/// Beside areas and H, `nx` can only be what COMSOL and most scripts call a normal.
fn take_nx_for_normal(items: &mut [Item]) {
    for item in items.iter_mut().filter(|item| item.has_numbers()) {
        let name = item.name_and_brackets().0.to_lowercase();
        if let Some(axis) = ["nx", "ny", "nz"].iter().position(|known| *known == name)
            && item.label().is_none()
        {
            item.fate = Fate::Holds(Label::of(FileQuantity::Normal.along(axis)));
        }
    }
}
