"""Reruns the six studies of the paper, and draws their plots. docs/validation.md discusses the results.

Without spe_perm.dat, the parts that need SPE10 are left out.
"""
from functools import partial
from pathlib import Path
from typing import Any, Callable, Optional

import numpy as np

from common import SPE10_HELP, argument_parser, spe10_file
from studies.cases import FINGER, GAUSSIAN, SMALL, Case, Spe10
from studies.figures import Curves, Map, Panel, Rows, report
from studies.runs import FINE, FLOW_SOLVERS, Run, Settings, run
from viscous_finger import finger_length

NEWTON_SOLVERS = ["InflectionPoint", "Dogleg", "Reflective", "UnderRelaxation"]
LINEAR: Settings = {"PressureSpace": "Linear", "FluxSpace": "Linear"}
STEPS, ERROR, ITERATIONS = "steps", "saturation error", "Newton iterations"


def implicit_against_explicit(_: Optional[Spe10]) -> Rows:
    counts = [4, 8, 16, 32, 64, 128, 256, 512]
    errors = Curves(SMALL.name, STEPS, ERROR, first_order=True)
    work = Curves("Work in a step", STEPS, "mean count")
    reference = run(SMALL, 16384, TransportSolver="Explicit")
    for solver, unit in ("InflectionPoint", ITERATIONS), ("Explicit", "sub-steps"):
        runs = [run(SMALL, steps, TransportSolver=solver) for steps in counts]
        errors.add(solver, ((each.steps, each.error(reference)) for each in runs))
        work.add(f"{solver}: {unit}", ((each.steps, each.total("NewtonIterations") / each.steps) for each in runs))
    work.add("step over the explicit limit", ((each.steps, each.cfl) for each in runs))
    return [[Map("Saturation at 0.0625 PVI", reference.saturation[-1]), errors, work]]


def iterations_by_solver(case: Case, counts: list[int]) -> list[Panel]:
    row: list[Panel] = []
    for flow, settings in FLOW_SOLVERS.items():
        panel = Curves(f"{case.name}, {flow}", STEPS, ITERATIONS)
        for solver in NEWTON_SOLVERS:
            runs = {steps: run(case, steps, TransportSolver=solver, **settings) for steps in counts}
            panel.add(solver, ((steps, each.total("NewtonIterations")) for steps, each in runs.items()))
            for steps, each in runs.items():
                if each.total("StepCuts") > 0:
                    print(f"  {panel.title}: {solver} cut {steps} steps into {each.steps}")
        row.append(panel)
    size = Curves(f"{case.name}: size of a step", STEPS, "CFL number")
    size.add("Fine", ((steps, run(case, steps, TransportSolver=NEWTON_SOLVERS[0], **FINE).cfl) for steps in counts))
    return row + [size]


def iterations(spe10: Optional[Spe10]) -> Rows:
    in_time = Curves(f"{GAUSSIAN.name}, Fine, 100 steps", "PVI", ITERATIONS, log_x=False, log_y=False)
    for solver in NEWTON_SOLVERS:
        history = run(GAUSSIAN, 100, TransportSolver=solver, **FINE).history
        in_time.add(solver, zip(history["PVI"][1:], history["NewtonIterations"][1:]))
    gaussian = iterations_by_solver(GAUSSIAN, [10, 100, 1000])
    if not spe10:
        return [gaussian, [in_time]]
    gravity = Curves(f"{spe10.gravity.name}, InflectionPoint", STEPS, ITERATIONS)
    flows: dict[str, Settings] = {"Fine": FINE, "MRCM, linear": LINEAR, "MRCM, physics": {}}
    for name, settings in flows.items():
        runs = {steps: run(spe10.gravity, steps, TransportSolver="InflectionPoint", **settings)
                for steps in (21, 84, 336)}
        gravity.add(name, ((steps, each.total("NewtonIterations")) for steps, each in runs.items()))
    return [gaussian, iterations_by_solver(spe10.layer36, [2, 8, 32, 128]), [in_time, gravity]]


def convergence_of(case: Case, counts: list[int], finest: int, **scheme: Any) -> Curves:
    panel = Curves(", ".join([case.name, *scheme.values()]), STEPS, ERROR, first_order=True)
    for flow, against in ("Fine", "Fine"), ("MRCM", "MRCM"), ("MRCM", "Fine"):
        reference = run(case, finest, **FLOW_SOLVERS[against], **scheme)
        panel.add(f"{flow} against {against} in {finest} steps",
                  ((steps, run(case, steps, **FLOW_SOLVERS[flow], **scheme).error(reference)) for steps in counts))
    return panel


def convergence(spe10: Optional[Spe10]) -> Rows:
    row = [convergence_of(GAUSSIAN, [5, 10, 20, 40, 80, 160, 320], 2560)]
    if spe10:
        row.append(convergence_of(spe10.layer36, [2, 4, 8, 16, 32, 64, 128], 1024))
        row.append(convergence_of(spe10.gravity, [21, 42, 84, 168, 336], 2688))
    return [row]


def saturation_map(title: str, flood: Run, reference: Optional[Run] = None) -> Map:
    return Map(f"{title}: error {flood.error(reference):.1%}" if reference else title, flood.saturation[-1])


def errors_against_fine(case: Case, counts: list[int], methods: dict[str, Settings]) -> Curves:
    panel = Curves(case.name, STEPS, "error against Fine in the same steps", log_y=False)
    for name, settings in methods.items():
        panel.add(name, ((steps, run(case, steps, **settings).error(run(case, steps, **FINE))) for steps in counts))
    return panel


def errors_in_time(case: Case, counts: list[int], finest: int) -> list[Panel]:
    """As in the paper, the saturation error here is relative to the water in place at the end."""
    flux, saturation = (Curves(case.name, "PVI", name, log_x=False) for name in ("flux error", ERROR))
    reference = run(case, finest, reports=8, **FINE)
    for flow, settings in FLOW_SOLVERS.items():
        for steps in counts:
            each, name = run(case, steps, reports=8, **settings), f"{flow}, {steps} steps"
            flux_error = np.linalg.norm(each.velocity - reference.velocity, axis=(1, 2))
            flux.add(name, zip(each.times[1:], (flux_error / np.linalg.norm(reference.velocity, axis=(1, 2)))[1:]))
            misplaced = abs(each.saturation - reference.saturation).sum(axis=(1, 2))
            saturation.add(name, zip(each.times[1:], misplaced[1:] / reference.saturation[-1].sum()))
    return [flux, saturation]


def multiscale_against_fine(spe10: Optional[Spe10]) -> Rows:
    cases = {GAUSSIAN: [10, 40, 160], FINGER: [11, 44, 176]}
    if spe10:
        cases |= {spe10.layer36: [2, 8, 32, 128], spe10.gravity: [21, 84, 336]}
    errors: list[Panel] = []
    maps: list[list[Map]] = []
    for case, counts in cases.items():
        errors.append(errors_against_fine(case, counts, {"the paper's MRCM": {}, "FlowInformed": {"FlowInformed": 1}}))
        fine = run(case, counts[-1], **FINE)
        maps.append([saturation_map(f"{case.name}, Fine, {counts[-1]} steps", fine),
                     saturation_map("MRCM", run(case, counts[-1]), fine)])
    return [errors, *maps, *([errors_in_time(spe10.layer36, [8, 32, 128], 256)] if spe10 else [])]


def si_against_sfi(_: Optional[Spe10]) -> Rows:
    """704 steps are about the explicit limit. The maps are of 0.44 PVI, before the finger reaches the outlet."""
    schemes: dict[str, Settings] = {"SI": {"Scheme": "SI"}, "SFI": {"Scheme": "SFI", "Acceleration": "None"}}
    counts, frame = [11, 22, 44, 88, 176], 8
    finger = partial(run, FINGER, reports=11)
    errors = Curves("Finger, against itself in 704 steps", STEPS, ERROR, first_order=True)
    lengths = Curves("Finger at 0.44 PVI", STEPS, "length in cells", log_y=False)
    outer = Curves("Finger, SFI without acceleration", STEPS, "most outer iterations", log_y=False)
    newton = Curves("Finger, InflectionPoint, MRCM", STEPS, ITERATIONS)
    for scheme, settings in schemes.items():
        for flow, solver in FLOW_SOLVERS.items():
            runs = {steps: finger(steps, **settings, **solver) for steps in counts + [704]}
            errors.add(f"{scheme}, {flow}", ((steps, runs[steps].error(runs[704])) for steps in counts))
            lengths.add(f"{scheme}, {flow}", ((steps, finger_length(runs[steps].saturation[frame])) for steps in runs))
            if scheme == "SFI":
                outer.add(flow, ((steps, runs[steps].history["OuterIterations"].max()) for steps in runs))
        newton.add(scheme, ((steps, finger(steps, TransportSolver="InflectionPoint", **settings).total(
            "NewtonIterations")) for steps in (22, 44, 88)))
    maps = [[Map(f"{scheme}, MRCM, {steps} steps", finger(steps, **settings).saturation[frame])
             for scheme, settings in schemes.items()] for steps in (704, 176, 44, 11)]
    return [*maps, [errors, lengths], [outer, newton]]


def linear_against_physics(spe10: Optional[Spe10]) -> Rows:
    if not spe10:
        return []
    spaces: dict[str, Settings] = {
        "linear, alpha 1": {**LINEAR, "Robin": "Constant"},
        "linear, adaptive alpha": LINEAR,
        "physics pressure": {**LINEAR, "PressureSpace": "Physics"},
        "both physics": {"PressureSpace": "Physics", "FluxSpace": "Physics"}}
    errors: list[Panel] = []
    maps: list[list[Map]] = []
    for case, counts in (spe10.layer36, [8, 32]), (spe10.gravity, [21, 42]):
        errors.append(errors_against_fine(case, counts, spaces))
        fine = run(case, counts[-1], **FINE)
        maps.append([saturation_map(f"{case.name}, Fine", fine)] + [
            saturation_map(name, run(case, counts[-1], **spaces[name]), fine)
            for name in ("linear, adaptive alpha", "both physics")])
    return [errors, *maps]


STUDIES: dict[str, Callable[[Optional[Spe10]], Rows]] = {
    "explicit": implicit_against_explicit,
    "iterations": iterations,
    "convergence": convergence,
    "multiscale": multiscale_against_fine,
    "schemes": si_against_sfi,
    "spaces": linear_against_physics,
}


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("spe_perm", type=Path, nargs="?", help=SPE10_HELP)
    parser.add_argument("--study", choices=STUDIES, action="append", help="run only this one; may be repeated")
    arguments = parser.parse_args()
    spe10 = Spe10(spe10_file(parser, arguments.spe_perm)) if arguments.spe_perm else None
    if not spe10:
        print(f"Leaving out layer 36 and the gravity case. To include them, give {SPE10_HELP}")
    for name in arguments.study or STUDIES:
        print(f"Study: {name}", flush=True)
        if rows := STUDIES[name](spe10):
            report(rows, arguments.output / f"study_{name}")
        else:
            print("  Left out: it needs SPE10.")


if __name__ == "__main__":
    main()
