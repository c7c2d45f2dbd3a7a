"""One pipeline with each of the plugin's proxies, and a way to compare it with a copy."""
import numpy as np
import paraview.simple as pv
from vtkmodules.util.numpy_support import vtk_to_numpy

WELLS = 'Poço<1>&"A" i=1 j=1 rate=1  # it\'s here\nP i=12 j=10 rate=-1'
NAMES = ["source", "result.h5", "rock.npy", "flood", "flow", "diagnostics", "wells"]


def build(folder):
    np.save(folder / "rock.npy", np.random.default_rng(1).lognormal(size=(10, 12)))
    result = str(folder / "result.h5")
    pv.MRCMSimulation(registrationName="source", Rock="Channels", Cells=[12, 10, 2], ReportSteps=2,
                      ResultFileName=result).UpdatePipeline()
    pv.MRCMResultReader(registrationName="result.h5", FileName=result)
    rock = pv.MRCMRockReader(registrationName="rock.npy", FileName=str(folder / "rock.npy"), FileScale=3)
    flood = pv.MRCMSimulateRock(registrationName="flood", Input=rock, Wells=WELLS, ReportSteps=4, Scheme="SFI",
                                XMinCondition="NoFlow", XMaxCondition="NoFlow", PorosityArray="None")
    pv.MRCMVelocity(registrationName="flow", Input=flood, FlowSolver="Fine", OutputFaceFlux=1)
    pv.MRCMFlowDiagnostics(registrationName="diagnostics", Input=flood, UseInputSettings=0, OilViscosity=2)
    pv.MRCMWells(registrationName="wells", Input=flood)

    view, chart = pv.CreateRenderView(ViewSize=[200, 200]), pv.CreateXYPlotView(ViewSize=[200, 200])
    for name in NAMES:
        pv.Show(pv.FindSource(name), view)
    pv.Show(pv.OutputPort(flood, 1), chart)
    pv.RenderAllViews()


def outputs():
    """Every array of every proxy, as lists."""
    arrays = {}
    for name in NAMES:
        source = pv.FindSource(name)
        source.UpdatePipeline(0.2)
        data = pv.servermanager.Fetch(source)
        arrays[name, "Bounds"] = source.GetDataInformation().GetBounds()
        for array in source.CellData.keys():
            arrays[name, array] = vtk_to_numpy(data.GetCellData().GetArray(array)).tolist()
    arrays["names"] = pv.servermanager.Fetch(pv.FindSource("wells")).GetPointData().GetAbstractArray("Name").GetValue(0)
    history = pv.servermanager.Fetch(pv.FindSource("flood"), idx=1)
    arrays["history"] = vtk_to_numpy(history.GetColumnByName("Recovery")).tolist()
    return arrays
