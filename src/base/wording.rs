//! Numbers and hints as messages show them.

use super::constants::SPEED_OF_LIGHT;

/// Two names are alike above this Jaro-Winkler similarity, which one slip in a short word keeps.
const LEAST_SIMILARITY: f64 = 0.8;

pub(crate) const AXIS_NAMES: [&str; 3] = ["x", "y", "z"];

/// "did you mean `x`? " for the candidate nearest to a misspelt name, or nothing.
pub(crate) fn suggestion<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> String {
    let name = name.to_lowercase();
    let mut best_similarity = LEAST_SIMILARITY;
    let mut hint = String::new();
    for candidate in candidates {
        let similarity = strsim::jaro_winkler(&name, candidate);
        if similarity > best_similarity {
            best_similarity = similarity;
            hint = format!("did you mean `{candidate}`? ");
        }
    }
    hint
}

/// A number for a message: seven significant digits at most, with an exponent where that is
/// shorter.
pub(crate) fn brief(value: f64) -> String {
    let rounded: f64 = format!("{value:.6e}").parse().unwrap_or(value);
    exact(rounded)
}

/// The shortest text that reads back as the same number.
pub(crate) fn exact(value: f64) -> String {
    if value == 0.0 || (1e-4..1e9).contains(&value.abs()) {
        format!("{value}")
    } else {
        format!("{value:e}")
    }
}

/// A vacuum wavelength as its users give it: in nm, or as a frequency at microwaves.
pub(crate) struct SpectralValue {
    pub number: String,
    pub unit: &'static str,
}

impl SpectralValue {
    /// Half a millimetre, or about 600 GHz.
    const SHORTEST_MICROWAVE_NM: f64 = 5e5;

    pub fn of(wavelength_nm: f64) -> Self {
        Self::among(wavelength_nm, wavelength_nm)
    }

    pub fn is_microwave(wavelength_nm: f64) -> bool {
        wavelength_nm >= Self::SHORTEST_MICROWAVE_NM
    }

    /// In the unit of a sweep that begins with `first_nm`.
    pub fn among(wavelength_nm: f64, first_nm: f64) -> Self {
        if !Self::is_microwave(first_nm) {
            return Self {
                number: brief(wavelength_nm),
                unit: "nm",
            };
        }
        Self {
            number: brief(SPEED_OF_LIGHT / wavelength_nm),
            unit: "GHz",
        }
    }

    /// Of a column of such values.
    pub fn heading(&self) -> &'static str {
        if self.unit == "nm" {
            "λ (nm)"
        } else {
            "f (GHz)"
        }
    }

    /// Such as "500 to 700 nm" or "4 to 6 GHz".
    pub fn range(shortest_nm: f64, longest_nm: f64) -> String {
        let [shortest, longest] = [shortest_nm, longest_nm].map(|nm| Self::among(nm, shortest_nm));
        if shortest.unit == "nm" {
            return format!("{} to {longest}", shortest.number);
        }
        format!("{} to {shortest}", longest.number)
    }
}

impl std::fmt::Display for SpectralValue {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "{} {}", self.number, self.unit)
    }
}

/// What is said of a file whose bytes do not add up.
pub(crate) fn damaged(reason: impl std::fmt::Display) -> String {
    format!("the file is truncated or damaged ({reason}); export it again")
}

/// Such as "-10, 0, 5".
pub(crate) fn coordinates(point: [f64; 3]) -> String {
    point.map(brief).join(", ")
}

/// A sentence about one point of a user's field.
pub(crate) fn about_point(position_nm: [f64; 3], predicate: &str) -> String {
    format!("the point ({}) nm {predicate}", coordinates(position_nm))
}

/// Such as "`a`, `b`, `c` and 7 more".
pub(crate) fn quoted_list(names: &[String]) -> String {
    const SHOWN: usize = 6;
    let shown = names.iter().take(SHOWN);
    let quoted: Vec<String> = shown.map(|name| format!("`{name}`")).collect();
    if names.len() > SHOWN {
        return format!("{} and {} more", quoted.join(", "), names.len() - SHOWN);
    }
    quoted.join(", ")
}

/// `value`, rounded to the third digit of `scale`.
pub(crate) fn to_three_digits(value: f64, scale: f64) -> f64 {
    let unit = 10f64.powf(scale.abs().max(f64::MIN_POSITIVE).log10().floor() - 2.0);
    // Adding 0 turns -0 into 0.
    (value / unit).round() * unit + 0.0
}

/// Makes reports hold a type as the text that it displays as, which parses back to it.
macro_rules! serialize_as_text {
    ($type:ty) => {
        impl serde::Serialize for $type {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.collect_str(self)
            }
        }
    };
}
pub(crate) use serialize_as_text;
