"""Loading the library, and its callbacks where executable memory is restricted."""

import sys

import pytest
from support import run_python

import spherewarp as sw
from spherewarp._native import find_library

NAMES = {"linux": "libspherewarp.so", "darwin": "libspherewarp.dylib", "win32": "spherewarp.dll"}

# The process restricts itself, as systemd's MemoryDenyWriteExecute would.
WITHOUT_WRITABLE_CODE = """
import ctypes, signal, sys
PR_SET_MDWE, REFUSE_EXEC_GAIN = 65, 1
if ctypes.CDLL(None).prctl(PR_SET_MDWE, *map(ctypes.c_ulong, (REFUSE_EXEC_GAIN, 0, 0, 0))):
    sys.exit(print("unsupported"))

import spherewarp as sw
x = sw.uniform_sample(200, seed=1)
data = sw.Data.from_xyz(x, sw.Warp.from_twist(0.5).simulate(x, 1e4, seed=2))
told = []
print(sw.fit(data, 1e-4, 3, progress=told.append).stop_reason, len(told) > 1)

signal.signal(signal.SIGINT, signal.default_int_handler)
calls = []
def press_ctrl_c(fraction):
    calls.append(fraction)
    signal.raise_signal(signal.SIGINT)
try:
    sw.fit(data, 1e-4, 3, progress=press_ctrl_c)
except KeyboardInterrupt:
    print("interrupted", len(calls))

# A signal that arrives while the library runs is raised as the callback resumes.
warp, many = sw.Warp.from_random(16, 100, 1e-3, seed=1), sw.uniform_sample(1_000_000, seed=1)
signal.signal(signal.SIGVTALRM, signal.default_int_handler)
signal.setitimer(signal.ITIMER_VIRTUAL, 0.2)
try:
    warp.apply(many)
except KeyboardInterrupt as error:
    import traceback
    print(traceback.extract_tb(error.__traceback__)[-1].name in {"_answers", "_tell"})
"""


@pytest.mark.parametrize("platform", NAMES)
def test_the_loader_takes_its_platforms_library_and_nothing_like_it(platform, tmp_path):
    for name in [*NAMES.values(), "libspherewarp.a", "libspherewarp.dll.a"]:
        (tmp_path / name).touch()
    assert find_library(tmp_path, platform).name == NAMES[platform]
    (tmp_path / NAMES[platform]).unlink()
    with pytest.raises(ImportError, match=f"{NAMES[platform]} is missing"):
        find_library(tmp_path, platform)


@pytest.mark.skipif(sys.platform != "linux", reason="PR_SET_MDWE is Linux's")
def test_progress_and_ctrl_c_work_without_writable_executable_memory():
    said = run_python("-W", "error", "-c", WITHOUT_WRITABLE_CODE).splitlines()
    if said == ["unsupported"]:
        pytest.skip("PR_SET_MDWE needs Linux 6.3")
    assert said == ["converged True", "interrupted 1", "True"]


def test_a_bar_is_shown_on_request_and_cleared(data, capsys):
    sw.fit(data, 1e-4, 3, progress=False)
    assert capsys.readouterr().err == ""
    sw.fit(data, 1e-4, 3, progress=True)
    shown = capsys.readouterr().err
    assert "0%|" in shown
    assert shown.rsplit("\r", 2)[1].isspace()


def test_several_calls_report_as_one(analysis):
    told = []
    analysis.to_dataset(range(0, 360, 4), range(-80, 81, 4), progress=told.append)
    assert told == sorted(told)
    assert 0 <= told[0] < 0.5 < told[-1] <= 1
