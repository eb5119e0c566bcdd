"""Reasons to doubt a result, as warnings."""

import sys
import warnings
from types import FrameType


class AnapoleWarning(UserWarning):
    """A reason to doubt a result. The result lists it in `warnings` too."""


class DipoleMismatchWarning(AnapoleWarning):
    """Cartesian and toroidal moments do not add up to the exact multipoles. Those themselves are not affected."""


def warn(text: str, category: type[AnapoleWarning] = AnapoleWarning) -> None:
    """At the user's own line, however deep in this package the doubt arose."""
    level = 2
    frame: FrameType | None = sys._getframe(1)
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame = frame.f_back
        level += 1
    warnings.warn(text, category, stacklevel=level)
