"""Bad input gets a message that names the cause, and the same proxy works once the input is corrected."""
import re

import mrcm
import numpy as np
import pytest

from common import assign, cell_array, pv
from support import CLOSED, fetch, last_error, make_image, produce

GRID = (0, 4, 0, 3, 0, 0)
FILTERS = ["MRCMSimulateRock", "MRCMVelocity", "MRCMFlowDiagnostics"]


def assert_refused(source, pattern, log):
    assert fetch(source).GetNumberOfCells() == 0
    message = last_error(source)
    assert re.search(pattern, message, re.IGNORECASE), message
    assert log.take().count(message) == 1
    with pytest.raises(mrcm.Error, match=re.escape(message)):
        mrcm.update(source, 0.1)


def assert_works(source):
    assert np.isfinite(cell_array(source, "Pressure")).all() and last_error(source) == ""


@pytest.mark.parametrize("bad, pattern", [
    ({"XMaxValue": 2}, "balance"),
    (CLOSED, "PVI"),
    ({"Wells": "W7 i=9 j=1 rate=0"}, "W7.*outside"),
    ({"Cells": [100000, 100000, 100000]}, "cells"),
    ({"Cells": [1200, 1200, 1200]}, "memory"),
    ({"Cells": [0, 8, 1]}, "Cells"),
    ({"Permeability": -1}, "Permeability.*not positive"),
    ({"OilViscosity": float("nan")}, "OilViscosity"),
    ({"FlowSolver": 7}, "FlowSolver"),
    ({"ReportSteps": 0}, "ReportSteps"),
    ({"Rock": "File"}, "FileName"),
    ({"RelativePermeability": "Table", "TableFileName": "no such file"}, "no such file"),
])
def test_properties(bad, pattern, log):
    flood = pv.MRCMSimulation(Cells=[8, 8, 1], ReportSteps=2)
    assert_works(flood)
    good = {name: flood.GetProperty(name).GetData() for name in bad}
    assign(flood, **bad)
    assert_refused(flood, pattern, log)
    assign(flood, **good)
    assert_works(flood)


def with_value(value):
    return np.where(np.arange(12) == 6, value, 0.5)


@pytest.mark.parametrize("name", FILTERS)
@pytest.mark.parametrize("arrays, pattern", [
    ({"Permeability": with_value(np.nan)}, r"\(3, 2, 1\).*permeability.*nan"),
    ({"Permeability": with_value(-2)}, r"\(3, 2, 1\).*permeability.*-2"),
    ({"Permeability": np.ones(11)}, "11 values.*12"),
    ({"Permeability": np.ones((12, 2))}, "2 components"),
    ({"K": np.ones(12)}, "PermeabilityArray.*'K'"),
    ({"Permeability": np.ones(12), "Porosity": with_value(20)}, "porosity.*20"),
    ({"Permeability": np.ones(12), "Saturation": with_value(1.5)}, r"saturation.*1\.5"),
])
def test_arrays(name, arrays, pattern, log):
    source = getattr(pv, name)(Input=produce(make_image(GRID, **arrays)))
    assert_refused(source, pattern, log)
    source.Input = produce(make_image(GRID, Permeability=np.ones(12)))
    assert_works(source)


@pytest.mark.parametrize("name", FILTERS)
def test_an_input_that_is_no_image(name, log):
    image = produce(make_image(GRID, Permeability=np.ones(12)))
    source = getattr(pv, name)(Input=pv.Sphere())
    assert_refused(source, "image.*vtkPolyData", log)
    source.Input = pv.GroupDatasets(Input=[image])
    assert_refused(source, "image.*vtkMultiBlockDataSet", log)
    source.Input = image
    assert_works(source)


def test_wells_need_settings(log):
    assert_refused(pv.MRCMWells(Input=pv.Wavelet()), "no settings", log)


def test_a_file_with_a_wrong_number_of_values_may_be_corrected_on_disk(tmp_path, log):
    path = tmp_path / "rock.txt"
    path.write_text("1\n" * 11)
    reader = pv.MRCMRockReader(FileName=str(path), FileCells=[4, 3, 1])
    assert log.take() == ""  # a user has yet to see the panel
    assert_refused(reader, "12.*11|11.*12", log)

    flood = pv.MRCMSimulateRock(Input=reader)
    with pytest.raises(mrcm.Error, match="rock.txt"):
        mrcm.update(pv.Outline(Input=flood))
    assert "empty" in last_error(flood) and "empty" in log.take()
    path.write_text("1\n" * 12)
    assert_works(flood)
