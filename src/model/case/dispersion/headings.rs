//! Recognises the header of a material's table, in the many ways that people write it.

use super::columns::{OpticalPart, TableColumn, TableColumns, TableUnit};
use crate::base::text::{Heading, Headings, Line, RowShape, Units, without_comment_sign};

const WAVELENGTH_NAMES: &[&str] = &[
    "wl",
    "wavelength",
    "wavelen",
    "wave",
    "lambda",
    "λ",
    "wvl",
    "lam",
];
/// Without a unit these cannot be taken for nm.
const OTHER_SPECTRAL_NAMES: &[&str] =
    &["energy", "photonenergy", "frequency", "freq", "wavenumber"];
const INDEX_NAMES: &[&str] = &["n", "index", "ri"];
const K_NAMES: &[&str] = &["k", "kappa", "κ", "extinction", "extinctioncoefficient"];
const PERMITTIVITY_NAMES: &[&str] = &[
    "eps",
    "epsr",
    "epsilon",
    "ε",
    "permittivity",
    "dielectricconstant",
    "dielectricfunction",
];
const REAL_MARKERS: &[&str] = &["re", "real", "r"];
const IMAGINARY_MARKERS: &[&str] = &["im", "imag", "imaginary", "img", "i"];
/// Words that add nothing to a name.
const FILLERS: &[&str] = &["part", "of", "the", "relative", "refractive", "refraction"];
/// Words that make a column something else than the constant that they stand beside.
const MODIFIERS: &[&str] = &["err", "error", "std", "delta", "d", "group", "g"];
/// Between single spaces, a name goes on after these words, and before those.
const OPENING_WORDS: &[&str] = &[
    "real",
    "imag",
    "imaginary",
    "refractive",
    "photon",
    "extinction",
];
const CONTINUING_WORDS: &[&str] = &["index", "part", "energy", "coefficient", "permittivity"];

/// How surely a name means a constant. The surest column for each is taken.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Certainty {
    /// `Real` or `Imag`, which head an index in some files and a permittivity in others.
    Guessed,
    /// With another word, as in `Film_n`.
    Qualified,
    Plain,
}

#[derive(Clone, Copy)]
struct NamedPart {
    part: OpticalPart,
    certainty: Certainty,
}

/// In lower case, with primes spelt out.
fn words(name: &str) -> Vec<String> {
    let spelt = name
        .to_lowercase()
        .replace('ϵ', "ε")
        .replace("''", " im")
        .replace(['″', '"'], " im")
        .replace(['\'', '′'], " re");
    let words = spelt.split(|character: char| !character.is_alphanumeric());
    let telling = words.filter(|word| !word.is_empty() && !FILLERS.contains(word));
    telling.map(str::to_owned).collect()
}

/// Whether `name` is one of `stems` with one of `markers` before or after it.
fn is_marked(name: &str, stems: &[&str], markers: &[&str]) -> bool {
    markers.iter().any(|marker| {
        let before = name.strip_prefix(marker).filter(|_| marker.len() > 1);
        let rest = before.into_iter().chain(name.strip_suffix(marker));
        rest.into_iter().any(|stem| stems.contains(&stem))
    })
}

/// From the words of a name, joined.
fn part_named(name: &str) -> Option<OpticalPart> {
    let is_numbered = |digit| {
        let stem = name.strip_suffix(digit);
        stem.is_some_and(|stem| stem == "e" || PERMITTIVITY_NAMES.contains(&stem))
    };
    let is_permittivity = |markers| is_marked(name, PERMITTIVITY_NAMES, markers);
    // The complex index is also called m, which by itself is the metre.
    let is_index =
        |markers| is_marked(name, INDEX_NAMES, markers) || is_marked(name, &["m"], markers);
    if INDEX_NAMES.contains(&name) || is_index(REAL_MARKERS) {
        Some(OpticalPart::N)
    } else if K_NAMES.contains(&name) || is_index(IMAGINARY_MARKERS) {
        Some(OpticalPart::K)
    } else if PERMITTIVITY_NAMES.contains(&name)
        || is_numbered('1')
        || is_permittivity(REAL_MARKERS)
    {
        Some(OpticalPart::RealPermittivity)
    } else if is_numbered('2') || is_permittivity(IMAGINARY_MARKERS) {
        Some(OpticalPart::ImaginaryPermittivity)
    } else {
        None
    }
}

impl NamedPart {
    fn of(name: &str) -> Option<Self> {
        let words = words(name);
        let joined = words.concat();
        let found = |part, certainty| Some(Self { part, certainty });
        if let Some(part) = part_named(&joined) {
            return found(part, Certainty::Plain);
        }
        if joined.len() > 1 && REAL_MARKERS.contains(&joined.as_str()) {
            return found(OpticalPart::N, Certainty::Guessed);
        }
        if joined.len() > 1 && IMAGINARY_MARKERS.contains(&joined.as_str()) {
            return found(OpticalPart::K, Certainty::Guessed);
        }
        if words.len() < 2 || words.iter().any(|word| MODIFIERS.contains(&word.as_str())) {
            return None;
        }
        let without_first = part_named(&words[1..].concat());
        let part = without_first.or(part_named(&words[..words.len() - 1].concat()))?;
        found(part, Certainty::Qualified)
    }
}

/// The optical constant that a name suggests, if any.
pub(super) fn suggested_part(name: &str) -> Option<OpticalPart> {
    NamedPart::of(name).map(|named| named.part)
}

/// Whether a name is that of an optical constant, and no more.
pub(super) fn is_bare_constant(name: &str) -> bool {
    part_named(&words(name).concat()).is_some()
}

/// Whether a name marks a real part, which then should have an imaginary one beside it.
pub(super) fn is_marked_real(name: &str) -> bool {
    let joined = words(name).concat();
    let is_whole =
        INDEX_NAMES.contains(&joined.as_str()) || PERMITTIVITY_NAMES.contains(&joined.as_str());
    !is_whole && part_named(&joined).is_some_and(OpticalPart::is_real)
}

/// Whether a title speaks of a permittivity.
pub(super) fn mentions_permittivity(title: &str) -> bool {
    let is_telling =
        |word: &String| word == "dielectric" || PERMITTIVITY_NAMES.contains(&word.as_str());
    let is_part = |word: &String| part_named(word).is_some_and(|part| !part.is_of_index());
    words(title)
        .iter()
        .any(|word| is_telling(word) || is_part(word))
}

/// What a name says of a column of wavelengths, energies or frequencies.
struct SpectralName {
    unit: Option<TableUnit>,
    /// Whether it is named as a wavelength.
    is_wavelength: bool,
}

impl SpectralName {
    fn of(name: &str) -> Option<Self> {
        let heading = Heading::split(name, |unit| TableUnit::parse(unit).is_some());
        // `wavenumber cm-1` and `omega_rad/s` have the marks of a unit inside theirs.
        let after_first_word = name.split_once([' ', '_']).map_or(name, |(_, rest)| rest);
        let unit = match &heading.unit {
            Some(unit) => TableUnit::parse(unit),
            None => TableUnit::parse(after_first_word),
        };
        let stem = words(&heading.name).concat();
        let is_wavelength = WAVELENGTH_NAMES.contains(&stem.as_str());
        // A lone A is as likely an absorptance.
        let has_sure_unit = unit.is_some() && !name.eq_ignore_ascii_case("a");
        let is_spectral =
            is_wavelength || has_sure_unit || OTHER_SPECTRAL_NAMES.contains(&stem.as_str());
        is_spectral.then_some(Self {
            unit,
            is_wavelength,
        })
    }
}

/// Whether a column that has no unit may be taken for nm.
pub(super) fn may_be_nanometres(name: &str) -> bool {
    SpectralName::of(name).is_none_or(|spectral| spectral.is_wavelength)
}

/// Recognises a header, unless the user or the layout has stated the columns.
pub(super) struct MaterialHeadings {
    pub are_stated: bool,
}

impl Headings for MaterialHeadings {
    fn is_header(&self, line: &Line, shape: RowShape) -> bool {
        !self.are_stated && columns_named(line, shape).is_some()
    }

    fn are_units(&self, header: &Line, units: &Units, shape: RowShape) -> bool {
        columns_named(header, shape).is_some_and(|columns| with_units(columns, units).is_some())
    }
}

/// The columns that a line names, if it is a header of rows with this shape.
pub(super) fn columns_named(line: &Line, shape: RowShape) -> Option<TableColumns> {
    let RowShape { dialect, width } = shape;
    let line = without_comment_sign(&line.text);
    let split_at = |delimiter| dialect.with_delimiter(delimiter).names(line.as_bytes());
    let wide_gaps = line
        .split("  ")
        .map(str::trim)
        .filter(|name| !name.is_empty());
    let splittings = [
        split_at(dialect.delimiter),
        split_at(Some(b'\t')),
        split_at(Some(b',')),
        split_at(Some(b';')),
        wide_gaps.map(str::to_owned).collect(),
        joined_words(split_at(None)),
    ];
    let fitting = splittings.iter().filter(|names| names.len() == width);
    if let Some(columns) = fitting.into_iter().find_map(|names| interpret(names)) {
        return Some(columns);
    }
    // A sentence may mention n and a wavelength too. A header with the wrong count is an error.
    let names = &splittings[0];
    let is_header = dialect.delimiter.is_some() || names.iter().any(|name| is_plain(name));
    interpret(names).filter(|_| is_header)
}

/// Whether a name is `n` or `k` in so many words.
fn is_plain(name: &str) -> bool {
    let plain = [
        "n",
        "index",
        "refractive index",
        "k",
        "kappa",
        "κ",
        "extinction coefficient",
    ];
    plain.contains(&name.to_lowercase().as_str())
}

/// Joins `Real`, `Index` and `Wavelength`, `nm`.
fn joined_words(words: Vec<String>) -> Vec<String> {
    let mut names: Vec<String> = Vec::new();
    let mut last_word = String::new();
    for word in words {
        let lower = word.to_lowercase();
        let continues = OPENING_WORDS.contains(&last_word.as_str())
            && (CONTINUING_WORDS.contains(&lower.as_str()) || lower == "refractive");
        let is_unit = TableUnit::parse(&word).is_some()
            && SpectralName::of(&last_word).is_some_and(|spectral| spectral.unit.is_none());
        match names.last_mut() {
            Some(name) if continues || is_unit => *name += &format!(" {word}"),
            _ => names.push(word),
        }
        last_word = lower;
    }
    names
}

fn interpret(names: &[String]) -> Option<TableColumns> {
    let named: Vec<Option<NamedPart>> = names.iter().map(|name| NamedPart::of(name)).collect();
    let mut columns = TableColumns {
        meanings: vec![TableColumn::Skipped; names.len()],
        names: names.to_vec(),
        is_guess: false,
        arithmetic: Vec::new(),
    };
    // A table that has both is read by its index.
    let has_index = named
        .iter()
        .flatten()
        .any(|named| named.part.is_of_index() && named.certainty > Certainty::Guessed);
    let has_permittivity = named
        .iter()
        .flatten()
        .any(|named| !named.part.is_of_index());
    let wanted = if has_permittivity && !has_index {
        [
            OpticalPart::RealPermittivity,
            OpticalPart::ImaginaryPermittivity,
        ]
    } else {
        [OpticalPart::N, OpticalPart::K]
    };
    for part in wanted {
        let mut surest: Option<Certainty> = None;
        let mut surest_column = 0;
        for (column, named) in named.iter().enumerate() {
            if let Some(named) = named
                && named.part == part
                && Some(named.certainty) > surest
            {
                surest = Some(named.certainty);
                surest_column = column;
            }
        }
        if let Some(certainty) = surest {
            columns.meanings[surest_column] = TableColumn::Value(part);
            columns.is_guess |= certainty == Certainty::Guessed;
        }
    }
    mark_wavelengths(&mut columns, &named);
    // Three columns in someone's own words are what they would be without any.
    if let [
        TableColumn::Wavelength(_),
        TableColumn::Value(OpticalPart::N),
        last,
    ] = &mut columns.meanings[..]
        && *last == TableColumn::Skipped
        && named[2].is_none()
        && !is_plain(&names[1])
    {
        *last = TableColumn::Value(OpticalPart::K);
        columns.is_guess = true;
    }
    let is_usable = !columns.parts().is_empty() && columns.wavelength_column(0).is_some();
    is_usable.then_some(columns)
}

/// Of spectral columns side by side, one is used: a wavelength if there is one.
fn mark_wavelengths(columns: &mut TableColumns, named: &[Option<NamedPart>]) {
    // refractiveindex.info's CSV export is in µm, and does not say so.
    let has_plain_names = columns.names.iter().any(|name| is_plain(name));

    let mut taken: Option<usize> = None;
    let mut has_wavelength = false;
    for (column, name) in columns.names.iter().enumerate() {
        if columns.meanings[column] != TableColumn::Skipped {
            taken = None;
        }
        let Some(spectral) = SpectralName::of(name).filter(|_| named[column].is_none()) else {
            continue;
        };
        if let Some(earlier) = taken {
            if has_wavelength || !spectral.is_wavelength {
                continue;
            }
            columns.meanings[earlier] = TableColumn::Skipped;
        }
        let is_in_micrometres = has_plain_names && name.eq_ignore_ascii_case("wl");
        let by_default = is_in_micrometres.then_some(TableUnit::MICROMETRE);
        columns.meanings[column] = TableColumn::Wavelength(spectral.unit.or(by_default));
        taken = Some(column);
        has_wavelength = spectral.is_wavelength;
    }
    // Nor is one used that has no values of its own.
    let serving: Vec<Option<usize>> = (0..columns.meanings.len())
        .filter(|column| columns.meanings[*column].part().is_some())
        .map(|column| columns.wavelength_column(column))
        .collect();
    for (column, meaning) in columns.meanings.iter_mut().enumerate() {
        if meaning.is_wavelength() && !serving.contains(&Some(column)) {
            *meaning = TableColumn::Skipped;
        }
    }
}

/// The same columns with these `units`; nothing if they do not fit, or give no wavelength a unit.
pub(super) fn with_units(mut columns: TableColumns, units: &Units) -> Option<TableColumns> {
    let mut has_unit = false;
    for ((text, meaning), name) in units.iter().zip(&mut columns.meanings).zip(&columns.names) {
        let Some(text) = text.as_ref().filter(|_| *meaning != TableColumn::Skipped) else {
            continue;
        };
        let unit = TableUnit::parse(text).filter(|_| meaning.is_wavelength())?;
        let in_name = SpectralName::of(name).and_then(|name| name.unit);
        if in_name.is_some_and(|in_name| in_name != unit) {
            return None;
        }
        *meaning = TableColumn::Wavelength(Some(unit));
        has_unit = true;
    }
    has_unit.then_some(columns)
}
