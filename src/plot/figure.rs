//! Panels in a grid, as one SVG document.

use super::{Chart, ColourMap, escape};

/// Characters of the title that fit above one column.
const TITLE_PER_COLUMN: usize = 76;
const TITLE_LINES: usize = 3;

pub(crate) enum Panel {
    Chart(Chart),
    Map(ColourMap),
}

pub(crate) struct Figure {
    /// Plain text, which may be a user's.
    pub title: String,
    pub columns: usize,
    /// Row after row.
    pub panels: Vec<Panel>,
}

impl Figure {
    pub fn of_charts(title: String, columns: usize, charts: impl IntoIterator<Item = Chart>) -> Self {
        Self { title, columns, panels: charts.into_iter().map(Panel::Chart).collect() }
    }

    pub fn to_svg(&self) -> String {
        let (mut body, mut width, mut top) = (String::new(), 0.0f64, 12.0);
        for line in self.title_lines() {
            top += 17.0;
            body += &format!(r#"<text x="14" y="{}" font-weight="bold">{}</text>"#, top - 7.0, escape(&line));
        }
        for row in self.panels.chunks(self.columns) {
            let (mut left, mut tallest) = (0.0, 0.0f64);
            for panel in row {
                let (svg, panel_width, panel_height) = match panel {
                    Panel::Chart(chart) => chart.draw(),
                    Panel::Map(map) => map.draw(),
                };
                body += &format!("\n<g transform=\"translate({left} {top})\">{svg}</g>");
                (left, tallest) = (left + panel_width, tallest.max(panel_height));
            }
            (width, top) = (width.max(left), top + tallest);
        }
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" xmlns:xlink=\"http://www.w3.org/1999/xlink\" width=\"{width}\" height=\"{top}\" \
             viewBox=\"0 0 {width} {top}\" font-family=\"Helvetica, Arial, 'Liberation Sans', sans-serif\" font-size=\"13\" role=\"img\">\n\
             <title>{}</title>\n<rect width=\"{width}\" height=\"{top}\" fill=\"white\"/>{body}\n</svg>\n",
            escape(&self.title)
        )
    }

    fn title_lines(&self) -> Vec<String> {
        let (mut lines, room) = (vec![String::new()], TITLE_PER_COLUMN * self.columns);
        for word in self.title.split(' ') {
            // A long path keeps its end, which holds the file's name.
            let word: String = word.chars().skip(word.chars().count().saturating_sub(room)).collect();
            match lines.last_mut() {
                Some(line) if line.chars().count() + word.chars().count() <= room => *line += &format!("{word} "),
                _ => lines.push(format!("{word} ")),
            }
        }
        lines.truncate(TITLE_LINES);
        lines
    }
}
