"""Result files as other programs see them: h5py, and a ParaView without the plugin."""
import re

import h5py
import numpy as np
import pytest

from common import cell_array, history, pv, times, update
from support import CLOSED, ROOT, last_error, run

MANUAL = (ROOT / "docs" / "result-files.md").read_text()
BLOCK = {"Cells": [7, 5, 3], "DomainSize": [3.5, 1, 0.3], "Subdomains": [2, 2, 1], "OutputFaceFlux": 1, **CLOSED,
         "Wells": "I<é> i=1 j=1 rate=1\nP i=7 j=5 rate=-1", "PressureSpace": "Physics", "ReportSteps": 3}
LAYER = {"Cells": [6, 9, 1], "Subdomains": [2, 3, 1], "ReportSteps": 2}

READ_XDMF = """
import sys
import numpy as np
import paraview.simple as pv
from vtkmodules.util.numpy_support import vtk_to_numpy
assert not hasattr(pv, "MRCMSimulation")
found = {}
for path in sys.argv[1:]:
    for reader in pv.XDMFReader(FileNames=path), pv.Xdmf3ReaderS(FileName=path), pv.Xdmf3ReaderT(FileName=path):
        key = f"{path}|{reader.GetXMLName()}"
        found[f"{key}|times"] = list(reader.TimestepValues)
        for index, time in enumerate(reader.TimestepValues):
            reader.UpdatePipeline(time)
            image = reader.GetClientSideObject().GetOutputDataObject(0)
            found[f"{key}|bounds"] = image.GetBounds()
            for array in map(image.GetCellData().GetArray, range(image.GetCellData().GetNumberOfArrays())):
                found[f"{key}|{array.GetName()}|{index}"] = vtk_to_numpy(array).copy()
np.savez("found.npz", **found)
"""


def simulate(path, **settings):
    return update(pv.MRCMSimulation(ResultFileName=str(path), **settings))


def datasets(file):
    found = []
    file.visititems(lambda name, item: found.append(name) if isinstance(item, h5py.Dataset) else None)
    return found


def test_h5py_reads_what_the_manual_says(tmp_path, monkeypatch):
    flood = simulate(tmp_path / "flood.h5", **BLOCK)
    monkeypatch.chdir(tmp_path)
    read = {}
    exec(re.search(r"```python\n(import h5py.*?)```", MANUAL, re.DOTALL)[1], read)
    assert list(read["times"]) == times(flood)
    assert read["saturation"].shape == (3, 5, 7)
    assert np.array_equal(read["saturation"].ravel(), cell_array(flood, "Saturation"))
    np.testing.assert_equal(read["history"], history(flood))
    assert read["settings"]["PressureSpace"] == "Physics"

    with h5py.File("flood.h5") as file:
        assert [name for name in datasets(file) if f"`/{name}`" not in MANUAL] == []
        assert file.attrs["format_version"] == 1
        assert np.array_equal(file["rock/Permeability"][:].ravel(), cell_array(flood, "Permeability"))
        for index, time in enumerate(times(flood)):
            for name in "Pressure", "Velocity", "FaceFlux":
                assert np.array_equal(file["frames"][name][index].ravel(), cell_array(flood, name, time).ravel())


def test_paraview_opens_the_xdmf_file_without_the_plugin(tmp_path):
    (tmp_path / "written").mkdir()
    cases = {"a & <b> 'é' 5%": BLOCK, "layer": LAYER}
    floods = {name: simulate(tmp_path / "written" / f"{name}.h5", **cases[name]) for name in cases}
    (tmp_path / "written").rename(tmp_path / "moved")
    (tmp_path / "read.py").write_text(READ_XDMF)
    run("pvpython", "--dr", "read.py", *(f"moved/{name}.xdmf" for name in cases), folder=tmp_path)

    found = np.load(tmp_path / "found.npz")
    for name, flood in floods.items():
        x, y, z = flood.DomainSize
        for reader in "XdmfReader", "Xdmf3ReaderS", "Xdmf3ReaderT":
            key = f"moved/{name}.xdmf|{reader}"
            assert found[f"{key}|times"] == pytest.approx(times(flood))
            assert found[f"{key}|bounds"] == pytest.approx([0, x, 0, y, 0, z])
            for index, time in enumerate(times(flood)):
                for array in set(flood.CellData.keys()) - {"OilSaturation", *"IJK"}:  # which the plugin derives
                    assert np.array_equal(found[f"{key}|{array}|{index}"], cell_array(flood, array, time)), array


def test_a_compressed_copy_opens_and_resumes(tmp_path):
    flood = simulate(tmp_path / "flood.h5", **LAYER)
    with h5py.File(tmp_path / "flood.h5") as file, h5py.File(tmp_path / "small.h5", "w") as copy:
        for name, value in file.attrs.items():
            copy.attrs[name] = value
        for name in datasets(file):
            copy.create_dataset(name, data=file[name], compression="gzip" if file[name].shape else None)
    reader = pv.MRCMResultReader(FileName=str(tmp_path / "small.h5"))
    assert np.array_equal(cell_array(reader, "Velocity"), cell_array(flood, "Velocity"))

    longer = {**LAYER, "EndTime": 0.4, "ReportSteps": 4}
    resumed = simulate(tmp_path / "small.h5", Resume=1, **longer)
    assert last_error(resumed) == ""
    assert np.array_equal(cell_array(resumed, "Saturation"), cell_array(pv.MRCMSimulation(**longer), "Saturation"))
