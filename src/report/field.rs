//! The report of `field`.

use std::ops::Range;

use serde::Serialize;

use super::csv::{Record, Row};
use super::spectrum::column;
use super::table::Input;
use super::{MapStyle, Outputs, Summary, case_warnings, colour_map};
use crate::case::{Case, limits};
use crate::error::{Result, brief, refuse};
use crate::field::{Field, FieldMap};
use crate::mie::{Solution, check_case};
use crate::plot::{Figure, Panel};

const CHUNK: usize = 512;
const SHOWN_POINTS: usize = 8;

/// Where to evaluate the field.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub enum FieldRequest {
    /// At these points in nm, for every wavelength. This has no picture.
    #[serde(rename = "points_nm")]
    Points(Vec<[f64; 3]>),
    /// On a plane, at a single wavelength.
    #[serde(untagged, serialize_with = "map_alone")]
    Map(FieldMap, MapStyle),
}

impl FieldRequest {
    fn points_nm(&self, positions: Range<usize>) -> Vec<[f64; 3]> {
        match self {
            Self::Points(points) => points[positions].to_vec(),
            Self::Map(map, _) => positions.map(|position| map.point_nm(position)).collect(),
        }
    }
}

fn map_alone<S: serde::Serializer>(map: &FieldMap, _: &MapStyle, serializer: S) -> Result<S::Ok, S::Error> {
    map.serialize(serializer)
}

#[derive(Clone, Copy, Serialize)]
struct FieldPoint {
    wavelength_nm: f64,
    point_nm: [f64; 3],
    #[serde(flatten)]
    field: Field,
}

/// Evaluates the total field and streams its report.
pub fn report_field(case: &Case, request: &FieldRequest, mut outputs: Outputs) -> Result<Summary> {
    let wavelengths = case.wavelengths.count();
    // The points that lie farthest out, and how many there are in all.
    let (outermost, each) = match request {
        FieldRequest::Points(_) if outputs.plot.is_some() => {
            refuse!("single points make no picture; give --plane, or drop --plot")
        }
        FieldRequest::Points(points) if points.is_empty() => refuse!("there is no point; give at least one"),
        FieldRequest::Points(points) => (&points[..], points.len()),
        FieldRequest::Map(..) if wavelengths > 1 => {
            refuse!("a plane takes one wavelength, not {wavelengths}; choose it with --wavelength")
        }
        FieldRequest::Map(map, _) => (&[map.point_nm(0)][..], map.count()),
    };
    let count = wavelengths.saturating_mul(each);
    if count > limits::POINTS {
        refuse!(Limit: "{each} points at {wavelengths} wavelengths are past the limit of {} values; ask for fewer", limits::POINTS);
    }
    check_case(case, false)?;
    let solve = |wavelength_nm| Solution::for_fields(&case.sphere, wavelength_nm);
    // The limits on points are tightest at the shortest wavelength.
    let shortest = solve(case.wavelengths.span_nm().0)?;
    shortest.check_points(outermost)?;

    let evaluate = |positions: Range<usize>| {
        let mut results = Vec::with_capacity(positions.len());
        while results.len() < positions.len() {
            let (next, left) = (positions.start + results.len(), positions.len() - results.len());
            let (wavelength_nm, first) = (case.wavelengths.at(next / each), next % each);
            let points = request.points_nm(first..each.min(first + left));
            let fields =
                if wavelengths == 1 { shortest.fields(&points)? } else { solve(wavelength_nm)?.fields(&points)? };
            results.extend(points.into_iter().zip(fields).map(|(point_nm, field)| FieldPoint {
                wavelength_nm,
                point_nm,
                field,
            }));
        }
        Ok(results)
    };
    let mut picture = match request {
        FieldRequest::Map(map, style) if outputs.plot.is_some() => {
            Some((colour_map(&shortest, map, style), style.resolved(map)))
        }
        _ => None,
    };
    let (mut first, mut strongest) = (Vec::new(), [(-1.0, [0.0; 3], 0.0); 2]);
    outputs.begin("field", &Input { case, options: request })?;
    outputs.stream(count, CHUNK, evaluate, |point| {
        if count <= SHOWN_POINTS {
            first.push(*point);
        }
        for (strongest, vector) in strongest.iter_mut().zip([point.field.e, point.field.h]) {
            let size: f64 = vector.iter().map(|component| component.norm_sqr()).sum();
            if size > strongest.0 {
                *strongest = (size, point.point_nm, point.wavelength_nm);
            }
        }
        if let Some((picture, style)) = &mut picture {
            style.add(picture, &point.field);
        }
    })?;
    let warnings = case_warnings(case);
    outputs.end(&warnings, Ok)?;
    outputs.finish(|| {
        Ok(Figure {
            title: case.sphere.to_string(),
            columns: 1,
            panels: picture.map(|(map, _)| Panel::Map(map)).into_iter().collect(),
        })
    })?;

    let mut text = format!("{}\n", case.sphere);
    text.extend(first.iter().map(FieldPoint::text));
    for ((size, point_nm, wavelength_nm), name) in
        strongest.into_iter().zip(["E/E0", "H/H0"]).filter(|_| first.is_empty())
    {
        text += &format!(
            "largest |{name}| of {count} values: {} at ({}) nm, λ = {} nm\n",
            brief(size.sqrt()),
            point_nm.map(brief).join(", "),
            brief(wavelength_nm)
        );
    }
    Ok(Summary { text, warnings, verdict: None })
}

impl FieldPoint {
    fn text(&self) -> String {
        let place = format!("at ({}) nm, λ = {} nm", self.point_nm.map(brief).join(", "), brief(self.wavelength_nm));
        let mut text = format!("\n{place}\n {:>12}{:>12}{:>12}{:>12}\n", "Re E/E0", "Im E/E0", "Re H/H0", "Im H/H0");
        for ((axis, e), h) in ['x', 'y', 'z'].into_iter().zip(self.field.e).zip(self.field.h) {
            text += &format!("{axis}{}\n", [e.re, e.im, h.re, h.im].map(|value| column(value + 0.0)).concat());
        }
        text
    }
}

impl Record for FieldPoint {
    fn cells(&self, row: &mut Row) -> Result<()> {
        row.number("wavelength_nm", self.wavelength_nm)?;
        row.position(self.point_nm)?;
        row.vector("E", &self.field.e)?;
        row.vector("H", &self.field.h)
    }
}
