//! A sphere's exact field on a grid or a surface, in the layouts that `decompose` reads.

mod cube;
mod surface;

use std::io::Write;
use std::ops::{Range, RangeInclusive};

use crate::base::constants::SPEED_OF_LIGHT;
use crate::base::error::{Error, Result, refuse, refuse_past_limit};
use crate::base::sweep;
use crate::base::wording::{brief, exact};
use crate::model::case::{Illumination, Sphere, limits};
use crate::model::mie::Solution;
use crate::output::writers::csv::{self, Record};
use crate::output::writers::npz::NpzWriter;
use cube::CubeOfNodes;
use surface::SurfaceRule;

/// From the fewest that have a node inside the sphere, to a cube that `decompose` still reads.
const RESOLUTIONS: RangeInclusive<usize> = 4..=301;
/// Nodes evaluated by one task.
const CHUNK: usize = 512;
/// In radii of the sphere.
const SURFACE_RADIUS: f64 = 1.25;

/// The nodes around a sphere at which its field is exported: a cube of them, or a closed surface.
#[derive(Clone, Debug)]
pub struct ExportGrid {
    sphere: Sphere,
    light: Illumination,
    solution: Solution,
    nodes: ExportedNodes,
}

#[derive(Clone, Debug)]
enum ExportedNodes {
    Cube(CubeOfNodes),
    Surface(SurfaceRule),
}

fn check_resolution(resolution: usize) -> Result<()> {
    if !RESOLUTIONS.contains(&resolution) {
        refuse_past_limit!(
            "a resolution of {resolution} is outside the limit; \
             use {} to {} nodes along each axis",
            RESOLUTIONS.start(),
            RESOLUTIONS.end()
        );
    }
    Ok(())
}

impl ExportGrid {
    /// `resolution` nodes along each axis (4 to 301; an odd number puts one at the origin), from
    /// -`extent_nm` to `extent_nm`. By default the outermost lie half a step outside the sphere.
    ///
    /// # Errors
    /// Fails if the extent cuts the sphere, the resolution is outside its limits, or the sphere
    /// cannot be solved.
    pub fn new(
        sphere: &Sphere,
        wavelength_nm: f64,
        resolution: usize,
        extent_nm: Option<f64>,
    ) -> Result<Self> {
        check_resolution(resolution)?;
        let half_step_outside =
            sphere.radius_nm() * (resolution - 1) as f64 / (resolution - 2) as f64;
        let extent_nm = extent_nm.unwrap_or(half_step_outside);
        limits::check_length("extent", extent_nm)?;
        if extent_nm < sphere.radius_nm() {
            refuse!(
                "an extent of {} nm cuts the sphere; give at least its radius, {} nm",
                brief(extent_nm),
                brief(sphere.radius_nm())
            );
        }
        let solution = Solution::for_fields(sphere, wavelength_nm, &Illumination::Standard)?;
        solution.check_points(&[[extent_nm; 3]])?;
        let cube = CubeOfNodes::new(sphere, wavelength_nm, extent_nm, resolution)?;
        Ok(Self {
            sphere: sphere.clone(),
            light: Illumination::Standard,
            solution,
            nodes: ExportedNodes::Cube(cube),
        })
    }

    /// A Gauss rule with `resolution` rings (4 to 301) of twice as many nodes, on a concentric
    /// sphere of `radius_nm`; by default 1.25 times the sphere's own.
    ///
    /// # Errors
    /// Fails if the surface lies inside the sphere, the resolution is outside its limits, or the
    /// sphere cannot be solved.
    pub fn on_surface(
        sphere: &Sphere,
        wavelength_nm: f64,
        resolution: usize,
        radius_nm: Option<f64>,
    ) -> Result<Self> {
        check_resolution(resolution)?;
        let radius_nm = radius_nm.unwrap_or(SURFACE_RADIUS * sphere.radius_nm());
        limits::check_length("extent", radius_nm)?;
        // On the sphere itself, only the normal E would be the inner side's, and that is not used.
        if radius_nm < sphere.radius_nm() {
            refuse!(
                "a surface of {} nm lies inside the sphere; give at least its radius, {} nm",
                brief(radius_nm),
                brief(sphere.radius_nm())
            );
        }
        let solution = Solution::for_fields(sphere, wavelength_nm, &Illumination::Standard)?;
        solution.check_points(&[[radius_nm, 0.0, 0.0]])?;
        Ok(Self {
            sphere: sphere.clone(),
            light: Illumination::Standard,
            solution,
            nodes: ExportedNodes::Surface(SurfaceRule::new(radius_nm, resolution)),
        })
    }

    /// The same nodes, with the field under another `light`.
    ///
    /// # Errors
    /// Fails if the light does not fit the sphere, or is past a limit.
    pub fn under(self, light: Illumination) -> Result<Self> {
        let wavelength_nm = self.solution.wave().wavelength_nm();
        Ok(Self {
            solution: Solution::for_fields(&self.sphere, wavelength_nm, &light)?,
            light,
            ..self
        })
    }

    fn count(&self) -> usize {
        match &self.nodes {
            ExportedNodes::Cube(cube) => cube.count(),
            ExportedNodes::Surface(rule) => rule.count(),
        }
    }
}

/// Writes the total E in V/m at each node as CSV, under comments that give the wavelength and the
/// host. A cube has the index too; a surface has H in A/m, the normals and the areas.
///
/// # Errors
/// Fails if the output cannot be written.
pub fn export_csv(grid: &ExportGrid, mut writer: impl Write + Send) -> Result<()> {
    write_csv(grid, &mut writer)
}

/// Writes the same as a NumPy archive in SI, a cube in the layout of MENP, with the host's index as
/// `host`.
///
/// # Errors
/// Fails if the output cannot be written.
pub fn export_npz(grid: &ExportGrid, mut writer: impl Write + Send) -> Result<()> {
    write_npz(grid, &mut writer)
}

fn write_csv(grid: &ExportGrid, writer: &mut (dyn Write + Send)) -> Result<()> {
    // A material's path must start neither a new line nor a new cell of a spreadsheet.
    let sphere = grid
        .sphere
        .title_under(&grid.light)
        .replace(char::is_control, " ")
        .replace([',', ';'], " /");
    let wave = grid.solution.wave();
    let comments = format!(
        "# anapole-export/1: {sphere}\n# wavelength_nm = {}\n# host = {}\n# points = {}\n",
        exact(wave.wavelength_nm()),
        wave.host(),
        grid.count()
    );
    writer
        .write_all(comments.as_bytes())
        .map_err(Error::Write)?;
    let rows = |positions: Range<usize>| {
        let first = positions.start;
        match &grid.nodes {
            ExportedNodes::Cube(cube) => rows(first, &cube.nodes(&grid.solution, positions)?),
            ExportedNodes::Surface(rule) => rows(first, &rule.nodes(&grid.solution, positions)?),
        }
    };
    sweep::stream(grid.count(), CHUNK, rows, |bytes| {
        writer.write_all(&bytes).map_err(Error::Write)
    })?;
    writer.flush().map_err(Error::Write)
}

/// The `first` of the nodes is that row of the table.
fn rows(first: usize, nodes: &[impl Record]) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    for (position, node) in (first..).zip(nodes) {
        csv::append(&mut bytes, position, node)?;
    }
    Ok(bytes)
}

fn write_npz(grid: &ExportGrid, writer: &mut (dyn Write + Send)) -> Result<()> {
    let wave = grid.solution.wave();
    let mut archive = NpzWriter::new(writer);
    archive.add_list("f", &[SPEED_OF_LIGHT * 1e9 / wave.wavelength_nm()])?;
    archive.add_list("host", &[wave.host()])?;
    match &grid.nodes {
        ExportedNodes::Cube(cube) => cube.write_arrays(&grid.solution, &mut archive)?,
        ExportedNodes::Surface(rule) => rule.write_arrays(&grid.solution, &mut archive)?,
    }
    archive.finish()
}
