"""Fluid at rest on public corner-point grids, with their faults, pinch-outs and sloping layers."""
import numpy as np
import pytest

from common import cell_array, pv, update
from support import CLOSED

DECKS = {"simple_fault_ow/deck/SIMPLE_FAULT_OW.DATA": {},
         "reek_ow/deck/REEK_OW.DATA": {},
         "norne_rebuilt_ow/deck/NORNE_REBUILT_OW.DATA": {},
         "saigup/deck/SAIGUP.DATA": {"Units": "Field", "Gravity": [0, 0, 32.174], "WaterDensity": 62.4,
                                     "OilDensity": 50}}


@pytest.mark.parametrize("deck", DECKS)
def test_water_under_oil_stays_at_rest(data, log, deck):
    grid = pv.MRCMGridReader(FileName=str(data / "decks" / deck))
    update(grid)
    log.take()
    contact = np.median(cell_array(grid, "Depth")) + 1e-3
    layered = pv.Calculator(Input=grid, AttributeType="Cell Data", ResultArrayName="Saturation",
                            Function=f"if(Depth > {contact}, 1, 0)")
    settings = {"Units": "Metric", "Gravity": [0, 0, 9.80665]} | DECKS[deck]
    rest = pv.MRCMSimulateRock(Input=layered, TimeUnit="Time", EndTime=3650, ReportSteps=1, StepsPerReport=3,
                               **CLOSED, **settings)
    start = cell_array(layered, "Saturation")
    assert 0.4 < start.mean() < 0.6
    assert abs(cell_array(rest, "Saturation") - start).max() < 1e-9
