//! The picture of a spectrum.

use super::spectrum::MISMATCH_LIMIT;
use crate::case::{Case, Kind};
use crate::plot::{Chart, Curve, Envelopes, Figure, Style};
use crate::spectrum::{SpectrumOptions, SpectrumPoint};

pub(crate) const EFFICIENCY_LABEL: &str = "cross section σ / πb^{2}";
/// More curves than this in one chart cannot be told apart.
const MOST_CURVES: usize = 8;

/// a₁, a₁ᶜ, a₁ᵗ and so on, as a label.
pub(crate) fn part_label(kind: Kind, order: usize, term: Option<usize>) -> String {
    format!("{}_{{{order}}}{}", kind.letter(), term.map_or("", |term| ["^{c}", "^{t}"][term]))
}

type Reading = Box<dyn Fn(&SpectrumPoint) -> f64 + Send>;

/// The charts of a spectrum, and for each of their curves what to read from a point.
pub(super) struct SpectrumPlot {
    charts: Vec<Chart>,
    readings: Vec<Reading>,
    envelopes: Envelopes,
}

impl SpectrumPlot {
    pub fn new(case: &Case, options: SpectrumOptions) -> Self {
        let mut plot =
            Self { charts: Vec::new(), readings: Vec::new(), envelopes: Envelopes::new(case.wavelengths.span_nm()) };
        plot.chart("efficiencies", EFFICIENCY_LABEL, false);
        for (which, name) in ["extinction", "scattering", "absorption"].into_iter().enumerate() {
            plot.curve(name.into(), move |point| point.efficiencies.named()[which].1);
        }
        plot.chart("how far Cartesian + toroidal is from the exact dipole", "relative difference", true);
        plot.curve(format!("{:.0}%", 100.0 * MISMATCH_LIMIT), |_| MISMATCH_LIMIT);
        for kind in Kind::BOTH {
            plot.curve(part_label(kind, 1, None), move |point| point.dipole_mismatch[kind as usize]);
        }
        plot.add_dipoles(options.expansion.terms().min(2));
        for kind in Kind::BOTH.into_iter().filter(|_| options.expansion.orders() > 1) {
            plot.chart(
                ["exact electric multipoles", "exact magnetic multipoles"][kind as usize],
                EFFICIENCY_LABEL,
                true,
            );
            for order in 1..=options.expansion.orders().min(MOST_CURVES) {
                plot.curve(part_label(kind, order, None), move |point| {
                    point.partial_efficiency(order, point.closed_forms.family(kind)[order - 1].exact)
                });
            }
        }
        if options.intensities {
            plot.add_intensities(case.sphere.layers().len());
        }
        plot
    }

    fn add_dipoles(&mut self, terms: usize) {
        let parts = || [None].into_iter().chain((0..terms).map(Some));
        for kind in Kind::BOTH {
            self.chart(
                ["electric dipole: exact, Cartesian, toroidal", "magnetic dipole: exact, Cartesian, toroidal"]
                    [kind as usize],
                EFFICIENCY_LABEL,
                false,
            );
            parts().for_each(|term| {
                self.curve(part_label(kind, 1, term), move |point| {
                    point.partial_efficiency(1, point.dipole(kind, term))
                })
            });
        }
        for kind in Kind::BOTH {
            self.chart(["electric amplitudes", "magnetic amplitudes"][kind as usize], "amplitude", false);
            for term in parts().skip(1) {
                self.curve(format!("Re {}", part_label(kind, 1, term)), move |point| point.dipole(kind, term).re);
                self.curve(format!("Im {}", part_label(kind, 1, term)), move |point| point.dipole(kind, term).im);
            }
        }
    }

    fn add_intensities(&mut self, layers: usize) {
        let shown = layers.min(MOST_CURVES);
        for (which, y_label) in ["mean |E/E_{0}|^{2}", "mean |H/H_{0}|^{2}"].into_iter().enumerate() {
            self.chart(["electric intensity in each layer", "magnetic intensity in each layer"][which], y_label, true);
            for layer in (0..shown).map(|index| index * (layers - 1) / (shown - 1).max(1)) {
                let label = if layer == 0 { "core".to_owned() } else { format!("shell {layer}") };
                self.curve(label, move |point| point.mean_intensity(Kind::BOTH[which], layer));
            }
        }
    }

    fn chart(&mut self, heading: &str, y_label: &str, log_y: bool) {
        let letter = char::from(b'a' + self.charts.len() as u8);
        self.charts.push(Chart::spectrum(&format!("({letter}) {heading}"), y_label, log_y, Vec::new()));
    }

    /// Adds a curve to the latest chart.
    fn curve(&mut self, label: String, reading: impl Fn(&SpectrumPoint) -> f64 + Send + 'static) {
        if let Some(chart) = self.charts.last_mut() {
            chart.curves.push(Curve { label, style: Style::Line(chart.curves.len()), points: Vec::new() });
            self.readings.push(Box::new(reading));
        }
    }

    pub fn add(&mut self, point: &SpectrumPoint) {
        self.envelopes.add(point.wavelength_nm, self.readings.iter().map(|reading| reading(point)));
    }

    pub fn figure(mut self, case: &Case) -> Figure {
        for (index, curve) in self.charts.iter_mut().flat_map(|chart| &mut chart.curves).enumerate() {
            *curve = self.envelopes.curve(index, std::mem::take(&mut curve.label), curve.style);
        }
        Figure::of_charts(case.sphere.to_string(), 2, self.charts)
    }
}
