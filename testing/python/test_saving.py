"""Saved runs, read by VTK and PyVista."""
import csv

import numpy as np
import pytest

import mrcm
from floods import CLOSED, GRID, ON_GRID, SMALL, written


@pytest.fixture(params=["flat", "box", "corners"])
def run(request):
    if request.param == "corners":
        return mrcm.simulate(written("box.grdecl", GRID), **ON_GRID)
    shape = (3, 4, 5) if request.param == "box" else (1, 4, 5)
    permeability = np.ma.masked_equal(np.arange(1.0, 1 + np.prod(shape)).reshape(shape), 7)
    return mrcm.simulate(permeability=permeability, spacing=(2, 3, 4), origin=(5, 6, 7), ReportSteps=3,
                         StepsPerReport=1)


def assert_holds(data, run, index):
    is_mesh = "CellIndex" in data.cell_data
    cells = data["CellIndex"] if is_mesh else slice(None)
    for name, values in run[index].items():
        assert np.array_equal(data[name], values.reshape(-1, *values.shape[3:])[cells]), name
    if is_mesh:
        assert data.bounds == pytest.approx((0, 40, 0, 20, -1004, -1000))
        assert data.compute_cell_sizes()["Volume"] == pytest.approx([200] * 15)
    else:
        assert data.bounds[:4] == pytest.approx((5, 15, 6, 18))
        assert np.flatnonzero(data["vtkGhostType"]).tolist() == [6]


@pytest.mark.parametrize("name", ["flood.vtkhdf", "a <b> & c.pvd"])
def test_pyvista_reads_every_frame(run, name):
    pyvista = pytest.importorskip("pyvista")
    run.save(name)
    series = pyvista.get_reader(name)
    for index in 3, 0, 2:
        if name.endswith(".pvd"):
            series.set_active_time_value(run.times[index])
            data = series.read()[0]
        else:
            series.reader.UpdateTimeStep(run.times[index])
            data = pyvista.wrap(series.reader.GetOutputDataObject(0))
        assert_holds(data, run, index)


def test_a_frame_becomes_a_pyvista_data_set(run):
    pytest.importorskip("pyvista")
    assert_holds(run.to_pyvista(-1), run, -1)


def test_the_history_is_saved_exactly_with_any_well_name():
    run = mrcm.simulate(**SMALL, **CLOSED, Wells=['a,"b i=3 j=3 rate=-1', "I i=9 j=5 rate=1"])
    run.save("history.csv")
    with open("history.csv", newline="") as file:
        names, *rows = csv.reader(file)
    assert names == list(run.history) and 'a,"b:OilRate' in names
    assert np.array_equal(np.array(rows, float).T, list(run.history.values()), equal_nan=True)
    with pytest.raises(mrcm.InputError, match=".vtkhdf, .pvd or .csv"):
        run.save("flood.vtk")
