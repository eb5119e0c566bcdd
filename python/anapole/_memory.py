"""A field in a user's arrays, as views that the native part can borrow."""

import itertools
from dataclasses import dataclass, field

import numpy as np
from numpy.lib.stride_tricks import as_strided
from numpy.typing import ArrayLike

from ._arrays import Array, Shape, numbers, shape_text
from ._geometry import Geometry, Grid, Mesh

DOUBLE = 8

# The last axes of each kind of quantity, with its number of components.
VECTOR: dict[Shape, int] = {(3,): 3}
SCALAR: dict[Shape, int] = {(): 1}
MATERIAL: dict[Shape, int] = {(): 1, (1,): 1, (3,): 3, (1, 3): 3, (3, 3): 9}


@dataclass
class View:
    """One component at one frequency. Its places and strides count doubles."""

    numbers: Array
    first: int
    shape: Shape
    strides: Shape
    is_complex: bool
    is_on_cells: bool

    @classmethod
    def of(cls, array: Array, is_on_cells: bool) -> "View":
        """With all the memory from its lowest element to its highest, which is not copied."""
        array = array.reshape((1,) * (3 - array.ndim) + array.shape)
        is_complex = array.dtype.kind == "c"
        strides = tuple(stride // DOUBLE for stride in array.strides)
        reaches = [stride * (length - 1) for stride, length in zip(strides, array.shape, strict=True)]
        from_lowest = array[tuple(slice(None, None, -1 if reach < 0 else 1) for reach in reaches)].real
        span = as_strided(from_lowest, (sum(map(abs, reaches)) + 1 + is_complex,), (DOUBLE,), writeable=False)
        return cls(span, -sum(min(reach, 0) for reach in reaches), array.shape, strides, is_complex, is_on_cells)


@dataclass(frozen=True)
class Arrangement:
    """One way to read the axes of an array."""

    places: Shape
    is_on_cells: bool
    sets: int
    components: int

    def __str__(self) -> str:
        where = "everywhere" if not self.places else "on the cells" if self.is_on_cells else "on the points"
        what = {1: "one value", 3: "three components", 9: "a tensor"}[self.components]
        return f"{what} {where}" + (" for each wavelength" if self.sets > 1 else "")


class Quantity:
    """An array whose axes are understood: places, then frequencies, then components."""

    def __init__(self, name: str, given: ArrayLike, geometry: Geometry, sweep: Shape, ends: dict[Shape, int]) -> None:
        array = numbers(name, given)
        homes = [(geometry.shape, False)]
        if isinstance(geometry, Mesh):
            homes.append(((geometry.cell_count,), True))
        frequencies = [sweep]
        if ends is not VECTOR:
            # A material may be the same everywhere, or at every frequency.
            homes.append(((), False))
            frequencies += [(), (1,)]
        fitting = {
            Arrangement(places, is_on_cells, sets[0] if sets else 1, ends[end]): None
            for (places, is_on_cells), sets, end in itertools.product(homes, frequencies, ends)
            if places + sets + end == array.shape
        }
        if 0 in geometry.shape:
            raise ValueError(f"{geometry} has no point; give at least one")
        self.arrangement = _only(name, array, list(fitting), geometry, sweep, ends)
        array = array.reshape(*self.arrangement.places, self.arrangement.sets, self.arrangement.components)
        self.array = np.broadcast_to(array, (*(self.arrangement.places or geometry.shape), *array.shape[-2:]))

    def views(self, number: int, is_x_fastest: bool) -> list[View]:
        of_set = self.array[..., number if self.arrangement.sets > 1 else 0, :]
        components = [of_set[..., component] for component in range(self.arrangement.components)]
        return [View.of(values.T if is_x_fastest else values, self.arrangement.is_on_cells) for values in components]


def _only(
    name: str, array: Array, fitting: list[Arrangement], geometry: Geometry, sweep: Shape, ends: dict[Shape, int]
) -> Arrangement:
    # A single number means the same however it is read.
    if len(fitting) == 1 or (fitting and array.size == 1):
        return fitting[0]
    expected = shape_text((*geometry.shape, *sweep, *next(iter(ends))))
    if ends is MATERIAL:
        start = (*geometry.shape, *sweep)
        expected = (
            f"{shape_text((*start, 1))} if it is isotropic, {shape_text((*start, 1, 3))} for a diagonal "
            f"or {shape_text((*start, 3, 3))} for a tensor"
        )
    if not fitting:
        raise ValueError(f"`{name}` has the shape {array.shape}; expected {expected}")
    has_two_homes = len({arrangement.is_on_cells for arrangement in fitting}) > 1
    if has_two_homes and isinstance(geometry, Mesh) and geometry.shape == (geometry.cell_count,):
        expected = "another number of points than of cells; add a point that no cell uses"
    raise ValueError(
        f"`{name}` has the shape {array.shape}, which may be {' or '.join(map(str, fitting))}; expected {expected}"
    )


@dataclass
class FieldSet:
    """All that is known at one frequency."""

    wavelength_nm: float
    host: float
    eigenfrequency: complex | None
    quantities: dict[str, list[View]] = field(default_factory=dict)


class Memory:
    """A geometry with its `quantities`, by the names that a file would give them."""

    def __init__(self, geometry: Geometry, sets: list[FieldSet], quantities: dict[str, Quantity]) -> None:
        self.kind = geometry._kind
        self.coordinates = [array.ravel() for array in geometry._coordinates]
        self.cells = [(block.shape[1], block.ravel()) for block in geometry._cells]
        # The points are visited in the order in which the field lies in memory.
        strides = next(iter(quantities.values())).array.strides
        self.is_x_fastest = isinstance(geometry, Grid) and abs(strides[0]) < abs(strides[2])
        self.sets = sets
        for number, field_set in enumerate(sets):
            for name, quantity in quantities.items():
                field_set.quantities[name] = quantity.views(number, self.is_x_fastest)
