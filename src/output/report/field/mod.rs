//! The report of `field`.

mod plot;

use std::ops::Range;

use serde::Serialize;

use super::labels::{column, column_heading};
use super::outputs::{Outputs, Summary};
use super::table::CaseInput;
use crate::analysis::sphere_doubts::case_doubts;
use crate::base::error::{Result, refuse, refuse_past_limit};
use crate::base::message::message;
use crate::base::sweep;
use crate::base::wording::{AXIS_NAMES, brief, coordinates};
use crate::model::case::{Case, Vector, limits};
use crate::model::mie::{Purpose, Solution, check_case};
use crate::numeric::field::{Field, FieldMap};
use crate::output::plot::{Figure, Panel};
use crate::output::writers::csv::{Record, Row};
pub(crate) use plot::MapPainter;
pub use plot::{Arrows, Component, MapStyle};

/// Values evaluated by one task.
const CHUNK: usize = 512;
/// Of more values than this, the summary gives only the largest.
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
    /// The points at each wavelength.
    fn count(&self) -> usize {
        match self {
            Self::Points(points) => points.len(),
            Self::Map(map, _) => map.count(),
        }
    }

    /// Refuses what cannot be done at that many `wavelengths`, or with a plot.
    fn check(&self, wavelengths: usize, wants_plot: bool) -> Result<()> {
        match self {
            Self::Points(_) if wants_plot => {
                refuse!("single points make no picture; ask for a plane, or for no plot")
            }
            Self::Points(points) if points.is_empty() => {
                refuse!("there is no point; give at least one")
            }
            Self::Map(..) if wavelengths > 1 => {
                refuse!("a plane takes one wavelength, not {wavelengths}; choose one")
            }
            _ => (),
        }
        let count = self.count();
        if wavelengths.saturating_mul(count) > limits::POINTS {
            refuse_past_limit!(
                "{count} points at {wavelengths} wavelengths are past the limit of {} values; \
                 ask for fewer",
                limits::POINTS
            );
        }
        Ok(())
    }

    fn points_nm(&self, positions: Range<usize>) -> Vec<[f64; 3]> {
        match self {
            Self::Points(points) => points[positions].to_vec(),
            Self::Map(map, _) => positions.map(|position| map.point_nm(position)).collect(),
        }
    }
}

fn map_alone<S: serde::Serializer>(
    map: &FieldMap,
    _: &MapStyle,
    serializer: S,
) -> Result<S::Ok, S::Error> {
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
///
/// # Errors
/// Fails if a point or a wavelength is past a limit, the request and the outputs do not fit each
/// other, or an output cannot be written.
pub fn report_field(case: &Case, request: &FieldRequest, mut outputs: Outputs) -> Result<Summary> {
    request.check(case.wavelengths.count(), outputs.wants_plot())?;
    check_case(case, Purpose::Series)?;
    // The limits on points are tightest at the shortest wavelength.
    let at_shortest = Solution::for_fields(
        &case.sphere,
        case.wavelengths.span().shortest_nm,
        &case.light,
    )?;
    let mut painter = None;
    match request {
        FieldRequest::Points(points) => at_shortest.check_points(points)?,
        FieldRequest::Map(map, style) => {
            // The first node is a corner, and so lies farthest out.
            at_shortest.check_points(&[map.point_nm(0)])?;
            painter = outputs
                .wants_plot()
                .then(|| MapPainter::new(&at_shortest, map, style));
        }
    }

    let count = case.wavelengths.count() * request.count();
    let mut text = FieldText::new(count);
    let compute = |positions| evaluate(case, request, &at_shortest, positions);
    let digest = |point: &FieldPoint| {
        text.add(point);
        if let Some(painter) = &mut painter {
            painter.add(&point.field);
        }
    };
    outputs.begin(
        "field",
        &CaseInput {
            case,
            options: request,
        },
    )?;
    outputs.stream(count, CHUNK, compute, digest)?;

    let doubts = case_doubts(case);
    let title = case.title();
    outputs.end(&doubts, Ok)?;
    outputs.finish(painter.map(|painter| Figure {
        title: title.clone(),
        columns: 1,
        panels: vec![Panel::Map(painter.picture)],
    }))?;
    Ok(Summary::new(
        message![title, "\n", case.sphere.unused_lines(), text.lines()],
        doubts,
        None,
    ))
}

/// The values at some `positions`, counted over every point of one wavelength after another.
fn evaluate(
    case: &Case,
    request: &FieldRequest,
    at_shortest: &Solution,
    positions: Range<usize>,
) -> Result<Vec<FieldPoint>> {
    let mut results = Vec::with_capacity(positions.len());
    for (set, points) in sweep::rows_of(positions, request.count()) {
        let wavelength_nm = case.wavelengths.at(set);
        let points_nm = request.points_nm(points);
        let fields = if case.wavelengths.count() == 1 {
            at_shortest.fields(&points_nm)?
        } else {
            Solution::for_fields(&case.sphere, wavelength_nm, &case.light)?.fields(&points_nm)?
        };
        for (point_nm, field) in points_nm.into_iter().zip(fields) {
            results.push(FieldPoint {
                wavelength_nm,
                point_nm,
                field,
            });
        }
    }
    Ok(results)
}

/// Where a field is largest so far.
#[derive(Clone, Copy)]
struct Strongest {
    square: f64,
    point_nm: [f64; 3],
    wavelength_nm: f64,
}

impl Strongest {
    const NONE: Self = Self {
        square: -1.0,
        point_nm: [0.0; 3],
        wavelength_nm: 0.0,
    };

    fn add(&mut self, vector: &Vector, point: &FieldPoint) {
        let square: f64 = vector.iter().map(|component| component.norm_sqr()).sum();
        if square > self.square {
            *self = Self {
                square,
                point_nm: point.point_nm,
                wavelength_nm: point.wavelength_nm,
            };
        }
    }

    fn line(&self, name: &str, count: usize) -> String {
        let location = location_text(self.point_nm, self.wavelength_nm);
        format!(
            "largest |{name}| of {count} values: {} {location}\n",
            brief(self.square.sqrt())
        )
    }
}

/// What the summary shows of `count` values.
struct FieldText {
    count: usize,
    shown: Vec<FieldPoint>,
    strongest_e: Strongest,
    strongest_h: Strongest,
}

impl FieldText {
    fn new(count: usize) -> Self {
        Self {
            count,
            shown: Vec::new(),
            strongest_e: Strongest::NONE,
            strongest_h: Strongest::NONE,
        }
    }

    fn add(&mut self, point: &FieldPoint) {
        if self.count <= SHOWN_POINTS {
            self.shown.push(*point);
        }
        self.strongest_e.add(&point.field.e, point);
        self.strongest_h.add(&point.field.h, point);
    }

    fn lines(&self) -> String {
        if self.shown.is_empty() {
            return self.strongest_e.line("E/E0", self.count)
                + &self.strongest_h.line("H/H0", self.count);
        }
        let headings = ["Re E/E0", "Im E/E0", "Re H/H0", "Im H/H0"]
            .map(column_heading)
            .concat();
        let mut text = String::new();
        for FieldPoint {
            wavelength_nm,
            point_nm,
            field,
        } in &self.shown
        {
            text += &format!(
                "\n{}\n {headings}\n",
                location_text(*point_nm, *wavelength_nm)
            );
            for ((axis, e), h) in AXIS_NAMES.into_iter().zip(field.e).zip(field.h) {
                // Adding 0 takes the sign off -0.
                let columns = [e.re, e.im, h.re, h.im].map(|value| column(value + 0.0));
                text += &format!("{axis}{}\n", columns.concat());
            }
        }
        text
    }
}

fn location_text(point_nm: [f64; 3], wavelength_nm: f64) -> String {
    format!(
        "at ({}) nm, λ = {} nm",
        coordinates(point_nm),
        brief(wavelength_nm)
    )
}

impl Record for FieldPoint {
    fn cells(&self, row: &mut Row) -> Result<()> {
        row.number("wavelength_nm", self.wavelength_nm)?;
        row.position(self.point_nm)?;
        row.vector("E", &self.field.e)?;
        row.vector("H", &self.field.h)
    }
}
