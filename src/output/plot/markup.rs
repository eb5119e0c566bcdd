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
            _ if character.is_control() || matches!(character, '\u{fffe}' | '\u{ffff}') => {
                escaped.push('\u{fffd}')
            }
            _ => escaped.push(character),
        }
    }
    escaped
}

/// One of the project's own labels, with `_{…}` as a subscript and `^{…}` as a superscript.
pub(super) fn text(x: f64, y: f64, anchor: &str, label: &str) -> String {
    if label.is_empty() {
        return String::new();
    }
    format!(
        r#"<text x="{x:.1}" y="{y:.1}" text-anchor="{anchor}">{}</text>"#,
        spans(label)
    )
}

/// The same, centred and reading upward.
pub(super) fn upright_text(x: f64, y: f64, label: &str) -> String {
    let transform = format!("translate({x:.1} {y:.1}) rotate(-90)");
    format!(
        r#"<text transform="{transform}" text-anchor="middle">{}</text>"#,
        spans(label)
    )
}

/// A generous estimate of a label's width in pixels, since the viewer chooses the font.
pub(super) fn width(label: &str) -> f64 {
    let mut width = 0.0;
    for run in runs(label) {
        let character_width = if run.is_script() { 6.0 } else { 7.2 };
        width += run.text.chars().count() as f64 * character_width;
    }
    width
}

/// A piece of a label on one level.
struct Run<'a> {
    text: &'a str,
    /// Pixels below the baseline.
    drop: f64,
}

impl Run<'_> {
    fn is_script(&self) -> bool {
        self.drop != 0.0
    }
}

fn spans(label: &str) -> String {
    let mut svg = String::new();
    let mut last_drop = 0.0;
    for run in runs(label) {
        let size = if run.is_script() {
            r#" font-size="10""#
        } else {
            ""
        };
        // Viewers drop an ordinary space at the end of a span.
        let text = escape(run.text).replace(' ', "\u{a0}");
        svg += &format!(
            r#"<tspan dy="{}"{size}>{text}</tspan>"#,
            run.drop - last_drop
        );
        last_drop = run.drop;
    }
    svg
}

fn runs(label: &str) -> Vec<Run<'_>> {
    let mut runs = Vec::new();
    let mut rest = label;
    while let Some((before, opened)) = rest.split_once('{')
        && let Some((script, after)) = opened.split_once('}')
    {
        runs.push(Run {
            text: before.trim_end_matches(['_', '^']),
            drop: 0.0,
        });
        runs.push(Run {
            text: script,
            drop: if before.ends_with('^') { -5.5 } else { 3.5 },
        });
        rest = after;
    }
    runs.push(Run {
        text: rest,
        drop: 0.0,
    });
    runs.retain(|run| !run.text.is_empty());
    runs
}
