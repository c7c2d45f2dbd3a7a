"""The first picture, before the user has touched any display setting."""
import numpy as np
import pytest
from matplotlib.image import imread

from common import cell_array, pv, update
from support import CLOSED, fetch, run_example

WELLS = "INJ i=8 j=8 rate=1\nWEST i=2 j=2 rate=-0.5\nEAST i=15 j=2 rate=-0.5"


@pytest.fixture(autouse=True)
def fresh_colours():
    manager = pv.servermanager.ProxyManager()
    for (name, _), colors in manager.GetProxiesInGroup("lookup_tables").items():
        manager.UnRegisterProxy("lookup_tables", name, colors)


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


def pixels_of(color, folder):
    pv.SaveScreenshot(str(folder / "picture.png"))
    return np.count_nonzero(abs(imread(folder / "picture.png")[..., :3] - color).max(axis=2) < 0.02)


@pytest.mark.parametrize("layers", [1, 3])
def test_a_flood_shows_its_wells_by_itself_in_the_colours_of_their_kinds(layers, tmp_path):
    source = flood(layers)
    display = show(source)
    display.ShowWellNames = 0
    red, blue = [0.8, 0.12, 0.1], [0.1, 0.22, 0.9]
    assert pixels_of(red, tmp_path) > pixels_of(blue, tmp_path) > 0
    source.Wells = WELLS.replace("rate=", "rate=-").replace("--", "")
    assert pixels_of(blue, tmp_path) > pixels_of(red, tmp_path) > 0
    display.ShowWells = 0
    assert pixels_of(red, tmp_path) == pixels_of(blue, tmp_path) == 0


def test_saturation_is_coloured_between_its_end_points():
    points = list(show(flood(ResidualWater=0.2, ResidualOil=0.25, InitialSaturation=0.15)).LookupTable.RGBPoints)
    assert (points[0], points[-4]) == pytest.approx((0.15, 0.75))
    points = list(pv.GetColorTransferFunction("OilSaturation").RGBPoints)
    assert (points[0], points[-4]) == pytest.approx((0.25, 0.85))


def test_permeability_is_coloured_by_kx_in_decades():
    flood()
    colors = pv.GetColorTransferFunction("Permeability")
    assert (colors.UseLogScale, colors.VectorMode, colors.VectorComponent) == (1, "Component", 0)


def test_oil_saturation_and_the_indices_are_at_hand():
    source = pv.MRCMSimulation(Cells=[4, 3, 2], ReportSteps=1)
    assert list(cell_array(source, "OilSaturation")) == list(1 - cell_array(source, "Saturation"))
    assert np.array_equal([cell_array(source, name) for name in "KJI"], 1 + np.indices((2, 3, 4)).reshape(3, -1))


def test_a_source_that_failed_at_first_is_shown_like_any_other(log):
    source = flood(Porosity=2)
    rock, chart = show(source), pv.Show(pv.OutputPort(source, 1), pv.CreateXYPlotView())
    assert "Porosity" in log.take()
    source.Porosity = 1
    pv.RenderAllViews()
    assert list(rock.ColorArrayName) == ["CELLS", "Saturation"] and rock.LookupTable.RGBPoints[-4] == 1
    assert (chart.XArrayName, chart.UseIndexForXAxis, chart.AttributeType) == ("Time", 0, "Row Data")
    assert sorted(chart.SeriesVisibility) == ["Recovery", "WaterCut"]


def test_a_chart_compares_a_well_in_two_runs_with_units_and_years():
    view = pv.CreateXYPlotView(ViewSize=[300, 300])
    case = {"Units": "Metric", "DomainSize": [160, 160, 10], "TimeUnit": "Time", "EndTime": 800}
    first = pv.Show(pv.OutputPort(flood(registrationName="light", **case), 1), view)
    pv.Render(view)
    assert view.BottomAxisTitle == "Time (days)"
    first.Input.StartDate = "2023-12-01"
    first.Curves = "EAST"
    second = pv.Show(pv.OutputPort(flood(registrationName="heavy", StartDate="2023-12-01", **case), 1), view)
    pv.Render(view)
    for chart in first, second:
        assert sorted(chart.SeriesVisibility) == ["EAST:OilRate", "EAST:WaterCut", "EAST:WaterRate"]
    assert (first.SeriesLabelPrefix, second.SeriesLabelPrefix) == ("light: ", "heavy: ")
    assert list(first.SeriesLineStyle) != list(second.SeriesLineStyle)
    assert view.LeftAxisTitle == "Production rate (m³/day)"
    assert list(view.BottomAxisLabels) == ["31", "2024", "397", "2025", "762", "2026"]

    view.LeftAxisTitle = "Mine"
    second.ShowPressure = 1
    assert (list(first.SeriesVisibility), view.LeftAxisTitle) == (["EAST:BHP"], "Mine")


def test_streamlines_join_the_injector_to_both_producers():
    lines = fetch(pv.MRCMStreamlines(Input=flood(Rock="Uniform"), NumberOfLines=30))
    ends = [lines.GetCell(line).GetPoints().GetPoint(lines.GetCell(line).GetNumberOfPoints() - 1)[:2]
            for line in range(lines.GetNumberOfLines())]
    distances = np.linalg.norm(16 * np.array(ends)[:, None] - [[7.5, 7.5], [1.5, 1.5], [14.5, 1.5]], axis=2)
    assert len(ends) > 50 and np.mean(distances.min(axis=1) < 1.5) > 0.9 and set(distances.argmin(axis=1)) == {0, 1, 2}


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


def test_the_example_deck(tmp_path):
    assert run_example("deck", "--output", tmp_path)["curves"]["Recovery"][-1] > 0.1
    assert {"faulted.pvd", "faulted.png", "faulted_oil_rates.png"} <= {path.name for path in tmp_path.iterdir()}


def test_the_main_example(tmp_path):
    run_example("flood", "--output", tmp_path)
    assert len(list(tmp_path.glob("flood/*.vti"))) == 21
    assert cell_array(pv.OpenDataFile(str(tmp_path / "flood.pvd")), "Saturation").max() > 0.9
    red, _, blue = np.moveaxis(imread(tmp_path / "flood.png")[..., :3], 2, 0)
    assert np.mean(blue > red + 0.3) > 0.1 and np.mean(red > blue + 0.05) > 0.02  # water, and oil
