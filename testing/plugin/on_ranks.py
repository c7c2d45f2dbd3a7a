"""A script that knows nothing of ranks. It saves what each proxy gives into the present folder."""
import json
from pathlib import Path

from common import assign, pv, update
from support import CLOSED, last_error

GRID = {"Cells": [24, 20, 6], "Subdomains": [3, 2, 2], "ReportSteps": 2}
WELLS = "I i=2 j=2 rate=1 radius=0.002\nP i=23 j=19 bhp=0 radius=0.002"
SAVED = ["flood", "smooth", "stored", "rock", "on_rock", "flow", "diagnostics", "on_points", "newton", "tiny",
         "part", "warned"]


def sources(rock_file):
    flood = update(pv.MRCMSimulation(Wells=WELLS, Gravity=[0, 0, 0.002], ResultFileName="flood.h5", **CLOSED, **GRID))
    rock = pv.MRCMRockReader(FileName=rock_file)
    on_rock = pv.MRCMSimulateRock(Input=rock, XMaxCondition="Pressure", ReportSteps=2, OutputFaceFlux=1)
    wavelet = pv.Wavelet(WholeExtent=[-9, 12, 3, 20, 0, 4], StandardDeviation=2)
    return {
        "flood": flood,
        "smooth": pv.CellDatatoPointData(Input=flood, PieceInvariant=1),  # it asks for ghost cells
        "stored": pv.MRCMResultReader(FileName="flood.h5"),
        "rock": rock,
        "on_rock": on_rock,
        "flow": pv.MRCMVelocity(Input=flood, Subdomains=[1, 4, 1]),
        "diagnostics": pv.MRCMFlowDiagnostics(Input=on_rock),
        "on_points": pv.CellDatatoPointData(PieceInvariant=1, Input=pv.MRCMSimulateRock(
            Input=wavelet, PermeabilityArray=["POINTS", "RTData"], Subdomains=[2, 3, 1], ReportSteps=2)),
        "newton": pv.MRCMSimulateRock(Input=rock, XMaxCondition="Pressure", TransportSolver="Dogleg", ReportSteps=1),
        "tiny": pv.MRCMSimulation(Cells=[4, 3, 1], ReportSteps=2),
        "part": pv.MRCMVelocity(Input=pv.ExtractSubset(Input=flood, VOI=[1, 23, 1, 19, 0, 6]), FlowSolver="Fine"),
        "warned": pv.MRCMSimulation(Wells=WELLS + "\nQ i=12 j=19 bhp=2000 radius=0.002", Gravity=[0, 0, 1],
                                    Rock="Uniform", XMinCondition="NoFlow", XMaxCondition="Pressure", XMaxValue=999,
                                    **GRID),
    }


def mistake_and_remedy():
    """The last cell alone has a negative permeability."""
    rock = pv.Calculator(Input=pv.Wavelet(WholeExtent=[0, 40, 0, 40, 0, 0]), ResultArrayName="Permeability",
                         Function="1 - 100 * (coordsX + coordsY > 79.5)")
    flood = pv.MRCMSimulateRock(Input=rock, ReportSteps=1)
    flood.UpdatePipeline(0.2)
    message = last_error(flood)
    rock.Function = "1"
    return message, update(flood).CellData["Saturation"].GetRange()[1]


def main(extension, rock_file):
    made = sources(rock_file)
    for name, source in made.items():
        writer = pv.CreateWriter(f"{name}.{extension}", update(source))
        [every_time] = (name for name in writer.ListProperties() if name.endswith("asfileseries"))
        assign(writer, **{every_time: 1})
        writer.UpdatePipeline()
    flood = made["flood"]
    history = pv.servermanager.Fetch(flood, idx=1)
    facts = {"rows": [flood.GetDataInformation(1).GetNumberOfRows(), history.GetNumberOfRows()],
             "cells": update(pv.MRCMSimulation(**GRID)).GetDataInformation().GetNumberOfCells(),
             "wells": update(pv.MRCMWells(Input=flood)).GetDataInformation().GetBounds(),
             "account": made["rock"].GetPropertyValue("FileAccount"),
             "mistake": mistake_and_remedy()}
    Path("facts.json").write_text(json.dumps(facts))


if __name__ == "__main__":
    main("pvti", "../rock.npy")
