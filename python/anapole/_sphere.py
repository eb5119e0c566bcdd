"""Layered spheres."""

import json
import os
from collections.abc import Iterable
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arrays import broadcast, count, reals, words
from ._light import Light
from ._materials import IndexFunction, Material, MaterialLike, indices_of, material_of, one_material
from ._members import MOST_MEMBERS, Indices, Members, Reals, described
from ._pattern import PHI_DEG, THETA_DEG, Directions, Pattern
from ._sphere_results import Field, Search, Spectrum, Verification

if TYPE_CHECKING:
    from ._native import OneSphere, OpenedCase


def _reals(name: str, given: ArrayLike) -> Reals:
    if type(given) is float or type(given) is int:
        return float(given)
    array = reals(name, given)
    # A result keeps it, and must not change with the user's array.
    return array.copy() if array.ndim else float(array)


def _material(name: str, given: MaterialLike) -> Material | IndexFunction | Indices:
    if type(given) is float or type(given) is complex or type(given) is int:
        return complex(given)
    material = material_of(name, given)
    if not isinstance(material, np.ndarray):
        return material
    return material.copy() if material.ndim else complex(material)


class Sphere:
    """Concentric layers in a lossless host, lit by x̂ exp(ikz) V/m or by another `light`.

    `layers` has the outer radius in nm and the material of each, core first. A material is an index,
    a name, a path, or a function from the vacuum wavelength in nm to the index. Any number may be an
    array. They all broadcast with the wavelengths, and a sweep runs on all cores.

    >>> import numpy as np
    >>> radii = np.linspace(60, 100, 5)
    >>> sphere = Sphere([(radii[:, None], 3.5)], host=1.33)
    >>> sphere.spectrum(np.linspace(1200, 1500, 7)).q_sca.shape
    (5, 7)
    """

    # The default, also for a sphere that was pickled before it could have any.
    light: Light | None = None

    def __init__(
        self, layers: Iterable[tuple[ArrayLike, MaterialLike]], host: ArrayLike = 1.0, *, light: Light | None = None
    ) -> None:
        if light is not None and not isinstance(light, Light):
            raise TypeError(f"{light!r:.60} is no light; use Light.waves, Light.beam or Light.emitter")
        self.light = light
        self.layers: list[tuple[Reals, Material | IndexFunction | Indices]] = []
        for layer in layers:
            if not isinstance(layer, tuple | list) or len(layer) != 2:
                raise TypeError(f"{layer!r:.60} is no layer; give a list of pairs, like [(70, 1.5), (200, 3.5)]")
            self.layers.append((_reals("radius", layer[0]), _material("material", layer[1])))
        self.host = _reals("host", host)
        self.wavelength_nm: Reals | None = None
        """Those of its preset or case file, which serve where a call gives none."""

    @classmethod
    def _of_case(cls, case: "OpenedCase") -> "Sphere":
        sphere = cls([(radius_nm, Material(material)) for radius_nm, material in case["layers"]], case["host"])
        if case["wavelengths_nm"]:
            sphere.wavelength_nm = np.array(case["wavelengths_nm"])
        if case["light"] is not None:
            sphere.light = Light(json.loads(case["light"]))
        return sphere

    def under(self, light: Light | None) -> "Sphere":
        """The same sphere and wavelengths under another light; None is x̂ exp(ikz).

        >>> Sphere.preset("fig3").under(Light.beam("radial", 0.9)).verify(400).verdict
        'agree'
        """
        sphere = Sphere(self.layers, self.host, light=light)
        sphere.wavelength_nm = self.wavelength_nm
        return sphere

    @classmethod
    def preset(cls, name: str) -> "Sphere":
        """A sphere of the paper, with its wavelengths; `anapole presets` lists them.

        >>> Sphere.preset("fig3")
        Sphere(silver-drude to 70 nm, 3.5 to 200 nm, host 1)
        """
        return cls._of_case(_native.open_case(name, True))

    @classmethod
    def open(cls, path: str | os.PathLike[str]) -> "Sphere":
        """The sphere and the wavelengths of a case file, or of a JSON report."""
        os.stat(path)
        return cls._of_case(_native.open_case(os.fspath(path), False))

    def __repr__(self) -> str:
        return f"Sphere({described(self.layers, self.host, self.light)})"

    def _wavelengths(self, given: ArrayLike | None) -> Reals:
        if given is not None:
            return _reals("wavelength_nm", given)
        if self.wavelength_nm is None:
            raise ValueError("this sphere has no wavelengths of its own; give `wavelength_nm`")
        return self.wavelength_nm

    def _members(self, wavelength_nm: ArrayLike | None) -> Members:
        wavelengths_nm = self._wavelengths(wavelength_nm)
        layers: list[tuple[Reals, Material | Indices]] = []
        for radius_nm, material in self.layers:
            if isinstance(material, Material) or not callable(material):
                layers.append((radius_nm, material))
            else:
                indices = indices_of(material, np.asarray(wavelengths_nm))
                layers.append((radius_nm, indices if indices.ndim else complex(indices)))
        return Members(layers, self.host, wavelengths_nm, self.light)

    def _one(self, job: str) -> "OneSphere":
        if any(isinstance(value, np.ndarray) for layer in [*self.layers, [self.host]] for value in layer):
            raise ValueError(f"{job} takes one sphere, and {self} has arrays; give single numbers, or loop over them")
        layers = [(float(radius_nm), one_material("material", material)) for radius_nm, material in self.layers]
        return layers, float(self.host)

    def spectrum(
        self,
        wavelength_nm: ArrayLike | None = None,
        *,
        orders: int = 1,
        terms: int = 2,
        intensities: bool = False,
        tensors: bool = False,
        convention: str | None = None,
    ) -> Spectrum:
        """Efficiencies, Mie coefficients and the terms of their Cartesian series, in closed form.

        `orders` and `terms` limit what is listed, never what is summed. `convention` adds the moments of
        that literature.

        >>> spectrum = Sphere([(100, 1.5)]).spectrum([600, 700], orders=3)
        >>> spectrum.q_sca.round(4)
        array([0.2528, 0.145 ])
        >>> spectrum.a_terms.shape
        (2, 3, 2)
        """
        members = self._members(wavelength_nm)
        expansion = count("orders", orders), count("terms", terms)
        report = _native.spectrum(members.native(), *expansion, bool(intensities), bool(tensors), convention)
        return Spectrum(report, members)

    def verify(
        self,
        wavelength_nm: ArrayLike | None = None,
        *,
        rtol: float = 1e-10,
        max_evaluations: float | None = None,
        orders: int = 1,
        terms: int = 2,
        tensors: bool = False,
        convention: str | None = None,
    ) -> Verification:
        """Checks the closed forms against adaptive 3D quadrature of the current. It is true if all agree.

        >>> result = Sphere.preset("fig3").verify([400, 410])
        >>> result.verdict, result.checks.a1t.numeric.shape
        ('agree', (2,))
        """
        members = self._members(wavelength_nm)
        asked = {
            "orders": count("orders", orders),
            "terms": count("terms", terms),
            "rtol": rtol,
            "max_evaluations": None if max_evaluations is None else count("max_evaluations", max_evaluations),
            "tensors": bool(tensors),
            "convention": convention,
        }
        return Verification(_native.verify(members.native(), asked), members)

    def field(self, wavelength_nm: ArrayLike, points_nm: ArrayLike) -> Field:
        """The total E over E0 and H over H0, inside or outside.

        `points_nm` has x, y and z along its last axis. Its other axes broadcast with the sphere and
        the wavelengths.

        >>> Sphere([(100, 3.5)]).field(600, [[0, 0, 0], [0, 0, 150]]).E.shape
        (2, 3)
        """
        members = self._members(wavelength_nm)
        points = reals("points_nm", points_nm)
        if points.shape[-1:] != (3,):
            raise ValueError(f"`points_nm` has the shape {points.shape}; expected (..., 3), with x, y and z last")
        shape = broadcast({"the spheres and wavelengths": members.shape, "the points": points.shape[:-1]})
        if np.prod(shape, dtype=float) > 3 * MOST_MEMBERS:
            raise ValueError(f"the shape {shape} is past the limit of {3 * MOST_MEMBERS} points; ask for fewer")
        # Each sphere is solved once, for all of its points: its own axes go first.
        padded = (1,) * (len(shape) - len(members.shape)) + members.shape
        axes = sorted(range(len(shape)), key=lambda axis: padded[axis] == 1)
        by_member = np.broadcast_to(points, (*shape, 3)).transpose(*axes, -1)
        return Field(_native.field(members.native(), by_member.ravel()), members, points, shape, axes)

    def pattern(
        self,
        wavelength_nm: ArrayLike | None = None,
        *,
        theta_deg: ArrayLike = THETA_DEG,
        phi_deg: ArrayLike = PHI_DEG,
        multipoles: str | Iterable[str] | None = None,
        orders: int | None = None,
    ) -> Pattern:
        """The far field, with the axes of the sweep, then those of `phi_deg`, then those of `theta_deg`.

        `multipoles` adds the field of sums such as "a1c+a1t", and `orders` that of all up to an order.

        >>> Sphere([(100, 3.5)]).pattern(600).differential_nm2.shape
        (2, 181)
        """
        members = self._members(wavelength_nm)
        directions = Directions(theta_deg, phi_deg, multipoles, orders)
        return Pattern(_native.pattern(members.native(), directions.asked), members.shape, directions, members)

    def find(
        self,
        wavelength_nm: ArrayLike | None = None,
        *,
        min: str | Iterable[str] | None = None,
        max: str | Iterable[str] | None = None,
        anapoles: bool = False,
        thresholds: bool = False,
    ) -> Search:
        """Searches between the shortest and the longest wavelength; the sampling does not matter.

        `min` and `max` name quantities such as "q_back" or "a1c+a1t". With no choice it finds the
        extrema of q_sca, the anapoles and the lasing thresholds.

        >>> Sphere([(100, 3.5)]).find([600, 1000], min="q_back").wavelength_nm.round(2)
        array([803.66])
        """
        if self.light is not None:
            raise ValueError(f"a search is under a plane wave, and cannot use {self.light}; search `under(None)`")
        wavelengths_nm = np.ravel(self._wavelengths(wavelength_nm))
        if wavelengths_nm.size == 0:
            raise ValueError("`wavelength_nm` is empty; give the two ends of a range")
        ends_nm = [wavelengths_nm.min(), wavelengths_nm.max()]
        return Search(_native.find(self._one("find"), ends_nm, words(min), words(max), anapoles, thresholds))
