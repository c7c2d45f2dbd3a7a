"""Whole decks."""
import pytest

import mrcm
from floods import python, written

# One row of cells, into which 10 m3 of water go each day.
DECK = """RUNSPEC
DIMENS
10 1 1 /
OIL
WATER
METRIC
START
1 JAN 2020 /
GRID
DX
10*10 /
DY
10*10 /
DZ
10*5 /
TOPS
10*1000 /
PERMX
10*500 /
PERMY
10*500 /
PERMZ
10*50 /
PORO
10*0.2 /
PROPS
SWOF
0.2 0 1 0
0.5 0.2 0.3 0
0.8 0.7 0 0
1 1 0 0 /
PVTW
100 1 1e-6 0.5 0 /
PVCDO
100 1 1e-6 2 0 /
DENSITY
800 1000 1 /
ROCK
100 1e-6 /
SOLUTION
EQUIL
1000 100 2000 /
SCHEDULE
WELSPECS
I G 1 1 1* WATER /
P G 10 1 1* OIL /
/
COMPDAT
I 2* 1 1 OPEN 2* 0.2 /
P 2* 1 1 OPEN 2* 0.2 /
/
WCONINJE
I WATER OPEN RATE 10 /
/
WCONPROD
P OPEN BHP 5* 100 /
/
TSTEP
3 3 4 /
END
"""


def test_a_deck_runs_its_own_schedule():
    run = mrcm.simulate(written("ROW.DATA", DECK))
    assert run.times.tolist() == [0, 3, 6, 10] and run.options["StepControl"] == "Automatic"
    assert run.history["WaterInjected"][-1] == pytest.approx(100)
    assert run.history["OilProduced"][-1] == pytest.approx(100, rel=0.01)
    assert mrcm.simulate("ROW.DATA", StopTime=6).times[-1] == 6
    assert mrcm.simulate("ROW.DATA", ReportSteps=2).times.tolist() == [0, 5, 10]
    with pytest.raises(mrcm.InputError, match="OilViscosity has no effect"):
        mrcm.simulate("ROW.DATA", OilViscosity=3)


def test_the_command_runs_a_deck():
    printed, _ = python("-m", "mrcm", "run", written("ROW.DATA", DECK))
    assert "10 days" in printed and len(mrcm.open("ROW-flood.h5")) == 4
