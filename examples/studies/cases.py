"""The paper's cases, as their examples set them up."""
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any, Callable

from common import pv
from gaussian_field import gaussian_field
from gravity_five_spot import gravity_five_spot, top_layer_rock
from layer36 import layer36, layer36_rock
from viscous_finger import slab, viscous_finger


@dataclass(frozen=True)
class Case:
    name: str
    create: Callable[[], Any]  # a simulation, with the paper's MRCM


def small_gaussian_field() -> Any:
    return pv.MRCMSimulation(Rock="Gaussian", Cells=[30, 30, 1], Contrast=1e6, FlowSolver="Fine", EndTime=0.0625)


SMALL = Case("Gaussian 30 x 30", small_gaussian_field)
GAUSSIAN = Case("Gaussian field", gaussian_field)
FINGER = Case("Finger", lambda: viscous_finger(slab()))


class Spe10:
    """The cases that need the user's copy of SPE10."""

    def __init__(self, spe_perm: Path) -> None:
        self.layer36 = Case("Layer 36", partial(layer36, layer36_rock(spe_perm)))
        self.gravity = Case("Gravity case", partial(gravity_five_spot, top_layer_rock(spe_perm)))
