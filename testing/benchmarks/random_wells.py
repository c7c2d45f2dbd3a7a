"""The defaults against Fine, on seeded blocks of SPE10 with wells anywhere and changing controls."""
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from random import Random
from statistics import mean, median

import numpy as np
from numpy.typing import NDArray

import cases
from harness import Settings, data_file, error, heading, row, simulate

CASES, STEPS = 200, 10


@cache
def permeability() -> NDArray[np.float64]:
    return np.fromfile(data_file("spe10/spe_perm.dat"), sep=" ").reshape(3, 85, 220, 60)[0]


def wells_in(block: NDArray[np.float64], draw: Random) -> str:
    """Two injectors and two producers: point sources, Peaceman wells in one cell, or wells through all layers."""
    cells = draw.sample(range(block.size), 4)
    if draw.random() < 0.6:
        cells[draw.choice([0, 2, 2])] = int(block.argmin())
    kind = draw.choice(["point", "cell", "column"])
    controls = ["rate=1", "rate=0"]
    controls += ["rate=-1", "rate=0"] if kind == "point" else [draw.choice(["rate=-0.5", "bhp=0"]), "bhp=0"]
    lines = []
    for name, cell, control in zip("IJPQ", cells, controls):
        k, j, i = (int(index) + 1 for index in np.unravel_index(cell, block.shape))
        shape = {"point": f"k={k}", "cell": f"k={k} radius=0.3", "column": "radius=0.3"}[kind]
        lines.append(f"{name} i={i} j={j} {shape} {control}")
    for first, second, sign in [("I", "J", 1), ("P", "Q", -1)][:1 + (kind == "point")]:
        if draw.random() < 0.75:
            time, share = 0.04 * draw.randint(1, 8), draw.choice([1, draw.random()])
            lines += [f"{first} from={time} rate={sign * (1 - share)}", f"{second} from={time} rate={sign * share}"]
    return "\n".join(lines)


def case(seed: int) -> Settings:
    draw = Random(seed)
    layers = draw.choice([1, 5, 10, 10])
    size = [60, draw.randint(60, 160), 1] if layers == 1 else [draw.randint(20, 34), draw.randint(30, 55), layers]
    spans = [slice(start := draw.randint(0, whole - part), start + part) for whole, part in zip([60, 220, 85], size)]
    window = [end for span in spans for end in (span.start + 1, span.stop)]
    return cases.spe10_rock(window) | cases.CLOSED | cases.steps(STEPS) | {
        "FileCellSize": [20, 10, 2], "EndTime": 0.4, "Wells": wells_in(permeability()[tuple(reversed(spans))], draw)}


def outcome(problem: Settings) -> tuple[float, int]:
    ours = simulate(problem)
    return error(ours, simulate(problem | cases.FINE)), ours["fine_solves"]


def random_wells(_rounds: int) -> None:
    """200 blocks of SPE10 with wells in random cells, the tightest among them, and changing controls"""
    with ThreadPoolExecutor(2) as pool:
        errors, solves = zip(*pool.map(outcome, [case(seed) for seed in range(CASES)]))
    heading("Median error", "Worst error", "Above FlowTolerance", f"Mean fine solves, of {STEPS + 1} updates", "Most")
    row(f"{median(errors):.2%}", f"{max(errors):.2%}", sum(value > 0.02 for value in errors), float(mean(solves)),
        max(solves))
