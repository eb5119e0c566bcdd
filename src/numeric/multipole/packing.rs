//! The order in which the kernels list their integrals.

use std::ops::Range;

use crate::model::case::{ByKind, Expansion, Kind, Series};
use crate::model::tensors::{Dipole, Dipoles};

/// How all the integrals of a current are packed into one list of complex numbers.
///
/// ∫ J, ∫ x r̂ × J, ∫ x² [(r̂·J) r̂ - 2 J] and ∫ x³ r̂ × J come first, three components each. Then
/// for each order l and each radial kernel (exact, term 0, term 1, …) come the electric and the
/// magnetic integral, each with its 2l + 1 [`Harmonic`]s.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Packing {
    pub orders: usize,
    /// Terms of the spherical multipoles; 0 leaves only the exact ones.
    pub terms: usize,
}

/// One quantity of a [`Packing`].
#[derive(Clone, Copy)]
pub(super) enum PackedQuantity {
    Dipole(Dipole),
    Spherical { kind: Kind, order: usize },
}

/// One `T` for each quantity, under its name.
pub(super) struct Unpacked<T> {
    pub dipoles: Dipoles<T>,
    /// For each order from 1.
    pub families: ByKind<Vec<Series<T>>>,
}

/// How a real spherical harmonic depends on φ.
#[derive(Clone, Copy)]
pub(super) enum Harmonic {
    Constant,
    /// cos mφ.
    Cosine(usize),
    /// sin mφ.
    Sine(usize),
}

impl Harmonic {
    /// Its place among those of its order.
    #[inline(always)]
    pub fn index(self) -> usize {
        match self {
            Self::Constant => 0,
            Self::Cosine(m) => 2 * m - 1,
            Self::Sine(m) => 2 * m,
        }
    }

    /// How many one order has.
    #[inline(always)]
    pub fn count_of(order: usize) -> usize {
        2 * order + 1
    }

    /// How many the orders from 1 to `orders` have together.
    #[inline(always)]
    pub fn count_up_to(orders: usize) -> usize {
        orders * (orders + 2)
    }
}

impl Packing {
    /// The components that the Cartesian dipoles take.
    pub(super) const DIPOLE_COMPONENTS: usize = 3 * Dipole::ALL.len();

    /// Radial kernels of each order: the exact one, and one for each term.
    #[inline(always)]
    pub(super) fn kernels_per_order(self) -> usize {
        self.terms + 1
    }

    pub fn components(self) -> usize {
        let spherical = self.kernels_per_order() * Harmonic::count_up_to(self.orders);
        Self::DIPOLE_COMPONENTS + Kind::BOTH.len() * spherical
    }

    /// The components of each quantity.
    pub(super) fn quantities(self) -> Vec<Range<usize>> {
        let mut quantities = Vec::new();
        self.unpack(|_, components| quantities.push(components));
        quantities
    }

    /// Calls `take` on each quantity in turn with its components, and sorts what it returns.
    pub(super) fn unpack<T>(
        self,
        mut take: impl FnMut(PackedQuantity, Range<usize>) -> T,
    ) -> Unpacked<T> {
        let mut start = 0;
        let mut take_next = |quantity, count: usize| {
            let components = start..start + count;
            start = components.end;
            take(quantity, components)
        };
        let dipoles = Dipoles::from_fn(|dipole| take_next(PackedQuantity::Dipole(dipole), 3));
        let mut families = ByKind::from_fn(|_| Vec::with_capacity(self.orders));
        for order in 1..=self.orders {
            let mut take_spherical = |kind| {
                take_next(
                    PackedQuantity::Spherical { kind, order },
                    Harmonic::count_of(order),
                )
            };
            for kind in Kind::BOTH {
                families[kind].push(Series::new(
                    take_spherical(kind),
                    Vec::with_capacity(self.terms),
                ));
            }
            for _ in 0..self.terms {
                for kind in Kind::BOTH {
                    families[kind][order - 1].terms.push(take_spherical(kind));
                }
            }
        }
        Unpacked { dipoles, families }
    }
}

impl From<Expansion> for Packing {
    fn from(expansion: Expansion) -> Self {
        Self {
            orders: expansion.orders(),
            terms: expansion.terms(),
        }
    }
}
