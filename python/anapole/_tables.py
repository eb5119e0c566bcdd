"""From the rows of numbers that the native part gives, to arrays by name."""

import itertools
import json
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import TYPE_CHECKING, Any

import numpy as np

from ._arrays import Array, Shape
from ._group import group_of

if TYPE_CHECKING:
    from ._native import Table as NativeTable


@dataclass(frozen=True)
class Block:
    """Neighbouring columns of one type, which make one array."""

    kind: str
    start: int
    shape: Shape
    size: int


def _placed(layout: Any, columns: Iterator[int]) -> Any:
    """`layout` with a block for each value, and for each regular list of values."""
    if isinstance(layout, str):
        return Block(layout, next(columns), (), 1)
    if isinstance(layout, dict):
        return {name: _placed(inner, columns) for name, inner in layout.items()}
    if layout == ["tuple", "float", "float"]:
        start = next(columns)
        next(columns)
        return Block("complex", start, (), 2)
    items = [_placed(inner, columns) for inner in layout if inner != "tuple"]
    if items and all(isinstance(item, Block) for item in items):
        first = items[0]
        if all(item.kind == first.kind and item.shape == first.shape for item in items):
            return Block(first.kind, first.start, (len(items), *first.shape), len(items) * first.size)
    return items


@lru_cache(maxsize=64)
def _blocks(layout: str) -> dict[str, Any]:
    blocks: dict[str, Any] = _placed(json.loads(layout), itertools.count())
    return blocks


def row_count(native: "NativeTable") -> int:
    layout, numbers, _ = native
    columns = itertools.count()
    _placed(json.loads(layout), columns)
    return len(numbers) // next(columns)


class Table(Mapping[str, Any]):
    """Points with the same keys. Each array is a view of their rows, made when it is asked for."""

    def __init__(self, native: "NativeTable", shape: Shape) -> None:
        layout, numbers, self._words = native
        self._blocks = _blocks(layout)
        self.rows = numbers.reshape(*shape, -1)

    def __getitem__(self, name: str) -> Any:
        return self._arrays(self._blocks[name])

    def __iter__(self) -> Iterator[str]:
        return iter(self._blocks)

    def __len__(self) -> int:
        return len(self._blocks)

    def _array(self, block: Block, rows: Array) -> Array:
        if block.size == 1 and not block.shape:
            array = rows[..., block.start]
        else:
            array = rows[..., block.start : block.start + block.size]
            if block.kind == "complex":
                array = _as_complex(array)
            array = array.reshape(rows.shape[:-1] + block.shape)
        if block.kind == "str":
            return np.asarray(np.array(self._words)[array.astype(int)])
        return array.astype(block.kind) if block.kind in ("int", "bool") else array

    def _arrays(self, blocks: Any) -> Any:
        if isinstance(blocks, Block):
            array = self._array(blocks, self.rows)
            if array.ndim:
                return array
            return array.item() if blocks.kind in ("str", "int", "bool") else array[()]
        if isinstance(blocks, dict):
            return group_of({name: self._arrays(inner) for name, inner in blocks.items()})
        return [self._arrays(inner) for inner in blocks]

    def _plain(self, blocks: Any, rows: Array) -> list[Any]:
        """For each of the `rows`."""
        if isinstance(blocks, Block):
            array = self._array(blocks, rows)
            values: list[Any] = (np.stack([array.real, array.imag], -1) if blocks.kind == "complex" else array).tolist()
            return values
        if isinstance(blocks, dict):
            columns = [self._plain(inner, rows) for inner in blocks.values()]
            return [dict(zip(blocks, values, strict=True)) for values in zip(*columns, strict=True)]
        columns = [self._plain(inner, rows) for inner in blocks]
        return [[column[row] for column in columns] for row in range(len(rows))]

    def points(self) -> list[Any]:
        """As the JSON has them, with the last axis running fastest."""
        return self._plain(self._blocks, self.rows.reshape(-1, self.rows.shape[-1]))


def _as_complex(pairs: Array) -> Array:
    try:
        return pairs.view(np.complex128)
    except ValueError:
        # Before version 1.23, NumPy views only an array without gaps as another type.
        return np.ascontiguousarray(pairs).view(np.complex128)


def stacked(values: list[Any]) -> Any:
    """Joins the values of several points along a new first axis. Where one is None, it is masked."""
    model = next(value for value in values if value is not None)
    if isinstance(model, Mapping):
        names = dict.fromkeys(name for value in values if value is not None for name in value)
        return group_of({name: stacked([(value or {}).get(name) for value in values]) for name in names})
    if isinstance(model, list) and model and isinstance(model[0], Mapping) and "order" in model[0]:
        return _stacked_orders(values)
    if isinstance(model, list):
        longest = max(len(value) for value in values if value is not None)
        padded = [[*(value or []), *[None] * longest] for value in values]
        return [stacked([items[index] for items in padded]) for index in range(longest)]
    array = np.array([model if value is None else value for value in values])
    if all(value is not None for value in values):
        return array
    masked = np.ma.masked_array(array)
    masked[[value is None for value in values]] = np.ma.masked
    return masked


def _stacked_orders(values: list[Any]) -> list[Any]:
    """Diffraction orders open and close during a sweep, so they are matched by their numbers."""
    by_numbers = [{tuple(entry["order"]): entry for entry in value or []} for value in values]
    all_numbers = sorted({numbers for entries in by_numbers for numbers in entries})
    return [stacked([entries.get(numbers) for entries in by_numbers]) for numbers in all_numbers]
