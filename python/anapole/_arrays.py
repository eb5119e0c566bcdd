"""Whatever a user gives, as arrays and numbers of the right type and shape."""

import operator
from collections.abc import Iterable
from typing import Any, SupportsIndex

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[Any]
Shape = tuple[int, ...]


def numbers(name: str, given: ArrayLike) -> Array:
    """In double precision, real or complex. An array that is so already is not copied."""
    if np.ma.is_masked(given):
        raise ValueError(f"`{name}` has masked values; fill them, or leave those points out")
    try:
        array = np.asarray(given)
    except ValueError as error:
        raise ValueError(f"`{name}` is no regular array; give rows of equal length") from error
    if array.dtype.kind not in "iufc":
        raise TypeError(f"`{name}` holds {array.dtype.name} and not numbers: {given!r:.60}")
    array = array.astype(np.complex128 if array.dtype.kind == "c" else np.float64, copy=False)
    return array if array.flags.aligned else array.copy()


def reals(name: str, given: ArrayLike) -> Array:
    array = numbers(name, given)
    if array.dtype.kind != "c":
        return array
    if np.any(array.imag != 0):
        raise ValueError(f"`{name}` has an imaginary part; give real values")
    return array.real


def of_shape(name: str, array: Array, *expected: int | str) -> Array:
    """A word in place of a length stands for any."""
    fits = array.ndim == len(expected)
    if not fits or any(
        actual != length for actual, length in zip(array.shape, expected, strict=True) if isinstance(length, int)
    ):
        wanted = shape_text(expected) if expected else "a single number"
        raise ValueError(f"`{name}` has the shape {array.shape}; expected {wanted}")
    return array


def shape_text(lengths: Iterable[int | str]) -> str:
    return str(tuple(lengths)).replace("'", "")


def real(name: str, given: ArrayLike) -> float:
    return float(of_shape(name, reals(name, given)))


def triple(name: str, given: ArrayLike) -> list[float]:
    return list(of_shape(name, reals(name, given), 3))


def count(name: str, given: SupportsIndex | float) -> int:
    """A whole number that is not negative, which may be written as 1e6."""
    try:
        whole = int(given) if isinstance(given, float) and given.is_integer() else operator.index(given)  # type: ignore[arg-type]
    except TypeError:
        raise TypeError(f"`{name}` is {given!r}; give a whole number") from None
    if not 0 <= whole < 2**63:
        raise ValueError(f"`{name}` is {given!r}; give a positive number within the limits")
    return whole


def words(given: str | Iterable[str] | None) -> list[str]:
    if given is None:
        return []
    return [given] if isinstance(given, str) else list(given)


def flat(array: Array, shape: Shape) -> Array:
    """One value for each place of `shape`, or else the only one."""
    if array.size == 1 or array.shape == shape:
        return array.ravel()
    return np.broadcast_to(array, shape).ravel()


def broadcast(shapes: dict[str, Shape]) -> Shape:
    try:
        return np.broadcast_shapes(*shapes.values())
    except ValueError:
        listed = ", ".join(f"{name} {shape}" for name, shape in shapes.items() if shape)
        raise ValueError(
            f"these shapes do not broadcast: {listed}. For every combination give each an axis of its own, "
            "like radii[:, None] beside wavelengths"
        ) from None
