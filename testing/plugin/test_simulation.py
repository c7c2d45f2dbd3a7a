"""Frames, times, caching, cancelling and result files, through the proxies."""
import shutil

import h5py
import mrcm
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from common import assign, cell_array, history, pv, times
from support import count_runs, fetch, last_error, run, values

SMALL = {"Cells": [24, 16, 1], "DomainSize": [3, 2, 0.5], "Subdomains": [3, 2, 1], "EndTime": 0.3, "ReportSteps": 6}


def test_the_ports_hold_what_the_interface_promises():
    flood = pv.MRCMSimulation(OutputFaceFlux=1, StepsPerReport=2, **SMALL)
    assert_allclose(times(flood), np.linspace(0, 0.3, 7))
    image = fetch(flood, 0.3)
    assert (image.GetExtent(), image.GetSpacing()) == ((0, 24, 0, 16, 0, 0), (0.125, 0.125, 0.5))
    cells = image.GetCellData()
    assert cells.GetScalars().GetName() == "Saturation"
    for name, components in dict(Saturation=1, Pressure=1, Velocity=3, Permeability=1, Porosity=1, Subdomain=1,
                                 FaceFlux=6).items():
        array = cells.GetArray(name)
        assert (array.GetDataTypeAsString(), array.GetNumberOfComponents()) == ("double", components), name
    assert "EndTime = 0.3\n" in image.GetFieldData().GetAbstractArray("MRCMSettings").GetValue(0)

    columns = history(flood)
    assert_allclose(columns["Time"], np.linspace(0, 0.3, 13))
    in_place = columns["WaterInjected"][-1] - columns["WaterProduced"][-1]
    assert values(image, "Saturation").mean() * 3 == pytest.approx(in_place)
    assert last_error(flood) == ""


@pytest.mark.parametrize("as_filter", [False, True])
def test_times_in_any_order_simulate_once(as_filter):
    def make():
        source = pv.MRCMSimulation(**SMALL)
        return pv.MRCMSimulateRock(Input=source, EndTime=0.1, ReportSteps=6) if as_filter else source

    in_order, shuffled = make(), make()
    expected = [cell_array(in_order, "Saturation", time) for time in times(in_order)]
    runs = count_runs(shuffled)
    for index in [4, 0, 6, 2, 2, 5, 1, 3]:
        time = times(shuffled)[index]
        if as_filter:
            shuffled.Input.UpdatePipeline(0.3 - time)  # as a view of the input would
        assert_array_equal(cell_array(shuffled, "Saturation", time + 1e-3), expected[index])
        history(shuffled)
    assert len(runs) == 1

    (shuffled.Input if as_filter else shuffled).Seed = 2
    assert abs(cell_array(shuffled, "Saturation") - expected[-1]).max() > 0.1
    assert len(runs) == 2


def test_the_grid_may_shrink_and_grow():
    flood = pv.MRCMSimulation(ReportSteps=1)
    for cells in [20, 20, 1], [5, 4, 3], [30, 1, 1], [1, 1, 1]:
        flood.Cells = cells
        assert cell_array(flood, "Saturation").size == np.prod(cells)


def test_saved_series_reopen_without_the_plugin(tmp_path):
    flood = pv.MRCMSimulation(**SMALL)
    pv.SaveData(str(tmp_path / "s.vti"), proxy=flood, Writetimestepsasfileseries=1)
    pv.SaveData(str(tmp_path / "p.pvd"), proxy=flood, WriteTimeSteps=1)
    np.save(tmp_path / "frames.npy", [cell_array(flood, "Saturation", time) for time in times(flood)])
    (tmp_path / "reopen.py").write_text("""
import glob, numpy, paraview.simple as pv
assert not hasattr(pv, 'MRCMSimulation')
for reader in pv.OpenDataFile(sorted(glob.glob('s*.vti'))), pv.OpenDataFile('p.pvd'):
    numpy.testing.assert_allclose(list(reader.TimestepValues), numpy.linspace(0, 0.3, 7))
    for time, frame in zip(reader.TimestepValues, numpy.load('frames.npy')):
        reader.UpdatePipeline(time)
        assert (numpy.array(pv.servermanager.Fetch(reader).GetCellData().GetArray('Saturation')) == frame).all()
""")
    run("pvpython", "--dr", "reopen.py", folder=tmp_path)


def cancel_once(source, fraction):
    algorithm = source.GetClientSideObject()

    def on_progress(*_):
        if algorithm.GetProgress() >= fraction:
            algorithm.SetAbortExecute(1)
            algorithm.RemoveObserver(observer)

    observer = algorithm.AddObserver("ProgressEvent", on_progress)


def test_cancelling_keeps_the_finished_frames_and_the_next_update_works(log):
    whole, flood = pv.MRCMSimulation(**SMALL), pv.MRCMSimulation(**SMALL)
    runs = count_runs(flood)
    cancel_once(flood, 0.5)
    flood.UpdatePipeline(0.3)
    assert "cancelled" in last_error(flood) and "cancelled" in log.take()

    assert_array_equal(values(fetch(flood, 0.1), "Saturation"), cell_array(whole, "Saturation", 0.1))
    assert 3 <= fetch(flood, 0.1, port=1).GetNumberOfRows() < 7
    assert len(runs) == 1 and "cancelled" in last_error(flood)

    assert_array_equal(cell_array(flood, "Saturation"), cell_array(whole, "Saturation"))
    assert len(runs) == 2 and history(flood)["Time"].size == 7


@pytest.mark.parametrize("fraction", [0, 0.5])
def test_the_same_update_works_after_cancelling(log, fraction):
    flood = pv.MRCMSimulation(**SMALL)
    cancel_once(flood, fraction)
    flood.UpdatePipeline(0.3)
    assert "cancelled" in log.take()
    flood.UpdatePipeline(0.3)
    assert last_error(flood) == "" and fetch(flood, 0.3, port=1).GetNumberOfRows() == 7


def test_two_simulations_do_not_disturb_each_other():
    cases = [dict(SMALL, MemoryLimit=0), dict(SMALL, Seed=5, Threads=1, OilViscosity=2, MemoryLimit=0)]
    alone = []
    for case in cases:
        flood = pv.MRCMSimulation(**case)
        alone.append([cell_array(flood, "Saturation", time) for time in times(flood)])
        pv.Delete(flood)

    first, second = (pv.MRCMSimulation(**case) for case in cases)

    def run_second_within_first(algorithm, _):
        if algorithm.GetProgress() > 0.4:
            second.GetClientSideObject().Update()

    first.GetClientSideObject().AddObserver("ProgressEvent", run_second_within_first)
    for index, time in enumerate(times(first)):
        assert_array_equal(cell_array(first, "Saturation", time), alone[0][index])
        assert_array_equal(cell_array(second, "Saturation", 0.3 - time), alone[1][6 - index])


def test_the_result_reader_serves_the_same_ports(tmp_path, log):
    path = str(tmp_path / "résultat 1.h5")
    flood = pv.MRCMSimulation(ResultFileName=path, OutputFaceFlux=1, Wells="A i=3 j=3 rate=1\nB i=9 j=9 rate=-1",
                              **SMALL)
    expected = history(flood)
    assert "open by default" in log.take()
    reader = pv.OpenDataFile(path)
    assert reader.GetXMLName() == "MRCMResultReader" and times(reader) == times(flood)
    assert {name: list(column) for name, column in history(reader).items()} == \
        {name: list(column) for name, column in expected.items()}
    for time in 0.3, 0, 0.15:
        saved, live = fetch(reader, time), fetch(flood, time)
        assert (saved.GetExtent(), saved.GetSpacing()) == (live.GetExtent(), live.GetSpacing())
        for name in flood.CellData.keys():
            assert_array_equal(values(saved, name), values(live, name))
    assert fetch(pv.MRCMWells(Input=reader)).GetNumberOfVerts() == 2


def test_a_run_resumes_to_a_later_time(tmp_path):
    flood = pv.MRCMSimulation(ResultFileName=str(tmp_path / "run.h5"), **dict(SMALL, EndTime=0.25, ReportSteps=2))
    seconds = history(flood)["FlowSeconds"]
    assign(flood, Resume=1, EndTime=0.5, ReportSteps=4)
    unbroken = pv.MRCMSimulation(**dict(SMALL, EndTime=0.5, ReportSteps=4))
    assert_array_equal(cell_array(flood, "Saturation"), cell_array(unbroken, "Saturation"))
    assert_array_equal(history(flood)["FlowSeconds"][:3], seconds)  # those steps were not taken again


def test_the_result_reader_refuses_other_files_and_recovers(tmp_path, log):
    good, path = tmp_path / "good.h5", tmp_path / "file.h5"
    history(pv.MRCMSimulation(ResultFileName=str(good), **SMALL))
    reader = pv.MRCMResultReader(FileName=str(path))

    def write_foreign():
        with h5py.File(path, "w") as file:
            file["x"] = [1]

    for spoil in lambda: None, write_foreign, lambda: path.write_bytes(good.read_bytes()[:3000]):
        spoil()
        with pytest.raises(mrcm.Error, match="file.h5"):
            mrcm.update(reader)
        assert "file.h5" in log.take()
    shutil.copy(good, path)
    assert history(reader)["Time"].size == 7
