"""The multipoles of a user's field."""

import os
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from numpy.typing import ArrayLike

from . import _native
from ._arrays import Shape, count, real
from ._geometry import Geometry
from ._materials import MaterialLike
from ._reading import KEYWORDS, Bound, FieldLike, Reading
from ._result import Result
from ._sphere import Sphere
from ._surroundings import Films, lattice, stack
from ._tables import Table, stacked

if TYPE_CHECKING:
    from ._native import Report

SIMULATION_RTOL = 0.05


class Multipoles(Result):
    """A result whose `moments` are at hand as `P`, `M`, `Te` and `Tm`, in SI."""

    def __getitem__(self, name: str) -> Any:
        if name in ("P", "M", "Te", "Tm"):
            return self._values["moments"][name]
        return super().__getitem__(name)


class Decomposition(Multipoles):
    """`P`, `M`, `Te` and `Tm`; `cross_section_nm2.electric[..., l - 1]`; `a_E[l - 1][..., l + m]`; `reading`;
    `maxwell.verdict`; `shell`, where a grid has room for one;
    and whatever was asked for, such as `energy_imbalance`, `stack.host_side_nm2`, `array.reflectance` or `verdict`.

    What only some frequencies have is a masked array. So is each of `array.orders`, where that order is closed.
    """

    _ENTRIES = ("reading", "verdict")

    def __init__(self, report: "Report", shape: Shape) -> None:
        self._svg = report["svg"]
        points = [Table(table, ()) for table in report["tables"]]
        super().__init__(report, stacked(points) if shape else points[0])

    def __bool__(self) -> bool:
        return bool(self.get("verdict", "agree") == "agree")

    def _picture(self) -> str:
        return self._svg


def decompose(
    field: FieldLike,
    *,
    E: ArrayLike | None = None,
    H: ArrayLike | None = None,
    J: ArrayLike | None = None,
    eps: ArrayLike | None = None,
    n: ArrayLike | None = None,
    domains: ArrayLike | None = None,
    eigenfrequency: ArrayLike | None = None,
    wavelength_nm: ArrayLike | None = None,
    host: ArrayLike | None = None,
    material: MaterialLike | None = None,
    length_unit: str | None = None,
    time_convention: str | None = None,
    use: Mapping[str, str | Sequence[str]] | None = None,
    monitor: str | None = None,
    axes: str | None = None,
    weights: str | None = None,
    mirror: Mapping[str, str] | str | Iterable[str] | None = None,
    within_nm: Sequence[Sequence[Bound] | None] | None = None,
    domain: ArrayLike | None = None,
    route: str | None = None,
    strict: bool = False,
    origin_nm: ArrayLike | str = (0, 0, 0),
    amplitude: complex | None = None,
    direction: ArrayLike | None = None,
    polarisation: ArrayLike | None = None,
    polarization: ArrayLike | None = None,
    orders: int = 4,
    terms: int = 2,
    tensors: bool = False,
    convention: str | None = None,
    against: Sphere | str | os.PathLike[str] | None = None,
    rtol: float | None = None,
    period_nm: ArrayLike | None = None,
    substrate: MaterialLike | None = None,
    interface_nm: float | None = None,
    substrate_side: str | None = None,
    film: Films | None = None,
    na: float | None = None,
    lattice_nm: ArrayLike | None = None,
    cuts: bool = False,
) -> Decomposition:
    """The multipoles of a field in a file, or in arrays on a `Grid`, `Points`, a `Mesh` or a `Surface`.

    Arrays have the axes of the geometry, then one for the wavelengths if those are a list, then one
    for x, y and z. In double precision they are not copied, whatever their memory order.

    Args:
        E, H, J: The total fields in V/m and A/m, or the current density in A/m².
        eps, n, material: What turns E into J, relative to the vacuum. An array may lack the axes of
            the geometry or of the wavelengths, and may end in 3 for a diagonal or 3 × 3 for a tensor.
            Beside J alone, `material` gives the absorption.
        domains, domain: The number of each point or cell, and those to keep.
        eigenfrequency: Marks an eigenmode, and gives its Q; complex, in any unit.
        wavelength_nm, host: A file may state them itself.
        length_unit, use: Of a file: its unit, and its names, like {"Ex": ("u1", "u2")}.
        monitor: Which one to take from Tidy3D's file.
        time_convention: "physics" for exp(-iωt), or "engineering".
        axes: The order of the spatial axes in a grid's arrays, like "zyx". Components keep their names.
        weights: "cells" or "trapezoid": where a grid's particle ends.
        mirror: Walls through the origin, like {"x": "electric", "y": "magnetic"}.
        within_nm: The box to keep, like (None, None, (0, None)).
        route: "current", or "shell" for the exact multipoles from E in the outer layers of a grid.
        strict: Whether the result is false if the field, as it was read, does not solve Maxwell's equations.
        origin_nm: That of the expansion; or "centroid" or "best", which the result's `origin_nm` then gives.
        amplitude, direction, polarisation: The incident wave, in exp(-iωt); by default 1 V/m along z. The last
            adds the energy balance.
        orders, terms, tensors, convention: What to list.
        against, rtol: A sphere to compare with, under its own light, or a preset or case file.
            The result is true if they agree.
        substrate, interface_nm: The material of a half space, and the z at which the host ends. The result's
            `stack` then has the cross sections there.
        substrate_side: "below" or "above"; by default behind the particle as the wave travels.
        film: A list of (thickness_nm, material), from the host to the substrate.
        na: The numerical aperture of an objective on either side of the substrate.
        period_nm, lattice_nm: The array of which the field is one cell: its periods along x and y, or two vectors.
        cuts: Whether the picture begins with cuts through the field, which take another pass.

    >>> import numpy as np
    >>> import anapole as ap
    >>> x = np.linspace(-5, 5, 3)
    >>> E = np.zeros((3, 3, 3, 3), complex)
    >>> E[..., 0] = 1j
    >>> cube = decompose(ap.Grid(x, x, x), E=E, eps=4, wavelength_nm=600, weights="trapezoid")
    >>> print(f"{cube.P[0].imag:.4e} C m")
    2.6563e-35 C m
    """
    keywords = {name: value for name, value in locals().items() if name in KEYWORDS}
    sphere = _reference(against, rtol)
    if sphere is not None and host is None and isinstance(field, Geometry):
        keywords["host"] = sphere.host
    reading = Reading(field, **keywords)
    asked = {
        "orders": count("orders", orders),
        "terms": count("terms", terms),
        "tensors": bool(tensors),
        "convention": convention,
        "against": None if sphere is None else (sphere._one("`against`"), SIMULATION_RTOL if rtol is None else rtol),
        "light": None if sphere is None or sphere.light is None else sphere.light._settings,
        "cuts": bool(cuts),
        "stack": stack(substrate, interface_nm, substrate_side, film),
        "na": None if na is None else real("na", na),
    }
    report = _native.decompose(reading.field, reading.options, asked | lattice(period_nm, lattice_nm))
    return Decomposition(report, reading.shape(len(report["tables"])))


def _reference(against: Sphere | str | os.PathLike[str] | None, rtol: float | None) -> Sphere | None:
    if against is None:
        if rtol is not None:
            raise ValueError("`rtol` has nothing to compare; give a sphere as `against`")
        return None
    return against if isinstance(against, Sphere) else Sphere._of_case(_native.open_case(os.fspath(against), False))
