"""Substrates, films and lattices give in Python what they give in the program."""

import numpy as np
import pytest

import anapole as ap

pytestmark = pytest.mark.filterwarnings("ignore::anapole.AnapoleWarning")

FLAGS = ["--substrate", 1.45, "--interface", 0, "--substrate-side", "below", "--film", "150:2.05", "--film", "60:1.38"]
FLAGS += ["--direction", "0,0.6,-0.8", "--polarisation", "1,0,0"]
KEYWORDS = {
    "substrate": 1.45,
    "interface_nm": 0,
    "substrate_side": "below",
    "film": [(150, 2.05), (60, 1.38)],
    "direction": (0, 0.6, -0.8),
    "polarisation": (1, 0, 0),
}


def test_a_particle_on_films(program, fixtures):
    path = fixtures / "stacks" / "guide.csv"
    result = ap.decompose(path, na=0.9, **KEYWORDS)
    assert result.to_dict()["points"] == program("decompose", path, *FLAGS, "--na", 0.9)["points"]
    assert 0 < result.stack.host_side_within_na_nm2 < result.stack.host_side_nm2
    assert "scattering into each side" in result.plot().replace("\xa0", " ")


def test_its_pattern_on_both_sides(program, fixtures):
    path = fixtures / "stacks" / "guide.csv"
    result = ap.pattern(path, theta_deg=[20, 90, 130], phi_deg=10, cuts=True, **KEYWORDS)
    points = program("pattern", "--file", path, *FLAGS, "--theta", "20,90,130", "--phi", 10)["points"]
    assert list(result.differential_nm2) == [point["differential_nm2"] for point in points]
    assert result.differential_nm2[1] == 0
    assert "critical angle" in result.plot().replace("\xa0", " ")


def test_a_lattice_whose_orders_open_during_a_sweep():
    dipole = ap.Points([[0, 0, 80]], [1e6])
    wavelengths_nm = [500, 900, 2500]
    lattice_nm = [(700, 0), (350, 600)]
    result = ap.decompose(
        dipole, J=np.full((1, 3, 3), 1e5j), wavelength_nm=wavelengths_nm, lattice_nm=lattice_nm, **KEYWORDS
    )
    counts = [len(point["array"]["orders"]) for point in result.to_dict()["points"]]
    assert counts[0] > counts[1] > counts[2] == 1
    assert result.array.total_reflectance.shape == (3,)
    assert result.array.total_reflectance[2] == result.array.reflectance[2]
    orders = result.array.orders
    assert all((order.order == order.order[0]).all() for order in orders)
    total = sum(np.ma.filled(order.reflectance, 0) for order in orders)
    assert total == pytest.approx(result.array.total_reflectance)


def test_a_film_needs_its_thickness_and_a_substrate(fixtures):
    path = fixtures / "stacks" / "guide.csv"
    with pytest.raises(TypeError, match="thickness_nm"):
        ap.decompose(path, **KEYWORDS | {"film": (150, 2.05)})
    with pytest.raises(ValueError, match="`substrate`"):
        ap.decompose(path, film=[(150, 2.05)])
    with pytest.raises(ValueError, match="`substrate_side`"):
        ap.decompose(path, substrate=1.5, interface_nm=0)
