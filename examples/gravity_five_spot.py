"""The paper's quarter five-spot with gravity: part of SPE10's top layer, stood upright and flooded from below."""
from pathlib import Path
from typing import Any

from common import SPE10_HELP, argument_parser, compare_with_fine, pv, save_picture, save_series, spe10_file

SIDE = 182.88  # m
RATE = 0.2 * SIDE * SIDE / 365.25  # m3/day: a fifth of the pore volume a year, in rock 1 m thick


def top_layer_rock(spe_perm: Path) -> Any:
    return pv.MRCMRockReader(FileName=str(spe_perm), FileWindow=[1, 60, 1, 60, 1, 1], FileSwapXY=1,
                             FileCellSize=[SIDE / 60, SIDE / 60, 1])


def corner_wells(rate: float) -> str:
    return f"INJ i=1 j=1 rate={rate}\nPROD i=60 j=60 rate={-rate}"


def gravity_five_spot(rock: Any) -> Any:
    return pv.MRCMSimulateRock(
        Input=rock, Units="Metric",
        WaterViscosity=0.3, OilViscosity=3, WaterDensity=1000, OilDensity=800, Gravity=[0, -9.80665, 0],
        XMinCondition="NoFlow", XMaxCondition="NoFlow", Wells=corner_wells(RATE),
        Subdomains=[3, 3, 1], PressureSpace="Physics", FluxSpace="Physics", Robin="Adaptive", FlowInformed=0,
        EndTime=0.21, ReportSteps=21)


if __name__ == "__main__":
    parser = argument_parser(__doc__)
    parser.add_argument("spe_perm", type=Path, nargs="?", help=SPE10_HELP)
    arguments = parser.parse_args()
    flood = gravity_five_spot(top_layer_rock(spe10_file(parser, arguments.spe_perm)))
    save_series(flood, arguments.output / "gravity_five_spot.pvd")
    save_picture(flood, arguments.output / "gravity_five_spot.png")
    save_picture(flood, arguments.output / "gravity_five_spot_rock.png", "Permeability")
    errors = compare_with_fine(flood)
