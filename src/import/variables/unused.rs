//! Lists what a file holds and was not used, and warns of what may matter.

use std::collections::HashSet;

use crate::base::warning::{Doubt, Likeness, Unused};
use crate::import::vocabulary::{Item, ItemForm, Usage};

/// How the words of a name give a likeness away.
struct NamePattern {
    likeness: Likeness,
    /// Anywhere in a word.
    stems: &'static [&'static str],
    /// At the start of one.
    starts: &'static [&'static str],
    /// A whole one.
    words: &'static [&'static str],
}

/// The first that fits counts.
const NAME_PATTERNS: [NamePattern; 7] = [
    NamePattern {
        likeness: Likeness::Substrate,
        stems: &["substrat"],
        starts: &[],
        words: &["sub", "nsub", "epssub"],
    },
    NamePattern {
        likeness: Likeness::Host,
        stems: &["host", "background", "medium", "ambient", "surround"],
        starts: &[],
        words: &["bg", "nbg", "nb", "env", "nenv"],
    },
    NamePattern {
        likeness: Likeness::Material,
        stems: &[
            "epsilon", "permitt", "permeab", "conduct", "refract", "material", "suscept", "dielec",
        ],
        starts: &[
            "eps",
            "sigma",
            "index",
            "kappa",
            "mur",
            "tand",
            "chi",
            "loss",
            "extinction",
        ],
        words: &[
            "n", "k", "ki", "mu", "nk", "er", "nxx", "nyy", "nzz", "kixx", "kiyy", "kizz", "ε", "σ",
        ],
    },
    NamePattern {
        likeness: Likeness::Weight,
        stems: &["weight", "volume", "meshvol", "jacobian"],
        starts: &["mask"],
        words: &["w", "wt", "wts", "dv", "vol", "dvol", "vols"],
    },
    NamePattern {
        likeness: Likeness::Unit,
        stems: &["convention"],
        starts: &["unit", "scal"],
        words: &[],
    },
    NamePattern {
        likeness: Likeness::Amplitude,
        stems: &["amplitude"],
        starts: &[],
        words: &["e0"],
    },
    NamePattern {
        likeness: Likeness::Wavelength,
        stems: &["wavelength", "lambda"],
        starts: &["freq", "omega"],
        words: &["wl", "f", "lda", "lam"],
    },
];

/// With these, `sigma` and `loss` are results, such as a cross section.
const RESULT_WORDS: [&str; 6] = ["sca", "scat", "scatt", "ext", "abs", "cross"];

fn words(name: &str) -> Vec<String> {
    let words = name.split(|character: char| !character.is_alphanumeric());
    words
        .filter(|word| !word.is_empty())
        .map(str::to_lowercase)
        .collect()
}

fn likeness_of_name(name: &str) -> Option<Likeness> {
    let words = words(name);
    if words
        .iter()
        .any(|word| RESULT_WORDS.contains(&word.as_str()))
    {
        return None;
    }
    let fits = |pattern: &&NamePattern| {
        words.iter().any(|word| {
            pattern.words.contains(&word.as_str())
                || pattern.starts.iter().any(|start| word.starts_with(start))
                || pattern.stems.iter().any(|stem| word.contains(stem))
        })
    };
    NAME_PATTERNS
        .iter()
        .find(fits)
        .map(|pattern| pattern.likeness)
}

fn likeness(item: &Item) -> Option<Likeness> {
    let ItemForm::Comment(text) = &item.form else {
        // A unit in brackets has words of its own, like the W of W/m².
        let (name, brackets) = item.name_and_brackets();
        let is_unit = item.name[name.len()..].starts_with([' ', '['])
            || brackets.is_some_and(|inside| inside.contains('/'));
        let name = if is_unit { name } else { &item.name };
        // `index/lambda` is a wavelength, though its group is a material.
        let leaf = name.rsplit('/').next().unwrap_or(name);
        let of_leaf = likeness_of_name(leaf).filter(|likeness| *likeness == Likeness::Wavelength);
        return of_leaf.or(likeness_of_name(name));
    };
    // Prose mentions all sorts of things. A statement has a short key.
    let key = text
        .split_once([':', '='])
        .map(|(key, _)| key)
        .filter(|key| words(key).len() <= 3);
    let of_prose = likeness_of_name(text).filter(|likeness| *likeness == Likeness::Substrate);
    key.and_then(likeness_of_name).or(of_prose)
}

#[derive(Default)]
pub(crate) struct UnusedItems {
    pub unused: Vec<Unused>,
    pub doubts: Vec<Doubt>,
}

impl UnusedItems {
    /// With `states_wavelength`, other wavelengths in the file are taken to say the same.
    pub fn of(items: &[Item], states_wavelength: bool) -> Self {
        let mut leftovers = Self::default();
        // A sweep has each name once for every set.
        let mut seen = HashSet::new();
        for item in items {
            let Usage::Unused(reason) = item.usage else {
                continue;
            };
            if !seen.insert(&item.name) {
                continue;
            }
            let unused = Unused::new(&item.name, reason.reason);
            if let Some(likeness) = likeness(item)
                && !reason.is_harmless
                && !(states_wavelength && likeness == Likeness::Wavelength)
            {
                leftovers.warn(&unused.name, likeness);
            }
            leftovers.unused.push(unused);
        }
        leftovers
    }

    fn warn(&mut self, name: &str, likeness: Likeness) {
        for doubt in &mut self.doubts {
            if let Doubt::UnusedData {
                names,
                likeness: known,
            } = doubt
                && *known == likeness
            {
                return names.push(name.to_owned());
            }
        }
        self.doubts.push(Doubt::UnusedData {
            names: vec![name.to_owned()],
            likeness,
        });
    }
}
