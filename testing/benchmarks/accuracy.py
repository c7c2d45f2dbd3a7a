"""Error against cost. Each function is a benchmark, and its docstring the title."""
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from statistics import median

import cases
from harness import Settings, error, heading, in_turn, ratio, row, simulate

PUBLISHED: Settings = {"FlowInformed": 0}
CHOICES: dict[str, Settings] = {
    "`FlowInformed=0`": PUBLISHED,
    "`FlowInformed=0`, `Physics` spaces, `Robin='Adaptive'`":
        PUBLISHED | {"PressureSpace": "Physics", "FluxSpace": "Physics", "Robin": "Adaptive"},
    "`FlowTolerance=0.1`": {"FlowTolerance": 0.1},
    "The defaults": {},
    "`FlowTolerance=0.005`": {"FlowTolerance": 0.005},
    "`FlowTolerance=0.001`": {"FlowTolerance": 0.001},
}


def settings(rounds: int) -> None:
    """error against Fine / flow time as a share of Fine's / fine solves"""
    problems = {"Layer 36": cases.layer_36(), "Gaussian, 256 x 256": cases.gaussian(256), "3D block": cases.block()}
    runs = [in_turn(rounds, *(partial(simulate, problem | choice) for choice in [cases.FINE, *CHOICES.values()]))
            for problem in problems.values()]
    heading("Settings", *problems)
    for index, name in enumerate(CHOICES, 1):
        row(name, *(f"{100 * error(run[index][0], run[0][0]):.2g}% / {ratio(run[index], run[0], 'flow'):.2f} / "
                    f"{run[index][0]['fine_solves']}" for run in runs))


def layer_result(layer: int) -> tuple[float, int]:
    ours = simulate(cases.layer_five_spot(layer))
    return error(ours, simulate(cases.layer_five_spot(layer) | cases.FINE)), ours["fine_solves"]


def layers(_rounds: int) -> None:
    """five-spots on all 85 layers of SPE10, with the defaults"""
    with ThreadPoolExecutor(2) as pool:
        errors, solves = zip(*pool.map(layer_result, range(1, 86)))
    heading("Median error", "Worst error", "In layer", "Median fine solves", "Most")
    row(f"{median(errors):.2%}", f"{max(errors):.2%}", errors.index(max(errors)) + 1, median(solves), max(solves))


def spe10(_rounds: int) -> None:
    """all of SPE10 as a five-spot, to 0.5 PVI in 50 steps, run once"""
    problems = [cases.spe10(False), cases.spe10(True)]
    runs = [simulate(problem) for problem in problems]
    with ThreadPoolExecutor(2) as pool:  # the references are not timed
        references = pool.map(simulate, [problem | cases.FINE for problem in problems])
        heading("Gravity", "Seconds", "Flow, s", "Transport, s", "Fine solves", "Peak GB", "Error")
        for gravity, run, reference in zip(["no", "yes"], runs, references):
            row(gravity, run["seconds"], run["flow"], run["transport"], run["fine_solves"],
                run["peak_bytes"] / 1e9, f"{error(run, reference):.2%}")
