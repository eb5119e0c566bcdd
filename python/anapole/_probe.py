"""The test field for users' scripts."""

import io
import os
from pathlib import Path

import numpy as np

from . import _native
from ._arrays import real
from ._group import Group
from ._result import write_whole


class Probe(Group):
    """`x`, `y`, `z` in m and `f` in Hz; `Ex`, `Ey`, `Ez`, `n_x`, `n_y`, `n_z` as Nx × Ny × Nz × Nf; and `host`."""

    def __init__(self, host: float, amplitude: float | None = None) -> None:
        numbers = {"host": host} if amplitude is None else {"host": host, "E0": amplitude}
        with np.load(io.BytesIO(_native.probe({"E0": None} | numbers, "npz"))) as archive:
            super().__init__(dict(archive) | numbers)

    def _settings(self) -> dict[str, object]:
        return {"host": self.host, "E0": self.get("E0")}

    def save(self, path: str | os.PathLike[str]) -> None:
        """As .npz, .mat or .csv, or as .txt with its formulas for COMSOL, by the ending of `path`."""
        layout = Path(path).suffix.lower().removeprefix(".")
        if layout not in ("npz", "mat", "csv", "txt"):
            raise ValueError(f"{path} has no known ending; use .npz, .mat or .csv, or .txt for COMSOL")
        write_whole(Path(path), _native.probe(self._settings(), layout))


def probe(host: float = 1.33, amplitude: float | None = None) -> Probe:
    """A small field that hides no mistake: off centre, in a host, and without any symmetry.

    Its current is J = -iωε₀ (n² - host²) E, and a plain sum gives its moments to 1e-8.

    Args:
        host: The refractive index around it.
        amplitude: An incident amplitude in V/m. It scales E, and the probe then has it as `E0`.

    >>> probe().Ex.shape
    (25, 27, 29, 4)
    """
    return Probe(real("host", host), None if amplitude is None else real("amplitude", amplitude))
