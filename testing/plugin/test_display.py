"""The first picture, before the user has touched any display setting."""
import numpy as np
import pytest
from matplotlib.image import imread

from common import cell_array, pv, update
from support import CLOSED, run_example

WELLS = "INJ i=8 j=8 rate=1\nWEST i=2 j=2 rate=-0.5\nEAST i=15 j=2 rate=-0.5"


def flood(layers=1, **properties):
    return pv.MRCMSimulation(Cells=[16, 16, layers], ReportSteps=2, Wells=WELLS, **CLOSED, **properties)


def show(source):
    return pv.Show(source, pv.CreateRenderView(ViewSize=[300, 300], OrientationAxesVisibility=0))


def legend(display):
    assert display.LookupTable.InterpretValuesAsCategories
    texts = list(display.LookupTable.Annotations)
    return dict(zip(map(int, texts[::2]), texts[1::2]))


@pytest.mark.parametrize("layers", [1, 3])
def test_saturation_is_coloured_from_0_to_1_in_the_uniform_first_frame(layers):
    display = show(flood(layers))
    assert (display.Representation, list(display.ColorArrayName)) == ("Surface", ["CELLS", "Saturation"])
    assert "Volume" in display.Representation.Available
    points = list(display.LookupTable.RGBPoints)
    assert (points[0], points[-4]) == (0, 1)


def test_the_chart_opens_with_water_cut_and_recovery():
    display = pv.Show(pv.OutputPort(flood(), 1), pv.CreateXYPlotView())
    assert (display.XArrayName, display.UseIndexForXAxis) == ("Time", 0)
    assert sorted(display.SeriesVisibility) == ["Recovery", "WaterCut"]


@pytest.mark.parametrize("layers", [1, 3])
def test_wells_are_drawn_with_their_names(layers, tmp_path):
    def white_pixels():
        pv.SaveScreenshot(str(tmp_path / "wells.png"))
        return np.count_nonzero(imread(tmp_path / "wells.png")[..., :3].min(axis=2) > 0.9)

    wells = pv.MRCMWells(Input=flood(layers))
    pv.Show(wells.Input, pv.CreateRenderView(ViewSize=[300, 300], OrientationAxesVisibility=0))
    pv.Render()
    assert white_pixels() == 0
    display = pv.Show(wells, ShowNames=0)
    unnamed = white_pixels()
    display.ShowNames = 1
    assert 0 < unnamed < white_pixels() - 100


def test_the_legend_names_the_regions():
    diagnostics = pv.MRCMFlowDiagnostics(Input=flood())
    names = legend(show(update(diagnostics, 0)))
    regions = cell_array(diagnostics, "DrainageRegion", 0).reshape(16, 16)
    assert names == {regions[1, 1]: "WEST", regions[1, 14]: "EAST"}


def test_channels_and_barriers_on_interfaces_can_be_seen():
    source = flood(Subdomains=[2, 2, 1], PressureSpace="Physics", FluxSpace="Physics", HighPermeability=2,
                   LowPermeability=0.5)
    display = show(source)
    pv.ColorBy(display, ("CELLS", "InterfaceClass"))
    names = legend(display)
    classes, rock = (cell_array(source, name).reshape(16, 16) for name in ("InterfaceClass", "Permeability"))
    rows = [*range(7), *range(9, 16)]
    high, low = rock[rows, 7:9].max(axis=1) > 2, rock[rows, 7:9].min(axis=1) < 0.5
    expected = np.select([high & low, high, low], ["Both", "Channel", "Barrier"], "Neither")
    assert [names[value] for value in classes[rows, 7]] == list(expected) and len(set(expected)) > 1
    assert not classes[:7, :7].any()


def test_the_main_example(tmp_path):
    run_example("flood", "--output", tmp_path)
    assert len(list(tmp_path.glob("flood/*.vti"))) == 21
    assert cell_array(pv.OpenDataFile(str(tmp_path / "flood.pvd")), "Saturation").max() > 0.9
    red, _, blue = np.moveaxis(imread(tmp_path / "flood.png")[..., :3], 2, 0)
    assert np.mean(blue > red + 0.3) > 0.1 and np.mean(red > blue + 0.05) > 0.02  # water, and oil
