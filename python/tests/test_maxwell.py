"""The tests of a field against Maxwell's equations, and the shell route."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import anapole as ap

SPHERE = ap.Sphere([(100, 3.4 + 0.25j)], host=1.33)
AXES = [13.7 * (np.arange(count) - (count - 1) / 2) for count in (27, 28, 29)]
READ = {"wavelength_nm": 820, "host": 1.33}
pytestmark = pytest.mark.filterwarnings("ignore:.*(has not died away|does not resolve the current)")


def exact(axes):
    points = np.stack(np.meshgrid(*axes, indexing="ij"), axis=-1)
    eps = np.where(np.linalg.norm(points, axis=-1) <= 100, (3.4 + 0.25j) ** 2, 1.33**2)
    return SPHERE.field(820, points).E, eps


def scattering_nm2():
    return SPHERE.spectrum(820).q_sca * np.pi * 100**2


def test_a_true_field_holds_and_has_both_routes():
    field, eps = exact(AXES)
    result = ap.decompose(ap.Grid(*AXES), E=field, eps=eps, strict=True, **READ)
    assert result
    assert result.maxwell.verdict == "holds"
    assert_allclose(result.shell.cross_section_nm2.total, scattering_nm2(), rtol=5e-3)


def test_the_shell_takes_e_alone_with_its_axes_in_any_order_and_a_complex_amplitude():
    field, _ = exact(AXES)
    amplitude = 1.2 - 1.6j
    keywords = READ | {"E": amplitude * field.transpose(1, 2, 0, 3), "axes": "yzx", "amplitude": amplitude}
    result = ap.decompose(ap.Grid(*AXES), route="shell", polarisation=(1, 0, 0), **keywords)
    assert_allclose(result.cross_section_nm2.total, scattering_nm2(), rtol=2e-3)
    assert abs(result.energy_imbalance) < 2e-3
    assert ap.pattern(ap.Grid(*AXES), route="shell", **keywords).maxwell[0].verdict == "holds"
    with pytest.raises(ValueError, match="route"):
        ap.decompose(ap.Grid(*AXES), **keywords)


def test_a_contradiction_warns_with_the_keyword_and_is_false_if_strict():
    cube = [AXES[0]] * 3
    field, eps = exact(cube)
    keywords = READ | {"E": field.transpose(2, 1, 0, 3), "eps": eps.T}
    for job in (ap.decompose, ap.pattern):
        with pytest.warns(ap.AnapoleWarning, match="give `axes` zyx"):
            assert job(ap.Grid(*cube), **keywords)
        with pytest.warns(ap.AnapoleWarning, match="transposed"):
            assert not job(ap.Grid(*cube), strict=True, **keywords)


def test_a_sweep_whose_sets_have_different_materials_is_masked():
    field, eps = exact(AXES)
    rough = eps + np.random.default_rng(1).random(eps.shape) * (eps.imag > 0)
    both = {"E": np.stack([field, field], -2), "eps": np.stack([rough, eps], -1)}
    result = ap.decompose(ap.Grid(*AXES), wavelength_nm=[820, 820], host=1.33, **both)
    assert list(result.maxwell.materials[1].nodes.mask) == [True, False]


def test_a_grid_in_metres_draws_a_warning():
    field, eps = exact(AXES)
    with pytest.warns(ap.AnapoleWarning) as caught:
        ap.decompose(ap.Grid(*(1e-9 * axis for axis in AXES)), E=field, eps=eps, **READ)
    assert any("under a millionth of the wavelength" in str(warning.message) for warning in caught)
