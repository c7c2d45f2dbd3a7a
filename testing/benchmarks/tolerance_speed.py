"""How soon Automatic steps reach an accuracy, against an earlier release in equal steps, and against OPM Flow."""
import math
import os
import resource
import shutil
import subprocess
import tempfile
from dataclasses import replace
from pathlib import Path
from statistics import median
from typing import Callable, Optional

import matplotlib.figure
import numpy as np

from floods import Array, Case, Flood, Library, errors, truth
from harness import BUILD, Missing, Settings, data_file, heading, row
from tolerance import automatic
from tolerance_cases import for_opm_flow, generated, paper, spe10

TARGET = 0.005
Curve = list[tuple[float, float]]  # seconds, and error

# The case `for_opm_flow`. Flow needs some compressibility, and a pressure that is not uniform.
DECK = """\
RUNSPEC\nDIMENS\n60 60 1 /\nOIL\nWATER\nMETRIC\nNOGRAV\nTABDIMS\n1 1 250 /\nWELLDIMS\n2 1 1 2 /\nUNIFOUT\nFMTOUT
GRID\nDX\n3600*1 /\nDY\n3600*1 /\nDZ\n3600*10 /\nTOPS\n3600*1000 /\nPORO\n3600*1 /
PERMX\n{permeability} /\nCOPY\nPERMX PERMY /\nPERMX PERMZ /\n/
PROPS\nSWOF\n{curves} /\nDENSITY\n1000 1000 1 /\nPVTW\n500 1 1e-6 1 0 /\nPVCDO\n500 1 1e-6 10 0 /\nROCK\n500 0 /
SOLUTION\nPRESSURE\n{pressure} /\nSWAT\n3600*0 /
SCHEDULE\nWELSPECS\nI G 1 1 1005 WATER /\nP G 60 60 1005 OIL /\n/
COMPDAT\nI 1 1 1 1 OPEN 1* 1000 0.1 /\nP 60 60 1 1 OPEN 1* 1000 0.1 /\n/
WCONINJE\nI WATER OPEN RATE 30 1* 1e5 /\n/\nWCONPROD\nP OPEN BHP 5* 500 /\n/
RPTRST\nBASIC=2 /\nTSTEP\n600 /\nEND
"""


def earlier_release() -> Library:
    if "MRCM_RELEASE_LIBRARY" not in os.environ:
        raise Missing("set MRCM_RELEASE_LIBRARY to the libmrcm.so of the release to compare with")
    return Library(Path(os.environ["MRCM_RELEASE_LIBRARY"]).resolve())


def with_one_report(case: Case) -> Case:
    settings = {name: value for name, value in case.settings.items() if name != "ReportTimes"}
    return replace(case, settings=settings | {"ReportSteps": 1})


def equal_steps(count: float, solver: str) -> Settings:
    return {"StepsPerReport": math.ceil(count), "FlowSolver": solver}


def last_error(flood: Flood, expected: Array) -> float:
    return float(errors(flood.frames[-1], expected))


def just_enough(library: Library, case: Case, expected: Array, way: Callable[[float], Settings], effort: float,
                most: float) -> Optional[tuple[Settings, Flood]]:
    """About the least effort that reaches the target. The error is taken to fall as the effort grows."""
    reached = {}
    for _ in range(8):
        flood = library.flood(case, way(effort))
        excess = last_error(flood, expected) / TARGET
        if excess <= 1:
            reached[effort] = way(effort), flood
        effort *= max(1.04 * excess, 0.25)
        if 0.9 <= excess <= 1 or effort > most:
            break
    return reached[min(reached)] if reached else None


def best_equal_steps(release: Library, case: Case, expected: Array) -> Optional[Settings]:
    """By the quicker of the two flow solvers. MRCM's own error may keep it from the target."""
    fine = just_enough(release, case, expected, lambda count: equal_steps(count, "Fine"), 32, 10000)
    if not fine:
        return None
    steps = fine[1].steps
    multiscale = just_enough(release, case, expected, lambda count: equal_steps(count, "MRCM"), steps, 2 * steps)
    return min(fine, multiscale or fine, key=lambda found: found[1].seconds)[0]


def tolerance_speed(rounds: int) -> None:
    """CPU time to an error of 0.5% in the last frame, against an earlier release in its best equal steps"""
    library, release = Library(), earlier_release()
    heading("Case", "Release: solver", "Steps", "Seconds", "Tolerance=0.005: error", "Of the release's time",
            "The loosest Tolerance that does", "Of the release's time")
    shares = []
    for whole in [*spe10(), *generated(), *paper()]:
        if "EntryPressure" in whole.settings or whole.saturation is not None:  # new since, and the unstable finger
            continue
        case, expected = with_one_report(whole), truth(library, whole)[0][-1]
        theirs = best_equal_steps(release, case, expected)
        loosest = just_enough(library, case, expected, lambda effort: automatic(1 / max(effort, 2)), 200, 1e4)
        if not (theirs and loosest):
            row(case.name, "is not reached by " + ("Automatic steps" if theirs else "the release"), *[""] * 6)
            continue
        ways = (release, theirs), (library, automatic(TARGET)), (library, loosest[0])
        turns = [[by.flood(case, settings) for by, settings in ways] for _ in range(rounds)]
        shares.append([median(turn[way].seconds / turn[0].seconds for turn in turns) for way in (1, 2)])
        row(case.name, theirs["FlowSolver"], theirs["StepsPerReport"], median(turn[0].seconds for turn in turns),
            f"{last_error(turns[0][1], expected):.2%}", shares[-1][0], loosest[0]["Tolerance"], shares[-1][1])
    asked, best = np.median(shares, axis=0)
    row(f"Median of {len(shares)}", "", "", "", "", asked, "", best)


def write_deck(path: Path) -> None:
    layers = np.fromfile(data_file("spe10/spe_perm.dat"), sep=" ", count=85 * 220 * 60).reshape(85, 220, 60)
    columns = {"permeability": 1000 * layers[79, :60].ravel(), "pressure": np.linspace(500.02, 500, 3600)}
    curves = "\n".join(f"{s:.3f} {s**2:.6f} {(1 - s)**2:.6f} 0" for s in np.linspace(0, 1, 201))
    path.write_text(DECK.format(curves=curves, **{name: "\n".join(f"{value:.9g}" for value in values)
                                                  for name, values in columns.items()}))


def run_opm_flow(deck: Path, longest_step: float, expected: Array) -> tuple[float, float]:
    """Its time is the whole process's."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run(["flow", deck, "--threads-per-process=1", "--linear-solver=cpr", "--enable-terminal-output=false",
                    f"--solver-max-time-step-in-days={longest_step}"], check=True, stdout=subprocess.DEVNULL)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    last = deck.with_suffix(".FUNRST").read_text().rpartition("'SWAT    '")[2].split()
    saturation = np.array(last[2:2 + expected.size], float)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime, float(errors(saturation, expected))


def draw(curves: dict[str, Curve], path: Path) -> None:
    figure = matplotlib.figure.Figure(figsize=(6.4, 4), layout="constrained")
    axes = figure.subplots()
    for (name, curve), marker in zip(curves.items(), "os^v"):
        axes.loglog(*zip(*curve), marker=marker, label=name)
    axes.set(xlabel="CPU seconds", ylabel="Error of the last saturation", title="A quarter five-spot, 60 × 60 cells")
    axes.yaxis.set_major_formatter(lambda value, _: f"{100 * value:g}%")
    axes.xaxis.set_major_formatter("{x:g}")
    axes.grid(which="both", alpha=0.25)
    figure.legend(loc="lower center", ncols=2, frameon=False)
    figure.get_layout_engine().set(rect=(0, 0.12, 1, 0.88))
    figure.savefig(path, dpi=110)


def error_against_time(rounds: int) -> None:
    """the error of one flood against its CPU time: Automatic steps, an earlier release, and OPM Flow"""
    library, release = Library(), earlier_release()
    if not shutil.which("flow"):
        raise Missing("OPM Flow is not installed")
    case, expected = with_one_report(for_opm_flow()), truth(library, for_opm_flow())[0][-1]

    def point(by: Library, settings: Settings) -> tuple[float, float]:
        floods = [by.flood(case, settings) for _ in range(rounds)]
        return median(flood.seconds for flood in floods), last_error(floods[0], expected)

    counts = [10, 20, 40, 80, 160, 320, 640]
    curves = {"Automatic steps": [point(library, automatic(each)) for each in (0.1, 0.03, 0.01, 0.003, 0.001)]}
    for solver in "MRCM", "Fine":
        curves[f"Earlier release, equal steps, {solver}"] = [point(release, equal_steps(count, solver))
                                                             for count in counts]
    with tempfile.TemporaryDirectory() as folder:
        write_deck(deck := Path(folder) / "FLOOD.DATA")
        curves["OPM Flow"] = [run_opm_flow(deck, days, expected) for days in (60, 20, 6, 2)]
    heading("", "Seconds", "Error")
    for name, curve in curves.items():
        for seconds, found in curve:
            row(name, seconds, f"{found:.2%}")
    draw(curves, BUILD / "error-against-time.png")
    print(f"\nThe plot is {BUILD / 'error-against-time.png'}.")
