//! Figures 3 to 10 and the claims of T. J. Arruda, "Electric and magnetic toroidal dipole
//! excitations in core-shell spheres".

mod claim;
mod claims;
mod figures;
mod page;

pub use claim::{Claim, ClaimStatus, ClaimValue};
pub use claims::paper_claims;

use crate::base::error::Result;
use crate::output::writers::json::Document;

/// The paper, recomputed.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Paper {
    /// What the text states, beside what the library computes.
    pub claims: Vec<Claim>,
    /// Each file's name and content: `fig3.svg` to `fig10.svg`, their data as CSV, `claims.json`
    /// and a self-contained `index.html`.
    pub files: Vec<(String, Vec<u8>)>,
}

/// Recomputes the paper. `progress` hears of the steps done and the steps in all.
///
/// # Errors
/// Fails if the work is cancelled.
pub fn paper(mut progress: impl FnMut(usize, usize)) -> Result<Paper> {
    let steps = figures::ALL.len() + 1;
    progress(0, steps);
    let claims = paper_claims()?;
    let mut files = Vec::new();
    let mut drawings = Vec::new();
    for (step, figure) in (1..).zip(&figures::ALL) {
        progress(step, steps);
        let drawing = figure.draw()?;
        files.push((
            format!("fig{}.svg", figure.number),
            drawing.svg.clone().into_bytes(),
        ));
        for table in &drawing.tables {
            files.push((table.name.clone(), table.csv.clone()));
        }
        drawings.push(drawing);
    }
    let json = Document::open("claims").list("claims", &claims)?.close();
    files.push(("claims.json".to_owned(), json.bytes));
    files.push((
        "index.html".to_owned(),
        page::html(&claims, &drawings).into_bytes(),
    ));
    Ok(Paper { claims, files })
}
