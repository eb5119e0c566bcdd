//! The kinds of cell, with their nodes in VTK's order.

/// The shape of a cell and the number of its nodes, which follow each other as in VTK: the corners,
/// then the middles of the edges, of the faces, and of the cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CellKind {
    /// A linear tetrahedron.
    Tetrahedron4,
    /// A quadratic one, with its edges in the order 01, 12, 20, 03, 13, 23.
    Tetrahedron10,
    /// A linear pyramid, with its apex last.
    Pyramid5,
    /// A quadratic one.
    Pyramid13,
    /// A linear wedge, or triangular prism.
    Wedge6,
    /// A quadratic one.
    Wedge15,
    /// The same, with a node in each of its three quadrilaterals.
    Wedge18,
    /// A linear hexahedron, with its corners once round the bottom and once round the top.
    Hexahedron8,
    /// A quadratic one.
    Hexahedron20,
    /// The same, with a node in each face and one in the middle.
    Hexahedron27,
    /// A cubic tetrahedron, with its nodes as in VTK's Lagrange cell.
    Tetrahedron20,
    /// A cubic wedge, likewise.
    Wedge40,
    /// A cubic hexahedron, likewise, as VTK numbers it since version 9.
    Hexahedron64,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Solid {
    Tetrahedron,
    Pyramid,
    Wedge,
    Hexahedron,
}

impl CellKind {
    pub(crate) const ALL: [Self; 13] = [
        Self::Tetrahedron4,
        Self::Tetrahedron10,
        Self::Pyramid5,
        Self::Pyramid13,
        Self::Wedge6,
        Self::Wedge15,
        Self::Wedge18,
        Self::Hexahedron8,
        Self::Hexahedron20,
        Self::Hexahedron27,
        Self::Tetrahedron20,
        Self::Wedge40,
        Self::Hexahedron64,
    ];

    /// The number of its nodes.
    pub fn nodes(self) -> usize {
        match self {
            Self::Tetrahedron4 => 4,
            Self::Tetrahedron10 => 10,
            Self::Pyramid5 => 5,
            Self::Pyramid13 => 13,
            Self::Wedge6 => 6,
            Self::Wedge15 => 15,
            Self::Wedge18 => 18,
            Self::Hexahedron8 => 8,
            Self::Hexahedron20 => 20,
            Self::Hexahedron27 => 27,
            Self::Tetrahedron20 => 20,
            Self::Wedge40 => 40,
            Self::Hexahedron64 => 64,
        }
    }

    /// The kind that has this many nodes. For 20 that is the hexahedron, and not the tetrahedron.
    pub fn with_nodes(count: usize) -> Option<Self> {
        Self::ALL.into_iter().find(|kind| kind.nodes() == count)
    }

    pub(super) fn solid(self) -> Solid {
        match self {
            Self::Tetrahedron4 | Self::Tetrahedron10 | Self::Tetrahedron20 => Solid::Tetrahedron,
            Self::Pyramid5 | Self::Pyramid13 => Solid::Pyramid,
            Self::Wedge6 | Self::Wedge15 | Self::Wedge18 | Self::Wedge40 => Solid::Wedge,
            Self::Hexahedron8 | Self::Hexahedron20 | Self::Hexahedron27 | Self::Hexahedron64 => {
                Solid::Hexahedron
            }
        }
    }

    /// Of its shape functions: in all, for a tetrahedron, and else along each axis.
    pub(crate) fn degree(self) -> usize {
        match self {
            Self::Tetrahedron4 | Self::Pyramid5 | Self::Wedge6 | Self::Hexahedron8 => 1,
            Self::Tetrahedron20 | Self::Wedge40 | Self::Hexahedron64 => 3,
            _ => 2,
        }
    }

    /// The degree of the volume element of a cell that is curved or skewed, in the same sense.
    pub(super) fn volume_degree(self) -> usize {
        match self.solid() {
            Solid::Tetrahedron => 3 * (self.degree() - 1),
            _ => 3 * self.degree() - 1,
        }
    }

    /// Such as "3 quadratic tetrahedra".
    pub(crate) fn counted(self, count: usize) -> String {
        let order = ["linear", "quadratic", "cubic"][self.degree() - 1];
        let [one, several] = match self.solid() {
            Solid::Tetrahedron => ["tetrahedron", "tetrahedra"],
            Solid::Pyramid => ["pyramid", "pyramids"],
            Solid::Wedge => ["wedge", "wedges"],
            Solid::Hexahedron => ["hexahedron", "hexahedra"],
        };
        format!("{count} {order} {}", if count == 1 { one } else { several })
    }
}
