//! Arithmetic in the name of a column, such as `Re(n)-1` or `k (x1000)`.

use super::columns::Arithmetic;
use super::headings::is_bare_constant;

/// Words that make a column a function of its constant.
const FUNCTIONS: [&str; 8] = [
    "log", "log10", "ln", "sqrt", "abs", "squared", "times", "percent",
];

impl Arithmetic {
    /// Any other arithmetic is refused, since a factor may as well be meant the other way round.
    pub fn of(name: &str) -> Result<Self, String> {
        let compact = name.replace('−', "-").replace(' ', "");
        if compact.strip_suffix("-1").is_some_and(is_constant_alone) {
            return Ok(Self::LessOne);
        }
        if compact.strip_prefix('-').is_some_and(is_constant_alone) {
            return Ok(Self::Negated);
        }
        if !has_arithmetic(&name.replace('−', "-")) {
            return Ok(Self::Plain);
        }
        Err(format!(
            "the column `{name}` is not the optical constant itself; convert its values, and name \
             it n, k, eps1 or eps2"
        ))
    }

    /// The constant, from what the column holds.
    pub fn undo(self, value: f64) -> f64 {
        match self {
            Self::Plain => value,
            Self::LessOne => value + 1.0,
            Self::Negated => -value,
        }
    }
}

fn is_constant_alone(name: &str) -> bool {
    is_bare_constant(name) && !has_arithmetic(name)
}

fn has_arithmetic(name: &str) -> bool {
    let name = name.trim().to_lowercase();
    // n* is a name for the complex index.
    let has_operator = name.starts_with('-')
        || name
            .trim_end_matches('*')
            .contains(['^', '*', '²', '×', '·', '√', '%', '|']);
    let is_factor = |word: &str| {
        let is_power_of_ten =
            word.starts_with("10") && word[1..].bytes().all(|digit| digit == b'0');
        let is_multiple = word
            .strip_prefix('x')
            .is_some_and(|rest| rest.starts_with(char::is_numeric));
        is_power_of_ten || is_multiple || word.starts_with("1e")
    };
    let mut words = name.split(|letter: char| !letter.is_alphanumeric());
    let has_word = words.any(|word| FUNCTIONS.contains(&word) || is_factor(word));
    // `n/2` and `1-n` are arithmetic, and `n-Si` is not.
    let is_number = |text: &str| text.trim_matches([' ', '(', ')']).parse::<f64>().is_ok();
    let has_number = name.match_indices(['+', '-', '/']).any(|(place, _)| {
        let [before, after] = [&name[..place], &name[place + 1..]];
        (is_number(before) && is_bare_constant(after))
            || (is_bare_constant(before) && is_number(after))
    });
    has_operator || has_word || has_number
}
