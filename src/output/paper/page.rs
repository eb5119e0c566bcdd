//! The self-contained page with the claims and the figures.

use super::claim::{Claim, ClaimStatus};
use super::figures::Drawing;
use crate::base::wording::brief;
use crate::output::plot::escape;

const HEAD: &str = include_str!("head.html");
const COLUMNS: [&str; 7] = [
    "Claim",
    "Quantity",
    "Stated",
    "Computed",
    "Criterion",
    "Status",
    "Evidence",
];

pub(super) fn html(claims: &[Claim], drawings: &[Drawing]) -> String {
    let version = env!("CARGO_PKG_VERSION");
    let total = claims.len();
    let differing = claims
        .iter()
        .filter(|claim| claim.status == ClaimStatus::Differs)
        .count();
    let reproduced = total - differing;
    let mut page = format!(
        "{HEAD}<p>The claims and figures of T. J. Arruda, <cite>Electric and magnetic toroidal \
         dipole excitations in core-shell spheres</cite>, computed by anapole {version}. \
         Of {total} claims in its text, {reproduced} are reproduced and {differing} differ. \
         The figures follow its captions and text; its images were not compared.</p>\n"
    );
    let headings = COLUMNS.map(|name| format!("<th>{name}</th>")).concat();
    page += &format!("<h2>Claims</h2>\n<div class=\"wide\"><table>\n<tr>{headings}</tr>\n");
    page.extend(claims.iter().map(table_row));
    page += "</table></div>\n<h2>Figures</h2>\n";
    page.extend(drawings.iter().map(figure_element));
    page + "</body>\n</html>\n"
}

fn table_row(claim: &Claim) -> String {
    let cells = [
        claim.id.to_owned(),
        claim.quantity.to_owned(),
        claim.stated.to_string(),
        claim.computed.to_string(),
        claim.criterion.clone(),
        claim.status.to_string(),
    ];
    let cells = cells
        .map(|cell| format!("<td>{}</td>", escape(&cell)))
        .concat();
    let mut evidence = Vec::new();
    for (name, value) in &claim.evidence {
        evidence.push(format!("{name}&nbsp;=&nbsp;{}", brief(*value)));
    }
    format!(
        "<tr class=\"{}\">{cells}<td>{}</td></tr>\n",
        claim.status,
        evidence.join("<br>")
    )
}

fn figure_element(drawing: &Drawing) -> String {
    let Drawing {
        number,
        caption,
        svg,
        tables,
    } = drawing;
    let names: Vec<&str> = tables.iter().map(|table| table.name.as_str()).collect();
    format!(
        "<figure id=\"fig{number}\">{svg}<figcaption><b>Fig. {number}.</b> {} \
         Data: {}.</figcaption></figure>\n",
        escape(caption),
        names.join(", ")
    )
}
