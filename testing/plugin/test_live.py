"""Runs that go on beside ParaView's window."""
import random

import h5py
from numpy.testing import assert_allclose, assert_array_equal

from common import cell_array, pv, times
from gui import PANEL, User, proxies_in

ENDLESS = {"cells": 160, "frames": 5000}  # minutes of work
SCRIPT = """
from paraview.simple import *
injected = servermanager.Fetch(GetActiveSource(), idx=1).GetColumnByName("PVI").GetRange()[1]
scripted = MRCMSimulation()
with open("script.txt", "w") as file:
    print(injected, scripted.EndTime, file=file)
Delete(scripted)
"""


def start(user, cells, frames, result_file=None):
    user.menu("menuSources", "MRCM", "MRCMSimulation")
    for axis in 0, 1:
        user.type(f"Cells/LineEdit{axis}", cells)
    user.choose("StepControl", "Fixed")
    user.type("ReportSteps/LineEdit0", frames)
    if result_file:
        user.type("ResultFileName/FileChooser/FileLineEdit", result_file)
        user.type("MemoryLimit/DoubleLineEdit0", 1)
    user.apply()


def test_stop_keeps_what_is_done_and_says_so_when_it_is_saved(tmp_path):
    user = User(tmp_path)
    start(user, **ENDLESS, result_file=tmp_path / "run.h5")
    user.pause(2)
    user.press("Stop")
    user.pause(0.5)
    user.save_state("state.pvsm")
    user.save_data("part.vti", every_time=True)
    assert "only a part of the run" in user.play(warnings=1)

    series = pv.OpenDataFile(sorted(map(str, tmp_path.glob("part_*.vti")), key=lambda name: (len(name), name)))
    whole = pv.MRCMResultReader(FileName=str(tmp_path / "run.h5"))
    last = times(series)[-1]
    assert 0 < last < 1
    assert_allclose(times(series), times(whole)[:len(times(series))], rtol=1e-5)
    assert_array_equal(cell_array(series, "Saturation"), cell_array(whole, "Saturation", last))
    assert_allclose(float(proxies_in(tmp_path / "state.pvsm", "TimeKeeper")[0]["Time"][0]), last, rtol=1e-5)


def test_writers_animations_and_scripts_wait_for_the_whole_run(tmp_path):
    user = User(tmp_path)
    user.menu("menu_View", "Python Shell")
    start(user, cells=200, frames=3)
    user.save_data("whole.vti", every_time=True)

    user.press("RunAgain")
    user.pause(0.2)
    user.run_script("script.py", SCRIPT)
    user.select([0])
    user.save_animation("finished.png")
    user.press("RunAgain")
    user.pause(0.2)
    user.save_animation("live.png")
    user.play()

    series = pv.OpenDataFile(sorted(map(str, tmp_path.glob("whole_*.vti"))))
    water = [cell_array(series, "Saturation", time).mean() for time in times(series)]
    assert len(water) == 4 and all(before < after for before, after in zip(water, water[1:]))
    assert_allclose(list(map(float, (tmp_path / "script.txt").read_text().split())), [1, 0.2])
    finished, live = ([path.read_bytes() for path in sorted(tmp_path.glob(f"{name}.*.png"))]
                      for name in ("finished", "live"))
    assert len(set(live)) == 4 and live == finished


def test_runs_are_started_changed_stopped_and_deleted_at_random_and_left_running(tmp_path):
    user, dice = User(tmp_path), random.Random(1)
    (tmp_path / "results").mkdir()
    result_file = tmp_path / "results/run.h5"
    exists = False
    for turn in range(50):
        action = dice.choice(["change", "change", "stop", "stop", "again", "again", "delete"]) if exists else "start"
        if action == "start":
            start(user, cells=128, frames=300, result_file=dice.choice([result_file, None]))
        elif action == "change":
            user.type("Seed/LineEdit0", 2 + turn)
            user.apply()
        elif action == "delete":
            user.do(f"{PANEL}/Delete")
        else:
            user.press({"stop": "Stop", "again": "RunAgain"}[action])
        exists = action != "delete"
        user.pause(dice.choice([0, 0, 0.05, 0.3]))
    user.reset_session()
    start(user, **ENDLESS, result_file=result_file)
    user.pause(1)
    user.play()

    assert {path.name for path in result_file.parent.iterdir()} == {"run.h5", "run.xdmf"}
    assert not [path for path in (tmp_path / "temporary").rglob("*") if path.is_file()]
    with h5py.File(result_file) as file:  # which fails if it was left open
        assert "frames" in file
    assert 0 < len(times(pv.MRCMResultReader(FileName=str(result_file)))) < ENDLESS["frames"]
