"""What the calls on spheres give."""

import json
import os
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np

from . import _native
from ._arrays import Array, Shape
from ._group import Group
from ._members import Members
from ._pictures import curves_or_map, field_picture
from ._result import Result, saved
from ._tables import Table

if TYPE_CHECKING:
    from ._native import Report


class SweepResult(Result):
    """A result with a point for each sphere and wavelength."""

    _NAME: ClassVar[str]

    def __init__(self, report: "Report", members: Members, shape: Shape | None = None) -> None:
        self._members = members
        self._table = Table(report["tables"][0], members.shape if shape is None else shape)
        super().__init__(report, self._table, is_single=not members.shape)

    def _report(self) -> dict[str, Any]:
        entries = super()._report()
        head = {"format": f"anapole-{self._NAME}/1", "version": _native.VERSION}
        return head | entries | {"input": self._members.entry() | entries["input"]}

    def to_dict(self) -> dict[str, Any]:
        """The report as the program writes it in JSON. The points follow each other in C order."""
        return super().to_dict() | {"points": self._table.points()}


class Spectrum(SweepResult):
    """`q_ext`, `q_sca`, `q_abs`, `q_back`, `q_forward` and `g`; `a[..., l - 1]`, `a_terms[..., l - 1, s]` and
    `q_a[l - 1].exact`, and the same of `b`; `mean_e2[..., layer]`; `tensors`.

    Under a `Light`, the efficiencies give way to `scattering_nm2`, `absorption_nm2`, `moments.P`, `a_E[l - 1]` and so on,
    with the `beam_power_nm2` of a beam or the `decay.total` of an emitter.
    """

    _NAME = "spectrum"
    _ENTRIES = ("summary",)

    def _picture(self) -> str | None:
        if "decay" in self:
            rates = {"total": self.decay.total, "radiative": self.decay.radiative}
            return curves_or_map(self._members, "decay rate, over that in the host", rates, log=True)
        if "scattering_nm2" in self:
            powers = {"scattered": self.scattering_nm2, "absorbed": self.absorption_nm2}
            return curves_or_map(self._members, "power / I_{0} (nm^{2})", powers, log=False)
        curves = {"scattering": self.q_sca, "extinction": self.q_ext, "absorption": self.q_abs}
        return curves_or_map(self._members, "cross section σ / πb^{2}", curves, log=False)

    def plot_values(
        self, values: Array, label: str, path: str | os.PathLike[str] | None = None, *, log: bool = False
    ) -> str:
        """Draws any real array of the sweep's shape, as a curve or as a map, and gives the SVG."""
        svg = None
        if np.shape(values) == self._members.shape and np.isrealobj(values):
            svg = curves_or_map(self._members, label, {label: values}, log=log)
        if svg is None:
            raise ValueError(f"give real values of the shape {self._members.shape}, of a sweep with at most two axes")
        return saved(svg, path)


class Verification(SweepResult):
    """`verdict` and `summary` of the whole; `checks.a1t.numeric`, `moments.Te` and so on of each point."""

    _NAME = "verify"
    _ENTRIES = ("verdict", "summary")

    def _report(self) -> dict[str, Any]:
        report = super()._report()
        return report | {"verdict": report["summary"]["verdict"]}

    def __bool__(self) -> bool:
        return bool(self.verdict == "agree")

    def _picture(self) -> str | None:
        differences = {name: check.relative_difference for name, check in self.checks.items()}
        curves = {"worst check": np.max(list(differences.values()), axis=0)} | dict(list(differences.items())[:6])
        return curves_or_map(self._members, f"relative difference: {self.verdict}", curves, log=True)


class Field(SweepResult):
    """`E` over E0 and `H` over H0, with x, y and z along the last axis."""

    _NAME = "field"

    def __init__(self, report: "Report", members: Members, points_nm: Array, shape: Shape, axes: list[int]) -> None:
        super().__init__(report, members, tuple(shape[axis] for axis in axes))
        self._table.rows = self._table.rows.transpose(*np.argsort(axes), -1)
        self.point_nm = np.broadcast_to(points_nm.copy(), (*shape, 3))
        self.wavelength_nm = np.broadcast_to(members.wavelength_nm, shape)

    def to_dict(self) -> dict[str, Any]:
        """The report as the program writes it in JSON. The points follow each other in C order."""
        report = super().to_dict()
        places = zip(self.wavelength_nm.ravel().tolist(), self.point_nm.reshape(-1, 3).tolist(), strict=True)
        for point, (wavelength_nm, point_nm) in zip(report["points"], places, strict=True):
            point.update(wavelength_nm=wavelength_nm, point_nm=point_nm)
        return report

    def _picture(self) -> str | None:
        if self._members.shape:
            return None
        return field_picture(str(self._members), self.point_nm, np.linalg.norm(self.E, axis=-1))


class Search(Result):
    """The extrema as arrays, such as `wavelength_nm`, `kind` and `value`; and lists of `anapoles` and `thresholds`."""

    _ENTRIES = ("anapoles", "thresholds", "threshold_search")
    _KEYS = ("quantity", "kind", "wavelength_nm", "value", "q_sca", "dominant", "dominant_q_sca")

    def __init__(self, report: "Report") -> None:
        extrema = json.loads(report["json"])["points"]
        super().__init__(report, Group({key: np.array([extremum[key] for extremum in extrema]) for key in self._KEYS}))
