"""Runs scattnlay beside anapole on the sphere of Fig. 3, one thread each, and prints the ratios.

    pip install numpy scattnlay==2.4 && python3 benches/peer.py

No time is printed unless both give the same numbers. Each side's time is its best of several
rounds, taken in turn, and leaves out its input and output.
"""

import contextlib
import json
import os
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
import scattnlay
from numpy.typing import NDArray

Array = NDArray[Any]
Timed = tuple[float, Array]
RADII_NM = np.array([70.0, 200.0])
ROUNDS = 7
TOLERANCE = 1e-5  # scattnlay's own error reaches 7e-6 on this sphere
IMPEDANCE = 376.730313412


@contextlib.contextmanager
def silenced() -> Iterator[None]:
    """scattnlay prints a line for nearly every point."""
    sys.stdout.flush()
    saved = [os.dup(1), os.dup(2)]
    with Path(os.devnull).open("w") as void:
        for descriptor in (1, 2):
            os.dup2(void.fileno(), descriptor)
        try:
            yield
        finally:
            for descriptor, copy in enumerate(saved, 1):
                os.dup2(copy, descriptor)
                os.close(copy)


def optics(wavelengths: Array) -> tuple[Array, Array]:
    """Size parameters and indices, one row for each wavelength."""
    energy = 1239.8419843320026 / wavelengths
    silver = np.sqrt(3.7 - 9.2**2 / (energy * (energy + 0.02j)))
    return 2 * np.pi / wavelengths[:, None] * RADII_NM, np.stack([silver, np.full_like(silver, 3.5)], axis=1)


def fields(x: Array, index: Array, points: Array) -> Timed:
    coordinates = np.ascontiguousarray(points.T)
    start = time.perf_counter()
    _, e, h = scattnlay.fieldnlay(x, index, *coordinates)
    return time.perf_counter() - start, np.stack([e, h * IMPEDANCE], axis=1)


def moments(wavelengths: Array) -> Timed:
    """a1c, a1t, b1c and b1t from 720 nodes. Only the fields are timed."""
    (nodes, weights), (cosines, polar_weights) = (np.polynomial.legendre.leggauss(count) for count in (12, 10))
    seconds, results = 0.0, []
    for x, index in zip(*optics(wavelengths), strict=True):
        widths = np.diff(x, prepend=0)[:, None]
        radii = (x[:, None] - widths * (1 - nodes) / 2).ravel()
        radial = (widths / 2 * weights * (index[:, None] ** 2 - 1)).ravel() * radii**2
        r, cosine, phi = (
            axis.ravel() for axis in np.meshgrid(radii, cosines, 0.3 + np.arange(3) * 2 * np.pi / 3, indexing="ij")
        )
        sine = np.sqrt(1 - cosine**2)
        points = r[:, None] * np.stack([sine * np.cos(phi), sine * np.sin(phi), cosine], axis=1)
        spent, values = fields(x, index, points)
        j = values[:, 0] * np.repeat(np.outer(radial, polar_weights).ravel(), 3)[:, None] * 2 / 3
        turning, outward = np.cross(points, j)[:, 1], (points * j).sum(axis=1)
        toroidal = outward * points[:, 0] - 2 * r**2 * j[:, 0]
        results.append([j[:, 0].sum() / 6j, toroidal.sum() / 60j, -turning.sum() / 12, (r**2 * turning).sum() / 120])
        seconds += spent
    return seconds, np.array(results)


def efficiencies(wavelengths: Array) -> Timed:
    x, index = optics(wavelengths)
    start = time.perf_counter()
    results = scattnlay.scattnlay(x, index, nmax=12)
    return time.perf_counter() - start, np.stack(results[1:3], axis=1)


def compare(name: str, ours: Callable[[], Timed], theirs: Callable[[], Timed]) -> None:
    best = [np.inf, np.inf]
    for _ in range(ROUNDS):
        with silenced():
            runs = [ours(), theirs()]
        best = [min(earlier, seconds) for earlier, (seconds, _) in zip(best, runs, strict=True)]
    count = len(runs[0][1])
    own, other = (results.reshape(count, -1) for _, results in runs)
    difference = (np.linalg.norm(own - other, axis=1) / np.linalg.norm(own, axis=1)).max()
    if not difference <= TOLERANCE:
        sys.exit(f"{name}: the results differ by {difference:.1e}, more than {TOLERANCE:.0e}")
    each = [1e6 * seconds / count for seconds in best]
    print(f"{name:<28}{each[1]:>11.2f} µs{each[0]:>9.3f} µs{best[1] / best[0]:>8.1f}{difference:>12.1e}")


def main() -> None:
    command = ["cargo", "bench", "--quiet", "--bench", "peer", "--", "--serve"]
    with subprocess.Popen(
        command, cwd=Path(__file__).parent, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
    ) as server:

        def ask(job: dict[str, Any], is_complex: bool = True) -> Timed:
            assert server.stdin and server.stdout
            print(json.dumps(job), file=server.stdin, flush=True)
            answer = json.loads(server.stdout.readline())
            results = np.array(answer["results"])
            return answer["seconds"], results @ np.array([1, 1j]) if is_complex else results

        # Both lists miss 350 nm, where n k b = 4π and scattnlay is wrong.
        few, many = np.linspace(340.3, 449.7, 40), np.linspace(340.3, 449.7, 20_000)
        cube = np.random.default_rng(1).uniform(-200, 200, (40_000, 3))
        points = cube[np.linalg.norm(cube, axis=1) < 200]
        x, index = optics(np.array([400.0]))
        print(f"{'each':<28}{'scattnlay':>14}{'anapole':>12}{'ratio':>8}{'difference':>12}")
        compare("verified wavelength", lambda: ask({"verify": few.tolist()}), lambda: moments(few))
        compare(
            "interior point",
            lambda: ask({"fields": [400.0, points.tolist()]}),
            lambda: fields(x[0], index[0], points * 2 * np.pi / 400),
        )
        compare("wavelength of a spectrum", lambda: ask({"spectrum": many.tolist()}, False), lambda: efficiencies(many))


if __name__ == "__main__":
    main()
