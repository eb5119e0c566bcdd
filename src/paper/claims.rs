//! What the paper's text states, beside what the library computes.

use std::collections::BTreeMap;
use std::fmt;

use serde::Serialize;

use crate::case::{Case, Expansion};
use crate::error::{Result, brief, refuse};
use crate::mie::Solution;
use crate::spectrum::{Extremum, Turn, find_extrema, find_thresholds, partial_efficiency};

/// A wavelength is reproduced within this share of its figure's range: about what a plot shows.
const READING_ACCURACY: f64 = 0.02;
/// A ratio stated to one digit is reproduced within this share.
const RATIO_ACCURACY: f64 = 0.1;

/// A number, or the name of a multipole.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum ClaimValue {
    /// A wavelength in nm, a ratio, or a gain κ.
    Number(f64),
    /// Such as `b3`.
    Multipole(String),
}

/// Whether a claim holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum ClaimStatus {
    /// The computed value meets the claim's criterion.
    Reproduced,
    /// It does not.
    Differs,
}

/// One statement of the paper's text.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Claim {
    /// Such as `fig4-transparency`.
    pub id: &'static str,
    /// What is claimed, with its unit.
    pub quantity: &'static str,
    /// The paper's value.
    pub stated: ClaimValue,
    /// The library's value.
    pub computed: ClaimValue,
    /// What "reproduced" means for this claim.
    pub criterion: String,
    /// The outcome.
    pub status: ClaimStatus,
    /// Further computed values that bear on it.
    pub evidence: BTreeMap<&'static str, f64>,
}

impl fmt::Display for ClaimValue {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(value) => {
                let decimals = if *value < 0.1 { 1e6 } else { 1e3 };
                formatter.pad(&brief((value * decimals).round() / decimals))
            }
            Self::Multipole(name) => formatter.pad(name),
        }
    }
}

impl fmt::Display for ClaimStatus {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(["reproduced", "differs"][*self as usize])
    }
}

impl Claim {
    fn new(
        id: &'static str,
        quantity: &'static str,
        [stated, computed]: [ClaimValue; 2],
        criterion: String,
        holds: bool,
    ) -> Self {
        let status = if holds { ClaimStatus::Reproduced } else { ClaimStatus::Differs };
        Self { id, quantity, stated, computed, criterion, status, evidence: BTreeMap::new() }
    }

    fn with<const N: usize>(self, evidence: [(&'static str, f64); N]) -> Self {
        Self { evidence: evidence.into(), ..self }
    }
}

/// The highest maximum or the lowest minimum in a figure's range, wherever the paper puts it.
fn extreme(case: &Case, quantity: &str, kind: Turn) -> Result<Extremum> {
    let sign = if kind == Turn::Maximum { 1.0 } else { -1.0 };
    let found = find_extrema(case, &quantity.parse()?)?.into_iter().filter(|extremum| extremum.kind == kind);
    match found.max_by(|left, right| (sign * left.value).total_cmp(&(sign * right.value))) {
        Some(extremum) => Ok(extremum),
        None => refuse!("{quantity} has no extremum in the range of its figure"),
    }
}

fn wavelength(id: &'static str, quantity: &'static str, case: &Case, stated_nm: f64, found: &Extremum) -> Claim {
    let (shortest, longest) = case.wavelengths.span_nm();
    let tolerance_nm = READING_ACCURACY * (longest - shortest);
    let values = [stated_nm, found.wavelength_nm].map(ClaimValue::Number);
    Claim::new(
        id,
        quantity,
        values,
        format!("within {} nm", brief(tolerance_nm)),
        (found.wavelength_nm - stated_nm).abs() <= tolerance_nm,
    )
}

/// The paper's linear model needs the largest gain it uses to stay below the lowest threshold.
fn threshold(id: &'static str, quantity: &'static str, preset: &str, largest_used: f64) -> Result<Claim> {
    let Some(lowest) = find_thresholds(&Case::preset(preset)?)?.into_iter().next() else {
        refuse!("{preset} has no threshold in the range of its figure");
    };
    let values = [largest_used, lowest.kappa].map(ClaimValue::Number);
    let claim =
        Claim::new(id, quantity, values, "the gain used is below threshold".into(), largest_used < lowest.kappa);
    Ok(claim.with([("lasing_wavelength_nm", lowest.wavelength_nm)]))
}

fn figure_4_claims() -> Result<Vec<Claim>> {
    let case = &Case::preset("fig4a")?;
    let (least, most) =
        (|quantity| extreme(case, quantity, Turn::Minimum), |quantity| extreme(case, quantity, Turn::Maximum));
    let (transparency, shell) = (least("q_sca")?, most("mean_e2[1]")?);
    let at_shell_peak = Solution::new(&case.sphere, shell.wavelength_nm)?;
    let quadrupole = at_shell_peak.closed_forms(Expansion::new(2, 1)?).electric[1].exact;
    let (stated_dip_nm, stated_peak_nm, stated_mode, toroidal) = (808.0, 846.0, "a2", most("re(a1t)")?);
    let modes = [stated_mode, &shell.dominant].map(|mode| ClaimValue::Multipole(mode.to_owned()));
    Ok(vec![
        wavelength("fig4-cancellation", "minimum of |a1c + a1t|, nm", case, 808.0, &least("a1c+a1t")?),
        wavelength("fig4-transparency", "minimum of Q_sca, nm", case, stated_dip_nm, &transparency).with([
            ("q_sca_at_minimum", transparency.value),
            ("q_sca_at_stated", Solution::new(&case.sphere, stated_dip_nm)?.efficiencies().q_sca),
            ("a1_minimum_nm", least("a1")?.wavelength_nm),
            ("sigma_a1_minimum_nm", least("sigma(a1)")?.wavelength_nm),
        ]),
        wavelength("fig4-ed-dip", "minimum of σ(a1c), nm", case, 840.0, &least("sigma(a1c)")?),
        wavelength("fig4-core-peak", "maximum of mean |H|² in the core, nm", case, 846.0, &most("mean_h2[0]")?)
            .with([("mean_e2_maximum_nm", most("mean_e2[0]")?.wavelength_nm)]),
        wavelength("fig5-toroidal-peak", "maximum of Re a1t, nm", case, stated_peak_nm, &toroidal).with([
            ("re_a1t_at_maximum", toroidal.value),
            (
                "re_a1t_at_stated",
                Solution::new(&case.sphere, stated_peak_nm)?.closed_forms(Expansion::default()).electric[0].terms[1].re,
            ),
        ]),
        wavelength("fig4-shell-peak", "maximum of mean |E|² in the shell, nm", case, 857.0, &shell),
        Claim::new(
            "fig4-shell-mode",
            "the multipole that resonates there",
            modes,
            "it scatters most".into(),
            shell.dominant == stated_mode,
        )
        .with([
            ("q_sca", shell.q_sca),
            ("q_sca_of_computed", shell.dominant_q_sca),
            ("q_sca_of_stated", partial_efficiency(2, quadrupole, at_shell_peak.size_parameter())),
        ]),
        threshold("fig4-threshold", "gain κ: the largest used, and the lasing threshold", "fig4c", 0.025)?,
    ])
}

fn figure_8_claims() -> Result<Vec<Claim>> {
    let case = &Case::preset("fig8a")?;
    let (least, most) =
        (|quantity| extreme(case, quantity, Turn::Minimum), |quantity| extreme(case, quantity, Turn::Maximum));
    let toroidal = most("q(b1t)")?;
    let gain = |id, quantity, preset, stated: f64| -> Result<Claim> {
        let ratio = extreme(&Case::preset(preset)?, "q(b1t)", Turn::Maximum)?.value / toroidal.value;
        let criterion = format!("within {:.0}%", 100.0 * RATIO_ACCURACY);
        Ok(Claim::new(
            id,
            quantity,
            [stated, ratio].map(ClaimValue::Number),
            criterion,
            (ratio / stated - 1.0).abs() <= RATIO_ACCURACY,
        ))
    };
    Ok(vec![
        wavelength("fig8-scattering-peak", "maximum of Q_sca, nm", case, 660.6, &most("q_sca")?),
        wavelength("fig8-core-peak", "maximum of mean |H|² in the core, nm", case, 661.5, &most("mean_h2[0]")?),
        wavelength("fig8-md-dip", "minimum of σ(b1c), nm", case, 661.5, &least("sigma(b1c)")?),
        wavelength("fig8-toroidal-peak", "maximum of σ(b1t), nm", case, 661.7, &toroidal),
        wavelength("fig8-fano-dip", "minimum of σ(b1), nm", case, 663.5, &least("sigma(b1)")?)
            .with([("cancellation_nm", least("b1c+b1t")?.wavelength_nm)]),
        gain("fig8b-gain", "peak of σ(b1t) at κ = 0.0031, over that without gain", "fig8b", 3.0)?,
        gain("fig8c-gain", "peak of σ(b1t) at κ = 0.0041, over that without gain", "fig8c", 6.0)?,
        threshold("fig8-threshold", "gain κ: the largest used, and the lasing threshold", "fig8c", 0.0041)?,
    ])
}

/// Checks every numerical statement of the paper's text.
pub fn paper_claims() -> Result<Vec<Claim>> {
    Ok([figure_4_claims()?, figure_8_claims()?].concat())
}
