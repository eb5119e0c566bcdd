//! The numbers that define the probe, which its arrays and its formulas for COMSOL share.

pub(super) struct ProbeAxis {
    pub step_nm: f64,
    /// Of the middle node, in steps from the origin.
    pub middle: i32,
    /// From there to either end.
    pub steps: i32,
}

/// Each has an even number of intervals, for Simpson's rule.
pub(super) const AXES: [ProbeAxis; 3] = [
    ProbeAxis {
        step_nm: 18.0,
        middle: 2,
        steps: 12,
    },
    ProbeAxis {
        step_nm: 16.0,
        middle: -2,
        steps: 13,
    },
    ProbeAxis {
        step_nm: 15.0,
        middle: 3,
        steps: 14,
    },
];

/// J falls as exp(β(√(1 - u²) - 1)) towards u = ±1. Of all windows that is nearly the narrowest in
/// wavenumber, so it needs half the nodes of a Gaussian.
pub(super) const BETA: f64 = 32.0;
/// The share of that fall which is the contrast's. The rest is E's, so that even a script with the
/// wrong host has a current that dies away.
pub(super) const CONTRAST_SHARE: f64 = 0.2;
/// The real part of ε - ε_host in the middle, along x, y and z.
pub(super) const CONTRASTS: [f64; 3] = [9.0, 7.5, 10.5];
/// Its imaginary part is this over the wavelength.
pub(super) const LOSS_AT_NM: f64 = 300.0;
/// The phases of E change with this over the wavelength.
pub(super) const TURN_AT_NM: f64 = 600.0;

/// A product of the scaled coordinates along some axes.
pub(super) struct Monomial {
    pub weight: f64,
    pub axes: &'static [usize],
}

/// Each component of E is a sum of these, with phases of its own.
pub(super) const MONOMIALS: [Monomial; 7] = [
    Monomial {
        weight: 1.0,
        axes: &[],
    },
    Monomial {
        weight: 0.6,
        axes: &[0],
    },
    Monomial {
        weight: 0.6,
        axes: &[1],
    },
    Monomial {
        weight: 0.6,
        axes: &[2],
    },
    Monomial {
        weight: 0.2,
        axes: &[0, 1],
    },
    Monomial {
        weight: 0.2,
        axes: &[1, 2],
    },
    Monomial {
        weight: 0.2,
        axes: &[2, 0],
    },
];

pub(super) struct Phase {
    pub fixed: f64,
    pub per_turn: f64,
}

/// The phases follow no pattern.
pub(super) fn phase_of_term(axis: usize, term: usize) -> Phase {
    let count = (MONOMIALS.len() * axis + term + 1) as f64;
    Phase {
        fixed: 0.83 * count * count,
        per_turn: count.sqrt(),
    }
}
