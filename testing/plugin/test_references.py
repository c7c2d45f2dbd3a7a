"""The proxies against results computed elsewhere: by MRST, and by a prototype of the multiscale method."""
import numpy as np
import pytest

from common import cell_array, pv
from support import CLOSED


@pytest.fixture
def layer36(data):
    return pv.MRCMRockReader(FileName=str(data / "spe10/spe_perm.dat"), FileWindow=[1, 60, 1, 220, 36, 36],
                             FileSwapXY=1, FileCellSize=[1 / 60, 1 / 60, 1])


def difference(source, name, path):
    largest = abs(cell_array(source, name) - np.loadtxt(path)).max()
    print(f"{path.name}: {largest:.1e}")
    return largest


def test_fine_flood_of_layer_36(data, layer36):
    flood = pv.MRCMSimulateRock(Input=layer36, FlowSolver="Fine", EndTime=0.11, ReportSteps=32)
    assert difference(flood, "Saturation", data / "reference/layer36_fine_saturation.txt") < 1e-6


def test_multiscale_flood_of_layer_36(data, layer36):
    flood = pv.MRCMSimulateRock(Input=layer36, Subdomains=[11, 3, 1], FlowInformed=0, EndTime=0.11, ReportSteps=32)
    assert difference(flood, "Saturation", data / "reference/layer36_mrcm_linear_saturation.txt") < 1e-5


def test_pressure_drive_of_layer_36(data, layer36):
    flow = pv.MRCMVelocity(Input=layer36, FlowSolver="Fine", OilViscosity=1, OutputFaceFlux=1,
                           XMinCondition="Pressure", XMinValue=1, XMaxCondition="Pressure", XMaxValue=0)
    assert difference(flow, "Pressure", data / "reference/layer36_pressure_drive.txt") < 1e-8
    outflow = cell_array(flow, "FaceFlux").reshape(60, 220, 6)[:, -1, 1].sum()
    assert outflow == pytest.approx(0.09192331016, rel=1e-8)


def test_fine_flood_of_a_block(data):
    flood = pv.MRCMSimulation(Rock="File", FileName=str(data / "spe10/spe_perm.dat"), FileWindow=[1, 30, 1, 55, 1, 10],
                              FileCellSize=[20, 10, 2], Wells="I i=1 j=1 k=1 rate=1\nP i=30 j=55 k=10 rate=-1",
                              FlowSolver="Fine", EndTime=0.2, ReportSteps=20, **CLOSED)
    assert difference(flood, "Saturation", data / "reference/block3d_fine_saturation.txt") < 1e-6
