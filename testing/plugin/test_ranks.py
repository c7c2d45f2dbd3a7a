"""The same script under pvbatch on three ranks, and here on one."""
import json
import re
from xml.etree import ElementTree

import h5py
import numpy as np
import pytest
from numpy.testing import assert_allclose
from vtkmodules.util.numpy_support import vtk_to_numpy

import on_ranks
import shapes_on_ranks
from common import EXAMPLES, pv
from decks import write_deck
from support import WITH_MPI, fetch, run

# However few the cores, and also as root.
ANYWHERE = {"OMPI_ALLOW_RUN_AS_ROOT": "1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1", "OMPI_MCA_plm_rsh_agent": "false",
            "OMPI_MCA_rmaps_base_oversubscribe": "1", "OMPI_MCA_mpi_yield_when_idle": "1"}


def arrays_in(path):
    image = fetch(pv.OpenDataFile(str(path)))
    arrays = {"Bounds": np.array(image.GetBounds()),
              "Visible": np.array([image.IsCellVisible(cell) for cell in range(image.GetNumberOfCells())], dtype=int)}
    for data in image.GetCellData(), image.GetPointData():
        for array in map(data.GetArray, range(data.GetNumberOfArrays())):
            if array.GetName() != "vtkGhostType":
                arrays[array.GetName()] = vtk_to_numpy(array)
    return arrays


@pytest.mark.skipif(not WITH_MPI, reason="the build has no MPI")
def test_three_ranks_give_what_one_gives(tmp_path, monkeypatch, log):
    rock = np.random.default_rng(1).lognormal(size=(40, 50))
    rock[25:35, 5:20] = 0
    np.save(tmp_path / "rock.npy", rock)
    one, three = tmp_path / "one", tmp_path / "three"
    for folder in one, three:
        folder.mkdir()
    printed = run("mpiexec", "-n", 3, "pvbatch", "--dr", on_ranks.__file__, folder=three, errors=1, warnings=3,
                  PYTHONPATH=str(EXAMPLES), **ANYWHERE)
    assert "TransportSolver Dogleg cannot be spread" in printed
    monkeypatch.chdir(one)
    on_ranks.main("vti", "../rock.npy")
    logged = log.take()
    assert "cell (40, 40, 1): permeability -24 is negative" in logged
    for words in "well Q injects at time 0,", "set XMaxCondition to Hydrostatic":
        assert printed.count(words) == logged.count(words) == 1

    facts, expected = (json.loads((folder / "facts.json").read_text()) for folder in (three, one))
    assert facts.pop("mistake") == pytest.approx(expected.pop("mistake"))
    assert facts == expected and facts["rows"] == [3, 3] and "Inactive cells: 150 of 2000" in facts["account"]

    assert {re.sub(r"_\d+$", "", path.stem) for path in one.glob("*.vti")} == set(on_ranks.SAVED)
    for path in one.glob("*.vti"):
        arrays, expected = arrays_in(three / f"{path.stem}.pvti"), arrays_in(path)
        assert arrays.keys() == expected.keys(), path.name
        for name, values in expected.items():
            assert_allclose(arrays[name], values, rtol=0, atol=1e-8 * max(abs(values).max(), 1),
                            err_msg=f"{path.name}, {name}")
    pieces = ElementTree.parse(three / "flood_2.pvti").findall("*/Piece")
    assert len({piece.get("Extent") for piece in pieces}) == 3


@pytest.mark.skipif(not WITH_MPI, reason="the build has no MPI")
def test_and_so_they_do_on_grids_in_their_true_shape(tmp_path, monkeypatch):
    write_deck(tmp_path / "grid.DATA")
    one, three = tmp_path / "one", tmp_path / "three"
    for folder in one, three:
        folder.mkdir()
    run("mpiexec", "-n", 3, "pvbatch", "--dr", shapes_on_ranks.__file__, folder=three, PYTHONPATH=str(EXAMPLES),
        **ANYWHERE)
    monkeypatch.chdir(one)
    shapes_on_ranks.main("../grid.DATA")
    found, expected = (np.load(folder / "found.npz") for folder in (three, one))
    for name, values in expected.items():
        assert_allclose(found[name], values, rtol=0, atol=1e-7 * abs(values).max(), err_msg=name)
    with h5py.File(one / "run.h5") as serial, h5py.File(three / "run.h5") as spread:
        assert (serial["geometry/Hexahedra"][:] == spread["geometry/Hexahedra"][:]).all()
