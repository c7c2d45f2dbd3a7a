"""The rock's further arrays, from a filter's input to the run and its result file; and the summary."""
import csv

import h5py
import numpy as np
import pytest

from common import cell_array, history, pv
from support import fetch, last_error, make_image, produce

CELLS = 12
RESIDUAL = np.linspace(0.1, 0.32, CELLS)


def flood(arrays, **properties):
    image = make_image((0, CELLS, 0, 1, 0, 1), Permeability=np.ones(CELLS), **arrays)
    return pv.MRCMSimulateRock(Input=produce(image), OilViscosity=1, OilExponent=1, WaterExponent=1, EndTime=20,
                               XMaxCondition="Pressure", **properties)


def test_end_points_count_only_when_asked_for(tmp_path):
    source = flood({"SOWCR": RESIDUAL}, ResultFileName=str(tmp_path / "run.h5"))
    assert cell_array(source, "Saturation", 20) == pytest.approx(1, abs=1e-4)
    source.CellArrays = 1
    assert cell_array(source, "Saturation", 20) == pytest.approx(1 - RESIDUAL, abs=1e-4)
    with h5py.File(tmp_path / "run.h5") as file:
        assert np.array_equal(file["arrays/SOWCR"][:].ravel(), RESIDUAL)


def test_a_bad_value_is_refused_by_cell(log):
    source = flood({"RockType": np.arange(CELLS, dtype=float)}, CellArrays=1)
    fetch(source)
    assert "cell (1, 1, 1): RockType is 0" in last_error(source)
    log.take()


def test_the_summary_has_the_history_at_the_listed_dates(tmp_path):
    source = flood({}, Units="Metric", TimeUnit="Time", StartDate="2024-02-27", ReportTimes="1 2024-03-01",
                   SummaryFileName=str(tmp_path / "run.csv"))
    oil = history(source)["OilProduced"]
    with open(tmp_path / "run.csv") as file:
        rows = list(csv.DictReader(file))
    assert list(source.TimestepValues) == [0, 1, 3, 20]
    assert [row["DATE"] for row in rows] == ["2024-02-27", "2024-02-28", "2024-03-01", "2024-03-18"]
    assert [float(row["FOPT"]) for row in rows] == pytest.approx(oil)
