"""Chooses a picture that suits the shape of a result."""

import numpy as np

from . import _native
from ._arrays import Array
from ._members import Members


def curves_or_map(members: Members, quantity: str, curves: dict[str, Array], log: bool) -> str | None:
    """All `curves` at one point or along one axis, or the first of them over two; nothing for more axes."""
    axes = [axis for axis, length in enumerate(members.shape) if length > 1]
    rulers = [members.along(axis) for axis in axes]
    labelled = [(label, np.ravel(values).tolist()) for label, values in curves.items()]
    if not axes:
        title = f"{members}, at {np.ravel(members.wavelength_nm)[0]:g} nm"
        return _native.bars(title, quantity, log, list(curves), [values[0] for _, values in labelled])
    if len(axes) == 1:
        [(x_label, x)] = rulers
        return _native.lines(str(members), quantity, log, (x_label, x.tolist()), labelled)
    if len(axes) == 2:
        [(y_label, y), (x_label, x)] = rulers
        label, values = labelled[0]
        colours = label if label == quantity else f"{label}, {quantity}", values
        return _native.map(str(members), log, (x_label, x.tolist()), (y_label, y.tolist()), colours)
    return None


def _coordinate(points_nm: Array, axis: int) -> tuple[str, list[float]] | None:
    """The one of x, y and z that changes most along an axis of the points, if it changes along no other."""
    lines = np.moveaxis(points_nm, axis, 0).reshape(points_nm.shape[axis], -1, 3)
    longest = int(np.argmax(np.ptp(lines[:, 0], axis=0)))
    if np.any(lines[..., longest] != lines[:, :1, longest]):
        return None
    return f"{'xyz'[longest]} (nm)", lines[:, 0, longest].tolist()


def field_picture(title: str, points_nm: Array, size: Array) -> str | None:
    """|E| along a line or over a plane."""
    values = "|E| / E_{0}", size.ravel().tolist()
    rulers = [_coordinate(points_nm, axis) for axis, length in enumerate(size.shape) if length > 1]
    match rulers:
        case [tuple() as x]:
            return _native.lines(title, values[0], False, x, [("", values[1])])
        case [tuple() as y, tuple() as x]:
            return _native.map(title, False, x, y, values)
    return None
