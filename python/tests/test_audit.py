"""A script is audited in one line."""

import re

import numpy as np
import pytest

import anapole as ap

VACUUM = 8.8541878188e-12


def dipole(x, y, z, Ex, Ey, Ez, n_x, n_y, n_z, host):
    volume = (x[1] - x[0]) * (y[1] - y[0]) * (z[1] - z[0])
    density = np.stack([(n**2 - host**2) * field for n, field in [(n_x, Ex), (n_y, Ey), (n_z, Ez)]], axis=-1)
    return {"p": VACUUM * volume * density.sum(axis=(0, 1, 2))}


def of_probe(probe):
    return dipole(**{name: value for name, value in probe.items() if name != "f"})


@pytest.mark.parametrize("script", [dipole, of_probe, lambda **arrays: of_probe(arrays)])
def test_a_right_script_is_true(script):
    assert ap.audit(script, convention="gurvitz")


def test_a_wrong_one_is_false_and_its_repr_begins_with_the_findings():
    report = ap.audit(lambda probe: {"p": of_probe(probe)["p"].conj(), "seconds": 3}, host=1.5, convention="gurvitz")
    assert not report
    assert [(finding.quantity, finding.kind) for finding in report.findings] == [("p", "conjugated")]
    assert repr(report).startswith("Audit: disagree\n- p is the complex conjugate")
    assert report.unused[0].name == "seconds"


def test_saved_results_get_the_programs_findings(tmp_path, fixtures, program):
    ap.probe().save(tmp_path / "probe.mat")
    results = fixtures / "audit" / "cartesian.mat"
    expected = program("audit", tmp_path / "probe.mat", results, "--convention", "gurvitz", status=1)
    assert ap.audit(results, tmp_path / "probe.mat", convention="gurvitz").to_dict() == expected
    assert ap.audit(results).convention == "evlyukhin"


def test_results_of_a_field_in_memory_are_audited():
    points = ap.Points([[10, 20, 30], [-5, 0, 8]], 1000)
    current = np.array([[1j, 2, 3], [1, -1j, 0.5]])
    m = 0.5 * np.cross(points.r * 1e-9, current).sum(axis=0) * 1e-24
    assert ap.audit({"m": m}, points, J=current, wavelength_nm=600, convention="gurvitz")
    assert not ap.audit({"m": m[::-1]}, points, J=current, wavelength_nm=600)


def test_own_names_the_other_time_convention_and_an_amplitude():
    strong = ap.probe(amplitude=250)
    dipole = ap.decompose(ap.probe(), convention="alaee").convention.moments.p
    results = {"ED": 250 * np.conj(np.stack([dipole[axis] for axis in "xyz"], axis=-1))}
    report = ap.audit(results, strong, name={"p": "ED"}, results_time_convention="engineering")
    assert report
    assert report.amplitude_v_per_m == strong.E0 == 250
    report = ap.audit(results, strong, name={"p": "ED"})
    assert report.findings[0].kind == "conjugated"
    assert "p is WRONG" in report.plot().replace("\xa0", " ")


def test_the_formulas_for_comsol_are_the_probe_in_the_other_time_convention(tmp_path):
    probe = ap.probe(1.5, amplitude=3)
    probe.save(tmp_path / "variables.txt")
    x, y, z, f = np.meshgrid(probe.x, probe.y, probe.z, probe.f, indexing="ij")
    known = {"x": x, "y": y, "z": z, "lambda0": 299792458 / f, "i": 1j, "pi": np.pi}
    known |= {"c_const": 299792458, "epsilon0_const": 8.8541878188e-12}
    known |= {"exp": np.exp, "sqrt": np.sqrt, "abs": np.abs, "max": np.maximum}
    for line in (tmp_path / "variables.txt").read_text().splitlines():
        name, expression, description = line.split(" ", 2)
        assert description[0] == description[-1] == '"'
        expression = re.sub(r"(\d+)\[nm\]", r"(\1e-9)", expression).replace("[V/m]", "").replace("^", "**")
        known[name] = eval(expression, {}, known)
    for axis in "xyz":
        field, permittivity = probe[f"E{axis}"], probe[f"n_{axis}"] ** 2
        current = -2j * np.pi * f * 8.8541878188e-12 * (permittivity - 1.5**2) * field
        for name, expected in [("E", field), ("eps", permittivity), ("J", current)]:
            difference = np.abs(known[f"probe_{name}{axis}"].conj() - expected)
            if name == "eps":
                # It has a small step on the faces of the box, where rounding decides the side.
                difference = difference[1:-1, 1:-1, 1:-1]
            assert difference.max() < 1e-6 * np.abs(expected).max()
