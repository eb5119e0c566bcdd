//! The self-contained page with the claims and the figures.

use super::figures::{Drawing, PaperFigure};
use super::{Claim, ClaimStatus};
use crate::error::brief;
use crate::plot::escape;

const HEAD: &str = r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Toroidal dipoles in core-shell spheres, recomputed</title>
<style>
body { font: 16px/1.5 Helvetica, Arial, sans-serif; color: #111; background: white; max-width: 1200px; margin: 2em auto; padding: 0 1em }
.wide { overflow-x: auto }
table { border-collapse: collapse; font-size: 14px }
th, td { text-align: left; vertical-align: top; padding: .35em .7em; border-bottom: 1px solid #ddd }
td:first-child { white-space: nowrap }
tr.differs { background: #fdf0e2 }
tr.differs td:nth-child(6) { font-weight: bold }
figure { margin: 2.5em 0 }
figure > svg { max-width: 100%; height: auto }
</style>
</head>
<body>
<h1>Toroidal dipoles in core-shell spheres, recomputed</h1>
"#;

pub(super) fn html(claims: &[Claim], drawings: &[(&PaperFigure, Drawing)]) -> String {
    let differing = claims.iter().filter(|claim| claim.status == ClaimStatus::Differs).count();
    let mut page = format!(
        "{HEAD}<p>The claims and figures of T. J. Arruda, <cite>Electric and magnetic toroidal dipole excitations in core-shell \
         spheres</cite>, computed by anapole {}. Of {} claims in its text, {} are reproduced and {differing} differ. The figures \
         follow its captions and text; its images were not compared.</p>\n<h2>Claims</h2>\n<div class=\"wide\"><table>\n<tr>{}</tr>\n",
        env!("CARGO_PKG_VERSION"),
        claims.len(),
        claims.len() - differing,
        ["Claim", "Quantity", "Stated", "Computed", "Criterion", "Status", "Evidence"]
            .map(|name| format!("<th>{name}</th>"))
            .concat()
    );
    for Claim { id, quantity, stated, computed, criterion, status, evidence } in claims {
        let cells = [
            id.to_string(),
            quantity.to_string(),
            stated.to_string(),
            computed.to_string(),
            criterion.clone(),
            status.to_string(),
        ];
        let evidence: Vec<String> =
            evidence.iter().map(|(name, value)| format!("{name}&nbsp;=&nbsp;{}", brief(*value))).collect();
        let cells = cells.map(|cell| format!("<td>{}</td>", escape(&cell))).concat();
        page += &format!("<tr class=\"{status}\">{cells}<td>{}</td></tr>\n", evidence.join("<br>"));
    }
    page += "</table></div>\n<h2>Figures</h2>\n";
    for (figure, Drawing { svg, tables }) in drawings {
        let names: Vec<&str> = tables.iter().map(|(name, _)| name.as_str()).collect();
        let (number, caption) = (figure.number, escape(figure.caption));
        page += &format!(
            "<figure id=\"fig{number}\">{svg}<figcaption><b>Fig. {number}.</b> {caption} Data: {}.</figcaption></figure>\n",
            names.join(", ")
        );
    }
    page + "</body>\n</html>\n"
}
