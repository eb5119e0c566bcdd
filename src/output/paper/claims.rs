//! What the paper's text states, beside what the library computes.

use std::collections::BTreeMap;

use super::claim::{Claim, ClaimStatus, ClaimValue};
use crate::analytic::search::{Extremum, Turn, find_extrema, find_thresholds};
use crate::analytic::spectrum::partial_efficiency;
use crate::base::error::{Result, refuse};
use crate::base::wording::brief;
use crate::model::case::{Case, Expansion};
use crate::model::mie::Solution;

/// A wavelength is reproduced within this share of its figure's range: about what a plot shows.
const READING_ACCURACY: f64 = 0.02;
/// A ratio stated to one digit is reproduced within this share.
const RATIO_ACCURACY: f64 = 0.1;

/// Checks every numerical statement of the paper's text.
///
/// # Errors
/// Fails if the work is cancelled.
pub fn paper_claims() -> Result<Vec<Claim>> {
    Ok([figure_4_claims()?, figure_8_claims()?].concat())
}

/// The sphere of one figure, over that figure's wavelengths.
struct Subject {
    case: Case,
}

impl Subject {
    fn new(preset: &str) -> Result<Self> {
        Ok(Self {
            case: Case::preset(preset)?,
        })
    }

    /// The highest maximum or the lowest minimum in the range, wherever the paper puts it.
    fn extreme(&self, quantity: &str, kind: Turn) -> Result<Extremum> {
        let mut extrema = find_extrema(&self.case, &quantity.parse()?)?;
        extrema.retain(|extremum| extremum.kind == kind);
        let sign = if kind == Turn::Maximum { 1.0 } else { -1.0 };
        let height = |extremum: &Extremum| sign * extremum.value;
        match extrema
            .into_iter()
            .max_by(|left, right| height(left).total_cmp(&height(right)))
        {
            Some(extremum) => Ok(extremum),
            None => refuse!("{quantity} has no extremum in the range of its figure"),
        }
    }

    fn least(&self, quantity: &str) -> Result<Extremum> {
        self.extreme(quantity, Turn::Minimum)
    }

    fn most(&self, quantity: &str) -> Result<Extremum> {
        self.extreme(quantity, Turn::Maximum)
    }

    fn solve(&self, wavelength_nm: f64) -> Result<Solution> {
        Solution::new(&self.case.sphere, wavelength_nm)
    }

    /// That an extremum lies at `stated_nm`.
    fn wavelength_claim(
        &self,
        id: &'static str,
        quantity: &'static str,
        stated_nm: f64,
        found: &Extremum,
    ) -> Claim {
        let tolerance_nm = READING_ACCURACY * self.case.wavelengths.span().width_nm();
        Claim {
            id,
            quantity,
            stated: ClaimValue::Number(stated_nm),
            computed: ClaimValue::Number(found.wavelength_nm),
            criterion: format!("within {} nm", brief(tolerance_nm)),
            status: ClaimStatus::of((found.wavelength_nm - stated_nm).abs() <= tolerance_nm),
            evidence: BTreeMap::new(),
        }
    }
}

fn ratio_claim(id: &'static str, quantity: &'static str, stated: f64, computed: f64) -> Claim {
    Claim {
        id,
        quantity,
        stated: ClaimValue::Number(stated),
        computed: ClaimValue::Number(computed),
        criterion: format!("within {:.0}%", 100.0 * RATIO_ACCURACY),
        status: ClaimStatus::of((computed / stated - 1.0).abs() <= RATIO_ACCURACY),
        evidence: BTreeMap::new(),
    }
}

/// The paper's linear model needs the largest gain it uses to stay below the lowest threshold.
fn threshold_claim(id: &'static str, preset: &str, largest_used: f64) -> Result<Claim> {
    let thresholds = find_thresholds(&Case::preset(preset)?)?;
    let Some(lowest) = thresholds.first() else {
        refuse!("{preset} has no threshold in the range of its figure");
    };
    Ok(Claim {
        id,
        quantity: "gain κ: the largest used, and the lasing threshold",
        stated: ClaimValue::Number(largest_used),
        computed: ClaimValue::Number(lowest.kappa),
        criterion: "the gain used is below threshold".into(),
        status: ClaimStatus::of(largest_used < lowest.kappa),
        evidence: BTreeMap::from([("lasing_wavelength_nm", lowest.wavelength_nm)]),
    })
}

fn transparency_claim(fig4: &Subject) -> Result<Claim> {
    let stated_nm = 808.0;
    let dip = fig4.least("q_sca")?;
    Ok(fig4
        .wavelength_claim("fig4-transparency", "minimum of Q_sca, nm", stated_nm, &dip)
        .with_evidence("q_sca_at_minimum", dip.value)
        .with_evidence(
            "q_sca_at_stated",
            fig4.solve(stated_nm)?.efficiencies().q_sca,
        )
        .with_evidence("a1_minimum_nm", fig4.least("a1")?.wavelength_nm)
        .with_evidence(
            "sigma_a1_minimum_nm",
            fig4.least("sigma(a1)")?.wavelength_nm,
        ))
}

fn toroidal_peak_claim(fig4: &Subject) -> Result<Claim> {
    let stated_nm = 846.0;
    let peak = fig4.most("re(a1t)")?;
    let a1t_at_stated = fig4
        .solve(stated_nm)?
        .closed_forms(Expansion::default())
        .electric[0]
        .terms[1];
    Ok(fig4
        .wavelength_claim(
            "fig5-toroidal-peak",
            "maximum of Re a1t, nm",
            stated_nm,
            &peak,
        )
        .with_evidence("re_a1t_at_maximum", peak.value)
        .with_evidence("re_a1t_at_stated", a1t_at_stated.re))
}

/// That the electric quadrupole is what resonates at the shell's `peak`.
fn shell_mode_claim(fig4: &Subject, peak: &Extremum) -> Result<Claim> {
    let stated = "a2";
    let solution = fig4.solve(peak.wavelength_nm)?;
    let a2 = solution.closed_forms(Expansion::new(2, 1)?).electric[1].exact;
    Ok(Claim {
        id: "fig4-shell-mode",
        quantity: "the multipole that resonates there",
        stated: ClaimValue::Multipole(stated.to_owned()),
        computed: ClaimValue::Multipole(peak.dominant.clone()),
        criterion: "it scatters most".into(),
        status: ClaimStatus::of(peak.dominant == stated),
        evidence: BTreeMap::from([
            ("q_sca", peak.q_sca),
            ("q_sca_of_computed", peak.dominant_q_sca),
            (
                "q_sca_of_stated",
                partial_efficiency(2, a2, solution.size_parameter()),
            ),
        ]),
    })
}

fn figure_4_claims() -> Result<Vec<Claim>> {
    let fig4 = Subject::new("fig4a")?;
    let shell_peak = fig4.most("mean_e2[1]")?;
    Ok(vec![
        fig4.wavelength_claim(
            "fig4-cancellation",
            "minimum of |a1c + a1t|, nm",
            808.0,
            &fig4.least("a1c+a1t")?,
        ),
        transparency_claim(&fig4)?,
        fig4.wavelength_claim(
            "fig4-ed-dip",
            "minimum of σ(a1c), nm",
            840.0,
            &fig4.least("sigma(a1c)")?,
        ),
        fig4.wavelength_claim(
            "fig4-core-peak",
            "maximum of mean |H|² in the core, nm",
            846.0,
            &fig4.most("mean_h2[0]")?,
        )
        .with_evidence("mean_e2_maximum_nm", fig4.most("mean_e2[0]")?.wavelength_nm),
        toroidal_peak_claim(&fig4)?,
        fig4.wavelength_claim(
            "fig4-shell-peak",
            "maximum of mean |E|² in the shell, nm",
            857.0,
            &shell_peak,
        ),
        shell_mode_claim(&fig4, &shell_peak)?,
        threshold_claim("fig4-threshold", "fig4c", 0.025)?,
    ])
}

fn figure_8_claims() -> Result<Vec<Claim>> {
    let fig8 = Subject::new("fig8a")?;
    let toroidal_peak = fig8.most("q(b1t)")?;
    let growth_in = |preset| -> Result<f64> {
        Ok(Subject::new(preset)?.most("q(b1t)")?.value / toroidal_peak.value)
    };
    Ok(vec![
        fig8.wavelength_claim(
            "fig8-scattering-peak",
            "maximum of Q_sca, nm",
            660.6,
            &fig8.most("q_sca")?,
        ),
        fig8.wavelength_claim(
            "fig8-core-peak",
            "maximum of mean |H|² in the core, nm",
            661.5,
            &fig8.most("mean_h2[0]")?,
        ),
        fig8.wavelength_claim(
            "fig8-md-dip",
            "minimum of σ(b1c), nm",
            661.5,
            &fig8.least("sigma(b1c)")?,
        ),
        fig8.wavelength_claim(
            "fig8-toroidal-peak",
            "maximum of σ(b1t), nm",
            661.7,
            &toroidal_peak,
        ),
        fig8.wavelength_claim(
            "fig8-fano-dip",
            "minimum of σ(b1), nm",
            663.5,
            &fig8.least("sigma(b1)")?,
        )
        .with_evidence("cancellation_nm", fig8.least("b1c+b1t")?.wavelength_nm),
        ratio_claim(
            "fig8b-gain",
            "peak of σ(b1t) at κ = 0.0031, over that without gain",
            3.0,
            growth_in("fig8b")?,
        ),
        ratio_claim(
            "fig8c-gain",
            "peak of σ(b1t) at κ = 0.0041, over that without gain",
            6.0,
            growth_in("fig8c")?,
        ),
        threshold_claim("fig8-threshold", "fig8c", 0.0041)?,
    ])
}
