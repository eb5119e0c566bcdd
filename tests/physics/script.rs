//! A user's script: plain sums over the probe, into which mistakes can be planted.

use std::collections::BTreeMap;
use std::f64::consts::PI;

use anapole::audit::{Probe, ScriptResults};
use anapole::{Complex64, Wave};

use crate::literal::{CONVENTIONS, Element, Entries};

/// Each node's current times its weight, at one wavelength. `host` is what the script takes it for.
pub fn elements(probe: &Probe, wave: Wave, weight: impl Fn(usize, usize) -> f64) -> Vec<Element> {
    let axes_nm = probe.axes_nm();
    let cell_m3: f64 = axes_nm
        .iter()
        .map(|axis| (axis[1] - axis[0]) * 1e-9)
        .product();
    let mut elements = Vec::new();
    for point_nm in probe.points_nm() {
        let mut volume_m3 = cell_m3;
        for (axis, own_nm) in axes_nm.iter().zip(point_nm) {
            let node = axis.iter().position(|node_nm| *node_nm == own_nm).unwrap();
            volume_m3 *= weight(node, axis.len() - 1);
        }
        elements.push(element(probe, wave, point_nm, volume_m3));
    }
    elements
}

/// `wave` has the host that the script believes in.
pub fn element(probe: &Probe, wave: Wave, point_nm: [f64; 3], volume_m3: f64) -> Element {
    let omega = wave.angular_frequency();
    let e = probe.field(point_nm, wave.wavelength_nm());
    let n = probe.index(point_nm, wave.wavelength_nm());
    let factor = Complex64::new(0.0, -omega * wave.permittivity() * volume_m3);
    Element {
        r: point_nm.map(|nm| nm * 1e-9),
        j: [0, 1, 2].map(|a| factor * ((n[a] / wave.host()).powi(2) - 1.0) * e[a]),
        k: wave.wavenumber(),
        omega,
    }
}

pub fn sum(elements: &[Element], integrand: impl Fn(&Element) -> Entries) -> Entries {
    let mut total = vec![Complex64::ZERO; integrand(&elements[0]).len()];
    for element in elements {
        for (sum, value) in total.iter_mut().zip(integrand(element)) {
            *sum += value;
        }
    }
    total
}

/// What a script believes. The default is all right.
#[derive(Clone, Copy, Debug)]
pub struct Beliefs {
    pub host: f64,
    pub light: f64,
    pub vacuum: f64,
    pub pi: f64,
    /// From the index.
    pub permittivity: fn(Complex64) -> Complex64,
    pub origin: Origin,
}

#[derive(Clone, Copy, Debug)]
pub enum Origin {
    Given,
    CentreOfGrid,
    Centroid,
}

impl Default for Beliefs {
    fn default() -> Self {
        Self {
            host: 1.33,
            light: 299_792_458.0,
            vacuum: 8.8541878188e-12,
            pi: PI,
            permittivity: |index| index * index,
            origin: Origin::Given,
        }
    }
}

impl Beliefs {
    fn elements(&self, probe: &Probe, set: usize) -> Vec<Element> {
        let wavelength_nm = probe.wavelengths_nm()[set];
        let omega = 2.0 * self.pi * probe.frequencies_hz()[set];
        let factor = Complex64::new(0.0, -omega * self.vacuum * 18e-9 * 16e-9 * 15e-9);
        let mut elements = Vec::new();
        for point_nm in probe.points_nm() {
            let e = probe.field(point_nm, wavelength_nm);
            let permittivity = probe.index(point_nm, wavelength_nm).map(self.permittivity);
            elements.push(Element {
                r: point_nm.map(|nm| nm * 1e-9),
                j: [0, 1, 2].map(|a| factor * (permittivity[a] - self.host * self.host) * e[a]),
                k: omega * self.host / self.light,
                omega,
            });
        }
        let size = |element: &Element| {
            element
                .j
                .iter()
                .map(Complex64::norm_sqr)
                .sum::<f64>()
                .sqrt()
        };
        let mean = |a: usize| {
            let weighted: f64 = elements
                .iter()
                .map(|element| size(element) * element.r[a])
                .sum();
            weighted / elements.iter().map(size).sum::<f64>()
        };
        let origin = match self.origin {
            Origin::Given => [0.0; 3],
            Origin::CentreOfGrid => [36e-9, -32e-9, 45e-9],
            Origin::Centroid => [0, 1, 2].map(mean),
        };
        for element in &mut elements {
            element.r = [0, 1, 2].map(|a| element.r[a] - origin[a]);
        }
        elements
    }
}

#[derive(Clone)]
pub struct Script {
    pub convention: &'static str,
    beliefs: Beliefs,
    /// For each wavelength.
    elements: Vec<Vec<Element>>,
    /// Each has a row for each wavelength.
    pub arrays: BTreeMap<String, Vec<Entries>>,
}

impl Script {
    /// A right one.
    pub fn new(convention: &'static str) -> Self {
        Self::with(convention, 1.33, |_| true)
    }

    /// One that takes the host for `host`, and sums only the elements that it `keeps`.
    pub fn with(convention: &'static str, host: f64, keeps: fn(&Element) -> bool) -> Self {
        Self::summing(
            convention,
            Beliefs {
                host,
                ..Beliefs::default()
            },
            keeps,
        )
    }

    pub fn believing(convention: &'static str, beliefs: Beliefs) -> Self {
        Self::summing(convention, beliefs, |_| true)
    }

    fn summing(convention: &'static str, beliefs: Beliefs, keeps: fn(&Element) -> bool) -> Self {
        let probe = Probe::new(1.33).unwrap();
        let mut script = Self {
            convention,
            beliefs,
            elements: Vec::new(),
            arrays: BTreeMap::new(),
        };
        for set in 0..probe.wavelengths_nm().len() {
            let all = beliefs.elements(&probe, set);
            script
                .elements
                .push(all.into_iter().filter(keeps).collect());
        }
        let (_, names) = CONVENTIONS
            .iter()
            .find(|(own, _)| *own == convention)
            .unwrap();
        for name in *names {
            script = script.computing(name, |element| element.moment(convention, name));
        }
        script
    }

    pub fn computing(mut self, name: &str, integrand: impl Fn(&Element) -> Entries) -> Self {
        let rows = self.elements.iter().map(|own| sum(own, &integrand));
        self.arrays.insert(name.to_owned(), rows.collect());
        self
    }

    pub fn changing(mut self, name: &str, change: impl Fn(Complex64) -> Complex64) -> Self {
        for value in self.arrays.get_mut(name).unwrap().iter_mut().flatten() {
            *value = change(*value);
        }
        self
    }

    /// At each frequency, the cross section of a dipole or a quadrupole with Alaee's normalisation,
    /// as MENP forms it. `squares` is the sum over its components.
    pub fn section(&self, name: &str, squares: impl Fn(usize, &Element) -> f64) -> Vec<Entries> {
        let Beliefs {
            host, vacuum, pi, ..
        } = self.beliefs;
        let mut rows = Vec::new();
        for (set, elements) in self.elements.iter().enumerate() {
            let Element { k, omega, .. } = elements[0];
            let mut m2 = squares(set, &elements[0]) * k.powi(4)
                / (6.0 * pi * (vacuum * host * host).powi(2));
            if name.starts_with('Q') {
                m2 *= k * k / 120.0;
            }
            if name.ends_with('m') {
                m2 *= (k / omega).powi(2);
            }
            rows.push(vec![m2.into()]);
        }
        rows
    }

    /// Adds the cross sections of Alaee's four moments and their sum.
    pub fn with_cross_sections(mut self) -> Self {
        for name in ["p", "m", "Qe", "Qm"] {
            let squares = |set: usize, _: &Element| {
                self.arrays[name][set].iter().map(Complex64::norm_sqr).sum()
            };
            let rows = self.section(name, squares);
            self.arrays.insert(format!("C{name}"), rows);
        }
        self.with_sum_of(&["Cp", "Cm", "CQe", "CQm"])
    }

    pub fn with_sum_of(mut self, names: &[&str]) -> Self {
        let row = |set: usize| vec![names.iter().map(|name| self.arrays[*name][set][0]).sum()];
        let rows = (0..self.elements.len()).map(row).collect();
        self.arrays.insert("Csum".to_owned(), rows);
        self
    }

    pub fn keeping(mut self, names: &[&str]) -> Self {
        self.arrays.retain(|name, _| names.contains(&name.as_str()));
        self
    }

    pub fn cross_sections_alone(self) -> Self {
        let mut script = self.with_cross_sections();
        script.arrays.retain(|name, _| name.starts_with('C'));
        script
    }

    pub fn results(&self) -> ScriptResults {
        let mut results = ScriptResults::default();
        for (name, rows) in &self.arrays {
            let mut shape = vec![rows.len()];
            shape.extend(vec![3; rows[0].len().ilog(3) as usize]);
            results.insert(name, &shape, rows.concat()).unwrap();
        }
        results
    }
}
