//! Turns each command's arguments into a call of the library.

use std::io::Write;

use anapole::light::LightSettings;
use anapole::{
    Case, Claim, Error, ExportGrid, FieldMap, FieldRequest, FindRequest, MapStyle, Preset,
    Reference, Result, SpectrumOptions, Tolerance, Verdict, VerifyOptions, Wavelengths,
};
use clap::CommandFactory;

use super::arguments::{
    Arguments, Command, DecomposeArguments, ExportArguments, FieldArguments, FindArguments,
    PaperArguments, SpectrumArguments, VerifyArguments,
};
use super::destination::{Destination, Destinations, cannot_write};
use super::field_file::field_inputs;
use super::output::conclude;
use super::sphere::material_files;
use super::terminal::{print, with_progress};

/// A map shows this many radii by default.
const MAP_EXTENT: f64 = 1.5;
/// What a mesh can be expected to reach.
const SIMULATION_RTOL: f64 = 0.05;

/// The verdict, if the command compares anything.
type Outcome = Result<Option<Verdict>>;

pub fn run(arguments: Arguments) -> Outcome {
    // 0 stands for all cores. The main thread joins the pool, so that `--threads 1` is one thread.
    rayon::ThreadPoolBuilder::new()
        .num_threads(arguments.threads.map_or(0, usize::from))
        .use_current_thread()
        .build_global()
        .map_err(|error| {
            Error::Invalid(format!(
                "cannot start the threads: {error}; give fewer --threads"
            ))
        })?;
    match arguments.command {
        Command::Verify(arguments) => verify(arguments),
        Command::Spectrum(arguments) => spectrum(arguments),
        Command::Field(arguments) => field(arguments),
        Command::Find(arguments) => find(arguments),
        Command::Decompose(arguments) => decompose(*arguments),
        Command::Paper(arguments) => paper(arguments),
        Command::Export(arguments) => export(arguments),
        Command::Pattern(arguments) => arguments.run(),
        Command::Probe(arguments) => arguments.run(),
        Command::Audit(arguments) => arguments.run(),
        Command::Presets { name } => presets(name),
        Command::Completions { shell } => completions(shell),
    }
}

fn verify(arguments: VerifyArguments) -> Outcome {
    let mut tolerance = Tolerance::relative(arguments.rtol)?;
    if let Some(budget) = arguments.max_evaluations {
        tolerance = tolerance.with_max_evaluations(budget)?;
    }
    let case = arguments.sphere.case(&arguments.light.settings())?;
    let mut options = VerifyOptions::new(arguments.expansion.expansion()?, tolerance);
    options.tensors = arguments.expansion.tensors;
    options.convention = arguments.expansion.convention;
    let inputs = arguments.sphere.inputs(&case);
    arguments.output.report(inputs, |outputs| {
        anapole::report_verify(&case, options, outputs)
    })
}

fn spectrum(arguments: SpectrumArguments) -> Outcome {
    let case = arguments.sphere.case(&arguments.light.settings())?;
    let expansion = arguments.expansion.expansion()?;
    let mut options = SpectrumOptions::new(expansion, arguments.intensities);
    options.tensors = arguments.expansion.tensors;
    options.convention = arguments.expansion.convention;
    let inputs = arguments.sphere.inputs(&case);
    arguments.output.report(inputs, |outputs| {
        anapole::report_spectrum(&case, options, outputs)
    })
}

fn field(arguments: FieldArguments) -> Outcome {
    let case = arguments.sphere.case(&arguments.light.settings())?;
    let request = field_request(&arguments, &case)?;
    let mut inputs = arguments.sphere.inputs(&case);
    inputs.extend(arguments.points);
    arguments.output.report(inputs, |outputs| {
        anapole::report_field(&case, &request, outputs)
    })
}

fn field_request(arguments: &FieldArguments, case: &Case) -> Result<FieldRequest> {
    if let Some(plane) = arguments.plane {
        let extent_nm = arguments
            .extent
            .unwrap_or(MAP_EXTENT * case.sphere.radius_nm());
        let map = FieldMap::new(plane, extent_nm, arguments.resolution)?;
        require_one_wavelength(case, "a plane")?;
        return Ok(FieldRequest::Map(
            map,
            MapStyle::new(arguments.component, arguments.arrows),
        ));
    }
    let points_nm = match &arguments.points {
        Some(file) => anapole::read_points_nm(file)?,
        None => arguments.point.clone(),
    };
    if arguments.output.has_plot() {
        return Err(Error::Invalid(
            "single points make no picture; give --plane, or drop --plot".into(),
        ));
    }
    Ok(FieldRequest::Points(points_nm))
}

fn only_wavelength(wavelengths: &Wavelengths) -> Option<f64> {
    if wavelengths.count() == 1 {
        wavelengths.iter().next()
    } else {
        None
    }
}

fn require_one_wavelength(case: &Case, job: &str) -> Result<f64> {
    let count = case.wavelengths.count();
    only_wavelength(&case.wavelengths).ok_or_else(|| {
        Error::Invalid(format!(
            "{job} takes one wavelength, not {count}; choose it with --wavelength"
        ))
    })
}

fn find(arguments: FindArguments) -> Outcome {
    let case = arguments.sphere.case(&LightSettings::default())?;
    let mut request = FindRequest::default();
    request.minima = arguments.min;
    request.maxima = arguments.max;
    request.anapoles = arguments.anapoles;
    request.thresholds = arguments.thresholds;
    let inputs = arguments.sphere.inputs(&case);
    let output = arguments.output.without_plot();
    output.report(inputs, |outputs| {
        anapole::report_find(&case, &request, outputs)
    })
}

fn decompose(arguments: DecomposeArguments) -> Outcome {
    let against = reference(&arguments)?;
    let mut options = arguments.field.options(&arguments.sphere.wave)?;
    // Beside a sphere the aperture is its beam's, and otherwise that of an objective at a substrate.
    options.na = arguments.light.na.filter(|_| against.is_none());
    options.against = against;
    options.array = arguments.array.array();
    let stack_files = arguments.stack.add_to(&mut options)?;
    options.tensors = arguments.expansion.tensors;
    options.convention = arguments.expansion.convention;
    options.expansion = arguments.expansion.expansion()?;

    let file = arguments.file;
    let mut inputs = field_inputs(&file, &options);
    inputs.extend(arguments.against);
    inputs.extend(stack_files);
    if let Some(reference) = &options.against {
        inputs.extend(material_files(reference.sphere()));
    }
    arguments.output.report(inputs, |outputs| {
        anapole::report_decompose(&file, &options, outputs)
    })
}

/// The sphere to compare a file with, if one is given.
fn reference(arguments: &DecomposeArguments) -> Result<Option<Reference>> {
    let mut light = arguments.light.settings();
    if !arguments.has_reference() {
        light.na = None;
        if light != LightSettings::default() {
            let message = "waves, beams and emitters describe the light on a sphere to compare with; \
                           add --against CASE or --layer, or give --direction and --polarisation instead";
            return Err(Error::Invalid(message.into()));
        }
        if arguments.rtol.is_some() {
            return Err(Error::Invalid(
                "--rtol has nothing to compare; add --against CASE or --layer".into(),
            ));
        }
        return Ok(None);
    }
    let parts = arguments
        .sphere
        .over(arguments.against.as_deref(), &light)?;
    let rtol = arguments.rtol.unwrap_or(SIMULATION_RTOL);
    let mut reference = Reference::new(parts.sphere, rtol)?.under(parts.light)?;
    if let Some(wavelength_nm) = parts.wavelengths.as_ref().and_then(only_wavelength) {
        reference = reference.with_wavelength_nm(wavelength_nm);
    }
    Ok(Some(reference))
}

fn paper(arguments: PaperArguments) -> Outcome {
    let folder = &arguments.out;
    // A folder that cannot be written to is refused before the work.
    std::fs::create_dir_all(folder)
        .and_then(|()| tempfile::tempfile_in(folder))
        .map_err(|error| cannot_write(folder, &error))?;
    let mut destinations = Destinations::new([]);
    let [mut copy_of_claims] = destinations.open_all([arguments.json])?;
    let paper = with_progress(destinations.has_stdout(), |progress| {
        anapole::paper(progress)
    })?;
    for (name, bytes) in &paper.files {
        write_whole(destinations.open(&folder.join(name))?, bytes)?;
        if let Some(copy) = copy_of_claims.take_if(|_| name == "claims.json") {
            write_whole(copy, bytes)?;
        }
    }

    let mut text = format!("{:<22}{:>8}{:>10}  status\n", "claim", "stated", "computed");
    for Claim {
        id,
        stated,
        computed,
        status,
        ..
    } in &paper.claims
    {
        text += &format!("{id:<22}{stated:>8}{computed:>10}  {status}\n");
    }
    let page = folder.join("index.html");
    text += &format!("\nThe figures and the evidence are in {}\n", page.display());
    conclude(destinations, &text, &[])?;
    Ok(None)
}

fn write_whole(mut destination: Destination, bytes: &[u8]) -> Result<()> {
    destination.outlives_reader = true;
    destination
        .write_all(bytes)
        .and_then(|()| destination.flush())
        .map_err(Error::Write)
}

fn export(arguments: ExportArguments) -> Outcome {
    let case = arguments.sphere.case(&arguments.light.settings())?;
    let wavelength_nm = require_one_wavelength(&case, "an export")?;
    let resolution = arguments.resolution;
    let (grid, description) = if arguments.surface {
        let grid =
            ExportGrid::on_surface(&case.sphere, wavelength_nm, resolution, arguments.extent)?;
        (
            grid,
            format!("E and H at {wavelength_nm} nm on a surface of {resolution} rings"),
        )
    } else {
        let grid = ExportGrid::new(&case.sphere, wavelength_nm, resolution, arguments.extent)?;
        (
            grid,
            format!("E and n at {wavelength_nm} nm on {resolution}³ nodes"),
        )
    };
    let grid = grid.under(case.light.clone())?;
    let mut destinations = Destinations::new(arguments.sphere.inputs(&case));
    let [csv, npz] = destinations.open_all([arguments.csv, arguments.npz])?;
    with_progress(destinations.has_stdout(), |progress| -> Result<()> {
        if let Some(writer) = csv {
            anapole::export_csv(&grid, writer)?;
        }
        progress(1, 2);
        if let Some(writer) = npz {
            anapole::export_npz(&grid, writer)?;
        }
        Ok(())
    })?;
    let text = format!("{}\n{description}\n", case.title());
    conclude(destinations, &text, &anapole::case_doubts(&case))?;
    Ok(None)
}

fn presets(name: Option<String>) -> Outcome {
    if let Some(name) = name {
        print(Case::preset(&name)?.to_toml().as_bytes())?;
        return Ok(None);
    }
    let mut text = String::new();
    for preset in Preset::ALL {
        let sphere = Case::preset(preset.name)?.sphere;
        text += &format!(
            "{:<7}{}\n{:<7}{sphere}\n",
            preset.name, preset.description, ""
        );
    }
    print(text.as_bytes())?;
    Ok(None)
}

fn completions(shell: clap_complete::Shell) -> Outcome {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "anapole", &mut script);
    print(&script)?;
    Ok(None)
}
