"""MRCMGridReader: the mesh, its arrays and its table, and how ParaView opens and shows it."""
import shutil

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from vtkmodules.util.numpy_support import vtk_to_numpy

import decks
from common import cell_array, history, pv, update
from decks import ACTIVE, DX, DY, DZ, NX, NY, NZ, PERMEABILITY, POROSITY, TOP, flood, read_deck, write_deck
from support import ROOT, fetch, last_error, make_image, produce, run_example, values


@pytest.mark.parametrize("mirrored", [False, True])
def test_the_mesh_has_the_active_cells_in_their_true_shape(mirrored, tmp_path):
    zones = np.arange(ACTIVE.size) % 3 + 1
    reader = read_deck(tmp_path / "a.DATA", mirrored=mirrored, corner=(5e5 + 0.1, 6e6), more="REGIONS\nFIPNUM\n" +
                       "\n".join(map(str, zones)) + " /")
    grid, active = fetch(reader), np.flatnonzero(ACTIVE)
    assert grid.GetClassName() == "vtkUnstructuredGrid"
    assert_array_equal(values(grid, "CellIndex"), active)
    assert_allclose(cell_array(pv.CellSize(Input=reader), "Volume"), DX * DY * DZ)
    assert_allclose(values(grid, "PoreVolume"), DX * DY * DZ * POROSITY.flat[active])
    assert_allclose(values(grid, "Permeability").reshape(len(active), -1)[:, 0], PERMEABILITY.flat[active])
    assert_array_equal(values(grid, "FIPNUM"), zones[active])

    k, _, i = np.unravel_index(active, decks.SHAPE)
    depth = TOP + DZ * (k + 0.5) + 0.1 * DX * (i + 0.5) + 7 * (i >= 4)
    centres = vtk_to_numpy(fetch(pv.CellCenters(Input=reader)).GetPoints().GetData())
    assert_allclose(values(grid, "Depth"), depth)
    assert_allclose(centres[:, [0, 2]], np.c_[5e5 + 0.1 + DX * (i + 0.5), -depth], rtol=1e-7)
    assert grid.GetBounds()[0] == 5e5 + 0.1
    assert grid.GetNumberOfPoints() == (NX + 2) * (NY + 1) * (NZ + 1)  # twice along the fault only
    assert "8 x 5 x 4" in reader.GetPropertyValue("FileAccount")


def test_connections_cross_the_fault(tmp_path):
    even = np.full(decks.SHAPE, 100)
    table = history(read_deck(tmp_path / "a.DATA", dip=0, PERMX=even, PERMY=even, PERMZ=even))
    found = dict(zip(zip(table["From"], table["To"]), table["Transmissibility"]))
    per_thickness, layer = 0.00852702 * 100 * DY / DX, NX * NY
    assert found[0, 1] == pytest.approx(DZ * per_thickness, rel=1e-5)
    assert found[4, 3 + layer] == pytest.approx(3 * per_thickness, rel=1e-5)
    assert found[4, 3 + 2 * layer] == pytest.approx(2 * per_thickness, rel=1e-5)
    assert (3, 4) not in found


def test_a_bad_file_is_an_error_until_it_is_mended(tmp_path, log):
    reader = read_deck(tmp_path / "a.DATA", ZCORN=[1, 2, 3])
    simulation = flood(reader)
    assert fetch(simulation).GetNumberOfCells() == 0
    assert "ZCORN" in last_error(reader) and "the grid is empty" in last_error(simulation)
    assert "ZCORN" in log.take()
    write_deck(tmp_path / "a.DATA")
    assert len(cell_array(simulation, "Saturation")) == ACTIVE.sum()


@pytest.mark.parametrize("name", ["a.DATA", "a.grdecl"])
def test_both_readers_are_offered_and_scripts_keep_theirs(name, tmp_path):
    path = write_deck(tmp_path / name, throw=0, dip=0)
    assert pv.OpenDataFile(path).GetXMLName() == "MRCMRockReader"
    factory = pv.servermanager.vtkSMProxyManager.GetProxyManager().GetReaderFactory()
    offered = factory.GetReaders(path, pv.servermanager.ActiveConnection.Session)
    assert {"MRCM Rock Reader", "MRCM Grid Reader"} <= set(map(offered.GetString, range(offered.GetLength())))
    assert pv.MRCMGridReader(FileName=path).GetXMLName() == "MRCMGridReader"


def test_an_egrid_file_opens_with_this_reader(tmp_path):
    shutil.copy(ROOT / "testing/core/fuzz/seeds/binary.egrid", tmp_path / "A.EGRID")
    reader = pv.OpenDataFile(str(tmp_path / "A.EGRID"))
    assert reader.GetXMLName() == "MRCMGridReader" and cell_array(pv.CellSize(Input=reader), "Volume").min() > 0


def test_each_kind_of_grid_starts_as_a_coloured_surface(tmp_path):
    reader = read_deck(tmp_path / "a.DATA")
    image = produce(make_image([0, 4, 0, 3, 0, 2], Permeability=np.ones(24)))
    turned = pv.Transform(Input=image)
    saved = update(flood(reader, ResultFileName=str(tmp_path / "a.h5")))
    shown = [(reader, "Mesh", "Permeability"), (saved, "Mesh", "Saturation"),
             (pv.MRCMSimulateRock(Input=image, ReportSteps=1), "Image", "Saturation"),
             (pv.MRCMVelocity(Input=turned), "Lattice", "Pressure"),
             (pv.MRCMResultReader(FileName=str(tmp_path / "a.h5")), "Mesh", "Saturation")]
    for source, *_ in shown:
        update(source)
    view = pv.CreateRenderView(ViewSize=[100, 100])
    for source, kind, array in shown:
        display = pv.Show(source, view)
        assert display.GetXMLName() == f"MRCM{kind}Representation"
        assert display.Representation == "Surface" and display.ColorArrayName[1] == array
    pv.Render(view)


def test_the_example(tmp_path):
    made = run_example("faulted_dome", "--output", tmp_path, "--cells", 12, 10, 3)
    assert 0.1 < history(made["flood"])["Recovery"][-1] < 1
    assert (tmp_path / "faulted_dome.png").stat().st_size > 10000


def test_a_public_deck_floods_across_its_fault(data):
    folder = data / "decks/simple_fault_ow"
    reader = pv.MRCMGridReader(FileName=str(folder / "deck/SIMPLE_FAULT_OW.DATA"))
    geometry = np.load(folder / "reference/geometry.npz")
    assert_array_equal(cell_array(reader, "CellIndex"), geometry["active"])
    assert_allclose(cell_array(reader, "PoreVolume"), geometry["PORV"], rtol=1e-4)
    units, (nx, ny, _) = fetch(reader).GetFieldData().GetAbstractArray("MRCMUnits").GetValue(0), geometry["dims"]
    curves = history(flood(reader, Units=units, Gravity=[0, 0, 0], EndTime=1,
                           Wells=f"I i=1 j=1 rate=100\nP i={nx} j={ny} rate=-100"))
    assert curves["WaterCut"][-1] > 0.5
    assert curves["WaterInjected"][-1] == pytest.approx(geometry["PORV"].sum(), rel=1e-4)
