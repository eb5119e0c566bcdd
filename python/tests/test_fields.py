"""Fields in files and in memory."""

import inspect
import tracemalloc
import warnings

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import anapole as ap

VACUUM = 8.8541878188e-12
LIGHT = 299792458.0
WAVELENGTHS = np.array([600.0, 700])
pytestmark = pytest.mark.filterwarnings("ignore:.*has not died away")


def decomposed(axes, field, eps, **keywords):
    keywords = {"wavelength_nm": WAVELENGTHS, "weights": "trapezoid"} | keywords
    return ap.decompose(ap.Grid(*axes), E=field, eps=eps, **keywords)


def test_a_file_gives_the_programs_report(fixtures, program):
    path = fixtures / "lattice" / "spheres.npz"
    flags = ["--length-unit", "nm", "--wavelength", 720, "--host", 1.33, "--polarisation", "0.8,0.6i,0"]
    flags += ["--period", "380,440", "--substrate", 1.7, "--interface", 100, "--origin", "1,2,3", "--tensors"]
    with pytest.warns(ap.AnapoleWarning, match="open in the substrate|`period_nm`"):
        result = ap.decompose(
            path,
            length_unit="nm",
            wavelength_nm=720,
            host=1.33,
            polarization=(0.8, 0.6j, 0),
            period_nm=(380, 440),
            substrate=1.7,
            interface_nm=100,
            origin_nm=[1, 2, 3],
            tensors=True,
        )
    expected = program("decompose", path, *flags)
    assert result.to_dict() | {"warnings": None} == expected | {"warnings": None}
    point = expected["points"][0]
    assert result.array.reflectance == point["array"]["reflectance"]
    assert_array_equal(result.P, np.array(point["moments"]["P"]) @ [1, 1j])
    assert result.a_E[2][1] == complex(*point["a_E"][2][1])
    assert result.reading.layout == "NumPy archive"


def test_a_grid_in_memory_is_the_same_grid_in_a_file(cube, tmp_path, program):
    axes, field, eps = cube
    arrays = {name: 1e-9 * axis for name, axis in zip("xyz", axes, strict=True)}
    arrays |= {f"E{name}": field[..., axis] for axis, name in enumerate("xyz")}
    np.savez(tmp_path / "cube.npz", f=LIGHT * 1e9 / WAVELENGTHS, eps=eps, **arrays)
    expected = program("decompose", tmp_path / "cube.npz", "--weights", "trapezoid", "--host", 1.2)["points"]
    result = decomposed(axes, field, eps, host=1.2)
    assert result.Te.shape == (2, 3) and result.cross_section_nm2.electric.shape == (2, 4)
    assert_allclose(result.Te, np.array([point["moments"]["Te"] for point in expected]) @ [1, 1j], rtol=1e-12)
    assert_allclose(result.absorption_nm2, [point["absorption_nm2"] for point in expected], rtol=1e-12)


class Foreign:
    def __init__(self, array):
        self.array = array

    def __array__(self, dtype=None, copy=None):
        return self.array


def in_wider_array(array):
    wide = np.full([2 * length + 1 for length in array.shape], np.nan, array.dtype)
    view = wide[(slice(1, None, 2),) * array.ndim]
    view[...] = array
    return view


def in_records(array):
    records = np.zeros(array.shape, [("other", "f8"), ("value", array.dtype)])
    records["value"] = array
    return records["value"]


LAYOUTS = {
    "fortran": np.asfortranarray,
    "reversed": lambda array: array[::-1, :, ::-1].copy()[::-1, :, ::-1],
    "last axis first": lambda array: np.moveaxis(np.moveaxis(array, -1, 0).copy(), 0, -1),
    "swapped": lambda array: array.swapaxes(0, 1).copy().swapaxes(0, 1),
    "sliced": in_wider_array,
    "records": in_records,
    "big-endian": lambda array: array.astype(">c16"),
    "lists": np.ndarray.tolist,
    "foreign": Foreign,
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_any_memory_order_gives_the_same(cube, layout):
    axes, field, eps = cube
    expected = decomposed(axes, field, eps).Tm
    arranged = LAYOUTS[layout]
    assert_allclose(decomposed(axes, arranged(field), eps).Tm, expected, rtol=1e-12)
    assert_allclose(decomposed(axes, field, arranged(eps)).Tm, expected, rtol=1e-12)


def test_single_precision_is_taken(cube):
    axes, field, eps = cube
    single = decomposed([axis.astype("f4") for axis in axes], field.astype("c8"), eps.astype("c8"))
    assert_allclose(single.P, decomposed(axes, field, eps).P, rtol=1e-6)


@pytest.mark.parametrize("layout", ["fortran", "sliced", "reversed"])
def test_a_double_precision_array_is_not_copied(layout):
    axis = np.linspace(-40, 40, 40)
    field = LAYOUTS[layout](np.full((40, 40, 40, 3), 1j))
    eps = np.full((40, 40, 40), 4.0)
    tracemalloc.start()
    decomposed([axis] * 3, field, eps, wavelength_nm=600)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < eps.nbytes / 2


def test_every_form_of_a_material_gives_its_current(cube):
    axes, field, _ = cube
    tensor = np.array([[4, 0.5, 0], [0.1j, 3, 0.2], [0, 0.3, 5]]) + 0.5j * np.eye(3)
    omega = 2 * np.pi * LIGHT / (1e-9 * WAVELENGTHS[:, None])

    def of_current(matrix):
        current = -1j * omega * VACUUM * field @ (matrix - np.eye(3)).T
        return ap.decompose(ap.Grid(*axes), J=current, wavelength_nm=WAVELENGTHS, weights="trapezoid").M

    everywhere = np.ones(field.shape[:3] + (1,))
    for eps, matrix in [
        (tensor, tensor),
        (everywhere[..., None] * tensor, tensor),
        (everywhere * np.diag(tensor), np.diag(np.diag(tensor))),
        ([4 + 1j, 4 + 1j], (4 + 1j) * np.eye(3)),
    ]:
        assert_allclose(decomposed(axes, field, eps).M, of_current(matrix), rtol=1e-9)
    for keywords in ({"n": 2}, {"material": "eps=4"}, {"material": lambda wavelength_nm: 2}):
        assert_allclose(decomposed(axes, field, None, **keywords).M, of_current(4 * np.eye(3)), rtol=1e-9)


def test_the_other_time_convention_and_mirrors_apply_in_memory(cube):
    axes, field, eps = cube
    whole = decomposed(axes, field, eps)
    assert_allclose(decomposed(axes, field.conj(), eps.conj(), time_convention="engineering").P, whole.P)
    half = {"within_nm": (None, None, (0, None))}
    with pytest.warns(ap.AnapoleWarning, match="`mirror`"):
        upper = decomposed(axes, field, eps, **half)
    mirrored = decomposed(axes, field, eps, mirror={"z": "magnetic"}, **half)
    assert_allclose(mirrored.P, upper.P * [2, 2, 0], atol=1e-48)


def test_a_mesh_integrates_values_on_points_and_on_cells_of_several_kinds():
    corners = [[0, 0, 0], [6, 0, 0], [0, 5, 0], [0, 0, 4], [6, 0, 4], [0, 5, 4], [0, 0, 7]]
    mesh = ap.Mesh(np.array(corners) + 10, [[[0, 1, 2, 3, 4, 5]], np.array([[3, 4, 5, 6]], "i4")])
    to_dipole = 1j * 600e-9 / (2 * np.pi * LIGHT) * 1e-27
    on_cells = ap.decompose(mesh, J=[[1j, 0, 0], [0, 1j, 0]], wavelength_nm=600)
    assert_allclose(on_cells.P, to_dipole * 1j * np.array([60, 15, 0]), rtol=1e-12)
    height = 1j * np.outer(np.array(corners)[:, 2], [0, 0, 1])
    assert_allclose(ap.decompose(mesh, J=height, wavelength_nm=600).P[2], to_dipole * 1j * (60 * 2 + 15 * 4.75))
    chosen = ap.decompose(mesh, J=height, wavelength_nm=600, domains=[3, 8], domain=8)
    assert_allclose(chosen.volume_nm3, 15)


def gauss_sphere(radius):
    cosines, weights = np.polynomial.legendre.leggauss(20)
    cosine, phi = (axis.ravel() for axis in np.meshgrid(cosines, np.arange(40) * np.pi / 20, indexing="ij"))
    sine = np.sqrt(1 - cosine**2)
    normals = np.stack([sine * np.cos(phi), sine * np.sin(phi), cosine], axis=1)
    return ap.Surface(radius * normals, normals, np.repeat(weights, 40) * np.pi / 20 * radius**2)


def test_a_spheres_field_on_a_surface_agrees_with_that_sphere_and_with_no_other():
    sphere = ap.Sphere([(100, 3.5 + 0.1j)])
    surface = gauss_sphere(130)
    field = sphere.field(600, surface.r)
    arrays = {"E": field.E, "H": field.H * VACUUM * LIGHT, "wavelength_nm": 600}
    result = ap.decompose(surface, **arrays, polarisation=(1, 0, 0), against=sphere, rtol=1e-9)
    assert result and abs(result.energy_imbalance) < 1e-9
    assert not hasattr(result, "P")
    assert not ap.decompose(surface, **arrays, against=ap.Sphere([(110, 3.5 + 0.1j)]))
    assert_allclose(ap.pattern(surface, **arrays).amplitude_nm, sphere.pattern(600).amplitude_nm, atol=1e-7)


def test_what_only_some_frequencies_have_is_masked():
    dipole = ap.Points([[0, 0, 0]], 1000)
    with pytest.warns(ap.AnapoleWarning, match="eigenmode"):
        modes = ap.decompose(dipole, J=[[[1j, 0, 0]] * 2], wavelength_nm=[600, 700], eigenfrequency=[5 - 0.01j, 4])
    assert modes.eigenmode.quality_factor.tolist() == [250, None]


def test_adaptive_integration_of_a_spheres_current_gives_its_closed_forms():
    sphere = ap.Sphere([(100, 3.5)], host=1.33)

    def current(points):
        return -2j * np.pi * LIGHT / 600e-9 * VACUUM * (3.5**2 - 1.33**2) * sphere.field(600, points).E

    result = ap.integrate(current, 100, 600, host=1.33, orders=2, convention="alaee")
    expected = sphere.spectrum(600, orders=2)
    assert result and result.convention.name == "alaee"
    assert abs(result.a_E[1][1] - expected.a[1]) < 1e-10 * abs(expected.a[1])
    assert abs(result.a_E_terms[0][1][0] - expected.a_terms[0, 1]) < 1e-10
    assert 0 < result.error_estimate.P < 1e-10 * abs(result.P[0])


def test_an_integration_that_does_not_converge_is_false_and_warns():
    with pytest.warns(ap.AnapoleWarning, match="did not converge"):
        assert not ap.integrate(lambda r: 1.0 * (r > 7), 50, 600, max_evaluations=1e5)


def test_a_solvers_small_error_between_j_and_e_is_not_taken_for_gain():
    dipole = {"field": ap.Points([[0, 0, 0]], 1000), "E": [[1, 0, 0]], "wavelength_nm": 600}
    assert ap.decompose(**dipole, J=[[-1e-3 - 1j, 0, 0]]).warnings == []
    with pytest.warns(ap.AnapoleWarning, match="amplify"):
        ap.decompose(**dipole, J=[[-0.1 - 1j, 0, 0]])


def test_arrays_make_their_current_by_the_same_rule_as_a_file(tmp_path):
    x = np.linspace(-30, 30, 7)
    field = np.zeros((7, 7, 7, 3), complex)
    field[..., 0] = 1 + 0.01j * x
    index = 2 + 0.1j
    current = -2j * np.pi * LIGHT / 600e-9 * VACUUM * (index**2 - 1) * field
    common = {"wavelength_nm": 600, "weights": "trapezoid"}
    for name, array, keywords in [("J", current, {"material": index}), ("E", field, {"against": ap.Sphere([(25, 2)])})]:
        path = tmp_path / f"{name}.npz"
        np.savez(path, x=x, y=x, z=x, **{name: array})
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            of_file = ap.decompose(path, length_unit="nm", **common, **keywords)
            in_memory = ap.decompose(ap.Grid(x, x, x), **{name: array}, **common, **keywords)
        assert_allclose(in_memory.P, of_file.P, rtol=1e-13)
        assert_allclose(in_memory.absorption_nm2, of_file.absorption_nm2, rtol=1e-13, atol=1e-9)
    with_field = ap.decompose(ap.Grid(x, x, x), E=field, n=index, **common)
    with_material = ap.decompose(ap.Grid(x, x, x), J=current, material=index, **common)
    assert_allclose(with_material.absorption_nm2, with_field.absorption_nm2, rtol=1e-12)


def test_decompose_has_a_keyword_for_every_option_of_the_program():
    assert set(ap._reading.KEYWORDS) <= set(inspect.signature(ap.decompose).parameters)
    with pytest.raises(TypeError, match="mirrors"):
        ap.pattern("field.npz", mirrors="x=electric")
