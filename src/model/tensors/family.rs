//! The tensors of every listed order and term.

use num_complex::Complex64;
use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};

use super::spherical::tensor_of;
use super::tensor::Tensor;
use crate::base::error::{Result, refuse};
use crate::model::case::{ByKind, CoefficientName, Kind, Series, Wave, limits};

/// The symmetric, traceless multipoles in SI; theory (27).
///
/// Term s of each is its part in k^(2s). The terms of Q_1 begin with P and ik Te, and those of M_1
/// with M and k Tm.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Tensors {
    /// The wave and the host that they refer to.
    pub wave: Wave,
    /// Q_l at `[l - 1]`, in C m^l.
    pub electric: Vec<Series<Tensor>>,
    /// M_l at `[l - 1]`, in A m^(l+1).
    pub magnetic: Vec<Series<Tensor>>,
}

impl Tensors {
    /// From a_E(l, m) and a_M(l, m), as [`Multipoles`](crate::Multipoles) have them.
    pub(crate) fn of_coefficients(
        wave: Wave,
        families: ByKind<&[Series<Vec<Complex64>>]>,
    ) -> Result<Self> {
        let convert = |kind: Kind| {
            let mut family = Vec::new();
            for (order, series) in (1..).zip(families[kind]) {
                let is_whole = series.parts().all(|(_, part)| part.len() == 2 * order + 1);
                if !is_whole || order > limits::ORDERS {
                    refuse!("the multipoles of order {order} are incomplete; give every m");
                }
                let terms = series.terms.iter().map(|term| tensor_of(kind, term, &wave));
                let exact = tensor_of(kind, &series.exact, &wave)?;
                family.push(Series::new(exact, terms.collect::<Result<_>>()?));
            }
            Ok(family)
        };
        Ok(Self {
            wave,
            electric: convert(Kind::Electric)?,
            magnetic: convert(Kind::Magnetic)?,
        })
    }

    pub(crate) fn family(&self, kind: Kind) -> &[Series<Tensor>] {
        match kind {
            Kind::Electric => &self.electric,
            Kind::Magnetic => &self.magnetic,
        }
    }

    /// A tensor or a term, if it is listed.
    pub(crate) fn named(&self, name: CoefficientName) -> Option<&Tensor> {
        self.family(name.kind).get(name.order - 1)?.part(name.term)
    }
}

#[derive(Serialize)]
struct TensorEntry<'a> {
    exact: &'a Tensor,
    /// A surface has none.
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    terms: &'a [Tensor],
}

impl Serialize for Tensors {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        for kind in Kind::BOTH {
            let mut entries = Vec::new();
            for Series { exact, terms } in self.family(kind) {
                entries.push(TensorEntry { exact, terms });
            }
            map.serialize_entry(kind.adjective(), &entries)?;
        }
        map.end()
    }
}
