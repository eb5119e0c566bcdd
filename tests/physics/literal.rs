//! The Cartesian moments as papers print them. Nothing here shares a kernel with the library.

use anapole::{Complex64, Vector};

/// All 3^l components, with the last index running fastest.
pub type Entries = Vec<Complex64>;

/// A current element at a point, in SI.
#[derive(Clone, Copy)]
pub struct Element {
    pub r: [f64; 3],
    pub j: Vector,
    pub k: f64,
    pub omega: f64,
}

pub fn delta(a: usize, b: usize) -> f64 {
    f64::from(u8::from(a == b))
}

pub fn vector(component: impl Fn(usize) -> Complex64) -> Entries {
    (0..3).map(component).collect()
}

pub fn matrix(component: impl Fn(usize, usize) -> Complex64) -> Entries {
    (0..9).map(|n| component(n / 3, n % 3)).collect()
}

pub fn cube(component: impl Fn(usize, usize, usize) -> Complex64) -> Entries {
    (0..27)
        .map(|n| component(n / 9, n / 3 % 3, n % 3))
        .collect()
}

/// The indices of each of the 3^l components.
pub fn indices(order: usize) -> Vec<String> {
    let name = |n: usize| {
        let digits = (0..order as u32)
            .rev()
            .map(|place| n / 3usize.pow(place) % 3);
        digits.map(|digit| ['x', 'y', 'z'][digit]).collect()
    };
    (0..3usize.pow(order as u32)).map(name).collect()
}

/// j_n(x) / x^n, from its power series.
pub fn bessel_over_power(n: usize, x: f64) -> f64 {
    let mut term: f64 = (0..=n).map(|i| 1.0 / (2 * i + 1) as f64).product();
    let mut sum = term;
    for s in 1..30 {
        term *= -x * x / (2 * s * (2 * n + 2 * s + 1)) as f64;
        sum += term;
    }
    sum
}

/// A symmetric tensor of order 3, less its traces.
pub fn traceless(full: &Entries) -> Entries {
    let trace = vector(|a| (0..3).map(|b| full[9 * a + 4 * b]).sum());
    cube(|a, b, c| {
        let traces = delta(a, b) * trace[c] + delta(a, c) * trace[b] + delta(b, c) * trace[a];
        full[9 * a + 3 * b + c] - traces / 5.0
    })
}

impl Element {
    pub fn r2(&self) -> f64 {
        self.r.iter().map(|x| x * x).sum()
    }

    pub fn r_dot_j(&self) -> Complex64 {
        (0..3).map(|a| self.r[a] * self.j[a]).sum()
    }

    pub fn r_cross_j(&self) -> Vector {
        let Self { r, j, .. } = self;
        [
            r[1] * j[2] - r[2] * j[1],
            r[2] * j[0] - r[0] * j[2],
            r[0] * j[1] - r[1] * j[0],
        ]
    }

    pub fn bessel(&self, n: usize) -> f64 {
        bessel_over_power(n, self.k * self.r2().sqrt())
    }

    /// v r r + r v r + r r v.
    pub fn with_two_positions(&self, v: Vector) -> Entries {
        let r = self.r;
        cube(|a, b, c| v[a] * r[b] * r[c] + r[a] * v[b] * r[c] + r[a] * r[b] * v[c])
    }

    /// The integrand of one of Gurvitz's moments.
    pub fn gurvitz(&self, name: &str) -> Entries {
        let Self { r, j, omega, .. } = *self;
        let i = Complex64::I;
        let r2 = self.r2();
        let rj = self.r_dot_j();
        let x = self.r_cross_j();
        let with_r = |v: Vector, a: usize, b: usize| r[a] * v[b] + r[b] * v[a];
        let octupole = |v: Vector, factor: Complex64| {
            let whole = traceless(&self.with_two_positions(v));
            whole.into_iter().map(|value| factor * value).collect()
        };
        match name {
            "p" => vector(|a| i / omega * j[a]),
            "T" => vector(|a| (rj * r[a] - 2.0 * r2 * j[a]) / 10.0),
            "T2" => vector(|a| (3.0 * r2 * r2 * j[a] - 2.0 * r2 * rj * r[a]) / 280.0),
            "m" => vector(|a| x[a] / 2.0),
            "Tm" => vector(|a| i * omega * r2 * x[a] / 20.0),
            "Qe" => matrix(|a, b| i / omega * (with_r(j, a, b) - 2.0 / 3.0 * rj * delta(a, b))),
            "TQe" => matrix(|a, b| {
                let radial = 4.0 * rj * r[a] * r[b] + 2.0 * r2 * rj * delta(a, b);
                (radial - 5.0 * r2 * with_r(j, a, b)) / 42.0
            }),
            "Qm" => matrix(|a, b| with_r(x, a, b) / 3.0),
            "TQm" => matrix(|a, b| i * omega * r2 * with_r(x, a, b) / 42.0),
            "Oe" => octupole(j, i / omega),
            "Om" => octupole(x, 0.25.into()),
            "TOe" => {
                let jrr = self.with_two_positions(j);
                traceless(&cube(|a, b, c| {
                    (rj * r[a] * r[b] * r[c] - r2 * jrr[9 * a + 3 * b + c]) / 12.0
                }))
            }
            _ => panic!("Gurvitz has no {name}"),
        }
    }

    /// The part of Alaee's `p` that has j₂.
    pub fn second_part_of_exact_dipole(&self) -> Entries {
        let factor = Complex64::I / self.omega * self.k * self.k / 2.0 * self.bessel(2);
        vector(|a| factor * (3.0 * self.r_dot_j() * self.r[a] - self.r2() * self.j[a]))
    }

    /// The integrand of one of Alaee's exact moments.
    pub fn alaee(&self, name: &str) -> Entries {
        let Self { r, j, k, omega } = *self;
        let i = Complex64::I;
        let r2 = self.r2();
        let rj = self.r_dot_j();
        let x = self.r_cross_j();
        let with_r = |v: Vector, a: usize, b: usize| r[a] * v[b] + r[b] * v[a];
        let bessel = [0, 1, 2, 3].map(|n| self.bessel(n));
        match name {
            "p" => {
                let second = self.second_part_of_exact_dipole();
                vector(|a| i / omega * j[a] * bessel[0] + second[a])
            }
            "m" => vector(|a| 1.5 * x[a] * bessel[1]),
            "Qe" => matrix(|a, b| {
                let first = 3.0 * with_r(j, a, b) - 2.0 * rj * delta(a, b);
                let second = 5.0 * r[a] * r[b] * rj - r2 * (with_r(j, a, b) + rj * delta(a, b));
                3.0 * i / omega * (first * bessel[1] + 2.0 * k * k * second * bessel[3])
            }),
            "Qm" => matrix(|a, b| 15.0 * with_r(x, a, b) * bessel[2]),
            "Oe" | "Om" => self.exact_octupole(name == "Oe"),
            _ => panic!("Alaee has no {name}"),
        }
    }

    /// The integrand of one of Alaee's long-wavelength moments.
    fn approximate(&self, name: &str) -> Entries {
        let mut entries = self.gurvitz(name);
        if let Some(partner) = [("p", "T"), ("Qe", "TQe")]
            .iter()
            .find(|pair| pair.0 == name)
        {
            for (entry, toroidal) in entries.iter_mut().zip(self.gurvitz(partner.1)) {
                *entry += Complex64::I * self.k * self.k / self.omega * toroidal;
            }
        }
        let number = if name.starts_with('Q') { 3.0 } else { 1.0 };
        entries.into_iter().map(|entry| number * entry).collect()
    }

    /// The integrand of a moment in any convention.
    pub fn moment(&self, convention: &str, name: &str) -> Entries {
        if convention == "alaee" {
            return self.alaee(name);
        }
        let velocity = self.omega / self.k;
        if convention == "alaee-approximate" {
            return self.approximate(name);
        }
        if (convention, name) == ("savinov", "Tm") {
            return vector(|a| (self.r2() * self.r_cross_j()[a]).conj() / (2.0 * velocity));
        }
        let convert = |value: Complex64| match (convention, name) {
            ("evlyukhin", "Qe") => 3.0 * value,
            ("savinov", "p") => value.conj(),
            ("savinov", "Qe") => value.conj() / 2.0,
            ("savinov", "T2") => value.conj() * 10.0 / velocity,
            ("savinov", "TQe") => value.conj() * 1.5 / velocity,
            ("savinov", "Oe") => value.conj() / 6.0,
            ("savinov", "Om") => value.conj() * 30.0 / velocity,
            ("savinov", _) => value.conj() / velocity,
            _ => value,
        };
        self.gurvitz(name).into_iter().map(convert).collect()
    }

    /// The integrand of the exact electric or magnetic octupole.
    pub fn exact_octupole(&self, is_electric: bool) -> Entries {
        let Self { r, j, k, omega } = *self;
        // u_n = (2n+1)!! j_n(x) / x^n.
        let u2 = 15.0 * self.bessel(2);
        let u3 = 105.0 * self.bessel(3);
        let u4 = 945.0 * self.bessel(4);
        if !is_electric {
            return self.gurvitz("Om").iter().map(|value| value * u3).collect();
        }
        let jrr = self.with_two_positions(j);
        traceless(&cube(|a, b, c| {
            let first = jrr[9 * a + 3 * b + c];
            let second = 7.0 * self.r_dot_j() * r[a] * r[b] * r[c] - self.r2() * first;
            Complex64::I / omega * (u2 * first + k * k * u4 * second / 84.0)
        }))
    }
}

/// Those that a convention has beyond its total.
pub const HIGHER_MOMENTS: [(&str, &[&str]); 3] = [
    ("alaee", &["Oe", "Om"]),
    ("gurvitz", &["TOe"]),
    ("savinov", &["T2", "Tm", "TQe", "Oe", "Om"]),
];

pub const CONVENTIONS: [(&str, &[&str]); 5] = [
    ("alaee", &["p", "m", "Qe", "Qm"]),
    (
        "gurvitz",
        &[
            "p", "T", "T2", "m", "Tm", "Qe", "TQe", "Qm", "TQm", "Oe", "Om",
        ],
    ),
    ("evlyukhin", &["p", "T", "m", "Qe", "Qm", "Oe"]),
    ("savinov", &["p", "T", "m", "Qe", "Qm"]),
    ("alaee-approximate", &["p", "m", "Qe", "Qm"]),
];
