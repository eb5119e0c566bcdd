//! Text for SVG and HTML.

/// Any text as text, in content or in a quoted attribute.
pub(crate) fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '&' => escaped.push_str("&amp;"),
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '"' => escaped.push_str("&quot;"),
            // XML has no way to write these.
            _ if character.is_control() || matches!(character, '\u{fffe}' | '\u{ffff}') => escaped.push('\u{fffd}'),
            _ => escaped.push(character),
        }
    }
    escaped
}

/// One of the project's own labels, with `_{…}` as a subscript and `^{…}` as a superscript.
pub(super) fn rich(label: &str) -> String {
    let (mut svg, mut baseline) = (String::new(), 0.0);
    for (text, level) in runs(label) {
        let size = if level == 0.0 { "" } else { r#" font-size="10""# };
        svg += &format!(r#"<tspan dy="{}"{size}>{}</tspan>"#, level - baseline, escape(text).replace(' ', "\u{a0}"));
        baseline = level;
    }
    svg
}

/// A generous estimate of a label's width, since the viewer chooses the font.
pub(super) fn width(label: &str) -> f64 {
    runs(label).iter().map(|(text, level)| text.chars().count() as f64 * if *level == 0.0 { 7.2 } else { 6.0 }).sum()
}

/// The pieces of a label, each with how far it lies below the baseline.
fn runs(mut label: &str) -> Vec<(&str, f64)> {
    let mut runs = Vec::new();
    while let Some((before, (script, after))) =
        label.split_once('{').and_then(|(before, rest)| Some((before, rest.split_once('}')?)))
    {
        runs.push((before.trim_end_matches(['_', '^']), 0.0));
        runs.push((script, if before.ends_with('^') { -5.5 } else { 3.5 }));
        label = after;
    }
    runs.push((label, 0.0));
    runs.retain(|(text, _)| !text.is_empty());
    runs
}
