//! Sets aside what only a surface or a choice of domains would need.

use crate::base::message::{Message, Setting, message};
use crate::import::options::ImportOptions;
use crate::import::vocabulary::{
    Item, Label, Profile, Quantity, Usage, has_vector, holds, remedy, set_aside, set_aside_surface,
};

/// H stays only in a file that is taken for a surface.
pub(crate) fn keep_wanted(
    items: &mut [Item],
    options: &ImportOptions,
    profile: &Profile,
) -> Result<(), Message> {
    use Quantity::{Area, Current, Domain, Index, Magnetic, Normal};
    use Quantity::{Permittivity, Polarisation, Position, Weight};

    if options.selection.domains.is_empty() {
        set_aside(items, &[Domain], "no domain is chosen");
    } else if !holds(items, Domain) {
        return Err(message![
            Setting::Domain,
            " is given, but the file has no `domain`; ",
            remedy(items, &[Domain])
        ]);
    }
    if profile.is_mesh() {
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
        if has_vector(items, Magnetic)? && has_vector(items, Quantity::Electric)? {
            return Ok(());
        }
        return Err(message![
            "normals and areas mark a surface, which needs E and H; export all their components; ",
            remedy(items, &[Quantity::Electric, Magnetic])
        ]);
    }
    set_aside(
        items,
        &[Normal, Area],
        "a surface needs both normals and areas",
    );
    let has_both_fields = [Quantity::Electric, Magnetic]
        .into_iter()
        .all(|field| has_vector(items, field) == Ok(true));
    // E and H alone may lie on the faces of a box. Only the points will show whether they do.
    if options.material.is_some() || has_volume_data || !has_both_fields {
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
            item.usage = Usage::Holds(Label::of(Quantity::Normal.along(axis)));
        }
    }
}
