"""The paper's Gaussian field: a flood from left to right through rock with a contrast of a million."""
from typing import Any

from common import argument_parser, compare_with_fine, pv, save_picture, save_series


def gaussian_field() -> Any:
    return pv.MRCMSimulation(
        Rock="Gaussian", Cells=[64, 64, 1], Contrast=1e6,
        Subdomains=[4, 4, 1], PressureSpace="Linear", FluxSpace="Linear", Alpha=1, FlowInformed=0,
        EndTime=0.2, ReportSteps=20, StepsPerReport=5)


if __name__ == "__main__":
    output = argument_parser(__doc__).parse_args().output
    flood = gaussian_field()
    save_series(flood, output / "gaussian_field.pvd")
    save_picture(flood, output / "gaussian_field.png")
    save_picture(flood, output / "gaussian_field_rock.png", "Permeability")
    errors = compare_with_fine(flood)
