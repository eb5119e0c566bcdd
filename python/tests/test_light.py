"""Other light, and origins that are found, give in Python what they give in the program."""

import pickle

import numpy as np
import pytest

import anapole as ap

LIGHTS = {
    "--wave 0,0,1:1,1i,0 --wave -3,0,4:0,0.5,0": ap.Light.waves(((0, 0, 1), (1, 1j, 0)), ((-3, 0, 4), (0, 0.5, 0))),
    "--beam radial --na 0.9 --filling 2 --focus 40,0,0": ap.Light.beam("radial", 0.9, filling=2, focus_nm=(40, 0, 0)),
    "--emitter magnetic:0,190,-110:1,0,2i": ap.Light.emitter("magnetic", (0, 190, -110), (1, 0, 2j)),
}
FLAGS = ["--layer", "100:2+0.05i", "--wavelength", 600, "--wavelength", 700]


@pytest.mark.parametrize("flags", LIGHTS)
def test_every_call_takes_the_light(program, flags):
    sphere = ap.Sphere([(100, 2 + 0.05j)], light=LIGHTS[flags])
    results = {
        "spectrum --orders 2": sphere.spectrum([600, 700], orders=2),
        "verify": sphere.verify([600, 700]),
        "field --point 10,20,30": sphere.field([600, 700], [10, 20, 30]),
        "pattern --theta 30 --phi 10": sphere.pattern([600, 700], theta_deg=30, phi_deg=10),
    }
    for command, result in results.items():
        report = program(*command.split(), *FLAGS, *flags.split())
        assert result.to_dict()["points"] == report["points"]
        assert result.to_dict()["input"]["light"] == report["input"]["light"]
    assert results["spectrum --orders 2"].plot().startswith("<svg")
    assert repr(pickle.loads(pickle.dumps(sphere))) == repr(sphere)


def test_a_case_file_keeps_its_light_for_a_comparison(tmp_path):
    path = tmp_path / "case.toml"
    path.write_text("[light]\nbeam = 'azimuthal'\nna = 0.8\n[[layer]]\nradius = 100\nmaterial = 2\n")
    sphere = ap.Sphere.open(path)
    x = np.linspace(-102, 102, 43)
    r = np.stack(np.meshgrid(x, x, x, indexing="ij"), axis=-1)
    field = {"E": sphere.field(600, r).E, "eps": np.where(np.linalg.norm(r, axis=-1) < 100, 4, 1), "wavelength_nm": 600}
    result = ap.decompose(ap.Grid(x + 50, x, x), **field, against=path, origin_nm="centroid")
    assert result
    assert result.origin_nm == pytest.approx([50, 0, 0], abs=1e-9)
    assert not ap.decompose(ap.Grid(x, x, x), **field, against=sphere.under(ap.Light.beam("radial", 0.8)))


def test_light_that_cannot_be_is_refused():
    with pytest.raises(ValueError, match="right angles"):
        ap.Light.waves(((0, 0, 1), (1, 0, 1)))
    with pytest.raises(TypeError, match="pair"):
        ap.Light.waves((0, 0, 1), (1, 0, 0))
    with pytest.raises(TypeError, match="no light"):
        ap.Sphere([(100, 2)], light="radial")
    near = ap.Sphere([(np.array([100, 200]), 2)], light=ap.Light.emitter("electric", (0, 0, 150), (1, 0, 0)))
    with pytest.raises(ValueError, match="inside the sphere"):
        near.spectrum(600)
    with pytest.raises(ValueError, match="plane wave"):
        ap.Sphere.preset("fig3").under(ap.Light.beam("radial", 0.9)).find()
