//! The two routes to the multipoles of a grid, and the tests of the field that go with each.
//!
//! By default the current is integrated. The field is then tested against Maxwell's equations, and a
//! thinned shell, where there is room for one, measures the error of the current. On the shell
//! route the whole shell stands for the source, as any surface would.

use super::analysis::Analysis;
use super::options::DecomposeOptions;
use super::shell::{ShellComparison, TestedShell};
use crate::analysis::maxwell::{Faces, MaxwellCheck, MaxwellVerdict, check_grid, check_surface};
use crate::base::error::{Error, Result};
use crate::base::message::{Message, Setting, message};
use crate::base::warning::{Contradiction, Doubt};
use crate::numeric::source::{
    Bounds, NodeField, Route, Sampler, Shell, ShellGrid, ShellNodes, Source,
};

/// The layers of host for five-point differences, and for three-point ones.
const THICK: usize = 5;
const THIN: usize = 3;
/// A shell from E alone lies in the host if its fit leaves less than this residual.
const IN_HOST: f64 = 0.1;
/// Five layers are taken for host unless three leave this many times less.
const FAR_LESS: f64 = 2.0;

/// The results of one source, with the shell that they come from on that route.
pub(super) struct Routed {
    pub analysis: Analysis,
    pub shell: Option<Shell>,
}

fn fault(cause: Message) -> Error {
    Error::Source { point: None, cause }
}

/// `lists_series` says whether the result shows the series.
pub(super) fn follow(
    source: &Source,
    options: &DecomposeOptions,
    lists_series: bool,
) -> Result<Routed> {
    let sampler = Sampler::new(source, options.origin_nm)?;
    let mut routed = if options.route == Route::Shell && source.geometry().areas().is_none() {
        by_shell(&sampler, options, lists_series)?
    } else {
        Routed {
            analysis: by_current(&sampler, options, lists_series)?,
            shell: None,
        }
    };
    let analysis = &mut routed.analysis;
    analysis.doubts.splice(0..0, analysis.point.maxwell.doubt());
    Ok(routed)
}

/// For a surface, that is the current which stands for its field.
fn by_current(
    sampler: &Sampler,
    options: &DecomposeOptions,
    lists_series: bool,
) -> Result<Analysis> {
    let source = sampler.source;
    if source.is_field_alone() {
        return Err(fault(message![
            "E alone makes no current; give the permittivity, or ",
            Setting::Route,
            " shell"
        ]));
    }
    let mut analysis = Analysis::of(source, options, lists_series)?;
    if let Some(sums) = sampler.surface_sums() {
        analysis.point.maxwell = check_surface(source, &sums);
        return Ok(analysis);
    }
    let field = match NodeField::new(sampler, analysis.survey.extent.bounds) {
        Ok(field) => field,
        Err(reason) => {
            analysis.point.maxwell = MaxwellCheck::unchecked(reason);
            return Ok(analysis);
        }
    };

    // The faces of an array's cell need not lie in the host.
    let is_isolated = options.array.is_none();
    let mut faces = Faces::Unremarkable;
    if is_isolated && analysis.survey.current_on_faces > 0.0 {
        faces = Faces::of(&field, &source.wave());
    }
    analysis.point.maxwell = check_grid(source, &field, faces);
    if let Faces::NearlyHost(index) = faces {
        analysis.doubts.insert(0, Doubt::NearlyHost { index });
    }
    if is_isolated && source.eigenmode().is_none() && !analysis.point.maxwell.is_contradicted() {
        compare_with_shell(&mut analysis, &field, source, options)?;
    }
    Ok(analysis)
}

/// Nothing unless the grid has room for one around the particle.
fn shell_around_particle(field: &NodeField, nodes: ShellNodes) -> Option<Shell> {
    let grid = ShellGrid::new(field)?;
    let room = grid.host_layers();
    let layers = [THICK, THIN].into_iter().find(|layers| *layers <= room)?;
    grid.shell(layers, nodes)
}

fn compare_with_shell(
    analysis: &mut Analysis,
    field: &NodeField,
    source: &Source,
    options: &DecomposeOptions,
) -> Result<()> {
    let Some(shell) = shell_around_particle(field, ShellNodes::Thinned) else {
        return Ok(());
    };
    let shell = TestedShell::new(shell, source)?;
    if shell.residual() >= IN_HOST {
        return Ok(());
    }
    let multipoles = shell.multipoles(source, options)?;
    let uncertainty_nm = shell.uncertainty_nm(&multipoles.wave);
    let comparison = ShellComparison::new(&analysis.point.multipoles, &multipoles, &shell);
    analysis
        .doubts
        .extend(comparison.doubt(&analysis.point.multipoles, uncertainty_nm));
    analysis.point.shell = Some(comparison);
    Ok(())
}

fn by_shell(sampler: &Sampler, options: &DecomposeOptions, lists_series: bool) -> Result<Routed> {
    let source = sampler.source;
    let field = NodeField::new(sampler, Bounds::EVERYWHERE).map_err(|reason| {
        fault(message![
            Setting::Route,
            format!(" shell needs E on a grid, but {reason}; drop it")
        ])
    })?;
    let (shell, check) = if source.is_field_alone() {
        shell_of_field_alone(field, source)?
    } else {
        shell_of_known_particle(field, source)?
    };
    let mut analysis = Analysis::of(&shell.shell.source(source)?, options, lists_series)?;
    if !check.is_contradicted() {
        analysis.doubts.extend(shell.doubt(&analysis.point));
    }
    analysis.point.maxwell = check;
    Ok(Routed {
        analysis,
        shell: Some(shell.shell),
    })
}

/// The permittivity or the current shows where the host is.
fn shell_of_known_particle(
    field: NodeField,
    source: &Source,
) -> Result<(TestedShell, MaxwellCheck)> {
    let particle = field.bounds_of_particle();
    let field = field.around(particle);
    let faces = Faces::of(&field, &source.wave());
    let check = check_grid(source, &field, faces);
    let Some(shell) = shell_around_particle(&field, ShellNodes::All) else {
        let mut cause = no_room();
        if let Faces::NearlyHost(index) = faces {
            cause = Doubt::NearlyHost { index }.message();
        }
        return Err(refusal(cause, &check));
    };
    let shell = TestedShell::new(shell, source)?;
    if check.verdict == MaxwellVerdict::Unchecked {
        let check = shell.check_beside(check, source)?;
        return Ok((shell, check));
    }
    Ok((shell, check))
}

/// Only the field itself can show whether its outer layers are host.
fn shell_of_field_alone(field: NodeField, source: &Source) -> Result<(TestedShell, MaxwellCheck)> {
    let Some(grid) = ShellGrid::new(&field) else {
        return Err(fault(no_room()));
    };
    let mut best: Option<TestedShell> = None;
    for layers in [THICK, THIN] {
        let Some(shell) = grid.shell(layers, ShellNodes::All) else {
            continue;
        };
        let shell = TestedShell::new(shell, source)?;
        if best
            .as_ref()
            .is_none_or(|thick| FAR_LESS * shell.misfit(source) < thick.misfit(source))
        {
            best = Some(shell);
        }
    }
    let Some(shell) = best else {
        return Err(fault(no_room()));
    };

    let is_in_host = shell.residual() < IN_HOST;
    // Without a shell to trust, the thicker layers may still show transposed axes or a wrong wall.
    let layers = if is_in_host {
        shell.shell.layers
    } else {
        THICK
    };
    let particle = grid.inside(layers).unwrap_or(Bounds::EVERYWHERE);
    let check = check_grid(source, &field.around(particle), Faces::Unremarkable);
    if !is_in_host {
        let cause = message![
            format!(
                "E in the outer layers of the grid does not solve Maxwell's equations in one \
                 medium, but for {:.0}%; the shell needs {THIN} layers of host on every side, \
                 without substrate, absorber or source. Enlarge the box, or crop it with ",
                100.0 * shell.residual()
            ),
            Setting::Within
        ];
        return Err(refusal(cause, &check));
    }
    let check = shell.check_beside(check, source)?;
    Ok((shell, check))
}

impl TestedShell {
    /// The `grid`'s own check, with the verdict of the shell unless that check is a contradiction.
    fn check_beside(&self, grid: MaxwellCheck, source: &Source) -> Result<MaxwellCheck> {
        let mut surface = check_surface(&self.shell.source(source)?, &self.sums);
        // This H comes from E, so the host and the wavelength show only as their product.
        if let Some(Contradiction::OtherHost { stated, fitted }) = surface.contradiction {
            surface.contradict(Contradiction::OtherScale {
                factor: fitted / stated,
                wavelength_nm: source.wave().wavelength_nm(),
                host: stated,
                is_of_one_medium: true,
            });
        }
        if grid.is_contradicted() || surface.verdict == MaxwellVerdict::Unchecked {
            return Ok(MaxwellCheck {
                surface: surface.surface,
                ..grid
            });
        }
        Ok(MaxwellCheck {
            materials: grid.materials,
            divergence: grid.divergence,
            ..surface
        })
    }
}

fn no_room() -> Message {
    message![
        format!(
            "there is no room for a shell, which needs E in {THIN} whole layers of host beyond the \
             particle on every side, and better {THICK}; enlarge the box, check "
        ),
        Setting::Host,
        ", or drop ",
        Setting::Route,
        " shell"
    ]
}

/// A contradiction explains more than the `cause` that it led to.
fn refusal(cause: Message, check: &MaxwellCheck) -> Error {
    match &check.contradiction {
        Some(contradiction) => fault(message![
            "no shell can be made, since ",
            contradiction.message()
        ]),
        None => fault(cause),
    }
}
