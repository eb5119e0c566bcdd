//! The pictures of what was read: cuts through ε and |J|.

use crate::base::wording::{AXIS_NAMES, SpectralValue, brief, to_three_digits};
use crate::numeric::source::{Cut, Cuts};
use crate::output::plot::{MapRow, Point, SmallMap};

/// That of ε is left out for a source that gives J itself.
pub(crate) fn map_rows(cuts: &Cuts, wavelength_nm: f64) -> Vec<MapRow> {
    let row = |name: &str, colour_label: &str, values: fn(&Cut) -> &Vec<f64>| MapRow {
        heading: format!(
            "{name} as read, at {} (+ origin, grey: no data)",
            SpectralValue::of(wavelength_nm)
        ),
        colour_label: colour_label.to_owned(),
        maps: cuts
            .planes
            .iter()
            .map(|cut| small_map(cuts, cut, values(cut)))
            .collect(),
    };
    let mut rows = Vec::new();
    let mut permittivities = cuts.planes.iter().flat_map(|cut| &cut.permittivity);
    if permittivities.any(|value| value.is_finite()) {
        rows.push(row("permittivity", "Re ε", |cut| &cut.permittivity));
    }
    if cuts.is_of_surface {
        rows.push(row("surface current", "|ν × H| (A/m)", |cut| {
            &cut.current
        }));
    } else {
        rows.push(row("current", "|J| (A/m^{2})", |cut| &cut.current));
    }
    rows
}

fn small_map(cuts: &Cuts, cut: &Cut, values: &[f64]) -> SmallMap {
    let in_plane = |point_nm: [f64; 3]| Point {
        x: point_nm[cut.across],
        y: point_nm[cut.up],
    };
    let plane_nm = to_three_digits(cut.plane_nm, cuts.half_width_nm);
    SmallMap {
        title: format!("{} = {} nm", AXIS_NAMES[cut.normal], brief(plane_nm)),
        x_label: format!("{} (nm)", AXIS_NAMES[cut.across]),
        y_label: AXIS_NAMES[cut.up].to_owned(),
        centre: in_plane(cuts.centre_nm),
        half_width: cuts.half_width_nm,
        values: values.to_vec(),
        mark: in_plane(cuts.origin_nm),
    }
}
