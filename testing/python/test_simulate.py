"""mrcm.simulate and its runs."""
import datetime
import gc
import os
import signal
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import mrcm
from floods import CLOSED, ENDLESS, GRID, ON_GRID, SMALL, python, written


def test_a_core_flood_has_the_front_of_buckley_and_leverett():
    run = mrcm.simulate(permeability=np.ones(400), spacing=(1 / 400, 1, 1), OilViscosity=3, EndTime=0.4,
                        StepsPerReport=20)
    shock = 1 / np.sqrt(1 + 3)
    front = 0.4 * (1 + np.sqrt(1 + 3)) / 2
    assert np.mean(run[-1]["Saturation"] > shock / 2) == pytest.approx(front, abs=0.015)
    assert run.times == pytest.approx(np.linspace(0, 0.4, 21))
    assert run.history["OilProduced"][-1] == pytest.approx(0.4)


def test_steps_are_automatic_unless_another_control_is_implied():
    assert mrcm.simulate(Cells=[6, 6, 1], ReportSteps=2).options["StepControl"] == "Automatic"
    assert mrcm.simulate(Cells=[6, 6, 1], ReportSteps=2, CFLMultiple=50).options["StepControl"] == "CFL"


def test_times_and_dates_may_be_python_s():
    run = mrcm.simulate(**SMALL, Units="Metric", TimeUnit="Time", ReportTimes=np.array([0.5, 2]), ResultFileName=None,
                        StartDate=datetime.date(2024, 2, 28))
    assert run.times.tolist() == [0, 0.5, 2]
    assert run.dates.astype(str).tolist() == ["2024-02-28T00:00:00", "2024-02-28T12:00:00", "2024-03-01T00:00:00"]


def test_arrays_go_in_and_come_out_as_k_j_i_in_any_memory_order():
    permeability = np.random.default_rng(1).uniform(1, 9, (5, 4, 3)).T.astype(np.float32)
    run = mrcm.simulate(permeability=permeability, porosity=0.25, spacing=(10, 20, 2), origin=(1, 2, 3), **CLOSED,
                        Wells=["I i=5 j=1 k=3 rate=1", "P i=1 j=4 k=1 rate=-1"], EndTime=0.01, ReportSteps=1,
                        StepsPerReport=1)
    assert (run.shape, run.spacing, run.origin) == ((3, 4, 5), (10, 20, 2), (1, 2, 3))
    assert np.array_equal(run[0]["Permeability"], permeability)
    saturation = run[-1]["Saturation"]
    assert np.unravel_index(saturation.argmax(), run.shape) == (2, 0, 4)
    assert saturation.sum() * 0.25 * 400 == pytest.approx(run.history["WaterInjected"][-1])
    assert run[-1]["Velocity"].shape == (3, 4, 5, 3)


def test_masked_cells_take_no_part():
    permeability = np.ma.masked_invalid([[1, 1, 1, 1], [1, np.nan, 1, 1], [1, 1, 1, 1]])
    active = np.arange(12).reshape(3, 4) != 10
    run = mrcm.simulate(permeability=permeability, active=active, ReportSteps=1, StepsPerReport=1)
    assert np.flatnonzero(~run.active).tolist() == [5, 10]


def test_rock_types_choose_the_curves():
    tables = "SWOF\n0.1 0 1 0\n0.9 1 0 0 /\n0.1 0 1 0\n0.5 1 0 0 /"
    run = mrcm.simulate(permeability=np.ones(4), arrays={"RockType": [1, 1, 2, 2]}, Tables=tables, EndTime=20,
                        InitialSaturation=0.1, StepsPerReport=1)
    assert run[-1]["Saturation"].ravel() == pytest.approx([0.9, 0.9, 0.5, 0.5], abs=0.01)
    assert run[0]["RockType"].ravel().tolist() == [1, 1, 2, 2]


def test_arrays_outlive_their_run_and_may_be_changed():
    run = mrcm.simulate(**SMALL)
    run[-1]["Saturation"][:] = 7
    saturation, frame, oil = run[-1]["Saturation"], run[-1], run.history["OilProduced"]
    del run
    gc.collect()
    again = mrcm.simulate(**SMALL)
    assert np.array_equal(saturation, again[-1]["Saturation"]) and np.array_equal(frame["Saturation"], saturation)
    assert np.array_equal(oil, again.history["OilProduced"])


@pytest.mark.parametrize("arguments, kind, words", [
    (dict(Endtime=1), TypeError, "did you mean 'EndTime'"),
    (dict(oil_viscosity=1), TypeError, "did you mean 'OilViscosity'"),
    (dict(Rock="Chanels"), ValueError, "Channels"),
    (dict(EndTime=-1), ValueError, "EndTime"),
    (dict(Cells=[4, 4]), ValueError, "Cells"),
    (dict(Cells={}), TypeError, "Cells: expected 3 ints"),
    (dict(Permeability=np.ones(4)), TypeError, "permeability="),
    (dict(permeability=np.ones((2, 3)), porosity=np.ones((3, 2))), ValueError, "porosity: its shape"),
    (dict(permeability=[1, -1, 1]), ValueError, "[Pp]ermeability"),
    (dict(permeability=np.ones(4), Seed=2), ValueError, "Seed has no effect"),
    (dict(arrays={"swl": 0.1}), TypeError, "did you mean 'SWL'"),
    (dict(file=np.ones(4)), TypeError, "permeability="),
    (dict(ReportTimes="1 soon"), ValueError, "ReportTimes"),
    (dict(StopTime=2), ValueError, "no deck"),
    (dict(file="missing.grdecl"), OSError, "missing.grdecl"),
])
def test_a_refusal_names_its_cause(arguments, kind, words):
    with pytest.raises(kind, match=words) as caught:
        mrcm.simulate(**arguments)
    assert isinstance(caught.value, mrcm.Error)


def test_a_warning_points_at_the_caller():
    with pytest.warns(mrcm.CaseWarning, match="starts at time 0") as caught:
        mrcm.simulate(**SMALL, ResultFileName="new.h5", Resume=True)
    assert caught[0].filename == __file__


def test_every_option_has_its_help():
    text = " ".join(mrcm.simulate.__doc__.split())
    assert len(mrcm.options) > 60
    for name, option in mrcm.options.items():
        assert f"{name} : " in text and " ".join(option.help.split()) in text


def test_a_grid_is_read_in_its_true_shape_and_its_units():
    run = mrcm.simulate(written("box.grdecl", GRID), **ON_GRID)
    assert run.options["Units"] == "Metric" and run.active.sum() == 15
    assert run[0]["PoreVolume"][run.active] == pytest.approx(50)
    assert run[0]["Depth"][1] == pytest.approx(1003)


def test_a_result_file_opens_as_the_run_and_resumes():
    whole = mrcm.simulate(**SMALL, EndTime=0.2)
    mrcm.simulate(**{**SMALL, "ReportSteps": 2}, EndTime=0.1, ResultFileName="flood.h5")
    assert len(mrcm.open("flood.h5")) == 3
    mrcm.simulate(**SMALL, EndTime=0.2, ResultFileName="flood.h5", Resume=True)
    assert np.array_equal(mrcm.open("flood.h5")[-1]["Saturation"], whole[-1]["Saturation"])


def test_a_pool_gives_what_a_loop_gives():
    def flood(seed):
        return mrcm.simulate(**SMALL, Seed=seed, ResultFileName=f"{seed}.h5")[-1]["Saturation"]

    with ThreadPoolExecutor(4) as pool:
        assert np.array_equal(list(pool.map(flood, range(8))), list(map(flood, range(8))))


def test_ctrl_c_keeps_the_finished_frames():
    def press(fraction, _):
        if fraction > 2 / ENDLESS["ReportSteps"]:
            threading.Thread(target=os.kill, args=(os.getpid(), signal.SIGINT)).start()

    with pytest.raises(KeyboardInterrupt) as caught:
        mrcm.simulate(**ENDLESS, progress=press)
    run = caught.value.run
    assert 2 <= len(run) < 50000 and run[1]["Saturation"].mean() == pytest.approx(0.01)


def test_scripts_for_the_compiled_plugin_load_neither_numpy_nor_the_library():
    python("-c", "import mrcm, sys; mrcm.update, mrcm.Error; assert not {'numpy', 'mrcm.core'} & set(sys.modules)")
