//! The value in SI of a unit such as `C*m^2`, `nm^2` or `kg*m/(s^3*A)`, as COMSOL writes them.

const SYMBOLS: [&str; 17] = [
    "m", "s", "kg", "A", "C", "V", "W", "F", "H", "S", "J", "N", "T", "Wb", "Hz", "Ω", "ohm",
];
const PREFIXES: [(char, f64); 12] = [
    ('a', 1e-18),
    ('f', 1e-15),
    ('p', 1e-12),
    ('n', 1e-9),
    ('u', 1e-6),
    ('µ', 1e-6),
    ('μ', 1e-6),
    ('m', 1e-3),
    ('c', 1e-2),
    ('k', 1e3),
    ('M', 1e6),
    ('G', 1e9),
];
/// No unit has more characters. That also bounds how deep its brackets go.
const LONGEST: usize = 100;

/// Nothing unless it is a product of powers of SI units, each with or without a prefix.
pub(super) fn in_si(unit: &str) -> Option<f64> {
    if unit.len() > LONGEST {
        return None;
    }
    let plain = unit
        .trim()
        .replace(['·', ' '], "*")
        .replace('²', "^2")
        .replace('³', "^3");
    let mut rest = plain.as_str();
    let value = product(&mut rest)?;
    (rest.is_empty() && value.is_normal()).then_some(value)
}

/// Each of these takes what it understands from the start of `rest`.
fn product(rest: &mut &str) -> Option<f64> {
    let mut value = power(rest)?;
    loop {
        if take(rest, '*') {
            value *= power(rest)?;
        } else if take(rest, '/') {
            value /= power(rest)?;
        } else {
            return Some(value);
        }
    }
}

fn power(rest: &mut &str) -> Option<f64> {
    let base = if take(rest, '(') {
        let inner = product(rest)?;
        take(rest, ')').then_some(inner)?
    } else if take(rest, '1') {
        1.0
    } else {
        symbol(take_while(rest, char::is_alphabetic))?
    };
    take(rest, '^');
    match take_while(rest, |letter| letter.is_ascii_digit() || letter == '-') {
        "" => Some(base),
        exponent => Some(base.powi(exponent.parse().ok()?)),
    }
}

fn symbol(word: &str) -> Option<f64> {
    if SYMBOLS.contains(&word) {
        return Some(1.0);
    }
    let is_prefixed = |(prefix, _): &(char, f64)| {
        word.strip_prefix(*prefix)
            .is_some_and(|unit| SYMBOLS.contains(&unit))
    };
    PREFIXES
        .into_iter()
        .find(is_prefixed)
        .map(|(_, value)| value)
}

fn take(rest: &mut &str, letter: char) -> bool {
    let after = rest.strip_prefix(letter);
    *rest = after.unwrap_or(rest);
    after.is_some()
}

fn take_while<'a>(rest: &mut &'a str, belongs: impl Fn(char) -> bool) -> &'a str {
    let end = rest.find(|letter| !belongs(letter)).unwrap_or(rest.len());
    let (taken, after) = rest.split_at(end);
    *rest = after;
    taken
}

#[cfg(test)]
mod tests {
    use super::in_si;

    #[test]
    fn products_of_si_units_are_one_and_prefixes_count_with_their_powers() {
        for unit in [
            "C*m",
            "m^2*A",
            "m*s*A",
            "kg*m^2/(s^3*A)",
            "1/s",
            "A m²",
            "W",
        ] {
            assert_eq!(in_si(unit), Some(1.0), "{unit}");
        }
        for (unit, value) in [
            ("nm^2", 1e-18),
            ("µm2", 1e-12),
            ("C*nm", 1e-9),
            ("mW", 1e-3),
            ("A/cm^-1", 1e-2),
        ] {
            assert!((in_si(unit).unwrap() / value - 1.0).abs() < 1e-14, "{unit}");
        }
        for unit in ["Debye", "", "m*", "(m", "px", "nm^400", "a.u."] {
            assert_eq!(in_si(unit), None, "{unit}");
        }
    }
}
