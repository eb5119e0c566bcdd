//! Text for a person in which the options are data, so that each front end can spell them.
//!
//! ```
//! use anapole::message::Setting;
//! use anapole::{DecomposeOptions, decompose};
//!
//! let file = tempfile::NamedTempFile::new()?;
//! std::fs::write(&file, "x y z Jx Jy Jz w\n0 0 0 1 0 0 1\n")?;
//! let error = decompose(&file, &DecomposeOptions::default()).unwrap_err();
//! assert_eq!(error.missing(), Some(Setting::LengthUnit));
//!
//! let text = error.message().spelled(|setting| format!("{}=", setting.name()));
//! assert!(text.contains("give length_unit="));
//! # Ok::<(), std::io::Error>(())
//! ```

use std::fmt;

/// Something that a user can set or ask for, and that a message may therefore name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Setting {
    /// The vacuum wavelengths.
    Wavelength,
    /// The host's index.
    Host,
    /// The material of a field that comes without one.
    Material,
    /// The unit of a file's coordinates.
    LengthUnit,
    /// The time factor of a file.
    TimeConvention,
    /// The highest multipole order.
    Orders,
    /// The origin of the expansion.
    Origin,
    /// The incident amplitude.
    Amplitude,
    /// The relative tolerance.
    Rtol,
    /// The budget of an adaptive integration.
    MaxEvaluations,
    /// The search for lasing thresholds.
    Thresholds,
    /// A report as JSON.
    Json,
    /// A report's table as CSV.
    Csv,
    /// Which column or array of a file holds a quantity.
    Use,
    /// Where a grid's particle ends.
    Weights,
    /// The walls that complete a half model.
    Mirror,
    /// The box within which a field counts.
    Within,
    /// The domains in which a field counts.
    Domain,
    /// The direction of the incident wave.
    Direction,
    /// The polarisation of the incident wave.
    Polarisation,
    /// A published set of moments.
    Convention,
    /// The periods of an array.
    Period,
    /// Where the host ends on a substrate or its films.
    Interface,
    /// The order of the spatial axes in a field's arrays.
    Axes,
    /// Whether the multipoles come from the current or from a shell around it.
    Route,
    /// Whether a field that contradicts its reading fails the run.
    Strict,
    /// Which monitor of a file to take.
    Monitor,
    /// Which column or array of a script's results holds a quantity.
    Name,
    /// The time factor of a script's results.
    ResultsTimeConvention,
    /// The material of a substrate.
    Substrate,
    /// The side of the host that a substrate lies on.
    SubstrateSide,
    /// The numerical aperture of an objective.
    Na,
}

impl Setting {
    /// The setting's name in snake case, such as `length_unit`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Wavelength => "wavelength",
            Self::Host => "host",
            Self::Material => "material",
            Self::LengthUnit => "length_unit",
            Self::TimeConvention => "time_convention",
            Self::Orders => "orders",
            Self::Origin => "origin",
            Self::Amplitude => "amplitude",
            Self::Rtol => "rtol",
            Self::MaxEvaluations => "max_evaluations",
            Self::Thresholds => "thresholds",
            Self::Json => "json",
            Self::Csv => "csv",
            Self::Use => "use",
            Self::Weights => "weights",
            Self::Mirror => "mirror",
            Self::Within => "within",
            Self::Domain => "domain",
            Self::Direction => "direction",
            Self::Polarisation => "polarisation",
            Self::Convention => "convention",
            Self::Period => "period",
            Self::Interface => "interface",
            Self::Axes => "axes",
            Self::Route => "route",
            Self::Strict => "strict",
            Self::Monitor => "monitor",
            Self::Name => "name",
            Self::Substrate => "substrate",
            Self::SubstrateSide => "substrate_side",
            Self::Na => "na",
            Self::ResultsTimeConvention => "results_time_convention",
        }
    }

    /// The spelling in reports and in `Display`, which users' programs and scripts match on.
    fn default_spelling(self) -> String {
        let flag = format!("--{}", self.name().replace('_', "-"));
        match self {
            Self::Thresholds => format!("find {flag}"),
            _ => flag,
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
enum Segment {
    Text(String),
    Setting(Setting),
}

/// An error, a warning or a summary, with the [`Setting`]s that it names.
///
/// It displays as the reports hold it, with each setting spelt as on a command line. Text from a
/// user's file is never taken for a setting, whatever it looks like.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Message {
    segments: Vec<Segment>,
}

impl Message {
    /// The settings that the message names, each once, in the order of the text.
    pub fn settings(&self) -> Vec<Setting> {
        let mut settings = Vec::new();
        for segment in &self.segments {
            if let Segment::Setting(setting) = segment
                && !settings.contains(setting)
            {
                settings.push(*setting);
            }
        }
        settings
    }

    /// The text, with each setting as `spell` writes it.
    pub fn spelled(&self, spell: impl Fn(Setting) -> String) -> String {
        let mut whole = String::new();
        for segment in &self.segments {
            match segment {
                Segment::Text(text) => whole += text,
                Segment::Setting(setting) => whole += &spell(*setting),
            }
        }
        whole
    }

    pub(crate) fn push(&mut self, phrase: impl Phrase) {
        self.segments.extend(phrase.into_message().segments);
    }
}

impl fmt::Display for Message {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.spelled(Setting::default_spelling))
    }
}

/// What a message is put together from: text, a setting, or another message.
pub(crate) trait Phrase {
    fn into_message(self) -> Message;
}

impl Phrase for Message {
    fn into_message(self) -> Message {
        self
    }
}

impl Phrase for String {
    fn into_message(self) -> Message {
        Message {
            segments: vec![Segment::Text(self)],
        }
    }
}

impl Phrase for &str {
    fn into_message(self) -> Message {
        self.to_owned().into_message()
    }
}

impl Phrase for Setting {
    fn into_message(self) -> Message {
        Message {
            segments: vec![Segment::Setting(self)],
        }
    }
}

/// Joins phrases: `message!["give ", Setting::Host]`.
macro_rules! message {
    ($($phrase:expr),+ $(,)?) => {{
        let mut message = $crate::base::message::Message::default();
        $(message.push($phrase);)+
        message
    }};
}
pub(crate) use message;
