"""The paper's channelled field: a flood along layer 36 of SPE10, with a pressure space that follows the channel."""
from pathlib import Path
from typing import Any

from common import SPE10_HELP, argument_parser, compare_with_fine, pv, save_picture, save_series, spe10_file


def layer36_rock(spe_perm: Path) -> Any:
    return pv.MRCMRockReader(FileName=str(spe_perm), FileWindow=[1, 60, 1, 220, 36, 36], FileSwapXY=1,
                             FileCellSize=[1 / 60, 1 / 60, 1])


def layer36(rock: Any) -> Any:
    return pv.MRCMSimulateRock(
        Input=rock,
        Subdomains=[11, 3, 1], PressureSpace="Physics", FluxSpace="Linear", Robin="Adaptive", FlowInformed=0,
        HighPermeability=10, LowPermeability=0.1,
        EndTime=0.11, ReportSteps=32)


if __name__ == "__main__":
    parser = argument_parser(__doc__)
    parser.add_argument("spe_perm", type=Path, nargs="?", help=SPE10_HELP)
    arguments = parser.parse_args()
    flood = layer36(layer36_rock(spe10_file(parser, arguments.spe_perm)))
    save_series(flood, arguments.output / "layer36.pvd")
    save_picture(flood, arguments.output / "layer36.png")
    save_picture(flood, arguments.output / "layer36_rock.png", "Permeability")
    errors = compare_with_fine(flood)
