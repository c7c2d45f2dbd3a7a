"""A small corner-point deck, and the flood that the tests run on it. Arrays are [k, j, i]."""
import numpy as np

from common import pv
from support import CLOSED

SHAPE = NZ, NY, NX = 4, 5, 8
DX, DY, DZ, TOP = 20, 30, 5, 1000
PERMEABILITY = np.random.default_rng(1).lognormal(5, 0.7, SHAPE).round(2)
POROSITY = np.random.default_rng(2).uniform(0.1, 0.3, SHAPE).round(3)
ACTIVE = np.ones(SHAPE, dtype=int)
ACTIVE[0, 2, 1:3] = 0
WELLS = "INJ i=1 j=1 rate=100 radius=0.1\nPROD i=8 j=5 bhp=100 radius=0.1"
FLOOD = {"Units": "Metric", "Gravity": [0, 0, 9.81], "Wells": WELLS, "EndTime": 0.3, "ReportSteps": 2,
         "FlowSolver": "Fine", **CLOSED}


def write_deck(path, throw=7, dip=0.1, lean=0, mirrored=False, corner=(0, 0), more="", **arrays):
    """The layers dip along x, and those past i=4 lie `throw` lower. The pillars `lean` in x for each unit of depth."""
    x, y = np.meshgrid(corner[0] + DX * np.arange(NX + 1), corner[1] + (-DY if mirrored else DY) * np.arange(NY + 1))
    pillars = np.stack([x, y, 0 * x + TOP, x + 100 * lean, y, 0 * x + TOP + 100], axis=-1)
    k, _, i = np.indices(2 * np.array(SHAPE))
    depths = TOP + DZ * ((k + 1) // 2) + dip * DX * ((i + 1) // 2) + throw * (i >= 8)
    arrays = {"COORD": pillars, "ZCORN": depths, "ACTNUM": ACTIVE, "PORO": POROSITY, "PERMX": PERMEABILITY,
              "PERMY": PERMEABILITY, "PERMZ": PERMEABILITY, **arrays}
    text = "".join(f"{name}\n" + "\n".join(map(repr, np.ravel(values).tolist())) + " /\n"
                   for name, values in arrays.items() if values is not None)
    path.write_text(f"RUNSPEC\nDIMENS\n{NX} {NY} {NZ} /\nMETRIC\nGRID\n{text}{more}\n")
    return str(path)


def read_deck(path, **how):
    return pv.MRCMGridReader(FileName=write_deck(path, **how))


def flood(grid, **changes):
    return pv.MRCMSimulateRock(Input=grid, **{**FLOOD, **changes})
