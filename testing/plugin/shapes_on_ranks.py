"""A script that knows nothing of ranks. It floods a deck and a structured grid, and saves each cell's results."""
import numpy as np
from vtkmodules.util.numpy_support import vtk_to_numpy

from common import history, pv, update
from decks import FLOOD, flood


def main(deck):
    grid = pv.MRCMGridReader(FileName=deck)
    split = {"FlowSolver": "MRCM", "Subdomains": [3, 1, 1]}
    wells = FLOOD["Wells"].replace("i=8 j=5", "x=150 y=140")
    saved = update(flood(grid, Wells=wells, ResultFileName="run.h5", **split))
    stored = pv.MRCMResultReader(FileName="run.h5")
    lattice = pv.Transform(Input=pv.Wavelet(WholeExtent=[-9, 12, 3, 10, 0, 0], StandardDeviation=2))
    lattice.Transform.Rotate = [30, 0, 20]
    sources = {"saved": saved, "stored": stored, "flow": pv.MRCMVelocity(Input=stored, Subdomains=[1, 2, 1]),
               "diagnostics": pv.MRCMFlowDiagnostics(Input=saved),
               "again": flood(pv.RedistributeDataSet(Input=grid), **split),
               "lattice": pv.MRCMSimulateRock(Input=lattice, PermeabilityArray=["POINTS", "RTData"], ReportSteps=1,
                                              Subdomains=[3, 1, 1])}
    found = {"wells": update(pv.MRCMWells(Input=stored)).GetDataInformation().GetBounds(), **history(grid)}
    for name, source in sources.items():
        centres = pv.CellCenters(Input=update(source))
        points = pv.servermanager.Fetch(update(centres))
        order = np.lexsort(vtk_to_numpy(points.GetPoints().GetData()).round(3).T)
        for array in "Saturation", "Pressure", "Velocity":
            found[f"{name} {array}"] = vtk_to_numpy(points.GetPointData().GetArray(array))[order]
    pv.SaveData("saved.pvd", proxy=saved)
    np.savez("found.npz", **found)


if __name__ == "__main__":
    main("../grid.DATA")
