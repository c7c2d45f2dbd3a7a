"""Runs of the paper's cases. Several studies need the same ones, so each is made once."""
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from common import assign, cell_array, history, pv, relative_error, times
from studies.cases import Case

Array = NDArray[np.float64]
Settings = dict[str, Any]

FINE: Settings = {"FlowSolver": "Fine"}
FLOW_SOLVERS: dict[str, Settings] = {"Fine": FINE, "MRCM": {}}


@dataclass(frozen=True)
class Run:
    times: Array
    saturation: Array  # by frame, row and column
    velocity: Array  # by frame, cell and component
    history: dict[str, Array]

    @property
    def steps(self) -> int:
        return len(self.history["Time"]) - 1

    @property
    def cfl(self) -> float:
        """The largest step, over the explicit limit."""
        return float(self.history["CFL"].max())

    def total(self, column: str) -> float:
        return float(self.history[column].sum())

    def error(self, reference: "Run") -> float:
        return relative_error(self.saturation[-1], reference.saturation[-1])


def run(case: Case, steps: int, reports: int = 1, **settings: Any) -> Run:
    """In `steps` equal steps, which `reports` must divide."""
    settings.update(ReportSteps=reports, StepsPerReport=steps // reports)
    return _run(case, tuple(sorted(settings.items())))


@cache
def _run(case: Case, settings: tuple[tuple[str, Any], ...]) -> Run:
    flood = case.create()
    assign(flood, **dict(settings))
    frames = times(flood)
    saturation = np.array([cell_array(flood, "Saturation", time) for time in frames])
    velocity = np.array([cell_array(flood, "Velocity", time) for time in frames])
    columns, rows, _ = np.diff(np.reshape(flood.GetDataInformation().GetExtent(), (3, 2))).ravel()
    result = Run(np.array(frames), saturation.reshape(-1, rows, columns), velocity, history(flood))
    pv.Delete(flood)
    return result
