"""Runs scattnlay beside anapole on the sphere of Fig. 3, one thread each, and prints the ratios.

pip install . scattnlay==2.4 && python3 benches/peer.py
"""

import os

# Before any library starts its threads.
os.environ.update(OPENBLAS_NUM_THREADS="1", OMP_NUM_THREADS="1", RAYON_NUM_THREADS="1")

import json
import subprocess
import time
import timeit
import warnings
from typing import Any

import numpy as np
import scattnlay
from timing import ROOT, ROUNDS, Array, Timed, compare, heading, program, run

import anapole as ap

RADII_NM = np.array([70.0, 200.0])
TOLERANCE = 1e-5  # scattnlay's own error reaches 7e-6 on this sphere
IMPEDANCE = 376.730313412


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


def main() -> None:
    anapole = program()
    command = ["cargo", "bench", "--quiet", "--bench", "peer", "--", "--serve"]
    with subprocess.Popen(command, cwd=ROOT, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as server:

        def ask(job: dict[str, Any], is_complex: bool = True) -> Timed:
            assert server.stdin and server.stdout
            print(json.dumps(job), file=server.stdin, flush=True)
            answer = json.loads(server.stdout.readline())
            results = np.array(answer["results"])
            return answer["seconds"], results @ np.array([1, 1j]) if is_complex else results

        def whole(name: str, count: int, results: Array) -> Timed:
            """The share of a long sweep's time that `results` take. They are from the same code."""
            seconds, _ = run(anapole, name, "fig3", "--wavelength", f"340.3:449.7:{count}", "--threads", 1)
            return seconds * len(results) / count, results

        def through_python() -> Timed:
            start = time.perf_counter()
            spectrum = sphere.spectrum(many)
            return time.perf_counter() - start, np.stack([spectrum.q_ext, spectrum.q_sca], axis=1)

        # Both lists miss 350 nm, where n k b = 4π and scattnlay is wrong.
        few, many = np.linspace(340.3, 449.7, 40), np.linspace(340.3, 449.7, 20_000)
        cube = np.random.default_rng(1).uniform(-200, 200, (40_000, 3))
        points = cube[np.linalg.norm(cube, axis=1) < 200]
        x, index = optics(np.array([400.0]))
        _, verified = ask({"verify": few.tolist()})
        _, swept = ask({"spectrum": many.tolist()}, False)

        heading("scattnlay", "anapole")
        compare("wavelength of `verify`", lambda: whole("verify", 5000, verified), lambda: moments(few), TOLERANCE)
        compare(
            "wavelength of `spectrum`", lambda: whole("spectrum", 200_000, swept), lambda: efficiencies(many), TOLERANCE
        )
        compare(
            "interior point",
            lambda: ask({"fields": [400.0, points.tolist()]}),
            lambda: fields(x[0], index[0], points * 2 * np.pi / 400),
            TOLERANCE,
        )

        warnings.simplefilter("ignore", ap.DipoleMismatchWarning)
        sphere = ap.Sphere.preset("fig3")
        heading("Python", "Rust")
        compare("wavelength of a spectrum", lambda: ask({"spectrum": many.tolist()}, False), through_python, 0)
        seconds = min(timeit.repeat(lambda: sphere.spectrum(400).q_sca, number=2000, repeat=ROUNDS)) / 2000
        print(f"{'call for one wavelength':<40}{1e6 * seconds:>13.2f} µs")


if __name__ == "__main__":
    main()
