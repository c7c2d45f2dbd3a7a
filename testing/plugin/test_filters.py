"""Images from the pipeline: array types, orientations, hidden cells, and the filters that solve one flow."""
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from vtkmodules.util.numpy_support import vtk_to_numpy

from common import assign, cell_array, pv, times
from support import CLOSED, fetch, make_image, produce, values

FLAT = (0, 12, 0, 8, 0, 0)
PERMEABILITY = np.random.default_rng(1).integers(1, 100, 96)
HIDDEN = 32
FIVE_SPOT = "I i=11 j=11 rate=4\nA i=1 j=1 rate=-1\nB i=21 j=1 rate=-1\nC i=1 j=21 rate=-1\nD i=21 j=21 rate=-1"


def flood(image, **properties):
    return pv.MRCMSimulateRock(Input=produce(image), **{"FlowSolver": "Fine", "ReportSteps": 2, **properties})


def saturation(image, **properties):
    return cell_array(flood(image, **properties), "Saturation")


def test_any_numeric_type_gives_the_same_flood():
    expected = saturation(make_image(FLAT, Permeability=PERMEABILITY.astype(float)))
    for kind in np.float32, np.uint8, np.int16, np.int64:
        assert_array_equal(saturation(make_image(FLAT, Permeability=PERMEABILITY.astype(kind))), expected)


def test_point_data_is_averaged_without_rounding():
    points = np.random.default_rng(2).integers(1, 9, (9, 13), np.uint8)
    mean = (points[1:, 1:] + points[1:, :-1] + points[:-1, 1:] + points[:-1, :-1]) / 4
    source = flood(make_image(FLAT, points={"K": points.ravel()}), PermeabilityArray="K")
    assert_allclose(cell_array(source, "Permeability"), mean.ravel())


def test_arrays_are_chosen_by_name_and_never_guessed():
    image = make_image(FLAT, K=PERMEABILITY, Porosity=np.full(96, 0.25), Wet=np.full(96, 0.5), A=np.full(96, 0.125))
    source = flood(image, PermeabilityArray=["CELLS", "K"], Porosity=0.75, InitialSaturation=0.1)
    assert {*cell_array(source, "Porosity")} == {0.25} and {*cell_array(source, "Saturation", 0)} == {0.1}
    assign(source, PorosityArray="None", SaturationArray="Wet")
    assert {*cell_array(source, "Porosity")} == {0.75} and {*cell_array(source, "Saturation", 0)} == {0.5}


@pytest.mark.parametrize("extent, spacing, axis", [
    ((5, 17, -3, 5, 7, 7), (2, 3, 4), "X"), ((0, 12, 4, 4, 0, 8), (2, 4, 3), "X"),
    ((0, 0, 0, 12, 0, 8), (0, 2, 3), "Y"), ((0, 12, 0, 8, 0, 1), (2, 3, 4), "X")])
def test_a_flat_image_in_any_plane_and_place(extent, spacing, axis):
    expected = saturation(make_image(FLAT, (2, 3, 4), Permeability=PERMEABILITY))
    sides = {**CLOSED, f"{axis}MinCondition": "Flux", f"{axis}MinValue": -1, f"{axis}MaxCondition": "Flux",
             f"{axis}MaxValue": 1}
    source = flood(make_image(extent, spacing, (10, 20, 30), Permeability=PERMEABILITY, Own=np.arange(96)), **sides)
    assert_allclose(cell_array(source, "Saturation"), expected, atol=1e-8)
    output = fetch(source)
    assert (output.GetExtent(), output.GetSpacing(), output.GetOrigin()) == (extent, spacing, (10, 20, 30))
    assert_array_equal(values(output, "Own"), np.arange(96))


def test_velocity_points_along_a_turned_grid():
    image = make_image(FLAT, Permeability=np.ones(96))
    image.SetDirectionMatrix(0, -1, 0, 1, 0, 0, 0, 0, 1)
    assert_allclose(cell_array(pv.MRCMVelocity(Input=produce(image)), "Velocity"), [[0, 1, 0]] * 96, atol=1e-9)


def test_hidden_cells_are_inactive_and_inactive_cells_hidden():
    hole = np.isin(np.arange(96), [40, 41, 52, 53])
    hidden = flood(make_image(FLAT, Permeability=np.where(hole, np.nan, PERMEABILITY),
                              vtkGhostType=(hole * HIDDEN).astype(np.uint8)))
    closed = flood(make_image(FLAT, Permeability=PERMEABILITY, Porosity=1.0 - hole))
    assert_array_equal(cell_array(hidden, "Saturation"), cell_array(closed, "Saturation"))
    for source in hidden, closed:
        assert_array_equal(cell_array(source, "vtkGhostType"), hole * HIDDEN)
        assert not cell_array(source, "Velocity")[hole].any()
        assert fetch(pv.ExtractSurface(Input=source)).GetNumberOfCells() == 92


@pytest.mark.parametrize("solver", ["MRCM", "Fine"])
def test_velocity_on_a_frame_is_that_frames(solver):
    flow_settings = {"FlowSolver": solver, "Subdomains": [3, 2, 1], "FlowInformed": 0}
    frames = pv.MRCMSimulation(Cells=[24, 16, 1], OilViscosity=4, ReportSteps=4, Gravity=[0, -0.01, 0],
                               Wells="I i=1 j=1 rate=1\nP i=24 j=16 bhp=0 radius=0.001\nI from=0.1 rate=3",
                               **CLOSED, **flow_settings)
    flow = pv.MRCMVelocity(Input=frames, **flow_settings)
    for time in reversed(times(frames)):
        for name in "Velocity", "Pressure":
            expected = cell_array(frames, name, time)
            assert_allclose(cell_array(flow, name, time), expected, atol=1e-9 * abs(expected).max())
    assert fetch(flow).GetFieldData().GetArray("FlowErrorBound").GetValue(0) >= 0


def test_velocity_responds_to_the_calculator():
    frames = pv.MRCMSimulation(Rock="Uniform", Cells=[16, 16, 1], OilViscosity=4, ReportSteps=1,
                               XMinCondition="Pressure", XMinValue=1, XMaxCondition="Pressure", XMaxValue=0)
    edited = pv.Calculator(Input=frames, AttributeType="Cell Data", ResultArrayName="Saturation")
    flow = pv.MRCMVelocity(Input=edited)
    for value in 0, 0.5, 1:
        edited.Function = f"{value} + 0 * Saturation"
        assert_allclose(cell_array(flow, "Velocity")[:, 0], value ** 2 + (1 - value) ** 2 / 4)

    assign(edited, ResultArrayName="Permeability", Function="3 * Permeability")
    assert_allclose(cell_array(flow, "Velocity", 0)[:, 0], 3 / 4)


def test_velocity_does_not_depend_on_the_order_of_requests():
    frames = pv.MRCMSimulation(Cells=[32, 32, 1], ReportSteps=3, EndTime=0.6)
    forward, backward = (pv.MRCMVelocity(Input=frames, Subdomains=[4, 4, 1]) for _ in range(2))
    expected = {time: cell_array(forward, "Velocity", time) for time in times(frames)}
    for time in reversed(expected):
        assert_array_equal(cell_array(backward, "Velocity", time), expected[time])


def test_settings_come_from_the_input_even_through_a_file(tmp_path, log):
    frames = pv.MRCMSimulation(Rock="Uniform", Cells=[8, 8, 1], XMinValue=-2, XMaxValue=2)
    pv.SaveData(str(tmp_path / "frame.vti"), frames)
    flow = pv.MRCMVelocity(Input=pv.OpenDataFile(str(tmp_path / "frame.vti")))
    assert_allclose(cell_array(flow, "Velocity")[:, 0], 2)
    assign(flow, XMinValue=-5, XMaxValue=5)
    assert_allclose(cell_array(flow, "Velocity")[:, 0], 2)
    assert "UseInputSettings" in log.take()
    flow.UseInputSettings = 0
    assert_allclose(cell_array(flow, "Velocity")[:, 0], 5)


def test_diagnostics_of_uniform_flow():
    diagnostics = pv.MRCMFlowDiagnostics(Input=produce(make_image(FLAT, Permeability=np.ones(96))), Porosity=0.5)
    forward = cell_array(diagnostics, "ForwardTimeOfFlight").reshape(8, 12)
    assert_allclose(np.diff(forward), 0.5)
    assert_allclose(cell_array(diagnostics, "BackwardTimeOfFlight").reshape(8, 12), forward[:, ::-1])
    assert abs(fetch(diagnostics).GetFieldData().GetArray("LorenzCoefficient").GetValue(0)) < 1e-9


def test_each_producer_of_a_five_spot_drains_its_corner():
    rock = produce(make_image((0, 21, 0, 21, 0, 0), Permeability=np.ones(441)))
    output = fetch(pv.MRCMFlowDiagnostics(Input=rock, Wells=FIVE_SPOT, FlowSolver="Fine", **CLOSED))
    names = output.GetFieldData().GetAbstractArray("RegionNames")
    drained = np.array([names.GetValue(int(region)) for region in values(output, "DrainageRegion")]).reshape(21, 21)
    low, high = slice(10), slice(11, None)
    for name, rows, columns in ("A", low, low), ("B", low, high), ("C", high, low), ("D", high, high):
        assert (drained[rows, columns] == name).all()
    assert {names.GetValue(int(region)) for region in values(output, "SweepRegion")} == {"I"}


def test_wells_lie_in_their_cells_with_their_names():
    image = make_image((2, 6, 0, 4, 0, 6), (10, 10, 2), (100, 0, 50), Permeability=np.ones(96))
    frames = flood(image, Wells="Poço<1> i=1 j=2 k=2:3 rate=1\nP x=155 y=35 rate=-1", **CLOSED)
    wells = fetch(pv.MRCMWells(Input=frames))
    points = vtk_to_numpy(wells.GetPoints().GetData()).reshape(2, 4, 3)
    assert_allclose(points[:, 1:3], [[[125, 15, 52], [125, 15, 56]], [[155, 35, 50], [155, 35, 62]]])
    assert (points[:, 0, 2] < 50).all() and (points[:, 3, 2] > 62).all()
    names = wells.GetPointData().GetAbstractArray("Name")
    assert [names.GetValue(0), names.GetValue(4)] == ["Poço<1>", "P"]
