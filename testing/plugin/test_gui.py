"""ParaView's real window, driven through its menus, panels and dialogs. Any error or warning in the log fails."""
import numpy as np
from numpy.testing import assert_allclose, assert_array_equal

from common import cell_array, pv, times, update
from decks import FLOOD, write_deck
from gui import DISPLAY, PANEL, PROPERTIES, User, proxies_in
from panels import EXAMPLES
from support import CLOSED, ROOT, fetch, values

WELLS = "INJ i=1 j=1 rate=1\nPROD i=12 j=10 rate=-1"
BY_HAND = {"EndTime": 1, "StepControl": "Automatic"}


def saved(path, name):
    return values(fetch(pv.OpenDataFile(str(path))), name)


def test_from_a_rock_file_to_a_saved_state(tmp_path):
    np.save(tmp_path / "rock.npy", np.random.default_rng(1).lognormal(size=(2, 10, 12)))
    user = User(tmp_path)
    user.open("rock.npy")
    user.apply()
    user.menu("menuFilters", "MRCM", "MRCMSimulateRock")
    user.type("Wells/Wells", WELLS)  # which closes the sides
    user.type("ReportSteps/LineEdit0", 3)
    user.apply()
    user.expect("variableToolbar/displayColor/Variables", "currentText", "Saturation")
    user.do("VCRToolbar/actionVCRLastFrame")
    user.menu("menuFilters", "MRCM", "MRCMVelocity")
    user.expect_shown(UseInputSettings=True, Wells=False)
    user.apply()
    user.save_data("series.vti", every_time=True)
    user.menu("menuFilters", "MRCM", "MRCMStreamlines")
    user.apply()
    user.save_data("lines.vtp")

    user.save_state("state.pvsm")
    user.reset_session()
    user.menu("menu_File", "actionFileLoadServerState")
    user.pick_file("FileLoadServerStateDialog", "state.pvsm")
    user.do("widget/OKButton", window="LoadStateOptionsDialog")
    user.select([0, 0, 0, 0])
    user.save_data("reloaded.vti")
    user.play()

    rock = pv.MRCMRockReader(FileName=str(tmp_path / "rock.npy"))
    flow = pv.MRCMVelocity(Input=pv.MRCMSimulateRock(Input=rock, Wells=WELLS, ReportSteps=3, **CLOSED, **BY_HAND))
    series = pv.OpenDataFile(sorted(map(str, tmp_path.glob("series_*.vti"))))
    assert_allclose(times(series), times(flow))
    for name in "Saturation", "Velocity":
        assert_array_equal(cell_array(series, name), cell_array(flow, name))
        assert_array_equal(saved(tmp_path / "reloaded.vti", name), cell_array(flow, name))
    assert fetch(pv.OpenDataFile(str(tmp_path / "lines.vtp"))).GetNumberOfLines() > 0


def test_from_a_deck_to_a_flood_in_its_true_shape(tmp_path):
    deck = write_deck(tmp_path / "a.DATA")
    grid = update(pv.MRCMGridReader(FileName=deck))
    user = User(tmp_path)
    user.open("a.DATA")
    user.do("pqSelectReaderDialog/listWidget", "setCurrent", "1.0")
    user.do("pqSelectReaderDialog/okButton")
    user.apply()
    user.expect(f"{PROPERTIES}/FileAccount/FileAccount", "plainText", grid.GetPropertyValue("FileAccount"))
    user.expect("variableToolbar/displayColor/Variables", "currentText", "Permeability")
    user.menu("menuFilters", "MRCM", "MRCMSimulateRock")
    for name, choice in {**CLOSED, "Units": "Metric"}.items():
        user.expect(f"{PROPERTIES}/{name}/ComboBox", "currentText", choice)
    user.type("Wells/Wells", FLOOD["Wells"])
    user.type("ReportSteps/LineEdit0", 2)
    user.apply()
    user.expect("variableToolbar/displayColor/Variables", "currentText", "Saturation")
    user.do("VCRToolbar/actionVCRLastFrame")
    user.menu("menuFilters", "MRCM", "MRCMFlowDiagnostics")
    user.apply()
    user.save_data("last.vtu")
    user.menu("menuFilters", "MRCM", "MRCMWells")
    user.apply()
    user.save_state("state.pvsm")
    user.play()

    pictures = [*proxies_in(tmp_path / "state.pvsm", "MRCMMeshRepresentation"),
                *proxies_in(tmp_path / "state.pvsm", "MRCMWellsRepresentation")]
    assert len(pictures) == 4 and len({tuple(picture["Scale"]) for picture in pictures}) == 1
    flood = pv.MRCMSimulateRock(Input=grid, Units="Metric", Wells=FLOOD["Wells"], ReportSteps=2, **CLOSED, **BY_HAND)
    assert_array_equal(saved(tmp_path / "last.vtu", "Saturation"), cell_array(flood, "Saturation"))


def test_a_deck_needs_only_open_and_apply(tmp_path):
    user = User(tmp_path)
    user.open(ROOT / "examples/faulted/FAULTED.DATA")
    user.do("pqSelectReaderDialog/okButton")
    user.apply()
    user.save_data("whole.vtu")
    user.pause(1)
    user.save_state("state.pvsm")
    user.play()

    [rock], [chart] = (proxies_in(tmp_path / "state.pvsm", kind) for kind in ("MRCMMeshRepresentation", "XYChartView"))
    assert (rock["ColorArrayName"][-1], rock["ShowWells"], chart["BottomAxisTitle"]) == ("Saturation", ["1"], ["Year"])
    assert float(proxies_in(tmp_path / "state.pvsm", "TimeKeeper")[0]["Time"][0]) > 365


def test_the_panel_shows_what_was_read(tmp_path):
    path = tmp_path / "rock.csv"
    path.write_text("x,y,perm,zone\n5,5,1,A\n15,5,2,A\n5,15,3,B\n15,15,4,B\n")
    user = User(tmp_path)
    user.menu("menuSources", "MRCM", "MRCMSimulation")
    user.expect_shown(FileAccount=False)
    user.choose("Rock", "File")
    user.expect_shown(FileAccount=True)
    user.type("FileName/FileChooser/FileLineEdit", path)
    for size in 0, 7:
        user.type("FileCellSize/DoubleLineEdit2", size)
        user.apply()
        reader = update(pv.MRCMRockReader(FileName=str(path), FileCellSize=[0, 0, size]))
        user.expect(f"{PROPERTIES}/FileAccount/FileAccount", "plainText", reader.GetPropertyValue("FileAccount"))
        user.expect(f"{PANEL}/Accept", "enabled", "false")
    assert "10 x 10 x 7" in reader.GetPropertyValue("FileAccount")
    user.play()


def test_a_first_run_with_undo(tmp_path):
    user = User(tmp_path)
    user.menu("menuSources", "MRCM", "MRCMSimulation")
    user.expect_shown(Cells=True, Contrast=True, EndTime=True, FileName=False, Alpha=False)
    user.expect_shown(Gravity=True, InitialSaturation=True, OilExponent=True)
    user.choose("Rock", "File")
    user.expect_shown(Cells=False, Contrast=False, FileName=True)
    user.choose("Rock", "Gaussian")
    user.apply()
    user.type("Seed/LineEdit0", 2)
    user.apply()
    user.do("MainControlsToolbar/actionUndo")
    user.expect_text("Seed/LineEdit0", 1)
    user.do("VCRToolbar/actionVCRLastFrame")
    user.save_data("undone.vti")

    # Each filter is made, unmade and made again, on top of the one before.
    for name in "MRCMSimulateRock", "MRCMVelocity", "MRCMFlowDiagnostics", "MRCMWells":
        user.menu("menuFilters", "MRCM", name)
        user.apply()
        for action in "actionUndo", "actionUndo", "actionRedo", "actionRedo":
            user.do(f"MainControlsToolbar/{action}")
    user.play()

    assert_array_equal(saved(tmp_path / "undone.vti", "Saturation"),
                       cell_array(pv.MRCMSimulation(**BY_HAND), "Saturation"))


def test_the_picture_and_the_charts_after_a_mistake(tmp_path):
    user = User(tmp_path)
    user.menu("menuSources", "MRCM", "MRCMSimulation")
    for axis, (cells, size) in enumerate([(12, 600), (10, 500), (2, 10)]):
        user.type(f"Cells/LineEdit{axis}", cells)
        user.type(f"DomainSize/DoubleLineEdit{axis}", size)
    user.choose("Units", "Field")
    user.expect(f"{PROPERTIES}/Wells/Wells", "placeholderText", EXAMPLES["Wells"])
    user.type("Wells/Wells", "INJ i=1 j=1 rate=1\nPROD i=99 j=10 bhp=100 radius=0.2")
    user.apply()
    user.pause(0.5)
    user.type("Wells/Wells", "INJ i=1 j=1 rate=1\nPROD i=12 j=10 bhp=100 radius=0.2")
    user.apply()
    user.save_data("whole.vti")
    user.pause(1)
    user.expect_text("RunStatus/RunStatus", "Finished")
    user.activate_view("Frame.2")
    user.select([0, 1])
    user.do(f"{DISPLAY}/Curves/ComboBox", "activated", "PROD")
    user.pause(0.5)
    user.save_state("state.pvsm")
    user.play(errors=1)

    [view], [rock] = (proxies_in(tmp_path / "state.pvsm", kind) for kind in ("RenderView", "MRCMImageRepresentation"))
    assert (rock["ColorArrayName"][-1], rock["Scale"]) == ("Saturation", ["1", "1", "10"])
    x, y, depth = np.array(view["CameraPosition"], float) - np.array(view["CameraFocalPoint"], float)
    assert 0.5 < -depth / np.hypot(x, y) < 2 and float(view["CameraViewUp"][2]) < 0
    assert proxies_in(tmp_path / "state.pvsm", "TimeKeeper")[0]["Time"] == ["1"]
    titles = {chart["LeftAxisTitle"][0] for chart in proxies_in(tmp_path / "state.pvsm", "XYChartView")}
    assert titles == {"Production rate (bbl/day)", "Pressure (psi)"}
    series = [chart["SeriesVisibility"] for chart in proxies_in(tmp_path / "state.pvsm", "MRCMHistoryRepresentation")]
    shown = {name for rows in series for name, flag in zip(rows[::2], rows[1::2]) if flag == "1"}
    assert shown == {"PROD:OilRate", "PROD:WaterRate", "PROD:WaterCut", "PROD:BHP"}
