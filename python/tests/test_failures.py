"""Bad input, failing callbacks, Ctrl-C, threads and forks."""

import multiprocessing
import os
import signal
import subprocess
import sys
import threading
import time

import numpy as np
import pytest

import anapole as ap

SPHERE = ap.Sphere([(100, 3.5)])
AXES = np.arange(4.0), np.arange(5.0), np.arange(6.0)
GRID = ap.Grid(*AXES)
FIELD = np.full((4, 5, 6, 3), 1j)


def on_grid(**keywords):
    return ap.decompose(GRID, **({"E": FIELD, "eps": 4, "wavelength_nm": 600} | keywords))


REFUSALS = [
    (lambda: ap.Sphere([(-5, 3.5)]).spectrum(600), "-5 nm"),
    (lambda: ap.Sphere([([100, np.nan], 3.5)]).spectrum(600), "NaN"),
    (lambda: ap.Sphere([(100, "silver-drood")]), "silver-drude"),
    (lambda: ap.Sphere([]).spectrum(600), "no layer"),
    (lambda: ap.Sphere([(100, 3.5)], host=1 + 1j), "`host` has an imaginary part"),
    (lambda: ap.Sphere([([80, 90], 3.5)]).spectrum([5, 6, 7]), r"radius 1 \(2,\), wavelength_nm \(3,\)"),
    (lambda: ap.Sphere([([80, 90], 3.5)]).find([500, 600]), "one sphere"),
    (lambda: ap.Sphere([(np.ones((10**5, 1)), 3.5)]).spectrum(np.ones(10**5)), "limit"),
    (lambda: ap.Sphere.preset("fig99"), "fig99"),
    (lambda: SPHERE.spectrum(), "`wavelength_nm`"),
    (lambda: SPHERE.spectrum([]), "empty"),
    (lambda: SPHERE.spectrum([600, 0]), "0 nm"),
    (lambda: SPHERE.spectrum(600, orders=31), "31 orders"),
    (lambda: SPHERE.spectrum(600, orders=-1), "`orders`"),
    (lambda: SPHERE.verify(0.01), "volume integrals"),
    (lambda: SPHERE.field(600, np.zeros((3, 5))), r"\(\.\.\., 3\)"),
    (lambda: SPHERE.field(600, [0, np.inf, 0]), "inf"),
    (lambda: SPHERE.pattern(600, theta_deg=[]), "0 angles"),
    (lambda: SPHERE.find([500, 600], min="q_scat"), "q_sca"),
    (lambda: on_grid(E=np.moveaxis(FIELD, -1, 0)), r"expected \(4, 5, 6, 3\)"),
    (lambda: on_grid(wavelength_nm=[600, 700]), r"expected \(4, 5, 6, 2, 3\)"),
    (lambda: on_grid(E=np.ones((4, 5, 6, 3, 3)), eps=FIELD, wavelength_nm=[5, 6, 7]), r"may be .* \(4, 5, 6, 3, 1\)"),
    (lambda: on_grid(eps=None), "`eps`"),
    (lambda: on_grid(J=FIELD), "`J`, alone or with `E`"),
    (lambda: on_grid(H=FIELD), "`H`"),
    (lambda: on_grid(eps=1), "`host`"),
    (lambda: on_grid(eps=np.nan), "NaN"),
    (lambda: on_grid(E=np.ma.masked_all(FIELD.shape)), "masked"),
    (lambda: on_grid(wavelength_nm=None), "`wavelength_nm`"),
    (lambda: on_grid(length_unit="um"), "in nm"),
    (lambda: on_grid(rtol=0.1), "`against`"),
    (lambda: on_grid(substrate=1.5), "`interface_nm`"),
    (lambda: on_grid(period_nm=2), "`period_nm`"),
    (lambda: on_grid(within_nm=(0, 1, 2)), "x0, x1"),
    (lambda: ap.Grid(*np.meshgrid(*AXES)), r"expected \(Nx,\)"),
    (lambda: ap.decompose(ap.Grid([], [], []), J=np.ones((0, 0, 0, 3)), wavelength_nm=6), "no point"),
    (lambda: ap.Points(np.zeros((3, 7)), 1), r"expected \(N, 3\)"),
    (lambda: ap.decompose(ap.Mesh(np.eye(3), [[0, 1, 2]]), J=np.ones((3, 3)), wavelength_nm=6), "3 nodes"),
    (lambda: ap.decompose(ap.Mesh(np.eye(3), [[0, 1, 2, 9]]), J=np.ones((3, 3)), wavelength_nm=6), "point 9"),
    (lambda: ap.integrate(lambda r: r.T, 50, 600), r"expected \(\d+, 3\)"),
    (lambda: ap.integrate(lambda r: r * np.nan, 50, 600), "finite"),
    (lambda: ap.audit({"p": np.ones((5, 3))}), "4 × 3"),
]


@pytest.mark.parametrize(("call", "words"), REFUSALS)
def test_bad_input_is_a_value_error_that_names_no_flag(call, words):
    with pytest.raises(ValueError, match=words) as caught:
        call()
    assert "--" not in str(caught.value)


@pytest.mark.parametrize(
    "call",
    [
        lambda: ap.Sphere((100, 3.5)),
        lambda: ap.Sphere([(100, None)]),
        lambda: SPHERE.spectrum("600"),
        lambda: SPHERE.spectrum(600, orders=1.5),
        lambda: ap.decompose(FIELD),
        lambda: ap.Mesh(np.eye(3), [[0.0, 1, 2, 3]]),
        lambda: ap.audit(lambda probe: 3),
    ],
)
def test_a_wrong_type_is_a_type_error(call):
    with pytest.raises(TypeError):
        call()


def test_a_file_names_the_keyword_that_it_lacks_and_a_missing_one_is_an_os_error(tmp_path, fixtures):
    with pytest.raises(ValueError, match="`length_unit`"):
        ap.decompose(fixtures / "meshes" / "vtk-ascii.vtu", wavelength_nm=600)
    for call in (ap.decompose, ap.Material, ap.Sphere.open):
        with pytest.raises(FileNotFoundError, match="No such file or directory: .*absent"):
            call(tmp_path / "absent.csv")


class Own(Exception):
    pass


@pytest.mark.parametrize(
    "call",
    [
        lambda function: ap.integrate(function, 50, 600),
        lambda function: ap.Sphere([(100, function)]).spectrum(600),
        lambda function: ap.Sphere([(100, function)]).find([500, 600]),
        lambda function: on_grid(eps=None, material=function),
        ap.audit,
    ],
)
def test_an_exception_in_a_callback_comes_back_as_itself_from_the_callers_thread(call):
    error = Own()
    threads = []

    def failing(_):
        threads.append(threading.current_thread())
        raise error

    with pytest.raises(Own) as caught:
        call(failing)
    assert caught.value is error and threads == [threading.current_thread()]


def long_call():
    ap.Sphere([(20_000, 3.5)]).verify(np.linspace(500, 600, 100_000))


def test_a_long_call_lets_other_threads_run_and_stops_on_ctrl_c():
    # The timer's thread needs the GIL to send the signal at all.
    threading.Timer(0.3, os.kill, [os.getpid(), signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        long_call()
    assert SPHERE.verify(600)


def total_scattering(_=None):
    return SPHERE.spectrum(np.linspace(500, 600, 20_000)).q_sca.sum() + SPHERE.spectrum(600).q_sca


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_calls_work_after_a_fork_and_from_several_threads():
    expected = total_scattering()
    with multiprocessing.get_context("fork").Pool(2) as pool:
        assert pool.map_async(total_scattering, range(2)).get(timeout=120) == [expected] * 2
    with multiprocessing.pool.ThreadPool(3) as pool:
        assert pool.map(total_scattering, range(3)) == [expected] * 3


def test_the_command_has_the_programs_exit_status_and_leaves_no_file_after_ctrl_c(tmp_path):
    command = [sys.executable, "-m", "anapole"]
    refused = subprocess.run([*command, "verify", "fig99"], capture_output=True, text=True, check=False)
    assert refused.returncode == 2 and "Traceback" not in refused.stderr
    assert ap.__version__ in subprocess.check_output([*command, "--version"], text=True)

    words = ["verify", "fig3", "--wavelength", "400:500:1e7", "--json", "report.json"]
    with subprocess.Popen([*command, *words], cwd=tmp_path) as running:
        while not any(tmp_path.iterdir()) and running.poll() is None:
            time.sleep(0.02)
        running.send_signal(signal.SIGINT)
        assert running.wait() == 130
    assert list(tmp_path.iterdir()) == []
