"""Real reservoirs: the examples on published data, against OPM Flow where it has been run."""
import numpy as np
import pytest

from common import cell_array, history, pv
from support import CLOSED, run_example


def test_egg_follows_opm_flow(data, tmp_path):
    curves = run_example("egg", data / "samples/egg/Egg_Model_ECL.DATA", "--output", tmp_path)["curves"]
    flow = np.genfromtxt(data / "reference/egg_opm_flow.csv", delimiter=",", names=True)
    assert curves["Time"][1:] == pytest.approx(flow["TIME"])

    yearly = abs(curves["OilProduced"][1:] / flow["FOPT"] - 1)[11::12]
    producers = [abs(curves[f"PROD{n}:OilRate"][1:] - flow[f"WOPRPROD{n}"]).sum() / flow[f"WOPRPROD{n}"].sum()
                 for n in range(1, 5)]
    print("Cumulative oil by year:", yearly.round(4), "Oil rate by producer:", np.round(producers, 4))
    assert yearly.max() < 0.02
    assert max(producers) < 0.05
    assert curves["WaterInjected"][-1] == pytest.approx(flow["FWIT"][-1], rel=1e-9)
    assert abs(curves["MassError"]).max() < 1e-9


def test_water_sinks_in_the_spe10_section(data, tmp_path):
    flood = run_example("spe10_section", data / "samples/spe10model1_PERM.INC", "--output", tmp_path)["flood"]

    def mean_layer_of_water():
        return np.average(np.arange(20), weights=(cell_array(flood, "Saturation") - 0.2).reshape(20, 100).sum(axis=1))

    with_gravity = mean_layer_of_water()
    flood.Gravity = [0, 0, 0]
    assert with_gravity > mean_layer_of_water() + 1


def test_spe10_example_on_two_layers(data, tmp_path):
    porosity = tmp_path / "spe_phi.dat"
    porosity.write_text(2 * (data / "spe10/layer01_porosity.txt").read_text())
    curves = run_example("spe10", data / "spe10/spe_perm.dat", porosity, "--layers", 1, 2, "--steps", 1,
                         "--output", tmp_path)["curves"]
    assert curves["WaterInjected"][-1] == pytest.approx(2000 * 5000 * 2 / 85)
    assert abs(curves["MassError"]).max() < 1e-9
    saved = pv.MRCMResultReader(FileName=str(tmp_path / "spe10.h5"))
    assert np.array_equal(history(saved)["P1:OilRate"], curves["P1:OilRate"])


@pytest.mark.parametrize("least_porosity", [0, 1e-7])
def test_spe10_layer_1_with_its_porosity(data, tmp_path, least_porosity):
    porosity = np.maximum(np.loadtxt(data / "spe10/layer01_porosity.txt"), least_porosity)
    np.savetxt(tmp_path / "porosity.txt", porosity)
    flood = pv.MRCMSimulation(
        Rock="File", FileName=str(data / "spe10/spe_perm.dat"), PorosityFileName=str(tmp_path / "porosity.txt"),
        FileWindow=[1, 60, 1, 220, 1, 1], FileCellSize=[20, 10, 2], Wells="I i=1 j=1 rate=1\nP i=60 j=220 rate=-1",
        EndTime=0.8, ReportSteps=20, **CLOSED)
    curves, saturation = history(flood), cell_array(flood, "Saturation")
    assert not curves["StepCuts"].any() and curves["WaterCut"][-1] > 0.5
    in_place = 400 * porosity @ saturation
    error = abs(in_place + curves["WaterProduced"][-1] - curves["WaterInjected"][-1]) / (400 * porosity.sum())
    print(f"Water lost: {error:.1e} of the pore volume")
    assert error < 1e-9
    assert 0 <= saturation.min() and saturation.max() <= 1
