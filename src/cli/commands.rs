//! Turns each command's arguments into a call of the library.

use std::io::Write;
use std::path::PathBuf;

use anapole::{
    Case, DecomposeOptions, Error, Expansion, ExportGrid, FieldMap, FieldRequest, FindRequest, MapStyle, Preset,
    Reference, Result, SpectrumOptions, Tolerance, Verdict, VerifyOptions,
};
use clap::CommandFactory;

use crate::arguments::{Arguments, Command, Decompose, Export, Field, Find, Paper, Spectrum, Verify};
use crate::destination::{Destinations, cannot_write};
use crate::output::{conclude, open_all, print, report, with_progress};
use crate::sphere::material_files;

/// A map shows this many radii by default.
const MAP_EXTENT: f64 = 1.5;
/// What a mesh can be expected to reach.
const SIMULATION_RTOL: f64 = 0.05;

/// The verdict, if the command compares anything.
type Outcome = Result<Option<Verdict>>;

pub fn run(arguments: Arguments) -> Outcome {
    // The main thread joins the pool, so that `--threads 1` is one thread.
    let pool =
        rayon::ThreadPoolBuilder::new().num_threads(arguments.threads.map_or(0, usize::from)).use_current_thread();
    pool.build_global()
        .map_err(|error| Error::Invalid(format!("cannot start the threads: {error}; give fewer --threads")))?;
    match arguments.command {
        Command::Verify(arguments) => verify(arguments),
        Command::Spectrum(arguments) => spectrum(arguments),
        Command::Field(arguments) => field(arguments),
        Command::Find(arguments) => find(arguments),
        Command::Decompose(arguments) => decompose(arguments),
        Command::Paper(arguments) => paper(arguments).map(|()| None),
        Command::Export(arguments) => export(arguments).map(|()| None),
        Command::Presets { name } => presets(name).map(|()| None),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "anapole", &mut script);
            print(&script).map(|()| None)
        }
    }
}

fn verify(arguments: Verify) -> Outcome {
    let tolerance = Tolerance::relative(arguments.rtol)?;
    let tolerance = tolerance.with_max_evaluations(arguments.max_evaluations.unwrap_or(tolerance.max_evaluations()))?;
    let (case, options) =
        (arguments.sphere.case()?, VerifyOptions::new(arguments.expansion.over(Expansion::default())?, tolerance));
    report(arguments.output.paths(), arguments.sphere.inputs(&case), |outputs| {
        anapole::report_verify(&case, options, outputs)
    })
}

fn spectrum(arguments: Spectrum) -> Outcome {
    let (case, options) = (
        arguments.sphere.case()?,
        SpectrumOptions::new(arguments.expansion.over(Expansion::default())?, arguments.intensities),
    );
    report(arguments.output.paths(), arguments.sphere.inputs(&case), |outputs| {
        anapole::report_spectrum(&case, options, outputs)
    })
}

fn field(arguments: Field) -> Outcome {
    let case = arguments.sphere.case()?;
    let inputs = arguments.sphere.inputs(&case).into_iter().chain(arguments.points.clone()).collect();
    report(arguments.output.paths(), inputs, |outputs| {
        let request = match (arguments.plane, arguments.points) {
            (Some(plane), _) => {
                let extent_nm = arguments.extent.unwrap_or(MAP_EXTENT * case.sphere.radius_nm());
                FieldRequest::Map(
                    FieldMap::new(plane, extent_nm, arguments.resolution)?,
                    MapStyle::new(arguments.component, arguments.arrows),
                )
            }
            (None, Some(file)) => FieldRequest::Points(anapole::read_points_nm(file)?),
            (None, None) => FieldRequest::Points(arguments.point),
        };
        anapole::report_field(&case, &request, outputs)
    })
}

fn find(arguments: Find) -> Outcome {
    let (case, mut request) = (arguments.sphere.case()?, FindRequest::default());
    (request.minima, request.maxima) = (arguments.min, arguments.max);
    (request.anapoles, request.thresholds) = (arguments.anapoles, arguments.thresholds);
    report(arguments.output.paths(), arguments.sphere.inputs(&case), |outputs| {
        anapole::report_find(&case, &request, outputs)
    })
}

fn decompose(arguments: Decompose) -> Outcome {
    let mut options = DecomposeOptions::default();
    let mut inputs: Vec<PathBuf> = [arguments.file.clone(), arguments.file.with_file_name("log")]
        .into_iter()
        .chain(arguments.against.clone())
        .collect();
    if arguments.has_reference() {
        let (sphere, wavelengths) = arguments.sphere.over(arguments.against.as_deref())?;
        inputs.extend(material_files(&sphere));
        let reference = Reference::new(sphere, arguments.rtol.unwrap_or(SIMULATION_RTOL))?;
        options.against =
            Some(match wavelengths.filter(|list| list.count() == 1).and_then(|list| list.iter().next()) {
                Some(wavelength_nm) => reference.with_wavelength_nm(wavelength_nm),
                None => reference,
            });
    } else if arguments.rtol.is_some() {
        return Err(Error::Invalid("--rtol has nothing to compare; add --against CASE or --layer".into()));
    }
    inputs
        .extend(arguments.material.as_ref().and_then(|material| material.data()).map(|data| PathBuf::from(&data.path)));
    options.expansion = arguments.expansion.over(options.expansion)?;
    (options.origin_nm, options.amplitude) = (arguments.origin, arguments.amplitude);
    (options.import.wavelengths, options.import.host) = (arguments.sphere.wavelengths()?, arguments.sphere.host);
    (options.import.material, options.import.length_unit) = (arguments.material, arguments.length_unit);
    options.import.time_convention = arguments.time_convention;
    report(arguments.output.paths(), inputs, |outputs| anapole::report_decompose(&arguments.file, &options, outputs))
}

fn paper(arguments: Paper) -> Result<()> {
    let folder = &arguments.out;
    std::fs::create_dir_all(folder)
        .and_then(|()| tempfile::tempfile_in(folder))
        .map_err(|error| cannot_write(folder, &error))?;
    let mut destinations = Destinations::new([]);
    let [mut json] = open_all(&mut destinations, [arguments.json])?;
    let paper = with_progress(destinations.has_stdout(), |progress| anapole::paper(progress))?;
    for (name, bytes) in &paper.files {
        let copy = json.take_if(|_| name == "claims.json");
        for mut writer in [destinations.open(&folder.join(name))?].into_iter().chain(copy) {
            writer.outlives_reader = true;
            writer.write_all(bytes).and_then(|()| writer.flush()).map_err(Error::Write)?;
        }
    }
    let mut text = format!("{:<22}{:>8}{:>10}  status\n", "claim", "stated", "computed");
    text.extend(
        paper
            .claims
            .iter()
            .map(|claim| format!("{:<22}{:>8}{:>10}  {}\n", claim.id, claim.stated, claim.computed, claim.status)),
    );
    conclude(
        destinations,
        &format!("{text}\nThe figures and the evidence are in {}\n", folder.join("index.html").display()),
        &[],
    )
}

fn export(arguments: Export) -> Result<()> {
    let case = arguments.sphere.case()?;
    let (1, Some(wavelength_nm)) = (case.wavelengths.count(), case.wavelengths.iter().next()) else {
        return Err(Error::Invalid(format!(
            "an export takes one wavelength, not {}; choose it with --wavelength",
            case.wavelengths.count()
        )));
    };
    let grid = ExportGrid::new(&case.sphere, wavelength_nm, arguments.resolution, arguments.extent)?;
    let mut destinations = Destinations::new(arguments.sphere.inputs(&case));
    let [csv, npz] = open_all(&mut destinations, [arguments.csv, arguments.npz])?;
    with_progress(destinations.has_stdout(), |progress| {
        csv.map_or(Ok(()), |writer| anapole::export_csv(&grid, writer))?;
        progress(1, 2);
        npz.map_or(Ok(()), |writer| anapole::export_npz(&grid, writer))
    })?;
    let text = format!("{}\nE and n at {wavelength_nm} nm on {}³ nodes\n", case.sphere, arguments.resolution);
    conclude(destinations, &text, &anapole::case_warnings(&case))
}

fn presets(name: Option<String>) -> Result<()> {
    let line = |preset: &Preset| {
        Ok(format!("{:<7}{}\n{:<7}{}\n", preset.name, preset.description, "", Case::preset(preset.name)?.sphere))
    };
    let text: String = match name {
        Some(name) => Case::preset(&name)?.to_toml(),
        None => Preset::ALL.iter().map(line).collect::<Result<_>>()?,
    };
    print(text.as_bytes())
}
