"""The command `mrcm`."""
import os
import signal
import time

import numpy as np
import pytest

import mrcm
from floods import ENDLESS, SMALL, as_words, python, start


def command(*words, status=0):
    return python("-m", "mrcm", *words, status=status)


def test_a_rock_file_runs_with_overrides_and_leaves_only_what_was_asked_for():
    np.save("rock.npy", np.arange(1.0, 25).reshape(2, 3, 4))
    printed, complaints = command("run", "rock.npy", "-o", "a.vtkhdf", "EndTime=0.1", "FileCellSize=1,2,3", "-o",
                                  "a.csv", "StepsPerReport=1")
    assert "4 x 3 x 2" in printed and "0.1 PVI" in printed and complaints == ""
    assert sorted(os.listdir()) == ["a.csv", "a.vtkhdf", "rock.npy"]
    assert np.genfromtxt("a.csv", delimiter=",", names=True)["WaterInjected"][-1] == pytest.approx(0.1 * 24 * 6)


@pytest.mark.parametrize("words, complaint", [
    (["missing.DATA"], "missing.DATA"), (["EndTim=1"], "did you mean 'EndTime'"), (["EndTime=soon"], "EndTime"),
    (["Seed=1", "-o", "a.png"], ".vtkhdf"), (["Seed=1", "-o", "missing/a.pvd"], "missing")])
def test_a_refusal_is_one_line_and_status_2(words, complaint):
    printed, complaints = command("run", *words, status=2)
    assert printed == "" and complaint in complaints and complaints.count("\n") == 1 and os.listdir() == []


def test_help():
    assert "--resume" in command("run", "--help")[0]
    assert mrcm.options["Seed"].help in command("options", "Seed")[0]


def test_a_longer_run_resumes():
    command("run", *as_words(SMALL), "-o", "a.h5")
    longer = {**SMALL, "ReportSteps": 8, "EndTime": 0.4}
    assert command("run", *as_words(longer), "-o", "a.h5", "--resume", "--quiet") == ("", "")
    assert np.array_equal(mrcm.open("a.h5")[-1]["Saturation"], mrcm.simulate(**longer)[-1]["Saturation"])


def test_ctrl_c_gives_status_130_and_a_file_to_resume_from():
    child = start("-m", "mrcm", "run", *as_words({**ENDLESS, "ReportSteps": 2000, "EndTime": 20}), "-o", "a.h5")
    while child.poll() is None and not os.path.exists("a.h5"):
        time.sleep(0.02)
    child.send_signal(signal.SIGINT)
    assert "interrupted" in child.communicate(timeout=100)[1] and child.returncode == 130
    assert mrcm.open("a.h5").times[-1] < 20
