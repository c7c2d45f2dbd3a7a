"""The filters on VTK's rectilinear and structured grids. Fetch garbles the former, unless it is given a rank."""
import numpy as np
import pytest
from numpy.testing import assert_allclose
from vtkmodules.util.numpy_support import numpy_to_vtk, vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkPoints
from vtkmodules.vtkCommonDataModel import vtkRectilinearGrid, vtkStructuredGrid

from common import cell_array, pv, update
from support import CLOSED, fetch, last_error, make_image, produce, values

HIDDEN = 32


def rectilinear(axes, arrays):
    grid = vtkRectilinearGrid()
    grid.SetDimensions(*map(len, axes))
    for letter, axis in zip("XYZ", axes):
        getattr(grid, f"Set{letter}Coordinates")(numpy_to_vtk(np.array(axis, dtype=float), deep=True))
    grid.GetCellData().ShallowCopy(make_image(grid.GetExtent(), **arrays).GetCellData())
    return produce(grid)


def structured(axes, arrays, move=lambda points: points):
    grid, points = vtkStructuredGrid(), vtkPoints()
    grid.SetDimensions(*map(len, axes))
    plain = np.stack(np.meshgrid(*axes[::-1], indexing="ij")[::-1], axis=-1).reshape(-1, 3).astype(float)
    points.SetData(numpy_to_vtk(np.ascontiguousarray(move(plain)), deep=True))
    grid.SetPoints(points)
    grid.GetCellData().ShallowCopy(make_image(grid.GetExtent(), **arrays).GetCellData())
    return produce(grid)


def box(cells):
    """The same rock, with one hidden cell, as coordinates and as an image."""
    spacing = [size if count else 1 for size, count in zip([0.2, 0.3, 0.1], cells)]
    count = np.maximum(cells, 1).prod()
    arrays = {"Permeability": np.random.default_rng(1).lognormal(size=count),
              "vtkGhostType": (HIDDEN * (np.arange(count) == 9)).astype(np.uint8)}
    image = make_image([end for count in cells for end in (0, count)], spacing, **arrays)
    return [size * np.arange(count + 1) for size, count in zip(spacing, cells)], arrays, produce(image)


@pytest.mark.parametrize("make", [rectilinear, structured])
@pytest.mark.parametrize("cells", [(6, 4, 3), (6, 4, 0), (6, 0, 4), (6, 0, 0)])
def test_equal_cells_flood_as_an_image_does(make, cells):
    axes, arrays, image = box(cells)
    case = {"Gravity": [0.001, -0.002, 0.003], "XMaxCondition": "NoFlow", "XMinValue": -2, "ReportSteps": 2,
            "Porosity": 0.3, "Wells": f"P x=0.8 {'y=0.7' if cells[1] else ''} bhp=0 radius=0.01", "FlowSolver": "Fine"}
    source = make(axes, arrays)
    found, expected = (pv.MRCMSimulateRock(Input=grid, **case) for grid in (source, image))
    traced = [pv.MRCMFlowDiagnostics(Input=flood, FlowSolver="Fine") for flood in (found, expected)]
    shaped, plain = (pv.servermanager.Fetch(update(flow), 0) for flow in traced)
    for name in "Saturation", "Pressure", "Velocity", "ForwardTimeOfFlight":
        assert_allclose(values(shaped, name), values(plain, name), rtol=1e-6, atol=1e-7, err_msg=name)
    assert shaped.GetClassName() == fetch(source).GetClassName()
    drawn, in_image = (fetch(pv.MRCMWells(Input=flood)).GetBounds() for flood in (found, expected))
    assert drawn[:2] == pytest.approx(in_image[:2])


@pytest.mark.parametrize("cells", [(6, 4, 3), (6, 4, 0)])
def test_velocity_and_gravity_turn_with_the_grid(cells):
    axes, arrays, image = box(cells)
    turn = np.linalg.qr(np.random.default_rng(3).normal(size=(3, 3)))[0]
    gravity = np.array([0.001, -0.002, 0.003])
    expected = pv.MRCMSimulateRock(Input=image, Gravity=list(gravity), ReportSteps=2, FlowSolver="Fine")
    for matrix in turn, -turn:
        found = pv.MRCMSimulateRock(Input=structured(axes, arrays, lambda points: points @ matrix),
                                    Gravity=list(gravity @ matrix), ReportSteps=2, FlowSolver="Fine")
        assert_allclose(cell_array(found, "Velocity"), cell_array(expected, "Velocity") @ matrix, atol=1e-7)


def test_radial_flow_in_a_flat_sector():
    radii, angles = np.geomspace(1, 10, 21), np.linspace(0, 1.5, 31)
    sector = structured([radii, angles, [0]], {"Permeability": np.full(600, 2.0)},
                        lambda p: np.c_[p[:, 0] * np.cos(p[:, 1]), p[:, 2], p[:, 0] * np.sin(p[:, 1])])
    flow = pv.MRCMVelocity(Input=sector, XMinCondition="Pressure", XMinValue=1, XMaxCondition="Pressure", XMaxValue=0,
                           OilViscosity=1)
    centres = vtk_to_numpy(fetch(pv.CellCenters(Input=sector)).GetPoints().GetData())
    exact = 2 / np.log(10) * centres / (centres ** 2).sum(axis=1, keepdims=True)
    assert_allclose(cell_array(flow, "Velocity"), exact, rtol=0.005, atol=1e-9)


def test_depth_and_pore_volume_arrays_are_used():
    depth, volume = np.array([5.0, 7, 4]), np.array([1.0, 2, 3])
    line = rectilinear([[0, 1, 3, 6], [0], [0]], {"Permeability": np.ones(3), "Depth": depth, "PoreVolume": volume})
    still = pv.MRCMVelocity(Input=line, Gravity=[0, -1, 0], **CLOSED)
    assert_allclose(values(pv.servermanager.Fetch(update(still), 0), "Pressure"), 800 * (depth - depth.mean()))
    flood = pv.MRCMSimulateRock(Input=line, EndTime=0.01, ReportSteps=1)
    assert values(pv.servermanager.Fetch(update(flood), 0), "Saturation") @ volume == pytest.approx(0.06)


def test_the_output_follows_the_inputs_type_and_parts_lose_their_wells(log):
    axes, arrays, image = box((6, 4, 3))
    flood = pv.MRCMSimulateRock(Input=image, Wells="P i=5 j=3 rate=0", ReportSteps=1)
    for source in rectilinear(axes, arrays), image, structured(axes, arrays):
        flood.Input = source
        assert fetch(update(flood)).GetClassName() == fetch(source).GetClassName()
    part = pv.MRCMVelocity(Input=pv.ExtractSubset(Input=flood, VOI=[2, 6, 0, 4, 0, 3]))
    part.UpdatePipeline()
    assert "before Extract Subset" in last_error(part) and "wells cannot be placed" in log.take()


def test_field_units_flood_as_on_an_image():
    axes, arrays, image = box((6, 4, 3))
    case = {"Units": "Field", "TimeUnit": "Time", "EndTime": 0.02, "ReportSteps": 2, "FlowSolver": "Fine"}
    found, expected = (pv.MRCMSimulateRock(Input=source, **case) for source in (structured(axes, arrays), image))
    for name in "Saturation", "Pressure":
        assert_allclose(cell_array(found, name), cell_array(expected, name), rtol=1e-8, atol=1e-10, err_msg=name)
