"""The keywords that say what is around a field: a substrate with its films, and a lattice."""

from collections.abc import Iterable

from numpy.typing import ArrayLike

from ._arrays import of_shape, real, reals
from ._materials import MaterialLike, one_material

Films = Iterable[tuple[float, MaterialLike]]


def stack(
    substrate: MaterialLike | None, interface_nm: float | None, substrate_side: str | None, film: Films | None
) -> dict[str, object] | None:
    if substrate is None and interface_nm is None and substrate_side is None and film is None:
        return None
    if substrate is None or interface_nm is None:
        raise ValueError("a substrate or a film needs both `substrate` and `interface_nm`")
    films = []
    for layer in film or ():
        if not isinstance(layer, tuple | list) or len(layer) != 2:
            raise TypeError(f"`film` has {layer!r:.60}; give a list of (thickness_nm, material), like [(90, 1.46)]")
        films.append((real("film", layer[0]), one_material("film", layer[1])))
    return {
        "material": one_material("substrate", substrate),
        "interface_nm": real("interface_nm", interface_nm),
        "side": substrate_side,
        "films": films,
    }


def lattice(period_nm: ArrayLike | None, lattice_nm: ArrayLike | None) -> dict[str, object]:
    if period_nm is not None and lattice_nm is not None:
        raise ValueError("`period_nm` and `lattice_nm` both give the lattice; keep one of them")
    options: dict[str, object] = {"period_nm": None, "lattice_nm": None}
    if period_nm is not None:
        periods_nm = reals("period_nm", period_nm)
        options["period_nm"] = list(of_shape("period_nm", periods_nm, 2) if periods_nm.ndim else [periods_nm] * 2)
    if lattice_nm is not None:
        vectors_nm = reals("lattice_nm", lattice_nm)
        if vectors_nm.shape not in ((2, 2), (4,)):
            raise ValueError(f"`lattice_nm` has the shape {vectors_nm.shape}; give x and y of two vectors")
        options["lattice_nm"] = vectors_nm.reshape(2, 2).tolist()
    return options
