//! The order in which the kernels list their integrals.

use crate::case::Expansion;

/// ∫ J, ∫ x r̂ × J, ∫ x² [(r̂·J) r̂ - 2 J] and ∫ x³ r̂ × J come first, three components each. Then
/// for each order l and each radial kernel (exact, term 0, term 1, …) come the electric and the
/// magnetic integral, each with 2l + 1 components: m = 0, then cos mφ and sin mφ for each m.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Layout {
    pub orders: usize,
    /// Terms of the spherical multipoles; 0 leaves only the exact ones.
    pub terms: usize,
}

impl Layout {
    pub const DIPOLES: usize = 4;

    /// The number of components of each quantity.
    pub fn quantities(self) -> Vec<usize> {
        let spherical = (1..=self.orders).flat_map(|l| std::iter::repeat_n(2 * l + 1, 2 * (self.terms + 1)));
        [3; Self::DIPOLES].into_iter().chain(spherical).collect()
    }

    pub fn components(self) -> usize {
        3 * Self::DIPOLES + 2 * (self.terms + 1) * self.orders * (self.orders + 2)
    }
}

impl From<Expansion> for Layout {
    fn from(expansion: Expansion) -> Self {
        Self { orders: expansion.orders(), terms: expansion.terms() }
    }
}
