"""Numbers as they would stand on a command line, with all their digits."""

from numpy.typing import ArrayLike

from ._arrays import numbers, of_shape, triple


def complex_text(value: complex) -> str:
    return f"{float(value.real)!r}{float(value.imag):+}i"


def point_text(name: str, given: ArrayLike) -> str:
    return ",".join(repr(float(value)) for value in triple(name, given))


def vector_text(name: str, given: ArrayLike) -> str:
    return ",".join(map(complex_text, of_shape(name, numbers(name, given), 3)))
