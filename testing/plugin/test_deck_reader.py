"""MRCMDeckReader: its frames, its what-if properties, and how ParaView opens it."""
import shutil

import numpy as np
import pytest

from common import assign, cell_array, history, pv, times, update
from support import ROOT, fetch, last_error

DECK = str(ROOT / "examples/faulted/FAULTED.DATA")


def test_frames_are_the_decks_report_steps():
    deck = pv.MRCMDeckReader(FileName=DECK)
    assert deck.StepControl == "Automatic" and times(deck)[:5] == [0, 90, 181, 273, 365] and len(times(deck)) == 19
    assert "Wells: 5" in deck.GetPropertyValue("FileAccount")
    frame = fetch(deck, 365)
    assert frame.IsA("vtkUnstructuredGrid") and frame.GetNumberOfCells() == 1920
    grid = pv.MRCMGridReader(FileName=DECK)
    for name in "CellIndex", "PoreVolume", "Depth":
        assert np.array_equal(cell_array(deck, name), cell_array(grid, name))
    assert history(deck)["OilProduced"][-1] == pytest.approx(1202875, rel=0.02)  # by OPM Flow, in steps of 8 days


def test_what_if_changes_wells_and_ends_early():
    deck = pv.MRCMDeckReader(FileName=DECK, StopTime=200)
    assert times(deck) == [0, 90, 181, 200] and history(deck)["PROD1:OilRate"][-1] > 100
    assign(deck, ExtraWells="PROD1 from=90 status=shut\nNEW i=12 j=9 radius=0.1 from=90 liquid=70 bhp=100")
    curves = history(deck)
    assert curves["PROD1:OilRate"][-1] == 0
    assert curves["NEW:OilRate"][-1] + curves["NEW:WaterRate"][-1] == pytest.approx(70, rel=0.01)


def test_a_refused_deck_runs_on_request(tmp_path, log):
    path = shutil.copytree(ROOT / "examples/faulted", tmp_path / "copy") / "FAULTED.DATA"
    path.write_text(path.read_text().replace("\nMETRIC", "\nPOLYMER"))
    deck = pv.MRCMDeckReader(FileName=str(path), StopTime=10)
    deck.UpdatePipeline()
    assert "FAULTED.DATA, line 10: POLYMER: polymer is not modelled" in last_error(deck)
    log.take()
    deck.IgnoreUnsupported = 1
    assert len(cell_array(update(deck), "Saturation")) == 1920 and "runs without it" in str(log.take())


def test_file_open_offers_it_and_scripts_keep_their_reader(log):
    factory = pv.servermanager.vtkSMProxyManager.GetProxyManager().GetReaderFactory()
    assert pv.OpenDataFile(DECK).GetXMLName() == "MRCMRockReader"
    offered = factory.GetReaders(DECK, pv.servermanager.ActiveConnection.Session)
    assert min(map(offered.GetString, range(2, offered.GetLength(), 3))) == "MRCM Deck Reader"
    log.take()
