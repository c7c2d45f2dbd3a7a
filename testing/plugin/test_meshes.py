"""The filters on a deck's grid: what it carries through the pipeline, and what becomes of a user's changes."""
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from vtkmodules.util.numpy_support import vtk_to_numpy

import decks
from common import assign, cell_array, history, pv, update
from decks import ACTIVE, DX, DY, DZ, FLOOD, NX, NY, NZ, PERMEABILITY, POROSITY, TOP, flood, read_deck, write_deck
from support import IS_PARAVIEW_6, fetch, last_error, run, values
from test_result_layout import READ_XDMF

K, J, I = np.indices(decks.SHAPE)  # noqa: E741
EDITS = {"MULTX": np.where(J == 1, 0.1, 1), "MULTZ": np.where(K == 1, 0.01, 1), "MULTPV": np.where(I == 6, 2, 1)}


@pytest.fixture
def grid(tmp_path):
    return read_deck(tmp_path / "grid.DATA", **EDITS)


def assert_same_flood(found, expected, tolerance=1e-9):
    for name in "CellIndex", "PoreVolume", "Saturation", "Pressure", "Velocity":
        reference = cell_array(expected, name)
        assert_allclose(cell_array(found, name), reference, rtol=0, atol=tolerance * abs(reference).max(), err_msg=name)


def calculate(source, name, function):
    return pv.Calculator(Input=source, AttributeType="Cell Data", ResultArrayName=name, Function=function)


def upper_layers(grid):
    return pv.Threshold(Input=grid, Scalars=["CELLS", "CellIndex"], LowerThreshold=0, UpperThreshold=3 * NX * NY - 1)


def test_a_box_floods_as_its_image_does(tmp_path):
    path = write_deck(tmp_path / "box.DATA", throw=0, dip=0)
    shaped, box = flood(pv.MRCMGridReader(FileName=path)), flood(pv.MRCMRockReader(FileName=path))
    for name, turn in ("Saturation", 1), ("Pressure", 1), ("Velocity", [1, 1, -1]):
        assert_allclose(cell_array(shaped, name), cell_array(box, name)[ACTIVE.ravel() == 1] * turn, atol=1e-7)
    assert fetch(shaped, 0).GetClassName() == "vtkUnstructuredGrid" and fetch(box).GetClassName() == "vtkImageData"


def test_frames_share_the_readers_mesh(grid):
    simulation = flood(grid)
    for time in 0, 0.3:
        update(simulation, time)
        frame, mesh = (source.GetClientSideObject().GetOutputDataObject(0) for source in (simulation, grid))
        assert frame.GetPoints().GetData() is mesh.GetPoints().GetData() and frame.GetCells() is mesh.GetCells()


def test_gravity_acts_along_depth_whatever_its_sign(grid):
    assert_same_flood(flood(grid, Gravity=[0, 0, -9.81]), flood(grid))
    still = pv.MRCMVelocity(Input=grid, Units="Metric", Gravity=[0, 0, -9.81], **decks.CLOSED)
    assert_allclose(np.polyfit(cell_array(grid, "Depth"), cell_array(still, "Pressure"), 1)[0], 800 * 9.81e-5)


@pytest.mark.parametrize("name", ["MRCMSimulateRock", "MRCMVelocity"])
def test_other_units_than_the_files_are_warned_of(name, grid, log):
    update(getattr(pv, name)(Input=grid), 0)
    assert log.take().count("set Units to Metric") == 1


def test_the_grid_survives_saving_and_a_simulation(grid, tmp_path):
    simulation = flood(grid)
    pv.SaveData(str(tmp_path / "grid.vtu"), proxy=grid)
    assert_same_flood(flood(pv.OpenDataFile(str(tmp_path / "grid.vtu"))), simulation, 0)
    pv.SaveData(str(tmp_path / "flood.pvd"), proxy=update(simulation), WriteTimeSteps=1)
    for source in simulation, pv.OpenDataFile(str(tmp_path / "flood.pvd")):
        assert_same_flood(pv.MRCMVelocity(Input=source, FlowSolver="Fine"), simulation)
    diagnostics = pv.MRCMFlowDiagnostics(Input=simulation)
    assert set(cell_array(diagnostics, "SweepRegion")) == {7}
    assert cell_array(diagnostics, "ForwardTimeOfFlight").min() > 0


FACTOR = 1 + np.arange(ACTIVE.size).reshape(decks.SHAPE) / 100


@pytest.mark.parametrize("name, keywords", [
    ("Permeability", dict.fromkeys(["PERMX", "PERMY", "PERMZ"], PERMEABILITY * FACTOR)),
    ("Porosity", {"PORO": POROSITY * FACTOR}),
    ("PoreVolume", {"MULTPV": EDITS["MULTPV"] * FACTOR})])
def test_a_changed_array_acts_as_it_would_in_the_deck(name, keywords, grid, tmp_path):
    expected = flood(read_deck(tmp_path / "changed.DATA", **{**EDITS, **keywords}))
    for source in grid, flood(grid):
        changed = flood(calculate(source, name, f"{name} * (1 + CellIndex / 100)"), SaturationArray="None")
        assert_same_flood(changed, expected)
    assert_same_flood(pv.MRCMVelocity(Input=changed, FlowSolver="Fine"), expected)


def test_a_programmable_filter_and_the_porosity_property(grid, tmp_path):
    script = """output.ShallowCopy(inputs[0].VTKObject)
output.CellData.append(50 + 0 * inputs[0].CellData['Depth'], 'K')"""
    even = dict.fromkeys(["PERMX", "PERMY", "PERMZ"], np.full(decks.SHAPE, 50))
    assert_same_flood(flood(pv.ProgrammableFilter(Input=grid, Script=script), PermeabilityArray=["CELLS", "K"],
                            PorosityArray="None", Porosity=0.25),
                      flood(read_deck(tmp_path / "even.DATA", PORO=np.full(decks.SHAPE, 0.25), **even, **EDITS)))


def test_a_bare_shape_can_be_given_its_rock(tmp_path, log):
    names = ["PERMX", "PERMY", "PERMZ", "PORO"]
    bare = calculate(read_deck(tmp_path / "bare.DATA", **dict.fromkeys(names)), "Permeability", "0.25")
    even = read_deck(tmp_path / "even.DATA", **dict.fromkeys(names, np.full(decks.SHAPE, 0.25)))
    assert_allclose(cell_array(flood(bare, Porosity=0.25), "Saturation"), cell_array(flood(even), "Saturation"))
    update(read_deck(tmp_path / "edited.DATA", **dict.fromkeys(names), **EDITS))
    assert log.take().count("are not kept") == 2


def test_changes_that_cannot_simply_be_scaled_are_warned_of(grid, tmp_path, log):
    both = calculate(calculate(grid, "Porosity", "Porosity / 2"), "PoreVolume", "3 * PoreVolume")
    assert_allclose(cell_array(flood(both), "PoreVolume"), 3 * cell_array(grid, "PoreVolume"))
    assert "PoreVolume holds" in log.take()
    sealed = read_deck(tmp_path / "sealed.DATA", PERMX=np.where(I == 3, 0, PERMEABILITY))
    opened = calculate(sealed, "Permeability", "Permeability_Y")
    assert_same_flood(flood(opened), flood(read_deck(tmp_path / "open.DATA")))
    assert "cell (4, 1, 1) had no permeability along an axis, and now has (20 such" in log.take()


@pytest.mark.parametrize("cut", [
    upper_layers,
    lambda grid: pv.Clip(Input=grid, ClipType="Scalar", Scalars=["CELLS", "CellIndex"], Value=3 * NX * NY - 0.5)])
def test_the_cells_that_remain_are_simulated(cut, grid, tmp_path):
    assert_same_flood(flood(cut(grid)), flood(read_deck(tmp_path / "less.DATA", ACTNUM=ACTIVE * (K < 3), **EDITS)))


def clip(grid, normal, **how):
    clipped = pv.Clip(Input=grid, **how)
    assign(clipped.ClipType, Origin=[130, 100, -TOP - 20], Normal=normal)
    return clipped


def turn(grid, **how):
    turned = pv.Transform(Input=grid, **how)
    turned.Transform.Rotate = [0, 0, 10]
    return turned


def stretch(grid):
    stretched = pv.Transform(Input=grid, TransformAllInputVectors=0)
    stretched.Transform.Scale = [1, 1, 5]
    return stretched


@pytest.mark.parametrize("change, words", [
    (lambda grid: clip(grid, [1, 1, 1]), "cut or reshaped"), (lambda grid: clip(grid, [0, 1, 0]), "cut or reshaped"),
    (stretch, "cell (1, 1, 1) has 5"), (lambda grid: pv.AppendDatasets(Input=[grid, grid]), "more than once"),
    (lambda grid: pv.ProgrammableFilter(Input=grid), "Copy Arrays"), (turn, "Transform All Input Vectors off"),
    (lambda grid: pv.Tetrahedralize(Input=pv.Wavelet()), "without the reader's cell array MRCMGeometry")])
def test_other_unstructured_grids_are_refused(change, words, grid, log):
    simulation = flood(change(grid))
    assert fetch(simulation).GetNumberOfCells() == 0
    assert words in last_error(simulation) and words in log.take()
    simulation.Input = clip(grid, [1, 0, 0], Crinkleclip=1)
    simulation.Wells = "I i=1 j=1 rate=1\nP i=7 j=5 rate=-1"
    assert len(cell_array(simulation, "Saturation")) == ACTIVE[..., :7].sum()


def test_a_turned_grid_and_an_interpolated_frame_are_solved(grid):
    simulation, (cos, sin) = flood(grid), (np.cos(np.radians(10)), np.sin(np.radians(10)))
    assert_allclose(cell_array(flood(turn(grid, TransformAllInputVectors=0)), "Velocity"),
                    cell_array(simulation, "Velocity") @ [[cos, sin, 0], [-sin, cos, 0], [0, 0, 1]], atol=1e-9)
    between = pv.MRCMVelocity(Input=pv.TemporalInterpolator(Input=simulation), FlowSolver="Fine")
    assert_allclose(cell_array(between, "Pressure", 0.2999), cell_array(simulation, "Pressure"), rtol=1e-3)


def test_wells_are_found_and_drawn_by_their_true_position(tmp_path, log):
    grid = read_deck(tmp_path / "a.DATA", dip=0, lean=2, mirrored=True, corner=(5e5, 6e6))
    by_index = flood(grid, Wells="A i=2 j=3 rate=50\nB i=7 j=1 k=2:3 rate=-50")
    # The pillars lean by 2 for each unit of depth, and A's first layer is inactive.
    placed = flood(grid, Wells="A x=500054 y=5999930 rate=50\nB x=500150 j=1 k=2:3 rate=-50")
    assert_same_flood(placed, by_index, 0)
    wells = fetch(pv.MRCMWells(Input=placed))
    points, names = vtk_to_numpy(wells.GetPoints().GetData()), wells.GetPointData().GetAbstractArray("Name")
    depths = 7 + DZ * np.array([1, 2, 2, 3])
    assert [names.GetValue(point) for point in (0, 7)] == ["A", "B"] and len(points) == 12
    assert_allclose(points[8:], np.c_[5e5 + 6.5 * DX + 2 * depths, [6e6 - DY / 2] * 4, -TOP - depths], rtol=1e-13)
    assert points[7, 2] > -TOP
    assert_allclose(vtk_to_numpy(fetch(pv.MRCMWells(Input=stretch(placed))).GetPoints().GetData()), points * [1, 1, 5])

    placed.Wells = "A x=54 y=70 rate=0"
    placed.UpdatePipeline()
    assert "well A: its position is outside" in log.take() and "from x=500000 to" in last_error(placed)


def test_stream_lines_run_from_well_to_well_across_the_fault(tmp_path):
    simulation = flood(read_deck(tmp_path / "a.DATA", mirrored=True, dip=0.3), Gravity=[0, 0, 0])
    tracer = pv.StreamTracer(Input=simulation, Vectors=["POINTS", "Velocity"], IntegrationDirection="FORWARD",
                             MaximumStreamlineLength=1000, InterpolatorType="Interpolator with Cell Locator")
    assign(tracer.SeedType, Point1=[30, -20, -TOP - 24], Point2=[30, -50, -TOP - 24], Resolution=3)
    lines = fetch(tracer)
    assert lines.GetNumberOfLines() == 4
    for line in range(3 if IS_PARAVIEW_6 else 4):  # the last grazes the roof, where the later tracer loses it
        x, y, _ = vtk_to_numpy(lines.GetCell(line).GetPoints().GetData())[-1]
        assert x > (NX - 1) * DX and y < -(NY - 1) * DY
    assert fetch(pv.Slice(Input=simulation)).GetNumberOfCells() >= NY * NZ - 1


def test_result_files_resume_and_open_with_and_without_the_plugin(grid, tmp_path):
    path = str(tmp_path / "run.h5")
    grid = upper_layers(grid)
    wells = FLOOD["Wells"].replace("i=1 j=1", "x=5 y=5")
    update(flood(grid, Wells=wells, ResultFileName=path, EndTime=0.15, ReportSteps=1))
    whole, resumed = flood(grid), flood(grid, Wells=wells, ResultFileName=path, Resume=1)
    assert_same_flood(resumed, whole, 0)
    stored = pv.MRCMResultReader(FileName=path)
    assert_same_flood(stored, whole, 0)
    assert_same_flood(pv.MRCMVelocity(Input=stored, FlowSolver="Fine"), whole)
    assert_array_equal(history(stored)["Recovery"], history(whole)["Recovery"])
    assert fetch(pv.MRCMWells(Input=stored)).GetBounds() == fetch(pv.MRCMWells(Input=whole)).GetBounds()

    sizes = READ_XDMF.replace("reader.GetClientSideObject().GetOutputDataObject(0)",
                              "pv.servermanager.Fetch(size := pv.CellSize(Input=reader), size.UpdatePipeline(time))")
    (tmp_path / "read.py").write_text(sizes)
    run("pvpython", "--dr", "read.py", "./run.xdmf", folder=tmp_path)
    found, cells = np.load(tmp_path / "found.npz"), values(fetch(whole), "CellIndex")
    for reader in "XdmfReader", "Xdmf3ReaderS", "Xdmf3ReaderT":
        key = f"./run.xdmf|{reader}"
        assert_allclose(found[f"{key}|bounds"], fetch(whole).GetBounds())
        assert_allclose(found[f"{key}|Volume|2"], DX * DY * DZ * (ACTIVE * (K < 3)).ravel(), atol=1e-6)
        for name in "Saturation", "Velocity":
            assert_array_equal(found[f"{key}|{name}|2"][cells], cell_array(whole, name))
