"""Speed and memory, as ratios to baselines. Each function is a benchmark, and its docstring the title."""
import json
import shutil
import tempfile
from functools import partial
from pathlib import Path

import cases
from harness import (BUILD, Missing, Record, Settings, error, execute, heading, in_turn, measure, middle, ratio, row,
                     simulate)

BOOMERAMG = ["0.25:0", "0.25:1", "0.5:1"]  # strength threshold, and levels of aggressive coarsening
PHASES = ["assemble", "condense", "interfaces", "recover", "downscale", "balance", "bound"]


def iterative_solvers(tolerance: float) -> list[str]:
    return [f"multigrid:{tolerance}", *(f"boomeramg:{tolerance}:{choice}" for choice in BOOMERAMG)]


def solves(benchmark: str, settings: Settings, baselines: list[str], rounds: int) -> dict[str, list[Record]]:
    """Each solver's records, without the first round's."""
    records = measure(settings, benchmark, rounds + 1, *baselines)
    return {solver: [record for record in records if record["solver"] == solver][1:]
            for solver in dict.fromkeys(record["solver"] for record in records)}


def compare_updates(name: str, settings: Settings, baselines: list[str], rounds: int) -> None:
    timed = solves("update", settings | {"ReportSteps": 2, "StepsPerReport": 1}, baselines, rounds)
    ours = timed.pop("MRCM")
    row(name, "MRCM", middle(ours), ", ".join(f"{phase} {middle(ours, phase):.3f}" for phase in PHASES))
    for solver in sorted(timed, key=lambda solver: middle(timed[solver])):
        row("", solver, middle(timed[solver]), f"{ratio(timed[solver], ours):.1f} times as long")


def flow_updates(rounds: int) -> None:
    """one flow update, against a fine solve by CHOLMOD, BoomerAMG-CG or our multigrid"""
    heading("Grid", "Solver", "Seconds", "")
    compare_updates("1024 x 1024", cases.gaussian(1024), ["simplicial", "supernodal", *iterative_solvers(1e-8)], rounds)
    compare_updates("SPE10", cases.spe10(False) | {"EndTime": 0.05}, iterative_solvers(1e-8), rounds)


def fine_solves(rounds: int) -> None:
    """a fine solve of all of SPE10 with its set-up, by our multigrid and by BoomerAMG-CG, to the same residual"""
    heading("Solver", "Seconds", "Of the best BoomerAMG's", "Imbalance, of the largest flux")
    for baselines in iterative_solvers(1e-8), [*iterative_solvers(1e-11), "Fine"]:
        timed = solves("fine", cases.spe10(False), baselines, rounds)
        best = min((records for solver, records in timed.items() if solver.startswith("boomeramg")), key=middle)
        for solver, records in timed.items():
            row(solver, middle(records), ratio(records, best), middle(records, "imbalance"))


def transport(rounds: int) -> None:
    """transport on layer 36, in 32 steps"""
    ours, newton = in_turn(rounds, *(partial(simulate, cases.layer_36() | {"TransportSolver": solver})
                                     for solver in ["Reordered", "InflectionPoint"]))
    heading("Reordered, s", "InflectionPoint, s", "Ratio", "Difference")
    row(middle(ours, "transport"), middle(newton, "transport"), ratio(newton, ours, "transport"),
        error(ours[0], newton[0]))


def run_opm(deck: Path, *flags: str) -> Record:
    with tempfile.TemporaryDirectory() as folder:
        return execute(["flow", deck, "--threads-per-process=1", f"--output-dir={folder}",
                        "--enable-terminal-output=false", *flags])


def opm_flow(rounds: int) -> None:
    """whole runs against OPM Flow, from the start of each process to its end"""
    if not shutil.which("flow"):
        raise Missing("OPM Flow is not installed")
    heading("Case", "MRCM, s", "Flow, s", "Transport, s", "Fine solves", "Error", "OPM Flow, s", "Its solver", "Ratio")
    for name, settings, solvers in [("Layer 85", cases.layer_85_deck(), ["cpr"]),
                                    ("Egg", cases.egg_deck(), ["cpr", "ilu0"])]:
        ours, *theirs = in_turn(rounds, partial(simulate, settings), *(
            partial(run_opm, settings["FileName"], f"--linear-solver={solver}") for solver in solvers))
        best = min(theirs, key=lambda records: middle(records, "process"))
        row(name, middle(ours, "process"), middle(ours, "flow"), middle(ours, "transport"), ours[0]["fine_solves"],
            f"{error(ours[0], simulate(settings | cases.FINE)):.2%}", middle(best, "process"),
            solvers[theirs.index(best)], ratio(best, ours, "process"))


def threads(rounds: int) -> None:
    """a whole run on 1024 x 1024 cells, on one thread and on two"""
    one, two = in_turn(rounds, *(partial(simulate, cases.gaussian(1024) | {"Threads": count}) for count in [1, 2]))
    heading("", "One, s", "Two, s", "Ratio")
    for key in ["seconds", "flow", "transport"]:
        row("whole" if key == "seconds" else key, middle(one, key), middle(two, key), ratio(one, two, key))
    same = (one[0]["saturation"] == two[0]["saturation"]).all()
    print(f"\nThe saturations are {'identical' if same else 'DIFFERENT'}.")


def scaling(rounds: int) -> None:
    """time and peak memory for each cell, in whole runs of 20 steps"""
    sides = [632, 2000]
    runs = in_turn(rounds, *(partial(simulate, cases.gaussian(side) | cases.steps(20)) for side in sides))
    heading("Grid", "ns a cell and step", "Of the first", "Flow, s", "Transport, s", "Fine solves", "Bytes a cell")
    for side, records in zip(sides, runs):
        row(f"{side} x {side}", round(1e9 * middle(records) / (20 * side**2)),
            ratio(records, runs[0]) * (sides[0] / side)**2, middle(records, "flow"), middle(records, "transport"),
            records[0]["fine_solves"], round(middle(records, "peak_bytes") / side**2))


def run_plugin(settings: Settings, ranks: int = 0) -> Record:
    if not (BUILD / "plugin-path").exists():
        raise Missing("the plugin is not built")
    script = Path(__file__).with_name("through_plugin.py")
    library = (BUILD / "plugin-path").read_text().strip()
    program = ["mpiexec", "--oversubscribe", "--allow-run-as-root", "-n", ranks, "pvbatch"] if ranks else ["pvpython"]
    done = execute([*program, "--dr", script, library, json.dumps(settings)])
    record: Record = json.loads(done["output"].splitlines()[-1])
    return done | record


def plugin(rounds: int) -> None:
    """a run on 512 x 512 cells through the plugin, with every frame fetched, and through the C API"""
    settings = cases.gaussian(512)
    through, direct = in_turn(2 * rounds + 1, partial(run_plugin, settings), partial(simulate, settings))
    heading("Plugin, s", "C API, s", "Ratio")
    row(middle(through), middle(direct), ratio(through, direct))


def ranks(rounds: int) -> None:
    """whole runs on 4 million cells under pvbatch, one thread a rank; memory is the largest rank's, less ParaView's"""
    heading("Cells", "Ranks", "Seconds", "Flow, s", "Transport, s", "Speed-up", "GB", "Of one rank's")
    counts = [1, 2, 4]
    idle = [run_plugin({"Cells": [4, 4, 1]}, count)["peak_bytes"] for count in counts]
    for cells, steps, repeats in ([2000, 2000, 1], 20, rounds), ([160, 160, 160], 5, 1):
        settings = {"Cells": cells, "EndTime": 0.01 * steps} | cases.steps(steps)
        runs = in_turn(repeats, *(partial(run_plugin, settings, count) for count in counts))
        memory = [middle(records, "peak_bytes") - own for records, own in zip(runs, idle)]
        for count, records, used in zip(counts, runs, memory):
            row(" x ".join(map(str, cells)), count, middle(records), middle(records, "flow"),
                middle(records, "transport"), ratio(runs[0], records), used / 1e9, f"{used / memory[0]:.0%}")


def small_grids(rounds: int) -> None:
    """whole runs on small grids, by MRCM and by Fine"""
    heading("Cells", "MRCM, s", "Fine, s", "Ratio", "Fine solves", "Error")
    for cells in [[1000, 1, 1], [24, 24, 1], [64, 64, 1], [256, 256, 1], [10, 10, 10], [32, 32, 32]]:
        settings = {"Cells": cells}
        ours, fine = in_turn(rounds, partial(simulate, settings), partial(simulate, settings | cases.FINE))
        row(" x ".join(map(str, cells)), middle(ours), middle(fine), ratio(fine, ours), ours[0]["fine_solves"],
            f"{error(ours[0], fine[0]):.2%}")
